//! How an element is stored in the file of tables, for serde's `with`.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::element::{Element, Ring, Shape};

#[derive(Deserialize, Serialize)]
pub(super) enum Plain {
    Images(Vec<u32>),
    /// The order of the field, and the entries.
    Entries(u16, #[serde(with = "serde_bytes")] Vec<u8>),
    /// The order of a larger field, or of the integers modulo n, and the entries.
    OverField(u64, Vec<u32>),
    OverResidues(u32, Vec<u32>),
}

impl Plain {
    pub(super) fn of(x: &Element) -> Self {
        match x.shape() {
            Shape::Matrix { field, .. } => Self::Entries(field, x.entries().unwrap_or_default()),
            Shape::OverRing {
                ring: Ring::Residues(n),
                ..
            } => Self::OverResidues(n, x.numbers().unwrap_or_default()),
            Shape::OverRing { ring, .. } => {
                Self::OverField(ring.order(), x.numbers().unwrap_or_default())
            }
            _ => Self::Images(x.dense().images().unwrap_or_default().to_vec()),
        }
    }

    fn element<E: Error>(self) -> Result<Element, E> {
        match self {
            Self::Images(images) => Element::permutation(images),
            Self::Entries(field, entries) => {
                Element::matrix(field, entries.len().isqrt(), &entries)
            }
            Self::OverField(order, entries) => {
                Element::over(Ring::Field(order), entries.len().isqrt(), &entries)
            }
            Self::OverResidues(n, entries) => {
                Element::over(Ring::Residues(n), entries.len().isqrt(), &entries)
            }
        }
        .map_err(E::custom)
    }
}

pub(super) fn serialize<S: Serializer>(x: &Element, to: S) -> Result<S::Ok, S::Error> {
    Plain::of(x).serialize(to)
}

pub(super) fn deserialize<'a, D: Deserializer<'a>>(from: D) -> Result<Element, D::Error> {
    Plain::deserialize(from)?.element()
}

pub(super) fn serialize_all<S: Serializer>(all: &[Element], to: S) -> Result<S::Ok, S::Error> {
    to.collect_seq(all.iter().map(Plain::of))
}

pub(super) fn deserialize_all<'a, D: Deserializer<'a>>(from: D) -> Result<Vec<Element>, D::Error> {
    (Vec::deserialize(from)?.into_iter().map(Plain::element)).collect()
}
