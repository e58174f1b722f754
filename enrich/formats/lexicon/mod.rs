//! Lexicons, in whichever format.

pub(crate) mod alexina;
pub(crate) mod ancora;
mod articles;
pub(crate) mod companions;
mod delaf;
mod described;
pub(crate) mod dictionary;
mod form_lists;
mod give_back;
mod headerless;
mod hunspell;
mod import;
mod json_lines;
mod labels;
pub(crate) mod lexicon_table;
mod pyrrha;
mod read;
mod reader;
mod registry;
#[cfg(test)]
mod tests;
mod triples;
mod write;
mod writer;

pub(crate) use self::articles::LABEL_COLUMN;
pub(crate) use self::articles::cldf::entries_of_dataset;
use self::import::Import;
pub(crate) use self::labels::{adopt_labels, upos_of_label, with_dictionary_labels};
pub(crate) use self::read::{LexiconFile, LexiconFormat};
pub(crate) use self::registry::FORMATS;
pub(crate) use self::write::{OutputFormat, stage_remarks};
pub(crate) use self::writer::stage_documents;
use crate::Observer;
use crate::files::{Tally, count};
use crate::lexicon::{Field, Lexicon};

pub(crate) fn warn_of_dangling_links(lexicon: &Lexicon, observer: &dyn Observer) {
    let mut dangling = Tally::default();
    for lexeme in lexicon.lexemes() {
        for main in lexeme.values(Field::VariantOf) {
            if lexicon.find(main, &lexeme.upos).is_none() {
                dangling.add(main, 1, || format!("{} {}", lexeme.lemma, lexeme.upos));
            }
        }
    }
    if let Some(examples) = dangling.examples() {
        observer.warn(&format!(
            "{} to an entry that the lexicon lacks in that part of speech, kept but not followed: \
             {examples}",
            count(dangling.total(), "variant link")
        ));
    }
}
