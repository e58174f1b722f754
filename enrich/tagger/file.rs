//! A saved tagger.
//!
//! Inside the seal are a line of JSON, each feature's hash in order of row, and the weights, all
//! little-endian. It includes the lexicon, so the file is all that tagging needs.

use std::io::{self, Write};

use flate2::Compression;
use serde::{Deserialize, Serialize};

use super::crf::Crf;
use super::dictionary::Listing;
use super::{Dictionary, MAX_TAGS, Tagger};
use crate::text::Seal;

const SEAL: Seal =
    Seal { what: "tagger", version: 1, command: "enrich tag --train FILE --save MODEL" };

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
        SEAL.write(out, &content, Compression::fast())
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<Self, String> {
        SEAL.read(bytes, Self::parse)
    }

    fn parse(content: &[u8]) -> Option<Self> {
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
