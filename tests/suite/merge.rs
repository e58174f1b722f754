//! `enrich merge`

use std::collections::BTreeSet;

use rand::seq::SliceRandom;
use rand::{Rng, SeedableRng};

use crate::import::{GODEFROY, INDEX};
use crate::support::Folder;

fn remarks(folder: &Folder, kind: &str) -> Vec<String> {
    let all = folder.rows("out/remarks.tsv").into_iter();
    all.filter(|row| row["remark"].contains(kind)).map(|row| row["subject"].clone()).collect()
}

fn dictionaries() -> Folder {
    let dect = "chaut\tchaude\nmur2\tmurs\nzuc\tzucs\n";
    Folder::with(&[
        ("index.csv", INDEX),
        ("g.txt", GODEFROY),
        ("dect.tsv", dect),
        ("ghosts.txt", "ZORNE|1|ZORNE\n"),
    ])
}

#[test]
fn entries_are_fused_or_left_for_review() {
    let folder = dictionaries();
    folder.succeeds("merge index.csv dect.tsv g.txt ghosts.txt --no-defaults --out out");
    let lexemes = folder.lexemes("out/lexicon.tsv");
    assert_eq!(lexemes["taster VERB"]["lemma_source"], "index.csv:7, g.txt:4");
    assert_eq!(lexemes["tastir VERB"]["variant_of"], "taster");
    // The DECT has no parts of speech, and numbers its homographs as the index does.
    assert_eq!(
        [
            &lexemes["chaut ADJ"]["forms"],
            &lexemes["mur2 NOUN"]["forms"],
            &lexemes["zuc X"]["forms"]
        ],
        ["chaude", "murs", "zucs"]
    );
    // Godefroy's first *mur* may be either of the index's, and is fused with neither.
    assert_eq!([&lexemes["mur1 NOUN"]["gloss"], &lexemes["mur3 NOUN"]["gloss"]], ["", "muraille"]);
    let pairs: BTreeSet<_> = folder
        .propositions("variant")
        .iter()
        .map(|row| format!("{} {}", row["lemma"], row["target"]))
        .collect();
    assert_eq!(pairs, ["bloer blöer", "mur3 mur1", "mur3 mur2"].map(String::from).into());
    assert!(!lexemes.contains_key("zorne NOUN"));
    assert_eq!(remarks(&folder, "ghost"), ["zorne NOUN"]);

    folder.succeeds("load out --db lexicon.db");
    assert!(folder.read("out/merge.html").contains("What each source brought"));
}

#[test]
fn references_follow_a_lexeme_that_takes_another_name() {
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\tvalency\nrei2\tNOUN\t\nlaver\tVERB\ttransitive\n"),
        (
            "b.tsv",
            "lemma\tupos\tvariant_of\tvalency\nrei\tNOUN\t\t\nroi\tNOUN\trei\t\nlaver\tVERB\t\tpronominal\n",
        ),
    ]);
    folder.succeeds("merge a.tsv b.tsv --out out");
    let lexemes = folder.lexemes("out/lexicon.tsv");
    assert_eq!(
        [&lexemes["roi NOUN"]["variant_of"], &lexemes["roi NOUN"]["variant_of_source"]],
        ["rei2", "b.tsv:3"]
    );
    assert_eq!(
        remarks(&folder, "different valency"),
        ["laver VERB: transitive against pronominal"]
    );
}

#[test]
fn frames_are_united_and_gaps_get_the_commonest() {
    let folder = Folder::with(&[
        (
            "a.tsv",
            "lemma\tupos\tvalency\nver\tVERB\t<Suj:sn,Obj:sn>\nir\tVERB\t<Suj:sn>\nser\tVERB\t<Suj:sn>\nsol\tNOUN\t\n",
        ),
        (
            "b.tsv",
            "lemma\tupos\tvalency\nver\tVERB\t<Suj:sn>|<Suj:cln,Obj:(sn)>|<Suj:sn>se\ndar\tVERB\t\n",
        ),
    ]);
    folder.succeeds("merge a.tsv b.tsv --out merged.tsv");
    let lexemes = folder.lexemes("merged.tsv");
    assert_eq!(lexemes["ver VERB"]["valency"], "<Suj:cln|sn,Obj:(sn)>|<Suj:sn>se");
    assert_eq!(
        [&lexemes["dar VERB"]["valency"], &lexemes["dar VERB"]["valency_status"]],
        ["<Suj:sn>", "automatic"]
    );
    assert_eq!(lexemes["sol NOUN"]["valency"], "");
    assert_eq!(folder.json("merged-report/merge.json")["account"]["frames"]["united"], 7);
}

#[test]
fn classes_are_mapped_through_shared_lemmas() {
    let ours = |stem: &str| {
        format!("{stem}o {stem}o AQ0MS00\n{stem}a {stem}o AQ0FS00\n{stem}os {stem}o AQ0MP00\n")
    };
    let theirs =
        |stem: &str| format!("{stem}o\t{stem}o\t<adj><m><sg>\n{stem}a\t{stem}o\t<adj><f><sg>\n");
    let folder = Folder::with(&[
        ("a.txt", &(["alt", "baj", "roj"].map(ours).concat() + "rico rico AQ0MS00\n")),
        ("b.tsv", &["alt", "baj", "roj", "ric", "nuev"].map(theirs).concat()),
    ]);
    folder.succeeds("merge a.txt b.tsv --out out");
    let new = &folder.lexemes("out/lexicon.tsv")["nuevo ADJ"];
    assert_eq!(
        [&new["forms"], &new["forms_tags"]],
        ["nuevo|nueva|nuevos", "AQ0MS00|AQ0FS00|AQ0MP00"]
    );
    assert_eq!(new["forms_status"], "validated|validated|automatic");
    let exceptions = remarks(&folder, "exception");
    assert!(exceptions.len() == 1 && exceptions[0].starts_with("rico ADJ"), "{exceptions:?}");
}

#[test]
fn valency_comes_from_a_related_language_by_the_first_step_that_applies() {
    let folder = Folder::with(&[
        (
            "modern.tsv",
            "lemma\tupos\tvalency\ndormir\tVERB\t<Suj:sn>\nécrire\tVERB\t<Suj:sn,Obj:sn>\ntaire\tVERB\t<Suj:sn,Obj:sn>|<Suj:sn>se\n",
        ),
        (
            "old.tsv",
            "lemma\tupos\tgloss\tpseudo_gloss\tvalency
a\tVERB\técrire\tdormir\t
b\tVERB\técrire, dormir\t\tintransitive
c\tVERB\tne rien dire, se taire\t\t
escrire\tVERB\t\t\t
dormir\tVERB\t\t\ttransitive
e\tVERB\t\t\tpronominal
f\tVERB\t\t\t
",
        ),
        ("descent.tsv", "pattern\treplacement\n^es([cpt])\té$1\n"),
    ]);
    let sources = |flags: &str| {
        folder.succeeds(&format!(
            "merge old.tsv --valency-from modern.tsv --descent descent.tsv --out out {flags}"
        ));
        folder
            .rows("out/lexicon.tsv")
            .iter()
            .map(|row| row["valency_source"].trim_matches('|').to_owned())
            .collect::<Vec<_>>()
    };
    let expected = [
        "pseudo-gloss: dormir",
        "pseudo-gloss: dormir",
        "gloss: se taire",
        "descendant: écrire",
        "mark",
        "mark",
        "default",
    ];
    assert_eq!(sources(""), expected);
    assert_eq!(folder.lexemes("out/lexicon.tsv")["c VERB"]["valency"], "<Suj:sn>se");
    let same_form = &folder.json("out/merge.json")["account"]["steps"][4];
    assert_eq!([&same_form["checked"], &same_form["exact"]], [1, 0]);
    assert_eq!(sources("--valency-order same-form,mark")[4], "same-form: dormir");
    assert_eq!(
        sources("--valency-order mark,gloss")[..5],
        ["gloss: écrire", "mark", "gloss: se taire", "", "mark"]
    );
}

#[test]
fn a_project_file_builds_from_the_folders_that_hold_its_data() {
    let folder = dictionaries();
    folder.write("text.txt", "taster bloer mur inconnu");
    let project = "data = ['nowhere', '..']\n[merge]\nout = 'built'\ncorpus = 'text.txt'
[[merge.source]]\npath = 'index.csv'\n[[merge.source]]\npath = 'absent.tsv'\noptional = true
[[merge.source]]\npath = 'g.txt'\nname = 'Godefroy'\nghosts = 'ghosts.txt'\n";
    folder.write("project/build.toml", project);
    assert!(folder.succeeds("merge project/build.toml").stderr.contains("absent.tsv: not there"));
    let coverage = &folder.json("project/built/merge.json")["coverage"];
    assert_eq!([0, 1, 2].map(|nth| coverage[nth]["known_tokens"].as_u64().unwrap()), [2, 3, 3]);
    folder.fails("merge project/built/lexicon.tsv g.txt --out project/built", "is an input");
}

fn random_lexicon(rng: &mut impl Rng) -> String {
    let mut table = "lemma\tupos\tforms\tvalency\tnote\n".to_owned();
    for _ in 0..12 {
        let mut pick = |choices: &[&'static str]| *choices.choose(rng).unwrap();
        let lemma = [pick(&["mur", "mour", "lai", "l'oie"]), pick(&["", "", "1", "2"])].concat();
        let row = [
            &lemma,
            pick(&["NOUN", "VERB", "X"]),
            pick(&["", "a", "b|c", "d"]),
            pick(&["", "transitive", "pronominal"]),
            pick(&["", "x", "y"]),
        ];
        table += &(row.join("\t") + "\n");
    }
    table
}

#[test]
fn a_merger_loses_no_fact_and_a_repeat_changes_nothing() {
    for seed in 0..10 {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let folder = Folder::with(&[
            ("a.tsv", &random_lexicon(&mut rng)),
            ("b.tsv", &random_lexicon(&mut rng)),
        ]);
        folder.succeeds("merge a.tsv b.tsv --out merged.tsv");
        let facts = |name: &str| -> BTreeSet<(String, String)> {
            let of_row = |row: crate::support::Row| {
                let values =
                    ["forms", "valency", "note"].map(|column| row[column].clone()).join("|");
                let word = row["lemma"].trim_end_matches(char::is_numeric).to_owned();
                values
                    .split('|')
                    .map(|value| (word.clone(), value.to_owned()))
                    .filter(|(_, value)| !value.is_empty())
                    .collect::<Vec<_>>()
            };
            folder.rows(name).into_iter().flat_map(of_row).collect()
        };
        assert!(
            facts("merged.tsv").is_superset(&(&facts("a.tsv") | &facts("b.tsv"))),
            "seed {seed}"
        );
        for name in ["a.tsv", "merged.tsv"] {
            folder.succeeds(&format!("convert {name} --to tsv --out copy.tsv"));
            folder.succeeds(&format!("merge {name} copy.tsv --out twice.tsv"));
            assert_eq!(folder.read("twice.tsv"), folder.read("copy.tsv"), "seed {seed}");
        }
    }
}

#[test]
fn an_optional_source_that_is_faulty_or_missing_is_skipped() {
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\nroi\tNOUN\n"),
        ("bad.tsv", "lemma\tupos\nloi\tNOUN\nrei\tNOUN\tstray\n"),
    ]);
    for (settings, expected) in [
        ("[[merge.source]]\npath = 'bad.tsv'", "bad.tsv:3"),
        ("[[merge.source]]\npath = 'absent.tsv'", "absent.tsv"),
        ("[[merge.source]]\npath = 'a.tsv'\nghosts = 'absent.txt'", "absent.txt"),
        ("[merge.valency]\nfrom = 'bad.tsv'", "bad.tsv:3"),
    ] {
        let project = |optional| {
            format!("[[merge.source]]\npath = 'a.tsv'\n{settings}\noptional = {optional}")
        };
        folder.write("p.toml", project(false));
        folder.fails("merge p.toml --out out", expected);
        folder.write("p.toml", project(true));
        assert!(folder.succeeds("merge p.toml --out out").stderr.contains(expected));
        assert_eq!(Vec::from_iter(folder.lexemes("out/lexicon.tsv").into_keys()), ["roi NOUN"]);
    }
}

#[test]
fn a_default_valency_gives_way_to_one_that_a_later_source_states() {
    let folder = Folder::with(&[
        (
            "a.tsv",
            "lemma\tupos\tvalency\tvalency_status\tvalency_source\ndormir\tVERB\ttransitive\tautomatic\tdefault\n",
        ),
        ("b.tsv", "lemma\tupos\tvalency\ndormir\tVERB\tintransitive\n"),
    ]);
    for sources in ["a.tsv b.tsv", "b.tsv a.tsv"] {
        folder.succeeds(&format!("merge {sources} --out out"));
        assert_eq!(folder.rows("out/lexicon.tsv")[0]["valency"], "intransitive");
    }
}

#[test]
fn the_homographs_of_two_dictionaries_are_not_aligned_by_their_numbers() {
    let records = |glosses: [&str; 2]| {
        String::from_iter(glosses.map(|gloss| format!("\\lx tor\n\\ps n\n\\ge {gloss}\n\n")))
    };
    let folder = Folder::with(&[
        ("a.sfm", &records(["tower", "bull"])),
        ("b.sfm", &records(["taureau", "tour"])),
        ("c.tsv", "lemma\tupos\tforms\ntor2\tNOUN\ttors\n"),
    ]);
    folder.succeeds("merge a.sfm b.sfm c.tsv --out out");
    let rows = folder.rows("out/lexicon.tsv");
    let glosses = Vec::from_iter(rows.iter().map(|row| &row["gloss"]));
    assert_eq!(glosses, ["tower", "bull", "taureau", "tour"]);
    assert_eq!(rows[1]["forms"], "tors");
}
