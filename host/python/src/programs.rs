//! Programs as Python stores them, and their values by the library's evaluator.

use std::rc::Rc;

use groupsift::element::Ambient;
use groupsift::groupsift_core::Group;
use groupsift::{Line, Program};
use pyo3::prelude::*;

use crate::elements;
use crate::errors::bad_input;
use crate::generators::Generators;
use crate::interrupt;

/// As the output it is the identity, and as a second operand it marks an inversion.
const NONE: u32 = u32::MAX;

/// Returns the output, and then two operands for each line, in 32 bits each.
pub fn encode(program: &Program) -> Vec<u8> {
    let mut words = Vec::with_capacity(4 + 8 * program.lines().len());
    words.extend(program.output().unwrap_or(NONE).to_le_bytes());
    for line in program.lines() {
        let (x, y) = match *line {
            Line::Multiply(x, y) => (x, y),
            Line::Invert(x) => (x, NONE),
        };
        words.extend((u64::from(x) | u64::from(y) << 32).to_le_bytes());
    }
    words
}

/// A program that is ready to be evaluated.
#[pyclass(frozen, module = "groupsift._native")]
pub struct Evaluator(Program);

#[pymethods]
impl Evaluator {
    /// Reads what [`encode`] wrote.
    #[staticmethod]
    fn of_program(inputs: u32, words: &[u8]) -> PyResult<Self> {
        let words = Vec::from_iter(words.as_chunks().0.iter().map(|&x| u32::from_le_bytes(x)));
        let (&output, operands) = words.split_first().unwrap_or((&NONE, &[]));
        let line = |&[x, y]: &[u32; 2]| match y {
            NONE => Line::Invert(x),
            _ => Line::Multiply(x, y),
        };
        let lines = operands.as_chunks().0.iter().map(line);
        let output = Some(output).filter(|&value| value != NONE);
        Ok(Self(
            Program::from_lines(inputs, lines, output).map_err(bad_input)?,
        ))
    }

    #[staticmethod]
    fn of_word(inputs: u32, syllables: Vec<(u16, i32)>) -> PyResult<Self> {
        Ok(Self(
            Program::from_word(inputs, &syllables).map_err(bad_input)?,
        ))
    }

    /// Returns the value on permutations or matrices, as images from 0 or as rows.
    fn on_elements(&self, generators: &Bound<'_, Generators>) -> PyResult<Py<PyAny>> {
        let (py, generators) = (generators.py(), &generators.get().elements);
        let first = generators
            .first()
            .ok_or_else(|| bad_input("there are no generators"))?;
        let ambient = Ambient::new(first.shape()).map_err(bad_input)?;
        let value = interrupt::run(py, || {
            let invert =
                |x: &_| (ambient.inverse(x)).ok_or_else(|| bad_input("a matrix is singular"));
            self.value(generators, &|x, y| Ok(ambient.multiply(x, y)), &invert)
        })??;
        elements::write(py, &value)
    }

    /// Returns the value on any objects, which these two functions multiply and invert.
    fn on_objects<'py>(
        &self,
        generators: Vec<Bound<'py, PyAny>>,
        multiply: &Bound<'py, PyAny>,
        invert: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        self.value(&generators, &|x, y| multiply.call1((x, y)), &|x| {
            invert.call1((x,))
        })
    }
}

impl Evaluator {
    fn value<T: Clone>(
        &self,
        generators: &[T],
        multiply: &dyn Fn(&T, &T) -> PyResult<T>,
        invert: &dyn Fn(&T) -> PyResult<T>,
    ) -> PyResult<T> {
        let generators = Vec::from_iter(generators.iter().cloned().map(Ok));
        let any = generators
            .first()
            .ok_or_else(|| bad_input("there are no generators"))?;
        let group = Raising {
            multiply,
            invert,
            any,
        };
        let value = self.0.evaluate(&group, &generators).map_err(bad_input)?;
        value.map_err(|error| Python::attach(|py| error.clone_ref(py)))
    }
}

/// A group whose operations may raise. An exception takes the place of all values that need it.
struct Raising<'a, T> {
    multiply: &'a dyn Fn(&T, &T) -> PyResult<T>,
    invert: &'a dyn Fn(&T) -> PyResult<T>,
    /// An element from which to make the identity.
    any: &'a Result<T, Rc<PyErr>>,
}

impl<T: Clone> Group for Raising<'_, T> {
    type Element = Result<T, Rc<PyErr>>;

    fn identity(&self) -> Self::Element {
        self.multiply(self.any, &self.invert(self.any))
    }

    fn multiply(&self, x: &Self::Element, y: &Self::Element) -> Self::Element {
        let (x, y) = (
            x.as_ref().map_err(Rc::clone)?,
            y.as_ref().map_err(Rc::clone)?,
        );
        Ok((self.multiply)(x, y)?)
    }

    fn invert(&self, x: &Self::Element) -> Self::Element {
        Ok((self.invert)(x.as_ref().map_err(Rc::clone)?)?)
    }

    fn equal(&self, _: &Self::Element, _: &Self::Element) -> bool {
        unreachable!("evaluating a program compares nothing")
    }
}
