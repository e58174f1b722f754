//! Reading dictionaries as their makers save them, and writing what other tools accept.

use std::process::Command;

use crate::support::server::Server;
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
        for expected in [
            "4 entries, 6 lexemes",
            "1 entry skipped",
            "`ideoph.` (1); to map them, give --tagset FILE",
        ] {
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
fn a_label_is_mapped_whole_or_named() {
    let labels = ["part. passé", "adj.poss", "PART.passé", "Conj. sub.", "n. m.", "v. réfl."];
    let record = |(label, word)| format!("\\lx {word}\n\\ps {label}\n\n");
    let records = String::from_iter(labels.iter().zip('a'..).map(record));
    let folder = Folder::with(&[("a.sfm", &records)]);
    assert_eq!(
        lexemes(&folder, "a.sfm"),
        ["a part. passé", "b adj.poss", "c PART.passé", "d SCONJ", "e NOUN", "f VERB; pronominal"]
    );
    let told = folder.succeeds("convert a.sfm --out a.tsv").stderr;
    assert!(labels[..3].iter().all(|label| told.contains(label)), "{told}");
}

#[test]
fn the_page_has_a_menu_for_an_unmapped_label_of_any_format() {
    let files = [
        ("a.tsv", "lemma\tupos\namé\tpart. passé\n"),
        ("a.sfm", "\\lx amé\n\\ps part. passé\n"),
        ("a.xml", "<TEI><entry><form><orth>amé</orth></form><pos>part. passé</pos></entry></TEI>"),
        ("a.jsonl", r#"{"lemma": "amé", "upos": "part. passé"}"#),
        ("a.txt", "amé\tamer\tpart. passé\namez\tamer\tpart. passé\namee\tamer\tpart. passé\n"),
    ];
    let folder = Folder::new();
    files.iter().for_each(|(name, content)| folder.write(&format!("p/dictionary/{name}"), content));
    let server = Server::open(&folder, "p");
    let inspect =
        |name| server.get(&format!("project/file?role=dictionary&name=dictionary/{name}"));
    for (name, _) in files {
        assert_eq!(
            inspect(name)["unknown_tags"],
            serde_json::json!({ "part. passé": "" }),
            "{name}"
        );
    }
    server.ok("PATCH /api/project/tags", serde_json::json!({ "tags": { "part. passé": "VERB" } }));
    for (name, _) in files {
        assert_eq!(inspect(name)["counts"][0], "1 lexeme (1 VERB)", "{name}");
    }
}

/// Two nouns `tamo` and a third word that is a synonym of the second, in the order of [`FILES`].
pub(crate) fn homographs() -> [String; 3] {
    let entries = [("tamo", "house", "e1"), ("tamo", "rain", "e2"), ("kili", "shower", "e3")];
    let [mut tei, mut lift, mut toolbox] = [const { String::new() }; 3];
    for (word, gloss, id) in entries {
        let [reference, relation, field] = match word {
            "kili" => [
                r##"<xr type="syn"><ref target="#e2">tamo</ref></xr>"##,
                r#"<relation type="Synonyms" ref="e2"/>"#,
                "\\sy tamo 2\n",
            ],
            _ => [""; 3],
        };
        tei += &format!(
            r#"<entry xml:id="{id}"><form><orth>{word}</orth></form><pos>n</pos><sense><def>{gloss}</def><cit type="example"><quote>in the {gloss}</quote></cit></sense>{reference}</entry>"#
        );
        lift += &format!(
            r#"<entry id="{id}"><lexical-unit><form lang="qaa"><text>{word}</text></form></lexical-unit><sense><grammatical-info value="n"/><gloss lang="en"><text>{gloss}</text></gloss><example><form lang="en"><text>in the {gloss}</text></form></example></sense>{relation}</entry>"#
        );
        toolbox += &format!("\\lx {word}\n\\ps n\n\\ge {gloss}\n\\xe in the {gloss}\n{field}\n");
    }
    [format!("<TEI>{tei}</TEI>"), format!("<lift>{lift}</lift>"), toolbox]
}

#[test]
fn entries_of_one_lemma_and_part_of_speech_are_homographs() {
    for (name, content) in FILES.into_iter().zip(homographs()) {
        let expected = ["kili NOUN; tamo2; shower", "tamo NOUN; house", "tamo2 NOUN; rain"];
        assert_eq!(read(name, &content), expected, "{name}");
    }
    let records = "\\lx a\n\\ps n\n\n\\lx a\n\\ps v\n\n\\lx a\n\\ps n\n\\ge third\n\n\\lx a\n\\hm 2\n\\ps n\n\n\\lx b\n\\mn a\n\\ps n\n";
    let folder = Folder::with(&[("a.sfm", records), ("tones.toml", "homograph_digits = false")]);
    assert_eq!(
        lexemes(&folder, "a.sfm"),
        ["a NOUN", "a VERB", "a2 NOUN", "a3 NOUN; third", "b NOUN; a"]
    );
    let told = |flags| folder.succeeds(&format!("convert a.sfm --out a.tsv {flags}")).stderr;
    assert!(told("").contains("`a3` (line 7)") && told("").contains("fits several homographs"));
    assert!(told("--writing-system tones.toml").contains("joined to one with the same lemma"));
}

#[test]
fn quotes_come_back_from_every_format() {
    let lemmas = ["\"oui, oui\"", "\"", "\"\"", "\"a", "b\"", "\"c\"", "\"d\"\"e\""];
    let line = |lemma| serde_json::json!({"version": 1, "lemma": lemma, "upos": "NOUN"});
    let lines = String::from_iter(lemmas.map(|lemma| format!("{}\n", line(lemma))));
    let folder = Folder::with(&[("a.jsonl", &lines)]);
    let formats = "tsv csv xlsx tei lift alexina mlex conllul unimorph delaf dictionary";
    for format in formats.split(' ') {
        folder.succeeds(&format!("convert a.jsonl --to {format} --out b.{format}"));
        folder.succeeds(&format!("convert b.{format} --out back.jsonl"));
        let lemma = |line| serde_json::from_str::<serde_json::Value>(line).unwrap()["lemma"].take();
        let back = folder.read("back.jsonl");
        let read = Vec::from_iter(back.lines().map(lemma));
        let is_whole =
            read.len() == lemmas.len() && lemmas.iter().all(|&lemma| read.contains(&lemma.into()));
        assert!(is_whole, "{format}: {read:?}");
    }
}

#[test]
fn a_default_valency_is_written_only_where_it_can_be_marked() {
    let table = "lemma\tupos\tvalency\tvalency_status\tvalency_source\n\
                 kili\tVERB\t<Suj:sn,Obj:sn>\tautomatic\tdefault\n\
                 lai\tVERB\tintransitive\t\t\n";
    let tei = "<TEI><entry><form><orth>kili</orth></form><pos>v</pos></entry></TEI>";
    let folder = Folder::with(&[("a.tsv", table), ("a.xml", tei)]);
    for format in ["tei", "lift", "source"] {
        let told = folder.succeeds(&format!("convert a.xml a.tsv --to {format} --out b")).stderr;
        assert!(told.contains("a default valency, which is left out (1 case"), "{told}");
        assert_eq!(lexemes(&folder, "b"), ["kili VERB", "lai VERB; intransitive"], "{format}");
    }
    for format in ["xlsx", "jsonl", "alexina"] {
        folder.succeeds(&format!("convert a.tsv --to {format} --out b.{format}"));
        folder.succeeds(&format!("convert b.{format} --out read.tsv"));
        assert_eq!(folder.lexemes("read.tsv")["kili VERB"]["valency_source"], "default");
    }
    folder.succeeds("compile b.alexina --out compiled");
    assert!(!folder.read("compiled/verb.lex").contains("Obj"));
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
    let header = [("Lemma", 1), ("POS", 1), ("gloss", 1), ("page", 1), ("", 16_000)];
    let rows = [
        &saved::ods_row(1, &header),
        &saved::ods_row(3, &[("", 9)]),
        r#"<table:table-row><table:table-cell office:value-type="string">
             <office:annotation><text:p>ask</text:p></office:annotation><text:p>&#233;t<text:span>é</text:span></text:p>
           </table:table-cell><table:table-cell office:value-type="string"><text:p>NOUN</text:p></table:table-cell>
           <table:table-cell office:value-type="string"><text:p>rain<text:s text:c="2"/>&amp;</text:p><text:p>wind</text:p></table:table-cell>
           <table:table-cell office:value-type="float" office:value="1200"><text:p>1 200</text:p></table:table-cell></table:table-row>"#,
        &saved::ods_row(1, &[("X", 3)]),
        &saved::ods_row(1_048_000, &[("", 16_384)]),
    ];
    let folder = Folder::new();
    folder.write("a.ods", saved::ods(&rows.concat()));
    assert_eq!(lexemes(&folder, "a.ods"), ["X X; X", "été NOUN; rain  & wind"]);
    assert_eq!(folder.lexemes("read.tsv")["été NOUN"]["page"], "1200");
    folder.survives_mangling("a.ods", "convert a.ods --out read.tsv");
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
    folder.write("a.conllul", "0\t1\thum\thum\tINTJ\t_\t_\tGloss=hm\n");
    folder.succeeds("convert a.conllul --out b.conllul");
    assert_eq!(folder.rows("b.skipped.tsv")[0]["subject"], "Gloss=hm");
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
