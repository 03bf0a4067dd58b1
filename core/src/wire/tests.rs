//! The bytes of version 1, and the receiver on damaged input.

extern crate std;

use std::vec::Vec;

use rand_core::{Rng, SeedableRng};
use rand_xoshiro::Xoshiro128PlusPlus;
use serde::Serialize;

use super::*;
use crate::outcome::Outcome;
use crate::program::Program;

fn frame(sequence: u8, message: &impl Serialize) -> Vec<u8> {
    let mut bytes = Vec::new();
    send(sequence, message, |piece| bytes.extend(piece)).unwrap();
    bytes
}

fn requests(bytes: &[u8]) -> Vec<Result<Request, FrameError>> {
    let mut receiver = Receiver::<REQUEST_CAPACITY>::new();
    let read = |&byte| Some(receiver.push(byte)?.and_then(|frame| frame.message()));
    bytes.iter().filter_map(read).collect()
}

fn matrix(rows: &[u16]) -> Matrix {
    Matrix(rows.iter().copied().collect())
}

fn largest_request() -> Request {
    let full = matrix(&[u16::MAX; MAX_DIMENSION]);
    Request::Select {
        chain: u8::MAX,
        epsilon: 0.1,
        generators: Some([full.clone(), full]),
    }
}

// The checksums are zlib's.
#[test]
fn the_bytes_are_those_of_the_specification() {
    assert_eq!(
        frame(7, &Request::Identify),
        [0, 3, 1, 7, 5, 226, 37, 194, 177, 0]
    );
    let mut program = Program::<2>::new(2);
    let ab = program.multiply(Some(0), Some(1)).unwrap();
    let inverse = program.invert(ab).unwrap();
    program.set_output(inverse).unwrap();
    let answer = Reply::Answer(Answer {
        verdict: Verdict::new(Outcome::Member, &program),
        ticks: 300,
        stack_bytes: 9,
    });
    let expected = [
        0, 4, 1, 8, 5, 2, 2, 4, 1, 1, 2, 10, 1, 3, 172, 2, 9, 99, 49, 33, 224, 0,
    ];
    assert_eq!(frame(8, &answer), expected);
}

#[test]
fn the_largest_request_fits() {
    let request = largest_request();
    assert_eq!(requests(&frame(255, &request)), [Ok(request)]);
}

#[test]
fn long_messages_cross_block_boundaries() {
    let mut receiver = Receiver::<1024>::new();
    for len in 0..800 {
        for last in [0, 1] {
            let mut message = std::vec![7u8; len];
            message.push(last);
            let read = |byte| Some(receiver.push(byte)?.ok()?.message::<&[u8]>().ok()? == message);
            let frames = frame(1, &&message[..]).into_iter().filter_map(read);
            assert_eq!(frames.collect::<Vec<_>>(), [true], "{len} bytes");
        }
    }
}

#[test]
fn every_truncation_and_flipped_bit_is_refused_and_the_next_frame_is_read() {
    let good = frame(1, &largest_request());
    let truncated = (2..good.len() - 1).map(|len| good[..len].to_vec());
    let flipped = (8..8 * (good.len() - 1)).map(|bit| {
        let mut bytes = good.clone();
        bytes[bit / 8] ^= 1 << (bit % 8);
        bytes
    });
    for damaged in truncated.chain(flipped) {
        let mut read = requests(&[damaged, frame(2, &Request::Report)].concat());
        assert_eq!(read.pop(), Some(Ok(Request::Report)));
        read.dedup();
        assert_eq!(read, [Err(FrameError::Corrupt)]);
    }
}

#[test]
fn noise_is_never_a_request() {
    let mut rng = Xoshiro128PlusPlus::seed_from_u64(1);
    let mut noise = std::vec![0; 200_000];
    rng.fill_bytes(&mut noise);
    let read = requests(&noise);
    assert!(read.contains(&Err(FrameError::Oversized)));
    assert!(read.contains(&Err(FrameError::Corrupt)));
    assert!(read.iter().all(Result::is_err));
}

#[test]
fn an_intact_frame_must_hold_exactly_one_known_message() {
    for body in [(99u8, 0u8), (0, 0)] {
        assert_eq!(requests(&frame(1, &body)), [Err(FrameError::Message)]);
    }
    let version_2 = [0, 3, 2, 7, 5, 187, 155, 132, 179, 0];
    assert_eq!(requests(&version_2), [Err(FrameError::Version(2))]);
}

#[test]
fn a_matrix_must_be_square_invertible_and_of_the_dimension() {
    let swap = matrix(&[2, 1]);
    assert_eq!(Matrix::new(&swap.element(2).unwrap(), 2), swap);
    assert_eq!(matrix(&[3, 3]).element(2), Err(Fault::Singular));
    for (rows, dimension) in [(&[2, 1][..], 3), (&[2, 1], 99), (&[4, 1], 2), (&[], 0)] {
        assert_eq!(matrix(rows).element(dimension), Err(Fault::Dimension));
    }
}
