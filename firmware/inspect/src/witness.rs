//! Reads an image's words from its memory, and multiplies them out again on the host.

use anyhow::{Context, Result, bail, ensure};
use groupsift_core::element::arena::{Arithmetic, Degree};
use groupsift_core::element::kernel::{BitKernel, ByteKernel};
use groupsift_core::element::{Field, InstructionSet};

use crate::debugger::Debugger;

/// Returns the number after `key` in an emitted file.
fn number_after(group: &str, key: &str) -> Option<usize> {
    let rest = group.split_once(key)?.1;
    rest[..rest.find(|x: char| !x.is_ascii_digit())?]
        .parse()
        .ok()
}

/// Checks the answer at `address`, which the function `witness` was given. Returns its moves and its letters.
pub fn check(board: &mut Debugger, address: u32, group: &str) -> Result<[u64; 2]> {
    let number =
        |key| number_after(group, key).with_context(|| format!("the group has no `{key}`"));
    let (size, count) = (
        number("ELEMENT_BYTES: usize = ")?,
        number("GENERATORS: [Element; ")?,
    );
    let mut read = |start: u32, bytes: usize| board.read(start, start + bytes as u32);
    let answer = read(address, 16)?;
    let &[moves, length, g, generators] = answer.as_chunks().0 else {
        bail!("the answer is cut short");
    };
    let [moves, length, g, generators] = [moves, length, g, generators].map(u32::from_le_bytes);
    let halves = |bytes: Vec<u8>| {
        Vec::from_iter(bytes.as_chunks().0.iter().copied().map(u16::from_le_bytes))
    };
    let moves = halves(read(moves, 4 * length as usize)?);
    let (moves, g, generators) = (
        moves.as_chunks().0,
        read(g, size)?,
        read(generators, count * size)?,
    );
    let is_right = if let Ok(n) = number("BitMatrices::portable(") {
        let kernel = BitKernel::new(n, n.div_ceil(16), InstructionSet::PORTABLE);
        product(&kernel, &halves(generators), moves) == Some(halves(g))
    } else if let Ok(order) = number("Matrices::portable(") {
        let (field, n) = (
            Field::new(order as u16).context("no such field")?,
            size.isqrt(),
        );
        product(
            &ByteKernel::new(field, n, n, InstructionSet::PORTABLE),
            &generators,
            moves,
        ) == Some(g)
    } else {
        product(&Degree(size / 2), &halves(generators), moves) == Some(halves(g))
    };
    ensure!(is_right, "the host finds a word wrong: {moves:?}");
    let letters = moves
        .iter()
        .map(|&[_, exponent]| u64::from((exponent as i16).unsigned_abs()));
    Ok([length.into(), letters.sum()])
}

fn product<A: Arithmetic<Word: Default>>(
    arithmetic: &A,
    generators: &[A::Word],
    moves: &[[u16; 2]],
) -> Option<Vec<A::Word>> {
    let blank = vec![A::Word::default(); arithmetic.words()];
    let (mut product, mut scratch) = (
        blank.clone(),
        vec![A::Word::default(); arithmetic.memory(1)],
    );
    arithmetic.identity(&mut product)?;
    for &[generator, exponent] in moves {
        let mut x = generators
            .chunks(blank.len())
            .nth(generator.into())?
            .to_vec();
        if (exponent as i16) < 0 {
            arithmetic.invert(&x.clone(), &mut x, &mut scratch)?;
        }
        for _ in 0..(exponent as i16).unsigned_abs() {
            arithmetic.multiply(&product.clone(), &x, &mut product)?;
        }
    }
    Some(product)
}
