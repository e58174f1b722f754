//! Training, applying and evaluating taggers, and measuring coverage.

mod experiment;

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

pub(crate) use self::experiment::{Design, PAGE, evaluate_tagger};
use super::inputs::Inputs;
use super::stages::Stages;
use super::{Project, RunError};
use crate::Observer;
use crate::corpus::{Corpus, Sentence};
use crate::embedding::Model;
use crate::evaluate::{self, Coverage};
use crate::formats::treebank::{Annotation, Treebank};
use crate::lexicon::{Kind, Lexicon};
use crate::tagger::{Dictionary, MAX_TAGS, Tagger};
use crate::text::{InputError, Source, StagedFile, count};

/// The sentences in which every word has a tag.
fn teachable<'a>(
    treebank: &'a Treebank,
    observer: &dyn Observer,
) -> Result<Vec<&'a Sentence>, InputError> {
    let path = &treebank.text.path;
    let (whole, partial): (Vec<_>, Vec<_>) =
        treebank.sentences().into_iter().partition(|s| s.words.iter().all(|word| word.is_tagged()));
    match tags(&whole).len() {
        0 => {
            return Err(InputError::new(
                path,
                "no sentence has a UPOS for every word, so there is nothing to train on",
            ));
        }
        tags if tags > MAX_TAGS => {
            return Err(InputError::new(
                path,
                format!(
                    "{tags} different tags, where {MAX_TAGS} are allowed; are the columns in order?"
                ),
            ));
        }
        _ => {}
    }
    if let Some(word) =
        partial.iter().flat_map(|sentence| &sentence.words).find(|word| !word.is_tagged())
    {
        let cause = format!(
            "a word has no UPOS; {} like this left out of training",
            count(partial.len(), "sentence")
        );
        observer.warn(&treebank.text.error(word.line, cause).to_string());
    }
    Ok(whole)
}

fn tags<'a>(sentences: &[&'a Sentence]) -> BTreeSet<&'a str> {
    sentences.iter().flat_map(|sentence| &sentence.words).map(|word| &*word.upos).collect()
}

fn warn_of_foreign_tags(
    path: &Path,
    lexicon: &Lexicon,
    training: &[&Sentence],
    observer: &dyn Observer,
) {
    let (own, wanted) = (
        lexicon.lexemes().iter().map(|lexeme| &*lexeme.upos).collect::<BTreeSet<_>>(),
        tags(training),
    );
    if own.is_disjoint(&wanted) {
        let [own, wanted] =
            [own, wanted].map(|tags| tags.into_iter().take(4).collect::<Vec<_>>().join(", "));
        observer.warn(&format!(
            "{}: none of its tags ({own}, …) is one of the treebank's ({wanted}, …); they still serve as features, but map \
             them with --tagset FILE, a table with the columns `tag` and `upos`",
            path.display()
        ));
    }
}

/// The lexicon, and with it the forms and variants that a run proposes.
fn enriched(
    stages: &mut Stages<'_>,
    lexicon: &Lexicon,
    corpus: &Corpus,
    model: &Model,
) -> Result<Dictionary, InputError> {
    let embedded = stages.embed(lexicon, corpus, model)?;
    let proposed = stages.propose(embedded.material(), &[Kind::Variant, Kind::Form]);
    Ok(Dictionary::new(lexicon, &proposed.propositions))
}

/// Trains with the project's lexicon if it has one, enriched if it has a corpus too.
/// `outputs` are the files that the caller means to write.
pub(crate) fn train_tagger(
    project: &Project,
    treebank: &Path,
    outputs: &[&Path],
    observer: &dyn Observer,
) -> Result<Tagger, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let treebank = inputs.treebank("train", treebank)?;
        let training = teachable(&treebank, observer)?;
        let lexicon =
            if project.lexicon.is_empty() { Lexicon::default() } else { inputs.lexicon()? };
        project
            .lexicon
            .first()
            .inspect(|path| warn_of_foreign_tags(path, &lexicon, &training, observer));
        let corpus = (!project.corpus.is_empty()).then(|| inputs.corpus()).transpose()?;
        inputs.protect(outputs)?;
        let dictionary = match corpus {
            Some(corpus) => {
                let model = super::model::train_in_memory(project, &corpus, observer)?;
                enriched(&mut Stages::new(project, observer), &lexicon, &corpus, &model)?
            }
            None => Dictionary::new(&lexicon, &[]),
        };
        observer.begin("training the tagger", Tagger::TRAINING_STEPS);
        Ok(Tagger::train(&training, dictionary, project.seed, observer))
    })
}

pub(crate) fn save_tagger(tagger: &Tagger, path: &Path) -> Result<(), RunError> {
    Ok(StagedFile::write(path, |out| tagger.write(out))?.commit()?)
}

pub(crate) fn load_tagger(path: &Path) -> Result<Tagger, InputError> {
    Tagger::read(&Source::read(path)?.bytes).map_err(|cause| InputError::new(path, cause))
}

/// Writes the text as CoNLL-U, with new tags, and with lemmas where it had none.
pub(crate) fn write_tagged(
    out: &mut impl Write,
    tagger: &Tagger,
    text: &Treebank,
) -> io::Result<()> {
    let sentences = text.sentences();
    let words = sentences
        .iter()
        .flat_map(|sentence| &sentence.words)
        .zip(tagger.tag(&sentences).into_iter().flatten());
    text.write(
        out,
        words.map(|(word, upos)| Annotation { upos, lemma: tagger.lemma(&word.form, upos) }),
    )
}

/// Of each of the project's lexicons and, if there are several, of all together.
pub(crate) fn evaluate_coverage(
    project: &Project,
    gaps: usize,
    outputs: &[&Path],
    observer: &dyn Observer,
) -> Result<Vec<Coverage>, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let (lexicons, corpus) = (inputs.each_lexicon()?, inputs.corpus()?);
        inputs.protect(outputs)?;
        let each = project
            .lexicon
            .iter()
            .zip(lexicons.chunks(1))
            .map(|(path, lexicon)| (path.display().to_string(), lexicon));
        let together = (lexicons.len() > 1).then(|| ("all together".to_owned(), &lexicons[..]));
        Ok(each
            .chain(together)
            .map(|(name, lexicons)| evaluate::coverage(&name, lexicons, &corpus, gaps))
            .collect())
    })
}
