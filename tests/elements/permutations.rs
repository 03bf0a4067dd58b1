//! Products and inverses of permutations.

use groupsift::element::{Ambient, Element};
use groupsift_core::Group;

use crate::naive::Random;

#[test]
fn products_apply_the_left_factor_first() {
    let random = &mut Random::new(6);
    for degree in [1, 2, 11, 100, 257, 1_000_000] {
        let (first, second) = (random.images(degree), random.images(degree));
        let expected: Vec<_> = first.iter().map(|&point| second[point as usize]).collect();
        let [x, y] = [first, second].map(|images| Element::permutation(images).unwrap());
        let group = Ambient::new(x.shape()).unwrap();
        assert!(group.multiply(&x, &y).images() == Some(&expected));
        assert!(group.is_identity(&group.multiply(&x, &group.invert(&x))));
        assert!(group.multiply(&group.identity(), &y) == y);
        assert!(x.is_invertible() && x.entries().is_none());
        assert_eq!(x.bytes(), size_of::<Element>() + 4 * degree);
    }
}
