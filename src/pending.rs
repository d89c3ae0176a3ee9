//! Refusals that stand in for modules that have not landed.
#![allow(unused_variables)]

use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{Basis, Ideal, Measure, Polynomial};

fn missing<T>() -> Result<T> {
    Err(Error::invalid("this is not available yet"))
}

pub mod input {
    use super::*;
    pub mod limits {
        pub const INPUT_BYTES: usize = 100_000_000;
    }
    #[derive(Clone, Copy, PartialEq)]
    pub enum Dialect {
        Singular,
        Macaulay2,
        Msolve,
    }
    #[derive(Default)]
    pub struct Options {
        pub ideal: Option<String>,
        pub field: Option<String>,
        pub order: Option<String>,
        pub dialect: Option<Dialect>,
        pub set: Vec<String>,
    }
    pub struct Input {
        pub ideal: Ideal,
        pub name: String,
        pub line: usize,
        pub warnings: Vec<String>,
    }
    impl Input {
        pub fn polynomial(&self, label: &str, text: &str) -> Result<Polynomial> {
            missing()
        }
        pub fn variables(&self, label: &str, text: &str) -> Result<Vec<usize>> {
            missing()
        }
    }
    pub fn read(bytes: &[u8], file: &str, options: &Options, cx: &Context) -> Result<Input> {
        missing()
    }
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
