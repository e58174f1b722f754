//! What the tagger experiment finds.

use serde::Serialize;

use super::Interval;

/// The content of `tagger.json`. Accuracies are percentages.
#[derive(Debug, Serialize)]
pub(crate) struct Experiment {
    pub(crate) format_version: u32,
    pub(crate) seed: u64,
    pub(crate) training_words: usize,
    pub(crate) test_words: usize,
    pub(crate) unknown_words: usize,
    pub(crate) conditions: Vec<Condition>,
    pub(crate) gains: Vec<Gain>,
    /// The first lexicon with each source of enrichment alone, and what that gains over it.
    pub(crate) sources: Vec<Condition>,
    pub(crate) source_gains: Vec<Gain>,
    pub(crate) warnings: Vec<String>,
}

#[derive(Debug, Serialize)]
pub(crate) struct Condition {
    pub(crate) name: String,
    pub(crate) lexicon: Option<String>,
    #[serde(flatten)]
    pub(crate) score: Score,
    pub(crate) training_seconds: f64,
    /// Words trained on, and the accuracy overall and on the words unknown to that much training.
    pub(crate) curve: Vec<(usize, f64, Option<f64>)>,
}

/// Of the parts of speech, unless a field says otherwise.
#[derive(Debug, Serialize)]
pub(crate) struct Score {
    pub(crate) accuracy: f64,
    /// None if the training data has every word.
    pub(crate) unknown_accuracy: Option<f64>,
    pub(crate) upos: Figures,
    pub(crate) features: Figures,
    pub(crate) lemmas: Figures,
    pub(crate) by_tag: Vec<TagScore>,
    /// The right tag, the predicted one, and how often.
    pub(crate) confusions: Vec<(String, String, usize)>,
}

/// An accuracy or a gain. There is none where the test has no word to score.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Figures<T = Accuracy> {
    pub(crate) overall: Option<T>,
    pub(crate) unknown: Option<T>,
}

/// With its 95% interval.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Accuracy {
    pub(crate) accuracy: f64,
    pub(crate) low: f64,
    pub(crate) high: f64,
}

#[derive(Debug, Serialize)]
pub(crate) struct TagScore {
    pub(crate) tag: String,
    pub(crate) words: usize,
    pub(crate) precision: Option<f64>,
    pub(crate) recall: Option<f64>,
}

/// What one condition gains over another, in points.
#[derive(Debug, Serialize)]
pub(crate) struct Gain {
    pub(crate) of: String,
    pub(crate) over: String,
    #[serde(flatten)]
    pub(crate) upos: Figures<Interval>,
    pub(crate) features: Figures<Interval>,
    pub(crate) lemmas: Figures<Interval>,
    pub(crate) fixed: Turned,
    pub(crate) broken: Turned,
}

/// Words that one condition has right and the other wrong.
#[derive(Debug, Serialize)]
pub(crate) struct Turned {
    pub(crate) total: usize,
    /// The form, its right tag, the wrong one, and how often.
    pub(crate) commonest: Vec<(String, String, String, usize)>,
}
