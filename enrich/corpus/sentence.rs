//! A sentence, with whatever annotation its file has.

use super::Clause;

#[derive(Clone, Debug, Default)]
pub(crate) struct Sentence {
    /// The sentence's `sent_id`, or an empty string.
    pub(crate) id: String,
    pub(crate) words: Vec<Word>,
    pub(crate) clauses: Vec<Clause>,
}

/// A word of a sentence. A field that is not annotated is empty or `_`. In `xpos` and `features`,
/// `_` may also mean that the word has no such value.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) form: String,
    pub(crate) lemma: String,
    pub(crate) upos: String,
    pub(crate) xpos: String,
    pub(crate) features: String,
    /// The place of its governor among the sentence's words.
    pub(crate) head: Option<usize>,
    pub(crate) relation: String,
    /// The word's line in its file.
    pub(crate) line: usize,
    pub(crate) guessed: Guessed,
}

/// Which values of a word a tagger has guessed, and nobody has corrected or checked since.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Guessed {
    pub(crate) lemma: bool,
    pub(crate) upos: bool,
    pub(crate) xpos: bool,
    pub(crate) features: bool,
}

impl Guessed {
    pub(crate) fn any(self) -> bool {
        self != Self::default()
    }
}

impl Word {
    /// How Pyrrha's corpora say that a word has no features.
    pub(crate) const NO_FEATURES: &str = "MORPH=empty";

    /// Whether a cell says nothing.
    pub(crate) fn is_blank(value: &str) -> bool {
        matches!(value, "" | "_" | Self::NO_FEATURES)
    }

    pub(crate) fn plain(form: &str) -> Self {
        let [lemma, upos, xpos, features, relation] = Default::default();
        let (form, guessed) = (form.to_owned(), Guessed::default());
        Self { form, lemma, upos, xpos, features, head: None, relation, line: 0, guessed }
    }

    /// Empties the values that a tagger has guessed.
    pub(crate) fn forget_guesses(&mut self) {
        let Self { lemma, upos, xpos, features, guessed, .. } = self;
        for (value, is_guessed) in [
            (lemma, guessed.lemma),
            (upos, guessed.upos),
            (xpos, guessed.xpos),
            (features, guessed.features),
        ] {
            if is_guessed {
                value.clear();
            }
        }
    }

    pub(crate) fn is_tagged(&self) -> bool {
        !Self::is_blank(&self.upos)
    }

    pub(crate) fn has_lemma(&self) -> bool {
        !Self::is_blank(&self.lemma)
    }

    /// Its lemma if it has one, and otherwise its form.
    pub(crate) fn name(&self) -> &str {
        if self.has_lemma() { &self.lemma } else { &self.form }
    }

    /// Its relation without the subtype.
    pub(crate) fn role(&self) -> &str {
        self.relation.split(':').next().unwrap_or_default()
    }
}

impl Sentence {
    pub(crate) fn forms(&self) -> Vec<&str> {
        self.words.iter().map(|word| &*word.form).collect()
    }

    pub(crate) fn is_parsed(&self) -> bool {
        self.words.iter().any(|word| word.head.is_some())
    }

    /// The words that depend on `head`, each with its index in the sentence.
    pub(crate) fn dependents(&self, head: usize) -> impl Iterator<Item = (usize, &Word)> + Clone {
        self.words.iter().enumerate().filter(move |(_, word)| word.head == Some(head))
    }
}
