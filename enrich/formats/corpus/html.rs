//! HTML and XHTML, cut into tags and text as a browser cuts them.

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::{ParsedText, TextProbe};
use crate::files::{InputError, TextFile};
use crate::formats::ReadOptions;

const BLOCKS: [&str; 27] = [
    "address",
    "article",
    "aside",
    "blockquote",
    "body",
    "caption",
    "center",
    "dd",
    "div",
    "dl",
    "dt",
    "figcaption",
    "h1",
    "h2",
    "h3",
    "h4",
    "h5",
    "h6",
    "header",
    "hr",
    "li",
    "main",
    "p",
    "pre",
    "section",
    "td",
    "th",
];
const VOID: [&str; 12] =
    ["area", "base", "br", "col", "embed", "hr", "img", "input", "link", "meta", "source", "wbr"];
/// Elements whose end tag may be left out.
const UNCLOSED: [&str; 7] = ["p", "li", "td", "th", "tr", "rt", "rp"];
/// Elements whose end also closes an open element of [`UNCLOSED`].
const CONTAINERS: [&str; 8] = ["div", "section", "body", "ul", "ol", "table", "tr", "ruby"];

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let start = probe.start();
    let opening = start[..start.floor_char_boundary(1024)].to_lowercase();
    let is_document = opening.starts_with('<')
        && ["<!doctype html", "<html>", "<html "].iter().any(|tag| opening.contains(tag));
    let is_fragment = probe.has_root(&["head", "body", "div", "p", "h1", "h2", "span", "table"])
        && !matches!(probe.extension, "xml" | "tei")
        && !["<?xml", "<w ", "<l>", "<lb"].iter().any(|tag| start.contains(tag));
    is_document || is_fragment || matches!(probe.extension, "html" | "htm" | "xhtml")
}

pub(super) fn read(
    text: &TextFile,
    _: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let mut tokens =
        Tokenizer::new_with_emitter(&*text.content, DefaultEmitter::<usize>::new_with_span());
    // The element that is being left out, and how many of its name are open.
    let mut hidden: Option<(String, usize)> = None;
    let (mut line, mut counted, mut is_raised) = (1, 0, false);
    while let Some(Ok(token)) = tokens.next() {
        match token {
            Token::StartTag(tag) => {
                let name = String::from_utf8_lossy(&tag.name).into_owned();
                let has_content = !tag.self_closing && !VOID.contains(&&*name);
                hidden.take_if(|(hider, _)| *hider == name && UNCLOSED.contains(&&*name));
                if let Some(state) = html5gum::naive_next_state(&tag.name).filter(|_| has_content) {
                    tokens.set_state(state);
                }
                if let Some((hider, depth)) = &mut hidden {
                    *depth += usize::from(*hider == name && has_content);
                } else if let Some(what) = left_out(&name, &tag).filter(|_| has_content) {
                    parsed.leave_out(what);
                    hidden = Some((name, 1));
                } else {
                    is_raised |= name == "sup";
                    part_words(&name, parsed);
                }
            }
            Token::EndTag(tag) => {
                let name = String::from_utf8_lossy(&tag.name);
                if let Some((hider, depth)) = &mut hidden {
                    *depth -= usize::from(*hider == name);
                    let is_container = CONTAINERS.contains(&&*name);
                    hidden.take_if(|(hider, depth)| {
                        *depth == 0 || (is_container && UNCLOSED.contains(&&**hider))
                    });
                } else {
                    is_raised &= name != "sup";
                    part_words(&name, parsed);
                }
            }
            Token::String(piece) if hidden.is_none() => {
                let start = piece.span.start.clamp(counted, text.content.len());
                line += text.content.as_bytes()[counted..start]
                    .iter()
                    .filter(|&&byte| byte == b'\n')
                    .count();
                counted = start;
                parsed.write_styled(&String::from_utf8_lossy(&piece.value), is_raised, line);
            }
            _ => {}
        }
    }
    Ok(())
}

fn part_words(name: &str, parsed: &mut ParsedText<'_>) {
    if BLOCKS.contains(&name) {
        parsed.end_paragraph();
    } else if matches!(name, "br" | "tr" | "table" | "ul" | "ol") {
        parsed.new_line();
    }
}

/// What an element is called in the summary of what was left out, if it is no part of the text.
fn left_out(name: &str, tag: &StartTag<usize>) -> Option<&'static str> {
    let attribute = |name: &str| tag.attributes.get(name.as_bytes()).map(|value| &*value.value.0);
    let style = String::from_utf8_lossy(attribute("style").unwrap_or_default());
    Some(match (name, attribute("role")) {
        ("script" | "style" | "noscript" | "template" | "iframe" | "svg", _) => "code block",
        ("title", _) => "title",
        ("nav" | "footer" | "button" | "select" | "textarea", _) | (_, Some(b"navigation")) => {
            "page control"
        }
        ("rt" | "rp", _) | (_, Some(b"doc-footnote" | b"doc-endnotes" | b"doc-noteref")) => "note",
        ("del", _) => "deletion",
        _ if attribute("hidden").is_some() || style.replace(' ', "").contains("display:none") => {
            "hidden element"
        }
        _ => return None,
    })
}
