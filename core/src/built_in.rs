//! The built-in chain files, and generators for the two smallest groups.
//!
//! A program that names one chain links only that chain.

use crate::element::BitMatrix16;

macro_rules! chains {
    ($($name:ident: $file:literal,)*) => {
        $(
            #[doc = concat!("The chain file `", $file, ".chain`.")]
            pub const $name: &[u8] = include_bytes!(concat!("../chains/", $file, ".chain"));
        )*

        /// Every built-in chain file, with each group's best chain before its others.
        pub const ALL: &[&[u8]] = &[$($name),*];
    };
}

chains! {
    M11_FAST: "m11-fast",
    M11_PAPER_1: "m11-paper-1",
    M11_PAPER_2: "m11-paper-2",
    M12_FAST: "m12-fast",
    M12_PAPER_1: "m12-paper-1",
    J1_FAST: "j1-fast",
    M22_FAST: "m22-fast",
    M22_PAPER_1: "m22-paper-1",
    J2_FAST: "j2-fast",
    J2_PAPER_1: "j2-paper-1",
    J2_PAPER_2: "j2-paper-2",
    M23_FAST: "m23-fast",
    TITS_FAST: "tits-fast",
    HS_FAST: "hs-fast",
    HS_PAPER_1: "hs-paper-1",
    HS_PAPER_2: "hs-paper-2",
    J3_FAST: "j3-fast",
    M24_FAST: "m24-fast",
    MCL_FAST: "mcl-fast",
    HE_FAST: "he-fast",
    RU_FAST: "ru-fast",
    SUZ_FAST: "suz-fast",
    ON_FAST: "on-fast",
    CO3_FAST: "co3-fast",
    CO2_FAST: "co2-fast",
    FI22_FAST: "fi22-fast",
    HN_FAST: "hn-fast",
    LY_FAST: "ly-fast",
    LY_PAPER_1: "ly-paper-1",
    TH_FAST: "th-fast",
    FI23_FAST: "fi23-fast",
    CO1_FAST: "co1-fast",
    J4_FAST: "j4-fast",
    FI24_FAST: "fi24-fast",
}

/// Standard generators of M11 in GL(10, 2).
pub const M11_GENERATORS: [BitMatrix16; 2] = [
    ten_rows([
        0x002, 0x001, 0x044, 0x0cc, 0x050, 0x3e0, 0x040, 0x0c0, 0x2c0, 0x180,
    ]),
    ten_rows([
        0x004, 0x003, 0x009, 0x008, 0x0ec, 0x028, 0x010, 0x1a0, 0x100, 0x380,
    ]),
];

/// Standard generators of M12 in GL(10, 2).
pub const M12_GENERATORS: [BitMatrix16; 2] = [
    ten_rows([
        0x08a, 0x37f, 0x3fb, 0x083, 0x3ef, 0x182, 0x0c2, 0x3fd, 0x0a2, 0x282,
    ]),
    ten_rows([
        0x120, 0x282, 0x3fd, 0x021, 0x006, 0x060, 0x020, 0x0a2, 0x028, 0x0a0,
    ]),
];

const fn ten_rows(rows: [u16; 10]) -> BitMatrix16 {
    let mut padded = BitMatrix16::IDENTITY.rows();
    padded.split_at_mut(10).0.copy_from_slice(&rows);
    BitMatrix16::from_rows(padded)
}
