//! Compact storage for the coefficients of a basis element, which matter only up to a common factor.

use super::Scalar;
use rug::Integer;

/// The normalised coefficients of a nonzero polynomial, leading one first. The field decides the variant.
#[derive(Clone, Debug, PartialEq)]
pub enum Coefficients {
    /// Over a word prime: monic.
    Words(Vec<u32>),
    /// Over Q: coprime integers, the first one positive.
    Integers(Vec<Integer>),
    /// Over any other field: monic.
    Scalars(Vec<Scalar>),
}

impl Coefficients {
    pub fn len(&self) -> usize {
        match self {
            Coefficients::Words(all) => all.len(),
            Coefficients::Integers(all) => all.len(),
            Coefficients::Scalars(all) => all.len(),
        }
    }

    /// A coefficient as it is stored.
    pub fn get(&self, index: usize) -> Scalar {
        match self {
            Coefficients::Words(all) => Scalar::Small(i64::from(all[index])),
            Coefficients::Integers(all) => Scalar::from_integer(&all[index]),
            Coefficients::Scalars(all) => all[index].clone(),
        }
    }

    /// The coefficients over Q, and nothing over another field.
    pub fn integers(&self) -> &[Integer] {
        match self {
            Coefficients::Integers(all) => all,
            _ => &[],
        }
    }
}

/// Rational numbers as integer numerators over their least common denominator.
pub fn clear_denominators(numbers: &[Scalar]) -> (Vec<Integer>, Integer) {
    let mut common = Integer::from(1);
    for number in numbers {
        if let Scalar::Rational(q) = number
            && !common.is_divisible(q.denom())
        {
            common.lcm_mut(q.denom());
        }
    }
    let numerator = |number: &Scalar| match number {
        Scalar::Small(n) => Integer::from(&common * *n),
        other => {
            let q = other.to_rational();
            Integer::from(common.div_exact_ref(q.denom())) * q.numer()
        }
    };
    (numbers.iter().map(numerator).collect(), common)
}

/// Divides by the content, with the sign that makes the first entry positive.
pub fn make_primitive(numbers: &mut [Integer]) {
    let mut content = Integer::new();
    for number in numbers.iter() {
        if content == 1 {
            break;
        }
        if !number.is_divisible(&content) {
            content.gcd_mut(number);
        }
    }
    if numbers.first().is_some_and(Integer::is_negative) {
        content = -content;
    }
    if content != 1 && content != 0 {
        numbers
            .iter_mut()
            .for_each(|number| number.div_exact_mut(&content));
    }
}
