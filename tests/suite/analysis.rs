//! Analysis, generation and the rules behind them.

use std::collections::BTreeSet;

use rand::SeedableRng;
use rand::seq::SliceRandom;

use crate::support::server::Server;
use crate::support::{Folder, Row, rows, saved};

const DICTIONARY: &str = include_str!("../fixtures/french.dic");

fn french() -> Folder {
    Folder::with(&[("fr.dic", DICTIONARY)])
}

fn analysed(folder: &Folder, text: &str, flags: &str) -> Vec<Row> {
    folder.write("text.txt", text);
    rows(
        &folder
            .succeeds(&format!("analyse --dictionary fr.dic text.txt --language fr {flags}"))
            .stdout,
    )
}

fn cells(rows: &[Row], columns: &[&str]) -> Vec<String> {
    let mut all = Vec::from_iter(
        rows.iter()
            .map(|row| Vec::from_iter(columns.iter().map(|column| &*row[*column])).join("/")),
    );
    all.dedup();
    all
}

#[test]
fn capitals_elision_ligatures_and_compounds() {
    let text = "L’ECOLE est le cœur, vis-à-vis de pommes  de terre-zzz.";
    let expected = [
        "L’/le/DET",
        "ECOLE/école/NOUN",
        "est/être/VERB",
        "le/le/DET",
        "cœur/coeur/NOUN",
        "vis-à-vis/vis-à-vis/ADV",
        "de/de/ADP",
        "pommes  de terre/pomme de terre/NOUN",
        "zzz//",
    ];
    assert_eq!(cells(&analysed(&french(), text, ""), &["form", "lemma", "upos"]), expected);
    assert_eq!(
        cells(&analysed(&french(), "pommes de terre", "--split"), &["form"]),
        ["pommes", "de", "terre"]
    );
}

#[test]
fn affixes_stack_and_derivatives_inflect() {
    let folder = french();
    for (form, expected) in [
        ("algorithmisations", "algorithmisation/Gender=Fem|Number=Plur/algorithme + iser + ation"),
        ("illisibilité", "illisibilité/Gender=Fem|Number=Sing/in + lisible + ité"),
        ("co-inculper", "co-inculper/VerbForm=Inf/co + inculper"),
        ("immangeables", "immangeable/Gender=Masc|Number=Plur/in + manger + able"),
        ("toxicité", "toxicité/Gender=Fem|Number=Sing/toxique + ité"),
        ("homérique", "homérique/Gender=Masc|Number=Sing/Homère + ique"),
    ] {
        assert_eq!(
            cells(&analysed(&folder, form, ""), &["lemma", "features", "derivation"])[0],
            expected
        );
    }
    for not_derived in ["inmangeable", "mangable", "coinculper", &"anti".repeat(100_000)] {
        assert_eq!(cells(&analysed(&folder, not_derived, ""), &["origin"]), ["unknown"]);
    }
    assert_eq!(cells(&analysed(&folder, "toxicité", "--no-derivation"), &["origin"]), ["unknown"]);
}

#[test]
fn generation_gives_every_spelling_and_takes_features() {
    let folder = french();
    let forms = |request: &str| {
        cells(
            &rows(
                &folder
                    .succeeds(&format!("generate --dictionary fr.dic --rules french {request}"))
                    .stdout,
            ),
            &["form"],
        )
    };
    assert_eq!(forms("inculper"), ["inculpant", "inculpe", "inculper", "inculpons"]);
    assert_eq!(forms("co + inculper --features VerbForm=Inf"), ["co-inculper", "coïnculper"]);
    assert_eq!(
        forms("algorithmiser --features Tense=Fut|Person=1"),
        ["algorithmiserai", "algorithmiserons"]
    );
    folder.fails("generate --dictionary fr.dic zzz", "`zzz` is no lemma");
    folder.fails("generate --dictionary fr.dic --rules french terre+issime", "is not a derivative");
}

#[test]
fn every_generated_form_analyses_back_to_its_source() {
    let (folder, mut chance) = (french(), rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(8));
    let pieces: [&[&str]; 3] = [
        &["", "", "re+", "co+", "in+", "dé+", "anti+"],
        &["algorithme", "inculper", "lisible", "manger", "toxique", "Homère", "école"],
        &[
            "",
            "+able",
            "+ité",
            "+iser",
            "+iser+ation",
            "+eur",
            "+ien",
            "+ement",
            "+ment",
            "+able+ité",
        ],
    ];
    let requests =
        BTreeSet::from_iter((0..300).map(|_| {
            String::from_iter(pieces.map(|choices| *choices.choose(&mut chance).unwrap()))
        }));
    let generated = rows(
        &folder
            .enrich(&format!(
                "generate --dictionary fr.dic --rules french {}",
                Vec::from_iter(requests).join(" ")
            ))
            .stdout,
    );
    assert!(generated.len() > 500, "{}", generated.len());
    let columns = ["form", "lemma", "upos", "features", "base"];
    let found = BTreeSet::from_iter(cells(
        &analysed(&folder, &cells(&generated, &["form"]).join("\n"), "--all"),
        &columns,
    ));
    let lost =
        Vec::from_iter(cells(&generated, &columns).into_iter().filter(|row| !found.contains(row)));
    assert_eq!(lost, [""; 0]);
}

#[test]
fn the_built_in_rules_have_no_conflict_and_serve_old_french() {
    let folder = Folder::with(&[
        ("fro.tsv", "lemma\tupos\nporter2\tVERB\n"),
        ("text.txt", "emporter portemenz"),
    ]);
    for set in ["french", "old-french"] {
        assert!(folder.succeeds(&format!("rules {set}")).stdout.contains(" 0 conflicts"));
    }
    let found =
        rows(&folder.succeeds("analyse --dictionary fro.tsv --rules old-french text.txt").stdout);
    assert_eq!(cells(&found, &["derivation"]), ["en + porter2", "porter2 + ement"]);
}

#[test]
fn a_linguist_edits_the_rules_and_is_told_the_line_of_a_fault() {
    let folder = french();
    folder.succeeds("rules old-french --out mine");
    folder.fails("rules old-french --out mine", "is there already");
    let affixes = "suffix\ttakes\tgives\tinflection\tcost\néid\tnoun\tADJ\tadjective\t1\n";
    for (way, bytes) in saved::as_headed_table(affixes) {
        folder.write("mine/affixes.tsv", bytes);
        assert_eq!(
            cells(&analysed(&folder, "terréids", "--rules mine"), &["derivation"]),
            ["terre + éid"],
            "{way}"
        );
    }
    for name in ["rules.twol", "affixes.tsv", "stems.tsv", "inflections.tsv", "settings.toml"] {
        folder.survives_mangling(
            &format!("mine/{name}"),
            "analyse --dictionary fr.dic --rules mine text.txt",
        );
    }
    folder.write("mine/affixes.tsv", affixes.replace("noun", "nuon"));
    folder.fails("rules mine", "affixes.tsv:2: unknown stem `nuon`; did you mean `noun`?");
    folder.write("a.twol", "Alphabet a b c ;\nRules\n\"one\" a:b <= c _ ;\n\"two\" a:c <= _ b ;\n");
    let tried = folder.succeeds("rules a.twol cab");
    assert_eq!(tried.stdout, "lexical\tsurface\ncab\t\n");
    assert!(tried.stderr.contains("a.twol:4: \"two\" conflicts with \"one\" (line 3)"));
}

#[test]
fn a_derivative_enters_the_lexicon_only_once_it_is_accepted() {
    let folder = french();
    folder.write("text.txt", "la toxicité, les algorithmisations");
    folder.succeeds("acquire derivatives --lexicon fr.dic --language fr --corpus text.txt");
    assert!(!folder.read("out/lexicon.tsv").contains("toxicité"));
    folder.succeeds("load out --db lexicon.db");
    let exported = || {
        folder.succeeds("export --db lexicon.db --to delaf --out new.dic");
        folder.read("new.dic").strip_prefix(DICTIONARY).unwrap().to_owned()
    };
    assert_eq!(exported(), "");
    let server = Server::start(&folder, "");
    let decided = server.decide("accept", "lemma", "toxicité", "toxique + ité");
    assert_eq!(exported(), "toxicité,.N:fs\ntoxicités,toxicité.N:fp\n");
    server.ok(
        &format!("DELETE /api/propositions/{}/decision", decided["id"].as_str().unwrap()),
        serde_json::json!({ "annotator": "A" }),
    );
    assert_eq!(exported(), "");
}

#[test]
fn rules_apply_only_where_they_or_their_language_are_named() {
    let folder = french();
    folder.write("text.txt", "toxicité");
    folder.write("canada.toml", "language = 'fr-CA'");
    for (flags, is_derived) in [
        ("", false),
        ("--language fry", false),
        ("--language FRA", true),
        ("--writing-system canada.toml", true),
        ("--settings canada.toml", true),
        ("--settings canada.toml --language mg", false),
        ("--language mg --rules french", true),
    ] {
        let analysed = folder.succeeds(&format!("analyse text.txt --dictionary fr.dic {flags}"));
        assert_eq!(analysed.stdout.contains("toxique"), is_derived, "{flags}");
        assert_eq!(analysed.stderr.contains("--rules"), !is_derived, "{flags}");
        let inputs = format!("--lexicon fr.dic --corpus text.txt {flags}");
        folder.succeeds(&format!("acquire unknown {inputs}"));
        assert_eq!(folder.read("out/propositions.tsv").contains("derivative"), is_derived);
        for call in [
            format!("acquire derivatives {inputs}"),
            format!("generate toxicité --dictionary fr.dic {flags}"),
        ] {
            assert_eq!(folder.enrich(&call).status, Some(i32::from(!is_derived)), "{call}");
        }
    }
}

#[test]
fn a_lemma_that_ends_in_digits_is_read_with_them_and_without() {
    let folder = Folder::with(&[
        ("words.tsv", "lemma\tupos\nB12\tNOUN\nB6\tNOUN\nCovid-19\tPROPN\ntor1\tNOUN\n"),
        ("text.txt", "tor B12, B9 COVID-19."),
    ]);
    let found = rows(&folder.succeeds("analyse text.txt --dictionary words.tsv").stdout);
    assert_eq!(
        cells(&found, &["form", "lemma"]),
        ["tor/tor1", "B12/B12", "B9/", "COVID-19/Covid-19"]
    );
}
