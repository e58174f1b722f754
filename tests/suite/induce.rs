//! `enrich induce` and `enrich guess`.

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::support::{Folder, rows, with_real_data};

type Triples = BTreeSet<[String; 3]>;

/// Form, lemma of the id, and tag.
fn induced_and_compiled(folder: &Folder, list: &str) -> Triples {
    folder.succeeds(&format!("induce {list} --language xx --out lexicon"));
    folder.succeeds("compile lexicon --out compiled --elex");
    let triple = |line: &str| {
        let cells: Vec<&str> = line.split('\t').collect();
        [cells[0], cells[4].rsplit_once("_____").unwrap().0, cells[6]].map(str::to_owned)
    };
    folder.read("compiled/lexicon.elex").lines().map(triple).collect()
}

fn listed(text: &str, separator: char) -> Triples {
    text.lines()
        .map(|line| {
            line.split(separator).map(str::to_owned).collect::<Vec<_>>().try_into().unwrap()
        })
        .collect()
}

#[test]
fn three_lemmas_make_a_class_that_also_guesses() {
    let regular = ["pa", "lle", "na", "ro"]
        .map(|stem| format!("{stem}gar {stem}gar VMN0000\n{stem}gué {stem}gar VMIS1S0\n"));
    let list = regular.concat() + "ir ir VMN0000\nfui ir VMIS1S0\nprimero 1 AO0MS00\n";
    let folder = Folder::with(&[("list.txt", &list)]);
    assert_eq!(induced_and_compiled(&folder, "list.txt"), listed(&list, ' '));
    assert!(
        folder
            .read("lexicon/morpho.xx")
            .contains(r#"<table name="verb-ar" canonical_tag="VMN0000" rads=".*g">"#)
    );
    assert_eq!(folder.read("lexicon/verb.mf"), "ir\tir\tVMN0000\nfui\tir\tVMIS1S0\n");

    let guessed = folder.succeeds("guess --lexicon lexicon halagué cantué");
    assert!(guessed.stderr.contains("no class of the lexicon fits `cantué`"));
    let guesses = rows(&guessed.stdout);
    assert_eq!(guesses.len(), 1, "only stems in g fit the class");
    assert_eq!(
        [&guesses[0]["lemma"], &guesses[0]["class"], &guesses[0]["tags"]],
        ["halagar", "verb-ar", "VMIS1S0"]
    );
}

#[test]
fn any_list_compiles_back_exactly() {
    for seed in 0..8 {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut pick = |choices: &[&'static str]| *choices.choose(&mut rng).unwrap();
        let mut list = String::new();
        for _ in 0..12 {
            let (suffixes, tags) =
                (["", "a", "ra", "é", "&<\"", " de", "2"], ["N;SG", "N;PL", "V;NFIN", "V;PST"]);
            let endings = [(); 3].map(|()| (pick(&suffixes), pick(&tags)));
            let lemma_ending = pick(&[endings[0].0, endings[1].0, "o"]);
            for _ in 0..5 {
                let stem = [(); 3].map(|()| pick(&["b", "ñ", "a", "r", ".", "-x", "["])).concat();
                list.extend(
                    endings.map(|(suffix, tag)| {
                        format!("{stem}{suffix}\t{stem}{lemma_ending}\t{tag}\n")
                    }),
                );
            }
        }
        let mut lines: Vec<&str> = list.lines().collect();
        let last = rng.gen_range(1..lines.len());
        lines.rotate_left(last);
        let folder =
            Folder::with(&[("list.tsv", &format!("form\tlemma\ttag\n{}\n", lines.join("\n")))]);
        assert_eq!(induced_and_compiled(&folder, "list.tsv"), listed(&list, '\t'), "seed {seed}");
    }
}

#[test]
fn an_older_list_in_the_folder_is_refused() {
    let folder = Folder::with(&[("list.txt", "mesas mesa NCFP000\n"), ("out/verb.ilex", "")]);
    folder.fails("induce list.txt --out out", "verb.ilex: is not part of this lexicon");
}

#[test]
fn freeling_compiles_back_exactly() {
    let Some(folder) = with_real_data() else { return };
    let path = "shared/data/spa/freeling.txt.gz";
    let original =
        std::io::read_to_string(flate2::read::GzDecoder::new(&*folder.bytes(path))).unwrap();
    let compiled = induced_and_compiled(&folder, path);
    assert!(compiled.len() == 669_216 && compiled == listed(&original, ' '));
}
