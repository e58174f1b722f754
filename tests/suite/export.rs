//! Writing a lexicon in each format, and reading it back.

use crate::support::{Folder, output_of, python_with};

const LEXICON: &str = "lemma\tupos\tgloss\tvariant_of\tforms\theadword\tvalency\tforms_tags\tforms_status
cantar2\tVERB\tto <sing> & \"more\"\t\tcantar|canta|cantu\tcantar2\ttransitive|<Suj:cln|sn>\tVMN0000|VMIP3S0 VMM02S0|\tvalidated|validated|proposed
kantar\tVERB\t\tcantar2\t\t\t\t\t
mesa\tNOUN\t\t\tmesa|mesas\t\t\tNCFS000|NCFP000\t
";

fn written(format: &str, name: &str) -> (Folder, String) {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON)]);
    let warnings = folder
        .succeeds(&format!("convert lexicon.tsv --to {format} --language es --out {name}"))
        .stderr;
    (folder, warnings)
}

#[test]
fn what_is_written_reads_back() {
    let everything =
        ["gloss", "variant_of", "forms", "headword", "valency", "forms_tags", "forms_status"];
    let formats: [(&str, &str, &[&str]); 3] = [
        ("tsv", "out.tsv", &everything),
        ("xlsx", "out.xlsx", &everything),
        ("jsonl", "out.jsonl", &everything),
    ];
    for (format, name, columns) in formats {
        let (folder, warnings) = written(format, name);
        assert_eq!(warnings, "", "{format}");
        folder.succeeds(&format!("convert {name} --to tsv --out back.tsv"));
        for (original, back) in folder.rows("lexicon.tsv").iter().zip(folder.rows("back.tsv")) {
            columns.iter().for_each(|&column| {
                assert_eq!(back[column], original[column], "{format} {column}")
            });
        }
    }
    for (format, name) in
        [("tei", "out.xml"), ("alexina", "out"), ("mlex", "out.mlex"), ("conllul", "out.conllul")]
    {
        let (folder, _) = written(format, name);
        folder.succeeds(&format!("convert {name} --to tsv --out back.tsv"));
        let back = folder.lexemes("back.tsv");
        assert!(back.keys().eq(folder.lexemes("lexicon.tsv").keys()), "{format}");
        let verb = &back["cantar2 VERB"];
        assert_eq!(
            [&verb["forms"], &verb["forms_tags"]],
            ["cantar|canta", "VMN0000|VMIP3S0 VMM02S0"],
            "{format}"
        );
        if matches!(format, "tei" | "alexina") {
            assert_eq!(
                [&verb["valency"], &back["kantar VERB"]["variant_of"]],
                ["transitive|<Suj:cln|sn>", "cantar2"],
                "{format}"
            );
        }
        if name.contains('.') {
            folder.survives_mangling(name, &format!("convert {name} --to jsonl --out back.jsonl"));
        }
    }
}

#[test]
fn unimorph_has_its_own_features() {
    let (folder, warnings) = written("unimorph", "out.txt");
    let expected = "cantar\tcantar\tV;NFIN\ncantar\tcanta\tV;IND;PRS;3;SG\ncantar\tcanta\tV;IMP;2;SG\nkantar\tkantar\tV\nmesa\tmesa\tN;FEM;SG\nmesa\tmesas\tN;FEM;PL\n";
    assert_eq!(folder.read("out.txt"), expected);
    for lost in [
        "`valency`",
        "`variant_of`",
        "the column `gloss`",
        "a homograph number",
        "a fact that is only proposed",
    ] {
        assert!(warnings.contains(&format!("unimorph cannot hold {lost}")), "{lost}: {warnings}");
    }
    folder.succeeds("convert out.txt --to unimorph --out again.txt");
    assert_eq!(folder.read("again.txt"), expected);
}

#[test]
fn conllul_has_eight_columns_and_ud_features() {
    let (folder, _) = written("conllul", "out.conllul");
    let text = folder.read("out.conllul");
    assert_eq!(
        text.lines().next(),
        Some("0\t1\tcantar\tcantar\tVERB\tVMN0000\tVerbForm=Inf\tHomograph=2")
    );
    assert_eq!(
        text.lines().last(),
        Some("0\t1\tmesas\tmesa\tNOUN\tNCFP000\tGender=Fem|Number=Plur\t_")
    );
}

#[test]
fn pyrrha_gets_its_three_lists() {
    let (folder, _) = written("pyrrha", "lists");
    assert_eq!(folder.read("lists/allowed_lemma.txt"), "cantar2\nkantar\nmesa\n");
    assert_eq!(folder.read("lists/allowed_pos.txt"), "NOUN,VERB");
    assert!(
        folder
            .read("lists/allowed_morph.csv")
            .starts_with("label\treadable\nNCFP000\tGender=Fem|Number=Plur\n")
    );
}

/// What the specification of TEI Lex-0 requires, checked with another XML parser.
#[test]
fn tei_keeps_the_constraints_of_lex_0() {
    let Some(mut python) = python_with("xml") else { return };
    let (folder, _) = written("tei", "out.xml");
    let script = r##"
import xml.etree.ElementTree as tree
root, tei, xml = tree.parse("out.xml").getroot(), "{http://www.tei-c.org/ns/1.0}", "{http://www.w3.org/XML/1998/namespace}"
ids = [element.attrib[xml + "id"] for name in ("entry", "sense") for element in root.iter(tei + name)]
assert len(ids) == len(set(ids))
assert all(entry.get(xml + "lang") == "es" and entry[0].get("type") == "lemma" for entry in root.iter(tei + "entry"))
assert all(entry.get("type") == "mainEntry" for entry in root.iter(tei + "entry"))
assert all(element.get("type") for name in ("gram", "xr", "ref") for element in root.iter(tei + name))
assert all(ref.get("target")[1:] in ids for ref in root.iter(tei + "ref"))
assert root.find(f".//{tei}language").get("role") == "objectLanguage"
print(root.find(f".//{tei}sense/{tei}def").text)
"##;
    assert_eq!(
        output_of(python.current_dir(folder.path("")).args(["-c", script])),
        "to <sing> & \"more\"\n"
    );
}

#[test]
fn tags_pass_through_the_workbench() {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON)]);
    folder.succeeds("merge lexicon.tsv --out run");
    folder.succeeds("load run --db lexicon.db");
    folder.succeeds("export --db lexicon.db --to mlex --out out.mlex");
    assert!(folder.read("out.mlex").contains("canta\tv\tcantar2\tVMM02S0\n"));
}

#[test]
fn the_extension_of_out_names_the_format() {
    let folder = Folder::with(&[("a.tsv", "lemma\tupos\nroi\tNOUN\n")]);
    for (name, format) in
        [("b.TSV", "tsv"), ("b.xlsx", "xlsx"), ("b.xml", "tei"), ("b.dic", "delaf")]
    {
        folder.succeeds(&format!("convert a.tsv --out {name}"));
        folder.succeeds(&format!("convert a.tsv --to {format} --out expected"));
        assert!(folder.bytes(name) == folder.bytes("expected"), "{name}");
    }
    for name in ["b", "b.txt", "b.tsv.gz"] {
        let outcome = folder.enrich(&format!("convert a.tsv --out {name}"));
        assert!(outcome.status == Some(2) && outcome.stderr.contains("give --to"), "{name}");
    }
}
