//! Writes a stabiliser chain as a chain file, with as many labels as there is room for.

use groupsift_core::Group;

use super::draft::Draft;
use super::level::Level;
use super::point::Point;
use super::schreier::Stabilisers;
use crate::chain::file::ChainFile;
use crate::error::Error;
use crate::program::lines::Program;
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

impl Stabilisers<'_> {
    /// Returns the file, for a group of this name with so many `generators`.
    pub(crate) fn encode(
        &self,
        group: &str,
        generators: usize,
        storage: Storage,
    ) -> Result<ChainFile, Error> {
        let mut levels: Vec<_> = self.levels.iter().filter(|level| level.len() > 1).collect();
        // Even the chain of the trivial group has an orbit, by which it is known for what it is.
        let fixed = levels
            .is_empty()
            .then(|| Level::new(self.ambient, Point::first(self.ambient)));
        levels.extend(&fixed);
        let edges: usize = levels.iter().map(|level| level.edges.len()).sum();
        let labels = match storage {
            Storage::Ample => ((1 << 21) / self.ambient.identity().bytes())
                .max(24 * levels.len())
                .min(1 << 14),
            Storage::AtMost(most) => most.saturating_sub(edges + 1),
            Storage::EachLevel(most) => most * levels.len(),
        };
        let (watch, spent) = self.limits(usize::MAX);
        let room = watch.limits.memory.saturating_sub(spent);
        let labels = labels.min(room / 2 / self.ambient.identity().bytes());
        let is_tight = matches!(storage, Storage::EachLevel(_));
        let write = |most: usize| self.write(group, generators, &levels, (most, is_tight));
        let file = write((labels / levels.len()).min(126))
            .or_else(|_| write(0))
            .map_err(|_| {
                Error::Limit(format!(
                    "a stabiliser chain of this group, whose order is about 10^{}, needs more than \
                 the 65,534 lines that a chain file can hold",
                    self.order_from(0).to_string().len() - 1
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
    fn write(
        &self,
        group: &str,
        generators: usize,
        levels: &[&Level],
        (most, is_tight): (usize, bool),
    ) -> Result<ChainFile, Error> {
        let lines = levels.iter().map(|level| 48 + level.len().min(most)).sum();
        let writer = Writer::continuing(Program::new(generators), lines);
        let mut draft = Draft::new(writer, most, is_tight);
        // Nearly every answer needs the ancestors of the deepest generators. At the start of the
        // table, they are copied as one block.
        for (x, _) in levels.iter().flat_map(|level| &level.generators) {
            draft.writer.write(&x.word);
        }
        for level in levels {
            draft.level(
                (level.base().view(self.ambient), &level.tree),
                |point| level.orbit.key(self.ambient, point),
                |writer, edge| writer.write(&level.edges[edge].element.word),
            )?;
        }
        draft.finish(group, &[])
    }
}
