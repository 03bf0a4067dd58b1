//! Tables of words: as emitted for a release, from C, and on the emulated boards.

use groupsift_core::words::Move;
use groupsift_core::{Error, Group};

use crate::common::{M11, ROOT, data};
use crate::emitted::{Place, sift_in_c};
use crate::minimal::measure;
use crate::support::{Folder, Run, generators_of, groupsift, number, script};

/// These were emitted for the release that brought `--words`, and are never made again.
#[path = "../fixtures/emitted-words-1"]
mod stored {
    pub mod cube;
    pub mod sl2_9;
}

macro_rules! check_stored {
    ($($group:ident, $outsider:expr, $bad:expr;)*) => {$({
        use stored::$group::*;
        let (mut g, room) = (IDENTITY, &mut [Move::NONE; LONGEST]);
        for step in 0..300usize {
            let mut product = IDENTITY;
            for &Move { generator, exponent } in word(&g, room).unwrap().unwrap() {
                let x = &GENERATORS[usize::from(generator)];
                let x = if exponent < 0 { GROUP.invert(x) } else { x.clone() };
                (0..exponent.abs()).for_each(|_| product = GROUP.multiply(&product, &x));
            }
            assert_eq!(product, g);
            assert_eq!(word(&GROUP.multiply(&g, &$outsider), room), Ok(None));
            g = GROUP.multiply(&g, &GENERATORS[step.count_ones() as usize % GENERATORS.len()]);
        }
        assert_eq!(word(&$bad, room), Err(Error::BadElement));
    })*};
}

#[test]
fn files_that_were_emitted_for_a_release_still_give_words() {
    check_stored! {
        cube, Element::from_images(std::array::from_fn(|x| (if x < 2 { 1 - x } else { x }) as u16)), Element::from_images([0; 24]);
        sl2_9, Element::from_rows([[3, 0], [0, 1]]), Element::from_rows([[9, 0], [0, 1]]);
    }
}

#[test]
fn more_flash_buys_shorter_words_and_too_little_is_refused() {
    let gens = format!("--gens {ROOT}/tests/fixtures/emitted-words-1/cube.gens");
    let emit = |options: &str| groupsift(&format!("chain emit {gens} --words --lang c {options}"));
    let [small, large] = [3, 40].map(|flash| {
        let run = emit(&format!("--flash {flash}")).succeeded();
        let figures = Vec::from_iter(run.err.split(' ').flat_map(str::parse::<f64>));
        assert!(
            figures[0] <= f64::from(flash << 10) && run.out.contains("need not be"),
            "{}",
            run.err
        );
        figures[1]
    });
    assert!(large < small, "{large} {small}");
    let folder = Folder::new();
    folder.file("gens", "(1,2,3,4,5,6,7,8,9,10,11,12,13,14,15,16)\n(1,2)");
    (folder.tool("chain emit --gens gens --words --lang c --flash 1", ""))
        .assert_refused("KiB more; see --flash");
    emit("--chain fast").assert_refused("--chain");
}

#[test]
fn a_generators_name_stays_text() {
    let folder = Folder::new();
    folder.file(
        "gens",
        r#"{"a\"*/\n#error ??/ \\": [1, 2, 0], "é": [1, 0, 2]}"#,
    );
    let emit = |lang| {
        folder
            .tool(&format!("chain emit --gens gens --words --lang {lang}"), "")
            .ending(0)
    };
    assert!(emit("rust").contains(r#""a\"*/\n#error ??/ \\", "é","#));
    assert!(emit("c").contains(r#""a\042\052\057\012\043error \077\077\057 \134", "\303\251","#));
}

/// Returns the cost of each word in a `text`, at these `prices` for a and b.
fn costs(text: &str, prices: [i64; 2], any_power: bool) -> Vec<i64> {
    let cost = |factor: &str| {
        let size: i64 = factor
            .split(['^', ')'])
            .nth(1)
            .unwrap()
            .trim()
            .parse()
            .unwrap();
        prices[usize::from(factor.starts_with('b'))] * if any_power { 1 } else { size }
    };
    text.lines()
        .map(|line| {
            line.rsplit_once(" a^0")
                .map_or(0, |(word, _)| word.split('(').skip(1).map(cost).sum())
        })
        .collect()
}

#[test]
#[ignore = "needs QEMU, the images, a C compiler for ARM and ../shared"]
fn c_gives_cheapest_words_at_any_prices_where_the_file_says_so() {
    let folder = Folder::new();
    let pair = |stem: &str| {
        [1, 2]
            .map(|i| data(&format!("generated/{stem}.m{i}")))
            .to_vec()
    };
    for (files, options, prices) in [
        (pair("M11-f2r10"), "", [1, 1]),
        (pair("M11-p11"), "--costs a=5,b=2", [5, 2]),
        (pair("M11-p11"), "--costs a=0 --no-inverses", [0, 1]),
        (
            vec![folder.file("S7", "(1,2,3,4,5,6,7)\n(1,2)")],
            "--any-power",
            [1, 1],
        ),
        (
            vec![folder.file("GL2_7", "[[[3,0],[0,1]], [[6,1],[6,0]]] * Z(7)^0")],
            "--no-inverses",
            [1, 1],
        ),
    ] {
        let gens = format!("--gens {} {options}", files.join(" --gens "));
        let source = groupsift(&format!("chain emit --words --lang c {gens}")).ending(0);
        assert!(source.contains("IS_SHORTEST 1"), "{gens}");
        let words = sift_in_c(&files, &source, Place::Board);
        assert!(!options.contains("--no-inverses") || !words.contains("-1"));
        let least = groupsift(&format!(
            "sift --shortest --format json {gens} {}",
            folder.file("words", &words)
        ))
        .json();
        let least = Vec::from_iter(least.iter().map(|answer| answer["cost"].as_i64().unwrap()));
        assert_eq!(
            costs(&words, prices, options == "--any-power"),
            least,
            "{gens}"
        );
    }
}

#[test]
#[ignore = "needs QEMU, the images, a C compiler for ARM and ../shared"]
fn c_gives_words_in_phases_for_every_kind_of_element() {
    for (name, options) in [
        ("cube3-p48", "--flash 16 --no-inverses"),
        ("topspin-p20", "--flash 8 --any-power --costs b=3"),
        ("GL5_2-f2r5", ""),
        ("Sz32-f32r4", "--flash 40"),
    ] {
        let files = [data(&format!("groups/{name}.gens"))];
        let source = groupsift(&format!(
            "chain emit --words --lang c --gens {} {options}",
            files[0]
        ))
        .ending(0);
        let words = sift_in_c(&files, &source, Place::HostFromCpp);
        assert!(!options.contains("--no-inverses") || !words.contains("-1"));
    }
    let stem = format!("{ROOT}/tests/fixtures/emitted-words-1/cube");
    let source = std::fs::read_to_string(format!("{stem}.c")).unwrap();
    sift_in_c(&[format!("{stem}.gens")], &source, Place::Board);
}

#[test]
#[ignore = "needs QEMU, the images and ../shared"]
fn words_are_within_their_budgets_on_the_cortex_m0() {
    let folder = Folder::new();
    for (gens, letters) in [
        (generators_of("M12", &folder), None),
        (format!("{} --cycles", folder.file("M11", M11)), None),
        (data("groups/cube3-p48.gens"), Some(90.0)),
        (data("groups/topspin-p20.gens"), Some(250.0)),
    ] {
        let row = measure(&format!("--board microbit --words --gens {gens}"));
        let is_short = letters.map_or(row["shortest"] == true, |most| {
            row["mean_letters"].as_f64().unwrap() <= most
        });
        assert!(is_short && row["checked_on_host"] == row["sifted"], "{row}");
        assert!(
            number(&row, "flash_bytes") <= 64 << 10 && number(&row, "worst_ram_bytes") <= 6 << 10,
            "{row}"
        );
        assert!(number(&row, "max_instructions") <= 10_000_000, "{row}");
        if gens.ends_with("--cycles") {
            assert!(
                number(&row, "mean_cycles") > number(&row, "mean_instructions"),
                "{row}"
            );
        }
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn core_sifts_and_spells_on_risc_v() {
    assert_eq!(
        Run::of(&mut script("firmware/riscv/run"), b"").ending(0),
        "200 programs and 200 words are right\n"
    );
}
