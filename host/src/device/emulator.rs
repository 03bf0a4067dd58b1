//! A board in QEMU, with its UART on the emulator's standard input and output.

use std::env;
use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::thread;
use std::time::Duration;

use clap::ValueEnum;

use super::error::DeviceError;
use super::link::Link;

/// A machine of QEMU's that the firmware has an image for.
#[derive(Clone, Copy, Debug, ValueEnum)]
pub(crate) enum Machine {
    /// The BBC micro:bit v1: a Cortex-M0.
    Microbit,
    /// An STM32F405: a Cortex-M4F.
    #[value(alias = "stm32f405")]
    Netduinoplus2,
}

impl Machine {
    /// Returns QEMU's name for it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Microbit => "microbit",
            Self::Netduinoplus2 => "netduinoplus2",
        }
    }

    /// An instruction takes one virtual nanosecond, and QEMU runs the two timers at 16 MHz and 1 GHz.
    pub(crate) fn instructions_per_tick(self) -> f64 {
        match self {
            Self::Microbit => 62.5,
            Self::Netduinoplus2 => 1.0,
        }
    }

    /// Returns the `given` image if it is one, or else the server's.
    pub(super) fn image(self, given: Option<&Path>) -> Result<PathBuf, DeviceError> {
        let image = given.map_or_else(|| self.find_image(), |path| Ok(path.to_owned()))?;
        check_image(&image).map_err(|error| DeviceError::Image(image.clone(), error))?;
        Ok(image)
    }

    /// Looks for the image in a checkout around the working directory or around this program.
    fn find_image(self) -> Result<PathBuf, DeviceError> {
        let (board, target) = match self {
            Self::Microbit => ("microbit", "thumbv6m-none-eabi"),
            Self::Netduinoplus2 => ("stm32f405", "thumbv7em-none-eabihf"),
        };
        let image = format!("firmware/target/{target}/release/{board}");
        let starts = [env::current_dir(), env::current_exe()];
        let folders = starts.iter().flatten().flat_map(|start| start.ancestors());
        let mut paths = folders.map(|folder| folder.join(&image));
        (paths.find(|path| path.is_file())).ok_or(DeviceError::NoImage(board))
    }
}

/// A running QEMU, which is stopped when this is dropped.
pub(crate) struct Emulator {
    qemu: Child,
    to_board: ChildStdin,
    from_board: Receiver<Vec<u8>>,
    /// QEMU's standard error. A pipe could fill up and stall it.
    messages: File,
}

impl Emulator {
    pub(crate) fn start(machine: Machine, image: Option<&Path>) -> Result<Self, DeviceError> {
        Self::spawn(machine, &machine.image(image)?, &["-serial", "stdio"])
            .map_err(DeviceError::NoEmulator)
    }

    /// Starts it stopped before the first instruction, and linked by its gdb stub in place of the UART.
    pub(super) fn debug(machine: Machine, image: &Path) -> Result<Self, DeviceError> {
        Self::spawn(machine, image, &["-serial", "none", "-S", "-gdb", "stdio"])
            .map_err(DeviceError::NoEmulator)
    }

    fn spawn(machine: Machine, image: &Path, link: &[&str]) -> io::Result<Self> {
        let messages = tempfile::tempfile()?;
        let mut qemu = Command::new("qemu-system-arm")
            .args(["-machine", machine.name(), "-icount", "shift=0"])
            .args(["-display", "none", "-monitor", "none"])
            .args(link)
            .arg("-kernel")
            .arg(image)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(messages.try_clone()?)
            .spawn()?;
        let pipes = qemu.stdin.take().zip(qemu.stdout.take());
        let (to_board, mut output) = pipes.expect("both are piped");
        // A pipe cannot be read with a timeout, and a channel can.
        let (sender, from_board) = mpsc::sync_channel(1024);
        thread::spawn(move || {
            let mut buffer = [0; 1024];
            while let Ok(count @ 1..) = output.read(&mut buffer)
                && sender.send(buffer[..count].to_vec()).is_ok()
            {}
        });
        Ok(Self {
            qemu,
            to_board,
            from_board,
            messages,
        })
    }

    fn stop(&mut self) {
        // These fail only if it has stopped already.
        let _ = self.qemu.kill();
        let _ = self.qemu.wait();
    }

    fn stopped(&mut self) -> DeviceError {
        self.stop();
        let said = (self.messages.rewind()).and_then(|()| io::read_to_string(&self.messages));
        let said = said.unwrap_or_default();
        DeviceError::EmulatorStopped(said.lines().next().unwrap_or("nothing").to_owned())
    }
}

/// QEMU would run any file at all as raw code.
fn check_image(path: &Path) -> io::Result<()> {
    let mut magic = Vec::new();
    File::open(path)?.take(4).read_to_end(&mut magic)?;
    match &magic[..] {
        b"\x7fELF" => Ok(()),
        _ => Err(io::Error::other("this is not an ELF image")),
    }
}

impl Link for Emulator {
    fn write(&mut self, bytes: &[u8]) -> Result<(), DeviceError> {
        self.to_board.write_all(bytes).map_err(|_| self.stopped())
    }

    fn read(&mut self, timeout: Duration) -> Result<Vec<u8>, DeviceError> {
        match self.from_board.recv_timeout(timeout) {
            Ok(bytes) => Ok(bytes),
            Err(RecvTimeoutError::Timeout) => Ok(Vec::new()),
            Err(RecvTimeoutError::Disconnected) => Err(self.stopped()),
        }
    }
}

impl Drop for Emulator {
    fn drop(&mut self) {
        self.stop();
    }
}
