//! Writing a lexicon as Alexina: its own files, with only the lines changed that have to be.
//!
//! The files are read again, and the lexicon is compared with what they say. So it does not
//! matter how it came to differ: by review, by an edit, or by being joined with a table.

mod editor;
mod patch;

use rustc_hash::FxHashMap;

use self::editor::Editor;
use self::patch::Patch;
use super::annotation::HAS_VARIANT;
use super::{Categories, Folder, Volume, lexemes};
use crate::formats::Reading;
use crate::lexicon::{Document, Fact, Field, Lexeme, Lexicon, LexiconBuilder, Status};
use crate::morphology::NO_CLASS;
use crate::syntax::UNCHANGED;
use crate::text::{InputError, Tally, count};

/// The list that takes lexemes which the files lack.
const ADDED: &str = "added";

/// The files of the lexicon as it now is.
pub(crate) fn write_back(
    lexicon: &Lexicon,
    reading: Reading<'_>,
) -> Result<Vec<Document>, InputError> {
    let mut documents = lexicon.documents.clone();
    let mut lost = Tally::default();
    // The first pass gives each new lexeme a bare entry, and the second gives every entry its facts.
    for _ in 0..2 {
        let folder = Folder::of_documents(&documents, reading.encoding)?;
        let is_complete = folder.with_volumes(&crate::Silent, |volumes, diagnostics| {
            let (mut categories, mut written) =
                (Categories::new(reading.tagset)?, LexiconBuilder::default());
            lexemes::add(volumes, diagnostics, &mut categories, &mut written)?;
            let written = written.build();
            let missing = lexicon
                .in_file_order()
                .map(|(_, lexeme)| lexeme)
                .filter(|lexeme| written.find(&lexeme.lemma, &lexeme.upos).is_none());
            let missing: Vec<&Lexeme> =
                missing.filter(|lexeme| can_be_written(&lexeme.lemma)).collect();
            let is_complete = missing.is_empty();
            let patches = match is_complete {
                true => changes(lexicon, &written, volumes, &mut categories, &mut lost),
                false => bare_entries(&missing, volumes),
            };
            for (name, patch) in patches {
                let decoded = folder.file(&name).map(|file| folder.quietly(file)).transpose()?;
                patch.apply(
                    document(&mut documents, name),
                    decoded.as_ref().map_or("", |text| &text.content),
                    reading.observer,
                );
            }
            Ok::<_, InputError>(is_complete)
        })?;
        if is_complete {
            warn_of_losses(lexicon, lost, reading);
            return Ok(documents);
        }
    }
    Err(InputError::new(
        format!("{ADDED}.ilex").as_ref(),
        "a new lexeme does not read back as itself; is its tag a category of another part of speech?",
    ))
}

fn document(documents: &mut Vec<Document>, name: String) -> &mut Document {
    let place = documents.iter().position(|document| document.name == name).unwrap_or_else(|| {
        documents.push(Document { name, bytes: Vec::new() });
        documents.len() - 1
    });
    &mut documents[place]
}

/// In the first column, `#` begins a comment and `___` a sense.
fn can_be_written(word: &str) -> bool {
    !word.starts_with('#') && !word.contains("___")
}

/// An entry with no inflection class for each lexeme, and its citation form as its first form.
fn bare_entries(lexemes: &[&Lexeme], volumes: &[Volume<'_>]) -> Vec<(String, Patch)> {
    let mut numbers: FxHashMap<String, usize> = FxHashMap::default();
    for entry in volumes
        .iter()
        .filter(|volume| volume.texts.name == ADDED)
        .flat_map(|volume| &volume.entries)
    {
        *numbers.entry(entry.lemma().into_owned()).or_default() += 1;
    }
    let lines = lexemes.iter().map(|lexeme @ Lexeme { lemma, upos, .. }| {
        let number = numbers.entry(lemma.clone()).or_default();
        *number += 1;
        let entry = format!(
            "{lemma}\t{NO_CLASS}\t100;Lemma;{};;upos={upos};{UNCHANGED}",
            Categories::usual(upos)
        );
        (entry, format!("{}\t{lemma}_____{number}\t", lexeme.citation_form()))
    });
    let (entries, forms) = lines.unzip();
    vec![
        (format!("{ADDED}.ilex"), Patch::appending(entries)),
        (format!("{ADDED}.mf"), Patch::appending(forms)),
    ]
}

fn changes(
    lexicon: &Lexicon,
    written: &Lexicon,
    volumes: &[Volume<'_>],
    categories: &mut Categories,
    lost: &mut Tally,
) -> Vec<(String, Patch)> {
    let mut editors: Vec<Editor<'_>> = volumes.iter().map(Editor::new).collect();
    let mut places: FxHashMap<usize, Vec<(usize, usize)>> = FxHashMap::default();
    for (number, volume) in volumes.iter().enumerate() {
        for (index, entry) in volume.entries.iter().enumerate() {
            let id = written.find(&entry.lemma(), lexemes::upos(volume, index, categories));
            id.into_iter().for_each(|id| places.entry(id).or_default().push((number, index)));
        }
    }
    let places_of =
        |lemma: &str, upos: &str| written.find(lemma, upos).map_or(&[][..], |id| &places[&id]);
    for (_, lexeme) in lexicon.in_file_order() {
        let Some(old) = written.find(&lexeme.lemma, &lexeme.upos).map(|id| &written[id]) else {
            lost.add("a lemma with `#` or `___`", 1, || lexeme.lemma.clone());
            continue;
        };
        let own = places_of(&lexeme.lemma, &lexeme.upos);
        let mut note = |done: bool, what: &str| {
            if !done {
                lost.add(what, 1, || lexeme.lemma.clone());
            }
        };
        let main_of = |fact: &Fact| {
            if fact.field == Field::VariantOf { places_of(&fact.value, &lexeme.upos) } else { &[] }
        };
        for fact in lacking(lexeme, old) {
            note(
                own.iter().any(|&(volume, entry)| editors[volume].add(entry, fact)),
                "a fact that its entry has no place for",
            );
            main_of(fact).first().inspect(|&&(volume, entry)| {
                editors[volume].annotate(entry, HAS_VARIANT, &lexeme.lemma, &fact.provenance)
            });
        }
        // In the model the citation form is always a form, whether or not it is listed.
        for fact in lacking(old, lexeme)
            .filter(|fact| fact.field != Field::Forms || fact.value != lexeme.citation_form())
        {
            let removals =
                own.iter().filter(|&&(volume, entry)| editors[volume].remove(entry, fact)).count();
            let from_main = main_of(fact)
                .iter()
                .filter(|&&(volume, entry)| {
                    editors[volume].unannotate(entry, HAS_VARIANT, &lexeme.lemma)
                })
                .count();
            note(removals + from_main > 0, "the removal of a fact that a class generates");
        }
    }
    editors.into_iter().flat_map(Editor::patches).collect()
}

/// The facts of `lexeme` that `other` lacks. What is only proposed is not written.
fn lacking<'a>(lexeme: &'a Lexeme, other: &'a Lexeme) -> impl Iterator<Item = &'a Fact> {
    let has = |fact: &Fact| {
        other.facts.iter().any(|own| (own.field, &own.value) == (fact.field, &fact.value))
    };
    lexeme.facts.iter().filter(move |fact| fact.provenance.status != Status::Proposed && !has(fact))
}

fn warn_of_losses(lexicon: &Lexicon, mut lost: Tally, reading: Reading<'_>) {
    for lexeme in lexicon.lexemes().iter().filter(|lexeme| !lexeme.residue.cells.is_empty()) {
        lost.add("a cell of your own columns", lexeme.residue.cells.len(), || lexeme.lemma.clone());
    }
    if let Some(examples) = lost.examples() {
        reading
            .observer
            .warn(&format!("Alexina cannot hold {}: {examples}", count(lost.total(), "thing")));
    }
}
