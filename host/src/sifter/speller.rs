//! Short words for members.

use std::fmt;
use std::num::NonZeroU32;
use std::sync::Arc;

use groupsift_core::Outcome;

use super::front::Sifter;
use crate::element::Element;
use crate::error::Error;
use crate::format::names::Names;
use crate::format::write::write_syllables;
use crate::limits::Budget;
use crate::program::lines::Program;
use crate::program::syllables::{Syllable, letters};
use crate::words::costs::{self, Costs};
use crate::words::{Aim, Finder, Freedom, TablesFile, Wishes};

/// The choices for a [`Speller`].
#[derive(Clone, Copy, Debug)]
#[must_use]
pub struct WordOptions(pub(super) Wishes);

impl WordOptions {
    /// Returns the defaults.
    pub fn new() -> Self {
        Self(Wishes {
            shortest: false,
            inverses: true,
            any_power: false,
            effort: 1,
        })
    }

    /// Insists on words that are proved shortest, and lets the search take all of the memory limit.
    pub fn shortest(mut self, shortest: bool) -> Self {
        self.0.shortest = shortest;
        self
    }

    /// Allows negative exponents, as is the default.
    pub fn inverses(mut self, inverses: bool) -> Self {
        self.0.inverses = inverses;
        self
    }

    /// Lets every power of a generator cost what the generator does, as a half turn counts as one move.
    pub fn any_power(mut self, any_power: bool) -> Self {
        self.0.any_power = any_power;
        self
    }

    /// Multiplies the steps that are spent on each element, after rounding down to a power of 2. More
    /// never gives a dearer word. The default is 1.
    pub fn effort(mut self, effort: NonZeroU32) -> Self {
        self.0.effort = 1 << effort.ilog2().min(16);
        self
    }
}

impl Default for WordOptions {
    fn default() -> Self {
        Self::new()
    }
}

/// A freely reduced word, whose exponents are reduced by the orders of the generators. It prints
/// in the generators' [names](crate::Group::with_names), or else in the letters a, b, ….
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Word {
    syllables: Vec<Syllable>,
    cost: u64,
    shortest: bool,
    names: Arc<Names>,
}

impl Word {
    pub(super) fn find(
        (tables, names): (&Tables, &Arc<Names>),
        aim: Aim<'_>,
    ) -> Result<Self, Error> {
        let finder = tables
            .as_ref()
            .map_err(|limit| Error::Limit(limit.clone()))?;
        let (syllables, shortest) = finder.find(aim)?;
        Ok(Self {
            cost: finder.cost(&syllables),
            syllables,
            shortest,
            names: names.clone(),
        })
    }

    /// Returns each generator, counted from 0, with its exponent.
    pub fn syllables(&self) -> &[(u16, i32)] {
        &self.syllables
    }

    /// Returns the sum of the exponents' absolute values.
    pub fn letters(&self) -> u64 {
        letters(&self.syllables)
    }

    /// Returns the sum of the letters' [costs](crate::Group::with_costs), which by default is their number.
    pub fn cost(&self) -> u64 {
        self.cost
    }

    /// Tells whether it is proved that no word costs less.
    pub fn is_shortest(&self) -> bool {
        self.shortest
    }

    /// Returns the word in these `names`, with a letter for each generator that has none.
    ///
    /// # Errors
    /// Two generators have one name.
    pub fn written_in(&self, names: &[Option<String>]) -> Result<String, Error> {
        Ok(self.text(&*names_of(names, self.names.len())?))
    }

    fn text(&self, names: &Names) -> String {
        let mut text = Vec::new();
        write_syllables(&mut text, &self.syllables, names);
        String::from_utf8_lossy(&text).trim_end().into()
    }
}

/// Returns the `given` names of so many `generators`, with a letter for each that has none.
pub(super) fn names_of(given: &[Option<String>], generators: usize) -> Result<Arc<Names>, Error> {
    let mut names = given.to_vec();
    names.resize(generators, None);
    Ok(Names::distinct(&names)?.into())
}

/// Returns the `given` costs of so many `generators`, if they are as many and none is too large.
pub(crate) fn costs_of(given: Vec<u32>, generators: usize) -> Result<Arc<[u32]>, Error> {
    let fault = match given.iter().find(|&&cost| cost > costs::MOST) {
        Some(cost) => format!(
            "a cost of {cost} is above the most, which is {}",
            costs::MOST
        ),
        None if given.len() == generators => return Ok(given.into()),
        None => format!(
            "there are {} costs for {generators} generators",
            given.len()
        ),
    };
    Err(Error::Generators(fault))
}

impl fmt::Display for Word {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text(&self.names))
    }
}

/// What words depend on beside their options.
#[derive(Clone, Debug, Default)]
pub(crate) struct Terms {
    /// The cost of each generator, unless each costs 1.
    pub(crate) costs: Option<Arc<[u32]>>,
    pub(crate) file: Option<TablesFile>,
}

/// The means to find words, or why there are none.
pub(crate) type Tables = Result<Finder, String>;

/// The tables from which words are found. Threads may share it. See [`Sifter::speller`].
#[derive(Debug)]
pub struct Speller<'a> {
    sifter: &'a Sifter,
    tables: Tables,
    names: Arc<Names>,
}

impl Sifter {
    /// Prepares the search for short words. Its effort is counted in steps, so the words depend only
    /// on the options and the seed. The sifter's limits apply to it afresh.
    ///
    /// ```
    /// use groupsift::element::Element;
    /// use groupsift::{Options, Sifter, WordOptions};
    ///
    /// let square = [vec![1, 2, 3, 0], vec![0, 3, 2, 1]].map(Element::permutation);
    /// let generators = square.into_iter().collect::<Result<_, _>>()?;
    /// let sifter = Sifter::new(Options::new().generators(generators))?;
    /// let back = Element::permutation(vec![3, 0, 1, 2])?;
    /// let word = sifter.speller(WordOptions::new()).spell(&back)?.expect("it is a member");
    /// assert_eq!((&*word.to_string(), word.is_shortest()), ("a^-1", true));
    /// # Ok::<(), groupsift::Error>(())
    /// ```
    pub fn speller(&self, options: WordOptions) -> Speller<'_> {
        Speller {
            sifter: self,
            tables: self.tables((options, &Terms::default()), false),
            names: Names::plain(self.generators().len()).into(),
        }
    }

    /// Makes the tables for these options and terms, within limits of their own unless they are to `share` the sifter's.
    pub(crate) fn tables(
        &self,
        (WordOptions(wishes), terms): (WordOptions, &Terms),
        share: bool,
    ) -> Tables {
        let (each, any_power) = (terms.costs.clone(), wishes.any_power);
        let wishes = (wishes, &Costs { each, any_power }, terms.file.as_ref());
        let budget = match share {
            true => self.budget.clone(),
            false => Budget::new(self.settings.limits).into(),
        };
        let (order, seed) = (&self.node.identity.order, self.settings.seed);
        budget
            .run(|watch| Finder::new((&self.group, order), wishes, seed, (&budget, watch)))
            .flatten()
            .map_err(|limit| format!("a word is out of reach: {limit}"))
    }

    /// Returns a word for the member that `program` evaluates to.
    pub(crate) fn spell(
        &self,
        (tables, names): (&Tables, &Arc<Names>),
        element: &Element,
        program: &Program,
    ) -> Result<Word, Error> {
        let member = self.restrict(element).ok_or(Error::NotMember)?;
        let aim = Aim {
            g: &member.dense(),
            program,
            puzzle: None,
            freedom: &Freedom::default,
        };
        Word::find((tables, names), aim)
    }
}

impl Speller<'_> {
    /// Returns a word that has been checked to evaluate to `element`, or `None` for no member.
    ///
    /// # Errors
    /// An [`Error::Limit`] if the element is undecided, or if no word as asked for is within reach.
    pub fn spell(&self, element: &Element) -> Result<Option<Word>, Error> {
        let mut worker = self.sifter.worker();
        match worker.solve(element, 0)? {
            Outcome::Member => self
                .sifter
                .spell(
                    (&self.tables, &self.names),
                    element,
                    worker.work.answer.program(),
                )
                .map(Some),
            Outcome::NotMember => Ok(None),
            Outcome::Undecided => Err(Error::Limit("the element is undecided".into())),
        }
    }
}
