//! The one decoder: whatever was saved becomes UTF-8 with LF line ends and composed accents.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::LazyLock;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use regex::bytes::Regex;
use serde::Deserialize;
use serde::de::DeserializeOwned;

use super::{InputError, Source, nfc};
use crate::Observer;

const MAX_LINE_BYTES: usize = 64 << 20;

/// The encoding to assume for files that are not Unicode.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Encoding(&'static encoding_rs::Encoding);

impl FromStr for Encoding {
    type Err = String;

    fn from_str(label: &str) -> Result<Self, String> {
        let bare = label.to_lowercase().replace(['-', '_', ' '], "");
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .or_else(|| encoding_rs::Encoding::for_label_no_replacement(bare.as_bytes()))
            .or((bare == "macroman").then_some(MACINTOSH))
            .map(Self)
            .ok_or_else(|| {
                format!("unknown encoding `{label}`; try latin1, macintosh or windows-1251")
            })
    }
}

impl Encoding {
    pub(crate) fn name(self) -> &'static str {
        self.0.name()
    }
}

impl TryFrom<String> for Encoding {
    type Error = String;

    fn try_from(label: String) -> Result<Self, String> {
        label.parse()
    }
}

/// A decoded file.
#[derive(Debug)]
pub(crate) struct Text {
    pub(crate) path: PathBuf,
    pub(crate) content: String,
}

impl Text {
    pub(crate) fn decode(
        source: Source,
        legacy: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        Self::decode_keeping_accents(source, legacy, observer).map(Self::composed)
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
        legacy: Option<Encoding>,
        observer: &dyn Observer,
    ) -> Result<Self, InputError> {
        let Source { path, bytes, .. } = source;
        let (mut content, _) = to_unicode(&path, bytes, legacy, observer)?;
        if content.contains('\u{FEFF}') {
            content = content.replace('\u{FEFF}', "");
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
        let keys: toml::Table = toml::from_str(&self.content).map_err(fault)?;
        match keys.get("version").and_then(toml::Value::as_integer) {
            Some(version) if version > newest.into() => Err(InputError::new(
                &self.path,
                format!("{what} version {version} needs a newer enrich; this one reads {newest}"),
            )),
            _ => toml::from_str(&self.content).map_err(fault),
        }
    }

    /// Whether the bytes are no text in any encoding.
    pub(crate) fn is_binary(bytes: &[u8]) -> bool {
        let start = &bytes[..bytes.len().min(4096)];
        bytes.starts_with(b"%PDF-") || (start.contains(&0) && utf16_flavour(bytes).is_none())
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

    pub(crate) fn error(&self, line: usize, cause: impl Into<String>) -> InputError {
        InputError::at(&self.path, line, cause)
    }
}

fn line_at(bytes: &[u8], offset: usize) -> usize {
    let before = &bytes[..offset.min(bytes.len())];
    let occurrences = |end| before.iter().filter(|&&byte| byte == end).count();
    1 + occurrences(b'\n').max(occurrences(b'\r'))
}

/// Decodes bytes, and also gives the encoding that they were found to have.
pub(super) fn to_unicode(
    path: &Path,
    bytes: Vec<u8>,
    legacy: Option<Encoding>,
    observer: &dyn Observer,
) -> Result<(String, &'static encoding_rs::Encoding), InputError> {
    if bytes.starts_with(b"\xFF\xFE\0\0") || bytes.starts_with(b"\0\0\xFE\xFF") {
        return Err(InputError::new(path, "the file is in UTF-32; save it as UTF-8"));
    }
    let given_utf16 = legacy.map(|given| given.0).filter(|&e| e == UTF_16LE || e == UTF_16BE);
    if let Some(utf16) = utf16_flavour(&bytes).or(given_utf16.filter(|_| bytes.contains(&0))) {
        return decode_strictly(path, &bytes, utf16);
    }
    if bytes.contains(&0) {
        let line = line_at(&bytes, bytes.iter().take_while(|&&byte| byte != 0).count());
        let cause = "a NUL byte: this is not a text file, or it is damaged";
        return Err(InputError::at(path, line, cause));
    }
    let error = match String::from_utf8(bytes) {
        Ok(content) => return Ok((content, UTF_8)),
        Err(error) => error,
    };
    let bytes = error.as_bytes();
    if let Some(encoding) = legacy.map(|given| given.0).or_else(|| declared(bytes)) {
        return decode_strictly(path, bytes, encoding);
    }
    let line = line_at(bytes, error.utf8_error().valid_up_to());
    let content = guess_western(bytes).map_err(|cause| InputError::at(path, line, cause))?;
    observer.warn(&format!(
        "{}: not UTF-8, read as Windows-1252 (Latin-1); if that is wrong, give --encoding",
        path.display()
    ));
    Ok((content, WINDOWS_1252))
}

fn decode_strictly(
    path: &Path,
    bytes: &[u8],
    encoding: &'static encoding_rs::Encoding,
) -> Result<(String, &'static encoding_rs::Encoding), InputError> {
    let (content, malformed) = encoding.decode_without_bom_handling(bytes);
    if malformed {
        let line = line_at(content.as_bytes(), content.find('\u{FFFD}').unwrap_or(0));
        let cause = format!("not valid {}; give the right --encoding", encoding.name());
        return Err(InputError::at(path, line, cause));
    }
    Ok((content.into_owned(), encoding))
}

/// Recognises UTF-16 by its mark, or by the zero that is half of every ASCII character.
fn utf16_flavour(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    if let Some((marked, _)) = encoding_rs::Encoding::for_bom(bytes) {
        return (marked != UTF_8).then_some(marked);
    }
    let start = &bytes[..bytes.len().min(4096)];
    let zeros = |parity| start.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
    let dominant = |many: usize, few: usize| many > start.len() / 20 && few <= many / 50;
    match (zeros(0), zeros(1)) {
        (even, odd) if dominant(odd, even) => Some(UTF_16LE),
        (even, odd) if dominant(even, odd) => Some(UTF_16BE),
        _ => None,
    }
}

/// The encoding that an XML declaration or a `<meta>` of HTML names.
pub(super) fn declared(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
        let places = r"<\?xml[^>]*encoding|(?s:<.*?)?<meta[^>]*charset";
        Regex::new(&format!(r#"(?i-u)^\s*(?:{places})\s*=\s*["']?([\w:.-]+)"#))
            .expect("the pattern is tested")
    });
    let label = DECLARATION.captures(&bytes[..bytes.len().min(4096)])?.get(1)?;
    encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
        .filter(|encoding| encoding.is_ascii_compatible() && *encoding != UTF_8)
}

/// Reads Windows-1252, unless the bytes give a reason to doubt it.
///
/// A statistical guess is only ever offered as a remedy: on word lists it takes one Latin code
/// page for another, and the wrong accents would pass unnoticed.
fn guess_western(bytes: &[u8]) -> Result<String, String> {
    let (valid, invalid) = bytes.utf8_chunks().fold((0, 0), |(valid, invalid), chunk| {
        let accented = chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        (valid + accented, invalid + usize::from(!chunk.invalid().is_empty()))
    });
    if valid * 4 >= invalid {
        return Err("not UTF-8, unlike other lines of the file; save it in one encoding".into());
    }
    let high = bytes.iter().filter(|byte| !byte.is_ascii()).count();
    if high > bytes.iter().filter(|byte| byte.is_ascii_alphabetic()).count() {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        detector.feed(bytes, true);
        let guess = detector.guess(None, Utf8Detection::Deny).name();
        return Err(format!("neither UTF-8 nor Latin-1; try --encoding {guess}"));
    }
    // Accented letters in MacRoman; unassigned or unlikely after a letter in Windows-1252.
    let mac_letter = |byte| matches!(byte, 0x81 | 0x88 | 0x89 | 0x8D..=0x90 | 0x9D);
    if bytes.windows(2).any(|pair| pair[0].is_ascii_lowercase() && mac_letter(pair[1])) {
        return Err("neither UTF-8 nor Latin-1; try --encoding macintosh".into());
    }
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Silent;

    fn decode(bytes: &[u8], legacy: Option<&str>) -> Result<String, String> {
        let source = Source::new("in.txt", bytes.to_vec()).unwrap();
        Text::decode(source, legacy.map(|label| label.parse().unwrap()), &Silent)
            .map(|text| text.content)
            .map_err(|error| error.to_string())
    }

    #[test]
    fn utf16_needs_no_mark() {
        let little: Vec<u8> = "öir\r\n".encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = "öir\r\n".encode_utf16().flat_map(u16::to_be_bytes).collect();
        assert_eq!(decode(&little, None).unwrap(), "öir\n");
        assert_eq!(decode(&big, None).unwrap(), "öir\n");
    }

    #[test]
    fn doubtful_code_pages_are_refused_with_a_remedy() {
        let mac = b"roi\nbont\x8E\n";
        assert_eq!(
            decode(mac, None).unwrap_err(),
            "in.txt:2: neither UTF-8 nor Latin-1; try --encoding macintosh"
        );
        assert_eq!(decode(mac, Some("mac-roman")).unwrap(), "roi\nbonté\n");
        let cyrillic = encoding_rs::WINDOWS_1251.encode("поклон от сына к матери").0;
        assert!(decode(&cyrillic, None).unwrap_err().ends_with("--encoding windows-1251"));
    }

    #[test]
    fn mixed_encodings_are_refused_at_the_first_odd_line() {
        assert!(decode(b"bont\xC3\xA9\nbont\xE9\n", None).unwrap_err().starts_with("in.txt:2:"));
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
