//! Writing a DELAF. The lines that a lexicon was read from stay as they are, while they hold.

use std::cell::LazyCell;
use std::io::{self, Write};

use rustc_hash::{FxHashMap, FxHashSet};

use super::line::{self, DelafLine};
use super::{CATEGORIES, CategoryCache};
use crate::files::{Tally, embedded_rows};
use crate::formats::Tagset;
use crate::lexicon::{Features, LexemeId, Lexicon};

const INFLECTIONS: &str = include_str!("../../../../models/tagsets/dela-inflections.tsv");

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::formats) enum Flavour {
    Utf8,
    /// Little-endian, with a byte-order mark and CRLF, as Unitex saves it.
    Utf16,
}

impl Flavour {
    fn write_line(self, out: &mut impl Write, line: &str) -> io::Result<()> {
        match self {
            Self::Utf8 => writeln!(out, "{line}"),
            Self::Utf16 => {
                let mut units = line.encode_utf16().chain("\r\n".encode_utf16());
                units.try_for_each(|unit| out.write_all(&unit.to_le_bytes()))
            }
        }
    }
}

/// A lexeme, a form and a tag.
type TaggedForm<'a> = (LexemeId, &'a str, &'a str);

pub(in crate::formats) fn write(
    out: &mut impl Write,
    lexicon: &Lexicon,
    flavour: Flavour,
    tagset: &Tagset,
    lost: &mut Tally,
) -> io::Result<()> {
    if flavour == Flavour::Utf16 {
        out.write_all(b"\xFF\xFE")?;
    }
    let mut categories = CategoryCache::new(tagset).map_err(io::Error::other)?;
    let mut written = FxHashSet::default();
    let held = LazyCell::new(|| numbered_readings(lexicon));
    for document in lexicon.documents.iter().filter(|document| document.is_delaf()) {
        for content in str::from_utf8(&document.bytes).map_err(io::Error::other)?.lines() {
            let Some(Ok(line)) = DelafLine::parse(content) else {
                flavour.write_line(out, content)?;
                continue;
            };
            let upos = categories.upos(line.codes).unwrap_or_else(|category| category);
            match readings_of(&line, upos, lexicon, &held) {
                Some(readings) => {
                    flavour.write_line(out, content).map(|()| written.extend(readings))?
                }
                None if line.comment().is_empty() => {}
                None => flavour.write_line(out, line.comment())?,
            }
        }
    }
    let mut translated = FxHashMap::default();
    for (id, lexeme) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        let left = lexeme.inflections().filter(|&(form, tag)| {
            written.is_empty() || !written.contains(&held[&(id, form, tag)])
        });
        for same in left.collect::<Vec<_>>().chunk_by(|a, b| a.0 == b.0) {
            let mut tags: Vec<String> = Vec::new();
            for &(_, tag) in same {
                let translate = || code(&lexeme.upos, tag, &mut categories);
                let code = translated.entry((&lexeme.upos, tag)).or_insert_with(translate);
                if !tag.is_empty() && tag != code && !code.contains(':') {
                    lost.add("a tag that has no inflection code", 1, || tag.to_owned());
                }
                if !tags.contains(code) {
                    tags.push(code.clone());
                }
            }
            let lines = line::written(same[0].0, &lexeme.lemma, &tags);
            lines.iter().try_for_each(|line| flavour.write_line(out, line))?;
        }
    }
    Ok(())
}

fn numbered_readings(lexicon: &Lexicon) -> FxHashMap<TaggedForm<'_>, usize> {
    let readings = lexicon
        .in_file_order()
        .flat_map(|(id, lexeme)| lexeme.inflections().map(move |(form, tag)| (id, form, tag)));
    readings.zip(0..).collect()
}

/// The numbers of a line's readings. None unless the lexicon still has all that the line says.
fn readings_of(
    line: &DelafLine<'_>,
    upos: &str,
    lexicon: &Lexicon,
    held: &FxHashMap<TaggedForm<'_>, usize>,
) -> Option<Vec<usize>> {
    let id = lexicon.find(&line.lemma(), upos)?;
    let said = line.forms().flat_map(|form| line.tags().map(move |tag| (form.clone(), tag)));
    said.map(|(form, tag)| held.get(&(id, &form, &tag)).copied()).collect()
}

/// The tag itself if it is a DELAF's. Otherwise the usual category, and the features in letters.
fn code<'a>(upos: &str, tag: &'a str, categories: &mut CategoryCache<'a>) -> String {
    let codes = tag.split(':').next().unwrap_or_default();
    let category = codes.split('+').next().unwrap_or_default();
    let is_category = categories.tagset.exactly(category).is_some() || category == upos;
    if is_category && categories.upos(codes).unwrap_or_else(|unmapped| unmapped) == upos {
        return tag.to_owned();
    }
    let usual = embedded_rows(CATEGORIES.1).find(|[_, listed]| *listed == upos && upos != "X");
    let features = categories.tagset.features(tag);
    let mut inflections = vec![String::new()];
    let rows: Vec<[&str; 3]> = embedded_rows(INFLECTIONS).collect();
    for place in rows.chunk_by(|a, b| a[0] == b[0]) {
        let holds =
            |written| Features::parse(written).is_some_and(|required| features.includes(&required));
        let letters: Vec<&str> =
            place.iter().filter(|row| holds(row[2])).map(|row| row[1]).collect();
        if !letters.is_empty() {
            let longer = |start: &String| {
                Vec::from_iter(letters.iter().map(|letter| [start, *letter].concat()))
            };
            inflections = inflections.iter().flat_map(longer).collect();
        }
    }
    let inflections =
        inflections.iter().filter(|letters| !letters.is_empty()).flat_map(|letters| [":", letters]);
    std::iter::once(usual.map_or(upos, |[tag, _]| tag)).chain(inflections).collect()
}
