//! The limits on time and memory that all long work checks. It may use errors.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use crate::error::Error;

/// What a search or a proof may spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) time: Duration,
    /// In bytes.
    pub(crate) memory: usize,
    /// It is told what long work is doing, and an empty text when that ends.
    pub(crate) progress: fn(&str),
    /// Once it says yes, long work ends as it would at the time limit.
    pub(crate) is_interrupted: fn() -> bool,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            time: Duration::from_secs(60),
            memory: 1 << 30,
            progress: |_| (),
            is_interrupted: || false,
        }
    }
}

/// Work that is over within so many milliseconds shows no progress.
const PATIENCE: u64 = 300;

/// The limits of one piece of work that has begun.
#[derive(Debug)]
pub(crate) struct Watch {
    pub(crate) limits: Limits,
    start: Instant,
    allowed: Duration,
    /// In milliseconds from the start.
    next_report: AtomicU64,
}

impl Limits {
    pub(crate) fn start(self) -> Watch {
        self.resume(self.time)
    }

    /// Starts work that gets only the time that earlier work has left.
    pub(crate) fn resume(self, allowed: Duration) -> Watch {
        Watch {
            limits: self,
            start: Instant::now(),
            allowed,
            next_report: PATIENCE.into(),
        }
    }
}

impl Watch {
    /// Returns a watch that expires when this `share` of the time is over, which leaves the rest
    /// for another attempt.
    pub(crate) fn until(&self, share: f64) -> Self {
        let allowed = Duration::try_from_secs_f64(self.allowed.as_secs_f64() * share);
        Self {
            allowed: allowed.unwrap_or(self.allowed),
            next_report: PATIENCE.into(),
            ..*self
        }
    }

    pub(crate) fn is_expired(&self) -> bool {
        self.start.elapsed() >= self.allowed || (self.limits.is_interrupted)()
    }

    /// Fails once the time is over.
    pub(crate) fn check(&self) -> Result<(), Error> {
        if !self.is_expired() {
            return Ok(());
        } else if (self.limits.is_interrupted)() {
            return Err(Error::Limit("it was interrupted".into()));
        }
        Err(Error::Limit(format!(
            "the time limit of {:?} was reached; see the option `time_limit`",
            self.limits.time
        )))
    }

    /// Shows what is going on, and checks the time.
    pub(crate) fn report(&self, task: impl FnOnce() -> String) -> Result<(), Error> {
        let now = self.start.elapsed();
        let milliseconds = now.as_millis() as u64;
        if milliseconds >= self.next_report.load(Relaxed) {
            self.next_report.store(milliseconds + 50, Relaxed);
            (self.limits.progress)(&task());
        }
        if now < self.allowed && !(self.limits.is_interrupted)() {
            Ok(())
        } else {
            self.check()
        }
    }

    /// Fails if `what` would take more than the limit, with so many `bytes`.
    pub(crate) fn afford(&self, bytes: usize, what: &str) -> Result<(), Error> {
        if bytes <= self.limits.memory {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "{what} would take {} MiB or more, and the memory limit is {} MiB; see the option `memory_limit`",
            bytes.div_ceil(1 << 20),
            self.limits.memory >> 20
        )))
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        (self.limits.progress)("");
    }
}
