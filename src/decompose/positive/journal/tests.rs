//! The stored sample of a step, damaged records, and what is not kept.

use super::*;
use crate::checkpoint::Checkpoint;
use crate::error::Error;
use crate::field::{AnyField, Scalar};
use crate::poly::Order;
use std::fs;
use std::path::Path;

/// Version 1 of the step `sample` on the operand 7, for the input `sample`: a piece and a prime of Q[x, y].
const SAMPLE: &[u8] = include_bytes!("../../../../tests/samples/step-1.zdcp");
const SAMPLE_NAME: &str = "v1-af2bdbe1aa9b6ec1-e47ccc15956adbd0-0.zdcp";

type Value = (Piece, Presented);

fn ring() -> Arc<Ring> {
    Ring::new(
        AnyField::Rational,
        vec!["x".into(), "y".into()],
        Order::degrevlex(2),
    )
}

/// The points with y^2 = 2 and xy = -1/3, and the ideal of y^2 - 2 without its basis.
fn value(ring: &Arc<Ring>) -> Value {
    let f = ring.collect([([0, 2], Scalar::ONE), ([0, 0], Scalar::Small(-2))]);
    let step = Substitution {
        variable: 0,
        coefficient: ring.variable(1),
        rest: ring.constant(Scalar::from_rational((1, 3).into())),
        companions: Vec::new(),
    };
    let piece = Piece {
        dimension: 0,
        base: Basis::from_reduced(ring, std::slice::from_ref(&f)),
        solved: vec![Arc::new(step)],
    };
    (piece, Presented::new(&Ideal::new(ring, vec![f])))
}

fn context(directory: &Path) -> Context {
    Context {
        checkpoint: Some(Arc::new(Checkpoint::open(directory, b"sample").unwrap())),
        ..Context::default()
    }
}

/// The stored value, or `Cancelled` if it would have to be computed.
fn stored(operand: u32, cx: &Context) -> Result<Value> {
    remembered("sample", &operand, &ring(), cx, || Err(Error::Cancelled))
}

fn compute_slowly(cx: &Context) {
    let compute = || {
        std::thread::sleep(2 * WORTH_KEEPING);
        Ok(value(&ring()))
    };
    remembered("sample", &7u32, &ring(), cx, compute).unwrap();
}

#[test]
fn the_stored_sample_still_reads_and_serves_only_its_operands() {
    let directory = tempfile::tempdir().unwrap();
    let cx = context(directory.path());
    fs::write(directory.path().join(SAMPLE_NAME), SAMPLE).unwrap();
    let ((piece, prime), expected) = (stored(7, &cx).unwrap(), value(&ring()));
    assert_eq!(piece.dimension, 0);
    assert_eq!(piece.equations().unwrap(), expected.0.equations().unwrap());
    assert_eq!(prime.generators(), expected.1.generators());
    assert!(stored(8, &cx).is_err() && stored(7, &unrecorded(&cx)).is_err());
}

#[test]
fn a_damaged_record_is_computed_and_written_again() {
    let directory = tempfile::tempdir().unwrap();
    let (cx, path) = (
        context(directory.path()),
        directory.path().join(SAMPLE_NAME),
    );
    for place in 0..SAMPLE.len() {
        let mut flipped = SAMPLE.to_vec();
        flipped[place] ^= 1;
        for damaged in [&flipped[..], &SAMPLE[..place]] {
            fs::write(&path, damaged).unwrap();
            assert!(stored(7, &cx).is_err(), "byte {place}");
        }
    }
    compute_slowly(&cx);
    assert_eq!(fs::read(&path).unwrap(), SAMPLE);
}

#[test]
fn a_step_is_not_kept_once_a_proof_was_skipped() {
    let directory = tempfile::tempdir().unwrap();
    let cx = context(directory.path());
    cx.record_skipped_proof();
    compute_slowly(&cx);
    assert!(stored(7, &cx).is_err());
}
