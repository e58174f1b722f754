//! A saved tagger. It includes the lexicon, so the file is all that tagging needs.
//!
//! Inside the seal, version 3 is a line with the writing system, and then the model in the wire
//! format of `postcard`. Version 2 is the model alone. So the order and the
//! types of the fields of everything that a [`TaggerModel`] holds are part of the format.

use std::io::{self, Write};
use std::path::Path;

use flate2::Compression;

use super::model::TaggerModel;
use super::{Tagger, Version, version_1};
use crate::files::{InputError, OutputError, Seal, Source, StagedFile};
use crate::text::WritingSystem;

const SEAL: Seal =
    Seal { what: "tagger", version: 3, command: "enrich tag --train FILE --save MODEL" };

impl Tagger {
    /// Loads a tagger that this release or an earlier one has saved.
    pub fn load(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        Self::read(&Source::read(path)?.bytes).map_err(|cause| InputError::new(path, cause))
    }

    /// Like [`load`](Self::load), from the content of such a file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, InputError> {
        Self::read(bytes).map_err(|cause| InputError::new("the tagger".as_ref(), cause))
    }

    /// Saves it in one file, which `enrich tag --model` takes too.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), OutputError> {
        StagedFile::write(path.as_ref(), |out| self.write(out))?.commit()
    }

    /// Whether these bytes begin as a saved tagger does.
    pub(crate) fn is_one(bytes: &[u8]) -> bool {
        SEAL.is_on(bytes)
    }

    /// Writes what [`save`](Self::save) puts in the file.
    pub fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Version::Current(model) = &self.version else {
            return Err(io::Error::other("a tagger of version 1 is not saved again"));
        };
        let line = model.writing().to_json() + "\n";
        let content = postcard::to_extend(model, line.into_bytes()).map_err(io::Error::other)?;
        SEAL.write(out, &content, Compression::fast())
    }

    fn read(bytes: &[u8]) -> Result<Self, String> {
        let parse = |version, content: &[u8]| match version {
            1 => Some(Version::First(version_1::OldModel::parse(content)?.into())),
            2 => parse_model(content, &WritingSystem::default()),
            _ => {
                let end = content.iter().position(|&byte| byte == b'\n')?;
                let writing =
                    WritingSystem::from_json(str::from_utf8(&content[..end]).ok()?).ok()?;
                parse_model(&content[end + 1..], &writing)
            }
        };
        SEAL.read(bytes, parse).map(Self::new)
    }
}

fn parse_model(content: &[u8], writing: &WritingSystem) -> Option<Version> {
    let mut model: Box<TaggerModel> = postcard::from_bytes(content).ok()?;
    model.set_writing(writing);
    model.is_sound().then_some(Version::Current(model))
}
