//! Which encoding a file has: the one that is given, the one that it declares, or a guess.

use std::str::FromStr;
use std::sync::LazyLock;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{MACINTOSH, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use regex::bytes::Regex;
use serde::Deserialize;

/// The guess has long settled after this much text, and the detector is slow.
const GUESSED_BYTES: usize = 256 << 10;

/// A character encoding, named by any of its usual labels.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub(crate) struct Encoding(pub(super) &'static encoding_rs::Encoding);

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

impl TryFrom<String> for Encoding {
    type Error = String;

    fn try_from(label: String) -> Result<Self, String> {
        label.parse()
    }
}

impl Encoding {
    pub(crate) const LATIN_1: Self = Self(WINDOWS_1252);

    pub(crate) fn name(self) -> &'static str {
        self.0.name()
    }

    pub(super) fn is_utf16(self) -> bool {
        self.0 == UTF_16LE || self.0 == UTF_16BE
    }

    /// What to give when a kept file is read again, so that no later guess reads it otherwise.
    pub(crate) fn to_record(bytes: &[u8], given: Option<Self>) -> Option<Self> {
        if str::from_utf8(bytes).is_ok() {
            return given;
        }
        Some(Self::stated(bytes, given).unwrap_or_else(|| Self::guessed(bytes)))
    }

    /// The encoding in which release 0.1 read a file that it kept, since it recorded only a given one.
    pub(crate) fn unrecorded(bytes: &[u8]) -> Option<Self> {
        match bytes.iter().position(|&byte| byte == 0) {
            Some(zero) => Some(Self(if zero % 2 == 1 { UTF_16LE } else { UTF_16BE })),
            None if str::from_utf8(bytes).is_ok() => None,
            None => Self::declared(bytes).filter(|named| named.0 != UTF_8).or(Some(Self::LATIN_1)),
        }
    }

    /// The encoding that a byte order mark, the user or the file's markup names.
    pub(super) fn stated(bytes: &[u8], given: Option<Self>) -> Option<Self> {
        let marked = encoding_rs::Encoding::for_bom(bytes).map(|(encoding, _)| Self(encoding));
        marked.or(given).or_else(|| Self::declared(bytes))
    }

    /// The encoding that an XML declaration or a `<meta>` of HTML names.
    fn declared(bytes: &[u8]) -> Option<Self> {
        static DECLARATION: LazyLock<Regex> = LazyLock::new(|| {
            let places = r"<\?xml[^>]*encoding|(?s:<.*?)?<meta[^>]*charset";
            Regex::new(&format!(r#"(?i-u)^\s*(?:{places})\s*=\s*["']?([\w:.-]+)"#))
                .expect("the pattern is tested")
        });
        let label = DECLARATION.captures(&bytes[..bytes.len().min(4096)])?.get(1)?;
        // A declaration that can be read as ASCII is not in UTF-16, whatever it says.
        encoding_rs::Encoding::for_label_no_replacement(label.as_bytes())
            .map(|encoding| Self(encoding.output_encoding()))
    }

    /// The likeliest legacy encoding. Lines of ASCII tell nothing, and are passed over.
    pub(super) fn guessed(bytes: &[u8]) -> Self {
        let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
        let lines = bytes.split_inclusive(|&byte| byte == b'\n').filter(|line| !line.is_ascii());
        let sample = Vec::from_iter(lines.flatten().copied().take(GUESSED_BYTES));
        detector.feed(&sample, sample.len() < GUESSED_BYTES);
        Self(detector.guess(None, Utf8Detection::Deny))
    }
}
