//! Multiplies two matrices again and again, so that an emulator can count the instructions.
//!
//! Usage: `products SET FIELD DIMENSION TIMES`

use std::hint::black_box;

use groupsift_core::Group;
use groupsift_core::element::kernel::{BitKernel, ByteKernel};
use groupsift_core::element::{BitMatrices16, BitMatrix16, Field, InstructionSet};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [set, order, n, times] = &arguments[..] else {
        return Err("usage: products SET FIELD DIMENSION TIMES".into());
    };
    let set = InstructionSet::named(set).ok_or("this processor has no such set")?;
    let (order, n, times): (u16, usize, u32) = (order.parse()?, n.parse()?, times.parse()?);
    let side = n.div_ceil(16);
    if order == 2 && side == 1 {
        let (group, x) = (
            BitMatrices16::with_instruction_set(n, set)?,
            BitMatrix16::IDENTITY,
        );
        (0..times).for_each(|_| _ = black_box(group.multiply(black_box(&x), black_box(&x))));
    } else if order == 2 {
        let (kernel, x) = (
            BitKernel::new(n, side, set),
            vec![[0x5a5a; 16]; side * side],
        );
        let mut product = x.clone();
        (0..times).for_each(|_| kernel.multiply(&x, &x, black_box(&mut product)));
    } else {
        let kernel = ByteKernel::new(Field::new(order).ok_or("no such field")?, n, 16 * side, set);
        let (kernel, rows) = match order == 3 && n > 40 {
            true => (kernel.packed(), n.div_ceil(4)),
            false => (kernel, n.next_multiple_of(4)),
        };
        let x: Vec<_> = (0..rows * 16 * side)
            .map(|i| u8::from(i % (16 * side) < n))
            .collect();
        let (mut product, mut scratch) = (x.clone(), vec![0; kernel.scratch_len()]);
        (0..times)
            .for_each(|_| kernel.multiply_with((&x, &x), black_box(&mut product), &mut scratch));
    }
    Ok(())
}
