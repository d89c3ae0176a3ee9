//! What is known about the two systems' functions without evaluating them.

use crate::input::syntax::Language;

/// Functions that only show something. Their arguments are not evaluated.
const SINGULAR_PRINTING: &str =
    "print printf fprintf dbprint option listvar write pause show pmat close monitor load";
const M2_PRINTING: &str = "print printerr assert needsPackage loadPackage debug setRandomSeed viewHelp help peek \
    collectGarbage clearOutput";

/// Functions that change nothing, and whose value is no ideal.
const SINGULAR_REPORTS: &str = "size dim vdim mult degree deg hilb hilbPoly hilbertSeries betti res mres nres sres lres \
    fres minres regularity typeof string sprintf nameof names attrib nvars npars char charstr varstr ordstr parstr \
    ringlist ring_list ncols nrows det trace rank system memory status defined indepSet factorize sqrfree milnor tjurina \
    isCM depth codim is_zero is_homog is_active is_is is_ci is_reg is_regs isprimary testPrimary primeTest rad_con \
    laguerre laguerre_solve solve triangL triangM triangMH triangLfak syz lift division coeffs coef leadexp leadcoef \
    leadmonom gcd lcm resultant facstd equidim absPrimdecGTZ absFactorize normal genus qhweight weight highcorner \
    nrroots nrRootsDeterm int bigint number intvec intmat list matrix module poly transpose reservedName";
const M2_REPORTS: &str = "dim codim degree degrees numgens numrows numcols numRows numColumns rank length betti res \
    resolution freeResolution minimalBetti regularity pdim depth genus genera hilbertPolynomial hilbertSeries \
    hilbertFunction poincare reduceHilbert multidegree isPrime isPrimary isHomogeneous isSubset isMember member isSquareFree \
    isMonomialIdeal isNormal isField toString toExternalString net netList tex texMath html describe class tally factor \
    associatedPrimes ass independentSets support gens generators mingens leadTerm leadMonomial leadCoefficient basis \
    vars entries transpose det determinant trace matrix jacobian syz coker cokernel image coefficients monomials terms \
    exponents size options cpuTime currentTime ring coefficientRing char zeroDimSolve solveSystem realPoints roots \
    resultant discriminant gcd lcm select all any unique sort rsort flatten toList toSequence columnate stack concatenate";

/// Other functions that change nothing.
const SINGULAR_PURE: &str = "ideal std groebner slimgb sba stdfglm stdhilb fglm modStd interred simplify reduce NF kbase \
    lead jacob minor diff subst substitute imap fetch intersect quotient sat sat_with_exp eliminate elim radical zerorad \
    equiRadical equidimMax homog jet normalize cleardenom minbase mstd slocus maxideal var par finduni preimage kernel";
const M2_PURE: &str = "ideal monomialIdeal gb groebnerBasis radical saturate quotient intersect eliminate trim minors \
    singularLocus sub substitute diff ker kernel ann annihilator homogenize topComponents first last apply scan sum \
    product max min take drop reverse join append lift promote map prune selectInSubring";

/// Functions that can change anything, because they run text or a file.
const SINGULAR_OPAQUE: &str = "execute getdump importfrom exportto";
const M2_OPAQUE: &str = "value load needs input capture clearAll erase installMethod runSymbol";

/// Functions that make a ring, and with that give new meanings to the names of its variables.
const M2_RING_MAKERS: &str = "use frac toField GF monoid newRing flattenRing tensor symmetricAlgebra reesAlgebra QQ ZZ \
    integralClosure minimalPresentation";

fn lists(words: &str, name: &str) -> bool {
    words.split(' ').any(|word| word == name)
}

impl Language {
    fn lists(self, singular: &str, m2: &str, name: &str) -> bool {
        lists(
            if self == Language::Singular {
                singular
            } else {
                m2
            },
            name,
        )
    }

    pub fn prints(self, name: &str) -> bool {
        self.lists(SINGULAR_PRINTING, M2_PRINTING, name)
    }

    pub fn reports(self, name: &str) -> bool {
        self.prints(name)
            || self.lists(SINGULAR_REPORTS, M2_REPORTS, name)
            || rank(name) == Some(Rank::Decomposition)
    }

    pub fn is_harmless(self, name: &str) -> bool {
        self.reports(name) || self.lists(SINGULAR_PURE, M2_PURE, name)
    }

    pub fn is_opaque(self, name: &str) -> bool {
        self.lists(SINGULAR_OPAQUE, M2_OPAQUE, name)
    }

    pub fn makes_ring(self, name: &str) -> bool {
        self.lists("", M2_RING_MAKERS, name)
    }
}

/// How strongly a call says that its argument is the ideal of interest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Basis,
    Radical,
    Decomposition,
}

pub fn rank(name: &str) -> Option<Rank> {
    match name {
        "primaryDecomposition" | "minimalPrimes" | "minprimes" | "decompose" => {
            Some(Rank::Decomposition)
        }
        _ if name.starts_with("primdec") || name.starts_with("minAss") => Some(Rank::Decomposition),
        "radical" => Some(Rank::Radical),
        "std" | "groebner" | "gb" => Some(Rank::Basis),
        _ => None,
    }
}
