//! Shares a batch among the processors.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};
use std::thread;

use crate::interrupt::{self, PERIOD, is_interrupted, until_interrupted};

/// Lets `work` change each piece of `items`. A thread is worth starting for `piece` items. An
/// interrupt leaves some undone.
pub fn for_pieces<T: Send>(items: &mut [T], piece: usize, work: impl Fn(&mut [T]) + Sync) {
    let count = items.len().div_ceil(piece);
    let pieces = Mutex::new(items.chunks_mut(piece));
    let next = || pieces.lock().unwrap_or_else(PoisonError::into_inner).next();
    let drain = || {
        let pieces = std::iter::from_fn(next).take_while(|_| !is_interrupted());
        until_interrupted(|| pieces.for_each(&work));
    };
    if count < 4 {
        return drain();
    }
    // To ask the system takes as long as some hundred sifts.
    static PROCESSORS: LazyLock<usize> =
        LazyLock::new(|| thread::available_parallelism().map_or(1, usize::from));
    let helpers = PROCESSORS.min(count) - 1;
    let (flag, caller) = (Arc::new(AtomicBool::new(false)), thread::current());
    thread::scope(|scope| {
        // Each helper holds the flag until it has finished.
        for _ in 0..helpers {
            let (own, caller, drain) = (flag.clone(), &caller, &drain);
            let help = move || {
                interrupt::help(own, drain);
                caller.unpark();
            };
            // The others do the work of a thread that cannot start.
            let _ = thread::Builder::new().spawn_scoped(scope, help);
        }
        drain();
        while Arc::strong_count(&flag) > 1 {
            flag.store(is_interrupted(), Relaxed);
            thread::park_timeout(PERIOD);
        }
    });
}
