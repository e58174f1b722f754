//! Penn brackets, as the Penn Treebank and the parsed historical corpora have them.

mod brackets;
mod clauses;

use std::sync::LazyLock;

use regex::Regex;
use rustc_hash::FxHashMap;

use self::brackets::{BracketParser, BracketTree, after_comments};
use self::clauses::{ClauseFinder, TaggedToken, split_label};
use super::parsed::AnnotatedToken;
use super::{ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, TextFile, embedded_rows};
use crate::formats::functions::LabelRole;
use crate::formats::{ReadOptions, Tagset};

const TAGS: (&str, &str) =
    ("models/tagsets/penn.tsv", include_str!("../../../../models/tagsets/penn.tsv"));

static SPELLINGS: LazyLock<Vec<[&str; 2]>> = LazyLock::new(|| {
    embedded_rows(include_str!("../../../../models/penn-spellings.tsv")).collect()
});

static START: LazyLock<Regex> = LazyLock::new(|| {
    Regex::new(r"^\(\s*\([A-Z][A-Z0-9=*+-]*\s+[(<{]|^\([A-Z][A-Z0-9-]*\s+\([A-Z]")
        .expect("the pattern is tested")
});

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    matches!(probe.extension, "psd" | "mrg") || START.is_match(after_comments(probe.start()))
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let tagset = reading.tagset.with_map(TAGS)?;
    let mut reader =
        TreeReader { tagset, has_lemmas: has_lemmas(text)?, labels: FxHashMap::default() };
    let mut brackets = BracketParser::new(text);
    while let Some(tree) = brackets.next_tree()? {
        reader.read(&tree, parsed);
    }
    Ok(())
}

/// Whether words are written with their lemmas, as in `(VBDI var-vera)`.
fn has_lemmas(text: &TextFile) -> Result<bool, InputError> {
    const SAMPLE: usize = 200;
    let (mut brackets, mut words, mut with_lemma) = (BracketParser::new(text), 0, 0);
    while words < SAMPLE
        && let Some(tree) = brackets.next_tree()?
    {
        for node in
            tree.0.iter().filter(|node| node.is_word && node.label.starts_with(char::is_lowercase))
        {
            words += 1;
            with_lemma += usize::from(node.label.contains('-'));
        }
    }
    Ok(words > 1 && 10 * with_lemma >= 9 * words)
}

struct TreeReader<'a> {
    tagset: Tagset,
    has_lemmas: bool,
    /// A cache of [`split_label`], by the label as it is written.
    labels: FxHashMap<&'a str, (String, Option<&'a str>)>,
}

/// A word of a tree that is a token of the text.
struct Leaf<'a> {
    form: String,
    lemma: String,
    tag: &'a str,
    upos: Option<&'static str>,
    line: usize,
    /// The word as the file has it, without its lemma.
    written: &'a str,
}

impl Leaf<'_> {
    /// Whether the two are pieces of one word of the text, as `a@ @u` and `hestur$ $inn` are. A `$`
    /// before a word alone marks an emendation.
    fn goes_on_with(&self, next: &Self) -> bool {
        let has_dollars = self.written.ends_with('$')
            && next.written.starts_with('$')
            && next.written.contains(char::is_alphabetic);
        has_dollars || next.written.starts_with('@')
    }
}

impl<'a> TreeReader<'a> {
    fn read(&mut self, tree: &BracketTree<'a>, parsed: &mut ParsedText<'_>) {
        let (functions, mut indexed) = (&self.tagset.functions, FxHashMap::default());
        for (place, node) in tree.0.iter().enumerate().filter(|(_, node)| !node.is_word) {
            let split =
                self.labels.entry(node.label).or_insert_with(|| split_label(node.label, functions));
            if let Some(index) = split.1 {
                indexed.insert(index, place);
            }
        }
        let label = |node: usize| match &tree.0[node] {
            word if word.is_word => word.label,
            bracket => &self.labels[bracket.label].0,
        };
        let mut roles: Vec<Option<LabelRole>> = Vec::with_capacity(tree.0.len());
        for (place, node) in tree.0.iter().enumerate() {
            roles.push(match node.parent {
                Some(parent) if roles[parent] == Some(LabelRole::NotText) => {
                    Some(LabelRole::NotText)
                }
                // Of the words, only the empty ones have roles.
                _ if node.is_word && !node.label.starts_with('*') => None,
                parent => functions.role(label(place), parent.map_or("", label)),
            });
        }

        let start = parsed.tokens.len();
        let (mut leaves, mut tokens) =
            (Vec::<Leaf<'_>>::new(), vec![None::<TaggedToken>; tree.0.len()]);
        for (place, node) in tree.0.iter().enumerate().filter(|(_, node)| node.is_word) {
            if roles[place] == Some(LabelRole::NotText) {
                parsed.leave_out("code");
            } else if let Some(leaf) =
                self.leaf(node.label, node.parent.map_or("", label), node.line)
            {
                let upos = leaf.upos;
                match leaves.last_mut() {
                    // A verb stays apart, to be found.
                    Some(before) if before.goes_on_with(&leaf) && upos != Some("VERB") => {
                        before.form += &leaf.form;
                        before.written = leaf.written;
                    }
                    _ => leaves.push(leaf),
                }
                tokens[place] = Some(((start + leaves.len() - 1) as u32, upos));
            }
        }
        parsed.set_boundary(Boundary::Sentence);
        for Leaf { form, lemma, tag, upos, line, .. } in &leaves {
            let token =
                AnnotatedToken { form, lemma, tag: upos.unwrap_or(tag), xpos: tag, features: "" };
            parsed.token(token, *line);
        }
        parsed
            .tokens
            .document
            .clauses
            .extend(ClauseFinder::new(tree, &tokens, &roles, &indexed).clauses());
    }

    /// The token that a word stands for. Gives `None` for an empty category, such as a trace or an
    /// understood subject.
    fn leaf<'t>(&self, word: &'t str, tag: &'t str, line: usize) -> Option<Leaf<'t>> {
        let simple_tag =
            || self.tagset.upos(tag.split(['-', '^']).next()?.trim_end_matches(char::is_numeric));
        let upos = self.tagset.upos(tag).or_else(simple_tag);
        if word.starts_with('*') || tag == "-NONE-" || (word == "0" && upos != Some("NUM")) {
            return None;
        }
        let (written, lemma) = if self.has_lemmas { split_lemma(word) } else { (word, "") };
        let (form, lemma) = (as_printed(written), as_printed(lemma));
        (!form.is_empty()).then_some(Leaf { form, lemma, tag, upos, line, written })
    }
}

/// Parts a word from its lemma. A word with hyphens of its own mostly has as many in its lemma, so
/// the middle one parts them.
fn split_lemma(word: &str) -> (&str, &str) {
    let hyphens = Vec::from_iter(word.match_indices('-').map(|(offset, _)| offset));
    match hyphens.get(hyphens.len() / 2) {
        Some(&offset) if offset > 0 => (&word[..offset], &word[offset + 1..]),
        _ => (word, ""),
    }
}

/// A word without the marks that its corpus has added.
fn as_printed(word: &str) -> String {
    let mut form = word.to_owned();
    if word.contains(['<', '>', '+', '-', '/']) {
        for [written, meant] in SPELLINGS.iter() {
            form = form.replace(written, meant);
        }
    }
    if !form.contains(char::is_alphabetic) {
        return form;
    }
    // These mark a word that was parted or emended, one that was joined, and an elision.
    form.trim_matches(['@', '$']).replace('=', " ").replace('#', "'")
}
