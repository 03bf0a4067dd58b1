//! Emitted files on their own: Rust on the host, and C on the host and on an emulated Cortex-M0.

use std::process::Command;

use groupsift::element::Element;
use groupsift::format::read_generators;
use groupsift::{Options, Sifter};
use groupsift_core::{Group, Outcome, Program};
use rand_core::SeedableRng;
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::common::{M11, ROOT, data};
use crate::support::{Folder, Run, groupsift, script};

/// These were emitted for the release that brought `chain emit`, and are never made again.
#[allow(dead_code)]
#[path = "../fixtures/emitted-1"]
mod stored {
    pub mod cube2;
    pub mod m11_fast;
    pub mod m12;
    pub mod sl2_9;
}

macro_rules! check_stored {
    ($($group:ident, $outsider:expr;)*) => {$({
        use stored::$group::*;
        let (rng, mut program) = (&mut Xoshiro256PlusPlus::seed_from_u64(0), Program::<PROGRAM_LINES>::new(0));
        let mut g = IDENTITY;
        for step in 0..300usize {
            assert_eq!(sift(&g, rng, &mut program), Ok(Outcome::Member));
            let (slots, scratch) = (&mut vec![IDENTITY; PROGRAM_LINES], &mut [0; 2 * PROGRAM_LINES]);
            assert_eq!(program.evaluate(&GROUP, &GENERATORS, slots, scratch).as_ref(), Ok(&g));
            assert_eq!(sift(&GROUP.multiply(&g, &$outsider), rng, &mut program), Ok(Outcome::NotMember));
            g = GROUP.multiply(&g, &GENERATORS[step.count_ones() as usize % GENERATORS.len()]);
        }
    })*};
}

#[test]
fn files_that_were_emitted_for_a_release_still_sift() {
    check_stored! {
        m12, Element::from_words([[3]]);
        m11_fast, Element::from_words([[3]]);
        sl2_9, Element::from_rows([[3, 0], [0, 1]]);
        cube2, Element::from_images(std::array::from_fn(|x| (if x < 2 { 1 - x } else { x }) as u16));
    }
}

#[test]
fn what_is_no_permutation_or_no_matrix_is_an_error() {
    let (rng, program) = (
        &mut Xoshiro256PlusPlus::seed_from_u64(0),
        &mut Program::<400>::new(0),
    );
    let bad = Err(groupsift_core::Error::BadElement);
    for last in [0, 24] {
        let images = std::array::from_fn(|x| if x == 23 { last } else { x as u16 });
        assert_eq!(
            stored::cube2::sift(&stored::cube2::Element::from_images(images), rng, program),
            bad
        );
    }
    let outside = stored::sl2_9::Element::from_rows([[9, 0], [0, 1]]);
    assert_eq!(stored::sl2_9::sift(&outside, rng, program), bad);
}

#[test]
fn bad_requests_are_refused_and_a_name_stays_text() {
    let folder = Folder::new();
    folder.file("gens", M11);
    folder
        .tool("chain emit --gens gens --lang c --prefix 1st", "")
        .assert_refused("expected a letter");
    folder
        .tool("chain emit --gens gens", "")
        .assert_refused("--lang");
    folder
        .tool("chain emit --group M12 --chain paper-2 --lang c", "")
        .assert_refused("paper-2");
    let mut build = folder.command(
        crate::common::TOOL,
        "chain build --gens gens --output odd --group",
    );
    Run::of(build.arg("a\"\n#error \\"), b"").ending(0);
    for language in ["rust", "c"] {
        let text = folder
            .tool(
                &format!("chain emit --gens gens --chain odd --lang {language}"),
                "",
            )
            .ending(0);
        assert!(
            text.contains("a___error _") && !text.contains("#error"),
            "{text}"
        );
    }
}

/// Returns the words of `x` as the C library takes them.
fn words(x: &Element) -> String {
    let words: Vec<u32> = match (x.shape(), x.entries()) {
        (
            groupsift::element::Shape::Matrix {
                field: 2,
                dimension,
            },
            Some(entries),
        ) => {
            let word = |bits: &[u8]| bits.iter().rfold(0, |word, &bit| 2 * word + u32::from(bit));
            entries
                .chunks(dimension)
                .flat_map(|row| row.chunks(16).map(word))
                .collect()
        }
        (_, Some(entries)) => entries.into_iter().map(u32::from).collect(),
        (_, None) => x.images().unwrap().to_vec(),
    };
    format!("{words:?}").replace('[', "{").replace(']', "}")
}

#[derive(Clone, Copy, PartialEq)]
pub enum Place {
    Host,
    /// The caller is C++, and the emitted file C.
    HostFromCpp,
    Board,
}

/// Has `tests/device/sift.c` sift some members and an outsider with the `source` that was emitted
/// for the generators in `files`. Returns the members' answers.
pub fn sift_in_c(files: &[String], source: &str, place: Place) -> String {
    let folder = Folder::new();
    let gens = format!("--gens {}", files.join(" --gens "));
    folder.file("group.c", source);
    let generators = read_generators(files, Default::default()).unwrap();
    let sifter = Sifter::new(Options::new().generators(generators)).unwrap();
    let members: Vec<Element> = sifter.random_elements().take(12).collect();
    let mut random = crate::common::Random::new(1);
    let outsider = random.element(members[0].shape());
    // Where every element is a member, zeros stand in: a singular matrix, or no permutation.
    let is_member = matches!(
        sifter.worker().sift(&outsider, 0),
        Ok(groupsift::Answer::Member(_))
    );
    let (outsider, outcomes) = match (is_member, outsider.images()) {
        (false, _) => (words(&outsider), &["outcome 1\n", "outcome 2\n"][..]),
        (true, None) => ("{0}".into(), &["outcome 1\n"][..]),
        (true, Some(_)) => ("{0}".into(), &["outcome 3\n"][..]),
    };
    let listed: Vec<_> = members.iter().map(words).chain([outsider]).collect();
    folder.file("elements.h", listed.join(",\n"));

    let library = |target| {
        Run::of(script("core/c/build").args(target), b"")
            .ending(0)
            .trim()
            .to_owned()
    };
    let flags = format!(
        "-std=c99 -Os -Wall -Wextra -Werror -pedantic -I. -I{ROOT}/core/c -Wl,--gc-sections -o sift"
    );
    let sources = format!("{ROOT}/tests/device/sift.c group.c");
    let compile = |compiler, more: String| {
        Run::of(
            &mut folder.command(compiler, &format!("{flags} {sources} {more}")),
            b"",
        )
        .ending(0)
    };
    let run = if place == Place::Board {
        let board = format!(
            "-mcpu=cortex-m0 -mthumb -ffreestanding -nostdlib -T{ROOT}/tests/device/sift.x"
        );
        compile(
            "arm-none-eabi-gcc",
            format!("{board} {}", library(Some("thumbv6m-none-eabi"))),
        );
        let symbols = Run::of(&mut folder.command("arm-none-eabi-nm", "sift"), b"").ending(0);
        assert!(
            symbols.contains("groupsift_") && !symbols.contains("panic"),
            "{symbols}"
        );
        let console = "-chardev stdio,id=out -semihosting-config enable=on,chardev=out";
        let qemu = format!(
            "-machine microbit -display none -serial none -monitor none {console} -kernel sift"
        );
        Run::of(&mut folder.command("qemu-system-arm", &qemu), b"")
    } else {
        if place == Place::Host {
            compile("cc", library(None));
        } else {
            let include = format!("-Wall -Werror -I. -I{ROOT}/core/c -c");
            for (compiler, arguments) in [
                ("cc", format!("{include} group.c")),
                ("c++", format!("{include} -x c++ group.c -o also_as_cpp.o")),
                (
                    "c++",
                    format!("{include} -x c++ {ROOT}/tests/device/sift.c"),
                ),
                (
                    "c++",
                    format!("sift.o group.o {} -Wl,--gc-sections -o sift", library(None)),
                ),
            ] {
                Run::of(&mut folder.command(compiler, &arguments), b"").ending(0);
            }
        }
        Run::of(&mut Command::new(folder.path("sift")), b"")
    };
    let text = run.ending(0);
    let (programs, last) = text.rsplit_once("# ").unwrap();
    assert!(outcomes.contains(&last), "{gens}: {last}");
    let mut expected = Vec::new();
    members
        .iter()
        .for_each(|x| groupsift::format::write_meataxe(&mut expected, x));
    assert!(
        folder
            .tool(&format!("eval - {gens}"), programs)
            .ending(0)
            .as_bytes()
            == expected,
        "{gens}"
    );
    programs.into()
}

#[test]
#[ignore = "needs QEMU, the images, a C compiler for ARM and ../shared"]
fn c_sifts_every_kind_of_element_with_every_kind_of_chain() {
    let pair = |stem: &str| [1, 2].map(|i| data(&format!("{stem}.m{i}"))).to_vec();
    let one = |name: &str| vec![data(&format!("groups/{name}.gens"))];
    for (files, chain, fits_a_board) in [
        (pair("generated/M12-f2r10"), "", true),
        (pair("generated/M12-f2r44"), "--chain paper-1", false),
        (pair("generated/M12-f2r10"), "--chain fast", true),
        (pair("generated/M12-f11r16"), "--chain fast", true),
        (pair("generated/HS-p100"), "--chain paper-2", false),
        (pair("generated/M11-p11"), "--chain paper-1", true),
        (pair("sporadic/published/J4G1-f2r112B0"), "", false),
        (pair("sporadic/computed/2M12-f3r6"), "", true),
        (one("cube3-p48"), "", true),
    ] {
        let gens = files.join(" --gens ");
        let source = groupsift(&format!("chain emit --lang c --gens {gens} {chain}")).ending(0);
        sift_in_c(&files, &source, Place::Host);
        if fits_a_board {
            sift_in_c(&files, &source, Place::Board);
            sift_in_c(&files, &source, Place::HostFromCpp);
        }
    }
}

/// There is one file for each function of the C library. They are never made again.
#[test]
#[ignore = "needs QEMU, the images and a C compiler for ARM"]
fn c_that_was_emitted_for_a_release_still_sifts() {
    for (group, chain) in [
        ("m11_bits", "paper-1"),
        ("m11_bytes", "paper-2"),
        ("m11_points", "fast"),
        ("m11_wide", "stabiliser"),
        ("sl2_9", "stabiliser"),
        ("m11_points", "stabiliser"),
    ] {
        let stem = format!("{ROOT}/tests/fixtures/emitted-c-1/{group}");
        let source = std::fs::read_to_string(format!("{stem}.{chain}.c")).unwrap();
        for place in [Place::Host, Place::Board] {
            sift_in_c(&[format!("{stem}.gens")], &source, place);
        }
    }
}
