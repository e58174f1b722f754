//! Runs that are written out by hand, for tests that need exact rivals and confidences.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::server::Server;
use super::{Folder, Row};

/// Seven nouns, of which the last two are variants of each other, and a verb.
const LEXICON: &str = "lemma\tupos\tvariant_of
roi\tNOUN\t
rei\tNOUN\t
rai\tNOUN\t
loi\tNOUN\t
lei\tNOUN\t
foi\tNOUN\tfei
fei\tNOUN\tfoi
aler\tVERB\t
";

/// A row of a table of propositions, from words such as `form roi reis 0.9`.
pub(crate) fn row(proposition: &str) -> String {
    let words = Vec::from_iter(proposition.split(' '));
    let upos = if words[1] == "aler" { "VERB" } else { "NOUN" };
    format!("{}\t{upos}\t{}\n", words[..2].join("\t"), words[2..].join("\t"))
}

/// Loads a run of these propositions into `lexicon.db`.
pub(crate) fn load(folder: &Folder, propositions: &[&str]) {
    let rows: String = propositions.iter().map(|proposition| row(proposition)).collect();
    folder.write("run/lexicon.tsv", LEXICON);
    folder.write("run/propositions.tsv", format!("kind\tlemma\tupos\ttarget\tconfidence\n{rows}"));
    folder.succeeds("load run --db lexicon.db");
}

pub(crate) fn served(propositions: &[&str]) -> (Folder, Server) {
    let folder = Folder::new();
    load(&folder, propositions);
    let server = Server::start(&folder, "");
    (folder, server)
}

fn answer_of(item: &Value) -> &str {
    item[if item["kind"] == "form" { "lemma" } else { "target" }].as_str().unwrap()
}

/// The cards in words, such as `reis: roi rei`, sorted. Asserts that the counts agree with them.
#[track_caller]
pub(crate) fn asked(server: &Server) -> Vec<String> {
    let mut cards = Vec::new();
    for card in server.items("cards?limit=1000") {
        let answers = card["propositions"].as_array().unwrap().iter().map(answer_of);
        let subject = card["subject"].as_str().unwrap();
        cards.push(format!("{subject}: {}", Vec::from_iter(answers).join(" ")));
    }
    assert_eq!(server.get("cards")["total"], cards.len());
    let tallies = server.get("progress")["cards"].take();
    let tallied: u64 = tallies.as_object().unwrap().values().filter_map(Value::as_u64).sum();
    let disputed = server.get("agreement")["disputed"].as_u64().unwrap();
    assert_eq!(tallied, cards.len() as u64 + disputed);
    cards.sort();
    cards
}

/// The request that answers a card by accepting some of its answers, and its body.
pub(crate) fn answering(card: &Value, annotator: &str, answers: &[&str]) -> (String, Value) {
    let rivals = card["propositions"].as_array().unwrap().iter();
    let accepted = rivals.filter(|rival| answers.contains(&answer_of(rival)));
    let accept = Vec::from_iter(accepted.map(|rival| &rival["id"]));
    assert_eq!(accept.len(), answers.len());
    let route = format!("POST /api/cards/{}/decision", card["id"].as_str().unwrap());
    (route, json!({ "annotator": annotator, "accept": accept }))
}

/// Answers a card, which is named by words such as `form reis`.
#[track_caller]
pub(crate) fn settle(server: &Server, annotator: &str, card: &str, answers: &[&str]) -> Value {
    let (kind, subject) = card.split_once(' ').unwrap();
    let (route, body) = answering(&server.card(kind, subject), annotator, answers);
    server.ok(&route, body)
}

/// The rows of a run's table that a first load stores: a pair of pseudo-synonyms only once.
pub(crate) fn stored_rows(folder: &Folder, run: &str) -> Vec<Row> {
    let (mut rows, mut pairs) = (folder.rows(&format!("{run}/propositions.tsv")), BTreeSet::new());
    rows.retain(|row| {
        let ends = BTreeSet::from([row["lemma"].clone(), row["target"].clone()]);
        row["kind"] != "pseudo-synonym" || pairs.insert((row["upos"].clone(), ends))
    });
    rows
}
