//! Entries of different sources that may be one word in two spellings.

use rayon::prelude::*;

use super::Contribution;
use super::entries::SourceEntry;
use crate::language::spelling::{Orthography, Reach, Searcher};
use crate::lexicon::{Kind, Lexeme, LexemeId, Lexicon, Links, Proposition, Reason};
use crate::text::forgiving;

const REACH: Reach = Reach { haste: 1.0, ..Reach::new(4, 50) };
/// The cost of edits, per square root of the word's length, at which a pair is as likely as not.
const EVEN_COST: f32 = 1.1;
const LEAST_CONFIDENCE: f64 = 0.25;

/// Proposes such entries as variants. `members` has the entries of each lexeme, in the order of the
/// lexicon's file.
pub(super) fn spellings(
    lexicon: &Lexicon,
    members: &[Vec<SourceEntry>],
    sources: &[Contribution],
) -> Vec<Proposition> {
    if sources.len() < 2 {
        return Vec::new();
    }
    let mut sources_of: Vec<Vec<usize>> = vec![Vec::new(); lexicon.len()];
    for ((id, _), members) in lexicon.in_file_order().zip(members) {
        sources_of[id].extend(members.iter().map(|member| member.source));
    }
    let links = Links::of(lexicon);
    let orthography = Orthography::of_citations(lexicon, &links);
    let Orthography { alphabet, citations, .. } = &orthography;
    // A source that has both words takes them for two.
    let may_be_one = |id: LexemeId, other: LexemeId| {
        sources_of[other][0] < sources_of[id][0]
            && !sources_of[id].iter().any(|source| sources_of[other].contains(source))
            && lexicon[id].word() != lexicon[other].word()
            && !links.related(id, other)
    };
    let propose = |id: LexemeId, other: LexemeId| {
        let alignment = orthography.align(&citations[id], &citations[other]);
        let only_accents = forgiving(lexicon[id].word()) == forgiving(lexicon[other].word());
        let cost = alignment.cost / (citations[id].len().max(1) as f32).sqrt();
        let confidence = if only_accents {
            0.95
        } else {
            0.9 / (1.0 + f64::from(3.0 * (cost - EVEN_COST)).exp())
        };
        let from = |id: LexemeId| {
            format!("{}: from {}", lexicon[id].lemma, sources[sources_of[id][0]].name)
        };
        let aligned = Reason::Alignment(alignment.stretches(alphabet));
        Proposition::new(
            Kind::Variant,
            &lexicon[id],
            &lexicon[other].lemma,
            confidence,
            "merge-spelling",
            [aligned].into_iter().chain(Reason::notes([from(id), from(other)], false)),
        )
    };
    let mut propositions = Vec::new();
    for part in lexicon
        .parts_of_speech()
        .into_iter()
        .filter(|part| lexicon[part.start].upos != Lexeme::UNKNOWN)
    {
        let index = orthography.citation_index(part.clone());
        let later =
            part.into_par_iter().filter(|&id| sources_of[id][0] > 0 && links.mains(id).is_empty());
        let best = later.map_init(Searcher::default, |searcher, id| {
            let nearest = searcher.nearest(&index, &citations[id], REACH).into_iter().flatten();
            let candidates =
                nearest.filter(|&&other| may_be_one(id, other)).map(|&other| propose(id, other));
            candidates.min_by(|a, b| b.confidence.total_cmp(&a.confidence))
        });
        propositions.par_extend(
            best.flatten().filter(|proposition| proposition.confidence >= LEAST_CONFIDENCE),
        );
    }
    propositions
}
