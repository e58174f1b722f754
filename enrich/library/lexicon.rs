//! Reading, querying and writing a lexicon.

use std::io::{self, Write};
use std::path::Path;

use crate::files::{FileError, InputError, OutputError, Source, StagedFile, nfc};
use crate::formats::lexicon::lexicon_table::{self, ProposedColumns};
use crate::formats::{OutputFormat, ReadOptions, Tagset};
use crate::jobs::inputs;
use crate::lexicon::{Field, Lexeme, Lexicon, LexiconBuilder};
use crate::{Observer, Project, RunError};

/// Why a lexicon was not written. What stood at its path before is still whole.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// No format of this name can be written.
    #[error("`{0}` is not a format that can be written; use one of {all}", all = writable_formats())]
    UnknownFormat(String),
    /// The format cannot be made of this lexicon, as `source` cannot be of a table.
    #[error(transparent)]
    Input(#[from] InputError),
    /// The file cannot be written.
    #[error(transparent)]
    Output(#[from] OutputError),
}

fn writable_formats() -> String {
    let writable = crate::formats::lexicon::FORMATS.iter().filter(|format| format.is_written());
    Vec::from_iter(writable.map(|format| format.name)).join(", ")
}

impl From<FileError> for WriteError {
    fn from(error: FileError) -> Self {
        match error {
            FileError::Input(error) => error.into(),
            FileError::Output(error) => error.into(),
        }
    }
}

impl Project {
    /// Reads the project's lexicons as one, with its encoding, columns, tagsets and writing system.
    pub fn read_lexicon(&self, observer: &dyn Observer) -> Result<Lexicon, RunError> {
        inputs::read_lexicon(self, observer)
    }
}

impl Lexicon {
    /// Reads a file, a folder or a workbench's database, in any format that the command line reads.
    ///
    /// The format and the encoding are found from the content. What is skipped or guessed is told to
    /// the `observer`. For other headings, a tagset or a writing system, use [`Project::read_lexicon`].
    pub fn read(path: impl AsRef<Path>, observer: &dyn Observer) -> Result<Self, InputError> {
        inputs::read_lexicon_at(path.as_ref(), observer)
    }

    /// Like [`read`](Self::read), from the content of one file.
    ///
    /// No file is opened. The `name` stands in messages and sources, and its extension is a hint.
    pub fn parse(
        name: &str,
        content: impl Into<Vec<u8>>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        inputs::parse_lexicon(Source::new(name, content)?, observer)
    }

    /// The lexemes, in the order in which they were read or added.
    pub fn iter(&self) -> impl Iterator<Item = &Lexeme> {
        self.in_file_order().map(|(_, lexeme)| lexeme)
    }

    /// The lexeme with this lemma, homograph number included, and this part of speech.
    pub fn get(&self, lemma: &str, upos: &str) -> Option<&Lexeme> {
        self.find(&nfc(lemma), upos).map(|id| &self[id])
    }

    /// The lexemes that list a form, compared as the lexicon's writing system says.
    ///
    /// This goes through the whole lexicon. For many words, use an [`Analyser`](crate::Analyser).
    pub fn with_form(&self, form: &str) -> impl Iterator<Item = &Lexeme> + use<'_> {
        let key = self.writing.key(&nfc(form));
        self.iter().filter(move |lexeme| lexeme.holds() && lexeme.form_keys().contains(&key))
    }

    /// The lexemes that are linked to a main entry as its variants. This goes through the whole lexicon.
    pub fn variants_of(&self, main: &Lexeme) -> impl Iterator<Item = &Lexeme> + use<'_> {
        let main = self.find(&main.lemma, &main.upos);
        self.iter().filter(move |lexeme| {
            let mut mains = lexeme.values(Field::VariantOf);
            main.is_some() && mains.any(|lemma| self.find(lemma, &lexeme.upos) == main)
        })
    }

    /// What a lexeme has in one of the user's own columns, such as `gloss`.
    pub fn cell(&self, lexeme: &Lexeme, heading: &str) -> Option<&str> {
        self.get(&lexeme.lemma, &lexeme.upos)?.cell(self.column(heading)?)
    }

    /// Adds all of another lexicon, its own columns included, as if both files had been read together.
    pub fn append(&mut self, other: Self) {
        let mut builder = self.take_builder();
        builder.absorb(other);
        *self = builder.build();
    }

    fn take_builder(&mut self) -> LexiconBuilder {
        let mut builder = LexiconBuilder::new(&self.writing);
        builder.absorb(std::mem::take(self));
        builder
    }

    /// Writes a file or a folder in one of the formats of `enrich convert --to`, such as `tsv`,
    /// `xlsx`, `tei` or `lift`. The format `source` is the file that was read, with only the changes.
    ///
    /// What the format cannot hold is told to the `observer`. A file that is there is replaced.
    pub fn write(
        &self,
        path: impl AsRef<Path>,
        format: &str,
        observer: &dyn Observer,
    ) -> Result<(), WriteError> {
        let target = OutputFormat::named(format)
            .ok_or_else(|| WriteError::UnknownFormat(format.to_owned()))?;
        let reading = ReadOptions::plain(Tagset::built_in(), &self.writing, observer);
        let defaults = Project::default();
        let files = target.stage(self, path.as_ref(), defaults.language(&self.writing), reading)?;
        Ok(StagedFile::commit_all(files)?)
    }

    /// Writes the lexicon table, which holds every fact with its status and its sources.
    pub fn write_tsv(&self, out: &mut impl Write) -> io::Result<()> {
        lexicon_table::write_tsv(out, self, &ProposedColumns::default())
    }
}

/// A lexeme that is there already gains the new one's facts.
///
/// Each call sorts the lexicon anew, so add many lexemes at once. The cells that a lexeme had in
/// the columns of another lexicon are left behind; [`Lexicon::append`] keeps them.
impl Extend<Lexeme> for Lexicon {
    fn extend<I: IntoIterator<Item = Lexeme>>(&mut self, lexemes: I) {
        let mut builder = self.take_builder();
        for mut lexeme in lexemes {
            lexeme.residue.cells.clear();
            builder.add(lexeme);
        }
        *self = builder.build();
    }
}

impl FromIterator<Lexeme> for Lexicon {
    fn from_iter<I: IntoIterator<Item = Lexeme>>(lexemes: I) -> Self {
        let mut lexicon = Self::default();
        lexicon.extend(lexemes);
        lexicon
    }
}
