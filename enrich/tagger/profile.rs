//! The features of a word that do not depend on its context.
//!
//! A saved tagger holds the hashes of these features. Changing one needs a new version of the file.

use super::analyser::WordAnalyser;
use super::analysis::{ReadingOrigin, WordAnalysis};
use super::cues::rule;
use super::enrichment::{CorpusWord, VECTOR_UNIT};
use super::folds::Fold;
use super::hashing::{Feature, key, shape};
use super::respelling;
use super::vocabulary::KnownForm;
use crate::language::spelling::{EncodedWord, common_suffix};
use crate::learn::neural::softmax;
use crate::learn::{hash_text, mix};
use crate::text::{forgiving, without_editorial_marks};

/// The share from which a part of speech or a morphological feature is likely for a word.
const LIKELY: f32 = 0.15;
/// The scores of readings are multiplied by this, so that the runners-up are heard too.
const SOFTENING: f32 = 0.7;
/// The factor on each dimension of an embedding, when it is used as a feature.
const VECTOR_STRENGTH: f32 = 0.25;
/// Weaker features than this are not worth their time.
const FAINT: f32 = 0.04;

pub(super) struct Profile {
    pub(super) features: Vec<Feature>,
    /// The features that bear on the neighbours' tags too.
    pub(super) for_neighbours: Vec<Feature>,
    pub(super) atoms: AtomicFeatures,
}

/// Hashes of a word's basic properties, which the CRF combines with those of its neighbours. The
/// default is the edge of a sentence.
#[derive(Clone, Copy, Default)]
pub(super) struct AtomicFeatures {
    pub(super) word: u64,
    pub(super) shape: u64,
    /// The last letter, and the last two.
    pub(super) last: u64,
    pub(super) end: u64,
    /// The set of parts of speech that it is likely to have.
    pub(super) class: u64,
    /// A bit for each morphological feature that it is likely to have, by its hash.
    pub(super) features: u64,
}

impl Profile {
    pub(super) fn new(analysis: &WordAnalysis<'_>, analyser: &WordAnalyser<'_>) -> Self {
        let mut builder = ProfileBuilder::new(analysis, analyser);
        builder.add_usual_spelling();
        builder.add_attestations();
        builder.add_readings();
        if let Some(word) = analysis.in_corpus {
            builder.add_corpus(word);
        }
        builder.build()
    }

    /// The profile of a word from its spelling and the lexicon alone.
    pub(super) fn without_attestations(
        form: &str,
        fold: Fold,
        analyser: &WordAnalyser<'_>,
    ) -> Self {
        ProfileBuilder::new(&analyser.look_up(form, fold), analyser).build()
    }
}

/// Adds up the strengths of equal features, and drops the faint ones.
fn summed(mut features: Vec<Feature>) -> Vec<Feature> {
    features.sort_by_key(|(hash, _)| *hash);
    let same = features.chunk_by(|a, b| a.0 == b.0);
    let sums = same.map(|same| (same[0].0, same.iter().map(|(_, strength)| strength).sum::<f32>()));
    sums.filter(|(_, strength)| strength.abs() >= FAINT).collect()
}

struct ProfileBuilder<'a> {
    analysis: &'a WordAnalysis<'a>,
    analyser: &'a WordAnalyser<'a>,
    features: Vec<Feature>,
    for_neighbours: Vec<Feature>,
    /// The votes for each part of speech.
    classes: Vec<Feature>,
    atoms: AtomicFeatures,
}

impl<'a> ProfileBuilder<'a> {
    fn new(analysis: &'a WordAnalysis<'a>, analyser: &'a WordAnalyser<'a>) -> Self {
        let (features, for_neighbours, classes, atoms) = Default::default();
        let mut builder = Self { analysis, analyser, features, for_neighbours, classes, atoms };
        builder.add_spelling();
        builder.add_listings();
        builder
    }

    fn build(mut self) -> Profile {
        let classes = summed(std::mem::take(&mut self.classes));
        let total: f32 = classes.iter().map(|(_, votes)| votes).sum();
        let likely = classes.iter().filter(|(_, votes)| *votes >= LIKELY * total);
        self.atoms.class = likely.fold(1, |class, (upos, _)| mix(class, *upos));
        let AtomicFeatures { class, shape, end, .. } = self.atoms;
        self.tell("class", &[class], 1.0);
        self.add("class and shape", &[class, shape], 1.0);
        self.add("class and end", &[class, end], 1.0);
        Profile {
            features: summed(self.features),
            for_neighbours: summed(self.for_neighbours),
            atoms: self.atoms,
        }
    }

    fn add(&mut self, name: &str, parts: &[u64], strength: f32) {
        self.features.push((key(name, parts), strength));
    }

    fn tell(&mut self, name: &str, parts: &[u64], strength: f32) {
        self.add(name, parts, strength);
        self.for_neighbours.push((key(name, parts), strength));
    }

    /// Adds one source's vote for a part of speech.
    fn vote(&mut self, source: &str, upos: u64, share: f32) {
        self.tell(source, &[upos], share);
        self.classes.push((upos, share));
    }

    fn add_spelling(&mut self) {
        let WordAnalysis { form, key: folded, .. } = self.analysis;
        let letters = Vec::from_iter(folded.chars().map(u64::from));
        let ending = |length: usize| &letters[letters.len().saturating_sub(length)..];
        // This is the word without what spelling varies most freely.
        let mut skeleton = Vec::from_iter(forgiving(folded).chars().map(u64::from));
        skeleton.dedup();
        let [word, last, end] = [&skeleton, ending(1), ending(2)].map(|letters| key("", letters));
        let shape = shape(&without_editorial_marks(form, ""));
        self.atoms = AtomicFeatures { word, last, end, shape, ..AtomicFeatures::default() };

        self.add("word", &letters, 1.0);
        self.tell("skeleton", &[word], 1.0);
        self.tell("shape", &[self.atoms.shape], 1.0);
        self.add("length", &[skeleton.len().min(10) as u64], 1.0);
        let kinds =
            [char::is_alphabetic, char::is_numeric].map(|is_kind| folded.contains(is_kind).into());
        self.add("kinds of sign", &kinds, 1.0);
        for sign in folded.chars().filter(|c| !c.is_alphabetic()).take(4) {
            self.add("sign", &[sign.into()], 1.0);
        }
        for length in 1..=letters.len().min(6) {
            let add = if length <= 3 { Self::tell } else { Self::add };
            add(self, "ending", ending(length), 1.0);
        }
        for length in 1..=skeleton.len().min(4) {
            self.add("beginning", &skeleton[..length], 1.0);
        }
        for inside in skeleton.windows(3).take(16) {
            self.add("inside", inside, 0.5);
        }
    }

    /// Adds the features of the word as lemmas would spell it, and of its consonants alone.
    fn add_usual_spelling(&mut self) {
        let (WordAnalysis { letters, fold, .. }, orthography) =
            (self.analysis, self.analyser.orthography);
        let edits = orthography.respelling.edits(letters, 0, *fold);
        let usual = respelling::apply(letters, edits.iter().filter(|edit| edit.probability > 0.4));
        let consonants =
            usual.iter().copied().filter(|&letter| !orthography.alphabet.is_vowel(letter));
        let consonants = Vec::from_iter(consonants.map(u64::from));
        let usual = Vec::from_iter(usual.into_iter().map(u64::from));
        self.add("usual", &usual, 1.0);
        for length in 1..=usual.len().min(4) {
            self.add("usual ending", &usual[usual.len() - length..], 1.0);
        }
        self.add("consonants", &consonants, 1.0);
        for length in 1..=consonants.len().min(3) {
            self.add("last consonants", &consonants[consonants.len() - length..], 1.0);
            self.add("first consonants", &consonants[..length], 1.0);
        }
    }

    fn add_attestations(&mut self) {
        let WordAnalysis { known, fold, .. } = *self.analysis;
        let uses: u32 = known.attested(fold).map(|attestation| attestation.count).sum();
        self.add("uses", &[(1 + uses).ilog2().min(4).into()], 1.0);
        self.add_tags("seen", known, 1.0);
        for attestation in known.attested(fold) {
            let upos = hash_text(&self.analyser.tags[attestation.tag].upos);
            self.vote("seen as", upos, attestation.count as f32 / uses as f32);
        }
    }

    /// Adds the parts of the tags that a form has in the other folds, each with its share.
    fn add_tags(&mut self, name: &str, form: &KnownForm, strength: f32) {
        let mut counts = Vec::from_iter(
            form.attested(self.analysis.fold)
                .map(|attestation| (attestation.tag, attestation.count as f32)),
        );
        counts.sort_unstable_by_key(|(tag, _)| *tag);
        let uses: f32 = counts.iter().map(|(_, count)| count).sum();
        for same in counts.chunk_by(|a, b| a.0 == b.0) {
            let share = strength * same.iter().map(|(_, count)| count).sum::<f32>() / uses;
            let tag = &self.analyser.tags[same[0].0];
            self.add(name, &[hash_text(&tag.upos), hash_text(&tag.xpos)], share);
            for pair in tag.pairs().map(hash_text) {
                self.add(name, &[pair], share);
                self.atoms.features |= u64::from(share >= LIKELY) << (pair % 64);
            }
        }
    }

    fn add_listings(&mut self) {
        let (listings, lexemes) =
            (self.analysis.known.listed(self.analysis.fold), &self.analyser.vocabulary.lexemes);
        let mut class = Vec::from_iter(
            listings.clone().map(|listing| hash_text(&lexemes[listing.lexeme].upos)),
        );
        class.sort_unstable();
        class.dedup();
        if !class.is_empty() {
            self.tell("listed class", &class, 1.0);
        }
        class
            .iter()
            .for_each(|&upos| self.vote("listed as", upos, (class.len() as f32).sqrt().recip()));
        let share = (listings.clone().count() as f32).sqrt().recip();
        for listing in listings {
            let (upos, size) =
                (hash_text(&lexemes[listing.lexeme].upos), listing.entry_size.max(1).ilog2());
            self.add("listed role", &[upos, listing.is_citation.into(), size.into()], share);
            listing.tags.iter().for_each(|&tag| self.add("listed tag", &[upos, tag], share));
        }
    }

    /// Adds the features of the word's readings. Through its likely lexemes, a rare spelling
    /// inherits what was learned of the common ones.
    fn add_readings(&mut self) {
        let Self { analysis, analyser, .. } = *self;
        let known = |form: &EncodedWord| {
            analyser.vocabulary.form(&analyser.orthography.alphabet.decode(form))
        };
        let mut shares =
            Vec::from_iter(analysis.readings.iter().map(|reading| reading.score * SOFTENING));
        softmax(&mut shares);
        for (reading, share) in
            analysis.readings.iter().zip(shares).filter(|(_, share)| *share > FAINT / 4.0)
        {
            let upos = hash_text(reading.upos);
            let candidate = match &reading.origin {
                ReadingOrigin::Known(candidate) => candidate,
                ReadingOrigin::Guess(guess) => {
                    self.add("guess", &[upos], share);
                    if let Some(analogue) = guess.analogue {
                        self.add_tags("analogue", known(analogue.form), share);
                    }
                    continue;
                }
            };
            let lexeme = &analyser.vocabulary.lexemes[candidate.lexeme];
            self.vote("reading", upos, share);
            self.add("rule", &[upos, rule(&analysis.letters, analyser.citation(reading))], share);
            self.tell("lexeme", &[upos, hash_text(&lexeme.lemma)], share);
            // A feature with just one value, such as a noun's gender, is the lexeme's own.
            let features = lexeme.features.iter().filter(|(.., folds)| folds.reach(analysis.fold));
            for &(name, pair, _) in features.clone() {
                if features.clone().filter(|(other, ..)| *other == name).count() == 1 {
                    self.add("inherent", &[pair], share);
                }
            }
            if candidate.cost > 0.0 {
                let ends_alike = common_suffix(&analysis.letters, candidate.nearest) > 0;
                self.add_tags(
                    if ends_alike { "near, ending alike" } else { "near" },
                    known(candidate.nearest),
                    share,
                );
            }
        }
    }

    fn add_corpus(&mut self, word: &CorpusWord) {
        for &(lexeme, confidence) in &word.proposed {
            let lexeme = &self.analyser.vocabulary.lexemes[lexeme];
            self.vote("proposed as", hash_text(&lexeme.upos), confidence);
        }
        for (dimension, &value) in (0..).zip(&word.vector) {
            self.add("vector", &[dimension], VECTOR_STRENGTH * f32::from(value) / VECTOR_UNIT);
        }
        let band = u64::from(word.occurrences.clamp(1, 64).ilog2() / 2);
        if let Some(share) = word.capitals {
            self.add("capitals", &[band, (4.0 * share) as u64, self.atoms.shape], 1.0);
        }
        let annotated: u32 = word.annotated.iter().map(|(_, count)| count).sum();
        for &(upos, count) in &word.annotated {
            self.vote("annotated as", upos, count as f32 / (annotated as f32 + 0.5));
        }
        // A word of the training data is given the counts of the tagger that did not learn from it.
        let unaware = match self.analysis.fold.half() {
            Some(half) => std::slice::from_ref(&word.tagged[1 - half]),
            None => &word.tagged,
        };
        for &(class, share) in unaware.iter().flatten() {
            let share = share / unaware.len() as f32;
            self.tell("tagged as", &[class.into()], share);
            self.add("tagged as", &[class.into(), band], share);
        }
    }
}
