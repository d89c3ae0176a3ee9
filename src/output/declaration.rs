//! The lines of a script that declare its ring.

use super::Notation;
use super::names::Names;
use crate::poly::{Block, Order};

/// The largest prime that Singular takes as a bare characteristic has this many bits. It replaces a larger one by 32003.
const SINGULAR_PRIME_BITS: u32 = 31;

/// Declares the ring `name` in Singular, with room for exponents up to `bound` if that is given.
pub fn singular(name: &str, notation: &Notation, order: &Order, bound: Option<u64>) -> String {
    let p = notation.field.characteristic();
    let field = match &notation.parameters[..] {
        [] if notation.has_integers => "integer".into(),
        [] if p.significant_bits() > SINGULAR_PRIME_BITS => format!("(ZZ/{p})"),
        [] => p.to_string(),
        parameters => format!("({p},{})", parameters.join(",")),
    };
    let mut order = order.to_string();
    if let Some(bound) = bound {
        let bracketed = order.strip_prefix('(').and_then(|o| o.strip_suffix(')'));
        order = format!("({},L({bound}))", bracketed.unwrap_or(&order));
    }
    let variables = notation.variables.join(",");
    let minpoly = notation.minpoly().map(|f| format!("minpoly = {f};\n"));
    format!(
        "ring {name} = {field},({variables}),{order};\n{}",
        minpoly.unwrap_or_default()
    )
}

/// Declares the ring `name` in Macaulay2. A field with parameters gets a name of its own, from `names`.
pub fn macaulay2(name: &str, notation: &Notation, order: &Order, names: &mut Names) -> String {
    let field = macaulay2_field(notation);
    let monoid = format!(
        "[{}{}]",
        notation.variables.join(","),
        macaulay2_order(order)
    );
    if notation.parameters.is_empty() {
        return format!("{name} = {field}{monoid};\n");
    }
    let field_name = names.fresh("K");
    format!("{field_name} = {field};\n{name} = {field_name}{monoid};\n")
}

fn macaulay2_field(notation: &Notation) -> String {
    if notation.has_integers {
        return "ZZ".into();
    }
    let p = notation.field.characteristic();
    let with_parameters = |constants: String| match notation.transcendentals() {
        [] => constants,
        names => format!("frac(({constants})[{}])", names.join(",")),
    };
    let Some(minpoly) = notation.minpoly() else {
        return with_parameters(if p == 0 {
            "QQ".into()
        } else {
            format!("ZZ/{p}")
        });
    };
    let quotient = format!("[{}]/({minpoly})", notation.parameters[0]);
    if p == 0 {
        // Macaulay2 has no fractions over a number field, so the algebraic generator comes last.
        format!("toField({}{quotient})", with_parameters("QQ".into()))
    } else {
        with_parameters(format!("GF(ZZ/{p}{quotient})"))
    }
}

/// The option that gives a ring of Macaulay2 this order, with its leading comma.
fn macaulay2_order(order: &Order) -> String {
    let listed = |name: &str, weights: &[i64]| {
        format!(
            "{name}=>{{{}}}",
            weights
                .iter()
                .map(i64::to_string)
                .collect::<Vec<_>>()
                .join(",")
        )
    };
    let spell = |block: &Block| match block {
        Block::Lex(n) => format!("Lex=>{n}"),
        Block::DegRevLex(n) => format!("GRevLex=>{n}"),
        Block::DegLex(n) => format!("{}, Lex=>{n}", listed("Weights", &vec![1; *n])),
        Block::WeightedRevLex(weights) => listed("GRevLex", weights),
        Block::WeightedLex(weights) => {
            format!("{}, Lex=>{}", listed("Weights", weights), weights.len())
        }
        Block::Weights(weights) => listed("Weights", weights),
        Block::Matrix(rows) => rows
            .iter()
            .map(|row| listed("Weights", row) + ", ")
            .chain([format!("Lex=>{}", rows.len())])
            .collect(),
    };
    match order.blocks() {
        [] | [Block::DegRevLex(_)] => String::new(),
        [Block::Lex(_)] => ", MonomialOrder=>Lex".into(),
        [Block::DegLex(_)] => ", MonomialOrder=>GLex".into(),
        blocks => format!(
            ", MonomialOrder=>{{{}}}",
            blocks.iter().map(spell).collect::<Vec<_>>().join(", ")
        ),
    }
}
