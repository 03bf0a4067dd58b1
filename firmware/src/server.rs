//! Answers the host's requests, one at a time.

use core::marker::PhantomData;

use groupsift_core::wire::{
    self, Answer, Description, Fault, Identity, Lines, REQUEST_CAPACITY, Receiver, Report, Request,
    UNSOLICITED, Verdict,
};

use crate::built_in::{self, CHAINS};
use crate::choice::Choice;
use crate::sifter::Sifter;
use crate::{Board, VERSION, heap, memory, serial};

type Reply<'a> = wire::Reply<'a, Lines<'a>>;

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
    let mut choice = server.until_next_choice(None);
    loop {
        choice = server.adopt(&choice).unwrap_or_else(|fault| {
            server.refuse(fault);
            server.until_next_choice(None)
        });
    }
}

impl<B: Board> Server<B> {
    /// Serves with `choice` until another is accepted, and then frees its memory.
    fn adopt(&mut self, choice: &Choice) -> Result<Choice, Fault> {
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
        Ok(self.until_next_choice(Some(&mut sifter)))
    }

    fn until_next_choice(&mut self, mut sifter: Option<&mut Sifter<'_>>) -> Choice {
        loop {
            let request = self.receive();
            match request.and_then(|request| self.handle(&request, sifter.as_deref_mut())) {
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
        sifter: Option<&mut Sifter<'_>>,
    ) -> Result<Option<Choice>, Fault> {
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
            } => return Choice::new(chain, epsilon, generators.as_ref()).map(Some),
            Request::Sift { ref element, seed } => {
                let sifter = sifter.ok_or(Fault::NothingSelected)?;
                let g = element.element(sifter.group.dimension())?;
                let sifted = sifter.sift::<B>(&g, seed)?;
                self.sifts = self.sifts.wrapping_add(1);
                self.sift_ticks += u64::from(sifted.ticks);
                Reply::Answer(Answer {
                    verdict: Verdict::new(sifted.outcome, sifted.program),
                    ticks: sifted.ticks,
                    stack_bytes: sifted.stack_bytes,
                })
            }
            Request::Report => Reply::Report(self.report()),
        };
        self.send(&reply);
        Ok(None)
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
