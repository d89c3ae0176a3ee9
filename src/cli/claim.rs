//! Reads a stored result for `verify`. Nothing in it is believed yet.

use std::sync::Arc;

use anyhow::{Context as _, Result, bail, ensure};
use rug::Integer;
use serde_json::Value;

use super::claim_fields::{self, Kind};
use super::job::Source;
use crate::decompose::absolute::{Absolute, Conjugate};
use crate::decompose::{Claim, ClaimedComponent, ClaimedPart, Extent, GeneratedComponent, Goal};
use crate::decompose::{Method, Named, Numbers, PrimaryMethod, Rur, Statement};
use crate::input;
use crate::poly::{Order, Polynomial, Ring};
use crate::proof::Candidate;

fn integer(object: &Value, key: &str) -> Result<Integer> {
    let number = object[key]
        .as_number()
        .and_then(|number| number.to_string().parse().ok());
    number.with_context(|| format!("`{key}` must be an integer"))
}

fn characteristic(value: &Value) -> Result<Integer> {
    let number = value.as_str().and_then(|digits| digits.parse().ok());
    number.context("`characteristic` must be a number in a string")
}

fn dimension(object: &Value) -> Result<i64> {
    object["dimension"]
        .as_i64()
        .context("`dimension` must be an integer")
}

/// A minimal prime does not say.
fn embedded(object: &Value, goal: Goal) -> Result<bool> {
    let said = object["embedded"].as_bool();
    Ok(goal != Goal::Primes && said.context("`embedded` must be true or false")?)
}

/// The list of polynomials under `key`, if the object has that key.
fn polynomials(ring: &Ring, object: &Value, key: &str) -> Result<Option<Vec<Polynomial>>> {
    if object[key].is_null() {
        return Ok(None);
    }
    let texts = object[key].as_array();
    let texts: Option<Vec<&str>> = texts.and_then(|all| all.iter().map(Value::as_str).collect());
    let texts = texts.with_context(|| format!("`{key}` must list polynomials as strings"))?;
    Ok(Some(input::polynomials(ring, &texts, &format!("`{key}`"))?))
}

fn polynomial(ring: &Ring, object: &Value, key: &str) -> Result<Polynomial> {
    let text = object[key].as_str();
    let text = text.with_context(|| format!("`{key}` must be a polynomial, as a string"))?;
    Ok(input::polynomials(ring, &[text], &format!("`{key}`"))?.remove(0))
}

fn rur(ring: &Ring, object: &Value) -> Result<Rur> {
    let line = Ring::new(
        ring.field.clone(),
        vec![input::stored_rur_name(object, &ring.field)],
        Order::degrevlex(1),
    );
    let f = polynomial(&line, object, "polynomial")?;
    let numerators =
        polynomials(&line, object, "numerators")?.context("`rur` has no `numerators`")?;
    let limit = crate::algebra::MAX_DEGREE as u64;
    ensure!(
        numerators.iter().chain([&f]).all(|h| h.degree() <= limit),
        "`rur` passes the limit of degree {limit}"
    );
    Ok(Rur {
        form: polynomial(ring, object, "form")?,
        polynomial: f.dense().into(),
        numerators: numerators.iter().map(Polynomial::dense).collect(),
    })
}

fn conjugates(ring: &Arc<Ring>, object: &Value) -> Result<Absolute> {
    let one = match (&object["generator"], &object["minpoly"]) {
        (Value::Null, Value::Null) => {
            polynomials(ring, object, "prime")?.map(|generators| Conjugate {
                ring: ring.clone(),
                minpoly: None,
                generators,
            })
        }
        (Value::String(name), _) => {
            ensure!(
                !ring.variables.contains(name) && !ring.field.parameters().contains(name),
                "`generator` is a name that the ring has already"
            );
            let with = |names: Vec<String>| {
                let order = Order::degrevlex(names.len());
                Ring::new(ring.field.clone(), names, order)
            };
            let name = std::slice::from_ref(name);
            let (wider, minpoly) = (
                with([&ring.variables, name].concat()),
                polynomial(&with(name.to_vec()), object, "minpoly")?,
            );
            let limit = crate::algebra::MAX_DEGREE as u64;
            ensure!(
                minpoly.degree() <= limit,
                "`minpoly` passes the limit of degree {limit}"
            );
            Some(Conjugate {
                generators: polynomials(&wider, object, "prime")?.context("it has no `prime`")?,
                minpoly: Some(minpoly.dense().into()),
                ring: wider,
            })
        }
        _ => bail!("`generator` must be a name"),
    };
    Ok(Absolute {
        conjugates: integer(object, "conjugates")?,
        one,
    })
}

fn component(ring: &Arc<Ring>, object: &Value, goal: Goal) -> Result<ClaimedComponent> {
    let (dimension, prime_degree) = (dimension(object)?, integer(object, "prime_degree")?);
    let embedded = embedded(object, goal)?;
    let numbers = if goal == Goal::Primary {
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
            embedded,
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
        characteristic: (object.get("characteristic"))
            .map(characteristic)
            .transpose()?,
        absolute: (object.get("absolute"))
            .map(|found| conjugates(ring, found).context("`absolute`"))
            .transpose()?,
    })
}

fn generated(ring: &Ring, object: &Value, goal: Goal) -> Result<GeneratedComponent> {
    Ok(GeneratedComponent {
        dimension: dimension(object)?,
        embedded: embedded(object, goal)?,
        primary: polynomials(ring, object, "primary")?,
        prime: polynomials(ring, object, "prime")?.context("it has no `prime`")?,
    })
}

fn part(ring: &Ring, object: &Value, has_degree: bool) -> Result<ClaimedPart> {
    Ok(ClaimedPart {
        dimension: dimension(object)?,
        degree: has_degree.then(|| integer(object, "degree")).transpose()?,
        generators: polynomials(ring, object, "basis")?,
    })
}

/// What `read` makes of each component.
fn each<T>(result: &Value, read: impl Fn(&Value) -> Result<T>) -> Result<Vec<T>> {
    let all = result["components"]
        .as_array()
        .context("`components` must be a list")?;
    let numbered = all.iter().zip(1..);
    numbered
        .map(|(one, n)| read(one).with_context(|| format!("component {n}")))
        .collect()
}

fn statement(ring: &Arc<Ring>, result: &Value, kind: Kind, has_bases: bool) -> Result<Statement> {
    Ok(match kind {
        Kind::Radical => Statement::Radical(polynomials(ring, result, "basis")?),
        Kind::Components(goal) if !has_bases => {
            Statement::Generated(goal, each(result, |one| generated(ring, one, goal))?)
        }
        Kind::Components(goal) => {
            let all = each(result, |one| component(ring, one, goal))?;
            match goal {
                Goal::Primary => Statement::Decomposition(all),
                Goal::Primes => Statement::MinimalPrimes(all),
                Goal::Associated => Statement::AssociatedPrimes(all),
            }
        }
        Kind::Equidim => Statement::Parts {
            parts: each(result, |one| part(ring, one, has_bases))?,
            is_top_only: result["top"] == true,
        },
        Kind::Unmixed => {
            let witness = polynomials(ring, result, "witness")?;
            ensure!(
                result["answer"] == witness.is_none(),
                "`answer` must be true, or false with a `witness`"
            );
            Statement::Unmixed(witness)
        }
    })
}

fn parse(bytes: &[u8]) -> Result<Claim> {
    let result: Value =
        serde_json::from_str(&input::text_of(bytes)).context("this is not one JSON result")?;
    let ring = input::stored_ring(&result)?;
    let kind = match result["command"].as_str() {
        Some("radical") => Kind::Radical,
        Some("primdec") => Kind::Components(Goal::Primary),
        Some("minass") => Kind::Components(Goal::Primes),
        Some("ass") => Kind::Components(Goal::Associated),
        Some("equidim") => Kind::Equidim,
        Some("is") if result["property"] == "unmixed" => Kind::Unmixed,
        _ => bail!(
            "only the results of `radical`, `primdec`, `minass`, `ass`, `equidim` and `is unmixed` can be verified"
        ),
    };
    ensure!(
        result["complete"] != false,
        "this result is incomplete, so it states no decomposition to verify"
    );
    let has_bases = result["form"] != "generators";
    let statement = statement(&ring, &result, kind, has_bases)?;
    let method = match result["algorithm"].as_str() {
        Some(name) if name == PrimaryMethod::Gtz.name() => Method::Named(PrimaryMethod::Gtz),
        _ => Method::Auto,
    };
    let extent = Extent {
        dimension: Some(dimension(&result)?),
        degree: has_bases.then(|| integer(&result, "degree")).transpose()?,
    };
    Ok(Claim {
        ring,
        extent,
        has_bases,
        statement,
        embedded_by: method,
        fault: claim_fields::first_fault(&result, kind),
    })
}

pub fn read(source: Source) -> Result<Candidate<Claim>> {
    let claim = parse(&source.bytes(u64::MAX)?).with_context(|| source.name())?;
    Ok(Candidate::new(claim))
}
