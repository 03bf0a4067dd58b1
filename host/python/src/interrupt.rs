//! Lets Ctrl-C stop work that runs without the GIL.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::{Duration, Instant};

use groupsift::Options;
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

/// How often Python is asked about signals, which takes the GIL.
pub const PERIOD: Duration = Duration::from_millis(50);

enum Role {
    Idle,
    /// Python called this thread. It holds when to ask next, once it has been asked itself.
    Called(Option<Instant>),
    Interrupted(PyErr),
    /// It helps a called thread, which raises the flag.
    Helper(Arc<AtomicBool>),
}

thread_local! {
    static ROLE: RefCell<Role> = const { RefCell::new(Role::Idle) };
}

/// Runs `work` without the GIL. Fails with what a signal handler raised meanwhile.
pub fn run<T: Send>(py: Python<'_>, work: impl FnOnce() -> T + Send) -> PyResult<T> {
    let outer = ROLE.replace(Role::Called(None));
    let result = py.detach(|| until_interrupted(work));
    match (ROLE.replace(outer), result) {
        (Role::Interrupted(error), _) => Err(error),
        (_, result) => result.ok_or_else(|| PyKeyboardInterrupt::new_err(())),
    }
}

/// Runs `work`, which the library stops wherever it is once this thread is interrupted.
pub fn until_interrupted<T>(work: impl FnOnce() -> T) -> Option<T> {
    let options = Options::new().time_limit(Duration::MAX);
    options.interrupt(is_interrupted).enforce(work).ok()
}

/// Runs `work` until `flag` is raised, and then lets go of the flag.
pub fn help(flag: Arc<AtomicBool>, work: impl FnOnce()) {
    ROLE.set(Role::Helper(flag));
    work();
    ROLE.set(Role::Idle);
}

pub fn is_interrupted() -> bool {
    let known = ROLE.with_borrow_mut(|role| match role {
        Role::Idle => Some(false),
        Role::Interrupted(_) => Some(true),
        Role::Helper(flag) => Some(flag.load(Relaxed)),
        Role::Called(next) => {
            let now = Instant::now();
            (now < *next.get_or_insert(now + PERIOD)).then_some(false)
        }
    });
    known.unwrap_or_else(|| {
        let raised = Python::attach(|py| py.check_signals()).err();
        let is_raised = raised.is_some();
        ROLE.set(raised.map_or(Role::Called(None), Role::Interrupted));
        is_raised
    })
}
