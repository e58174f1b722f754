//! The pages of evaluations: how a run did on hidden facts, and what a lexicon gains a tagger.

use std::io::{self, Write};

use askama::Template;
use serde::Serialize;

use super::{END, write_data};
use crate::evaluate::Evaluation;
use crate::evaluate::review::ReviewCurves;
use crate::evaluate::tagging::Experiment;

#[derive(Template)]
#[template(path = "report/assets/figures.html")]
struct FiguresTemplate {
    title: &'static str,
    script: &'static str,
}

impl FiguresTemplate {
    fn write(&self, out: &mut impl Write, data: &impl Serialize) -> io::Result<()> {
        self.write_into(out)?;
        write_data(out, "data", data)?;
        out.write_all(END)
    }
}

pub(crate) fn write_evaluation(out: &mut impl Write, evaluation: &Evaluation) -> io::Result<()> {
    FiguresTemplate {
        title: "How far to trust the queue",
        script: include_str!("assets/evaluation.js"),
    }
    .write(out, evaluation)
}

pub(crate) fn write_tagger_page(out: &mut impl Write, experiment: &Experiment) -> io::Result<()> {
    FiguresTemplate {
        title: "What the lexicon does for a tagger",
        script: include_str!("assets/tagger.js"),
    }
    .write(out, experiment)
}

pub(crate) fn write_review_page(out: &mut impl Write, curves: &ReviewCurves) -> io::Result<()> {
    FiguresTemplate { title: "What a review explains", script: include_str!("assets/review.js") }
        .write(out, curves)
}
