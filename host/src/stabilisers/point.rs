//! Base points.

use groupsift_core::{BasePoint, Group, Rows};
use serde::{Deserialize, Serialize};

use crate::algebra::space::{Space, Vector};
use crate::chain::file::ChainFile;
use crate::element::Ambient;

/// A [`BasePoint`] that owns its rows, and has them in normal form.
#[derive(Clone, Debug, PartialEq, Eq, Deserialize, Serialize)]
pub(crate) enum Point {
    /// A point of the permutations that are worked on, whatever its name.
    Number(u32),
    Rows {
        /// Whether it is the span of the rows, rather than the one vector.
        span: bool,
        width: u16,
        rows: Vec<u8>,
        modulo: Vec<u8>,
    },
}

impl Point {
    /// Returns the span of `rows`, or the one vector, modulo the span of the independent `modulo`.
    /// Returns `None` if the rows are dependent in that quotient.
    pub(crate) fn new(
        space: &Space,
        span: bool,
        rows: &[Vector],
        modulo: &[Vector],
    ) -> Option<Self> {
        let (width, identity) = (space.vectors().width() as u16, space.ambient.identity());
        let normal = |span, rows: &[Vector], modulo: &[u8]| {
            let (rows, mut image) = (rows.concat(), rows.concat());
            (space.ambient).trace(&view(span, width, &rows, modulo), &identity, &mut image)?;
            Some(image)
        };
        let modulo = normal(true, modulo, &[])?;
        let rows = normal(span, rows, &modulo)?;
        Some(Self::Rows {
            span,
            width,
            rows,
            modulo,
        })
    }

    /// Returns the first point, or the first basis vector.
    pub(super) fn first(ambient: &Ambient) -> Self {
        let vector = Space::free_module(ambient)
            .and_then(|space| Self::new(&space, false, &[space.unit(0)], &[]));
        vector.unwrap_or(Self::Number(0))
    }

    /// Returns the point of a chain file, if `ambient` acts on it.
    pub(crate) fn read(ambient: &Ambient, point: &BasePoint<'_>) -> Option<Self> {
        let (span, given) = match *point {
            BasePoint::Point(name) => return ambient.point_named(name).map(Self::Number),
            BasePoint::Vector(given) => (false, given),
            BasePoint::Subspace(given) => (true, given),
            _ => return None,
        };
        let space = Space::free_module(ambient)?;
        let width = space.vectors().width();
        let split = |bytes: &[u8]| -> Vec<Vector> {
            let rows = bytes.chunks_exact(width);
            let in_field = |entry: u32| (u64::from(entry) % space.field.order()) as u32;
            rows.map(|row| space.vector(space.entries(row).map(in_field)))
                .collect()
        };
        let own = Self::new(&space, span, &split(given.rows), &split(given.modulo))?;
        (own.view(ambient) == *point && !given.rows.is_empty()).then_some(own)
    }

    /// Returns the base of `file`, as far as `ambient` acts on it. A black-box chain has none.
    pub(crate) fn base_of(file: &ChainFile, ambient: &Ambient) -> Vec<Self> {
        (file
            .orbits()
            .map_while(|(_, orbit)| Self::read(ambient, &orbit.point)))
        .collect()
    }

    /// Returns the subspace that must be fixed before this point has an orbit, if there is one.
    pub(crate) fn guard(&self) -> Option<Self> {
        match self {
            Self::Rows { width, modulo, .. } if !modulo.is_empty() => Some(Self::Rows {
                span: true,
                width: *width,
                rows: modulo.clone(),
                modulo: Vec::new(),
            }),
            _ => None,
        }
    }

    /// Returns the point as core and chain files have it.
    pub(crate) fn view(&self, ambient: &Ambient) -> BasePoint<'_> {
        match self {
            Self::Number(point) => BasePoint::Point(ambient.name_of(*point)),
            Self::Rows { rows, .. } => self.with_rows(rows),
        }
    }

    /// Returns the point of the same kind that has these `rows`.
    #[inline]
    pub(super) fn with_rows<'a>(&'a self, rows: &'a [u8]) -> BasePoint<'a> {
        match *self {
            Self::Number(point) => BasePoint::Point(point),
            Self::Rows {
                span,
                width,
                ref modulo,
                ..
            } => view(span, width, rows, modulo),
        }
    }

    /// Returns the point of a permutation, if this is one.
    #[inline]
    pub(crate) fn number(&self) -> Option<u32> {
        match *self {
            Self::Number(point) => Some(point),
            Self::Rows { .. } => None,
        }
    }

    pub(super) fn rows(&self) -> &[u8] {
        match self {
            Self::Number(_) => &[],
            Self::Rows { rows, .. } => rows,
        }
    }
}

#[inline]
fn view<'a>(span: bool, width: u16, rows: &'a [u8], modulo: &'a [u8]) -> BasePoint<'a> {
    let rows = Rows::new(width, rows, modulo);
    match span {
        true => BasePoint::Subspace(rows),
        false => BasePoint::Vector(rows),
    }
}
