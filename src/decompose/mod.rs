//! The commands' mathematics: default pipelines, and the choice of method.

mod answer;

pub use answer::{Component, Decomposition, Form, Measure, Method, Radical, Rur};
