//! The names in frames that belong to one language, such as its reflexive. They are data.

use std::sync::LazyLock;

use crate::files::embedded_rows;

pub(crate) static NAMES: LazyLock<Names> = LazyLock::new(Names::built_in);

pub(crate) struct Names {
    /// The spellings of the reflexive clitic. The first is the one that is written.
    pub(super) reflexives: Vec<&'static str>,
    /// The usual order of the arguments. Other functions follow these.
    pub(super) functions: Vec<&'static str>,
    pub(super) impersonal_subject: &'static str,
    /// The realisations of an ordinary subject.
    pub(super) subject: Vec<&'static str>,
    pub(crate) object_pronoun: &'static str,
    pub(crate) dative_pronoun: &'static str,
    /// A pronoun of the first or second person, which may be reflexive or not.
    pub(super) person_pronoun: &'static str,
    pub(crate) start_of_frozen_categories: &'static str,
    /// The categories of adverbs. A morphological lexicon has the first for all.
    pub(crate) adverbs: Vec<&'static str>,
    pub(crate) any_preposition: &'static str,
    pub(crate) locative: &'static str,
    pub(crate) preposition_of_a_source: &'static str,
    pub(crate) role_of_a_place: &'static str,
}

impl Names {
    fn built_in() -> Self {
        let value = |wanted: &str| {
            let mut rows = embedded_rows(include_str!("../../../models/frame-names.tsv"));
            let [_, value] = rows.find(|[name, _]| *name == wanted).expect("the table is tested");
            value
        };
        let list = |name| value(name).split(' ').collect();
        Self {
            reflexives: list("reflexive"),
            functions: list("order of functions"),
            impersonal_subject: value("impersonal subject"),
            subject: list("subject"),
            object_pronoun: value("object pronoun"),
            dative_pronoun: value("dative pronoun"),
            person_pronoun: value("person pronoun"),
            start_of_frozen_categories: value("start of frozen categories"),
            adverbs: list("adverbs"),
            any_preposition: value("any preposition"),
            locative: value("locative"),
            preposition_of_a_source: value("preposition of a source"),
            role_of_a_place: value("role of a place"),
        }
    }

    pub(crate) fn reflexive(&self) -> &'static str {
        self.reflexives[0]
    }
}
