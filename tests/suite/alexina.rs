//! `enrich compile`

use std::collections::BTreeSet;

use crate::support::{Folder, in_project, output_of, python_with, with_real_data};

/// The lines of the compiled examples, in columns.
fn compiled(folder: &Folder, flags: &str) -> Vec<Vec<String>> {
    folder.succeeds(&format!("compile src --out out {flags}"));
    let lex = folder.read("out/examples.lex");
    lex.lines().map(|line| line.split('\t').map(str::to_owned).collect()).collect()
}

/// The frames that the lines of a form have under one redistribution.
fn frames(lines: &[Vec<String>], form: &str, redistribution: &str) -> BTreeSet<String> {
    let matching = lines.iter().filter(|line| line[0] == form && line[7] == redistribution);
    matching
        .map(|line| line[3][line[3].find('<').unwrap()..=line[3].find('>').unwrap()].to_owned())
        .collect()
}

fn set(items: &[&str]) -> BTreeSet<String> {
    items.iter().map(|&item| item.to_owned()).collect()
}

fn errors(folder: &Folder, arguments: &str) -> String {
    let outcome = folder.enrich(arguments);
    assert_eq!(outcome.status, Some(1), "{}", outcome.stderr);
    outcome.stderr
}

#[track_caller]
fn assert_reports(errors: &str, place: &str, cause: &str) {
    let is_it = |line: &str| line.contains(place) && line.contains(cause);
    assert!(errors.lines().any(is_it), "no {place} with {cause} in\n{errors}");
}

#[test]
fn classes_sandhi_and_listed_forms_give_the_forms() {
    let lines = compiled(&Folder::with_alexina(), "");
    let line = |form: &str| lines.iter().find(|line| line[0] == form).unwrap().join("\t");
    assert_eq!(
        line("mangeons"),
        "mangeons\t100\tv\t[pred=\"manger_____1<Suj:cln|sn,Obj:(cla|sn)>\",cat=v,@P1p]\tmanger_____1\tDefault\tP1p\t%actif\tv-er"
    );
    assert!(line("commençait").contains("\tThirdSing\tI3s\t"));
    assert!(line("yeux").contains("\tœil_____1\tDefault\tmp\t"));
}

#[test]
fn a_syntactic_class_gives_an_entry_for_each_alternative_and_flags_act_on_it() {
    let lines = compiled(&Folder::with_alexina(), "");
    assert_eq!(frames(&lines, "boit", "%actif"), set(&["<Suj:cln|sn,Obj:(cla|sn)>"]));
    assert_eq!(frames(&lines, "boire", "%actif"), set(&["<Suj:(cln|sn),Obj:(cla|sn)>"]));
    assert_eq!(frames(&lines, "bue", "%passif"), set(&["<Suj:cln|sn,Obl2:(par-sn)>"]));
    assert_eq!(frames(&lines, "boit", "%passif"), set(&[]));
    let expected = [
        "<Suj:cln|scompl|sinf|sn,Obj:(cla|sn)>",
        "<Suj:cln|scompl|sinf|sn,Objà:à-sinf>",
        "<Suj:cln|scompl|sinf|sn,Objde:de-sinf>",
        "<Suj:ilimp,Objà:à-sinf>",
    ];
    assert_eq!(frames(&lines, "commençait", "%actif"), set(&expected));
}

#[test]
fn a_derivation_gives_a_lemma_with_its_forms_and_its_frame() {
    let lines = compiled(&Folder::with_alexina(), "");
    for (form, redistribution, frame) in [
        ("blanchâtres", "%default", "<Suj:(cln|sn)>"),
        ("blanchissons", "%actif", "<Suj:cln|sn,Obj:(cla|sn)>"),
        ("blanchisseuses", "%default", "<Objde:(de-sn)>"),
        ("blanchissages", "%default", "<Objde:(de-sn),Obl2:(par-sn)>"),
        ("blanchissantes", "%default", "<Suj:(cln|sn)>"),
        ("blancheurs", "%default", "<Objde:(de-sn)>"),
    ] {
        assert_eq!(frames(&lines, form, redistribution), set(&[frame]), "{form}");
    }
}

#[test]
fn other_outputs_are_written_on_request() {
    let folder = Folder::with_alexina();
    let lines = compiled(&folder, "--elex --mlex --expand-macros");
    assert!(
        lines
            .iter()
            .any(|line| line[0] == "yeux" && line[3].contains("masc") && !line[3].contains('@'))
    );
    assert_eq!(folder.read("out/lexicon.elex"), folder.read("out/examples.lex"));
    assert!(folder.read("out/lexicon.mlex").contains("\nbuvons\tv\tboire\tP1p\n"));

    assert_reports(
        &errors(&folder, "compile src --out out --latin1"),
        "examples.ilex:15",
        "`œ` is not in Latin-1",
    );
    folder.write("src/examples.ilex", "été\tinv\t100;Lemma;nc;;;%default\n");
    folder.succeeds("compile src --out out --latin1");
    assert!(folder.bytes("out/examples.lex").starts_with(b"\xE9t\xE9\t"));
}

#[test]
fn all_faults_are_reported_at_once_and_the_earlier_output_stays() {
    let folder = Folder::with_alexina();
    let before = compiled(&folder, "");
    folder.write(
        "src/examples.ilex",
        "aimer\tv-err\t@verbe_standard\nfinir\tv-er\t@verbe_standard\naimer\tv-er\t@verbe_standart\n\
         aimer\tv-er\t100;Lemma;v;<Suj:sn>;;%pasif\naimer v-er\n",
    );
    for flags in ["--out out", "--check"] {
        let errors = errors(&folder, &format!("compile src {flags}"));
        assert_reports(&errors, "examples.ilex:1", "did you mean `v-er`?");
        assert_reports(&errors, "examples.ilex:2", "`finir` does not fit the class v-er");
        assert_reports(&errors, "examples.ilex:3", "did you mean `@verbe_standard`?");
        assert_reports(&errors, "examples.ilex:4", "did you mean `%passif`?");
        assert_reports(&errors, "examples.ilex:5", "between tabs");
    }
    assert_eq!(folder.read("out/examples.lex").lines().count(), before.len());
}

#[test]
fn cycles_contradictions_and_endless_rules_are_errors() {
    let folder = Folder::with(&[
        ("src/classes", "@a = @b\n@b = @a\n@c = {category v} & {category nc}\n@d = @nowhere\n"),
        (
            "src/morpho.xx",
            "<description>\n<sandhi source='a_b' target='aa_b'/>\n<table name='t'><like name='t'/></table>\n\
             <table name='u'><form suffix='' tag='s'/><form suffix='b' tag='p'/></table>\n</description>",
        ),
        ("src/x.ilex", "la\tu\t100;Lemma;nc;;;%default\n"),
    ]);
    let errors = errors(&folder, "compile src --check");
    assert_reports(&errors, "classes:2", "@a → @b → @a");
    assert_reports(&errors, "classes:3", "contradicts");
    assert_reports(&errors, "classes:4", "unknown name");
    assert_reports(&errors, "morpho.xx:3", "t inherits from itself");
    assert_reports(&errors, "x.ilex:1", "morpho.xx:2");
}

#[test]
fn the_lefff_compiles_as_the_original_compiler_did() {
    let (Some(folder), Some(mut python)) = (with_real_data(), python_with("gzip")) else { return };
    folder.succeeds("compile shared/data/fra/lefff/src --out lefff");
    python.current_dir(folder.path("")).arg(in_project("scripts/compare_lefff.py"));
    let totals = output_of(python.args(["lefff", "--reference", "shared/data/fra/lefff/compiled"]));
    assert_eq!(totals.trim(), r#"{"reference": 1351601, "missing": 0, "extra": 0}"#);
}
