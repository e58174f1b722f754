//! Finding out which format a lexicon file has, and reading it.

use std::path::Path;

use super::alexina::extensional;
use super::articles::editing::SourceReading;
use super::articles::toolbox;
use super::described::{BUILT_IN, Description};
use super::reader::{LexiconProbe, LexiconReader, ReadMethod};
use super::registry::{ANCORA, COMPILED, FORMATS, FormatRow, TABLE};
use super::{Import, ancora, dictionary, hunspell};
use crate::Silent;
use crate::files::observer::Recorder;
use crate::files::{Encoding, InputError, Source, Table};
use crate::formats::{Input, ReadOptions, corpus};
use crate::language::morphology::dictionary::Dictionary;
use crate::language::spelling::unknown;
use crate::lexicon::{Document, LexiconBuilder};

/// A format that a lexicon can be read from.
#[derive(Clone)]
pub(crate) enum LexiconFormat {
    Listed(&'static LexiconReader),
    Described(Box<Description>),
}

impl LexiconFormat {
    /// Finds a format by its name, or by the path of a description. The outer error is of the
    /// description's file.
    pub(crate) fn named(name: &str) -> Result<Result<Self, String>, InputError> {
        let described = |description| Self::Described(Box::new(description));
        if name.ends_with(".toml") {
            return Description::load(name.as_ref()).map(|loaded| Ok(described(loaded)));
        }
        let listed = FormatRow::named(name).and_then(|row| row.reader).map(Self::Listed);
        let built_in =
            || BUILT_IN.iter().find(|description| description.name.eq_ignore_ascii_case(name));
        Ok(listed.or_else(|| built_in().cloned().map(described)).ok_or_else(|| {
            let names = Self::names();
            format!(
                "{} (there are {}, and any DESCRIPTION.toml)",
                unknown("format", name, names.iter().copied()),
                names.join(", ")
            )
        }))
    }

    /// What `--from` takes, besides aliases and paths.
    pub(crate) fn names() -> Vec<&'static str> {
        let listed = FORMATS.iter().filter(|row| row.is_read()).map(|row| row.name);
        listed.chain(BUILT_IN.iter().map(|description| &*description.name)).collect()
    }

    pub(crate) fn name(&self) -> &str {
        match self {
            Self::Listed(reader) => reader.name,
            Self::Described(description) => &description.name,
        }
    }

    pub(crate) fn description(&self) -> Option<&Description> {
        if let Self::Described(description) = self { Some(description) } else { None }
    }

    /// Whether its files are dictionaries of articles, each of which numbers its own homographs.
    pub(crate) fn has_articles(&self) -> bool {
        matches!(self, Self::Listed(reader) if reader.has_articles)
    }

    pub(crate) fn comes_in_pieces(&self) -> bool {
        matches!(self, Self::Listed(reader) if reader.comes_in_pieces)
    }

    /// Each format has positive signs. A file that has none is asked for a table's header, since
    /// that error names what is missing.
    fn of(table: &Table, extension: &str, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        let text = if let Table::Text(text) = table { Some(text) } else { None };
        let root = text.and_then(|text| corpus::TextProbe::new(text, extension).root);
        let probe = LexiconProbe { table, text, extension, root, reading };
        let mut readers = Vec::from_iter(FORMATS.iter().filter_map(|row| row.reader));
        readers.dedup_by_key(|reader| reader.name);
        if let Some(reader) = readers.into_iter().find(|reader| (reader.recognises)(&probe)) {
            return Ok(Self::Listed(reader));
        }
        if probe.is_apertium_source() {
            let cause = "the source of an Apertium dictionary, whose paradigms must be expanded \
                         first; run `lt-expand NAME.dix > NAME.txt` on a monolingual one, with \
                         Apertium's lttoolbox, and give that file";
            return Err(InputError::new(table.path(), cause));
        }
        if let Some(root) = &probe.root {
            let cause = format!(
                "XML with the root <{root}> is no lexicon that enrich reads, which are TEI with \
                 <entry> or a tagged <w>, LIFT and AnCora; export or transform it to TEI Lex-0 or \
                 LIFT, or save it as a table with the columns `lemma` and `upos`"
            );
            return Err(InputError::new(table.path(), cause));
        }
        let described = |description: &Description| Self::Described(Box::new(description.clone()));
        Ok(probe.description().map_or(Self::Listed(&TABLE), described))
    }
}

/// A lexicon file that is decoded, and whose format is known.
pub(crate) struct LexiconFile {
    pub(crate) format: LexiconFormat,
    pub(crate) input: Input,
    content: LexiconContent,
    /// The file's bytes, if its format is given back.
    original: Option<Document>,
}

enum LexiconContent {
    Archive(Source),
    Compiled(Source),
    Table(Table),
}

impl LexiconFile {
    pub(crate) fn open(path: &Path, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        Self::new(Source::read(path)?, reading)
    }

    pub(crate) fn new(source: Source, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        let (path, checksum) = (&source.path.clone(), source.checksum.clone());
        let mut original = None;
        let (format, content) = if ancora::is_archive(&source) {
            (LexiconFormat::Listed(&ANCORA), LexiconContent::Archive(source))
        } else if source.is_tar() {
            return Err(InputError::new(path, "an archive cannot be read here; unpack it first"));
        } else if Dictionary::is_one(&source.bytes)
            || reading.from.is_some_and(|format| format.name() == COMPILED.name)
        {
            (LexiconFormat::Listed(&COMPILED), LexiconContent::Compiled(source))
        } else {
            let (format, table) = recognised(&source, reading)?;
            if matches!(&format, LexiconFormat::Listed(reader) if reader.syntax().is_some()) {
                original = Some(Document { name: source.name, bytes: source.bytes });
            }
            (format, LexiconContent::Table(table))
        };
        let input = Input::new("lexicon", path, format.name(), checksum);
        Ok(Self { format, input, content, original })
    }

    /// Adds the file's lexemes to those read so far.
    pub(crate) fn read(
        &mut self,
        reading: ReadOptions<'_>,
        builder: &mut LexiconBuilder,
    ) -> Result<(), InputError> {
        let table = match &self.content {
            LexiconContent::Archive(source) => {
                return ancora::read_archive(source, Import::new(&source.path, reading, builder));
            }
            LexiconContent::Compiled(source) => {
                return dictionary::read(source, Import::new(&source.path, reading, builder));
            }
            LexiconContent::Table(table) => table,
        };
        let import = Import::new(table.path(), reading, builder);
        let reader = match &self.format {
            LexiconFormat::Described(description) => return description.read(table, import),
            LexiconFormat::Listed(reader) => reader,
        };
        let syntax = match reader.method {
            ReadMethod::Lexemes(read) => return read(table, import),
            ReadMethod::Articles(syntax) => syntax,
        };
        let (text, origin) = (table.text(reader.name)?, import.origin.clone());
        let mut columns = reading.columns.clone();
        if !syntax.is_xml {
            toolbox::settle_record_marker(text, &mut columns);
        }
        let parts = (syntax.read)(text, &columns)?.import(syntax.name, import)?;
        if let Some(file) = self.original.take() {
            let encoding = Encoding::to_record(&file.bytes, reading.encoding).map(Encoding::name);
            SourceReading::new(reader.name, &origin, encoding, columns, parts).keep(file, builder);
        }
        Ok(())
    }
}

/// Decodes a file, and finds its format. The encoding that a format has outranks a guess.
fn recognised(
    source: &Source,
    reading: ReadOptions<'_>,
) -> Result<(LexiconFormat, Table), InputError> {
    let encoding_for = |format: Option<&LexiconFormat>| {
        let described = format.and_then(|format| format.description()?.encoding);
        let is_hunspell = format.is_some_and(|format| format.name() == hunspell::NAME);
        let stated = if is_hunspell {
            hunspell::encoding(&source.path)
        } else {
            extensional::encoding(&source.extension())
        };
        reading.encoding.or(described).or(stated)
    };
    let (encoding, recorder) = (encoding_for(reading.from), Recorder::new(&Silent));
    let table = Table::read(source.clone(), encoding, &recorder)?;
    let format = match reading.from {
        Some(format) => format.clone(),
        None => LexiconFormat::of(&table, &source.extension(), reading)?,
    };
    let described = encoding_for(Some(&format));
    if described != encoding {
        return Ok((format, Table::read(source.clone(), described, reading.observer)?));
    }
    recorder.notices().iter().for_each(|notice| reading.observer.advise(notice));
    Ok((format, table))
}
