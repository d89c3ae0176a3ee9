//! A component as the search finds it, and who is told of it.

use super::point::Point;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::Basis;
use std::sync::Arc;

/// What is known of the primary ideal at a prime.
#[derive(Clone)]
pub enum Primary {
    Unknown,
    /// It is the prime itself.
    Prime,
    Other(Basis),
}

/// An associated prime, under degrevlex.
#[derive(Clone)]
pub struct Finding {
    pub dimension: i64,
    pub prime: Presented,
    pub primary: Primary,
    pub embedded: bool,
    /// A point of the prime, if one is known and the ideal has as many generators as its codimension.
    pub(in crate::decompose) point: Option<Arc<Point>>,
}

impl Finding {
    /// A minimal prime, of whose component nothing is known yet.
    pub fn minimal(prime: &Basis) -> Finding {
        Finding {
            dimension: prime.measure().dimension,
            prime: Presented::with_basis(prime, &[]),
            primary: Primary::Unknown,
            embedded: false,
            point: None,
        }
    }

    /// The basis of the primary ideal, or of the prime while that is unknown.
    pub fn primary_basis(&self, cx: &Context) -> Result<Basis> {
        match &self.primary {
            Primary::Other(primary) => Ok(primary.clone()),
            Primary::Prime | Primary::Unknown => self.prime.basis(cx).cloned(),
        }
    }

    pub fn component(primary: Basis, prime: &Basis, embedded: bool) -> Finding {
        let primary = if primary == *prime {
            Primary::Prime
        } else {
            Primary::Other(primary)
        };
        Finding {
            primary,
            embedded,
            ..Finding::minimal(prime)
        }
    }
}

/// Is told of each prime as soon as it is proven, and again when its primary ideal is. Any thread may call it.
pub type Listener<'a> = Option<&'a (dyn Fn(&Finding) -> Result<()> + Sync)>;

pub fn tell(listener: Listener, finding: &Finding) -> Result<()> {
    listener.map_or(Ok(()), |listener| listener(finding))
}
