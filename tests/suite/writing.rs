//! Words as other languages and editions write them, and the writing system that says more.

use serde_json::json;

use crate::support::server::Server;
use crate::support::{Folder, in_project};

const LATIN: &str = "language = 'la'\nignore_accents = true\nequivalents = { v = 'u' }\n";
const LEXICON: &str = "lemma\tupos\tforms\nuīta\tNOUN\tuītae\nrosa\tNOUN\trosae|rosam\n";
const TEXT: &str = "Vita rosam, vītam vītam uitam.\nRosa vitae.\n";
const RUN: &str =
    "run --lexicon lexicon.tsv --corpus text.txt --clusters 1 --epochs 1 --dimension 8";
const SLOVENE: &str = "lemma\tupos\nžaba\tNOUN\nčas\tNOUN\nzima\tNOUN\ncvet\tNOUN\ndan\tNOUN\n";

fn latin() -> Folder {
    Folder::with(&[("lexicon.tsv", LEXICON), ("text.txt", TEXT), ("latin.toml", LATIN)])
}

/// How often `uīta` occurs in a run, which is twice only by the writing system.
fn occurrences(folder: &Folder, run: &str) -> String {
    folder.lexemes(&format!("{run}/lexemes.tsv"))["uīta NOUN"]["occurrences"].clone()
}

#[test]
fn a_writing_system_decides_which_words_are_known() {
    for (settings, lemmas, text, expected) in [
        ("", "ng'ombe l' ami dist il", "ng’ombe l'ami dist-il", (5, 5)),
        ("", "王 見 ἀλλ’ maistre", "王見。ἀλλ᾽ maiſ-\ntre [fol. 2v] 12", (4, 4)),
        ("word_characters = \"'\"", "ha'u", "ha'u ng'ombe", (2, 1)),
        ("language = 'tr'", "iyi ışık", "İyi Işık", (2, 2)),
        ("keep_case = true", "bala", "bala bAla", (2, 1)),
        ("homograph_digits = false", "ma1 p2", "ma1 ma3 ma p2", (4, 2)),
        ("ignore_accents = true", "καλός", "καλὸς", (1, 1)),
        ("equivalents = { '⁊' = 'et', '&' = 'et' }", "et", "⁊ & et", (3, 3)),
    ] {
        let rows = String::from_iter(lemmas.split(' ').map(|lemma| format!("{lemma}\tX\n")));
        let lexicon = format!("lemma\tupos\n{rows}");
        let folder =
            Folder::with(&[("lexicon.tsv", &lexicon), ("a.txt", text), ("w.toml", settings)]);
        assert_eq!(folder.coverage("a.txt --writing-system w.toml"), expected, "{settings} {text}");
    }
}

#[test]
fn a_faulty_writing_system_is_refused_with_its_cause() {
    for (settings, expected) in [
        ("keep_case = true\nignore_accent = true", "latin.toml:2: unknown field `ignore_accent`"),
        ("keep_case = 'yes'", "latin.toml:1: invalid type"),
        ("language = 'Old French'", "`Old French` is not a language tag"),
        ("language = 'Turkish'", "give a code"),
        ("alphabet = 'a b a'", "has the letter `a` twice"),
        ("equivalents = { '' = 'a' }", "is empty"),
        ("version = 2", "needs a newer enrich"),
    ] {
        let folder = latin();
        folder.write("latin.toml", settings);
        folder.fails(&format!("{RUN} --writing-system latin.toml"), expected);
    }
}

#[test]
fn the_examples_are_writing_systems() {
    let folder = latin();
    for example in std::fs::read_dir(in_project("models/writing")).unwrap() {
        folder.write("w.toml", std::fs::read(example.unwrap().path()).unwrap());
        assert_eq!(folder.coverage("text.txt --writing-system w.toml").0, 7);
    }
}

#[test]
fn a_form_is_proposed_as_it_is_written_and_its_spellings_share_a_card() {
    let folder = latin();
    folder.write(
        "p.toml",
        "lexicon = 'lexicon.tsv'\ncorpus = 'text.txt'\nwriting_system = 'latin.toml'",
    );
    folder.succeeds("run p.toml --out out --clusters 1 --epochs 1");
    let form = &folder.propositions("form")[0];
    assert_eq!([&form["lemma"], &form["target"], &form["occurrences"]], ["uīta", "vītam", "3"]);

    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    assert_eq!(server.get("concordance?q=vitam")["total"], 3);
    let cards = |server: &Server| {
        let tokens = server.get("texts/0")["tokens"].as_array().unwrap().clone();
        tokens
            .iter()
            .filter(|token| token["unexplained"] == true && token["card"].is_string())
            .count()
    };
    assert_eq!(cards(&server), 3);
    server.decide("accept", "form", "uīta", "vītam");
    assert_eq!(cards(&server), 0);
    assert_eq!(server.get("progress")["corpus"], json!({"words": 7, "explained": 7}));
}

#[test]
fn a_run_a_database_and_a_model_remember_their_writing_system() {
    let folder = latin();
    folder.succeeds(RUN);
    assert_eq!(occurrences(&folder, "out"), "0");
    folder.succeeds("load out --db lexicon.db");

    folder.succeeds(&format!("{RUN} --writing-system latin.toml --out first"));
    folder.succeeds("load first --db lexicon.db");
    // A run that was made without one leaves the database its own.
    folder.succeeds("load out --db lexicon.db");
    folder.succeeds(
        "train --corpus text.txt --writing-system latin.toml --out model.bin --dimension 8",
    );
    std::fs::remove_file(folder.path("latin.toml")).unwrap();
    for inputs in [
        "--lexicon first",
        "--lexicon lexicon.db",
        "--lexicon lexicon.tsv --embeddings model.bin",
        "--lexicon lexicon.tsv --embeddings first/model.bin",
    ] {
        folder.succeeds(&format!(
            "run {inputs} --corpus text.txt --clusters 1 --epochs 1 --out next"
        ));
        assert_eq!(occurrences(&folder, "next"), "2", "{inputs}");
    }
    folder.succeeds("export --db lexicon.db --out lexicon.xml");
    assert!(folder.read("lexicon.xml").contains(r#"xml:lang="la""#));

    folder.write("none.toml", "");
    let warnings =
        folder.succeeds(&format!("{RUN} --embeddings model.bin --writing-system none.toml"));
    assert!(warnings.stderr.contains("model.bin: trained with another writing system"));
    folder.succeeds("load first --db lexicon.db --writing-system none.toml");
    assert_eq!(Server::start(&folder, "").get("progress")["corpus"]["explained"], 2);
}

/// `tests/fixtures/taggers/README.md` says how `3.tagger` was made.
#[test]
fn a_tagger_remembers_its_writing_system_and_keeps_its_forms_whole() {
    let folder = latin();
    folder.write("3.tagger", std::fs::read(in_project("tests/fixtures/taggers/3.tagger")).unwrap());
    folder.write(
        "train.tsv",
        "form\tlemma\tPOS\nuīta\tuīta\tNOUN\n.xii.\tduodecim\tNUM\n.\t.\tPUNCT\n",
    );
    folder.succeeds("tag --train train.tsv --writing-system latin.toml --save new.tagger");
    folder.write("text.txt", "Vi-\nta .xii.\n");
    for tagger in ["3.tagger", "new.tagger"] {
        let tagged = folder.succeeds(&format!("tag text.txt --model {tagger} --to pyrrha")).stdout;
        let words = crate::support::rows(tagged.trim_end());
        let words = Vec::from_iter(words.iter().map(|word| [&*word["form"], &word["lemma"]]));
        assert_eq!(words, [["Vita", "uīta"], [".xii.", "duodecim"]], "{tagger}");
    }
}

#[test]
fn analysis_matches_by_the_writing_system_in_any_format() {
    let folder = latin();
    folder.write("a.html", "<p>Vitae <b>ro</b>ſam</p>");
    folder.write("a.txt", "Vitae ro-\nſam");
    for text in ["a.html", "a.txt"] {
        let table = folder.succeeds(&format!(
            "analyse {text} --dictionary lexicon.tsv --writing-system latin.toml"
        ));
        let rows = crate::support::rows(&table.stdout);
        assert_eq!(Vec::from_iter(rows.iter().map(|row| &*row["lemma"])), ["uīta", "rosa"]);
    }
    let forms = folder
        .succeeds("generate vita --dictionary lexicon.tsv --writing-system latin.toml")
        .stdout;
    assert!(forms.contains("uītae\tuīta"), "{forms}");
}

#[test]
fn an_alphabet_orders_lists_and_the_workbench() {
    let folder = Folder::with(&[("lexicon.tsv", SLOVENE), ("text.txt", "čas in dan")]);
    folder.write("sl.toml", std::fs::read(in_project("models/writing/slovene.toml")).unwrap());
    let order = ["cvet", "čas", "dan", "zima", "žaba"];
    folder.succeeds("convert lexicon.tsv --to pyrrha --out lists --writing-system sl.toml");
    assert_eq!(Vec::from_iter(folder.read("lists/allowed_lemma.txt").lines()), order);

    folder.succeeds("convert lexicon.tsv --to alexina --out src");
    folder.succeeds("compile src --out lex --mlex --writing-system sl.toml");
    let compiled = folder.read("lex/lexicon.mlex");
    assert_eq!(Vec::from_iter(compiled.lines().filter_map(|line| line.split('\t').next())), order);

    folder.succeeds(&format!("{RUN} --writing-system sl.toml"));
    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    server.ok("POST /api/lexemes", json!({"lemma": "šola", "upos": "NOUN"}));
    let lemmas =
        |route| Vec::from_iter(server.items(route).iter().map(|item| item["lemma"].clone()));
    assert_eq!(lemmas("lexemes"), ["cvet", "čas", "dan", "šola", "zima", "žaba"]);
    assert_eq!(lemmas("lexemes?q=c"), ["cvet", "čas"]);
}

#[test]
fn a_concordance_shows_the_text_as_it_was_written() {
    let folder = Folder::with(&[
        ("lexicon.tsv", "lemma\tupos\nseignor\tNOUN\n"),
        ("text.txt", "dist-il [fol. 2v] ſei<g>-\n   nor² 5!\n"),
    ]);
    folder.succeeds(RUN);
    folder.succeeds("load out --db lexicon.db");
    let expected = ["dist-il [fol. 2v]", "ſei<g>- nor", "² 5!"];
    let row = &folder.rows("out/concordance.tsv")[0];
    assert_eq!([&row["left"], &row["word"], &row["right"]], expected);
    let line = &Server::start(&folder, "").items("concordance?q=seignor")[0];
    assert_eq!([&line["left"], &line["word"], &line["right"]], expected);
}

#[test]
fn what_a_corpus_tags_as_a_word_is_one() {
    let tagged =
        "form\tlemma\tPOS\n7\tet\tCCONJ\np52\tp52\tPROPN\n\"\t\"\tNOUN\n.\t.\tSENT\nf2r\t_\tX\n";
    let folder =
        Folder::with(&[("lexicon.tsv", "lemma\tupos\tforms\net\tCCONJ\t7\n"), ("a.tsv", tagged)]);
    assert_eq!(folder.coverage("a.tsv"), (2, 1));
}

#[test]
fn a_script_without_spaces_and_without_a_lexicon_is_warned_of() {
    let folder = Folder::with(&[("a.txt", "ฉันกินข้าวที่บ้านทุกวัน")]);
    let warnings = folder.succeeds("train --corpus a.txt --out a.bin").stderr;
    assert!(warnings.contains("of a script without spaces"), "{warnings}");
}

#[test]
fn an_entry_that_ends_in_digits_matches_with_them_and_without() {
    let folder = Folder::with(&[
        (
            "lexicon.tsv",
            "lemma\tupos\nCO2\tNOUN\nCovid-19\tNOUN\np53\tNOUN\ntor1\tNOUN\nfol2\tADJ\n",
        ),
        ("text.txt", "CO2 co2 Covid-19 p53 tor fol2"),
    ]);
    assert_eq!(folder.coverage("text.txt"), (5, 5));
    folder.succeeds("run --lexicon lexicon.tsv --corpus text.txt --kinds form");
    let counts = folder.rows("out/lexemes.tsv").into_iter().map(|row| row["occurrences"].clone());
    assert_eq!(Vec::from_iter(counts), ["2", "1", "1", "1", "0"]);
    assert!(folder.propositions("form").is_empty());

    folder.succeeds("load out --db lexicon.db");
    let database = rusqlite::Connection::open(folder.path("lexicon.db")).unwrap();
    let explained = database.query_row("SELECT explained FROM coverage", [], |row| row.get(0));
    assert_eq!(explained, Ok(5));
}

#[test]
fn a_tagged_table_gives_a_lexicon_only_what_a_person_wrote() {
    let folder = Folder::with(&[
        ("train.tsv", &format!("form\tlemma\tPOS\n{}", "li\tle\tDET\nrois\troi\tNOUN\n".repeat(3))),
        ("text.tsv", "form\tlemma\tPOS\nli\t\t\nreis\trei\tNOUN\n"),
    ]);
    folder.succeeds("tag text.tsv --train train.tsv --to pyrrha --out tagged.tsv");
    folder.succeeds("convert tagged.tsv --out lexicon.tsv");
    assert_eq!(Vec::from_iter(folder.lexemes("lexicon.tsv").into_keys()), ["rei NOUN"]);
}
