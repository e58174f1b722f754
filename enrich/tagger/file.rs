//! A saved tagger: a name, a version, a checksum, then the gzipped content.
//!
//! The content is a line of JSON, each feature's hash in order of row, and the weights, all
//! little-endian. It includes the lexicon, so the file is all that tagging needs.

use std::io::{self, Read, Write};

use flate2::Compression;
use flate2::read::GzDecoder;
use flate2::write::GzEncoder;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};

use super::crf::Crf;
use super::dictionary::Listing;
use super::{Dictionary, MAX_TAGS, Tagger};
use crate::text::unpacking_limit;

const MAGIC: &[u8] = b"enrich tagger\n";
const VERSION: u32 = 1;

#[derive(Serialize, Deserialize)]
struct Head {
    tags: Vec<String>,
    features: usize,
    lexicon: Listing,
}

impl Tagger {
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let head = Head {
            tags: self.tags.clone(),
            features: self.rows.len(),
            lexicon: self.dictionary.listing.clone(),
        };
        let mut hashes = vec![0; self.rows.len()];
        self.rows.iter().for_each(|(&hash, &row)| hashes[row as usize] = hash);
        let mut content = serde_json::to_vec(&head)?;
        content.push(b'\n');
        content.extend(hashes.iter().flat_map(|hash| hash.to_le_bytes()));
        content.extend(self.crf.weights.iter().flat_map(|weight| weight.to_le_bytes()));
        let mut packer = GzEncoder::new(Vec::new(), Compression::fast());
        packer.write_all(&content)?;
        let packed = packer.finish()?;
        [MAGIC, &VERSION.to_le_bytes(), &Sha256::digest(&packed), &packed]
            .into_iter()
            .try_for_each(|part| out.write_all(part))
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<Self, String> {
        let rest = bytes
            .strip_prefix(MAGIC)
            .ok_or("this is not a tagger; make one with `enrich tag --train FILE --save MODEL`")?;
        let damaged = || "the tagger is truncated or damaged; copy or train it again".to_owned();
        let (&version, rest) = rest.split_first_chunk().ok_or_else(damaged)?;
        match u32::from_le_bytes(version) {
            VERSION => {}
            version => {
                return Err(format!(
                    "a tagger of version {version} needs a newer enrich; this one reads {VERSION}"
                ));
            }
        }
        let (checksum, packed) = rest.split_first_chunk::<32>().ok_or_else(damaged)?;
        (Sha256::digest(packed)[..] == *checksum)
            .then(|| Self::unpack(packed))
            .flatten()
            .ok_or_else(damaged)
    }

    fn unpack(packed: &[u8]) -> Option<Self> {
        let mut content = Vec::new();
        GzDecoder::new(packed)
            .take(unpacking_limit(packed.len() as u64))
            .read_to_end(&mut content)
            .ok()?;
        let (head, numbers) = content.split_at(content.iter().position(|&byte| byte == b'\n')? + 1);
        let Head { tags, features, lexicon } = serde_json::from_slice(head).ok()?;
        let (hashes, weights) = numbers.split_at_checked(features.checked_mul(8)?)?;
        let weights: Vec<f32> =
            weights.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect();
        let fits = (1..=MAX_TAGS).contains(&tags.len())
            && weights.len() == (tags.len() + features) * tags.len();
        fits.then_some(Self {
            rows: hashes
                .as_chunks()
                .0
                .iter()
                .map(|&bytes| u64::from_le_bytes(bytes))
                .zip(0..)
                .collect(),
            crf: Crf { tags: tags.len(), weights },
            dictionary: Dictionary::from_listing(lexicon)?,
            tags,
        })
    }
}
