//! An invented language with regular variants, large enough for the models to learn from.
//!
//! Variants write `k` for `t` or `u` for `o`. Words that differ otherwise by one letter are
//! distinct, so a method that only counts edits cannot tell the two apart.

use std::collections::BTreeSet;
use std::fmt::Write;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use super::Folder;

pub(crate) struct Dialects {
    /// Has `lexicon.tsv` and `corpus.txt`.
    pub(crate) folder: Folder,
    /// Variants with their main entries, which the lexicon does not link.
    pub(crate) missing_links: Vec<(String, String)>,
    /// Forms of the corpus with their lemmas, which the lexicon does not list.
    pub(crate) missing_forms: Vec<(String, String)>,
}

/// The lexicon has this share of the links.
pub(crate) fn dialects(linked: f64) -> Dialects {
    let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(5);
    let mut mains = BTreeSet::new();
    while mains.len() < 1500 {
        let mut syllable = || {
            [b"bdlmrt".choose(&mut rng), b"aeio".choose(&mut rng)].map(|c| char::from(*c.unwrap()))
        };
        mains
            .insert([syllable(), syllable(), syllable()].as_flattened().iter().collect::<String>());
    }
    let mut lexicon = "lemma\tupos\tvariant_of\tforms\tvalency\n".to_owned();
    let (mut words, mut missing_links, mut missing_forms) = (Vec::new(), Vec::new(), Vec::new());
    for main in mains {
        let (listed, unlisted) = if rng.r#gen() { ("ns", "nz") } else { ("nz", "ns") };
        let valency = ["transitive", "intransitive"][usize::from(main.starts_with(['b', 'd']))];
        writeln!(lexicon, "{main}\tVERB\t\t{main}{listed}|{main}s\t{valency}").unwrap();
        words.extend(["", "s", listed, unlisted].map(|ending| format!("{main}{ending}")));
        missing_forms.push((format!("{main}{unlisted}"), main.clone()));
        let variant =
            if rng.r#gen() { main.replacen('t', "k", 1) } else { main.replacen('o', "u", 1) };
        if variant != main {
            let is_linked = rng.gen_bool(linked);
            writeln!(lexicon, "{variant}\tVERB\t{}\t\t", if is_linked { &main } else { "" })
                .unwrap();
            if !is_linked {
                missing_links.push((variant, main));
            }
        }
    }
    words.shuffle(&mut rng);
    let folder = Folder::with(&[("lexicon.tsv", &lexicon), ("corpus.txt", &words.join(" "))]);
    Dialects { folder, missing_links, missing_forms }
}
