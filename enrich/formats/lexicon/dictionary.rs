//! Between a lexicon and a compiled dictionary.

use std::io::BufRead;
use std::path::Path;

use rustc_hash::FxHashMap;

use super::Import;
use crate::files::{InputError, Source, open_unpacked};
use crate::formats::Tagset;
use crate::language::morphology::dictionary::{Dictionary, ReadingTag};
use crate::lexicon::{Field, Lexeme, Lexicon, Provenance};

pub(crate) fn compile(lexicon: &Lexicon, tagset: &Tagset) -> Dictionary {
    let (mut readings, mut tags, mut numbers) = (Vec::new(), Vec::new(), FxHashMap::default());
    for (_, lexeme) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        for (form, code) in lexeme.inflections() {
            let number = numbers.entry((&lexeme.upos, code)).or_insert_with(|| {
                let features = tagset.features(code).to_string();
                tags.push(ReadingTag {
                    upos: lexeme.upos.clone(),
                    features,
                    code: code.to_owned(),
                });
                tags.len() as u32 - 1
            });
            readings.push((form, &*lexeme.lemma, *number));
        }
    }
    Dictionary::new(readings, tags)
}

/// Only a regular file is looked into, since a pipe can be read but once.
pub(crate) fn is_compiled(path: &Path) -> bool {
    let begins_so =
        |(mut reader, _): (Box<dyn BufRead>, u64)| reader.fill_buf().is_ok_and(Dictionary::is_one);
    path.is_file() && open_unpacked(path).is_ok_and(begins_so)
}

pub(crate) fn open(source: &Source) -> Result<Dictionary, InputError> {
    Dictionary::read(&source.bytes).map_err(|cause| InputError::new(&source.path, cause))
}

pub(super) fn read(source: &Source, mut import: Import<'_>) -> Result<(), InputError> {
    open(source)?.for_each(|form, reading| {
        let (lemma, ReadingTag { upos, code, .. }) = (reading.lemma(), reading.tag);
        let upos = import.upos_or_tag(import.reading.tagset.upos(upos), upos, || form.to_owned());
        let new = || Lexeme { origin: import.origin.clone(), ..Lexeme::new(&lemma, upos) };
        let lexeme = import.builder.entry(&lemma, upos, new);
        lexeme.add(Field::Forms, form, Provenance::default()).tags.insert(code);
    });
    import.finish();
    Ok(())
}
