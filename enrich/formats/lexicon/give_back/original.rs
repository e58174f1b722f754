//! A dictionary's own file, kept with all that is needed to read it again as it was read.

use serde::{Deserialize, Serialize};

use crate::files::{Encoding, InputError, Overrides, Verbatim};
use crate::formats::lexicon::articles::{ArticleSyntax, Articles, PartsOfSpeech};
use crate::lexicon::{Document, Lexicon, LexiconBuilder};

/// Version 1 joined the articles that share a name, and recorded no encoding that was guessed.
const VERSION: u32 = 2;
const SETTINGS_SUFFIX: &str = ".json";

/// Finds the syntax of a format by the name that [`SourceReading`] keeps.
pub(super) type SyntaxLookup = fn(&str) -> Option<&'static ArticleSyntax>;

/// How the file was read. It is kept as a document of its own, beside the file.
#[derive(Serialize, Deserialize)]
pub(in crate::formats::lexicon) struct SourceReading {
    version: u32,
    format: String,
    /// The name by which facts cite the file.
    pub(super) origin: String,
    encoding: Option<String>,
    pub(super) columns: Overrides,
    pub(super) parts_of_speech: PartsOfSpeech,
}

impl SourceReading {
    pub(in crate::formats::lexicon) fn new(
        format: &str,
        origin: &str,
        encoding: Option<&str>,
        columns: Overrides,
        parts_of_speech: PartsOfSpeech,
    ) -> Self {
        let (format, origin, encoding) = (format.into(), origin.into(), encoding.map(Into::into));
        Self { version: VERSION, format, origin, encoding, columns, parts_of_speech }
    }

    /// Keeps a `file` with these settings. If another file has its name, it is numbered: `words-2.tei`.
    pub(in crate::formats::lexicon) fn keep(&self, file: Document, builder: &mut LexiconBuilder) {
        let (stem, extension) = file.name.split_at(file.name.rfind('.').unwrap_or(file.name.len()));
        let (mut name, mut number) = ([Document::SOURCES, &file.name].concat(), 1);
        while builder.kept(&name).is_some_and(|kept| kept.bytes != file.bytes) {
            number += 1;
            name = format!("{}{stem}-{number}{extension}", Document::SOURCES);
        }
        let bytes = serde_json::to_vec_pretty(self).expect("its keys are all strings");
        builder.keep(Document { name: [&name, SETTINGS_SUFFIX].concat(), bytes });
        builder.keep(Document { name, bytes: file.bytes });
    }
}

/// A dictionary's file as it was imported, with how to read it.
pub(in crate::formats::lexicon) struct Original<'a> {
    pub(super) name: &'a str,
    pub(super) bytes: &'a [u8],
    pub(super) settings: SourceReading,
    pub(super) syntax: &'static ArticleSyntax,
}

/// A dictionary's file, with the articles and the lexicon that are read from it.
pub(super) struct ParsedOriginal {
    pub(super) file: Verbatim,
    pub(super) articles: Articles,
    pub(super) lexicon: Lexicon,
}

impl<'a> Original<'a> {
    /// The files that a lexicon has kept.
    pub(in crate::formats::lexicon) fn all_of(
        lexicon: &'a Lexicon,
        syntax_named: SyntaxLookup,
    ) -> Result<Vec<Self>, InputError> {
        let mut originals = Vec::new();
        for Document { name, bytes } in &lexicon.documents {
            let is_settings =
                |other: &&Document| other.name.strip_suffix(SETTINGS_SUFFIX) == Some(name);
            let (Some(name), Some(kept)) =
                (name.strip_prefix(Document::SOURCES), lexicon.documents.iter().find(is_settings))
            else {
                continue;
            };
            let fault = |cause: String| InputError::new(kept.name.as_ref(), cause);
            let damaged =
                |error| fault(format!("damaged ({error}); run and load the dictionary again"));
            let settings: serde_json::Value =
                serde_json::from_slice(&kept.bytes).map_err(damaged)?;
            let needs_newer = || fault("it needs a newer enrich".to_owned());
            if settings["version"].as_u64().is_some_and(|version| version > VERSION.into()) {
                return Err(needs_newer());
            }
            let settings: SourceReading = serde_json::from_value(settings).map_err(damaged)?;
            let syntax = syntax_named(&settings.format).ok_or_else(needs_newer)?;
            originals.push(Self { name, bytes, settings, syntax });
        }
        Ok(originals)
    }

    /// Reads the file's original or edited bytes, for comparison with `current`.
    pub(super) fn read(
        &self,
        bytes: &[u8],
        current: &Lexicon,
    ) -> Result<ParsedOriginal, InputError> {
        let SourceReading { version, origin, encoding, columns, parts_of_speech, .. } =
            &self.settings;
        let mut encoding = encoding.as_deref().and_then(|label| label.parse().ok());
        if *version == 1 {
            encoding = encoding.or_else(|| Encoding::unrecorded(self.bytes));
        }
        let file = Verbatim::decode(self.name.as_ref(), bytes, encoding)?;
        let mut articles = (self.syntax.read)(&file.text, columns)?;
        if *version > 1 {
            articles.number_homographs(parts_of_speech, &current.writing);
        }
        let mut builder = LexiconBuilder::new(&current.writing);
        articles.add_to(&mut builder, &origin.as_str().into(), parts_of_speech);
        Ok(ParsedOriginal { file, articles, lexicon: builder.build() })
    }
}
