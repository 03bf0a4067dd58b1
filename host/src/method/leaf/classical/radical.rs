//! Makes two opposite unipotent radicals from one root element.
//!
//! Conjugates of the root element that fix the target normalise its radical, and act irreducibly on the
//! quotient by the centre. So commutators with them fill it.

use groupsift_core::Group;
use groupsift_core::order::power;

use super::root::Root;
use super::search::{Query, Search};
use crate::algebra::power::conjugate;
use crate::algebra::random::choose;
use crate::algebra::residues::Span;
use crate::algebra::space::{Space, Vector};
use crate::element::{Element, Scalar};
use crate::error::Error;
use crate::program::trace::{Traced, Tracing, Words};
use crate::recognise::lie::Family;

/// So many commutators are tried with each new conjugate. Over an extension field as many more are tried
/// with the old ones.
const TRIES: usize = 3;

/// The search ends after so many new conjugates in a row have given nothing.
const PATIENCE: usize = 40;

/// Bases over the prime field, of a radical modulo the transvections in its centre, and of those.
#[derive(Clone)]
pub(super) struct Radical {
    pub(super) outer: Vec<Traced<Root>>,
    pub(super) central: Vec<Traced<Root>>,
}

/// Returns a radical, and the opposite one whose target its source does not vanish on.
pub(super) fn opposite_pair(
    search: &mut Search<'_>,
    root: &Traced<Root>,
) -> Result<Option<[Radical; 2]>, Error> {
    let (form, space) = (search.form, &search.form.space);
    let mut query = Query::new(space, &root.value.target, &root.value, 0);
    let first = match (form.family, space.dimension) {
        (Family::Unitary, 3) => {
            query = Query::new(space, &root.value.target, &root.value, 1);
            Some(root.with(Root {
                source: root.value.pull.clone(),
                ..root.value.clone()
            }))
        }
        (Family::Symplectic | Family::Unitary, _) => {
            let first = beyond_the_centre(search, &mut query, root)?;
            query = Query::new(
                space,
                first
                    .as_ref()
                    .map_or(&root.value.target, |x| &x.value.target),
                &root.value,
                0,
            );
            first
        }
        _ => Some(root.clone()),
    };
    let Some(mut upper) = first
        .map(|first| fill(search, &mut query, root, first))
        .transpose()?
        .flatten()
    else {
        return Ok(None);
    };
    let lower = match form.family {
        Family::Linear => {
            let Root {
                pull,
                target,
                source,
                push,
            } = root.value.clone();
            fill(
                search,
                &mut query,
                root,
                root.with(Root {
                    pull: source,
                    target: push,
                    source: pull,
                    push: target,
                }),
            )?
        }
        _ => Some(upper.clone()),
    };
    let Some(lower) = lower else { return Ok(None) };
    for index in 0..PATIENCE {
        let mover = search.mover(index)?;
        if space.dot(
            &space.apply(&upper.outer[0].value.target, mover.matrix()),
            &lower.outer[0].value.source,
        ) != 0
        {
            for x in upper.outer.iter_mut().chain(&mut upper.central) {
                (x.value, x.word) = (
                    mover.conjugate(space, &x.value, false),
                    x.word.conjugate(&mover.word),
                );
            }
            return Ok(Some([lower, upper]));
        }
    }
    Ok(None)
}

/// Returns a conjugate of `root` by the next member that meets the `query`, or by its inverse.
fn next_conjugate(
    search: &mut Search<'_>,
    query: &mut Query,
    root: &Traced<Root>,
    by_inverse: bool,
) -> Result<Option<Traced<Root>>, Error> {
    let (space, mut x) = (&search.form.space, root.clone());
    let Some(mut factors) = search.meet(query)? else {
        return Ok(None);
    };
    if by_inverse {
        factors.reverse();
    }
    for factor in factors {
        let word = if by_inverse {
            factor.word.inverse()
        } else {
            factor.word.clone()
        };
        (x.value, x.word) = (
            factor.conjugate(space, &x.value, by_inverse),
            x.word.conjugate(&word),
        );
    }
    Ok(Some(x))
}

/// With a form, a transvection is central in its radical. But the quotient of two whose centres u and v are
/// orthogonal is in that of u − v, and not central.
fn beyond_the_centre(
    search: &mut Search<'_>,
    query: &mut Query,
    a: &Traced<Root>,
) -> Result<Option<Traced<Root>>, Error> {
    let space = &search.form.space;
    let difference =
        |x: &Vector, y: &Vector| space.combine([1, space.field.negate(1)], &[x.clone(), y.clone()]);
    for _ in 0..PATIENCE {
        let Some(b) = next_conjugate(search, query, a, true)? else {
            break;
        };
        let (one, other) = (&a.value, &b.value);
        if space.normalised(one.target.clone()) != space.normalised(other.target.clone()) {
            let value = Root {
                pull: other.pull.clone(),
                target: difference(&one.target, &other.target),
                source: difference(&one.pull, &other.pull),
                push: one.target.clone(),
            };
            return Ok(Some(Traced {
                value,
                word: a.word.times(&b.word.inverse()),
            }));
        }
    }
    Ok(None)
}

/// Returns the radical that holds `first`, unless the group seems to have only a part of it.
fn fill(
    search: &mut Search<'_>,
    query: &mut Query,
    root: &Traced<Root>,
    first: Traced<Root>,
) -> Result<Option<Radical>, Error> {
    let (form, space) = (search.form, &search.form.space);
    let (d, degree) = (space.dimension, space.field.degree() as usize);
    let (outer, central, has_rank_one) = match form.family {
        Family::Linear => (d - 1, 0, d == 2),
        Family::Symplectic => (d - 2, degree, false),
        Family::Unitary => (d - 2, degree / 2, d == 3),
        _ => (d - 2, 0, d <= 4),
    };
    let mut found = Found::new(space, central);
    found.insert(first.clone());
    // The conjugates so far, each with the transpose of its inverse.
    let (mut movers, mut fruitless) = (Vec::new(), 0);
    while (found.radical.outer.len(), found.radical.central.len()) != (outer * degree, central) {
        search
            .task
            .watch
            .report(|| format!("filling a radical: {} elements", found.radical.outer.len()))?;
        fruitless += 1;
        if fruitless > PATIENCE {
            return Ok(None);
        } else if has_rank_one {
            if inside(search, query, root, &first.value)?.is_some_and(|x| found.insert(x)) {
                fruitless = 0;
            }
            continue;
        }
        let has_target = space.leading(&first.value.target).is_some();
        let Some(b) = next_conjugate(search, query, root, has_target)? else {
            return Ok(None);
        };
        if form.is_orthogonal() && d <= 6 {
            // Where the Witt index is 2, the long root elements that fix the target all lie in its radical.
            let inside = Root::of(
                space,
                &b.value.matrix(space),
                &first.value.target,
                &first.value.source,
            );
            if inside.is_some_and(|value| found.insert(b.with(value))) {
                fruitless = 0;
            }
        } else if (form.family, d) == (Family::Unitary, 4)
            && fruitless > 1
            && let Some(central) = found.radical.central.first()
            && turned(search, central, &first)?.is_some_and(|x| found.insert(x))
        {
            fruitless = 0;
        }
        movers.push((b.value.inverse(space).transposed(), b));
        let mut misses = 0;
        while misses < TRIES * degree.min(2) {
            let u = if misses == 0 && fruitless > 0 {
                &first
            } else {
                choose(&mut search.dice, &found.radical.outer)
            };
            let (dual, b) = if misses < TRIES {
                &movers[movers.len() - 1]
            } else {
                choose(&mut search.dice, &movers)
            };
            let mut value = u.value.inverse(space);
            value.multiply_by(
                space,
                &u.value
                    .conjugate(|v| b.value.apply(space, v), |v| dual.apply(space, v)),
                1,
            );
            let word = u.word.inverse().times(&u.word.conjugate(&b.word));
            (misses, fruitless) = match found.insert(Traced { value, word }) {
                // All commutators with one transvection are multiples of each other.
                true if degree == 1 && !form.is_orthogonal() => (TRIES, 0),
                true => (misses.min(TRIES), 0),
                false => (misses + 1, fruitless),
            };
        }
    }
    Ok(Some(found.radical))
}

/// Where no other singular 1-space is orthogonal to the target, what fixes that lies in the radical itself.
/// Returns such an element, with the target and source of `like`.
fn inside(
    search: &mut Search<'_>,
    query: &mut Query,
    root: &Traced<Root>,
    like: &Root,
) -> Result<Option<Traced<Root>>, Error> {
    let x = fixing(search, query, root)?;
    Ok(x.and_then(|x| {
        Some(x.with(Root::of(
            &search.form.space,
            &x.value,
            &like.target,
            &like.source,
        )?))
    }))
}

/// In SU(4, q) the transvections that fix the target keep half of the radical. Returns a conjugate of `first` in the
/// other half, by an element that multiplies the target, which is that of `central`, by a scalar of norm 1.
fn turned(
    search: &mut Search<'_>,
    central: &Traced<Root>,
    first: &Traced<Root>,
) -> Result<Option<Traced<Root>>, Error> {
    let (form, space, Root { target, source, .. }) =
        (search.form, &search.form.space, &first.value);
    let Some(root) = Root::of(space, &central.value.matrix(space), target, &space.zero()) else {
        return Ok(None);
    };
    let query = &mut Query::new(
        space,
        target,
        &root,
        space.field.primitive_power(form.fixed_order() - 1),
    );
    Ok(fixing(search, query, &central.with(root))?.and_then(|h| {
        let x = conjugate(
            &Tracing(&space.ambient),
            &first.with(first.value.matrix(space)),
            &h,
        );
        Some(x.with(Root::of(space, &x.value, target, source)?))
    }))
}

/// Returns a member that fixes the 1-space of the target of `root`, made from one that meets the `query`.
fn fixing(
    search: &mut Search<'_>,
    query: &mut Query,
    root: &Traced<Root>,
) -> Result<Option<Traced<Element>>, Error> {
    let (space, ambient) = (&search.form.space, search.task.ambient);
    let Some(z) = search.member(query)? else {
        return Ok(None);
    };
    let (group, a) = (Tracing(ambient), root.with(root.value.matrix(space)));
    let mut x = conjugate(&group, &a, &group.invert(&z));
    if search.form.family == Family::Unitary {
        // z takes the centre e of a to some x, a takes that to x + ce, and the conjugate of a by z takes that to ce.
        x = group.multiply(&group.multiply(&x, &a), &z);
    }
    Ok(Some(x))
}

/// The part of a radical that has been found.
struct Found<'a> {
    space: &'a Space,
    radical: Radical,
    /// The spans of the two bases, and the rank that the second must reach.
    spans: [Span; 2],
    centre: usize,
}

impl<'a> Found<'a> {
    fn new(space: &'a Space, centre: usize) -> Self {
        Self {
            space,
            radical: Radical {
                outer: Vec::new(),
                central: Vec::new(),
            },
            spans: [(); 2].map(|()| Span::new(space.field.characteristic(), &space.ambient)),
            centre,
        }
    }

    /// Returns the digits of what `x` does modulo the centre, and for a central one those of its corner.
    fn digits(&self, x: &Root) -> [Vec<Scalar>; 2] {
        let (space, field) = (self.space, self.space.field);
        let multiple = |vector: &Vector, of: &Vector| {
            (space.vectors().pivot(of)).map_or(0, |place| {
                field.ratio(space.entry(vector, place), space.entry(of, place))
            })
        };
        let along = multiple(&x.pull, &x.source);
        let mut outer = if space.leading(&x.target).is_some() {
            x.pull.clone()
        } else {
            x.push.clone()
        };
        space.add(&mut outer, field.negate(along), &x.source);
        let corner = field.add(along, multiple(&x.push, &x.target));
        [
            space
                .entries(&outer)
                .flat_map(|x| field.digits(x))
                .collect(),
            field.digits(corner).collect(),
        ]
    }

    /// Adds `x`, or what the elements so far leave of it. Tells whether that is anything new.
    fn insert(&mut self, mut x: Traced<Root>) -> bool {
        let (space, [outer, _]) = (self.space, self.digits(&x.value));
        if self.spans[0].insert(&outer) {
            self.radical.outer.push(x);
            return true;
        }
        let exponents =
            (self.radical.central.len() < self.centre).then(|| self.spans[0].coordinates(&outer));
        let Some(exponents) = exponents.flatten() else {
            return false;
        };
        for (y, exponent) in self.radical.outer.iter().zip(exponents) {
            let exponent = space.field.negate(exponent);
            x.value.multiply_by(space, &y.value, exponent);
            x.word = x.word.times(&power(&Words, &y.word, exponent));
        }
        let [_, corner] = self.digits(&x.value);
        let is_new = self.spans[1].insert(&corner);
        self.radical.central.extend(is_new.then_some(x));
        is_new
    }
}
