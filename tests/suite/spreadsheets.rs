//! Tables that have been through a spreadsheet, and workbooks that go to one.

use crate::support::server::{Server, loaded_sample};
use crate::support::{Folder, saved};

#[test]
fn a_csv_is_no_delaf_whatever_its_last_cell_holds() {
    for last in ["0.9", "cf.TL", "see.N:ms", "p.12"] {
        for name in ["a.csv", "a.dic"] {
            let folder = Folder::with(&[(
                name,
                &format!("lemma,upos,note\nroi,NOUN,{last}\naler,VERB,{last}\n"),
            )]);
            folder.succeeds(&format!("convert {name} --to tsv --out b.tsv"));
            assert_eq!(folder.lexemes("b.tsv")["aler VERB"]["note"], last);
        }
        let folder =
            Folder::with(&[("a.csv", &format!("Wort,Art,Zahl\nroi,?,{last}\nrei,?,{last}\n"))]);
        folder.fails("convert a.csv --to tsv --out b.tsv", "missing column `lemma`");
    }
}

#[test]
fn foreign_xml_is_refused_by_its_root() {
    let folder = Folder::with(&[("a.xml", "<words><word>roi</word></words>")]);
    folder.fails("convert a.xml --to tsv --out b.tsv", "the root <words>");
}

#[test]
fn quoted_cells_keep_their_content_through_two_conversions() {
    let table = "lemma\tupos\tgloss\tforms\r\nroi\tNOUN\t\"king\r\nlord\"\trois\r\nsire\tNOUN\t\"\"\"ah, sir\"\"\"\t\r\n\"\tPUNCT\t\"\t\r\n";
    let folder = Folder::with(&[("a.tsv", table)]);
    folder.succeeds("convert a.tsv --to tsv --out b.tsv");
    folder.succeeds("convert b.tsv --to jsonl --out c.jsonl");
    let gloss =
        |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["columns"]["gloss"].clone();
    assert_eq!(
        Vec::from_iter(folder.read("c.jsonl").lines().map(gloss)),
        ["king lord", "\"ah, sir\"", "\""]
    );
}

#[test]
fn a_list_with_another_separator_gets_a_warning() {
    let table = "lemma\tupos\tforms\tvalency\naler\tVERB\tva, ala\t<Suj:sn,Obj:sn>;%actif\namer\tVERB\t,|1,5\ttransitive; pronominal\n";
    let warning =
        Folder::with(&[("a.tsv", table)]).succeeds("convert a.tsv --to tsv --out b.tsv").stderr;
    assert!(warning.contains("2 values") && warning.contains("`va, ala` (line 2)"), "{warning}");
}

#[test]
fn verdicts_are_all_loaded_or_if_a_row_belies_its_id_none() {
    let folder = loaded_sample();
    let rows = folder.propositions("form");
    let other = rows.iter().rfind(|row| row["lemma"] != rows[1]["lemma"]).unwrap();
    for columns in [&["kind", "lemma", "upos", "target"][..], &["lemma"], &["target"]] {
        let table = |second: &crate::support::Row| {
            let cells = |row: &crate::support::Row| {
                Vec::from_iter(columns.iter().map(|name| &*row[*name])).join("\t")
            };
            let (header, first, second) = (columns.join("\t"), cells(&rows[0]), cells(second));
            format!(
                "id\tnote\t{header}\tverdict\n{}\t\"two\nlines\"\t{first}\tyes\n{}\t\t{second}\tyes\n",
                rows[0]["id"], rows[1]["id"]
            )
        };
        folder.succeeds("backup --db lexicon.db --out copy.db");
        folder.write("v.tsv", table(other));
        folder.fails("load v.tsv --db lexicon.db", "v.tsv:4: the id");
        assert_eq!(Server::start(&folder, "").get("propositions?status=accepted")["total"], 0);
        folder.write("v.tsv", table(&rows[1]));
        assert!(folder.succeeds("load v.tsv --db copy.db").stdout.contains("Applied 2 verdicts"));
        std::fs::remove_file(folder.path("copy.db")).unwrap();
    }
}

#[test]
fn a_cell_holds_32767_characters_as_excel_counts_them() {
    for (letter, most) in [("α", 32_767), ("𐌰", 16_383)] {
        let table = |length| format!("lemma\tupos\tgloss\nroi\tNOUN\t{}\n", letter.repeat(length));
        let folder = Folder::with(&[("a.tsv", &table(most)), ("long.tsv", &table(most + 1))]);
        folder.succeeds("convert a.tsv --to xlsx --out a.xlsx");
        folder.succeeds("convert a.xlsx --to tsv --out b.tsv");
        assert!(folder.read("b.tsv") == table(most));
        folder.fails("convert long.tsv --to xlsx --out a.xlsx", "in row 2, the `gloss`");
    }
}

#[test]
fn a_sheet_that_is_left_out_is_named() {
    let sheets = [
        "lemma\tupos\tforms\nroi\tNOUN",
        "lemma\tupos\nrei\tNOUN",
        "lemma\tupos\tforms\nloi\tNOUN",
    ];
    let folder = Folder::new();
    folder.write("a.xlsx", saved::workbook_of(&sheets));
    let warnings = folder.succeeds("convert a.xlsx --to tsv --out b.tsv").stderr;
    assert!(warnings.contains("`Sheet2` has a lexicon too"), "{warnings}");
    assert_eq!(Vec::from_iter(folder.lexemes("b.tsv").into_keys()), ["loi NOUN", "roi NOUN"]);
}

#[test]
fn control_characters_never_reach_xml() {
    let table =
        "lemma\tupos\tforms\tn\u{2}\tlemma_source\nro\u{1}i\tNOUN\tr\u{B}s\tx\u{FFFE}\ts\u{1B}\n";
    let folder = Folder::with(&[("a.tsv", table)]);
    assert!(
        folder
            .succeeds("convert a.tsv --to tei --out a.xml")
            .stderr
            .contains("a control character")
    );
    assert!(
        !folder.read("a.xml").contains(|c: char| (c.is_control() && c != '\n') || c == '\u{FFFE}')
    );
    assert_eq!(folder.read("a.xml").matches('\u{FFFD}').count(), 5);
}
