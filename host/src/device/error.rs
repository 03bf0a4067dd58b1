//! What can go wrong between the host and a board.

use std::io;
use std::path::PathBuf;
use std::time::Duration;

use groupsift_core::wire::{Fault, FrameError, VERSION};

use crate::element::Shape;

#[derive(Debug, thiserror::Error)]
pub(crate) enum DeviceError {
    #[error("{0}: {1}")]
    Port(String, io::Error),
    #[error("cannot start qemu-system-arm, which `--emulate` needs: {0}")]
    NoEmulator(io::Error),
    #[error(
        "no image for {0} was found: run `firmware/build {0}` in a checkout of groupsift, \
         or pass `--image FILE`"
    )]
    NoImage(&'static str),
    #[error("{}: {}", .0.display(), .1)]
    Image(PathBuf, io::Error),
    #[error("QEMU stopped; is the image for this board? It said: {0}")]
    EmulatorStopped(String),
    #[error("timed out: the board gave no reply in {0:?}; is it running the firmware?")]
    Timeout(Duration),
    #[error("timed out: the board gave no readable reply in {0:?}, and {1}")]
    BadLine(Duration, FrameError),
    #[error("the board was reset during a request")]
    Reset,
    #[error("the board speaks protocol version {0}, and groupsift {VERSION}: flash it again")]
    Version(u8),
    #[error("the board's reply does not answer the request")]
    Unexpected,
    #[error("the board refused: {}", reason(.0))]
    Refused(Fault),
    #[error("the board's firmware is too old to take this chain at run time: flash it again")]
    NoUploads,
    #[error(
        "a board takes matrices over GF(2) and permutations of under 65,536 points, and no {0}; `groupsift chain emit` serves those"
    )]
    Shape(Shape),
    #[error("the board's program for element {0} does not evaluate to it")]
    WrongProgram(u64),
    #[error("the board's chain misses element {0}, which is a member")]
    MissedMember(u64),
    #[error("the image's log cannot be read: {0}")]
    Log(String),
    #[error("the image ran into a fault, such as an overflow of its stack")]
    HardFault,
    #[error(transparent)]
    Host(#[from] crate::error::Error),
}

fn reason(fault: &Fault) -> String {
    match fault {
        Fault::Frame(error) => error.to_string(),
        Fault::UnknownChain => "it has no such chain".into(),
        Fault::ErrorBound => groupsift_core::Error::ErrorBound.to_string(),
        Fault::Dimension => "a matrix or an upload has the wrong size".into(),
        Fault::Singular => "a matrix is singular".into(),
        Fault::NotStandard(index) => groupsift_core::Error::NotStandard(*index).to_string(),
        Fault::HeapFull { needed, available } => format!(
            "this needs {needed} bytes of heap, and it has {available}; \
             a smaller chain or a larger `--epsilon` may fit, or `groupsift chain emit`, which uses flash"
        ),
        Fault::NothingSelected => "it has been reset since the group was selected".into(),
        Fault::Internal => "its firmware is at fault; see its log".into(),
    }
}
