//! An image in QEMU, under the control of its gdb stub and its monitor.

use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::net::{UnixListener, UnixStream};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use serde_json::{Value, json};
use tempfile::TempDir;

/// How long the image may run from one stop to the next.
const PATIENCE: Duration = Duration::from_secs(300);

/// The bytes of memory in one packet.
const PIECE: usize = 1024;

pub struct Debugger {
    qemu: Child,
    monitor: BufReader<ChildStdout>,
    stub: BufReader<UnixStream>,
    _folder: TempDir,
}

impl Debugger {
    /// Starts QEMU, stopped before the first instruction.
    pub fn start(image: &Path, machine: &str) -> Result<Self> {
        let folder = tempfile::tempdir()?;
        let listener = UnixListener::bind(folder.path().join("stub"))?;
        let mut qemu = Command::new("qemu-system-arm")
            .args([
                "-machine", machine, "-icount", "shift=0", "-S", "-display", "none",
            ])
            .args([
                "-serial",
                "none",
                "-qmp",
                "stdio",
                "-gdb",
                "unix:stub",
                "-kernel",
            ])
            .arg(image.canonicalize()?)
            .current_dir(&folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .context("cannot start qemu-system-arm")?;
        let mut monitor = BufReader::new(qemu.stdout.take().context("the monitor is piped")?);
        ensure!(monitor.read_line(&mut String::new())? > 0, "QEMU stopped");
        let (stub, _) = listener.accept()?;
        stub.set_read_timeout(Some(PATIENCE))?;
        let mut debugger = Self {
            qemu,
            monitor,
            stub: BufReader::new(stub),
            _folder: folder,
        };
        debugger.execute("qmp_capabilities")?;
        Ok(debugger)
    }

    fn execute(&mut self, command: &str) -> Result<Value> {
        let mut input = self.qemu.stdin.as_ref().context("the monitor is piped")?;
        writeln!(input, "{}", json!({"execute": command}))?;
        let mut lines = (&mut self.monitor).lines().map_while(Result::ok);
        let reply = lines
            .find(|line| !line.contains("\"event\""))
            .context("QEMU stopped")?;
        Ok(serde_json::from_str::<Value>(&reply)?["return"].take())
    }

    /// Sends a packet of gdb's remote protocol, and returns the reply.
    fn ask(&mut self, packet: &str) -> Result<String> {
        let sum = packet.bytes().fold(0, u8::wrapping_add);
        self.stub
            .get_mut()
            .write_all(format!("+${packet}#{sum:02x}").as_bytes())?;
        let mut reply = Vec::new();
        self.stub
            .skip_until(b'$')
            .context("the image did not stop")?;
        self.stub.read_until(b'#', &mut reply)?;
        self.stub.read_exact(&mut [0; 2]).context("QEMU stopped")?;
        reply.pop();
        Ok(String::from_utf8(reply)?)
    }

    fn bytes(&mut self, packet: &str) -> Result<Vec<u8>> {
        let reply = self.ask(packet)?;
        let byte = |pair| Ok(u8::from_str_radix(std::str::from_utf8(pair)?, 16)?);
        reply.as_bytes().chunks(2).map(byte).collect()
    }

    /// Returns how many instructions have run.
    pub fn instructions(&mut self) -> Result<u64> {
        self.execute("query-replay")?["icount"]
            .as_u64()
            .context("QEMU does not count")
    }

    /// Runs until one of `addresses`, and returns the first argument, the stack pointer, the return address
    /// and that one.
    pub fn run_to(&mut self, addresses: &[u32]) -> Result<[u32; 4]> {
        addresses
            .iter()
            .try_for_each(|x| self.ask(&format!("Z0,{x:x},2")).map(drop))?;
        self.ask("c")?;
        addresses
            .iter()
            .try_for_each(|x| self.ask(&format!("z0,{x:x},2")).map(drop))?;
        let registers = self.bytes("g")?;
        let &[first, .., stack, back, here] =
            (registers.as_chunks().0.first_chunk::<16>()).context("too few registers")?;
        Ok([first, stack, back, here].map(|word| u32::from_le_bytes(word) & !1))
    }

    pub fn read(&mut self, start: u32, end: u32) -> Result<Vec<u8>> {
        let piece = |at: u32| self.bytes(&format!("m{at:x},{:x}", (end - at).min(PIECE as u32)));
        Ok((start..end)
            .step_by(PIECE)
            .map(piece)
            .collect::<Result<Vec<_>>>()?
            .concat())
    }

    pub fn fill(&mut self, start: u32, end: u32, byte: u8) -> Result<()> {
        (start..end).step_by(PIECE).try_for_each(|at| {
            let length = ((end - at) as usize).min(PIECE);
            self.ask(&format!(
                "M{at:x},{length:x}:{}",
                format!("{byte:02x}").repeat(length)
            ))
            .map(drop)
        })
    }
}

impl Drop for Debugger {
    fn drop(&mut self) {
        // These fail only if it has stopped already.
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }
}
