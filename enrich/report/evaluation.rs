//! `evaluation.html`: how a run did on hidden facts.

use std::io::{self, Write};

use askama::Template;

use super::{END, write_data};
use crate::evaluate::Evaluation;

#[derive(Template)]
#[template(path = "report/assets/evaluation.html")]
struct Shell;

pub(crate) fn write_evaluation(out: &mut impl Write, evaluation: &Evaluation) -> io::Result<()> {
    Shell.write_into(out)?;
    write_data(out, "data", evaluation)?;
    out.write_all(END)
}
