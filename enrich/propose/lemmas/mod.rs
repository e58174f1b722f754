//! New lemmas, from the paradigms and the derivations that explain unknown words.

mod derivatives;
mod paradigms;

pub(super) use self::derivatives::analyses;
pub(crate) use self::derivatives::derivatives;
pub(crate) use self::paradigms::lemmas;
pub(super) use self::paradigms::{Winner, winners};
