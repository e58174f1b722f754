//! Where the utterances of an ELAN file end, whether its text tier holds utterances or words.

use super::document::{AnnotationIndex, Tier};
use crate::formats::corpus::interlinear::TierRole;
use crate::text::is_written_without_spaces;

/// The annotations of the chosen tiers, grouped into utterances in order of time. The words of an
/// utterance stay together, even where another speaker's overlap them.
pub(super) fn utterances(tiers: &[Tier], chosen: &[usize]) -> Vec<Vec<AnnotationIndex>> {
    let holds_words = word_tiers(tiers);
    let start = |(tier, index): AnnotationIndex| tiers[tier].annotations[index].start;
    let mut members = Vec::new();
    for &tier in chosen {
        for index in 0..tiers[tier].annotations.len() {
            let place = (tier, index);
            members.push((utterance_of(place, tiers, &holds_words), place));
        }
    }
    members.sort_by_key(|&(utterance, place)| {
        let whole = utterance.unwrap_or(place);
        (start(whole), whole, start(place))
    });
    let groups = members.chunk_by(|(a, _), (b, _)| a == b);
    groups.map(|group| group.iter().map(|&(_, place)| place).collect()).collect()
}

/// The annotation that is or holds the utterance. Words with nothing above them have none.
fn utterance_of(
    mut place: AnnotationIndex,
    tiers: &[Tier],
    holds_words: &[bool],
) -> Option<AnnotationIndex> {
    while holds_words[place.0] {
        let tier = &tiers[place.0];
        place = tier.annotations[place.1].parent?;
        if tier.divides_parent {
            break;
        }
    }
    Some(place)
}

/// Whether each tier has a word, and not an utterance, in each annotation.
fn word_tiers(tiers: &[Tier]) -> Vec<bool> {
    let mut holds_words = Vec::new();
    for tier in tiers {
        let values = tier.annotations.iter().map(|annotation| &annotation.value);
        let filled = values.clone().filter(|value| !value.is_empty()).count();
        let phrases = values.clone().filter(|value| value.contains(' ')).count();
        let is_under_words = tier.parent.is_some_and(|parent| holds_words[parent]);
        let is_unspaced = values.clone().any(|value| value.contains(is_written_without_spaces));
        holds_words.push(match tier.role {
            Some(TierRole::Words | TierRole::Morphemes) => true,
            Some(TierRole::Other) => false,
            _ if 4 * phrases >= filled => false,
            role => tier.divides_parent || is_under_words || (role.is_none() && !is_unspaced),
        });
    }
    holds_words
}
