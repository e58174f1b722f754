//! Formats with a line for each form and tag: `.mlex`, UniMorph and CoNLL-UL.

use std::io::{self, Write};

use rustc_hash::FxHashMap;

use super::alexina::usual_category;
use super::triples::FormCollector;
use crate::files::{InputError, Tally, TextFile, count, write_row, write_unquoted_row};
use crate::formats::Tagset;
use crate::lexicon::{Features, Lexeme, Lexicon};

fn inflections(lexicon: &Lexicon) -> impl Iterator<Item = (&Lexeme, &str, &str)> {
    let lexemes = lexicon.in_file_order().map(|(_, lexeme)| lexeme).filter(|lexeme| lexeme.holds());
    lexemes.flat_map(|lexeme| lexeme.inflections().map(move |(form, tag)| (lexeme, form, tag)))
}

pub(super) fn write_mlex(out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
    inflections(lexicon).try_for_each(|(lexeme, form, tag)| {
        write_unquoted_row(out, [form, usual_category(&lexeme.upos), &lexeme.lemma, tag])
    })
}

/// Lemma, form and features. Tags of other tagsets are translated, as far as a map knows them.
pub(super) fn write_unimorph(
    out: &mut impl Write,
    lexicon: &Lexicon,
    tagset: &Tagset,
    lost: &mut Tally,
) -> io::Result<()> {
    let (mut translated, mut written) = (FxHashMap::default(), rustc_hash::FxHashSet::default());
    for lexeme in lexicon.lexemes().iter().filter(|lexeme| lexeme.word() != lexeme.lemma) {
        lost.add("a homograph number", 1, || lexeme.lemma.clone());
    }
    for (lexeme, form, tag) in inflections(lexicon) {
        let translate = || {
            (
                tagset.unimorph(&lexeme.upos, tag).map(std::rc::Rc::<str>::from),
                tagset.features(tag).is_empty(),
            )
        };
        let (features, is_opaque) = translated.entry((&lexeme.upos, tag)).or_insert_with(translate);
        match features {
            Some(features) if written.insert((lexeme.word(), form, features.clone())) => {
                if *is_opaque && !tag.is_empty() && **features != *tag {
                    lost.add("a tag of which no feature is known", 1, || tag.to_owned());
                }
                write_row(out, [lexeme.word(), form, features])?;
            }
            Some(_) => {}
            None => lost.add("a form whose part of speech it lacks", 1, || lexeme.lemma.clone()),
        }
    }
    Ok(())
}

/// FROM, TO, FORM, LEMMA, UPOS, CPOS, FEATS and MISC. A form is a lattice of one edge.
pub(super) fn write_conllul(
    out: &mut impl Write,
    lexicon: &Lexicon,
    tagset: &Tagset,
    lost: &mut Tally,
) -> io::Result<()> {
    for lexeme in lexicon.lexemes().iter().filter(|lexeme| !Tagset::is_upos(&lexeme.upos)) {
        lost.add("a part of speech outside UD, which becomes X", 1, || lexeme.upos.clone());
    }
    let mut translated = FxHashMap::default();
    inflections(lexicon).try_for_each(|(lexeme, form, tag)| {
        let features = translated.entry(tag).or_insert_with(|| tagset.features(tag).to_string());
        let native_tag =
            tag.strip_suffix(&**features).filter(|_| features != "_").map_or(tag, str::trim_end);
        let native_tag = if native_tag.is_empty() { "_" } else { native_tag };
        let upos = if Tagset::is_upos(&lexeme.upos) { &lexeme.upos } else { Lexeme::UNKNOWN };
        let number = lexeme.lemma[lexeme.word().len()..].trim();
        let misc = if number.is_empty() { "_".to_owned() } else { format!("Homograph={number}") };
        write_unquoted_row(out, ["0", "1", form, lexeme.word(), upos, native_tag, features, &misc])
    })
}

pub(super) fn is_conllul(text: &TextFile, extension: &str) -> bool {
    let first = text.content.lines().find(|line| !line.is_empty() && !line.starts_with('#'));
    extension == "conllul"
        || first.is_some_and(|line| line.starts_with("0\t1\t") && line.split('\t').count() >= 8)
}

pub(super) fn read_conllul(
    text: &TextFile,
    mut collector: FormCollector<'_>,
) -> Result<(), InputError> {
    let mut unkept = Tally::default();
    for (line, content) in
        text.lines().filter(|(_, line)| !line.trim().is_empty() && !line.starts_with('#'))
    {
        match content.split('\t').map(str::trim).collect::<Vec<_>>()[..] {
            // The token that the next edges spell out.
            [span, ..] if span.contains('-') => {}
            [_, _, form, lemma, upos, native_tag, features, misc, ..] => {
                let number = misc.split('|').find_map(|item| item.strip_prefix("Homograph="));
                let is_kept = |item: &&str| *item == "_" || item.starts_with("Homograph=");
                for item in misc.split('|').filter(|item| !item.is_empty() && !is_kept(item)) {
                    collector.import.list(line, "an item of MISC that is not kept", item);
                    unkept.add(item, 1, || format!("line {line}"));
                }
                let [upos, native_tag, features] =
                    [upos, native_tag, features].map(|cell| if cell == "_" { "" } else { cell });
                // The features stand beside a tag that no map turns into just them.
                let mapped = collector.import.reading.tagset.features(native_tag);
                let is_implied = Features::parse(features).is_some_and(|given| given == mapped);
                let tag = if is_implied {
                    native_tag.to_owned()
                } else {
                    format!("{native_tag} {features}")
                };
                // An underscore is a lemma only of the underscore itself.
                let lemma = match lemma {
                    "_" if form != "_" => String::new(),
                    _ => [lemma, number.unwrap_or_default()].concat(),
                };
                collector.add(line, [form, &lemma, upos, tag.trim()]);
            }
            _ => {
                return Err(text.error(
                    line,
                    "CoNLL-UL has FROM, TO, FORM, LEMMA, UPOS, CPOS, FEATS and MISC, between tabs",
                ));
            }
        }
    }
    if let Some(examples) = unkept.examples() {
        let items = count(unkept.total(), "item");
        collector.import.warn(&format!("{items} of MISC not kept: {examples}"));
    }
    collector.finish();
    Ok(())
}
