//! A line of Wiktextract's dump, and what its tags say: which items are forms, and which are not.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;
use serde::Deserialize;

use crate::files::embedded_rows;
use crate::text::forgiving;

const TAGS: &str = include_str!("../../../../../models/wiktextract-tags.tsv");

/// The roles of each tag, each with the part of speech in which it holds, or none for all.
static ROLES: LazyLock<FxHashMap<&str, Vec<[&str; 2]>>> = LazyLock::new(|| {
    let mut roles: FxHashMap<_, Vec<_>> = FxHashMap::default();
    for [tag, role, pos] in embedded_rows(TAGS) {
        roles.entry(tag).or_default().push([role, pos]);
    }
    roles
});

/// Signs of a recipe such as `avoir + past participle`.
const NOTE_SIGNS: [char; 8] = ['+', '=', ';', '(', ')', '[', ']', '{'];
/// So many letters of a word show that it is built on the headword.
const STEM_LETTERS: usize = 3;

/// One word in one part of speech, as a line of the dump.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct DumpLine {
    /// The title of its page, which is spelled as in texts.
    pub(super) word: String,
    pub(super) pos: String,
    pub(super) lang_code: String,
    pub(super) forms: Vec<DumpForm>,
    pub(super) senses: Vec<Sense>,
    pub(super) synonyms: Vec<DumpLink>,
    #[serde(skip)]
    pub(super) line: usize,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct DumpForm {
    pub(super) form: String,
    pub(super) tags: Vec<String>,
    /// The section whose table has it. A form of the headword's line has none.
    source: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Sense {
    /// The glosses, from the most general to the sense's own.
    pub(super) glosses: Vec<String>,
    pub(super) tags: Vec<String>,
    pub(super) alt_of: Vec<DumpLink>,
    pub(super) form_of: Vec<DumpLink>,
    pub(super) synonyms: Vec<DumpLink>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct DumpLink {
    pub(super) word: String,
}

/// What an item of `forms` is.
#[derive(PartialEq)]
pub(super) enum DumpFormKind {
    /// The headword with its marks of length or stress.
    Canonical,
    Variant,
    Inflected,
    /// Another word or a note, as its tags say.
    Other,
    /// A note or an ending that is tagged as a form.
    UntaggedNote,
}

impl DumpForm {
    fn has(&self, tag: &str) -> bool {
        self.tags.iter().any(|own| own == tag)
    }
}

impl DumpLine {
    /// Its headwords as the page prints them, which is how links spell them.
    pub(super) fn canonical_forms(&self) -> impl Iterator<Item = &str> {
        self.forms.iter().filter(|form| form.has("canonical")).map(|form| &*form.form)
    }

    pub(super) fn kind_of(&self, form: &DumpForm) -> DumpFormKind {
        let has_role = |role| self.has_role(&form.tags, role);
        if form.has("canonical") {
            DumpFormKind::Canonical
        } else if form.has("alternative") && !has_role("inflection") && !has_role("verbal") {
            DumpFormKind::Variant
        } else if !form.form.contains(char::is_alphanumeric)
            || has_role("note")
            || (has_role("derived") && !has_role("verbal"))
            || (form.source.is_empty() && self.is_counterpart(&form.tags))
        {
            DumpFormKind::Other
        } else if self.looks_like_a_note(&form.form) {
            DumpFormKind::UntaggedNote
        } else {
            DumpFormKind::Inflected
        }
    }

    /// Whether a sense says that the word is an inflected form. An agent noun or a diminutive is
    /// `form_of` its base too, but is a word of its own.
    pub(super) fn is_inflection(&self, sense: &Sense) -> bool {
        let has_role = |role| self.has_role(&sense.tags, role);
        let is_derived = has_role("derived") && !has_role("inflection") && !has_role("verbal");
        !sense.form_of.is_empty() && !is_derived && !self.is_counterpart(&sense.tags)
    }

    /// Whether a form of a word in another part of speech is a word of its own, as a gerund that
    /// has become a noun is.
    pub(super) fn is_converted(&self, sense: &Sense) -> bool {
        self.has_role(&sense.tags, "verbal")
            || self.forms.iter().any(|form| self.kind_of(form) == DumpFormKind::Inflected)
    }

    fn role(&self, tag: &str) -> &'static str {
        let mut roles = ROLES.get(tag).into_iter().flatten();
        roles.find(|[_, pos]| pos.is_empty() || *pos == self.pos).map_or("", |&[role, _]| role)
    }

    fn has_role(&self, tags: &[String], role: &str) -> bool {
        tags.iter().any(|tag| self.role(tag) == role)
    }

    fn is_counterpart(&self, tags: &[String]) -> bool {
        self.has_role(tags, "counterpart")
            && tags.iter().all(|tag| tag == "form-of" || self.role(tag) == "counterpart")
    }

    /// A form may have one word more than its headword, such as a particle that has come apart.
    fn looks_like_a_note(&self, form: &str) -> bool {
        if NOTE_SIGNS.into_iter().any(|sign| form.contains(sign) && !self.word.contains(sign))
            || (form.starts_with('-') && !self.word.starts_with('-'))
        {
            return true;
        }
        match form.split_whitespace().count().saturating_sub(self.word.split_whitespace().count()) {
            0 => false,
            1 => {
                let headword = forgiving(&self.word);
                let stem = |word: &str| String::from_iter(word.chars().take(STEM_LETTERS));
                let is_shared =
                    |word: &str| headword.contains(&stem(word)) || word.contains(&stem(&headword));
                !forgiving(form).split_whitespace().any(is_shared)
            }
            _ => true,
        }
    }
}
