//! The element readers never panic, and whatever they read survives being written and read again.
#![no_main]

use groupsift::element::Shape;
use groupsift::format::{self, Options, Reader};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Some((&choice, file)) = data.split_last() else {
        return;
    };
    let options = match choice % 4 {
        0 => Options::default().with_field(3).unwrap(),
        1 => Options::default().with_generators(Shape::Matrix {
            field: 16,
            dimension: 2,
        }),
        2 => Options::default().with_generators(Shape::Permutation { degree: 4 }),
        _ => Options::default(),
    };
    let options = match choice / 4 % 8 {
        0 => options.with_one_per_line(),
        1 | 2 => options.with_points_from_zero(choice & 4 == 0),
        _ => options,
    };
    // Every answer takes some of the text, so the reader comes to an end.
    let results = Reader::new("input", file, options).keep_going();
    for (count, result) in results.enumerate().take(1000) {
        let Ok(located) = result else {
            assert!(count <= file.len() || file.contains(&b'='));
            continue;
        };
        if located.element.bytes() > 1 << 12 {
            return;
        }
        for write in [format::write_meataxe, format::write_gap] {
            let mut text = Vec::new();
            write(&mut text, &located.element);
            let again = Reader::new("output", &text[..], Options::default())
                .next()
                .unwrap()
                .unwrap();
            assert_eq!(
                again.element.convert(located.element.shape()).as_ref(),
                Some(&located.element)
            );
        }
    }
});
