//! A polynomial as one in some of its variables: its coefficients, and Sylvester's resultant.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Machine;
use crate::field::Scalar;
use crate::input::data::generators::Generators;
use crate::input::data::matrix::Matrix;
use crate::input::data::space::{Space, variable_index};
use crate::input::data::value::Value;
use crate::input::fault::{Outcome, refuse};
use crate::input::limits::check_entries;
use crate::poly::Polynomial;

/// The coefficient of each monomial of `f` in the `variables`.
fn split(space: &Space, f: &Polynomial, variables: &[usize]) -> FxHashMap<Vec<u32>, Polynomial> {
    let mut parts = FxHashMap::default();
    for (monomial, c) in f.terms() {
        let (mut chosen, mut rest) = (vec![0; monomial.len()], monomial.to_vec());
        for &x in variables {
            (chosen[x], rest[x]) = (monomial[x], 0);
        }
        // Dividing by one monomial keeps the terms in order.
        parts
            .entry(chosen)
            .or_insert_with(|| space.ring.zero())
            .push(&rest, c.clone());
    }
    parts
}

impl Machine<'_> {
    /// The monomials of `f` in the `variables`, in falling order, and their coefficients.
    pub fn collected(
        &self,
        space: &Arc<Space>,
        f: &Value,
        variables: &[usize],
    ) -> Outcome<(Vec<Value>, Vec<Value>)> {
        let (ring, parts) = (
            &space.ring,
            split(space, &*self.normal(f)?.polynomial(space)?, variables),
        );
        let sorted = ring.collect(parts.keys().map(|monomial| (monomial, Scalar::ONE)));
        let pairs = sorted
            .monomials()
            .iter()
            .map(|m| (ring.term(m, Scalar::ONE), parts[m].clone()));
        Ok(pairs
            .map(|(m, c)| (Value::element(space, m), Value::element(space, c)))
            .unzip())
    }

    /// The coefficients of the powers of `variable` in `f`, from the power 0 to the highest.
    fn by_powers(&self, space: &Arc<Space>, f: &Value, variable: &Value) -> Outcome<Vec<Value>> {
        let (f, x) = (
            self.normal(f)?.polynomial(space)?,
            variable_index(&*variable.polynomial(space)?)?,
        );
        let count = f.degree_in(x) as usize + 1;
        check_entries(count)?;
        let mut all = vec![Value::element(space, space.ring.zero()); count];
        for (power, c) in split(space, &f, &[x]) {
            all[power[x] as usize] = Value::element(space, c);
        }
        Ok(all)
    }

    /// One column for each polynomial in `value`, and one row for each power of `variable`.
    pub fn coefficient_matrix(
        &mut self,
        space: &Arc<Space>,
        value: &Value,
        variable: &Value,
    ) -> Outcome<Value> {
        let all = self.inspect(&*Generators::of(space, value)?)?;
        let columns = all
            .iter()
            .map(|f| self.by_powers(space, f, variable))
            .collect::<Outcome<Vec<_>>>()?;
        let rows = columns.iter().map(Vec::len).max().unwrap_or(0);
        Matrix::build(rows, columns.len(), |i, j| {
            Ok(columns[j].get(i).cloned().unwrap_or(Value::Int(0)))
        })
    }

    pub fn resultant(
        &mut self,
        space: &Arc<Space>,
        f: &Value,
        g: &Value,
        variable: &Value,
    ) -> Outcome<Value> {
        let (f, g) = (
            self.by_powers(space, f, variable)?,
            self.by_powers(space, g, variable)?,
        );
        let (m, n) = (f.len() - 1, g.len() - 1);
        if m == 0 || n == 0 {
            return refuse!(
                "a resultant is understood only for two polynomials that both contain the variable"
            );
        }
        let sylvester = Matrix::build(m + n, m + n, |i, j| {
            let (row, shift) = if i < n { (&f, i) } else { (&g, i - n) };
            let entry = j
                .checked_sub(shift)
                .and_then(|place| row.iter().rev().nth(place));
            Ok(entry.cloned().unwrap_or(Value::Int(0)))
        })?;
        self.determinant(&*Matrix::of(&sylvester)?)
    }
}
