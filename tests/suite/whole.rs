//! What holds of every command.

use crate::support::Folder;

/// The commands stand between the usage and the options, under one heading or several.
fn subcommands(help: &str) -> Vec<String> {
    if !help.contains("<COMMAND>") {
        return Vec::new();
    }
    let listed = help.lines().take_while(|line| *line != "Options:");
    let names = listed.filter_map(|line| line.strip_prefix("  ")?.split(' ').next());
    names.filter(|name| !["", "help"].contains(name)).map(str::to_owned).collect()
}

#[test]
fn the_main_commands_come_first_in_the_help() {
    let help = Folder::new().succeeds("--help").stdout;
    assert_eq!(subcommands(&help)[..3], ["open", "demo", "run"]);
    assert!(help.contains("\n\nReview and export:\n  load "), "{help}");
}

#[test]
fn every_command_has_an_example_and_is_completed() {
    let folder = Folder::new();
    let completions = folder.succeeds("completions bash").stdout;
    let (mut open, mut seen) = (vec![String::new()], 0);
    while let Some(command) = open.pop() {
        let help = folder.succeeds(&format!("{command} --help")).stdout;
        assert!(help.contains("Example"), "enrich {command}");
        assert!(completions.contains(command.rsplit(' ').next().unwrap()));
        open.extend(subcommands(&help).into_iter().map(|name| format!("{command} {name}")));
        seen += 1;
    }
    assert!(seen > 30, "{seen}");
}

#[test]
fn every_command_that_takes_a_lexicon_takes_every_format() {
    let folder = Folder::with(&[
        ("fr.dic", include_str!("../fixtures/french.dic")),
        ("text.txt", "la pomme est lisible, la toxicité"),
    ]);
    for format in
        ["tsv", "xlsx", "alexina", "mlex", "conllul", "jsonl", "tei", "delaf-utf16", "dictionary"]
    {
        let name = format!("lexicon.{format}");
        folder.succeeds(&format!("convert fr.dic --to {format} --out {name}"));
        for (command, expected) in [
            ("analyse text.txt --rules french --dictionary", "toxique + ité"),
            ("generate algorithme --dictionary", "algorithmes"),
            (
                "acquire derivatives --rules french --corpus text.txt --lexicon",
                "1 lemma proposition",
            ),
            ("evaluate coverage --corpus text.txt --lexicon", "toxicité"),
            ("run --corpus text.txt --epochs 1 --kinds valency --lexicon", "report.html"),
            ("merge --out merged", "merge.html"),
        ] {
            let printed = folder.succeeds(&format!("{command} {name}")).stdout;
            assert!(printed.contains(expected), "{command} {name}: {printed}");
        }
    }
}

#[test]
fn mangled_alexina_projects_tagsets_and_verdicts_never_panic() {
    let folder = Folder::with_alexina();
    for name in
        ["examples.ilex", "examples.mf", "morpho.fr", "constructions", "classes", "templates"]
    {
        folder.survives_mangling(&format!("src/{name}"), "compile src --out compiled");
    }
    let folder = Folder::with(&[
        ("l.tsv", "lemma\tupos\tvariant_of\tvalency\na\tv\t\ttransitive\nb\tv\ta\t\n"),
        ("c.txt", "a b"),
        ("tags.tsv", "tag\tupos\nv\tVERB\n"),
        (
            "p.toml",
            "lexicon = 'l.tsv'\ncorpus = 'c.txt'\ntagsets = 'tags.tsv'\nkinds = ['valency']\n",
        ),
    ]);
    folder.survives_mangling("tags.tsv", "convert l.tsv --tagset tags.tsv --to tsv --out out.tsv");
    folder.succeeds("run p.toml --out out");
    folder.succeeds("load out --db lexicon.db");
    folder.write(
        "verdicts.tsv",
        format!("id\tverdict\n{}\taccept\n", folder.propositions("valency")[0]["id"]),
    );
    folder.survives_mangling("verdicts.tsv", "load verdicts.tsv --db lexicon.db");
    folder.survives_mangling("out/run.json", "load out --db lexicon.db");
    folder.survives_mangling("p.toml", "run p.toml --lexicon l.tsv --corpus c.txt --out out");
}
