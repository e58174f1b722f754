//! Other systems' locks, interruptions and read-only folders, as far as Linux can imitate them.

use std::fs::{self, Permissions};
use std::os::unix::fs::{MetadataExt, PermissionsExt};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Command, Output};

use crate::support::server::{Server, loaded_sample};
use crate::support::{Folder, in_project, output_of};

/// Runs `enrich` under one of the conditions that `other_systems.c` lists, such as `KILL_AT=2`.
fn under(condition: &str, folder: &Folder, arguments: &str) -> Output {
    let library = folder.path("other_systems.so");
    if !library.exists() {
        let source = in_project("tests/fixtures/other_systems.c");
        output_of(
            Command::new("cc")
                .args(["-shared", "-fPIC", "-o"])
                .arg(&library)
                .arg(source)
                .arg("-ldl"),
        );
    }
    let (name, value) = condition.split_once('=').unwrap_or((condition, "1"));
    folder.command(arguments).env("LD_PRELOAD", library).env(name, value).output().unwrap()
}

fn hidden_files(folder: &Folder, name: &str) -> Vec<String> {
    let names = fs::read_dir(folder.path(name)).unwrap().map(|file| file.unwrap().file_name());
    names.map(|name| name.into_string().unwrap()).filter(|name| name.starts_with('.')).collect()
}

#[test]
fn every_output_is_synced_and_needs_no_second_handle_on_a_lock() {
    for condition in ["MANDATORY_LOCKS", "SHARED_LOCKS"] {
        let folder = Folder::new();
        for arguments in [
            "demo --out out",
            "load out --db lexicon.db",
            "backup --db lexicon.db --out out/copy.db",
            "export --db out/copy.db --to xlsx --out out/export.xlsx",
        ] {
            let output = under(condition, &folder, arguments);
            assert!(output.status.success(), "{condition} {arguments}: {output:?}");
        }
        assert_eq!(hidden_files(&folder, "out"), [""; 0]);
    }
}

#[test]
fn ctrl_c_leaves_the_earlier_results_and_no_partial_file() {
    let folder = loaded_sample();
    let before = folder.bytes("out/propositions.tsv");
    let output = under("SIGNAL_AT=4", &folder, "run project.toml --out out --seed 2");
    assert_eq!(output.status.signal(), Some(2), "{output:?}");
    assert_eq!(hidden_files(&folder, "out"), [""; 0]);
    assert!(folder.bytes("out/propositions.tsv") == before);
}

#[test]
fn a_kill_between_any_two_renames_is_noticed() {
    let folder = Folder::with_sample();
    for renames in 1.. {
        folder.succeeds("run project.toml --out out");
        let other_run = "run project.toml --corpus corpus/conte.txt --out out";
        if under(&format!("KILL_AT={}", renames + 1), &folder, other_run).status.success() {
            return assert!(renames > 5);
        }
        folder.fails("load out --db lexicon.db", "does not match run.json");
        fs::remove_dir_all(folder.path("out")).unwrap();
    }
}

#[test]
fn an_output_that_a_spreadsheet_holds_is_named() {
    let folder = Folder::with_sample();
    let convert = "convert lexicon.tsv --to xlsx --out a.xlsx";
    let error = String::from_utf8(under("HELD=a.xlsx", &folder, convert).stderr).unwrap();
    assert!(
        error.contains("a.xlsx: cannot be written") && error.contains("such as Excel"),
        "{error}"
    );
    folder.succeeds(convert);
    folder.write("~$a.xlsx", "");
    assert!(folder.succeeds(convert).stderr.contains("a.xlsx: open in Excel"));
}

#[test]
fn what_a_desktop_leaves_in_a_folder_is_not_read() {
    let folder = Folder::with(&[
        ("words/a.tsv", "lemma\tupos\nroi\tNOUN\n"),
        ("words/Desktop.ini", "[View]"),
    ]);
    assert!(folder.succeeds("convert words --to tsv --out b.tsv").stdout.contains("1 lexeme"));
}

/// Exports the database of `kept/`, as someone who cannot write there.
fn export_from_a_read_only_folder(folder: &Folder) -> String {
    let set_mode =
        |name, mode| fs::set_permissions(folder.path(name), Permissions::from_mode(mode)).unwrap();
    fs::copy(env!("CARGO_BIN_EXE_enrich"), folder.path("enrich")).unwrap();
    set_mode("", 0o777);
    set_mode("kept", 0o555);
    let call = |arguments: &str| {
        let mut command = Command::new(folder.path("enrich"));
        // No permission stops root.
        if folder.path("").metadata().unwrap().uid() == 0 {
            command.uid(65534);
        }
        command.current_dir(folder.path("")).args(arguments.split(' '));
        // Another test's child may hold the copy open for a moment, between its fork and its exec.
        (0..100).find_map(|_| command.output().ok()).unwrap()
    };
    let exported = call("export --db kept/lexicon.db --to tsv --out export.tsv");
    let refused = call("load out --db kept/lexicon.db");
    set_mode("kept", 0o755);
    assert!(exported.status.success(), "{exported:?}");
    assert!(String::from_utf8(refused.stderr).unwrap().contains("read-only"));
    folder.lexemes("export.tsv")["cemin NOUN"]["variant_of"].clone()
}

#[test]
fn a_database_in_a_read_only_folder_is_read_with_its_log() {
    for (files, expected) in
        [(&["lexicon.db"][..], ""), (&["lexicon.db", "lexicon.db-wal"], "chemin")]
    {
        let folder = loaded_sample();
        let mut server = Server::start(&folder, "");
        server.decide("accept", "variant", "cemin", "chemin");
        server.kill();
        for name in files {
            folder.write(&format!("kept/{name}"), folder.bytes(name));
        }
        assert_eq!(export_from_a_read_only_folder(&folder), expected);
    }
}
