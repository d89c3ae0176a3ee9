//! What a caller knows about its generators, and which part of the basis it wants.

use crate::poly::HilbertSeries;
use std::ops::Range;

/// Facts that spare F4 work. The default says nothing.
#[derive(Clone, Default)]
pub struct Hints {
    /// The degrees of the variables by which pairs are taken, if the order gives none. Without them each has degree 1.
    pub weights: Option<Vec<u64>>,
    /// Ranges of nonzero generators, from the first on, that are each a Gröbner basis with no leading monomial a
    /// multiple of another. There may be several only if the basis that is wanted has none of the later ones' leads.
    pub known: Vec<Range<usize>>,
    /// The generators are linear forms in this many first variables, which stand for the unit vectors of a free module.
    pub rank: usize,
    /// Only the elements that lead with none of this many first variables are wanted.
    pub eliminated: usize,
    /// The Hilbert series of the quotient, or one that is nowhere larger, as that over Q is modulo a prime. F4 takes
    /// pairs by its weights, skips what cannot give anything new, and stops when the leading ideal has this series.
    /// It is ignored unless the generators are homogeneous for its weights.
    pub series: Option<HilbertSeries>,
    /// With it, the series of the quotient by the first known range, which F4 then need not add up element by element.
    pub known_series: Option<HilbertSeries>,
    /// The run ends with this degree, and its result is no basis. The other hints need only hold that far.
    pub last_degree: Option<u64>,
}

impl Hints {
    /// The first `count` generators are a Gröbner basis.
    pub fn known(count: usize) -> Hints {
        Hints {
            known: std::iter::once(0..count).collect(),
            ..Hints::default()
        }
    }
}
