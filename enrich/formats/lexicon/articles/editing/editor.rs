//! Turning additions and removals into edits of a dictionary's text.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};

use super::original::{FirstArticles, KeptDictionary};
use crate::formats::lexicon::articles::{
    Article, LABEL_COLUMN, Statement, TextEdit, Topic, identifier,
};
use crate::formats::lexicon::give_back::{LexemePart, SourceChange};
use crate::language::spelling::is_slip_for;
use crate::lexicon::{Field, split_list};

/// A lemma and a UPOS.
type LexemeName<'a> = (&'a str, &'a str);

struct ArticleEditor<'a> {
    dictionary: &'a KeptDictionary<'a>,
    articles: &'a FirstArticles<'a>,
    /// The id of each article that is added.
    new_ids: FxHashMap<LexemeName<'a>, String>,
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
    let (new_ids, edits, withdrawn) = Default::default();
    let mut editor = ArticleEditor { dictionary, articles, new_ids, edits, withdrawn };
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
                self.cut(&article.span);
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

    /// Cuts a span with the white space before it, so that no empty line is left.
    fn cut(&mut self, span: &Range<usize>) {
        let start = self.dictionary.file.text.content[..span.start].trim_end().len();
        self.edits.push((start..span.end, String::new()));
    }

    fn add(&mut self, additions: &[SourceChange<'a>]) {
        let (mut of_articles, mut new) = (Vec::new(), Vec::new());
        for changes in additions.chunk_by(|a, b| a.name() == b.name()) {
            let name @ (lemma, upos) = changes[0].name();
            if let Some(article) = self.article(lemma, upos) {
                of_articles.push((name, article, changes));
            } else if let [only] = &self.statements(changes)[..]
                && only.topic == Topic::Fact(Field::VariantOf)
                && let Some(main) = self.article(&only.value, upos)
            {
                self.insert(&Statement::new(Topic::Variant, lemma, 0), main, upos);
            } else {
                self.new_ids.insert(name, identifier(&format!("{lemma} {upos}")));
                new.push((name, changes));
            }
        }
        for (name, article, changes) in of_articles {
            for statement in self.statements(changes) {
                if !self.replace(name, &statement) {
                    self.insert(&statement, article, name.1);
                }
            }
        }
        // These come last, since the last article may end just where they begin.
        let usual_labels = self.dictionary.usual_labels();
        for (name @ (_, upos), changes) in new {
            self.append(name, usual_labels.get(upos).unwrap_or(&upos), self.statements(changes));
        }
    }

    fn statements(&self, changes: &[SourceChange<'a>]) -> Vec<Statement> {
        let statement = |change: &SourceChange<'a>| {
            let (value, upos) = (change.value, &*change.lexeme.upos);
            let target = match self.article(value, upos) {
                Some(article) => article.id.clone(),
                None => self.new_ids.get(&(value, upos)).cloned(),
            };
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
        self.edits.extend(self.dictionary.insertion(statement, article, anchor));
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
        article.id = self.new_ids.get(&name).cloned();
        article.language.clone_from(&last.language);
        article.gloss_language.clone_from(&last.gloss_language);
        article.common.statements = statements;
        let lines = (original.syntax.article)(&article, &original.settings.columns);
        self.edits.push(end.insertion(&lines));
    }
}
