//! One entry of the lexicon.

use std::borrow::Cow;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::{Fact, Field, Provenance, Status};
use crate::text::{fold, straight_apostrophes};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Lexeme {
    /// The citation form as the lexicon spells it, with its homograph number.
    pub(crate) lemma: String,
    pub(crate) upos: String,
    pub(crate) facts: Vec<Fact>,
    pub(crate) provenance: Provenance,
    /// The name of the file that it came from.
    pub(crate) origin: Arc<str>,
    pub(crate) residue: Residue,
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
    pub(crate) fn new(lemma: &str, upos: &str) -> Self {
        Self { lemma: lemma.to_owned(), upos: upos.to_owned(), ..Self::default() }
    }

    pub(crate) fn identity(&self) -> (&str, Cow<'_, str>) {
        (&self.upos, straight_apostrophes(&self.lemma))
    }

    pub(crate) fn citation_form(&self) -> &str {
        Self::citation_form_of(&self.lemma)
    }

    /// A lemma without its homograph number. One that is all digits has none.
    pub(crate) fn citation_form_of(lemma: &str) -> &str {
        let is_digit = |c: char| c.is_ascii_digit() || ('₀'..='₉').contains(&c);
        match lemma.trim_end_matches(is_digit).trim_end() {
            "" => lemma,
            word => word,
        }
    }

    /// The values of a field, leaving out those that are only proposed.
    pub(crate) fn values(&self, field: Field) -> impl Iterator<Item = &str> {
        let holds =
            move |fact: &&Fact| fact.field == field && fact.provenance.status != Status::Proposed;
        self.facts.iter().filter(holds).map(|fact| fact.value.as_str())
    }

    /// All its valency labels or frames as one value, in a fixed order.
    pub(crate) fn whole_valency(&self) -> Option<String> {
        let mut values: Vec<&str> = self.values(Field::Valency).collect();
        values.sort_unstable();
        (!values.is_empty()).then(|| values.join("|"))
    }

    /// The distinct forms as a corpus is searched for them, the citation form among them.
    pub(crate) fn form_keys(&self) -> Vec<String> {
        let forms = std::iter::once(self.citation_form()).chain(self.values(Field::Forms));
        let mut keys: Vec<String> = forms.map(fold).collect();
        keys.sort_unstable();
        keys.dedup();
        keys
    }

    /// Adds a value, unless the field has it already.
    pub(crate) fn add(&mut self, field: Field, value: &str, provenance: Provenance) {
        if !self.facts.iter().any(|fact| fact.field == field && fact.value == value) {
            self.facts.push(Fact { field, value: value.to_owned(), provenance });
        }
    }

    /// Takes in another row of the same lexeme.
    pub(super) fn absorb(&mut self, other: Self) {
        for fact in other.facts {
            self.add(fact.field, &fact.value, fact.provenance);
        }
        for (column, cell) in other.residue.cells {
            match self.residue.cells.iter_mut().find(|(own, _)| *own == column) {
                Some((_, own)) if *own == cell || own.split('|').any(|item| item == cell) => {}
                Some((_, own)) => *own = format!("{own}|{cell}"),
                None => self.residue.cells.push((column, cell)),
            }
        }
        self.residue.lines.extend(other.residue.lines);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn homograph_numbers_are_not_part_of_the_word() {
        assert_eq!(Lexeme::new("Afiner2", "VERB").form_keys(), ["afiner"]);
        assert_eq!(Lexeme::new("1000", "NUM").citation_form(), "1000");
    }
}
