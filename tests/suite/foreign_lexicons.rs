//! Lexicons as other tools write them: no note, ending or damaged cell may pass for a word.

use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};
use serde_json::{Value, json};

use crate::dictionaries::lexemes;
use crate::support::server::Server;
use crate::support::{Folder, saved};

/// The lemma and the UPOS of each lexeme, in the order of the file.
fn names(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.succeeds(&format!("convert {arguments} --to jsonl --out names.jsonl"));
    let name = |line| {
        let lexeme: Value = serde_json::from_str(line).unwrap();
        ["lemma", "upos"].map(|key| lexeme[key].as_str().unwrap()).join(" ")
    };
    folder.read("names.jsonl").lines().map(name).collect()
}

fn dump(entries: &[Value]) -> Folder {
    let lines = String::from_iter(entries.iter().map(|entry| format!("{entry}\n")));
    Folder::with(&[("a.jsonl", &lines)])
}

fn headword(title: &str, pos: &str, canonical: &str) -> Value {
    json!({ "word": title, "pos": pos, "forms": [{ "form": canonical, "tags": ["canonical"] }] })
}

fn form_of(title: &str, pos: &str, link: &str, tags: &[&str]) -> Value {
    json!({ "word": title, "pos": pos, "senses": [{ "tags": tags, "form_of": [{ "word": link }] }] })
}

#[test]
fn a_stressed_link_finds_its_homograph_and_forms_are_spelled_as_titles() {
    let mut flour = headword("мука", "noun", "мука\u{301}");
    let table_form = json!({ "form": "муко\u{301}й", "source": "declension" });
    flour["forms"].as_array_mut().unwrap().push(table_form);
    let folder = dump(&[
        headword("мука", "noun", "му\u{301}ка"),
        flour,
        form_of("муке", "noun", "мука\u{301}", &[]),
        form_of("мук", "noun", "му\u{301}ка", &[]),
        form_of("чайки", "noun", "ча\u{301}йка", &[]),
    ]);
    assert_eq!(
        lexemes(&folder, "a.jsonl"),
        ["мука NOUN; мук", "мука2 NOUN; мукой|муке", "чайка NOUN; чайки"]
    );
    assert_eq!(folder.lexemes("read.tsv")["мука2 NOUN"]["canonical"], "мука\u{301}");
}

#[test]
fn a_link_leads_through_a_participle_and_keeps_the_accents_that_titles_have() {
    let variant =
        json!({ "word": "ammo", "pos": "verb", "senses": [{ "alt_of": [{ "word": "amō" }] }] });
    let folder = dump(&[
        json!({ "word": "amo", "pos": "verb" }),
        form_of("amatus", "verb", "amō", &[]),
        form_of("amatam", "verb", "amātus", &[]),
        variant,
        json!({ "word": "schon", "pos": "adj" }),
        form_of("schöne", "adj", "schön", &[]),
    ]);
    assert_eq!(
        lexemes(&folder, "a.jsonl"),
        ["ammo VERB; amo", "amo VERB; amatus|amatam", "schon ADJ", "schön ADJ; schöne"]
    );
}

#[test]
fn derived_words_and_notes_are_no_forms() {
    let in_table =
        |form: &str, tag: &str| json!({ "form": form, "tags": [tag], "source": "conjugation" });
    let forms = [
        in_table("steht auf", "present"),
        in_table("haben + participle", "perfect"),
        in_table("ist aufgestanden", "multiword-construction"),
        in_table("not used", "passive"),
        in_table("-st", "present"),
        in_table("Aufstand", "noun-from-verb"),
    ];
    let folder = dump(&[
        json!({ "word": "aufstehen", "pos": "verb", "forms": forms }),
        json!({ "word": "Koch", "pos": "noun", "forms": [{ "form": "Köchin", "tags": ["feminine"] }] }),
        form_of("Köchin", "noun", "Koch", &["feminine", "form-of"]),
        form_of("Häuschen", "noun", "Haus", &["diminutive", "form-of"]),
        form_of("Aufstehen", "noun", "aufstehen", &["gerund", "form-of"]),
    ]);
    assert_eq!(
        lexemes(&folder, "a.jsonl"),
        [
            "Aufstehen NOUN",
            "Häuschen NOUN",
            "Koch NOUN",
            "Köchin NOUN",
            "aufstehen VERB; steht auf; present"
        ]
    );
    let told = folder.succeeds("convert a.jsonl --out a.tsv").stderr;
    assert!(told.contains("among the forms, left out (3 cases"), "{told}");
}

#[test]
fn numbered_columns_lose_no_row_and_gain_none() {
    const NUMBERED: &str = "a.csv --column lemma=1 --column upos=2";
    for table in [
        "tamo\tNOUN\nkili\tVERB\n",
        "# Mine, all mine\ntamo;n;house, home\nkili;v\n",
        "tamo,NOUN,form\nkili,VERB,word,wider\n",
        "Wort\tArt\ntamo\tn\nkili\tv\n",
        "lemma\tPOS\ntamo\tNOUN\nkili\tVERB\n",
    ] {
        let folder = Folder::with(&[("a.csv", table)]);
        assert_eq!(names(&folder, NUMBERED), ["tamo NOUN", "kili VERB"], "{table}");
    }
    let folder = Folder::with(&[("a.csv", "tamo\tk1\nkili\tk2\nbura\tk1\n")]);
    assert_eq!(lexemes(&folder, NUMBERED), ["bura k1", "kili k2", "tamo k1"]);

    folder.write("a.csv", "tamo\tk1\nkili\tk2\n");
    let told = folder.succeeds(&format!("convert {NUMBERED} --out b.tsv")).stderr;
    assert!(told.contains("a.csv:1: `tamo, k1` is read as the header"), "{told}");

    folder.write("a.csv", "tamo\tNOUN\ttamos|tamu\ntamo\tNOUN\ttami\n");
    assert_eq!(
        lexemes(&folder, &format!("{NUMBERED} --column forms=3")),
        ["tamo NOUN; tamos|tamu|tami"]
    );
}

/// A workbook whose first three lemmas a spreadsheet has retyped, with a date in a column of its own.
fn retyped_workbook() -> Vec<u8> {
    let (date, as_date) =
        (ExcelDateTime::from_ymd(2001, 3, 1).unwrap(), Format::new().set_num_format_index(14));
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    sheet.write_row(0, 0, ["lemma", "upos", "seen"]).unwrap();
    sheet.write_column(1, 1, ["ADJ", "NOUN", "PART", "ADJ"]).unwrap();
    sheet.write_boolean(1, 0, false).unwrap();
    sheet.write_with_format(2, 0, &date, &as_date).unwrap();
    sheet.write_column(3, 0, ["#NOM?", "TRUE"]).unwrap();
    sheet.write_with_format(4, 2, &date, &as_date).unwrap();
    workbook.save_to_buffer().unwrap()
}

fn loaded(folder: &Folder, lexicon: &str) {
    folder.write("a.txt", "tamo kili\n");
    folder.succeeds(&format!("run --lexicon {lexicon} --corpus a.txt --kinds valency --out out"));
    folder.succeeds("load out --db d.db");
}

#[test]
fn a_retyped_cell_is_named_and_is_no_word() {
    let folder = Folder::new();
    folder.write("a.xlsx", retyped_workbook());
    let told = folder.succeeds("convert a.xlsx --to jsonl --out a.jsonl").stderr;
    assert!(told.contains("3 cells") && told.contains("`2001-03-01` (line 3)"), "{told}");
    assert_eq!(lexemes(&folder, "a.jsonl"), ["TRUE ADJ"]);
    assert_eq!(folder.lexemes("read.tsv")["TRUE ADJ"]["seen"], "2001-03-01");

    loaded(&folder, "a.xlsx");
    assert!(folder.read("out/lexicon.tsv").contains("# The next row had the `lemma` `FALSE`"));
    folder.fails("load a.xlsx --db d.db", "a.xlsx:2: the `lemma` `FALSE`, which a spreadsheet");

    let row = r#"<table:table-row><table:table-cell><text:p>tamo</text:p></table:table-cell>
        <table:table-cell><text:p>NOUN</text:p></table:table-cell>
        <table:table-cell office:value-type="string" calcext:value-type="error"><text:p>#NV</text:p></table:table-cell></table:table-row>"#;
    let header = saved::ods_row(1, &[("lemma", 1), ("upos", 1), ("forms", 1)]);
    folder.write("a.ods", saved::ods(&(header + row)));
    assert_eq!(names(&folder, "a.ods"), ["tamo NOUN"]);
    assert!(!folder.read("names.jsonl").contains("#NV"));
}

#[test]
fn the_columns_of_our_workbooks_are_formatted_as_text() {
    let folder = Folder::with(&[("a.tsv", "lemma\tupos\tforms\nmars1\tNOUN\t\n")]);
    folder.succeeds("convert a.tsv --out a.xlsx");
    let mut zip = zip::ZipArchive::new(std::io::Cursor::new(folder.bytes("a.xlsx"))).unwrap();
    let mut part = |name| std::io::read_to_string(zip.by_name(name).unwrap()).unwrap();
    let (styles, sheet) = (part("xl/styles.xml"), part("xl/worksheets/sheet1.xml"));
    let mut formats = styles.split("<cellXfs").nth(1).unwrap().split("<xf ").skip(1);
    let text = formats.position(|format| format.contains(r#"numFmtId="49""#)).unwrap();
    assert!(sheet.contains(&format!(r#"<c r="A2" s="{text}""#)), "{sheet}");
    let columns = Vec::from_iter(sheet.split("<col ").skip(1));
    assert!(!columns.is_empty());
    assert!(columns.iter().all(|column| column.contains(&format!(r#"style="{text}""#))), "{sheet}");
}

const LABELLED: &str = "lemma\tupos\ntamo\tn\nkili\tv. tr.\nbura\tAdj.\n";

#[test]
fn a_table_has_the_usual_labels_unless_a_map_says_otherwise() {
    let folder = Folder::with(&[("a.tsv", LABELLED), ("tags.tsv", "tag\tupos\nn\tNUM\n")]);
    assert_eq!(names(&folder, "a.tsv"), ["tamo NOUN", "kili VERB", "bura ADJ"]);
    assert_eq!(names(&folder, "a.tsv --tagset tags.tsv")[0], "tamo NUM");
    assert_eq!(lexemes(&folder, "a.tsv"), ["bura Adj.", "kili v. tr.; transitive", "tamo n"]);

    folder.write("p/dictionary/a.tsv", LABELLED);
    let server = Server::open(&folder, "p");
    let menus = &server.get("project/file?role=dictionary&name=dictionary/a.tsv")["unknown_tags"];
    assert_eq!(*menus, json!({ "Adj.": "ADJ", "n": "NOUN", "v. tr.": "VERB" }));
}

#[test]
fn a_corpus_with_the_labels_of_its_lexicon_matches_it() {
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\ntamo\tn\ntamo\tv\n"),
        ("c.tsv", "form\tpos\ntamo\tn\ntamo\tn\ntamo\tv\n"),
    ]);
    folder.succeeds("run --lexicon a.tsv --corpus c.tsv --kinds valency --out out");
    let lexemes = folder.lexemes("out/lexemes.tsv");
    assert_eq!(
        [&lexemes["tamo NOUN"]["occurrences"], &lexemes["tamo VERB"]["occurrences"]],
        ["2", "1"]
    );
}

#[test]
fn a_database_whose_parts_of_speech_are_labels_takes_its_table_back() {
    // JSON Lines gets no usual labels, so these stand as parts of speech.
    let lines = "{\"lemma\": \"tamo\", \"upos\": \"n\"}\n{\"lemma\": \"tamo\", \"upos\": \"sb\"}\n";
    let folder = Folder::with(&[("a.jsonl", lines)]);
    loaded(&folder, "a.jsonl");
    folder.succeeds("export --db d.db --out table.tsv");
    folder.write("table.tsv", folder.read("table.tsv") + "kili\tv\n");
    folder.succeeds("load table.tsv --db d.db");
    assert_eq!(names(&folder, "d.db"), ["tamo n", "tamo sb", "kili VERB"]);
}

#[test]
fn hunspell_gives_its_stems_as_its_affix_file_says() {
    let folder = Folder::new();
    folder.write("d/a.aff", b"# \xFF\nSET ISO8859-2\nFLAG long\nFORBIDDENWORD Fb\nSFX Aa Y 1\n");
    let entries = b"5\n\tA comment\nk\xE8i/AaFxby po:noun\nkci/AaFb\nkm\\/h\nta mo\tpo:adv\nmice st:mouse po:n\n";
    folder.write("d/a.dic", entries);
    assert_eq!(lexemes(&folder, "d"), ["km/h X", "kči NOUN", "mouse NOUN; mice", "ta mo ADV"]);
    assert_eq!(folder.lexemes("read.tsv")["kči NOUN"]["affix_flags"], "AaFxby");

    folder.write("b.aff", "FLAG num\nNEEDAFFIX 7\nAF 2\nAF 17 # 1\nAF 3,7 # 2\nAM 1\nAM po:verb\n");
    folder.write("b.dic", "2\nkili/1\t1\nbur/2\n");
    assert_eq!(lexemes(&folder, "b.dic"), ["kili VERB"]);

    let rules = "NEEDAFFIX n\nONLYINCOMPOUND c\nSFX A Y 1\nSFX A 0 0 .\nSFX B Y 1\nSFX B 0 0/c .\n";
    folder.write("c.aff", rules);
    folder.write("c.dic", "2\ntamo/nA\ntamos/nB\n");
    assert_eq!(lexemes(&folder, "c.dic"), ["tamo X"]);
}

#[test]
fn an_apertium_source_is_sent_to_lt_expand_whose_output_is_read() {
    let expanded = "tamos:<:tamo<n><pl>\ngoes on:go<vblex># on\ntakes up:take# up<vblex>\n~de:de<pr>\n\
                    del:de<pr>+el<det>\n__REGEXP__[0-9]\\+:__REGEXP__[0-9]\\+<num>\n";
    let folder =
        Folder::with(&[("a.xml", "<dictionary><sdefs/></dictionary>"), ("a.txt", expanded)]);
    folder.fails("convert a.xml --out a.tsv", "run `lt-expand NAME.dix > NAME.txt`");
    assert_eq!(
        lexemes(&folder, "a.txt"),
        [
            "de ADP; de; <pr>",
            "go on VERB; goes on; <vblex>",
            "take up VERB; takes up; <vblex>",
            "tamo NOUN; tamos; <n><pl>"
        ]
    );
}

#[test]
fn a_backslash_in_a_project_file_is_explained() {
    for path in [r"C:\Users\a.tsv", r"words\main.tsv", r"texts\new.tsv"] {
        let folder = Folder::with(&[("p.toml", &format!("lexicon = [\"{path}\"]\n"))]);
        folder.fails("run p.toml", "put the value in single quotes");
    }
}

#[test]
fn a_model_may_list_a_word_with_and_without_a_byte_order_mark() {
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\nli\tDET\n"),
        ("a.vec", "\u{FEFF}3 2\n\u{FEFF}li 0 1\nli 1 0\n\u{FEFF} 1 1\n"),
    ]);
    folder.succeeds("run --lexicon a.tsv --embeddings a.vec --save-vectors --out out");
    assert_eq!(Vec::from_iter(folder.vectors().into_values()), [[1.0, 0.0]]);
}
