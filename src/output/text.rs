//! The format for people: what was read, the numbers in a table, and then the polynomials, one a line.

use super::{Answer, Components, Document, Notation, Report, absolute, one_line};
use crate::decompose::absolute::Absolute;
use crate::decompose::{Coordinate, Disc, Entry, Given, Kind, Point, Rur};
use crate::field::Scalar;
use rug::Integer;

/// Longer lists of variables are shortened in the heading.
const MAX_LISTED_VARIABLES: usize = 16;
const OPENING_LINES: usize = 45;

struct Page<'a> {
    out: Document<'a>,
    colour: bool,
}

/// Lays out `report`, with ANSI styles if `colour` is set.
pub fn document(report: &Report, colour: bool) -> Document<'_> {
    let mut page = Page {
        out: Document::new(Notation::of_report(report)),
        colour,
    };
    if !is_bare(report) {
        writeln!(page.out, "{}", heading(report));
    }
    page.answer(report);
    page.out
}

/// Whether the answer is one value, which is printed with no heading so that a shell script can use it.
pub fn is_bare(report: &Report) -> bool {
    matches!(
        report.answer,
        Answer::Verdict { .. } | Answer::Univariate(_) | Answer::Remainder(_)
    )
}

/// Two lines that name the chosen ideal and its ring, and give its size and the state of the proof.
pub fn heading(report: &Report) -> String {
    let ring = &report.ideal.ring;
    let variables = match &ring.variables[..] {
        [first, second, .., last] if ring.width() > MAX_LISTED_VARIABLES => {
            format!("{first},{second},...,{last}")
        }
        all => all.join(","),
    };
    let (name, line) = (one_line(&report.source.0), report.source.1);
    let mut facts = extent(report);
    if !facts.is_empty() {
        facts += ", ";
    }
    let incomplete = if report.is_complete() {
        ""
    } else {
        ", incomplete"
    };
    format!(
        "ideal {name} (line {line}) in {}[{variables}], order {}\n{facts}{}{incomplete}",
        field_name(&Notation::of_report(report)),
        ring.order,
        report.proof()
    )
}

/// The dimension and the degree of the input, as far as they are known.
fn extent(report: &Report) -> String {
    let dimension = report.extent.dimension.map(|dimension| match dimension {
        ..0 => format!("dimension {dimension} (the unit ideal)"),
        _ => format!("dimension {dimension}"),
    });
    let degree = report
        .extent
        .degree
        .as_ref()
        .map(|degree| format!("degree {degree}"));
    let known: Vec<String> = dimension.into_iter().chain(degree).collect();
    known.join(", ")
}

/// The heading of a page and the start of its table.
pub fn opening(page: &Document) -> String {
    let sections = page
        .preamble()
        .rsplit_once("\n\n")
        .map_or("", |(whole, _)| whole);
    sections
        .lines()
        .take(OPENING_LINES)
        .collect::<Vec<_>>()
        .join("\n")
}

fn field_name(notation: &Notation) -> String {
    if notation.has_integers {
        return "ZZ".to_owned();
    }
    let p = notation.field.characteristic();
    let mut name = if p == 0 {
        "QQ".to_owned()
    } else {
        format!("ZZ/{p}")
    };
    if let Some(minpoly) = notation.minpoly() {
        name = format!("({name}[{}]/({minpoly}))", notation.parameters[0]);
    }
    match notation.transcendentals() {
        [] => name,
        free => format!("{name}({})", free.join(",")),
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

impl<'a> Page<'a> {
    fn styled(&mut self, style: &str, line: &str) {
        if self.colour {
            writeln!(self.out, "\x1b[{style}m{line}\x1b[0m");
        } else {
            writeln!(self.out, "{line}");
        }
    }

    fn section(&mut self, title: &str) {
        self.out.put("\n");
        self.styled("1", title);
    }

    fn line(&mut self, start: &str, add: impl FnOnce(&mut Document<'a>)) {
        self.out.put(start);
        add(&mut self.out);
        self.out.put("\n");
    }

    fn ideal(&mut self, given: &'a Given, indent: &str) {
        let separator = &format!("\n{indent}");
        self.line(indent, |out| match given {
            _ if given.count() == 0 => out.put("0"),
            Given::Basis(basis) => out.basis(basis, separator),
            Given::Generators(all) => out.separated(all, separator, Document::polynomial),
        });
    }

    fn answer(&mut self, report: &'a Report) {
        match &report.answer {
            Answer::Info {
                independent_set,
                staircase,
            } => {
                let names: Vec<&str> = independent_set
                    .iter()
                    .map(|&x| &*report.ideal.ring.variables[x])
                    .collect();
                writeln!(self.out, "independent set {{{}}}", names.join(","));
                if let Some(staircase) = staircase {
                    self.section(&format!(
                        "staircase, {}",
                        counted(staircase.len(), "monomial")
                    ));
                    staircase
                        .iter()
                        .for_each(|monomial| self.line("  ", |out| out.monomial(monomial)));
                }
            }
            Answer::Basis(None) => {}
            Answer::Basis(Some(basis)) => {
                let what = if report.command == "radical" {
                    "radical"
                } else if report.ideal.ring.has_integers {
                    "reduced strong Gröbner basis"
                } else {
                    "reduced Gröbner basis"
                };
                let noun = if report.is_by_generators() {
                    "generator"
                } else {
                    "element"
                };
                self.section(&format!("{what}, {}", counted(basis.count(), noun)));
                self.ideal(basis, "  ");
            }
            Answer::Components(all) => {
                self.components(all);
                all.special.iter().for_each(|special| self.special(special));
            }
            Answer::Verdict {
                holds,
                reason,
                witness,
                absolute,
            } => {
                self.styled(if *holds { "1;32" } else { "1;31" }, &holds.to_string());
                reason
                    .iter()
                    .for_each(|reason| writeln!(self.out, "reason: {}", one_line(reason)));
                witness
                    .iter()
                    .flatten()
                    .for_each(|f| self.line("witness: ", |out| out.polynomial(f)));
                absolute.iter().for_each(|found| self.conjugate(found));
            }
            Answer::Univariate(f) => self.line("", |out| out.univariate(f)),
            Answer::Remainder(f) => self.line("", |out| out.polynomial(f)),
            Answer::Idempotents(all) => {
                self.section(&counted(all.len(), "primitive idempotent"));
                all.iter()
                    .for_each(|f| self.line("  ", |out| out.polynomial(f)));
            }
            Answer::Factors { unit, factors } => {
                self.section(&counted(factors.len(), "irreducible factor"));
                self.line("  unit: ", |out| out.polynomial(unit));
                for (factor, multiplicity) in factors {
                    self.line(&format!("  multiplicity {multiplicity}: "), |out| {
                        out.polynomial(factor)
                    });
                }
            }
            Answer::Points(all) => {
                self.section(&counted(all.len(), "point"));
                (1..)
                    .zip(all)
                    .for_each(|(number, point)| self.point(number, point));
            }
        }
    }

    fn components(&mut self, all: &'a Components) {
        let noun = match all.kind {
            Kind::Primary => "primary component",
            Kind::MinimalPrimes => "minimal prime",
            Kind::AssociatedPrimes => "associated prime",
            Kind::Parts => "equidimensional part",
            Kind::Hull => "part",
        };
        let remark = match all.kind {
            _ if !all.is_complete => " so far",
            Kind::Hull => " of top dimension",
            _ => "",
        };
        if all.selected.is_none() {
            self.section(&format!("{}{remark}", counted(all.list.len(), noun)));
        }
        self.table(all);
        for (number, component) in all.numbered() {
            let mark = if component.is_embedded() {
                ", embedded"
            } else {
                ""
            };
            let title = format!("component {number}{mark}");
            match (&component.ideal, &component.prime, &component.rur) {
                (Some(primary), Some(prime), _) if primary != prime => {
                    self.section(&title);
                    for (label, given) in [("  primary", primary), ("  prime", prime)] {
                        self.styled("36", label);
                        self.ideal(given, "    ");
                    }
                }
                (primary, Some(prime), _) => {
                    let is_prime = all.kind != Kind::Primary
                        || primary.is_some()
                        || component.multiplicity().is_some_and(|length| length == 1);
                    let what = if is_prime { "prime" } else { "its prime" };
                    self.section(&format!("{title}, {what}"));
                    self.ideal(prime, "  ");
                }
                (Some(part), None, _) => {
                    self.section(&title);
                    self.ideal(part, "  ");
                }
                (None, None, Some(rur)) => {
                    self.section(&title);
                    self.rur(rur);
                }
                (None, None, None) => {}
            }
            component
                .absolute
                .iter()
                .for_each(|found| self.conjugate(found));
        }
    }

    /// A prime that does not split is its own conjugate, and the table says so.
    fn conjugate(&mut self, found: &'a Absolute) {
        let Some(one) = &found.one else {
            return;
        };
        if let Some((_, minpoly)) = absolute::field(&self.out.notation, one) {
            let count = &found.conjugates;
            self.styled(
                "36",
                &format!("  one of {count} conjugates, where {minpoly} = 0"),
            );
            for f in &one.generators {
                self.line("    ", |out| absolute::polynomial(out, one, f));
            }
        }
    }

    fn special(&mut self, polynomials: &[Scalar]) {
        self.section(match polynomials {
            [] => "the answer holds for all values of the parameters",
            _ => "the answer holds unless one of these vanishes; study such values with --set",
        });
        for f in polynomials {
            let text = self.out.notation.in_parameters(f);
            writeln!(self.out, "  {text}");
        }
    }

    fn table(&mut self, all: &Components) {
        type Cell = fn(&Entry) -> Option<Integer>;
        let is_primary = all.kind == Kind::Primary;
        let columns: [(&str, Cell); 7] = [
            ("characteristic", |c| c.characteristic.clone()),
            ("dimension", |c| Some(c.dimension.into())),
            ("degree", |c| c.degree.clone()),
            (if is_primary { "prime degree" } else { "degree" }, |c| {
                c.prime_degree.clone()
            }),
            ("multiplicity", Entry::multiplicity),
            ("generators", |c| {
                match c.ideal.as_ref().or(c.prime.as_ref())? {
                    Given::Generators(all) => Some(all.len().into()),
                    Given::Basis(_) => None,
                }
            }),
            ("conjugates", |c| {
                Some(c.absolute.as_ref()?.conjugates.clone())
            }),
        ];
        let has_value = |cell: &Cell| all.list.iter().any(|c| cell(c).is_some());
        let shown: Vec<_> = columns.iter().filter(|(_, cell)| has_value(cell)).collect();
        let titles: &[&str] = &["#"]
            .into_iter()
            .chain(shown.iter().map(|(title, _)| *title))
            .collect::<Vec<_>>();
        let row = |(number, c): (usize, &Entry)| -> Vec<String> {
            let cells = shown
                .iter()
                .map(|(_, cell)| cell(c).map_or("?".into(), |n| n.to_string()));
            [number.to_string()].into_iter().chain(cells).collect()
        };
        let rows: Vec<_> = all.numbered().map(row).collect();
        let width = |column: usize| {
            rows.iter()
                .map(|row| row[column].len())
                .fold(titles[column].len(), usize::max)
        };
        let widths: Vec<usize> = (0..titles.len()).map(width).collect();
        let aligned = |cells: &[&str]| -> String {
            cells
                .iter()
                .zip(&widths)
                .map(|(cell, width)| " ".repeat(2 + width - cell.len()) + cell)
                .collect()
        };
        if !rows.is_empty() {
            self.styled("36", &aligned(titles));
        }
        for (row, component) in rows.iter().zip(&all.list) {
            let mark = if component.is_embedded() {
                "  embedded"
            } else {
                ""
            };
            writeln!(
                self.out,
                "{}{mark}",
                aligned(&row.iter().map(String::as_str).collect::<Vec<_>>())
            );
        }
    }

    fn rur(&mut self, rur: &'a Rur) {
        let name = self.out.notation.univariate.clone();
        self.line(&format!("  {name} = "), |out| out.polynomial(&rur.form));
        self.line(&format!("  f({name}) = "), |out| {
            out.univariate(&rur.polynomial)
        });
        for (variable, numerator) in rur.numerators.iter().enumerate() {
            self.line(
                &format!("  {} = (", self.out.notation.variables[variable]),
                |out| {
                    out.univariate(numerator);
                    write!(out, ")/f'({name})");
                },
            );
        }
    }

    fn point(&mut self, number: usize, point: &Point) {
        let real = if point.real == Some(true) {
            ", real"
        } else {
            ""
        };
        let Point {
            component,
            multiplicity,
            ..
        } = point;
        self.section(&format!(
            "point {number}: component {component}, multiplicity {multiplicity}{real}"
        ));
        if let Some(disc) = &point.embedding {
            writeln!(
                self.out,
                "  where the generator of the field is {}",
                number_in(disc)
            );
        }
        for (variable, Coordinate { disc, exact }) in point.coordinates.iter().enumerate() {
            let value = match (exact, disc) {
                (Some(value), Some(disc)) if !value.is_prime_constant() => {
                    format!("{} = {}", self.out.notation.scalar(value), number_in(disc))
                }
                (Some(value), _) => self.out.notation.scalar(value),
                (None, Some(disc)) => number_in(disc),
                (None, None) => continue,
            };
            let name = self.out.notation.variables[variable].clone();
            writeln!(self.out, "  {name} = {value}");
        }
    }
}

/// The centre of a disc as a complex number, with its radius.
fn number_in(disc: &Disc) -> String {
    let Disc { re, im, radius, .. } = disc;
    match im.strip_prefix('-') {
        Some(size) => format!("{re} - {size}*i ± {radius}"),
        None if im == "0" => format!("{re} ± {radius}"),
        None => format!("{re} + {im}*i ± {radius}"),
    }
}
