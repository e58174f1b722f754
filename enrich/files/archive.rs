//! Archives of files, in zip and tar, and the documents that are zip files themselves.

use std::io::Cursor;
use std::path::Path;

use zip::ZipArchive;

use super::InputError;
use super::hidden::is_passed_over;
use super::packing::Allowance;

/// A file of an archive: its path there, and its bytes, unpacked.
pub(super) type ArchivedFile = (String, Vec<u8>);

/// Every office document has one of these parts: the first in OOXML, the second in OpenDocument.
const DOCUMENT_PARTS: [&str; 2] = ["[Content_Types].xml", "mimetype"];

/// A tar archive ends with blocks of zeros, and nothing else shows that no member is missing.
const TAR_END: [u8; 512] = [0; 512];

pub(super) fn is_zip(bytes: &[u8]) -> bool {
    bytes.starts_with(b"PK\x03\x04") || bytes.starts_with(b"PK\x05\x06")
}

pub(super) fn is_tar(bytes: &[u8]) -> bool {
    matches!(bytes.get(257..263), Some(b"ustar\0" | b"ustar "))
}

/// A zip file, whose parts are unpacked when they are asked for.
pub(crate) struct Zip<'a> {
    archive: ZipArchive<Cursor<&'a [u8]>>,
    path: &'a Path,
    allowance: Allowance<'a>,
}

impl<'a> Zip<'a> {
    pub(crate) fn open(path: &'a Path, bytes: &'a [u8]) -> Result<Self, InputError> {
        let archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| {
            InputError::new(path, format!("the zip data is truncated or damaged ({error})"))
        })?;
        Ok(Self { archive, path, allowance: Allowance::new(path, bytes.len()) })
    }

    pub(crate) fn has(&self, part: &str) -> bool {
        self.archive.index_for_name(part).is_some()
    }

    /// Whether it is one document, such as a workbook, and not a collection of files.
    pub(super) fn is_document(&self) -> bool {
        DOCUMENT_PARTS.iter().any(|part| self.has(part))
    }

    pub(crate) fn part(&mut self, name: &str) -> Result<Option<Vec<u8>>, InputError> {
        let Some(index) = self.archive.index_for_name(name) else { return Ok(None) };
        Ok(self.member(index)?.map(|(_, bytes)| bytes))
    }

    /// The files of the archive in order of name, as a folder is read.
    pub(super) fn members(mut self) -> Result<Vec<ArchivedFile>, InputError> {
        let mut members = Vec::new();
        for index in 0..self.archive.len() {
            members.extend(self.member(index)?);
        }
        Ok(sorted(members))
    }

    fn member(&mut self, index: usize) -> Result<Option<ArchivedFile>, InputError> {
        let unreadable = |error| {
            InputError::new(self.path, format!("cannot be unpacked ({error}); unpack it first"))
        };
        let file = self.archive.by_index(index).map_err(unreadable)?;
        let name = inner_path(&file.name().map_err(unreadable)?);
        let Some(name) = name.filter(|_| file.is_file()) else { return Ok(None) };
        let bytes = self.allowance.read("zip", file)?;
        Ok(Some((name, self.allowance.unpack(bytes)?)))
    }
}

pub(super) fn tar_members(path: &Path, bytes: &[u8]) -> Result<Vec<ArchivedFile>, InputError> {
    if !bytes.ends_with(&TAR_END) {
        return Err(InputError::new(path, "the tar archive is truncated: its end mark is missing"));
    }
    let damaged = |error| InputError::new(path, format!("the tar archive is damaged ({error})"));
    let (mut members, mut allowance) = (Vec::new(), Allowance::new(path, bytes.len()));
    // What follows a block of zeros is read too, since `cat` leaves one between two archives.
    let mut archive = tar::Archive::new(bytes);
    archive.set_ignore_zeros(true);
    for entry in archive.entries().map_err(damaged)? {
        let entry = entry.map_err(damaged)?;
        if entry.header().entry_type().is_file()
            && let Some(name) = inner_path(&String::from_utf8_lossy(&entry.path_bytes()))
        {
            let bytes = allowance.read("tar", entry)?;
            members.push((name, allowance.unpack(bytes)?));
        }
    }
    Ok(sorted(members))
}

/// A member's cleaned path, or `None` for a file that is passed over in a folder too. Some tools on
/// Windows part folders with `\`.
fn inner_path(name: &str) -> Option<String> {
    let parts = name.split(['/', '\\']).filter(|part| !matches!(*part, "" | "." | ".."));
    let parts = Vec::from_iter(parts);
    (!parts.is_empty() && !parts.iter().any(|part| is_passed_over(part))).then(|| parts.join("/"))
}

fn sorted(mut members: Vec<ArchivedFile>) -> Vec<ArchivedFile> {
    members.sort_by(|(a, _), (b, _)| Path::new(a).cmp(Path::new(b)));
    members
}
