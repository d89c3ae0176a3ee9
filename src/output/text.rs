//! The format for people: what was read, the numbers in a table, and then the polynomials, one a line.

use super::{Answer, Components, Document, Notation, Report, multiplicity, one_line};
use crate::decompose::{Coordinate, Point, Rur};
use crate::poly::Basis;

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
    let (dimension, degree) = (report.measure.dimension, &report.measure.degree);
    let unit = if dimension < 0 {
        " (the unit ideal)"
    } else {
        ""
    };
    format!(
        "ideal {name} (line {line}) in {}[{variables}], order {}\ndimension {dimension}{unit}, degree {degree}, {}",
        field_name(&Notation::of_report(report)),
        ring.order,
        report.proof()
    )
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

    fn basis(&mut self, basis: &'a Basis, indent: &str) {
        self.line(indent, |out| {
            if basis.is_empty() {
                out.put("0")
            } else {
                out.basis(basis, &format!("\n{indent}"))
            }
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
                } else {
                    "reduced Gröbner basis"
                };
                self.section(&format!("{what}, {}", counted(basis.len(), "element")));
                self.basis(basis, "  ");
            }
            Answer::Components(all) => self.components(all),
            Answer::Verdict {
                holds,
                reason,
                witness,
            } => {
                self.styled(if *holds { "1;32" } else { "1;31" }, &holds.to_string());
                reason
                    .iter()
                    .for_each(|reason| writeln!(self.out, "reason: {}", one_line(reason)));
                witness
                    .iter()
                    .flatten()
                    .for_each(|f| self.line("witness: ", |out| out.polynomial(f)));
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
        if all.selected.is_none() {
            self.section(&counted(
                all.list.len(),
                if all.are_primary {
                    "primary component"
                } else {
                    "minimal prime"
                },
            ));
        }
        self.table(all);
        for (number, component) in all.numbered() {
            let title = format!(
                "component {number}{}",
                if component.embedded { ", embedded" } else { "" }
            );
            match (
                all.primary(component),
                all.prime(component),
                all.rur(component),
            ) {
                (Some(primary), Some(prime), _) if primary != prime => {
                    self.section(&title);
                    for (label, basis) in [("  primary", primary), ("  prime", prime)] {
                        self.styled("36", label);
                        self.basis(basis, "    ");
                    }
                }
                (_, Some(prime), _) => {
                    let is_prime = component.degree == component.prime_degree;
                    self.section(&format!(
                        "{title}, {}",
                        if is_prime { "prime" } else { "its prime" }
                    ));
                    self.basis(prime, "  ");
                }
                (_, _, Some(rur)) => {
                    self.section(&title);
                    self.rur(rur);
                }
                _ => {}
            }
        }
    }

    fn table(&mut self, all: &Components) {
        let titles: &[&str] = match all.are_primary {
            true => &["#", "dimension", "degree", "prime degree", "multiplicity"],
            false => &["#", "dimension", "degree"],
        };
        let cells = all.numbered().map(|(number, c)| {
            [
                number.into(),
                c.dimension.into(),
                c.degree.clone(),
                c.prime_degree.clone(),
                multiplicity(c),
            ]
            .map(|n: rug::Integer| n.to_string())
        });
        let rows: Vec<_> = cells.collect();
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
            let mark = if component.embedded { "  embedded" } else { "" };
            writeln!(
                self.out,
                "{}{mark}",
                aligned(&row.each_ref().map(String::as_str))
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
        for (variable, Coordinate { disc, exact }) in point.coordinates.iter().enumerate() {
            let value = match (exact, disc) {
                (Some(value), _) => self.out.notation.scalar(value),
                (None, Some(disc)) if disc.im == "0" => format!("{} ± {}", disc.re, disc.radius),
                (None, Some(disc)) => {
                    let (sign, size) = disc
                        .im
                        .strip_prefix('-')
                        .map_or(('+', &*disc.im), |size| ('-', size));
                    format!("{} {sign} {size}*i ± {}", disc.re, disc.radius)
                }
                (None, None) => continue,
            };
            let name = self.out.notation.variables[variable].clone();
            writeln!(self.out, "  {name} = {value}");
        }
    }
}
