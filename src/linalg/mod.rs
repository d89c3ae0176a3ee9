//! Dense linear algebra over any field, arranged so that nearly all work is in matrix products.

mod dependency;
mod echelon;
mod matrix;
mod product;
mod recurrence;

pub use dependency::{charged_dependency, first_dependency};
pub use echelon::{ECHELON_RATE, Echelon, Reduced};
pub use matrix::Matrix;
pub use product::{FibreOperand, Linear};
pub use recurrence::Recurrence;
