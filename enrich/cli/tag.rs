//! `enrich tag`

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args};

use super::{Failure, Terminal, flags};
use crate::RunError;
use crate::formats::treebank::Treebank;
use crate::pipeline::tagging::{load_tagger, save_tagger, train_tagger, write_tagged};
use crate::text::{InputError, Source, StagedFile, same_file};

/// Train a part-of-speech tagger, save it, and tag CoNLL-U or plain text with it
#[derive(Args)]
#[command(group(ArgGroup::new("tagger").required(true)), after_help = "Examples:
  enrich tag --train train.conllu --lexicon lexicon.tsv --save fro.tagger
  enrich tag --model fro.tagger text.txt --out text.conllu")]
pub(super) struct Tag {
    /// The text to tag [default: standard input, unless a tagger is being saved]
    #[arg(value_name = "FILE")]
    text: Option<PathBuf>,
    /// A CoNLL-U file to train on
    #[arg(long, value_name = "FILE", group = "tagger")]
    train: Option<PathBuf>,
    /// A saved tagger, which includes its lexicon
    #[arg(long, value_name = "MODEL", group = "tagger", conflicts_with_all = ["lexicon", "corpus", "save"])]
    model: Option<PathBuf>,
    /// A lexicon that gives features and lemmas
    #[arg(long, value_name = "PATH")]
    lexicon: Vec<PathBuf>,
    /// Texts from which to enrich the lexicon first
    #[arg(long, value_name = "PATH", requires = "lexicon")]
    corpus: Vec<PathBuf>,
    /// Where to save the trained tagger
    #[arg(long, value_name = "MODEL")]
    save: Option<PathBuf>,
    /// Where to write the CoNLL-U [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::Reading,
}

impl Tag {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.corpus.clone_from(&self.corpus);
        self.computing.apply(&mut project);
        let outputs: Vec<&Path> = self.save.iter().chain(&self.out).map(PathBuf::as_path).collect();
        if let Some(input) = self
            .text
            .iter()
            .chain(&self.model)
            .find(|input| outputs.iter().any(|out| same_file(input, out)))
        {
            return Err(InputError::would_be_replaced(input).into());
        }
        let encoding = project.legacy_encoding().map_err(Failure::WrongCall)?;
        let wants_tagging = self.text.is_some() || self.out.is_some() || self.save.is_none();
        let text = wants_tagging
            .then(|| {
                Treebank::read_any_text(
                    Source::read_or_stdin(self.text.as_deref())?,
                    encoding,
                    terminal,
                )
            })
            .transpose()?;

        let tagger = match (&self.train, &self.model) {
            (Some(treebank), _) => train_tagger(&project, treebank, &outputs, terminal)?,
            (None, model) => load_tagger(&model.clone().unwrap_or_default())?,
        };
        self.save.iter().try_for_each(|path| save_tagger(&tagger, path))?;
        match (text, &self.out) {
            (Some(text), None) => {
                let written = project
                    .execute(|| Ok(terminal.stream(|out| write_tagged(out, &tagger, &text))));
                written?
            }
            (Some(text), Some(path)) => {
                project.execute(|| -> Result<_, RunError> {
                    Ok(StagedFile::write(path, |out| write_tagged(out, &tagger, &text))?
                        .commit()?)
                })?;
                terminal.print(&format!(
                    "Wrote {}, which `enrich run` takes as a tagged corpus",
                    path.display()
                ))
            }
            (None, _) => terminal
                .print(&format!("Saved the tagger; use it with --model {}", outputs[0].display())),
        }
    }
}
