//! Alexina's `.mlex`: a form, its category, its lemma and its tag, on each line.

use std::sync::Arc;

use super::Reading;
use crate::lexicon::{Field, Lexeme, LexiconBuilder, Provenance};
use crate::text::{InputError, Tally, Text, count};

const CATEGORIES: (&str, &str) =
    ("models/tagsets/alexina.tsv", include_str!("../../models/tagsets/alexina.tsv"));

pub(super) fn read(
    text: &Text,
    reading: Reading<'_>,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let tagset = reading.tagset.with_map(CATEGORIES)?;
    let origin: Arc<str> = text.name().into();
    let mut unmapped = Tally::default();
    for (line, content) in text.lines().filter(|(_, content)| !content.trim().is_empty()) {
        // Only spaces are padding: a no-break space is a form.
        let cells: Vec<&str> = content.split('\t').map(|cell| cell.trim_matches(' ')).collect();
        let (form, category, lemma) = match cells[..] {
            [form, category, lemma] | [form, category, lemma, _] if !cells[..3].contains(&"") => {
                (form, category, lemma)
            }
            [comment] if comment.starts_with('#') => continue,
            _ => {
                return Err(text.error(
                    line,
                    "a line of an .mlex has a form, a category, a lemma and a tag, between tabs",
                ));
            }
        };
        let upos = tagset.upos(category).unwrap_or_else(|| {
            unmapped.add(category, 1, || format!("line {line}"));
            category
        });
        let mut lexeme = Lexeme { origin: origin.clone(), ..Lexeme::new(lemma, upos) };
        lexeme.add(Field::Forms, form, Provenance::default());
        builder.add(lexeme);
    }
    if let Some(examples) = unmapped.examples() {
        let (path, lines) = (text.path.display(), count(unmapped.total(), "line"));
        reading.observer.warn(&format!("{path}: {lines} with a category that no map knows, kept as it is (give --tagset FILE): {examples}"));
    }
    Ok(())
}
