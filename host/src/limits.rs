//! The limits on time and memory. It may use errors and the `meter`.
//!
//! Long work runs under a [`Watch`], and the meter stops it shortly after a limit. Work that can do
//! better than to be stopped asks the watch first: it plans its memory, says what it has learnt, or
//! makes do with less.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use crate::error::Error;
use crate::meter::{self, Stop};

/// What a search or a proof may spend.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    pub(crate) time: Duration,
    /// The part of that time which is gone before the work begins.
    pub(crate) spent: Duration,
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
            spent: Duration::ZERO,
            memory: 1 << 30,
            progress: |_| (),
            is_interrupted: || false,
        }
    }
}

/// Work that is over within so many milliseconds shows no progress, and none shows it more often than the next.
const PATIENCE: u64 = 300;
const REFRESH: u64 = 50;

/// The time that work has, after its limit, to notice that by itself.
const GRACE: Duration = Duration::from_millis(100);

/// Limits that several pieces of work share: each gets the time that the others have left.
#[derive(Debug)]
pub(crate) struct Budget {
    pub(crate) limits: Limits,
    /// In microseconds.
    used: AtomicU64,
}

impl Budget {
    pub(crate) fn new(limits: Limits) -> Self {
        let used = AtomicU64::new(0);
        Self { limits, used }
    }

    /// Returns the limits, with all that has been spent so far.
    pub(crate) fn left(&self) -> Limits {
        let spent = self.limits.spent + Duration::from_micros(self.used.load(Relaxed));
        Limits {
            spent,
            ..self.limits
        }
    }

    /// Runs `work` within what is left, and takes its time off that.
    pub(crate) fn run<T>(&self, work: impl FnOnce(&Watch) -> T) -> Result<T, Error> {
        let (watch, waited) = (self.left().start(), meter::waited());
        let result = watch.run(work);
        let worked = watch
            .start
            .elapsed()
            .saturating_sub(meter::waited() - waited);
        self.used.fetch_add(worked.as_micros() as u64, Relaxed);
        result
    }

    /// The same for one of any number of elements. It costs the others nothing unless it runs out of
    /// time, so that a long stream of answers never does.
    pub(crate) fn run_for_one<T>(&self, work: impl FnOnce(&Watch) -> T) -> Result<T, Error> {
        let watch = self.left().start();
        let result = watch.run(work);
        if watch.start.elapsed() >= watch.allowed {
            self.used
                .fetch_add(watch.allowed.as_micros() as u64, Relaxed);
        }
        result
    }
}

/// The limits of one piece of work that has begun.
#[derive(Debug)]
pub(crate) struct Watch {
    pub(crate) limits: Limits,
    /// The memory limit as the user gave it, in MiB. The work may have been given only a part.
    pub(crate) stated_mib: usize,
    start: Instant,
    allowed: Duration,
    /// When progress is shown next, in milliseconds from the start.
    next_report: AtomicU64,
}

impl Limits {
    pub(crate) fn start(self) -> Watch {
        Watch {
            limits: self,
            stated_mib: self.memory >> 20,
            start: Instant::now(),
            allowed: self.time.saturating_sub(self.spent),
            next_report: PATIENCE.into(),
        }
    }
}

impl Watch {
    /// Runs `work`, and fails if the meter has to stop it.
    pub(crate) fn run<T>(&self, work: impl FnOnce(&Self) -> T) -> Result<T, Error> {
        let deadline = self.start.checked_add(self.allowed.saturating_add(GRACE));
        meter::enforce(deadline, self.limits.is_interrupted, || work(self))
            .map_err(|stop| self.error(stop))
    }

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

    /// Returns a watch for work that is to plan for no more than so much `memory`.
    pub(crate) fn with_memory(&self, memory: usize) -> Self {
        let mut watch = self.until(1.0);
        watch.limits.memory = memory.min(self.limits.memory);
        watch
    }

    pub(crate) fn is_expired(&self) -> bool {
        self.start.elapsed() >= self.allowed || (self.limits.is_interrupted)()
    }

    /// Fails once the time is over.
    pub(crate) fn check(&self) -> Result<(), Error> {
        self.check_at(self.start.elapsed())
    }

    fn check_at(&self, elapsed: Duration) -> Result<(), Error> {
        match (self.limits.is_interrupted)() {
            true => Err(self.error(Stop::Interrupt)),
            false if elapsed >= self.allowed => Err(self.error(Stop::Time)),
            false => Ok(()),
        }
    }

    /// Shows what is going on, and checks the time.
    pub(crate) fn report(&self, task: impl FnOnce() -> String) -> Result<(), Error> {
        let elapsed = self.start.elapsed();
        let milliseconds = elapsed.as_millis() as u64;
        if milliseconds >= self.next_report.load(Relaxed) {
            self.next_report.store(milliseconds + REFRESH, Relaxed);
            (self.limits.progress)(&task());
        }
        self.check_at(elapsed)
    }

    /// Fails if `what` would take more than the limit, with so many `bytes`.
    pub(crate) fn afford(&self, bytes: usize, what: &str) -> Result<(), Error> {
        if bytes <= self.limits.memory {
            return Ok(());
        }
        Err(Error::Limit(format!(
            "{what} would take {} MiB or more, too much for the memory limit of {} MiB; \
             see the option `memory_limit`",
            bytes.div_ceil(1 << 20),
            self.stated_mib
        )))
    }

    fn error(&self, stop: Stop) -> Error {
        let time = self.limits.time;
        Error::Limit(match stop {
            Stop::Interrupt => "it was interrupted".into(),
            Stop::Time => {
                format!("the time limit of {time:?} was reached; see the option `time_limit`")
            }
            Stop::Memory => format!(
                "the memory limit of {} MiB was reached; see the option `memory_limit`",
                self.stated_mib
            ),
        })
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if *self.next_report.get_mut() > PATIENCE {
            (self.limits.progress)("");
        }
    }
}
