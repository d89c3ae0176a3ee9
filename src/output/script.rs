//! Answers as scripts for Singular and Macaulay2, which zdecomp reads too.
//!
//! A script declares the ring `R` and the answer, and ends with an ideal `I`: the answer itself if that is one ideal,
//! and otherwise the input. So `I` is what the next command of a pipe works on.

use super::names::Names;
use super::{Answer, Components, Document, Notation, Report, one_line};
use crate::field::AnyField;
use crate::input::univariate_name;
use crate::poly::{Basis, Block, Order, Polynomial};

/// The system that a script is written for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Singular,
    Macaulay2,
}

struct Script<'a> {
    out: Document<'a>,
    language: Language,
    names: Names,
    ring: String,
}

/// Whether Singular can declare `field`. It cannot have a minpoly beside free parameters.
pub fn singular_has(field: &AnyField) -> bool {
    !matches!(field, AnyField::Extension(_)) || field.transcendentals().is_empty()
}

/// Lays out `report` as a script.
pub fn document(report: &Report, language: Language) -> Document<'_> {
    let ring = &report.ideal.ring;
    let is_univariate = matches!(report.answer, Answer::Univariate(_));
    let (variables, order) = match is_univariate {
        true => (&[univariate_name(&ring.field)][..], &Order::degrevlex(1)),
        false => (&ring.variables[..], &ring.order),
    };
    let declared = [variables, &ring.field.parameters()].concat();
    let (mut names, spelled) = Names::translate(language, &declared);
    let (variables, parameters) = spelled.split_at(variables.len());
    let notation = Notation {
        parameters: parameters.into(),
        variables: variables.into(),
        ..Notation::of(ring)
    };
    let mut script = Script {
        out: Document::new(notation),
        language,
        ring: names.fresh("R"),
        names,
    };

    let (name, line) = &report.source;
    script.comment(&format!(
        "zdecomp {} of the ideal {name} (line {line}): {}",
        report.command,
        report.proof()
    ));
    for (old, new) in declared
        .iter()
        .zip(&spelled)
        .filter(|(old, new)| !same_but_for_brackets(old, new))
    {
        script.comment(&format!("the variable {old} is called {new} here"));
    }
    match language {
        Language::Singular => script.singular_ring(order),
        Language::Macaulay2 => script.macaulay2_ring(order),
    }
    script.answer(report);
    script.out
}

fn same_but_for_brackets(a: &str, b: &str) -> bool {
    let words = |name| str::split(name, ['_', '(', ')', ',']).filter(|word| !word.is_empty());
    words(a).eq(words(b))
}

impl<'a> Script<'a> {
    fn choose<T>(&self, singular: T, macaulay2: T) -> T {
        if self.language == Language::Singular {
            singular
        } else {
            macaulay2
        }
    }

    fn comment(&mut self, text: &str) {
        let mark = self.choose("//", "--");
        writeln!(self.out, "{mark} {}.", one_line(text));
    }

    fn singular_ring(&mut self, order: &Order) {
        let notation = self.out.notation.clone();
        let p = notation.field.characteristic();
        let field = match &notation.parameters[..] {
            // Singular would replace a bare characteristic this large by 32003.
            [] if p.significant_bits() > 31 => format!("(ZZ/{p})"),
            [] => p.to_string(),
            parameters => format!("({p},{})", parameters.join(",")),
        };
        writeln!(
            self.out,
            "ring {} = {field},({}),{order};",
            self.ring,
            notation.variables.join(",")
        );
        if let Some(minpoly) = notation.minpoly() {
            writeln!(self.out, "minpoly = {minpoly};");
        }
    }

    fn macaulay2_ring(&mut self, order: &Order) {
        let notation = self.out.notation.clone();
        let p = notation.field.characteristic();
        let mut field = if p == 0 {
            "QQ".to_owned()
        } else {
            format!("ZZ/{p}")
        };
        if let Some(minpoly) = notation.minpoly() {
            field = format!(
                "{}({field}[{}]/({minpoly}))",
                if p == 0 { "toField" } else { "GF" },
                notation.parameters[0]
            );
        }
        if !notation.transcendentals().is_empty() {
            field = format!("frac(({field})[{}])", notation.transcendentals().join(","));
        }
        if !notation.parameters.is_empty() {
            let name = self.names.fresh("K");
            writeln!(self.out, "{name} = {field};");
            field = name;
        }
        writeln!(
            self.out,
            "{} = {field}[{}{}];",
            self.ring,
            notation.variables.join(","),
            macaulay2_order(order)
        );
    }

    /// Declares a value of the Singular type `kind`, and returns its name.
    fn declare(&mut self, kind: &str, wish: &str, value: impl FnOnce(&mut Self)) -> String {
        let name = self.names.fresh(wish);
        let start = self.choose(format!("{kind} {name}"), name.clone());
        write!(self.out, "{start} = ");
        value(self);
        self.out.put(";\n");
        name
    }

    fn list<T>(&mut self, items: impl IntoIterator<Item = T>, mut add: impl FnMut(&mut Self, T)) {
        let (open, close) = self.choose(("list(", ")"), ("{", "}"));
        self.out.put(open);
        for (index, item) in items.into_iter().enumerate() {
            self.out.put(if index > 0 { ", " } else { "" });
            add(self, item);
        }
        self.out.put(close);
    }

    /// Adds a polynomial. Both systems would take a constant for a number, so it is converted.
    fn polynomial(&mut self, f: &'a Polynomial) {
        let (open, close) = match f.as_constant() {
            Some(_) => self.choose(("poly(", ")".into()), ("(", format!(")*1_{}", self.ring))),
            None => ("", String::new()),
        };
        self.out.put(open);
        self.out.polynomial(f);
        self.out.put(&close);
    }

    /// Declares an ideal with the generators that `add` writes, or else the one that the constant generates.
    fn ideal(&mut self, wish: &str, constant: Option<u8>, add: impl FnOnce(&mut Self)) -> String {
        self.declare("ideal", wish, |script| match constant {
            Some(n) => script
                .out
                .put(&script.choose(n.to_string(), format!("ideal({n}_{})", script.ring))),
            None => {
                script.out.put(script.choose("", "ideal("));
                add(script);
                script.out.put(script.choose("", ")"));
            }
        })
    }

    fn basis(&mut self, wish: &str, basis: &'a Basis) -> String {
        let constant = (basis.is_empty() || basis.is_unit()).then(|| basis.is_unit().into());
        self.ideal(wish, constant, |script| script.out.basis(basis, ",\n  "))
    }

    fn generators(&mut self, wish: &str, all: &'a [Polynomial]) {
        self.ideal(wish, all.is_empty().then_some(0), |script| {
            for (index, f) in all.iter().enumerate() {
                script.out.put(if index > 0 { ",\n  " } else { "" });
                script.polynomial(f);
            }
        });
    }

    fn answer(&mut self, report: &'a Report) {
        match &report.answer {
            Answer::Basis(Some(basis)) => return drop(self.basis("I", basis)),
            Answer::Components(
                all @ Components {
                    selected: Some(_), ..
                },
            ) => {
                let chosen = all
                    .list
                    .iter()
                    .filter_map(|only| all.primary(only).or(all.prime(only)));
                return chosen.for_each(|basis| drop(self.basis("I", basis)));
            }
            Answer::Univariate(f) => {
                let name = self.declare("poly", "f", |script| script.out.univariate(f));
                return drop(self.ideal("I", (f.len() == 1).then_some(1), |script| {
                    script.out.put(&name)
                }));
            }
            Answer::Components(all) => self.components(all),
            Answer::Remainder(f) => drop(self.declare("poly", "f", |script| script.polynomial(f))),
            Answer::Idempotents(all) => {
                drop(self.declare("list", "L", |script| script.list(all, Self::polynomial)))
            }
            Answer::Factors { unit, factors } => {
                self.declare("poly", "u", |script| script.polynomial(unit));
                self.declare("list", "L", |script| {
                    script.list(factors, |script, (f, _)| script.polynomial(f))
                });
                self.declare("list", "E", |script| {
                    script.list(factors, |script, (_, e)| write!(script.out, "{e}"))
                });
            }
            Answer::Verdict {
                holds,
                reason,
                witness,
            } => {
                reason.iter().for_each(|reason| self.comment(reason));
                let value = self.choose(u8::from(*holds).to_string(), holds.to_string());
                self.declare("int", "answer", |script| script.out.put(&value));
                self.declare("list", "L", |script| {
                    script.list(witness.iter().flatten(), Self::polynomial)
                });
            }
            Answer::Points(all) => {
                let points = all.iter().map(|point| &point.coordinates);
                self.declare("list", "L", |script| {
                    script.list(points, |script, point| script.list(point, Self::coordinate))
                });
            }
            Answer::Info {
                staircase: Some(staircase),
                ..
            } => {
                self.declare("list", "L", |script| {
                    script.list(staircase.iter(), |script, m| script.out.monomial(m))
                });
            }
            Answer::Info { .. } | Answer::Basis(None) => {}
        }
        self.comment(&format!(
            "the input, of dimension {} and degree {}",
            report.measure.dimension, report.measure.degree
        ));
        self.generators("I", &report.ideal.generators);
    }

    /// An element of the field, or else the centre and radius of a disc as three strings.
    fn coordinate(&mut self, coordinate: &crate::decompose::Coordinate) {
        match (&coordinate.exact, &coordinate.disc) {
            (Some(value), _) => self.out.put(&self.out.notation.scalar(value)),
            (None, disc) => {
                let parts = disc
                    .iter()
                    .flat_map(|disc| [&disc.re, &disc.im, &disc.radius]);
                self.list(parts, |script, part| write!(script.out, "\"{part}\""));
            }
        }
    }

    /// `L` has the shape that the system's own command returns: pairs for `primdecGTZ`, and otherwise ideals.
    fn components(&mut self, all: &'a Components) {
        let (mut primaries, mut primes) = (Vec::new(), Vec::new());
        for (number, component) in all.numbered() {
            let Some(prime) = all.prime(component) else {
                continue;
            };
            let prime_name = self.basis(&format!("P{number}"), prime);
            primaries.extend(
                all.primary(component)
                    .map(|primary| match primary == prime {
                        true => self.declare("ideal", &format!("Q{number}"), |script| {
                            script.out.put(&prime_name)
                        }),
                        false => self.basis(&format!("Q{number}"), primary),
                    }),
            );
            primes.push(prime_name);
        }
        let name = |script: &mut Self, name: &String| script.out.put(name);
        self.declare("list", "L", |script| {
            match (all.are_primary, script.language) {
                (true, Language::Singular) => {
                    script.list(primaries.iter().zip(&primes), |script, (q, p)| {
                        script.list([q, p], name)
                    });
                }
                (true, Language::Macaulay2) => script.list(&primaries, name),
                (false, _) => script.list(&primes, name),
            }
        });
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
