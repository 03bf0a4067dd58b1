//! Writes a stabiliser chain as a chain file, with as many labels as there is room for.

use groupsift_core::Group;
use num_bigint::BigUint;

use super::draft::Draft;
use super::trees::{Tree, Trees};
use crate::chain::file::ChainFile;
use crate::error::Error;
use crate::program::writer::Writer;

/// How many elements a prepared chain may store.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Storage {
    /// As many as repay their products within some hundreds of sifts.
    Ample,
    AtMost(usize),
    /// So many to a level, or as few as will do, beside the smallest hash tables.
    EachLevel(usize),
}

impl Trees {
    /// Returns the file, for a group of this name.
    pub(crate) fn encode(&self, group: &str, storage: Storage) -> Result<ChainFile, Error> {
        let (levels, bytes) = (self.levels.len(), self.ambient.identity().bytes());
        let labels = match storage {
            Storage::Ample => ((1 << 21) / bytes).max(24 * levels).min(1 << 14),
            Storage::AtMost(most) => {
                most.saturating_sub(self.levels.iter().map(|x| x.forest.edges).sum::<usize>() + 1)
            }
            Storage::EachLevel(most) => most * levels,
        };
        let is_tight = matches!(storage, Storage::EachLevel(_));
        let file = (self.write(
            group,
            (labels.min(self.room / bytes) / levels).min(126),
            is_tight,
        ))
        .or_else(|_| self.write(group, 0, is_tight))
        .map_err(|_| {
            let order: BigUint = self.levels.iter().map(|level| level.orbit.len()).product();
            Error::Limit(format!(
                "a stabiliser chain of this group, whose order is about 10^{}, needs more than \
                     the 65,534 lines that a chain file can hold",
                order.to_string().len() - 1
            ))
        })?;
        match (storage, file.chain().stored_elements()) {
            (Storage::AtMost(most), stored) if stored > most => Err(Error::Limit(format!(
                "a stabiliser chain needs {stored} stored elements; raise the option `budget`"
            ))),
            _ => Ok(file),
        }
    }

    /// Writes the file with `most` labels to a level, where single edges are no more than that.
    fn write(&self, group: &str, most: usize, is_tight: bool) -> Result<ChainFile, Error> {
        let labels = self.levels.iter().map(|x| x.orbit.len().min(most)).sum();
        let writer = Writer::continuing(self.edges.table.clone(), labels);
        let mut draft = Draft::new(writer, most, is_tight);
        for Tree {
            orbit,
            forest,
            numbers,
        } in &self.levels
        {
            draft.level(
                (orbit.base.view(&self.ambient), forest),
                |point| orbit.key(&self.ambient, point),
                |edge| self.edges.values[numbers[edge] as usize],
            )?;
        }
        draft.finish(group, &[])
    }
}
