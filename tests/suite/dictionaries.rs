//! Reading dictionaries as their makers save them, and writing what other tools accept.

use std::process::Command;

use crate::support::{Folder, in_project, saved, skip, with_real_data};

/// The same words in each format of `tests/fixtures/articles`.
pub(crate) const FILES: [&str; 3] = ["words.tei", "words.lift", "words.sfm"];

pub(crate) fn fixture(name: &str) -> String {
    std::fs::read_to_string(in_project("tests/fixtures/articles").join(name)).unwrap()
}

/// Each lexeme, with its facts and its gloss.
pub(crate) fn lexemes(folder: &Folder, arguments: &str) -> Vec<String> {
    folder.succeeds(&format!("convert {arguments} --out read.tsv"));
    let describe = |(name, row): (String, std::collections::BTreeMap<String, String>)| {
        let columns = ["variant_of", "forms", "forms_tags", "valency", "synonyms", "gloss"];
        let cells =
            columns.iter().filter_map(|column| row.get(*column)).filter(|cell| !cell.is_empty());
        cells.fold(name, |line, cell| format!("{line}; {cell}"))
    };
    folder.lexemes("read.tsv").into_iter().map(describe).collect()
}

fn read(name: &str, content: &str) -> Vec<String> {
    lexemes(&Folder::with(&[(name, content)]), name)
}

const WORDS: [&str; 6] = [
    "kili2 NOUN; hole",
    "kili2 VERB; transitive; dig",
    "kilikili ideoph.; scraping",
    "tamo NOUN; tamos; plural; house",
    "tamu NOUN; tamo",
    "été NOUN; rain & wind",
];

#[test]
fn every_format_gives_the_same_lexemes_however_it_is_saved() {
    for name in FILES {
        let folder = Folder::new();
        for (way, bytes) in saved::as_text(&fixture(name)) {
            folder.write(name, bytes);
            assert_eq!(lexemes(&folder, name), WORDS, "{name}, {way}");
        }
        folder.write(name, fixture(name));
        folder.survives_mangling(name, &format!("convert {name} --to source --out back"));
    }
}

#[test]
fn entries_are_counted_and_what_was_skipped_or_not_mapped_is_named() {
    for name in FILES {
        let folder = Folder::with(&[(name, &fixture(name))]);
        let told = folder.succeeds(&format!("convert {name} --out a.tsv")).stderr;
        for expected in ["4 entries, 6 lexemes", "1 entry skipped", "--tagset FILE): `ideoph.` (1)"]
        {
            assert!(told.contains(expected), "{told}");
        }
        assert!(folder.rows("a.skipped.tsv")[0]["place"].starts_with(name));
        folder.write("tags.tsv", "tag\tupos\nideoph.\tADV\n");
        assert!(
            lexemes(&folder, &format!("{name} --tagset tags.tsv"))
                .contains(&"kilikili ADV; scraping".into())
        );
    }
}

#[test]
fn an_entry_in_prose_is_named_by_its_key_and_quotations_are_no_glosses() {
    let entries = r#"<TEI.2><entryFree key="a^bacus2"><orth extent="suff">-cus</orth>, <gen>m.</gen>,
        <orth extent="full">abax</orth> <orth extent="suff">-x</orth>
        <sense><tr>a board,</tr> <bibl>Cato 10</bibl> <cit><quote>in abaco</quote><tr>on the board</tr></cit></sense>
        <sense><pos>Adv.</pos></sense></entryFree></TEI.2>"#;
    assert_eq!(read("a.xml", entries), ["abacus2 NOUN; a board", "abax NOUN; abacus2"]);
}

#[test]
fn a_headword_is_read_as_its_editor_means_it() {
    let entries = r#"<TEI><entry><form><orth><choice><sic>Kaze</sic> <corr>Katze</corr></choice><note>rare</note></orth></form><gen>f</gen>
        <form type="compound"><orth>Katzentür</orth></form><form type="inflected"><orth><oRef/>n</orth></form>
        <re><form type="compound"><orth><oRef/>nklo</orth></form></re></entry>
        <superEntry><form><orth>Bank</orth></form><entry n="1"><pos>n</pos></entry><entry n="2"><pos>n</pos></entry></superEntry>
        <entry><form><orth>tun</orth><lbl type="homNum">2</lbl></form><gramGrp><pos>v</pos><subc>tr</subc></gramGrp></entry></TEI>"#;
    let expected =
        ["Bank1 NOUN", "Bank2 NOUN", "Katze NOUN; Katzen", "Katzenklo X", "tun2 VERB; transitive"];
    assert_eq!(read("a.xml", entries), expected);
}

#[test]
fn a_numbered_sense_keeps_its_gloss_and_doubtful_fields_are_named() {
    let records = "\\lx bala\n\\sn 1\n\\ps n\n\\ge |fv{big} army\n\\lf Syn = ba\n\\sn 2\n\\ge help\n\\ps v\n\\nt a\n \\lx b\n";
    let folder = Folder::with(&[("a.txt", records)]);
    assert_eq!(lexemes(&folder, "a.txt"), ["bala NOUN; ba; big army", "bala VERB; help"]);
    let told = folder.succeeds("convert a.txt --column variant=zz --out a.tsv").stderr;
    assert!(
        told.contains("an indented marker") && told.contains("no field has the marker \\zz"),
        "{told}"
    );
}

#[test]
fn the_part_of_speech_beside_a_translation_counts_only_for_want_of_another() {
    let sense = r#"<sense><cit type="trans"><pos>v.</pos><quote>go</quote></cit></sense>"#;
    let entries = format!(
        "<TEI><entry><form><orth>a</orth></form>{sense}</entry><entry><form><orth>b</orth></form><pos>n</pos>{sense}</entry></TEI>"
    );
    assert_eq!(read("a.xml", &entries), ["a VERB; go", "b NOUN; go"]);
}

#[test]
fn running_numbers_are_no_homograph_numbers() {
    let entry = |(n, word)| {
        format!(r#"<entry n="{n}"><form><orth>{word}</orth></form><pos>n</pos></entry>"#)
    };
    let entries: String = (1..).zip(["a", "b", "c"]).map(entry).collect();
    assert_eq!(read("a.xml", &format!("<TEI>{entries}</TEI>")), ["a NOUN", "b NOUN", "c NOUN"]);
}

#[test]
fn the_variant_entries_of_flex_take_their_main_entrys_part_of_speech() {
    let entry = |word: &str, rest: &str| {
        format!(
            r#"<entry id="{word}_1"><lexical-unit><form lang="qaa"><text>{word}</text></form></lexical-unit>{rest}</entry>"#
        )
    };
    let variant = |kind| {
        format!(
            r#"<relation type="_component-lexeme" ref="go_1"><trait name="variant-type" value="{kind}"/></relation>"#
        )
    };
    let entries = [
        entry("goe", &variant("Spelling Variant")),
        entry("went", &variant("Past")),
        entry("was", &variant("Past").replace("go_1", "missing_9")),
        entry("go", r#"<sense><grammatical-info value="Verb"/></sense>"#),
        entry("ing", r#"<trait name="morph-type" value="suffix"/>"#),
    ];
    let lift = format!(r#"<lift version="0.13">{}</lift>"#, entries.concat());
    assert_eq!(read("a.lift", &lift), ["-ing X", "go VERB; went; Past", "goe VERB; go", "was X"]);
}

#[test]
fn a_users_own_markers_are_columns_or_take_the_role_that_is_given() {
    let folder = Folder::with(&[(
        "a.db",
        "\\w tamo\n\\cat n\n\\eng house\n\\alt tamu; tam\n\n\\w kili\n\\cat v\n",
    )]);
    assert_eq!(lexemes(&folder, "a.db"), ["kili X", "tamo X"]);
    assert_eq!(folder.lexemes("read.tsv")["tamo X"]["eng"], "house");
    let given = "a.db --column upos=cat --column gloss=eng --column variant=\\alt";
    assert_eq!(
        lexemes(&folder, given),
        ["kili VERB", "tam NOUN; tamo", "tamo NOUN; house", "tamu NOUN; tamo"]
    );
    folder.fails("convert a.db --column lemma=lex --out a.tsv", "no record begins with \\lex");
}

#[test]
fn a_cldf_dataset_is_read_by_its_metadata_or_by_its_usual_names() {
    let folder = Folder::with(&[
        ("usual/entries.csv", "ID,Language_ID,Headword,Part_Of_Speech\n1,qaa,tamo,n\n"),
        ("usual/senses.csv", "ID,Description,Entry_ID\n1,house,1\n2,\"home, hut\",1\n"),
        ("own/words.csv", "Key,Wort,Art\n1,tamo,n\n"),
        ("own/meanings.csv", "Of,Text\n1,house\n1,\"home, hut\"\n"),
        ("own/sources.bib", "@book{a}\n"),
    ]);
    let term = |name| format!("http://cldf.clld.org/v1.0/terms.rdf#{name}");
    let table = |url, kind, columns: &[(&str, &'static str)]| {
        let column = |&(name, property): &(&str, _)| serde_json::json!({"name": name, "propertyUrl": term(property)});
        let columns = Vec::from_iter(columns.iter().map(column));
        serde_json::json!({"url": url, "dc:conformsTo": term(kind), "tableSchema": {"columns": columns}})
    };
    let tables = [
        table(
            "words.csv",
            "EntryTable",
            &[("Key", "id"), ("Wort", "headword"), ("Art", "partOfSpeech")],
        ),
        table("meanings.csv", "SenseTable", &[("Of", "entryReference"), ("Text", "description")]),
    ];
    folder.write("own/cldf-metadata.json", serde_json::json!({ "tables": tables }).to_string());
    for path in ["usual", "usual/entries.csv", "own", "own/cldf-metadata.json", "own/words.csv"] {
        assert_eq!(lexemes(&folder, path), ["tamo NOUN; house|home, hut"], "{path}");
    }
}

#[test]
fn wiktextract_gives_forms_and_variants_of_one_language() {
    let lines = r#"{"title": "Tamo", "redirect": "tamo"}
{"word": "tamo", "pos": "noun", "lang_code": "qaa", "forms": [{"form": "qaa-noun", "tags": ["inflection-template"]}, {"form": "-", "tags": ["dual"]}, {"form": "tamu", "tags": ["alternative"]}], "senses": [{"glosses": ["building", "house"]}]}
{"word": "tamos", "pos": "noun", "lang_code": "qaa", "senses": [{"glosses": ["plural of tamo"], "tags": ["form-of", "plural"], "form_of": [{"word": "tamo"}]}]}
"#;
    let expected = ["tamo NOUN; tamos; plural; house", "tamu NOUN; tamo"];
    assert_eq!(read("a.jsonl", lines), expected);
    let two = format!("{lines}{}\n", r#"{"word": "tamo", "pos": "verb", "lang_code": "qab"}"#);
    let folder = Folder::with(&[("a.jsonl", &two), ("qaa.toml", "language = 'qaa'")]);
    folder.fails("convert a.jsonl --out a.tsv", "it has several languages");
    assert_eq!(lexemes(&folder, "a.jsonl --writing-system qaa.toml"), expected);
}

#[test]
fn an_ods_workbook_is_a_table() {
    let cell = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let row = |cells: [&'static str; 3]| {
        let padding = r#"<table:table-cell table:number-columns-repeated="16000"/>"#;
        format!("<table:table-row>{}{padding}</table:table-row>", cells.map(cell).concat())
    };
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="a">{}{}<table:table-row table:number-rows-repeated="1048000"><table:table-cell/></table:table-row></table:table></office:spreadsheet></office:body></office:document-content>"#,
        row(["Lemma", "POS", "gloss"]),
        row(["été", "NOUN", "rain"])
    );
    let folder = Folder::new();
    let members: [(_, &[u8]); 3] = [
        ("mimetype", b"application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", b"<manifest:manifest/>"),
        ("content.xml", content.as_bytes()),
    ];
    folder.write("a.ods", saved::zip(&members));
    assert_eq!(lexemes(&folder, "a.ods"), ["été NOUN; rain"]);
}

#[test]
fn xml_of_an_unknown_shape_is_refused_with_its_root() {
    let folder =
        Folder::with(&[("a.xml", "<mydict><entry><headword>tamo</headword></entry></mydict>")]);
    folder.fails("convert a.xml --out a.tsv", "the root <mydict>");
    folder.fails("convert a.xml --out a.tsv", "transform it to TEI Lex-0 or LIFT");
}

#[test]
fn entities_are_not_fetched_and_do_not_multiply() {
    let entities = r#"<!ENTITY near SYSTEM "near.txt"><!ENTITY a "aa"><!ENTITY b "&a;&a;">"#;
    let entry = "<entry><form><orth>&a;</orth></form><pos>n</pos><def>&near; &b;</def></entry>";
    let tei = format!("<!DOCTYPE TEI [{entities}]><TEI>{entry}</TEI>");
    let folder = Folder::with(&[("a.xml", &tei), ("near.txt", "fetched")]);
    assert_eq!(lexemes(&folder, "a.xml"), ["aa NOUN; &near; &b;"]);
}

const TABLE: &str = "lemma\tupos\tvariant_of\tforms\tforms_tags\tvalency\tsynonyms\tgloss\tnote\n\
    kili2\tVERB\t\tkilis|kiled\tV;PRS|\ttransitive|<Suj:cln|sn>\tabsent\tdig|<bore> & drill\t=1+1\n\
    kiri\tVERB\tkili2\t\t\t\t\t\t'=kept\n\
    -ing\tPART\t\t\t\t\t\t@home\t+33\n";

#[test]
fn lift_tei_and_csv_read_back_as_they_were_written() {
    let folder = Folder::with(&[("a.tsv", TABLE)]);
    let expected = lexemes(&folder, "a.tsv");
    for name in ["b.lift", "b.xml", "b.csv"] {
        folder.succeeds(&format!("convert a.tsv --language qaa --out {name}"));
        assert_eq!(lexemes(&folder, name), expected, "{name}");
        assert_eq!(folder.lexemes("read.tsv")["kiri VERB"]["note"], "'=kept");
    }
    assert!(folder.read("b.lift").contains(r#"<form lang="qaa"><text>kili</text>"#));
}

#[test]
fn no_cell_of_a_csv_file_is_a_formula() {
    let folder = Folder::with(&[("a.tsv", TABLE)]);
    folder.succeeds("convert a.tsv --out a.csv");
    let csv = folder.read("a.csv");
    assert!(csv.starts_with('\u{FEFF}') && csv.contains(r#""'=1+1""#));
    assert!(['=', '+', '-', '@'].iter().all(|sign| !csv.contains(&format!("\"{sign}"))), "{csv}");
}

#[test]
fn what_is_written_or_given_back_is_valid_by_its_schema() {
    let Some(folder) = with_real_data() else { return };
    if Command::new("jing").output().is_err() {
        return skip("jing");
    }
    folder.write("a.tsv", TABLE);
    folder.write("more.tsv", "lemma\tupos\tvariant_of\tforms\tvalency\tgloss\nkiri\tVERB\t\tkiris\ttransitive\tcut\nkil\tVERB\tkili2\t\t\t\nnew\tADJ\t\tnews\t\tfresh\n");
    for (name, schema) in [("a.lift", "lift-0.13"), ("a.xml", "tei-lex0-0.9.5")] {
        folder.succeeds(&format!("convert a.tsv --language qaa --out {name}"));
        folder.succeeds(&format!("convert {name} more.tsv --to source --out back-{name}"));
        folder.succeeds(&format!(
            "convert shared/data/dictionaries/daakaka.sfm --language bpa --out real-{name}"
        ));
        assert!(folder.read(&format!("back-{name}")).contains(">kiris<"));
        let outcome = Command::new("jing")
            .current_dir(folder.path(""))
            .arg(format!("shared/data/schemas/{schema}.rng"))
            .args(["", "back-", "real-"].map(|prefix| format!("{prefix}{name}")))
            .output()
            .unwrap();
        assert!(outcome.status.success(), "{}", String::from_utf8_lossy(&outcome.stdout));
    }
}

#[test]
fn conllul_keeps_its_own_tags_and_features_and_an_underscore_is_no_value() {
    let lines = "0\t1\tchantons\tchanter\tVERB\tv#P1p\tMood=Ind|Number=Plur\t_\n\
                 0\t1\tchante\tchanter\tVERB\t_\tMood=Imp\t_\n\
                 0\t1\thum\thum\tINTJ\t_\t_\t_\n\
                 0\t1\t_\t_\tPUNCT\t_\t_\t_\n";
    let folder = Folder::with(&[(
        "a.conllul",
        &format!("{lines}0\t1\tzz\t_\tNOUN\t_\t_\t_\n0\t1\tyy\tyy\t_\t_\t_\t_\n"),
    )]);
    folder.succeeds("convert a.conllul --out b.conllul");
    assert_eq!(folder.read("b.conllul"), format!("{lines}0\t1\tyy\tyy\tX\t_\t_\t_\n"));
    assert_eq!(folder.rows("b.skipped.tsv").len(), 1);
}

#[test]
fn pyrrhas_lists_hold_all_that_their_corpus_has() {
    let corpus = "form\tlemma\tPOS\tmorph\nrois\troi\tNOMcom\tNOMB.=s\nau\ta+le\tPRE.DETdef\tMORPH=empty\n.\t.\tPONfrt\t_\n";
    let folder = Folder::with(&[("a.tsv", corpus)]);
    folder.succeeds("run --lexicon a.tsv --corpus a.tsv --out out");
    folder.succeeds("load out --db a.db");
    for source in ["a.tsv", "a.db"] {
        folder.succeeds(&format!("convert {source} --to pyrrha --out lists"));
        assert_eq!(folder.read("lists/allowed_pos.txt"), "NOMcom,PONfrt,PRE.DETdef");
        assert!([".", "a+le", "roi"].iter().all(|lemma| {
            folder.read("lists/allowed_lemma.txt").lines().any(|line| line == *lemma)
        }));
        assert!(folder.read("lists/allowed_morph.csv").contains("\nMORPH=empty\t"));
    }
}
