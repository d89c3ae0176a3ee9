//! From the bytes of a file to the ranges of its statements.

pub mod decode;
pub mod detect;
pub mod layout;
pub mod transcript;

/// The runs of letters and digits in `text`, which include every name that it uses.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| !c.is_alphanumeric())
        .filter(|word| !word.is_empty())
}
