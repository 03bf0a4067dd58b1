//! All the symplectic transvections that have one centre.

use rand_core::SeedableRng;
use rustc_hash::FxHashMap;

use super::form::{Form, Mover};
use crate::algebra::orbit::Orbit;
use crate::algebra::random::{Dice, choose};
use crate::algebra::space::Vector;
use crate::algebra::units::degree;
use crate::element::Element;
use crate::limits::Watch;
use crate::program::trace::{Trace, Traced};

/// The number of basis vectors into whose span a transvection is [brought](Twist::confine).
const SPAN: usize = 4;

/// The transvection t(centre, c), in the form's basis.
#[derive(Clone)]
struct Twist {
    centre: Vector,
    c: u8,
    word: Trace,
}

impl Twist {
    fn apply(&self, form: &Form, x: &Vector) -> Vector {
        let (space, mut image) = (&form.space, x.clone());
        let factor = space.field.multiply(self.c, form.pair(x, &self.centre));
        space.add(&mut image, factor, &self.centre);
        image
    }

    fn conjugate(&self, form: &Form, by: &Self) -> Self {
        Self {
            centre: by.apply(form, &self.centre),
            c: self.c,
            word: self.word.conjugate(&by.word),
        }
    }

    /// Returns a conjugate whose centre lies in the span of the first few of `basis`. After about
    /// one short walk in q, the last transvection of the basis clears the last coordinate.
    fn confine(mut self, form: &Form, basis: &[Self], dice: &mut Dice) -> Option<Self> {
        let space = &form.space;
        for last in (SPAN..basis.len()).rev() {
            let mut walks = (0..40 * usize::from(space.field.order())).map(|trial| {
                let steps = (0..(trial + 1).ilog2()).map(|_| choose(dice, &basis[..last]));
                steps.chain([&basis[last]]).collect::<Vec<_>>()
            });
            let clears = |walk: &Vec<&Self>| {
                let end = (walk.iter()).fold(self.centre.clone(), |x, step| step.apply(form, &x));
                space.entry(&end, last) == 0
            };
            if space.entry(&self.centre, last) != 0 {
                self = (walks.find(clears)?.iter()).fold(self, |t, step| t.conjugate(form, step));
            }
        }
        Some(self)
    }
}

/// The transvections with centre b₀.
pub(super) struct RootGroup {
    /// A basis over the prime field.
    pub(super) words: Vec<Trace>,
    /// For each c, the coordinates of t(b₀, c).
    pub(super) coordinates: Vec<Vec<u8>>,
}

/// Over a prime field they are the powers of one. Otherwise, an element that takes b₀ to λb₀
/// conjugates t(b₀, 1) to t(b₀, λ²). Such elements turn up as Schreier generators, in the orbit of
/// that line under three or four of the transvections.
///
/// In characteristic 2, transvections with independent centres keep a quadratic form, and λ is 1.
/// So the conjugates by some `others` join them.
pub(super) fn root_group(
    form: &Form,
    first: &Trace,
    movers: &[Mover],
    others: &[&Traced<Element>],
    watch: &Watch,
) -> Option<RootGroup> {
    let (space, field) = (&form.space, &form.space.field);
    let twist = |centre, c, mover: &Trace| Twist {
        centre,
        c,
        word: first.conjugate(mover),
    };
    let basis: Vec<_> = (movers.iter().enumerate())
        .map(|(i, (mover, c))| twist(space.unit(i), *c, mover))
        .collect();
    let dice = &mut Dice::seed_from_u64(0);
    let confined = |x: &&Traced<Element>| {
        let centre = space.apply(&space.unit(0), &form.basis.express(space, &x.value));
        twist(centre, space.ratio(1, form.multiplier(&x.value)?), &x.word)
            .confine(form, &basis, dice)
    };
    let others: Vec<_> = others.iter().filter_map(confined).collect();
    let (mut words, mut known) = (Vec::new(), FxHashMap::from_iter([(0, Vec::new())]));
    let mut add = |c: u8, word: Trace| {
        if !known.contains_key(&c) {
            words.push(word);
            let multiples = |(&old, digits): (&u8, &Vec<u8>)| {
                let multiple = |k: u8| {
                    (
                        field.add(old, field.multiply(k, c)),
                        [&digits[..], &[k]].concat(),
                    )
                };
                (0..field.characteristic())
                    .map(|k| multiple(k as u8))
                    .collect::<Vec<_>>()
            };
            known = known.iter().flat_map(multiples).collect();
        }
        words.len() == degree(field)
    };
    let mut is_whole = add(1, first.clone());
    let leading = |x: &Vector| space.vectors().pivot(x).map_or(0, |i| space.entry(x, i));
    let act = |line: &Vector, twist: &&Twist| space.normalised(twist.apply(form, line));
    for size in [3, 4, 6].map(|size| space.dimension.min(size)) {
        let mut lines = Orbit::new(basis[..size].iter().chain(&others), [space.unit(0)]);
        // For each 1-space, a scalar and a word that takes b₀ to that multiple of its vector.
        let mut ways = vec![(1, Trace::default())];
        while !is_whole
            && lines.len() < 1 << 16
            && let Some(line) = lines.step(act, watch)
        {
            let (scale, word) = ways[line].clone();
            for (k, twist) in lines.generators.iter().enumerate() {
                let factor = leading(&twist.apply(form, &lines.points[line]));
                let reached = (field.multiply(scale, factor), word.times(&twist.word));
                if lines.image(line, k) == ways.len() {
                    ways.push(reached.clone());
                }
                let (other, back) = &ways[lines.image(line, k)];
                let lambda = space.ratio(reached.0, *other);
                is_whole |= add(
                    field.multiply(lambda, lambda),
                    first.conjugate(&reached.1.times(&back.inverse())),
                );
            }
        }
    }
    let coordinates = (0..field.order())
        .map(|c| known.remove(&(c as u8)))
        .collect::<Option<_>>()?;
    Some(RootGroup { words, coordinates })
}
