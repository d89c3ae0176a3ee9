//! `--field`, `--order` and `--set`.
//!
//! The field and the values of parameters take effect where a ring is declared, so that everything the script computes
//! follows them. The order, and whatever concerns variables, is changed in the finished ideal.

use std::sync::Arc;

use rug::Integer;

use super::data::generators::Generators;
use super::data::space::{Ground, Space};
use super::data::transfer::RingMap;
use super::fault::{Outcome, excerpt, refuse};
use super::syntax::Language;
use super::{Options, plain};
use crate::error::Result;
use crate::field::{AnyField, Scalar};
use crate::poly::{Block, Ideal, Order};

#[derive(Default)]
pub struct Overrides {
    /// A field of constants, and its free parameters.
    pub field: Option<(AnyField, Vec<String>)>,
    /// Whether that field is Q, and stands for its integers.
    pub has_integers: bool,
    /// Whether declared parameters stay in the new field, as they do if the file cannot be read without them.
    pub keeps_parameters: bool,
    pub order: Option<String>,
    /// Names, and the text of their values.
    set: Vec<(String, String)>,
}

/// Reads `0`, `32003`, `QQ`, `ZZ/7`, `GF(9)`, `(9,a)`, `(0,s,t)` or `QQ(s,t)`.
fn field(text: &str) -> Outcome<(AnyField, Vec<String>)> {
    let text = text
        .replace(['(', ')', '[', ']'], ",")
        .replace("GF", "GF,")
        .replace(' ', "");
    let mut words: Vec<&str> = text.split(',').filter(|word| !word.is_empty()).collect();
    let is_galois = words.first() == Some(&"GF");
    words.drain(..usize::from(is_galois));
    let number = |word: &str| match word.trim_start_matches("ZZ/") {
        "QQ" | "Q" => Ok(Integer::new()),
        "ZZ" | "integer" => {
            refuse!("`{word}` stands only on its own, with no parameters or modulus")
        }
        "RR" | "CC" | "real" | "complex" => {
            refuse!("`{word}` is not an exact field")
        }
        digits if digits.starts_with(|c: char| c.is_ascii_digit()) => {
            plain::expression(digits, 0..digits.len(), Language::Plain, |machine, node| {
                machine.evaluate(node)?.integer()
            })
            .map_err(|fault| fault.unplaced())
        }
        _ => refuse!(
            "a field is written as 0, 32003, QQ, ZZ/7, GF(9) or (0,t), and the integers as ZZ"
        ),
    };
    let size = number(words.first().unwrap_or(&""))?;
    let is_name = |word: &str| {
        word.starts_with(char::is_alphabetic)
            && word.chars().all(|c| c.is_alphanumeric() || c == '_')
    };
    if let Some(word) = words[1..].iter().find(|word| !is_name(word)) {
        return refuse!("`{}` is not the name of a parameter", excerpt(word));
    }
    let mut names: Vec<String> = words[1..].iter().map(|word| word.to_string()).collect();
    if is_galois || size > 1 && size.is_perfect_power() && !names.is_empty() {
        let generator = if names.is_empty() {
            "a".to_owned()
        } else {
            names.remove(0)
        };
        return Ok((AnyField::galois(&size, &generator)?, names));
    }
    Ok((AnyField::of_characteristic(&size)?, names))
}

/// Reads an order in the spelling of either system.
pub fn order(text: &str, what: &str, width: usize) -> Result<Order> {
    plain::argument(text, what, |text| {
        let text = match text.trim().to_ascii_lowercase().as_str() {
            "lex" => "lp",
            "grevlex" | "degrevlex" | "drl" => "dp",
            "glex" | "deglex" | "grlex" => "Dp",
            _ => text,
        };
        let is_m2 = text.contains(['{', '>']) || text.contains("Eliminate");
        plain::expression(
            text,
            0..text.len(),
            if is_m2 {
                Language::M2
            } else {
                Language::Singular
            },
            |machine, node| {
                if is_m2 {
                    super::m2::order(&machine.evaluate(node)?, &vec![1; width])
                } else {
                    machine.singular_order(node, width)
                }
            },
        )
    })
}

impl Overrides {
    pub fn new(options: &Options) -> Result<Overrides> {
        let has_integers = matches!(
            options.field.as_deref().map(str::trim),
            Some("ZZ" | "integer")
        );
        let field = options
            .field
            .as_ref()
            .map(|text| plain::argument(if has_integers { "QQ" } else { text }, "--field", field))
            .transpose()?;
        let mut set: Vec<(String, String)> = Vec::new();
        for text in &options.set {
            plain::argument(text, "--set", |text| {
                for range in plain::items(text, 0) {
                    match text[range]
                        .split_once('=')
                        .map(|(name, value)| (name.replace(' ', ""), value))
                    {
                        None => return refuse!("the form is NAME=VALUE"),
                        Some((name, _)) if set.iter().any(|(other, _)| *other == name) => {
                            return refuse!("`{}` is given two values", excerpt(&name));
                        }
                        Some((name, value)) => set.push((name, value.to_owned())),
                    }
                }
                Ok(())
            })?;
        }
        Ok(Overrides {
            field,
            has_integers,
            keeps_parameters: false,
            order: options.order.clone(),
            set,
        })
    }

    fn value(&self, name: &str) -> Option<&str> {
        self.set
            .iter()
            .find(|(set, _)| set == name)
            .map(|(_, value)| value.as_str())
    }

    /// The field of a ring that is declared with these constants, parameters and variables.
    pub fn declared(
        &self,
        constants: impl FnOnce() -> Outcome<AnyField>,
        parameters: &[String],
        variables: &[String],
    ) -> Outcome<Ground> {
        let Some((constants, names)) = &self.field else {
            return self.with_parameters(&Ground::new(constants()?), parameters);
        };
        let clashes = constants
            .parameters()
            .iter()
            .any(|generator| variables.contains(generator));
        let mut ground = Ground::new(if clashes {
            constants.prime_field()
        } else {
            constants.clone()
        });
        ground.has_integers = self.has_integers;
        let kept = parameters
            .iter()
            .filter(|name| self.keeps_parameters && !names.contains(name));
        let is_new =
            |name: &&String| !variables.contains(name) && !constants.parameters().contains(name);
        self.with_parameters(
            &ground,
            &names
                .iter()
                .chain(kept)
                .filter(is_new)
                .cloned()
                .collect::<Vec<_>>(),
        )
    }

    /// The coefficients of a ring that is declared over Z.
    pub fn declared_integers(&self, variables: &[String]) -> Outcome<Ground> {
        match self.field {
            None => Ok(Ground::integers()),
            Some(_) => self.declared(|| Ok(AnyField::Rational), &[], variables),
        }
    }

    /// `base` with more parameters, which are free unless `--set` gives them values.
    pub fn with_parameters(&self, base: &Ground, names: &[String]) -> Outcome<Ground> {
        super::limits::check_variables(names.len())?;
        let free: Vec<String> = names
            .iter()
            .filter(|name| self.value(name).is_none())
            .cloned()
            .collect();
        let field = base.field.with_parameters(&free);
        let old = base
            .parameters
            .iter()
            .map(|(name, value)| (name.clone(), field.embed(&base.field, value)));
        let new = free
            .iter()
            .zip(base.field.transcendentals().len()..)
            .map(|(name, i)| (name.clone(), field.transcendental(i)));
        let mut ground = Ground {
            parameters: old.chain(new).collect(),
            has_integers: base.has_integers && free.is_empty(),
            field,
        };
        let known = Arc::new(Space::of_field(ground.clone())?);
        for (index, name) in names.iter().enumerate() {
            if let Some(text) = self.value(name) {
                let value = plain::argument(text, &format!("--set {name}"), |text| {
                    plain::whole(&known, text)
                })?;
                let place = base.parameters.len() + index;
                ground.parameters.insert(
                    place,
                    (name.clone(), value.as_constant().unwrap_or(Scalar::ZERO)),
                );
            }
        }
        Ok(ground)
    }

    /// Takes out the variables that are set or become parameters, and changes the order.
    pub fn finish(&self, ideal: Generators) -> Result<(Arc<Space>, Ideal)> {
        let source = ideal.space.clone();
        let (ground, variables) = self
            .final_names(&source)
            .map_err(|fault| fault.locate("the options", "", ""))?;
        let (width, ideal) = (variables.len(), ideal.into_ideal());
        (source.check_integers(&ideal.generators))
            .map_err(|fault| fault.locate("the ideal", "", ""))?;
        let order = match (&self.order, source.ring.order.blocks()) {
            (Some(text), _) => order(text, "--order", width)?,
            _ if width == source.width() => return Ok((source, ideal)),
            (_, [Block::Lex(_)]) => Order::lex(width),
            (_, [Block::DegLex(_)]) => Order::new(vec![Block::DegLex(width)], width)?,
            (_, [Block::DegRevLex(_)]) => Order::degrevlex(width),
            _ => {
                return Err(crate::Error::invalid(
                    "with fewer variables the declared order no longer fits: give --order",
                ));
            }
        };
        let moved = || {
            let target = Arc::new(Space::new(ground, variables, order)?);
            if width == source.width() {
                return Ok((target.clone(), ideal.reordered(&target.ring)));
            }
            let map = RingMap::by_name(&source, &target);
            let generators = ideal
                .generators
                .iter()
                .map(|f| map.apply(f))
                .collect::<Outcome<_>>()?;
            Outcome::Ok((target.clone(), Ideal::new(&target.ring, generators)))
        };
        moved().map_err(|fault| fault.locate("the options", "", ""))
    }

    fn final_names(&self, space: &Space) -> Outcome<(Ground, Vec<String>)> {
        let (field, names) = (
            &space.ring.field,
            self.field.as_ref().map_or(&[][..], |(_, names)| names),
        );
        if let Some((constants, _)) = &self.field
            && (constants.characteristic() != field.characteristic()
                || !constants.parameters().is_empty() && field.constants() != *constants)
        {
            return refuse!(
                "--field cannot replace this field, or its generator has the name of a variable"
            );
        }
        if self.has_integers && !space.ring.has_integers {
            return refuse!(
                "--field ZZ cannot replace a field with parameters: give them values with --set"
            );
        }
        for (name, _) in &self.set {
            if field.parameters().contains(name) {
                return refuse!(
                    "--set cannot give `{}` a value: it generates the field",
                    excerpt(name)
                );
            }
            if space.atom(name).is_none() {
                return refuse!(
                    "--set names `{}`, which is no parameter or variable of the ring",
                    excerpt(name)
                );
            }
        }
        let leaves = |name: &String| names.contains(name) || self.value(name).is_some();
        let (leaving, staying): (Vec<String>, Vec<String>) =
            space.ring.variables.iter().cloned().partition(leaves);
        if staying.is_empty() {
            return refuse!("the ideal's ring has no variables left");
        }
        Ok((
            if leaving.is_empty() {
                space.ground.clone()
            } else {
                self.with_parameters(&space.ground, &leaving)?
            },
            staying,
        ))
    }
}
