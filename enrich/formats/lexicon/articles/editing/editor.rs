//! Turning additions and removals into edits of a dictionary's text.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::new_ids::{LexemeName, NewIds};
use super::original::{FirstArticles, KeptDictionary};
use crate::formats::lexicon::articles::markup::cut;
use crate::formats::lexicon::articles::timestamp::timestamp;
use crate::formats::lexicon::articles::{Article, GLOSS, LABEL_COLUMN, Statement, TextEdit, Topic};
use crate::formats::lexicon::give_back::{LexemePart, SourceChange};
use crate::language::spelling::is_slip_for;
use crate::lexicon::{Field, split_list};

struct ArticleEditor<'a> {
    dictionary: &'a KeptDictionary<'a>,
    articles: &'a FirstArticles<'a>,
    /// The first article of each lemma, for a link to another part of speech.
    namesakes: FxHashMap<String, &'a Article>,
    new_ids: NewIds<'a>,
    /// The senses that have been given their first gloss, by their article's offset and their place.
    glossed: FxHashSet<(usize, usize)>,
    edits: Vec<TextEdit>,
    /// What is to be taken back, with its lexeme. A new value may take its place.
    withdrawn: Vec<(LexemeName<'a>, &'a Statement)>,
}

/// The edits that make the changes, which are in the order that the engine gives them.
pub(super) fn edits<'a>(
    dictionary: &'a KeptDictionary<'a>,
    articles: &'a FirstArticles<'a>,
    changes: &[SourceChange<'a>],
) -> Vec<TextEdit> {
    let (added, removed) = changes.split_at(changes.partition_point(|change| !change.is_removal));
    let (new_ids, (namesakes, glossed, edits, withdrawn)) =
        (NewIds::of(dictionary), Default::default());
    let mut editor =
        ArticleEditor { dictionary, articles, namesakes, new_ids, glossed, edits, withdrawn };
    if !removed.is_empty() {
        editor.remove(removed);
    }
    editor.add(added);
    for (_, statement) in std::mem::take(&mut editor.withdrawn) {
        statement.span.iter().for_each(|span| editor.cut(span));
    }
    // Two lexemes of one article may ask for the same thing.
    let mut seen = FxHashSet::default();
    editor.edits.retain(|edit| dictionary.can_hold(&edit.1) && seen.insert(edit.clone()));
    editor.edits
}

fn topic(change: &SourceChange) -> Option<Topic> {
    match change.part {
        LexemePart::Whole => None,
        LexemePart::Fact(fact) => Some(Topic::Fact(fact.field)),
        LexemePart::Cell(heading) => Some(Topic::column(heading)),
    }
}

/// The lexeme that a change links to.
fn linked_name<'a>(change: &SourceChange<'a>) -> Option<LexemeName<'a>> {
    let is_link = matches!(topic(change)?, Topic::Fact(Field::Synonyms | Field::VariantOf));
    is_link.then(|| (change.value, change.name().1))
}

impl<'a> ArticleEditor<'a> {
    /// A name as the file spells it, whose apostrophes may differ from the lexicon's.
    fn name_in_file(&self, lemma: &str, upos: &str) -> Option<LexemeName<'a>> {
        let lexeme = &self.dictionary.lexicon[self.dictionary.lexicon.find(lemma, upos)?];
        Some((&lexeme.lemma, &lexeme.upos))
    }

    fn article(&self, lemma: &str, upos: &str) -> Option<&'a Article> {
        let (lemma, upos) = self.name_in_file(lemma, upos)?;
        self.articles.get(&(lemma.to_owned(), upos)).copied()
    }

    /// A part of the file goes only if the lexicon has kept nothing that it says.
    fn remove(&mut self, removals: &[SourceChange<'a>]) {
        let (mut lexemes, mut values) = (FxHashSet::default(), FxHashSet::default());
        // A value that only loses tags stays.
        for change in removals.iter().filter(|change| change.tags.is_empty()) {
            match topic(change) {
                None => lexemes.insert(Some(change.name())),
                Some(topic) => values.insert((Some(change.name()), topic, change.value)),
            };
        }
        for article in &self.dictionary.articles.articles {
            let (mut is_all_gone, mut needed) = (true, FxHashSet::default());
            let (mut withdrawn, lemma) = (Vec::new(), article.lemma());
            article.for_each_claim(self.dictionary.parts, |claim| {
                let name = self.name_in_file(claim.lemma, claim.upos);
                let is_gone = lexemes.contains(&name)
                    || claim.item.is_some_and(|(topic, list)| {
                        split_list(list).all(|value| values.contains(&(name, topic.clone(), value)))
                    });
                is_all_gone &= is_gone;
                match (claim.statement, name) {
                    // What is said of a lexeme that is gone goes with its section, or not at all.
                    _ if lexemes.contains(&name) && claim.lemma == lemma => {}
                    (Some(statement), Some(name)) if is_gone => withdrawn.push((name, statement)),
                    (Some(statement), _) => _ = needed.insert(statement.span.clone()),
                    (None, _) => {}
                }
            });
            if is_all_gone && !self.holds_another(&article.span) {
                self.delete(article);
            } else {
                withdrawn.retain(|(_, statement)| !needed.contains(&statement.span));
                self.withdrawn.extend(withdrawn);
                self.cut_sections(article, &lexemes);
            }
        }
    }

    /// Cuts the sections whose parts of speech are all removed, from an article that stays.
    fn cut_sections(&mut self, article: &Article, removed: &FxHashSet<Option<LexemeName>>) {
        let (lemma, parts) = (article.lemma(), self.dictionary.parts);
        let (gone, kept): (Vec<_>, Vec<_>) = (article.parts_of_speech(parts).into_iter())
            .partition(|upos| removed.contains(&self.name_in_file(&lemma, upos)));
        // With no part of speech left, it would be read as another lexeme.
        if kept.is_empty() {
            return;
        }
        for section in &article.sections {
            if let Some(span) = section.span.as_ref().filter(|span| !self.holds_another(span))
                && section.labels.iter().all(|label| gone.contains(&parts.upos(label)))
            {
                self.cut(span);
            }
        }
    }

    /// Whether an article begins inside a span.
    fn holds_another(&self, span: &Range<usize>) -> bool {
        let all = &self.dictionary.articles.articles;
        let next = all.partition_point(|other| other.span.start <= span.start);
        all.get(next).is_some_and(|next| next.span.start < span.end)
    }

    fn cut(&mut self, span: &Range<usize>) {
        self.edits.push(cut(span, &self.dictionary.file.text.content));
    }

    fn delete(&mut self, article: &Article) {
        let Some(deletion) = &article.deletion else { return self.cut(&article.span) };
        self.edits.push(deletion.date.filled(&timestamp(None)));
        self.edits.push((deletion.content.clone(), String::new()));
    }

    /// The article that a link leads to. It is of another part of speech only if the lexicon has no
    /// such lexeme with the link's own.
    fn linked_article(&self, (lemma, upos): LexemeName) -> Option<&'a Article> {
        let is_lexeme = self.dictionary.current.find(lemma, upos).is_some();
        self.article(lemma, upos).or(self.namesakes.get(lemma).copied().filter(|_| !is_lexeme))
    }

    /// Gives an id to all that the links lead to, in a format whose links need one. Returns the
    /// lexemes that are only listed in another's article, and so need one of their own.
    fn prepare_links(&mut self, linked: &[LexemeName<'a>]) -> Vec<LexemeName<'a>> {
        for article in self.dictionary.articles.articles.iter().filter(|article| !article.is_form) {
            self.namesakes.entry(article.lemma()).or_insert(article);
        }
        let mut listed = Vec::new();
        for &name in linked {
            if let Some(article) = self.linked_article(name) {
                if let Some(slot) = &article.id_slot {
                    let owner = self.name_of(article);
                    self.edits.push(slot.filled(&self.new_ids.give(owner).id));
                }
            } else if self.new_ids.get(name).is_none()
                && self.name_in_file(name.0, name.1).is_some()
                && self.dictionary.current.find(name.0, name.1).is_some()
            {
                self.new_ids.give(name);
                listed.push(name);
            }
        }
        listed
    }

    /// The name of an article's first lexeme.
    fn name_of(&self, article: &'a Article) -> LexemeName<'a> {
        let upos = article.parts_of_speech(self.dictionary.parts)[0];
        self.name_in_file(&article.lemma(), upos).unwrap_or((&article.word, upos))
    }

    fn target(&self, name: LexemeName<'a>) -> Option<String> {
        let new_id = |name| self.new_ids.get(name).map(|new| new.id.clone());
        match self.linked_article(name) {
            Some(article) if article.id_slot.is_some() => new_id(self.name_of(article)),
            Some(article) => article.id.clone().or(article.guid.clone()),
            None => new_id(name),
        }
    }

    /// The links of a lexeme to its main entries.
    fn links_to_mains(&self, (lemma, upos): LexemeName<'a>) -> Vec<Statement> {
        let current = self.dictionary.current;
        let Some(id) = current.find(lemma, upos) else { return Vec::new() };
        let link = |main: &'a str| Statement {
            target: self.target((main, upos)),
            ..Statement::new(Topic::Fact(Field::VariantOf), main, 0)
        };
        current[id].held(Field::VariantOf).map(|main| link(&main.value)).collect()
    }

    fn add(&mut self, additions: &[SourceChange<'a>]) {
        let (mut of_articles, mut new) = (Vec::new(), Vec::new());
        let links_by_id = self.dictionary.original.syntax.links_by_id;
        let links = additions.iter().filter(|_| links_by_id).filter_map(linked_name);
        let needs_article = FxHashSet::from_iter(links);
        for changes in additions.chunk_by(|a, b| a.name() == b.name()) {
            let name @ (lemma, upos) = changes[0].name();
            if let Some(article) = self.article(lemma, upos) {
                of_articles.push((name, article, changes));
            } else if let [only] = &self.statements(changes)[..]
                && only.topic == Topic::Fact(Field::VariantOf)
                && !needs_article.contains(&name)
                && let Some(main) = self.article(&only.value, upos)
            {
                self.insert(&Statement::new(Topic::Variant, lemma, 0), main, upos);
            } else {
                self.new_ids.give(name);
                new.push((name, changes));
            }
        }
        let mut listed = Vec::new();
        if links_by_id {
            let written = of_articles.iter().map(|(_, _, changes)| *changes);
            let written = written.chain(new.iter().map(|(_, changes)| *changes)).flatten();
            listed = self.prepare_links(&Vec::from_iter(written.filter_map(linked_name)));
        }
        for (name, article, changes) in of_articles {
            for statement in self.statements(changes) {
                if !self.replace(name, &statement) && !self.gloss_sense(&statement, article, name.1)
                {
                    self.insert(&statement, article, name.1);
                }
            }
        }
        // These come last, since the last article may end just where they begin.
        let usual_labels = self.dictionary.usual_labels();
        for (name @ (_, upos), changes) in new {
            self.append(name, usual_labels.get(upos).unwrap_or(&upos), self.statements(changes));
        }
        for name @ (_, upos) in listed {
            self.append(name, usual_labels.get(upos).unwrap_or(&upos), self.links_to_mains(name));
        }
    }

    fn statements(&self, changes: &[SourceChange<'a>]) -> Vec<Statement> {
        let statement = |change: &SourceChange<'a>| {
            let (value, upos) = (change.value, &*change.lexeme.upos);
            let target = self.target((value, upos));
            let tags = change.tags.iter().map(|&tag| tag.to_owned()).collect();
            Some(Statement { tags, target, ..Statement::new(topic(change)?, value, 0) })
        };
        changes.iter().filter_map(statement).collect()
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
        let replaced = self.withdrawn.iter().find_map(|&(owner, old)| {
            let span = old.value_span.clone().filter(|span| !span.is_empty())?;
            (owner == name && old.topic == new.topic && is_corrected(old)).then_some((old, span))
        });
        let Some((old, span)) = replaced else { return false };
        self.withdrawn.retain(|(_, other)| !std::ptr::eq(*other, old));
        self.edits.push((span, self.dictionary.escaped(&new.value.replace(['\n', '\r'], " "))));
        true
    }

    /// Writes a gloss into a sense of its part of speech that lacks one. Says whether it did.
    fn gloss_sense(&mut self, gloss: &Statement, article: &Article, upos: &str) -> bool {
        if gloss.topic != Topic::column(GLOSS) {
            return false;
        }
        let parts = self.dictionary.parts;
        let has_one = article.parts_of_speech(parts).len() == 1;
        for (place, sense) in article.sections.iter().enumerate() {
            if let Some(slot) = &sense.gloss_slot
                && (has_one || sense.has(upos, parts))
                && self.glossed.insert((article.span.start, place))
            {
                self.edits.push(slot.filled(&self.dictionary.escaped(&gloss.value)));
                return true;
            }
        }
        false
    }

    fn insert(&mut self, statement: &Statement, article: &Article, upos: &str) {
        // Where the article has several parts of speech, the statement is for one of them.
        let parts = self.dictionary.parts;
        let has_several = article.parts_of_speech(parts).len() > 1;
        let mut sections = article.sections.iter().filter(|section| section.end.is_some());
        let section = match (self.dictionary.original.syntax.is_xml, has_several) {
            (true, true) => sections.find(|section| section.has(upos, parts)),
            (true, false) => None,
            (false, _) => sections.rfind(|section| section.has(upos, parts)),
        };
        let section = section.unwrap_or(&article.common);
        let is_of_the_head = matches!(
            statement.topic,
            Topic::Variant | Topic::Fact(Field::Forms | Field::Valency | Field::Headword)
        );
        let anchor =
            section.after_forms.as_ref().filter(|_| is_of_the_head).or(section.end.as_ref());
        let label = article.labels().find(|label| parts.upos(label) == upos).map(str::to_owned);
        let statement = Statement { label, ..statement.clone() };
        self.edits.extend(self.dictionary.insertion(&statement, article, anchor));
    }

    fn append(&mut self, name: LexemeName<'a>, usual_label: &str, mut statements: Vec<Statement>) {
        let KeptDictionary { original, current, articles, parts, .. } = self.dictionary;
        let (Some(id), Some(end), Some(last)) =
            (current.find(name.0, name.1), &articles.end, articles.articles.last())
        else {
            return;
        };
        // A row that was copied in a table brings the dictionary's own label with it.
        let is_label = |statement: &mut Statement| statement.topic == Topic::column(LABEL_COLUMN);
        let labels = Vec::from_iter(statements.extract_if(.., is_label).map(|label| label.value));
        let own_label = labels.iter().find(|label| parts.upos(label) == name.1);
        let mut article = Article::named(current, id, own_label.map_or(usual_label, |own| own));
        if let Some(new) = self.new_ids.get(name) {
            (article.id, article.guid) = (Some(new.id.clone()), Some(new.guid.clone()));
        }
        article.language = articles.language.clone().or(last.language.clone());
        article.gloss_language.clone_from(&articles.gloss_language);
        article.common.statements = statements;
        let lines = (original.syntax.article)(&article, &original.settings.columns);
        self.edits.push(end.insertion(&lines));
    }
}
