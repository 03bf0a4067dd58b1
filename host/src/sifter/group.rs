//! The short way to use the library: one type that answers every question about a group.

use std::cell::Cell;
use std::hash::Hash;
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

use groupsift_core::Outcome;
use num_bigint::BigUint;
use rustc_hash::FxHashMap;

use super::front::{Need, Sifter};
use super::options::Options;
use super::solve::Goal;
use super::speller::{Tables, Terms, Word, WordOptions, costs_of, names_of};
use crate::element::Element;
use crate::error::Error;
use crate::error::format::Cause;
use crate::format::names::Names;
use crate::format::{self, NamedGenerators};
use crate::limits::Budget;
use crate::method::node::Workspace;
use crate::program::lines::Program;
use crate::words::{TablesFile, Wishes};

/// The group that some permutations or matrices generate. Threads may share it.
///
/// Elements are fitted to the group: a permutation gains or loses fixed points, and a matrix moves to
/// the group's field. In a product the left factor acts first.
///
/// ```
/// let square = groupsift::Group::new(["(1,2,3,4)".parse()?, "(2,4)".parse()?])?;
/// let square = square.with_names(["turn", "flip"])?;
/// assert_eq!(square.word(&"(1,4,3,2)".parse()?)?.to_string(), "turn^-1");
/// assert!(!square.contains(&"(1,2)".parse()?)?);
/// # Ok::<(), groupsift::Error>(())
/// ```
#[derive(Debug)]
pub struct Group {
    sifter: Sifter,
    names: Arc<Names>,
    terms: Terms,
    /// The tables for each kind of word that has been asked for.
    finders: Mutex<FxHashMap<Wishes, Arc<Tables>>>,
}

thread_local! {
    /// The buffers of this thread's latest answer, which the next one reuses.
    static WORKSPACE: Cell<Option<Box<Workspace>>> = const { Cell::new(None) };
}

impl Group {
    /// Prepares the group of these `generators`, with the default [`Options`].
    ///
    /// # Errors
    /// The generators lie in no one group, or the group is beyond a limit.
    pub fn new(generators: impl IntoIterator<Item = Element>) -> Result<Self, Error> {
        Self::with_options(Options::new().generators(generators.into_iter().collect()))
    }

    /// Prepares a built-in group, such as `M24` or `Co1`, on its standard generators.
    ///
    /// # Errors
    /// No built-in group with generators has this name.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::with_options(Options::new().group(name))
    }

    /// Prepares the group of the generators in files, under the names that they have there. Use
    /// [`NamedGenerators`] to see what the reader has guessed, or to choose its options.
    ///
    /// # Errors
    /// A file cannot be read, two generators have one name, or as for [`new`](Self::new).
    pub fn read(paths: &[impl AsRef<Path>]) -> Result<Self, Error> {
        let read = NamedGenerators::read(paths, format::Options::default())?;
        let names = names_of(&read.names, read.elements.len())?;
        Ok(Self {
            names,
            ..Self::new(read.elements)?
        })
    }

    /// Prepares the group that `options` describe.
    ///
    /// # Errors
    /// As for [`new`](Self::new), or the options do not suit the generators.
    pub fn with_options(mut options: Options) -> Result<Self, Error> {
        format::fit_together(&mut options.generators).map_err(misfit)?;
        let sifter = Sifter::new(options)?;
        let names = Names::plain(sifter.generators().len()).into();
        Ok(Self::around(sifter, (names, Terms::default())))
    }

    pub(crate) fn around(sifter: Sifter, (names, terms): (Arc<Names>, Terms)) -> Self {
        Self {
            sifter,
            names,
            terms,
            finders: Mutex::default(),
        }
    }

    /// Gives the generators the `names` in which words are printed, in place of a, b, ….
    ///
    /// # Errors
    /// There is not one name for each generator, or two are the same.
    pub fn with_names(
        self,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> Result<Self, Error> {
        let names = Vec::from_iter(names.into_iter().map(|name| Some(name.into())));
        let (given, count) = (names.len(), self.sifter.generators().len());
        if given != count {
            return Err(Error::Generators(format!(
                "there are {given} names for {count} generators"
            )));
        }
        Ok(Self {
            names: names_of(&names, count)?,
            ..self
        })
    }

    /// Gives each generator the cost of one of its letters, from 0 to 10,000, in place of 1. Words are
    /// then made cheap rather than short.
    ///
    /// ```
    /// let group = groupsift::Group::new(["(1,2)".parse()?, "(2,3)".parse()?, "(1,3)".parse()?])?;
    /// let word = group.with_costs([0, 2, 5])?.word(&"(1,3)".parse()?)?;
    /// assert_eq!((&*word.to_string(), word.cost()), ("a*b*a", 2));
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    ///
    /// # Errors
    /// There is not one cost for each generator, or one is too large.
    pub fn with_costs(mut self, costs: impl IntoIterator<Item = u32>) -> Result<Self, Error> {
        let count = self.sifter.generators().len();
        self.terms.costs = Some(costs_of(costs.into_iter().collect(), count)?);
        self.finders = Mutex::default();
        Ok(self)
    }

    /// Keeps the tables for words in a file, so that a later run need not make them. Those that it
    /// lacks are added when they are first needed. Tables for other generators are replaced.
    ///
    /// # Errors
    /// There is a file of another kind at `path`, or none can be made there.
    pub fn with_tables(mut self, path: impl AsRef<Path>) -> Result<Self, Error> {
        self.terms.file = Some(TablesFile::new(path.as_ref())?);
        self.finders = Mutex::default();
        Ok(self)
    }

    /// Returns the prepared sift, which has the generators, random elements, the group's
    /// [name](Sifter::info) and its chains.
    pub fn sifter(&self) -> &Sifter {
        &self.sifter
    }

    /// Returns the order, which the first call proves.
    ///
    /// # Errors
    /// No proof is within reach. [`Sifter::info`] then gives the order with what it assumes.
    pub fn order(&self) -> Result<BigUint, Error> {
        match self.sifter.identity() {
            (identity, None) => Ok(identity.order.clone()),
            (_, Some(caveat)) => Err(Error::Limit(format!("the order is not proved: {caveat}"))),
        }
    }

    /// Tells whether `x` is a member. Both answers are proved.
    ///
    /// # Errors
    /// [`Error::AssumedNotMember`] or [`Error::Undecided`] where there is no proof. Or `x` is
    /// singular, or of another kind, dimension or characteristic than the generators.
    pub fn contains(&self, x: &Element) -> Result<bool, Error> {
        match self.answer(x, Need::Membership, |_, _| Ok(())) {
            Err(Error::NotMember) => Ok(false),
            other => other.map(|()| true),
        }
    }

    /// Returns a straight-line program for `x` in the generators.
    ///
    /// # Errors
    /// [`Error::NotMember`], or as for [`contains`](Self::contains).
    pub fn program(&self, x: &Element) -> Result<Program, Error> {
        self.answer(x, Need::Program, |_, work| {
            Ok(work.answer.program().clone())
        })
    }

    /// Returns a short word for `x`. The first one takes longer, for it makes tables.
    ///
    /// # Errors
    /// No word is within reach, or as for [`program`](Self::program).
    pub fn word(&self, x: &Element) -> Result<Word, Error> {
        self.word_with(x, WordOptions::new())
    }

    /// Returns a word for `x` of the kind that `options` ask for.
    ///
    /// # Errors
    /// As for [`word`](Self::word).
    pub fn word_with(&self, x: &Element, options: WordOptions) -> Result<Word, Error> {
        self.answer(x, Need::Program, |x, work| {
            (self.sifter).spell(
                (&self.tables(options), &self.names),
                x,
                work.answer.program(),
            )
        })
    }

    /// Returns the program of a word such as `U*R^-1` or `U R'`, in the generators' names.
    ///
    /// # Errors
    /// The text is no such word.
    pub fn read_word(&self, text: &str) -> Result<Program, Error> {
        format::read_word(
            text,
            &Vec::from_iter(self.names.all().iter().cloned().map(Some)),
        )
    }

    /// Returns a short word for the value of a `program`. If that is [a word's](Program::from_word), the
    /// result costs no more.
    ///
    /// ```
    /// use groupsift::{Group, WordOptions};
    ///
    /// let group = Group::new(["(1,2)".parse()?, "(2,3)".parse()?])?;
    /// let word = group.shorten(&group.read_word("a b a b")?, WordOptions::new())?;
    /// assert_eq!(word.to_string(), "b*a");
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    ///
    /// # Errors
    /// It has another number of inputs, or no word as asked for is within reach.
    pub fn shorten(&self, program: &Program, options: WordOptions) -> Result<Word, Error> {
        let value = self.evaluate(program)?;
        (self.sifter).spell((&self.tables(options), &self.names), &value, program)
    }

    /// Returns a short word that takes a `state`, which is a label for each point, to the `goal`. A
    /// generator carries the label on a point to that point's image.
    ///
    /// ```
    /// use groupsift::{Goal, Group, WordOptions};
    ///
    /// let necklace = Group::new(["(1,2,3,4,5)".parse()?])?;
    /// let word = necklace.solve(b"oxxoo", &Goal::new(*b"xxooo"), WordOptions::new())?;
    /// assert_eq!(word.to_string(), "a^-1");
    /// assert!(necklace.solve(b"xoxoo", &Goal::new(*b"xxooo"), WordOptions::new()).is_err());
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::Unreachable`], which is proved, or [`Error::Undecided`] at a limit. Or no word is within
    /// reach, the generators are matrices, or the labels are too few.
    pub fn solve<L: Eq + Hash>(
        &self,
        state: &[L],
        goal: &Goal<L>,
        options: WordOptions,
    ) -> Result<Word, Error> {
        let budget = &Budget::new(self.sifter.settings.limits);
        (self.sifter).solve((|| self.tables(options), &self.names), state, goal, budget)
    }

    fn tables(&self, options: WordOptions) -> Arc<Tables> {
        // The lock is not held while tables are made, since that may call back into the caller.
        let finders = || self.finders.lock().unwrap_or_else(PoisonError::into_inner);
        let known = finders().get(&options.0).cloned();
        let make = || Arc::new(self.sifter.tables((options, &self.terms), false));
        let finder = known.unwrap_or_else(make);
        finders().insert(options.0, finder.clone());
        finder
    }

    /// Returns the value of `program` on the generators.
    ///
    /// # Errors
    /// It has another number of inputs.
    pub fn evaluate(&self, program: &Program) -> Result<Element, Error> {
        self.sifter.value_of(program)
    }

    /// Sifts `x`. If it is a member, `read` gets it in the group's shape, and the buffers.
    fn answer<T>(
        &self,
        x: &Element,
        need: Need,
        read: impl FnOnce(&Element, &mut Workspace) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let shape = self.sifter.ambient().shape();
        let fitted = match x.shape() == shape {
            true => None,
            false => format::fit(x, shape).map_err(misfit)?,
        };
        let (x, mut work) = (
            fitted.as_ref().unwrap_or(x),
            WORKSPACE.take().unwrap_or_default(),
        );
        let result = match self.sifter.decide(x, 0, need, &mut work)? {
            (Outcome::Member, _) => read(x, &mut work),
            _ if !x.is_invertible() => Err(misfit(Cause::Singular)),
            (Outcome::NotMember, None) => Err(Error::NotMember),
            (Outcome::NotMember, Some(assumption)) => {
                Err(Error::AssumedNotMember(assumption.into()))
            }
            (Outcome::Undecided, reason) => Err(Error::Undecided(
                reason.unwrap_or("a randomised step gave up").into(),
            )),
        };
        WORKSPACE.set(Some(work));
        result
    }
}

fn misfit(cause: Cause) -> Error {
    Error::Generators(cause.to_string())
}
