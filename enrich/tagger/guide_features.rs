//! The predictions of the guide tagger, as features of the main one.

use super::Prediction;
use super::hashing::{Feature, key};
use super::profile::AtomicFeatures;
use crate::learn::hash_text;

/// The guide's prediction for a word: the hash of a part of speech, and its confidence.
#[derive(Clone, Copy, Default)]
pub(super) struct GuideTag(u64, f32);

impl From<Prediction<'_>> for GuideTag {
    fn from(prediction: Prediction<'_>) -> Self {
        Self(hash_text(&prediction.tag.upos), prediction.upos_confidence)
    }
}

/// The features of each word of a sentence, from the guide's predictions. With no predictions there
/// are none.
pub(super) fn features(
    guide_tags: &[GuideTag],
    sentence_atoms: impl Iterator<Item = AtomicFeatures>,
) -> Vec<Vec<Feature>> {
    let tag_at = |place: usize| guide_tags.get(place).map_or(0, |guide_tag| guide_tag.0);
    let features =
        |(place, (&GuideTag(tag, confidence), atoms)): (usize, (&GuideTag, AtomicFeatures))| {
            let doubt = (-(1.001 - confidence).log2()).min(6.0) as u64;
            vec![
                (key("guide", &[tag]), 2.0 * confidence),
                (key("guide, how sure", &[tag, doubt]), 1.0),
                (key("guide and word", &[tag, atoms.word]), 2.0 * confidence),
                (key("guide and class", &[tag, atoms.class]), confidence),
                (key("guide before", &[tag_at(place.wrapping_sub(1)), tag]), 1.0),
                (key("guide after", &[tag, tag_at(place + 1)]), 1.0),
            ]
        };
    guide_tags.iter().zip(sentence_atoms).enumerate().map(features).collect()
}
