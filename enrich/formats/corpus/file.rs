//! Finding the files of a corpus, and the format of each.

use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::{CorpusFormat, ParsedText, TextProbe, columns, conllu_plus, docx, odt, plain, unread};
use crate::Silent;
use crate::files::observer::Recorder;
use crate::files::{InputError, Notice, Source, Table, TextFile, files_under};
use crate::formats::{Input, ReadOptions, is_documentation};
use crate::text::Tokeniser;

/// Files parsed at a time, which bounds the memory that their bytes take.
const BATCH: usize = 64;

/// A file that is decoded, and whose format is known.
pub(crate) struct CorpusFile {
    /// The name under which concordances cite it.
    pub(super) name: String,
    checksum: String,
    content: CorpusContent,
}

enum CorpusContent {
    Marked(&'static CorpusFormat, TextFile),
    Columns(columns::TokenColumns, Table),
    Plain(TextFile),
}

/// Why a file gives no text.
enum NoText {
    /// The file is in a format that we do not read.
    Foreign(InputError),
    Broken(InputError),
}

impl From<InputError> for NoText {
    fn from(error: InputError) -> Self {
        Self::Broken(error)
    }
}

impl CorpusFile {
    pub(crate) fn open(source: Source, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        Self::recognise(source, reading, true)
            .map_err(|(NoText::Foreign(error) | NoText::Broken(error))| error)
    }

    /// Like [`Self::open`], but a text whose columns are not understood is read as plain text. This
    /// is for commands that also take a list of words.
    pub(crate) fn open_leniently(
        source: Source,
        reading: ReadOptions<'_>,
    ) -> Result<Self, InputError> {
        Self::recognise(source, reading, false)
            .map_err(|(NoText::Foreign(error) | NoText::Broken(error))| error)
    }

    fn recognise(
        source: Source,
        reading: ReadOptions<'_>,
        is_strict: bool,
    ) -> Result<Self, NoText> {
        let (name, checksum) = (source.name.clone(), source.checksum.clone());
        let extension = source.extension();
        let table = decode(source, reading)?;
        let file = |content| Ok(Self { name, checksum, content });
        let table = match table {
            Table::Text(text) => {
                let probe = TextProbe::new(&text, &extension);
                if let Some(format) = CorpusFormat::of(&probe) {
                    return file(CorpusContent::Marked(format, text));
                } else if let Some(cause) = unread::markup(&probe) {
                    return Err(NoText::Foreign(InputError::new(&text.path, cause)));
                }
                Table::Text(text.composed())
            }
            workbook => workbook,
        };
        match (columns::TokenColumns::detect(&table, &extension, reading), table) {
            (Ok(Some(token_columns)), table) => file(CorpusContent::Columns(token_columns, table)),
            (Ok(None), Table::Text(text)) => file(CorpusContent::Plain(text)),
            (Err(_), Table::Text(text)) if !is_strict => file(CorpusContent::Plain(text)),
            (Ok(None), Table::Workbook { path, .. }) => {
                file(CorpusContent::Plain(TextFile { path, content: String::new() }))
            }
            (Err(error), _) => Err(error.into()),
        }
    }

    pub(crate) fn path(&self) -> &Path {
        match &self.content {
            CorpusContent::Marked(_, text) | CorpusContent::Plain(text) => &text.path,
            CorpusContent::Columns(_, table) => table.path(),
        }
    }

    /// The name of the file's format in `run.json`, and its title in messages.
    pub(super) fn format(&self) -> (&'static str, &'static str) {
        match &self.content {
            CorpusContent::Marked(format, _) => (format.name, format.title),
            CorpusContent::Columns(..) => ("columns", "columns"),
            CorpusContent::Plain(_) => ("text", "plain text"),
        }
    }

    pub(crate) fn input(&self, role: &str) -> Input {
        Input::new(role, self.path(), self.format().0, self.checksum.clone())
    }

    /// The file's content, if it is plain text.
    pub(super) fn plain_text(&self) -> Option<&str> {
        if let CorpusContent::Plain(text) = &self.content { Some(&text.content) } else { None }
    }

    /// The file's text in the ten standard columns, if it is CoNLL-U. Its accents are not
    /// normalised.
    pub(in crate::formats) fn conllu(&self) -> Result<Option<TextFile>, InputError> {
        match &self.content {
            CorpusContent::Marked(format, text) if format.name == "conllu" => {
                conllu_plus::in_standard_columns(text).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// Reads the file's tokens. `with_details` keeps the XPOS, the features and the comments, which
    /// a corpus has no use for.
    pub(in crate::formats) fn parse<'a>(
        &self,
        tokeniser: &'a Tokeniser,
        reading: ReadOptions<'_>,
        with_details: bool,
    ) -> Result<ParsedText<'a>, InputError> {
        let mut parsed = ParsedText::new(tokeniser, with_details);
        match &self.content {
            CorpusContent::Marked(format, text) => (format.read)(text, reading, &mut parsed)?,
            CorpusContent::Columns(token_columns, table) => {
                token_columns.read(table, &mut parsed)?
            }
            CorpusContent::Plain(text) => plain::read(text, &mut parsed),
        }
        parsed.flush();
        Ok(parsed)
    }
}

/// Decodes a file. Of a word processor's document, only the part that holds the text is decoded.
fn decode(source: Source, reading: ReadOptions<'_>) -> Result<Table, NoText> {
    let ReadOptions { encoding, observer, .. } = reading;
    if Table::is_workbook(&source) {
        return Ok(Table::read(source, encoding, observer)?);
    }
    let mut source = source;
    if source.is_zip() && !source.is_archive() {
        let mut zip = source.zip()?;
        if let Some(bytes) = docx::main_part(&mut zip)?.or(odt::main_part(&mut zip)?) {
            source.bytes = bytes;
        }
    }
    if let Some(cause) = unread::binary(&source, encoding) {
        return Err(NoText::Foreign(InputError::new(&source.path, cause)));
    }
    Ok(Table::Text(TextFile::decode_keeping_accents(source, encoding, observer)?))
}

/// Where texts come from.
#[derive(Clone, Copy)]
pub(crate) enum Texts<'a> {
    /// Files, and folders of them.
    Files(&'a [PathBuf]),
    Memory(&'a [Source]),
}

impl Texts<'_> {
    /// The paths as the user gave them, for messages.
    pub(super) fn names(self) -> Vec<PathBuf> {
        match self {
            Self::Files(paths) => paths.to_vec(),
            Self::Memory(sources) => sources.iter().map(|source| source.path.clone()).collect(),
        }
    }
}

/// Does `work` on every text of `texts`, in parallel, and gives the results to `each` in order.
///
/// An archive is read as a folder is. What lies in one and is no text is skipped with a warning.
pub(crate) fn for_each_file<T: Send>(
    texts: Texts<'_>,
    stage: &str,
    reading: ReadOptions<'_>,
    work: impl Fn(CorpusFile, ReadOptions<'_>) -> Result<T, InputError> + Sync,
    mut each: impl FnMut(T),
) -> Result<(), InputError> {
    let paths = &texts.names();
    let read_one = |source: Source| {
        // Warnings wait their turn, so that their order does not depend on the threads.
        let recorder = Recorder::new(&Silent);
        let reading = ReadOptions { observer: &recorder, ..reading };
        let file = open_unless_stray(source, paths, reading);
        let result = file.and_then(|file| file.map(|file| work(file, reading)).transpose());
        (result, recorder.notices())
    };
    let read_all = |(place, path): (usize, &PathBuf)| -> Result<Vec<_>, InputError> {
        let source = match texts {
            Texts::Files(_) => Source::read(path)?,
            Texts::Memory(sources) => sources[place].clone(),
        };
        let sources = if source.is_archive() { source.members()? } else { vec![source] };
        let results = sources.into_par_iter().map(read_one).collect();
        reading.observer.advance(1);
        Ok(results)
    };
    let files = match texts {
        Texts::Files(paths) => files_under(paths, reading.except)?,
        Texts::Memory(_) => paths.clone(),
    };
    let files = Vec::from_iter(files.iter().enumerate());
    reading.observer.begin(stage, files.len() as u64);
    for batch in files.chunks(BATCH) {
        for results in batch.par_iter().copied().map(read_all).collect::<Vec<_>>() {
            for (result, notices) in results? {
                notices.iter().for_each(|notice| reading.observer.advise(notice));
                if let Some(result) = result? {
                    each(result);
                }
            }
        }
    }
    reading.observer.end();
    Ok(())
}

fn open_unless_stray(
    source: Source,
    named: &[PathBuf],
    reading: ReadOptions<'_>,
) -> Result<Option<CorpusFile>, InputError> {
    let path = source.path.clone();
    let skip = |why: Notice| {
        let problem = format!("{}: skipped, as {}", path.display(), why.problem);
        reading.observer.advise(&Notice { problem, ..why });
    };
    if is_documentation(&path, named) {
        skip("not a text of the corpus".into());
        return Ok(None);
    }
    match CorpusFile::recognise(source, reading, true) {
        Ok(file) => Ok(Some(file)),
        Err(NoText::Foreign(error)) if !named.contains(&path) => {
            skip(error.notice());
            Ok(None)
        }
        Err(NoText::Foreign(error) | NoText::Broken(error)) => Err(error),
    }
}
