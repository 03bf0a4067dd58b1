//! Answers the host's requests, one at a time.

use core::marker::PhantomData;

use groupsift_core::wire::{
    self, Answer, Description, Fault, Identity, Lines, REQUEST_CAPACITY, Receiver, Report, Request,
    UNSOLICITED, Verdict,
};

use crate::built_in::{self, CHAINS};
use crate::choice::Choice;
use crate::sifter::{Sifted, Sifter};
use crate::upload::{Sizes, Uploaded};
use crate::{Board, VERSION, heap, memory, serial};

type Reply<'a> = wire::Reply<'a, Lines<'a>>;

/// What the host has chosen, before it is given memory.
enum Next {
    Flash(Choice),
    Upload(Sizes),
}

/// What sifts use.
enum Current<'a, 'b> {
    Nothing,
    Flash(&'a mut Sifter<'b>),
    Upload(&'a mut Uploaded<'b>),
}

impl<'b> Current<'_, 'b> {
    fn uploaded(&mut self) -> Result<&mut Uploaded<'b>, Fault> {
        match self {
            Self::Upload(uploaded) => Ok(uploaded),
            _ => Err(Fault::NothingSelected),
        }
    }
}

struct Server<B> {
    /// The sequence number of the request in hand.
    sequence: u8,
    sifts: u32,
    sift_ticks: u64,
    board: PhantomData<B>,
}

// Out of line, so that its frame and the self-test's are never on the stack together.
#[inline(never)]
pub fn serve<B: Board>() -> ! {
    let mut server = Server::<B> {
        sequence: UNSOLICITED,
        sifts: 0,
        sift_ticks: 0,
        board: PhantomData,
    };
    defmt::info!("ready");
    server.send(&Reply::Ready);
    let mut next = server.until_next_choice(Current::Nothing);
    loop {
        next = match &next {
            Next::Upload(sizes) => server.adopt_upload(sizes),
            Next::Flash(choice) => server.adopt(choice).unwrap_or_else(|fault| {
                server.refuse(fault);
                server.until_next_choice(Current::Nothing)
            }),
        };
    }
}

impl<B: Board> Server<B> {
    /// Serves with `choice` until another is accepted, and then frees its memory.
    #[inline(never)]
    fn adopt(&mut self, choice: &Choice) -> Result<Next, Fault> {
        let mut storage = choice.allocate()?;
        let mut sifter = Sifter::new(choice, &mut storage)?;
        defmt::info!(
            "selected {} in dimension {=usize}, with {=usize} bytes of heap",
            choice.built_in.chain,
            choice.group.dimension(),
            heap::used()
        );
        let program_capacity = sifter.prepared.program_capacity() as u32;
        self.send(&Reply::Selected { program_capacity });
        Ok(self.until_next_choice(Current::Flash(&mut sifter)))
    }

    #[inline(never)]
    fn adopt_upload(&mut self, sizes: &Sizes) -> Next {
        let mut uploaded = sizes.allocate();
        defmt::info!(
            "an upload in dimension {=usize}, with {=usize} bytes of heap",
            sizes.dimension(),
            heap::used()
        );
        self.send(&Reply::Selected {
            program_capacity: sizes.lines(),
        });
        self.until_next_choice(Current::Upload(&mut uploaded))
    }

    fn until_next_choice(&mut self, mut current: Current<'_, '_>) -> Next {
        loop {
            let request = self.receive();
            match request.and_then(|request| self.handle(&request, &mut current)) {
                Ok(Some(choice)) => return choice,
                Ok(None) => {}
                Err(fault) => self.refuse(fault),
            }
        }
    }

    /// Replies to `request`, unless it is a choice, which the caller must first make room for.
    fn handle(
        &mut self,
        request: &Request,
        current: &mut Current<'_, '_>,
    ) -> Result<Option<Next>, Fault> {
        let reply = match *request {
            Request::Identify => Reply::Identity(Identity {
                board: B::NAME,
                firmware: VERSION,
                chains: CHAINS.len() as u8,
                ticks_per_second: B::TICKS_PER_SECOND,
            }),
            Request::Describe(index) => {
                let chain = &built_in::get(index)?.chain;
                Reply::Description(Description {
                    group: chain.group(),
                    name: chain.name(),
                    stored_elements: chain.stored_elements() as u16,
                })
            }
            Request::Select {
                chain,
                epsilon,
                ref generators,
            } => {
                return Ok(Some(Next::Flash(Choice::new(
                    chain,
                    epsilon,
                    generators.as_ref(),
                )?)));
            }
            Request::Sift { ref element, seed } => {
                let Current::Flash(sifter) = current else {
                    return Err(Fault::NothingSelected);
                };
                let g = element.element(sifter.group.dimension())?;
                self.answer(sifter.sift::<B>(&g, seed)?)
            }
            Request::Report => Reply::Report(self.report()),
            Request::Upload(upload) | Request::UploadPoints(upload) => {
                let has_points = matches!(request, Request::UploadPoints(_));
                return Ok(Some(Next::Upload(Sizes::new(upload, has_points)?)));
            }
            Request::Write { offset, ref bytes } => {
                current
                    .uploaded()?
                    .write(offset, bytes)
                    .ok_or(Fault::Dimension)?;
                Reply::Written
            }
            Request::SiftWritten { seed } => self.answer(current.uploaded()?.sift::<B>(seed)?),
        };
        self.send(&reply);
        Ok(None)
    }

    fn answer<'a>(&mut self, sifted: Sifted<'a>) -> Reply<'a> {
        self.sifts = self.sifts.wrapping_add(1);
        self.sift_ticks += u64::from(sifted.ticks);
        Reply::Answer(Answer {
            verdict: Verdict::new(sifted.outcome, sifted.program),
            ticks: sifted.ticks,
            stack_bytes: sifted.stack_bytes,
        })
    }

    fn report(&self) -> Report {
        Report {
            flash: memory::flash_bytes(),
            statics: memory::static_bytes() - heap::BYTES as u32,
            heap: heap::BYTES as u32,
            heap_used: heap::used() as u32,
            stack: memory::stack_bytes(),
            stack_peak: memory::stack_peak(),
            allocations: heap::allocations(),
            sifts: self.sifts,
            sift_ticks: self.sift_ticks,
        }
    }

    // This and `send` are out of line, so that their buffers are not on the stack during a sift.
    #[inline(never)]
    fn receive(&mut self) -> Result<Request, Fault> {
        let mut receiver = Receiver::<REQUEST_CAPACITY>::new();
        loop {
            if let Some(frame) = receiver.push(serial::read::<B>()) {
                self.sequence = frame.map_or(UNSOLICITED, |frame| frame.sequence);
                return frame.and_then(|x| x.message()).map_err(Fault::Frame);
            }
        }
    }

    #[inline(never)]
    fn send(&self, reply: &Reply<'_>) {
        let write = |bytes: &[u8]| bytes.iter().copied().for_each(B::write);
        if let Err(error) = wire::send(self.sequence, reply, write) {
            defmt::error!("{}", error);
        }
    }

    fn refuse(&self, fault: Fault) {
        defmt::warn!("refused: {}", fault);
        self.send(&Reply::Fault(fault));
    }
}
