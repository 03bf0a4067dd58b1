//! A program that has been read, and its evaluation.

use groupsift_core::Group;
use rustc_hash::FxHashMap;

use crate::algebra::power::{conjugate, power};
use crate::error::format::{Cause, FormatError, Position};

/// An operation on earlier values. Values are numbered from 0: the inputs, then one per line.
#[derive(Clone, Copy, Debug)]
pub(super) enum Line {
    Multiply(usize, usize),
    Power(usize, i128),
    Conjugate(usize, usize),
    Commutator(usize, usize),
}

impl Line {
    fn operands(self) -> [usize; 2] {
        match self {
            Self::Multiply(x, y) | Self::Conjugate(x, y) | Self::Commutator(x, y) => [x, y],
            Self::Power(x, _) => [x, x],
        }
    }
}

/// A straight-line program read from ATLAS text, with any number of outputs.
///
/// ```
/// use groupsift::element::Ambient;
/// use groupsift::format::{Options, Reader, Scripts};
///
/// let elements = Reader::new("example", &b"(1,2,3), (1,3), (1,2)(3)"[..], Options::default());
/// let elements: Vec<_> = elements.map(|located| located.unwrap().element).collect();
/// let group = Ambient::new(elements[0].shape()).unwrap();
///
/// let text = "inp 2 a b\nmu a b c\noup 1 c\n";
/// let script = Scripts::new("example", text.as_bytes()).next().unwrap()?;
/// assert_eq!(script.evaluate(&group, &elements[..2])?, elements[2..]);
/// # Ok::<(), groupsift::format::FormatError>(())
/// ```
#[derive(Clone, Debug)]
pub struct Script {
    pub(super) file: String,
    pub(super) start: Position,
    pub(super) inputs: usize,
    pub(super) lines: Vec<Line>,
    pub(super) outputs: Vec<usize>,
}

impl Script {
    /// Returns how many generators the program takes.
    pub fn inputs(&self) -> usize {
        self.inputs
    }

    /// Returns the program's outputs for these `generators`. A value is kept only until its last use.
    ///
    /// # Errors
    /// The number of generators is not that of the program's inputs.
    pub fn evaluate<G: Group>(
        &self,
        group: &G,
        generators: &[G::Element],
    ) -> Result<Vec<G::Element>, FormatError> {
        if generators.len() != self.inputs {
            let (wanted, given) = (self.inputs, generators.len());
            let message = format!("the program takes {wanted} generators, but there are {given}");
            return Err(FormatError::new(
                &self.file,
                Some(self.start),
                Cause::Invalid(message),
            ));
        }
        // The last line that reads each value. Outputs are read after every line.
        let mut last_use = vec![None; self.inputs + self.lines.len()];
        self.outputs
            .iter()
            .for_each(|&value| last_use[value] = Some(usize::MAX));
        for (number, line) in self.lines.iter().enumerate().rev() {
            if last_use[self.inputs + number].is_some() {
                for operand in line.operands() {
                    last_use[operand].get_or_insert(number);
                }
            }
        }

        let mut values: FxHashMap<_, _> = generators.iter().cloned().enumerate().collect();
        for (number, &line) in self.lines.iter().enumerate() {
            if last_use[self.inputs + number].is_none() {
                continue;
            }
            let [x, y] = line.operands().map(|operand| &values[&operand]);
            let value = match line {
                Line::Multiply(..) => group.multiply(x, y),
                Line::Power(_, exponent) => power(group, x, exponent),
                Line::Conjugate(..) => conjugate(group, x, y),
                Line::Commutator(..) => group.multiply(&group.invert(x), &conjugate(group, x, y)),
            };
            values.insert(self.inputs + number, value);
            for operand in line.operands() {
                if last_use[operand] == Some(number) {
                    values.remove(&operand);
                }
            }
        }
        Ok(self
            .outputs
            .iter()
            .map(|output| values[output].clone())
            .collect())
    }
}
