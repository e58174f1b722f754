//! Naming the formats that we do not read, so that none of them is taken for prose.

use std::sync::LazyLock;

use regex::RegexSet;

use super::TextProbe;
use crate::files::{Encoding, Source, TextFile};

const SAVE_AS_TEXT: &str = "save it as docx, odt or plain text";
const EXPORT: &str = "export it as plain text, CoNLL-U, ELAN or a table";

/// Binary formats: the first bytes of a file, the format's name, and the remedy.
const BINARY: [(&[u8], &str, &str); 5] = [
    (b"%PDF-", "PDF", "save its text as plain text"),
    (b"\xD0\xCF\x11\xE0", "an old Word or Excel file (doc or xls)", "save it as docx or xlsx"),
    (b"7z\xBC\xAF", "a 7z archive", "unpack it first"),
    (b"Rar!\x1A", "a RAR archive", "unpack it first"),
    (b"\x28\xB5\x2F\xFD", "packed with zstd", "unpack it first"),
];

/// Text formats: a pattern for the start of a file, the format's name, and the remedy.
const MARKUP: [(&str, &str, &str); 11] = [
    (r"^\{\\rtf", "RTF", SAVE_AS_TEXT),
    (r"^%!PS", "PostScript", SAVE_AS_TEXT),
    (r"(?m)^\\(documentclass|begin\{|chapter\*?\{|section\*?\{)", "LaTeX", SAVE_AS_TEXT),
    (r#"^(\[\s*)?\{\s*"[^"\n]*"\s*:"#, "JSON", EXPORT),
    (r#"^File type = "ooTextFile"#, "a Praat TextGrid", EXPORT),
    (r"^@(UTF8|Begin)\n", "CHAT", EXPORT),
    (r"^(WEBVTT|[0-9]+\n[0-9:,.]+ --> )", "a file of subtitles", EXPORT),
    (r"(?m)^\\lx\s", "a Toolbox dictionary", "give texts with a tier such as \\tx"),
    (r"^\\id [A-Z0-9]{3}\s(?s:.*)\\v [0-9]", "USFM", EXPORT),
    (r"^(\S+[/_][A-Z]{2}[A-Z$]*\s+(\S+[/_]\S+\s+)*?){4}", "text with tags, as in `dog/NN`", EXPORT),
    (r"^MIME-Version:", "a web archive or an email (MIME)", "save it as HTML or plain text"),
];

static MARKUP_PATTERNS: LazyLock<RegexSet> = LazyLock::new(|| {
    RegexSet::new(MARKUP.map(|(pattern, ..)| pattern)).expect("the patterns are tested")
});

fn refusal(what: &str, remedy: &str) -> String {
    format!("this is {what}, which enrich does not read as a text; {remedy}")
}

/// The message that refuses a binary file, or `None` if the file can be decoded.
pub(super) fn binary(source: &Source, encoding: Option<Encoding>) -> Option<String> {
    if let Some((_, what, remedy)) =
        BINARY.iter().find(|(start, ..)| source.bytes.starts_with(start))
    {
        return Some(refusal(what, remedy));
    }
    Some(match &*source.extension() {
        _ if source.is_archive() => refusal("an archive of several files", "unpack it first"),
        "numbers" if source.is_zip() => refusal("a workbook", "save it as xlsx or CSV"),
        "epub" if source.is_zip() => refusal("EPUB", "unpack it, and give its HTML files"),
        _ if source.is_zip() => {
            refusal("an office file other than docx, odt, xlsx or ods", SAVE_AS_TEXT)
        }
        _ if TextFile::is_binary(&source.bytes, encoding) => "this is not a text file".to_owned(),
        _ => return None,
    })
}

/// The message that refuses a file in some other markup, or `None` if it may be plain text.
pub(super) fn markup(probe: &TextProbe<'_>) -> Option<String> {
    if let Some(root) = &probe.root {
        return Some(refusal(&format!("XML with the root <{root}>"), "convert it to TEI or text"));
    } else if probe.extension == "xml" && !probe.start().is_empty()
        || probe.start().starts_with("<?xml")
    {
        return Some(refusal("XML that is not well-formed", "mend how it begins"));
    } else if matches!(probe.extension, "css" | "js") {
        return Some(refusal("a style sheet or a script", "give the page that it belongs to"));
    }
    let (_, what, remedy) = MARKUP[MARKUP_PATTERNS.matches(probe.start()).iter().next()?];
    Some(refusal(what, remedy))
}
