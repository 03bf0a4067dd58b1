//! The groups that have built-in chains.

use groupsift_core::Chain;

use crate::element::Element;
use crate::error::Error;
use crate::format::{self, Reader};

/// A group with built-in chains. The element orders are those of its ATLAS character table.
#[derive(Debug)]
pub(crate) struct Known {
    pub(crate) name: &'static str,
    /// The orders of the elements, other than 1.
    pub(crate) orders: &'static [u32],
    /// The orders that at least one element in 14 has.
    pub(crate) common_orders: &'static [u32],
    generators: Generators,
    /// The least degree of a faithful action, and the least dimension over any field.
    pub(crate) least: (usize, usize),
    pub(crate) fit: Fit,
}

/// How generators that pass the conditions of the built-in chains are proved to be standard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Fit {
    /// The conditions are a presentation.
    Conditions,
    /// By this presentation from the ATLAS. The line `n word` says that the word has order n.
    Presentation(&'static str),
    /// As for any other chain.
    General,
    /// No proof is within reach, so none is tried.
    Assumed,
}

#[derive(Debug)]
enum Generators {
    /// Standard generators, as MeatAxe text.
    BuiltIn(&'static str),
    /// The name of the ATLAS files that hold them, which this project may not distribute.
    Atlas(&'static str),
}

const fn known(
    name: &'static str,
    least: (usize, usize),
    fit: Fit,
    generators: Generators,
    orders: &'static [u32],
    common_orders: &'static [u32],
) -> Known {
    Known {
        name,
        orders,
        common_orders,
        generators,
        least,
        fit,
    }
}

macro_rules! presentation {
    ($group:literal) => {
        Fit::Presentation(include_str!(concat!(
            "../../data/presentations/",
            $group,
            ".txt"
        )))
    };
}

/// The groups, from small to large.
#[rustfmt::skip]
pub(crate) const GROUPS: [Known; 12] = {
    use Generators::{Atlas, BuiltIn};
    [
        known("M11", (11, 5), Fit::Conditions, BuiltIn(include_str!("../../data/M11-f2r10.txt")),
            &[2, 3, 4, 5, 6, 8, 11], &[4, 5, 6, 8, 11]),
        known("M12", (12, 10), Fit::Conditions, BuiltIn(include_str!("../../data/M12-f2r10.txt")),
            &[2, 3, 4, 5, 6, 8, 10, 11], &[5, 6, 8, 10, 11]),
        known("J1", (266, 7), presentation!("J1"), Atlas("J1G1-f11r7B0"),
            &[2, 3, 5, 6, 7, 10, 11, 15, 19], &[6, 7, 10, 11, 15, 19]),
        known("M22", (22, 10), presentation!("M22"), BuiltIn(include_str!("../../data/M22-f2r10.txt")),
            &[2, 3, 4, 5, 6, 7, 8, 11], &[4, 5, 6, 7, 8, 11]),
        known("J2", (100, 6), presentation!("J2"), BuiltIn(include_str!("../../data/J2-p100.txt")),
            &[2, 3, 4, 5, 6, 7, 8, 10, 12, 15], &[6, 7, 8, 10, 12, 15]),
        known("M23", (23, 11), presentation!("M23"), BuiltIn(include_str!("../../data/M23-f2r11.txt")),
            &[2, 3, 4, 5, 6, 7, 8, 11, 14, 15, 23], &[6, 7, 8, 11, 14, 15, 23]),
        known("HS", (100, 20), presentation!("HS"), BuiltIn(include_str!("../../data/HS-p100.txt")),
            &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 15, 20], &[7, 8, 10, 11, 12, 20]),
        known("M24", (24, 11), presentation!("M24"), BuiltIn(include_str!("../../data/M24-f2r11.txt")),
            &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 14, 15, 21, 23], &[6, 11, 12, 14, 15, 21, 23]),
        known("McL", (275, 21), presentation!("McL"), Atlas("McLG1-f3r21B0"),
            &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 30], &[7, 8, 9, 11, 12, 14]),
        known("Co3", (276, 22), Fit::General, Atlas("Co3G1-f2r22B0"),
            &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 18, 20, 21, 22, 23, 24, 30],
            &[11, 14, 15, 20, 22, 23, 24]),
        known("Co2", (2300, 22), presentation!("Co2"), Atlas("Co2G1-f2r22B0"),
            &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 16, 18, 20, 23, 24, 28, 30],
            &[11, 12, 14, 15, 20, 23, 24, 30]),
        known("Ly", (8_835_156, 111), Fit::Assumed, Atlas("LyG1-f5r111B0"),
            &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 18, 20, 21, 22, 24, 25, 28, 30, 31, 33,
              37, 40, 42, 67],
            &[22, 24, 31]),
    ]
};

/// Returns the group of this name, in any case.
pub(crate) fn find(name: &str) -> Result<&'static Known, Error> {
    let found = GROUPS.iter().find(|g| g.name.eq_ignore_ascii_case(name));
    found.ok_or_else(|| Error::UnknownGroup(name.to_owned()))
}

impl Known {
    /// Returns the built-in standard generators, or an error that names the files to pass.
    pub(crate) fn generators(&self) -> Result<Vec<Element>, Error> {
        match self.generators {
            Generators::BuiltIn(text) => {
                Reader::new(self.name, text.as_bytes(), format::Options::default())
                    .map(|located| Ok(located?.element))
                    .collect()
            }
            Generators::Atlas(file) => Err(Error::MissingGenerators(format!(
                "{} has no built-in generators: pass your own, or those of the ATLAS of Finite \
                 Group Representations, as in `--gens {file}.m1 --gens {file}.m2`",
                self.name
            ))),
        }
    }
}

/// Returns the built-in generators of the group that a chain file names.
pub(crate) fn generators_for(chain: &Chain<'_>) -> Result<Vec<Element>, Error> {
    let need = "this chain needs its generators: pass them with `--gens`";
    let known = find(chain.group()).map_err(|_| Error::MissingGenerators(need.into()))?;
    known.generators()
}
