//! Straight-line programs of fixed capacity.
//!
//! A program's values are numbered from 0: first its inputs, then one for each line.
//!
//! ```
//! use groupsift_core::Program;
//!
//! // The commutator (ba)⁻¹ab.
//! let mut program = Program::<8>::new(2);
//! let (a, b) = (Some(0), Some(1));
//! let ab = program.multiply(a, b)?;
//! let ba = program.multiply(b, a)?;
//! let inverse = program.invert(ba)?;
//! let commutator = program.multiply(inverse, ab)?;
//! program.set_output(commutator)?;
//! assert_eq!(program.len(), 4);
//! # Ok::<(), groupsift_core::Error>(())
//! ```

mod evaluate;
mod line;
mod link;
#[cfg(roomy)]
pub(crate) mod lookup;
pub(crate) mod needs;

use core::ops::{Deref, DerefMut};

use heapless::{Vec, VecView};

pub use line::{Instruction, Value};
pub(crate) use line::{Line, Listing, MAX_VALUES};

use crate::error::Error;
use crate::group::Group;

/// What [`Program`] and [`ProgramView`] share. Use those names.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ProgramInner<Lines: ?Sized> {
    inputs: u16,
    output: Value,
    lines: Lines,
}

/// A straight-line program with room for `N` lines of four bytes each.
///
/// It dereferences to [`ProgramView`], which has the methods.
pub type Program<const N: usize> = ProgramInner<Vec<Line, N>>;

/// A [`Program`] of any capacity.
pub type ProgramView = ProgramInner<VecView<Line>>;

/// Returns the length of the scratch slice that suffices for every operation on a program with
/// this many values: inputs and lines together.
pub const fn scratch_len(values: usize) -> usize {
    values.saturating_mul(2).saturating_add(1)
}

impl<const N: usize> Program<N> {
    /// Returns the program on `inputs` generators that has no lines and gives the identity.
    pub const fn new(inputs: u16) -> Self {
        Self {
            inputs,
            output: None,
            lines: Vec::new(),
        }
    }
}

impl<const N: usize> Deref for Program<N> {
    type Target = ProgramView;

    fn deref(&self) -> &ProgramView {
        self
    }
}

impl<const N: usize> DerefMut for Program<N> {
    fn deref_mut(&mut self) -> &mut ProgramView {
        self
    }
}

impl ProgramView {
    /// Returns the number of inputs.
    #[inline]
    pub fn inputs(&self) -> u16 {
        self.inputs
    }

    /// Returns the value that the program gives.
    #[inline]
    pub fn output(&self) -> Value {
        self.output
    }

    /// Returns the number of lines.
    #[inline]
    pub fn len(&self) -> usize {
        self.lines.len()
    }

    /// Tells whether the program has no lines, and so gives an input or the identity.
    pub fn is_empty(&self) -> bool {
        self.lines.is_empty()
    }

    /// Returns the lines in order.
    #[inline]
    pub fn lines(&self) -> impl ExactSizeIterator<Item = Instruction> + Clone + '_ {
        self.lines.iter().map(|&line| Instruction::decode(line))
    }

    /// Makes this the empty program on `inputs` generators.
    #[inline]
    pub fn reset(&mut self, inputs: u16) {
        self.inputs = inputs;
        self.output = None;
        self.lines.clear();
    }

    /// Makes `value` the one that the program gives.
    #[inline]
    pub fn set_output(&mut self, value: Value) -> Result<(), Error> {
        self.check(value)?;
        self.output = value;
        Ok(())
    }

    /// Appends a line and returns the number of its value. If there is no room, or an operand is
    /// not yet defined, the program is unchanged.
    #[inline]
    pub fn push(&mut self, instruction: Instruction) -> Result<u16, Error> {
        let value = self.listing().values();
        if value >= MAX_VALUES {
            return Err(Error::ProgramFull);
        }
        if instruction.operands().iter().any(|&x| x >= value as u16) {
            return Err(Error::UnknownValue);
        }
        self.lines
            .push(instruction.encode())
            .map_err(|_| Error::ProgramFull)?;
        Ok(value as u16)
    }

    /// Makes this a program of so many `lines`, and returns their bytes. The caller must write them all,
    /// each with only earlier values.
    #[doc(hidden)]
    #[inline]
    pub fn rewrite(&mut self, inputs: u16, lines: usize) -> Result<&mut [[u8; 4]], Error> {
        if usize::from(inputs) + lines > MAX_VALUES {
            return Err(Error::ProgramFull);
        }
        (self.lines.resize(lines, [0; 4])).map_err(|_| Error::ProgramFull)?;
        (self.inputs, self.output) = (inputs, None);
        Ok(&mut self.lines)
    }

    /// Returns the value `xy`, appending a line unless a factor is the identity.
    #[inline]
    pub fn multiply(&mut self, x: Value, y: Value) -> Result<Value, Error> {
        match (x, y) {
            (Some(x), Some(y)) => self.push(Instruction::Multiply(x, y)).map(Some),
            _ => self.check(x.or(y)).map(|()| x.or(y)),
        }
    }

    /// Returns the value `x⁻¹`, appending a line unless `x` is the identity.
    #[inline]
    pub fn invert(&mut self, x: Value) -> Result<Value, Error> {
        x.map(|x| self.push(Instruction::Invert(x))).transpose()
    }

    /// Returns the value of `x` to the power `exponent`, appending the lines of repeated squaring.
    pub fn power(&mut self, x: Value, exponent: u32) -> Result<Value, Error> {
        let mut power = None;
        for bit in (0..u32::BITS - exponent.leading_zeros()).rev() {
            power = self.multiply(power, power)?;
            power = self.multiply(power, x.filter(|_| exponent >> bit & 1 == 1))?;
        }
        Ok(power)
    }

    /// Appends `other` with `arguments`, values of this program, as its inputs, and returns the
    /// value of its output. On an error the program is unchanged.
    pub fn compose(&mut self, other: &Self, arguments: &[u16]) -> Result<Value, Error> {
        if arguments.len() != usize::from(other.inputs) {
            return Err(Error::GeneratorCount);
        }
        arguments.iter().try_for_each(|&x| self.check(Some(x)))?;
        let first = self.listing().values();
        if first + other.len() > MAX_VALUES || self.len() + other.len() > self.lines.capacity() {
            return Err(Error::ProgramFull);
        }
        let rename = |x: u16| match arguments.get(usize::from(x)) {
            Some(&argument) => argument,
            None => x - other.inputs + first as u16,
        };
        for instruction in other.lines() {
            self.push(instruction.rename(rename))?;
        }
        Ok(other.output.map(rename))
    }

    /// Returns the number of slots that [`evaluate`](Self::evaluate) needs.
    pub fn slots(&self, scratch: &mut [u16]) -> Result<usize, Error> {
        self.listing().slots([self.output].into_iter(), scratch)
    }

    /// Evaluates the program on `generators`, reusing each of `slots` as soon as its value is no
    /// longer needed. See [`scratch_len`] for `scratch`.
    pub fn evaluate<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
        slots: &mut [G::Element],
        scratch: &mut [u16],
    ) -> Result<G::Element, Error> {
        let outputs = [self.output].into_iter();
        self.listing()
            .evaluate(group, generators, outputs, slots, scratch)?;
        slots.first().cloned().ok_or(Error::StorageFull)
    }

    #[inline]
    fn listing(&self) -> Listing<'_> {
        Listing {
            inputs: self.inputs,
            lines: &self.lines,
        }
    }

    #[inline]
    fn check(&self, value: Value) -> Result<(), Error> {
        match value {
            Some(x) if usize::from(x) >= self.listing().values() => Err(Error::UnknownValue),
            _ => Ok(()),
        }
    }
}

#[cfg(feature = "defmt")]
impl defmt::Format for ProgramView {
    fn format(&self, f: defmt::Formatter<'_>) {
        defmt::write!(f, "inputs {=u16}:", self.inputs);
        for instruction in self.lines() {
            defmt::write!(f, " {}", instruction);
        }
        defmt::write!(f, "; output {}", self.output);
    }
}
