//! Proposes forms and variants for a lexicon, and writes it with the confident ones applied.
//!
//!     cargo run --example propose                      # on the sample
//!     cargo run --example propose -- LEXICON CORPUS > enriched.tsv

use std::error::Error;
use std::{env, io};

use enrich::{Corpus, Kind, Lexicon, Observer, Project};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/corpora/sample");
const MIN_CONFIDENCE: f64 = 0.5;

/// Shows what the readers skip or guess.
struct Warnings;

impl Observer for Warnings {
    fn warn(&self, message: &str) {
        eprintln!("warning: {message}");
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let lexicon_path = env::args().nth(1).unwrap_or(format!("{SAMPLE}/lexicon.tsv"));
    let corpus_path = env::args().nth(2).unwrap_or(format!("{SAMPLE}/corpus"));
    let mut lexicon = Lexicon::read(lexicon_path, &Warnings)?;
    let corpus = Corpus::read(corpus_path, &lexicon, &Warnings)?;

    let mut settings = Project::default();
    settings.kinds = vec![Kind::Form, Kind::Variant];
    let mut propositions = enrich::propose(&lexicon, &corpus, &settings, &Warnings)?;

    // A lexicon as small as the sample's calibrates no confidence, and so gains nothing here.
    let proposed = propositions.len();
    propositions.retain(|proposition| {
        proposition.is_calibrated() && proposition.confidence >= MIN_CONFIDENCE
    });
    let applied = lexicon.apply(propositions)?;
    eprintln!("{applied} of {proposed} propositions applied to {} lexemes", lexicon.len());
    Ok(lexicon.write_tsv(&mut io::stdout().lock())?)
}
