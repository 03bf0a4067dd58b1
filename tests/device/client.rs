//! `groupsift device --port` against a mock board on a pseudo-terminal, which misbehaves on cue.

use std::io::{Read, Write};
use std::thread;
use std::time::Duration;

use groupsift_core::wire::{
    Answer, Description, Fault, FrameError, Identity, Line, REQUEST_CAPACITY, Receiver, Report,
    Request, UNSOLICITED, Verdict,
};
use serialport::{SerialPort, TTYPort};

use crate::emulated::Reply;
use crate::support::{Run, VERSION_2, frame, groupsift};

/// A pseudo-terminal, which the tool opens by name.
pub struct Terminal {
    pub name: String,
    far_end: TTYPort,
    /// Held open so that the far end sees no hang-up.
    _near_end: TTYPort,
}

impl Terminal {
    pub fn new() -> Self {
        let (mut far_end, near_end) = TTYPort::pair().unwrap();
        far_end.set_timeout(Duration::from_millis(20)).unwrap();
        Self {
            name: near_end.name().unwrap(),
            far_end,
            _near_end: near_end,
        }
    }

    pub fn far_end(&self) -> TTYPort {
        self.far_end.try_clone_native().unwrap()
    }
}

/// Sifts one element on a board that answers each copy of that request with `respond(sequence)`.
fn sift_on_mock(timeout: f64, respond: impl FnMut(u8) -> Vec<u8>) -> Run {
    sift_on_version("0", timeout, respond)
}

fn sift_on_version(firmware: &str, timeout: f64, mut respond: impl FnMut(u8) -> Vec<u8>) -> Run {
    let terminal = Terminal::new();
    let arguments = format!("--port {} --timeout {timeout} --group M11", terminal.name);
    let tool = thread::spawn(move || {
        groupsift(&format!("device sift {arguments} --random 1 --format json"))
    });
    let (mut line, mut receiver) = (terminal.far_end(), Receiver::<REQUEST_CAPACITY>::new());
    while !tool.is_finished() {
        let mut byte = [0];
        let Some(request) = line
            .read_exact(&mut byte)
            .ok()
            .and_then(|()| receiver.push(byte[0]))
        else {
            continue;
        };
        let request = request.unwrap();
        let reply = match request.message().unwrap() {
            Request::Identify => Reply::Identity(Identity {
                board: "mock",
                firmware,
                chains: 1,
                ticks_per_second: 1,
            }),
            Request::Describe(_) => Reply::Description(Description {
                group: "M11",
                name: "fast",
                stored_elements: 1,
            }),
            Request::Select { .. } => Reply::Selected {
                program_capacity: 1,
            },
            _ => {
                line.write_all(&respond(request.sequence)).unwrap();
                continue;
            }
        };
        line.write_all(&frame(request.sequence, &reply)).unwrap();
    }
    tool.join().unwrap()
}

fn answer(sequence: u8, verdict: Verdict<Vec<Line>>) -> Vec<u8> {
    frame(
        sequence,
        &Reply::Answer(Answer {
            verdict,
            ticks: 1,
            stack_bytes: 1,
        }),
    )
}

fn unsolicited(reply: Reply<'_>) -> Vec<u8> {
    frame(UNSOLICITED, &reply)
}

#[test]
fn a_board_that_refuses_the_hosts_chain_sifts_with_its_own() {
    let full = Fault::HeapFull {
        needed: 2,
        available: 1,
    };
    for fault in [Fault::Frame(FrameError::Message), full] {
        let mut requests = 0;
        let run = sift_on_version(env!("CARGO_PKG_VERSION"), 60.0, |sequence| {
            requests += 1;
            match requests {
                1 => frame(sequence, &Reply::Fault(fault)),
                _ => answer(sequence, Verdict::Undecided),
            }
        });
        assert_eq!((run.status, requests), (1, 2), "{}", run.err);
    }
}

#[test]
fn a_wrong_or_malformed_program_is_never_printed() {
    for (line, output) in [
        (Line(0, Some(1)), 2),
        (Line(0, Some(2)), 2),
        (Line(0, None), 3),
    ] {
        let verdict = Verdict::Member {
            lines: vec![line],
            output: Some(output),
        };
        let run = sift_on_mock(60.0, |sequence| answer(sequence, verdict.clone()));
        run.assert_refused("program for element 0 does not evaluate to it");
    }
}

#[test]
fn a_damaged_request_or_reply_is_repeated_and_a_stale_reply_is_ignored() {
    let mut copies = 0;
    let run = sift_on_mock(60.0, |sequence| {
        copies += 1;
        match copies {
            1 => unsolicited(Reply::Fault(Fault::Frame(FrameError::Corrupt))),
            2 => answer(sequence, Verdict::NotMember)[3..].to_vec(),
            _ => [
                answer(sequence - 1, Verdict::NotMember),
                answer(sequence, Verdict::Undecided),
            ]
            .concat(),
        }
    });
    assert_eq!((run.status, copies), (1, 3), "{}", run.err);
    assert!(run.out.contains("undecided"), "{}", run.out);
}

#[test]
fn a_frame_survives_damage_or_loss_at_every_place_in_either_direction() {
    // What becomes of a byte: nothing, a zero, or another byte.
    let faults: [fn(u8) -> Option<u8>; 3] = [|_| None, |_| Some(0), |byte| Some(byte ^ 0x55)];
    let report = Report {
        flash: 1,
        statics: 2,
        heap: 3,
        heap_used: 0,
        stack: 5,
        stack_peak: 6,
        allocations: 7,
        sifts: 8,
        sift_ticks: 9,
    };
    let identity = Identity {
        board: "mock",
        firmware: "0",
        chains: 0,
        ticks_per_second: 1,
    };
    let lengths = [
        frame(1, &Request::Identify).len() + frame(2, &Request::Report).len(),
        frame(1, &Reply::Identity(identity)).len() + frame(2, &Reply::Report(report)).len(),
    ];
    let run = |direction: usize, place: usize, fault: fn(u8) -> Option<u8>| {
        let terminal = Terminal::new();
        let arguments = format!(
            "device info --port {} --timeout 60 --format json",
            terminal.name
        );
        let tool = thread::spawn(move || groupsift(&arguments));
        let (mut line, mut receiver, mut passed) = (
            terminal.far_end(),
            Receiver::<REQUEST_CAPACITY>::new(),
            [0; 2],
        );
        let mut carry = |way: usize, byte: u8| {
            passed[way] += 1;
            if (way, passed[way] - 1) == (direction, place) {
                fault(byte)
            } else {
                Some(byte)
            }
        };
        while !tool.is_finished() {
            let mut byte = [0];
            let arrived = line
                .read_exact(&mut byte)
                .ok()
                .and_then(|()| carry(0, byte[0]));
            let reply = match arrived.and_then(|byte| receiver.push(byte)) {
                None => continue,
                Some(Err(error)) => unsolicited(Reply::Fault(Fault::Frame(error))),
                Some(Ok(request)) => match request.message().unwrap() {
                    Request::Identify => frame(request.sequence, &Reply::Identity(identity)),
                    _ => frame(request.sequence, &Reply::Report(report)),
                },
            };
            let reply: Vec<u8> = reply
                .into_iter()
                .filter_map(|byte| carry(1, byte))
                .collect();
            line.write_all(&reply).unwrap();
        }
        let run = tool.join().unwrap();
        assert_eq!(
            (run.status, &*run.err),
            (0, ""),
            "direction {direction}, byte {place}"
        );
        assert_eq!(run.object()["stack_peak_bytes"], 6);
    };
    thread::scope(|scope| {
        for (direction, fault) in [0, 1]
            .into_iter()
            .flat_map(|way| faults.map(|fault| (way, fault)))
        {
            scope.spawn(move || {
                (0..lengths[direction]).for_each(|place| run(direction, place, fault))
            });
        }
    });
}

#[test]
fn a_reply_that_is_lost_whole_is_asked_for_again() {
    let mut copies = 0;
    let run = sift_on_mock(6.0, |sequence| {
        copies += 1;
        if copies == 1 {
            Vec::new()
        } else {
            answer(sequence, Verdict::Undecided)
        }
    });
    assert_eq!((run.status, copies), (1, 2), "{}", run.err);
}

#[test]
fn silence_and_lasting_noise_end_in_a_timeout() {
    sift_on_mock(3.0, |_| Vec::new()).assert_refused("timed out: the board gave no reply in 3s");
    sift_on_mock(3.0, |_| vec![1, 2, 3, 0])
        .assert_refused("no readable reply in 3s, and a frame was");
}

#[test]
fn a_reset_another_version_and_a_stray_reply_are_named() {
    let refusal = |fault| move |sequence| frame(sequence, &Reply::Fault(fault));
    sift_on_mock(60.0, |_| unsolicited(Reply::Ready)).assert_refused("reset during a request");
    sift_on_mock(60.0, refusal(Fault::NothingSelected)).assert_refused("has been reset since");
    sift_on_mock(60.0, refusal(Fault::Singular)).assert_refused("refused: a matrix is singular");
    sift_on_mock(60.0, |_| VERSION_2.to_vec()).assert_refused("speaks protocol version 2");
    let stray = |sequence| {
        frame(
            sequence,
            &Reply::Selected {
                program_capacity: 1,
            },
        )
    };
    sift_on_mock(60.0, stray).assert_refused("does not answer the request");
}

#[test]
fn a_missing_board_or_image_is_explained() {
    for (arguments, message) in [
        ("", "pass either `--port NAME`"),
        ("--port a --emulate microbit", "pass either `--port NAME`"),
        ("--port no-such-port", "no-such-port: "),
        ("--emulate pico", "possible values: microbit, netduinoplus2"),
        (
            "--emulate microbit --image no-such-image",
            "no-such-image: ",
        ),
        ("--emulate microbit --image Cargo.toml", "not an ELF image"),
        ("--emulate microbit --timeout 0", "expected a number"),
    ] {
        groupsift(&format!("device info {arguments}")).assert_refused(message);
    }
}
