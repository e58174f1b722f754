//! `enrich apply`

use crate::support::{Folder, confidence};

#[test]
fn confident_propositions_become_automatic_facts() {
    let folder = Folder::with_sample();
    folder.succeeds("run project.toml --out out");
    let said =
        folder.succeeds("apply out --min-confidence 0.9 --kinds form --out applied.tsv").stdout;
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
    let said = folder.succeeds("apply out --min-confidence 0 --out applied.tsv").stdout;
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
