//! Intersections, quotients and saturations over Q whose elimination swells, though their result may be small.
//!
//! Each is the kernel of a map between quotients by proven bases, and a kernel can only grow modulo a prime. So a
//! candidate with the leading monomials of the exact result modulo a prime is proven once it lies in the kernel.

use super::residues::reduce_ideal;
use crate::context::Context;
use crate::error::Result;
use crate::field::{Coefficients, Field, Fp, make_primitive};
use crate::groebner::{self, Hints, Trace};
use crate::lift::{Image, Job, Numbers, Run};
use crate::poly::{Basis, Ideal, Monomials, Polynomial, Ring, Row};
use crate::proof::Evidence;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The images that come from whole runs before a trace is learnt. A short result needs no more.
const UNTRACED: usize = 1;

/// The monomials of all terms as the shape, and their coefficients.
fn image_of(k: &Fp, basis: &Basis) -> Image {
    let columns = basis.rows().iter().flat_map(|row| &row.columns);
    let monomials = columns.flat_map(|&m| basis.monomials().get(m as usize));
    let rows = basis
        .rows()
        .iter()
        .map(|row| k.unpack(&row.coefficients).into_owned());
    Image {
        shape: monomials.copied().collect(),
        rows: rows.collect(),
    }
}

fn basis_of(ring: &Arc<Ring>, numbers: Numbers) -> Basis {
    let mut places = 0..;
    let rows = numbers.rows.into_iter().map(|mut row| {
        make_primitive(&mut row.numerators);
        Row {
            columns: places.by_ref().take(row.numerators.len()).collect(),
            coefficients: Coefficients::Integers(row.numerators),
        }
    });
    let table = Monomials::collect(ring.width(), numbers.shape.chunks(ring.width()));
    // That table repeats monomials, so the basis is stored anew.
    let repeating = Basis::from_rows(ring, Arc::new(table), rows.collect());
    Basis::from_reduced(ring, &repeating.polynomials())
}

/// The source of the images of one elimination.
struct Images<'a> {
    ideal: &'a Ideal,
    hints: &'a Hints,
    cx: &'a Context,
    trace: Mutex<Option<Arc<Trace>>>,
    /// The images that were asked for so far.
    count: AtomicUsize,
}

impl Images<'_> {
    fn trace(&self) -> MutexGuard<'_, Option<Arc<Trace>>> {
        self.trace.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The image from a whole run, as the proof needs it. If the lift goes on after that, the trace may be at fault.
    fn exact(&self, k: &Fp) -> Result<Option<Image>> {
        *self.trace() = None;
        let Some(image) = reduce_ideal(k, self.ideal) else {
            return Ok(None);
        };
        let found = groebner::exact_with(k, &image, self.hints, self.cx)?;
        Ok(found.map(|basis| image_of(k, &basis)))
    }

    /// The image from a replay. A prime that the trace does not fit gives a new one.
    fn cheapest(&self, k: &Fp) -> Result<Option<Image>> {
        if self.count.fetch_add(1, Relaxed) < UNTRACED {
            return self.exact(k);
        }
        let Some(image) = reduce_ideal(k, self.ideal) else {
            return Ok(None);
        };
        let trace = self.trace().clone();
        if let Some(trace) = trace {
            let nonzero = image.generators.iter().filter(|f| !f.is_zero());
            let monic = |f: &Polynomial| {
                let stored = image.ring.field.normalize(f.coefficients().to_vec());
                k.unpack(&stored).into_owned()
            };
            let inputs = nonzero.map(monic).collect();
            if let Some(basis) = trace.replay(k, &image.ring, inputs, &self.cx.budget)? {
                return Ok(Some(image_of(k, &basis)));
            }
        }
        let lesson = groebner::learn_with(k, &image, self.hints, self.cx)?;
        *self.trace() = Some(Arc::new(lesson.trace));
        Ok(Some(image_of(k, &lesson.basis)))
    }
}

/// The part of the basis that the hints ask for, by many primes. `lies_in_kernel` tests a candidate.
pub fn lifted(
    ideal: &Ideal,
    hints: &Hints,
    lies_in_kernel: &dyn Fn(&Basis) -> Result<bool>,
    cx: &Context,
) -> Run<Basis> {
    // The images are not stored, so a shard has nothing to share.
    let quiet = &Context {
        shard: None,
        ..cx.silent()
    };
    let images = Images {
        ideal,
        hints,
        cx: quiet,
        trace: Mutex::default(),
        count: AtomicUsize::new(0),
    };
    let (image, exact) = (|k: &Fp| images.cheapest(k), |k: &Fp| images.exact(k));
    let job = Job {
        image_anew: &exact,
        ..Job::new("elimination", &image)
    };
    job.lift(quiet, |numbers, prime| {
        let candidate = numbers.map(|numbers| basis_of(&ideal.ring, numbers));
        candidate.prove(cx, |basis| {
            Ok(lies_in_kernel(basis)?.then_some(Evidence::Kernel { prime }))
        })
    })
}
