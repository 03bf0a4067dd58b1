//! Refuses a measurement that has shared the machine with other work.

use std::time::{Duration, Instant};

use crate::Result;

/// Other processes may take this share of one core, and a little more for the clock's grain.
const TOLERANCE: f64 = 0.05;
const GRAIN: f64 = 0.2;

/// Linux counts processor time in these parts of a second.
const TICKS: f64 = 100.0;

/// Returns the seconds that processes other than this one and its finished children have worked.
fn work_of_others() -> Result<f64> {
    let read = |path| {
        std::fs::read_to_string(path)
            .map_err(|error| format!("without {path}, other work cannot be seen: {error}"))
    };
    let sum = |text: &str, skip, take| -> f64 {
        let fields = text.split_whitespace().skip(skip).take(take);
        fields.flat_map(str::parse::<f64>).sum()
    };
    let (all, own) = (read("/proc/stat")?, read("/proc/self/stat")?);
    Ok((sum(&all, 1, 3) - sum(own.rsplit(')').next().unwrap_or_default(), 11, 4)) / TICKS)
}

/// Runs `measure`, and fails if the machine is busy before it or meanwhile.
pub fn alone<T>(measure: impl FnOnce() -> Result<T>) -> Result<T> {
    let (start, before) = (Instant::now(), work_of_others()?);
    let check = || {
        let (others, elapsed) = (work_of_others()? - before, start.elapsed().as_secs_f64());
        match others <= GRAIN + TOLERANCE * elapsed {
            true => Result::Ok(()),
            false => Err(format!(
                "the machine is busy: others worked for {others:.1} s of {elapsed:.1}"
            )
            .into()),
        }
    };
    std::thread::sleep(Duration::from_secs(1));
    check()?;
    let result = measure()?;
    check().map(|()| result)
}
