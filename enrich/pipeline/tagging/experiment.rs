//! One tagger, trained with no lexicon, with a lexicon, and with that lexicon enriched.

use std::path::{Path, PathBuf};
use std::time::Instant;

use rand::SeedableRng;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::{enriched, teachable, warn_of_foreign_tags};
use crate::Observer;
use crate::corpus::Sentence;
use crate::evaluate::tagging::{Condition, Experiment, Leaks, Test};
use crate::formats::treebank::{Annotation, Treebank};
use crate::observer::Recorder;
use crate::pipeline::inputs::Inputs;
use crate::pipeline::stages::Stages;
use crate::pipeline::{Project, RunError};
use crate::report;
use crate::tagger::{Dictionary, Tagger};
use crate::text::{InputError, OutputError, StagedFile, count};

pub(crate) const PAGE: &str = "tagger.html";
/// The learning curve trains on these parts of the sentences: a 32nd, a 16th and so on.
const CURVE: [usize; 5] = [32, 16, 8, 4, 2];

pub(crate) struct Design {
    pub(crate) train: PathBuf,
    pub(crate) test: PathBuf,
    pub(crate) curve: bool,
}

/// A condition before it is run.
struct Setting {
    name: String,
    lexicon: Option<String>,
    dictionary: Dictionary,
    /// The settings that it is compared with, by index.
    over: Vec<usize>,
}

pub(crate) fn evaluate_tagger(
    project: &Project,
    design: &Design,
    observer: &dyn Observer,
) -> Result<Experiment, RunError> {
    project.execute(|| {
        let observer = &Recorder::new(observer);
        let mut inputs = Inputs::new(project, observer)?;
        let (train, test) =
            (inputs.treebank("train", &design.train)?, inputs.treebank("test", &design.test)?);
        let (training, sentences) = (teachable(&train, observer)?, test.sentences());
        let scorer = Test::new(&sentences, &training);
        let (test_words, unknown_words) = scorer.sizes();
        match sentences.iter().map(|sentence| sentence.words.len()).sum::<usize>() - test_words {
            _ if sentences.is_empty() => {
                return Err(InputError::new(&design.test, "the file has no word").into());
            }
            0 => {}
            untagged => observer.warn(&format!(
                "{}: {} without UPOS, tagged but not scored",
                design.test.display(),
                count(untagged, "word")
            )),
        }
        let leaks = Leaks::new(&sentences);
        warn_of_leaks(&design.test, &leaks.in_sentences(&training), "the training file", observer);
        let (settings, model_files) =
            settings(project, &mut inputs, &training, (&design.test, &leaks), observer)?;

        let runs = if design.curve { 1 + CURVE.len() } else { 1 };
        observer.begin("training taggers", (settings.len() * runs) as u64 * Tagger::TRAINING_STEPS);
        let trial = Trial { training: &training, test: &sentences, seed: project.seed, observer };
        let (conditions, predictions): (Vec<_>, Vec<_>) =
            settings.par_iter().map(|setting| trial.run(setting, design.curve)).unzip();
        let named = |index: usize| (&*settings[index].name, &predictions[index][..]);
        let compared = settings
            .iter()
            .enumerate()
            .flat_map(|(of, setting)| setting.over.iter().map(move |&over| (of, over)));
        let experiment = Experiment {
            format_version: 1,
            seed: project.seed,
            training_words: words(&training),
            test_words,
            unknown_words,
            gains: compared
                .map(|(of, over)| scorer.gain(named(of), named(over), project.seed))
                .collect(),
            conditions,
            warnings: observer.warnings(),
        };
        let files = stage(&project.out, &experiment, &test, &predictions)?;
        inputs.protect(files.iter().map(StagedFile::path))?;
        StagedFile::commit_all(model_files.into_iter().chain(files).collect())?;
        Ok(experiment)
    })
}

fn words(sentences: &[&Sentence]) -> usize {
    sentences.iter().map(|sentence| sentence.words.len()).sum()
}

fn warn_of_leaks(test: &Path, lines: &[usize], place: &str, observer: &dyn Observer) {
    if let Some(&first) = lines.first() {
        let cause = format!(
            "{} also found in {place}, first this one; answers may leak, so take them out",
            count(lines.len(), "test sentence")
        );
        observer.warn(&InputError::at(test, first, cause).to_string());
    }
}

/// `none`, then for each lexicon `lexicon` and `enriched`, numbered from the second on.
fn settings(
    project: &Project,
    inputs: &mut Inputs<'_>,
    training: &[&Sentence],
    (test, leaks): (&Path, &Leaks),
    observer: &dyn Observer,
) -> Result<(Vec<Setting>, Vec<StagedFile>), RunError> {
    let lexicons = inputs.each_lexicon()?;
    let mut stages = Stages::new(project, observer);
    let (mut enrichment, mut model_files) = (None, Vec::new());
    if !project.corpus.is_empty() {
        let corpus = inputs.corpus()?;
        warn_of_leaks(test, &leaks.in_corpus(&corpus), "the corpus", observer);
        let model;
        (model, model_files) = stages.model(&corpus, inputs)?;
        enrichment = Some((corpus, model));
    }
    let mut settings = vec![Setting {
        name: "none".into(),
        lexicon: None,
        dictionary: Dictionary::default(),
        over: Vec::new(),
    }];
    for (number, (path, lexicon)) in (1..).zip(project.lexicon.iter().zip(&lexicons)) {
        warn_of_foreign_tags(path, lexicon, training, observer);
        let setting = |kind: &str, dictionary, over| {
            let name = if number == 1 { kind.to_owned() } else { format!("{kind}-{number}") };
            Setting { name, lexicon: Some(path.display().to_string()), dictionary, over }
        };
        settings.push(setting(
            "lexicon",
            Dictionary::new(lexicon, &[]),
            if number == 1 { vec![0] } else { vec![0, 1] },
        ));
        if let Some((corpus, model)) = &enrichment {
            settings.push(setting(
                "enriched",
                enriched(&mut stages, lexicon, corpus, model)?,
                vec![0, settings.len() - 1],
            ));
        }
    }
    Ok((settings, model_files))
}

/// What all conditions share.
struct Trial<'a> {
    training: &'a [&'a Sentence],
    test: &'a [&'a Sentence],
    seed: u64,
    observer: &'a dyn Observer,
}

impl Trial<'_> {
    fn run(&self, setting: &Setting, with_curve: bool) -> (Condition, Vec<Vec<String>>) {
        let attempt = |training: &[&Sentence]| {
            let start = Instant::now();
            let tagger =
                Tagger::train(training, setting.dictionary.clone(), self.seed, self.observer);
            let seconds = start.elapsed().as_secs_f64();
            let owned = |tags: Vec<&str>| tags.into_iter().map(str::to_owned).collect();
            let predictions: Vec<Vec<String>> =
                tagger.tag(self.test).into_iter().map(owned).collect();
            (Test::new(self.test, training).score(&predictions), predictions, seconds)
        };
        let (score, predictions, training_seconds) = attempt(self.training);
        let mut curve = Vec::new();
        if with_curve {
            let mut shuffled = self.training.to_vec();
            shuffled.shuffle(&mut rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(self.seed));
            for part in CURVE.map(|divisor| &shuffled[..shuffled.len().div_ceil(divisor)]) {
                let (score, ..) = attempt(part);
                curve.push((words(part), score.accuracy, score.unknown_accuracy));
            }
            curve.push((words(self.training), score.accuracy, score.unknown_accuracy));
        }
        (
            Condition {
                name: setting.name.clone(),
                lexicon: setting.lexicon.clone(),
                score,
                training_seconds,
                curve,
            },
            predictions,
        )
    }
}

fn stage(
    out: &Path,
    experiment: &Experiment,
    test: &Treebank,
    predictions: &[Vec<Vec<String>>],
) -> Result<Vec<StagedFile>, OutputError> {
    let mut files = vec![
        StagedFile::write(&out.join(PAGE), |file| report::write_tagger_page(file, experiment))?,
        StagedFile::write(&out.join("tagger.tex"), |file| {
            report::write_tagger_latex(file, experiment)
        })?,
        StagedFile::json(&out.join("tagger.json"), experiment)?,
    ];
    for (condition, tags) in experiment.conditions.iter().zip(predictions) {
        let annotations = tags.iter().flatten().map(|upos| Annotation { upos, lemma: None });
        files.push(StagedFile::write(&out.join(format!("{}.conllu", condition.name)), |file| {
            test.write(file, annotations)
        })?);
    }
    Ok(files)
}
