//! Lexicon-grammar tables.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::support::{Folder, saved, with_real_data};

const TABLE: &str = "<ID>\tN0 =: Nhum\tN0 =: Nnr\tN0 =: le fait Qu P\t<ENT>Ppv\t<ENT>V\tN0 V\tN1 =: Nhum\tN1 =: V0-inf W\tTc =: futur\tTc =: passé\tOdd
1\t+\t-\t-\t<E>\trêver\t+\t+\t+\t+\t+\t+
2\t~\t~\t~\ts'\téprendre\t~\t+\t-\t-\t-\t-
3\t+\t-\t+\t<E>\tdouter\t-\t+\t-\t-\t-\t-
";
const CONSTANTS: &str =
    "LGLex;table;V_8\nD;N0 V de N1;++\nD;N1 =: N-hum;-\nD;N0 V contre Nhum;-\nD;N0 V;+\n";

fn tables() -> Folder {
    Folder::with(&[("t/V_8.lgt.csv", TABLE), ("t/tdt.csv", CONSTANTS)])
}

fn frames(folder: &Folder, name: &str, lemma: &str) -> Vec<Value> {
    let lines = folder.read(&format!("out/{name}.jsonl"));
    let all = lines.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    all.filter(|frame| lemma.is_empty() || frame["lemma"] == lemma).collect()
}

#[test]
fn each_row_gives_frames_or_a_reason() {
    let folder = tables();
    let warnings = folder.succeeds("tables t --out out").stderr;
    assert!(
        warnings.contains("V_8, row 3 (douter): disconnected: no frame reaches a0_clause, a0_fait"),
        "{warnings}"
    );
    assert_eq!(folder.rows("out/skipped.tsv")[0]["id"], "3");
    assert_eq!(
        [frames(&folder, "full", "rêver").len(), frames(&folder, "nlp", "rêver").len()],
        [4, 3]
    );
    let uncoded = json!({
        "table": "V_8", "id": 2, "lemma": "éprendre", "a0": { "cat": "n", "default": "true" },
        "v": { "lemma": "éprendre", "ppv": "s'" }, "a1": { "cat": "n", "prep": "de", "type_sem": "humain" }, "lf": {},
        "frame": "base", "columns": ["<ENT>Ppv", "N1 =: Nhum"],
    });
    assert_eq!(frames(&folder, "full", "éprendre"), [uncoded]);
    assert_eq!(folder.read("out/unused.tsv"), "table\tcolumn\trows\nV_8\tOdd\t1\n");
    folder.succeeds("tables t --out out --keep cat,prep");
    assert_eq!(frames(&folder, "nlp", "éprendre")[0]["a1"], json!({ "cat": "n", "prep": "de" }));
    folder.succeeds("tables t --out out --max-frames 2");
    assert_eq!(folder.rows("out/skipped.tsv")[0]["reason"], "too many frames: more than 2");
}

#[test]
fn tables_are_read_as_people_save_them() {
    let folder = tables();
    folder.succeeds("tables t --out out");
    let clean = folder.read("out/full.jsonl");
    for (way, bytes) in saved::as_headed_table(TABLE) {
        folder.write("t/V_8.lgt.csv", bytes);
        folder.succeeds("tables t --out out");
        assert_eq!(folder.read("out/full.jsonl"), clean, "{way}");
    }
    folder.survives_mangling("t/tdt.csv", "tables t --out out");
    folder.write("t/V_8.lgt.csv", TABLE);
    folder.survives_mangling("t/V_8.lgt.csv", "tables t --out out");
}

#[test]
fn the_entries_are_a_lexicon_and_their_frames_are_proposed() {
    let folder = tables();
    folder.write(
        "lexicon.tsv",
        "lemma\tupos\tvalency\nrêver\tVERB\tintransitive\néprendre\tVERB\t<Suj:sn,Objde:de-sn>se\n",
    );
    folder.succeeds("tables t --lexicon lexicon.tsv --out out");
    let said = folder.succeeds("apply out --min-confidence 0 --out applied.tsv").stdout;
    assert!(said.contains("Applied 0 propositions") && said.contains("uncalibrated"), "{said}");
    let frame = "<Suj:cln|sn,Objde:(de-sinf|de-sn)>;%actif";
    assert_eq!(
        Vec::from_iter(
            folder.propositions("valency").iter().map(|row| [&*row["lemma"], &*row["target"]])
        ),
        [["rêver", frame]]
    );
    assert_eq!(folder.succeeds("convert out/synlex.ilex --to tsv --out synlex.tsv").stderr, "");
    assert_eq!(folder.lexemes("synlex.tsv")["rêver VERB"]["valency"], frame);
    folder.succeeds("evaluate valency --lexicon synlex.tsv --reference lexicon.tsv --out out");
    let figures = &folder.json("out/valency.json")["references"][0];
    assert_eq!(
        [&figures["own"], &figures["confirmed"], &figures["found"]],
        [&json!([4, 4]), &json!([2, 1]), &json!([2, 1])]
    );
}

#[test]
fn a_faulty_graph_stops_its_own_table_alone() {
    let folder = tables();
    folder.write("t/V_7.csv", TABLE);
    for (graph, reason) in [
        ("f frame True a0 -> x\nx and True -> y\ny or -> x", "cycle: x -> y -> x"),
        (
            "f frame True a0 -> x\nx and [N0 =: Nhmu] a0.cat=n",
            "unknown heading: `N0 =: Nhmu` in node x (g/V_7.graph:2)",
        ),
    ] {
        folder.write("g/V_7.graph", graph);
        assert!(folder.succeeds("tables t --graphs g --out out").stderr.contains(reason));
        assert_eq!(folder.rows("out/skipped.tsv")[0]["reason"], reason);
        assert_eq!(frames(&folder, "full", "rêver").len(), 4);
    }
}

#[test]
fn a_mistyped_heading_is_reported_and_an_id_may_have_a_point() {
    let folder = tables();
    folder.write("t/tdt.csv", format!("{CONSTANTS}D;N0 =: Nhum;o\n"));
    assert!(!folder.succeeds("tables t --out out").stderr.contains("unknown heading"));
    folder.write(
        "t/V_8.lgt.csv",
        TABLE.replace("N0 =: Nhum", "N0 =: Nhmu").replace("\n1\t", "\n1.0\t"),
    );
    let warnings = folder.succeeds("tables t --out out").stderr;
    assert!(warnings.contains("V_8: unknown heading: `N0 =: Nhum` in node a0_human"), "{warnings}");
    assert_eq!(frames(&folder, "full", "rêver")[0]["id"], 1);
}

#[test]
fn a_graph_is_drafted_and_drawn() {
    let folder = Folder::with(&[("t/mine.csv", &TABLE.replace("Odd", "N0 V N1 sur N2hum"))]);
    folder.fails("graph t mine --draft", "no base construction is known");
    folder.write("t/tdt.csv", CONSTANTS.replace("V_8", "mine"));
    folder.write("mine.graph", folder.succeeds("graph t mine --draft").stdout);
    folder.succeeds("tables t --graphs mine.graph --out out");
    assert!(
        frames(&folder, "full", "rêver")
            .iter()
            .any(|frame| frame["a2"] == json!({ "cat": "n", "prep": "sur", "type_sem": "humain" }))
    );
    folder.survives_mangling("mine.graph", "tables t --graphs mine.graph --out out");
    folder.succeeds("graph t mine --out whole.svg");
    folder.succeeds("graph t mine --row douter --out row.html");
    assert!(
        folder.read("whole.svg").contains("a1_futur (if)")
            && !folder.read("row.html").contains("a1_futur")
    );
    assert!(folder.read("whole.svg").contains("a0_default (else)"));
    assert!(!folder.read("whole.svg").contains("passive_de"));
    assert!(folder.read("row.html").contains("a0_fait (and, stranded)"));
}

#[test]
fn the_worked_example_and_all_the_real_tables() {
    let Some(folder) = with_real_data() else { return };
    let specification = folder.read("shared/formats/lexicon-grammar.md");
    folder.write(
        "V_8.graph",
        specification.split("```").find(|block| block.contains("base   frame")).unwrap(),
    );
    let real = "shared/data/fra/tables";
    folder.succeeds(&format!(
        "tables {real}/verbes/V_8.lgt.csv {real}/tdt-verbes --graphs V_8.graph --out out"
    ));
    let counts = |lemma| ["full", "nlp"].map(|name| frames(&folder, name, lemma).len());
    assert_eq!(
        [counts(""), counts("abuser"), counts("bénéficier")],
        [[1485, 1145], [8, 7], [20, 20]]
    );
    assert_eq!(folder.rows("out/skipped.tsv").len(), 20);
    let published =
        |lemma| {
            BTreeSet::from_iter(frames(&folder, "nlp", lemma).iter().map(|frame| {
                format!("{} {} {}", frame["a0"], frame["a1"].is_object(), frame["lf"])
            }))
        };
    let expected = [published("abuser"), published("bénéficier")];
    assert_eq!([expected[0].len(), expected[1].len()], [2, 4]);
    folder.succeeds(&format!("tables {real}/verbes/V_8.lgt.csv {real}/tdt-verbes --out out"));
    assert_eq!([published("abuser"), published("bénéficier")], expected);

    let outcome = folder.succeeds(&format!("tables {real} --out out"));
    assert!(
        outcome.stdout.contains("of 13,872 rows in 67 tables") && !outcome.stderr.contains("draft")
    );
    assert!(folder.rows("out/skipped.tsv").len() < 20);
}
