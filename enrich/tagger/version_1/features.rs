//! What the tagger sees of a word and its neighbours.
//!
//! Saved taggers hold the hashes of these features, so neither a feature nor the hash may change.

use std::collections::BTreeMap;

use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};

use super::dictionary::{FormReading, FormRole, OldDictionary, skeleton};
use crate::learn::{hash_text, mix};
use crate::tagger::Forms;
use crate::tagger::hashing::{Feature, key, shape};
use crate::text::fold;

/// What is known of a spelling, wherever it stands. The default is the edge of a sentence.
#[derive(Default)]
struct OldProfile {
    word: u64,
    shape: u64,
    /// The last one, two and three letters.
    endings: [u64; 3],
    /// The set of parts of speech that the lexicon gives it.
    class: u64,
    features: Vec<Feature>,
    /// The features that bear on the neighbours' tags. Each neighbour adds the side that the word
    /// is on.
    for_neighbours: Vec<Feature>,
}

pub(super) struct Profiles<'a> {
    profiles: FxHashMap<&'a str, OldProfile>,
    edge: OldProfile,
    has_lexicon: bool,
}

impl<'a> Profiles<'a> {
    pub(super) fn new(sentences: &[Forms<'a>], dictionary: &OldDictionary) -> Self {
        let forms: FxHashSet<&str> = sentences.iter().flatten().copied().collect();
        let profiles =
            forms.into_par_iter().map(|form| (form, OldProfile::new(form, dictionary))).collect();
        Self { profiles, edge: OldProfile::default(), has_lexicon: !dictionary.is_empty() }
    }

    /// The features of each word.
    pub(super) fn features(&self, sentence: &[&'a str]) -> impl Iterator<Item = Vec<Feature>> {
        let words = sentence.iter().map(|form| &self.profiles[*form]);
        let padded: Vec<&OldProfile> =
            [&self.edge; 3].into_iter().chain(words).chain([&self.edge; 3]).collect();
        (0..sentence.len())
            .map(move |at| self.in_context(std::array::from_fn(|offset| padded[at + offset])))
    }

    fn in_context(
        &self,
        [before_3, before_2, before, this, after, after_2, after_3]: [&OldProfile; 7],
    ) -> Vec<Feature> {
        let mut features = Vec::with_capacity(128);
        features.extend(&this.features);
        for (side, neighbour) in [(1, before), (2, after)] {
            features.extend(
                neighbour
                    .for_neighbours
                    .iter()
                    .map(|&(hash, strength)| (mix(hash, side), strength)),
            );
        }
        let mut add = |name, parts: &[u64]| features.push((key(name, parts), 1.0));
        add("w-1", &[before.word]);
        add("w+1", &[after.word]);
        add("w-2", &[before_2.word]);
        add("w+2", &[after_2.word]);
        add("w-1 w", &[before.word, this.word]);
        add("w w+1", &[this.word, after.word]);
        add("w-2 w", &[before_2.word, this.word]);
        add("w w+2", &[this.word, after_2.word]);
        add("w-1 w+1", &[before.word, after.word]);
        add("w-2 w-1", &[before_2.word, before.word]);
        add("w+1 w+2", &[after.word, after_2.word]);
        add("shapes", &[before.shape, this.shape]);
        add("shapes ahead", &[this.shape, after.shape]);
        add("w-1 end", &[before.word, this.endings[1]]);
        add("w-1 last", &[before.word, this.endings[0]]);
        add("end w+1", &[this.endings[1], after.word]);
        add("w end+1", &[this.word, after.endings[1]]);
        add("w last+1", &[this.word, after.endings[0]]);
        add("w last+2", &[this.word, after_2.endings[0]]);
        add("end-1 w", &[before.endings[1], this.word]);
        add("last-1 last", &[before.endings[0], this.endings[0]]);
        add("last last+1", &[this.endings[0], after.endings[0]]);
        add("end+2", &[after_2.endings[1]]);
        if self.has_lexicon {
            add("c-2", &[before_2.class]);
            add("c+2", &[after_2.class]);
            add("c-1 c", &[before.class, this.class]);
            add("c c+1", &[this.class, after.class]);
            add("c-1 c+1", &[before.class, after.class]);
            add("c+1 c+2", &[after.class, after_2.class]);
            add("w c+1", &[this.word, after.class]);
            add("w c+2", &[this.word, after_2.class]);
            add("w c+3", &[this.word, after_3.class]);
            add("c-1 w", &[before.class, this.word]);
            add("c-2 w", &[before_2.class, this.word]);
            add("c-3 w", &[before_3.class, this.word]);
            add("w-1 c", &[before.word, this.class]);
            add("c w+1", &[this.class, after.word]);
        }
        features
    }
}

impl OldProfile {
    fn new(form: &str, dictionary: &OldDictionary) -> Self {
        let folded = fold(form);
        let loose = skeleton(&folded);
        let letters: Vec<u64> = folded.chars().map(u64::from).collect();
        let ending = |length: usize| key("", &letters[letters.len().saturating_sub(length)..]);
        let mut profile = Self {
            word: hash_text(&loose),
            shape: shape(form),
            endings: [1, 2, 3].map(ending),
            ..Self::default()
        };
        let mut add = |name, parts: &[u64]| profile.features.push((key(name, parts), 1.0));
        add("bias", &[]);
        add("word", &[hash_text(&folded)]);
        add("skeleton", &[profile.word]);
        add("shape", &[profile.shape]);
        add("length", &[letters.len().min(10) as u64]);
        for length in 1..=letters.len().min(5) {
            add("ending", &[ending(length)]);
            add("beginning", &letters[..length]);
        }
        profile
            .features
            .extend(letters.windows(3).take(12).map(|letters| (key("inside", letters), 0.5)));
        let [last, end, longer] = profile.endings;
        let for_neighbours =
            [("last", last), ("end", end), ("longer end", longer), ("shape", profile.shape)];
        profile
            .for_neighbours
            .extend(for_neighbours.map(|(name, value)| (key(name, &[value]), 1.0)));
        if !dictionary.is_empty() {
            profile.look_up(&folded, &loose, dictionary);
        }
        profile
    }

    fn look_up(&mut self, form: &str, skeleton: &str, dictionary: &OldDictionary) {
        let (found, readings) = match dictionary.readings(form) {
            [] => (0, dictionary.readings_of_skeleton(skeleton)),
            readings => (if readings[0].1 == FormRole::Proposed { 1 } else { 2 }, readings),
        };
        let mut tags: BTreeMap<&str, f32> = BTreeMap::new();
        let mut roles: BTreeMap<(&str, FormRole, u32), f32> = BTreeMap::new();
        for &reading @ FormReading(_, role, sureness) in readings {
            let entry = dictionary.entry(reading);
            for total in [
                tags.entry(&entry.upos).or_default(),
                roles.entry((&entry.upos, role, entry.size.ilog2())).or_default(),
            ] {
                *total = (*total + sureness).min(1.0);
            }
        }
        let guesses: Vec<(&str, f32)> =
            dictionary.guess(form).filter(|&(_, share)| share > 0.03).collect();
        let likely = |tags: &mut dyn Iterator<Item = (&str, f32)>| {
            tags.filter(|&(_, share)| share >= 0.3)
                .fold(1, |class, (tag, _)| mix(class, hash_text(tag)))
        };
        self.class = match likely(&mut tags.iter().map(|(&tag, &share)| (tag, share))) {
            1 if form.contains(char::is_alphabetic) => mix(2, likely(&mut guesses.iter().copied())),
            class => class,
        };

        self.features.push((key("class", &[self.class, found]), 1.0));
        self.features.push((key("class shape", &[self.class, self.shape]), 1.0));
        self.features.push((key("class end", &[self.class, self.endings[1]]), 1.0));
        self.for_neighbours.push((key("class", &[self.class]), 1.0));
        for (tag, share) in tags {
            self.features.extend([
                (key("tag", &[hash_text(tag)]), share),
                (key("tag found", &[hash_text(tag), found]), share),
            ]);
            self.for_neighbours.push((key("tag", &[hash_text(tag)]), share));
        }
        for ((tag, role, size), share) in roles {
            self.features.push((key("role", &[hash_text(tag), role as u64, size.into()]), share));
        }
        for (tag, share) in guesses {
            self.features
                .push((key("guess", &[hash_text(tag), readings.len().min(1) as u64]), share));
        }
        // Through its lexeme, a rare spelling inherits what was learned of the common ones.
        let mut commonest: Vec<FormReading> = readings.to_vec();
        commonest.sort_by(|&a, &b| {
            b.2.total_cmp(&a.2).then(dictionary.entry(b).size.cmp(&dictionary.entry(a).size))
        });
        for reading in commonest.into_iter().take(4) {
            let (group, sureness) = dictionary.entry(reading).group;
            let lexeme = (key("lexeme", &[group.into()]), reading.2 * sureness);
            self.features.push(lexeme);
            self.for_neighbours.push(lexeme);
        }
    }
}
