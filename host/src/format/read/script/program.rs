//! A program that has been read, and its evaluation.

use groupsift_core::Group;

use crate::error::format::{Cause, FormatError, Position};
use crate::program::lines::{Program, Value};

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
    pub(super) program: Program,
    pub(super) outputs: Vec<Value>,
}

impl Script {
    /// Returns how many generators the program takes.
    pub fn inputs(&self) -> usize {
        self.program.inputs() as usize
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
        if generators.len() != self.inputs() {
            let (wanted, given) = (self.inputs(), generators.len());
            let message = format!("the program takes {wanted} generators, but there are {given}");
            return Err(FormatError::new(
                &self.file,
                Some(self.start),
                Cause::Invalid(message),
            ));
        }
        Ok(self.program.values_of(&self.outputs, group, generators))
    }
}
