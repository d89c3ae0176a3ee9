//! Saturation from generators, without the basis of the ideal that they generate.
//!
//! The generators are made homogeneous by a new variable h, unless they are. To saturate by a form s, a new last variable
//! z is set equal to it, and F4 divides by z as it goes. Only generators pass from one such run to the next, together
//! with the Hilbert series, which makes a run cheap if s is no zero divisor. A last run saturates by h.

use crate::context::Context;
use crate::engine;
use crate::error::{Error, Result};
use crate::groebner::{Divided, Division, Extent};
use crate::poly::parameters::checked_exponent;
use crate::poly::{Basis, Block, HilbertSeries, Ideal, Order, Polynomial, Ring, monomial};
use std::sync::Arc;

/// A homogeneous ideal that grows towards a saturation.
pub struct Cone {
    /// The ring of the generators that were given, under degrevlex.
    base: Arc<Ring>,
    /// The same ring, or that with h as its last variable.
    ring: Arc<Ring>,
    generators: Vec<Polynomial>,
    series: Option<HilbertSeries>,
    /// Variables that are no zero divisors of the ideal that is sought, so that every run may divide by them.
    divisors: Vec<usize>,
}

fn is_form(f: &Polynomial) -> bool {
    f.monomials()
        .iter()
        .next_back()
        .is_none_or(|last| monomial::degree(last) == f.degree())
}

impl Cone {
    /// The cone over generators, which is to be saturated by some `factors`.
    pub fn new(ideal: &Ideal, factors: &[Polynomial], divisors: &[usize]) -> Result<Cone> {
        let (base, width) = (ideal.ring.clone(), ideal.ring.width());
        let mut cone = Cone {
            ring: base.clone(),
            base,
            generators: ideal.generators.clone(),
            series: None,
            divisors: divisors.to_vec(),
        };
        if !ideal.generators.iter().chain(factors).all(is_form) {
            let names = [&cone.base.variables[..], &["@h".into()]].concat();
            cone.ring = Ring::new(cone.base.field.clone(), names, Order::degrevlex(width + 1));
            cone.generators = ideal
                .generators
                .iter()
                .map(|f| cone.form(f))
                .collect::<Result<_>>()?;
            cone.divisors.push(width);
        }
        Ok(cone)
    }

    /// Notes the Hilbert series of the cone as it is now.
    pub fn with_series(self, series: HilbertSeries) -> Cone {
        Cone {
            series: Some(series),
            ..self
        }
    }

    pub fn is_homogenised(&self) -> bool {
        self.ring.width() > self.base.width()
    }

    /// The form that a polynomial of the base becomes. Its terms keep their sequence.
    fn form(&self, f: &Polynomial) -> Result<Polynomial> {
        if !self.is_homogenised() {
            return Ok(f.clone());
        }
        let (degree, mut form) = (f.degree(), self.ring.zero());
        for (m, c) in f.terms() {
            form.push(
                &[m, &[checked_exponent(degree - monomial::degree(m))?]].concat(),
                c.clone(),
            );
        }
        Ok(form)
    }

    /// One run of F4, on the cone's generators in a ring with these weights.
    fn run(
        &mut self,
        ideal: &Ideal,
        weights: Vec<u64>,
        divisors: Vec<usize>,
        extent: Extent,
        cx: &Context,
    ) -> Result<Divided> {
        // A new variable comes with an equation of its own degree.
        let extra = weights.get(self.ring.width()).copied();
        let series = self.series.take().map(|series| {
            extra
                .into_iter()
                .fold(series, HilbertSeries::modulo_regular)
                .with_weights(weights)
        });
        let division = Division {
            divisors,
            series,
            extent,
        };
        engine::divided(ideal, &division, cx)
    }

    /// Saturates by a polynomial of the base that is not constant.
    pub fn saturate(&mut self, s: &Polynomial, cx: &Context) -> Result<()> {
        self.divide(s, Extent::Basis, cx).map(|_| ())
    }

    /// The same as far as one division takes it to this degree. Says whether the ideal has grown.
    pub fn saturate_up_to(&mut self, s: &Polynomial, degree: u64, cx: &Context) -> Result<bool> {
        self.divide(s, Extent::Degree(degree.saturating_add(s.degree())), cx)
    }

    fn divide(&mut self, s: &Polynomial, extent: Extent, cx: &Context) -> Result<bool> {
        let s = self.form(s)?;
        match s.support()[..] {
            [x] if s.len() == 1 => self.divide_by_variable(x, extent, cx),
            _ => self.divide_by_form(&s, extent, cx),
        }
    }

    fn divide_by_variable(&mut self, x: usize, extent: Extent, cx: &Context) -> Result<bool> {
        let (ring, width) = (self.ring.clone(), self.ring.width());
        let place = |y: usize| {
            if y == x {
                width - 1
            } else {
                y - usize::from(y > x)
            }
        };
        let places: Vec<Option<usize>> = (0..width).map(|y| Some(place(y))).collect();
        let origins: Vec<Option<usize>> = (0..width)
            .filter(|&y| y != x)
            .chain([x])
            .map(Some)
            .collect();
        let turned = self
            .generators
            .iter()
            .map(|f| ring.renamed(f, &places))
            .collect();
        let divisors: Vec<usize> = self
            .divisors
            .iter()
            .chain([&x])
            .map(|&y| place(y))
            .collect();
        let found = self.run(
            &Ideal::new(&ring, turned),
            vec![1; width],
            divisors,
            extent,
            cx,
        )?;
        self.series = found.basis.as_ref().map(Basis::hilbert_series);
        self.generators = (found.generators.iter())
            .map(|f| ring.renamed(f, &origins))
            .collect();
        Ok(found.has_grown)
    }

    fn divide_by_form(&mut self, s: &Polynomial, extent: Extent, cx: &Context) -> Result<bool> {
        let (ring, z) = (self.ring.clone(), self.ring.width());
        let weights = [vec![1; z], vec![s.degree()]].concat();
        let order = Order::new(
            vec![Block::WeightedRevLex(
                weights.iter().map(|&w| w as i64).collect(),
            )],
            z + 1,
        )?;
        let wider = Ring::new(
            ring.field.clone(),
            [&ring.variables[..], &["@z".into()]].concat(),
            order,
        );
        let places: Vec<Option<usize>> = (0..z).map(Some).collect();
        let mut generators: Vec<Polynomial> = self
            .generators
            .iter()
            .map(|f| wider.renamed(f, &places))
            .collect();
        generators.push(wider.sub(&wider.renamed(s, &places), &wider.variable(z)));
        let divisors = [&self.divisors[..], &[z]].concat();
        let found = self.run(
            &Ideal::new(&wider, generators),
            weights.clone(),
            divisors,
            extent,
            cx,
        )?;
        self.series = found.basis.map(|basis| {
            let series = basis.weighted_hilbert_series(weights);
            series.without_regular(s.degree()).with_weights(vec![1; z])
        });
        let images: Vec<Polynomial> = (0..z)
            .map(|x| ring.variable(x))
            .chain([s.clone()])
            .collect();
        let back = |f: &Polynomial| match f.degree_in(z) {
            0 => Ok(ring.renamed(f, &places)),
            _ => ring.substitute(f, &images),
        };
        self.generators = found.generators.iter().map(back).collect::<Result<_>>()?;
        self.generators.retain(|f| !f.is_zero());
        Ok(found.has_grown)
    }

    /// The generators so far, as polynomials of the base.
    pub fn generators(&self) -> Vec<Polynomial> {
        self.affine(self.generators.clone())
    }

    /// Whether one section makes it likely that the ideal has this dimension, is Cohen-Macaulay, and has no component on
    /// which a factor vanishes.
    pub fn looks_saturated(
        &self,
        factors: &[Polynomial],
        dimension: i64,
        cx: &Context,
    ) -> Result<bool> {
        let mut forms: Vec<Polynomial> = factors
            .iter()
            .map(|f| self.form(f))
            .collect::<Result<_>>()?;
        if self.is_homogenised() {
            forms.push(self.ring.variable(self.base.width()));
        }
        let ideal = Ideal::new(&self.ring, self.generators.clone());
        let codimension = self.base.width() - dimension as usize;
        super::section::looks_perfect(&ideal, codimension, &forms, cx)
    }

    /// The polynomials of the base that some forms become when h is 1.
    fn affine(&self, forms: Vec<Polynomial>) -> Vec<Polynomial> {
        let places: Vec<Option<usize>> = (0..self.base.width()).map(Some).collect();
        if self.is_homogenised() {
            forms
                .iter()
                .map(|f| self.base.renamed(f, &places))
                .collect()
        } else {
            forms
        }
    }

    /// The basis of the ideal of the base, with few generators of it.
    pub fn finish(mut self, cx: &Context) -> Result<(Basis, Vec<Polynomial>)> {
        let ideal = Ideal::new(&self.ring, std::mem::take(&mut self.generators));
        let Divided {
            basis, generators, ..
        } = self.run(
            &ideal,
            vec![1; self.ring.width()],
            self.divisors.clone(),
            Extent::Basis,
            cx,
        )?;
        let mut basis = basis.ok_or_else(|| Error::internal("a saturation has no basis"))?;
        if self.is_homogenised() {
            // No leading monomial has h, so the basis stays reduced when h becomes 1.
            basis = Basis::from_reduced(&self.base, &self.affine(basis.polynomials()));
        }
        Ok((basis, self.affine(generators)))
    }

    /// A minimal set of generators of the cone, as polynomials of the base. The cone's Hilbert series may be given.
    pub fn minimal_generators(
        &self,
        series: Option<HilbertSeries>,
        cx: &Context,
    ) -> Result<Vec<Polynomial>> {
        let series = series.map(|series| series.with_weights(vec![1; self.ring.width()]));
        let ideal = Ideal::new(&self.ring, self.generators.clone());
        Ok(self.affine(
            engine::divided(
                &ideal,
                &Division {
                    series,
                    ..Division::default()
                },
                cx,
            )?
            .generators,
        ))
    }
}
