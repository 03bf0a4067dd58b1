//! Has rp2040js run an image for the Cortex-M0 unchanged, on its model of the Cortex-M0+.

use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, Result, ensure};

use crate::image::Image;

/// Returns the instructions and the cycles of all calls of the first of two `functions`, until the second.
pub fn count(image: &Image<'_>, script: &Path, functions: [u32; 2]) -> Result<[u64; 2]> {
    let mut flash = Vec::new();
    for segment in image.segments()? {
        let (start, end) = (
            segment.address as usize,
            segment.address as usize + segment.data.len(),
        );
        ensure!(
            end <= 1 << 20,
            "cycles are counted only for the micro:bit v1"
        );
        flash.resize(flash.len().max(end.next_multiple_of(4)), 0);
        flash[start..end].copy_from_slice(segment.data);
    }
    let file = tempfile::NamedTempFile::new()?;
    std::fs::write(&file, flash)?;
    let output = (Command::new("node").arg(script).arg(file.path()))
        .args(functions.map(|address| address.to_string()))
        .stderr(Stdio::inherit())
        .output()
        .context("cannot start node")?;
    serde_json::from_slice(&output.stdout).context("rp2040js gave no counts")
}
