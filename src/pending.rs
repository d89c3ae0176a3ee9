//! Refusals that stand in for modules that have not landed.
#![allow(unused_variables)]

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Basis, Ideal, Measure, Polynomial};

fn missing<T>() -> Result<T> {
    Err(Error::invalid("this is not available yet"))
}

pub mod decompose {
    use super::*;
    use crate::decompose::{Decomposition, Form, Method, Radical};
    pub fn primary_decomposition(ideal: &Ideal, method: Method, form: Form, cx: &Context) -> Result<Decomposition> {
        missing()
    }
    pub fn minimal_primes(ideal: &Ideal, method: Method, form: Form, cx: &Context) -> Result<Decomposition> {
        missing()
    }
    pub fn radical(ideal: &Ideal, method: Method, cx: &Context) -> Result<Radical> {
        missing()
    }
}
