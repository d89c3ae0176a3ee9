//! Decides, from the syntax alone, which ideal a script is about and which statements can have a part in it.

mod changes;
pub mod choice;
pub mod effects;
pub mod survey;
pub mod vocabulary;
mod walk;
