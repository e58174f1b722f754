//! Analyses French words with an Alexina lexicon, and derives those that it lacks.
//!
//!     cargo run --example analyse                      # on a small built-in lexicon
//!     cargo run --example analyse -- DICTIONARY "Des mots."

use std::env;
use std::error::Error;

use enrich::{Analyser, Analysis, Silent};

const SMALL_LEXICON: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/models/alexina/french");

fn main() -> Result<(), Box<dyn Error>> {
    let dictionary = env::args().nth(1).unwrap_or(SMALL_LEXICON.to_owned());
    let text = env::args().nth(2).unwrap_or("mangeons, remangeons, xyzzy".to_owned());
    let analyser = Analyser::open(dictionary, &Silent)?.with_rules("french", &Silent)?;

    for Analysis { form, lemma, upos, features, derivation, .. } in analyser.analyse(&text) {
        let Some(lemma) = lemma else {
            println!("{form}: unknown");
            continue;
        };
        match derivation {
            Some(derivation) => {
                println!("{form}: {lemma} {upos} {features}, from {}", derivation.base)
            }
            None => println!("{form}: {lemma} {upos} {features}"),
        }
    }
    Ok(())
}
