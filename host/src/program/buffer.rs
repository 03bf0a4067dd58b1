//! One thread's room for the program of an answer.

use groupsift_core::{Error, ProgramView};

use super::lines::{Append, Program};

/// Returns one of core's programs, with as many lines as core can number.
pub(crate) fn longest_program() -> Box<ProgramView> {
    Box::new(groupsift_core::Program::<{ u16::MAX as usize }>::new(0))
}

/// The length of a list of short names. A power of two needs no bounds check.
pub(super) const NAMES: usize = 1 << 12;

/// It holds one program, in the host's form or in core's, and converts it only on demand: for a
/// small group a conversion would be a good part of the sift.
#[derive(Debug)]
pub(crate) struct Buffer {
    program: Program,
    fixed: Box<ProgramView>,
    /// Whether it is `fixed` that holds the program.
    is_fixed: bool,
    /// Room for [`link`](Self::link).
    linked: Program,
    names: Vec<u32>,
    short_names: Box<[u16; NAMES]>,
}

impl Default for Buffer {
    fn default() -> Self {
        Self {
            program: Program::default(),
            fixed: longest_program(),
            is_fixed: false,
            linked: Program::default(),
            names: Vec::new(),
            short_names: Box::new([0; NAMES]),
        }
    }
}

impl Buffer {
    /// Begins a program on so many `inputs`.
    pub(crate) fn begin(&mut self, inputs: usize) -> &mut Program {
        self.is_fixed = false;
        self.program.reset(inputs);
        &mut self.program
    }

    /// Begins a program that core is to write.
    #[inline]
    pub(crate) fn begin_fixed(&mut self) -> &mut ProgramView {
        self.is_fixed = true;
        &mut self.fixed
    }

    /// The same, with room for the names of a table's values.
    #[inline]
    pub(super) fn begin_renaming(&mut self) -> (&mut ProgramView, &mut [u16; NAMES]) {
        self.is_fixed = true;
        (&mut self.fixed, &mut self.short_names)
    }

    /// Returns the number of lines.
    #[inline]
    pub(crate) fn len(&self) -> usize {
        match self.is_fixed {
            true => self.fixed.len(),
            false => self.program.lines().len(),
        }
    }

    #[inline]
    pub(crate) fn program(&mut self) -> &mut Program {
        if std::mem::take(&mut self.is_fixed) {
            self.program.widen(&self.fixed);
        }
        &mut self.program
    }

    /// Returns the program in core's form, if it fits that.
    #[inline]
    pub(crate) fn fixed(&mut self) -> Result<&ProgramView, Error> {
        if !self.is_fixed {
            self.program.narrow(&mut self.fixed)?;
        }
        Ok(&self.fixed)
    }

    /// Takes each input `i` of the program to be the value `argument(i)` of `table`, and rewrites the
    /// program in the inputs of `table`, with only the lines of both that its output needs.
    pub(crate) fn link(&mut self, table: &Program, argument: impl Fn(u32) -> u32) {
        const UNUSED: u32 = u32::MAX;
        self.program();
        let Self {
            program,
            linked,
            names,
            ..
        } = self;
        // Values are numbered as if the program's lines followed those of the table.
        let joint = |value: u32| match value.checked_sub(program.inputs()) {
            Some(line) => table.values() as u32 + line,
            None => argument(value),
        };
        let inputs = table.inputs() as usize;
        names.clear();
        names.resize(table.values() + program.lines().len(), UNUSED);
        let output = program.output().map(joint);
        if let Some(output) = output {
            names[output as usize] = 0;
        }
        // Going back, each line that is needed marks its operands.
        for (index, line) in program.lines().iter().enumerate().rev() {
            if names[table.values() + index] != UNUSED {
                (line.operands().iter()).for_each(|&x| names[joint(x) as usize] = 0);
            }
        }
        for (index, line) in table.lines().iter().enumerate().rev() {
            if names[inputs + index] != UNUSED {
                (line.operands().iter()).for_each(|&x| names[x as usize] = 0);
            }
        }
        // Going forward, each marked line is copied and gets its new number.
        linked.reset(inputs);
        (names.iter_mut().zip(0..table.inputs())).for_each(|(name, input)| *name = input);
        for (line, value) in table.lines().iter().zip(inputs..) {
            if names[value] != UNUSED {
                names[value] = linked.push(line.rename(|x| names[x as usize]));
            }
        }
        for (line, value) in program.lines().iter().zip(table.values()..) {
            if names[value] != UNUSED {
                names[value] = linked.push(line.rename(|x| names[joint(x) as usize]));
            }
        }
        linked.set_output(output.map(|output| names[output as usize]));
        std::mem::swap(program, linked);
    }
}
