//! Sifting on a board, with each program checked on the host.

use groupsift_core::program::{Value, scratch_len};
use groupsift_core::wire::{Fault, Line, Matrix, Reply, Request, Verdict};
use groupsift_core::{Error as CoreError, ProgramView};

use super::board::Device;
use super::error::DeviceError;
use crate::algebra::table::longest_program;
use crate::answer::Answer;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::element::{Element, Shape};
use crate::sifter::Sifter;

/// A board that has selected a [`Sifter`]'s chain and generators: the counterpart of its worker.
pub(crate) struct Remote<'a> {
    device: &'a mut Device,
    sifter: &'a Sifter,
    seed: u64,
    /// The standard generators, as programs in the given ones.
    standard: [Box<ProgramView>; 2],
    received: Box<ProgramView>,
    program: Box<ProgramView>,
    /// See [`Worker::caveat`](crate::Worker::caveat).
    pub(crate) caveat: Option<&'a str>,
    /// The most lines that the board has room for.
    pub(super) program_capacity: u32,
    /// The time of the latest sift.
    pub(super) ticks: u32,
    /// The stack that it used.
    pub(super) stack_bytes: u32,
}

impl<'a> Remote<'a> {
    /// Selects the chain, and uploads standard generators unless they are those in flash.
    pub(crate) fn new(
        device: &'a mut Device,
        sifter: &'a Sifter,
        epsilon: f64,
        seed: u64,
    ) -> Result<Self, DeviceError> {
        let chain = chain_index(device, sifter.chain())?;
        let standard = sifter.standard_generators();
        let in_flash = catalogue::find(sifter.group()).and_then(|group| group.generators());
        let generators = match standard {
            [a, b] if !in_flash.is_ok_and(|in_flash| in_flash == standard) => {
                Some([matrix(a)?, matrix(b)?])
            }
            _ => None,
        };
        let request = Request::Select {
            chain,
            epsilon,
            generators,
        };
        let program_capacity = device.connection.ask(&request, |reply| match reply {
            Reply::Selected { program_capacity } => Some(program_capacity),
            _ => None,
        })?;
        Ok(Self {
            device,
            sifter,
            seed,
            standard: [sifter.standard_program(0)?, sifter.standard_program(1)?],
            received: longest_program(),
            program: longest_program(),
            caveat: None,
            program_capacity,
            ticks: 0,
            stack_bytes: 0,
        })
    }

    /// Like [`Worker::sift`](crate::Worker::sift), and with the same random numbers.
    pub(crate) fn sift(&mut self, g: &Element, index: u64) -> Result<Answer<'_>, DeviceError> {
        self.caveat = None;
        let request = Request::Sift {
            element: matrix(g)?,
            seed: self.seed.rotate_left(32) ^ index,
        };
        let answer = self.device.connection.ask(&request, |reply| match reply {
            Reply::Answer(answer) => Some(answer),
            _ => None,
        });
        let answer = match answer {
            Err(DeviceError::Refused(Fault::Singular)) if !g.is_invertible() => {
                return Ok(Answer::NotMember);
            }
            answer => answer?,
        };
        (self.ticks, self.stack_bytes) = (answer.ticks, answer.stack_bytes);
        match answer.verdict {
            Verdict::NotMember if self.sifter.chain().is_built_in() => Ok(Answer::NotMember),
            // Nothing proves that the board's chain is the user's, or that it is complete.
            Verdict::NotMember => {
                let mut worker = self.sifter.worker();
                let answer = match worker.sift(g, index)? {
                    Answer::Member(_) => return Err(DeviceError::MissedMember(index)),
                    Answer::NotMember => Answer::NotMember,
                    Answer::Undecided => Answer::Undecided,
                };
                self.caveat = worker.caveat();
                Ok(answer)
            }
            Verdict::Undecided => Ok(Answer::Undecided),
            Verdict::Member { lines, output } => {
                let is_right = self.rewrite(&lines, output).is_ok()
                    && self.sifter.evaluate(&self.program)? == *g;
                let answer = is_right.then_some(Answer::Member(&self.program));
                answer.ok_or(DeviceError::WrongProgram(index))
            }
        }
    }

    /// Turns the board's program, in standard generators, into one in the given generators.
    fn rewrite(&mut self, lines: &[Line], output: Value) -> Result<(), CoreError> {
        self.received.reset(2);
        for &line in lines {
            self.received.push(line.into())?;
        }
        self.received.set_output(output)?;

        let given: Vec<u16> = (0..self.sifter.generators().len() as u16).collect();
        self.program.reset(given.len() as u16);
        let mut standard = Vec::new();
        for program in &self.standard {
            standard.extend(self.program.compose(program, &given)?);
        }
        let output = self.program.compose(&self.received, &standard)?;
        self.program.set_output(output)?;
        let scratch = &mut vec![0; scratch_len(given.len() + self.program.len())];
        self.program.remove_dead_lines(scratch)
    }
}

/// Finds the chain on the board. A file of the user's is known by its names and its size.
fn chain_index(device: &Device, file: &ChainFile) -> Result<u8, DeviceError> {
    let chain = file.chain();
    let chains = device.chains.iter();
    let names: Vec<_> = chains.map(|x| format!("{} {}", x.group, x.name)).collect();
    let wanted = format!("{} {}", chain.group(), chain.name());
    let index = names.iter().position(|name| *name == wanted);
    let is_alike = |&index: &usize| match ChainFile::built_in(chain.group(), Some(chain.name())) {
        Ok(built_in) => built_in == *file,
        Err(_) => usize::from(device.chains[index].stored_elements) == chain.stored_elements(),
    };
    match index.filter(is_alike) {
        Some(index) => Ok(index as u8),
        None if !file.is_built_in() => Err(DeviceError::ChainFile),
        None => Err(DeviceError::NoChain {
            wanted,
            available: names.join(", "),
        }),
    }
}

fn matrix(x: &Element) -> Result<Matrix, DeviceError> {
    match (x.as_small(), x.shape()) {
        (Some(small), Shape::Matrix { dimension, .. }) => Ok(Matrix::new(small, dimension)),
        (_, shape) => Err(DeviceError::Shape(shape)),
    }
}
