//! Answers as scripts for Singular and Macaulay2, which zdecomp reads too.
//!
//! A script declares the ring `R` and the answer, and ends with an ideal `I`: the answer itself if that is one ideal,
//! and otherwise the input. So `I` is what the next command of a pipe works on.

use super::capacity::{self, Degrees};
use super::names::Names;
use super::{Answer, Components, Document, Notation, Report, declaration, one_line};
use crate::decompose::{Given, Kind};
use crate::error::Result;
use crate::field::Scalar;
use crate::poly::{Basis, Order, Polynomial};

/// Macaulay2 takes quadratic time over a flat sum, and overflows its stack on a flat list of 200,000 items. So longer
/// sums and lists than this are written in groups.
const MACAULAY2_GROUP: usize = 1000;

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
    degrees: Degrees<'a>,
}

/// Lays out `report` as a script, unless the system could not load it.
pub fn document(report: &Report, language: Language) -> Result<Document<'_>> {
    let ring = &report.ideal.ring;
    capacity::check_field(language, &ring.field)?;
    let mut notation = Notation::of(ring);
    let mut order = ring.order.clone();
    if matches!(report.answer, Answer::Univariate(_)) {
        notation.variables = vec![notation.univariate.clone()];
        order = Order::degrevlex(1);
    }
    let declared = [&notation.variables[..], &notation.parameters].concat();
    let (mut names, spelled) = Names::translate(language, &declared);
    let (variables, parameters) = spelled.split_at(notation.variables.len());
    (notation.variables, notation.parameters) = (variables.into(), parameters.into());
    let mut script = Script {
        out: Document::new(notation),
        language,
        ring: names.fresh("R"),
        names,
        degrees: Degrees::new(&ring.field, order.clone()),
    };
    script.out.longest_sum = script.group();

    // The declaration of the ring depends on the degrees in the answer, so the head of the script is made last.
    script.answer(report);
    script.degrees.check(language)?;
    let (name, line) = &report.source;
    let mut head = script.comment_line(&format!(
        "zdecomp {} of the ideal {name} (line {line}): {}{}",
        report.command,
        report.proof(),
        if report.is_complete() {
            ""
        } else {
            ", but incomplete"
        }
    ));
    for (old, new) in declared.iter().zip(&spelled) {
        if !same_but_for_brackets(old, new) {
            head += &script.comment_line(&format!("the variable {old} is called {new} here"));
        }
    }
    let (name, notation) = (&script.ring, &script.out.notation);
    head += &match language {
        Language::Singular => {
            declaration::singular(name, notation, &order, script.degrees.singular_bound())
        }
        Language::Macaulay2 => declaration::macaulay2(name, notation, &order, &mut script.names),
    };
    script.out.put_first(head);
    Ok(script.out)
}

/// What stands between two items of a list, where every `group` items open a new inner list of Macaulay2's `join`.
fn separator(index: usize, group: usize, usual: &str) -> &str {
    match index {
        0 => "",
        _ if index.is_multiple_of(group) => "},\n  {",
        _ => usual,
    }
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

    /// The most terms or items that stand side by side.
    fn group(&self) -> usize {
        self.choose(usize::MAX, MACAULAY2_GROUP)
    }

    fn comment_line(&self, text: &str) -> String {
        format!("{} {}.\n", self.choose("//", "--"), one_line(text))
    }

    fn comment(&mut self, text: &str) {
        self.out.put(&self.comment_line(text));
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
        let items: Vec<T> = items.into_iter().collect();
        let (open, close) = match items.len() > self.group() {
            true => ("join({", "})"),
            false => self.choose(("list(", ")"), ("{", "}")),
        };
        self.out.put(open);
        for (index, item) in items.into_iter().enumerate() {
            self.out.put(separator(index, self.group(), ", "));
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
        self.degrees.note_polynomial(f);
        self.out.put(open);
        self.out.polynomial(f);
        self.out.put(&close);
    }

    /// Declares the zero ideal or the whole ring.
    fn trivial_ideal(&mut self, wish: &str, generator: u8) -> String {
        let text = self.choose(
            generator.to_string(),
            format!("ideal({generator}_{})", self.ring),
        );
        self.declare("ideal", wish, |script| script.out.put(&text))
    }

    /// Declares an ideal with the `count` generators that `add` writes.
    fn ideal(&mut self, wish: &str, count: usize, add: impl FnOnce(&mut Self)) -> String {
        let (open, close) = match count {
            0 => return self.trivial_ideal(wish, 0),
            _ if count > self.group() => ("ideal(join({", "}))"),
            _ => self.choose(("", ""), ("ideal(", ")")),
        };
        self.declare("ideal", wish, |script| {
            script.out.put(open);
            add(script);
            script.out.put(close);
        })
    }

    fn basis(&mut self, wish: &str, basis: &'a Basis) -> String {
        if basis.is_unit() {
            return self.trivial_ideal(wish, 1);
        }
        self.degrees.note_basis(basis);
        let group = self.group();
        // Over Z an ideal may have one number as its basis, which Macaulay2 would not place in the ring.
        let is_number = basis.leading_monomials().flatten().all(|&e| e == 0);
        let conversion = self.choose(String::new(), format!("*1_{}", self.ring));
        self.ideal(wish, basis.len(), |script| {
            let before = |index| separator(index, group, ",\n  ");
            script.out.basis_with(basis, before);
            script.out.put(if is_number { &conversion } else { "" });
        })
    }

    fn generators(&mut self, wish: &str, all: &'a [Polynomial]) -> String {
        self.ideal(wish, all.len(), |script| {
            for (index, f) in all.iter().enumerate() {
                script.out.put(separator(index, script.group(), ",\n  "));
                script.polynomial(f);
            }
        })
    }

    fn given(&mut self, wish: &str, given: &'a Given) -> String {
        match given {
            Given::Basis(basis) => self.basis(wish, basis),
            Given::Generators(all) => self.generators(wish, all),
        }
    }

    /// Declares a minimal or characteristic polynomial, and its ideal.
    fn univariate(&mut self, f: &'a [Scalar]) {
        self.degrees.note_scalars(f);
        let name = self.declare("poly", "f", |script| script.out.univariate(f));
        match f {
            [_constant] => self.trivial_ideal("I", 1),
            _ => self.ideal("I", 1, |script| script.out.put(&name)),
        };
    }

    fn answer(&mut self, report: &'a Report) {
        match &report.answer {
            Answer::Basis(Some(given)) => return drop(self.given("I", given)),
            Answer::Components(all)
                if all.is_complete && (all.selected.is_some() || all.kind == Kind::Hull) =>
            {
                let only = all.list.first();
                return drop(
                    match only.and_then(|c| c.ideal.as_ref().or(c.prime.as_ref())) {
                        Some(given) => self.given("I", given),
                        None => self.trivial_ideal("I", 1),
                    },
                );
            }
            Answer::Univariate(f) => return self.univariate(f),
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
                ..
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
                if all.iter().any(|point| point.embedding.is_some()) {
                    let embeddings = all.iter().map(|point| point.embedding.as_ref());
                    self.declare("list", "E", |script| script.list(embeddings, Self::disc));
                }
            }
            Answer::Info {
                staircase: Some(staircase),
                ..
            } => {
                staircase.iter().for_each(|m| self.degrees.note_monomial(m));
                self.declare("list", "L", |script| {
                    script.list(staircase.iter(), |script, m| script.out.monomial(m))
                });
            }
            Answer::Info { .. } | Answer::Basis(None) => {}
        }
        self.comment(&match (report.extent.dimension, &report.extent.degree) {
            (Some(dimension), Some(degree)) => {
                format!("the input, of dimension {dimension} and degree {degree}")
            }
            (Some(dimension), None) => format!("the input, of dimension {dimension}"),
            (None, _) => "the input".into(),
        });
        self.generators("I", &report.ideal.generators);
    }

    /// An element of the field, or else the centre and radius of a disc as three strings.
    fn coordinate(&mut self, coordinate: &crate::decompose::Coordinate) {
        match (&coordinate.exact, &coordinate.disc) {
            (Some(value), _) => {
                self.degrees.note_scalars(std::slice::from_ref(value));
                self.out.put(&self.out.notation.scalar(value));
            }
            (None, disc) => self.disc(disc.as_ref()),
        }
    }

    fn disc(&mut self, disc: Option<&crate::decompose::Disc>) {
        let parts = disc
            .iter()
            .flat_map(|disc| [&disc.re, &disc.im, &disc.radius]);
        self.list(parts, |script, part| write!(script.out, "\"{part}\""));
    }

    /// `L` has the shape that the system's own command returns: pairs for `primdecGTZ`, and otherwise ideals. A prime
    /// whose primary ideal is not known yet has its name, and no place in `L`.
    fn components(&mut self, all: &'a Components) {
        let mut items: Vec<Vec<String>> = Vec::new();
        for (number, component) in all.numbered() {
            let prime = component.prime.as_ref();
            let prime_name = prime.map(|prime| self.given(&format!("P{number}"), prime));
            let wish = &format!("Q{number}");
            let name = component.ideal.as_ref().map(|ideal| match &prime_name {
                Some(same) if prime == Some(ideal) => {
                    self.declare("ideal", wish, |script| script.out.put(same))
                }
                _ => self.given(wish, ideal),
            });
            if all.kind != Kind::Primary || name.is_some() {
                items.push(name.into_iter().chain(prime_name).collect());
            }
        }
        let has_pairs = all.kind == Kind::Primary && self.language == Language::Singular;
        self.declare("list", "L", |script| {
            script.list(&items, |script, names| match has_pairs {
                true => script.list(names, |script, name| script.out.put(name)),
                false => names.iter().take(1).for_each(|name| script.out.put(name)),
            })
        });
    }
}
