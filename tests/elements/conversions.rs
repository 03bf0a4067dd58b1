//! Moving an element to another field or degree.

use groupsift::element::{Ambient, Element, Shape};
use groupsift_core::Group;

use crate::naive::{Naive, Random, fields, matrix_shape};

#[test]
fn each_subfield_embeds_and_comes_back() {
    let random = &mut Random::new(14);
    let orders: Vec<_> = fields().map(|field| field.order()).collect();
    for (&small, &large) in orders
        .iter()
        .flat_map(|q| orders.iter().map(move |r| (q, r)))
    {
        if u32::from(small).pow(large.ilog(small)) != u32::from(large) {
            continue;
        }
        let (naive, shape) = (Naive::new(small, 5), matrix_shape(large, 5));
        let (x, y) = (naive.random(random), naive.random(random));
        let up = |entries: &[u8]| naive.element(entries).convert(shape).unwrap();
        let product = Ambient::new(shape).unwrap().multiply(&up(&x), &up(&y));
        assert_eq!(product, up(&naive.multiply(&x, &y)));
        assert_eq!(up(&x).convert(naive.shape()), Some(naive.element(&x)));
    }
}

#[test]
fn a_matrix_moves_only_where_its_entries_fit() {
    let scalar = |field, entry| Element::matrix(field, 1, &[entry]).unwrap();
    assert_eq!(scalar(4, 1).convert(matrix_shape(8, 1)), Some(scalar(8, 1)));
    for shape in [(2, 1), (8, 1), (9, 1), (16, 2), (4, 2), (6, 1)].map(|(q, n)| matrix_shape(q, n))
    {
        assert_eq!(scalar(4, 2).convert(shape), None, "{shape}");
    }
    assert_eq!(scalar(2, 1).convert(matrix_shape(3, 1)), None);
    assert_eq!(scalar(2, 1).convert(Shape::Permutation { degree: 1 }), None);
}

#[test]
fn a_permutation_gains_and_loses_only_fixed_points() {
    let x = Element::permutation(vec![2, 1, 0, 3]).unwrap();
    let on = |degree| x.convert(Shape::Permutation { degree });
    assert_eq!(on(6).unwrap().images(), Some(&[2, 1, 0, 3, 4, 5][..]));
    assert_eq!(on(3).unwrap().images(), Some(&[2, 1, 0][..]));
    assert_eq!([on(2), on(0), on(usize::MAX)], [None, None, None]);
    assert_eq!(x.convert(matrix_shape(2, 4)), None);
}
