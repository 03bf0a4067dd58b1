//! The file in which tables of words are kept from one run to the next.
//!
//! The file is `groupsift word tables`, a line end, the version byte 1 and the XXH3-128 hash of the generators.
//! Each table follows with the hashes of its name and options and of its bytes, their number in 8 bytes, and itself
//! in postcard's format. Numbers are little-endian.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use serde::Serialize;
use serde::de::DeserializeOwned;
use xxhash_rust::xxh3::{Xxh3, xxh3_128};

use super::plain::Plain;
use crate::chain::file::created_beside;
use crate::element::Element;
use crate::error::Error;
use crate::limits::Watch;

const MAGIC: &[u8] = b"groupsift word tables\n";

/// Any change to what a table holds, or to how it is laid out, takes a new version.
const VERSION: u8 = 1;

/// What comes before each table: the hash of what it depends on, the hash of its bytes, and their number.
const HEADING: usize = 16 + 16 + 8;

/// A path that holds tables, or nothing yet.
#[derive(Clone, Debug)]
pub(crate) struct TablesFile(PathBuf);

impl TablesFile {
    /// Fails if there is a file of another kind, which must not be overwritten, or if none can be made.
    pub(crate) fn new(path: &Path) -> Result<Self, Error> {
        let check = || {
            if !path.try_exists()? {
                return created_beside(path).map(drop);
            } else if !path.is_file() {
                return Err(io::Error::other("tables of words need a plain file"));
            }
            let mut start = Vec::new();
            File::open(path)?
                .take(MAGIC.len() as u64)
                .read_to_end(&mut start)?;
            match MAGIC.starts_with(&start) {
                true => Ok(()),
                false => Err(io::Error::other(
                    "this file holds no tables of words, and is left as it is",
                )),
            }
        };
        // A link is followed, so that it is not replaced.
        let file = Self(path.canonicalize().unwrap_or_else(|_| path.into()));
        check().map(|()| file).map_err(|source| Error::Io {
            path: path.into(),
            source,
        })
    }
}

/// The tables of one group, if they have a file.
#[derive(Clone, Debug)]
pub(super) struct Store {
    file: Option<TablesFile>,
    /// What the file begins with if it is for these generators.
    header: Vec<u8>,
    settings: Vec<u8>,
    /// Why the file could not be written. Writers take turns by it.
    fault: Arc<Mutex<Option<io::Error>>>,
}

/// Where a table lies in the file.
struct Section {
    key: u128,
    checksum: u128,
    start: u64,
    length: u64,
}

fn encoded(value: &impl Serialize) -> Vec<u8> {
    // Only a sequence of unknown length cannot be encoded, and there is none.
    postcard::to_allocvec(value).unwrap_or_default()
}

impl Store {
    pub(super) fn new(file: Option<&TablesFile>, generators: &[Element]) -> Self {
        let mut hash = Xxh3::new();
        for x in generators.iter().filter(|_| file.is_some()) {
            hash.update(&encoded(&Plain::of(x)));
        }
        Self {
            file: file.cloned(),
            header: [MAGIC, &[VERSION], &hash.digest128().to_le_bytes()].concat(),
            settings: Vec::new(),
            fault: Arc::default(),
        }
    }

    /// Returns the part of the store whose tables also depend on these `settings`.
    pub(super) fn with(&self, settings: impl Serialize) -> Self {
        Self {
            settings: [&self.settings[..], &encoded(&settings)].concat(),
            ..self.clone()
        }
    }

    /// Returns the table with this `name` from the file. If it is not there, it is made and added.
    pub(super) fn keep<T: Serialize + DeserializeOwned>(
        &self,
        name: impl Serialize,
        watch: &Watch,
        make: impl FnOnce() -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Some(TablesFile(path)) = &self.file else {
            return make();
        };
        let key = xxh3_128(&encoded(&(&self.settings, name)));
        if let Some(table) = self.read(path, key, watch) {
            return Ok(table);
        }
        let table = make()?;
        // A table that the time has cut short would make all later runs worse.
        if !watch.is_expired() {
            let mut fault = self.fault.lock().unwrap_or_else(PoisonError::into_inner);
            *fault = self.add(path, key, &encoded(&table)).err().or(fault.take());
        }
        Ok(table)
    }

    /// Fails if a table could not be written.
    pub(super) fn check(&self) -> Result<(), Error> {
        match (
            &self.file,
            &*self.fault.lock().unwrap_or_else(PoisonError::into_inner),
        ) {
            (Some(TablesFile(path)), Some(fault)) => Err(Error::Io {
                path: path.clone(),
                source: io::Error::new(fault.kind(), fault.to_string()),
            }),
            _ => Ok(()),
        }
    }

    /// Returns the file with its whole sections, if it is for these generators.
    fn open(&self, path: &Path) -> Option<(File, Vec<Section>)> {
        let (mut file, mut header) = (File::open(path).ok()?, self.header.clone());
        file.read_exact(&mut header)
            .ok()
            .filter(|()| header == self.header)?;
        let size = file.metadata().ok()?.len();
        let next = || {
            let (mut key, mut checksum, mut length) = ([0; 16], [0; 16], [0; 8]);
            for field in [&mut key[..], &mut checksum, &mut length] {
                file.read_exact(field).ok()?;
            }
            let (start, length) = (file.stream_position().ok()?, u64::from_le_bytes(length));
            let end = start.checked_add(length).filter(|&end| end <= size)?;
            file.seek(SeekFrom::Start(end)).ok()?;
            let [key, checksum] = [key, checksum].map(u128::from_le_bytes);
            Some(Section {
                key,
                checksum,
                start,
                length,
            })
        };
        let sections = std::iter::from_fn(next).collect();
        Some((file, sections))
    }

    fn read<T: DeserializeOwned>(&self, path: &Path, key: u128, watch: &Watch) -> Option<T> {
        let (mut file, sections) = self.open(path)?;
        let section = sections.into_iter().find(|section| section.key == key)?;
        let length = usize::try_from(section.length).ok();
        let mut bytes = vec![0; length.filter(|&length| length <= watch.limits.memory)?];
        file.seek(SeekFrom::Start(section.start)).ok()?;
        file.read_exact(&mut bytes).ok()?;
        (xxh3_128(&bytes) == section.checksum).then(|| postcard::from_bytes(&bytes).ok())?
    }

    /// Writes the file again with one more table. It is replaced at a stroke, so readers see it whole.
    fn add(&self, path: &Path, key: u128, bytes: &[u8]) -> io::Result<()> {
        let mut new = created_beside(path)?;
        new.write_all(&self.header)?;
        if let Some((mut old, sections)) = self.open(path) {
            for section in sections.into_iter().filter(|section| section.key != key) {
                old.seek(SeekFrom::Start(section.start - HEADING as u64))?;
                io::copy(&mut (&old).take(HEADING as u64 + section.length), &mut new)?;
            }
        }
        let [key, checksum] = [key, xxh3_128(bytes)].map(u128::to_le_bytes);
        for field in [
            &key[..],
            &checksum,
            &(bytes.len() as u64).to_le_bytes(),
            bytes,
        ] {
            new.write_all(field)?;
        }
        Ok(new.into_temp_path().persist(path)?)
    }
}
