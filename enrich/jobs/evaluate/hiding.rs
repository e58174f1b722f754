//! `enrich evaluate variants`: a run on a lexicon with part of its facts hidden.

use crate::evaluate::{self, Answers, Evaluation, Guess, Section, measure};
use crate::files::{InputError, StagedFile};
use crate::jobs::inputs::Inputs;
use crate::jobs::run::{Proposed, Stages};
use crate::jobs::run_folder::RECEIPT;
use crate::language::spelling::{Costs, Orthography};
use crate::lexicon::{Field, Kind};
use crate::propose::{Material, Notation, Signal, Tagged, Uses, Variants, Vocabulary};
use crate::{Observer, Project, RunError, report};

pub(crate) const PAGE: &str = "evaluation.html";
const FIGURES: &str = "evaluation.json";

pub(crate) struct HoldOutOptions {
    pub(crate) share: f32,
    /// Whether to rank the variants again without each source of evidence.
    pub(crate) ablate: bool,
}

pub(crate) fn evaluate_by_hiding(
    project: &Project,
    hiding: &HoldOutOptions,
    observer: &dyn Observer,
) -> Result<Evaluation, RunError> {
    crate::files::limits::within("hide", hiding.share, 0.01..=1.0).map_err(RunError::Settings)?;
    project.execute(|| {
        let mut stages = Stages::new(project, observer);
        let mut inputs = Inputs::new(project, observer)?;
        let (lexicon, mut corpus) = stages.read(&mut inputs)?;
        inputs.protect([PAGE, FIGURES, RECEIPT].map(|name| project.out.join(name)))?;
        let (model, model_files) = stages.model(&corpus, &mut inputs)?;
        let wanted = |kind, answers: &Answers| project.kinds.contains(&kind) && answers.len() > 0;
        let mut sections = Vec::new();

        let mut hidden = evaluate::hide_links_and_values(&lexicon, hiding.share, project.seed);
        // Where a treebank attests valency labels, those are the gold standard, and not the
        // dictionary's labels.
        if corpus.has_trees() && Notation::of(&lexicon) != Some(Notation::Frames) {
            let vocabulary = Vocabulary::new(&lexicon, &corpus);
            let tagged = Tagged::new(&vocabulary, None);
            let uses = Uses::find(&tagged, &inputs.function_words, &inputs.tagset, &[]);
            let (answers, shown) = evaluate::hide_attested_labels(&uses, hiding.share, project.seed);
            corpus.retain_clauses(|text, place| shown.contains(&(text, place)));
            hidden.lexicon.retain_facts(|id, fact| fact.field != Field::Valency || !answers.is_about(id));
            hidden.valency = answers;
        }
        let answers = [
            (Kind::Variant, &hidden.variants),
            (Kind::Valency, &hidden.valency),
            (Kind::Headword, &hidden.headwords),
        ];
        let answers: Vec<_> = answers.into_iter().filter(|&(kind, answers)| wanted(kind, answers)).collect();
        if !answers.is_empty() {
            let embedded = stages.embed(&hidden.lexicon, &corpus, &model)?;
            let kinds: Vec<Kind> = answers.iter().map(|(kind, _)| *kind).chain([Kind::PseudoSynonym]).collect();
            let proposed = stages.propose(embedded.material(), &inputs, &kinds);
            let run = HeldOutRun { material: embedded.material(), proposed: &proposed, hiding, observer };
            sections.extend(answers.into_iter().map(|(kind, answers)| run.section(kind, answers)));
        }

        let (shown, answers) = evaluate::hide_forms(&lexicon, &corpus, hiding.share, project.seed);
        if wanted(Kind::Form, &answers) {
            corpus.forget_lemmas();
            let embedded = stages.embed(&shown, &corpus, &model)?;
            let mut proposed = stages.propose(embedded.material(), &inputs, &[Kind::Form]);
            // The hidden forms are keys, so the targets must be keys too.
            for proposition in &mut proposed.propositions {
                proposition.target = shown.writing.key(&proposition.target);
            }
            let run = HeldOutRun { material: embedded.material(), proposed: &proposed, hiding, observer };
            sections.push(run.section(Kind::Form, &answers));
        }
        if sections.is_empty() {
            let cause = "nothing to hide: the lexicon has no links, attested forms or values of the kinds asked for";
            return Err(InputError::new(&project.lexicon[0], cause).into());
        }

        let evaluation = Evaluation::new(hiding.share, project.seed, sections);
        let page = StagedFile::write(&project.out.join(PAGE), |out| report::write_evaluation(out, &evaluation))?;
        let figures = StagedFile::json(&project.out.join(FIGURES), &evaluation)?;
        StagedFile::commit_all(model_files.into_iter().chain([page, figures]).collect())?;
        Ok(evaluation)
    })
}

/// What was proposed with some facts hidden.
struct HeldOutRun<'a> {
    material: Material<'a>,
    proposed: &'a Proposed,
    hiding: &'a HoldOutOptions,
    observer: &'a dyn Observer,
}

impl HeldOutRun<'_> {
    fn section(&self, kind: Kind, answers: &Answers) -> Section {
        let Material { lexicon, links, corpus, .. } = self.material;
        self.observer.begin("running baselines", 0);
        let orthography = || Orthography::learn(lexicon, links, corpus);
        let mut baselines = match kind {
            Kind::Variant => self.variant_baselines(&orthography()),
            Kind::Form => vec![(
                "Levenshtein distance".into(),
                evaluate::forms_by_levenshtein(&orthography(), answers),
            )],
            Kind::Valency => {
                let (value, guesses) = evaluate::commonest_valency(lexicon, answers);
                vec![(format!("Always {value}"), guesses)]
            }
            _ => Vec::new(),
        };
        let mut not_run = Vec::new();
        if kind == Kind::Variant {
            let method = "Pseudo-synonyms, of attested lexemes only";
            match evaluate::attested_neighbours(self.material) {
                Some(guesses) => baselines.insert(0, (method.into(), guesses)),
                None => not_run.push(format!("{method}: not run, since the corpus tags no lexeme")),
            }
        }
        let measured =
            |(method, guesses): (String, _)| measure(&method, kind, guesses, lexicon, answers);
        let is_variant = kind == Kind::Variant;
        let ablations = if is_variant && self.hiding.ablate {
            self.ablations(&orthography())
        } else {
            Vec::new()
        };
        Section {
            kind,
            hidden: answers.len(),
            baselines: baselines.into_iter().map(measured).collect(),
            not_run,
            result: measured((
                "enrich".into(),
                Guess::of_kind(kind, lexicon, &self.proposed.propositions),
            )),
            ablations: ablations.into_iter().map(measured).collect(),
            checkable: self
                .proposed
                .missing_links
                .filter(|_| is_variant)
                .map(|all| (answers.len() as f64 / all).min(1.0)),
        }
    }

    fn variant_baselines(&self, orthography: &Orthography) -> Vec<(String, Vec<Guess>)> {
        let lexicon = self.material.lexicon;
        let neighbours = Guess::of_kind(Kind::PseudoSynonym, lexicon, &self.proposed.propositions);
        vec![
            ("Pseudo-synonyms, of all lexemes".into(), neighbours),
            (
                "Levenshtein distance".into(),
                evaluate::variants_by_cost(lexicon, orthography, &Costs::uniform()),
            ),
            (
                "Edit costs learned from the links".into(),
                evaluate::variants_by_cost(lexicon, orthography, &orthography.costs),
            ),
        ]
    }

    fn ablations(&self, orthography: &Orthography) -> Vec<(String, Vec<Guess>)> {
        let lexicon = self.material.lexicon;
        let without = |signal: Signal| {
            let (propositions, _) =
                Variants::find(self.material, orthography, Some(signal), self.observer)
                    .explained(self.material, orthography);
            (
                format!("without {}", signal.name()),
                Guess::of_kind(Kind::Variant, lexicon, &propositions),
            )
        };
        Signal::OPTIONAL.map(without).into()
    }
}
