//! The compressors that pack a single file, and how far we let anything unpack.

use std::io::{BufRead, Read};
use std::path::Path;

use super::InputError;

pub(super) const MAX_FILE_BYTES: u64 = 8 << 30;
/// A packed file may grow to this size, or by [`MAX_EXPANSION`] if that is more.
const ALWAYS_UNPACKED_BYTES: u64 = 256 << 20;
const MAX_EXPANSION: u64 = 200;
/// An xz file says how much memory it needs. The strongest preset asks for 65 MiB.
const MAX_XZ_KIBIBYTES: u32 = 1 << 20;
const SUFFIXES: [&str; 4] = [".gz", ".xz", ".bz2", ".zip"];

#[derive(Clone, Copy)]
pub(super) enum Packing {
    Gzip,
    Xz,
    Bzip2,
}

impl Packing {
    /// Recognises a compressor by the first bytes of a file.
    pub(super) fn of(bytes: &[u8]) -> Option<Self> {
        match bytes {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            [0xFD, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            // A text may begin with `BZh` too, so the mark of a block or of the end must follow.
            [b'B', b'Z', b'h', b'1'..=b'9', rest @ ..]
                if rest.starts_with(b"1AY&SY") || rest.starts_with(b"\x17rE8P\x90") =>
            {
                Some(Self::Bzip2)
            }
            _ => None,
        }
    }

    /// A reader that unpacks. Files that were joined by `cat` come out as one.
    pub(super) fn reader<'a>(self, packed: impl BufRead + 'a) -> Box<dyn Read + 'a> {
        match self {
            Self::Gzip => Box::new(flate2::bufread::MultiGzDecoder::new(packed)),
            Self::Xz => {
                Box::new(lzma_rust2::XzReader::new_mem_limit(packed, true, MAX_XZ_KIBIBYTES))
            }
            Self::Bzip2 => Box::new(bzip2::bufread::MultiBzDecoder::new(packed)),
        }
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Xz => "xz",
            Self::Bzip2 => "bzip2",
        }
    }
}

/// How large a packed file of `packed` bytes may become.
pub(crate) fn unpacking_limit(packed: u64) -> u64 {
    packed.saturating_mul(MAX_EXPANSION).clamp(ALWAYS_UNPACKED_BYTES, MAX_FILE_BYTES)
}

/// A file's name without `.gz` or the like.
pub(crate) fn unpacked_name(name: &str) -> &str {
    let Some(dot) = name.rfind('.') else { return name };
    let is_packed = SUFFIXES.iter().any(|suffix| suffix.eq_ignore_ascii_case(&name[dot..]));
    if is_packed { &name[..dot] } else { name }
}

/// What may still be unpacked from one file, however its packings are nested.
pub(super) struct Allowance<'a> {
    path: &'a Path,
    limit: u64,
    used: u64,
}

impl<'a> Allowance<'a> {
    pub(super) fn new(path: &'a Path, packed_bytes: usize) -> Self {
        Self { path, limit: unpacking_limit(packed_bytes as u64), used: 0 }
    }

    /// Reads all that comes out of an unpacker, within the allowance. `kind` names the packing in
    /// errors.
    pub(super) fn read(&mut self, kind: &str, unpacker: impl Read) -> Result<Vec<u8>, InputError> {
        let mut bytes = Vec::new();
        if let Err(error) = unpacker.take(self.limit - self.used + 1).read_to_end(&mut bytes) {
            let cause = format!("the {kind} data is truncated or damaged ({error})");
            return Err(InputError::new(self.path, cause));
        }
        if self.used + bytes.len() as u64 > self.limit {
            let cause = format!("unpacks to more than {} MiB; unpack it first", self.limit >> 20);
            return Err(InputError::new(self.path, cause));
        }
        self.used += bytes.len() as u64;
        Ok(bytes)
    }

    /// Unpacks bytes if they are packed, and otherwise gives them back as they are.
    pub(super) fn unpack(&mut self, bytes: Vec<u8>) -> Result<Vec<u8>, InputError> {
        match Packing::of(&bytes) {
            Some(packing) => self.read(packing.name(), packing.reader(&*bytes)),
            None => Ok(bytes),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_packed_file_may_grow_200_times_within_bounds() {
        assert_eq!([1, 2 << 20, 1 << 30].map(unpacking_limit), [256 << 20, 400 << 20, 8 << 30]);
    }

    #[test]
    fn the_members_of_an_archive_share_one_allowance() {
        let mut allowance = Allowance { path: "a.zip".as_ref(), limit: 10, used: 0 };
        assert!(allowance.read("zip", &[0; 6][..]).is_ok());
        assert!(allowance.read("zip", &[0; 4][..]).is_ok());
        assert!(allowance.read("zip", &[0; 1][..]).is_err());
    }
}
