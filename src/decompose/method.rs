//! The methods that each command offers beside `auto`, and the fields over which they work.

use crate::error::{Refusal, Result};
use crate::field::AnyField;

/// How a command finds its answer: by the default route, or by one of its named methods `N`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method<N> {
    Auto,
    Named(N),
}

/// The named methods of one command.
pub trait Named: Copy + Send + Sync + 'static {
    const ALL: &[Self];

    fn name(self) -> &'static str;

    fn fields(self) -> Fields;

    /// Refuses a field over which the method does not work.
    fn check_field(self, k: &AnyField) -> Result<()> {
        let (works, needs, instead) = match self.fields() {
            Fields::All => return Ok(()),
            Fields::Infinite => (
                !k.is_finite(),
                "an infinite field, to have enough linear forms",
                "`jambor-basis`",
            ),
            Fields::Finite => (
                k.is_finite(),
                "a finite field, for its Frobenius map",
                "`abbott` in characteristic 0",
            ),
            Fields::Perfect => (
                k.is_perfect(),
                "a perfect field, and one with parameters in characteristic p is not",
                "Jambor's methods",
            ),
            Fields::Rational => (*k == AnyField::Rational, "the field Q", "`matrix`"),
        };
        if works {
            return Ok(());
        }
        let method = self.name();
        Err(Refusal::Field {
            method,
            needs,
            instead,
        }
        .into())
    }
}

/// The fields over which a method works.
pub enum Fields {
    All,
    Infinite,
    Finite,
    Perfect,
    Rational,
}

impl<N: Named> Method<N> {
    pub fn name(self) -> &'static str {
        match self {
            Method::Auto => "auto",
            Method::Named(method) => method.name(),
        }
    }

    /// Refuses a field over which the method does not work.
    pub fn check_field(self, k: &AnyField) -> Result<()> {
        match self {
            Method::Auto => Ok(()),
            Method::Named(method) => method.check_field(k),
        }
    }

    /// The same choice among the methods of another command.
    pub fn map<M>(self, convert: impl FnOnce(N) -> M) -> Method<M> {
        match self {
            Method::Auto => Method::Auto,
            Method::Named(method) => Method::Named(convert(method)),
        }
    }
}

/// Declares the named methods of a command, each with its name and its fields.
macro_rules! methods {
    ($(#[$doc:meta])* $command:ident { $($variant:ident: $name:literal, $fields:ident;)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum $command {
            $($variant),*
        }

        impl Named for $command {
            const ALL: &[Self] = &[$(Self::$variant),*];

            fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name),*
                }
            }

            fn fields(self) -> Fields {
                match self {
                    $(Self::$variant => Fields::$fields),*
                }
            }
        }
    };
}

methods! {
    /// Methods for a primary decomposition.
    PrimaryMethod {
        JamborBasis: "jambor-basis", All;
        JamborLinear: "jambor-linear", Infinite;
        Monico: "monico", All;
        Abbott: "abbott", Perfect;
        Li: "li", Finite;
        Gtz: "gtz", All;
    }
}

methods! {
    /// Methods for the radical.
    RadicalMethod {
        Jambor: "jambor", All;
        Abbott: "abbott", Perfect;
        Laplagne: "laplagne", All;
        LaplagneNoether: "laplagne-noether", All;
        KrickLogar: "krick-logar", All;
    }
}

methods! {
    /// Methods that test a property of an ideal.
    TestMethod {
        Jambor: "jambor", All;
        Abbott: "abbott", Perfect;
    }
}

methods! {
    /// Methods for the minimal and the characteristic polynomial.
    MinpolyMethod {
        Matrix: "matrix", All;
        Definition: "definition", All;
        Modular: "modular", Rational;
    }
}

methods! {
    /// Methods for the primitive idempotents.
    IdempotentMethod {
        Li: "li", Finite;
    }
}

methods! {
    /// Methods that factor a polynomial by decomposing its ideal.
    FactorMethod {
        Li: "li", Finite;
        Abbott: "abbott", Perfect;
    }
}

/// Methods for the minimal primes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PrimesMethod {
    Laplagne,
    /// The primes of the isolated components that this method finds.
    Primary(PrimaryMethod),
}

impl Named for PrimesMethod {
    const ALL: &[Self] = &{
        let mut all = [PrimesMethod::Laplagne; PrimaryMethod::ALL.len() + 1];
        let mut i = 1;
        while i < all.len() {
            all[i] = PrimesMethod::Primary(PrimaryMethod::ALL[i - 1]);
            i += 1;
        }
        all
    };

    fn name(self) -> &'static str {
        match self {
            PrimesMethod::Laplagne => RadicalMethod::Laplagne.name(),
            PrimesMethod::Primary(method) => method.name(),
        }
    }

    fn fields(self) -> Fields {
        match self {
            PrimesMethod::Laplagne => Fields::All,
            PrimesMethod::Primary(method) => method.fields(),
        }
    }
}
