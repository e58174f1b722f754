//! Valency that texts attest, and how it travels.

use crate::support::browser::Browser;
use crate::support::server::{Server, values};
use crate::support::{Folder, Row, confidence};

const LEXICON: &str = "lemma\tupos\tvariant_of\tforms\tvalency
lever\tVERB\t\tlieve\tintransitive
leveir\tVERB\tlever\tleve\t
dormir\tVERB\t\tdort\t
";

/// A sentence of CoNLL-U in which the verb comes last. A dependent is `form UPOS relation`.
fn tree(dependents: &[&str], verb: &str) -> String {
    let (mut lines, head) = (String::new(), dependents.len() + 1);
    for (id, dependent) in (1..).zip(dependents) {
        let [form, upos, relation] = Vec::from_iter(dependent.split(' '))[..] else {
            panic!("{dependent}")
        };
        lines += &format!("{id}\t{form}\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n");
    }
    format!(
        "{lines}{head}\t{verb}\t_\tVERB\t_\tVerbForm=Fin\t0\troot\t_\t_\n{}\t.\t_\tPUNCT\t_\t_\t{head}\tpunct\t_\t_\n\n",
        head + 1
    )
}

const RUN: &str = "run --lexicon lexicon.tsv --corpus texts --embeddings m.vec";

fn run() -> Folder {
    let treebank = [
        tree(&["il PRON nsubj", "se PRON expl"], "lieve").repeat(20),
        tree(&["je PRON nsubj", "me PRON expl"], "lieve").repeat(10),
        tree(&["il PRON nsubj", "lance NOUN obj"], "LIEVE").repeat(20),
        tree(&["il PRON nsubj"], "dort").repeat(20),
    ];
    let folder = Folder::with(&[
        ("lexicon.tsv", LEXICON),
        ("texts/a.conllu", &treebank.concat()),
        ("m.vec", "x 1\n"),
    ]);
    assert!(folder.succeeds(RUN).stderr.contains("valency rests on 70 parsed uses of 2 verbs"));
    folder
}

fn row(folder: &Folder, lemma: &str, label: &str) -> Option<Row> {
    folder
        .propositions("valency")
        .into_iter()
        .find(|row| row["lemma"] == lemma && row["target"] == label)
}

fn share(row: Option<Row>) -> f64 {
    row.map_or(0.0, |row| row["share"].parse().unwrap())
}

#[test]
fn each_attested_label_is_proposed_with_its_share_and_sentences() {
    let folder = run();
    let [pronominal, transitive] =
        ["pronominal", "transitive"].map(|label| row(&folder, "lever", label).unwrap());
    assert!(
        pronominal["evidence"]
            .starts_with("in 30 of 50 parsed uses; estimated share of its uses: 5"),
        "{pronominal:?}"
    );
    assert!(pronominal["evidence"].contains("parsed: il [se] *lieve*. (a.conllu:3)"));
    assert!(confidence(&pronominal) > confidence(&transitive));
    assert!(
        (share(Some(pronominal)) - 0.6).abs() < 0.07
            && (share(Some(transitive)) - 0.4).abs() < 0.07
    );
    assert!(row(&folder, "lever", "intransitive").is_none(), "it has that already");
    assert!(share(row(&folder, "dormir", "intransitive")) > 0.85);
}

#[test]
fn a_variant_that_never_occurs_gets_its_familys_uses_and_says_so() {
    let carried = row(&run(), "leveir", "pronominal").unwrap();
    assert_eq!(carried["source"], "variant-link");
    assert!(
        carried["evidence"].starts_with(
            "path: leveir → lever (its main entry); with lever, in 30 of 50 parsed uses"
        )
    );
    assert!(share(Some(carried)) > 0.4);
}

#[test]
fn a_common_frame_is_not_offered_to_a_verb_that_never_shows_it() {
    let treebank = [
        tree(&["il PRON nsubj", "se PRON expl"], "lieve").repeat(30),
        tree(&["il PRON nsubj", "lance NOUN obj"], "lieve").repeat(30),
        tree(&["il PRON nsubj"], "dort").repeat(2),
    ];
    let lexicon = "lemma\tupos\tforms\nlever\tVERB\tlieve\ndormir\tVERB\tdort\n";
    let folder = Folder::with(&[("lexicon.tsv", lexicon), ("a.conllu", &treebank.concat())]);
    folder.succeeds("acquire frames --lexicon lexicon.tsv --corpus a.conllu");
    let frames = folder.propositions("valency");
    let pronominal = frames.iter().filter(|row| row["target"].contains("se"));
    assert_eq!(Vec::from_iter(pronominal.map(|row| &row["lemma"])), ["lever"]);
    assert!(frames.iter().any(|row| row["lemma"] == "dormir"));
}

#[test]
fn french_clitics_are_not_read_into_another_language() {
    let folder = Folder::with(&[
        ("lexicon.tsv", LEXICON),
        (
            "texts/a.tsv",
            &format!("form\tPOS\n{}", "il\tPRON\nsoi\tPRON\nlieve\tVERB\n.\tPUNCT\n".repeat(30)),
        ),
        ("m.vec", "x 1\n"),
    ]);
    for (language, is_reflexive) in [("fro", true), ("fi", false)] {
        folder.write("settings.toml", format!("language = '{language}'"));
        folder.succeeds(&format!("{RUN} --settings settings.toml"));
        assert_eq!(share(row(&folder, "lever", "pronominal")) > 0.5, is_reflexive, "{language}");
    }
}

#[test]
fn applying_adds_labels_and_removes_none() {
    let folder = run();
    folder.succeeds("apply out --min-confidence 0.6 --uncalibrated --out applied.tsv");
    assert_eq!(
        folder.lexemes("applied.tsv")["lever VERB"]["valency"],
        "intransitive|pronominal|transitive"
    );
}

/// Objects stand before the verb here, where the fixed patterns would never look.
#[test]
fn a_treebank_teaches_how_to_read_tagged_text() {
    let name = |number: usize| {
        format!("v{}{}a", ["b", "d", "g", "k", "l", "m"][number % 6], "iu".repeat(number / 6))
    };
    let dependents = |number: usize| &["ni PRON nsubj", "kala NOUN obj"][..1 + number % 2];
    let lexicon = String::from_iter((0..50).map(|number| format!("{}\tVERB\n", name(number))));
    let treebank =
        String::from_iter((0..48).map(|number| tree(dependents(number), &name(number)).repeat(8)));
    let tagged = format!(
        "ni\tPRON\n{}\tVERB\n.\tPUNCT\nni\tPRON\nkala\tNOUN\n{}\tVERB\n.\tPUNCT\n",
        name(48),
        name(49)
    );
    let folder = Folder::with(&[
        ("lexicon.tsv", &format!("lemma\tupos\n{lexicon}")),
        ("texts/tagged.tsv", &format!("form\tupos\n{}", tagged.repeat(8))),
        ("m.vec", "x 1\n"),
    ]);
    let transitivity = || [48, 49].map(|number| share(row(&folder, &name(number), "transitive")));
    let said = folder.succeeds(RUN).stderr;
    assert!(
        said.contains("read by fixed patterns") && said.contains("No text is parsed"),
        "{said}"
    );
    assert_eq!(transitivity()[0], transitivity()[1]);

    // A few of the parsed verbs occur in the tagged text too, and show what its counts are worth.
    let more = String::from_iter((0..20).map(|number| {
        let words = dependents(number)
            .iter()
            .map(|word| word.rsplit_once(' ').unwrap().0.replace(' ', "\t") + "\n");
        format!("{}{}\tVERB\n.\tPUNCT\n", String::from_iter(words), name(number)).repeat(8)
    }));
    folder.write("texts/more.tsv", format!("form\tupos\n{more}"));
    folder.write("texts/trees.conllu", treebank);
    assert!(folder.succeeds(RUN).stderr.contains("read as the trees have taught"));
    let [alone, with_object] = transitivity();
    assert!(alone < 0.2 && with_object > 0.8, "{alone} {with_object}");

    folder.succeeds(
        "evaluate variants --lexicon lexicon.tsv --corpus texts --embeddings m.vec --kinds valency",
    );
    let section = &folder.json("evaluation/evaluation.json")["sections"][0];
    assert!(section["hidden"].as_u64().unwrap() >= 5);
    assert!(section["result"]["f1"].as_f64() > section["baselines"][0]["f1"].as_f64(), "{section}");
}

#[test]
fn a_card_marks_its_sentences_and_is_a_checklist() {
    let Some(browser) = Browser::start() else { return };
    let folder = run();
    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    browser.open(&server.page("cards?kind=valency"));
    browser.sees("#question", "Which of these does lever have?");
    browser.sees("#card", "It has already, and keeps: intransitive.");
    browser.sees("#reasons .sentence mark", "lieve");
    browser.sees("#reasons .sentence .complement", "reflexive");
    browser.types("2a");
    browser.sees("#question", "dormir");
    assert_eq!(values(&server.lexeme("lever"), "valency"), ["intransitive", "pronominal"]);
}

#[test]
fn a_token_that_is_left_out_moves_no_verb_and_heads_no_complement() {
    let debris = "x".repeat(500);
    let last = format!(
        "1\tlieve\t_\tVERB\t_\t_\t0\troot\t_\t_\n2\t{debris}\t_\tNOUN\t_\t_\t1\tobl\t_\t_\n"
    );
    let treebank = tree(&[&format!("{debris} X dep"), "il PRON nsubj"], "dort").repeat(3) + &last;
    let folder = Folder::with(&[
        ("lexicon.tsv", LEXICON),
        ("texts/a.conllu", &treebank),
        ("m.vec", "x 1\n"),
    ]);
    folder.succeeds(RUN);
    assert!(
        row(&folder, "dormir", "intransitive").unwrap()["evidence"].contains("parsed: il *dort*.")
    );
    folder.write("lexicon.tsv", LEXICON.replace("intransitive", ""));
    folder.succeeds("acquire frames --lexicon lexicon.tsv --corpus texts");
}
