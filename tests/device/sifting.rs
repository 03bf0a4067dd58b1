//! The boot log, and `groupsift device` on the emulated boards against `groupsift sift`.

use std::io::{self, Read, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;
use std::{fs, thread};

use groupsift::element::Element;
use groupsift::format::write_meataxe;
use groupsift::{Options, Sifter};
use groupsift_core::Group;
use serde_json::Value;

use crate::client::Terminal;
use crate::emulated::Emulated;
use crate::support::{EMULATED, Folder, Run, command, generators_of, groupsift, image, inspect};

/// Checks that both boards print what the host prints, and returns that.
#[track_caller]
fn as_on_the_host(arguments: &str) -> Run {
    let host = groupsift(&format!("sift {arguments}"));
    for (_, machine) in EMULATED {
        let device = groupsift(&format!("device sift --emulate {machine} {arguments}"));
        assert_eq!((device.status, &device.err), (host.status, &host.err));
        assert!(device.out == host.out, "{machine}: {arguments}");
    }
    host
}

fn count(status: &str, output: &str) -> usize {
    let answers = output.lines().map(|line| line.parse::<Value>().unwrap());
    answers.filter(|answer| answer["status"] == status).count()
}

#[test]
#[ignore = "needs QEMU and the images"]
fn the_boot_log_shows_the_self_test() {
    for (board, machine) in EMULATED {
        let log = inspect("boot", &image(board), &[machine]).ending(0);
        let version = env!("CARGO_PKG_VERSION");
        let expected = [
            &format!("groupsift {version} on {board}"),
            "M11 fast: 20 of 20 random elements sifted and evaluated",
            "M11 fast: a transvection is NotMember",
            "M12 fast: 20 of 20 random elements sifted and evaluated",
            "M12 fast: a transvection is NotMember",
            "stack high-water mark: ",
            "self-test passed",
            "ready",
        ];
        assert_eq!(log.lines().count(), expected.len(), "{log}");
        for (line, start) in log.lines().zip(expected) {
            assert!(line.starts_with(&format!("INFO {start}")), "{log}");
        }
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_thousand_members_of_each_group_get_the_hosts_programs() {
    for group in ["M11", "M12", "M11 --chain fast", "M12 --chain fast"] {
        let run = as_on_the_host(&format!("--group {group} --random 1000 --format json"));
        assert_eq!(count("member", &run.ending(0)), 1000);
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn the_papers_chains_get_the_hosts_programs_from_the_same_seed() {
    for chain in [
        "M11 --chain paper-1",
        "M11 --chain paper-2",
        "M12 --chain paper-1",
    ] {
        let run = as_on_the_host(&format!(
            "--group {chain} --random 30 --seed 5 --format json"
        ));
        assert_eq!(count("member", &run.ending(0)), 30);
    }
}

#[test]
#[ignore = "needs QEMU, the images and ../shared"]
fn the_proved_outsiders_are_not_members() {
    for group in ["M11", "M12"] {
        let case = format!("--group {group} --format json ../shared/data/cases/{group}-f2r10");
        assert_eq!(
            count(
                "member",
                &as_on_the_host(&format!("{case}.members")).ending(0)
            ),
            20
        );
        let Run {
            status,
            out: stdout,
            ..
        } = as_on_the_host(&format!("{case}.outsiders"));
        assert_eq!(
            (status, count("not-member", &stdout)),
            (1, stdout.lines().count())
        );
        let paper = as_on_the_host(&format!("{case}.outsiders --chain paper-1 --epsilon 0.01"));
        assert_eq!((paper.status, count("member", &paper.out)), (1, 0));
    }
}

fn file_of(elements: &[Element]) -> tempfile::NamedTempFile {
    let (mut text, file) = (Vec::new(), tempfile::NamedTempFile::new().unwrap());
    elements.iter().for_each(|x| write_meataxe(&mut text, x));
    fs::write(&file, text).unwrap();
    file
}

#[test]
#[ignore = "needs QEMU and the images"]
fn programs_are_in_the_users_generators_even_if_those_are_not_standard() {
    let sifter = Sifter::new(Options::new().group("M12")).unwrap();
    let [a, b] = sifter.generators() else {
        unreachable!()
    };
    let generators = file_of(&[sifter.ambient().multiply(a, b), b.clone(), b.clone()]);
    let members = file_of(&sifter.random_elements().take(20).collect::<Vec<_>>());
    let programs = tempfile::NamedTempFile::new().unwrap();
    let [gens, members_path, programs_path] =
        [&generators, &members, &programs].map(|x| x.path().display());

    let run = groupsift(&format!(
        "device sift --emulate microbit --gens {gens} {members_path}"
    ));
    fs::write(&programs, run.ending(0)).unwrap();
    let values = groupsift(&format!("eval {programs_path} --gens {gens}")).ending(0);
    assert_eq!(values, fs::read_to_string(&members).unwrap());
}

#[test]
#[ignore = "needs QEMU, the images and ../shared"]
fn what_a_board_cannot_do_is_explained() {
    let singular = file_of(&[Element::matrix(2, 10, &[0; 100]).unwrap()]);
    let run = as_on_the_host(&format!("--group M11 {}", singular.path().display()));
    run.assert_refused("singular");

    let gens = |name| {
        format!(
            "--gens ../shared/data/generated/{name}.m1 --gens ../shared/data/generated/{name}.m2"
        )
    };
    for (arguments, message) in [
        ("--group M22 --chain fast".to_owned(), "bytes of heap"),
        (gens("M11-f3r45"), "points, and no 45x45"),
        (
            "--group M12 --chain paper-1 --epsilon 1e-50".to_owned(),
            "bytes of heap",
        ),
    ] {
        groupsift(&format!(
            "device sift --emulate microbit --random 1 {arguments}"
        ))
        .assert_refused(message);
    }
    let mut without_qemu = command("device info --emulate microbit");
    Run::of(without_qemu.env("PATH", ""), b"").assert_refused("qemu-system-arm");
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_stack_overflow_faults() {
    for (board, machine) in EMULATED {
        // The vector table's first word is the stack pointer. This leaves the self-test too little.
        let mut bytes = fs::read(image(board)).unwrap();
        let word = |at: usize| u32::from_le_bytes(bytes[at..at + 4].try_into().unwrap());
        let table = word(word(0x1c) as usize + 4) as usize;
        assert_eq!(word(table) >> 16, 0x2000);
        bytes[table..table + 4].copy_from_slice(&0x2000_0400u32.to_le_bytes());
        let file = tempfile::NamedTempFile::new().unwrap();
        fs::write(&file, bytes).unwrap();
        let path = file.path().display();
        groupsift(&format!("device info --emulate {machine} --image {path}"))
            .assert_refused("Lockup");
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn the_self_test_passes_through_a_serial_port() {
    let board = Emulated::boot("microbit", "microbit");
    let (terminal, uart) = (Terminal::new(), board.uart.get_ref());
    uart.set_read_timeout(Some(Duration::from_millis(20)))
        .unwrap();
    let done = AtomicBool::new(false);
    let relay = |from: &mut dyn Read, to: &mut dyn Write| {
        while !done.load(Ordering::Relaxed) {
            // This ends at each timeout.
            let _ = io::copy(from, to);
        }
    };
    let run = thread::scope(|scope| {
        let (mut input, mut output) = (terminal.far_end(), terminal.far_end());
        scope.spawn(move || relay(&mut input, &mut { uart }));
        scope.spawn(move || relay(&mut { uart }, &mut output));
        let run = groupsift(&format!(
            "device selftest --count 5 --port {}",
            terminal.name
        ));
        done.store(true, Ordering::Relaxed);
        run
    });
    let text = run.ending(0);
    assert!(
        text.starts_with("M11 fast (default)\n  5 of 5 members correct\n"),
        "{text}"
    );
    assert!(
        text.contains("microseconds") && text.ends_with("\npassed\n"),
        "{text}"
    );
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_board_takes_any_group_over_gf2_that_fits() {
    let folder = Folder::new();
    let shift = |n: usize| {
        let entries: Vec<u8> = (0..n * n)
            .map(|x| u8::from((x / n + 1) % n == x % n))
            .collect();
        file_of(&[Element::matrix(2, n, &entries).unwrap()])
    };
    let (cyclic, m24) = (shift(37), generators_of("M24", &folder));
    let cyclic = cyclic.path().display().to_string();
    let [m22, m12, co1] = ["M22", "M12", "Co1"].map(|group| generators_of(group, &folder));
    for (machine, generators, chain, dimension) in [
        ("microbit", &m22, "", 10),
        ("microbit", &m24, "", 11),
        ("microbit", &cyclic, "", 37),
        (
            "microbit",
            &m12,
            "--chain tests/fixtures/format-2/M12.chain",
            10,
        ),
        ("netduinoplus2", &m22, "--chain paper-1", 10),
        ("netduinoplus2", &m24, "--chain fast", 11),
        (
            "netduinoplus2",
            &co1,
            "--chain tests/fixtures/format-2/Co1.chain",
            24,
        ),
    ] {
        // The tool evaluates each program before it prints it.
        let sift =
            format!("device sift --emulate {machine} --gens {generators} {chain} --format json");
        assert_eq!(
            count(
                "member",
                &groupsift(&format!("{sift} --random 20")).ending(0)
            ),
            20,
            "{sift}"
        );
        let entries =
            (0..dimension * dimension).map(|x| u8::from(x % (dimension + 1) == 0 || x == 1));
        let outsider =
            file_of(&[Element::matrix(2, dimension, &entries.collect::<Vec<_>>()).unwrap()]);
        let answer = groupsift(&format!("{sift} {}", outsider.path().display())).ending(1);
        assert_eq!(count("member", &answer), 0, "{sift}");
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_board_sifts_permutations_and_says_where_words_are_made() {
    let folder = crate::support::Folder::new();
    let gens = format!(
        "{}/tests/fixtures/emitted-words-1/cube.gens",
        crate::common::ROOT
    );
    let elements = folder.file("elements", "U R F' U2 R\n(4,10,13)\n");
    for machine in ["microbit", "netduinoplus2"] {
        let run = groupsift(&format!(
            "device sift --emulate {machine} --gens {gens} --format word {elements}"
        ));
        assert!(run.err.contains("made on the host"), "{}", run.err);
        assert_eq!(run.ending(1), "U*R*F^-1*U^2*R\nnot-member\n");
        let run = groupsift(&format!(
            "device sift --emulate {machine} --gens {gens} --random 20"
        ));
        assert_eq!(run.ending(0).matches("oup").count(), 20);
    }
}
