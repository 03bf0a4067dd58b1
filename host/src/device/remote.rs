//! Sifting on a board, with each program checked on the host.

use groupsift_core::program::{Value, scratch_len};
use groupsift_core::wire::{Fault, Line, Matrix, Reply, Request, Verdict};
use groupsift_core::{Error as CoreError, ProgramView};

use super::board::Device;
use super::error::DeviceError;
use super::upload::Uploaded;
use crate::algebra::table::longest_program;
use crate::answer::Answer;
use crate::chain::catalogue;
use crate::chain::file::ChainFile;
use crate::element::{Element, Shape};
use crate::emit::{Embedding, Wish};
use crate::sifter::Sifter;

/// Where the board has its chain.
enum Place {
    /// With the standard generators, as programs in the given ones.
    Flash([Box<ProgramView>; 2]),
    Heap(Uploaded),
}

/// A board that has selected a [`Sifter`]'s chain and generators: the counterpart of its worker.
pub(crate) struct Remote<'a> {
    device: &'a mut Device,
    sifter: &'a Sifter,
    seed: u64,
    place: Place,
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
                    epsilon: sifter.settings().epsilon,
                    generators: Some([matrix(a)?, matrix(b)?]).filter(|_| is_new),
                })?;
                let programs = [sifter.standard_program(0)?, sifter.standard_program(1)?];
                Ok((Self::Flash(programs), capacity))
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
        let shape = sifter.ambient().shape();
        if !matches!(shape, Shape::Matrix { field: 2, .. }) {
            return Err(DeviceError::Shape(shape));
        }
        // Other firmware may know only the requests that select a chain in its flash.
        let is_own =
            sifter.running() != sifter.chain() && device.firmware == env!("CARGO_PKG_VERSION");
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
            seed: sifter.settings().seed,
            place,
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
        let seed = self.seed.rotate_left(32) ^ index;
        let request = match &self.place {
            Place::Flash(_) => Request::Sift {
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
                return Ok(Answer::NotMember);
            }
            answer => answer?,
        };
        (self.ticks, self.stack_bytes) = (answer.ticks, answer.stack_bytes);
        match answer.verdict {
            Verdict::NotMember if matches!(self.place, Place::Flash(_)) => Ok(Answer::NotMember),
            // The proof that an uploaded chain is complete, or what stands for it, is the host's.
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

    /// Takes the board's program, and makes it one in the given generators.
    fn rewrite(&mut self, lines: &[Line], output: Value) -> Result<(), CoreError> {
        let given: Vec<u16> = (0..self.sifter.generators().len() as u16).collect();
        self.program.reset(given.len() as u16);
        let mut inputs = given.clone();
        if let Place::Flash(standard) = &self.place {
            inputs.clear();
            for program in standard {
                inputs.extend(self.program.compose(program, &given)?);
            }
        }
        self.received.reset(inputs.len() as u16);
        for &line in lines {
            self.received.push(line.into())?;
        }
        self.received.set_output(output)?;
        let output = self.program.compose(&self.received, &inputs)?;
        self.program.set_output(output)?;
        let scratch = &mut vec![0; scratch_len(given.len() + self.program.len())];
        self.program.remove_dead_lines(scratch)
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
