//! The statistics of a merge, for its report.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::Serialize;

use super::classes::Mapping;
use super::contribution::Contribution;
use super::entries::MergedLexemes;
use super::frames;
use super::transfer::StepAccount;
use crate::lexicon::{Field, Lexeme, Lexicon, Proposition, Remark};
use crate::text::forgiving;

#[derive(Debug, Default, Serialize)]
pub(crate) struct PartOfSpeech {
    pub(crate) lexemes: usize,
    /// The number of distinct spellings, ignoring homograph numbers, case and accents.
    pub(crate) spellings: usize,
    /// Pairs of a form and a tag.
    pub(crate) inflections: usize,
}

/// Counts of fully specified frames, at each stage of the merge.
#[derive(Debug, Default, Serialize)]
pub(crate) struct FrameCounts {
    pub(crate) united: usize,
    /// The count after frames were transferred and defaults were given.
    pub(crate) completed: usize,
    /// The number of frames, with alternatives and optional arguments, that stand for the completed
    /// ones.
    pub(crate) factorised: usize,
}

#[derive(Debug, Default, Serialize)]
pub(crate) struct MergeStatistics {
    pub(crate) sources: Vec<Contribution>,
    pub(crate) parts_of_speech: BTreeMap<String, PartOfSpeech>,
    pub(crate) classes: Vec<Mapping>,
    pub(crate) frames: FrameCounts,
    pub(crate) steps: Vec<StepAccount>,
    /// Part of speech, valency, and how many lexemes took it.
    pub(crate) defaults: Vec<(String, String, usize)>,
    pub(crate) remarks: BTreeMap<&'static str, usize>,
    /// The number of propositions from each method.
    pub(crate) propositions: BTreeMap<String, usize>,
}

impl MergeStatistics {
    pub(super) fn count_entries(&mut self, pool: &MergedLexemes) {
        let sources = self.sources.len();
        self.sources.iter_mut().for_each(|source| source.overlaps = vec![0; sources]);
        for members in &pool.members {
            self.sources[members[0].source].new += 1;
            members[1..].iter().for_each(|member| self.sources[member.source].fused += 1);
            let having: FxHashSet<usize> = members.iter().map(|member| member.source).collect();
            for &source in &having {
                having.iter().for_each(|&other| self.sources[source].overlaps[other] += 1);
            }
        }
        pool.unaligned
            .iter()
            .for_each(|(id, _)| self.sources[pool.members[*id][0].source].unaligned += 1);
    }

    pub(super) fn count_result(
        &mut self,
        lexicon: &Lexicon,
        remarks: &[Remark],
        propositions: &[Proposition],
    ) {
        for lexemes in lexicon.parts_of_speech().into_iter().map(|part| &lexicon.lexemes()[part]) {
            let spellings: FxHashSet<String> =
                lexemes.iter().map(|lexeme| forgiving(lexeme.word())).collect();
            let inflections = lexemes.iter().flat_map(Lexeme::inflections).count();
            let part =
                PartOfSpeech { lexemes: lexemes.len(), spellings: spellings.len(), inflections };
            self.parts_of_speech.insert(lexemes[0].upos.clone(), part);
        }
        self.frames.completed = frames::expanded(lexicon);
        let valencies = lexicon.lexemes().iter().flat_map(|lexeme| lexeme.values(Field::Valency));
        self.frames.factorised = valencies.filter(|value| value.starts_with('<')).count();
        remarks.iter().for_each(|remark| *self.remarks.entry(remark.kind).or_default() += 1);
        propositions.iter().for_each(|proposition| {
            *self.propositions.entry(proposition.source.clone()).or_default() += 1
        });
    }
}
