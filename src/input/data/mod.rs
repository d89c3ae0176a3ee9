//! The values that scripts compute with, and their operations, apart from any syntax.

pub mod expand;
pub mod generators;
pub mod ideals;
pub mod matrix;
pub mod space;
pub mod transfer;
pub mod value;
