//! A status is never lowered and may be raised, and a source keeps its reviews apart.

use serde_json::{Value, json};

use crate::support::Folder;
use crate::support::server::Server;

const HEADER: &str = "lemma\tupos\tlemma_status\tforms\tforms_status\tforms_source\n";
/// Surest first.
const STATUSES: [&str; 3] = ["validated", "automatic", "proposed"];

fn row(status: &str) -> String {
    format!("roi\tNOUN\t{status}\trois\t{status}\t{status} list\n")
}

fn standing(folder: &Folder, command: &str) -> [String; 3] {
    folder.succeeds(&format!("{command} --to tsv --out read.tsv"));
    let roi = &folder.rows("read.tsv")[0];
    ["lemma_status", "forms_status", "forms_source"]
        .map(|column| roi[column].replace("validated", ""))
}

fn load(folder: &Folder, lexicon: &str) {
    folder.succeeds(&format!("run --lexicon {lexicon} --corpus c.txt --kinds valency"));
    folder.succeeds("load out --db lexicon.db");
}

fn form(server: &Server) -> Value {
    server.lexeme("roi")["facts"][0].clone()
}

#[test]
fn the_surer_status_holds_in_rows_files_and_loads_whichever_comes_first() {
    for first in 0..3 {
        for second in 0..3 {
            let folder = Folder::with(&[("c.txt", "rois")]);
            let [a, b] = [first, second].map(|place| row(STATUSES[place]));
            folder.write("a.tsv", format!("{HEADER}{a}"));
            folder.write("b.tsv", format!("{HEADER}{b}"));
            folder.write("both.tsv", format!("{HEADER}{a}{b}"));
            load(&folder, "a.tsv");
            load(&folder, "b.tsv");
            let surer = STATUSES[first.min(second)].replace("validated", "");
            for command in ["convert both.tsv", "convert a.tsv b.tsv", "export --db lexicon.db"] {
                let expected = [surer.clone(), surer.clone(), format!("{surer} list")];
                assert_eq!(standing(&folder, command), expected, "{command}: {first} {second}");
            }
        }
    }
}

#[test]
fn a_list_of_forms_validates_what_a_table_only_proposed() {
    for (name, list) in
        [("b.dic", "rois,roi.N:mp\n"), ("b.conllu", "1\trois\troi\tNOUN\t_\t_\t_\t_\t_\t_\n")]
    {
        let folder =
            Folder::with(&[("a.tsv", &format!("{HEADER}{}", row("proposed"))), (name, list)]);
        assert_eq!(standing(&folder, &format!("convert a.tsv {name}"))[..2], ["", ""], "{name}");
    }
}

#[test]
fn a_run_does_not_bring_back_a_validation_that_was_undone() {
    let folder =
        Folder::with(&[("a.tsv", &format!("{HEADER}{}", row("automatic"))), ("c.txt", "rois")]);
    load(&folder, "a.tsv");
    let server = Server::start(&folder, "");
    let roi = server.lexeme("roi");
    let validation = json!({ "revision": roi["revision"], "validate": { "forms": ["rois"] } });
    let action = &server.ok(&format!("PATCH /api/lexemes/{}", roi["id"]), validation)["action"];
    folder.succeeds("run --lexicon lexicon.db --corpus c.txt --kinds valency");
    server.ok(&format!("POST /api/actions/{action}/undo"), json!({}));
    folder.succeeds("load out --db lexicon.db");
    assert_eq!(form(&server)["status"], "automatic");
}

#[test]
fn a_public_server_shows_no_name_that_a_merger_has_put_among_other_sources() {
    let reviewed = "roi\tNOUN\t\trois\t\treview by NAME, INITIAL of 52fcbcc1db184ebb\n";
    let folder = Folder::with(&[
        ("a.tsv", "lemma\tupos\tforms\nroi\tNOUN\trois|reis\n"),
        ("b.tsv", &format!("{HEADER}{reviewed}")),
        ("c.tsv", "lemma\tupos\tforms\nroi\tNOUN\trois|roys\n"),
    ]);
    folder.succeeds("merge a.tsv b.tsv c.tsv --out merged");
    folder.succeeds("load merged --db lexicon.db");
    assert_eq!(
        form(&Server::start(&folder, ""))["sources"][1],
        "review by NAME, INITIAL of 52fcbcc1db184ebb"
    );
    let public = form(&Server::start(&folder, "--read-only"));
    assert_eq!(public["sources"], json!(["a.tsv:2", "review", "c.tsv:2"]));
    assert_eq!(public["source"], "a.tsv:2, review, c.tsv:2");
}
