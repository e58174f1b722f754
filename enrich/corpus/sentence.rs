//! A sentence, with whatever annotation its file has.

#[derive(Clone, Debug, Default)]
pub(crate) struct Sentence {
    /// Its `sent_id`, or nothing.
    pub(crate) id: String,
    pub(crate) words: Vec<Word>,
}

/// What is not annotated is `_`, or empty.
#[derive(Clone, Debug)]
pub(crate) struct Word {
    pub(crate) form: String,
    pub(crate) lemma: String,
    pub(crate) upos: String,
    pub(crate) features: String,
    /// The place of its governor among the sentence's words.
    pub(crate) head: Option<usize>,
    pub(crate) relation: String,
    /// Where it stands in its file.
    pub(crate) line: usize,
}

impl Word {
    pub(crate) fn plain(form: &str) -> Self {
        let [lemma, upos, features, relation] = Default::default();
        Self { form: form.to_owned(), lemma, upos, features, head: None, relation, line: 0 }
    }

    pub(crate) fn is_tagged(&self) -> bool {
        !matches!(&*self.upos, "_" | "")
    }

    /// Its lemma if it has one, and otherwise its form.
    pub(crate) fn name(&self) -> &str {
        if matches!(&*self.lemma, "_" | "") { &self.form } else { &self.lemma }
    }

    /// Its relation without the subtype.
    pub(crate) fn role(&self) -> &str {
        self.relation.split(':').next().unwrap_or_default()
    }

    pub(crate) fn has(&self, feature: &str) -> bool {
        self.features.split('|').any(|own| own == feature)
    }
}

impl Sentence {
    pub(crate) fn is_parsed(&self) -> bool {
        self.words.iter().any(|word| word.head.is_some())
    }

    /// With their places.
    pub(crate) fn dependents(&self, head: usize) -> impl Iterator<Item = (usize, &Word)> + Clone {
        self.words.iter().enumerate().filter(move |(_, word)| word.head == Some(head))
    }
}
