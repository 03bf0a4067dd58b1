//! A board, and what it says about itself.

use std::time::Duration;

use groupsift_core::wire::{Reply, Report, Request};

use super::connection::Connection;
use super::error::DeviceError;
use super::link::Link;

/// A board that has said what it is.
pub(crate) struct Device {
    pub(super) connection: Connection,
    pub(crate) board: String,
    pub(crate) firmware: String,
    /// The chains in flash, with each group's default before its others.
    pub(crate) chains: Vec<DeviceChain>,
    pub(crate) ticks_per_second: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct DeviceChain {
    pub(crate) group: String,
    pub(crate) name: String,
    pub(crate) is_default: bool,
    pub(crate) stored_elements: u16,
}

impl Device {
    /// Asks the board what it is. Here and later, each reply may take up to `timeout`.
    pub(crate) fn connect(link: Box<dyn Link>, timeout: Duration) -> Result<Self, DeviceError> {
        let mut connection = Connection::new(link, timeout);
        let (board, firmware, count, ticks_per_second) =
            connection.ask(&Request::Identify, |reply| match reply {
                Reply::Identity(x) => Some((
                    x.board.to_owned(),
                    x.firmware.to_owned(),
                    x.chains,
                    x.ticks_per_second,
                )),
                _ => None,
            })?;
        let mut chains: Vec<DeviceChain> = Vec::new();
        for index in 0..count {
            let chain = connection.ask(&Request::Describe(index), |reply| match reply {
                Reply::Description(x) => Some(DeviceChain {
                    group: x.group.to_owned(),
                    name: x.name.to_owned(),
                    is_default: chains.iter().all(|chain| chain.group != x.group),
                    stored_elements: x.stored_elements,
                }),
                _ => None,
            })?;
            chains.push(chain);
        }
        Ok(Self {
            connection,
            board,
            firmware,
            chains,
            ticks_per_second,
        })
    }

    pub(crate) fn report(&mut self) -> Result<Report, DeviceError> {
        self.connection.ask(&Request::Report, |reply| match reply {
            Reply::Report(report) => Some(report),
            _ => None,
        })
    }
}
