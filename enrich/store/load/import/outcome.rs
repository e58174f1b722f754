//! What an import did, and how that is said.

use crate::files::{count, thousands};
use crate::store::journal::Agent;
use crate::store::views::history::ChangedLexeme;

#[derive(Debug, Default)]
pub(crate) struct Imported {
    /// The summary of its action, if it changed a lexicon that was there.
    pub(crate) summary: Option<String>,
    pub(crate) changes: Vec<ChangedLexeme>,
    /// The names of the lexemes that it removed.
    pub(crate) removals: Vec<String>,
    /// Where the dictionary has changed and a decision stays, in words.
    pub(crate) clashes: Vec<String>,
    pub(super) added: usize,
}

impl Imported {
    /// The changes in words, as far as a person would read them. The history has the rest.
    pub(crate) fn first_changes(&self) -> Vec<String> {
        const SHOWN: usize = 100;
        let mut lines =
            Vec::from_iter(self.changes.iter().take(SHOWN).map(ChangedLexeme::to_string));
        if self.changes.len() > SHOWN {
            lines.push(format!("and {}", count(self.changes.len() - SHOWN, "more lexeme")));
        }
        lines
    }

    pub(super) fn in_words(&self, agent: Agent) -> String {
        let (added, removed) = (count(self.added, "lexeme"), self.removals.len());
        let changed = thousands(self.changes.len().saturating_sub(self.added + removed));
        if agent == Agent::Addition {
            return format!("took in another lexicon: {added} added and {changed} changed");
        }
        let mut words = format!(
            "read the dictionary again: {added} added, {changed} changed and {} removed",
            thousands(removed)
        );
        if !self.clashes.is_empty() {
            words += &format!("; {} kept against it", count(self.clashes.len(), "decision"));
        }
        words
    }
}
