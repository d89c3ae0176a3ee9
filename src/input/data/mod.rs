//! The values that scripts compute with, and their operations, apart from any syntax.

pub mod answers;
pub mod expand;
pub mod generators;
pub mod ideals;
pub mod lazy;
pub mod matrix;
pub mod space;
pub mod transfer;
pub mod value;
