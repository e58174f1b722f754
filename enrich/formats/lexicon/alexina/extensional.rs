//! Reading compiled files: `.lex` and `.elex` with nine columns, `.mlex` with four.

use std::sync::Arc;

use super::CategoryMap;
use super::ilex::lemma_of_id;
use crate::files::{Encoding, InputError, TextFile};
use crate::formats::ReadOptions;
use crate::language::morphology::DEFAULT_FLAG;
use crate::lexicon::{Field, Lexeme, LexiconBuilder, Provenance};

pub(crate) fn has_extension(extension: &str) -> bool {
    matches!(extension, "lex" | "elex" | "mlex")
}

/// The original compiler writes these files in Latin-1, whatever their language.
pub(crate) fn encoding(extension: &str) -> Option<Encoding> {
    matches!(extension, "lex" | "elex").then_some(Encoding::LATIN_1)
}

/// The form, category, lemma and tag of a line, and its frame if the form is a plain one.
pub(super) fn columns<'a>(cells: &[&'a str]) -> Option<([&'a str; 4], Option<&'a str>)> {
    match *cells {
        [form, category, lemma] => Some(([form, category, lemma, ""], None)),
        [form, category, lemma, tag] => Some(([form, category, lemma, tag], None)),
        [form, _, category, features, id, flag, tag, ref rest @ ..] => {
            // Frames here are those of constructions. A plain form shows the one nearest the entry's.
            let is_plain = flag == DEFAULT_FLAG && !rest.is_empty();
            let predicate = features.split_once(id).and_then(|(_, rest)| rest.split('"').next());
            let frame = predicate.filter(|frame| is_plain && frame.starts_with('<'));
            Some(([form, category, lemma_of_id(id), tag], frame))
        }
        _ => None,
    }
}

pub(crate) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let (mut categories, origin) =
        (CategoryMap::new(reading.tagset)?, Arc::<str>::from(text.name()));
    for (line, content) in text.lines().filter(|(_, content)| !content.trim().is_empty()) {
        let cells: Vec<&str> = content.split('\t').collect();
        // A form may begin with `#`, but then its line has every column.
        if content.starts_with('#') && !matches!(cells.len(), 4 | 9) {
            continue;
        }
        let complete = columns(&cells).filter(|(names, _)| !names[..3].contains(&""));
        let ([form, category, lemma, tag], frame) = complete.ok_or_else(|| {
            text.error(line, "a line of an .mlex has a form, a category, a lemma and a tag, between tabs; a .lex has nine columns")
        })?;
        let upos = categories.upos(category, &text.path, line);
        let lexeme = builder.entry(lemma, upos, || Lexeme {
            origin: origin.clone(),
            line,
            ..Lexeme::new(lemma, upos)
        });
        lexeme.add(Field::Forms, form, Provenance::default()).tags.insert(tag);
        if let Some(frame) = frame {
            lexeme.add(Field::Valency, frame, Provenance::default());
        }
    }
    categories.warn(reading.observer);
    Ok(())
}
