//! The defmt log of any image in QEMU. The emulator stops at each write to the log, so no message is lost.

use std::path::Path;
use std::time::Duration;

use defmt_decoder::{DecodeError, Table};
use object::{Object, ObjectSymbol};

use super::emulator::{Emulator, Machine};
use super::error::DeviceError;
use super::link::Link;

/// In RTT's control block: where the first channel has its buffer, the size of that, and the write cursor.
const CHANNEL: u64 = 28;
const CURSOR: u64 = CHANNEL + 8;

/// The most bytes of memory in one packet.
const PIECE: u32 = 1024;

/// QEMU's end of gdb's remote protocol.
struct Stub {
    emulator: Emulator,
    received: Vec<u8>,
    timeout: Duration,
}

impl Stub {
    /// Sends a packet, and returns the reply.
    fn ask(&mut self, packet: &str) -> Result<String, DeviceError> {
        let sum = packet.bytes().fold(0, u8::wrapping_add);
        self.emulator
            .write(format!("+${packet}#{sum:02x}").as_bytes())?;
        loop {
            let text = String::from_utf8_lossy(&self.received);
            if let Some((reply, checksum)) = text
                .split_once('$')
                .and_then(|(_, rest)| rest.split_once('#'))
                && checksum.len() >= 2
            {
                let reply = reply.to_owned();
                self.received.clear();
                return Ok(reply);
            }
            match self.emulator.read(self.timeout)? {
                bytes if bytes.is_empty() => return Err(DeviceError::Timeout(self.timeout)),
                bytes => self.received.extend(bytes),
            }
        }
    }

    fn bytes(&mut self, packet: &str) -> Result<Vec<u8>, DeviceError> {
        let reply = self.ask(packet)?;
        let byte = |start| u8::from_str_radix(reply.get(start..start + 2)?, 16).ok();
        let bytes: Option<_> = (0..reply.len()).step_by(2).map(byte).collect();
        bytes.ok_or_else(|| DeviceError::Log("it lies outside this board's memory".into()))
    }

    fn numbers(&mut self, packet: &str) -> Result<Vec<u32>, DeviceError> {
        let bytes = self.bytes(packet)?;
        Ok(bytes
            .as_chunks()
            .0
            .iter()
            .copied()
            .map(u32::from_le_bytes)
            .collect())
    }
}

/// Runs an image and passes each message to `show`, until it comes to rest or is silent for the `timeout`.
pub(crate) fn follow<E: From<DeviceError>>(
    machine: Machine,
    image: Option<&Path>,
    timeout: Duration,
    mut show: impl FnMut(String) -> Result<(), E>,
) -> Result<(), E> {
    let path = machine.image(image)?;
    let bytes = std::fs::read(&path).map_err(|error| DeviceError::Image(path.clone(), error))?;
    let fault = |error: &dyn std::fmt::Display| DeviceError::Log(error.to_string());
    let elf = object::File::parse(&*bytes).map_err(|error| fault(&error))?;
    let table = Table::parse(&bytes).map_err(|error| fault(&error))?;
    let block = elf
        .symbol_by_name("_SEGGER_RTT")
        .map(|symbol| symbol.address());
    let (table, block) = table
        .zip(block)
        .ok_or_else(|| fault(&"it does not use defmt-rtt"))?;
    // Rust puts the length of each part of a path before it. The lowest bit marks Thumb code.
    let address = |part: &str| {
        let named = elf
            .symbols()
            .find(|x| x.name().is_ok_and(|name| name.contains(part)));
        named.map(|symbol| symbol.address() & !1)
    };
    let (rest, hard_fault) = (address("5board4rest"), address("HardFault_"));
    let mut stub = Stub {
        emulator: Emulator::debug(machine, &path)?,
        received: Vec::new(),
        timeout,
    };
    for address in rest.iter().chain(&hard_fault) {
        stub.ask(&format!("Z0,{address:x},2"))?;
    }
    let (mut decoder, mut done) = (table.new_stream_decoder(), 0);
    loop {
        stub.ask(&format!("Z2,{:x},4", block + CURSOR))?;
        match stub.ask("c") {
            Err(DeviceError::Timeout(_)) => return Ok(()),
            Ok(stop) if stop.contains("watch") => {}
            stop => {
                let here = stop
                    .and_then(|_| stub.numbers("g"))?
                    .get(15)
                    .copied()
                    .map(u64::from);
                return if here == rest {
                    Ok(())
                } else {
                    Err(DeviceError::HardFault.into())
                };
            }
        }
        // It has stopped just before the write.
        stub.ask(&format!("z2,{:x},4", block + CURSOR))?;
        stub.ask("s")?;
        let [buffer, size, cursor] = stub.numbers(&format!("m{:x},c", block + CHANNEL))?[..] else {
            return Err(DeviceError::Unexpected.into());
        };
        while cursor < size && done != cursor {
            let length = (if done < cursor { cursor } else { size })
                .saturating_sub(done)
                .min(PIECE);
            decoder.received(&stub.bytes(&format!("m{:x},{length:x}", buffer.wrapping_add(done)))?);
            done = (done + length) % size;
        }
        loop {
            match decoder.decode() {
                Ok(frame) => show(frame.display(false).to_string())?,
                Err(DecodeError::UnexpectedEof) => break,
                Err(DecodeError::Malformed) => return Err(fault(&"a message is damaged").into()),
            }
        }
    }
}
