//! The groups that have built-in chains.

use groupsift_core::Chain;

use crate::element::Element;
use crate::error::Error;
use crate::format::{self, Reader};

/// A group with built-in chains. Its figures are those of the ATLAS of Finite Groups.
#[derive(Debug)]
pub(crate) struct Known {
    pub(crate) name: &'static str,
    aliases: &'static [&'static str],
    pub(crate) order: u128,
    /// The order of the centraliser of the first standard generator.
    pub(crate) centraliser: u128,
    /// The least degree of a faithful action, and the least dimension modulo scalars.
    pub(crate) least: (usize, usize),
    pub(crate) fit: Fit,
    generators: Generators,
    /// The orders of the elements, other than 1, ascending.
    pub(crate) orders: &'static [u32],
    /// The orders that at least one element in 20 has.
    pub(crate) common_orders: &'static [u32],
    /// For each standard generator, the orders whose elements often power into its class; or none,
    /// if any will do.
    pub(crate) roots: [&'static [u32]; 2],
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
    /// For matrices no stabiliser chain is within reach, so only a known module proves it.
    Assumed,
}

#[derive(Debug)]
enum Generators {
    /// Standard generators, as MeatAxe text.
    BuiltIn(&'static str),
    /// The name of the ATLAS files that hold them, which this project may not distribute.
    Atlas(&'static str),
}

macro_rules! built_in {
    ($file:literal) => {
        Generators::BuiltIn(include_str!(concat!("../../data/", $file, ".txt")))
    };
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
pub(crate) static GROUPS: [Known; 25] = [
    Known {
        name: "M11", aliases: &[], order: 7920, centraliser: 48,
        least: (11, 5), fit: Fit::Conditions, generators: built_in!("M11-f2r10"),
        orders: &[2, 3, 4, 5, 6, 8, 11],
        common_orders: &[3, 4, 5, 6, 8, 11], roots: [&[], &[]],
    },
    Known {
        name: "M12", aliases: &[], order: 95040, centraliser: 192,
        least: (12, 6), fit: Fit::Conditions, generators: built_in!("M12-f2r10"),
        orders: &[2, 3, 4, 5, 6, 8, 10, 11],
        common_orders: &[4, 5, 6, 8, 10, 11], roots: [&[2, 4, 6, 8], &[3]],
    },
    Known {
        name: "J1", aliases: &[], order: 175_560, centraliser: 120,
        least: (266, 7), fit: presentation!("J1"), generators: built_in!("J1-f2r20"),
        orders: &[2, 3, 5, 6, 7, 10, 11, 15, 19],
        common_orders: &[5, 6, 7, 10, 11, 15, 19], roots: [&[], &[]],
    },
    Known {
        name: "M22", aliases: &[], order: 443_520, centraliser: 384,
        least: (22, 6), fit: presentation!("M22"), generators: built_in!("M22-f2r10"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 11],
        common_orders: &[4, 5, 6, 7, 8, 11], roots: [&[], &[8]],
    },
    Known {
        name: "J2", aliases: &["HJ"], order: 604_800, centraliser: 240,
        least: (100, 6), fit: presentation!("J2"), generators: built_in!("J2-p100"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 12, 15],
        common_orders: &[6, 7, 8, 10, 12, 15], roots: [&[2, 6], &[3, 6]],
    },
    Known {
        name: "M23", aliases: &[], order: 10_200_960, centraliser: 2688,
        least: (23, 11), fit: presentation!("M23"), generators: built_in!("M23-f2r11"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 11, 14, 15, 23],
        common_orders: &[5, 6, 7, 8, 11, 14, 15, 23], roots: [&[], &[]],
    },
    Known {
        name: "Tits", aliases: &["T", "TF42", "2F42"], order: 17_971_200, centraliser: 10240,
        least: (1600, 26), fit: presentation!("Tits"), generators: built_in!("Tits-f2r26"),
        orders: &[2, 3, 4, 5, 6, 8, 10, 12, 13, 16],
        common_orders: &[6, 8, 10, 12, 13, 16], roots: [&[10, 16], &[]],
    },
    Known {
        name: "HS", aliases: &[], order: 44_352_000, centraliser: 7680,
        least: (100, 20), fit: presentation!("HS"), generators: built_in!("HS-p100"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 15, 20],
        common_orders: &[6, 7, 8, 10, 11, 12, 15, 20], roots: [&[4, 8, 12, 20], &[10, 20]],
    },
    Known {
        name: "J3", aliases: &[], order: 50_232_960, centraliser: 1920,
        least: (6156, 9), fit: presentation!("J3"), generators: built_in!("J3-f2r80"),
        orders: &[2, 3, 4, 5, 6, 8, 9, 10, 12, 15, 17, 19],
        common_orders: &[5, 8, 9, 10, 12, 15, 17, 19], roots: [&[], &[6, 12, 15]],
    },
    Known {
        name: "M24", aliases: &[], order: 244_823_040, centraliser: 7680,
        least: (24, 11), fit: presentation!("M24"), generators: built_in!("M24-f2r11"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 14, 15, 21, 23],
        common_orders: &[6, 8, 10, 11, 12, 14, 15, 21, 23], roots: [&[2, 4, 6, 10, 12], &[6, 12, 15]],
    },
    Known {
        name: "McL", aliases: &[], order: 898_128_000, centraliser: 40320,
        least: (275, 21), fit: presentation!("McL"), generators: built_in!("McL-f2r22"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 30],
        common_orders: &[7, 8, 9, 11, 12, 14, 15, 30], roots: [&[], &[10, 15, 30]],
    },
    Known {
        name: "He", aliases: &[], order: 4_030_387_200, centraliser: 161_280,
        least: (2058, 50), fit: presentation!("He"), generators: built_in!("He-f2r51"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 12, 14, 15, 17, 21, 28],
        common_orders: &[6, 8, 10, 12, 14, 15, 17, 21, 28], roots: [&[10, 28], &[]],
    },
    Known {
        name: "Ru", aliases: &[], order: 145_926_144_000, centraliser: 116_480,
        least: (4060, 28), fit: Fit::General, generators: Generators::Atlas("RuG1-f2r28B0"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 12, 13, 14, 15, 16, 20, 24, 26, 29],
        common_orders: &[8, 10, 12, 14, 15, 16, 20, 24, 26, 29], roots: [&[14, 26], &[24]],
    },
    Known {
        name: "Suz", aliases: &[], order: 448_345_497_600, centraliser: 161_280,
        least: (1782, 12), fit: Fit::General, generators: built_in!("Suz-f3r64"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 18, 20, 21, 24],
        common_orders: &[8, 10, 11, 12, 13, 15, 18, 20, 21], roots: [&[10, 14], &[9, 18]],
    },
    Known {
        name: "O'N", aliases: &["ONan"], order: 460_815_505_920, centraliser: 161_280,
        least: (122_760, 45), fit: Fit::Assumed, generators: built_in!("ON-f3r154"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 14, 15, 16, 19, 20, 28, 31],
        common_orders: &[8, 10, 11, 16, 19, 20, 28, 31], roots: [&[], &[12, 20, 28]],
    },
    Known {
        name: "Co3", aliases: &[], order: 495_766_656_000, centraliser: 349_920,
        least: (276, 22), fit: Fit::General, generators: built_in!("Co3-f2r22"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 18, 20, 21, 22, 23, 24, 30],
        common_orders: &[10, 11, 12, 14, 15, 18, 20, 22, 23, 24], roots: [&[9, 18, 24, 30], &[12, 20]],
    },
    Known {
        name: "Co2", aliases: &[], order: 42_305_421_312_000, centraliser: 743_178_240,
        least: (2300, 22), fit: presentation!("Co2"), generators: built_in!("Co2-f2r22"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 16, 18, 20, 23, 24, 28, 30],
        common_orders: &[10, 11, 12, 14, 15, 16, 18, 20, 23, 24, 30], roots: [&[16, 18, 28], &[15, 20, 30]],
    },
    Known {
        name: "Fi22", aliases: &["F22"], order: 64_561_751_654_400, centraliser: 18_393_661_440,
        least: (3510, 27), fit: presentation!("Fi22"), generators: built_in!("Fi22-f2r78"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 21, 22, 24, 30],
        common_orders: &[11, 12, 13, 14, 16, 18, 20, 22], roots: [&[14, 22, 30], &[]],
    },
    Known {
        name: "HN", aliases: &[], order: 273_030_912_000_000, centraliser: 177_408_000,
        least: (1_140_000, 132), fit: Fit::Assumed, generators: built_in!("HN-f4r132"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 19, 20, 21, 22, 25, 30, 35, 40],
        common_orders: &[12, 15, 19, 20, 25, 30, 35, 40], roots: [&[14, 22, 40], &[9, 12, 15, 30]],
    },
    Known {
        name: "Ly", aliases: &[], order: 51_765_179_004_000_000, centraliser: 39_916_800,
        least: (8_835_156, 111), fit: Fit::Assumed, generators: Generators::Atlas("LyG1-f5r111B0"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 14, 15, 18, 20, 21, 22, 24, 25, 28, 30, 31, 33,
            37, 40, 42, 67],
        common_orders: &[18, 22, 24, 31, 33, 37, 40], roots: [&[], &[20, 25, 30, 40]],
    },
    Known {
        name: "Th", aliases: &[], order: 90_745_943_887_872_000, centraliser: 92_897_280,
        least: (143_127_000, 248), fit: Fit::Assumed, generators: Generators::Atlas("ThG1-f2r248B0"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 15, 18, 19, 20, 21, 24, 27, 28, 30, 31, 36, 39],
        common_orders: &[12, 15, 18, 19, 20, 24, 27, 30, 31, 36, 39], roots: [&[], &[21, 39]],
    },
    Known {
        name: "Fi23", aliases: &["F23"], order: 4_089_470_473_293_004_800, centraliser: 73_574_645_760,
        least: (31671, 253), fit: Fit::Assumed, generators: built_in!("Fi23-f3r253"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 21, 22, 23, 24, 26,
            27, 28, 30, 35, 36, 39, 42, 60],
        common_orders: &[16, 17, 18, 22, 23, 24, 26, 30, 36, 39], roots: [&[20, 28, 60], &[6, 9, 12]],
    },
    Known {
        name: "Co1", aliases: &[], order: 4_157_776_806_543_360_000, centraliser: 2_012_774_400,
        least: (98280, 24), fit: Fit::General, generators: built_in!("Co1-f2r24"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 21, 22, 23, 24, 26, 28,
            30, 33, 35, 36, 39, 40, 42, 60],
        common_orders: &[12, 15, 20, 21, 23, 24, 28, 30, 39], roots: [&[26, 28, 42], &[9, 18, 36]],
    },
    Known {
        name: "J4", aliases: &[], order: 86_775_571_046_077_562_880, centraliser: 21_799_895_040,
        least: (173_067_389, 112), fit: Fit::Assumed, generators: Generators::Atlas("J4G1-f2r112B0"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 10, 11, 12, 14, 15, 16, 20, 21, 22, 23, 24, 28, 29, 30, 31, 33,
            35, 37, 40, 42, 43, 44, 66],
        common_orders: &[14, 28, 31, 35, 37, 40, 43], roots: [&[8, 16, 20, 24, 30, 40, 42, 44, 66], &[20, 40, 44]],
    },
    Known {
        name: "Fi24'", aliases: &["F24", "F3+", "Fi24prime"], order: 1_255_205_709_190_661_721_292_800, centraliser: 258_247_006_617_600,
        least: (306_936, 781), fit: Fit::Assumed, generators: built_in!("Fi24prime-f3r781"),
        orders: &[2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18, 20, 21, 22, 23, 24, 26,
            27, 28, 29, 30, 33, 35, 36, 39, 42, 45, 60],
        common_orders: &[17, 21, 23, 24, 29, 33, 42], roots: [&[22, 26, 28, 60], &[6, 39]],
    },
];

/// Returns the group of this name, in any case and with any punctuation. A cover such as `2.Suz`
/// names its simple quotient.
pub(crate) fn find(name: &str) -> Result<&'static Known, Error> {
    if let Some(exact) = GROUPS.iter().find(|group| group.name == name) {
        return Ok(exact);
    }
    let letters = |name: &str| {
        let kept = name.chars().filter(|&x| x.is_alphanumeric() || x == '+');
        kept.map(|x| x.to_ascii_lowercase()).collect::<String>()
    };
    let cover = name.split_once('.');
    let cover = cover.filter(|(centre, _)| centre.parse::<u8>().is_ok());
    let wanted = letters(cover.map_or(name, |(_, quotient)| quotient));
    let is_named = |group: &&Known| {
        let mut names = group.aliases.iter().chain([&group.name]);
        names.any(|name| letters(name) == wanted)
    };
    (GROUPS.iter().find(is_named)).ok_or_else(|| Error::UnknownGroup(name.to_owned()))
}

impl Known {
    pub(crate) fn largest_order(&self) -> u32 {
        self.orders.last().copied().unwrap_or(1)
    }

    pub(crate) fn has_generators(&self) -> bool {
        matches!(self.generators, Generators::BuiltIn(_))
    }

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
                 Group Representations, in the files {file}.m1 and {file}.m2, with the option `generators`",
                self.name
            ))),
        }
    }
}

/// Returns the built-in generators of the group that a chain file names.
pub(crate) fn generators_for(chain: &Chain<'_>) -> Result<Vec<Element>, Error> {
    let need = "this chain needs its generators: pass them with the option `generators`";
    let known = find(chain.group()).map_err(|_| Error::MissingGenerators(need.into()))?;
    known.generators()
}
