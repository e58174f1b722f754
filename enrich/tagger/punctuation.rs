//! Tagging a punctuated text with a tagger whose training data has no punctuation, as many treebanks of old languages have none.

use std::sync::LazyLock;

use super::model::TaggerModel;
use super::{Forms, FullTag, GivenTag, Lemma, LemmaSource, Prediction};
use crate::text::is_letter;

static PUNCTUATION: LazyLock<FullTag> =
    LazyLock::new(|| FullTag { upos: "PUNCT".into(), xpos: "_".into(), features: "_".into() });

fn is_word(form: &str) -> bool {
    form.contains(|c: char| is_letter(c) || c.is_numeric())
}

/// Tags sentences. A model that was trained without punctuation is shown only the words, and the
/// rest is tagged PUNCT.
pub(super) fn annotate<'a>(
    model: &'a TaggerModel,
    sentences: &[Forms<'_>],
    given: &[GivenTag<'_>],
    with_lemmas: bool,
) -> Vec<Prediction<'a>> {
    let mut forms = model.knowledge.vocabulary.forms.iter();
    if forms.any(|(key, form)| !is_word(key) && !form.attestations.is_empty()) {
        return model.annotate(sentences, given, with_lemmas);
    }
    let words = sentences
        .iter()
        .map(|sentence| sentence.iter().copied().filter(|form| is_word(form)).collect());
    let given = sentences.iter().flatten().zip(given).filter(|(form, _)| is_word(form));
    let given = Vec::from_iter(given.map(|(_, given)| *given));
    let mut of_words = model.annotate(&Vec::from_iter(words), &given, with_lemmas).into_iter();
    let mut predictions = Vec::new();
    for &form in sentences.iter().flatten() {
        if is_word(form) {
            predictions.extend(of_words.next());
        } else {
            let lemma = Some(Lemma {
                text: form.to_owned().into(),
                source: LemmaSource::New,
                confidence: 1.0,
            });
            predictions.push(Prediction {
                tag: &PUNCTUATION,
                upos_confidence: 1.0,
                tag_confidence: 1.0,
                lemma,
            });
        }
    }
    predictions
}
