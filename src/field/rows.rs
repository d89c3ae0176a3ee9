//! Rows of polynomials in the parameters that matter only up to a common factor, as those of F4 over K(t) do.
//!
//! A greatest common divisor costs far more than an exact division, so a row takes as few of them as it can.

use super::Scalar;
use super::function::{FunctionField, cancel};
use crate::flint::multivariate::Multivariate;

impl FunctionField {
    fn whole(&self, polynomial: Multivariate) -> Scalar {
        self.canonical(polynomial, self.constant(&Scalar::ONE))
    }

    /// Multiplies a row by the least polynomial that makes its entries polynomials, with integer coefficients over Q.
    pub fn clear_denominators(&self, row: &mut [Scalar]) {
        let common = self.common_denominator(&*row);
        if common == Scalar::ONE {
            return;
        }
        let common = &self.fraction(&common).numerator;
        for entry in row.iter_mut().filter(|entry| !entry.is_zero()) {
            let fraction = self.fraction(entry);
            let cofactor = common
                .divide_exact(&fraction.denominator)
                .expect("a denominator divides the common one");
            *entry = self.whole(fraction.numerator.mul(&cofactor));
        }
    }

    /// Scales a row whose first entry is not zero, so that its entries are coprime polynomials and the first one is
    /// normalised as a denominator is.
    pub fn make_primitive(&self, row: &mut [Scalar]) {
        self.clear_denominators(row);
        let mut places: Vec<usize> = (0..row.len()).filter(|&i| !row[i].is_zero()).collect();
        places.sort_by_key(|&i| row[i].words());
        // The entries so far are `content` times their quotients.
        let mut content = self.fraction(&row[places[0]]).numerator.clone();
        let mut quotients = vec![self.constant(&Scalar::ONE)];
        for &place in &places[1..] {
            if content.is_one() {
                break;
            }
            let entry = &self.fraction(&row[place]).numerator;
            let quotient = entry.divide_exact(&content).unwrap_or_else(|| {
                let [smaller, lost, quotient] = cancel(&content, entry).map(|f| f.into_owned());
                quotients
                    .iter_mut()
                    .for_each(|earlier| *earlier = earlier.mul(&lost));
                content = smaller;
                quotient
            });
            quotients.push(quotient);
        }
        if !content.is_one() {
            for (place, quotient) in places.into_iter().zip(quotients) {
                row[place] = self.whole(quotient);
            }
        }
        let unit = self.normalising_unit(&self.fraction(&row[0]).numerator);
        if unit != Scalar::ONE {
            row.iter_mut()
                .for_each(|entry| *entry = self.mul(entry, &unit));
        }
    }

    /// Two nonzero polynomials, each divided by their greatest common divisor.
    pub fn cofactors(&self, a: &Scalar, b: &Scalar) -> [Scalar; 2] {
        let (a, b) = (self.fraction(a), self.fraction(b));
        let [_, a, b] = cancel(&a.numerator, &b.numerator);
        [a, b].map(|f| self.whole(f.into_owned()))
    }
}
