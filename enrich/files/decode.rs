//! The one decoder: whatever was saved becomes UTF-8 with LF line ends and composed accents.

use std::borrow::Cow;
use std::path::{Path, PathBuf};

use encoding_rs::UTF_8;
use serde::de::DeserializeOwned;

use super::limits::MAX_LINE_BYTES;
use super::{Encoding, InputError, Notice, Setting, Source, excerpt, nfc};
use crate::Observer;

/// A decoded file.
#[derive(Debug)]
pub(crate) struct TextFile {
    pub(crate) path: PathBuf,
    pub(crate) content: String,
}

impl TextFile {
    /// What to do about a Windows path or a regular expression in a TOML string.
    pub(crate) const BACKSLASH_ADVICE: &str = "between double quotes a backslash begins an escape, \
        so put the value in single quotes, or write a path with `/`";

    pub(crate) fn decode(
        source: Source,
        given: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::decode_keeping_accents(source, given, observer).map(Self::composed)
    }

    /// The text with its accents composed, in NFC.
    pub(crate) fn composed(mut self) -> Self {
        if let Cow::Owned(composed) = nfc(&self.content) {
            self.content = composed;
        }
        self
    }

    /// Decodes without composing accents, for files in which composed and decomposed spellings are
    /// different words.
    pub(crate) fn decode_keeping_accents(
        source: Source,
        given: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let mut text = Self::decode_keeping_words(source, given, observer)?;
        if text.content.contains('\u{FEFF}') {
            text.content = text.content.replace('\u{FEFF}', "");
        }
        Ok(text)
    }

    /// Also keeps the byte order marks within the text, since a model may list a word both with one
    /// and without.
    pub(crate) fn decode_keeping_words(
        source: Source,
        given: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let Source { path, bytes, .. } = source;
        let (mut content, _) = to_unicode(&path, bytes, given, observer)?;
        if content.starts_with('\u{FEFF}') {
            content.remove(0);
        }
        if content.contains('\r') {
            content = content.replace("\r\n", "\n").replace('\r', "\n");
        }
        // The end-of-file mark of DOS.
        content.truncate(content.trim_end_matches('\u{1A}').len());
        let text = Self { path, content };
        if text.content.len() > MAX_LINE_BYTES
            && let Some((line, _)) = text.lines().find(|(_, line)| line.len() > MAX_LINE_BYTES)
        {
            return Err(text.error(line, "the line is longer than 64 MiB; break it up"));
        }
        Ok(text)
    }

    /// A file that is built in, and so is clean already.
    pub(crate) fn embedded(name: &str, content: &str) -> Self {
        Self { path: name.into(), content: content.to_owned() }
    }

    /// Parses the text as a TOML file of the kind that `what` names, whose `version` may be
    /// `newest` at most.
    pub(crate) fn toml<T: DeserializeOwned>(
        &self,
        what: &str,
        newest: u32,
    ) -> Result<T, InputError> {
        let fault = |error: toml::de::Error| {
            self.error(self.line_at(error.span().map_or(0, |span| span.start)), error.message())
        };
        let syntax_fault = |error: toml::de::Error| {
            let before = self.content.get(..error.span().map_or(0, |span| span.start));
            let line = before.unwrap_or_default().rsplit('\n').next().unwrap_or_default();
            match line.rsplit_once('"') {
                Some((_, string)) if string.contains('\\') => {
                    fault(error).and(Self::BACKSLASH_ADVICE)
                }
                _ => fault(error),
            }
        };
        let keys: toml::Table = toml::from_str(&self.content).map_err(syntax_fault)?;
        match keys.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version > newest.into() => Err(InputError::new(
                &self.path,
                format!("{what} version {version} needs a newer enrich; this one reads {newest}"),
            )),
            _ => toml::from_str(&self.content).map_err(fault),
        }
    }

    /// Whether the bytes are no text in any encoding.
    pub(crate) fn is_binary(bytes: &[u8], given: Option<Encoding>) -> bool {
        let start = &bytes[..bytes.len().min(4096)];
        let is_utf16 = || Encoding::stated(bytes, given).is_some_and(Encoding::is_utf16);
        bytes.starts_with(b"%PDF-") || (start.contains(&0) && !is_utf16())
    }

    /// The file's name, without its folder.
    pub(crate) fn name(&self) -> Cow<'_, str> {
        self.path.file_name().unwrap_or_default().to_string_lossy()
    }

    /// The lines with their numbers, counted from 1.
    pub(crate) fn lines(&self) -> impl Iterator<Item = (usize, &str)> {
        (1..).zip(self.content.lines())
    }

    pub(crate) fn line_at(&self, offset: usize) -> usize {
        line_at(self.content.as_bytes(), offset)
    }

    pub(crate) fn error(&self, line: usize, cause: impl Into<Notice>) -> InputError {
        InputError::at(&self.path, line, cause)
    }
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    let before = &bytes[..offset.min(bytes.len())];
    let occurrences = |end| before.iter().filter(|&&byte| byte == end).count();
    1 + occurrences(b'\n').max(occurrences(b'\r'))
}

/// Decodes bytes, and also gives the encoding that they were read in. A byte order mark is kept.
pub(super) fn to_unicode(
    path: &Path,
    bytes: Vec<u8>,
    given: Option<Encoding>,
    observer: &dyn Observer,
) -> Result<(String, Encoding), InputError> {
    // One `--encoding` serves all the files of a job, so it leaves those in UTF-8 alone.
    let bytes = match String::from_utf8(bytes) {
        Ok(content) if !content.contains('\0') => return Ok((content, Encoding(UTF_8))),
        Ok(content) => content.into_bytes(),
        Err(error) => error.into_bytes(),
    };
    let stated = Encoding::stated(&bytes, given);
    let encoding = stated.unwrap_or_else(|| Encoding::guessed(&bytes));
    let (content, is_malformed) = encoding.0.decode_without_bom_handling(&bytes);
    let fault = |offset, cause| InputError::at(path, line_at(content.as_bytes(), offset), cause);
    if let Some(offset) = content.find('\0') {
        let problem = "a NUL byte: this is not a text file, or it is damaged";
        let occasion = "if it is utf-16le or utf-16be without a byte order mark";
        return Err(fault(offset, Notice::new(problem, occasion, Setting::Encoding)));
    }
    if is_malformed {
        let cause = Notice::new(format!("not valid {}", encoding.name()), "", Setting::Encoding);
        return Err(fault(content.find('\u{FFFD}').unwrap_or(0), cause));
    }
    if stated.is_none() {
        let problem = format!(
            "{}: not UTF-8, read as {}, which gives {}",
            path.display(),
            encoding.name(),
            accented_words(&content).join(", ")
        );
        observer.advise(&Notice::new(problem, "if that is wrong", Setting::Encoding));
    }
    Ok((content.into_owned(), encoding))
}

/// The first few words that are not ASCII, by which a person can judge a guessed encoding.
fn accented_words(content: &str) -> Vec<String> {
    const SHOWN: usize = 5;
    let words = content.split(|c: char| c.is_ascii() && !c.is_ascii_alphabetic());
    let mut shown = Vec::new();
    for word in words.filter(|word| !word.is_ascii()).map(excerpt) {
        if !shown.contains(&word) {
            shown.push(word);
        }
        if shown.len() == SHOWN {
            break;
        }
    }
    shown
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Silent;

    fn decode(bytes: &[u8], given: Option<&str>) -> Result<String, String> {
        let source = Source::new("in.txt", bytes.to_vec()).unwrap();
        TextFile::decode(source, given.map(|label| label.parse().unwrap()), &Silent)
            .map(|text| text.content)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn utf16_needs_its_mark_or_its_name() {
        let little = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
        assert_eq!(decode(&little("\u{FEFF}öir\r\n"), Some("latin1")).unwrap(), "öir\n");
        assert_eq!(decode(&little("oir\r\n"), Some("utf-16le")).unwrap(), "oir\n");
        assert!(decode(&little("öir\r\n"), None).unwrap_err().contains("utf-16le"));
    }

    #[test]
    fn a_stated_encoding_is_held_to() {
        assert_eq!(decode(b"roi\nbont\x8E\n", Some("mac-roman")).unwrap(), "roi\nbonté\n");
        for start in [&b"\xEF\xBB\xBF"[..], b"<?xml version='1.0' encoding='UTF-8'?>"] {
            assert_eq!(
                decode(&[start, b"\nbont\xE9"].concat(), None).unwrap_err(),
                "in.txt:2: not valid UTF-8; give --encoding"
            );
        }
    }

    #[test]
    fn a_given_encoding_leaves_utf8_files_alone() {
        assert_eq!(decode("bonté".as_bytes(), Some("latin-1")).unwrap(), "bonté");
    }

    #[test]
    fn xml_and_html_declare_their_own_encoding() {
        let html = b"<html>\n<META content='text/html; charset=koi8-r'>\xC1";
        assert!(decode(html, None).unwrap().ends_with('а'));
        let xml = b"<?xml version='1.0' encoding='ISO-8859-2'?>\xE8";
        assert!(decode(xml, None).unwrap().ends_with('č'));
    }
}
