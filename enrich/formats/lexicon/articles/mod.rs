//! Dictionaries that are made of articles: TEI, LIFT, Toolbox, CLDF and Wiktextract.
//!
//! A reader turns a file into [`Articles`], which keep where each statement stands, so that the
//! file can be given back. One article may give several lexemes: one for each part of speech, and
//! one for each variant.

pub(super) mod cldf;
mod homographs;
mod lexemes;
pub(super) mod lift;
mod markup;
mod slots;
pub(super) mod tei;
pub(super) mod toolbox;
pub(super) mod wiktextract;

use std::ops::Range;

use sha2::{Digest, Sha256};

pub(super) use self::lexemes::{ArticleClaim, PartsOfSpeech};
pub(crate) use self::lexemes::{upos_of_label, with_dictionary_labels};
pub(super) use self::slots::{NameSlots, Slot};
use crate::files::{InputError, Overrides, Tally, TextFile, hex, nfc};
use crate::lexicon::{Field, LexemeId, Lexicon};

/// The column of translations. Those whose heading begins so are glosses too.
pub(super) const GLOSS: &str = "gloss";
/// The column that keeps a part of speech as the dictionary writes it.
pub(crate) const LABEL_COLUMN: &str = "pos_label";
/// The field by which an article says that it is one lexeme with its namesake, and no homograph.
pub(super) const FUSED_WITH: &str = "fused_with";
const DEFINITION: &str = "definition";

/// How a format that is given back is read, and how it says something new.
pub(super) struct ArticleSyntax {
    pub(super) name: &'static str,
    pub(super) read: fn(&TextFile, &Overrides) -> Result<Articles, InputError>,
    /// Writes one statement. Gives `None` if the format has no way to say it.
    pub(super) statement: fn(&Statement, &Article, &Overrides) -> Option<String>,
    /// Writes the lines of a whole article.
    pub(super) article: fn(&Article, &Overrides) -> Vec<String>,
    pub(super) is_xml: bool,
}

#[derive(Default)]
pub(super) struct Articles {
    pub(super) articles: Vec<Article>,
    /// The line of each entry that gave no article, the reason, and how it begins.
    skipped: Vec<(usize, &'static str, String)>,
    /// What was read, but may not be what its writer meant.
    doubts: Tally,
    /// Where a new article goes.
    pub(super) end: Option<Anchor>,
}

#[derive(Default)]
pub(super) struct Article {
    pub(super) word: String,
    /// Its homograph number, or nothing.
    pub(super) number: String,
    /// Its lemma in the file, if it has been given another number to tell it from a namesake.
    pub(super) stated_lemma: Option<String>,
    /// What the file's cross-references call it.
    pub(super) id: Option<String>,
    /// The other ids that stand for it, such as those of its senses.
    other_ids: Vec<String>,
    pub(super) language: Option<String>,
    /// The language of its glosses.
    pub(super) gloss_language: Option<String>,
    /// The work that it cites as its own source.
    source: Option<String>,
    /// Whether it only says whose inflected form it is, and so is no lexeme.
    pub(super) is_form: bool,
    line: usize,
    pub(super) span: Range<usize>,
    pub(super) slots: NameSlots,
    /// What it says for all its parts of speech.
    pub(super) common: ArticleSection,
    /// Its homographs and senses.
    pub(super) sections: Vec<ArticleSection>,
}

#[derive(Default)]
pub(super) struct ArticleSection {
    /// Its parts of speech, as written. Without any it speaks for the whole article.
    pub(super) labels: Vec<String>,
    pub(super) statements: Vec<Statement>,
    /// Where it stands, if it states its parts of speech itself.
    pub(super) span: Option<Range<usize>>,
    /// Where a new form, variant or grammatical fact goes, if not at the end.
    pub(super) after_forms: Option<Anchor>,
    pub(super) end: Option<Anchor>,
}

/// What a statement is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Topic {
    Fact(Field),
    /// Another spelling of the headword.
    Variant,
    /// The lemma of which the headword is an inflected form.
    FormOf,
    Column(String),
}

#[derive(Clone)]
pub(super) struct Statement {
    pub(super) topic: Topic,
    pub(super) value: String,
    pub(super) tags: Vec<String>,
    /// The id of the article that the value names.
    pub(super) target: Option<String>,
    line: usize,
    /// The bytes to cut from the file if the statement is withdrawn.
    pub(super) span: Option<Range<usize>>,
    /// Where the value stands, if it is plain text that another can replace.
    pub(super) value_span: Option<Range<usize>>,
}

/// A place for something new, and the white space that sets it off as its neighbours are.
#[derive(Clone)]
pub(super) struct Anchor {
    pub(super) offset: usize,
    pub(super) separator: String,
    /// The namespace prefix of the XML elements there, with its colon.
    pub(super) prefix: String,
}

impl Articles {
    fn doubt(&mut self, line: usize, what: &str) {
        self.doubts.add(what, 1, || format!("line {line}"));
    }

    fn skip(&mut self, line: usize, why: &'static str, content: &str) {
        const SHOWN: usize = 80;
        self.skipped.push((line, why, tidy(content).chars().take(SHOWN).collect()));
    }
}

impl Article {
    pub(super) fn lemma(&self) -> String {
        [&*self.word, &self.number].concat()
    }

    /// An article with a lexeme's name, and no statement yet.
    pub(super) fn named(lexicon: &Lexicon, id: LexemeId, label: &str) -> Self {
        let lexeme = &lexicon[id];
        let (word, number) = lexeme.lemma.split_at(lexeme.word().len());
        let common = ArticleSection { labels: vec![label.to_owned()], ..ArticleSection::default() };
        Self { word: word.to_owned(), number: number.to_owned(), common, ..Self::default() }
    }

    /// An article with all that holds of a lexeme. Its id is the lexeme's place in the lexicon.
    fn of(lexicon: &Lexicon, id: LexemeId, language: &str) -> Self {
        let lexeme = &lexicon[id];
        let mut article = Self::named(lexicon, id, &lexeme.upos);
        article.id = Some(format!("e{id}"));
        article.language = Some(language.to_owned());
        article.source = lexeme.provenance.sources.text();
        for fact in lexeme.facts.iter().filter(|fact| fact.holds()) {
            let mut statement = Statement::new(Topic::Fact(fact.field), &fact.value, 0);
            statement.tags = fact.tags.iter().map(str::to_owned).collect();
            let other =
                lexicon.find(&fact.value, &lexeme.upos).filter(|&other| lexicon[other].holds());
            statement.target = other.map(|other| format!("e{other}"));
            article.common.statements.push(statement);
        }
        for (heading, cell) in lexicon.cells(lexeme) {
            article.common.statements.push(Statement::new(Topic::column(heading), cell, 0));
        }
        article
    }

    pub(super) fn all_sections(&self) -> impl Iterator<Item = &ArticleSection> {
        std::iter::once(&self.common).chain(&self.sections)
    }

    pub(super) fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.all_sections().flat_map(|section| &section.statements)
    }

    fn ids(&self) -> impl Iterator<Item = &str> {
        self.id.iter().chain(&self.other_ids).map(String::as_str)
    }

    pub(super) fn is_fused(&self) -> bool {
        self.statements()
            .any(|said| matches!(&said.topic, Topic::Column(name) if name == FUSED_WITH))
    }

    fn statements_mut(&mut self) -> impl Iterator<Item = &mut Statement> {
        let sections = std::iter::once(&mut self.common).chain(&mut self.sections);
        sections.flat_map(|section| &mut section.statements)
    }

    /// An article without a gloss is glossed by its definitions.
    fn gloss_by_definitions(&mut self) {
        let [gloss, definition] = [GLOSS, DEFINITION].map(Topic::column);
        if self.statements_mut().all(|statement| statement.topic != gloss) {
            for statement in self.statements_mut().filter(|statement| statement.topic == definition)
            {
                statement.topic = gloss.clone();
            }
        }
    }
}

impl ArticleSection {
    /// Adds a statement, unless its value is empty.
    fn push(&mut self, statement: Statement) {
        if !statement.value.is_empty() {
            self.statements.push(statement);
        }
    }
}

impl Anchor {
    /// The edit that puts lines here, in the indentation and with the prefix of their neighbours.
    pub(super) fn insertion(&self, lines: &[String]) -> (Range<usize>, String) {
        let Self { offset, separator, prefix } = self;
        let mut text = match separator.rfind('\n') {
            Some(line_end) => lines.join(&separator[line_end..]),
            None => lines.iter().map(|line| line.trim_start()).collect(),
        };
        if !prefix.is_empty() {
            let prefixed = |tag: &str| match tag.strip_prefix('/') {
                Some(name) => format!("</{prefix}{name}"),
                None => format!("<{prefix}{tag}"),
            };
            text = text.split('<').skip(1).map(prefixed).collect();
        }
        (*offset..*offset, format!("{separator}{text}"))
    }
}

impl Topic {
    pub(super) fn column(heading: &str) -> Self {
        Self::Column(heading.to_owned())
    }
}

impl Statement {
    pub(super) fn new(topic: Topic, value: &str, line: usize) -> Self {
        let (value, tags) = (value.to_owned(), Vec::new());
        Self { topic, value, tags, target: None, line, span: None, value_span: None }
    }

    fn tagged(self, tags: impl IntoIterator<Item = String>) -> Self {
        Self { tags: tags.into_iter().filter(|tag| !tag.is_empty()).collect(), ..self }
    }
}

/// Puts text on one line and normalises it as the decoder would, since a file that is given back is
/// read verbatim.
fn tidy(text: &str) -> String {
    let on_one_line = Vec::from_iter(text.split_whitespace()).join(" ");
    nfc(&on_one_line).replace(['\u{FEFF}', '\u{1A}'], "")
}

/// An XML id that depends on `content` alone, and so meets none of a file's own.
pub(super) fn identifier(content: &str) -> String {
    format!("id-{}", &hex(&Sha256::digest(content))[..16])
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.trim().chars().all(char::is_numeric)
}
