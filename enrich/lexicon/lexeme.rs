//! One entry of the lexicon.

use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Fact, Facts, Field, Provenance, Status};
use crate::text::{WritingSystem, straight_apostrophes};

/// One entry of a [`Lexicon`](super::Lexicon): a lemma and a part of speech, with what is known of them.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Lexeme {
    /// The citation form as the lexicon spells it, with its homograph number.
    pub(crate) lemma: String,
    pub(crate) upos: String,
    pub(crate) facts: Facts,
    pub(crate) provenance: Provenance,
    /// The name of the file that it came from.
    pub(crate) origin: Arc<str>,
    /// The lexeme's line in the file that it came from, or 0 if that is unknown.
    pub(crate) line: usize,
    /// The name of its inflection class, if its file has classes.
    pub(crate) class: Option<Box<str>>,
    pub(crate) residue: Residue,
    /// The writing system of the lexeme's lexicon. It is set when the lexicon is built.
    pub(crate) writing: WritingSystem,
}

impl fmt::Display for Lexeme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} {}", self.lemma, self.upos)
    }
}

/// What the input held besides the facts. We do not interpret it, and we write it back.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Residue {
    /// The tag as written, where that is not the UPOS.
    pub(crate) tag: Option<String>,
    /// Filled cells, by index into the columns of the [`TableFrame`](super::TableFrame).
    pub(crate) cells: Vec<(usize, String)>,
    /// Comments and other lines that stood just above.
    pub(crate) lines: Vec<String>,
}

impl Lexeme {
    /// The part of speech of a lexeme whose source gives none.
    pub(crate) const UNKNOWN: &str = "X";

    /// The origin of the lexemes that a command proposes, which is also the name of the file that
    /// lists them.
    pub(crate) const CANDIDATES: &str = "candidates.tsv";

    /// A lexeme that `method` proposes, with forms and their tags.
    pub(crate) fn candidate<'a>(
        lemma: &str,
        upos: &str,
        method: &str,
        forms: impl IntoIterator<Item = (&'a str, &'a str)>,
    ) -> Self {
        let provenance = Provenance::new(Status::Proposed, method);
        let mut lexeme = Self {
            origin: Self::CANDIDATES.into(),
            provenance: provenance.clone(),
            ..Self::new(lemma, upos)
        };
        for (form, tag) in forms {
            lexeme.add(Field::Forms, form, provenance.clone()).tags.insert(tag);
        }
        lexeme
    }

    /// Whether the lexeme exists only because a command proposed it, and so is no part of the
    /// lexicon.
    pub(crate) fn is_candidate(&self) -> bool {
        !self.holds() && &*self.origin == Self::CANDIDATES
    }

    pub(crate) fn new(lemma: &str, upos: &str) -> Self {
        Self { lemma: lemma.to_owned(), upos: upos.to_owned(), ..Self::default() }
    }

    /// An entry of a foreign source. Its file and line are recorded as its source, so that they
    /// survive conversion to any format.
    pub(crate) fn imported(lemma: &str, upos: &str, origin: &Arc<str>, line: usize) -> Self {
        let provenance = Provenance::at(origin, line);
        Self { origin: origin.clone(), line, provenance, ..Self::new(lemma, upos) }
    }

    /// Whether the lexeme is validated or automatic, and not merely proposed.
    pub(crate) fn holds(&self) -> bool {
        self.provenance.status != Status::Proposed
    }

    pub(crate) fn has_tags(&self) -> bool {
        self.held(Field::Forms).any(|form| !form.tags.is_empty())
    }

    /// Makes the implicit source of the lexeme and its facts explicit, before it is mixed with the
    /// lexemes of other files.
    pub(crate) fn cite_its_source(&mut self) {
        let place = self.place();
        let provenances =
            self.facts.iter_mut().map(|fact| &mut fact.provenance).chain([&mut self.provenance]);
        for provenance in provenances.filter(|provenance| provenance.sources.is_empty()) {
            provenance.sources = place.as_str().into();
        }
    }

    /// Where it came from, for a message.
    pub(crate) fn place(&self) -> String {
        match (self.provenance.sources.text(), self.line) {
            (Some(sources), _) => sources,
            (None, 0) => self.origin.to_string(),
            (None, line) => format!("{}:{line}", self.origin),
        }
    }

    pub(crate) fn identity(&self) -> (&str, Cow<'_, str>) {
        (&self.upos, straight_apostrophes(&self.lemma))
    }

    /// The lemma without its homograph number: `afiner` for `afiner2`.
    pub fn citation_form(&self) -> &str {
        self.writing.citation_form(&self.lemma)
    }

    /// The key of its citation form.
    pub(crate) fn citation_key(&self) -> String {
        self.writing.key(self.citation_form())
    }

    /// A lemma without its homograph number, in a format whose final digits always are one.
    pub(crate) fn citation_form_of(lemma: &str) -> &str {
        WritingSystem::default().citation_form(lemma)
    }

    /// The values of a field, leaving out those that are only proposed.
    pub fn values(&self, field: Field) -> impl Iterator<Item = &str> {
        self.held(field).map(|fact| fact.value.as_str())
    }

    /// The facts of a field, leaving out those that are only proposed.
    pub(crate) fn held(&self, field: Field) -> impl Iterator<Item = &Fact> {
        self.facts.iter().filter(move |fact| fact.field == field && fact.holds())
    }

    /// The citation form, unless the forms show that final digits are part of the word.
    pub(crate) fn word(&self) -> &str {
        let citation = self.citation_form();
        let is_form = |word| self.values(Field::Forms).any(|form| form == word);
        if citation != self.lemma && is_form(&self.lemma) { &self.lemma } else { citation }
    }

    /// Each form with each of its tags, or with an empty tag if it has none. Unless some form has a
    /// tag, the list is not taken for a paradigm, and the citation form is added to it.
    pub(crate) fn inflections(&self) -> impl Iterator<Item = (&str, &str)> {
        let word = self.word();
        let lacks_word = !self.has_tags() && self.values(Field::Forms).all(|form| form != word);
        let listed = self.held(Field::Forms).flat_map(|form| {
            let tags = form.tags.iter().chain(form.tags.is_empty().then_some(""));
            tags.map(|tag| (&*form.value, tag))
        });
        lacks_word.then_some((word, "")).into_iter().chain(listed)
    }

    /// The lexeme's cell in one of the user's own columns.
    pub(crate) fn cell(&self, column: usize) -> Option<&str> {
        let cell = self.residue.cells.iter().find(|(place, _)| *place == column);
        cell.map(|(_, cell)| &**cell)
    }

    /// The lexeme's valency labels or frames, leaving out a default that only fills a gap.
    pub(crate) fn stated_valency(&self) -> impl Iterator<Item = &str> {
        self.held(Field::Valency).filter(|fact| !fact.is_default()).map(|fact| &*fact.value)
    }

    /// The forms that a corpus is searched for, the citation form first.
    pub(crate) fn listed_forms(&self) -> impl Iterator<Item = &str> {
        let is_candidate = self.is_candidate();
        let forms = self
            .facts
            .iter()
            .filter(move |fact| fact.field == Field::Forms && (fact.holds() || is_candidate));
        std::iter::once(self.citation_form()).chain(forms.map(|fact| &*fact.value))
    }

    /// The lemma, if it ends in digits. They may number a homograph, as in `tor1`, or belong to the
    /// word, as in `CO2`, so a text is searched for it both with them and without.
    pub(crate) fn numbered_lemma(&self) -> Option<&str> {
        (self.citation_form() != self.lemma).then_some(&self.lemma)
    }

    /// The distinct keys of the words that match it.
    pub(crate) fn form_keys(&self) -> Vec<String> {
        self.keys(self.listed_forms().chain(self.numbered_lemma()))
    }

    /// The distinct keys of its listed forms alone, from which spelling may be learned.
    pub(crate) fn listed_keys(&self) -> Vec<String> {
        self.keys(self.listed_forms())
    }

    fn keys<'a>(&self, forms: impl Iterator<Item = &'a str>) -> Vec<String> {
        let mut keys = Vec::from_iter(forms.map(|form| self.writing.key(form)));
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// Adds a value, or raises its status if the field has it already. Returns the fact either way.
    pub(crate) fn add(
        &mut self,
        field: Field,
        value: &str,
        mut provenance: Provenance,
    ) -> &mut Fact {
        let status = provenance.status;
        let fact = self.facts.entry(field, value, || std::mem::take(&mut provenance));
        if status < fact.provenance.status {
            fact.provenance = provenance;
        }
        fact
    }

    /// Adds each fact with its tags.
    pub(crate) fn add_all(&mut self, facts: Vec<Fact>) {
        for fact in facts {
            self.add(fact.field, &fact.value, fact.provenance).tags.extend(fact.tags.iter());
        }
    }

    /// Adds to the list in one of the user's own columns.
    pub(crate) fn add_cell(&mut self, column: usize, cell: &str) {
        // Searching the whole of a long list for repeats would take quadratic time.
        const SEARCHED_ITEMS: usize = 100;
        let Some((_, list)) = self.residue.cells.iter_mut().find(|(place, _)| *place == column)
        else {
            return self.residue.cells.push((column, cell.to_owned()));
        };
        let start = list.rmatch_indices('|').nth(SEARCHED_ITEMS).map_or(0, |(start, _)| start);
        if list != cell && !format!("|{}|", &list[start..]).contains(&format!("|{cell}|")) {
            list.extend(["|", cell]);
        }
    }

    /// Merges another row of the same lexeme into this one.
    pub(crate) fn absorb(&mut self, mut other: Self) {
        self.provenance.raise(other.provenance);
        self.add_all(std::mem::take(&mut *other.facts));
        other.residue.cells.iter().for_each(|(column, cell)| self.add_cell(*column, cell));
        self.residue.lines.extend(other.residue.lines);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn homograph_numbers_are_not_part_of_the_word() {
        assert_eq!(Lexeme::new("Afiner2", "VERB").listed_keys(), ["afiner"]);
        assert_eq!(Lexeme::new("1000", "NUM").citation_form(), "1000");
    }
}
