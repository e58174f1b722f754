//! Turning changes into edits of a dictionary's text.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::changes::{LexemeItem, SourceChange};
use super::original::{Original, ParsedOriginal};
use crate::formats::lexicon::articles::{
    Anchor, Article, ArticleClaim, Articles, LABEL_COLUMN, PartsOfSpeech, Statement, Topic,
    identifier,
};
use crate::formats::xml::escape;
use crate::language::spelling::is_slip_for;
use crate::lexicon::{Field, Lexicon, split_list};

/// A lemma and a UPOS.
type LexemeName<'a> = (&'a str, &'a str);

pub(super) struct ArticleEditor<'a> {
    original: &'a Original<'a>,
    content: &'a ParsedOriginal,
    current: &'a Lexicon,
    parts: &'a PartsOfSpeech,
    /// The first article of each lemma and UPOS.
    articles: FxHashMap<(String, &'a str), &'a Article>,
    /// The commonest label of each UPOS.
    labels: FxHashMap<&'a str, &'a str>,
    /// The id of each article that is added.
    new_ids: FxHashMap<LexemeName<'a>, String>,
    /// What to put in the place of each range.
    edits: Vec<(Range<usize>, String)>,
    /// What is to be taken back, with its lexeme. A new value may take its place.
    withdrawn: Vec<(LexemeName<'a>, &'a Statement)>,
}

impl<'a> ArticleEditor<'a> {
    pub(super) fn new(
        original: &'a Original<'a>,
        content: &'a ParsedOriginal,
        current: &'a Lexicon,
    ) -> Self {
        let parts = &original.settings.parts_of_speech;
        let mut articles = FxHashMap::default();
        for article in content.articles.articles.iter().filter(|article| !article.is_form) {
            for upos in article.parts_of_speech(parts) {
                articles.entry((article.lemma(), upos)).or_insert(article);
            }
        }
        let labels = commonest_labels(&content.articles, parts);
        let (edits, withdrawn) = (Vec::new(), Vec::new());
        Self {
            original,
            content,
            current,
            parts,
            articles,
            labels,
            new_ids: FxHashMap::default(),
            edits,
            withdrawn,
        }
    }

    /// Whether a lexeme has an article of its own, and is not only listed as a variant in another.
    pub(super) fn has_article(&self, lemma: &str, upos: &str) -> bool {
        self.articles.contains_key(&(lemma.to_owned(), upos))
    }

    fn article(&self, (lemma, upos): LexemeName<'a>) -> Option<&'a Article> {
        // The file's own apostrophes may differ from the lexicon's.
        let lexeme = &self.content.lexicon[self.content.lexicon.find(lemma, upos)?];
        self.articles.get(&(lexeme.lemma.clone(), upos)).copied()
    }

    /// Makes the removals. A part of the file goes only if the lexicon has kept nothing that it
    /// says.
    pub(super) fn remove(&mut self, removals: &'a [SourceChange]) {
        if removals.is_empty() {
            return;
        }
        let mut removed: FxHashMap<LexemeName<'a>, Vec<Option<&LexemeItem>>> = FxHashMap::default();
        for SourceChange { lemma, upos, item, .. } in removals {
            removed.entry((lemma, upos)).or_default().push(item.as_ref());
        }
        for article in &self.content.articles.articles {
            let (mut is_all_gone, mut needed) = (true, FxHashSet::default());
            let (mut withdrawn, lemma) = (Vec::new(), article.lemma());
            article.for_each_claim(self.parts, |claim| {
                let lexicon = &self.content.lexicon;
                let lexeme = lexicon.find(claim.lemma, claim.upos).map(|id| &lexicon[id]);
                let name = lexeme.map(|lexeme| (&*lexeme.lemma, &*lexeme.upos));
                let gone = name.and_then(|name| removed.get(&name)).map_or(&[][..], Vec::as_slice);
                let is_gone = is_withdrawn(&claim, gone);
                is_all_gone &= is_gone;
                match (claim.statement, name) {
                    // What is said of a lexeme that is gone goes with its section, or not at all.
                    (Some(_), Some(_)) if gone.contains(&None) && claim.lemma == lemma => {}
                    (Some(statement), Some(name)) if is_gone => withdrawn.push((name, statement)),
                    (Some(statement), _) => _ = needed.insert(statement.span.clone()),
                    (None, _) => {}
                }
            });
            if is_all_gone && !self.holds_another(&article.span) {
                self.cut(article.span.clone());
            } else {
                withdrawn.retain(|(_, statement)| !needed.contains(&statement.span));
                self.withdrawn.extend(withdrawn);
                self.cut_sections(article, &removed);
            }
        }
    }

    /// Cuts the sections whose parts of speech are all removed, from an article that stays.
    fn cut_sections(
        &mut self,
        article: &Article,
        removed: &FxHashMap<LexemeName<'a>, Vec<Option<&LexemeItem>>>,
    ) {
        let (lexicon, lemma, parts) = (&self.content.lexicon, article.lemma(), self.parts);
        let is_gone = |upos: &str| {
            let lexeme = lexicon.find(&lemma, upos).map(|id| &lexicon[id]);
            let gone = lexeme.and_then(|lexeme| removed.get(&(&*lexeme.lemma, &*lexeme.upos)));
            gone.is_some_and(|items| items.contains(&None))
        };
        // With no part of speech left, it would be read as another lexeme.
        if article.parts_of_speech(parts).into_iter().all(is_gone) {
            return;
        }
        for section in &article.sections {
            if let Some(span) = section.span.as_ref().filter(|span| !self.holds_another(span))
                && section.labels.iter().all(|label| is_gone(parts.upos(label)))
            {
                self.cut(span.clone());
            }
        }
    }

    /// Whether an article begins inside a span.
    fn holds_another(&self, span: &Range<usize>) -> bool {
        let all = &self.content.articles.articles;
        let next = all.partition_point(|other| other.span.start <= span.start);
        all.get(next).is_some_and(|next| next.span.start < span.end)
    }

    /// Cuts a span with the white space before it, so that no empty line is left.
    fn cut(&mut self, span: Range<usize>) {
        let start = self.content.file.text.content[..span.start].trim_end().len();
        self.edits.push((start..span.end, String::new()));
    }

    /// Makes the additions. Those to one lexeme must stand together in `additions`.
    pub(super) fn add(&mut self, additions: &[&'a SourceChange]) {
        let mut of_articles = Vec::new();
        let mut new = Vec::new();
        for changes in additions.chunk_by(|a, b| a.lemma == b.lemma && a.upos == b.upos) {
            let name = (&*changes[0].lemma, &*changes[0].upos);
            let items = Vec::from_iter(changes.iter().filter_map(|change| change.item.as_ref()));
            if let Some(article) = self.article(name) {
                of_articles.push((name, article, items));
            } else if let [LexemeItem { topic: Topic::Fact(Field::VariantOf), value, .. }] =
                items[..]
                && let Some(main) = self.article((value, name.1))
            {
                self.insert(&Statement::new(Topic::Variant, name.0, 0), main, name.1);
            } else {
                self.new_ids.insert(name, identifier(&format!("{} {}", name.0, name.1)));
                new.push((name, items));
            }
        }
        for (name, article, items) in of_articles {
            for item in items {
                let statement = self.statement(item, name.1);
                if !self.replace(name, &statement) {
                    self.insert(&statement, article, name.1);
                }
            }
        }
        // These come last, since the last article may end just where they begin.
        for (name, items) in new {
            self.append(name, items.iter().map(|item| self.statement(item, name.1)).collect());
        }
    }

    fn statement(&self, item: &'a LexemeItem, upos: &'a str) -> Statement {
        let mut statement = Statement::new(item.topic.clone(), &item.value, 0);
        statement.tags.clone_from(&item.tags);
        let other = (&*item.value, upos);
        statement.target = self
            .article(other)
            .map_or(self.new_ids.get(&other), |article| article.id.as_ref())
            .cloned();
        statement
    }

    /// Writes a corrected gloss or form where the old one stood, to keep all that is said of it
    /// there. Says whether it did.
    fn replace(&mut self, name: LexemeName<'a>, new: &Statement) -> bool {
        let is_corrected = |old: &Statement| match old.topic {
            Topic::Column(_) => true,
            Topic::Fact(Field::Forms) => {
                old.tags == new.tags && is_slip_for(&old.value, &new.value)
            }
            _ => false,
        };
        let is_replaced = |(owner, old): &(LexemeName<'_>, &Statement)| {
            *owner == name
                && old.topic == new.topic
                && is_corrected(old)
                && old.value_span.as_ref().is_some_and(|span| !span.is_empty())
        };
        let old =
            self.withdrawn.iter().find(|candidate| is_replaced(candidate)).map(|(_, old)| *old);
        let Some((old, span)) = old.and_then(|old| Some((old, old.value_span.clone()?))) else {
            return false;
        };
        self.withdrawn.retain(|(_, other)| !std::ptr::eq(*other, old));
        let on_one_line = new.value.replace(['\n', '\r'], " ");
        self.write(
            span,
            if self.original.syntax.is_xml { escape(&on_one_line) } else { on_one_line },
        );
        true
    }

    fn insert(&mut self, statement: &Statement, article: &Article, upos: &str) {
        // Where the article has several parts of speech, the statement is for one of them.
        let has_several = article.parts_of_speech(self.parts).len() > 1;
        let mut sections = article.sections.iter().filter(|section| section.end.is_some());
        let section = match (self.original.syntax.is_xml, has_several) {
            (true, true) => sections.find(|section| section.has(upos, self.parts)),
            (true, false) => None,
            (false, _) => sections.rfind(|section| section.has(upos, self.parts)),
        };
        let section = section.unwrap_or(&article.common);
        let is_of_the_head = matches!(
            statement.topic,
            Topic::Variant | Topic::Fact(Field::Forms | Field::Valency | Field::Headword)
        );
        let anchor =
            section.after_forms.as_ref().filter(|_| is_of_the_head).or(section.end.as_ref());
        let text =
            (self.original.syntax.statement)(statement, article, &self.original.settings.columns);
        if let Some((anchor, text)) = anchor.zip(text) {
            self.write_at(anchor, &[text]);
        }
    }

    fn append(&mut self, (lemma, upos): LexemeName<'a>, mut statements: Vec<Statement>) {
        let all = &self.content.articles;
        let (Some(id), Some(end), Some(last)) =
            (self.current.find(lemma, upos), &all.end, all.articles.last())
        else {
            return;
        };
        // A row that was copied in a table brings the dictionary's own label with it.
        let is_label = |statement: &mut Statement| statement.topic == Topic::column(LABEL_COLUMN);
        let mut own_labels =
            Vec::from_iter(statements.extract_if(.., is_label).map(|label| label.value));
        own_labels.retain(|label| self.parts.upos(label) == upos);
        let usual_label = self.labels.get(upos).copied().unwrap_or(upos);
        let mut article = Article::named(
            self.current,
            id,
            own_labels.first().map_or(usual_label, String::as_str),
        );
        article.id = self.new_ids.get(&(lemma, upos)).cloned();
        article.language.clone_from(&last.language);
        article.gloss_language.clone_from(&last.gloss_language);
        article.common.statements = statements;
        self.write_at(
            end,
            &(self.original.syntax.article)(&article, &self.original.settings.columns),
        );
    }

    fn write_at(&mut self, anchor: &Anchor, lines: &[String]) {
        let (range, text) = anchor.insertion(lines);
        self.write(range, text);
    }

    /// XML can write any letter as a reference. Another format is held to its encoding.
    fn write(&mut self, range: Range<usize>, text: String) {
        if self.original.syntax.is_xml || self.content.file.can_hold(&text) {
            self.edits.push((range, text));
        }
    }

    /// The edited file, or `None` if nothing is edited.
    pub(super) fn finish(mut self) -> Option<Vec<u8>> {
        for (_, statement) in std::mem::take(&mut self.withdrawn) {
            if let Some(span) = statement.span.clone() {
                self.cut(span);
            }
        }
        if self.edits.is_empty() {
            return None;
        }
        // Two lexemes of one article may ask for the same thing.
        let mut seen = FxHashSet::default();
        self.edits.retain(|edit| seen.insert(edit.clone()));
        Some(self.content.file.edited(self.edits))
    }
}

/// The label that a file most often has for each UPOS.
pub(super) fn commonest_labels<'a>(
    articles: &'a Articles,
    parts: &'a PartsOfSpeech,
) -> FxHashMap<&'a str, &'a str> {
    let mut uses = BTreeMap::<&str, usize>::new();
    for article in articles.articles.iter().filter(|article| !article.is_form) {
        // A label such as `v.tr` would say more than the lexicon does.
        for label in article.labels().filter(|label| !PartsOfSpeech::gives_valency(label)) {
            *uses.entry(label).or_default() += 1;
        }
    }
    let mut uses = Vec::from_iter(uses);
    uses.sort_by_key(|(_, times)| *times);
    uses.into_iter().map(|(label, _)| (parts.upos(label), label)).collect()
}

/// Whether a claim no longer holds. `gone` is what has been removed of the claim's lexeme.
fn is_withdrawn(claim: &ArticleClaim<'_, '_>, gone: &[Option<&LexemeItem>]) -> bool {
    let is_gone = |topic: &Topic, value: &str| {
        let is_same = |item: &&LexemeItem| {
            item.topic == *topic && item.value == value && item.tags.is_empty()
        };
        gone.iter().flatten().any(is_same)
    };
    gone.contains(&None)
        || claim
            .item
            .as_ref()
            .is_some_and(|(topic, list)| split_list(list).all(|value| is_gone(topic, value)))
}
