//! `enrich evaluate review`: how much text so many decisions explain.

use crate::evaluate::review::{Annotator, Curve, ReviewCurves, lexicon_of};
use crate::files::limits::within;
use crate::files::{InputError, StagedFile};
use crate::jobs::inputs::Inputs;
use crate::jobs::run::Stages;
use crate::jobs::run_folder::RECEIPT;
use crate::lexicon::{Lexicon, Proposition, cards};
use crate::{Observer, Project, RunError, report};

pub(crate) const PAGE: &str = "review.html";
const FIGURES: &str = "review.json";

pub(crate) struct Simulation {
    pub(crate) decisions: usize,
    pub(crate) sittings: usize,
    /// With no lexicon given, the share of the corpus whose forms are known at the start.
    pub(crate) known: f64,
}

pub(crate) fn evaluate_review(
    project: &Project,
    simulation: &Simulation,
    observer: &dyn Observer,
) -> Result<ReviewCurves, RunError> {
    let Simulation { decisions, sittings, known } = *simulation;
    within("decisions", decisions, 16..=1_000_000)
        .and(within("sittings", sittings, 1..=16))
        .and(within("known", known, 0.0..=1.0))
        .map_err(RunError::Settings)?;
    project.execute(|| {
        let (mut stages, mut inputs) = (Stages::new(project, observer), Inputs::new(project, observer)?);
        let given = inputs.lexicon_if_any()?;
        let mut corpus = inputs.corpus([&given])?;
        let lexicon = if project.lexicon.is_empty() { lexicon_of(&corpus, known) } else { given };
        let annotator = Annotator::new(&lexicon, &corpus);
        let best_gains = annotator.best_gains();
        if best_gains.is_empty() {
            let cause = match annotator.words {
                0 => "no word here has both a lemma and a part of speech; give a lemmatised corpus",
                _ => "no lexeme lacks a form that the corpus gives it; leave out --lexicon, or lower --known",
            };
            return Err(InputError::new(&project.corpus[0], cause).into());
        }
        corpus.forget_annotations();
        inputs.protect([PAGE, FIGURES, RECEIPT].map(|name| project.out.join(name)))?;
        let (model, mut files) = stages.model(&corpus, &mut inputs)?;
        let mut propose = |lexicon: &Lexicon| -> Result<Vec<Proposition>, InputError> {
            let embedded = stages.embed(lexicon, &corpus, &model)?;
            Ok(stages.forms(embedded.material()))
        };
        let review = |lexicon: &mut Lexicon, queue: &[Proposition], cards: &[Vec<usize>], decisions: usize| {
            let decide = |card: &Vec<usize>| annotator.decide(lexicon, card.iter().map(|&place| &queue[place]));
            Vec::from_iter(cards.iter().take(decisions).map(decide))
        };

        let stops = Vec::from_iter([16, 8, 4, 2, 1].map(|parts| decisions / parts));
        let mut queue = propose(&lexicon)?;
        let singly = Vec::from_iter((0..queue.len()).map(|place| vec![place]));
        let mut curves = Vec::new();
        for (name, cards) in [("One proposition at a time, by confidence", singly), ("Cards, by priority", cards(&queue))] {
            curves.push(Curve::new(name, &review(&mut lexicon.clone(), &queue, &cards, decisions), &stops));
        }
        if sittings > 1 {
            let (mut reviewed, mut gains) = (lexicon.clone(), Vec::new());
            for sitting in 1..=sittings {
                if sitting > 1 {
                    queue = propose(&reviewed)?;
                }
                let allowed = decisions * sitting / sittings - gains.len();
                gains.extend(review(&mut reviewed, &queue, &cards(&queue), allowed));
            }
            curves.push(Curve::new("Cards, with a new run after each sitting", &gains, &stops));
        }
        curves.push(Curve::new("A queue that knows the answers", &best_gains, &stops));

        let Annotator { words, explained, .. } = annotator;
        let figures = ReviewCurves { format_version: 1, words, explained, stops, curves };
        files.push(StagedFile::write(&project.out.join(PAGE), |out| report::write_review_page(out, &figures))?);
        files.push(StagedFile::json(&project.out.join(FIGURES), &figures)?);
        StagedFile::commit_all(files)?;
        Ok(figures)
    })
}
