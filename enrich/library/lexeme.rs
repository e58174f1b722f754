//! Making a lexeme, and reading what is known of it.

use crate::files::{excerpt, nfc};
use crate::lexicon::{Fact, Field, Lexeme, Provenance, Status, split_list};

/// A lemma, a part of speech or a value that no lexicon could store.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidValue {
    /// It is empty, or only spaces.
    #[error("a lemma, a part of speech or a value is empty")]
    Empty,
    /// It holds a tab, a line break or another control character.
    #[error("{} holds a control character", excerpt(.0))]
    ControlCharacter(String),
    /// It holds a `|` outside a frame, and so would be read back as several values.
    #[error("{} holds a `|`; give one value at a time", excerpt(.0))]
    List(String),
}

/// Trims a value and composes its accents, as every reader of files does.
fn checked(value: &str) -> Result<String, InvalidValue> {
    let value = nfc(value.trim()).into_owned();
    if value.is_empty() {
        Err(InvalidValue::Empty)
    } else if value.contains(char::is_control) {
        Err(InvalidValue::ControlCharacter(value))
    } else if !split_list(&value).eq([value.as_str()]) {
        Err(InvalidValue::List(value))
    } else {
        Ok(value)
    }
}

impl Lexeme {
    /// A validated lexeme with no facts. `upos` is best a tag of Universal Dependencies.
    ///
    /// ```
    /// use enrich::{Field, Lexeme, Lexicon};
    ///
    /// let king = Lexeme::try_new("roi", "NOUN")?.with(Field::Forms, "rois")?;
    /// let variant = Lexeme::try_new("rei", "NOUN")?.with(Field::VariantOf, "roi")?;
    /// assert_eq!(Lexicon::from_iter([king, variant]).len(), 2);
    /// # Ok::<(), enrich::InvalidValue>(())
    /// ```
    pub fn try_new(lemma: &str, upos: &str) -> Result<Self, InvalidValue> {
        Ok(Self::new(&checked(lemma)?, &checked(upos)?))
    }

    /// The same lexeme with one more validated fact.
    pub fn with(mut self, field: Field, value: &str) -> Result<Self, InvalidValue> {
        self.add(field, &checked(value)?, Provenance::default());
        Ok(self)
    }

    /// The lemma as the lexicon spells it. Final digits number homographs, as in `afiner2`.
    pub fn lemma(&self) -> &str {
        &self.lemma
    }

    /// The part of speech: a UD tag, unless no tagset map knows the lexicon's own.
    pub fn upos(&self) -> &str {
        &self.upos
    }

    /// On whose word the lexeme is in the lexicon.
    pub fn status(&self) -> Status {
        self.provenance.status
    }

    /// All its facts, even those that are only proposed.
    pub fn facts(&self) -> impl Iterator<Item = &Fact> {
        self.facts.iter()
    }
}

impl Fact {
    /// The property that it gives a value of.
    pub fn field(&self) -> Field {
        self.field
    }

    /// A form, a lemma, a valency label or a frame, according to the field.
    pub fn value(&self) -> &str {
        &self.value
    }

    /// On whose word it stands.
    pub fn status(&self) -> Status {
        self.provenance.status
    }

    /// The files, methods or reviews that gave it. There is none if only its lexeme's own row did.
    pub fn sources(&self) -> impl Iterator<Item = &str> {
        self.provenance.sources.iter()
    }

    /// The morphological tags of a form, as the lexicon writes them.
    pub fn tags(&self) -> impl Iterator<Item = &str> {
        self.tags.iter()
    }
}
