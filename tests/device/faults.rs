//! Each fault gets its error reply, changes nothing, and is followed by a request that succeeds.

use std::array;

use groupsift_core::Group;
use groupsift_core::built_in::{M11_GENERATORS, M12_GENERATORS};
use groupsift_core::element::{BitMatrices16, BitMatrix16};
use groupsift_core::program::Instruction;
use groupsift_core::wire::{
    Answer, Fault, FrameError, Matrix, PIECE, Request, UNSOLICITED, Upload, Verdict,
};
use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::emulated::{Emulated, Reply, each};
use crate::support::{Folder, VERSION_2, frame, image};

/// Standard generators in some dimension and basis.
#[derive(Clone, Copy)]
struct Representation {
    dimension: usize,
    generators: [BitMatrix16; 2],
}

impl Representation {
    /// Adds trivial summands to `generators`, and changes the basis by a random triangular matrix.
    fn new(generators: [BitMatrix16; 2], dimension: usize, seed: u64) -> Self {
        let mut rng = Xoshiro256PlusPlus::seed_from_u64(seed);
        let basis = BitMatrix16::from_rows(array::from_fn(|i| {
            let below = if i < dimension { (1 << i) - 1 } else { 0 };
            1 << i | rng.next_u32() as u16 & below
        }));
        let inverse = basis.inverse().unwrap();
        let generators = generators.map(|x| product(&product(&inverse, &x), &basis));
        Self {
            dimension,
            generators,
        }
    }

    fn upload(&self, chain: u8) -> Request {
        let generators = self.generators.map(|x| Matrix::new(&x, self.dimension));
        select(chain, 0.01, Some(generators))
    }

    fn member(&self) -> BitMatrix16 {
        let [a, b] = &self.generators;
        [b, a, b, b, a, b]
            .into_iter()
            .fold(*a, |x, y| product(&x, y))
    }

    fn sift(&self) -> Request {
        let element = Matrix::new(&self.member(), self.dimension);
        Request::Sift { element, seed: 0 }
    }

    #[track_caller]
    fn install(&self, board: &mut Emulated, chain: u8) {
        let reply = board.ask(&self.upload(chain));
        assert!(matches!(reply, Reply::Selected { .. }), "{reply:?}");
    }

    /// Checks that the board sifts with these generators.
    #[track_caller]
    fn assert_selected(&self, board: &mut Emulated) {
        let reply = board.ask(&self.sift());
        let Reply::Answer(Answer {
            verdict: Verdict::Member { lines, output },
            ..
        }) = reply
        else {
            panic!("{reply:?}");
        };
        let mut values = self.generators.to_vec();
        for line in lines {
            let value = |index: u16| &values[usize::from(index)];
            values.push(match line.into() {
                Instruction::Multiply(x, y) => product(value(x), value(y)),
                Instruction::Invert(x) => value(x).inverse().unwrap(),
            });
        }
        assert_eq!(values[usize::from(output.unwrap())], self.member());
    }
}

fn product(x: &BitMatrix16, y: &BitMatrix16) -> BitMatrix16 {
    BitMatrices16::new(16).unwrap().multiply(x, y)
}

fn select(chain: u8, epsilon: f64, generators: Option<[Matrix; 2]>) -> Request {
    Request::Select {
        chain,
        epsilon,
        generators,
    }
}

/// Runs `test` on each board, after an upload of M12 in dimension 16.
fn with_upload(test: impl Fn(&mut Emulated, Representation)) {
    for mut board in each() {
        let m12 = Representation::new(M12_GENERATORS, 16, 1);
        let chain = board.chain("M12", "fast");
        m12.install(&mut board, chain);
        test(&mut board, m12);
    }
}

fn frame_fault(sequence: u8, error: FrameError) -> (u8, Reply<'static>) {
    (sequence, Reply::Fault(Fault::Frame(error)))
}

#[test]
#[ignore = "needs QEMU and the images"]
fn damaged_frames_are_refused_and_logged() {
    with_upload(|board, m12| {
        let good = frame(9, &m12.sift());
        let mut corrupt = good.clone();
        corrupt[10] = corrupt[10] % 255 + 1;
        let truncated = [&good[..good.len() / 2], &[0]].concat();
        let cases = [
            (corrupt, UNSOLICITED, FrameError::Corrupt),
            (truncated, UNSOLICITED, FrameError::Corrupt),
            (
                frame(9, &vec![7u8; 5000]),
                UNSOLICITED,
                FrameError::Oversized,
            ),
            (VERSION_2.to_vec(), 7, FrameError::Version(2)),
            (frame(9, &99u8), 9, FrameError::Message),
        ];
        for (bytes, sequence, error) in cases {
            board.write(&bytes);
            assert_eq!(board.receive(), frame_fault(sequence, error));
            m12.assert_selected(board);
            let log = board.log();
            assert!(
                log.ends_with(&format!("WARN refused: Frame({error:?})\n")),
                "{log}"
            );
        }
    });
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_request_straight_after_noise_is_answered() {
    with_upload(|board, m12| {
        let mut noise = vec![0; 5000];
        Xoshiro256PlusPlus::seed_from_u64(2).fill_bytes(&mut noise);
        let bursts = noise.split(|&x| x == 0).filter(|x| !x.is_empty());
        board.write(&[&noise[..], &frame(200, &Request::Identify)].concat());
        for burst in bursts {
            let error = match burst.len() {
                ..=128 => FrameError::Corrupt,
                _ => FrameError::Oversized,
            };
            assert_eq!(board.receive(), frame_fault(UNSOLICITED, error));
        }
        assert!(matches!(board.receive(), (200, Reply::Identity(_))));
        m12.assert_selected(board);
    });
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_refused_request_leaves_the_previous_group_usable() {
    with_upload(|board, m12| {
        let chain = board.chain("M11", "fast");
        let m11 = Representation::new(M11_GENERATORS, 12, 3);
        let [a, b] = m11.generators.map(|x| Matrix::new(&x, 12));
        let matrix = |rows: &[u16]| Matrix(rows.iter().copied().collect());
        let upload = |a: &Matrix, b: &Matrix| select(chain, 0.01, Some([a.clone(), b.clone()]));
        let sift = |element| Request::Sift { element, seed: 0 };
        let cases = [
            (sift(matrix(&[1; 16])), Fault::Singular),
            (sift(a.clone()), Fault::Dimension),
            (upload(&a, &matrix(&[1; 12])), Fault::Singular),
            (upload(&a, &matrix(&[1])), Fault::Dimension),
            (upload(&a, &matrix(&[1 << 12; 12])), Fault::Dimension),
            (upload(&matrix(&[]), &matrix(&[])), Fault::Dimension),
            (upload(&b, &a), Fault::NotStandard(0)),
            (m12.upload(chain), Fault::NotStandard(1)),
            (m11.upload(99), Fault::UnknownChain),
            (Request::Describe(99), Fault::UnknownChain),
            (select(chain, 0.5, None), Fault::ErrorBound),
            (select(chain, f64::NAN, None), Fault::ErrorBound),
        ];
        let used = board.report().heap_used;
        for (request, fault) in cases {
            assert_eq!(board.refusal(&request), fault);
            m12.assert_selected(board);
            let log = board.log();
            assert!(
                log.ends_with(&format!("WARN refused: {fault:?}\n")),
                "{log}"
            );
        }
        assert_eq!(board.report().heap_used, used);
    });
}

#[test]
#[ignore = "needs QEMU and the images"]
fn an_upload_is_taken_until_it_is_too_large_for_the_heap() {
    with_upload(|board, _| {
        let chain = board.chain("M12", "paper-1");
        let (mut taken, mut refused) = (None, 0);
        // A smaller error bound needs a longer program.
        for exponent in (2..20).chain([100, 260, 280, 300]) {
            let m12 = Representation::new(M12_GENERATORS, 16, exponent as u64);
            let generators = m12.generators.map(|x| Matrix::new(&x, 16));
            match board.ask(&select(chain, 0.1f64.powi(exponent), Some(generators))) {
                Reply::Selected { .. } if refused == 0 => taken = Some(m12),
                Reply::Fault(Fault::HeapFull { needed, available }) => {
                    assert!(
                        needed > available && exponent > 9,
                        "the default bound must fit"
                    );
                    refused += 1;
                }
                reply => panic!("{reply:?}"),
            }
            taken.unwrap().assert_selected(board);
        }
        assert!(refused > 2);
        assert!(board.log().contains("WARN refused: HeapFull"));
    });
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_reset_during_a_request_is_announced_and_forgets_the_selection() {
    with_upload(|board, m12| {
        let chain = board.chain("M12", "fast");
        let request = frame(9, &m12.upload(chain));
        let (before, after) = request.split_at(request.len() / 2);
        board.write(before);
        board.reset();
        assert_eq!(board.receive(), (UNSOLICITED, Reply::Ready));
        board.write(after);
        // QEMU may hold the first half back until after the reset, and then nothing is lost.
        match board.receive() {
            (9, Reply::Selected { .. }) => {
                board.reset();
                assert_eq!(board.receive(), (UNSOLICITED, Reply::Ready));
            }
            other => assert_eq!(other, frame_fault(UNSOLICITED, FrameError::Corrupt)),
        }
        assert_eq!(board.refusal(&m12.sift()), Fault::NothingSelected);
        m12.install(board, chain);
        m12.assert_selected(board);
    });
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_thousand_uploads_leak_nothing_and_no_sift_allocates() {
    with_upload(|board, m12| {
        let groups = [("M11", M11_GENERATORS), ("M12", M12_GENERATORS)];
        let mut chains = Vec::new();
        for name in ["paper-1", "fast"] {
            chains.extend(groups.map(|(group, x)| (board.chain(group, name), x)));
        }
        let first = board.report();
        for (&(chain, generators), seed) in chains.iter().cycle().zip(0..1000) {
            let representation = Representation::new(generators, 10 + seed as usize % 7, seed);
            representation.install(board, chain);
            if seed % 25 == 0 {
                let allocations = board.report().allocations;
                representation.assert_selected(board);
                assert_eq!(board.report().allocations, allocations);
            }
        }
        let default = chains[3].0;
        m12.install(board, default);
        let last = board.report();
        assert!(last.allocations >= first.allocations + 1000);
        assert_eq!(last.heap_used, first.heap_used);

        assert!(matches!(
            board.ask(&select(default, 0.01, None)),
            Reply::Selected { .. }
        ));
        assert_eq!(board.report().heap_used, 0);
        assert!(
            board
                .log()
                .ends_with("M12 fast in dimension 10, with 0 bytes of heap\n")
        );
    });
}

/// Sends the `count` requests of a recording to each board, and compares the replies.
fn replay(recording: &str, count: usize) {
    let bytes = |hex: &str| -> Vec<u8> {
        let byte = |digits| u8::from_str_radix(digits, 16).unwrap();
        hex.split(' ').map(byte).collect()
    };
    let exchanges = recording.lines();
    let exchanges: Vec<_> = exchanges.filter_map(|x| x.split_once(" -> ")).collect();
    assert_eq!(exchanges.len(), count);
    for mut board in each() {
        for (request, reply) in &exchanges {
            board.write(&bytes(request));
            let received = postcard::to_allocvec(&board.receive()).unwrap();
            assert!(
                received.starts_with(&bytes(reply)),
                "{request}: {received:02x?}"
            );
        }
    }
}

/// The fixture was recorded from the first release's image, and is never made again.
#[test]
#[ignore = "needs QEMU and the images"]
fn requests_of_protocol_1_get_the_replies_of_protocol_1() {
    replay(include_str!("../fixtures/protocol-1.txt"), 14);
}

/// The fixture was recorded between a release's tool and its image, and is never made again.
#[test]
#[ignore = "needs QEMU and the images"]
fn chains_that_a_release_uploads_get_its_replies() {
    replay(include_str!("../fixtures/protocol-1-uploads.txt"), 124);
}

#[test]
#[ignore = "needs QEMU and the images"]
fn a_log_that_nobody_reads_does_not_stop_the_board() {
    // The channel's flags end the control block's initial value. Mode 2 is what probe-rs sets.
    let mut bytes = std::fs::read(image("microbit")).unwrap();
    let block = bytes
        .windows(16)
        .position(|x| x == b"SEGGER RTT\0\0\0\0\0\0")
        .unwrap();
    assert_eq!(bytes[block + 44], 1);
    bytes[block + 44] = 2;
    let folder = Folder::new();
    let mut board = Emulated::boot_image(folder.file("blocking", bytes).into(), "microbit");
    for _ in 0..200 {
        assert_eq!(board.refusal(&Request::Describe(99)), Fault::UnknownChain);
    }
}

#[test]
#[ignore = "needs QEMU and the images"]
fn an_upload_of_noise_or_of_too_much_does_no_harm() {
    let sizes = Upload {
        dimension: 10,
        generators: 2,
        stored: 8,
        slots: 9,
        lines: 40,
        scratch: 100,
        parts: [8, 16, 20, 256, 40, 16, 60, 0],
    };
    with_upload(|board, m12| {
        let write = |offset, bytes: &[u8]| Request::Write {
            offset,
            bytes: bytes.iter().copied().collect(),
        };
        for request in [write(0, &[1]), Request::SiftWritten { seed: 0 }] {
            assert_eq!(board.refusal(&request), Fault::NothingSelected);
        }
        let (flat, large) = (
            Upload {
                dimension: 0,
                ..sizes
            },
            Upload {
                parts: [u32::MAX; 8],
                ..sizes
            },
        );
        assert_eq!(board.refusal(&Request::Upload(flat)), Fault::Dimension);
        assert!(matches!(
            board.refusal(&Request::Upload(large)),
            Fault::HeapFull { .. }
        ));
        m12.assert_selected(board);

        let mut rng = Xoshiro256PlusPlus::seed_from_u64(3);
        for round in 0..60 {
            let mut sizes = sizes;
            sizes.parts[7] = round % 2 * 32;
            assert_eq!(
                board.ask(&Request::Upload(sizes)),
                Reply::Selected {
                    program_capacity: 40
                }
            );
            // Small numbers make steps that can be decoded. The element stays zero, which is in range.
            for offset in [44, 156, 268, 304] {
                let noise: [u8; PIECE] =
                    array::from_fn(|_| (rng.next_u32() % (2 + round % 5)) as u8);
                assert_eq!(board.ask(&write(offset, &noise)), Reply::Written);
            }
            let reply = board.ask(&Request::SiftWritten { seed: 0 });
            assert!(
                matches!(reply, Reply::Answer(_) | Reply::Fault(_)),
                "{reply:?}"
            );
        }
        assert_eq!(board.refusal(&write(440, &[0; 16])), Fault::Dimension);
        let chain = board.chain("M12", "fast");
        m12.install(board, chain);
        m12.assert_selected(board);
    });
}
