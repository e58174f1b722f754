//! `enrich analyse` and `enrich generate`, which mirror each other.

use std::io::Write;
use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Project;
use crate::analyse::{AnalysisRow, Options, generate};
use crate::files::{Source, StagedFile, nfc};
use crate::jobs::analyse::LoadedDictionary;
use crate::jobs::inputs::Inputs;
use crate::lexicon::Features;

#[derive(Args)]
struct Shared {
    /// A compiled dictionary, or any lexicon, which is then compiled first
    #[arg(long, value_name = "PATH", required = true)]
    dictionary: Vec<PathBuf>,
    #[command(flatten)]
    rules: flags::RuleFlags,
    /// Use the dictionary alone
    #[arg(long)]
    no_derivation: bool,
    /// Add the column `tag`, with the dictionary's own codes
    #[arg(long)]
    tags: bool,
    #[command(flatten)]
    computing: flags::Computing,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl Shared {
    fn project(&self) -> Project {
        let mut project = self.reading.project(&self.dictionary);
        self.computing.apply(&mut project);
        self.rules.language.apply(&mut project);
        project
    }

    fn options(&self) -> Options {
        Options { no_derivation: self.no_derivation, tags: self.tags, ..Options::default() }
    }
}

/// Give the lemma and features of each word, even a new derivative
#[derive(Args)]
#[command(after_help = "Examples:
  enrich analyse --dictionary dela-fr-public.dic.gz --language fr text.txt
  echo algorithmisation | enrich analyse --dictionary french.dict --rules french")]
pub(super) struct AnalyseCommand {
    /// A text in any format of a corpus, or a word a line [default: standard input]
    #[arg(value_name = "FILE")]
    text: Option<PathBuf>,
    /// Derive the words that the dictionary has, too
    #[arg(long, conflicts_with = "no_derivation")]
    all: bool,
    /// Read the words of a compound one by one
    #[arg(long)]
    split: bool,
    /// Where to write the table [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    shared: Shared,
}

impl AnalyseCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let project = self.shared.project();
        let options = Options { derive_all: self.all, split: self.split, ..self.shared.options() };
        project.execute(|| {
            let mut inputs = Inputs::new(&project, terminal)?;
            let analysis =
                LoadedDictionary::open(&mut inputs, self.shared.rules.rules.as_deref(), options)?;
            let text = inputs.running_text(Source::read_or_stdin(self.text.as_deref())?)?;
            inputs.protect(&self.out)?;
            Ok(match &self.out {
                Some(path) => {
                    Ok(StagedFile::write(path, |out| analysis.write_text(out, &text))?.commit()?)
                }
                None => terminal.stream(|out| analysis.write_text(out, &text)),
            })
        })?
    }
}

/// Give the forms of a lemma, or of a new derivative
#[derive(Args)]
#[command(after_help = "Examples:
  enrich generate --dictionary dela-fr-public.dic.gz inculper
  enrich generate --dictionary french.dict --rules french co+inculper --features 'Tense=Fut|Person=1'")]
pub(super) struct GenerateCommand {
    /// A lemma, a new derivative, or its pieces joined by +
    #[arg(value_name = "LEMMA", required = true)]
    lemmas: Vec<String>,
    /// Only the forms that have these UD features
    #[arg(long, value_name = "FEATURES", value_parser = features)]
    features: Option<Features>,
    /// Only the forms of this part of speech
    #[arg(long, value_name = "UPOS")]
    upos: Option<String>,
    #[command(flatten)]
    shared: Shared,
}

fn features(text: &str) -> Result<Features, &'static str> {
    Features::parse(text).ok_or("write features as in CoNLL-U: Gender=Fem|Number=Sing")
}

impl GenerateCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let project = self.shared.project();
        let analysis = project.execute(|| {
            LoadedDictionary::open(
                &mut Inputs::new(&project, terminal)?,
                self.shared.rules.rules.as_deref(),
                self.shared.options(),
            )
        })?;
        let (mut table, mut refusals) = (Vec::new(), Vec::new());
        generate(
            &Vec::from_iter(
                self.requests().into_iter().flat_map(|request| analysis.lemmas_matching(request)),
            ),
            &analysis.dictionary,
            &analysis.rules,
            analysis.options,
            |row| match row {
                Ok(row) if self.wants(row) => analysis.write_row(&mut table, row),
                Ok(_) => {}
                Err(cause) => refusals.push(cause),
            },
        );
        terminal.stream(|out| analysis.write_header(out).and_then(|()| out.write_all(&table)))?;
        if refusals.is_empty() { Ok(()) } else { Err(Failure::Failed(refusals.join("; "))) }
    }

    /// The requests, with pieces around a `+` joined, so that `co + inculper` is one request even
    /// without quotes.
    fn requests(&self) -> Vec<String> {
        let joined = self.lemmas.chunk_by(|a, b| a.ends_with('+') || b.starts_with('+'));
        joined.map(|pieces| nfc(&pieces.concat()).into_owned()).collect()
    }

    fn wants(&self, row: AnalysisRow<'_>) -> bool {
        let (upos, tag) = match row {
            AnalysisRow::Dictionary { tag, .. } => (&*tag.upos, tag),
            AnalysisRow::Derived { derivative, .. } => (derivative.upos, derivative.tag),
            AnalysisRow::Unknown { .. } => return false,
        };
        self.upos.as_ref().is_none_or(|wanted| wanted.eq_ignore_ascii_case(upos))
            && self.features.as_ref().is_none_or(|wanted| wanted.hold_in(&tag.features))
    }
}
