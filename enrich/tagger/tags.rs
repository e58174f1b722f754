//! The tags that a tagger knows, and the parts that they are made of.

use std::collections::BTreeMap;
use std::ops::Range;

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::corpus::Word;
use crate::learn::hash_text;

/// A tag that is rarer than this is known only by its parts.
const FEWEST_USES: usize = 3;

pub(super) type FullTagId = u32;

/// `xpos` and `features` are `_` where there is none, and empty where they are not known.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct FullTag {
    pub(crate) upos: String,
    pub(crate) xpos: String,
    pub(crate) features: String,
}

impl FullTag {
    /// Each feature of the tag with its value, such as `Case=Acc,Dat`.
    pub(super) fn pairs(&self) -> impl Iterator<Item = &str> {
        self.features.split('|').filter(|pair| !Word::is_blank(pair))
    }

    /// For each pair, the hash of the feature's name and the hash of the whole pair.
    pub(super) fn hashed_pairs(&self) -> impl Iterator<Item = (u64, u64)> {
        self.pairs().map(|pair| {
            let name = pair.split_once('=').map_or(pair, |(name, _)| name);
            (hash_text(name), hash_text(pair))
        })
    }

    fn is_whole(&self) -> bool {
        !self.xpos.is_empty() && !self.features.is_empty()
    }

    fn allows(&self, whole: &Self) -> bool {
        let agrees = |partial: &str, other: &str| partial.is_empty() || partial == other;
        self.upos == whole.upos
            && agrees(&self.xpos, &whole.xpos)
            && agrees(&self.features, &whole.features)
    }

    fn parts(&self) -> Vec<String> {
        let mut parts = vec![format!("xpos {}", self.xpos)];
        for pair in self.pairs() {
            parts.extend([pair.to_owned(), format!("{} {pair}", self.upos)]);
            if let Some((name, values)) = pair.split_once('=').filter(|_| pair.contains(',')) {
                parts.extend(values.split(',').map(|value| format!("{name}={value}")));
            }
        }
        parts
    }
}

/// Every tag of the training data, with whatever that leaves unknown.
#[derive(Serialize, Deserialize)]
pub(super) struct TagInventory {
    /// The tags, sorted.
    pub(super) all: Vec<FullTag>,
    pub(super) classes: Vec<TagClass>,
    /// The rows of weights that the output needs: one for each class, then one for each part.
    pub(super) rows: usize,
}

/// A part of speech, and the tags that a word of it may be given.
#[derive(Serialize, Deserialize)]
pub(super) struct TagClass {
    pub(super) upos: String,
    /// The rows of the parts that its tags have.
    pub(super) parts: Vec<u32>,
    /// Each tag, with the indices of its parts in `parts`.
    pub(super) choices: Vec<(FullTagId, Vec<u32>)>,
}

/// What the network is to answer for a word.
pub(super) struct TrainingTarget {
    pub(super) class: usize,
    /// The places among the class's choices that agree with what is known.
    pub(super) choices: Vec<usize>,
}

impl TagInventory {
    pub(super) fn of<'a>(words: impl Iterator<Item = &'a Word>) -> Self {
        let mut uses: BTreeMap<[&str; 3], usize> = BTreeMap::new();
        for word in words.filter(|word| word.is_tagged()) {
            *uses.entry([&word.upos, &word.xpos, &word.features]).or_default() += 1;
        }
        let tag = |key: &[&str; 3]| {
            let [upos, xpos, features] = key.map(str::to_owned);
            FullTag { upos, xpos, features }
        };
        let (all, uses): (Vec<FullTag>, Vec<usize>) =
            uses.iter().map(|(key, uses)| (tag(key), uses)).unzip();
        let mut spans: Vec<Range<usize>> = Vec::new();
        for same in all.chunk_by(|a, b| a.upos == b.upos) {
            let start = spans.last().map_or(0, |span| span.end);
            spans.push(start..start + same.len());
        }
        let mut rows: FxHashMap<String, u32> = FxHashMap::default();
        let mut classes = Vec::new();
        for span in &spans {
            let mut class = TagClass {
                upos: all[span.start].upos.clone(),
                parts: Vec::new(),
                choices: Vec::new(),
            };
            let mut places: FxHashMap<u32, u32> = FxHashMap::default();
            for id in span.clone() {
                // A tag that says less than another is no answer of its own.
                let is_refined = |other: &FullTag| *other != all[id] && all[id].allows(other);
                if !all[id].is_whole() && all[span.clone()].iter().any(is_refined) {
                    continue;
                }
                let mut parts = all[id].parts();
                if uses[id] >= FEWEST_USES {
                    parts.push(format!("tag {id}"));
                }
                let place = |part: String| {
                    let next = (spans.len() + rows.len()) as u32;
                    let row = *rows.entry(part).or_insert(next);
                    *places.entry(row).or_insert_with(|| {
                        class.parts.push(row);
                        class.parts.len() as u32 - 1
                    })
                };
                let places = parts.into_iter().map(place).collect();
                class.choices.push((id as FullTagId, places));
            }
            classes.push(class);
        }
        Self { rows: spans.len() + rows.len(), all, classes }
    }

    /// The id of the tag that a word of the training data has.
    pub(super) fn id(&self, word: &Word) -> Option<FullTagId> {
        let wanted = [&word.upos, &word.xpos, &word.features];
        let found =
            self.all.binary_search_by_key(&wanted, |tag| [&tag.upos, &tag.xpos, &tag.features]);
        found.ok().map(|id| id as FullTagId)
    }

    /// The network's target for each tag.
    pub(super) fn answers(&self) -> Vec<TrainingTarget> {
        let answer = |tag: &FullTag| {
            let class = self.classes.partition_point(|class| class.upos < tag.upos);
            let choices = self.classes[class].choices.iter().enumerate();
            let allowed = choices.filter(|(_, (id, _))| tag.allows(&self[*id]));
            TrainingTarget { class, choices: allowed.map(|(place, _)| place).collect() }
        };
        self.all.iter().map(answer).collect()
    }

    /// Whether every index is in range. A tagger that is read from a file must be checked for that.
    pub(super) fn is_sound(&self) -> bool {
        let is_sound = |class: &TagClass| {
            let is_choice = |(tag, places): &(FullTagId, Vec<u32>)| {
                (*tag as usize) < self.all.len()
                    && places.iter().all(|&place| (place as usize) < class.parts.len())
            };
            !class.choices.is_empty()
                && class.choices.iter().all(is_choice)
                && class.parts.iter().all(|&row| (row as usize) < self.rows)
        };
        (1..=self.rows).contains(&self.classes.len()) && self.classes.iter().all(is_sound)
    }
}

impl std::ops::Index<FullTagId> for TagInventory {
    type Output = FullTag;

    fn index(&self, id: FullTagId) -> &FullTag {
        &self.all[id as usize]
    }
}
