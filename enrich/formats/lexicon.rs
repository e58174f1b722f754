//! Reading a lexicon from whatever files hold it.

use std::path::PathBuf;

use super::{Input, Reading, is_documentation, lexicon_table};
use crate::lexicon::{Field, Lexicon, LexiconBuilder};
use crate::text::{InputError, Source, Table, Tally, count, files_under};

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
        inputs.push(Input::new("lexicon", &path, "table", source.checksum.clone()));
        let table = Table::read(source, reading.encoding, reading.observer)?;
        lexicon_table::read(&table, reading, &mut builder)?;
    }
    if let (0, Some(path)) = (builder.len(), paths.first()) {
        return Err(InputError::new(path, "the lexicon is empty: it has no row with a lemma"));
    }
    let lexicon = builder.build();
    warn_of_dangling_links(&lexicon, reading);
    Ok((lexicon, inputs))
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
