//! Layer 3: what words are like in any language: their spelling, their lemmas, their inflection and
//! their syntax.

pub(crate) mod lemmatise;
pub(crate) mod morphology;
pub(crate) mod spelling;
pub(crate) mod syntax;
