//! Stops work that has passed a limit, wherever it is. It uses nothing else of the crate.
//!
//! All arithmetic, every copy of an element and all reading [`spend`] from a counter, so no loop over
//! elements can forget its limits. Whenever the counter runs out, the clock, the memory and the
//! caller's interrupt are consulted. If one says stop, the thread unwinds to the innermost
//! [`enforce`], which returns the reason. A build that cannot unwind keeps only the explicit checks
//! of a [`Watch`](crate::limits::Watch).

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

/// The work between two looks at the limits, in bytes gone through: under a millisecond.
pub(crate) const STRIDE: usize = 1 << 18;

/// The least time between two looks at the memory, each of which takes a system call.
const PERIOD: Duration = Duration::from_micros(250);

/// No work takes memory quicker than so many bytes in that time, so with more room the next look waits.
const GROWTH: usize = 16 << 20;

/// Why work was stopped.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Stop {
    Time,
    Memory,
    Interrupt,
}

/// What [`enforce`] holds a thread to.
#[derive(Clone, Copy)]
struct Scope {
    deadline: Option<Instant>,
    is_interrupted: fn() -> bool,
}

thread_local! {
    static WORK_LEFT: Cell<usize> = const { Cell::new(STRIDE) };
    static SCOPE: Cell<Option<Scope>> = const { Cell::new(None) };
    /// When this thread is to measure the process's memory again, and what it was.
    static MEASURED: Cell<Option<(Instant, usize)>> = const { Cell::new(None) };
    static WAITED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// The means to measure the process's memory, and the most that it may take. Only a program that
/// owns its process sets them, so the library alone relies on its estimates.
static RESIDENT: OnceLock<fn() -> usize> = OnceLock::new();
static CEILING: AtomicUsize = AtomicUsize::new(0);

/// Stops all enforced work that grows the `resident` bytes beyond `ceiling` plus the input so far.
pub(crate) fn cap_process(ceiling: usize, resident: fn() -> usize) {
    RESIDENT.get_or_init(|| resident);
    CEILING.store(ceiling.min(usize::MAX / 2), Relaxed);
    note_memory(Instant::now(), 0);
}

/// Records that the process takes so many `bytes`.
fn note_memory(now: Instant, bytes: usize) {
    let room = CEILING.load(Relaxed).saturating_sub(bytes);
    MEASURED.set(Some((
        now + PERIOD * (room / GROWTH).clamp(1, 32) as u32,
        bytes,
    )));
}

/// Returns how long this thread has waited for [`input`], which counts against no limit.
pub(crate) fn waited() -> Duration {
    WAITED.get()
}

/// Runs `work`, unless it is still running at the `deadline`, is interrupted, or outgrows the memory.
pub(crate) fn enforce<T>(
    deadline: Option<Instant>,
    is_interrupted: fn() -> bool,
    work: impl FnOnce() -> T,
) -> Result<T, Stop> {
    let outer = SCOPE.replace(Some(Scope {
        deadline,
        is_interrupted,
    }));
    // Stopped work leaves nothing half done: what it shares with others is set only once complete.
    let result = catch_unwind(AssertUnwindSafe(work));
    SCOPE.set(outer);
    result.map_err(|payload| match payload.downcast() {
        Ok(stop) => *stop,
        Err(panic) => resume_unwind(panic),
    })
}

/// Counts work that goes through about so many `bytes`.
#[inline]
pub(crate) fn spend(bytes: usize) {
    match WORK_LEFT.get().checked_sub(bytes) {
        Some(left) => WORK_LEFT.set(left),
        None => look(0),
    }
}

/// Counts one more entry of a hash table that has this `length` and `capacity`. A full table moves
/// into one of twice the size at a stroke, so there must be room for that beforehand.
#[inline]
pub(crate) fn spend_entry<T>(length: usize, capacity: usize) {
    match 3 * capacity * size_of::<T>() {
        bytes if length == capacity && bytes > STRIDE => look(bytes),
        _ => spend(4 * size_of::<T>()),
    }
}

/// Consults the limits, for work that is about to take so many `more` bytes.
#[cold]
fn look(more: usize) {
    WORK_LEFT.set(STRIDE);
    let Some(scope) = SCOPE.get().filter(|_| cfg!(panic = "unwind")) else {
        return;
    };
    let (now, mut has_outgrown) = (Instant::now(), false);
    if let Some(resident) = RESIDENT.get()
        && (more > 0 || MEASURED.get().is_none_or(|(due, _)| now >= due))
    {
        // Memory that earlier work has freed may still be resident, so only growth is a fault.
        let (bytes, before) = (resident(), MEASURED.get().map_or(0, |(_, x)| x));
        has_outgrown = bytes + more > before.max(CEILING.load(Relaxed));
        note_memory(now, bytes);
    }
    let stop = match () {
        _ if has_outgrown => Stop::Memory,
        _ if scope.deadline.is_some_and(|deadline| now >= deadline) => Stop::Time,
        _ if (scope.is_interrupted)() => Stop::Interrupt,
        _ => return,
    };
    resume_unwind(Box::new(stop));
}

/// Runs `read`, which may wait, and returns how many bytes of input it got.
pub(crate) fn input(read: impl FnOnce() -> std::io::Result<usize>) -> std::io::Result<usize> {
    let start = Instant::now();
    let count = read()?;
    let waited = start.elapsed();
    WAITED.set(WAITED.get() + waited);
    SCOPE.set(SCOPE.get().map(|scope| {
        Scope {
            deadline: scope
                .deadline
                .and_then(|deadline| deadline.checked_add(waited)),
            ..scope
        }
    }));
    CEILING.fetch_add(count, Relaxed);
    // To parse a byte takes far longer than to copy it.
    spend(16 * count);
    Ok(count)
}

/// Runs one long step that cannot look at the limits itself, such as a kernel on a huge matrix. Under
/// [`enforce`] it gets a thread of its own, which is left to finish alone if the work is stopped.
pub(crate) fn aside<T: Send + 'static>(step: impl Fn() -> T + Send + Sync + 'static) -> T {
    let (step, (sender, receiver)) = (Arc::new(step), channel());
    let copy = Arc::clone(&step);
    let run = move || _ = sender.send(copy());
    if SCOPE.get().is_none() || std::thread::Builder::new().spawn(run).is_err() {
        return step();
    }
    loop {
        look(0);
        match receiver.recv_timeout(20 * PERIOD) {
            Ok(result) => return result,
            Err(RecvTimeoutError::Timeout) => {}
            // It has panicked, and will again where the caller sees it.
            Err(RecvTimeoutError::Disconnected) => return step(),
        }
    }
}
