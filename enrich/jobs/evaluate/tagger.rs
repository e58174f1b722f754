//! One tagger, trained with no lexicon, with a lexicon, and with that lexicon enriched.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::time::Instant;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::corpus::{Corpus, Sentence, Word};
use crate::embedding::Model;
use crate::evaluate::tagging::{Condition, Experiment, Leak, Leaks, TestWords};
use crate::files::observer::{Labelled, Recorder};
use crate::files::{InputError, OutputError, Source, StagedFile, count};
use crate::formats::corpus::treebank::{ColumnValues, Retagging, Treebank};
use crate::jobs::inputs::Inputs;
use crate::jobs::run::Stages;
use crate::jobs::tag::{proposed_forms, warn_of_foreign_tags};
use crate::lexicon::{Lexicon, LexiconBuilder, Proposition};
use crate::tagger::{Enrichment, Prediction, Tagger};
use crate::text::WritingSystem;
use crate::{Observer, Project, RunError, report};

pub(crate) const PAGE: &str = "tagger.html";
/// The learning curve trains on these parts of the sentences: a 32nd, a 16th and so on.
const CURVE: [usize; 5] = [32, 16, 8, 4, 2];

pub(crate) struct TaggerExperimentOptions {
    pub(crate) train: Vec<PathBuf>,
    pub(crate) test: PathBuf,
    pub(crate) curve: bool,
}

/// One condition of the experiment, before it is run.
struct ConditionSpec<'a> {
    name: String,
    lexicon: Option<(&'a Path, &'a Lexicon)>,
    enrichment: Option<Enrichment<'a>>,
    /// The indices of the conditions that this one is compared with.
    over: Vec<usize>,
}

/// A corpus, its model, and the forms that they give each lexicon.
struct Enriched {
    corpus: Corpus,
    model: Model,
    propositions: Vec<Vec<Proposition>>,
}

pub(crate) fn evaluate_tagger(
    project: &Project,
    design: &TaggerExperimentOptions,
    observer: &dyn Observer,
) -> Result<Experiment, RunError> {
    project.execute(|| {
        let observer = &Recorder::new(observer);
        let mut inputs = Inputs::new(project, observer)?;
        let (train, test) = (
            inputs.training_data(&design.train)?,
            inputs.treebank("test", Source::read(&design.test)?)?,
        );
        let (training, sentences) = (Vec::from_iter(&train), test.sentences());
        let scorer = TestWords::new(&sentences, &training, project.seed);
        let (test_words, unknown_words) = scorer.sizes();
        check_test(&design.test, words(&sentences), test_words, observer)?;
        let leaks = Leaks::new(&sentences);
        let (place, outcome) = ("the training file", "answers may leak, so take them out");
        warn_of_leaks(&design.test, &leaks.in_sentences(&training), place, outcome, observer);

        let lexicons =
            if project.lexicon.is_empty() { Vec::new() } else { inputs.each_lexicon()? };
        for (path, lexicon) in project.lexicon.iter().zip(&lexicons) {
            warn_of_foreign_tags(path, lexicon, &train, observer);
        }
        let (mut enriched, mut model_files) = (None, Vec::new());
        if !project.corpus.is_empty() {
            let (mut corpus, mut stages) =
                (inputs.corpus(&lexicons)?, Stages::new(project, observer));
            let leaked = leaks.in_corpus(&corpus);
            for in_text in leaked.chunk_by(|a, b| a.text == b.text) {
                let stretches = in_text.iter().map(|leak| leak.words.clone());
                corpus.forget_annotations_in(in_text[0].text, stretches);
            }
            let outcome = "their tags and lemmas there are not used";
            warn_of_leaks(&design.test, &leaked, "the corpus", outcome, observer);
            let model;
            (model, model_files) = stages.model(&corpus, &mut inputs)?;
            let propose = |lexicon| proposed_forms(&mut stages, lexicon, &corpus, &model);
            let propositions = lexicons.iter().map(propose).collect::<Result<_, _>>()?;
            enriched = Some(Enriched { corpus, model, propositions });
        }
        let mut settings = main_settings(&project.lexicon, &lexicons, enriched.as_ref());
        let main = settings.len();
        settings.extend(single_sources(&settings));

        let setup = SharedSetup {
            writing: &inputs.writing.clone(),
            training: &training,
            test: &sentences,
            seed: project.seed,
            observer,
        };
        let run = |(index, setting)| setup.run(setting, design.curve && index < main);
        let (mut conditions, predictions): (Vec<_>, Vec<_>) =
            settings.iter().enumerate().map(run).unzip();
        let named = |index: usize| (&*settings[index].name, &predictions[index][..]);
        let gains = |index: usize| {
            Vec::from_iter(
                settings[index].over.iter().map(|&over| scorer.gain(named(index), named(over))),
            )
        };
        let experiment = Experiment {
            format_version: 1,
            seed: project.seed,
            training_words: words(&training),
            test_words,
            unknown_words,
            sources: conditions.split_off(main),
            conditions,
            gains: (0..main).flat_map(gains).collect(),
            source_gains: (main..settings.len()).flat_map(gains).collect(),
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

fn check_test(
    path: &Path,
    words: usize,
    tagged: usize,
    observer: &dyn Observer,
) -> Result<(), InputError> {
    if words == 0 {
        return Err(InputError::new(path, "the file has no word"));
    } else if tagged == 0 {
        return Err(InputError::new(path, "no word has a part of speech to be scored against"));
    } else if tagged < words {
        let untagged = count(words - tagged, "word");
        observer
            .warn(&format!("{}: {untagged} without UPOS, tagged but not scored", path.display()));
    }
    Ok(())
}

fn warn_of_leaks(test: &Path, leaks: &[Leak], place: &str, outcome: &str, observer: &dyn Observer) {
    let lines = BTreeSet::from_iter(leaks.iter().map(|leak| leak.line));
    if let Some(&first) = lines.first() {
        let cause = format!(
            "{} also found in {place}, first this one; {outcome}",
            count(lines.len(), "test sentence")
        );
        observer.warn(&InputError::at(test, first, cause).to_string());
    }
}

/// The main conditions: `none`, then `lexicon` and `enriched` for each lexicon, numbered from the
/// second on.
fn main_settings<'a>(
    paths: &'a [PathBuf],
    lexicons: &'a [Lexicon],
    enriched: Option<&'a Enriched>,
) -> Vec<ConditionSpec<'a>> {
    let mut settings = vec![ConditionSpec {
        name: "none".into(),
        lexicon: None,
        enrichment: None,
        over: Vec::new(),
    }];
    for (index, (path, lexicon)) in paths.iter().zip(lexicons).enumerate() {
        let setting = |kind: &str, enrichment, over| {
            let name = if index == 0 { kind.to_owned() } else { format!("{kind}-{}", index + 1) };
            ConditionSpec { name, lexicon: Some((path, lexicon)), enrichment, over }
        };
        settings.push(setting("lexicon", None, if index == 0 { vec![0] } else { vec![0, 1] }));
        if let Some(Enriched { corpus, model, propositions }) = enriched {
            let enrichment = Enrichment {
                corpus,
                propositions: &propositions[index],
                embeddings: Some(model),
                tag_counts: true,
                guide: true,
            };
            settings.push(setting("enriched", Some(enrichment), vec![0, settings.len() - 1]));
        }
    }
    settings
}

/// The conditions that give the first lexicon each source of enrichment alone.
fn single_sources<'a>(settings: &[ConditionSpec<'a>]) -> Vec<ConditionSpec<'a>> {
    let Some(&ConditionSpec { lexicon, enrichment: Some(all), .. }) = settings.get(2) else {
        return Vec::new();
    };
    let nothing =
        Enrichment { propositions: &[], embeddings: None, tag_counts: false, guide: false, ..all };
    let sources = [
        ("forms", Enrichment { propositions: all.propositions, ..nothing }),
        ("embeddings", Enrichment { embeddings: all.embeddings, ..nothing }),
        ("tag-counts", Enrichment { tag_counts: true, ..nothing }),
        ("corpus-tags", Enrichment { guide: true, ..nothing }),
    ];
    let setting = |(name, enrichment): (&str, _)| ConditionSpec {
        name: name.to_owned(),
        lexicon,
        enrichment: Some(enrichment),
        over: vec![1],
    };
    sources.map(setting).into()
}

/// What all conditions share.
struct SharedSetup<'a> {
    writing: &'a WritingSystem,
    training: &'a [&'a Sentence],
    test: &'a [&'a Sentence],
    seed: u64,
    observer: &'a dyn Observer,
}

impl SharedSetup<'_> {
    fn run(&self, setting: &ConditionSpec<'_>, with_curve: bool) -> (Condition, Vec<Word>) {
        let (no_lexicon, observer) = (
            LexiconBuilder::new(self.writing).build(),
            Labelled { label: &setting.name, inner: self.observer },
        );
        let lexicon = setting.lexicon.map_or(&no_lexicon, |(_, lexicon)| lexicon);
        let forms = Vec::from_iter(self.test.iter().map(|sentence| sentence.forms()));
        let attempt = |training: &[&Sentence]| {
            let start = Instant::now();
            let tagger = Tagger::fit(training, lexicon, setting.enrichment, self.seed, &observer);
            let seconds = start.elapsed().as_secs_f64();
            let predictions = Vec::from_iter(
                forms.iter().flatten().zip(tagger.annotate(&forms, &[])).map(annotated),
            );
            (
                TestWords::new(self.test, training, self.seed).score(&predictions),
                predictions,
                seconds,
            )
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
        let lexicon = setting.lexicon.map(|(path, _)| path.display().to_string());
        (
            Condition { name: setting.name.clone(), lexicon, score, training_seconds, curve },
            predictions,
        )
    }
}

fn annotated((form, Prediction { tag, lemma, .. }): (&&str, Prediction<'_>)) -> Word {
    let [upos, xpos, features] = [&tag.upos, &tag.xpos, &tag.features].map(String::clone);
    let lemma = lemma.map(|lemma| lemma.text.into_owned()).unwrap_or_default();
    Word { upos, xpos, features, lemma, ..Word::plain(form) }
}

fn stage(
    out: &Path,
    experiment: &Experiment,
    test: &Treebank,
    predictions: &[Vec<Word>],
) -> Result<Vec<StagedFile>, OutputError> {
    let mut files = vec![
        StagedFile::write(&out.join(PAGE), |file| report::write_tagger_page(file, experiment))?,
        StagedFile::write(&out.join("tagger.tex"), |file| {
            report::write_tagger_latex(file, experiment)
        })?,
        StagedFile::json(&out.join("tagger.json"), experiment)?,
    ];
    for (Condition { name, .. }, words) in experiment.conditions.iter().zip(predictions) {
        let (mut only_upos, mut whole) = (Vec::new(), Vec::new());
        for Word { upos, xpos, features, lemma, .. } in words {
            // An empty value is written as `_`, or the test file's own annotation would pass for a
            // prediction.
            let [xpos, features] =
                [xpos, features].map(|value| if value.is_empty() { "_" } else { value });
            only_upos.push(ColumnValues { upos, ..ColumnValues::default() });
            whole.push(ColumnValues { upos, xpos, features, lemma, confidence: None });
        }
        for (ending, annotations) in [("conllu", only_upos), ("all.conllu", whole)] {
            let path = out.join(format!("{name}.{ending}"));
            files.push(StagedFile::write(&path, |file| {
                test.write_conllu(file, &annotations, Retagging::ForScoring)
            })?);
        }
    }
    Ok(files)
}
