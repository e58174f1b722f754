//! `enrich tag`

use std::path::{Path, PathBuf};

use clap::{ArgGroup, Args, ValueEnum};

use super::{Failure, Terminal, flags};
use crate::files::{InputError, StagedFile, count, extension_of, same_file};
use crate::formats::corpus::treebank::Retagging;
use crate::jobs::tag::{
    Output, Untagged, count_annotated, may_replace, predict, train_tagger, write_tagged,
};
use crate::{Observer, RunError, Tagger};

const TEXT_EXTENSIONS: [&str; 6] = ["conllu", "tsv", "csv", "xlsx", "xml", "txt"];

/// Train a tagger and lemmatiser, and annotate a text with it
#[derive(Args)]
#[command(group(ArgGroup::new("tagger").required(true)), after_help = "Examples:
  enrich tag text.txt --train train.conllu --out text.conllu
  enrich tag --train corrected/ --lexicon lexicon.tsv --corpus texts/ --save fro.tagger
  enrich tag text.txt --model fro.tagger --to pyrrha --confidence --out text.tsv")]
pub(super) struct TagCommand {
    /// The text to tag [default: standard input, unless a tagger is being saved]
    #[arg(value_name = "FILE")]
    text: Option<PathBuf>,
    /// Annotated texts to train on: CoNLL-U, columns such as Pyrrha's, TEI, or any other with tags
    #[arg(long, value_name = "PATH", group = "tagger")]
    train: Vec<PathBuf>,
    /// A saved tagger, which includes its lexicon
    #[arg(long, value_name = "MODEL", group = "tagger", conflicts_with_all = ["lexicon", "corpus", "save"])]
    model: Option<PathBuf>,
    /// A lexicon that gives lemmas, and hints at tags
    #[arg(long, value_name = "PATH")]
    lexicon: Vec<PathBuf>,
    /// More texts, annotated or not, from which to learn how words are used
    #[arg(long, value_name = "PATH")]
    corpus: Vec<PathBuf>,
    /// Where to save the trained tagger
    #[arg(long, value_name = "MODEL")]
    save: Option<PathBuf>,
    /// Where to write the tagged text [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// The format of the tagged text [default: conllu]
    #[arg(long, value_name = "FORMAT")]
    to: Option<TaggedFormat>,
    /// Give each word's confidence, and where its lemma is from
    #[arg(long)]
    confidence: bool,
    /// Replace the lemmas, parts of speech and features that the text already has
    #[arg(long)]
    overwrite: bool,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum TaggedFormat {
    Conllu,
    /// A table with the columns form, lemma, POS, morph and guessed
    Pyrrha,
}

impl TagCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let mut project = self.reading.project(&self.lexicon);
        project.corpus.clone_from(&self.corpus);
        self.computing.apply(&mut project);
        let outputs: Vec<&Path> = self.save.iter().chain(&self.out).map(PathBuf::as_path).collect();
        self.check(&outputs, terminal)?;
        let wants_tagging = self.text.is_some() || self.out.is_some() || self.save.is_none();
        let text = wants_tagging
            .then(|| Untagged::open(&project, self.text.as_deref(), terminal))
            .transpose()?;

        let tagger = match &self.model {
            Some(path) => Tagger::load(path)?,
            None => {
                text.iter().try_for_each(Untagged::check)?;
                train_tagger(&project, &self.train, &outputs, terminal)?
            }
        };
        self.save.iter().try_for_each(|path| tagger.save(path))?;
        let Some(text) = text else {
            return terminal
                .print(&format!("Saved the tagger; use it with --model {}", outputs[0].display()));
        };
        let text = text.cut_for(&tagger)?;
        terminal.begin("tagging", 0);
        let retagging = if self.overwrite { Retagging::Overwrite } else { Retagging::FillGaps };
        let predictions = project.execute(|| Ok(predict(&tagger, &text, retagging)))?;
        let output = Output {
            for_pyrrha: self.to == Some(TaggedFormat::Pyrrha),
            with_confidence: self.confidence,
            retagging,
        };
        let (tags, lemmas) = count_annotated(&text);
        let kept = (!self.overwrite && tags + lemmas > 0).then(|| {
            format!(
                "Kept the part of speech of {} and the lemma of {}; --overwrite replaces them",
                count(tags, "word"),
                count(lemmas, "word")
            )
        });
        let Some(path) = &self.out else {
            kept.iter().for_each(|kept| terminal.inform(kept));
            return terminal.stream(|out| write_tagged(out, &text, &predictions, output));
        };
        let written = StagedFile::write(path, |out| write_tagged(out, &text, &predictions, output));
        written.and_then(StagedFile::commit).map_err(RunError::from)?;
        kept.iter().try_for_each(|kept| terminal.print(kept))?;
        terminal.print(&format!(
            "Wrote {}, with {}; its guesses are marked, and are no evidence until they are checked",
            path.display(),
            count(predictions.len(), "word")
        ))
    }

    fn check(&self, outputs: &[&Path], terminal: &Terminal) -> Result<(), Failure> {
        for input in self.text.iter().chain(&self.model) {
            if outputs.iter().any(|out| same_file(input, out)) {
                return Err(InputError::would_be_replaced(input).into());
            }
        }
        if let Some(folder) = self.text.as_ref().filter(|path| path.is_dir()) {
            let cause =
                "this is a folder; save a tagger with --save, and give it one text at a time";
            return Err(InputError::new(folder, cause).into());
        }
        // This happens when the model's name is forgotten before a list of files.
        let is_a_text =
            |path: &&PathBuf| TEXT_EXTENSIONS.contains(&&*extension_of(path)) && !may_replace(path);
        if let Some(path) = self.save.as_ref().filter(is_a_text) {
            return Err(InputError::new(
                path,
                "this is not a tagger, and --save would replace it; give another name",
            )
            .into());
        }
        if self.out.is_some() && self.out == self.save {
            return Err(Failure::WrongCall("--out and --save name the same file".to_owned()));
        }
        if let Some(path) =
            self.out.as_ref().filter(|path| self.to.is_none() && extension_of(path) == "tsv")
        {
            terminal
                .warn(&format!("{} will be CoNLL-U; for a table, add --to pyrrha", path.display()));
        }
        Ok(())
    }
}
