//! A dictionary's own file, kept with all that is needed to read it again as it was read.

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};

use crate::Observer;
use crate::files::{Encoding, InputError, Overrides, Verbatim};
use crate::formats::lexicon::articles::{
    Anchor, Article, ArticleSyntax, Articles, FollowUp, PartsOfSpeech, Statement, TextEdit, Topic,
};
use crate::formats::xml::escape;
use crate::lexicon::{Document, Lexicon, LexiconBuilder};

/// Version 1 joined the articles that share a name, and recorded no encoding that was guessed.
/// Version 2 kept the star of a bound root in LIFT, and read the bare endings of Toolbox as forms.
const VERSION: u32 = 3;
const SETTINGS_SUFFIX: &str = ".json";

/// Finds the syntax of a format by the name that [`SourceReading`] keeps.
pub(super) type SyntaxLookup = fn(&str) -> Option<&'static ArticleSyntax>;
/// The first article of each lemma and UPOS. A variant that is only listed in another has none.
pub(super) type FirstArticles<'a> = FxHashMap<(String, &'a str), &'a Article>;

/// How the file was read. It is kept as a document of its own, beside the file.
#[derive(Serialize, Deserialize)]
pub(crate) struct SourceReading {
    version: u32,
    format: String,
    /// The name by which facts cite the file.
    pub(super) origin: String,
    encoding: Option<String>,
    pub(super) columns: Overrides,
    parts_of_speech: PartsOfSpeech,
}

impl SourceReading {
    pub(crate) fn new(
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
    pub(crate) fn keep(&self, file: Document, builder: &mut LexiconBuilder) {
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
pub(crate) struct Original<'a> {
    pub(super) name: &'a str,
    pub(super) bytes: &'a [u8],
    pub(super) settings: SourceReading,
    pub(super) syntax: &'static ArticleSyntax,
}

impl<'a> Original<'a> {
    /// The files that a lexicon has kept.
    pub(crate) fn all_of(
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

    fn decode(&self, bytes: &[u8]) -> Result<Verbatim, InputError> {
        let mut encoding = self.settings.encoding.as_deref().and_then(|label| label.parse().ok());
        if self.settings.version == 1 {
            encoding = encoding.or_else(|| Encoding::unrecorded(self.bytes));
        }
        Verbatim::decode(self.name.as_ref(), bytes, encoding)
    }

    /// The edited bytes, with what their format needs after a change.
    pub(super) fn followed_up(
        &self,
        bytes: Vec<u8>,
        observer: &dyn Observer,
    ) -> Result<Vec<u8>, InputError> {
        if bytes == self.bytes {
            return Ok(bytes);
        }
        let (original, edited) = (self.decode(self.bytes)?, self.decode(&bytes)?);
        let FollowUp { edits, warnings } = (self.syntax.follow_up)(&original.text, &edited.text)?;
        for warning in warnings {
            observer.warn(&format!("{}: {warning}", self.name));
        }
        Ok(if edits.is_empty() { bytes } else { edited.edited(edits) })
    }

    /// Reads the file's original or edited bytes.
    pub(super) fn read(
        &'a self,
        bytes: Vec<u8>,
        current: &'a Lexicon,
    ) -> Result<KeptDictionary<'a>, InputError> {
        let SourceReading { version, origin, columns, parts_of_speech: parts, .. } = &self.settings;
        let file = self.decode(&bytes)?;
        let read = if *version > 2 { self.syntax.read } else { self.syntax.read_version_2 };
        let mut articles = read(&file.text, columns)?;
        if *version > 1 {
            articles.number_homographs(parts, &current.writing);
        }
        let mut builder = LexiconBuilder::new(&current.writing);
        articles.add_to(&mut builder, &origin.as_str().into(), parts);
        let (original, lexicon, renamings) = (self, builder.build(), 0);
        Ok(KeptDictionary { original, parts, current, bytes, file, articles, lexicon, renamings })
    }
}

/// A dictionary's file, with the articles and the lexicon that are read from it.
pub(super) struct KeptDictionary<'a> {
    pub(super) original: &'a Original<'a>,
    pub(super) parts: &'a PartsOfSpeech,
    /// The lexicon that it is to agree with.
    pub(super) current: &'a Lexicon,
    pub(super) bytes: Vec<u8>,
    pub(super) file: Verbatim,
    pub(super) articles: Articles,
    pub(super) lexicon: Lexicon,
    /// How many of its lexemes have been given another name.
    pub(super) renamings: usize,
}

impl KeptDictionary<'_> {
    pub(super) fn first_articles(&self) -> FirstArticles<'_> {
        let mut articles = FirstArticles::default();
        for article in self.articles.articles.iter().filter(|article| !article.is_form) {
            for upos in article.parts_of_speech(self.parts) {
                articles.entry((article.lemma(), upos)).or_insert(article);
            }
        }
        articles
    }

    /// The label that the file most often has for each UPOS.
    pub(super) fn usual_labels(&self) -> FxHashMap<&str, &str> {
        let mut uses = BTreeMap::<&str, usize>::new();
        for article in self.articles.articles.iter().filter(|article| !article.is_form) {
            // A label such as `v.tr` would say more than the lexicon does.
            for label in article.labels().filter(|label| !PartsOfSpeech::gives_valency(label)) {
                *uses.entry(label).or_default() += 1;
            }
        }
        let mut uses = Vec::from_iter(uses);
        uses.sort_by_key(|(_, times)| *times);
        uses.into_iter().map(|(label, _)| (self.parts.upos(label), label)).collect()
    }

    /// The heading and value of each cell that stands inside another statement and goes with it,
    /// as the comment on a variant does.
    pub(super) fn dependent_cells(&self) -> FxHashSet<(&str, &str)> {
        let mut cells = FxHashSet::default();
        for section in self.articles.articles.iter().flat_map(Article::all_sections) {
            for said in &section.statements {
                let (Topic::Column(heading), Some(span)) = (&said.topic, &said.span) else {
                    continue;
                };
                let mut others = section.statements.iter().filter_map(|other| other.span.as_ref());
                if others.any(|other| {
                    other != span && other.start <= span.start && span.end <= other.end
                }) {
                    cells.insert((&**heading, &*said.value));
                }
            }
        }
        cells
    }

    /// XML can write any letter as a reference. Another format is held to its encoding.
    pub(super) fn can_hold(&self, text: &str) -> bool {
        self.original.syntax.is_xml || self.file.can_hold(text)
    }

    pub(super) fn escaped(&self, text: &str) -> String {
        if self.original.syntax.is_xml { escape(text) } else { text.to_owned() }
    }

    /// The edit that adds a statement to an article, if the format has a way and a place to say it.
    pub(super) fn insertion(
        &self,
        statement: &Statement,
        article: &Article,
        anchor: Option<&Anchor>,
    ) -> Option<TextEdit> {
        let Original { syntax, settings, .. } = self.original;
        Some(anchor?.insertion(&[(syntax.statement)(statement, article, &settings.columns)?]))
    }
}
