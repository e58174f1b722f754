//! The envelope of the binary files that we store: a name, a version, a checksum, then gzip.

use std::io::{self, BufWriter, Read, Write};

use flate2::Compression;
use flate2::bufread::GzDecoder;
use flate2::write::GzEncoder;
use sha2::{Digest, Sha256};

use super::unpacking_limit;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Seal {
    /// The file begins with `enrich`, this word and a line break.
    pub(crate) what: &'static str,
    pub(crate) version: u32,
    /// The command that makes such a file.
    pub(crate) command: &'static str,
}

impl Seal {
    fn magic(self) -> String {
        format!("enrich {}\n", self.what)
    }

    pub(crate) fn is_on(self, bytes: &[u8]) -> bool {
        bytes.starts_with(self.magic().as_bytes())
    }

    pub(crate) fn write(
        self,
        out: &mut impl Write,
        content: &[u8],
        effort: Compression,
    ) -> io::Result<()> {
        self.write_with(out, effort, |packer| packer.write_all(content))
    }

    /// Like [`Self::write`], for content that need not be held whole before it is packed.
    pub(crate) fn write_with(
        self,
        out: &mut impl Write,
        effort: Compression,
        content: impl FnOnce(&mut BufWriter<GzEncoder<Vec<u8>>>) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut packer = BufWriter::with_capacity(1 << 16, GzEncoder::new(Vec::new(), effort));
        content(&mut packer)?;
        let packed = packer.into_inner()?.finish()?;
        [self.magic().as_bytes(), &self.version.to_le_bytes(), &Sha256::digest(&packed), &packed]
            .into_iter()
            .try_for_each(|part| out.write_all(part))
    }

    /// Reads a file of this version or an earlier one. `parse` is told which, and gives `None` if
    /// the content makes no sense.
    pub(crate) fn read<T>(
        self,
        bytes: &[u8],
        parse: impl FnOnce(u32, &[u8]) -> Option<T>,
    ) -> Result<T, String> {
        let Self { what, version, command } = self;
        let rest = bytes
            .strip_prefix(self.magic().as_bytes())
            .ok_or_else(|| format!("this is not a {what}; make one with `{command}`"))?;
        let damaged = || format!("the {what} is truncated or damaged; copy or make it again");
        let (&found, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
        let found = u32::from_le_bytes(found);
        if found > version {
            return Err(format!(
                "a {what} of version {found} needs a newer enrich; this one reads up to {version}"
            ));
        }
        let (checksum, packed) = rest.split_first_chunk::<32>().ok_or_else(damaged)?;
        let mut content = Vec::new();
        let mut unpacker = GzDecoder::new(packed).take(unpacking_limit(packed.len() as u64));
        let is_whole = found > 0
            && Sha256::digest(packed)[..] == *checksum
            && unpacker.read_to_end(&mut content).is_ok();
        is_whole.then(|| parse(found, &content)).flatten().ok_or_else(damaged)
    }
}
