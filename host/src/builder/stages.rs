//! Turns a tower into legs, finding short words for each `a` and each centraliser's generators.

use groupsift_core::Group;
use groupsift_core::order::{order, power};
use rand_core::Rng;

use super::cost;
use super::leg::{Goal, Leg, Traces};
use super::space::Space;
use super::state::{Builder, Setback};
use super::tower::{LARGEST_ORDER, Tower};
use crate::algebra::mover::{Action, Orbits};
use crate::algebra::random::RandomElements;
use crate::chain::plan::Note;
use crate::element::Element;
use crate::program::substitution::Substitution;
use crate::program::trace::{Trace, Traced, Tracing};

/// A stage's group.
#[derive(Clone)]
pub(super) struct Subgroup {
    pub(super) generators: Vec<Traced<Element>>,
    pub(super) order: u128,
}

impl Subgroup {
    fn words(&self) -> Traces {
        self.generators.iter().map(|x| x.word.clone()).collect()
    }

    fn values(&self) -> Vec<Element> {
        self.generators.iter().map(|x| x.value.clone()).collect()
    }
}

/// Conjugates of `a`, as orbits of `group`.
struct States {
    a: Traced<Element>,
    group: Subgroup,
    listed: Orbits,
    space: Space,
    /// For each orbit, a word that conjugates its root to `a`.
    homeward: Traces,
}

/// A stage's `a` with its centraliser, which is the next stage's group.
struct Pivot {
    a: Traced<Element>,
    centraliser: Subgroup,
}

impl Builder<'_> {
    /// Returns the legs for `group`.
    pub(super) fn legs(
        &mut self,
        mut group: Subgroup,
        mut tower: Tower,
        price: f64,
    ) -> Result<Vec<Leg>, Setback> {
        let mut legs = Vec::new();
        for stage in 0..tower.levels.len() {
            self.watch
                .report(|| format!("stage {}: finding short words", stage + 1))?;
            let (class, root_of_a) = self.class(group, &mut tower, stage)?;
            let centraliser = self.centraliser(&class, root_of_a, &tower, stage + 1)?;
            let pivot = Pivot {
                a: class.a.clone(),
                centraliser,
            };
            let level = &tower.levels[stage];
            let filtered = cost::through_class(level.size, level.commuting, price).len() > 1;
            legs.extend(self.finish_stage(class, filtered.then_some(&pivot))?);
            group = pivot.centraliser;
        }
        let mut listed = Orbits::under(self.ambient, Action::Multiplication, &group.values());
        let one = self.ambient.identity();
        (listed.add(self.ambient, one, tower.last, self.watch)).ok_or(Setback::Unlucky)?;
        legs.push(Leg {
            space: Space::new(&listed, &group.words(), &[0], &mut self.dice, self.watch),
            goal: Goal::Last,
            note: note(&group, None, "-; 1; stored set".into()),
        });
        Ok(legs)
    }

    /// Returns the legs that take `states` to their `a`, first into the centraliser of `filter`.
    fn finish_stage(
        &mut self,
        mut states: States,
        filter: Option<&Pivot>,
    ) -> Result<Vec<Leg>, Setback> {
        let mut legs = Vec::new();
        let class = self.class_label(&states.a.value);
        if let Some(Pivot { a: z, centraliser }) = filter {
            let points = states.listed.points.iter();
            let accepted: Vec<bool> = points.map(|x| self.ambient.commute(x, &z.value)).collect();
            let mut seeds = Vec::new();
            for (orbit, home) in states.space.forest.orbits().zip(&states.homeward) {
                let inside = orbit.iter().filter(|&&x| accepted[x as usize]);
                let count = seeds.len();
                seeds.extend(inside.map(|&x| {
                    let point = states.listed.points[x as usize].clone();
                    (point, states.space.word_to_root(x).times(home))
                }));
                if seeds.len() == count {
                    return Err(Setback::Unlucky);
                }
            }
            let next = self.states(&states.a, centraliser, seeds)?;
            let States {
                a, group, space, ..
            } = std::mem::replace(&mut states, next);
            let name = if z.value == a.value {
                "C(a)"
            } else {
                "C(next a)"
            };
            let label = format!("{class}; {name}; commutes with a stored element");
            let (a, z) = (a.word, z.word.clone());
            legs.push(Leg {
                space,
                goal: Goal::Filter { a, z, accepted },
                note: note(&group, Some(centraliser), label),
            });
        }
        let (a, homeward) = (states.a.word, states.homeward);
        legs.push(Leg {
            space: states.space,
            goal: Goal::Lookup { a, homeward },
            note: note(&states.group, None, format!("{class}; 1; stored set")),
        });
        Ok(legs)
    }

    fn class_label(&self, a: &Element) -> String {
        order(self.ambient, a, LARGEST_ORDER).map_or("a".into(), |n| format!("order {n}"))
    }

    /// Lists the orbits of `seeds`, each of which comes with a word that conjugates it to `a`.
    fn states(
        &mut self,
        a: &Traced<Element>,
        group: &Subgroup,
        seeds: Vec<(Element, Trace)>,
    ) -> Result<States, Setback> {
        let mut listed = Orbits::under(self.ambient, Action::Conjugation, &group.values());
        let mut homeward = Vec::new();
        for (seed, word) in seeds {
            if !listed.points.contains(&seed) {
                (listed.add(self.ambient, seed, self.most_points, self.watch))
                    .ok_or_else(|| self.too_large())?;
                homeward.push(word);
            }
        }
        Ok(States {
            a: a.clone(),
            group: group.clone(),
            space: Space::new(
                &listed,
                &group.words(),
                &listed.roots,
                &mut self.dice,
                self.watch,
            ),
            listed,
            homeward,
        })
    }

    /// Lists a stage's class, and replaces its `a` by the member with the shortest word found,
    /// conjugating the later stages to match. Also returns the word that `a` is a power of.
    fn class(
        &mut self,
        group: Subgroup,
        tower: &mut Tower,
        stage: usize,
    ) -> Result<(States, Trace), Setback> {
        let (ambient, level) = (self.ambient, &tower.levels[stage]);
        let mut listed = Orbits::under(ambient, Action::Conjugation, &group.values());
        (listed.add(ambient, level.a.clone(), level.size, self.watch)).ok_or(Setback::Unlucky)?;
        let n = order(ambient, &level.a, LARGEST_ORDER);

        let (tracing, mut found) = (Tracing(ambient), Vec::new());
        let mut elements = group.generators.clone();
        for length in 0..100 {
            self.watch.check()?;
            for x in elements {
                let own = order(ambient, &x.value, LARGEST_ORDER);
                let exponent = own.zip(n).map_or(1, |(own, n)| (own / n).max(1));
                let a = power(&tracing, &x, exponent);
                if let Some(root) = listed.points.get_index_of(&a.value) {
                    found.push((root, a, x.word));
                }
            }
            if length > 4 && !found.is_empty() {
                break;
            }
            let mut random =
                RandomElements::unmixed(&tracing, &group.generators, self.dice.next_u64());
            elements = (0..4 + length).map(|_| random.element()).collect();
        }
        let shortest = found
            .into_iter()
            .min_by_key(|(_, _, word)| Trace::lines([word]));
        let (root, a, root_of_a) = shortest.ok_or(Setback::Unlucky)?;

        for y in listed.path(root) {
            for level in &mut tower.levels[stage..] {
                level.a = y.apply(ambient, &level.a);
            }
        }
        let states = States {
            a,
            space: Space::new(&listed, &group.words(), &[root], &mut self.dice, self.watch),
            group,
            listed,
            homeward: vec![Trace::default()],
        };
        Ok((states, root_of_a))
    }

    fn evaluate(&self, word: &Trace) -> Element {
        Substitution::new(self.generators.len(), [word])
            .elements(self.ambient, self.generators)
            .swap_remove(0)
    }

    /// Returns the group of `stage`, by a few generators that need few lines between them.
    fn centraliser(
        &mut self,
        class: &States,
        root_of_a: Trace,
        tower: &Tower,
        stage: usize,
    ) -> Result<Subgroup, Setback> {
        let mut candidates = stabiliser_words(&class.space, class.group.generators.len());
        candidates.push(root_of_a);
        let order = tower.order(stage)?;
        let mut group = Subgroup {
            generators: Vec::new(),
            order: 1,
        };
        while group.order < order {
            let chosen = group.words();
            let lines = |word: &Trace| Trace::lines(chosen.iter().chain([word]));
            candidates.sort_by_cached_key(|word| std::cmp::Reverse(lines(word)));
            loop {
                self.watch.check()?;
                let word = candidates.pop().ok_or(Setback::Unlucky)?;
                let value = self.evaluate(&word);
                if self.ambient.is_identity(&value) || group.values().contains(&value) {
                    continue;
                }
                group.generators.push(Traced { value, word });
                let larger = self.order_along(&group.values(), tower, stage);
                if larger > group.order {
                    group.order = larger;
                    break;
                }
                group.generators.pop();
            }
        }
        for place in (0..group.generators.len() - 1).rev() {
            let mut others = group.values();
            others.remove(place);
            if self.order_along(&others, tower, stage) == order {
                group.generators.remove(place);
            }
        }
        Ok(group)
    }
}

/// Returns words that fix the root of the only orbit: each move followed by the way back, and the
/// Schreier generators of the nearest states, which are all of them if the orbit is short.
fn stabiliser_words(space: &Space, generators: usize) -> Traces {
    let states = &space.forest.downwards;
    let round_trips = space.moves.iter().map(|step| (states[0], step));
    let edges = |&x: &u32| {
        space.moves[1..=generators]
            .iter()
            .map(move |step| (x, step))
    };
    let trips = round_trips.chain(states.iter().take(64).flat_map(edges));
    let word = |(x, step): (u32, &super::space::Move)| {
        let back = space.word_to_root(step.forward[x as usize]);
        space
            .word_to_root(x)
            .inverse()
            .times(&step.word)
            .times(&back)
    };
    trips.map(word).collect()
}

fn note(group: &Subgroup, subgroup: Option<&Subgroup>, label: String) -> Note<Traces> {
    Note {
        group: group.words(),
        subgroup: subgroup.map(Subgroup::words).unwrap_or_default(),
        subgroup_order: subgroup.map_or(1, |subgroup| subgroup.order),
        label,
    }
}
