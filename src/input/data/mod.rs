//! The values that scripts compute with, and their operations, apart from any syntax.

pub mod answers;
mod arithmetic;
pub mod expand;
pub mod generators;
pub mod ideals;
mod integers;
pub mod lazy;
mod list;
pub mod matrix;
pub mod space;
pub mod table;
pub mod transfer;
pub mod value;
