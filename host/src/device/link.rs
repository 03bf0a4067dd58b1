//! A line that carries bytes to and from a board, and the serial port as one.

use std::io::{self, ErrorKind};
use std::time::Duration;

use groupsift_core::wire::BAUD_RATE;
use serialport::{ClearBuffer, SerialPort};

use super::error::DeviceError;

pub(crate) trait Link {
    fn write(&mut self, bytes: &[u8]) -> Result<(), DeviceError>;

    /// Returns the bytes that have arrived, or none after waiting for `timeout`.
    fn read(&mut self, timeout: Duration) -> Result<Vec<u8>, DeviceError>;
}

pub(crate) struct Port {
    name: String,
    port: Box<dyn SerialPort>,
}

impl Port {
    /// Opens the port, and discards what was meant for its previous user.
    pub(crate) fn open(name: &str, timeout: Duration) -> Result<Self, DeviceError> {
        let open = || -> io::Result<_> {
            let port = serialport::new(name, BAUD_RATE).timeout(timeout).open()?;
            port.clear(ClearBuffer::Input)?;
            Ok(port)
        };
        let port = open().map_err(|error| DeviceError::Port(name.to_owned(), error))?;
        let name = name.to_owned();
        Ok(Self { name, port })
    }

    fn blame(&self, error: io::Error) -> DeviceError {
        DeviceError::Port(self.name.clone(), error)
    }
}

impl Link for Port {
    fn write(&mut self, bytes: &[u8]) -> Result<(), DeviceError> {
        (self.port.write_all(bytes)).map_err(|error| self.blame(error))
    }

    fn read(&mut self, timeout: Duration) -> Result<Vec<u8>, DeviceError> {
        let mut buffer = [0; 1024];
        let timed = self.port.set_timeout(timeout).map_err(io::Error::from);
        match timed.and_then(|()| self.port.read(&mut buffer)) {
            Ok(0) => Err(self.blame(ErrorKind::UnexpectedEof.into())),
            Ok(count) => Ok(buffer[..count].to_vec()),
            Err(error) if matches!(error.kind(), ErrorKind::TimedOut | ErrorKind::Interrupted) => {
                Ok(Vec::new())
            }
            Err(error) => Err(self.blame(error)),
        }
    }
}
