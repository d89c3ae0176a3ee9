//! A script's functions in a ring over Z.
//!
//! Its polynomials are held over Q, where many functions have other values. So a function is used only if it is known
//! to mean the same over Z, and the operations on ideals go through strong bases.

use std::sync::Arc;

use super::Machine;
use crate::input::data::generators::Generators;
use crate::input::data::ideals::intersection;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::Value;
use crate::input::fault::{Outcome, excerpt, refuse};

/// The functions of either language that only add, multiply and rearrange.
const RING_OPERATIONS: &str = "append apply applyTable char coef coeffs cyclic deg det determinant diff drop entries \
    first flatten flattenRing fold frac generators genericMatrix genericSkewMatrix genericSymmetricMatrix gens homog \
    ideal intersect jacob jacobian jet join katsura last lead leadCoefficient leadcoef leadexp leadMonomial leadmonom \
    leadTerm length map matrix maxideal minors numColumns numcols numgens numRows numrows pfaffians prepend product \
    promote reverse ring scan select sub submatrix subsets subst substitute sum table take terms toList toSequence \
    trace transpose use var vars";

/// The first ring over Z among those of the arguments.
pub fn ring_of(arguments: &[Value]) -> Option<Arc<Space>> {
    let space = |value: Value| match &value {
        Value::Ring(space) => Some(space.clone()),
        other => other.space().cloned(),
    };
    let mut spaces = arguments.iter().flat_map(Value::leaves).filter_map(space);
    spaces.find(|space| space.ring.has_integers)
}

/// Refuses a function that may have another value over Z than over Q.
pub fn check_function(name: &str) -> Outcome<()> {
    if RING_OPERATIONS
        .split_whitespace()
        .any(|known| known == name)
    {
        return Ok(());
    }
    refuse!(
        "`{}` is not understood over the integers; --field replaces them by a field",
        excerpt(name)
    )
}

impl Machine<'_> {
    /// The value of a function that needs a strong basis, or that only tidies generators.
    pub fn of_integer_ideals(
        &mut self,
        space: &Arc<Space>,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let (cx, ideal) = (self.setting.cx, |value| Generators::of(space, value));
        let is_ideal = |value: &Value| matches!(value, Value::Ideal(_));
        Ok(Some(match (name, arguments) {
            ("std" | "groebner" | "slimgb" | "gb" | "interred" | "trim", [value])
            | ("simplify", [value, Value::Int(2 | 4 | 6)])
                if is_ideal(value) =>
            {
                ideal(value)?.rearranged().into()
            }
            ("intersectZ", [_, _]) => intersection(space, arguments, cx)?,
            ("quotient" | "quotientZ", [value, divisor]) => {
                ideal(value)?.integer_quotient(divisor, cx)?.into()
            }
            ("saturate" | "sat", [value, divisor]) if is_ideal(divisor) || divisor.is_scalar() => {
                let mut saturation = ideal(value)?.integer_saturation(divisor, cx)?;
                saturation.is_saturation = self.is_singular();
                saturation.into()
            }
            ("eliminate", [value, Value::Element(_, product)])
                if self.is_singular() && product.len() == 1 =>
            {
                ideal(value)?.eliminate(&product.support(), cx)?.into()
            }
            ("eliminate", [Value::Ideal(own), variables] | [variables, Value::Ideal(own)])
                if !self.is_singular() =>
            {
                let index = |variable: &Value| variable_index(&*variable.polynomial(space)?);
                let variables: Outcome<Vec<usize>> = variables.leaves().iter().map(index).collect();
                own.eliminate(&variables?, cx)?.into()
            }
            _ => return Ok(None),
        }))
    }
}
