//! The ideal that a command works on: the script's, changed by `--add`, `--saturate` and `--eliminate`.

use anyhow::{Result, bail, ensure};

use super::options::Options;
use crate::context::Context;
use crate::decompose::integer;
use crate::engine::integer::StrongBasis;
use crate::ideal;
use crate::input::Input;
use crate::poly::{Ideal, Polynomial, Ring};

pub struct ModifiedIdeal<'a> {
    pub ideal: Ideal,
    input: &'a Input,
    /// The place of each declared variable in the ideal's ring, unless it was eliminated.
    places: Vec<Option<usize>>,
}

impl<'a> ModifiedIdeal<'a> {
    pub fn new(input: &'a Input, options: &Options, cx: &Context) -> Result<Self> {
        let declared = &input.ideal.ring;
        let parse = |label, texts: &[String]| -> crate::Result<Vec<Polynomial>> {
            texts
                .iter()
                .map(|text| input.polynomial(text, label))
                .collect()
        };
        let (added, divisors) = (
            parse("--add", &options.add)?,
            parse("--saturate", &options.saturate)?,
        );
        let mut gone = Vec::new();
        for names in &options.eliminate {
            gone.extend(input.variables(names, "--eliminate")?);
        }
        let kept: Vec<usize> = (0..declared.width())
            .filter(|x| !gone.contains(x))
            .collect();
        ensure!(
            gone.is_empty() || !kept.is_empty(),
            "--eliminate must leave a variable"
        );
        let places: Vec<_> = (0..declared.width())
            .map(|x| kept.binary_search(&x).ok())
            .collect();

        let mut changed = input.ideal.clone();
        changed.generators.extend(added);
        if declared.has_integers && !divisors.is_empty() {
            let saturate = |basis: StrongBasis, f| basis.saturate(&basis.ring().reordered(f), cx);
            let basis = divisors
                .iter()
                .try_fold(integer::basis(&changed, cx)?, saturate)?;
            changed = basis.ideal().reordered(declared);
        } else if !divisors.is_empty() {
            let saturate = |basis, f| ideal::saturate(&basis, &ideal::into_ring(&basis, f), cx);
            changed = divisors
                .iter()
                .try_fold(ideal::basis(&changed, cx)?, saturate)?
                .ideal()
                .reordered(declared);
        }
        if !gone.is_empty() {
            let names = kept
                .iter()
                .map(|&x| declared.variables[x].clone())
                .collect();
            let ring = Ring::new(
                declared.field.clone(),
                names,
                declared.order.restricted(&kept),
            )
            .with_integers(declared.has_integers);
            let remaining = if declared.has_integers {
                integer::basis(&changed, cx)?
                    .eliminate(&gone, cx)?
                    .generators
            } else {
                ideal::eliminate(&changed, &gone, cx)?.polynomials()
            };
            changed = Ideal::new(
                &ring,
                remaining.iter().map(|f| ring.renamed(f, &places)).collect(),
            );
        }
        Ok(Self {
            ideal: changed,
            input,
            places,
        })
    }

    /// The polynomial of the ideal's ring that the argument `label` spells.
    pub fn polynomial(&self, text: &str, label: &str) -> Result<Polynomial> {
        let f = self.input.polynomial(text, label)?;
        if let Some(x) =
            (0..self.places.len()).find(|&x| self.places[x].is_none() && f.degree_in(x) > 0)
        {
            bail!(
                "{label} contains {}, which --eliminate has removed",
                self.input.ideal.ring.variables[x]
            );
        }
        Ok(self.ideal.ring.renamed(&f, &self.places))
    }
}
