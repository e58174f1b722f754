//! A sentence, as a tagger takes it.

#[derive(Clone, Debug, Default)]
pub(crate) struct Sentence {
    pub(crate) words: Vec<Word>,
}

#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) form: String,
    /// `_` if it has none.
    pub(crate) upos: String,
    /// Where it stands in its file.
    pub(crate) line: usize,
}

impl Word {
    pub(crate) fn is_tagged(&self) -> bool {
        !matches!(&*self.upos, "_" | "")
    }
}
