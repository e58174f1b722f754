//! Checked reading of the little-endian values that model files are made of.

use std::io::{self, BufRead, Read};

use rustc_hash::FxHashSet;

use crate::embedding::MAX_DIMENSION;
use crate::files::excerpt;

const MAX_WORD_BYTES: u64 = 1 << 16;
const MAX_NGRAM: u32 = 64;

pub(super) fn invalid(cause: impl ToString) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidData, cause.to_string())
}

pub(super) fn require(holds: bool, cause: impl FnOnce() -> String) -> io::Result<()> {
    if holds { Ok(()) } else { Err(invalid(cause())) }
}

/// finalfusion's error with its causes, which its own message leaves out.
pub(super) fn explained(error: finalfusion::error::Error) -> io::Error {
    let causes = std::iter::successors(Some(&error as &dyn std::error::Error), |e| e.source());
    let truncated = |cause: &dyn std::error::Error| cause.to_string().contains("fill whole buffer");
    if causes.clone().any(truncated) {
        return io::ErrorKind::UnexpectedEof.into();
    }
    invalid(causes.map(ToString::to_string).collect::<Vec<_>>().join(": "))
}

pub(super) fn check_dimension(dimension: u64) -> io::Result<()> {
    require((1..=MAX_DIMENSION as u64).contains(&dimension), || {
        format!("the vector dimension is {dimension}; it must be from 1 to {MAX_DIMENSION}")
    })
}

pub(super) fn check_ngram_lengths(min: u32, max: u32) -> io::Result<()> {
    require(1 <= min && min <= max && max <= MAX_NGRAM, || {
        format!("n-grams of {min} to {max} characters; lengths must be from 1 to {MAX_NGRAM}")
    })
}

/// The words of a vocabulary so far, kept to find duplicates.
#[derive(Default)]
pub(super) struct SeenWords(FxHashSet<Vec<u8>>);

impl SeenWords {
    pub(super) fn add(&mut self, word: &[u8]) -> io::Result<()> {
        require(self.0.insert(word.to_vec()), || {
            format!("duplicate word {}; keep one", excerpt(&String::from_utf8_lossy(word)))
        })
    }
}

pub(super) struct Scanner<R> {
    pub(super) reader: R,
    /// The most bytes that the file can hold.
    size: u64,
    position: u64,
}

impl<R: BufRead> Scanner<R> {
    pub(super) fn new(reader: R, size: u64) -> Self {
        Self { reader, size, position: 0 }
    }

    pub(super) fn position(&self) -> u64 {
        self.position
    }

    pub(super) fn is_at_end(&mut self) -> io::Result<bool> {
        Ok(self.reader.fill_buf()?.is_empty())
    }

    /// Multiplies `factors` into a number of bytes, and fails unless the file has room for them.
    pub(super) fn room_for(&self, factors: &[u64]) -> io::Result<u64> {
        let bytes = factors.iter().fold(1, |product: u64, &factor| product.saturating_mul(factor));
        let fits = bytes <= self.size.saturating_sub(self.position);
        fits.then_some(bytes).ok_or_else(|| io::ErrorKind::UnexpectedEof.into())
    }

    pub(super) fn array<const N: usize>(&mut self) -> io::Result<[u8; N]> {
        let mut bytes = [0; N];
        self.reader.read_exact(&mut bytes)?;
        self.position += N as u64;
        Ok(bytes)
    }

    pub(super) fn u32(&mut self) -> io::Result<u32> {
        self.array().map(u32::from_le_bytes)
    }

    pub(super) fn u64(&mut self) -> io::Result<u64> {
        self.array().map(u64::from_le_bytes)
    }

    /// Reads as many bytes as the product of `factors` into `sink`.
    pub(super) fn copy(&mut self, factors: &[u64], sink: &mut impl io::Write) -> io::Result<()> {
        let bytes = self.room_for(factors)?;
        self.position += bytes;
        let copied = io::copy(&mut self.reader.by_ref().take(bytes), sink)?;
        (copied == bytes).then_some(()).ok_or_else(|| io::ErrorKind::UnexpectedEof.into())
    }

    pub(super) fn skip(&mut self, factors: &[u64]) -> io::Result<()> {
        self.copy(factors, &mut io::sink())
    }

    /// The bytes before the next `end`, which is consumed.
    pub(super) fn until(&mut self, end: u8) -> io::Result<Vec<u8>> {
        let mut word = Vec::new();
        let read = self.reader.by_ref().take(MAX_WORD_BYTES).read_until(end, &mut word)? as u64;
        self.position += read;
        match word.pop() {
            Some(last) if last == end => Ok(word),
            _ if read == MAX_WORD_BYTES => Err(invalid("a word is longer than 64 KiB")),
            _ => Err(io::ErrorKind::UnexpectedEof.into()),
        }
    }
}

/// A word that is not UTF-8 can match no form. It gets a name that collides with no other word.
pub(super) fn valid_or_renamed(word: Vec<u8>, index: u64) -> Vec<u8> {
    if str::from_utf8(&word).is_ok() { word } else { format!("\u{FFFD}\u{1}{index}").into_bytes() }
}
