//! The limits of time and memory: work beyond them is refused, and nothing aborts.

use std::io::Write;
use std::process::Stdio;
use std::time::Duration;

use groupsift::element::{Ambient, Element, Shape};
use groupsift::format::write_meataxe;
use groupsift::groupsift_core::Group as _;
use groupsift::{Answer, Error, Options, Sifter};

use crate::support::*;

/// Runs the tool with 2 GB of address space.
fn capped(folder: &Folder, arguments: &str, input: &str) -> Run {
    let mut shell = folder.command("sh", "-c");
    shell.args(["ulimit -v 2000000 && exec \"$0\" \"$@\"", TOOL]);
    Run::of(shell.args(arguments.split_whitespace()), input.as_bytes())
}

/// Returns two matrices whose group has no short orbit and no split, and has characteristic 2: GL(16, 2) on its exterior square.
fn out_of_reach() -> Vec<Element> {
    let (random, side) = (&mut Random::new(1), 16);
    let shape = Shape::Matrix {
        field: 2,
        dimension: side,
    };
    let pairs = Vec::from_iter((0..side).flat_map(|i| (0..i).map(move |j| (i, j))));
    let square = |x: Element| {
        let entries = x.entries().unwrap();
        let at = |row: usize, column: usize| entries[row * side + column];
        let minor = |(i, j), (k, l)| (at(i, k) * at(j, l) + at(i, l) * at(j, k)) % 2;
        let minors = pairs
            .iter()
            .flat_map(|&rows| pairs.iter().map(move |&columns| minor(rows, columns)));
        Element::matrix(2, pairs.len(), &Vec::from_iter(minors)).unwrap()
    };
    (0..2).map(|_| square(random.invertible(shape))).collect()
}

#[test]
fn a_group_out_of_reach_is_refused_with_what_was_learnt_and_the_flag() {
    let (folder, mut text) = (Folder::new(), Vec::new());
    out_of_reach()
        .iter()
        .for_each(|x| write_meataxe(&mut text, x));
    folder.file("gens", text);
    for (limit, flag) in [
        ("--time-limit 0.3", "--time-limit"),
        ("--memory-limit 8", "--memory-limit"),
    ] {
        for command in ["info", "sift --random 1", "bench"] {
            let run = folder.tool(&format!("{command} --gens gens {limit}"), "");
            run.refused(&["none of the built-in groups", flag]);
        }
    }
}

#[test]
fn time_may_run_out_at_any_moment() {
    let random = &mut Random::new(2);
    let shapes = [
        Shape::Permutation { degree: 200 },
        Shape::Matrix {
            field: 3,
            dimension: 14,
        },
    ];
    let mut groups = shapes
        .map(|shape| (0..3).map(|_| random.invertible(shape)).collect())
        .to_vec();
    groups.push(read(&[format!(
        "{ROOT}/tests/fixtures/format-2/GL2_5wrS4.gens"
    )]));
    groups.push(permutations(M11, 11));
    let is_member =
        |sifter: &Sifter, x: &Element| matches!(sifter.worker().sift(x, 0), Ok(Answer::Member(_)));
    let mut proved_outsiders = 0;
    for generators in groups {
        let unhurried = sifter_for(&generators, 0);
        let order = unhurried.info().order;
        // The symmetric and the general linear group have none.
        let outsiders: Vec<_> = (0..4)
            .map(|_| random.element(generators[0].shape()))
            .filter(|x| x.is_invertible() && !is_member(&unhurried, x))
            .collect();
        let (mut refusals, mut proofs) = (0, 0);
        // The last limit is over a minute, so that the slowest machine reaches a proof.
        for step in 0..40 {
            if step >= 24 && proofs > 0 {
                break;
            }
            let limit = Duration::from_secs_f64(1e-6 * 1.6_f64.powi(step));
            match Sifter::new(
                Options::new()
                    .generators(generators.clone())
                    .time_limit(limit),
            ) {
                Ok(sifter) => {
                    assert_sifts_random(&sifter, 2);
                    let info = sifter.info();
                    assert_eq!(info.order, order);
                    proofs += usize::from(info.proved);
                    for x in &outsiders {
                        assert!(!is_member(&sifter, x));
                        if info.proved {
                            assert_outsider(&sifter, x);
                            proved_outsiders += 1;
                        }
                    }
                }
                Err(Error::Limit(_)) => refusals += 1,
                Err(other) => panic!("{other}"),
            }
        }
        assert!(refusals > 0 && proofs > 0, "{refusals}, {proofs}");
    }
    assert!(proved_outsiders > 0);
}

#[test]
#[cfg(target_os = "linux")]
fn unmoved_points_cost_nothing() {
    let folder = Folder::new();
    folder.file("far", M11.replace("11", "1000000"));
    let answers = capped(
        &folder,
        "sift --gens far --memory-limit 16 --format json -",
        "(3,7,1000000,8)(4,10,5,6)\n(1,11)\n",
    );
    let statuses: Vec<_> = answers.json().iter().map(|x| x["status"].clone()).collect();
    assert_eq!(statuses, ["member", "not-member"], "{}", answers.err);
    folder.file("two", "(1,16000000)");
    let built = capped(&folder, "chain build --gens two --output two.chain", "").succeeded();
    assert!(built.err.contains("order 2,"), "{}", built.err);
}

#[test]
#[cfg(target_os = "linux")]
fn elements_too_large_for_the_best_chain_get_a_leaner_one_or_a_refusal() {
    let (folder, mut text, n) = (Folder::new(), Vec::new(), 400);
    for x in built_in("M22", "fast").generators() {
        let (block, mut entries) = (x.entries().unwrap(), vec![0; n * n]);
        for (row, source) in block.chunks(10).cycle().take(n).enumerate() {
            entries[row * n + row / 10 * 10..][..10].copy_from_slice(source);
        }
        write_meataxe(&mut text, &Element::matrix(2, n, &entries).unwrap());
    }
    folder.file("gens", text);
    let bench = |mib, option| {
        capped(
            &folder,
            &format!("bench --gens gens --count 1 --format json --memory-limit {mib} {option}"),
            "",
        )
    };
    for (mib, option, chain) in [
        (1024, "--black-box", "fast"),
        (10, "--black-box", "paper-1"),
        (10, "", "stabiliser"),
    ] {
        let report = bench(mib, option).object();
        assert_eq!(
            (&report["chain"], &report["failures"]),
            (&chain.into(), &0.into())
        );
    }
    bench(1, "").refused(&["--memory-limit"]);
}

#[test]
fn a_loop_that_never_asks_is_stopped_all_the_same() {
    let matrix = |field, dimension| Shape::Matrix { field, dimension };
    for shape in [
        Shape::Permutation { degree: 3 },
        matrix(2, 4),
        matrix(243, 600),
    ] {
        let (ambient, x) = (Ambient::new(shape).unwrap(), Random::new(0).element(shape));
        let endless = || loop {
            std::hint::black_box(ambient.multiply(&x, &x));
        };
        let hurried = Options::new().time_limit(Duration::from_millis(1));
        let interrupted = Options::new().time_limit(Duration::MAX).interrupt(|| true);
        for (options, cause) in [(hurried, "time limit"), (interrupted, "interrupted")] {
            let stop = options.enforce::<()>(endless).unwrap_err().to_string();
            assert!(stop.contains(cause), "{stop}");
        }
        assert_eq!(
            Options::new().enforce(|| ambient.multiply(&x, &x)).unwrap(),
            ambient.multiply(&x, &x)
        );
    }
}

#[test]
fn reading_counts_against_the_time_limit() {
    let folder = Folder::new();
    folder.file(
        "gens",
        "a := (1,2,3)(4,5)(9,100000);\n".to_owned() + &"a := a*a^a*a;\n".repeat(1_000_000),
    );
    folder
        .tool("info --gens gens --time-limit 0.01", "")
        .refused(&["--time-limit"]);
}

#[test]
#[cfg(target_os = "linux")]
fn waiting_for_the_generators_does_not() {
    let folder = Folder::new();
    let mut command = folder.command(TOOL, "info --gens /dev/stdin --time-limit 2");
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    std::thread::sleep(Duration::from_secs(3));
    child
        .stdin
        .take()
        .unwrap()
        .write_all(M11.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(String::from_utf8(output.stdout).unwrap().contains("7920"));
}

#[test]
#[cfg(target_os = "linux")]
fn words_make_do_with_little_memory_at_any_effort() {
    let (folder, cube) = (Folder::new(), data("groups/cube3-p48.gens"));
    let limits = "--effort 65536 --memory-limit 16 --time-limit 3600";
    let run = capped(
        &folder,
        &format!("sift --gens {cube} --random 1 --format json --words {limits}"),
        "",
    );
    assert!(run.succeeded().object()["word"].is_array());
}

#[test]
#[cfg(target_os = "linux")]
fn large_pasted_groups_are_answered_under_a_memory_cap() {
    for (case, elements) in [
        ("large/cyclic-matrix-overruns-limit", "g"),
        ("large/program-line-limit", "g"),
        ("notations/many-far-points", "txt"),
    ] {
        let (folder, case) = (Folder::new(), data(&format!("pasted/{case}")));
        let command = format!(
            "sift --gens {case}/gens.g --time-limit 600 --format json {case}/elements.{elements}"
        );
        let statuses = capped(&folder, &command, "").json();
        assert_eq!(
            Vec::from_iter(statuses.iter().map(|x| &x["status"])),
            ["member", "not-member"]
        );
    }
}

#[test]
fn a_large_unipotent_layer_fits_a_small_memory() {
    let n = 50;
    // A cycle and a transvection in each block, and one entry between the blocks.
    let matrix = |shift: [usize; 2], extra: (usize, usize)| {
        let entry = |i: usize, j| j == i / n * n + (i + shift[i / n]) % n || (i, j) == extra;
        let row = |i| Vec::from_iter((0..2 * n).map(|j| u8::from(entry(i, j))));
        Vec::from_iter((0..2 * n).map(row))
    };
    let generators = [
        matrix([1, 0], (n, n + 1)),
        matrix([0, 1], (0, 1)),
        matrix([0, 0], (0, 1)),
        matrix([0, 0], (n, n + 1)),
        matrix([0, 0], (n, 0)),
    ];
    let folder = Folder::new();
    folder.file("g", format!("{generators:?}"));
    let command = "info --gens g --field 2 --memory-limit 96 --format json";
    let info = folder.tool(command, "").object();
    assert!(
        info["proved"] == true && info["factors"][1]["count"] == n * n,
        "{info}"
    );
}
