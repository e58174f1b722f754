//! Lexicons, in whichever format.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::alexina::extensional;
use super::corpus::conllu::{self, Entry};
use super::lexicon_table::{self, Candidates};
use super::{Input, Reading};
use crate::Observer;
use crate::lexicon::{Document, Field, Lexeme, Lexicon, LexiconBuilder, Provenance};
use crate::text::{InputError, OutputError, Source, StagedFile, Table, Tally, Text, count, fold};

/// A format that a lexicon can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Target {
    /// The lexicon table
    Tsv,
    /// The lexicon table, as a workbook
    Xlsx,
    /// An Alexina folder: the lexicon's own files, with only the changed lines changed
    Alexina,
}

/// As a workbook if that is the target, and otherwise as TSV.
pub(crate) fn stage_table(
    lexicon: &Lexicon,
    target: Target,
    path: &Path,
) -> Result<StagedFile, OutputError> {
    StagedFile::write(path, |out| match target {
        Target::Xlsx => lexicon_table::write_workbook(out, lexicon),
        _ => lexicon_table::write_tsv(out, lexicon, &Candidates::default()),
    })
}

pub(crate) fn stage_documents(
    documents: &[Document],
    folder: &Path,
) -> Result<Vec<StagedFile>, OutputError> {
    // A name comes from a database, and must not lead out of the folder.
    let path = |name: &str| folder.join(Path::new(name).file_name().unwrap_or_default());
    documents
        .iter()
        .map(|Document { name, bytes }| StagedFile::write(&path(name), |out| out.write_all(bytes)))
        .collect()
}

/// Adds the lexemes of one file, in the format that its content shows.
pub(crate) fn read(
    path: &Path,
    reading: Reading<'_>,
    builder: &mut LexiconBuilder,
) -> Result<Input, InputError> {
    let source = Source::read(path)?;
    let (checksum, extension) = (source.checksum.clone(), source.extension());
    let format = match Table::read(source, reading.encoding, reading.observer)? {
        Table::Text(text) if extensional::has_extension(&extension) => {
            extensional::read(&text, reading, builder).map(|()| "alexina")
        }
        Table::Text(text) if conllu::recognises(&text, &extension) => {
            read_treebank(&text, reading, builder).map(|()| "conllu")
        }
        table => lexicon_table::read(&table, reading, builder).map(|()| "table"),
    };
    Ok(Input::new("lexicon", path, format?, checksum))
}

/// The lemmatised words of a treebank, each lemma with its forms.
fn read_treebank(
    text: &Text,
    reading: Reading<'_>,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let origin: Arc<str> = text.name().into();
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
