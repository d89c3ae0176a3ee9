//! What Singular remembers between statements, apart from names and the current ring.

use std::sync::Arc;

use crate::input::data::space::Space;
use crate::input::data::value::Value;
use crate::input::eval::Machine;
use crate::input::fault::{Outcome, refuse};
use crate::input::syntax::Node;

#[derive(Default)]
pub struct Session {
    /// The ring that `keepring` asks to stay in after a procedure.
    pub(super) kept_space: Option<Arc<Space>>,
    /// The scope that has the name of the current ring.
    pub(super) ring_scope: usize,
    /// Whether the current ring, if it could not be made, is surely none of the earlier ones.
    pub is_ring_new: bool,
    /// Whether `option(qringNF)` was set, after which a quotient ring reduces some of its polynomials.
    pub(super) reduces_in_quotients: bool,
    /// The ring that last got a minimal polynomial, as it was before and after.
    pub(super) extended: Option<(Arc<Space>, Arc<Space>)>,
}

impl Machine<'_> {
    pub fn set_options(&mut self, flags: &Node) -> Value {
        self.singular.reduces_in_quotients |= flags.mentions("qringNF");
        Value::Nothing
    }

    /// Refuses a Gröbner basis while a bound makes Singular cut its own short.
    pub fn check_exact_bases(&self) -> Outcome<()> {
        for name in ["degBound", "multBound", "noether"]
            .into_iter()
            .filter(|_| self.is_singular())
        {
            if let Some((_, bound)) = self.scopes.find(name, None)
                && !matches!(bound.value, Value::Int(0))
            {
                return refuse!(
                    "`{name}` makes Singular stop a Gröbner basis early, with a result that zdecomp cannot foresee"
                );
            }
        }
        Ok(())
    }
}
