//! `scripts/download.py` and `corpora/old-french.toml`, against a local repository.

use std::process::Command;

use regex::Regex;

use crate::import::{GODEFROY, INDEX};
use crate::support::{Folder, in_project, output_of, python_with, saved};

const GOTHIC: &str = "1\tjah\tjah\tCCONJ\t_\t_\t0\troot\t_\t_\n";

#[test]
fn the_pinned_sources_become_a_lexicon_that_is_enriched() {
    let Some(mut python) = python_with("tomllib") else { return };
    let folder = Folder::with(&[
        ("origin/tsv/deep/a.tsv", "form\tlemma\tPOS\tmorph\nMurs\tmur1\tNOMcom\t_\n"),
        ("origin/b.txt", "li mors"),
        ("origin/notes/c.txt", "unwanted"),
        ("origin/application/data/tobler/tllemma.v1.csv", INDEX),
        ("origin/application/data/ghostwords/word.txt", "ZORNE|1|ZORNE\n"),
        ("origin/docs/lexiquedelancienfrancais.txt", GODEFROY),
        (
            "origin/Old French-English Wiktionary dictionary.tsv",
            "rei|reis\t<i>noun</i><br><ol><li>king</li></ol>\n",
        ),
        ("origin/fro_profiterole-ud-test.conllu", "1\treis\t_\tNOUN\t_\t_\t0\troot\t_\t_\n"),
        ("origin/got_proiel-ud-test.conllu", GOTHIC),
    ]);
    for name in ["corpora/old-french.toml", "models/descent/old-french.tsv"] {
        folder.write(&format!("clone/{name}"), std::fs::read(in_project(name)).unwrap());
    }
    let mut archive = tar::Builder::new(Vec::new());
    archive.append_dir_all("lefff-3.2", in_project("models/alexina/french")).unwrap();
    // As in the real archive, drafts stand beside the lists that the makefile names.
    for (name, content) in
        [("Makefile.am", "LEXFILES = \\\n\texamples.lex\n"), ("draft.ilex", "no entry\n")]
    {
        let mut header = tar::Header::new_gnu();
        header.set_size(content.len() as u64);
        archive.append_data(&mut header, format!("lefff-3.2/{name}"), content.as_bytes()).unwrap();
    }
    folder.write("origin/packages/lefff-3.2.tar.gz", saved::gzip(&archive.into_inner().unwrap()));
    let git = |arguments: &str| {
        let identity = ["user.name=Test", "user.email=test@example.org", "commit.gpgsign=false"];
        let settings = identity.into_iter().flat_map(|setting| ["-c", setting]);
        output_of(
            Command::new("git")
                .current_dir(folder.path("origin"))
                .args(settings)
                .args(arguments.split(' ')),
        )
    };
    for step in ["init", "config uploadpack.allowFilter true", "add .", "commit -m pinned"] {
        git(step);
    }
    let pinned = git("rev-parse HEAD").trim().to_owned();
    folder.write("origin/b.txt", "changed since");
    git("commit -am later");
    // A file that is not wanted is never fetched, so the origin need not even have it.
    let unwanted = git("rev-parse HEAD:notes/c.txt");
    std::fs::remove_file(folder.path(&format!(
        "origin/.git/objects/{}/{}",
        &unwanted[..2],
        unwanted[2..].trim()
    )))
    .unwrap();
    let pin = |commit: &str| {
        let real = std::fs::read_to_string(in_project("corpora/sources.toml")).unwrap();
        let local = format!("url = '{}'\ncommit = '{commit}'", folder.path("origin").display());
        folder.write(
            "sources.toml",
            &*Regex::new("url = .*\ncommit = .*").unwrap().replace_all(&real, local),
        );
    };
    python.current_dir(folder.path("")).arg(in_project("scripts/download.py"));
    python.args(["--sources", "sources.toml", "--into", "clone/corpora"]);

    pin(&pinned);
    // The repository lacks UniMorph, which is optional.
    output_of(&mut python);
    assert!(folder.read("clone/corpora/downloads/fra/lefff/src/examples.ilex").contains("boire"));
    let warnings = folder.succeeds("merge clone/corpora/old-french.toml").stderr;
    assert!(
        warnings.contains("left out: draft.ilex") && !warnings.contains("which is optional"),
        "{warnings}"
    );
    folder.succeeds("run clone/corpora/old-french.toml --out out");
    let counts = &folder.json("out/run.json")["counts"];
    assert_eq!([&counts["words"], &counts["lexemes"]], [3, 12]);

    // Data for the benchmarks comes only on request, and what is missing of it stops nothing.
    let gothic = "clone/corpora/downloads/treebanks/got-test.conllu.gz";
    assert!(!folder.path(gothic).exists());
    output_of(python.arg("--benchmarks"));
    let packed = folder.bytes(gothic);
    assert_eq!(std::io::read_to_string(flate2::read::GzDecoder::new(&packed[..])).unwrap(), GOTHIC);

    pin(&"0".repeat(40));
    assert_eq!(python.output().unwrap().status.code(), Some(1));
    assert_eq!(folder.read("clone/corpora/downloads/fro/corpus/raw/b.txt"), "li mors");
}
