//! A saved tagger. It includes the lexicon, so the file is all that tagging needs.
//!
//! Inside the seal, version 2 is the model in the wire format of `postcard`. So the order and the
//! types of the fields of everything that a [`Model`] holds are part of the format.

use std::io::{self, Write};

use flate2::Compression;

use super::model::Model;
use super::{Tagger, Version, version_1};
use crate::text::Seal;

const SEAL: Seal =
    Seal { what: "tagger", version: 2, command: "enrich tag --train FILE --save MODEL" };

impl Tagger {
    pub(crate) fn is_one(bytes: &[u8]) -> bool {
        SEAL.is_on(bytes)
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let Version::Current(model) = &self.0 else {
            return Err(io::Error::other("a tagger of version 1 is not saved again"));
        };
        let content = postcard::to_stdvec(model).map_err(io::Error::other)?;
        SEAL.write(out, &content, Compression::fast())
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<Self, String> {
        let parse = |version, content: &[u8]| match version {
            1 => Some(Version::First(version_1::Model::parse(content)?.into())),
            _ => {
                let model: Box<Model> = postcard::from_bytes(content).ok()?;
                model.is_sound().then_some(Version::Current(model))
            }
        };
        SEAL.read(bytes, parse).map(Self)
    }
}
