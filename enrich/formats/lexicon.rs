//! Reading a lexicon from whatever files hold it.

use std::path::PathBuf;
use std::sync::Arc;

use super::corpus::conllu::{self, Entry};
use super::{Input, Reading, is_documentation, lexicon_table};
use crate::lexicon::{Field, Lexeme, Lexicon, LexiconBuilder, Provenance};
use crate::text::{InputError, Source, Table, Tally, Text, count, files_under, fold};

pub(crate) fn read(
    paths: &[PathBuf],
    reading: Reading<'_>,
    mut builder: LexiconBuilder,
) -> Result<(Lexicon, Vec<Input>), InputError> {
    let mut inputs = Vec::new();
    for path in files_under(paths, reading.except)? {
        if is_documentation(&path, paths) {
            reading.observer.warn(&format!("{}: skipped, as documentation", path.display()));
            continue;
        }
        let source = Source::read(&path)?;
        let (checksum, extension) = (source.checksum.clone(), source.extension());
        let format = match Table::read(source, reading.encoding, reading.observer)? {
            Table::Text(text) if conllu::recognises(&text, &extension) => {
                read_treebank(&text, reading, &mut builder).map(|()| "conllu")
            }
            table => lexicon_table::read(&table, reading, &mut builder).map(|()| "table"),
        };
        inputs.push(Input::new("lexicon", &path, format?, checksum));
    }
    if let (0, Some(path)) = (builder.len(), paths.first()) {
        return Err(InputError::new(path, "the lexicon is empty: it has no row with a lemma"));
    }
    let lexicon = builder.build();
    warn_of_dangling_links(&lexicon, reading);
    Ok((lexicon, inputs))
}

/// The lemmatised words of a treebank, each lemma with its forms.
fn read_treebank(
    text: &Text,
    reading: Reading<'_>,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let origin: Arc<str> = text.path.file_name().unwrap_or_default().to_string_lossy().into();
    for (line, content) in text.lines() {
        let entry = Entry::parse(content).map_err(|cause| text.error(line, cause))?;
        if let Entry::Word(word) = entry
            && ![word.lemma, word.upos].iter().any(|cell| matches!(*cell, "_" | "" | "PUNCT"))
        {
            let upos = reading.tagset.upos(word.upos).unwrap_or(word.upos);
            let mut lexeme = Lexeme { origin: origin.clone(), ..Lexeme::new(word.lemma, upos) };
            lexeme.add(Field::Forms, &fold(word.form), Provenance::default());
            builder.add(lexeme);
        }
    }
    Ok(())
}

fn warn_of_dangling_links(lexicon: &Lexicon, reading: Reading<'_>) {
    let mut dangling = Tally::default();
    for lexeme in lexicon.lexemes() {
        for main in lexeme.values(Field::VariantOf) {
            if lexicon.find(main, &lexeme.upos).is_none() {
                dangling.add(main, 1, || format!("{} {}", lexeme.lemma, lexeme.upos));
            }
        }
    }
    if let Some(examples) = dangling.examples() {
        reading.observer.warn(&format!(
            "{} to an entry that the lexicon lacks in that part of speech, kept but not followed: \
             {examples}",
            count(dangling.total(), "variant link")
        ));
    }
}
