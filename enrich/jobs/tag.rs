//! Training, saving and applying taggers.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::inputs::Inputs;
use super::run::Stages;
use super::train;
use crate::corpus::{Corpus, Sentence, Word};
use crate::embedding::Model;
use crate::files::{InputError, Source};
use crate::formats::corpus::treebank::{ColumnValues, Confidence, Retagging, Treebank};
use crate::formats::{ReadOptions, corpus};
use crate::lexicon::{Lexicon, Proposition};
use crate::tagger::{Enrichment, GivenTag, Prediction, Tagger};
use crate::text::Tokeniser;
use crate::{Observer, Project, RunError, Silent};

/// How a tagged text is to be written.
#[derive(Clone, Copy)]
pub(crate) struct Output {
    pub(crate) for_pyrrha: bool,
    pub(crate) with_confidence: bool,
    pub(crate) retagging: Retagging,
}

pub(crate) fn warn_of_foreign_tags(
    path: &Path,
    lexicon: &Lexicon,
    training: &[Sentence],
    observer: &dyn Observer,
) {
    let listed = BTreeSet::from_iter(lexicon.lexemes().iter().map(|lexeme| &*lexeme.upos));
    let words =
        training.iter().flat_map(|sentence| &sentence.words).filter(|word| word.is_tagged());
    let wanted = BTreeSet::from_iter(words.map(|word| &*word.upos));
    if listed.is_disjoint(&wanted) {
        let [listed, wanted] =
            [listed, wanted].map(|tags| tags.into_iter().take(4).collect::<Vec<_>>().join(", "));
        observer.warn(&format!(
            "{}: none of its tags ({listed}, …) is one of the treebank's ({wanted}, …); they still serve as features, but map \
             them with --tagset FILE, a table with the columns `tag` and `upos`",
            path.display()
        ));
    }
}

/// The forms that a run proposes.
pub(crate) fn proposed_forms(
    stages: &mut Stages<'_>,
    lexicon: &Lexicon,
    corpus: &Corpus,
    model: &Model,
) -> Result<Vec<Proposition>, InputError> {
    if lexicon.is_empty() {
        return Ok(Vec::new());
    }
    let embedded = stages.embed(lexicon, corpus, model)?;
    Ok(stages.forms(embedded.material()))
}

/// Trains with the project's lexicon and corpus, if it has them.
/// `outputs` are the files that the caller means to write.
pub(crate) fn train_tagger(
    project: &Project,
    training_data: &[PathBuf],
    outputs: &[&Path],
    observer: &dyn Observer,
) -> Result<Tagger, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let training = inputs.training_data(training_data)?;
        let lexicon = inputs.lexicon_if_any()?;
        if let Some(path) = project.lexicon.first() {
            warn_of_foreign_tags(path, &lexicon, &training, observer);
        }
        let corpus = (!project.corpus.is_empty()).then(|| inputs.corpus([&lexicon])).transpose()?;
        inputs.protect(outputs)?;
        fit(project, &training, &lexicon, corpus.as_ref(), observer)
    })
}

/// Trains on values that have been read. A corpus gives the tagger further features.
pub(crate) fn fit(
    project: &Project,
    training: &[Sentence],
    lexicon: &Lexicon,
    corpus: Option<&Corpus>,
    observer: &dyn Observer,
) -> Result<Tagger, RunError> {
    let training = Vec::from_iter(training);
    let Some(corpus) = corpus else {
        return Ok(Tagger::fit(&training, lexicon, None, project.seed, observer));
    };
    let model = &train::train_in_memory(project, corpus, observer)?;
    let propositions =
        &proposed_forms(&mut Stages::new(project, observer), lexicon, corpus, model)?;
    let enrichment =
        Enrichment { corpus, propositions, embeddings: Some(model), tag_counts: true, guide: true };
    Ok(Tagger::fit(&training, lexicon, Some(enrichment), project.seed, observer))
}

/// Whether a file is missing, empty or a tagger.
pub(crate) fn may_replace(path: &Path) -> bool {
    std::fs::read(path).ok().is_none_or(|bytes| bytes.is_empty() || Tagger::is_one(&bytes))
}

/// A text to tag. It is opened before a tagger is trained, so that a fault in it shows at once,
/// and is cut into words afterwards, by the forms that the tagger knows.
pub(crate) struct Untagged<'a> {
    project: &'a Project,
    inputs: Inputs<'a>,
    file: corpus::CorpusFile,
}

impl<'a> Untagged<'a> {
    /// Opens a file, or else standard input.
    pub(crate) fn open(
        project: &'a Project,
        path: Option<&Path>,
        observer: &'a dyn Observer,
    ) -> Result<Self, RunError> {
        let mut inputs = Inputs::new(project, observer)?;
        let file = inputs.open_text("text", Source::read_or_stdin(path)?)?;
        Ok(Self { project, inputs, file })
    }

    pub(crate) fn check(&self) -> Result<(), InputError> {
        let reading = ReadOptions { observer: &Silent, ..self.inputs.reading() };
        Treebank::read(&self.file, "text", &Tokeniser::default(), reading).map(drop)
    }

    pub(crate) fn cut_for(&self, tagger: &Tagger) -> Result<Treebank, InputError> {
        let (tokeniser, reading) = (tagger.tokeniser(), self.inputs.reading());
        if let Some(path) = &self.project.writing_system
            && reading.writing != tokeniser.writing()
        {
            reading.observer.warn(&format!(
                "{}: not used, since a tagger keeps the writing system that it was trained with",
                path.display()
            ));
        }
        Ok(Treebank::read(&self.file, "text", tokeniser, reading)?.into_untagged(reading.tagset))
    }
}

/// Tags a text, in agreement with the tags that it keeps.
pub(crate) fn predict<'a>(
    tagger: &'a Tagger,
    text: &Treebank,
    retagging: Retagging,
) -> Vec<Prediction<'a>> {
    let kept = text.words().filter(|_| retagging == Retagging::FillGaps);
    tagger.annotate(&text.forms(), &Vec::from_iter(kept.map(GivenTag::of)))
}

/// How many words of a text have a tag of their own, and how many a lemma.
pub(crate) fn count_annotated(text: &Treebank) -> (usize, usize) {
    let has_tag = |word: &&Word| word.is_tagged() || !Word::is_blank(&word.xpos);
    (text.words().filter(has_tag).count(), text.words().filter(|word| word.has_lemma()).count())
}

fn annotation<'a>(prediction: &'a Prediction<'_>, with_confidence: bool) -> ColumnValues<'a> {
    let Prediction { tag, upos_confidence, tag_confidence, lemma } = prediction;
    let confidence = Confidence {
        upos: *upos_confidence,
        tag: *tag_confidence,
        lemma: lemma.as_ref().map(|lemma| (lemma.confidence, lemma.source.name())),
    };
    ColumnValues {
        upos: &tag.upos,
        xpos: &tag.xpos,
        features: &tag.features,
        lemma: lemma.as_ref().map_or("", |lemma| &lemma.text),
        confidence: with_confidence.then_some(confidence),
    }
}

/// Writes a tagged text. `predictions` has one item for each word of the text.
pub(crate) fn write_tagged(
    out: &mut impl Write,
    text: &Treebank,
    predictions: &[Prediction<'_>],
    Output { for_pyrrha, with_confidence, retagging }: Output,
) -> io::Result<()> {
    let annotations = Vec::from_iter(
        predictions.iter().map(|prediction| annotation(prediction, with_confidence)),
    );
    if for_pyrrha {
        text.write_pyrrha(out, &annotations, retagging)
    } else {
        text.write_conllu(out, &annotations, retagging)
    }
}
