//! One request and its reply, over a line that may damage frames and a board that may be reset.

use std::collections::VecDeque;
use std::time::{Duration, Instant};

use groupsift_core::wire::{self, Fault, FrameError, Line, Receiver, Request, UNSOLICITED};

use super::error::DeviceError;
use super::link::Link;

pub(super) type Reply<'a> = wire::Reply<'a, Vec<Line>>;

/// Room for a program of 30,000 lines, which is more than a board's heap holds.
const REPLY_CAPACITY: usize = 256 << 10;

/// How often a request is sent if frames are damaged. Repeating one does no harm.
const ATTEMPTS: u32 = 4;

/// After this silence, a closing zero may have been lost. Each later wait is twice as long.
const PAUSE: Duration = Duration::from_millis(250);

pub(super) struct Connection {
    link: Box<dyn Link>,
    timeout: Duration,
    unread: VecDeque<u8>,
    receiver: Box<Receiver<REPLY_CAPACITY>>,
    sequence: u8,
}

impl Connection {
    pub(super) fn new(link: Box<dyn Link>, timeout: Duration) -> Self {
        Self {
            link,
            timeout,
            unread: VecDeque::new(),
            receiver: Box::default(),
            sequence: UNSOLICITED,
        }
    }

    /// Sends a request that chooses a chain, and returns the most lines that a sift can then need.
    pub(super) fn select(&mut self, request: &Request) -> Result<u32, DeviceError> {
        self.ask(request, |reply| match reply {
            Reply::Selected { program_capacity } => Some(program_capacity),
            _ => None,
        })
    }

    /// Sends `request`, and returns what `expected` takes from the reply.
    pub(super) fn ask<T>(
        &mut self,
        request: &Request,
        expected: impl FnOnce(Reply<'_>) -> Option<T>,
    ) -> Result<T, DeviceError> {
        self.sequence = self.sequence % u8::MAX + 1;
        let mut bytes = Vec::new();
        wire::send(self.sequence, request, |piece| bytes.extend(piece))
            .expect("postcard represents every request");
        self.link.write(&bytes)?;

        let (start, mut attempts, mut damage) = (Instant::now(), 1, None);
        let mut pause = PAUSE.min(self.timeout / 8);
        while let Some(left) = self.timeout.checked_sub(start.elapsed()) {
            if self.unread.is_empty() {
                self.unread.extend(self.link.read(pause.min(left))?);
            }
            // A zero closes whatever frame either side holds, and is otherwise ignored. It costs a
            // busy board nothing, so the request is repeated only once half the time is gone.
            let byte = match self.unread.pop_front() {
                Some(byte) => byte,
                None => {
                    pause = (2 * pause).min(self.timeout / 4);
                    let is_lost = attempts == 1 && left <= self.timeout / 2;
                    attempts += u32::from(is_lost);
                    self.link.write(if is_lost { &bytes } else { &[0] })?;
                    0
                }
            };
            let Some(frame) = self.receiver.push(byte) else {
                continue;
            };
            match frame.and_then(|frame| Ok((frame.sequence, frame.message()?))) {
                Ok((sequence, reply)) if sequence == self.sequence => {
                    return match reply {
                        Reply::Fault(fault) => Err(DeviceError::Refused(fault)),
                        reply => expected(reply).ok_or(DeviceError::Unexpected),
                    };
                }
                // A board that was still starting may have missed the first request.
                Ok((_, Reply::Ready)) if *request == Request::Identify => {}
                Ok((_, Reply::Ready)) => return Err(DeviceError::Reset),
                Err(FrameError::Version(version)) => return Err(DeviceError::Version(version)),
                Err(error) | Ok((UNSOLICITED, Reply::Fault(Fault::Frame(error)))) => {
                    damage = Some(error);
                }
                // This answers a request that was repeated or given up.
                Ok(_) => continue,
            }
            if attempts < ATTEMPTS {
                attempts += 1;
                self.link.write(&bytes)?;
            }
        }
        Err(match damage {
            Some(error) => DeviceError::BadLine(self.timeout, error),
            None => DeviceError::Timeout(self.timeout),
        })
    }
}
