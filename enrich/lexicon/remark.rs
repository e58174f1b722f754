//! What was passed over or found doubtful on the way to a lexicon.

/// One row of `remarks.tsv`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Remark {
    /// The kind of problem, in words that all such remarks share.
    pub(crate) kind: &'static str,
    /// File and line, or the source.
    pub(crate) place: String,
    pub(crate) subject: String,
}

impl Remark {
    pub(crate) fn new(
        kind: &'static str,
        place: impl Into<String>,
        subject: impl Into<String>,
    ) -> Self {
        Self { kind, place: place.into(), subject: subject.into() }
    }
}
