//! What a lexicon holds that its files do not, and what they hold that it no longer does.

use std::hash::Hash;

use rustc_hash::FxHashMap;

use crate::formats::lexicon::lexicon_table::holds_candidates;
use crate::lexicon::{Fact, Lexeme, LexemeId, Lexicon, split_list};

pub(crate) type Changes<'a> = Vec<SourceChange<'a>>;

#[derive(Clone, Copy)]
pub(crate) enum LexemePart<'a> {
    Whole,
    Fact(&'a Fact),
    /// A cell in one of the user's own columns, with its heading.
    Cell(&'a str),
}

/// One value to add to a source, or to remove from it.
#[derive(Clone)]
pub(crate) struct SourceChange<'a> {
    /// The lexeme as the lexicon has it or, for a removal, as the source does.
    pub(crate) lexeme: &'a Lexeme,
    pub(crate) part: LexemePart<'a>,
    pub(crate) value: &'a str,
    pub(crate) tags: Vec<&'a str>,
    pub(crate) is_removal: bool,
}

impl<'a> SourceChange<'a> {
    fn new(lexeme: &'a Lexeme, part: LexemePart<'a>, value: &'a str) -> Self {
        Self { lexeme, part, value, tags: Vec::new(), is_removal: false }
    }

    pub(crate) fn name(&self) -> (&'a str, &'a str) {
        (&self.lexeme.lemma, &self.lexeme.upos)
    }

    pub(crate) fn lexeme_in(&self, lexicon: &Lexicon) -> Option<LexemeId> {
        lexicon.find(&self.lexeme.lemma, &self.lexeme.upos)
    }

    pub(crate) fn is_whole(&self) -> bool {
        matches!(self.part, LexemePart::Whole)
    }

    /// The column that it concerns, in the lexicon table.
    pub(crate) fn heading(&self) -> &'a str {
        match self.part {
            LexemePart::Whole => "lemma",
            LexemePart::Fact(fact) => fact.field.name(),
            LexemePart::Cell(heading) => heading,
        }
    }

    /// What tells its value from the lexeme's others.
    fn value_key(&self) -> (bool, &'a str, &'a str) {
        (matches!(self.part, LexemePart::Cell(_)), self.heading(), self.value)
    }

    /// What it has in common with the same change, found by another comparison.
    pub(crate) fn key(&self) -> impl Hash + Eq + use<'a> {
        (self.name(), self.value_key(), self.tags.clone(), self.is_removal)
    }
}

/// How finely a format is compared with the lexicon.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Grain {
    /// By whole facts, without their tags. A proposed fact is neither added nor removed.
    Facts,
    /// By tags and cells too. Lists are split, as in a lexicon that has been through a table.
    ListItems,
}

impl Grain {
    /// What the lexicon holds and none of the files says.
    pub(crate) fn additions<'a>(self, current: &'a Lexicon, files: &[&Lexicon]) -> Changes<'a> {
        self.difference(current, files, false)
    }

    /// What a file says, and the lexicon no longer does.
    pub(crate) fn removals<'a>(self, current: &Lexicon, file: &'a Lexicon) -> Changes<'a> {
        self.difference(file, &[current], true)
    }

    /// What `lexicon` holds and `others` lack, lexeme by lexeme. Of a value that they have, only
    /// tags may be lacking.
    fn difference<'a>(
        self,
        lexicon: &'a Lexicon,
        others: &[&Lexicon],
        removes: bool,
    ) -> Changes<'a> {
        let mut changes = Vec::new();
        for (_, lexeme) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
            let whole = SourceChange::new(lexeme, LexemePart::Whole, &lexeme.lemma);
            let (mut is_known, mut known_tags) = (false, FxHashMap::<_, Vec<&str>>::default());
            for other in others {
                let namesake = whole.lexeme_in(other).map(|id| &other[id]);
                let Some(namesake) = namesake.filter(|namesake| namesake.holds()) else { continue };
                is_known = true;
                for value in self.values(other, namesake) {
                    // Where lists repeat a value, only its first tags are kept from removal.
                    if !(removes && known_tags.contains_key(&value.value_key())) {
                        known_tags.entry(value.value_key()).or_default().extend(value.tags);
                    }
                }
            }
            if !is_known {
                changes.push(SourceChange { is_removal: removes, ..whole });
                // The values of a removed lexeme go with it.
                if removes {
                    continue;
                }
            }
            for mut value in self.values(lexicon, lexeme) {
                let known = known_tags.get(&value.value_key());
                // A new value brings its tags, and one that is removed names none.
                value.tags.retain(|tag| known.map_or(!removes, |known| !known.contains(tag)));
                let is_proposed = matches!(value.part, LexemePart::Fact(fact) if !fact.holds());
                if !is_proposed && (known.is_none() || !value.tags.is_empty()) {
                    changes.push(SourceChange { is_removal: removes, ..value });
                }
            }
        }
        changes
    }

    /// Each value of a lexeme, as the change that would add it.
    fn values<'a>(self, lexicon: &'a Lexicon, lexeme: &'a Lexeme) -> Changes<'a> {
        let change = |part, value| SourceChange::new(lexeme, part, value);
        let facts = lexeme.facts.iter();
        if self == Self::Facts {
            return facts.map(|fact| change(LexemePart::Fact(fact), &fact.value)).collect();
        }
        let mut values = Vec::new();
        for fact in facts.filter(|fact| fact.holds()) {
            for value in split_list(&fact.value) {
                let tags = fact.tags.iter().collect();
                values.push(SourceChange { tags, ..change(LexemePart::Fact(fact), value) });
            }
        }
        for (heading, cell) in lexicon.cells(lexeme).filter(|cell| !holds_candidates(cell.0)) {
            values.extend(split_list(cell).map(|value| change(LexemePart::Cell(heading), value)));
        }
        values
    }
}
