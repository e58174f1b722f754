//! Layer 3: subcategorisation frames.

mod frame;
mod words;

pub(crate) use frame::{Argument, Frame};
pub(crate) use words::in_plain_words;
