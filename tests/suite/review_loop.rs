//! Load, review, export, run again.

use serde_json::json;

use crate::support::proposed::stored_rows;
use crate::support::server::{Server, loaded_sample, values};
use crate::support::{Folder, Row, saved};

fn exported(folder: &Folder) -> String {
    folder.succeeds("export --db lexicon.db --to tsv --out export.tsv");
    crate::support::mended::without_identities(&folder.read("export.tsv"))
}

fn exported_row(folder: &Folder, lemma: &str) -> Row {
    crate::support::rows(&exported(folder)).into_iter().find(|row| row["lemma"] == lemma).unwrap()
}

#[test]
fn an_untouched_lexicon_comes_back_byte_for_byte() {
    let lexicon = "# Ours\nupos\tlemma\tgloss\tforms\tforms_status\tforms_source\nsubst\tzele\t=1+1\ta|b\tvalidated|automatic\t|guess\n# Later\nVERB\tl’aler\t\t\t\t\n";
    let folder = Folder::with(&[
        ("lexicon.tsv", lexicon),
        ("c.txt", "zele"),
        ("tags.tsv", "tag\tupos\nsubst\tNOUN\n"),
    ]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus c.txt --tagset tags.tsv");
    folder.succeeds("load out --db lexicon.db");
    assert_eq!(exported(&folder), lexicon);
    assert_eq!(Server::start(&folder, "").lexeme("zele")["upos"], "NOUN");

    folder.succeeds("export --db lexicon.db --to xlsx --out export.xlsx");
    folder.succeeds("run --lexicon export.xlsx --corpus c.txt --out again --kinds valency");
    assert!(
        folder
            .read("again/lexicon.tsv")
            .contains("\nsubst\tzele\t=1+1\ta|b\tvalidated|automatic\t|guess\t\n")
    );
    folder.fails("export --db lexicon.db --to tsv --out lexicon.db", "is an input");
}

#[test]
fn what_is_accepted_is_exported_with_its_status_and_source_and_nothing_else_is() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    let id = server.decide("accept", "form", "chanter", "cante")["id"].as_str().unwrap().to_owned();
    server.decide("reject", "variant", "cemin", "chemin");
    let chanter = exported_row(&folder, "chanter");
    assert_eq!(chanter["forms"], "chante|chantent|chanta|cante");
    assert_eq!(chanter["forms_status"], ["validated"; 4].join("|"));
    assert_eq!(chanter["forms_source"], format!("|||review by A of {id}"));
    let (before, after) = (folder.read("lexicon.tsv"), exported(&folder));
    assert_eq!(
        before
            .lines()
            .zip(after.lines())
            .skip(1)
            .filter(|(old, new)| old.trim_end() != new.trim_end())
            .count(),
        1
    );
}

#[test]
fn loading_the_same_run_twice_changes_nothing() {
    let folder = loaded_sample();
    let before = folder.bytes("lexicon.db");
    assert!(folder.succeeds("load out --db lexicon.db").stdout.starts_with("Nothing new"));
    assert!(before == folder.bytes("lexicon.db"));
}

#[test]
fn a_later_run_keeps_every_decision_and_edit() {
    let folder = loaded_sample();
    let server = Server::start(&folder, "");
    server.decide("accept", "variant", "cemin", "chemin");
    let rejected =
        server.decide("reject", "variant", "dolur", "dolor")["id"].as_str().unwrap().to_owned();
    let regretted = server.decide("accept", "form", "chanter", "cante");
    let roi = server.lexeme("roi");
    server.ok(
        &format!("PATCH /api/lexemes/{}", roi["id"]),
        json!({ "revision": roi["revision"], "fields": { "forms": ["royz"] } }),
    );

    folder.succeeds("run project.toml --lexicon lexicon.db --out learned");
    let proposed = folder.read("learned/propositions.tsv");
    assert!(
        !proposed.contains(&rejected) && !proposed.contains("\tvariant\tcemin\tNOUN\tchemin\t")
    );
    let asks_a_headword =
        |run: &str| folder.read(&format!("{run}/propositions.tsv")).contains("\theadword\tcemin\t");
    assert!(asks_a_headword("out") && !asks_a_headword("learned"));
    server.ok(&format!("POST /api/actions/{}/undo", regretted["action"]), json!({}));

    // The second run knows nothing of the review, and proposes the rejected pair again.
    folder.succeeds("run project.toml --seed 2 --out unaware");
    for run in ["learned", "unaware"] {
        folder.succeeds(&format!("load {run} --db lexicon.db"));
        assert_eq!(server.get(&format!("propositions/{rejected}"))["status"], "rejected");
        assert_eq!(values(&server.lexeme("cemin"), "variant_of"), ["chemin"]);
        assert_eq!(values(&server.lexeme("roi"), "forms"), ["royz"]);
        assert!(!values(&server.lexeme("chanter"), "forms").contains(&"cante".to_owned()));
    }
    assert_eq!(server.get("propositions")["total"], stored_rows(&folder, "unaware").len());
}

#[test]
fn rejections_teach_the_next_run() {
    let crate::support::dialects::Dialects { folder, .. } = crate::support::dialects::dialects(0.4);
    let run = "run --corpus corpus.txt --dimension 16 --epochs 2 --kinds variant";
    folder.succeeds(&format!("{run} --lexicon lexicon.tsv"));
    folder.succeeds("load out --db lexicon.db");
    let before = folder.propositions("variant");
    let likely = before.iter().filter(|row| row["evidence"].contains("[k/t]")).take(120);
    let (shown, unseen): (Vec<_>, Vec<_>) =
        likely.enumerate().partition(|(index, _)| index % 4 > 0);
    let verdicts: String =
        shown.iter().map(|(_, row)| format!("{}\treject\n", row["id"])).collect();
    folder.write("verdicts.tsv", format!("id\tverdict\n{verdicts}"));
    folder.succeeds("load verdicts.tsv --db lexicon.db");
    folder.succeeds(&format!("{run} --lexicon lexicon.db"));
    // Confidences are rescaled as a whole, so it is the place in the queue that must fall.
    let after = folder.propositions("variant");
    let overtaken = |queue: &[Row]| -> usize {
        let ahead = |row: &Row| {
            queue
                .iter()
                .take_while(|other| other["id"] != row["id"])
                .filter(|other| other["evidence"].contains("[u/o]"))
                .count()
        };
        unseen.iter().map(|(_, row)| ahead(row)).sum()
    };
    assert!(
        overtaken(&after) > overtaken(&before) * 3 / 2,
        "{} {}",
        overtaken(&after),
        overtaken(&before)
    );
}

fn with_verdicts(folder: &Folder, verdicts: &[(&str, &str)]) -> String {
    let row = |(lemma, verdict): &(&str, &str)| {
        let found =
            folder.propositions("variant").into_iter().find(|row| row["lemma"] == *lemma).unwrap();
        // The id as a spreadsheet leaves one that looks like a number.
        format!("1.2E+15\tvariant\t{lemma}\tNOUN\t{}\t{verdict}\tvu à Amiens\n", found["target"])
    };
    format!(
        "id\tkind\tlemma\tupos\ttarget\tverdict\tnote\n{}",
        verdicts.iter().map(row).collect::<String>()
    )
}

#[test]
fn verdicts_load_from_a_spreadsheet_however_it_was_saved() {
    let folder = loaded_sample();
    let (fresh, table) = (
        folder.bytes("lexicon.db"),
        with_verdicts(&folder, &[("cemin", "Accept"), ("dolur", "no"), ("valur", "")]),
    );
    for (how, bytes) in saved::as_headed_table(&table) {
        folder.write("lexicon.db", &fresh);
        folder.write("verdicts", bytes);
        assert!(
            folder
                .succeeds("load verdicts --db lexicon.db --annotator B")
                .stdout
                .starts_with("Applied 2 verdicts"),
            "{how}"
        );
    }
    assert!(exported_row(&folder, "cemin")["variant_of_source"].starts_with("review by B"));
    assert_eq!(
        Server::start(&folder, "").items("propositions?status=rejected")[0]["note"],
        "vu à Amiens"
    );
}

#[test]
fn a_contrary_or_unreadable_verdict_is_refused_with_its_line() {
    let folder = loaded_sample();
    folder.write("a.tsv", with_verdicts(&folder, &[("cemin", "accept"), ("dolur", "x")]));
    folder.fails("load a.tsv --db lexicon.db", "a.tsv:3: unknown verdict `x`");
    folder.write("a.tsv", with_verdicts(&folder, &[("cemin", "reject")]));
    folder.succeeds("load a.tsv --db lexicon.db");
    folder.write("b.tsv", with_verdicts(&folder, &[("valur", "accept"), ("cemin", "accept")]));
    let outcome = folder.enrich("load b.tsv --db lexicon.db");
    assert!(
        outcome.status == Some(1)
            && outcome.stderr.contains("b.tsv:3: not applied: already rejected")
    );
    assert_eq!(
        [
            &exported_row(&folder, "valur")["variant_of"],
            &exported_row(&folder, "cemin")["variant_of"]
        ],
        ["valor", ""]
    );
}

#[test]
fn verdicts_filled_in_the_run_s_folder_are_loaded_and_never_overwritten() {
    let folder = loaded_sample();
    let filled = saved::workbook(&with_verdicts(&folder, &[("cemin", "accept")]));
    folder.write("out/propositions.xlsx", &filled);
    assert!(folder.succeeds("load out --db lexicon.db").stdout.contains("Applied 1 verdict"));
    assert!(folder.succeeds("run project.toml --out out").stderr.contains("had been edited"));
    assert!(folder.bytes("out/propositions.edited-1.xlsx") == filled);
}

#[test]
fn an_accepted_valency_replaces_the_default() {
    let lexicon = "lemma\tupos\tvariant_of\tvalency\tvalency_status\tvalency_source\naler\tVERB\t\tintransitive\t\t\naller\tVERB\taler\ttransitive\tautomatic\tdefault\n";
    let folder = Folder::with(&[("lexicon.tsv", lexicon), ("c.txt", "aler aller")]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus c.txt --kinds valency");
    folder.succeeds("load out --db lexicon.db");
    Server::start(&folder, "").decide("accept", "valency", "aller", "intransitive");
    assert_eq!(exported_row(&folder, "aller")["valency"], "intransitive");
}
