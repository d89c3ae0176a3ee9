//! Functions of integers that both languages have.

use rug::Integer;
use rug::integer::IsPrime;

use super::Machine;
use super::comparison::compare;
use crate::input::data::value::Value;
use crate::input::fault::Outcome;
use crate::input::limits::check_number;

/// With this many rounds GMP runs the Baillie-PSW test and nothing more.
const PRIME_TESTS: u32 = 24;

impl Machine<'_> {
    /// The functions of integers, or `None` for another name or other arguments.
    pub fn integer_function(&mut self, name: &str, arguments: &[Value]) -> Outcome<Option<Value>> {
        let all: Vec<Value> = arguments.iter().flat_map(Value::leaves).collect();
        if !all
            .iter()
            .all(|value| matches!(value, Value::Int(_) | Value::Number(_)))
        {
            return Ok(None);
        }
        Ok(Some(match (name, &all[..]) {
            ("abs" | "absValue", [n]) => self.unary(
                if compare(n, &Value::Int(0))?.is_lt() {
                    "-"
                } else {
                    "+"
                },
                n,
            )?,
            ("min", [_, ..]) => all
                .iter()
                .min_by_key(|n| n.rational())
                .cloned()
                .unwrap_or(Value::Nothing),
            ("max", [_, ..]) => all
                .iter()
                .max_by_key(|n| n.rational())
                .cloned()
                .unwrap_or(Value::Nothing),
            ("gcd", [_, ..]) => Value::number(
                all.iter()
                    .try_fold(Integer::new(), |d, n| n.integer().map(|n| d.gcd(&n)))?,
            ),
            ("lcm", [_, ..]) => Value::number(
                all.iter()
                    .try_fold(Integer::from(1), |m, n| n.integer().map(|n| m.lcm(&n)))?,
            ),
            ("factorial", [n]) => self.factorial(n)?,
            ("binomial", [_, k]) if k.int()? < 0 => Value::Int(0),
            ("binomial", [n, k]) => {
                let (n, k) = (n.integer()?, k.size()?);
                check_number(f64::from(n.significant_bits()) * k as f64)?;
                self.large(n.binomial(k as u32))
            }
            ("numerator", [q]) => {
                Value::number(q.rational().unwrap_or_default().into_numer_denom().0)
            }
            ("denominator", [q]) => {
                Value::number(q.rational().unwrap_or_default().into_numer_denom().1)
            }
            // GMP's test of primes is exact for numbers of 64 bits.
            ("isPrime", [n]) => self.boolean(
                Integer::from(n.int()?).abs().is_probably_prime(PRIME_TESTS) != IsPrime::No,
            ),
            ("nextPrime", [n]) => Value::number((Integer::from(n.int()?) - 1u32).next_prime()),
            ("prime", [n]) => Value::number((Integer::from(n.int()?.max(2)) + 1u32).prev_prime()),
            ("floor", [q]) => Value::number(q.rational().unwrap_or_default().floor()),
            ("ceiling", [q]) => Value::number(q.rational().unwrap_or_default().ceil()),
            ("even" | "odd", [n]) => self.boolean(n.integer()?.is_even() == (name == "even")),
            _ => return Ok(None),
        }))
    }
}
