//! Some elements in one shape.

use std::path::PathBuf;

use groupsift::element::{Element, Ring};
use groupsift::format::{self, NamedGenerators, Options, PuzzleDefinition};
use pyo3::prelude::*;

use crate::elements::{self, Given, degree_in, ring_of};
use crate::errors::bad_input;
use crate::interrupt;

#[pyclass(frozen, module = "groupsift._native")]
pub struct Generators {
    pub elements: Vec<Element>,
    /// Their names in their texts.
    #[pyo3(get)]
    names: Vec<Option<String>>,
    /// What the reader has guessed.
    #[pyo3(get)]
    notes: Vec<String>,
    /// The first point in cycles.
    #[pyo3(get)]
    pub points_from: u8,
    /// The text that defines their puzzle, if there is one.
    #[pyo3(get)]
    puzzle: Option<String>,
}

/// A published puzzle.
#[pyclass(frozen, module = "groupsift._native")]
pub struct Puzzle(PuzzleDefinition);

#[pymethods]
impl Puzzle {
    #[new]
    fn new(text: &str) -> PyResult<Self> {
        text.parse().map(Self).map_err(bad_input)
    }

    fn labels(&self, state: &str, goal: Option<&str>) -> PyResult<[Vec<u32>; 2]> {
        self.0.labels(state, goal).map_err(bad_input)
    }
}

/// The options `field` and `modulus`.
type RingOptions = (Option<u64>, Option<u64>);

pub fn reading((field, modulus): RingOptions, points_from: Option<u8>) -> PyResult<Options> {
    let options = match ring_of(field, modulus)? {
        Some(Ring::Residues(modulus)) => Options::default().with_modulus(modulus.into()),
        Some(ring) => Options::default().with_field(ring.order()),
        None => Ok(Options::default()),
    };
    let options = options.map_err(bad_input)?;
    Ok(points_from.map_or(options, |first| options.with_points_from_zero(first == 0)))
}

impl From<NamedGenerators> for Generators {
    fn from(read: NamedGenerators) -> Self {
        let points_from = u8::from(!read.counts_from_zero());
        Self {
            elements: read.elements,
            names: read.names,
            notes: read.notes,
            puzzle: read.puzzle.map(|puzzle| puzzle.text().into()),
            points_from,
        }
    }
}

#[pymethods]
impl Generators {
    /// Reads `items`, each of which is one element. A text that stands alone may hold several.
    #[new]
    fn new(
        py: Python<'_>,
        items: Vec<Bound<'_, PyAny>>,
        ring: RingOptions,
        mut points_from: Option<u8>,
    ) -> PyResult<Self> {
        let own = ring_of(ring.0, ring.1)?;
        let (mut texts, mut objects) = (Vec::new(), Vec::new());
        for item in &items {
            objects.push(match elements::read(item, own)? {
                Given::Element(x, from_zero) => {
                    points_from.get_or_insert(u8::from(!from_zero));
                    Some(x)
                }
                Given::Text(text) => {
                    texts.push(text);
                    None
                }
            });
        }
        let mut all = Self::from(match texts.is_empty() {
            true => NamedGenerators::default(),
            false => {
                let options = reading(ring, points_from)?;
                interrupt::run(py, || NamedGenerators::parse(&texts, options))?
                    .map_err(bad_input)?
            }
        });
        if items.len() > 1 && all.elements.len() != texts.len() {
            return Err(bad_input("each string in a list must hold one generator"));
        }
        for (place, x) in objects
            .into_iter()
            .enumerate()
            .filter_map(|(place, x)| Some((place, x?)))
        {
            all.elements.insert(place, x);
            all.names.insert(place, None);
        }
        format::fit_together(&mut all.elements).map_err(bad_input)?;
        all.points_from = points_from.unwrap_or(all.points_from);
        Ok(all)
    }

    /// Returns the generators with these `names`, which may be derived moves of the puzzle. The `own` names
    /// of these generators are given.
    fn choose(&self, own: Vec<Option<String>>, names: Vec<String>) -> PyResult<Self> {
        let mut read = NamedGenerators::default();
        (read.elements, read.names) = (self.elements.clone(), own);
        read.puzzle = (self.puzzle.as_deref().map(str::parse).transpose()).map_err(bad_input)?;
        read.choose(&names).map_err(bad_input)?;
        Ok(Self {
            notes: self.notes.clone(),
            points_from: self.points_from,
            ..read.into()
        })
    }

    #[getter]
    fn degree(&self) -> Option<usize> {
        degree_in(self.elements.first()?.shape())
    }

    #[staticmethod]
    fn read(
        py: Python<'_>,
        paths: Vec<PathBuf>,
        ring: RingOptions,
        points_from: Option<u8>,
    ) -> PyResult<Self> {
        let options = reading(ring, points_from)?;
        interrupt::run(py, || NamedGenerators::read(&paths, options))?
            .map(Self::from)
            .map_err(bad_input)
    }
}
