//! The black box that is interpolated, and the sparse polynomials that come out.

use crate::context::Context;
use crate::error::Result;
use crate::field::{FibreField, Field};
use crate::kernel::ABREAST;
use crate::lift::image::Image;
use crate::random::Rng;
use rayon::prelude::*;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The values of some rational functions at each of a few points, or nothing at a point that is of no use.
pub type BlackBox<'a> = &'a (dyn Fn(&[Vec<u32>]) -> Result<Vec<Option<Image>>> + Sync);

/// The exponents and the nonzero coefficient of each term, in falling lexicographic order.
pub type Sparse = Vec<(Vec<u32>, u32)>;

/// The value of the monomial with these exponents.
pub fn power_product(k: &FibreField, point: &[u32], exponents: &[u32]) -> u32 {
    let factors = point.iter().zip(exponents).filter(|(_, e)| **e > 0);
    factors.fold(1, |product, (x, &e)| k.mul(&product, &k.pow(x, e.into())))
}

pub fn random_point(k: &FibreField, width: usize, rng: &mut Rng) -> Vec<u32> {
    (0..width)
        .map(|_| 1 + rng.below(u64::from(k.order()) - 1) as u32)
        .collect()
}

/// What one point gives.
pub struct Sample {
    pub rows: Vec<Vec<u32>>,
    /// A fixed random combination of each row. It has the row's common denominator, and all terms of its numerators.
    pub mixtures: Vec<u32>,
}

/// A black box, held to the shape that it gave at one point.
pub struct Oracle<'a> {
    pub k: FibreField,
    pub model: Image,
    /// The values beyond those that any function could be made to fit, after which one is believed.
    pub margin: usize,
    pub cx: &'a Context,
    black_box: BlackBox<'a>,
    weights: Vec<u32>,
    asked: AtomicU64,
}

impl<'a> Oracle<'a> {
    pub fn new(
        k: FibreField,
        black_box: BlackBox<'a>,
        model: Image,
        margin: usize,
        rng: &mut Rng,
        cx: &'a Context,
    ) -> Oracle<'a> {
        let longest = model.rows.iter().map(Vec::len).max().unwrap_or(0);
        Oracle {
            k,
            weights: random_point(&k, longest, rng),
            model,
            margin,
            cx,
            black_box,
            asked: AtomicU64::new(1),
        }
    }

    pub fn height(&self) -> usize {
        self.model.rows.len()
    }

    /// The number of points so far.
    pub fn asked(&self) -> u64 {
        self.asked.load(Relaxed)
    }

    /// The samples at some points, on all threads. A point of another shape gives none.
    pub fn samples(&self, points: Vec<Vec<u32>>) -> Result<Vec<Option<Sample>>> {
        let done = self.asked.fetch_add(points.len() as u64, Relaxed);
        self.cx.progress("evaluations", done, None);
        let sample = |image: Option<Image>| {
            let lengths = self.model.rows.iter().map(Vec::len);
            let Image { rows, .. } =
                image.filter(|image| image.matches(&self.model.shape, lengths))?;
            let mixture = |row: &Vec<u32>| self.k.dot(row, &self.weights[..row.len()]);
            Some(Sample {
                mixtures: rows.iter().map(mixture).collect(),
                rows,
            })
        };
        let images = points.par_chunks(ABREAST).map(self.black_box);
        let images: Vec<_> = images.collect::<Result<_>>()?;
        Ok(images.into_iter().flatten().map(sample).collect())
    }
}
