//! The DELAF, a list of inflected forms. A form's tag is its whole code, such as `V+z1:P1p`.

mod line;
mod write;

use rustc_hash::FxHashMap;

use self::line::{DelafLine, MissingPart};
pub(super) use self::write::{Flavour, write};
use super::Import;
use crate::files::{InputError, TextFile, unpacked_name};
use crate::formats::Tagset;
use crate::lexicon::{Document, Field, Lexeme, Provenance};

const CATEGORIES: (&str, &str) =
    ("models/tagsets/dela.tsv", include_str!("../../../../models/tagsets/dela.tsv"));
const SAMPLED_LINES: usize = 50;

fn sample(text: &TextFile) -> impl Iterator<Item = (usize, Result<DelafLine<'_>, MissingPart>)> {
    text.lines()
        .filter_map(|(number, line)| Some((number, DelafLine::parse(line)?)))
        .take(SAMPLED_LINES)
}

pub(super) fn recognises(text: &TextFile, extension: &str) -> bool {
    let has_category = |line: &DelafLine<'_>| {
        let category = line.codes.split('+').next().unwrap_or_default();
        category.starts_with(|sign: char| sign.is_ascii_uppercase())
            && category.bytes().all(|sign| sign.is_ascii_uppercase() || sign.is_ascii_digit())
            && !line.has_a_third_cell()
    };
    let fitting = sample(text).filter(|(_, line)| line.as_ref().is_ok_and(has_category)).count();
    let is_tabbed = text.lines().take(SAMPLED_LINES).all(|(_, line)| line.contains('\t'));
    let is_named = matches!(extension, "dic" | "delaf" | "delas" | "dela");
    let has_commas = || sample(text).any(|(_, line)| line != Err(MissingPart::Comma));
    !is_tabbed && (2 * fitting > sample(text).count() || (is_named && has_commas()))
}

/// The parts of speech of the codes, each looked up once.
struct CategoryCache<'a> {
    tagset: Tagset,
    known: FxHashMap<&'a str, Option<&'static str>>,
}

impl<'a> CategoryCache<'a> {
    fn new(tagset: &Tagset) -> Result<Self, InputError> {
        Ok(Self { tagset: tagset.with_map(CATEGORIES)?, known: FxHashMap::default() })
    }

    /// The UPOS of a category with its codes. If no map knows it, the category is the error.
    fn upos(&mut self, codes: &'a str) -> Result<&'static str, &'a str> {
        let mut parts = codes.split('+');
        let category = parts.next().unwrap_or_default();
        let upos = self.known.entry(codes).or_insert_with(|| {
            let mut refined = parts.map(|code| format!("{category}+{code}"));
            refined.find_map(|tag| self.tagset.exactly(&tag)).or_else(|| self.tagset.upos(category))
        });
        upos.ok_or(category)
    }
}

pub(super) fn read(text: &TextFile, mut import: Import<'_>) -> Result<(), InputError> {
    if let Some((number, Err(missing))) = sample(text).next()
        && sample(text).all(|(_, line)| line.is_err())
    {
        let cause = match missing {
            MissingPart::Dot => "this is a DELAS, which lists lemmas with their inflection class; \
                              inflect it, and give the DELAF"
                .to_owned(),
            missing => format!("{}; a DELAF has lines such as `vont,aller.V:P3p`", missing.cause()),
        };
        return Err(text.error(number, cause));
    }
    let mut categories = CategoryCache::new(import.reading.tagset)?;
    for (number, content) in text.lines() {
        match DelafLine::parse(content) {
            None => {}
            Some(Err(missing)) => import.skip(number, missing.cause(), content),
            Some(Ok(line)) => {
                let (lemma, upos) = (line.lemma(), categories.upos(line.codes));
                let category = upos.err().unwrap_or_default();
                let upos = import.upos_or_tag(upos.ok(), category, || format!("line {number}"));
                let new = || Lexeme::imported(&lemma, upos, &import.origin, number);
                let lexeme = import.builder.entry(&lemma, upos, new);
                for form in line.forms() {
                    let fact = lexeme.add(Field::Forms, &form, Provenance::default());
                    line.tags().for_each(|tag| fact.tags.insert(&tag));
                }
            }
        }
    }
    let name = unpacked_name(&import.origin).trim_end_matches(Document::DELAF);
    let name = [name, Document::DELAF].concat();
    import.builder.keep(Document { name, bytes: text.content.clone().into_bytes() });
    import.finish();
    Ok(())
}
