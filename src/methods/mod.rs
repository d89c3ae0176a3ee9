//! The papers' methods.

pub mod gtz_reduction;
pub mod krick_logar;
pub mod laplagne;
