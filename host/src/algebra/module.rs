//! Irreducible modules: Norton's test, and their homomorphisms (Holt and Rees, 1994).
//!
//! All of it rests on an element θ of the group algebra, and an irreducible polynomial f for which
//! f(θ) kills no more than it must: a space whose dimension is the degree of f.

use groupsift_core::Group;
use rand_core::{Rng, SeedableRng};

use super::echelon::{Echelon, null_space};
use super::polynomial::{Polynomial, Polynomials};
use super::random::{Dice, below, choose};
use super::space::{Basis, Space, Vector};
use super::spectrum::{Krylov, eigenspace, random_vector};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::limits::Watch;

/// The elements of the group algebra that are tried. About one in three settles the question.
const ATTEMPTS: usize = 40;

/// A linear map that is no homomorphism passes a random test with probability at most 3/4, and
/// seldom more than 1/q.
const TESTS: usize = 12;

/// θ is made from so many of the first generators, which should be random members.
pub(crate) const MIXED: usize = 10;

/// A space with the matrices of some generators.
#[derive(Clone, Copy)]
pub(crate) struct Module<'a> {
    pub(crate) space: &'a Space,
    pub(crate) generators: &'a [Element],
}

/// What Norton's test finds.
pub(crate) enum Finding {
    /// A basis of a proper submodule, and the θ and f that it was found by.
    Submodule(Vec<Vector>, Element, Polynomial),
    Irreducible(Witness),
    Nothing,
}

/// θ and f for an irreducible module, with a recipe for a basis that depends on nothing else.
pub(crate) struct Witness {
    /// It says how θ is made from the generators.
    seed: u64,
    polynomial: Polynomial,
    /// Each basis vector but the first, as the number of an earlier one and of a generator.
    steps: Vec<(usize, usize)>,
    /// The basis that begins with a vector which f(θ) kills.
    pub(crate) basis: Vec<Vector>,
}

impl<'a> Module<'a> {
    pub(crate) fn new(space: &'a Space, generators: &'a [Element]) -> Self {
        Self { space, generators }
    }

    /// Returns a combination of products of the generators, with coefficients in the prime field.
    fn algebra_element(self, seed: u64) -> Element {
        let (space, dice) = (self.space, &mut Dice::seed_from_u64(seed));
        let mut rows = vec![space.zero(); space.dimension];
        let factors = &self.generators[..self.generators.len().min(MIXED)];
        let mut product = choose(dice, factors).clone();
        for _ in 0..3 + below(dice, 6) {
            let scalar = 1 + below(dice, space.field.characteristic() as usize - 1);
            for (sum, row) in rows.iter_mut().zip(space.rows(&product)) {
                space.add(sum, scalar as Scalar, &row);
            }
            for _ in 0..=below(dice, 2) {
                product = (space.ambient).multiply(&product, choose(dice, factors));
            }
        }
        space.matrix(&rows)
    }

    /// Looks for a submodule or a witness, with those polynomials that are allowed.
    pub(crate) fn examine(
        self,
        is_allowed: impl Fn(&[Scalar]) -> bool,
        dice: &mut Dice,
        watch: &Watch,
    ) -> Result<Finding, Error> {
        let (space, ring) = (self.space, Polynomials(self.space.field));
        for attempt in 0..ATTEMPTS {
            let seed = dice.next_u64();
            let theta = self.algebra_element(seed);
            let krylov = Krylov::new(space, dice, |vector| space.apply(vector, &theta));
            let factors = ring.factors(krylov.polynomial.clone(), 1, dice, watch)?;
            let Some(polynomial) = factors.into_iter().find(|f| is_allowed(f)) else {
                continue;
            };
            let cofactor = ring.divide(krylov.polynomial, &polynomial).0;
            let (basis, steps) = self.spin(space.combine(cofactor, &krylov.images));
            if basis.len() < space.dimension {
                return Ok(Finding::Submodule(basis, theta, polynomial));
            } else if polynomial.len() > 2 << attempt.min(12) {
                // A polynomial of small degree is cheaper, and may yet turn up.
                continue;
            }
            // A submodule that misses the null space shows in the dual module.
            let (nullity, part) = self.annihilated(&theta, &polynomial, dice);
            if !part.is_empty() {
                return Ok(Finding::Submodule(part, theta, polynomial));
            } else if nullity + 1 == polynomial.len() {
                return Ok(Finding::Irreducible(Witness {
                    seed,
                    polynomial,
                    steps,
                    basis,
                }));
            }
        }
        Ok(Finding::Nothing)
    }

    /// Takes a random linear form that f(θ) kills, and returns a basis of the submodule on which all its
    /// images vanish, after the dimension of those forms.
    pub(crate) fn annihilated(
        self,
        theta: &Element,
        f: &[Scalar],
        dice: &mut Dice,
    ) -> (usize, Vec<Vector>) {
        let space = self.space;
        let null = eigenspace(space, &space.transpose(theta), f);
        let coefficients = space
            .entries(&random_vector(space, dice))
            .skip(1)
            .collect::<Vec<_>>();
        let form = space.combine([1].into_iter().chain(coefficients), &null);
        let dual = Vec::from_iter(self.generators.iter().map(|x| space.transpose(x)));
        let mut forms = Echelon::spin(space, form, &dual).rows;
        if forms.len() == space.dimension {
            return (null.len(), Vec::new());
        }
        forms.resize(space.dimension, space.zero());
        let columns = space.rows(&space.transpose(&space.matrix(&forms)));
        (null.len(), null_space(space, columns))
    }

    /// Returns independent images of `vector` that span a submodule, and how they were made.
    pub(crate) fn spin(self, vector: Vector) -> (Vec<Vector>, Vec<(usize, usize)>) {
        let mut span = Echelon::of(self.space, [vector.clone()]);
        let (mut basis, mut steps, mut next) = (vec![vector], Vec::new(), 0);
        while next < basis.len() && basis.len() < self.space.dimension {
            for (x, number) in self.generators.iter().zip(0..) {
                let image = self.space.apply(&basis[next], x);
                if span.insert(image.clone()) {
                    basis.push(image);
                    steps.push((next, number));
                }
            }
            next += 1;
        }
        (basis, steps)
    }

    /// Returns a basis of the homomorphisms from this irreducible module to `target`, each as the
    /// images of the basis of the `witness`.
    pub(crate) fn homomorphisms(
        self,
        witness: &Witness,
        target: Module<'_>,
        dice: &mut Dice,
    ) -> Vec<Vec<Vector>> {
        let (space, there) = (self.space, target.space);
        let basis = Basis::new(space, &witness.basis).expect("a witness has a basis");
        let own = Vec::from_iter(self.generators.iter().map(|x| basis.express(space, x)));
        // A homomorphism is known by the image of the first vector, which f(θ) must kill too.
        let mut firsts = witness.null_space(target);
        for _ in 0..TESTS {
            let probes = Vec::from_iter(own.iter().map(|_| random_vector(space, dice)));
            let mut faults = Echelon::new(there);
            let passing = firsts.into_iter().filter_map(|first| {
                let images = witness.follow(target, first.clone());
                let map = |vector: &[u8]| there.combine(space.entries(vector), &images);
                let mut fault = there.zero();
                for ((probe, x), y) in probes.iter().zip(&own).zip(target.generators) {
                    there.add(&mut fault, 1, &map(&space.apply(probe, x)));
                    (there.vectors()).subtract(&mut fault, 1, &there.apply(&map(probe), y));
                }
                faults.relation(fault, first)
            });
            firsts = passing.collect();
        }
        let images = |first| witness.follow(target, first);
        firsts.into_iter().map(images).collect()
    }
}

impl Witness {
    /// Returns the degree of f.
    pub(crate) fn degree(&self) -> usize {
        self.polynomial.len() - 1
    }

    /// Returns a basis of what f(θ) kills in any `module` for the same generators.
    pub(crate) fn null_space(&self, module: Module<'_>) -> Vec<Vector> {
        let theta = module.algebra_element(self.seed);
        eigenspace(module.space, &theta, &self.polynomial)
    }

    /// Returns the vectors that the recipe makes from `first` in that module.
    pub(crate) fn follow(&self, module: Module<'_>, first: Vector) -> Vec<Vector> {
        let mut vectors = vec![first];
        for &(earlier, generator) in &self.steps {
            vectors.push((module.space).apply(&vectors[earlier], &module.generators[generator]));
        }
        vectors
    }
}
