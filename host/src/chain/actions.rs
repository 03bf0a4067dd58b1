//! The primitive actions of the smaller built-in groups, each with a base and a short program whose
//! values generate the stabilisers. `recipes/actions.g` makes them.
//!
//! A line is one action, as `11|0*1 2*2 1*3 4*4 5*1 6*5 7*7|1 5|2|abbabba|abbabb abbabbb`: the fields of an
//! [`Action`] in order. The program's values are numbered from a = 0 and b = 1.

use super::catalogue::Known;
use crate::program::lines::{Line, Program, Value};

macro_rules! files {
    ($($group:literal)+) => {
        [$(($group, include_str!(concat!("../../data/actions/", $group, ".txt")))),+]
    };
}

static FILES: [(&str, &str); 12] =
    files!("M11" "M12" "J1" "M22" "J2" "M23" "Tits" "HS" "M24" "McL" "He" "Fi22");

/// A group on the cosets of a maximal subgroup. A point is named by the letters that lead to it from
/// the subgroup itself, which is the first base point.
pub(crate) struct Action {
    pub(crate) degree: usize,
    /// Products, in the standard generators.
    pub(crate) program: Program,
    /// The values that generate the subgroup.
    pub(crate) stabiliser: Vec<Value>,
    /// That of the subgroup's largest abelian quotient.
    pub(crate) exponent: u32,
    bases: [&'static str; 2],
}

impl Action {
    /// Returns the group's actions, the smallest first.
    pub(crate) fn all(group: &Known) -> impl Iterator<Item = Self> {
        let file = FILES.iter().find(|(name, _)| *name == group.name);
        let lines = file.map_or("", |(_, text)| text).lines();
        lines.map(|line| Self::parse(line).expect("the built-in actions are well formed"))
    }

    fn parse(line: &'static str) -> Option<Self> {
        let mut fields = line.split('|');
        let mut numbers = || {
            let texts = fields.next()?.as_bytes().split(|x| !x.is_ascii_digit());
            let number = |text: &[u8]| text.iter().fold(0, |sum, x| 10 * sum + u32::from(x - b'0'));
            Some(Vec::from_iter(texts.map(number)))
        };
        let product = |&[x, y]: &[u32; 2]| Line::Multiply(x, y);
        Some(Self {
            degree: numbers()?[0] as usize,
            program: Program::from_lines(2, numbers()?.as_chunks().0.iter().map(product), None)
                .ok()?,
            stabiliser: numbers()?.into_iter().map(Some).collect(),
            exponent: numbers()?[0],
            bases: [fields.next()?, fields.next()?],
        })
    }

    /// Returns the further base points. Their stabiliser is small enough to be listed.
    pub(crate) fn base(&self) -> impl Iterator<Item = &str> {
        self.bases[0].split_terminator(' ')
    }

    /// Returns a base of that stabiliser.
    pub(crate) fn last_base(&self) -> impl Iterator<Item = &str> {
        self.bases[1].split_terminator(' ')
    }
}
