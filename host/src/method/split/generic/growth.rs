//! Finds the kernels, as the Schreier–Sims method finds stabilisers.
//!
//! Candidates go down the levels together. A level takes those that it cannot read, and adds a few
//! cheap products of what it took, which the next level gets as elements of the kernel. The work ends
//! when enough random members have gone all the way. That is no proof.

use std::sync::Arc;

use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};

use super::layer::{Elements, Splitting, Target, View};
use super::level::{Image, Level, Reading, divide, empty_span};
use crate::algebra::generators::Generated;
use crate::algebra::power::{commutator, power};
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::element::Element;
use crate::error::Pass;
use crate::method::node::{Child, Sifted, TRIES, Task, Workspace};
use crate::method::settings::Splits;
use crate::program::trace::{Trace, Traced, Tracing};

/// A level's first node is found for so many random elements, and it hands down so many new ones.
const FRESH: usize = 3;

/// The most spare candidates that a level spends programs on, beside the new ones.
const CARRIED: usize = 3;

/// Up to so many of the group's generators are taken as they are. More give way to random elements.
const FEW_GENERATORS: usize = 8;

/// The cost of a candidate that is taken only where no other will do.
const LAST: usize = usize::MAX / 2;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Role {
    /// It must sift.
    Given,
    /// The first level must hold its image. It may be dropped after that, for the proof to look at.
    OneOfMany,
    /// It may be dropped.
    Spare,
    Test,
}

/// A member that the layers above its level take to the identity.
struct Candidate {
    view: View,
    word: Trace,
    role: Role,
    /// About the lines that it would add to the programs.
    cost: usize,
}

impl Candidate {
    fn traced(&self) -> Traced<Element> {
        Traced {
            value: self.view.element.clone(),
            word: self.word.clone(),
        }
    }
}

/// What a span has yet to try. Twice as many commutators may wait as it has dimensions, so each is
/// made only in its turn.
enum Pending {
    Seed(Candidate),
    Commutator {
        lift: usize,
        mover: usize,
        cost: usize,
    },
}

/// The levels of a split while they may still grow.
pub(super) struct Growth<'a> {
    pub(super) task: Task<'a>,
    pub(super) splitting: &'a Arc<Splitting>,
    pub(super) group: Tracing<'a>,
    pub(super) generators: Vec<Traced<Element>>,
    pub(super) levels: Vec<Level<Traced<Element>>>,
    /// The levels from here on are full, so they hold all that the earlier layers leave.
    pub(super) depth: usize,
    random: Option<RandomElements<Tracing<'a>>>,
    /// The members by which spans are closed under conjugation.
    movers: Vec<Traced<Element>>,
    /// The tests that levels have had to take.
    failed_tests: usize,
    dice: Dice,
    pub(super) work: Workspace,
}

impl<'a> Growth<'a> {
    pub(super) fn new(task: &Task<'a>, splitting: &'a Arc<Splitting>, seed: u64) -> Self {
        Self {
            task: *task,
            splitting,
            group: Tracing(task.ambient),
            generators: Traced::generators(task.generators),
            levels: splitting.layers.iter().map(|_| Level::trivial()).collect(),
            depth: splitting.layers.len(),
            random: None,
            movers: Vec::new(),
            failed_tests: 0,
            dice: Dice::seed_from_u64(seed),
            work: Workspace::default(),
        }
    }

    fn candidate(&self, x: Traced<Element>, role: Role, cost: usize) -> Candidate {
        Candidate {
            view: self.splitting.view(x.value),
            word: x.word,
            role,
            cost,
        }
    }

    fn is_aided(&self) -> bool {
        self.task.settings.splits != Splits::Unaided
    }

    fn random_element(&mut self) -> Traced<Element> {
        let mixed = || RandomElements::new(&self.group, &self.generators, self.dice.next_u64());
        self.random.get_or_insert_with(mixed).element()
    }

    /// Grows the levels until they hold these members.
    pub(super) fn include(&mut self, members: Vec<Traced<Element>>) -> Result<(), Pass> {
        let role = match members.len() {
            ..=FEW_GENERATORS => Role::Given,
            _ => Role::OneOfMany,
        };
        let given = |x| self.candidate(x, role, 0);
        let mut pool = Vec::from_iter(members.into_iter().map(given));
        if self.depth > 1 || role == Role::OneOfMany {
            for _ in 0..FRESH + 1 {
                let x = self.random_element();
                pool.push(self.candidate(x, Role::Spare, 1));
            }
        }
        self.descend(pool)
    }

    /// Grows the levels until so many random members have sifted, as far as there is a kernel left to
    /// find. A group that is too small passes each with probability at most 1/2.
    pub(super) fn test(&mut self, mut tests: usize) -> Result<(), Pass> {
        while tests > 0 && self.depth > 1 && self.is_aided() {
            let mut pool = Vec::new();
            for _ in 0..tests {
                let x = self.random_element();
                pool.push(self.candidate(x, Role::Test, LAST));
            }
            self.descend(pool)?;
            tests = std::mem::take(&mut self.failed_tests);
        }
        Ok(())
    }

    fn descend(&mut self, mut pool: Vec<Candidate>) -> Result<(), Pass> {
        let splitting = self.splitting;
        for (index, layer) in splitting.layers.iter().enumerate() {
            if pool.is_empty() || index >= self.depth {
                break;
            }
            let task = || format!("splitting by {}: {}", splitting.method, layer.role);
            self.task.watch.report(task)?;
            pool.retain(|x| x.role != Role::Spare || self.is_aided());
            pool.sort_by_key(|x| x.cost);
            pool = match &layer.target {
                Target::Vectors { prime, map, .. } => self.grow_span(index, *prime, map, pool)?,
                Target::Group(elements) => self.grow_node(index, elements, pool)?,
            };
            for x in pool.iter_mut().filter(|x| x.role == Role::OneOfMany) {
                (x.role, x.cost) = (Role::Spare, LAST);
            }
            self.skip_full_levels();
            if index + 1 < self.depth {
                pool = self.hand_down(index, pool)?;
            }
        }
        let elements = self.levels.iter().map(|level| level.elements().count());
        Ok(self.task.afford(3 * elements.sum::<usize>())?)
    }

    pub(super) fn skip_full_levels(&mut self) {
        let layers = self.levels.iter().zip(&self.splitting.layers);
        let mut open = layers.take(self.depth);
        let last = open.rposition(|(level, layer)| !level.image.is_full(layer));
        self.depth = last.map_or(0, |index| index + 1);
    }

    /// Reads a member at the level with this index. A program is left in the buffers if it is needed.
    pub(super) fn read(
        &mut self,
        index: usize,
        member: &View,
        needs_program: bool,
    ) -> Result<Reading, Pass> {
        let (image, layer) = (&self.levels[index].image, &self.splitting.layers[index]);
        for seed in 0..TRIES {
            let reading = image.read((layer, member), (seed, needs_program), &mut self.work);
            match reading.map_err(|limit| self.refusal(index, limit.into()))? {
                Reading::Undefined => return Err(Pass::NotApplicable),
                Reading::Sifted(Sifted::Undecided) => {}
                Reading::Sifted(Sifted::Outside | Sifted::GaveUp) => break,
                reading => return Ok(reading),
            }
        }
        Ok(Reading::Sifted(Sifted::Failed))
    }

    /// Divides the candidates by the lifts of their images, and drops those of which nothing is left.
    fn hand_down(&mut self, index: usize, pool: Vec<Candidate>) -> Result<Vec<Candidate>, Pass> {
        let mut next = Vec::new();
        for x in pool {
            match self.read(index, &x.view, true)? {
                Reading::Trivial => next.push(x),
                Reading::Sifted(Sifted::Member) => {
                    let cost = x.cost + self.work.answer.len() + 2;
                    let lift = (&*self.work.answer.program(), self.levels[index].lifts());
                    let rest = divide(&self.group, &x.traced(), lift);
                    if !self.task.ambient.is_identity(&rest.value) {
                        next.push(self.candidate(rest, x.role, cost));
                    }
                }
                _ if x.role == Role::Spare => {}
                _ => return Err(Pass::NotMine("a member does not sift in a part".into())),
            }
        }
        Ok(next)
    }

    /// Extends a span by the candidates, and closes it under conjugation. Returns those that go on.
    fn grow_span(
        &mut self,
        index: usize,
        prime: u32,
        map: impl Fn(&View) -> Option<Vec<u32>>,
        pool: Vec<Candidate>,
    ) -> Result<Vec<Candidate>, Pass> {
        let (mut kept, mut carried) = (Vec::new(), 0);
        let mut pending = Vec::from_iter(pool.into_iter().rev().map(Pending::Seed));
        while let Some(next) = pending.pop() {
            let (x, is_seed) = match next {
                Pending::Seed(x) => (x, true),
                Pending::Commutator { lift, mover, cost } => {
                    let lift = &self.levels[index].generators[lift];
                    let moved = commutator(&self.group, lift, &self.movers[mover]);
                    (self.candidate(moved, Role::Spare, cost), false)
                }
            };
            let vector = map(&x.view).ok_or(Pass::NotApplicable)?;
            if vector.iter().all(|&entry| entry == 0) {
                kept.extend((!self.task.ambient.is_identity(&x.view.element)).then_some(x));
                continue;
            }
            let level = &mut self.levels[index];
            if let Image::Trivial = level.image {
                level.image = empty_span(prime, self.task.ambient);
            }
            if let Image::Span { span, seeds } = &mut level.image
                && span.insert(&vector)
            {
                let lift = x.traced();
                seeds.extend(is_seed.then_some(level.generators.len()));
                level.generators.push(lift.clone());
                self.failed_tests += usize::from(x.role == Role::Test);
                if !self.is_aided() {
                    continue;
                } else if is_seed {
                    let inside = power(&self.group, &lift, prime.into());
                    pending.push(Pending::Seed(self.candidate(
                        inside,
                        Role::Spare,
                        x.cost + 2,
                    )));
                }
                // A commutator spans as much as the conjugate. Where the layer is central, it is an
                // element of the kernel that costs no program.
                self.choose_movers();
                let (lift, cost) = (self.levels[index].generators.len() - 1, x.cost + 4);
                let movers = 0..self.movers.len();
                pending.extend(movers.map(|mover| Pending::Commutator { lift, mover, cost }));
            } else {
                let is_spare = matches!(x.role, Role::Spare | Role::OneOfMany);
                carried += usize::from(is_spare);
                kept.extend((!is_spare || carried <= FRESH + CARRIED).then_some(x));
            }
        }
        Ok(kept)
    }

    fn choose_movers(&mut self) {
        if self.movers.is_empty() {
            self.movers = match self.generators.len() {
                ..=FRESH => self.generators.clone(),
                _ => (0..FRESH).map(|_| self.random_element()).collect(),
            };
        }
    }

    /// Finds a node that holds the images of the candidates. Returns those that go on.
    fn grow_node(
        &mut self,
        index: usize,
        elements: &Elements,
        pool: Vec<Candidate>,
    ) -> Result<Vec<Candidate>, Pass> {
        let (mut missing, mut kept, mut found) = (pool, Vec::new(), Vec::new());
        let mut taken: Vec<(Traced<Element>, usize)> = Vec::new();
        loop {
            for x in std::mem::take(&mut missing) {
                match self.read(index, &x.view, false)? {
                    Reading::Trivial => kept.push(x),
                    Reading::Sifted(Sifted::Member) => found.push(x),
                    _ => missing.push(x),
                }
            }
            if missing.is_empty() {
                break;
            }
            let count = self.choose_generators(index, &mut missing);
            let new = Vec::from_iter(missing.drain(..count));
            self.extend_node(index, elements, &new)?;
            for x in new {
                self.failed_tests += usize::from(x.role == Role::Test);
                taken.push((x.traced(), x.cost));
                found.extend((x.role == Role::Given).then_some(x));
            }
        }
        found.retain(|x| x.role != Role::OneOfMany);
        let (mut spares, others): (Vec<_>, _) =
            found.into_iter().partition(|x| x.role == Role::Spare);
        spares.truncate(CARRIED);
        if !taken.is_empty() && index + 1 < self.depth {
            // Each product builds on the one before, so the last ones are no words that the node uses.
            taken.extend(spares.iter().map(|x| (x.traced(), x.cost)));
            for step in (0..3 * FRESH).rev() {
                let ((x, own), (y, other)) =
                    (&taken[taken.len() - 1], choose(&mut self.dice, &taken));
                let (product, cost) = (self.group.multiply(x, y), own.max(other) + 1);
                taken.push((product.clone(), cost));
                kept.extend((step < FRESH).then(|| self.candidate(product, Role::Spare, cost)));
            }
        }
        Ok(kept.into_iter().chain(spares).chain(others).collect())
    }

    /// Puts first the candidates that a level takes next, and returns their number. A few random
    /// elements most often generate all of the image, and a part of it may be harder than the whole.
    fn choose_generators(&self, index: usize, missing: &mut [Candidate]) -> usize {
        let given = missing.iter().filter(|x| x.role == Role::Given).count();
        let is_top = self.levels[..=index].iter().all(|x| x.lifts().is_empty());
        if is_top && given > 0 {
            missing.sort_by_key(|x| x.role != Role::Given);
            return given;
        }
        let known = self.levels[index].generators.len();
        missing.sort_by_key(|x| {
            (
                x.role == Role::OneOfMany,
                known == 0 && x.role == Role::Given,
                x.cost,
            )
        });
        known.saturating_sub(FRESH).max(FRESH).min(missing.len())
    }

    /// Adds generators to a level, and finds its node anew.
    fn extend_node(
        &mut self,
        index: usize,
        elements: &Elements,
        new: &[Candidate],
    ) -> Result<(), Pass> {
        let level = &mut self.levels[index];
        let mut images = match (&level.image, &elements.scalars) {
            (Image::Node(child), _) => child.group.generators.clone(),
            (_, None) => Vec::new(),
            // The scalars are the image of the identity.
            (_, Some(space)) => {
                level.generators.push(self.group.identity());
                vec![space.scalar_matrix(space.field.primitive_power(1))]
            }
        };
        images.extend(new.iter().filter_map(|x| (elements.map)(&x.view)));
        level.generators.extend(new.iter().map(Candidate::traced));
        let group = Generated {
            ambient: elements.ambient.clone(),
            generators: images,
        };
        let found = self.task.part(&group, elements.method);
        let node = found.map_err(|pass| self.refusal(index, pass))?;
        self.set_child(index, Child::new(group, node));
        Ok(())
    }

    /// Gives a level the group that its generators are mapped to.
    pub(super) fn set_child(&mut self, index: usize, child: Child) {
        self.levels[index].image = Image::Node(child);
        self.lift(index);
    }

    /// Works out the lifts of a level from its generators.
    pub(super) fn lift(&mut self, index: usize) {
        let level = &mut self.levels[index];
        level.inputs = match level.image.node().and_then(|node| node.inputs.as_ref()) {
            Some(inputs) => inputs.substitution.elements(&self.group, &level.generators),
            None => Vec::new(),
        };
    }

    /// Says how far the split has got, and which part is out of reach.
    fn refusal(&self, index: usize, pass: Pass) -> Pass {
        let layers = &self.splitting.layers;
        let parts = (self.levels.iter().zip(layers).take(index))
            .filter_map(|(level, layer)| Some(level.image.part(layer)?.to_string()));
        let mut lines = Vec::from_iter(parts);
        if lines.len() > 6 {
            let between = format!("and {} more parts", lines.len() - 5);
            lines.splice(5.., [between]);
        }
        lines.push(format!(
            "{}: out of reach: {}",
            layers[index].role,
            pass.into_error()
        ));
        let tree = lines.join("\n").replace('\n', "\n  ");
        Pass::OutOfReach(format!(
            "it splits by {} into\n  {tree}",
            self.splitting.method
        ))
    }
}
