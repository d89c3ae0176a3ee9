//! Singular's functions that need Gröbner bases, or tidy the generators of an ideal.

use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::operators::machine_int;
use crate::ideal;
use crate::input::data::answers;
use crate::input::data::generators::Generators;
use crate::input::data::ideals::intersection;
use crate::input::data::space::Space;
use crate::input::data::value::{Shape, Value, position};
use crate::input::eval::Machine;
use crate::input::fault::{Fault, Outcome, refuse};

impl Machine<'_> {
    /// `slocus`: the points where an equidimensional part of the ideal is singular, or meets another.
    fn singular_points(&mut self, space: &Arc<Space>, ideal: Rc<Generators>) -> Outcome<Value> {
        let cx = self.setting.cx;
        let parts = answers::parts_by_dimension(ideal, cx)?;
        let mut loci = Vec::new();
        for (index, (part, dimension)) in parts.iter().enumerate() {
            let generators = Generators::new(space, part.given.clone());
            let jacobian = self.jacobian(space, space.width(), &generators.values()?)?;
            let minors = self.minors(&jacobian, &Value::Int(space.width() as i64 - dimension))?;
            loci.push(generators.sum(&minors)?);
            for (other, _) in &parts[..index] {
                loci.push(generators.sum(other)?);
            }
        }
        let loci: Vec<Value> = loci.iter().map(|locus| locus.rearranged().into()).collect();
        match &loci[..] {
            [only] => Ok(only.clone()),
            all => intersection(space, all, cx),
        }
    }

    pub(super) fn of_ideals(
        &mut self,
        space: &Arc<Space>,
        name: &str,
        arguments: &[Value],
    ) -> Outcome<Option<Value>> {
        let cx = self.setting.cx;
        let ideal = |value: &Value| {
            if name != "simplify" {
                self.check_exact_bases()?;
            }
            self.subject(value)
                .and_then(|_| Generators::of(space, value))
        };
        // On other generators these functions give results that depend on the details of Singular's reduction.
        let basis = |value| match ideal(value)? {
            ideal if ideal.is_standard(cx)? => Ok(ideal),
            _ => refuse!("`{name}` needs a Gröbner basis: write std(...) around the ideal"),
        };
        Ok(Some(match (name, arguments) {
            ("std" | "groebner" | "slimgb" | "sba" | "stdfglm" | "stdhilb" | "modStd", [value]) => {
                ideal(value)?.standardised(cx).into()
            }
            ("groebner", [value, Value::Text(_), ..]) | ("modStd", [value, Value::Int(_)]) => {
                ideal(value)?.standardised(cx).into()
            }
            ("mult", [value])
                if space.degrees.iter().all(|&degree| degree == 1)
                    && space.ring.order.is_degrevlex() =>
            {
                machine_int(basis(value)?.measure(cx)?.degree.to_i64())?
            }
            ("sat_with_exp", [value, divisor]) => {
                let saturation = ideal(value)?.combine(ideal::saturate_by_ideal, divisor, cx)?;
                let exponent = Fault::invalid("the exponent of a saturation is not computed");
                Value::list(
                    Shape::List,
                    vec![saturation.into(), Value::Unknown(exponent)],
                )?
            }
            ("slocus", [value]) if space.relations.is_empty() => {
                let ideal = ideal(value)?;
                self.singular_points(space, ideal)?
            }
            ("std", [value, more @ (Value::Element(..) | Value::Ideal(_))]) => {
                ideal(value)?.sum(&*ideal(more)?)?.standardised(cx).into()
            }
            // Flags from 16 on drop generators that the ideal needs.
            ("simplify", [Value::Ideal(ideal), Value::Int(flags @ 0..16)]) => {
                simplified(ideal, *flags)?.into()
            }
            ("interred" | "minbase", [Value::Ideal(ideal)]) => ideal.rearranged().into(),
            ("kbase", [value, degree @ Value::Int(0..)])
                if space.degrees.iter().all(|&own| own == 1) =>
            {
                let all = Generators::monomials(space, space.width(), degree.size()?)?;
                basis(value)?.standard_among(all, cx)?.rearranged().into()
            }
            ("reduce" | "NF", [value, modulus]) => basis(modulus)?.reduce(value, cx)?,
            ("dim", [value]) => Value::Int(basis(value)?.measure(cx)?.dimension),
            ("vdim", [value]) => {
                let measure = basis(value)?.measure(cx)?;
                machine_int(if measure.dimension > 0 {
                    Some(-1)
                } else {
                    measure.degree.to_i64()
                })?
            }
            ("intersect", [_, ..]) => {
                arguments
                    .iter()
                    .try_for_each(|value| ideal(value).map(drop))?;
                intersection(space, arguments, cx)?
            }
            ("quotient", [value, divisor]) => ideal(value)?
                .combine(ideal::quotient_by_ideal, divisor, cx)?
                .into(),
            ("sat", [value, divisor]) => {
                let mut saturation =
                    ideal(value)?.combine(ideal::saturate_by_ideal, divisor, cx)?;
                saturation.is_saturation = true;
                saturation.into()
            }
            ("eliminate" | "elim" | "elim1", [value, variables]) => ideal(value)?
                .eliminate(&eliminated(space, variables)?, cx)?
                .into(),
            _ => return Ok(None),
        }))
    }
}

/// Singular's `simplify`. Its flags are 1 to make monic, 2 to drop zeros, and 4 and 8 to replace copies and scalar
/// multiples of earlier generators by zero.
fn simplified(ideal: &Generators, flags: i64) -> Outcome<Generators> {
    if ideal.standard.is_some() && flags & 1 == 0 {
        return Ok(ideal.copy());
    }
    let (ring, mut seen, mut given) = (&ideal.space.ring, FxHashSet::default(), Vec::new());
    for f in ideal.listed()? {
        let is_new = match flags & 12 {
            0 => true,
            4 => seen.insert((*f).clone()),
            _ => seen.insert(ring.monic(&f)),
        };
        match (is_new && !f.is_zero(), flags & 2 == 0) {
            (true, _) if flags & 1 == 1 => given.push(Rc::new(ring.monic(&f))),
            (true, _) => given.push(f),
            (false, keeps_zeros) => given.extend(keeps_zeros.then(|| Rc::new(ring.zero()))),
        }
    }
    if given.is_empty() {
        given.push(Rc::new(ring.zero()));
    }
    let mut result = Generators::new(&ideal.space, given);
    result.listing = ideal.listing;
    Ok(result)
}

/// The variables in a product, or those with the given numbers.
pub(super) fn eliminated(space: &Arc<Space>, variables: &Value) -> Outcome<Vec<usize>> {
    match variables {
        Value::Element(_, product) if product.len() == 1 => Ok(product.support()),
        Value::List(Shape::Vector, _) => variables
            .ints()?
            .iter()
            .map(|&i| position(i, 1, space.width()))
            .collect(),
        _ => variables.mismatch("a product of variables"),
    }
}
