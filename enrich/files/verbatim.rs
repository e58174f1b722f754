//! A text as it was saved, so that it can be edited and saved again with nothing else changed.

use std::ops::Range;
use std::path::Path;

use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE};
use unicode_normalization::{UnicodeNormalization, is_nfc, is_nfd};

use super::decode::to_unicode;
use super::{Encoding, InputError, TextFile};
use crate::Silent;

const BYTE_ORDER_MARK: char = '\u{FEFF}';

pub(crate) struct Verbatim {
    /// The text with its own line ends and accents, and without a byte order mark.
    pub(crate) text: TextFile,
    encoding: &'static encoding_rs::Encoding,
    has_mark: bool,
}

impl Verbatim {
    pub(crate) fn decode(
        path: &Path,
        bytes: &[u8],
        given: Option<Encoding>,
    ) -> Result<Self, InputError> {
        let (mut content, Encoding(mut encoding)) =
            to_unicode(path, bytes.to_vec(), given, &Silent)?;
        // ASCII is read as UTF-8, but what is added must be in the encoding that the file is said to have.
        if encoding == UTF_8
            && bytes.is_ascii()
            && let Some(Encoding(stated)) = Encoding::stated(bytes, None).or(given)
        {
            encoding = stated.output_encoding();
        }
        let has_mark = content.starts_with(BYTE_ORDER_MARK);
        if has_mark {
            content.remove(0);
        }
        Ok(Self { text: TextFile { path: path.to_owned(), content }, encoding, has_mark })
    }

    /// Whether its encoding has all these characters.
    pub(crate) fn can_hold(&self, text: &str) -> bool {
        !self.encoding.encode(text).2
    }

    /// The file with each range replaced. What is new takes on the file's line ends and accents,
    /// and a character that the encoding lacks becomes a numeric reference.
    /// An edit that overlaps an earlier one is left out.
    pub(crate) fn edited(&self, mut edits: Vec<(Range<usize>, String)>) -> Vec<u8> {
        let content = &self.text.content;
        let line_end = match content.find(['\r', '\n']).map(|first| &content[first..]) {
            Some(rest) if rest.starts_with("\r\n") => "\r\n",
            Some(rest) if rest.starts_with('\r') => "\r",
            _ => "\n",
        };
        let is_decomposed = is_nfd(content) && !is_nfc(content);
        edits.sort_by_key(|(range, _)| (range.start, range.end));
        let mut edited = String::from_iter(self.has_mark.then_some(BYTE_ORDER_MARK));
        let mut done = 0;
        for (range, new) in edits {
            if range.start < done {
                continue;
            }
            let new = new.replace('\n', line_end);
            edited.push_str(&content[done..range.start]);
            edited.push_str(&if is_decomposed { new.nfd().collect() } else { new });
            done = range.end;
        }
        edited.push_str(&content[done..]);
        if self.encoding == UTF_16LE {
            edited.encode_utf16().flat_map(u16::to_le_bytes).collect()
        } else if self.encoding == UTF_16BE {
            edited.encode_utf16().flat_map(u16::to_be_bytes).collect()
        } else {
            self.encoding.encode(&edited).0.into_owned()
        }
    }
}
