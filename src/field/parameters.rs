//! The parameters of a field, and its elements as fractions of polynomials in the transcendental ones.

use super::{AnyField, Field, FunctionField, Scalar, Terms};
use std::collections::BTreeMap;

impl AnyField {
    pub fn is_finite(&self) -> bool {
        self.order().is_some()
    }

    /// Whether every irreducible polynomial is separable.
    pub fn is_perfect(&self) -> bool {
        self.characteristic() == 0 || self.is_finite()
    }

    fn function_field(&self) -> Option<&FunctionField> {
        match self {
            AnyField::Function(k) => Some(k),
            AnyField::Extension(k) => k.base.function_field(),
            _ => None,
        }
    }

    pub fn transcendentals(&self) -> &[String] {
        self.function_field().map_or(&[], |k| &k.names)
    }

    /// The names of all parameters: the algebraic generator, if there is one, and then the transcendental ones.
    pub fn parameters(&self) -> Vec<String> {
        match self {
            AnyField::Extension(k) => {
                [std::slice::from_ref(&k.generator), self.transcendentals()].concat()
            }
            _ => self.transcendentals().to_vec(),
        }
    }

    /// The parameter with this index in [`Self::parameters`].
    pub fn parameter(&self, index: usize) -> Scalar {
        match self {
            AnyField::Extension(k) if index == 0 => k.generator(),
            AnyField::Extension(k) => k.base.parameter(index - 1),
            _ => self.transcendental(index),
        }
    }

    /// The parameter with this index in [`Self::transcendentals`].
    pub fn transcendental(&self, index: usize) -> Scalar {
        let mut exponents = vec![0; self.transcendentals().len()];
        exponents[index] = 1;
        self.polynomial_in_parameters(vec![(exponents, Scalar::ONE)])
    }

    /// The sum of terms in the transcendental parameters, with distinct exponents and coefficients in the constants.
    pub fn polynomial_in_parameters(&self, terms: Terms) -> Scalar {
        match self {
            AnyField::Function(k) => k.polynomial(terms),
            AnyField::Extension(k) => {
                let coordinate = |i: usize| {
                    let terms = terms
                        .iter()
                        .filter_map(|(m, c)| Some((m.clone(), c.coordinates().get(i)?.clone())));
                    k.base.polynomial_in_parameters(terms.collect())
                };
                Scalar::from_coordinates((0..k.degree()).map(coordinate).collect())
            }
            _ => terms.into_iter().next().map_or(Scalar::ZERO, |(_, c)| c),
        }
    }

    /// A polynomial in the transcendental parameters, over the prime field, whose products with the elements are
    /// polynomials. It is the least one.
    pub fn common_denominator<'a>(&self, elements: impl IntoIterator<Item = &'a Scalar>) -> Scalar {
        let coordinates = elements.into_iter().flat_map(Scalar::coordinates);
        self.function_field()
            .map_or(Scalar::ONE, |k| k.common_denominator(coordinates))
    }

    /// The numerator and the denominator, as terms in the transcendental parameters over the constants, in falling
    /// lexicographic order. The denominator lies over the prime field.
    pub fn fraction(&self, a: &Scalar) -> (Terms, Terms) {
        let Some(k) = self.function_field() else {
            return (
                vec![(Vec::new(), a.clone()); usize::from(!a.is_zero())],
                vec![(Vec::new(), Scalar::ONE)],
            );
        };
        if !matches!(a, Scalar::Algebraic(_)) {
            return k.parts(a);
        }
        let denominator = self.common_denominator([a]);
        let mut numerator = BTreeMap::new();
        for (i, coordinate) in a.coordinates().iter().enumerate() {
            for (m, c) in k.parts(&k.mul(coordinate, &denominator)).0 {
                numerator
                    .entry(m)
                    .or_insert_with(|| vec![Scalar::ZERO; a.coordinates().len()])[i] = c;
            }
        }
        let numerator = numerator
            .into_iter()
            .rev()
            .map(|(m, c)| (m, Scalar::from_coordinates(c)))
            .collect();
        (numerator, k.parts(&denominator).0)
    }

    /// The image of an element of `source`, a field with the same constants, when its monomials in the transcendental
    /// parameters are replaced by a one-to-one map.
    pub fn map_monomials(
        &self,
        source: &AnyField,
        a: &Scalar,
        map: impl Fn(Vec<u64>) -> Vec<u64>,
    ) -> Scalar {
        if a.coordinates().iter().all(Scalar::is_prime_constant) {
            return a.clone();
        }
        let image = |terms: Terms| {
            self.polynomial_in_parameters(terms.into_iter().map(|(m, c)| (map(m), c)).collect())
        };
        let (numerator, denominator) = source.fraction(a);
        self.div(&image(numerator), &image(denominator))
    }

    /// An element of a subfield, of which this field was made by [`Self::with_parameters`].
    pub fn embed(&self, subfield: &AnyField, a: &Scalar) -> Scalar {
        self.map_monomials(subfield, a, |mut m| {
            m.resize(self.transcendentals().len(), 0);
            m
        })
    }

    /// The value of `a` in a field with the same constants, at values of the transcendental parameters; `None` at a pole.
    pub fn evaluate(&self, a: &Scalar, target: &AnyField, values: &[Scalar]) -> Option<Scalar> {
        if a.is_prime_constant() {
            return Some(a.clone());
        }
        let term = |(m, c): (Vec<u64>, Scalar)| {
            m.iter()
                .zip(values)
                .fold(c, |c, (&e, v)| target.mul(&c, &target.pow(v, e)))
        };
        let value = |terms: Terms| {
            terms
                .into_iter()
                .map(term)
                .fold(Scalar::ZERO, |sum, c| target.add(&sum, &c))
        };
        let (numerator, denominator) = self.fraction(a);
        let denominator = value(denominator);
        (!denominator.is_zero()).then(|| target.div(&value(numerator), &denominator))
    }
}
