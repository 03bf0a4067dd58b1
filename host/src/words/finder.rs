//! Finds one word. The search for a cheapest one comes first. Failing that, each of the strategies is
//! tried, with ever more effort, and the cheapest word is kept.

use std::sync::{Arc, Mutex, PoisonError};

use num_bigint::BigUint;

use super::alphabet::Alphabet;
use super::costs::Costs;
use super::freedom::Freedom;
use super::store::{Store, TablesFile};
use super::strategies::{Request, STRATEGIES};
use super::tools::Tools;
use super::widening::efforts;
use super::wishes::{Aim, Wishes};
use super::{deletion, states};
use crate::algebra::generators::Generated;
use crate::algebra::points::images;
use crate::algebra::puzzle::Puzzle;
use crate::element::Element;
use crate::error::Error;
use crate::limits::{Budget, Watch};
use crate::program::syllables::{Syllable, letters};

type Word = Vec<Syllable>;

/// A puzzle is restricted to the points that it cares about if they are at most so many.
const PART_POINTS: usize = 256;

#[derive(Debug)]
pub(crate) struct Finder {
    tools: Tools,
    /// That of the latest puzzle which left some orbits free.
    part: Mutex<Option<Part>>,
}

/// Some points, and the finder for the action on them if one could be made.
type Part = (Vec<u32>, Option<Arc<Finder>>);

impl Finder {
    /// Prepares the words of a `group` of this `order`. Its tables may be kept in a `file`.
    pub(crate) fn new(
        (group, order): (&Generated, &BigUint),
        (wishes, costs, file): (Wishes, &Costs, Option<&TablesFile>),
        seed: u64,
        limits: (&Arc<Budget>, &Watch),
    ) -> Result<Self, Error> {
        let store = Store::new(file, &group.generators);
        Tools::new((group, order), (wishes, costs, store), seed, limits).map(Self::with)
    }

    fn with(tools: Tools) -> Self {
        Self {
            tools,
            part: Mutex::default(),
        }
    }

    /// Where a puzzle leaves whole orbits free, the group acts on the others as a smaller one, for which there may be
    /// better strategies. Returns its finder, with the puzzle and the solution `g` on those points.
    fn part(&self, puzzle: &Puzzle, g: &Element) -> Option<(Arc<Self>, Puzzle, Element)> {
        let points = puzzle.needed_points(&self.tools.alphabet.group.generators);
        (1..puzzle.state.len().min(PART_POINTS + 1))
            .contains(&points.len())
            .then_some(())?;
        let restricted = |x: &Element| {
            let place = |&point: &u32| {
                points.partition_point(|&other| other < images(x)[point as usize]) as u32
            };
            Vec::from_iter(points.iter().map(place))
        };
        let mut part = self.part.lock().unwrap_or_else(PoisonError::into_inner);
        if part.as_ref().is_none_or(|(known, _)| *known != points) {
            let group = &self.tools.alphabet.group;
            let tools = self.tools.for_action(
                &group.of_permutations(group.generators.iter().map(restricted)),
                &points,
            );
            *part = Some((points.clone(), tools.ok().map(Self::with).map(Arc::new)));
        }
        Some((
            part.as_ref()?.1.clone()?,
            puzzle.on(&points),
            Element::permutation(restricted(g)).ok()?,
        ))
    }

    /// Returns the cost of `word`.
    pub(crate) fn cost(&self, word: &[Syllable]) -> u64 {
        self.tools.alphabet.cost(word)
    }

    /// Returns a word and whether it is proved cheapest, or else why there is none.
    pub(crate) fn find(&self, aim: Aim<'_>) -> Result<(Word, bool), Error> {
        if let Some((finder, puzzle, g)) = aim.puzzle.and_then(|puzzle| self.part(puzzle, aim.g)) {
            let (g, puzzle, freedom) = (&g, Some(&puzzle), &Freedom::default);
            return finder.find(Aim {
                g,
                puzzle,
                freedom,
                program: aim.program,
            });
        }
        // What has been found is kept even if a limit stops the search.
        let mut best = None;
        let found = (self.tools.budget).run_for_one(|watch| self.search(aim, &mut best, watch));
        self.tools.check_store()?;
        let fault = match (found, best) {
            (Ok(Ok(Some(cheapest))), _) => return Ok((cheapest, self.tools.alphabet.is_complete)),
            (Ok(Err(refusal)), _) => return Err(refusal),
            (_, Some(word)) => return Ok((word, false)),
            (Ok(Ok(None)), None) => self
                .tools
                .why_no_phases()
                .unwrap_or("the tables missed it")
                .into(),
            (Err(limit), None) => limit.to_string(),
        };
        Err(Error::Limit(format!("a word is out of reach: {fault}")))
    }

    /// Returns a cheapest word, or else leaves the `best` that it finds.
    fn search(
        &self,
        aim: Aim<'_>,
        best: &mut Option<Word>,
        watch: &Watch,
    ) -> Result<Option<Word>, Error> {
        let (tools, alphabet) = (&self.tools, &self.tools.alphabet);
        let solution_bits =
            (aim.puzzle).map_or(0, |x| x.solution_bits(&alphabet.group.generators, aim.g));
        let cheapest = |letters: Option<u64>, watch: &Watch| {
            let bits = tools.order.bits().saturating_sub(solution_bits);
            let found = match aim.puzzle {
                Some(puzzle) => tools.cheapest.solution(alphabet, (puzzle, bits), watch),
                None => tools.cheapest.word(alphabet, (aim.g, letters), watch),
            };
            checked(alphabet, aim, found?)
        };
        if tools.wishes.shortest {
            return insist(cheapest(None, watch), alphabet, watch).map(Some);
        }
        let early = &watch.until(0.5);
        if let Some(word) = cheapest(None, early) {
            return Ok(Some(word));
        }
        let mut request = Request::new(aim, solution_bits == 0, early);
        for effort in efforts(tools.wishes.effort).take_while(|&x| x == 1 || !early.is_expired()) {
            request.begin(effort);
            for strategy in STRATEGIES {
                if request.is_settled {
                    break;
                }
                let Some(found) = strategy(tools, &mut request) else {
                    continue;
                };
                let Some(word) = checked(alphabet, aim, found.clone()) else {
                    request.sketches.push(found);
                    continue;
                };
                keep_better(alphabet, best, word.clone());
                let word = improved(alphabet, aim, word, deletion::without_pairs);
                // The ball grows with the effort, so the strategies must not see what it gains.
                keep_better(alphabet, &mut request.best, word.clone());
                keep_better(
                    alphabet,
                    best,
                    improved(alphabet, aim, word, |x, y| tools.cheapest.shorten(x, y)),
                );
            }
        }
        let letters = best
            .as_deref()
            .map(letters)
            .filter(|&x| tools.cheapest.is_encouraged_by(x));
        Ok(letters
            .filter(|_| aim.puzzle.is_none())
            .and_then(|x| cheapest(Some(x), early)))
    }
}

/// Returns what `improve` makes of a `word`, unless that is no better.
fn improved(
    alphabet: &Alphabet,
    aim: Aim<'_>,
    word: Word,
    improve: impl Fn(&Alphabet, &[Syllable]) -> Option<Word>,
) -> Word {
    let mut best = improve(alphabet, &word).and_then(|own| checked(alphabet, aim, own));
    keep_better(alphabet, &mut best, word);
    best.unwrap_or_default()
}

fn keep_better(alphabet: &Alphabet, best: &mut Option<Word>, word: Word) {
    let both = best.take().into_iter().chain([word]);
    *best = both.min_by_key(|word| (alphabet.cost(word), letters(word)));
}

/// Reduces a word, and returns it if it then meets the `aim`.
fn checked(alphabet: &Alphabet, aim: Aim<'_>, given: Word) -> Option<Word> {
    let mut word = Vec::new();
    alphabet.append(&mut word, given);
    if let Some(puzzle) = aim.puzzle {
        word = states::cut_short(alphabet, puzzle, word);
    }
    (alphabet.allows(&word) && aim.is_met_by(&alphabet.value_of(&word)?)).then_some(word)
}

/// Returns the word that was `found` if it is proved cheapest, and else why none is.
fn insist(found: Option<Word>, alphabet: &Alphabet, watch: &Watch) -> Result<Word, Error> {
    Err(Error::Limit(match (found, watch.check()) {
        (Some(word), _) if alphabet.is_complete => return Ok(word),
        (Some(_), _) => "no word is proved cheapest, as a generator has too many powers".into(),
        (None, Err(limit)) => format!("no word was proved shortest: {limit}"),
        (None, Ok(())) => "no word was proved shortest within the memory limit; see the option \
            `memory_limit`, or leave out the option `shortest`"
            .into(),
    }))
}
