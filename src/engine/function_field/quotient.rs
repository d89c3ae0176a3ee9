//! A zero-dimensional quotient over K(t). Each operation runs in fibres, and only its result is interpolated and proven.
//!
//! The basis is proven and monic, so the quotient is free wherever its coefficients are defined, and ranks can only fall
//! in a fibre. An operation gives nothing if the interpolation gives up.

use super::exact::{contains, is_basis_over, value};
use super::family::{Family, residue_fields};
use super::fibres::{SITES, show_a_field};
use super::lifting::{Functions, Lifting, Site};
use super::turns::take_turns;
use crate::algebra::{Algebra, Generation, Projection, Staircase};
use crate::context::Context;
use crate::engine::linear_forms::{Rur, Value};
use crate::error::{Error, Result};
use crate::field::{AnyField, Coefficients, Field, Fp, FunctionField, Scalar};
use crate::groebner::{self, Hints, Polynomials};
use crate::lift::interpolation::random_point;
use crate::lift::{Image, Stored};
use crate::linalg::Matrix;
use crate::poly::factor::Factors;
use crate::poly::{Basis, Ideal, Monomials, Polynomial, Ring, Row};
use crate::proof::{Candidate, Evidence};
use crate::random::Purpose;
use crate::univariate::{self, Univariate};
use rayon::prelude::*;
use std::ops::Range;
use std::sync::Arc;

/// The nanoseconds that the smallest operation in a fibre takes, mostly in allocations.
const FIBRE_WORK: u64 = 20_000;

/// The fibres that a form must fail to generate, before it is taken not to generate the algebra.
const DOUBTS: usize = 3;

/// K(t)[x]/I for a proven basis of I.
pub struct FunctionQuotient<'a> {
    pub field: &'a FunctionField,
    pub algebra: &'a Algebra<AnyField>,
}

/// A fibre, with the images of the polynomials and of the polynomials in one variable that an operation was given.
struct Operands {
    algebra: Algebra<Fp>,
    polynomials: Vec<Polynomial>,
    univariate: Vec<Vec<u32>>,
}

/// Appends a basis, by its standard and then its leading monomials, and by the normal forms of the latter.
fn push_basis(image: &mut Image, table: &Monomials, forms: &Matrix<u32>) {
    image
        .shape
        .extend([table.len() - forms.height(), forms.height()].map(|count| count as u32));
    image.shape.extend(table.iter().flatten());
    image
        .rows
        .extend((0..forms.height()).map(|i| forms.row(i).to_vec()));
}

fn image_of_quotients(algebra: &Algebra<Fp>, all: &[Projection<u32>]) -> Image {
    let (mut image, staircase): (_, &Staircase) = (Image::of_rows(Vec::new()), &algebra.staircase);
    for onto in all {
        let corners = staircase.corners(&algebra.basis, &onto.kept, &onto.dropped);
        let table = staircase.table(&algebra.basis, &onto.kept, &onto.dropped, &corners);
        push_basis(&mut image, &table, &algebra.corner_forms(onto, &corners));
    }
    image
}

/// The bases that [`push_basis`] has appended.
fn bases_of(ring: &Arc<Ring>, found: Functions) -> Vec<Basis> {
    let (mut shape, mut rows, mut all) = (&found.shape[..], found.rows.into_iter(), Vec::new());
    while let [standard, leading, rest @ ..] = shape {
        let (table, width);
        width = ring.width();
        (table, shape) = rest.split_at((standard + leading) as usize * width);
        let (standard, leading) = table.split_at(*standard as usize * width);
        let polynomial = |(lead, row): (&[u32], Vec<Scalar>)| {
            let tail = standard
                .chunks(width)
                .zip(row[1..].iter().map(|c| ring.field.neg(c)));
            ring.collect(tail.chain([(lead, row[0].clone())]))
        };
        let polynomials: Vec<_> = leading
            .chunks(width)
            .zip(rows.by_ref())
            .map(polynomial)
            .collect();
        all.push(Basis::from_reduced(ring, &polynomials));
    }
    all
}

impl FunctionQuotient<'_> {
    fn basis(&self) -> &Basis {
        &self.algebra.basis
    }

    /// The rows of the basis, and then each list of coefficients after a 1, which keeps its scale.
    fn family<'c>(
        &self,
        lists: impl Iterator<Item = &'c [Scalar]>,
        cx: &Context,
    ) -> Result<Option<Family>> {
        let k = &self.algebra.k;
        let own = self
            .basis()
            .rows()
            .iter()
            .map(|row| k.unpack(&row.coefficients).into_owned());
        Family::new(
            self.field,
            own.chain(lists.map(|list| [&[Scalar::ONE], list].concat())),
            cx,
        )
    }

    /// The fibre in which the rows of the basis have these values.
    fn fibre_with(
        &self,
        k: &Fp,
        values: impl Iterator<Item = Vec<u32>>,
        cx: &Context,
    ) -> Result<Algebra<Fp>> {
        cx.budget.spend(FIBRE_WORK)?;
        let (basis, staircase) = (self.basis(), self.algebra.staircase.clone());
        let row = |(row, words): (&Row, Vec<u32>)| {
            let (columns, words) = row
                .columns
                .iter()
                .zip(words)
                .filter(|&(_, word)| word != 0)
                .unzip();
            Row {
                columns,
                coefficients: Coefficients::Words(words),
            }
        };
        let rows = basis.rows().iter().zip(values).map(row).collect();
        let image = Basis::from_rows(
            &basis.ring().with_field(k.any()),
            basis.monomials().clone(),
            rows,
        );
        Ok(Algebra::with_staircase(k, &image, staircase).charging(&cx.budget))
    }

    /// The fibres at those of some random sites at which the basis is defined. `sites` numbers them.
    fn fibres(
        &self,
        sites: Range<usize>,
        cx: &Context,
    ) -> Result<impl Iterator<Item = Result<Algebra<Fp>>>> {
        let family = self.family(std::iter::empty(), cx)?;
        let fibre = move |(k, index): (Fp, usize)| {
            let mut rng = cx.rng(Purpose::Sites).branch(index as u64);
            let point = random_point(&k, self.field.names.len(), &mut rng);
            let values = family.as_ref()?.modulo(&k).at(&point, cx).transpose()?;
            Some(values.and_then(|values| self.fibre_with(&k, values.into_iter(), cx)))
        };
        Ok(residue_fields(self.field, cx)
            .skip(sites.start)
            .zip(sites)
            .filter_map(fibre))
    }

    /// One fibre, if one of a few sites serves. Each `attempt` takes others.
    pub fn fibre(&self, attempt: usize, cx: &Context) -> Result<Option<Algebra<Fp>>> {
        self.fibres(attempt..attempt + SITES, cx)?
            .next()
            .transpose()
    }

    /// Whether fibres show that this is a field.
    pub fn is_shown_a_field(&self, cx: &Context) -> Result<bool> {
        show_a_field(self.fibres(0..SITES, cx)?, cx)
    }

    fn lift<T>(
        &self,
        stage: &'static str,
        polynomials: &[&Polynomial],
        univariate: &[&[Scalar]],
        image: impl Fn(&Fp, Operands) -> Result<Option<Image>> + Sync,
        cx: &Context,
        prove: impl FnMut(Candidate<Functions>, Site) -> Result<Option<T>>,
    ) -> Result<Option<T>> {
        let lists = polynomials
            .iter()
            .map(|f| f.coefficients())
            .chain(univariate.iter().copied());
        let Some(inputs) = &self.family(lists, cx)? else {
            return Ok(None);
        };
        let in_fibre = |k: &Fp, values: Vec<Vec<u32>>| {
            let mut rows = values.into_iter();
            let algebra = self.fibre_with(k, rows.by_ref(), cx)?;
            let polynomial = |(f, row): (&&Polynomial, Vec<u32>)| {
                let mut words = row[1..].iter();
                f.map_coefficients(|_| k.scalar(words.next().unwrap_or(&0)))
            };
            let polynomials = polynomials
                .iter()
                .zip(rows.by_ref())
                .map(polynomial)
                .collect();
            let univariate = rows.map(|row| row[1..].to_vec()).collect();
            image(
                k,
                Operands {
                    algebra,
                    polynomials,
                    univariate,
                },
            )
        };
        let lifting = Lifting {
            stage,
            field: self.field,
            inputs,
            image: &in_fibre,
            cx,
        };
        lifting.try_lift(Stored::default(), prove)
    }

    /// The quotients of the entries of a row by its first.
    fn fractions(&self, row: &[Scalar]) -> Vec<Scalar> {
        row[1..]
            .iter()
            .map(|c| self.algebra.k.div(c, &row[0]))
            .collect()
    }

    pub(super) fn annuls(&self, f: &[Scalar], element: &Polynomial, cx: &Context) -> Result<bool> {
        let mut cleared = f.to_vec();
        self.field.clear_denominators(&mut cleared);
        contains(
            self.basis(),
            &[value(self.basis(), &cleared, element, cx)?],
            cx,
        )
    }

    fn interpolated_minimal(
        &self,
        element: &Polynomial,
        cx: &Context,
    ) -> Result<Option<Univariate>> {
        let image = |_: &Fp,
                     Operands {
                         algebra,
                         polynomials,
                         ..
                     }| {
            let minimal = algebra
                .minimal_polynomial(&*algebra.map(&polynomials[0])?, &mut cx.rng(Purpose::Image))?;
            Ok(Some(Image::of_rows(vec![minimal])))
        };
        self.lift(
            "minimal polynomial",
            &[element],
            &[],
            image,
            cx,
            |found, site| {
                found
                    .map(|found| Univariate::from(self.fractions(&found.rows[0])))
                    .prove(cx, |f| {
                        Ok(self
                            .annuls(f, element, cx)?
                            .then(|| site.evidence(|prime| Evidence::Annuls { prime })))
                    })
            },
        )
    }

    pub fn minimal_polynomial(&self, element: &Polynomial, cx: &Context) -> Result<Univariate> {
        let exact = |cx: &Context| {
            let algebra = self.algebra.charging(&cx.budget);
            Ok(algebra
                .minimal_by_elimination(&*algebra.map(element)?)?
                .into())
        };
        take_turns(cx, exact, |cx| self.interpolated_minimal(element, cx))
    }

    /// The basis with some more generators, by F4.
    fn exact_sum(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Basis> {
        let basis = self.basis();
        let mut generators = [basis.polynomials(), polynomials.to_vec()].concat();
        for (element, f) in values {
            generators.push(value(basis, f, element, cx)?);
        }
        let (domain, ideal) = (
            &Polynomials(&self.algebra.k),
            Ideal::new(basis.ring(), generators),
        );
        let found = groebner::exact_with(domain, &ideal, &Hints::known(basis.len()), &cx.silent())?;
        found.ok_or_else(|| Error::limit("the coefficients grow too large"))
    }

    /// Whether each basis is the Gröbner basis of an ideal that contains this one.
    pub(super) fn lie_above(&self, all: &[Basis], cx: &Context) -> Result<bool> {
        let generators = self.basis().polynomials();
        let verdicts = all
            .par_iter()
            .map(|basis| is_basis_over(basis, &generators, cx));
        Ok(!verdicts.collect::<Result<Vec<_>>>()?.contains(&false))
    }

    fn interpolated_sum(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Option<Basis>> {
        let all: Vec<_> = polynomials
            .iter()
            .chain(values.iter().map(|(element, _)| element))
            .collect();
        let univariate: Vec<&[Scalar]> = values.iter().map(|(_, f)| &f[..]).collect();
        let image = |_: &Fp, mut operands: Operands| {
            let elements = operands.polynomials.split_off(polynomials.len());
            let values: Vec<_> = elements.into_iter().zip(operands.univariate).collect();
            let onto = operands
                .algebra
                .modulo_values(&operands.polynomials, &values)?;
            Ok(Some(image_of_quotients(&operands.algebra, &[onto])))
        };
        self.lift("quotient", &all, &univariate, image, cx, |found, site| {
            found
                .map(|found| bases_of(self.basis().ring(), found).remove(0))
                .prove(cx, |basis| {
                    let mut new = polynomials.to_vec();
                    for (element, f) in values {
                        new.push(value(basis, f, element, cx)?);
                    }
                    let holds = contains(basis, &new, cx)?
                        && self.lie_above(std::slice::from_ref(basis), cx)?;
                    Ok(holds.then(|| site.evidence(|prime| Evidence::Quotient { prime })))
                })
        })
    }

    /// The basis of the quotient by some polynomials and by some values f(element).
    pub fn modulo(
        &self,
        polynomials: &[Polynomial],
        values: &[Value],
        cx: &Context,
    ) -> Result<Basis> {
        let exact = |cx: &Context| self.exact_sum(polynomials, values, cx);
        take_turns(cx, exact, |cx| {
            self.interpolated_sum(polynomials, values, cx)
        })
    }

    fn interpolated_pieces(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Option<Vec<Basis>>> {
        let image = |k: &Fp,
                     Operands {
                         algebra,
                         polynomials,
                         univariate: images,
                     }| {
            let product = univariate::product(k, &images);
            if !univariate::is_separable(k, &product) {
                return Ok(None);
            }
            let parts: Vec<_> = images
                .iter()
                .zip(factors)
                .map(|(f, (_, e))| univariate::pow(k, f, *e))
                .collect();
            let pieces = algebra.split(
                &*algebra.map(&polynomials[0])?,
                &parts,
                &mut cx.rng(Purpose::Image),
            )?;
            Ok(pieces.map(|pieces| image_of_quotients(&algebra, &pieces)))
        };
        let univariate: Vec<&[Scalar]> = factors.iter().map(|(f, _)| &f[..]).collect();
        self.lift(
            "components",
            &[element],
            &univariate,
            image,
            cx,
            |found, site| {
                found
                    .map(|found| bases_of(self.basis().ring(), found))
                    .prove(cx, |pieces| {
                        Ok(self
                            .lie_above(pieces, cx)?
                            .then(|| site.evidence(|prime| Evidence::Splitting { prime })))
                    })
            },
        )
    }

    /// The bases of the quotients by f(element)^e, for factors f^e whose product is proven to annul the element.
    pub fn split(
        &self,
        element: &Polynomial,
        factors: &Factors,
        cx: &Context,
    ) -> Result<Vec<Basis>> {
        let exact = |cx: &Context| {
            let power = |(f, e): &(Univariate, u32)| univariate::pow(&self.algebra.k, f, *e).into();
            let piece = |factor| self.exact_sum(&[], &[(element.clone(), power(factor))], cx);
            factors.iter().map(piece).collect()
        };
        take_turns(cx, exact, |cx| {
            self.interpolated_pieces(element, factors, cx)
        })
    }

    /// The reduced basis in another order. With as many standard monomials, it is proven once it lies in the ideal.
    pub fn reordered(&self, ring: &Arc<Ring>, cx: &Context) -> Result<Basis> {
        let image = |_: &Fp, operands: Operands| {
            let (mut image, (table, forms)) = (
                Image::of_rows(Vec::new()),
                operands.algebra.reordered_forms(ring)?,
            );
            push_basis(&mut image, &table, &forms);
            Ok(Some(image))
        };
        let interpolated = |cx: &Context| {
            self.lift("change of order", &[], &[], image, cx, |found, site| {
                found
                    .map(|found| bases_of(ring, found).remove(0))
                    .prove(cx, |basis| {
                        let elements = basis.ideal().reordered(self.basis().ring()).generators;
                        let holds = contains(self.basis(), &elements, cx)?;
                        Ok(holds.then(|| site.evidence(|prime| Evidence::Reordered { prime })))
                    })
            })
        };
        take_turns(
            cx,
            |cx| self.algebra.charging(&cx.budget).reordered(ring),
            interpolated,
        )
    }

    /// Whether f(form) = 0 and x f'(form) = h(form) for each variable x.
    pub(super) fn has_coordinates(&self, rur: &Rur, cx: &Context) -> Result<bool> {
        let (basis, ring) = (self.basis(), self.basis().ring());
        let at_form = |f: &[Scalar]| value(basis, f, &rur.form, cx);
        let derivative = at_form(&univariate::derivative(&ring.field, &rur.polynomial))?;
        let mut differences = vec![at_form(&rur.polynomial)?];
        for (x, h) in rur.numerators.iter().enumerate() {
            differences.push(ring.sub(&ring.mul(&ring.variable(x), &derivative)?, &at_form(h)?));
        }
        contains(basis, &differences, cx)
    }

    /// False if the form generates none of a few fibres.
    pub fn may_generate(&self, form: &Polynomial, cx: &Context) -> Result<bool> {
        if !form
            .coefficients()
            .iter()
            .all(|c| matches!(c, Scalar::Small(_)))
        {
            return Ok(true);
        }
        let mut seen = 0;
        for fibre in self.fibres(0..SITES, cx)?.take(DOUBTS) {
            let fibre = fibre?;
            let image = form
                .map_coefficients(|c| fibre.k.scalar(&fibre.k.integer(c.to_rational().numer())));
            let minimal =
                fibre.minimal_polynomial(&*fibre.map(&image)?, &mut cx.rng(Purpose::Estimate))?;
            if univariate::degree(&minimal) == fibre.degree() {
                return Ok(true);
            }
            seen += 1;
        }
        Ok(seen < DOUBTS)
    }

    /// The representation of a field. It is found only if the form generates a reduced fibre, so that f' is a unit.
    pub fn representation(&self, form: &Polynomial, cx: &Context) -> Result<Option<Rur>> {
        let image = |k: &Fp,
                     Operands {
                         algebra,
                         polynomials,
                         ..
                     }| {
            let found = algebra
                .parametrise(&*algebra.map(&polynomials[0])?, &mut cx.rng(Purpose::Image))?;
            let Generation::Whole(found) = found else {
                return Ok(None);
            };
            let f = std::slice::from_ref(&found.polynomial);
            let numerators = found
                .over_derivatives(k, f)
                .filter(|_| univariate::is_separable(k, &f[0]));
            Ok(numerators.map(|mut all| {
                all[0]
                    .iter_mut()
                    .for_each(|h| h.resize(algebra.degree(), 0));
                Image::of_rows([f, &all[0]].concat())
            }))
        };
        self.lift("coordinates", &[form], &[], image, cx, |found, _| {
            let trimmed =
                |row: &Vec<Scalar>| univariate::trimmed(&self.algebra.k, self.fractions(row));
            let rur = found.map(|found| Rur {
                form: form.clone(),
                polynomial: trimmed(&found.rows[0]).into(),
                numerators: found.rows[1..].iter().map(trimmed).collect(),
            });
            rur.prove(cx, |rur| {
                Ok(self
                    .has_coordinates(rur, cx)?
                    .then_some(Evidence::Coordinates))
            })
        })
    }
}
