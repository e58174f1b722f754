//! Acquiring from corpora.

use crate::support::server::Server;
use crate::support::{Folder, Row, saved};

/// Three lemmas make a class.
fn lexicon() -> String {
    let verbs = ["chant", "parl", "mont", "pens", "port", "donn"].map(|stem| format!("{stem}er\tVERB\t{stem}er|{stem}e|{stem}ait|{stem}ons\tW|P3s|I3s|P1p\t<Suj:sn,Obj:(sn)>\n"));
    let nouns = ["maison", "table", "pomme", "terre", "soin", "chemin"]
        .map(|stem| format!("{stem}\tNOUN\t{stem}|{stem}s\ts|p\t\n"));
    let others = ["il\tPRON", "la\tDET", "de\tADP", "sur\tADP", "compter\tVERB\tcompte"]
        .map(|row| format!("{row}\n"));
    format!(
        "lemma\tupos\tforms\tforms_tags\tvalency\n{}{}{}",
        verbs.concat(),
        nouns.concat(),
        others.concat()
    )
}

fn acquired(what: &str, corpus: &str) -> Folder {
    let folder = Folder::with(&[("lexicon.tsv", &lexicon()), ("text.txt", corpus)]);
    folder.succeeds(&format!("acquire {what} --lexicon lexicon.tsv --corpus text.txt"));
    folder
}

fn pairs(rows: &[Row]) -> Vec<String> {
    rows.iter().map(|row| format!("{}: {}", row["lemma"], row["target"])).collect()
}

fn exported(folder: &Folder) -> std::collections::BTreeMap<String, Row> {
    folder.succeeds("export --db lexicon.db --to tsv --out export.tsv");
    folder.lexemes("export.tsv")
}

#[test]
fn a_paradigm_claims_its_forms_and_a_rejected_lemma_stays_away() {
    let folder = acquired(
        "lemmas",
        "il chante la table . il tweete . il tweetait . tweetons la drones . la drone . la table de Rouen",
    );
    assert_eq!(pairs(&folder.propositions("lemma")), ["tweeter: verb-er", "drone: noun"]);
    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    server.decide("accept", "lemma", "tweeter", "verb-er");
    server.decide("reject", "lemma", "drone", "noun");
    let lexemes = exported(&folder);
    assert_eq!(lexemes["tweeter VERB"]["forms"], "tweetait|tweetons|tweete|tweeter");
    assert!(!lexemes.contains_key("drone NOUN"));
    folder.succeeds("acquire lemmas --lexicon lexicon.db --corpus text.txt");
    assert!(folder.propositions("lemma").is_empty() && !folder.path("out/candidates.tsv").exists());
}

#[test]
fn unknown_words_are_sorted_and_a_misspelling_never_becomes_an_entry() {
    let text = "il chante la maison . ".repeat(20)
        + "il porte la miason de Rouen , la antimaison , la quiz";
    let folder = acquired("unknown --rules french", &text);
    let mut sorted = pairs(&folder.propositions("unknown"));
    sorted.sort();
    assert_eq!(
        sorted,
        [
            "Rouen: name",
            "antimaison: derivative of maison",
            "miason: misspelling of maison",
            "quiz: new word"
        ]
    );
    folder.succeeds("load out --db lexicon.db");
    let server = Server::start(&folder, "");
    server.decide("accept", "unknown", "miason", "misspelling of maison");
    server.decide("accept", "unknown", "Rouen", "name");
    let lexemes = exported(&folder);
    assert!(lexemes.contains_key("Rouen PROPN") && !lexemes.contains_key("miason NOUN"));
}

#[test]
fn links_teach_a_variants_origin_and_a_wholly_different_word_stays_new() {
    let mut lexicon =
        String::from("lemma\tupos\tvariant_of\nle\tDET\t\nzamoir\tNOUN\t\nzamair\tNOUN\t\n");
    for first in "bcdfglmnprstv".chars() {
        for second in "bcdfglmnprstv".chars() {
            let main = format!("{first}a{second}oir");
            lexicon += &format!("{main}\tNOUN\t\n{first}a{second}eir\tNOUN\t{main}\n");
        }
    }
    let folder =
        Folder::with(&[("lexicon.tsv", &lexicon), ("a.txt", "le zameir , le baboir , le xq")]);
    folder.succeeds("acquire unknown --lexicon lexicon.tsv --corpus a.txt");
    let mut sorted = pairs(&folder.propositions("unknown"));
    sorted.sort();
    assert_eq!(sorted, ["xq: new word", "zameir: variant of zamoir"]);
}

#[test]
fn an_expression_is_a_local_maximum_that_fits_a_pattern() {
    let text = "la pomme de terre . il porte pomme de terre , sur pomme de terre . la table de la maison . il parle de soin";
    let folder = acquired("multiwords", text);
    assert_eq!(pairs(&folder.propositions("multiword")), ["pomme de terre: NOUN ADP NOUN"]);
    assert_eq!(folder.lexemes("out/lexemes.tsv")["pomme de terre NOUN"]["occurrences"], "3");
    assert!(folder.read("out/concordance.tsv").contains("\tla\tpomme de terre\t. il porte"));
    let command = "acquire multiwords --lexicon lexicon.tsv --corpus text.txt --patterns own.tsv";
    folder.write("own.tsv", "pattern\tupos\nADJ NOUN\tNOUN\n");
    assert!(folder.succeeds(command).stderr.contains("give --tagger MODEL"));
    assert!(folder.propositions("multiword").is_empty());
    folder.survives_mangling("own.tsv", command);
}

#[test]
fn the_blame_goes_to_the_form_that_the_failures_share() {
    let folder = Folder::with(&[("lexicon.tsv", &lexicon())]);
    let rows = [
        ("failed", "il pense la table"),
        ("failed", "il pense sur la maison"),
        ("parsed", "il porte la table"),
        ("parsed", "il monte sur la maison"),
        ("failed", "la pomme pense"),
    ];
    let table = String::from_iter(rows.map(|(status, text)| format!("{status}\t{text}\n")));
    let command = "acquire suspects --lexicon lexicon.tsv --results parses.tsv";
    let headed = format!("status\tsentence\n{table}");
    for (way, bytes) in saved::as_headed_table(&headed).into_iter().chain(saved::as_text(&table)) {
        folder.write("parses.tsv", bytes);
        folder.succeeds(command);
        let first = &folder.propositions("suspect")[0];
        assert_eq!([&first["lemma"], &first["target"]], ["penser", "pense"], "{way}");
        assert!(first["evidence"].contains("fails: la pomme pense"));
    }
    folder.write("parses.tsv", table);
    folder.survives_mangling("parses.tsv", command);
    folder.write("text.txt", rows.map(|(_, text)| text).join("\n"));
    folder.write("parses.tsv", "1\tfailed\n3\tok\n5\tfailed\n");
    folder.succeeds(&format!("{command} --corpus text.txt"));
    assert_eq!(folder.propositions("suspect")[0]["target"], "pense");
    folder.write("parses.tsv", "9\tfailed\n");
    folder.fails(
        &format!("{command} --corpus text.txt"),
        "parses.tsv:1: the corpus has no sentence `9`",
    );
    folder.fails(
        "acquire suspects --lexicon lexicon.tsv --corpus text.txt",
        "give a treebank in CoNLL-U",
    );
}

#[test]
fn columns_with_tags_are_judged_like_a_treebank() {
    let columns = "form\tPOS\nil\tPRON\ntable\tVERB\n.\tPUNCT\nla\tDET\ntable\tNOUN\n.\tPUNCT\n";
    let folder = Folder::with(&[("lexicon.tsv", &lexicon()), ("text.tsv", columns)]);
    folder.succeeds("acquire suspects --lexicon lexicon.tsv --corpus text.tsv");
    let suspects = folder.propositions("suspect");
    assert_eq!(pairs(&suspects), ["table: table"]);
    assert!(suspects[0]["evidence"].contains("not listed as VERB (1); fails: il table .;"));
}

/// `il VERB PREPOSITION NOUN`, or without the preposition.
fn tree(verb: &str, preposition: Option<&str>, noun: &str) -> String {
    let word = |id, form, upos, head, relation| {
        format!("{id}\t{form}\t_\t{upos}\t_\t_\t{head}\t{relation}\t_\t_\n")
    };
    let rest = match preposition {
        Some(preposition) => {
            word(3, preposition, "ADP", 4, "case") + &word(4, noun, "NOUN", 2, "obl:arg")
        }
        None => word(3, noun, "NOUN", 2, "obj"),
    };
    word(1, "il", "PRON", 2, "nsubj") + &word(2, verb, "VERB", 0, "root") + &rest + "\n"
}

fn usage() -> Vec<(&'static str, Option<&'static str>, &'static str)> {
    let plain = ["chante", "monte", "porte"]
        .into_iter()
        .flat_map(|verb| ["table", "pomme", "maison"].map(|noun| (verb, None, noun)));
    let telling = [
        ("parle", Some("de"), "terre"),
        ("compte", Some("sur"), "chemin"),
        ("donne", None, "soin"),
    ];
    Vec::from_iter(plain.chain(telling)).repeat(8)
}

#[test]
fn a_treebank_shows_the_frames_that_the_lexicon_lacks() {
    let treebank = String::from_iter(
        usage().into_iter().map(|(verb, preposition, noun)| tree(verb, preposition, noun)),
    );
    let suspects = acquired("suspects", &treebank).propositions("suspect");
    assert_eq!(pairs(&suspects), ["parler: parle"]);
    assert!(suspects[0]["evidence"].contains("no frame allows V de-sn (8)"));
    let text = String::from_iter(usage().into_iter().map(|(verb, preposition, noun)| {
        format!("il {verb} {} {noun} .\n", preposition.unwrap_or_default())
    }));
    for corpus in [treebank, text] {
        let folder = acquired("frames", &corpus);
        let mut frames = pairs(&folder.propositions("valency"));
        frames.sort();
        assert_eq!(
            frames,
            ["compter: <Suj:cln|sn,Obl:sur-sn>", "parler: <Suj:cln|sn,Objde:de-sn>"]
        );
        assert_eq!(pairs(&folder.propositions("support-verb")), ["soin: donner"]);
        folder.succeeds("load out --db lexicon.db");
        Server::start(&folder, "").decide("accept", "support-verb", "soin", "donner");
        assert_eq!(exported(&folder)["soin NOUN"]["support_verbs"], "donner");
    }
}

#[test]
fn a_lexicon_of_labels_is_offered_labels() {
    let lexicon = "lemma\tupos\tvalency\nvoit\tVERB\ttransitive\ndort\tVERB\tintransitive\nprent\tVERB\t\nchiet\tVERB\t\nespee\tNOUN\t\n";
    let text = "voit espee . dort . prent espee . chiet . ".repeat(10);
    let folder =
        Folder::with(&[("lexicon.tsv", lexicon), ("text.txt", &text), ("nouns.txt", "espee")]);
    folder.succeeds("acquire frames --lexicon lexicon.tsv --corpus text.txt");
    let mut labels = pairs(&folder.propositions("valency"));
    labels.sort();
    assert_eq!(labels, ["chiet: intransitive", "prent: transitive"]);
    folder.fails(
        "acquire frames --lexicon lexicon.tsv --corpus nouns.txt",
        "tag the corpus with `enrich tag`",
    );
}
