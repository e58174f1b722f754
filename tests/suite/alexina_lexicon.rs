//! Alexina as a lexicon: reading it, and writing it back.

use crate::support::server::Server;
use crate::support::{Folder, Row};

const OLD_FRENCH: &str = "# Ours\r\n\
    afiner2\tv-er\t100;Lemma;v;<Suj:cln|sn,Obj:(cla|sn)>;upos=VERB,cat=v;%actif,%passif\t# <link src=\"TL\" loc=\"1:189\"/><hasvariant lemma=\"affiner\" id=\"1\"/>\r\n\
    affiner\tv-er\t100;Lemma;v;;upos=VERB,cat=v;%default\r\n\
    \r\n\
    chanter\tv-er\t100;Lemma;v;<Suj:cln|sn>;upos=VERB,cat=v;%actif\t# <syntinfosource via=\"heuristics\"/>  \r\n\
    canter\tv-er\t100;Lemma;v;;upos=VERB,cat=v;%default";

fn old_french() -> Folder {
    let folder = Folder::with_alexina();
    folder.write("src/old.ilex", OLD_FRENCH);
    folder
}

fn row(folder: &Folder, lexicon: &str, lemma: &str) -> Row {
    folder.succeeds(&format!("convert {lexicon} --to tsv --out table.tsv"));
    folder.rows("table.tsv").into_iter().find(|row| row["lemma"] == lemma).unwrap()
}

/// The lines of `back/NAME` that `src/NAME` lacks.
fn new_lines(folder: &Folder, name: &str) -> Vec<String> {
    let before = folder.read(&format!("src/{name}"));
    let after = folder.read(&format!("back/{name}"));
    after.lines().filter(|line| before.lines().all(|old| old != *line)).map(str::to_owned).collect()
}

#[test]
fn the_conventions_of_ofrlex_are_read() {
    let folder = old_french();
    let afiner = row(&folder, "src", "afiner2");
    assert_eq!(afiner["valency"], "<Suj:cln|sn,Obj:(cla|sn)>;%actif,%passif");
    assert_eq!(afiner["lemma_source"], "TL (1:189)");
    assert!(afiner["forms"].split('|').any(|form| form == "afinons"));
    assert_eq!(row(&folder, "src", "affiner")["variant_of"], "afiner2");
    assert_eq!(row(&folder, "src", "chanter")["valency_status"], "automatic");
}

#[test]
fn sources_and_compiled_files_give_the_same_forms() {
    let folder = Folder::with_alexina();
    folder.succeeds("compile src --out out --mlex");
    for lexicon in ["src", "src/examples.ilex", "out/examples.lex", "out/lexicon.mlex"] {
        let eye = row(&folder, lexicon, "œil");
        assert_eq!(eye["upos"], "NOUN", "{lexicon}");
        assert!(eye["forms"].split('|').any(|form| form == "yeux"), "{lexicon}");
    }
}

#[test]
fn what_is_untouched_comes_back_byte_for_byte() {
    let folder = old_french();
    folder.succeeds("convert src --to alexina --out back");
    for entry in std::fs::read_dir(folder.path("src")).unwrap() {
        let name = entry.unwrap().file_name().into_string().unwrap();
        assert_eq!(
            folder.bytes(&format!("back/{name}")),
            folder.bytes(&format!("src/{name}")),
            "{name}"
        );
    }
}

#[test]
fn an_accepted_frame_is_carried_whole_and_changes_only_its_line() {
    let folder = old_french();
    folder.write("text.txt", "il affine et afine , il chante et cante");
    folder.succeeds("run --lexicon src --corpus text.txt");
    assert!(folder.read("out/report.html").contains("optional direct object"));
    folder.succeeds("load out --db lexicon.db");
    Server::start(&folder, "").decide(
        "accept",
        "valency",
        "affiner",
        "<Suj:cln|sn,Obj:(cla|sn)>;%actif,%passif",
    );
    folder.succeeds("export --db lexicon.db --to alexina --out back");
    let [changed] = &new_lines(&folder, "old.ilex")[..] else {
        panic!("{}", folder.read("back/old.ilex"))
    };
    assert!(
        changed.starts_with(
            "affiner\tv-er\t100;Lemma;v;<Suj:cln|sn,Obj:(cla|sn)>;upos=VERB,cat=v;%actif,%passif\t#"
        ),
        "{changed}"
    );
    assert_eq!(
        folder.read("back/old.ilex").replace(changed, OLD_FRENCH.lines().nth(2).unwrap()),
        OLD_FRENCH
    );
    assert_eq!(folder.bytes("back/examples.ilex"), folder.bytes("src/examples.ilex"));
}

#[test]
fn links_forms_and_lexemes_from_a_table_are_written_and_read_back() {
    let folder = old_french();
    folder.write(
        "more.tsv",
        "lemma\tupos\tvariant_of\tforms\ncanter\tVERB\tchanter\tkante\nlai\tNOUN\t\tlais\n",
    );
    folder.succeeds("convert src more.tsv --to alexina --out back");
    assert_eq!(new_lines(&folder, "old.ilex").len(), 2);
    let canter = row(&folder, "back", "canter");
    assert_eq!(canter["variant_of"], "chanter");
    assert!(canter["forms"].ends_with("|kante"));
    assert!(row(&folder, "back", "lai")["forms"].ends_with("lais"));
}

#[test]
fn drafts_that_the_makefile_leaves_out_are_kept_but_not_read() {
    let folder = Folder::with_alexina();
    folder.write("src/Makefile.am", "LEXFILES = examples.lex lost.lex");
    folder.write("src/draft.ilex", "no entry\n");
    folder.write("new.tsv", "lemma\tupos\nlai\tNOUN\n");
    let warnings = folder.succeeds("compile src --out compiled").stderr;
    assert!(
        warnings.contains("left out: draft.ilex") && warnings.contains("missing: lost.ilex"),
        "{warnings}"
    );
    assert!(!folder.path("compiled/draft.lex").exists());
    folder.fails("convert src/draft.ilex --out a.tsv", "draft.ilex:1");

    folder.succeeds("convert src new.tsv --to alexina --out joined");
    assert_eq!(folder.read("joined/draft.ilex"), "no entry\n");
    folder.succeeds("convert joined --out a.tsv");
    assert!(folder.lexemes("a.tsv").contains_key("lai NOUN"));
}
