//! Dictionaries that are made of articles: TEI, LIFT, Toolbox, CLDF and Wiktextract.
//!
//! A reader turns a file into [`Articles`], which keep where each statement stands, so that the
//! file can be given back. One article may give several lexemes: one for each part of speech, and
//! one for each variant.

pub(super) mod cldf;
pub(super) mod editing;
mod homographs;
mod lexemes;
pub(super) mod lift;
mod markup;
mod slots;
pub(super) mod tei;
mod timestamp;
pub(super) mod toolbox;
pub(super) mod wiktextract;

use std::ops::Range;

use sha2::{Digest, Sha256};

use self::lexemes::PartsOfSpeech;
use self::slots::{DeletionSlots, NameSlots, Slot};
use crate::files::{InputError, Overrides, Tally, TextFile, hex, nfc};
use crate::lexicon::{Field, LexemeId, Lexicon};

/// The column of translations. Those whose heading begins so are glosses too.
pub(super) const GLOSS: &str = "gloss";
/// The column that keeps a part of speech as the dictionary writes it.
pub(crate) const LABEL_COLUMN: &str = "pos_label";
/// The field by which an article says that it is one lexeme with its namesake, and no homograph.
const FUSED_WITH: &str = "fused_with";
const DEFINITION: &str = "definition";

/// A range of a file's text, and what to put in its place.
type TextEdit = (Range<usize>, String);

type ReadArticles = fn(&TextFile, &Overrides) -> Result<Articles, InputError>;

/// What a file needs once it has been edited, and what its user has to know.
#[derive(Default)]
struct FollowUp {
    edits: Vec<TextEdit>,
    warnings: Vec<String>,
}

/// How a format that is given back is read, and how it says something new.
pub(super) struct ArticleSyntax {
    pub(super) name: &'static str,
    pub(super) read: ReadArticles,
    /// Reads a file that was kept in version 1 or 2, so that it agrees with its lexicon.
    read_version_2: ReadArticles,
    /// Writes one statement. Gives `None` if the format has no way to say it.
    statement: fn(&Statement, &Article, &Overrides) -> Option<String>,
    /// Writes the lines of a whole article.
    article: fn(&Article, &Overrides) -> Vec<String>,
    /// Compares the original with the edited file.
    follow_up: fn(&TextFile, &TextFile) -> Result<FollowUp, InputError>,
    /// Whether a link can name an article only by its id.
    links_by_id: bool,
    pub(super) is_xml: bool,
}

#[derive(Default)]
pub(super) struct Articles {
    articles: Vec<Article>,
    /// The line of each entry that gave no article, the reason, and how it begins.
    skipped: Vec<(usize, &'static str, String)>,
    /// What was read, but may not be what its writer meant.
    doubts: Tally,
    /// Where a new article goes.
    end: Option<Anchor>,
    /// The languages of a new article and of its glosses, where the file has usual ones.
    language: Option<String>,
    gloss_language: Option<String>,
    /// The ids of the entries that are marked as deleted.
    deleted_ids: Vec<String>,
}

#[derive(Default)]
struct Article {
    word: String,
    /// Its homograph number, or nothing.
    number: String,
    /// Its lemma in the file, if it has been given another number to tell it from a namesake.
    stated_lemma: Option<String>,
    /// What the file's cross-references call it.
    id: Option<String>,
    /// What FLEx knows it by.
    guid: Option<String>,
    /// The other ids that stand for it, such as those of its senses.
    other_ids: Vec<String>,
    language: Option<String>,
    /// The language of its glosses.
    gloss_language: Option<String>,
    /// FLEx's type of its headword, such as `stem` or `suffix`.
    morph_type: Option<String>,
    /// The work that it cites as its own source.
    source: Option<String>,
    /// Whether it only says whose inflected form it is, and so is no lexeme.
    is_form: bool,
    line: usize,
    span: Range<usize>,
    slots: NameSlots,
    /// The place for an id, if it has none and a link needs one.
    id_slot: Option<Slot>,
    /// Where it is marked as deleted, if it is not simply to be cut.
    deletion: Option<DeletionSlots>,
    /// What it says for all its parts of speech.
    common: ArticleSection,
    /// Its homographs and senses.
    sections: Vec<ArticleSection>,
}

#[derive(Default)]
struct ArticleSection {
    /// Its parts of speech, as written. Without any it speaks for the whole article.
    labels: Vec<String>,
    statements: Vec<Statement>,
    /// Where it stands, if it states its parts of speech itself.
    span: Option<Range<usize>>,
    /// Where a new form, variant or grammatical fact goes, if not at the end.
    after_forms: Option<Anchor>,
    /// The place for the gloss of a sense that lacks one.
    gloss_slot: Option<Slot>,
    end: Option<Anchor>,
}

/// What a statement is about.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Topic {
    Fact(Field),
    /// Another spelling of the headword.
    Variant,
    /// The lemma of which the headword is an inflected form.
    FormOf,
    Column(String),
}

#[derive(Clone)]
struct Statement {
    topic: Topic,
    value: String,
    tags: Vec<String>,
    /// The id of the article that the value names.
    target: Option<String>,
    /// The part of speech that a new statement is for, as its article writes it.
    label: Option<String>,
    line: usize,
    /// The bytes to cut from the file if the statement is withdrawn.
    span: Option<Range<usize>>,
    /// Where the value stands, if it is plain text that another can replace.
    value_span: Option<Range<usize>>,
}

/// A place for something new, and the white space that sets it off as its neighbours are.
#[derive(Clone)]
struct Anchor {
    offset: usize,
    separator: String,
    /// The namespace prefix of the XML elements there, with its colon.
    prefix: String,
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
    fn lemma(&self) -> String {
        [&*self.word, &self.number].concat()
    }

    /// An article with a lexeme's name, and no statement yet.
    fn named(lexicon: &Lexicon, id: LexemeId, label: &str) -> Self {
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
        article.guid = Some(guid(&format!("{language} {} {}", lexeme.lemma, lexeme.upos)));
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

    fn all_sections(&self) -> impl Iterator<Item = &ArticleSection> {
        std::iter::once(&self.common).chain(&self.sections)
    }

    fn statements(&self) -> impl Iterator<Item = &Statement> {
        self.all_sections().flat_map(|section| &section.statements)
    }

    fn ids(&self) -> impl Iterator<Item = &str> {
        self.id.iter().chain(&self.guid).chain(&self.other_ids).map(String::as_str)
    }

    fn is_fused(&self) -> bool {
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
    fn insertion(&self, lines: &[String]) -> TextEdit {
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
    fn column(heading: &str) -> Self {
        Self::Column(heading.to_owned())
    }
}

impl Statement {
    fn new(topic: Topic, value: &str, line: usize) -> Self {
        let (value, tags) = (value.to_owned(), Vec::new());
        Self { topic, value, tags, target: None, label: None, line, span: None, value_span: None }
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
fn identifier(content: &str) -> String {
    format!("id-{}", &hex(&Sha256::digest(content))[..16])
}

/// A UUID that depends on `content` alone. It is of version 8, which RFC 9562 leaves for such hashes.
fn guid(content: &str) -> String {
    let mut bytes = Sha256::digest(content);
    bytes[6] = 0x80 | (bytes[6] & 0x0F);
    bytes[8] = 0x80 | (bytes[8] & 0x3F);
    [0..4, 4..6, 6..8, 8..10, 10..16].map(|group| hex(&bytes[group])).join("-")
}

fn is_number(text: &str) -> bool {
    !text.is_empty() && text.trim().chars().all(char::is_numeric)
}
