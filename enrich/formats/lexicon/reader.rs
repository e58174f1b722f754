//! What a row of the registry needs to read a format: a way to recognise it, and a way to read it.

use super::articles::{ArticleSyntax, cldf};
use super::described::{BUILT_IN, Description};
use super::triples::TripleColumns;
use super::{Import, lexicon_table};
use crate::files::{InputError, Table, TextFile};
use crate::formats::{ReadOptions, corpus};

type LexiconRecogniser = fn(&LexiconProbe<'_>) -> bool;
type ReadTableFn = fn(&Table, Import<'_>) -> Result<(), InputError>;

/// How one kind of file is known and read.
pub(crate) struct LexiconReader {
    /// The format's name in `run.json`.
    pub(super) name: &'static str,
    pub(super) recognises: LexiconRecogniser,
    pub(super) method: ReadMethod,
    /// Whether the files of a folder make up one source.
    pub(super) comes_in_pieces: bool,
    pub(super) has_articles: bool,
}

pub(super) enum ReadMethod {
    Lexemes(ReadTableFn),
    /// The file is read as articles, and kept so that it can be given back.
    Articles(&'static ArticleSyntax),
}

impl LexiconReader {
    pub(super) const fn new(
        name: &'static str,
        recognises: LexiconRecogniser,
        read: ReadTableFn,
    ) -> Self {
        Self {
            name,
            recognises,
            method: ReadMethod::Lexemes(read),
            comes_in_pieces: false,
            has_articles: false,
        }
    }

    pub(super) const fn given_back(
        name: &'static str,
        recognises: LexiconRecogniser,
        syntax: &'static ArticleSyntax,
    ) -> Self {
        Self {
            name,
            recognises,
            method: ReadMethod::Articles(syntax),
            comes_in_pieces: false,
            has_articles: true,
        }
    }

    pub(super) const fn of_articles(self) -> Self {
        Self { has_articles: true, ..self }
    }

    pub(super) const fn in_pieces(self) -> Self {
        Self { comes_in_pieces: true, ..self }
    }

    pub(super) fn syntax(&self) -> Option<&'static ArticleSyntax> {
        if let ReadMethod::Articles(syntax) = self.method { Some(syntax) } else { None }
    }
}

/// What a file shows of its format.
pub(super) struct LexiconProbe<'a> {
    pub(super) table: &'a Table,
    /// The file's text, or `None` for a workbook.
    pub(super) text: Option<&'a TextFile>,
    /// The file's extension, in lower case.
    pub(super) extension: &'a str,
    /// The outermost element, if the text is markup.
    pub(super) root: Option<String>,
    pub(super) reading: ReadOptions<'a>,
}

impl LexiconProbe<'_> {
    fn headed_columns(&self) -> Option<TripleColumns> {
        self.root.is_none().then(|| TripleColumns::headed(self.table, self.reading, false))?
    }

    pub(super) fn description(&self) -> Option<&'static Description> {
        BUILT_IN.iter().find(|description| description.recognises(self.table))
    }

    pub(super) fn is_corpus(&self) -> bool {
        let is_annotated = |text| {
            let format = corpus::CorpusFormat::of(&corpus::TextProbe::new(text, self.extension));
            format.is_some_and(|format| format.has_lemmas(text))
        };
        self.text.is_some_and(is_annotated)
            || self.headed_columns().is_some_and(|shape| shape.is_corpus())
    }

    pub(super) fn is_table(&self) -> bool {
        self.root.is_none() && lexicon_table::recognises(self.table, self.reading)
    }

    pub(super) fn is_apertium_source(&self) -> bool {
        let has_symbols = |text: &TextFile| text.content.contains("<sdefs");
        self.root.as_deref() == Some("dictionary")
            && (matches!(self.extension, "dix" | "metadix") || self.text.is_some_and(has_symbols))
    }

    pub(super) fn is_cldf(&self) -> bool {
        self.root.is_none() && cldf::recognises(self.table)
    }

    /// Whether the file lists forms, lemmas and tags. Three columns without a header count only if
    /// no other format fits.
    pub(super) fn is_triples(&self) -> bool {
        let is_another = || self.root.is_some() || self.is_table() || self.description().is_some();
        self.headed_columns().is_some()
            || (!is_another()
                && TripleColumns::headerless(self.table, self.reading, false).is_some()
                && !self.is_cldf())
    }
}
