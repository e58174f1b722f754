//! `enrich apply`

use crate::support::{Folder, Row, confidence, saved};

#[test]
fn confident_propositions_become_automatic_facts() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let said = folder
        .succeeds("apply out --min-confidence 0.9 --kinds form --uncalibrated --out applied.tsv")
        .stdout;
    let (before, after) = (folder.lexemes("lexicon.tsv"), folder.lexemes("applied.tsv"));
    assert!(before.keys().eq(after.keys()));
    let mut automatic = Vec::new();
    for row in after.values() {
        let statuses = row["forms_status"].split('|').cycle();
        let forms =
            row["forms"].split('|').zip(statuses).filter(|(_, status)| *status == "automatic");
        automatic.extend(forms.map(|(form, _)| (row["lemma"].clone(), form.to_owned())));
    }
    let mut confident = folder.propositions("form");
    confident.retain(|row| confidence(row) >= 0.9);
    let mut expected =
        Vec::from_iter(confident.iter().map(|row| (row["lemma"].clone(), row["target"].clone())));
    automatic.sort();
    expected.sort();
    assert!(expected.len() > 5 && automatic == expected, "{automatic:?}");
    let errors: f64 = confident.iter().map(|row| 1.0 - confidence(row)).sum();
    assert!(said.contains(&format!("expect about {} error", errors.round())), "{said}");

    assert_eq!(folder.enrich("apply out --min-confidence 90 --out applied.tsv").status, Some(2));
    folder.fails("apply out --min-confidence 0.9 --out out/lexicon.tsv", "lexicon.tsv");
}

#[test]
fn a_validated_fact_is_never_overridden() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let said =
        folder.succeeds("apply out --min-confidence 0 --uncalibrated --out applied.tsv").stdout;
    assert!(said.contains("a validated fact or a likelier rival answers"), "{said}");
    let after = folder.lexemes("applied.tsv");
    for (name, row) in folder.lexemes("lexicon.tsv") {
        for column in
            ["variant_of", "headword"].into_iter().filter(|column| !row[*column].is_empty())
        {
            assert_eq!(after[&name][column], row[column], "{name}");
            assert!(!after[&name][&format!("{column}_status")].contains("automatic"), "{name}");
        }
        assert!(after[&name]["valency"].starts_with(&row["valency"]), "{name}");
    }
}

#[test]
fn a_confidence_that_only_ranks_reaches_no_threshold() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let said = folder.succeeds("apply out --min-confidence 0.5 --out applied.tsv").stdout;
    let mut left = folder.rows("out/propositions.tsv");
    left.retain(|row| confidence(row) >= 0.5 && row["evidence"].contains("uncalibrated"));
    assert!(said.contains(&format!("Left out {} uncalibrated", left.len())), "{said}");
    assert!(said.contains("form") && said.contains("--uncalibrated"), "{said}");
    assert!(!folder.read("applied.tsv").contains("spelling at"));
    folder.succeeds("apply out --min-confidence 0.5 --uncalibrated --out applied.tsv");
    assert!(folder.read("applied.tsv").contains("spelling at"));
}

/// The id, kind, lemma, part of speech and target of a proposition, as cells of a table.
fn identity(folder: &Folder, kind: &str, lemma: &str, target: &str) -> String {
    let is_it = |row: &Row| row["lemma"] == lemma && row["target"] == target;
    let row = folder.propositions(kind).into_iter().find(is_it).unwrap();
    ["id", "kind", "lemma", "upos", "target"].map(|column| &*row[column]).join("\t")
}

fn fill_in_workbook(folder: &Folder, rows: &[String]) {
    let header = "id\tkind\tlemma\tupos\ttarget\tverdict\tcorrection\tannotator";
    let table = format!("{header}\n{}\n", rows.join("\n"));
    folder.write("out/propositions.xlsx", saved::workbook(&table));
}

fn fill_in_tsv(folder: &Folder, identity: &str, verdict: &str) {
    let table = folder.read("out/propositions.tsv");
    let (header, rows) = table.split_once('\n').unwrap();
    let cell = |row: &str| if row.starts_with(identity) { verdict } else { "" };
    let rows = String::from_iter(rows.lines().map(|row| format!("{row}\t{}\n", cell(row))));
    folder.write("out/propositions.tsv", format!("{header}\tverdict\n{rows}"));
}

#[test]
fn the_verdicts_of_both_tables_give_what_the_workbench_makes_of_them() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let valency = &folder.propositions("valency")[0];
    fill_in_workbook(
        &folder,
        &[
            identity(&folder, "form", "chanter", "canta") + "\taccept\t\tAda",
            identity(&folder, "form", "conter", "canta") + "\treject\t\t",
            identity(&folder, "form", "roi", "trois") + "\t\troys|reys\t",
            identity(&folder, "variant", "cangier", "changier") + "\taccept\tcangier\t",
            identity(&folder, "valency", &valency["lemma"], &valency["target"])
                + "\t\timpersonal\t",
        ],
    );
    fill_in_tsv(&folder, &identity(&folder, "form", "roi", "reis"), "yes");
    let said = folder.succeeds("apply out --min-confidence 1 --out applied.tsv").stdout;
    assert!(said.contains("5 accepted propositions as validated, and left out 1 rej"), "{said}");
    let applied = folder.lexemes("applied.tsv");
    assert!(applied["chanter VERB"]["forms_source"].contains("review by Ada"));
    assert_eq!(applied["changier VERB"]["variant_of"], "cangier");

    folder.succeeds("load out --db lexicon.db");
    let facts = |source: &str| {
        folder.succeeds(&format!("convert {source} --out facts.jsonl"));
        let lexicon = enrich::Lexicon::read(folder.path("facts.jsonl"), &enrich::Silent).unwrap();
        let mut facts = Vec::new();
        for lexeme in lexicon.iter() {
            let described =
                |fact: &enrich::Fact| format!("{lexeme} {} {:?}", fact.value(), fact.status());
            facts.extend(lexeme.facts().map(described));
        }
        facts.sort();
        facts
    };
    assert_eq!(facts("applied.tsv"), facts("lexicon.db"));
}

#[test]
fn a_verdict_outlasts_a_new_run_and_settles_its_word() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let rows = [
        identity(&folder, "form", "conter", "canta") + "\taccept\t\t",
        identity(&folder, "form", "roi", "reis") + "\treject\t\t",
    ];
    fill_in_workbook(&folder, &rows);
    let owners = |form: &str| {
        folder.succeeds("apply out --min-confidence 0.5 --uncalibrated --out applied.tsv");
        let mut lexemes = folder.lexemes("applied.tsv");
        lexemes.retain(|_, row| row["forms"].split('|').any(|listed| listed == form));
        Vec::from_iter(lexemes.into_keys())
    };
    for _ in 0..2 {
        assert_eq!(owners("canta"), ["conter VERB"]);
        assert!(!owners("reis").contains(&"roi NOUN".to_owned()));
        folder.succeeds("run project.toml --out out");
    }
    fill_in_tsv(&folder, &identity(&folder, "form", "roi", "reis"), "accept");
    assert_eq!(owners("reis"), ["roi NOUN"]);
}

#[test]
fn a_verdict_that_cannot_be_applied_is_named_and_nothing_is_written() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let variant = identity(&folder, "variant", "cangier", "changier");
    let form = identity(&folder, "form", "roi", "reis");
    fill_in_tsv(&folder, &form, "accept");
    for (row, cause) in [
        (format!("{variant}\t\tnulle\t"), "the lexicon has no VERB `nulle`"),
        (format!("{variant}\treject\tchanter\t"), "a correction is accepted in place"),
        (format!("{form}\treject\t\t"), "decides this proposition otherwise"),
        ("0123456789abcdef\t\t\t\t\taccept\t\t".to_owned(), "the run has no proposition"),
    ] {
        fill_in_workbook(&folder, &[row]);
        folder.fails("apply out --min-confidence 1 --out applied.tsv", cause);
        assert!(!folder.path("applied.tsv").exists());
    }
}
