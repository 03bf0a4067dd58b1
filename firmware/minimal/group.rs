// The group M11, of order 7920, on 2 generators, each a 10x10 matrix over GF(2). `groupsift
// chain emit` wrote this from the chain `stabiliser`. An answer of non-membership is a proof.

use groupsift_core::rand_core::Rng;
use groupsift_core::{Error, Outcome, Prepared, ProgramView, Steps, Tables};

/// An element of the [`GROUP`].
#[allow(dead_code)]
pub type Element = groupsift_core::element::BitMatrix<1>;

/// The arithmetic of the elements.
#[allow(dead_code)]
pub static GROUP: groupsift_core::element::BitMatrices<1> =
    groupsift_core::element::BitMatrices::portable(10).unwrap();

/// The identity.
#[rustfmt::skip]
#[allow(dead_code)]
pub const IDENTITY: Element =
    Element::from_words([
        [0x0001], [0x0002], [0x0004], [0x0008], [0x0010], [0x0020], [0x0040], [0x0080],
        [0x0100], [0x0200],
    ]);

/// The generators.
#[rustfmt::skip]
#[allow(dead_code)]
pub static GENERATORS: [Element; 2] = [
    Element::from_words([
        [0x0002], [0x0001], [0x0044], [0x00cc], [0x0050], [0x03e0], [0x0040], [0x00c0],
        [0x02c0], [0x0180],
    ]),
    Element::from_words([
        [0x0004], [0x0003], [0x0009], [0x0008], [0x00ec], [0x0028], [0x0010], [0x01a0],
        [0x0100], [0x0380],
    ]),
];

/// The name of the group.
#[allow(dead_code)]
pub const NAME: &str = "M11";
/// The size of an [`Element`].
#[allow(dead_code)]
pub const ELEMENT_BYTES: usize = 32;
/// The name of the chain.
#[allow(dead_code)]
pub const CHAIN: &str = "stabiliser";
/// The most that the probability of `Undecided` is for a member.
#[allow(dead_code)]
pub const EPSILON: f64 = 1e-9;
/// The capacity of a `Program` that holds every answer.
#[allow(dead_code)]
pub const PROGRAM_LINES: usize = 45;
/// The words of scratch that [`sift`] takes from the stack.
#[allow(dead_code)]
pub const SCRATCH_LEN: usize = 0;
/// The most elements that the sift itself holds at a time.
#[allow(dead_code)]
pub const WORKING_ELEMENTS: usize = 3;
/// Slots for `ProgramView::evaluate` that suffice for nearly every answer.
#[allow(dead_code)]
pub const EVALUATION_SLOTS: usize = 8;
/// The size of the lists below.
#[allow(dead_code)]
pub const FLASH_BYTES: usize = 1873;

/// Sifts `g`. For a member, `program` becomes a program in the [`GENERATORS`] that gives `g`. Only a
/// randomised chain draws random numbers.
#[allow(dead_code)]
pub fn sift(g: &Element, _: &mut impl Rng, program: &mut ProgramView) -> Result<Outcome, Error> {
    let scratch = &mut [0; SCRATCH_LEN];
    PREPARED.sift_stabilisers(&GROUP, g, program, scratch)
}

static PREPARED: Prepared<'static, Element> = Prepared::from_tables(
    Tables {
        generators: 2,
        table: &TABLE,
        lines_per_answer: 40,
        is_whole: true,
        values: &VALUES,
        steps: &STEPS,
        orbits: &ORBITS,
        index: INDEX,
        trials: &[],
    },
    &ELEMENTS,
)
.with_steps(&DECODED);

static DECODED: Steps<'static, 4, 3> = Steps::decode(&STEPS, &ORBITS).unwrap();

#[rustfmt::skip]
static ELEMENTS: [Element; 34] = [
    Element::from_words([
        [0x0001], [0x0002], [0x0004], [0x0008], [0x0010], [0x0020], [0x0040], [0x0080],
        [0x0100], [0x0200],
    ]),
    Element::from_words([
        [0x0002], [0x0001], [0x0044], [0x00cc], [0x0050], [0x03e0], [0x0040], [0x00c0],
        [0x02c0], [0x0180],
    ]),
    Element::from_words([
        [0x0004], [0x0003], [0x0009], [0x0008], [0x00ec], [0x0028], [0x0010], [0x01a0],
        [0x0100], [0x0380],
    ]),
    Element::from_words([
        [0x000c], [0x000e], [0x0001], [0x0008], [0x0040], [0x0028], [0x0199], [0x01a8],
        [0x0100], [0x02a8],
    ]),
    Element::from_words([
        [0x0044], [0x0003], [0x00ce], [0x00cc], [0x03e8], [0x032c], [0x0050], [0x01e0],
        [0x02c0], [0x0380],
    ]),
    Element::from_words([
        [0x0088], [0x0089], [0x0002], [0x00cc], [0x0040], [0x032c], [0x029e], [0x012c],
        [0x02c0], [0x026c],
    ]),
    Element::from_words([
        [0x0009], [0x0007], [0x000c], [0x0008], [0x0199], [0x0020], [0x00ec], [0x0088],
        [0x0100], [0x0320],
    ]),
    Element::from_words([
        [0x000e], [0x000c], [0x0198], [0x0038], [0x01d9], [0x03b1], [0x0199], [0x0031],
        [0x0299], [0x00a8],
    ]),
    Element::from_words([
        [0x00ce], [0x0047], [0x0088], [0x00cc], [0x029e], [0x03e0], [0x03e8], [0x000c],
        [0x02c0], [0x00a0],
    ]),
    Element::from_words([
        [0x0007], [0x0009], [0x00e0], [0x0060], [0x0175], [0x0264], [0x00ec], [0x0064],
        [0x0344], [0x0188],
    ]),
    Element::from_words([
        [0x0047], [0x00ce], [0x0360], [0x03a0], [0x0176], [0x0264], [0x03e8], [0x03e4],
        [0x0344], [0x02cc],
    ]),
    Element::from_words([
        [0x02c8], [0x0314], [0x0255], [0x03f9], [0x0176], [0x0187], [0x03de], [0x01c7],
        [0x005e], [0x0319],
    ]),
    Element::from_words([
        [0x0147], [0x03bb], [0x0064], [0x01be], [0x0319], [0x027e], [0x0128], [0x00e0],
        [0x0280], [0x0220],
    ]),
    Element::from_words([
        [0x0399], [0x01fc], [0x00fd], [0x00b1], [0x0140], [0x0136], [0x0260], [0x03b6],
        [0x029e], [0x0176],
    ]),
    Element::from_words([
        [0x0256], [0x03dd], [0x0132], [0x00f6], [0x0110], [0x00f8], [0x0010], [0x01d0],
        [0x0050], [0x0340],
    ]),
    Element::from_words([
        [0x0008], [0x005c], [0x03dd], [0x02f6], [0x0220], [0x03c0], [0x0199], [0x039e],
        [0x0040], [0x0140],
    ]),
    Element::from_words([
        [0x0321], [0x0125], [0x02ec], [0x0147], [0x0290], [0x0239], [0x0280], [0x017e],
        [0x00a0], [0x0120],
    ]),
    Element::from_words([
        [0x0276], [0x0332], [0x0124], [0x0198], [0x0347], [0x0139], [0x01d9], [0x0129],
        [0x0319], [0x00a0],
    ]),
    Element::from_words([
        [0x0098], [0x0354], [0x034c], [0x02c8], [0x02ce], [0x03ef], [0x005e], [0x0007],
        [0x0347], [0x0299],
    ]),
    Element::from_words([
        [0x0228], [0x012c], [0x01fc], [0x0219], [0x0120], [0x037e], [0x0230], [0x0067],
        [0x00fe], [0x03de],
    ]),
    Element::from_words([
        [0x0009], [0x0054], [0x000c], [0x03d0], [0x0300], [0x028e], [0x0220], [0x039e],
        [0x02de], [0x029e],
    ]),
    Element::from_words([
        [0x0127], [0x038c], [0x0122], [0x0126], [0x0220], [0x02d0], [0x0300], [0x0138],
        [0x0280], [0x0290],
    ]),
    Element::from_words([
        [0x01ef], [0x019a], [0x00cc], [0x00ce], [0x03e8], [0x031e], [0x0260], [0x01d0],
        [0x02c0], [0x0180],
    ]),
    Element::from_words([
        [0x0349], [0x000c], [0x03fc], [0x0250], [0x005e], [0x0236], [0x02de], [0x0376],
        [0x0176], [0x00a8],
    ]),
    Element::from_words([
        [0x03d9], [0x012c], [0x03dc], [0x02fe], [0x0040], [0x0288], [0x0010], [0x0356],
        [0x03a8], [0x0188],
    ]),
    Element::from_words([
        [0x026f], [0x01c4], [0x0262], [0x0236], [0x00a0], [0x00c8], [0x0230], [0x0060],
        [0x0320], [0x0140],
    ]),
    Element::from_words([
        [0x01b9], [0x03dc], [0x03ac], [0x03be], [0x02a8], [0x0348], [0x03a8], [0x03b6],
        [0x0128], [0x02c0],
    ]),
    Element::from_words([
        [0x00c7], [0x0332], [0x023c], [0x01b0], [0x01de], [0x01b8], [0x0340], [0x0298],
        [0x00a8], [0x03b8],
    ]),
    Element::from_words([
        [0x0311], [0x0004], [0x02dc], [0x03b0], [0x02a8], [0x00ce], [0x0100], [0x014e],
        [0x03de], [0x02ce],
    ]),
    Element::from_words([
        [0x0121], [0x0144], [0x0002], [0x0318], [0x0340], [0x01c8], [0x029e], [0x00e0],
        [0x0040], [0x0220],
    ]),
    Element::from_words([
        [0x0167], [0x0292], [0x0044], [0x0088], [0x029e], [0x01d8], [0x0340], [0x02f8],
        [0x0050], [0x03b8],
    ]),
    Element::from_words([
        [0x0219], [0x01ac], [0x03b2], [0x0228], [0x0320], [0x0130], [0x00fe], [0x0298],
        [0x0230], [0x0310],
    ]),
    Element::from_words([
        [0x0119], [0x017c], [0x01ac], [0x0028], [0x01de], [0x027e], [0x029e], [0x0356],
        [0x00fe], [0x0220],
    ]),
    Element::from_words([
        [0x03f9], [0x0304], [0x034c], [0x00b0], [0x029e], [0x015e], [0x01de], [0x014e],
        [0x03de], [0x0380],
    ]),
];

/// The stored elements by their fingerprints, if the steps look any up.
#[rustfmt::skip]
const INDEX: &[u32] = &[
];

/// The program that computes the stored elements: four bytes to a line.
#[rustfmt::skip]
static TABLE: [u8; 160] = [
    1, 0, 0, 0, 2, 0, 2, 0, 3, 0, 2, 0, 4, 0, 0, 0, 5, 0, 3, 0, 6, 0, 0, 0, 6, 0, 6, 0, 8, 0,
    1, 0, 9, 0, 0, 0, 10, 0, 7, 0, 11, 0, 7, 0, 1, 0, 255, 255, 3, 0, 13, 0, 13, 0, 0, 0, 1, 0,
    1, 0, 0, 0, 13, 0, 1, 0, 2, 0, 0, 0, 16, 0, 0, 0, 18, 0, 10, 0, 255, 255, 21, 0, 7, 0, 7,
    0, 11, 0, 10, 0, 11, 0, 7, 0, 255, 255, 25, 0, 22, 0, 7, 0, 23, 0, 25, 0, 24, 0, 10, 0, 26,
    0, 12, 0, 255, 255, 14, 0, 255, 255, 12, 0, 12, 0, 14, 0, 12, 0, 31, 0, 12, 0, 14, 0, 30,
    0, 31, 0, 30, 0, 12, 0, 14, 0, 30, 0, 14, 0, 14, 0, 14, 0, 12, 0, 31, 0, 30, 0, 31, 0,
];

/// Each stored element's value in that program: two bytes each.
#[rustfmt::skip]
static VALUES: [u8; 68] = [
    255, 255, 0, 0, 1, 0, 13, 0, 2, 0, 15, 0, 16, 0, 17, 0, 18, 0, 19, 0, 20, 0, 7, 0, 11, 0,
    22, 0, 23, 0, 24, 0, 26, 0, 27, 0, 28, 0, 29, 0, 12, 0, 30, 0, 14, 0, 31, 0, 32, 0, 33, 0,
    34, 0, 35, 0, 36, 0, 37, 0, 38, 0, 39, 0, 40, 0, 41, 0,
];

/// The steps, as in a chain file.
#[rustfmt::skip]
static STEPS: [u8; 49] = [
    0, 0, 1, 11, 4, 1, 10, 5, 0, 0, 0, 0, 0, 0, 1, 10, 4, 11, 9, 5, 57, 0, 0, 0, 0, 0, 1, 72,
    4, 20, 14, 5, 110, 0, 0, 0, 0, 0, 1, 1, 2, 0, 0, 2, 0, 1, 0, 0, 0,
];

/// The orbits of the base points, if there are any.
#[rustfmt::skip]
static ORBITS: [u8; 444] = [
    1, 2, 2, 31, 2, 0, 1, 49, 82, 151, 0, 2, 145, 151, 0, 14, 112, 178, 0, 254, 181, 167, 0, 0,
    205, 178, 0, 4, 141, 190, 0, 10, 96, 137, 0, 6, 191, 186, 0, 12, 151, 150, 0, 16, 255, 255,
    255, 255, 238, 190, 0, 18, 191, 131, 0, 8, 255, 1, 2, 2, 106, 3, 0, 1, 45, 82, 151, 0, 2,
    181, 167, 0, 4, 205, 178, 0, 254, 141, 190, 0, 8, 96, 137, 0, 10, 145, 151, 0, 16, 151,
    150, 0, 12, 191, 186, 0, 6, 255, 255, 255, 255, 238, 190, 0, 14, 191, 131, 0, 0, 255, 1, 2,
    2, 1, 0, 0, 3, 197, 2, 143, 18, 20, 4, 255, 255, 255, 255, 96, 229, 8, 6, 130, 137, 5, 4,
    255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 255, 188, 30,
    10, 6, 255, 255, 255, 255, 55, 80, 12, 0, 150, 193, 8, 2, 169, 56, 12, 22, 100, 255, 19, 0,
    238, 185, 7, 6, 139, 101, 7, 16, 168, 109, 6, 0, 68, 173, 5, 10, 6, 141, 5, 16, 233, 71, 5,
    10, 235, 231, 8, 20, 101, 206, 8, 22, 129, 212, 8, 10, 66, 42, 12, 20, 26, 30, 12, 24, 195,
    1, 12, 18, 144, 243, 19, 8, 111, 234, 19, 2, 23, 98, 7, 4, 159, 218, 8, 14, 36, 38, 12, 26,
    7, 183, 11, 2, 99, 68, 7, 2, 205, 151, 10, 4, 168, 252, 8, 4, 236, 214, 8, 254, 244, 184,
    5, 20, 135, 181, 10, 0, 212, 153, 11, 8, 144, 151, 5, 8, 149, 225, 8, 26, 11, 183, 10, 6,
    76, 210, 8, 24, 200, 118, 5, 2, 165, 102, 5, 0, 176, 179, 11, 14, 53, 247, 8, 12, 19, 40,
    5, 4, 223, 212, 8, 8, 0, 252, 8, 18, 246, 72, 7, 0, 129, 85, 7, 8, 102, 135, 5, 0, 163,
    230, 19, 16, 5, 134, 11, 16, 149, 194, 5, 6, 114, 107, 7, 10, 16, 4, 12, 6, 76, 125, 12, 4,
    179, 122, 12, 6, 252, 74, 7, 12, 158, 118, 6, 6, 144, 150, 5, 12, 115, 205, 8, 0, 199, 126,
    6, 4, 56, 13, 10, 22, 219, 150, 5, 14, 151, 178, 11, 0, 194, 73, 11, 4, 255, 255, 255, 255,
    221, 154, 11, 12, 212, 146, 11, 10, 255, 255, 255, 255, 255, 255, 255, 255, 49, 48, 10, 4,
    176, 2, 5, 6, 44, 37, 12, 4, 146, 154, 5, 2, 249, 21, 6, 0, 80, 193, 8, 16, 44, 146, 5, 18,
    255,
];
