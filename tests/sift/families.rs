//! Giants and classical groups, on random generators and in random bases.

use groupsift::element::{Ambient, Element, Field, Shape};
use groupsift_core::Group;
use num_bigint::BigUint;

use crate::support::*;

fn assert_is(generators: &[Element], method: &str, order: BigUint, outsider: Option<Element>) {
    let sifter = sifter_for(generators, 3);
    let (info, shape) = (sifter.info(), generators[0].shape());
    let found = (info.method, info.order, info.proved);
    assert_eq!(found, (method, order.to_string(), true), "{shape}");
    assert_sifts_random(&sifter, 5);
    for g in generators
        .iter()
        .take(3)
        .chain([&sifter.ambient().identity()])
    {
        assert_member(&sifter, &mut sifter.worker(), g, 0);
    }
    if let Some(outsider) = outsider {
        let near = sifter.random_elements().next().unwrap();
        assert_outsider(&sifter, &sifter.ambient().multiply(&near, &outsider));
    }
}

/// Returns some random elements of the group that `generators` generate.
fn mixed(generators: &[Element], random: &mut Random) -> Vec<Element> {
    let ambient = Ambient::new(generators[0].shape()).unwrap();
    // Replacing one generator by its product with another never changes the group.
    let mut pool = generators.to_vec();
    for _ in 0..30 * pool.len() {
        let target = random.below(pool.len());
        let other = (target + 1 + random.below(pool.len() - 1)) % pool.len();
        pool[target] = ambient.multiply(&pool[target], &pool[other]);
    }
    pool
}

fn cycle(points: std::ops::Range<usize>, degree: usize) -> Element {
    let mut images: Vec<u32> = (0..degree as u32).collect();
    images[points].rotate_left(1);
    Element::permutation(images).unwrap()
}

#[test]
fn giants_are_found_on_any_generators() {
    let random = &mut Random::new(1);
    for n in [13, 16, 25, 64, 151, 1000] {
        let order: BigUint = (1..=n).product();
        let symmetric = [cycle(0..2, n), cycle(0..n, n)];
        let alternating = [cycle(0..3, n), cycle(1 - n % 2..n, n)];
        let swap = || Some(cycle(0..2, n));
        assert_is(&symmetric, "giant", order.clone(), None);
        assert_is(&mixed(&symmetric, random), "giant", order.clone(), None);
        assert_is(&alternating, "giant", &order / 2u8, swap());
        assert_is(&mixed(&alternating, random), "giant", &order / 2u8, swap());
        if n < 200 {
            let swaps: Vec<_> = (1..n).map(|i| cycle(i - 1..i + 1, n)).collect();
            assert_is(&swaps, "giant", order, None);
        }
    }
}

#[test]
fn giants_are_found_where_short_words_look_dihedral() {
    for n in [101, 128, 257] {
        let swaps = |first: usize| {
            let mut images: Vec<u32> = (0..n as u32).collect();
            (images[first..].chunks_mut(2)).for_each(<[u32]>::reverse);
            Element::permutation(images).unwrap()
        };
        for seed in 0..40 {
            let sifter = sifter_for(&[swaps(0), swaps(1), cycle(0..4, n)], seed);
            assert_eq!(sifter.info().method, "giant", "{n} {seed}");
        }
    }
}

/// Makes matrices of one shape.
struct Matrices {
    field: Field,
    q: u16,
    d: usize,
}

impl Matrices {
    fn new(d: usize, q: u16) -> Self {
        let field = Field::new(q).unwrap();
        Self { field, q, d }
    }

    /// Returns the identity, with `more(i, j)` added to each entry.
    fn one_plus(&self, more: impl Fn(usize, usize) -> u8) -> Element {
        let places = (0..self.d * self.d).map(|place| (place / self.d, place % self.d));
        let entries = places.map(|(i, j)| self.field.add(u8::from(i == j), more(i, j)));
        Element::matrix(self.q, self.d, &entries.collect::<Vec<_>>()).unwrap()
    }

    fn elementary(&self, place: (usize, usize), entry: u8) -> Element {
        self.one_plus(|i, j| if (i, j) == place { entry } else { 0 })
    }

    /// Returns the matrix that multiplies the chosen coordinates by a generator of the field.
    fn scaling(&self, is_chosen: impl Fn(usize) -> bool) -> Element {
        let more = (self.field).add(self.field.primitive_power(1), self.field.negate(1));
        self.one_plus(|i, j| if i == j && is_chosen(i) { more } else { 0 })
    }

    /// Returns the transvection along `v` that keeps the form which pairs 2k with 2k + 1.
    fn symplectic(&self, v: &[u8], scale: u8) -> Element {
        let partner = |i: usize| {
            if i.is_multiple_of(2) {
                v[i + 1]
            } else {
                self.field.negate(v[i - 1])
            }
        };
        self.one_plus(|i, j| {
            self.field
                .multiply(scale, self.field.multiply(partner(i), v[j]))
        })
    }

    /// Returns the map to a random basis.
    fn rebasing(&self, random: &mut Random) -> impl Fn(&Element) -> Element + use<> {
        let shape = Shape::Matrix {
            field: self.q,
            dimension: self.d,
        };
        let ambient = Ambient::new(shape).unwrap();
        let basis = random.invertible(shape);
        let inverse = ambient.invert(&basis);
        move |x| ambient.multiply(&ambient.multiply(&inverse, x), &basis)
    }

    /// Checks the group on these generators, on mixed ones in another basis, and with `extra`.
    fn check(
        &self,
        generators: &[Element],
        order: BigUint,
        extra: Option<Element>,
        outsider: Option<Element>,
    ) {
        let random = &mut Random::new(self.d as u64);
        let rebase = self.rebasing(random);
        let disguise = |generators: &[Element], random: &mut Random| -> Vec<_> {
            mixed(generators, random).iter().map(&rebase).collect()
        };
        let beyond = extra.clone().or(outsider.clone());
        assert_is(generators, "classical", order.clone(), beyond.clone());
        let beyond = beyond.as_ref().map(&rebase);
        assert_is(
            &disguise(generators, random),
            "classical",
            order.clone(),
            beyond,
        );
        if let Some(extra) = extra {
            let larger = disguise(&[generators, &[extra]].concat(), random);
            assert_is(
                &larger,
                "classical",
                order * (self.q - 1),
                outsider.as_ref().map(&rebase),
            );
        }
    }
}

#[test]
fn linear_groups_are_found_in_any_basis() {
    for (d, q) in [
        (14, 2),
        (21, 2),
        (9, 3),
        (8, 4),
        (7, 7),
        (6, 9),
        (4, 27),
        (3, 251),
        (3, 256),
    ] {
        let space = Matrices::new(d, q);
        let p = space.field.characteristic();
        let basis = || (0..q.ilog(p)).map(|power| p.pow(power) as u8);
        let places = (0..d).map(|i| (i, (i + 1) % d));
        let gates: Vec<_> = places
            .flat_map(|place| basis().map(move |entry| (place, entry)))
            .map(|(place, entry)| space.elementary(place, entry))
            .collect();
        let power = |n: usize| BigUint::from(q).pow(n as u32);
        let general: BigUint = (0..d).map(|i| power(d) - power(i)).product();
        let determinant = (q > 2).then(|| space.scaling(|i| i == 0));
        space.check(&gates, general / (q - 1), determinant, None);
    }
}

#[test]
fn symplectic_groups_and_their_similarities_are_found_in_any_basis() {
    for (d, q) in [
        (14, 2),
        (20, 2),
        (10, 3),
        (8, 4),
        (6, 9),
        (6, 11),
        (12, 8),
        (4, 32),
        (6, 256),
        (4, 101),
    ] {
        let (space, random) = (Matrices::new(d, q), &mut Random::new(q.into()));
        let mut transvection = || {
            let v: Vec<u8> = (0..d).map(|_| random.below(q.into()) as u8).collect();
            space.symplectic(&v, 1 + random.below(usize::from(q) - 1) as u8)
        };
        let generators: Vec<_> = (0..2 * d + 8).map(|_| transvection()).collect();
        let power = |n: usize| BigUint::from(q).pow(n as u32);
        let factors = (1..=d / 2).map(|i| power(2 * i) - 1u8);
        let order = power(d * d / 4) * factors.product::<BigUint>();
        let similarity = (q > 2).then(|| space.scaling(|i| i % 2 == 0));
        space.check(
            &generators,
            order,
            similarity,
            Some(space.elementary((0, 2), 1)),
        );
    }
}

/// Its transvections keep a symplectic form, and generate much less than all that does.
#[test]
fn an_orthogonal_group_in_characteristic_2_is_not_taken_for_a_symplectic_one() {
    let (space, random) = (Matrices::new(14, 2), &mut Random::new(1));
    let vectors =
        std::iter::repeat_with(|| (0..14).map(|_| random.below(2) as u8).collect::<Vec<_>>());
    let is_singular = |v: &Vec<u8>| v.chunks(2).map(|x| x[0] & x[1]).sum::<u8>() % 2 == 0;
    let reflections: Vec<_> = (vectors.filter(|v| !is_singular(v)).take(30))
        .map(|v| space.symplectic(&v, 1))
        .collect();
    let two = |n: u32| BigUint::from(1u8) << n;
    let factors = (1..7).map(|i| two(2 * i) - 1u8);
    let order = two(43) * (two(7) - 1u8) * factors.product::<BigUint>();
    let outsider = space.elementary((0, 1), 1);
    assert_is(&reflections, "classical", order, Some(outsider));
}
