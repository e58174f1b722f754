//! A compiled dictionary as a file.
//!
//! Inside the seal, the tags are a line of JSON. Then come the classes and the nodes, each list
//! after its length. Numbers are LEB128, and an arc gives the distance back to its target.

use std::io::{self, Write};

use flate2::Compression;

use super::automaton::Automaton;
use super::{Dictionary, EncodedReading, ReadingTag};
use crate::files::Seal;

const SEAL: Seal = Seal {
    what: "dictionary",
    version: 1,
    command: "enrich convert LEXICON --to dictionary --out FILE",
};
const MAX_WORDS: u64 = 1 << 30;

impl Dictionary {
    pub(crate) fn is_one(bytes: &[u8]) -> bool {
        SEAL.is_on(bytes)
    }

    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let mut content = serde_json::to_vec(&self.tags)?;
        content.push(b'\n');
        put(&mut content, &[self.classes.len() as u32]);
        for class in &self.classes {
            put(&mut content, &[class.len() as u32]);
            for EncodedReading { cut, add, tag } in class {
                put(&mut content, &[*cut, *tag, add.len() as u32]);
                content.extend(add.bytes());
            }
        }
        put(&mut content, &[self.automaton.nodes().end]);
        for node in self.automaton.nodes() {
            let arcs = self.automaton.arcs(node);
            put(&mut content, &[self.automaton.class(node), arcs.len() as u32]);
            for &(letter, target) in arcs {
                put(&mut content, &[letter.into(), node - target]);
            }
        }
        SEAL.write(out, &content, Compression::default())
    }

    pub(crate) fn read(bytes: &[u8]) -> Result<Self, String> {
        SEAL.read(bytes, |_, content| {
            let (head, rest) =
                content.split_at(content.iter().position(|&byte| byte == b'\n')? + 1);
            let (tags, mut rest): (Vec<ReadingTag>, _) =
                (serde_json::from_slice(head).ok()?, Cursor(rest));
            let classes = rest.list(|rest| rest.list(|rest| rest.entry(tags.len())))?;
            let automaton = Automaton::from_nodes((0..rest.number()?).map(|node| {
                let class = rest.number().filter(|&class| (class as usize) < classes.len())?;
                let arcs = rest.list(|rest| {
                    Some((char::from_u32(rest.number()?)?, node.checked_sub(rest.number()?)?))
                });
                Some((class, arcs?))
            }))?;
            let is_sound = automaton.word_count() <= MAX_WORDS && classes.first()?.is_empty();
            is_sound.then_some(Self { automaton, classes, tags })
        })
    }
}

fn put(content: &mut Vec<u8>, numbers: &[u32]) {
    for &(mut number) in numbers {
        while number >= 0x80 {
            content.push(number as u8 | 0x80);
            number >>= 7;
        }
        content.push(number as u8);
    }
}

struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    fn number(&mut self) -> Option<u32> {
        let length = self.0.iter().take(5).position(|byte| byte & 0x80 == 0)? + 1;
        let bytes = self.0.split_off(..length)?;
        Some(bytes.iter().rev().fold(0, |number, byte| number << 7 | u32::from(byte & 0x7F)))
    }

    fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        (0..self.number()?).map(|_| item(self)).collect()
    }

    fn entry(&mut self, tags: usize) -> Option<EncodedReading> {
        let (cut, tag, length) = (self.number()?, self.number()?, self.number()?);
        let add = str::from_utf8(self.0.split_off(..length as usize)?).ok()?.into();
        ((tag as usize) < tags).then_some(EncodedReading { cut, add, tag })
    }
}

#[cfg(test)]
mod tests {
    use std::io::Read;

    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(200))]

        #[test]
        fn it_reads_back_and_no_content_makes_it_panic(
            words in vec(("[abé ]{1,6}", "[abéè]{0,6}"), 0..20),
            place: usize,
            byte: u8,
        ) {
            let tags = vec![ReadingTag { upos: "X".into(), features: "_".into(), code: "x".into() }];
            let dictionary = Dictionary::new(words.iter().map(|(a, b)| (&**a, &**b, 0)).collect(), tags);
            let mut file = Vec::new();
            dictionary.write(&mut file).unwrap();
            prop_assert_eq!(&Dictionary::read(&file).unwrap(), &dictionary);
            for (form, lemma) in &words {
                prop_assert!(dictionary.readings(form).any(|reading| reading.lemma() == *lemma));
            }

            let mut content = Vec::new();
            let packed = &file["enrich dictionary\n".len() + 4 + 32..];
            flate2::read::GzDecoder::new(packed).read_to_end(&mut content).unwrap();
            let place = place % content.len();
            content[place] = byte;
            file.clear();
            SEAL.write(&mut file, &content, Compression::fast()).unwrap();
            if let Ok(damaged) = Dictionary::read(&file) {
                damaged.paradigms(["a"]);
            }
        }
    }
}
