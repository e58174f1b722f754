//! Finding input files and getting at their bytes.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};

use sha2::{Digest, Sha256};
use walkdir::WalkDir;

use super::archive::{self, Zip};
use super::hidden::is_passed_over;
use super::packing::{Allowance, MAX_FILE_BYTES, Packing};
use super::{InputError, unpacked_name, unpacking_limit};

/// An input file, in memory and unpacked.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(crate) path: PathBuf,
    /// The name of what came out: `a.txt` for `a.txt.gz`, or for a zip file that holds only that.
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    /// SHA-256 of the file as stored.
    pub(crate) checksum: String,
}

impl Source {
    pub(crate) fn read(path: &Path) -> Result<Self, InputError> {
        let fault = |error| InputError::io(path, &error);
        let file = File::open(path).map_err(fault)?;
        let size = file.metadata().map_err(fault)?.len();
        Self::new(path, read_within(path, file, size, MAX_FILE_BYTES)?)
    }

    /// Reads a file, or standard input if the path is missing or `-`.
    pub(crate) fn read_or_stdin(path: Option<&Path>) -> Result<Self, InputError> {
        if let Some(path) = path.filter(|path| *path != "-") {
            return Self::read(path);
        }
        let name = Path::new("standard input");
        Self::new(name, read_within(name, io::stdin(), 0, MAX_FILE_BYTES)?)
    }

    pub(crate) fn new(
        path: impl Into<PathBuf>,
        bytes: impl Into<Vec<u8>>,
    ) -> Result<Self, InputError> {
        let (path, bytes) = (path.into(), bytes.into());
        let checksum = hex(&Sha256::digest(&bytes));
        let bytes = Allowance::new(&path, bytes.len()).unpack(bytes)?;
        let mut source = Self { name: name_of(&path), path, bytes, checksum };
        if source.is_zip_archive()
            && let Ok([only]) = <[Self; 1]>::try_from(source.members()?)
        {
            (source.name, source.bytes) = (only.name, only.bytes);
        }
        Ok(source)
    }

    /// The extension of the unpacked name, in lower case.
    pub(crate) fn extension(&self) -> String {
        self.name.rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
    }

    pub(crate) fn is_zip(&self) -> bool {
        archive::is_zip(&self.bytes)
    }

    pub(crate) fn is_tar(&self) -> bool {
        archive::is_tar(&self.bytes)
    }

    /// Whether it holds files, as a folder does.
    pub(crate) fn is_archive(&self) -> bool {
        self.is_tar() || self.is_zip_archive()
    }

    fn is_zip_archive(&self) -> bool {
        let is_named_so = self.path.extension().is_some_and(|end| end.eq_ignore_ascii_case("zip"));
        self.is_zip() && self.zip().map_or(is_named_so, |zip| !zip.is_document())
    }

    pub(crate) fn zip(&self) -> Result<Zip<'_>, InputError> {
        Zip::open(&self.path, &self.bytes)
    }

    /// The files of an archive. Their paths lie under its own, as in `texts.zip/a.txt`.
    pub(crate) fn members(&self) -> Result<Vec<Self>, InputError> {
        let members = if self.is_tar() {
            archive::tar_members(&self.path, &self.bytes)?
        } else {
            self.zip()?.members()?
        };
        let source = |(inner, bytes): archive::ArchivedFile| {
            let (path, checksum) = (self.path.join(inner), hex(&Sha256::digest(&bytes)));
            Self { name: name_of(&path), path, bytes, checksum }
        };
        Ok(members.into_iter().map(source).collect())
    }
}

fn name_of(path: &Path) -> String {
    unpacked_name(&path.file_name().unwrap_or_default().to_string_lossy()).to_owned()
}

/// Reads a file of at most `limit` bytes. `size` is 0 for a pipe, which shows its length only as it
/// is read.
fn read_within(path: &Path, file: impl Read, size: u64, limit: u64) -> Result<Vec<u8>, InputError> {
    let mut bytes = Vec::new();
    if size <= limit {
        bytes.reserve_exact(size as usize);
        file.take(limit + 1)
            .read_to_end(&mut bytes)
            .map_err(|error| InputError::io(path, &error))?;
    }
    if size.max(bytes.len() as u64) > limit {
        return Err(InputError::new(
            path,
            format!("the file is larger than {} GiB; split it", limit >> 30),
        ));
    }
    Ok(bytes)
}

/// A path's extension in lower case, looking through `.gz` and the like.
pub(crate) fn extension_of(path: &Path) -> String {
    name_of(path).rsplit_once('.').map_or("", |(_, extension)| extension).to_lowercase()
}

/// Streams a file that may be too large to hold twice, unpacking it if need be.
/// Also gives the most bytes that can come out.
pub(crate) fn open_unpacked(path: &Path) -> io::Result<(Box<dyn BufRead>, u64)> {
    const BUFFER: usize = 1 << 16;
    let file = File::open(path)?;
    let size = file.metadata()?.len();
    let mut reader = BufReader::with_capacity(BUFFER, file);
    let start = reader.fill_buf()?;
    if let Some(packing) = Packing::of(start) {
        let limit = unpacking_limit(size);
        let unpacker = packing.reader(reader).take(limit);
        Ok((Box::new(BufReader::with_capacity(BUFFER, unpacker)), limit))
    } else if archive::is_zip(start) {
        // The table of contents is at the end, so a zip file cannot be streamed.
        let bytes = Source::read(path).map_err(io::Error::other)?.bytes;
        let size = bytes.len() as u64;
        Ok((Box::new(io::Cursor::new(bytes)), size))
    } else {
        Ok((Box::new(reader), size))
    }
}

/// The files that `paths` name, folders read recursively in order of name.
///
/// Hidden files, editors' leftovers and the folder `except` are passed over, and a file that
/// is named twice is listed once.
pub(crate) fn files_under(
    paths: &[PathBuf],
    except: Option<&Path>,
) -> Result<Vec<PathBuf>, InputError> {
    let except = except.and_then(|path| path.canonicalize().ok());
    let mut seen = std::collections::HashSet::new();
    let mut files = Vec::new();
    for root in paths {
        fs::metadata(root).map_err(|error| InputError::io(root, &error))?;
        let walk = WalkDir::new(root).follow_links(true).sort_by_file_name().into_iter();
        let wanted = |entry: &walkdir::DirEntry| {
            let excepted = except.is_some() && entry.path().canonicalize().ok() == except;
            entry.depth() == 0
                || !(excepted || is_passed_over(&entry.file_name().to_string_lossy()))
        };
        for entry in walk.filter_entry(wanted) {
            let entry = entry.map_err(|error| {
                InputError::new(error.path().unwrap_or(root), format!("cannot be read: {error}"))
            })?;
            let named_or_regular = entry.depth() == 0 || entry.file_type().is_file();
            if named_or_regular && !entry.file_type().is_dir() {
                let path = entry.into_path();
                if seen.insert(path.canonicalize().unwrap_or_else(|_| path.clone())) {
                    files.push(path);
                }
            }
        }
    }
    Ok(files)
}

/// Whether two paths lead to one file that exists, as two spellings do on Windows and macOS.
pub(crate) fn same_file(a: &Path, b: &Path) -> bool {
    // Opening a pipe would wait for its writer.
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// SHA-256 of a file, read in pieces.
pub(crate) fn checksum_file(path: &Path) -> io::Result<String> {
    let mut reader = BufReader::with_capacity(1 << 20, File::open(path)?);
    let mut hasher = Sha256::new();
    loop {
        let piece = reader.fill_buf()?;
        let length = piece.len();
        if length == 0 {
            return Ok(hex(&hasher.finalize()));
        }
        hasher.update(piece);
        reader.consume(length);
    }
}

pub(crate) fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::with_capacity(2 * bytes.len()), |mut digits, byte| {
        digits.extend(
            [byte >> 4, byte & 15].into_iter().filter_map(|half| char::from_digit(half.into(), 16)),
        );
        digits
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn files_and_pipes_are_read_up_to_the_limit() {
        let read =
            |length: usize, size| read_within("a".as_ref(), &vec![0; length][..], size, 10).ok();
        for (at_limit, over_limit) in [(10, 11), (0, 0)] {
            assert_eq!(read(10, at_limit), Some(vec![0; 10]));
            assert_eq!(read(11, over_limit), None);
        }
    }
}
