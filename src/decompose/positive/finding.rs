//! A component as the search finds it, and who is told of it.

use crate::error::Result;
use crate::ideal::Presented;
use crate::poly::Basis;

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
}

impl Finding {
    /// A minimal prime, of whose component nothing is known yet.
    pub fn minimal(prime: &Basis) -> Finding {
        Finding {
            dimension: prime.measure().dimension,
            prime: Presented::with_basis(prime, &[]),
            primary: Primary::Unknown,
            embedded: false,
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
