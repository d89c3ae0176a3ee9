//! Scripts that look at single entries of a list which the system may have in another form or order.

use super::Machine;
use crate::input::data::generators::{Generators, Listing};
use crate::input::data::value::Value;
use crate::input::fault::{Outcome, refuse};

impl Machine<'_> {
    /// The generators of an ideal, for a script that looks at them one by one.
    pub fn inspect(&mut self, ideal: &Generators) -> Outcome<Vec<Value>> {
        let values = ideal.values()?;
        let is_sure = match ideal.listing {
            Listing::Exact => true,
            // Over a field with parameters the systems clear denominators in ways of their own.
            Listing::Near => values.len() <= 1 && ideal.space.ground.parameters.is_empty(),
            Listing::Unknown => values.is_empty(),
        };
        if !is_sure {
            self.warn(
                "the script uses single generators of a computed ideal",
                |_| "the system itself may choose, order or scale them differently".into(),
            );
        }
        Ok(values)
    }

    /// Notes that the generators of the ideals among these values are used one by one.
    pub fn inspect_ideals(&mut self, values: &[Value]) -> Outcome<()> {
        for value in values {
            if let Value::Ideal(ideal) = value
                && ideal.listing != Listing::Exact
            {
                self.inspect(ideal)?;
            }
        }
        Ok(())
    }

    /// The generators of an ideal, for a script that is about to pick one by its number. A loop is taken to go through them all.
    pub fn inspect_to_pick(&mut self, ideal: &Generators) -> Outcome<Vec<Value>> {
        if self.open_loops == 0 && ideal.given.len() > 1 {
            check_listing(ideal)?;
        }
        self.inspect(ideal)
    }

    /// Warns of a script that goes through a list whose order is ours.
    pub fn visit_in_order(&mut self, list: &Value) {
        if list.is_unordered() {
            self.warn("the script goes through the parts of a decomposition or a set", |_| {
                "the system itself may order them differently, or choose other embedded components".into()
            });
        }
    }

    /// Refuses to pick an item of such a list by its place. A loop is taken to go through them all.
    pub fn check_pick(&mut self, list: &Value) -> Outcome<()> {
        if list.is_unordered() && self.open_loops == 0 {
            return refuse!(
                "this picks a part of a decomposition or a set by its place, and the system may order the parts differently: \
                 write that part out"
            );
        }
        self.visit_in_order(list);
        Ok(())
    }
}

/// Refuses an ideal whose generators may have nothing in common with those of the system.
pub fn check_listing(ideal: &Generators) -> Outcome<()> {
    if ideal.listing == Listing::Unknown {
        return refuse!(
            "this depends on the generators that the system chooses for a computed ideal, which zdecomp does not follow: \
             write them out"
        );
    }
    Ok(())
}
