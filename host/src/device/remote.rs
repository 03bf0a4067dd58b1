//! Sifting on a board, with each program checked on the host.

use groupsift_core::program::{Instruction, Value};
use groupsift_core::wire::{Fault, Line, Matrix, Reply, Request, Verdict};
use groupsift_core::{Error as CoreError, Outcome};

use super::board::Device;
use super::error::DeviceError;
use super::upload::{self, Uploaded};
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::element::{Element, Shape};
use crate::emit::{Embedding, Wish};
use crate::program::buffer::Buffer;
use crate::program::lines::Program;
use crate::program::substitution::Substitution;
use crate::sifter::Sifter;

/// Where the board has its chain.
enum Place {
    /// It is written in the standard generators.
    Flash,
    Heap(Uploaded),
}

/// A board that has selected a [`Sifter`]'s chain and generators: the counterpart of its worker.
pub(crate) struct Remote<'a> {
    device: &'a mut Device,
    sifter: &'a Sifter,
    seed: u64,
    place: Place,
    /// What the board's programs are written in, in terms of the given generators.
    inputs: Substitution,
    /// The program of the latest member.
    pub(crate) answer: Buffer,
    /// See [`Worker::caveat`](crate::Worker::caveat).
    pub(crate) caveat: Option<&'a str>,
    /// The most lines that the board has room for.
    pub(super) program_capacity: u32,
    /// The time of the latest sift.
    pub(super) ticks: u32,
    /// The stack that it used.
    pub(super) stack_bytes: u32,
}

/// Each function also returns the most lines that the board has room for.
impl Place {
    /// Selects the sifter's chain if the board has it in flash. Otherwise uploads it if it `is_named`,
    /// or else the chain that suits the board best.
    fn portable(
        device: &mut Device,
        sifter: &Sifter,
        is_named: bool,
    ) -> Result<(Self, u32), DeviceError> {
        match (
            chain_index(device, sifter.chain()),
            sifter.standard_generators(),
        ) {
            (Some(chain), standard @ [a, b]) if a.as_small().is_some() => {
                let in_flash = catalogue::find(sifter.group()).and_then(|group| group.generators());
                let is_new = !in_flash.is_ok_and(|in_flash| in_flash == standard);
                let capacity = device.connection.select(&Request::Select {
                    chain,
                    epsilon: sifter.settings.epsilon,
                    generators: Some([matrix(a)?, matrix(b)?]).filter(|_| is_new),
                })?;
                Ok((Self::Flash, capacity))
            }
            _ if is_named => Self::upload(device, sifter, Wish::Given),
            _ => {
                // The buffers of a sift take up to a third of the heap.
                let room = device.report()?.heap as usize * 2 / 3;
                Self::upload(device, sifter, Wish::Best(room))
            }
        }
    }

    fn upload(
        device: &mut Device,
        sifter: &Sifter,
        wish: Wish,
    ) -> Result<(Self, u32), DeviceError> {
        let embedding = Embedding::choose(sifter, wish)?;
        let (uploaded, capacity) = Uploaded::new(&mut device.connection, &embedding)?;
        Ok((Self::Heap(uploaded), capacity))
    }
}

impl<'a> Remote<'a> {
    /// Gives the board the chain that the host runs if it can, and else [another](Place::portable).
    pub(crate) fn new(
        device: &'a mut Device,
        sifter: &'a Sifter,
        is_named: bool,
    ) -> Result<Self, DeviceError> {
        upload::kind(sifter.ambient().shape())?;
        // Other firmware may know only the requests that select a chain in its flash.
        let is_own = sifter.chains().is_some_and(|x| x.running != x.portable)
            && device.firmware == env!("CARGO_PKG_VERSION");
        let (place, program_capacity) =
            match is_own.then(|| Place::upload(device, sifter, Wish::Running)) {
                None
                | Some(Err(
                    DeviceError::NoUploads | DeviceError::Refused(Fault::HeapFull { .. }),
                )) => Place::portable(device, sifter, is_named)?,
                Some(uploaded) => uploaded?,
            };
        Ok(Self {
            device,
            sifter,
            seed: sifter.settings.seed,
            inputs: match place {
                Place::Flash => sifter.standard_substitution().into_owned(),
                Place::Heap(_) => Substitution::identity(sifter.generators().len()),
            },
            place,
            answer: Buffer::default(),
            caveat: None,
            program_capacity,
            ticks: 0,
            stack_bytes: 0,
        })
    }

    /// Like [`Worker::sift`](crate::Worker::sift), and with the same random numbers.
    pub(crate) fn sift(&mut self, g: &Element, index: u64) -> Result<Outcome, DeviceError> {
        self.caveat = None;
        let seed = self.seed.rotate_left(32) ^ index;
        let request = match &self.place {
            Place::Flash => Request::Sift {
                element: matrix(g)?,
                seed,
            },
            Place::Heap(uploaded) => uploaded.request(&mut self.device.connection, g, seed)?,
        };
        let answer = self.device.connection.ask(&request, |reply| match reply {
            Reply::Answer(answer) => Some(answer),
            _ => None,
        });
        let answer = match answer {
            Err(DeviceError::Refused(Fault::Singular)) if !g.is_invertible() => {
                return Ok(Outcome::NotMember);
            }
            answer => answer?,
        };
        (self.ticks, self.stack_bytes) = (answer.ticks, answer.stack_bytes);
        match answer.verdict {
            Verdict::NotMember if matches!(self.place, Place::Flash) => Ok(Outcome::NotMember),
            // The proof that an uploaded chain is complete, or what stands for it, is the host's.
            Verdict::NotMember => {
                let mut worker = self.sifter.worker();
                let outcome = worker.solve(g, index)?;
                self.caveat = worker.caveat();
                match outcome {
                    Outcome::Member => Err(DeviceError::MissedMember(index)),
                    other => Ok(other),
                }
            }
            Verdict::Undecided => Ok(Outcome::Undecided),
            Verdict::Member { lines, output } => {
                let is_right = self.rewrite(&lines, output).is_ok()
                    && self.sifter.value_of(self.answer.program())? == *g;
                let answer = is_right.then_some(Outcome::Member);
                answer.ok_or(DeviceError::WrongProgram(index))
            }
        }
    }

    /// Takes the board's program, and makes it one in the given generators.
    fn rewrite(&mut self, lines: &[Line], output: Value) -> Result<(), CoreError> {
        let lines = lines.iter().map(|&line| Instruction::from(line).into());
        let inputs = self.inputs.values.len();
        *self.answer.begin(inputs) =
            Program::from_lines(inputs as u32, lines, output.map(u32::from))?;
        self.inputs.apply(&mut self.answer);
        Ok(())
    }
}

/// Finds a built-in chain in the board's flash.
fn chain_index(device: &Device, file: &ChainFile) -> Option<u8> {
    let (group, name) = (file.chain().group(), file.chain().name());
    let index = device
        .chains
        .iter()
        .position(|x| x.group == group && x.name == name)?;
    file.is_built_in().then_some(index as u8)
}

fn matrix(x: &Element) -> Result<Matrix, DeviceError> {
    match (x.as_small(), x.shape()) {
        (Some(small), Shape::Matrix { dimension, .. }) => Ok(Matrix::new(small, dimension)),
        (_, shape) => Err(DeviceError::Shape(shape)),
    }
}
