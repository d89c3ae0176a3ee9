//! The commands' mathematics: default pipelines, and the choice of method.

mod answer;
mod point;
mod positive;
mod verify;

pub use crate::pending::decompose::*;
pub use answer::{Component, Decomposition, Form, Measure, Method, Property, Radical, Rur};
pub use point::{Coordinate, Disc, Point};
pub use verify::{Claim, ClaimedComponent, Numbers, Statement, verify};
