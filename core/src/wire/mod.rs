//! The protocol between host and device: postcard messages in checksummed COBS frames.
//!
//! `docs/protocol.md` specifies the bytes, which change only with [`VERSION`]. These types are not
//! stable: they are public only for the `groupsift` crate and the firmware.
//!
//! ```
//! use groupsift_core::wire::{self, Receiver, Request};
//!
//! let mut line = Vec::new();
//! wire::send(7, &Request::Identify, |bytes| line.extend_from_slice(bytes))?;
//!
//! let mut receiver = Receiver::<{ wire::REQUEST_CAPACITY }>::new();
//! let mut received = Vec::new();
//! for byte in line {
//!     if let Some(frame) = receiver.push(byte) {
//!         let frame = frame?;
//!         received.push((frame.sequence, frame.message::<Request>()?));
//!     }
//! }
//! assert_eq!(received, [(7, Request::Identify)]);
//! # Ok::<(), wire::FrameError>(())
//! ```

mod frame;
mod message;
#[cfg(test)]
mod tests;

pub use frame::{Frame, FrameError, Receiver, UNSOLICITED, VERSION, send};
pub use message::{
    Answer, Description, Fault, Identity, Line, Lines, MAX_DIMENSION, Matrix, PIECE, Reply, Report,
    Request, Upload, Verdict,
};

/// The speed of the serial line, with 8 data bits, no parity and one stop bit.
pub const BAUD_RATE: u32 = 115_200;

/// A capacity of a [`Receiver`] that holds every [`Request`].
pub const REQUEST_CAPACITY: usize = 128;
