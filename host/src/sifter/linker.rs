//! A quicker way to the answer's lines, for a deterministic chain with a short table.
//!
//! Core finds the lines that an answer needs by a search, in little memory. For 10×10 matrices that
//! is nearly half of a sift. Here each value's lines are a bit set that is computed once, and every
//! index is a byte, which needs no bounds check. The programs are the same.

use groupsift_core::program::Instruction;
use groupsift_core::{Chain, Error, ProgramView};

/// As a second operand: the line is an inversion. No value has this number, and its name is the
/// operand that marks an inversion in an encoded line.
const INVERT: u8 = u8::MAX;

type Bits = [u64; 4];

#[derive(Debug)]
pub(super) struct Linker {
    generators: u16,
    /// The operands of each value of the table.
    operands: [[u8; 2]; 256],
    /// For each value, the lines that it needs, its own included.
    needs: [Bits; 256],
    /// Each value's number in the answer.
    names: [u16; 256],
    lines: [[u8; 4]; 256],
}

impl Linker {
    /// Returns `None` unless every value, with those that a sift adds, has a number below
    /// [`INVERT`], and a sift adds no dead lines.
    pub(super) fn new(chain: &Chain<'_>) -> Option<Box<Self>> {
        let values = usize::from(chain.generators()) + chain.table_lines().count();
        let added = 2 * chain.steps().count() + 1;
        if !chain.is_deterministic() || values + added > usize::from(INVERT) {
            return None;
        }
        let mut linker = Box::new(Self {
            generators: chain.generators(),
            operands: [[0; 2]; 256],
            needs: [[0; 4]; 256],
            names: std::array::from_fn(|value| value as u16),
            lines: [[0; 4]; 256],
        });
        linker.names[usize::from(INVERT)] = u16::MAX;
        for (value, line) in (usize::from(chain.generators())..).zip(chain.table_lines()) {
            let mut needs = [0; 4];
            needs[value / 64] = 1 << (value % 64);
            linker.define(value as u8, line, &mut needs);
            linker.needs[value] = needs;
        }
        Some(linker)
    }

    /// Notes the line for `value`, and adds what its operands need to `needs`.
    #[inline]
    fn define(&mut self, value: u8, line: Instruction, needs: &mut Bits) {
        let operands = match line {
            Instruction::Multiply(x, y) => [x as u8, y as u8],
            Instruction::Invert(x) => [x as u8, INVERT],
        };
        self.operands[usize::from(value)] = operands;
        operands
            .into_iter()
            .for_each(|operand| self.include(operand, needs));
    }

    #[inline]
    fn include(&self, value: u8, needs: &mut Bits) {
        for (word, more) in needs.iter_mut().zip(self.needs[usize::from(value)]) {
            *word |= more;
        }
    }

    /// Rewrites a program in the table's values as one in the generators.
    pub(super) fn link(&mut self, program: &mut ProgramView) -> Result<(), Error> {
        let Some(output) = program.output() else {
            return program.assign(self.generators, &[], None);
        };
        let mut needs = [0; 4];
        self.include(output as u8, &mut needs);
        let own = program.inputs() as u8..program.inputs() as u8 + program.len() as u8;
        for (value, line) in own.clone().zip(program.lines()) {
            self.define(value, line, &mut needs);
        }

        let mut count = 0u8;
        let mut emit = |value: u8| {
            let [x, y] = self.operands[usize::from(value)].map(|x| self.names[usize::from(x)]);
            self.lines[usize::from(count)] = Instruction::Multiply(x, y).encode();
            self.names[usize::from(value)] = self.generators + u16::from(count);
            count += 1;
        };
        for (mut word, first) in needs.into_iter().zip([0, 64, 128, 192]) {
            while word != 0 {
                emit(first + word.trailing_zeros() as u8);
                word &= word - 1;
            }
        }
        own.for_each(emit);
        let output = self.names[usize::from(output as u8)];
        program.assign(
            self.generators,
            &self.lines[..usize::from(count)],
            Some(output),
        )
    }
}
