//! The list of ways to a word. The ball comes first, since it proves a word cheapest. Failing that,
//! each strategy is tried, and the best word gets its subwords replaced from the ball.

use std::sync::{Arc, Mutex, OnceLock};

use num_bigint::BigUint;

use super::action::Action;
use super::alphabet::Alphabet;
use super::ball::{Ball, Reach, STATE_BYTES};
use super::beam::Phases;
use super::circuit::Circuits;
use super::costs::Costs;
use super::freedom::Freedom;
use super::guide::Guides;
use super::probe::Probe;
use super::states;
use crate::algebra::generators::Generated;
use crate::algebra::puzzle::Puzzle;
use crate::algebra::space::Space;
use crate::element::{Ambient, Element};
use crate::error::Error;
use crate::format::MAX_WORD_LETTERS;
use crate::limits::{Budget, Watch};
use crate::program::lines::Program;
use crate::program::syllables::{Syllable, from_program, letters};
use crate::stabilisers::BasicOrbit;

/// With the usual effort, a group of up to so many bits of order gets shortest words.
const SHORTEST_BITS: u64 = 37;

/// With the usual effort: the steps of a search that is meant to succeed, those of a look for a word
/// of a few letters, and those for replacing subwords.
const SEARCH: usize = 1 << 22;
const LOOK: usize = 1 << 16;
const REPLACEMENTS: usize = 1 << 19;

/// With the usual effort, the steps from each end in the search through the states of a puzzle.
const STATE_SEARCH: usize = 1 << 21;

/// Orbits of matrices that take more memory than this are too long for tables of words.
const ORBIT_BYTES: usize = 1 << 26;

/// In a group of more bits of order, the phases never come near the search for circuits.
const CIRCUIT_BITS: u64 = 64;

/// What a word is wanted for.
#[derive(Clone, Copy)]
pub(crate) struct Aim<'a> {
    /// A member, and a program that evaluates to it.
    pub(crate) g: &'a Element,
    pub(crate) program: &'a Program,
    /// If it is one solution of a puzzle, any other will do.
    pub(crate) puzzle: Option<&'a Puzzle>,
    pub(crate) freedom: &'a Freedom,
}

/// An aim, and the best word for it so far.
struct Request<'a> {
    aim: Aim<'a>,
    best: Option<Vec<Syllable>>,
    watch: &'a Watch,
}

/// A way to a word, which need not be reduced.
type Strategy = fn(&Finder, &Request<'_>) -> Option<Vec<Syllable>>;

const STRATEGIES: [Strategy; 6] = [
    Finder::by_ball,
    Finder::as_circuit,
    Finder::by_guides,
    Finder::by_guided_labels,
    Finder::by_phases,
    Finder::by_program,
];

/// What the user asks of the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Wishes {
    pub(crate) shortest: bool,
    pub(crate) inverses: bool,
    pub(crate) any_power: bool,
    pub(crate) effort: usize,
}

#[derive(Debug)]
pub(crate) struct Finder {
    alphabet: Alphabet,
    wishes: Wishes,
    budget: Arc<Budget>,
    seed: u64,
    ball: Ball,
    /// How far a search from an element goes, and the steps for replacing its subwords.
    reach: Reach,
    replacements: usize,
    /// These are for generators of their own kinds. Each is looked for once the ball has missed a word.
    circuits: OnceLock<Option<Circuits>>,
    guides: OnceLock<Option<Guides>>,
    order_bits: u64,
    /// Large searches take turns, so that the memory does not grow with the threads.
    turn: Mutex<()>,
    /// The stabiliser chain of permutations, until the phases take it over.
    chain: Mutex<Option<Vec<BasicOrbit>>>,
    /// They are made when the ball first fails, or else this says why there are none.
    phases: OnceLock<Result<Tables, String>>,
}

/// The phases, which for matrices may be those of an action on vectors.
#[derive(Debug)]
struct Tables {
    phases: Phases,
    action: Option<(Action, Alphabet)>,
}

impl Tables {
    fn word(&self, alphabet: &Alphabet, Aim { g, freedom, .. }: Aim<'_>) -> Option<Vec<Syllable>> {
        match &self.action {
            Some((action, own)) => self.phases.word(own, &action.permutation(g)?, freedom),
            None => self.phases.word(alphabet, g, freedom),
        }
    }
}

/// Tables fill the memory that they are given, so they leave some for the group and the program.
fn sparing(watch: &Watch) -> Watch {
    let memory = watch.limits.memory;
    watch.with_memory(memory - (memory / 2).min(8 << 20))
}

impl Finder {
    pub(crate) fn new(
        group @ Generated {
            ambient,
            generators,
        }: &Generated,
        order: &BigUint,
        (wishes, costs): (Wishes, &Costs),
        seed: u64,
        (budget, watch): (&Arc<Budget>, &Watch),
    ) -> Result<Self, Error> {
        let watch = &sparing(watch);
        // Each generator, its inverse, and the inverses of both are held in full.
        watch.afford(
            5 * generators.len() * generators[0].dense().bytes(),
            "the letters of words",
        )?;
        let alphabet = Alphabet::new(group, (wishes.inverses, costs), watch);
        let degree = generators[0].images().map_or(0, <[_]>::len);
        // The base of a group that is anywhere near a giant is hardly shorter than the degree.
        let has_base = order.bits() < 4 * degree as u64;
        let chain =
            (has_base.then(|| alphabet.chain(&[], seed, &watch.until(0.5)))).and_then(Result::ok);
        let probe = match (Space::of(ambient), &chain) {
            (Some(space), _) => Probe::of_vectors(&space, &alphabet, order.bits()),
            (_, Some(chain)) => {
                Probe::of_points(chain.iter().flat_map(|x| x.base.number()), degree)
            }
            (None, None) => Probe::of_points(0..degree as u32, degree),
        };
        let (count, work) = (alphabet.letters.len(), probe.work(ambient));
        let effort = |steps: usize| steps.saturating_mul(wishes.effort) / work;
        // The ball gets a third of the memory, and so does a search or else the phases.
        let room = (watch.limits.memory / 3 / (probe.start.len() + STATE_BYTES)).min(1 << 31);
        let root = u128::try_from(order).map_or(usize::MAX, |order| order.isqrt() as usize);
        // Growth slows down towards the diameter, so the ball is well above the square root.
        let mut wanted = root.saturating_mul(order.bits() as usize).max(count + 1);
        // Letters that cost nothing make each layer far larger.
        if alphabet.letters.first().is_some_and(|x| x.cost == 0) {
            wanted = usize::try_from(order).unwrap_or(usize::MAX);
        }
        // The ball's states and steps, and the steps of a search from an element.
        let (states, steps, search) = if wishes.shortest {
            (wanted.min(room), usize::MAX, usize::MAX)
        } else if order.bits() <= SHORTEST_BITS + 2 * u64::from(wishes.effort.ilog2()) {
            (wanted.min(room), 4 * effort(SEARCH), effort(SEARCH))
        } else {
            // Two whole layers on each side find every word of four letters.
            let search = effort(LOOK).max((count * count + 2 * count).min(effort(SEARCH)));
            (room, search.max(effort(16 * LOOK)), search)
        };
        Ok(Self {
            ball: Ball::new(probe, &alphabet, Reach { states, steps }, &watch.until(0.5)),
            reach: Reach {
                states: room,
                steps: search,
            },
            circuits: OnceLock::new(),
            guides: OnceLock::new(),
            order_bits: order.bits(),
            chain: Mutex::new(chain),
            replacements: effort(REPLACEMENTS),
            turn: Mutex::new(()),
            phases: OnceLock::new(),
            alphabet,
            wishes,
            budget: budget.clone(),
            seed,
        })
    }

    /// Returns a word and whether it is proved cheapest, or else why there is none.
    pub(crate) fn find(&self, aim: Aim<'_>) -> Result<(Vec<Syllable>, bool), String> {
        let found = (self.budget).run_for_one(|watch| self.find_within(aim, watch));
        found.map_err(|limit| format!("a word is out of reach: {limit}"))?
    }

    fn find_within(&self, aim: Aim<'_>, watch: &Watch) -> Result<(Vec<Syllable>, bool), String> {
        let alphabet = &self.alphabet;
        let checked = |given: Vec<Syllable>| {
            let mut word = Vec::new();
            alphabet.append(&mut word, given);
            if let Some(puzzle) = aim.puzzle {
                word = states::cut_short(alphabet, puzzle, word);
            }
            let program = Program::from_word(aim.program.inputs(), &word).ok()?;
            let value = program.value(&alphabet.group.ambient, &alphabet.group.generators);
            let is_right = aim
                .puzzle
                .map_or(value == *aim.g, |puzzle| puzzle.is_solved_by(&value));
            (alphabet.allows(&word) && is_right).then_some(word)
        };
        let early = &watch.until(if self.wishes.shortest { 1.0 } else { 0.5 });
        let cheapest = match aim.puzzle {
            Some(puzzle) => self.search_states(puzzle, early),
            None => self.search(aim.g, early),
        };
        if let Some(word) = cheapest.and_then(checked) {
            if alphabet.is_complete || !self.wishes.shortest {
                return Ok((word, alphabet.is_complete));
            }
            return Err("no word is proved cheapest, as a generator has too many powers".into());
        } else if self.wishes.shortest {
            watch
                .check()
                .map_err(|limit| format!("no word was proved shortest: {limit}"))?;
            return Err("no word was proved shortest within the memory limit; see the option `memory_limit`, or leave out the option `shortest`".into());
        }
        let mut request = Request {
            aim,
            best: None,
            watch: &watch.until(0.5),
        };
        for strategy in STRATEGIES {
            let found = strategy(self, &request).and_then(checked);
            let words = request.best.into_iter().chain(found);
            request.best = words.min_by_key(|word| (alphabet.cost(word), letters(word)));
        }
        let word = request.best.ok_or_else(|| {
            let reason = self.phases.get().and_then(|phases| phases.as_ref().err());
            format!(
                "a word is out of reach: {}",
                reason.map_or("the tables missed it", String::as_str)
            )
        })?;
        let shorter = self.ball.shorten(alphabet, &word, self.replacements);
        let shorter = shorter
            .and_then(checked)
            .filter(|x| alphabet.cost(x) < alphabet.cost(&word));
        Ok((shorter.unwrap_or(word), false))
    }

    fn circuits(&self) -> Option<&Circuits> {
        let find = || Circuits::new(&self.alphabet, self.wishes.effort);
        self.circuits.get_or_init(find).as_ref()
    }

    fn guides(&self) -> Option<&Guides> {
        let find = || Guides::new(&self.alphabet, self.wishes.effort);
        self.guides.get_or_init(find).as_ref()
    }

    /// For a puzzle the ball proves nothing, and so has not been asked yet.
    fn by_ball(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        (request.aim.puzzle).and_then(|_| self.search(request.aim.g, request.watch))
    }

    fn as_circuit(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        self.circuits()?
            .word(&self.alphabet, request.aim.g, request.watch)
    }

    fn by_guides(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        self.guides()?
            .word(&self.alphabet, request.aim.g, request.watch)
    }

    fn by_guided_labels(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        self.guides()?
            .solution(&self.alphabet, request.aim.puzzle?, request.watch)
    }

    fn by_phases(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        if self.circuits().is_some() && self.order_bits > CIRCUIT_BITS && request.best.is_some() {
            return None;
        }
        let phases = self.phases.get_or_init(|| {
            let tables = self.budget.run(|watch| self.tabulate(&sparing(watch)));
            tables.map_err(|limit| limit.to_string())?
        });
        phases.as_ref().ok()?.word(&self.alphabet, request.aim)
    }

    /// Multiplies the sift's own program out.
    fn by_program(&self, request: &Request<'_>) -> Option<Vec<Syllable>> {
        from_program(request.aim.program, MAX_WORD_LETTERS)
    }

    /// Returns the cost of `word`.
    pub(crate) fn cost(&self, word: &[Syllable]) -> u64 {
        self.alphabet.cost(word)
    }

    fn search_states(&self, puzzle: &Puzzle, watch: &Watch) -> Option<Vec<Syllable>> {
        let steps = match self.wishes.shortest {
            true => usize::MAX,
            false => STATE_SEARCH.saturating_mul(self.wishes.effort),
        };
        let _turn = self.turn.lock();
        states::cheapest(&self.alphabet, puzzle, steps, watch)
    }

    fn search(&self, g: &Element, watch: &Watch) -> Option<Vec<Syllable>> {
        let steps = self.reach.steps.min(self.reach.states / 16);
        let brief = Reach {
            steps,
            ..self.reach
        };
        let found = self.ball.shortest(&self.alphabet, g, brief, watch);
        if found.is_some() || steps == self.reach.steps {
            return found;
        }
        let _turn = self.turn.lock();
        self.ball.shortest(&self.alphabet, g, self.reach, watch)
    }

    fn tabulate(&self, watch: &Watch) -> Result<Tables, String> {
        let (alphabet, effort) = (&self.alphabet, self.wishes.effort);
        if !alphabet.can_invert() {
            return Err("a generator's order is too large to do without its inverse".into());
        }
        let mut chain = self.chain.lock().ok().and_then(|mut chain| chain.take());
        let mut action = None;
        if let Some(space) = Space::of(&alphabet.group.ambient) {
            let sparing = watch.with_memory(
                ORBIT_BYTES
                    .saturating_mul(effort)
                    .min(watch.limits.memory / 3),
            );
            let orbits =
                alphabet
                    .chain(&[], self.seed, &sparing)
                    .map_err(|_| match watch.check() {
                        Err(limit) => limit.to_string(),
                        Ok(()) => {
                            "no orbits were found that are short enough for tables of words; \
                    see the option `effort` and the option `memory_limit`"
                                .into()
                        }
                    })?;
            action = Action::find(space, &alphabet.group.generators, &orbits, watch).and_then(
                |action| {
                    let images = alphabet
                        .group
                        .generators
                        .iter()
                        .map(|x| action.permutation(x));
                    let images: Vec<_> = images.collect::<Option<_>>()?;
                    let ambient = Ambient::new(images[0].shape()).ok()?;
                    let own = Alphabet::new(
                        &Generated {
                            ambient,
                            generators: images,
                        },
                        (self.wishes.inverses, &alphabet.costs),
                        watch,
                    );
                    Some((action, own))
                },
            );
            chain = action.is_none().then_some(orbits);
        }
        let own = action.as_ref().map_or(alphabet, |(_, own)| own);
        let phases =
            Phases::new(own, chain, effort, self.seed, watch).map_err(|error| error.to_string())?;
        Ok(Tables { phases, action })
    }
}
