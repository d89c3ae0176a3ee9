//! Runs of the real binary, and checks of the project as a whole. One test binary keeps linking short.

mod absolute;
mod batch;
mod changing_fields;
mod checkpoints;
mod common;
mod docs;
mod formats;
mod hosts;
mod input;
mod integers;
mod layers;
mod methods;
mod named;
mod papers;
mod parameters;
mod partial;
mod positive;
mod process;
mod products;
mod questions;
mod reach;
mod scripts;
mod solve;
mod verify;
