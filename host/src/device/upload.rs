//! Writes a prepared chain, and then each element, into a board's heap.

use groupsift_core::wire::{Fault, FrameError, PIECE, Reply, Request, Upload};

use super::connection::Connection;
use super::error::DeviceError;
use crate::element::{Element, Shape};
use crate::emit::{Embedding, rows, stored_words};

/// A chain that a board holds.
pub(super) struct Uploaded {
    /// Where the element to sift belongs.
    offset: usize,
}

impl Uploaded {
    /// Also returns the most lines that the board has room for.
    pub(super) fn new(
        connection: &mut Connection,
        embedding: &Embedding,
    ) -> Result<(Self, u32), DeviceError> {
        let (request, dimension) = kind(embedding.shape())?;
        let (tables, prepared) = (embedding.tables(), embedding.prepared(false));
        let long = |words: &[u32]| words.iter().flat_map(|word| word.to_le_bytes()).collect();
        let parts: [Vec<u8>; 8] = [
            long(tables.trials.as_flattened()),
            long(tables.index),
            given(&embedding.generators[0]),
            embedding
                .elements
                .iter()
                .flat_map(stored_words)
                .flat_map(u16::to_le_bytes)
                .collect(),
            tables.table.into(),
            tables.values.into(),
            tables.steps.into(),
            tables.orbits.into(),
        ];
        let upload = Upload {
            dimension,
            generators: tables.generators,
            stored: embedding.elements.len() as u16,
            slots: embedding.working_elements() as u16,
            lines: prepared.program_capacity().try_into().unwrap_or(u16::MAX),
            scratch: prepared.scratch_len() as u32,
            parts: parts
                .each_ref()
                .map(|part| part.len().try_into().unwrap_or(u32::MAX)),
        };
        let capacity = connection
            .select(&request(upload))
            .map_err(|error| match error {
                DeviceError::Refused(Fault::Frame(FrameError::Message)) => DeviceError::NoUploads,
                other => other,
            })?;
        write(connection, 0, &parts.concat())?;
        let offset = parts[0].len() + parts[1].len();
        Ok((Self { offset }, capacity))
    }

    /// Writes `g`, and returns the request that sifts it.
    pub(super) fn request(
        &self,
        connection: &mut Connection,
        g: &Element,
        seed: u64,
    ) -> Result<Request, DeviceError> {
        write(connection, self.offset, &given(g))?;
        Ok(Request::SiftWritten { seed })
    }
}

/// Makes the request for an upload of some sizes.
type Announce = fn(Upload) -> Request;

/// Returns how a chain for elements of this `shape` is uploaded, and their dimension or degree.
pub(super) fn kind(shape: Shape) -> Result<(Announce, u16), DeviceError> {
    let (request, size): (Announce, _) = match shape {
        Shape::Matrix {
            field: 2,
            dimension,
        } => (Request::Upload, dimension),
        Shape::Permutation { degree } => (Request::UploadPoints, degree),
        _ => return Err(DeviceError::Shape(shape)),
    };
    Ok((
        request,
        size.try_into().map_err(|_| DeviceError::Shape(shape))?,
    ))
}

fn given(g: &Element) -> Vec<u8> {
    rows(g)
        .into_iter()
        .flatten()
        .flat_map(u16::to_le_bytes)
        .collect()
}

fn write(connection: &mut Connection, start: usize, bytes: &[u8]) -> Result<(), DeviceError> {
    for (piece, offset) in bytes.chunks(PIECE).zip((start as u32..).step_by(PIECE)) {
        let bytes = piece.iter().copied().collect();
        connection.ask(&Request::Write { offset, bytes }, |reply| {
            (reply == Reply::Written).then_some(())
        })?;
    }
    Ok(())
}
