//! Chain files: the built-in ones and those on disk.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use groupsift_core::chain::layout::{
    Body, MAGIC, Orbit, Span, Test, VERSION_1, VERSION_2, checksum,
};
use groupsift_core::{Chain, built_in};
use num_bigint::BigUint;

use super::catalogue::{self, Known};
use crate::element::Shape;
use crate::error::Error;

/// This bounds what a wrong file or an endless device can take. It is room for 30 million points.
const LONGEST_FILE: u64 = 1 << 30;

/// The bytes of a chain file that has passed the checks on load.
///
/// ```
/// let file = groupsift::ChainFile::built_in("m11", Some("paper-2"))?;
/// assert_eq!((file.chain().group(), file.chain().name()), ("M11", "paper-2"));
/// # Ok::<(), groupsift::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ChainFile(Cow<'static, [u8]>);

impl ChainFile {
    /// Returns the built-in chain of this name, or else the group's best.
    pub fn built_in(group: &str, name: Option<&str>) -> Result<Self, Error> {
        let group = catalogue::find(group)?.name;
        let is_wanted = |own: &str| name.is_none_or(|name| own.eq_ignore_ascii_case(name));
        match built_in_chains(group).find(|(own, _)| is_wanted(own)) {
            Some((_, file)) => Ok(file),
            None => Err(Error::UnknownChain {
                group: group.to_owned(),
                name: name.unwrap_or_default().to_owned(),
                available: (built_in_chains(group).map(|(own, _)| own))
                    .collect::<Vec<_>>()
                    .join(", "),
            }),
        }
    }

    /// Tells whether some built-in group has a chain of this `name`, such as `fast`.
    pub fn is_built_in_name(name: &str) -> bool {
        (built_in::ALL.iter()).any(|bytes| names_in(bytes).is_some_and(|(_, own)| own == name))
    }

    /// Checks `bytes` and takes them.
    pub fn from_bytes(bytes: Vec<u8>) -> Result<Self, Error> {
        Chain::decode(&bytes)?;
        Ok(Self(bytes.into()))
    }

    /// Returns the file for `body`, in the oldest format that can hold it.
    pub(crate) fn from_body(body: Body<'_>) -> Result<Self, Error> {
        let bytes = match body.orbits {
            [] if !Chain::from_body(body).is_reduction() => {
                postcard::to_allocvec(&(MAGIC, VERSION_1, body))
            }
            orbits => postcard::to_allocvec(&(MAGIC, VERSION_2, body, orbits.len())),
        };
        let mut bytes = bytes.map_err(|_| groupsift_core::Error::StorageFull)?;
        bytes.reserve_exact(body.orbits.len() + 4);
        bytes.extend_from_slice(body.orbits);
        bytes.extend(checksum(&bytes));
        Self::from_bytes(bytes)
    }

    /// Reads and checks a file.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref().to_owned();
        let mut bytes = Vec::new();
        let read = File::open(&path).and_then(|mut file| {
            (&mut file)
                .take(MAGIC.len() as u64)
                .read_to_end(&mut bytes)?;
            let rest = if bytes == MAGIC { LONGEST_FILE } else { 0 };
            file.take(rest).read_to_end(&mut bytes)
        });
        match read.map(|_| Chain::decode(&bytes).err()) {
            Err(source) => Err(Error::Io { path, source }),
            Ok(Some(source)) => Err(Error::ChainFile { path, source }),
            Ok(None) => Ok(Self(bytes.into())),
        }
    }

    /// Writes the file whole or not at all: on an error, what was at `path` is still there.
    pub fn write(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        let path = path.as_ref();
        write_whole(path, &self.0).map_err(|source| Error::Io {
            path: path.to_owned(),
            source,
        })
    }

    /// Returns the bytes.
    pub fn bytes(&self) -> &[u8] {
        &self.0
    }

    /// Returns the chain, for [`groupsift_core`].
    pub fn chain(&self) -> Chain<'_> {
        Chain::from_body(Body::read(&self.0).expect("the bytes were checked").0)
    }

    /// Returns the labels and the orbit of each step of a stabiliser chain.
    pub(crate) fn orbits(&self) -> impl Iterator<Item = (Span, Orbit<'_>)> {
        let chain = self.chain();
        chain.steps().filter_map(move |step| match step.test {
            Test::Fixes(offset) => Some((*step.search.elements(), chain.body().orbit(offset)?)),
            _ => None,
        })
    }

    /// Returns the order of the group, as the file states it, or 0 if that is not known.
    pub(crate) fn order(&self) -> BigUint {
        let chain = self.chain();
        match chain.is_stabiliser_chain() {
            true => chain.steps().map(|step| step.p.1).product(),
            false => postcard::from_bytes::<u128>(chain.body().notes)
                .unwrap_or(0)
                .into(),
        }
    }

    pub(crate) fn is_built_in(&self) -> bool {
        built_in::ALL.contains(&self.bytes())
    }

    /// Returns the built-in group whose standard generators the chain is written in, if any. Its
    /// name alone may be any text of the user's.
    pub(crate) fn known_group(&self) -> Option<&'static Known> {
        if self.is_built_in() {
            return catalogue::find(self.chain().group()).ok();
        }
        self.chain().conditions().next()?;
        let conditions = self.chain().conditions();
        let conditions: Vec<_> = conditions.map(|x| (x.word().to_vec(), x.order())).collect();
        known_by(self.chain().group(), &conditions)
    }

    /// Checks that the chain is for the group that the user `named`, if any.
    pub(crate) fn check_group(&self, named: Option<&str>) -> Result<(), Error> {
        let own = self.chain().group();
        let usual = |name| catalogue::find(name).map_or(name, |group| group.name);
        match named {
            Some(named) if !usual(named).eq_ignore_ascii_case(usual(own)) => {
                Err(Error::WrongChain {
                    chain: own.to_owned(),
                    named: named.to_owned(),
                })
            }
            _ => Ok(()),
        }
    }
}

/// Returns the group's built-in chains with their names, the best first.
pub(crate) fn built_in_chains(group: &str) -> impl Iterator<Item = (&'static str, ChainFile)> {
    built_in::ALL.iter().filter_map(move |&bytes| {
        let (own, name) = names_in(bytes)?;
        (own == group.as_bytes()).then_some((name, ChainFile(bytes.into())))
    })
}

/// Returns the names of a built-in file's group and chain. A body begins with these two, and the rest
/// need not be touched.
fn names_in(bytes: &[u8]) -> Option<(&[u8], &str)> {
    postcard::from_bytes(&bytes[MAGIC.len() + 1..]).ok()
}

/// Returns the built-in group of this name, if these are the conditions on its standard generators.
pub(crate) fn known_by(name: &str, conditions: &[(Vec<u8>, u32)]) -> Option<&'static Known> {
    let group = catalogue::find(name).ok()?;
    let is_alike = |own: &ChainFile| {
        let pairs = own
            .chain()
            .conditions()
            .map(|x| (x.word().to_vec(), x.order()));
        pairs.eq(conditions.iter().cloned())
    };
    let mut best = built_in_chains(group.name).take(1);
    best.all(|(_, own)| is_alike(&own)).then_some(group)
}

/// Returns the folder that holds `path`, which for a bare name is the working directory.
pub(crate) fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path.parent().unwrap_or(Path::new("")))
}

fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // Renaming would replace a link, a pipe or a device instead of writing to it.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    if path.metadata().is_ok_and(|old| !old.is_file()) {
        return std::fs::write(path, bytes);
    }
    Ok(written_beside(&path, bytes)?.persist(path)?)
}

/// Makes a new file in the folder of `path`. It is removed unless it is given a name.
pub(crate) fn created_beside(path: &Path) -> io::Result<tempfile::NamedTempFile> {
    tempfile::Builder::new().make_in(folder_of(path), |name| File::create_new(name))
}

/// The same, and writes `bytes` to it.
pub(crate) fn written_beside(path: &Path, bytes: &[u8]) -> io::Result<tempfile::TempPath> {
    let mut file = created_beside(path)?;
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    Ok(file.into_temp_path())
}

/// Refuses to make a chain file, or anything for a chip, for elements that core does not have.
pub(crate) fn check_storable(shape: Shape) -> Result<(), Error> {
    match shape {
        Shape::OverRing { ring, .. } => Err(Error::Limit(format!(
            "chain files and firmware take permutations, and matrices over fields of order up to 256, but not over {ring}"
        ))),
        _ => Ok(()),
    }
}
