//! Trees of labelled brackets, such as `( (IP (NP (PRO il)) (VJ dort)) (ID 1))`.

use std::ops::Range;

use crate::files::{InputError, TextFile, excerpt};

/// Real trees are some 40 brackets deep.
const DEEPEST: usize = 1000;
/// How a comment between trees begins and ends.
const COMMENTS: [(&str, &str); 7] = [
    ("/*", "*/"),
    ("/~*", "*~/"),
    ("<+", "+>"),
    ("//", "\n"),
    ("*x*", "\n"),
    ("%", "\n"),
    ("#", "\n"),
];

/// A bracket, or a word that stands in one.
pub(super) struct Constituent<'a> {
    /// The bracket's label, or the word itself. The bracket around a whole tree may have no label.
    pub(super) label: &'a str,
    pub(super) is_word: bool,
    pub(super) parent: Option<usize>,
    /// The place after its last descendant.
    pub(super) end: usize,
    pub(super) line: usize,
}

/// The nodes of a tree in the order of the file, so that each is followed by its descendants.
pub(super) struct BracketTree<'a>(pub(super) Vec<Constituent<'a>>);

impl BracketTree<'_> {
    pub(super) fn descendants(&self, node: usize) -> Range<usize> {
        node + 1..self.0[node].end
    }

    pub(super) fn children(&self, node: usize) -> impl Iterator<Item = usize> + Clone {
        let within = move |&child: &usize| child < self.0[node].end;
        let next = move |&child: &usize| Some(self.0[child].end).filter(within);
        std::iter::successors(Some(node + 1).filter(within), next)
    }
}

/// What is left of a text after the white space and the comments at its start.
pub(super) fn after_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while let Some((start, end)) = COMMENTS.iter().find(|(start, _)| rest.starts_with(start)) {
        match rest[start.len()..].split_once(end) {
            Some((_, after)) => rest = after.trim_start(),
            None if *end == "\n" => return "",
            None => break,
        }
    }
    rest
}

/// Reads one tree after another.
pub(super) struct BracketParser<'a> {
    text: &'a TextFile,
    rest: &'a str,
    line: usize,
}

impl<'a> BracketParser<'a> {
    pub(super) fn new(text: &'a TextFile) -> Self {
        Self { text, rest: &text.content, line: 1 }
    }

    fn skip_to(&mut self, rest: &'a str) {
        let skipped = &self.rest[..self.rest.len() - rest.len()];
        self.line += skipped.bytes().filter(|&byte| byte == b'\n').count();
        self.rest = rest;
    }

    /// The label or the word that comes next, which is empty before a bracket.
    fn take_word(&mut self) -> &'a str {
        self.skip_to(self.rest.trim_start());
        let ends_word = |c: char| c == '(' || c == ')' || c.is_whitespace();
        let word;
        (word, self.rest) =
            self.rest.split_at(self.rest.find(ends_word).unwrap_or(self.rest.len()));
        word
    }

    pub(super) fn next_tree(&mut self) -> Result<Option<BracketTree<'a>>, InputError> {
        self.skip_to(after_comments(self.rest));
        if self.rest.is_empty() {
            return Ok(None);
        } else if !self.rest.starts_with('(') {
            let stray = if self.rest.starts_with(')') { ")" } else { self.take_word() };
            let cause = format!(
                "{} stands outside any tree; here or above, a `)` is too many or a `(` is missing",
                excerpt(stray)
            );
            return Err(self.text.error(self.line, cause));
        }
        let (first_line, mut nodes, mut open) = (self.line, Vec::new(), Vec::new());
        let text = self.text;
        let unclosed = |before: String| {
            let cause = format!(
                "the tree that begins here is not closed before {before}; a `)` is missing"
            );
            text.error(first_line, cause)
        };
        loop {
            let (word, parent) = (self.take_word(), open.last().copied());
            let (line, end) = (self.line, nodes.len() + 1);
            if !word.is_empty() {
                nodes.push(Constituent { label: word, is_word: true, parent, end, line });
            } else if let Some(rest) = self.rest.strip_prefix('(') {
                self.rest = rest;
                let label = self.take_word();
                // Only the outermost bracket goes without a label.
                if label.is_empty() && parent.is_some() {
                    return Err(unclosed(format!("the bracket without a label on line {line}")));
                } else if open.len() == DEEPEST {
                    return Err(
                        text.error(line, format!("brackets are nested over {DEEPEST} deep"))
                    );
                }
                open.push(nodes.len());
                nodes.push(Constituent { label, is_word: false, parent, end, line });
            } else if let (Some(rest), Some(closed)) = (self.rest.strip_prefix(')'), open.pop()) {
                self.rest = rest;
                nodes[closed].end = nodes.len();
                if open.is_empty() {
                    return Ok(Some(BracketTree(nodes)));
                }
            } else {
                return Err(unclosed("the end of the file".to_owned()));
            }
        }
    }
}
