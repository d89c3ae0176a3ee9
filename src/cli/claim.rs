//! Reads a stored result for `verify`. Nothing in it is believed yet.

use anyhow::{Context as _, Result, bail, ensure};
use rug::Integer;
use serde_json::Value;

use super::job::Source;
use crate::decompose::{Claim, ClaimedComponent, Measure, Numbers, Rur, Statement};
use crate::input;
use crate::poly::{Order, Polynomial, Ring};

fn integer(object: &Value, key: &str) -> Result<Integer> {
    let number = object[key]
        .as_number()
        .and_then(|number| number.to_string().parse().ok());
    number.with_context(|| format!("`{key}` must be an integer"))
}

fn dimension(object: &Value) -> Result<i64> {
    object["dimension"]
        .as_i64()
        .context("`dimension` must be an integer")
}

/// The polynomials under `key`, which holds one or a list, if the object has that key.
fn polynomials(ring: &Ring, object: &Value, key: &str) -> Result<Option<Vec<Polynomial>>> {
    let items = match &object[key] {
        Value::Null => return Ok(None),
        Value::Array(items) => &items[..],
        one => std::slice::from_ref(one),
    };
    let texts: Option<Vec<&str>> = items.iter().map(Value::as_str).collect();
    let texts = texts.with_context(|| format!("`{key}` must hold polynomials as strings"))?;
    Ok(Some(input::polynomials(ring, &texts, &format!("`{key}`"))?))
}

fn rur(ring: &Ring, object: &Value) -> Result<Rur> {
    let line = Ring::new(
        ring.field.clone(),
        vec![input::univariate_name(&ring.field)],
        Order::degrevlex(1),
    );
    let all = |ring: &Ring, key: &str| {
        polynomials(ring, object, key)?.with_context(|| format!("`rur` has no `{key}`"))
    };
    let one = |ring: &Ring, key: &str| {
        all(ring, key)?
            .pop()
            .with_context(|| format!("`{key}` must be a polynomial"))
    };
    let (f, numerators) = (one(&line, "polynomial")?, all(&line, "numerators")?);
    let limit = crate::algebra::MAX_DEGREE as u64;
    ensure!(
        numerators.iter().chain([&f]).all(|h| h.degree() <= limit),
        "`rur` passes the limit of degree {limit}"
    );
    Ok(Rur {
        form: one(ring, "form")?,
        polynomial: f.dense(),
        numerators: numerators.iter().map(Polynomial::dense).collect(),
    })
}

fn component(ring: &Ring, object: &Value, is_primary: bool) -> Result<ClaimedComponent> {
    let (dimension, prime_degree) = (dimension(object)?, integer(object, "prime_degree")?);
    let numbers = if is_primary {
        let embedded = object["embedded"]
            .as_bool()
            .context("`embedded` must be true or false")?;
        Numbers {
            dimension,
            degree: integer(object, "degree")?,
            prime_degree,
            multiplicity: integer(object, "multiplicity")?,
            embedded,
        }
    } else {
        Numbers {
            dimension,
            degree: prime_degree.clone(),
            prime_degree,
            multiplicity: 1.into(),
            embedded: false,
        }
    };
    let rur = (!object["rur"].is_null())
        .then(|| rur(ring, &object["rur"]))
        .transpose()?;
    Ok(ClaimedComponent {
        numbers,
        primary: polynomials(ring, object, "primary")?,
        prime: polynomials(ring, object, "prime")?,
        rur,
    })
}

fn parse(bytes: &[u8]) -> Result<Claim> {
    let result: Value =
        serde_json::from_str(&input::text_of(bytes)).context("this is not one JSON result")?;
    let ring = input::stored_ring(&result)?;
    let components = |is_primary: bool| {
        let all = result["components"]
            .as_array()
            .context("`components` must be a list")?
            .iter()
            .zip(1..);
        all.map(|(one, n)| {
            component(&ring, one, is_primary).with_context(|| format!("component {n}"))
        })
        .collect::<Result<_>>()
    };
    let statement = match result["command"].as_str() {
        Some("radical") => {
            Statement::Radical(polynomials(&ring, &result, "basis")?.context("it has no `basis`")?)
        }
        Some("primdec") => Statement::Decomposition(components(true)?),
        Some("minass") => Statement::MinimalPrimes(components(false)?),
        _ => bail!("only the results of `radical`, `primdec` and `minass` can be verified"),
    };
    let measure = Measure {
        dimension: dimension(&result)?,
        degree: integer(&result, "degree")?,
    };
    Ok(Claim {
        ring,
        measure,
        statement,
    })
}

pub fn read(source: Source) -> Result<Claim> {
    parse(&source.bytes(u64::MAX)?).with_context(|| source.name())
}
