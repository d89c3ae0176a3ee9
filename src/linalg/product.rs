//! Matrix products: the SIMD kernel over word primes, and row operations over every other field.

use super::Matrix;
use crate::field::{AnyField, FibreField, Field, Fp, Scalar};
use crate::kernel::{self, Isa, Panels};
use rayon::prelude::*;

/// A field with a matrix product.
pub trait Linear: Field {
    /// A right operand in the form that the product reads fastest.
    type Operand: Clone + Send + Sync;

    fn operand(&self, right: &Matrix<Self::Element>) -> Self::Operand;

    fn transposed_operand(&self, right: &Matrix<Self::Element>) -> Self::Operand {
        self.operand(&right.transposed())
    }

    /// `target += left * right`.
    fn multiply_add(
        &self,
        target: &mut Matrix<Self::Element>,
        left: &Matrix<Self::Element>,
        right: &Self::Operand,
    );

    /// The sum of `factors[i] * v[places[i]]`.
    fn gathered_dot(
        &self,
        factors: &[Self::Element],
        places: &[u32],
        v: &[Self::Element],
    ) -> Self::Element {
        gathered_by_terms(self, factors, places, v)
    }

    fn product(
        &self,
        left: &Matrix<Self::Element>,
        right: &Matrix<Self::Element>,
    ) -> Matrix<Self::Element> {
        let mut product = Matrix::filled(left.height(), right.width(), self.zero());
        self.multiply_add(&mut product, left, &self.operand(right));
        product
    }
}

impl Linear for Fp {
    type Operand = Panels;

    fn operand(&self, right: &Matrix<u32>) -> Panels {
        Panels::new(
            Isa::best(),
            self.modulus(),
            right.entries(),
            right.height(),
            right.width(),
        )
    }

    fn transposed_operand(&self, right: &Matrix<u32>) -> Panels {
        Panels::transposed(
            Isa::best(),
            self.modulus(),
            right.entries(),
            right.width(),
            right.height(),
        )
    }

    fn multiply_add(&self, target: &mut Matrix<u32>, left: &Matrix<u32>, right: &Panels) {
        kernel::multiply_add(
            Isa::best(),
            self.modulus(),
            target.entries_mut(),
            left.entries(),
            right,
        );
    }

    #[inline]
    fn gathered_dot(&self, factors: &[u32], places: &[u32], v: &[u32]) -> u32 {
        let terms = factors
            .iter()
            .zip(places)
            .map(|(&factor, &place)| u64::from(factor) * u64::from(v[place as usize]));
        let (low, high) = terms.fold((0, 0), |(low, high), term| {
            (low + (term & 0xffff_ffff), high + (term >> 32))
        });
        self.reduce(if high == 0 {
            low
        } else {
            (u64::from(self.reduce(high)) << 32) + low
        })
    }
}

impl Linear for AnyField {
    type Operand = Matrix<Scalar>;

    fn operand(&self, right: &Matrix<Scalar>) -> Matrix<Scalar> {
        right.clone()
    }

    fn multiply_add(
        &self,
        target: &mut Matrix<Scalar>,
        left: &Matrix<Scalar>,
        right: &Matrix<Scalar>,
    ) {
        by_row_operations(self, target, left, right);
    }
}

/// A right operand over a [`FibreField`].
#[derive(Clone)]
pub enum FibreOperand {
    Panels(Panels),
    Rows(Matrix<u32>),
}

impl Linear for FibreField {
    type Operand = FibreOperand;

    fn operand(&self, right: &Matrix<u32>) -> FibreOperand {
        match self.with_kernels() {
            Some(k) => FibreOperand::Panels(k.operand(right)),
            None => FibreOperand::Rows(right.clone()),
        }
    }

    fn multiply_add(&self, target: &mut Matrix<u32>, left: &Matrix<u32>, right: &FibreOperand) {
        match right {
            FibreOperand::Panels(right) => self.prime.multiply_add(target, left, right),
            FibreOperand::Rows(right) => by_row_operations(self, target, left, right),
        }
    }

    #[inline]
    fn gathered_dot(&self, factors: &[u32], places: &[u32], v: &[u32]) -> u32 {
        match self.with_kernels() {
            Some(k) => k.gathered_dot(factors, places, v),
            None => gathered_by_terms(self, factors, places, v),
        }
    }
}

fn gathered_by_terms<F: Field>(
    k: &F,
    factors: &[F::Element],
    places: &[u32],
    v: &[F::Element],
) -> F::Element {
    let terms = factors
        .iter()
        .zip(places)
        .filter(|(_, place)| !k.is_zero(&v[**place as usize]));
    terms.fold(k.zero(), |sum, (factor, &place)| {
        k.add(&sum, &k.mul(factor, &v[place as usize]))
    })
}

/// `target += left * right`.
fn by_row_operations<F: Field>(
    k: &F,
    target: &mut Matrix<F::Element>,
    left: &Matrix<F::Element>,
    right: &Matrix<F::Element>,
) {
    /// The scalar products that make a task worth handing to another thread.
    const TASK: usize = 2000;
    let rows = target
        .entries_mut()
        .par_chunks_mut(right.width().max(1))
        .enumerate();
    rows.with_min_len(TASK.div_ceil(right.entries().len().max(1)))
        .for_each(|(i, target)| {
            left.row(i)
                .iter()
                .zip(right.rows())
                .for_each(|(factor, row)| k.add_scaled(target, row, factor));
        });
}
