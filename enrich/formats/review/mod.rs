//! The tables that annotators review.

pub(crate) mod propositions;
pub(crate) mod reasons;
pub(crate) mod rejections;
