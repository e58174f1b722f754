//! The predictions of the guide tagger, as features of the main one.

use super::Prediction;
use super::hashing::{Feature, key};
use super::profile::Sketch;
use crate::learn::hash_text;

/// The guide's prediction for a word: the hash of a part of speech, and its confidence.
#[derive(Clone, Copy, Default)]
pub(super) struct Opinion(u64, f32);

impl From<Prediction<'_>> for Opinion {
    fn from(prediction: Prediction<'_>) -> Self {
        Self(hash_text(&prediction.tag.upos), prediction.upos_confidence)
    }
}

/// The features of each word of a sentence, from the guide's predictions. With no predictions there
/// are none.
pub(super) fn features(
    opinions: &[Opinion],
    sketches: impl Iterator<Item = Sketch>,
) -> Vec<Vec<Feature>> {
    let tag_at = |place: usize| opinions.get(place).map_or(0, |opinion| opinion.0);
    let features = |(place, (&Opinion(tag, confidence), sketch)): (usize, (&Opinion, Sketch))| {
        let doubt = (-(1.001 - confidence).log2()).min(6.0) as u64;
        vec![
            (key("guide", &[tag]), 2.0 * confidence),
            (key("guide, how sure", &[tag, doubt]), 1.0),
            (key("guide and word", &[tag, sketch.word]), 2.0 * confidence),
            (key("guide and class", &[tag, sketch.class]), confidence),
            (key("guide before", &[tag_at(place.wrapping_sub(1)), tag]), 1.0),
            (key("guide after", &[tag, tag_at(place + 1)]), 1.0),
        ]
    };
    opinions.iter().zip(sketches).enumerate().map(features).collect()
}
