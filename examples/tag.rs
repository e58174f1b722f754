//! Trains a tagger on annotated texts and a lexicon, and tags a sentence with it.
//!
//!     cargo run --example tag                          # on the sample
//!     cargo run --example tag -- TRAINING LEXICON "A sentence."

use std::env;
use std::error::Error;

use enrich::{Lexicon, Project, Silent, TaggedCorpus, Tagger};

const SAMPLE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/corpora/sample");

fn main() -> Result<(), Box<dyn Error>> {
    let training_path = env::args().nth(1).unwrap_or(format!("{SAMPLE}/corpus/chanson.tsv"));
    let lexicon_path = env::args().nth(2).unwrap_or(format!("{SAMPLE}/lexicon.tsv"));
    let text = env::args().nth(3).unwrap_or("Li chevaliers estoit en la chambre.".to_owned());

    let training = TaggedCorpus::read(training_path, &Silent)?;
    let lexicon = Lexicon::read(lexicon_path, &Silent)?;
    let tagger = Tagger::train(&training, &lexicon, None, &Project::default(), &Silent)?;

    for word in tagger.tag_text(&text).into_iter().flatten() {
        let lemma = word.lemma.unwrap_or_default();
        println!("{}\t{lemma}\t{}\t{:.2}", word.form, word.upos, word.upos_confidence);
    }
    Ok(())
}
