//! The lemmas that a tagged word has to choose from, and what the ranker sees of each.

use std::borrow::Cow;
use std::collections::BTreeMap;

use super::LemmaSource;
use super::analyser::{SETTLING_USES, WordAnalyser};
use super::analysis::{GuessedLemma, LemmaReading, ReadingOrigin, WordAnalysis};
use super::cues::{ending, rule};
use super::respelling::respell;
use super::tags::FullTagId;
use super::vocabulary::Attestation;
use crate::language::lemmatise::{Candidate, Scorer};
use crate::language::spelling::{Letter, common_prefix, common_suffix};
use crate::learn::{Cue, hash_text, mix};
use crate::lexicon::LexemeId;

/// How many features the trees see: of any choice, of a guess, and of a known lexeme.
const OF_ANY: usize = 14;
const OF_GUESS: usize = 3;
const OF_LEXEME: usize = 14;
pub(super) const FEATURES: usize = OF_ANY + OF_GUESS + OF_LEXEME;
/// The best guesses, whose stems are respelled.
const RESPELLED: usize = 4;
/// How many choices the trees see.
const SHORTLIST: usize = 8;

/// A word with a tag.
#[derive(Clone, Copy)]
pub(super) struct LemmaQuery<'a> {
    pub(super) analyser: &'a WordAnalyser<'a>,
    pub(super) analysis: &'a WordAnalysis<'a>,
    pub(super) tag: FullTagId,
}

/// A reading with a spelling of its citation form. That of a guess may have been respelled.
pub(super) struct Choice<'a> {
    pub(super) reading: &'a LemmaReading<'a>,
    pub(super) citation: Cow<'a, [Letter]>,
    /// Log-odds against the likeliest spelling.
    spelling: f32,
}

impl<'a> LemmaQuery<'a> {
    /// Whether the lexicon or the training data has the form under this lemma, or it is only
    /// guessed.
    pub(super) fn source(self, lemma: &str) -> LemmaSource {
        let (known, lexemes) = (self.analysis.known, &self.analyser.vocabulary.lexemes);
        if known.listings.iter().any(|listing| lexemes[listing.lexeme].lemma == lemma) {
            LemmaSource::Lexicon
        } else if known
            .attestations
            .iter()
            .filter_map(|attestation| attestation.lexeme)
            .any(|id| lexemes[id].lemma == lemma)
        {
            LemmaSource::Training
        } else {
            LemmaSource::Guessed
        }
    }

    /// The share of each lexeme, if the form has this part of speech so often that counts are the best guide.
    pub(super) fn by_counts(self) -> Vec<(LexemeId, f32)> {
        /// What a use with another tag of this part of speech counts for.
        const WITH_OTHER_TAG: f32 = 0.02;
        let mut uses = 0;
        let mut weights: BTreeMap<LexemeId, f32> = BTreeMap::new();
        for &Attestation { tag, lexeme, count, .. } in
            self.analysis.known.attested(self.analysis.fold)
        {
            if let Some(lexeme) = lexeme.filter(|_| self.is_of_this_class(tag)) {
                *weights.entry(lexeme).or_default() +=
                    count as f32 * if tag == self.tag { 1.0 } else { WITH_OTHER_TAG };
                uses += count;
            }
        }
        if uses < SETTLING_USES {
            return Vec::new();
        }
        // The fewer the uses, the likelier a lemma that none of them had.
        let total = weights.values().sum::<f32>() * (1.0 + 0.1 / uses as f32);
        weights.into_iter().map(|(lexeme, weight)| (lexeme, weight / total)).collect()
    }

    /// The keys under which capitals in lemmas are counted: the tag and the part of speech, each
    /// with the case of the form.
    pub(super) fn case_keys(self) -> [u64; 2] {
        let is_capitalised = self.analysis.is_capitalised().into();
        [self.tag.into(), hash_text(&self.analyser.tags[self.tag].upos)]
            .map(|key| mix(key, is_capitalised))
    }

    /// The lemmas to choose from. A guess must be for the tag's part of speech. A lexeme may have
    /// another, as that of a participle has.
    pub(super) fn choices(self) -> Vec<Choice<'a>> {
        let (WordAnalysis { letters, fold, readings, .. }, upos) =
            (self.analysis, &self.analyser.tags[self.tag].upos);
        let edits = if self.analysis.is_settled {
            Vec::new()
        } else {
            self.analyser.orthography.respelling.edits(letters, hash_text(upos), *fold)
        };
        let (mut choices, mut guesses) = (Vec::new(), 0);
        for reading in readings {
            let citation = self.analyser.citation(reading);
            if reading.candidate().is_some() {
                choices.push(Choice { reading, citation: citation.into(), spelling: 0.0 });
            } else if reading.upos.is_empty() || reading.upos == upos {
                guesses += 1;
                let stem = if guesses <= RESPELLED || reading.upos.is_empty() {
                    common_prefix(letters, citation)
                } else {
                    0
                };
                for (citation, spelling) in respell(citation, stem, &edits) {
                    choices.push(Choice { reading, citation: citation.into(), spelling });
                }
            }
        }
        choices
    }

    /// For each feature of the tag: its name, then 1 if the lexeme has been seen with this value, plus 2 if with another.
    fn agreement(self, lexeme: LexemeId) -> impl Iterator<Item = (u64, u64)> {
        let features = &self.analyser.vocabulary.lexemes[lexeme].features;
        let seen = features.iter().filter(move |(.., folds)| folds.reach(self.analysis.fold));
        self.analyser.tags[self.tag].hashed_pairs().map(move |(name, pair)| {
            let same = seen.clone().any(|(_, known, _)| *known == pair);
            let other =
                seen.clone().any(|(known_name, known, _)| *known_name == name && *known != pair);
            (name, u64::from(same) + 2 * u64::from(other))
        })
    }

    /// The cues of how well a choice suits the tag. The first part of each cue tells its kind from
    /// the others.
    pub(super) fn cues(self, choice @ Choice { reading, .. }: &Choice<'_>) -> Vec<Cue> {
        let (tag, letters, citation) = (
            &self.analyser.tags[self.tag],
            &self.analysis.letters,
            self.analyser.citation(reading),
        );
        let (upos, rule) = (hash_text(&tag.upos), rule(letters, citation));
        let is_known = u64::from(reading.candidate().is_some());
        let mut cues = Vec::with_capacity(32);
        let mut add = |parts: &[u64]| {
            cues.push(Cue::new(parts.iter().fold(300, |state, &part| mix(state, part)), false))
        };
        add(&[0, is_known, upos, hash_text(reading.upos)]);
        add(&[
            10,
            is_known,
            (-2.0 * choice.spelling) as u64,
            (*choice.citation == **citation).into(),
        ]);
        add(&[1, is_known, (reading.upos == tag.upos).into()]);
        add(&[2, self.tag.into(), rule]);
        add(&[3, upos, rule]);
        add(&[4, self.tag.into(), (letters == citation).into()]);
        add(&[9, upos, ending(letters, 2), ending(citation, 3)]);
        for pair in tag.pairs().chain([&*tag.xpos]).map(hash_text) {
            add(&[5, upos, pair, rule]);
            add(&[6, upos, pair, ending(citation, 2)]);
            add(&[7, upos, pair, ending(letters, 1), ending(citation, 1)]);
        }
        if let Some(candidate) = reading.candidate() {
            self.agreement(candidate.lexeme)
                .for_each(|(name, agreement)| add(&[8, upos, name, agreement]));
        }
        cues
    }

    /// A fixed score for when there is little to learn from. A lexeme of another part of speech is
    /// unlikely. Of two that list the form, the one with more forms is commoner.
    fn rule_of_thumb(self, reading: &LemmaReading<'_>) -> f32 {
        let Some(candidate) = reading.candidate() else { return 0.0 };
        let mut listings = self.analysis.known.listed(self.analysis.fold);
        let listing = listings.find(|listing| listing.lexeme == candidate.lexeme);
        let is_foreign = reading.upos != self.analyser.tags[self.tag].upos;
        0.2 * listing.map_or(0.0, |listing| listing.entry_size as f32).ln_1p()
            - 2.0 * f32::from(is_foreign)
    }

    /// The best choices, best first, each with what the trees see of it.
    pub(super) fn describe(self, by_tag: &Scorer) -> Vec<(Choice<'a>, [f32; FEATURES])> {
        let mut scored = Vec::new();
        for choice in self.choices() {
            let learned = by_tag.score(&self.cues(&choice), self.analysis.fold.half());
            let assumed = self.analyser.inexperience * self.rule_of_thumb(choice.reading);
            let score = learned + assumed + 0.7 * choice.reading.score + 0.5 * choice.spelling;
            scored.push((choice, score));
        }
        scored.sort_by(|a, b| b.1.total_cmp(&a.1));
        scored.truncate(SHORTLIST);

        let mut rows = Vec::new();
        for (place, (choice, _)) in scored.iter().enumerate() {
            // A feature that does not apply to a choice is -1.
            let mut row = [-1.0; FEATURES];
            let (of_any, rest) = row.split_at_mut(OF_ANY);
            let (of_guess, of_lexeme) = rest.split_at_mut(OF_GUESS);
            of_any.copy_from_slice(&self.describe_any(&scored, place));
            match &choice.reading.origin {
                ReadingOrigin::Guess(guess) => of_guess.copy_from_slice(&describe_guess(guess)),
                ReadingOrigin::Known(candidate) => {
                    of_lexeme.copy_from_slice(&self.describe_lexeme(candidate))
                }
            }
            rows.push(row);
        }
        scored.into_iter().map(|(choice, _)| choice).zip(rows).collect()
    }

    fn describe_any(self, scored: &[(Choice<'_>, f32)], place: usize) -> [f32; OF_ANY] {
        /// Stands for the score of a rival where there is none.
        const ABSENT: f32 = -20.0;
        let (choice, score) = &scored[place];
        let (letters, upos) = (&self.analysis.letters, &self.analyser.tags[self.tag].upos);
        let citation = self.analyser.citation(choice.reading);
        let stem = common_prefix(letters, citation);
        let rivals = scored[..place].iter().chain(&scored[place + 1..]);
        let known_rival = rivals.clone().find(|(rival, _)| rival.reading.candidate().is_some());
        let margin =
            |rival: Option<&(Choice<'_>, f32)>| score - rival.map_or(ABSENT, |(_, score)| *score);
        [
            *score,
            place as f32,
            margin(rivals.clone().next()),
            margin(known_rival),
            choice.reading.score,
            f32::from(choice.reading.upos == upos),
            letters.len() as f32,
            stem as f32,
            (letters.len() - stem) as f32,
            (citation.len() - stem) as f32,
            self.uses(|_, tag| self.is_of_this_class(tag)),
            choice.spelling,
            f32::from(*choice.citation == **citation),
            (hash_text(upos) >> 44) as f32,
        ]
    }

    fn describe_lexeme(self, candidate: &Candidate<'_>) -> [f32; OF_LEXEME] {
        let WordAnalysis { letters, fold, known, .. } = self.analysis;
        let (id, lexeme) = (candidate.lexeme, &self.analyser.vocabulary.lexemes[candidate.lexeme]);
        let listing = known.listed(*fold).find(|listing| listing.lexeme == id);
        let share = |is_counted: &dyn Fn(FullTagId) -> bool| {
            self.uses(|other, tag| other == id && is_counted(tag))
                / self.uses(|_, tag| is_counted(tag)).max(1.0)
        };
        [
            candidate.cost,
            candidate.cost / letters.len().max(1) as f32,
            candidate.regular_cost,
            candidate.hits as f32,
            self.analysis.proposed(id),
            common_prefix(letters, candidate.nearest) as f32,
            common_suffix(letters, candidate.nearest) as f32,
            lexeme.uses(*fold) as f32,
            f32::from(lexeme.listed.reach(*fold)),
            listing.map_or(0.0, |listing| listing.entry_size as f32),
            self.uses(|other, _| other == id),
            share(&|tag| self.is_of_this_class(tag)),
            share(&|tag| tag == self.tag),
            self.agreement(id).filter(|(_, agreement)| *agreement == 2).count() as f32,
        ]
    }

    fn is_of_this_class(self, tag: FullTagId) -> bool {
        self.analyser.tags[tag].upos == self.analyser.tags[self.tag].upos
    }

    /// How often the other folds have the form with such a lexeme and tag.
    fn uses(self, is_counted: impl Fn(LexemeId, FullTagId) -> bool) -> f32 {
        let attested = self.analysis.known.attested(self.analysis.fold);
        let counted = attested.filter(|attestation| {
            attestation.lexeme.is_some_and(|lexeme| is_counted(lexeme, attestation.tag))
        });
        counted.map(|attestation| attestation.count).sum::<u32>() as f32
    }
}

fn describe_guess(GuessedLemma { cost, analogue, .. }: &GuessedLemma<'_>) -> [f32; OF_GUESS] {
    [
        cost.unwrap_or(-1.0),
        analogue.map_or(0.0, |analogue| analogue.shared as f32),
        analogue.map_or(-1.0, |analogue| (analogue.form.len() - analogue.shared) as f32),
    ]
}
