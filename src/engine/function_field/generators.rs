//! The generators of an ideal over K(t), and their fibres.

use super::lifting::Site;
use crate::context::Context;
use crate::engine::family::{Family, residue_fields};
use crate::error::Result;
use crate::field::{FibreField, Field, FunctionField, Scalar};
use crate::lift::interpolation::random_point;
use crate::poly::{Ideal, Polynomial};
use crate::random::Purpose;

/// Nonzero generators, prepared for their fibres.
pub struct Generators<'a> {
    pub field: &'a FunctionField,
    pub ideal: Ideal,
    pub family: Family,
}

/// A fibre in which the generators keep all their terms.
pub struct Fibre {
    pub k: FibreField,
    pub ideal: Ideal,
    pub site: Site,
}

pub fn coefficients(ideal: &Ideal) -> impl Iterator<Item = Vec<Scalar>> {
    ideal.generators.iter().map(|f| f.coefficients().to_vec())
}

impl<'a> Generators<'a> {
    pub fn new(
        field: &'a FunctionField,
        ideal: &Ideal,
        cx: &Context,
    ) -> Result<Option<Generators<'a>>> {
        let nonzero = ideal.generators.iter().filter(|f| !f.is_zero());
        let ideal = Ideal::new(&ideal.ring, nonzero.cloned().collect());
        let family = Family::new(field, coefficients(&ideal), cx)?;
        Ok(family.map(|family| Generators {
            field,
            ideal,
            family,
        }))
    }

    pub fn with_values(&self, k: &FibreField, values: &[Vec<u32>]) -> Ideal {
        let image = |(f, row): (&Polynomial, &Vec<u32>)| {
            let mut words = row.iter();
            f.map_coefficients(|_| k.scalar(words.next().unwrap_or(&0)))
        };
        let generators = self.ideal.generators.iter().zip(values).map(image);
        Ideal::new(&self.ideal.ring.with_field(k.any()), generators.collect())
    }

    /// The fibres at those of `count` random sites at which no term vanishes.
    pub fn fibres(&self, count: usize, cx: &Context) -> impl Iterator<Item = Result<Fibre>> {
        let sites = residue_fields(self.field, cx).zip(0..count as u64);
        sites.filter_map(move |(k, index)| {
            let mut rng = cx.rng(Purpose::Sites).branch(index);
            let point = random_point(&k, self.field.names.len(), &mut rng);
            let values = self.family.modulo(&k).at(&point, cx).map(|values| {
                values.filter(|values| !values.iter().flatten().any(|&value| value == 0))
            });
            let fibre = |values: Vec<Vec<u32>>| Fibre {
                k,
                ideal: self.with_values(&k, &values),
                site: Site {
                    prime: k.prime.p(),
                    point,
                },
            };
            Some(values.transpose()?.map(fibre))
        })
    }
}
