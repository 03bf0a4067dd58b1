//! Decodes the defmt log from the RTT buffer, which is plain memory, as a probe would.

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::thread::sleep;
use std::time::{Duration, Instant};

use anyhow::{Context, Result, bail, ensure};
use defmt_decoder::{DecodeError, Table};

use crate::image::Image;

/// Where a Cortex-M's RAM starts.
pub const RAM: u32 = 0x2000_0000;

/// How long a boot may take.
const PATIENCE: Duration = Duration::from_secs(30);

/// Returns the address of the log's write cursor.
pub fn cursor(image: &Image<'_>) -> Result<u32> {
    Ok(image.symbol("_SEGGER_RTT")? + 36)
}

/// Returns the messages that are still in the ring buffer, oldest first. Of a raw log, it returns those
/// `since` the cursor had this value.
pub fn decode(image: &Image<'_>, ram: &[u8], since: u32) -> Result<String> {
    let bytes = |address: u32, len: u32| {
        let start = address.wrapping_sub(RAM) as usize;
        let bytes = ram.get(start..start + len as usize);
        bytes.context("the dump does not hold this image's log")
    };
    let word = |address| anyhow::Ok(u32::from_le_bytes(bytes(address, 4)?.try_into()?));
    // The control block: an identifier, two counts, the channel's name, and then these three.
    let block = image.symbol("_SEGGER_RTT")?;
    let (buffer, size, cursor) = (word(block + 28)?, word(block + 32)?, word(block + 36)?);
    let ring = bytes(buffer, size)?.split_at_checked(cursor as usize);
    let (newer, older) = ring.context("the log's cursor is outside its buffer")?;
    let ring = [older, newer].concat();
    let table = Table::parse(image.elf.data())?.context("the image has no defmt table")?;
    // Messages end with a zero, and the oldest may have been overwritten in part. A raw log has no
    // such marks, and must not have overflowed since.
    let first = match table.encoding().can_recover() {
        true => ring.iter().position(|&byte| byte == 0).unwrap_or(0),
        false => (size - cursor.wrapping_sub(since) % size) as usize,
    };
    let mut decoder = table.new_stream_decoder();
    decoder.received(&ring[first..]);
    let mut text = String::new();
    loop {
        text += &match decoder.decode() {
            Ok(frame) => format!("{}\n", frame.display(false)),
            Err(DecodeError::UnexpectedEof) => return Ok(text),
            Err(DecodeError::Malformed) if !table.encoding().can_recover() => {
                bail!("the log is damaged")
            }
            Err(DecodeError::Malformed) => "(a damaged message)\n".into(),
        };
    }
}

/// Runs the image until it says on its UART that it is ready, and prints its log.
pub fn boot(image: &Image<'_>, path: &Path, machine: &str) -> Result<()> {
    let length = image.statics()?.end - RAM;
    let folder = tempfile::tempdir()?;
    let mut qemu = Command::new("qemu-system-arm")
        .args([
            "-machine", machine, "-icount", "shift=0", "-display", "none",
        ])
        .args(["-monitor", "stdio", "-serial", "file:uart", "-kernel"])
        .arg(path.canonicalize()?)
        .current_dir(&folder)
        .stdin(Stdio::piped())
        .stdout(Stdio::null())
        .spawn()
        .context("cannot start qemu-system-arm")?;

    let start = Instant::now();
    let is_ready = || fs::metadata(folder.path().join("uart")).is_ok_and(|file| file.len() > 0);
    while !is_ready() && start.elapsed() < PATIENCE {
        ensure!(qemu.try_wait()?.is_none(), "QEMU stopped");
        sleep(Duration::from_millis(10));
    }
    let mut monitor = qemu.stdin.take().context("the monitor is piped")?;
    writeln!(monitor, "memsave {RAM} {length} \"ram\"\nquit")?;
    qemu.wait()?;
    print!(
        "{}",
        decode(image, &fs::read(folder.path().join("ram"))?, 0)?
    );
    ensure!(is_ready(), "the board did not become ready");
    Ok(())
}
