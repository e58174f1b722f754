//! A scratch folder to run `enrich` in, and ways to read what it wrote.

pub(crate) mod browser;
pub(crate) mod dialects;
pub(crate) mod imports;
pub(crate) mod inflected;
pub(crate) mod mended;
pub(crate) mod project;
pub(crate) mod proposed;
pub(crate) mod saved;
pub(crate) mod server;

use std::collections::BTreeMap;
use std::fs;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

pub(crate) type Row = BTreeMap<String, String>;

pub(crate) struct Folder(tempfile::TempDir);

pub(crate) struct Outcome {
    pub(crate) status: Option<i32>,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

impl Folder {
    pub(crate) fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub(crate) fn with(files: &[(&str, &str)]) -> Self {
        let folder = Self::new();
        files.iter().for_each(|(name, content)| folder.write(name, content));
        folder
    }

    /// With the sample's `lexicon.tsv`, `corpus/` and `project.toml`.
    pub(crate) fn with_sample() -> Self {
        let folder = Self::new();
        for name in ["project.toml", "lexicon.tsv", "corpus/conte.txt", "corpus/chanson.tsv"] {
            folder.write(name, fs::read(in_project("corpora/sample").join(name)).unwrap());
        }
        folder
    }

    /// With the small French Alexina lexicon in `src/`.
    pub(crate) fn with_alexina() -> Self {
        let folder = Self::new();
        for entry in fs::read_dir(in_project("models/alexina/french")).unwrap().map(Result::unwrap)
        {
            folder.write(
                &format!("src/{}", entry.file_name().display()),
                fs::read(entry.path()).unwrap(),
            );
        }
        folder
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub(crate) fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub(crate) fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap_or_else(|error| panic!("{name}: {error}"))
    }

    pub(crate) fn read(&self, name: &str) -> String {
        String::from_utf8(self.bytes(name)).unwrap()
    }

    pub(crate) fn json(&self, name: &str) -> serde_json::Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    pub(crate) fn rows(&self, name: &str) -> Vec<Row> {
        rows(&self.read(name))
    }

    /// The rows of a lexicon table, by `lemma UPOS`.
    pub(crate) fn lexemes(&self, name: &str) -> BTreeMap<String, Row> {
        self.rows(name)
            .into_iter()
            .map(|row| (format!("{} {}", row["lemma"], row["upos"]), row))
            .collect()
    }

    /// Asserts that no mangled copy of a file makes a command panic. The file is then as before.
    pub(crate) fn survives_mangling(&self, name: &str, arguments: &str) {
        let original = self.bytes(name);
        for copy in saved::mangled(&original, 25) {
            self.write(name, copy);
            assert!(
                matches!(self.enrich(arguments).status, Some(0 | 1)),
                "{name}: {:?}",
                self.bytes(name)
            );
        }
        self.write(name, original);
    }

    /// The words of a corpus, and how many of them `lexicon.tsv` knows. Flags may follow its paths.
    #[track_caller]
    pub(crate) fn coverage(&self, corpus: &str) -> (u64, u64) {
        self.succeeds(&format!(
            "evaluate coverage --lexicon lexicon.tsv --out figures --corpus {corpus}"
        ));
        let figures = &self.json("figures/coverage.json")["lexicons"][0];
        (figures["tokens"].as_u64().unwrap(), figures["known_tokens"].as_u64().unwrap())
    }

    /// The rows of `out/propositions.tsv` of one kind.
    pub(crate) fn propositions(&self, kind: &str) -> Vec<Row> {
        self.rows("out/propositions.tsv").into_iter().filter(|row| row["kind"] == kind).collect()
    }

    /// The vectors of `out/lexemes.vec`, by `lemma/UPOS`.
    pub(crate) fn vectors(&self) -> BTreeMap<String, Vec<f64>> {
        vectors(self.read("out/lexemes.vec").split_once('\n').unwrap().1)
    }

    /// `arguments` are separated by spaces.
    pub(crate) fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_enrich"));
        command.current_dir(self.0.path()).args(arguments.split_whitespace());
        command
    }

    pub(crate) fn enrich(&self, arguments: &str) -> Outcome {
        let output = self.command(arguments).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        assert!(!stderr.contains("panicked"), "enrich {arguments}\n{stderr}");
        Outcome { status: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub(crate) fn succeeds(&self, arguments: &str) -> Outcome {
        let outcome = self.enrich(arguments);
        assert_eq!(outcome.status, Some(0), "enrich {arguments}\n{}", outcome.stderr);
        outcome
    }

    /// Asserts that the command fails with one error, which says `expected`.
    #[track_caller]
    pub(crate) fn fails(&self, arguments: &str, expected: &str) {
        let Outcome { status, stderr, .. } = self.enrich(arguments);
        let errors: Vec<&str> = stderr.lines().filter(|line| line.starts_with("error: ")).collect();
        assert!(
            status == Some(1) && errors.len() == 1,
            "expected: {expected}\nfound {status:?}: {stderr}"
        );
        assert!(errors[0].contains(expected), "expected: {expected}\n   found: {}", errors[0]);
    }
}

pub(crate) fn rows(table: &str) -> Vec<Row> {
    let mut lines = table.lines().map(|line| line.split('\t').map(str::to_owned));
    let header: Vec<String> = lines.next().unwrap().collect();
    lines.map(|cells| header.iter().cloned().zip(cells).collect()).collect()
}

pub(crate) fn vectors(lines: &str) -> BTreeMap<String, Vec<f64>> {
    let parse = |line: &str| {
        let (name, values) = line.split_once(' ').unwrap();
        (name.to_owned(), values.split(' ').map(|value| value.parse().unwrap()).collect())
    };
    lines.lines().map(parse).collect()
}

pub(crate) fn confidence(row: &Row) -> f64 {
    row["confidence"].parse().unwrap()
}

pub(crate) fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

/// Says that a test is skipped for want of something. Where nothing may be skipped, fails.
pub(crate) fn skip(missing: &str) {
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    assert!(std::env::var_os("ENRICH_SKIP_NOTHING").is_none(), "{test} needs {missing}");
    // Not `eprintln!`, which the test harness would swallow.
    let _ = writeln!(std::io::stderr(), "skipped {test}: it needs {missing}");
}

/// A folder in which `shared` leads to the real data, if that is beside the project.
pub(crate) fn with_real_data() -> Option<Folder> {
    let shared = in_project("../shared");
    if !shared.join("data").is_dir() {
        skip("the real data in ../shared");
        return None;
    }
    let folder = Folder::new();
    #[cfg(unix)]
    std::os::unix::fs::symlink(shared, folder.path("shared")).unwrap();
    #[cfg(windows)]
    std::os::windows::fs::symlink_dir(shared, folder.path("shared")).unwrap();
    Some(folder)
}

/// Python 3.11 or later, if it is there and has `module`.
pub(crate) fn python_with(module: &str) -> Option<Command> {
    let check = Command::new("python3").args(["-c", &format!("import tomllib, {module}")]).output();
    if !check.is_ok_and(|output| output.status.success()) {
        skip(&format!("python3 (3.11 or later) with {module}"));
        return None;
    }
    let mut python = Command::new("python3");
    python.arg("-B");
    Some(python)
}

/// Runs a command that must succeed, and gives its output.
#[track_caller]
pub(crate) fn output_of(command: &mut Command) -> String {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// A client for servers on this machine, to which a 4xx is an answer like any other.
pub(crate) fn http() -> ureq::Agent {
    ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into()
}

/// What `enrich tag` wrote in CoNLL-U, without the marks of its guesses.
pub(crate) fn without_marks(conllu: &str) -> String {
    let mark = regex::Regex::new(r"\|?Guessed=\S+").unwrap();
    mark.replace_all(conllu, "").replace("\t\n", "\t_\n")
}
