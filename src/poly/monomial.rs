//! Monomials as slices of exponents, and flat lists of them.

/// The largest exponent. The sum of two never wraps a `u32`.
pub const MAX_EXPONENT: u32 = (1 << 31) - 1;

pub fn degree(m: &[u32]) -> u64 {
    m.iter().map(|&e| u64::from(e)).sum()
}

pub fn weighted_degree(m: &[u32], weights: &[u64]) -> u64 {
    m.iter().zip(weights).map(|(&e, w)| u64::from(e) * w).sum()
}

/// Whether `a` divides `b`.
pub fn divides(a: &[u32], b: &[u32]) -> bool {
    a.iter().zip(b).all(|(a, b)| a <= b)
}

pub fn is_one(m: &[u32]) -> bool {
    m.iter().all(|&e| e == 0)
}

/// The variable of which `m` is a positive power, if there is one.
pub fn pure_power(m: &[u32]) -> Option<usize> {
    let first = m.iter().position(|&e| e > 0)?;
    is_one(&m[first + 1..]).then_some(first)
}

/// A list of monomials in the same variables, in one allocation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Monomials {
    width: usize,
    len: usize,
    exponents: Vec<u32>,
}

impl Monomials {
    pub fn new(width: usize) -> Monomials {
        Monomials::with_capacity(width, 0)
    }

    pub fn with_capacity(width: usize, capacity: usize) -> Monomials {
        Monomials {
            width,
            len: 0,
            exponents: Vec::with_capacity(width * capacity),
        }
    }

    pub fn collect<M: AsRef<[u32]>>(
        width: usize,
        monomials: impl IntoIterator<Item = M>,
    ) -> Monomials {
        let mut list = Monomials::new(width);
        monomials.into_iter().for_each(|m| list.push(m.as_ref()));
        list
    }

    /// The number of variables.
    pub fn width(&self) -> usize {
        self.width
    }

    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> &[u32] {
        &self.exponents[index * self.width..][..self.width]
    }

    pub fn push(&mut self, m: &[u32]) {
        debug_assert_eq!(m.len(), self.width);
        self.exponents.extend_from_slice(m);
        self.len += 1;
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[u32]> + ExactSizeIterator + Clone {
        (0..self.len).map(|index| self.get(index))
    }
}
