//! What a lexicon holds that its files do not, and what they hold that it no longer does.

use std::fmt;

use rustc_hash::FxHashSet;

use crate::formats::lexicon::articles::{LABEL_COLUMN, Topic};
use crate::formats::lexicon::lexicon_table;
use crate::lexicon::{Lexeme, Lexicon, Provenance, Status, split_list};

/// A fact, or an item in one of the user's own columns.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct LexemeItem {
    pub(super) topic: Topic,
    pub(super) value: String,
    pub(super) tags: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct SourceChange {
    pub(super) lemma: String,
    pub(super) upos: String,
    /// What is added or removed. `None` stands for the lexeme itself.
    pub(super) item: Option<LexemeItem>,
    pub(super) is_removal: bool,
}

/// An addition, with what is known of where it comes from.
pub(super) struct Addition<'a> {
    pub(super) change: SourceChange,
    pub(super) provenance: Option<&'a Provenance>,
}

impl Addition<'_> {
    pub(super) fn is_automatic(&self) -> bool {
        self.provenance.is_some_and(|provenance| provenance.status == Status::Automatic)
    }

    pub(super) fn cites(&self, file: &str) -> bool {
        let mut sources =
            self.provenance.into_iter().flat_map(|provenance| provenance.sources.iter());
        sources.any(|source| source.rsplit_once(':').is_some_and(|(name, _)| name == file))
    }
}

impl SourceChange {
    fn new(lexeme: &Lexeme, item: Option<LexemeItem>, is_removal: bool) -> Self {
        Self { lemma: lexeme.lemma.clone(), upos: lexeme.upos.clone(), item, is_removal }
    }

    /// The heading of the column that it concerns, in the lexicon table.
    pub(super) fn field(&self) -> &str {
        match self.item.as_ref().map(|item| &item.topic) {
            Some(Topic::Fact(field)) => field.name(),
            Some(Topic::Column(heading)) => heading,
            _ => "lemma",
        }
    }

    pub(super) fn value(&self) -> &str {
        self.item.as_ref().map_or(&self.lemma, |item| &item.value)
    }

    pub(super) fn verb(&self) -> &'static str {
        if self.is_removal { "remove" } else { "add" }
    }
}

impl fmt::Display for SourceChange {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { lemma, upos, .. } = self;
        write!(f, "{lemma} {upos}: {} {} `{}`", self.verb(), self.field(), self.value())
    }
}

/// The lemmas and parts of speech of the lexemes that were renamed or fused.
pub(super) struct Mended<'a> {
    former: FxHashSet<(&'a str, &'a str)>,
    present: FxHashSet<(&'a str, &'a str)>,
}

impl<'a> Mended<'a> {
    pub(super) fn of(lexicon: &'a Lexicon) -> Self {
        let (mut former, mut present) = (FxHashSet::default(), FxHashSet::default());
        for mending in &lexicon.verdicts.mendings {
            if let Some((lemma, upos)) = &mending.present {
                former.insert((&*mending.former.0, &*mending.former.1));
                present.insert((&**lemma, &**upos));
            }
        }
        Self { former, present }
    }

    /// Whether a change is to such a lexeme, or is a link to one.
    pub(super) fn concerns(&self, change: &SourceChange) -> bool {
        [&*change.lemma, change.value()]
            .iter()
            .any(|lemma| self.present.contains(&(lemma, &change.upos)))
    }

    /// Whether a change would remove a lexeme that only has another name now.
    pub(super) fn has_renamed(&self, change: &SourceChange) -> bool {
        change.item.is_none() && self.former.contains(&(&change.lemma, &change.upos))
    }

    /// Whether a change is to the label of a mended lexeme, which is whatever its article now has.
    pub(super) fn is_of_its_label(&self, change: &SourceChange) -> bool {
        change.field() == LABEL_COLUMN && self.concerns(change)
    }
}

/// The facts and cells of a lexeme. Lists are split, as they are in a lexicon that has been through
/// a table.
fn items<'a>(
    lexicon: &'a Lexicon,
    lexeme: &'a Lexeme,
) -> Vec<(LexemeItem, Option<&'a Provenance>)> {
    let mut items = Vec::new();
    for fact in lexeme.facts.iter().filter(|fact| fact.holds()) {
        for value in split_list(&fact.value) {
            let tags = fact.tags.iter().map(str::to_owned).collect();
            let item = LexemeItem { topic: Topic::Fact(fact.field), value: value.to_owned(), tags };
            items.push((item, Some(&fact.provenance)));
        }
    }
    for (heading, cell) in lexicon.cells(lexeme) {
        for value in split_list(cell).filter(|_| !lexicon_table::holds_candidates(heading)) {
            let (topic, value) = (Topic::column(heading), value.to_owned());
            items.push((LexemeItem { topic, value, tags: Vec::new() }, None));
        }
    }
    items
}

/// What `lexicon` says of a lexeme of this name. None if it has no such lexeme.
fn items_in(lexicon: &Lexicon, lexeme: &Lexeme) -> Option<Vec<LexemeItem>> {
    let namesake = &lexicon[lexicon.find(&lexeme.lemma, &lexeme.upos)?];
    namesake.holds().then(|| items(lexicon, namesake).into_iter().map(|(item, _)| item).collect())
}

impl LexemeItem {
    fn has_the_value_of(&self, other: &Self) -> bool {
        self.topic == other.topic && self.value == other.value
    }
}

/// What the lexicon holds and none of the files says. Of a form that they have, only new tags are
/// added.
pub(super) fn additions<'a>(current: &'a Lexicon, files: &[&Lexicon]) -> Vec<Addition<'a>> {
    let mut additions = Vec::new();
    for (_, lexeme) in current.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        let said = Vec::from_iter(files.iter().filter_map(|file| items_in(file, lexeme)));
        let mut add = |item, provenance| {
            additions.push(Addition { change: SourceChange::new(lexeme, item, false), provenance });
        };
        if said.is_empty() {
            add(None, Some(&lexeme.provenance));
        }
        for (mut item, provenance) in items(current, lexeme) {
            let same =
                Vec::from_iter(said.iter().flatten().filter(|other| other.has_the_value_of(&item)));
            item.tags.retain(|tag| same.iter().all(|other| !other.tags.contains(tag)));
            if same.is_empty() || !item.tags.is_empty() {
                add(Some(item), provenance);
            }
        }
    }
    additions
}

/// What a file says, and the lexicon no longer does.
pub(super) fn removals(current: &Lexicon, file: &Lexicon) -> Vec<SourceChange> {
    let mut removals = Vec::new();
    for (_, lexeme) in file.in_file_order() {
        let Some(kept) = items_in(current, lexeme) else {
            removals.push(SourceChange::new(lexeme, None, true));
            continue;
        };
        for (mut item, _) in items(file, lexeme) {
            let same = kept.iter().find(|other| other.has_the_value_of(&item));
            item.tags.retain(|tag| same.is_some_and(|same| !same.tags.contains(tag)));
            if same.is_none() || !item.tags.is_empty() {
                removals.push(SourceChange::new(lexeme, Some(item), true));
            }
        }
    }
    removals
}
