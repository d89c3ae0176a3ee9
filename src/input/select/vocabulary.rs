//! What is known about the two systems' functions without evaluating them.

use crate::input::syntax::Language;

/// Two lists of words between blanks, one for each system.
struct Words {
    singular: &'static str,
    m2: &'static str,
}

/// Functions that only show something, or set an option that changes no ideal.
const PRINTING: Words = Words {
    singular: "print printf fprintf dbprint option listvar write pause show pmat close monitor load attrib ASSUME \
        tst_init tst_status tst_ignore",
    m2: "print printerr assert needsPackage loadPackage debug setRandomSeed viewHelp help peek collectGarbage \
        clearOutput installMinprimes protect export",
};

/// Functions whose value is no ideal.
const REPORTS: Words = Words {
    singular: "size dim vdim mult degree deg hilb hilbPoly hilbertSeries betti res mres nres sres lres fres minres \
        regularity typeof string sprintf nameof names nvars npars char charstr varstr ordstr parstr ringlist ring_list \
        ncols nrows det trace rank system memory status defined indepSet factorize sqrfree milnor tjurina isCM depth \
        codim is_zero is_homog is_active is_is is_ci is_reg is_regs isprimary testPrimary primeTest rad_con laguerre \
        laguerre_solve solve triangL triangM triangMH triangLfak syz lift division coeffs coef leadexp leadcoef \
        leadmonom gcd lcm resultant facstd equidim absFactorize normal genus qhweight weight highcorner nrroots \
        nrRootsDeterm int bigint number intvec intmat list matrix module poly transpose reservedName",
    m2: "dim codim degree degrees numgens numrows numcols numRows numColumns rank length betti res resolution \
        freeResolution minimalBetti regularity pdim depth genus genera hilbertPolynomial hilbertSeries hilbertFunction \
        poincare reduceHilbert multidegree isPrime isPrimary isHomogeneous isSubset isMember member isSquareFree \
        isMonomialIdeal isNormal isField toString toExternalString net netList tex texMath html describe class tally \
        factor independentSets support gens generators mingens leadTerm leadMonomial leadCoefficient basis vars entries \
        transpose det determinant trace matrix jacobian syz coker cokernel image coefficients monomials terms exponents \
        size options cpuTime currentTime ring coefficientRing char zeroDimSolve solveSystem realPoints roots resultant \
        discriminant gcd lcm select all any unique sort rsort flatten toList toSequence columnate stack concatenate \
        openOut method set hashTable genericMatrix genericSymmetricMatrix genericSkewMatrix",
};

/// Other functions of the systems themselves, which change no name.
const PURE: Words = Words {
    singular: "ideal fglm interred simplify reduce NF kbase lead jacob minor diff subst substitute imap fetch intersect \
        intersectZ quotientZ \
        quotient sat sat_with_exp eliminate elim homog jet normalize cleardenom minbase mstd slocus maxideal var par \
        finduni preimage kernel",
    m2: "ideal monomialIdeal saturate quotient intersect eliminate trim minors singularLocus sub substitute diff ker \
        kernel ann annihilator homogenize first last apply scan sum product max min take drop reverse join append lift \
        promote map prune selectInSubring subsets table fold binomial use frac toField GF QQ ZZ error keys values pairs instance coefficient contract numerator denominator inverse newRing position positions number delete insert prepend permanents pfaffians submatrix permutations getSymbol \
        comodule fittingIdeal dual compress content super",
};

/// Functions that can change anything, because they run a text or a file, or assign names of their own choice.
const OPAQUE: Words = Words {
    singular: "execute getdump importfrom exportto imapall fetchall mapall setglobalrings",
    m2: "value load needs input capture erase installMethod runSymbol globalAssign",
};

/// Functions that give new meanings to the names of a ring's variables, whatever becomes of their value.
const RING_USERS: Words = Words {
    singular: "ncalgebra defring defrings defringp",
    m2: "use frac toField GF symmetricAlgebra reesAlgebra integralClosure",
};

/// Functions whose value is a ring. Packages name theirs after the pattern that [`Language::gives_ring`] knows.
const RING_GIVERS: Words = Words {
    singular: "",
    m2: "ring ambient coimage singularLocus tensor specialFiber normalCone",
};

const DECOMPOSITIONS: Words = Words {
    singular: "modPrimdecGTZ assPrimes assZD zerodec zero_decomp",
    m2: "primaryDecomposition minimalPrimes minprimes decompose associatedPrimes ass binomialPrimaryDecomposition BPD \
        binomialMinimalPrimes binomialAssociatedPrimes absolutePrimes",
};
const PROPERTIES: Words = Words {
    singular: "facstd prepareAss equiRadical",
    m2: "isPrime isPrimary topComponents removeLowestDimension binomialIsPrime binomialIsPrimary",
};
const RADICALS: Words = Words {
    singular: "radical radicalEHV radicalZ radicalZD zeroRad zeroRadical",
    m2: "radical binomialRadical",
};
const BASES: Words = Words {
    singular: "std groebner slimgb sba modStd stdfglm stdhilb solve triangL triangLfak triangM triangMH",
    m2: "gb groebnerBasis zeroDimSolve",
};

/// How strongly a call says that its argument is the ideal of interest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rank {
    Basis,
    Radical,
    /// A test such as `isPrime`, or a part of a decomposition such as `equidim`.
    Property,
    Decomposition,
}

impl Language {
    fn lists(self, words: &Words, name: &str) -> bool {
        let words = match self {
            Language::Singular => words.singular,
            Language::M2 => words.m2,
            Language::Plain => "",
        };
        words.split_ascii_whitespace().any(|word| word == name)
    }

    pub fn prints(self, name: &str) -> bool {
        self.lists(&PRINTING, name)
    }

    pub fn reports(self, name: &str) -> bool {
        self.prints(name)
            || self.lists(&REPORTS, name)
            || self.rank(name) == Some(Rank::Decomposition)
    }

    /// Whether the function is one of the system's own, and so not that of a file which the script loads.
    pub fn is_known(self, name: &str) -> bool {
        self.reports(name) || self.lists(&PURE, name) || self.rank(name).is_some()
    }

    pub fn is_opaque(self, name: &str) -> bool {
        self.lists(&OPAQUE, name)
    }

    pub fn reads_file(self, name: &str) -> bool {
        self == Language::M2 && matches!(name, "load" | "needs" | "input")
    }

    pub fn uses_ring(self, name: &str) -> bool {
        self.lists(&RING_USERS, name)
    }

    pub fn gives_ring(self, name: &str) -> bool {
        let has_ring_name = (name.ends_with("Ring") || name.ends_with("Algebra"))
            && !name.starts_with("is")
            && !matches!(name, "selectInSubring" | "flattenRing");
        self.uses_ring(name)
            || self.lists(&RING_GIVERS, name)
            || self == Language::M2 && has_ring_name
    }

    /// The rank of a function that asks one of the questions that zdecomp answers.
    pub fn rank(self, name: &str) -> Option<Rank> {
        let is_of_family = |stems: &[&str]| {
            self == Language::Singular && stems.iter().any(|stem| name.starts_with(stem))
        };
        if self.lists(&DECOMPOSITIONS, name) || is_of_family(&["primdec", "minAss", "absPrimdec"]) {
            Some(Rank::Decomposition)
        } else if self.lists(&PROPERTIES, name) || is_of_family(&["equidim"]) {
            Some(Rank::Property)
        } else if self.lists(&RADICALS, name) {
            Some(Rank::Radical)
        } else {
            self.lists(&BASES, name).then_some(Rank::Basis)
        }
    }
}
