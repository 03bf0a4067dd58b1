//! Straight-line programs of any length.

use groupsift_core::chain::layout::encode;
use groupsift_core::program::Instruction;
use groupsift_core::{Error, ProgramView};

use crate::algebra::power::square_and_multiply;

/// The number of one of a program's values, or `None` for the identity, which needs no line.
pub(crate) type Value = Option<u32>;

/// What a line of a [`Program`] computes from earlier values.
///
/// The list is complete for good, so that code which writes programs out can rely on it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Line {
    /// The product of two values, in this order.
    Multiply(u32, u32),
    /// The inverse of a value.
    Invert(u32),
}

impl Line {
    /// Returns the values that the line reads. An inversion gives its operand twice.
    #[inline]
    pub(crate) fn operands(self) -> [u32; 2] {
        match self {
            Self::Multiply(x, y) => [x, y],
            Self::Invert(x) => [x, x],
        }
    }

    /// Returns the same line with `name(x)` in place of each operand `x`.
    #[inline]
    pub(crate) fn rename(self, name: impl Fn(u32) -> u32) -> Self {
        match self {
            Self::Multiply(x, y) => Self::Multiply(name(x), name(y)),
            Self::Invert(x) => Self::Invert(name(x)),
        }
    }

    /// Returns core's form of the line, whose operands must be below 2¹⁶.
    #[inline]
    pub(crate) fn narrow(self) -> Instruction {
        match self {
            Self::Multiply(x, y) => Instruction::Multiply(x as u16, y as u16),
            Self::Invert(x) => Instruction::Invert(x as u16),
        }
    }
}

impl From<Instruction> for Line {
    #[inline]
    fn from(instruction: Instruction) -> Self {
        match instruction {
            Instruction::Multiply(x, y) => Self::Multiply(x.into(), y.into()),
            Instruction::Invert(x) => Self::Invert(x.into()),
        }
    }
}

/// A straight-line program of any length. It prints as the ATLAS writes programs.
///
/// Its values are numbered from 0: first its inputs, then one for each line.
///
/// ```
/// use groupsift::{Group, Line, Program};
///
/// // The conjugate b⁻¹ab.
/// let lines = [Line::Invert(1), Line::Multiply(2, 0), Line::Multiply(3, 1)];
/// let program = Program::from_lines(2, lines, Some(4))?;
/// let group = Group::new(["(1,2)".parse()?, "(2,3)".parse()?])?;
/// assert_eq!(group.evaluate(&program)?.to_string(), "(1,3)");
/// # Ok::<(), groupsift::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Program {
    inputs: u32,
    /// Each reads only earlier values.
    lines: Vec<Line>,
    output: Value,
}

impl Program {
    /// Returns the program on so many `inputs` that has no lines and gives the identity.
    pub(crate) fn new(inputs: usize) -> Self {
        let mut program = Self::default();
        program.reset(inputs);
        program
    }

    /// Returns the program with these `lines`. An `output` of `None` is the identity.
    ///
    /// # Errors
    /// A line or the output names a value that is not yet defined.
    pub fn from_lines(
        inputs: u32,
        lines: impl IntoIterator<Item = Line>,
        output: Option<u32>,
    ) -> Result<Self, Error> {
        let program = Self {
            inputs,
            lines: lines.into_iter().collect(),
            output,
        };
        let values = u32::try_from(program.values()).map_err(|_| Error::ProgramFull)?;
        let is_sound = |(line, value): (&Line, u32)| line.operands().iter().all(|&x| x < value);
        match program.lines.iter().zip(inputs..values).all(is_sound) && output < Some(values) {
            true => Ok(program),
            false => Err(Error::UnknownValue),
        }
    }

    /// Returns the number of inputs.
    #[inline]
    pub fn inputs(&self) -> u32 {
        self.inputs
    }

    /// Returns the lines in order.
    #[inline]
    pub fn lines(&self) -> &[Line] {
        &self.lines
    }

    /// Returns the value that the program gives, or `None` for the identity.
    #[inline]
    pub fn output(&self) -> Option<u32> {
        self.output
    }

    /// Returns the number of values: inputs and lines together.
    #[inline]
    pub(crate) fn values(&self) -> usize {
        self.inputs as usize + self.lines.len()
    }

    /// Returns the line that defines `value`, or `None` for an input.
    #[inline]
    pub(crate) fn line(&self, value: u32) -> Option<Line> {
        Some(self.lines[value.checked_sub(self.inputs)? as usize])
    }

    /// Makes this the empty program on so many `inputs`, and keeps its memory.
    #[inline]
    pub(crate) fn reset(&mut self, inputs: usize) {
        (self.inputs, self.output) = (inputs as u32, None);
        self.lines.clear();
    }

    #[inline]
    pub(crate) fn set_output(&mut self, output: Value) {
        self.output = output;
    }

    /// Appends the lines of the product of `factors`, and returns its value.
    #[inline]
    pub(super) fn product(&mut self, mut factors: impl Iterator<Item = u32>) -> Value {
        let (mut product, mut next) = (factors.next()?, self.values() as u32);
        self.lines.extend(factors.map(|factor| {
            let line = Line::Multiply(product, factor);
            (product, next) = (next, next + 1);
            line
        }));
        Some(product)
    }

    /// Makes this a copy of one of core's programs.
    #[inline]
    pub(crate) fn widen(&mut self, fixed: &ProgramView) {
        self.reset(fixed.inputs().into());
        self.lines.extend(fixed.lines().map(Line::from));
        self.output = fixed.output().map(u32::from);
    }

    /// Makes one of core's programs a copy of this, if it has room.
    pub(crate) fn narrow(&self, fixed: &mut ProgramView) -> Result<(), Error> {
        u16::try_from(self.values()).map_err(|_| Error::ProgramFull)?;
        let lines = fixed.rewrite(self.inputs as u16, self.lines.len())?;
        (lines.iter_mut().zip(&self.lines)).for_each(|(to, line)| *to = encode(line.narrow()));
        fixed.set_output(self.output.map(|value| value as u16))
    }
}

impl From<&ProgramView> for Program {
    fn from(fixed: &ProgramView) -> Self {
        let mut program = Self::default();
        program.widen(fixed);
        program
    }
}

/// Arithmetic on the values of a program that is being written.
pub(crate) trait Append {
    /// Returns the value of `line`, whose operands must be defined.
    fn push(&mut self, line: Line) -> u32;

    #[inline]
    fn multiply(&mut self, x: Value, y: Value) -> Value {
        match (x, y) {
            (Some(x), Some(y)) => Some(self.push(Line::Multiply(x, y))),
            _ => x.or(y),
        }
    }

    fn invert(&mut self, x: Value) -> Value {
        x.map(|x| self.push(Line::Invert(x)))
    }

    fn power(&mut self, x: Value, exponent: i128) -> Value {
        let base = if exponent < 0 { self.invert(x) } else { x };
        let exponent = exponent.unsigned_abs().into();
        square_and_multiply(&base, &exponent, |&x, &y| self.multiply(x, y)).flatten()
    }

    /// Returns y⁻¹xy.
    fn conjugate(&mut self, x: Value, y: Value) -> Value {
        let (inverse, product) = (self.invert(y), self.multiply(x, y));
        self.multiply(inverse, product)
    }

    /// Returns x⁻¹y⁻¹xy.
    fn commutator(&mut self, x: Value, y: Value) -> Value {
        let (xy, yx) = (self.multiply(x, y), self.multiply(y, x));
        let inverse = self.invert(yx);
        self.multiply(inverse, xy)
    }

    /// Appends the lines of `other` with these `arguments` as its inputs. Returns what each of its
    /// values is called here.
    fn append(&mut self, other: &Program, arguments: &[u32]) -> Vec<u32> {
        let mut names = arguments.to_vec();
        for line in other.lines() {
            names.push(self.push(line.rename(|x| names[x as usize])));
        }
        names
    }

    /// The same, but returns only the output of `other`.
    fn call(&mut self, other: &Program, arguments: &[u32]) -> Value {
        let names = self.append(other, arguments);
        other.output().map(|x| names[x as usize])
    }
}

impl Append for Program {
    #[inline]
    fn push(&mut self, line: Line) -> u32 {
        self.lines.push(line);
        self.values() as u32 - 1
    }
}
