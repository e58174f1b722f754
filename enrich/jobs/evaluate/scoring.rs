//! `enrich evaluate propositions` and `annotation`: a file of results against the right answers.

use std::path::{Path, PathBuf};

use serde::Serialize;

use crate::corpus::{Sentence, Word};
use crate::evaluate::labels::{LabelScores, attested_labels, score_labels};
use crate::evaluate::review::{Annotator, ReviewCurves};
use crate::evaluate::tagging::{Score, TestWords};
use crate::evaluate::{Answers, Guess, Measures, measure};
use crate::files::{InputError, Source, Tally, count, excerpt};
use crate::formats::gold;
use crate::formats::review::propositions;
use crate::jobs::inputs::Inputs;
use crate::lexicon::{Kind, Lexicon, Link, Proposition};
use crate::text::fold;
use crate::{Observer, Project, RunError};

/// Which propositions to score, and against what.
pub(crate) struct Scoring<'a> {
    pub(crate) file: &'a Path,
    pub(crate) gold: &'a Path,
    pub(crate) kind: Kind,
    /// For forms, the numbers of decisions after which the gain is read.
    pub(crate) stops: &'a [usize],
}

#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum PropositionScores {
    Pairs { hidden: usize, result: Measures },
    Forms(ReviewCurves),
    Labels(LabelScores),
}

/// The propositions of one kind that a file has.
struct ProposedOfKind {
    propositions: Vec<Proposition>,
    has_priorities: bool,
}

pub(crate) fn score_propositions(
    project: &Project,
    scoring: &Scoring<'_>,
    observer: &dyn Observer,
) -> Result<PropositionScores, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let lexicon = inputs.lexicon()?;
        let proposed = read_proposed(&mut inputs, scoring, &lexicon)?;
        Ok(match scoring.kind {
            Kind::Form => score_forms(&mut inputs, scoring, &lexicon, proposed)?,
            Kind::Valency => score_valency(&mut inputs, scoring.gold, &lexicon, &proposed)?,
            _ => score_pairs(&mut inputs, scoring, &lexicon, &proposed)?,
        })
    })
}

fn read_proposed(
    inputs: &mut Inputs<'_>,
    &Scoring { file, kind, .. }: &Scoring<'_>,
    lexicon: &Lexicon,
) -> Result<ProposedOfKind, InputError> {
    let table = inputs.table("propositions", file)?;
    let rows = propositions::read(&table)?;
    let shares = if kind == Kind::Valency { gold::read_shares(&table)? } else { None };
    let (mut propositions, mut absent) = (Vec::new(), Tally::default());
    for (line, mut proposition) in rows.propositions {
        if proposition.kind != kind {
            continue;
        }
        let Proposition { lemma, upos, target, .. } = &proposition;
        let named = if kind.targets_lexeme() { &[lemma, target][..] } else { &[lemma] };
        if let Some(name) = named.iter().find(|name| lexicon.find(name, upos).is_none()) {
            absent.add(name, 1, || format!("{}:{line}", file.display()));
            continue;
        }
        if let Some(shares) = &shares {
            proposition.share = Some(shares.get(&line).copied().unwrap_or(0.0));
        }
        propositions.push(proposition);
    }
    if let Some(examples) = absent.examples() {
        let rows = count(absent.total(), "proposition");
        inputs
            .reading()
            .observer
            .warn(&format!("{rows} left out, for a lexeme that the lexicon lacks: {examples}"));
    }
    if propositions.is_empty() {
        let cause = format!(
            "no proposition of the kind `{kind}` is about this lexicon; check --kind and --lexicon, \
             and give --tagset if the lexicon has tags of its own"
        );
        return Err(InputError::new(file, cause));
    }
    Ok(ProposedOfKind { propositions, has_priorities: rows.has_priorities })
}

fn score_pairs(
    inputs: &mut Inputs<'_>,
    &Scoring { gold, kind, .. }: &Scoring<'_>,
    lexicon: &Lexicon,
    proposed: &ProposedOfKind,
) -> Result<PropositionScores, InputError> {
    let (mut links, mut absent) = (Vec::new(), Tally::default());
    for answer in gold::read_links(&inputs.table("gold", gold)?, &inputs.tagset)? {
        match [&answer.lemma, &answer.value].map(|name| lexicon.find(name, &answer.upos)) {
            [Some(variant), Some(main)] => links.push(Link { variant, main }),
            [None, _] => absent.add(&answer.lemma, 1, || gold.display().to_string()),
            [_, None] => absent.add(&answer.value, 1, || gold.display().to_string()),
        }
    }
    if let Some(examples) = absent.examples() {
        let rows = count(absent.total(), "right link");
        inputs
            .reading()
            .observer
            .warn(&format!("{rows} left out, for a lexeme that the lexicon lacks: {examples}"));
    }
    let answers = Answers::of_links(lexicon, links);
    if answers.len() == 0 {
        let cause = "no link here is one that the lexicon could gain; give as --lexicon the one \
                     that the run was shown, with the lexemes but without these links";
        return Err(InputError::new(gold, cause));
    }
    let mut guesses = Guess::of_kind(kind, lexicon, &proposed.propositions);
    guesses.retain(|guess| guess.target != lexicon[guess.lexeme].lemma);
    // A pseudo-synonym is judged as if it claimed to be a variant.
    let result = measure(kind.name(), Kind::Variant, guesses, lexicon, &answers);
    Ok(PropositionScores::Pairs { hidden: answers.len(), result })
}

fn score_forms(
    inputs: &mut Inputs<'_>,
    &Scoring { gold, stops, .. }: &Scoring<'_>,
    lexicon: &Lexicon,
    proposed: ProposedOfKind,
) -> Result<PropositionScores, InputError> {
    let answers = gold::read_forms(&inputs.table("gold", gold)?, &inputs.tagset)?;
    let annotator = Annotator::of_new_forms(lexicon, &answers);
    if annotator.best_gains().iter().all(|&gain| gain == 0) {
        let cause = "no form here is new to the lexicon and of a lexeme that it has; give as \
                     --lexicon the one that the run was shown";
        return Err(InputError::new(gold, cause));
    }
    let ProposedOfKind { propositions, has_priorities } = proposed;
    let curves = annotator.review_new_forms(lexicon, propositions, has_priorities, stops);
    Ok(PropositionScores::Forms(curves))
}

fn score_valency(
    inputs: &mut Inputs<'_>,
    gold: &Path,
    lexicon: &Lexicon,
    proposed: &ProposedOfKind,
) -> Result<PropositionScores, InputError> {
    let treebank = inputs.treebank("gold", Source::read(gold)?)?;
    let sentences = treebank.sentences();
    if !sentences.iter().any(|sentence| sentence.is_parsed()) {
        return Err(InputError::new(gold, "no word has a HEAD; give CoNLL-U that is parsed"));
    }
    let answers = attested_labels(lexicon, &sentences, &inputs.function_words);
    if answers.len() == 0 {
        let cause = "no verb of the lexicon is used here often enough to be scored; give a longer \
                     treebank, or a lexicon that lists the forms of its verbs";
        return Err(InputError::new(gold, cause));
    }
    Ok(PropositionScores::Labels(score_labels(lexicon, &proposed.propositions, &answers)))
}

/// Which annotated text to score, and against what.
pub(crate) struct Comparison<'a> {
    pub(crate) file: &'a Path,
    pub(crate) gold: &'a Path,
    /// What the tagger was trained on, which tells the known words from the unknown.
    pub(crate) train: &'a [PathBuf],
    pub(crate) ignores_case: bool,
}

#[derive(Serialize)]
pub(crate) struct AnnotationScores {
    pub(crate) words: usize,
    /// There is none without training data.
    pub(crate) unknown_words: Option<usize>,
    #[serde(flatten)]
    pub(crate) score: Score,
}

pub(crate) fn score_annotation(
    project: &Project,
    &Comparison { file, gold, train, ignores_case }: &Comparison<'_>,
    observer: &dyn Observer,
) -> Result<AnnotationScores, RunError> {
    project.execute(|| {
        let mut inputs = Inputs::new(project, observer)?;
        let annotated = inputs.tagged_text("text", Source::read(file)?)?;
        let reference = inputs.treebank("gold", Source::read(gold)?)?;
        let sentences = reference.sentences();
        let predictions = Vec::from_iter(words(&annotated.sentences()).cloned());
        check_same_words(file, &predictions, gold, &sentences)?;

        let training = if train.is_empty() { Vec::new() } else { inputs.training_data(train)? };
        let training = Vec::from_iter(&training);
        // Against itself a text has no unknown word, so no figure is given for those.
        let known = if train.is_empty() { &sentences } else { &training };
        let mut test = TestWords::new(&sentences, known, project.seed);
        if ignores_case {
            test.ignore_case(known);
        }
        let (words, unknown) = test.sizes();
        if words == 0 {
            let cause = "no word has a part of speech, so there is nothing to score against";
            return Err(InputError::new(gold, cause).into());
        }
        let unknown_words = if train.is_empty() { None } else { Some(unknown) };
        Ok(AnnotationScores { words, unknown_words, score: test.score(&predictions) })
    })
}

fn words<'a>(sentences: &[&'a Sentence]) -> impl Iterator<Item = &'a Word> {
    sentences.iter().flat_map(|sentence| &sentence.words)
}

/// Words are paired by their place, so one word too many would make all the rest wrong.
fn check_same_words(
    file: &Path,
    predictions: &[Word],
    gold: &Path,
    sentences: &[&Sentence],
) -> Result<(), InputError> {
    const REMEDY: &str = "both files must have the same words in the same order";
    let (gold, mut expected) = (gold.display(), words(sentences));
    for word in predictions {
        let cause = match expected.next() {
            Some(right) if right.form == word.form || fold(&right.form) == fold(&word.form) => {
                continue;
            }
            Some(right) => {
                format!("stands where {gold}:{} has {}", right.line, excerpt(&right.form))
            }
            None => format!("comes after the last word of {gold}"),
        };
        return Err(InputError::at(
            file,
            word.line,
            format!("{} {cause}; {REMEDY}", excerpt(&word.form)),
        ));
    }
    if let Some(Word { form, line, .. }) = expected.next() {
        let cause = format!("it ends before {} of {gold}:{line}; {REMEDY}", excerpt(form));
        return Err(InputError::new(file, cause));
    }
    Ok(())
}
