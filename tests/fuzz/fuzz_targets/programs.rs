//! The reader of ATLAS programs never panics, and whatever it accepts can be evaluated.
#![no_main]

use groupsift::element::{Ambient, Element};
use groupsift::format::Scripts;

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let generators = [[1, 2, 3, 0], [1, 0, 2, 3]].map(|x| Element::permutation(x.into()).unwrap());
    let group = Ambient::new(generators[0].shape()).unwrap();
    for script in Scripts::new("input", data).flatten() {
        assert_eq!(
            script.evaluate(&group, &generators).is_ok(),
            script.inputs() == 2
        );
    }
});
