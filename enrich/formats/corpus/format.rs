//! The table of corpus formats. To add one, write its file and give it a line here.

use super::{
    ParsedText, TextProbe, alto, conllu, conllu_plus, docx, elan, flextext, html, odt, page, penn,
    tei, toolbox, vertical,
};
use crate::corpus::Word;
use crate::files::{InputError, TextFile};
use crate::formats::ReadOptions;
use crate::text::Tokeniser;

type CorpusRecogniser = fn(&TextProbe<'_>) -> bool;
type ReadCorpusFn = fn(&TextFile, ReadOptions<'_>, &mut ParsedText<'_>) -> Result<(), InputError>;

pub(in crate::formats) struct CorpusFormat {
    /// The format's name in `run.json`.
    pub(super) name: &'static str,
    /// The format's name in messages.
    pub(super) title: &'static str,
    recognises: CorpusRecogniser,
    pub(super) read: ReadCorpusFn,
}

/// The corpus formats. The first that recognises a file reads it. A file that none recognises is in
/// columns, or is plain text.
pub(super) const FORMATS: [CorpusFormat; 14] = [
    CorpusFormat::new("conllu", "CoNLL-U Plus", conllu_plus::recognises, conllu_plus::read),
    CorpusFormat::new("conllu", "CoNLL-U", conllu::recognises, conllu::read),
    CorpusFormat::new("penn", "Penn brackets", penn::recognises, penn::read),
    CorpusFormat::new("vertical", "vertical text", vertical::recognises, vertical::read),
    CorpusFormat::new("html", "HTML", html::recognises, html::read),
    CorpusFormat::new("tei", "TEI", tei::recognises, tei::read),
    CorpusFormat::new("alto", "ALTO", alto::recognises, alto::read),
    CorpusFormat::new("page", "PAGE", page::recognises, page::read),
    CorpusFormat::new("elan", "ELAN", elan::recognises, elan::read),
    CorpusFormat::new("flextext", "FLExText", flextext::recognises, flextext::read),
    CorpusFormat::new("toolbox", "Toolbox", toolbox::recognises, toolbox::read),
    CorpusFormat::new("docx", "docx", docx::recognises, docx::read),
    CorpusFormat::new("odt", "odt", odt::recognises, odt::read),
    CorpusFormat::new("elan-table", "ELAN's table", elan::recognises_table, elan::read_table),
];

impl CorpusFormat {
    const fn new(
        name: &'static str,
        title: &'static str,
        recognises: CorpusRecogniser,
        read: ReadCorpusFn,
    ) -> Self {
        Self { name, title, recognises, read }
    }

    pub(in crate::formats) fn of(probe: &TextProbe<'_>) -> Option<&'static Self> {
        FORMATS.iter().find(|format| (format.recognises)(probe))
    }

    /// Whether the words of a text may have lemmas, so that it can serve as a lexicon.
    pub(in crate::formats) fn has_lemmas(&self, text: &TextFile) -> bool {
        match self.name {
            "tei" => ["<w ", ":w ", "<w\n", "<tok ", "<tok\n"]
                .iter()
                .any(|tag| text.content.contains(tag)),
            name => matches!(name, "conllu" | "vertical" | "elan" | "flextext" | "toolbox"),
        }
    }

    /// The tokens of a text, with all the annotation that is no tagger's guess.
    pub(in crate::formats) fn words(
        &self,
        text: &TextFile,
        reading: ReadOptions<'_>,
    ) -> Result<Vec<Word>, InputError> {
        let tokeniser = Tokeniser::new(reading.writing.clone(), []);
        let mut parsed = ParsedText::new(&tokeniser, true);
        (self.read)(text, reading, &mut parsed)?;
        parsed.flush();
        let mut words = parsed.words();
        words.iter_mut().for_each(Word::forget_guesses);
        Ok(words)
    }
}
