//! Sifting on several threads. One reads, the workers answer batches, and the caller's thread
//! writes the answers in order.
//!
//! The other threads are not joined: the reader may be waiting for input that never comes, and a
//! fault or a closed pipe must end the tool all the same. They stop when their channels close.

use std::ops::ControlFlow;
use std::sync::mpsc::{Receiver, Sender, SyncSender, channel, sync_channel};
use std::sync::{Arc, Mutex};
use std::thread;

use super::answerer::{Answerer, Manner};
use super::input::{Batch, Input};
use super::output::{Answers, Output};
use crate::cli::console::Failure;
use crate::sifter::Sifter;

/// More workers than this gain nothing, as one thread writes for them all.
const MAX_WORKERS: usize = 256;

/// How many batches for each worker may be on their way. This bounds the memory.
const BACKLOG: usize = 4;

/// A batch, a buffer for its answers, and where to send them.
type Job = (Batch, Answers, SyncSender<Answers>);

struct Shared {
    sifter: Sifter,
    manner: Manner,
    jobs: Mutex<Receiver<Job>>,
}

/// Returns whether every element was a member.
pub(super) fn run(
    sifter: Sifter,
    input: Input,
    manner: Manner,
    workers: usize,
) -> Result<bool, Failure> {
    let mut output = Output::new(input.size());
    let workers = workers.min(MAX_WORKERS);
    let (jobs, queue) = channel();
    let (promise, promises) = sync_channel(BACKLOG * workers);
    let (recycle, buffers) = channel();
    let shared = Arc::new(Shared {
        sifter,
        manner,
        jobs: Mutex::new(queue),
    });
    start_worker(&shared)?;
    let reader = thread::Builder::new()
        .spawn(move || read(&shared, &input, workers - 1, &jobs, &promise, &buffers))?;

    for promise in promises {
        let mut answers = promise.recv().map_err(|_| "a worker thread failed")?;
        output.write(&mut answers)?;
        // The reader may have finished, and then needs no buffer.
        let _ = recycle.send(answers);
    }
    reader.join().map_err(|_| "the reading thread failed")?;
    output.finish()
}

/// Hands out the batches, and tells the writer where the answers to each will arrive. Up to `spare`
/// more workers are started, one for each further batch.
fn read(
    shared: &Arc<Shared>,
    input: &Input,
    mut spare: usize,
    jobs: &Sender<Job>,
    promises: &SyncSender<Receiver<Answers>>,
    buffers: &Receiver<Answers>,
) {
    input.produce(&shared.sifter, &mut |batch| {
        if batch.first > 0 && spare > 0 {
            // If the system allows no more threads, those that there are do the work.
            spare = start_worker(shared).map_or(0, |()| spare - 1);
        }
        let (reply, promise) = sync_channel(1);
        let job = (batch, buffers.try_recv().unwrap_or_default(), reply);
        if jobs.send(job).is_ok() && promises.send(promise).is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        }
    });
}

fn start_worker(shared: &Arc<Shared>) -> std::io::Result<()> {
    let shared = Arc::clone(shared);
    let work = move || {
        let mut answerer = Answerer::new(&shared.sifter, shared.sifter.worker(), &shared.manner);
        let next_job = || shared.jobs.lock().ok()?.recv().ok();
        while let Some((batch, mut answers, reply)) = next_job() {
            answerer.answer(batch, &mut answers);
            if reply.send(answers).is_err() {
                break;
            }
        }
    };
    thread::Builder::new().spawn(work).map(drop)
}
