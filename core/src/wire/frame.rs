//! Frames: version, sequence number, message and CRC-32, COBS-encoded between two zeros.

use core::{fmt, mem};

use crc::{CRC_32_ISO_HDLC, Crc, Digest, NoTable};
use postcard::ser_flavors::Flavor;
use serde::{Deserialize, Serialize};

/// The first byte of a frame. The framing is the same in all versions, and messages may differ.
pub const VERSION: u8 = 1;

/// The sequence number of a frame that answers no readable request. Requests do not use it.
pub const UNSOLICITED: u8 = 0;

static CRC: Crc<u32, NoTable> = Crc::<u32, NoTable>::new(&CRC_32_ISO_HDLC);

/// Why a frame could not be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "defmt", derive(defmt::Format))]
pub enum FrameError {
    /// The frame is truncated or fails its checksum.
    Corrupt,
    /// The frame is longer than the receiver's buffer.
    Oversized,
    /// The frame is intact, and has this other version.
    Version(u8),
    /// The frame is intact, and holds no message of its version.
    Message,
}

impl fmt::Display for FrameError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Corrupt => f.write_str("a frame was truncated or corrupt"),
            Self::Oversized => f.write_str("a frame was too long"),
            Self::Version(version) => write!(f, "a frame had unknown protocol version {version}"),
            Self::Message => f.write_str("a frame held an unknown message"),
        }
    }
}

impl core::error::Error for FrameError {}

/// A frame that has passed its checksum.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    /// Chosen by the host for each request, and repeated in the reply.
    pub sequence: u8,
    version: u8,
    body: &'a [u8],
}

impl<'a> Frame<'a> {
    /// Decodes the bytes between two zeros in place.
    fn decode(encoded: &'a mut [u8]) -> Result<Self, FrameError> {
        let len = cobs::decode_in_place(encoded).map_err(|_| FrameError::Corrupt)?;
        match encoded.get(..len).and_then(<[u8]>::split_last_chunk) {
            Some((summed @ [version, sequence, body @ ..], &sum))
                if CRC.checksum(summed).to_le_bytes() == sum =>
            {
                Ok(Self {
                    sequence: *sequence,
                    version: *version,
                    body,
                })
            }
            _ => Err(FrameError::Corrupt),
        }
    }

    /// Reads the message, which must fill the frame.
    pub fn message<T: Deserialize<'a>>(&self) -> Result<T, FrameError> {
        if self.version != VERSION {
            return Err(FrameError::Version(self.version));
        }
        match postcard::take_from_bytes(self.body) {
            Ok((message, [])) => Ok(message),
            _ => Err(FrameError::Message),
        }
    }
}

/// Finds frames of at most `N` encoded bytes in a stream. After any bytes at all, the next zero
/// puts it back in step.
#[derive(Clone, Debug)]
pub struct Receiver<const N: usize> {
    buffer: [u8; N],
    /// The bytes since the last zero, of which the first `N` are kept.
    len: usize,
}

impl<const N: usize> Receiver<N> {
    /// Returns a receiver that is at the start of a frame.
    pub const fn new() -> Self {
        Self {
            buffer: [0; N],
            len: 0,
        }
    }

    /// Takes the next byte, and returns the frame that it ends, if any.
    pub fn push(&mut self, byte: u8) -> Option<Result<Frame<'_>, FrameError>> {
        if byte != 0 {
            if let Some(place) = self.buffer.get_mut(self.len) {
                *place = byte;
            }
            self.len = self.len.saturating_add(1);
            return None;
        }
        match self.buffer.get_mut(..mem::take(&mut self.len)) {
            Some([]) => None,
            Some(encoded) => Some(Frame::decode(encoded)),
            None => Some(Err(FrameError::Oversized)),
        }
    }
}

impl<const N: usize> Default for Receiver<N> {
    fn default() -> Self {
        Self::new()
    }
}

/// Passes the frame for `message` to `write`, in pieces, so that a message of any length needs
/// just one COBS block of memory. Fails only for a type that postcard cannot represent.
pub fn send<T: Serialize>(
    sequence: u8,
    message: &T,
    mut write: impl FnMut(&[u8]),
) -> Result<(), FrameError> {
    // This zero ends whatever noise or half frame the receiver holds.
    write(&[0]);
    let sender = Sender {
        block: &mut [0; BLOCK],
        len: 1,
        digest: CRC.digest(),
        write,
    };
    postcard::serialize_with_flavor(&(VERSION, sequence, message), sender)
        .map_err(|_| FrameError::Message)
}

/// The longest COBS block: its length, and 254 bytes that are not zero.
const BLOCK: usize = 255;

/// Checksums and COBS-encodes as postcard writes. The `cobs` crate would need the whole frame.
struct Sender<'a, W> {
    block: &'a mut [u8; BLOCK],
    len: usize,
    digest: Digest<'static, u32, NoTable>,
    write: W,
}

impl<W: FnMut(&[u8])> Sender<'_, W> {
    // A copy for every field of every message would cost a device kilobytes of flash.
    #[inline(never)]
    fn add(&mut self, bytes: &[u8]) {
        self.digest.update(bytes);
        bytes.iter().for_each(|&byte| self.encode(byte));
    }

    fn encode(&mut self, byte: u8) {
        if byte != 0 {
            self.block[self.len] = byte;
            self.len += 1;
        }
        if byte == 0 || self.len == BLOCK {
            self.block[0] = self.len as u8;
            (self.write)(&self.block[..self.len]);
            self.len = 1;
        }
    }
}

impl<W: FnMut(&[u8])> Flavor for Sender<'_, W> {
    type Output = ();

    fn try_push(&mut self, byte: u8) -> postcard::Result<()> {
        self.try_extend(&[byte])
    }

    fn try_extend(&mut self, bytes: &[u8]) -> postcard::Result<()> {
        self.add(bytes);
        Ok(())
    }

    fn finalize(mut self) -> postcard::Result<()> {
        for byte in self.digest.clone().finalize().to_le_bytes() {
            self.encode(byte);
        }
        // COBS closes the last block with a zero that decoding drops.
        self.encode(0);
        (self.write)(&[0]);
        Ok(())
    }
}
