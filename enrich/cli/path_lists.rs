//! Several paths after one flag, as a shell pattern gives them: `--corpus a.txt b.txt`.
//!
//! A command's own operands may follow such a flag too, as in `--corpus texts/ project.toml`, and
//! clap cannot tell the two apart. So the flag is repeated before each path that belongs to it, and
//! clap reads the result.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Command};

use crate::files::extension_of;
use crate::{Observer, Project};

const FLAGS: [&str; 6] = ["lexicon", "dictionary", "corpus", "reference", "treebank", "train"];
/// Extensions that a lexicon may have, and running text never has.
const LEXICON_EXTENSIONS: [&str; 14] = [
    "tsv", "csv", "xlsx", "db", "jsonl", "dic", "dict", "dela", "delaf", "ilex", "lex", "elex",
    "mlex", "conllul",
];

/// A word that follows the value of one of the [`FLAGS`], with no other flag between them.
struct Follower<'a> {
    /// Its place among the words of the call.
    place: usize,
    path: &'a Path,
    flag: &'a str,
    first_value: &'a Path,
}

impl Follower<'_> {
    fn looks_like_the_first(&self) -> bool {
        self.path.is_dir() == self.first_value.is_dir()
            && (self.path.is_dir() || extension_of(self.path) == extension_of(self.first_value))
    }

    fn looks_like_a_lexicon(&self) -> bool {
        self.path.is_dir() || LEXICON_EXTENSIONS.contains(&&*extension_of(self.path))
    }

    fn is_a_project(&self) -> bool {
        const LARGEST_PROJECT_BYTES: u64 = 1 << 20;
        let is_small = self
            .path
            .metadata()
            .is_ok_and(|file| file.is_file() && file.len() < LARGEST_PROJECT_BYTES);
        extension_of(self.path) == "toml"
            || (is_small && Project::load(self.path).is_ok_and(|project| project.is_configured()))
    }
}

#[derive(Default)]
struct Call<'a> {
    followers: Vec<Follower<'a>>,
    /// Whether some word can only be an operand.
    has_operand: bool,
    flags: Vec<&'a str>,
}

pub(super) fn repeat_flags(
    program: &Command,
    words: Vec<OsString>,
    observer: &dyn Observer,
) -> Vec<OsString> {
    let (mut command, mut start) = (program, 1);
    while let Some(inner) = words.get(start).and_then(|name| command.find_subcommand(name)) {
        (command, start) = (inner, start + 1);
    }
    let call = Call::parse(command, &words, start);
    let values = call.values(command.get_positionals().next(), observer);
    let mut values = values.into_iter().peekable();
    let mut repeated = Vec::new();
    for (place, word) in words.iter().enumerate() {
        if let Some(value) = values.next_if(|value| value.place == place) {
            repeated.push(format!("--{}", value.flag).into());
        }
        repeated.push(word.clone());
    }
    repeated
}

impl<'a> Call<'a> {
    fn parse(command: &'a Command, words: &'a [OsString], start: usize) -> Self {
        let (mut call, mut list) = (Self::default(), None);
        let mut words = words.iter().enumerate().skip(start);
        while let Some((place, word)) = words.next() {
            if word == "--" {
                call.has_operand |= words.next().is_some();
                break;
            } else if let Some(flag) = word.to_str().and_then(|word| word.strip_prefix("--")) {
                let (name, attached) =
                    flag.split_once('=').map_or((flag, None), |(name, value)| (name, Some(value)));
                let Some(argument) =
                    command.get_arguments().find(|argument| argument.get_long() == Some(name))
                else {
                    break;
                };
                let value = match attached {
                    None if argument.get_action().takes_values() => {
                        words.next().map(|(_, value)| Path::new(value))
                    }
                    attached => attached.map(Path::new),
                };
                list = value.filter(|_| FLAGS.contains(&name)).map(|value| (name, value));
                call.flags.push(name);
            } else if let Some((flag, first_value)) =
                list.filter(|_| !word.as_encoded_bytes().starts_with(b"-"))
            {
                call.followers.push(Follower { place, path: Path::new(word), flag, first_value });
            } else {
                call.has_operand = true;
            }
        }
        call
    }

    /// The followers that belong to their flag. The others are the command's `operand`.
    fn values(&self, operand: Option<&Arg>, observer: &dyn Observer) -> Vec<&Follower<'a>> {
        let mut values: Vec<&Follower<'a>> = self.followers.iter().collect();
        let Some(operand) = operand else { return values };
        let last = self.followers.last().filter(|_| !self.has_operand);
        match operand.get_id().as_str() {
            "project" | "projects" => values.retain(|value| !value.is_a_project()),
            "text" => {
                if let Some(text) = last.filter(|last| self.is_the_text(last)) {
                    values.pop();
                    if self.may_be_a_value(text) {
                        let (path, flag) = (text.path.display(), text.flag);
                        observer.warn(&format!("{path} is taken for the text; if it belongs to --{flag}, repeat the flag"));
                    }
                }
            }
            "forms" | "lemmas" => values.retain(|value| value.path.exists()),
            // The operands are the sources of a merge, or lexicon-grammar tables. A corpus in
            // columns looks like either.
            _ => values.retain(|value| match value.looks_like_a_lexicon() {
                true => {
                    self.has_operand && (value.flag != "corpus" || value.looks_like_the_first())
                }
                false => {
                    value.looks_like_the_first() || (self.has_operand && value.flag != "corpus")
                }
            }),
        }
        if operand.is_required_set() && last.is_some() && values.len() == self.followers.len() {
            values.pop();
        }
        values
    }

    /// Whether the last path, which was taken for the text, might belong to its flag instead.
    fn may_be_a_value(&self, last: &Follower<'_>) -> bool {
        let is_saving = self.flags.contains(&"save");
        match last.flag {
            // `--train train.conllu test.conllu` is the usual call.
            "train" => (is_saving || self.followers.len() > 1) && extension_of(last.path) != "txt",
            _ => last.looks_like_the_first(),
        }
    }

    /// Whether the last path is the text, for a command that reads one text or else standard input.
    fn is_the_text(&self, last: &Follower<'_>) -> bool {
        let needs_no_text = self.flags.contains(&"save") && !self.flags.contains(&"out");
        let ends_a_pattern = needs_no_text && last.looks_like_the_first();
        let is_a_value =
            if last.flag == "train" { last.path.is_dir() } else { last.looks_like_a_lexicon() };
        !is_a_value && !ends_a_pattern
    }
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;
    use crate::Silent;
    use crate::cli::Arguments;

    /// `+` marks a word before which the flag is to be repeated.
    #[test]
    fn paths_go_to_their_flag_and_operands_keep_their_meaning() {
        for call in [
            "run --lexicon a.tsv +b.csv --corpus a.txt +b.txt --out o",
            "run --corpus texts/ project.toml other.toml",
            "run --corpus=a.txt +b.txt project.toml --save-vectors",
            "evaluate variants --lexicon a +b project.toml",
            "evaluate valency --lexicon a +b --reference c +d",
            "acquire frames --lexicon a +b --corpus c +d",
            "tag --train t.conllu --lexicon a.tsv text.txt",
            "tag --train t.conllu --lexicon a.tsv +b.csv --save m",
            "tag --train t.conllu --lexicon a.tsv --corpus a.txt text.txt",
            "tag --train t.conllu --lexicon a.tsv --corpus a.txt +b.txt +c.txt --save m",
            "tag --train t.conllu --lexicon a.tsv --corpus a.txt +b.txt text.txt",
            "tag text.txt --train t.conllu --lexicon a.tsv --corpus a.txt +b.txt",
            "tag --train t.conllu --lexicon a.tsv --corpus a.txt +b.txt -- text.txt",
            "tag --train a.tsv text.tsv",
            "tag --train a.tsv +b.tsv text.txt --out o",
            "tag text.txt --train a.tsv +b.tsv",
            "tag --train a.tsv +b.tsv +c.tsv --save m",
            "tag --train a.tsv +b.tsv --save m",
            "tag --train a.tsv +docs --save m",
            "analyse --dictionary a.dic +b.dic",
            "analyse --dictionary a.dic +b.dic -",
            "guess --lexicon README.md +Cargo.toml roi rei",
            "guess --lexicon README.md docs",
            "merge a.tsv b.tsv --corpus a.txt +b.txt",
            "merge a.tsv b.tsv --corpus gold1.tsv +gold2.tsv",
            "merge --corpus gold.tsv a.tsv b.tsv",
            "merge --corpus a.txt +b.txt a.tsv b.tsv",
            "merge a.tsv --corpus a.txt b.tsv",
            "tables tables --lexicon a.tsv +b.csv",
            "tables --lexicon a.tsv V_1.csv V_2.csv",
        ] {
            let (mut words, mut expected, mut flag) = (Vec::new(), Vec::new(), "");
            for word in ["enrich"].into_iter().chain(call.split(' ')) {
                if word.starts_with("--") {
                    flag = word.split('=').next().unwrap();
                } else if word.starts_with('+') {
                    expected.push(flag);
                }
                expected.push(word.trim_start_matches('+'));
                words.push(word.trim_start_matches('+').into());
            }
            assert_eq!(repeat_flags(&Arguments::command(), words, &Silent), expected, "{call}");
        }
    }
}
