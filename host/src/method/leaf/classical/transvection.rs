//! Finds a transvection, and conjugates it.

use groupsift_core::Group;
use rand_core::SeedableRng;

use crate::algebra::echelon::Echelon;
use crate::algebra::polynomial::Polynomials;
use crate::algebra::power::large_power;
use crate::algebra::random::{Dice, RandomElements, choose};
use crate::algebra::space::{Space, Vector};
use crate::algebra::spectrum::{Krylov, semisimple_exponent};
use crate::element::Element;
use crate::error::Error;
use crate::method::node::Task;
use crate::program::trace::{Trace, Traced, Tracing};

/// The two vectors of a transvection, as indices.
pub(super) const CENTRE: usize = 0;
pub(super) const AXIS: usize = 1;

/// In SL and Sp most elements are nearly cyclic. If so many are not, the group is neither.
const PATIENCE: usize = 40;

/// The map x ↦ x + (x · axis) centre, where the two vectors are orthogonal.
#[derive(Clone)]
pub(super) struct Transvection {
    pub(super) vectors: [Vector; 2],
    pub(super) word: Trace,
}

impl Transvection {
    /// Returns `x` if it is a transvection.
    fn of(space: &Space, x: &Traced<Element>) -> Option<Self> {
        let (mut span, rows) = (Echelon::new(space), space.changes(&x.value));
        for row in &rows {
            if span.insert(row.clone()) && span.rows.len() > 1 {
                return None;
            }
        }
        let (centre, pivot) = (span.rows.pop()?, span.pivots[0]);
        let axis = space.vector(rows.iter().map(|row| space.entry(row, pivot)));
        let word = x.word.clone();
        (space.dot(&centre, &axis) == 0).then_some(Self {
            vectors: [centre, axis],
            word,
        })
    }
}

/// A random element, as it moves centres and axes.
pub(super) struct Conjugator {
    pub(super) element: Traced<Element>,
    /// The transpose of its inverse.
    dual: Element,
    /// The vectors of the first transvection, conjugated by the inverse.
    pub(super) preimages: [Vector; 2],
}

impl Conjugator {
    pub(super) fn conjugate(&self, space: &Space, t: &Transvection) -> Transvection {
        let [centre, axis] = &t.vectors;
        Transvection {
            vectors: [
                space.apply(centre, &self.element.value),
                space.apply(axis, &self.dual),
            ],
            word: t.word.conjugate(&self.element.word),
        }
    }
}

/// A transvection, and as many of its random conjugates as have been asked for.
pub(super) struct Conjugates<'a> {
    pub(super) space: &'a Space,
    pub(super) first: Transvection,
    pub(super) others: Vec<(Conjugator, Transvection)>,
    random: RandomElements<Tracing<'a>>,
}

impl<'a> Conjugates<'a> {
    pub(super) fn find(task: &Task<'_>, space: &'a Space) -> Result<Option<Self>, Error> {
        let (group, generators) = (Tracing(&space.ambient), Traced::generators(task.generators));
        let mut random = RandomElements::unmixed(&group, &generators, task.settings.seed);
        random.mix(task.watch)?;
        let first = match generators.iter().find_map(|x| Transvection::of(space, x)) {
            None => search(task, space, &mut random)?,
            given => given,
        };
        Ok(first.map(|first| Self {
            space,
            first,
            others: Vec::new(),
            random,
        }))
    }

    /// Makes the conjugate with this index, and those before it.
    pub(super) fn reach(&mut self, index: usize, task: &Task<'_>) -> Result<(), Error> {
        let space = self.space;
        while self.others.len() <= index {
            task.watch
                .report(|| format!("conjugating a transvection: {}", self.others.len()))?;
            task.afford(2 * self.others.len())?;
            let element = self.random.element();
            let (inverse, [centre, axis]) =
                (space.ambient.invert(&element.value), &self.first.vectors);
            let conjugator = Conjugator {
                dual: space.transpose(&inverse),
                preimages: [
                    space.apply(centre, &inverse),
                    space.apply(axis, &space.transpose(&element.value)),
                ],
                element,
            };
            let conjugate = conjugator.conjugate(space, &self.first);
            self.others.push((conjugator, conjugate));
        }
        Ok(())
    }
}

/// Looks for a cyclic element whose polynomial has one double root, and no other repeated factor.
/// About one element in q is such, and the power that kills its eigenvalues is a transvection.
fn search<'a>(
    task: &Task<'_>,
    space: &'a Space,
    random: &mut RandomElements<Tracing<'a>>,
) -> Result<Option<Transvection>, Error> {
    let (group, ring) = (Tracing(&space.ambient), Polynomials(&space.field));
    let dice = &mut Dice::seed_from_u64(!task.settings.seed);
    let (mut pool, mut cyclic) = (Vec::new(), 0);
    for trial in 0..16 * usize::from(space.field.order()) + 400 {
        task.watch
            .report(|| format!("looking for a transvection: try {trial}"))?;
        if trial == PATIENCE && cyclic == 0 {
            break;
        }
        // Products from a pool that grows slowly cost no lines until one succeeds.
        while pool.len() < 6 + trial.isqrt() {
            pool.push(random.element());
        }
        let x = group.multiply(
            &group.multiply(choose(dice, &pool), choose(dice, &pool)),
            choose(dice, &pool),
        );
        let f = Krylov::new(space, dice, |vector| space.apply(vector, &x.value)).polynomial;
        cyclic += usize::from(f.len() + 4 > space.dimension);
        if f.len() <= space.dimension {
            continue;
        }
        // In characteristic 2 the derivative keeps the whole square.
        let repeated = ring.gcd(f.clone(), ring.derivative(&f)).len() - 1;
        if repeated == 1 + usize::from(space.field.characteristic() == 2) {
            let exponent =
                semisimple_exponent(space, &ring.factors(f, usize::MAX, dice, task.watch)?);
            if let Some(found) = Transvection::of(space, &large_power(&group, &x, &exponent)) {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}
