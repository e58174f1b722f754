//! Writing a lexicon as Alexina: its own files, with only the lines changed that have to be.
//!
//! The files are read again, and the lexicon is compared with what they say. So it does not
//! matter how it came to differ: by review, by an edit, or by being joined with a table.

mod editor;
mod mending;
mod patch;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::editor::VolumeEditor;
use self::patch::Patch;
use super::annotation::HAS_VARIANT;
use super::new_entries::{self, can_be_written};
use super::{AlexinaFolder, CategoryMap, Volume, lexemes, makefile};
use crate::files::{InputError, Tally};
use crate::formats::ReadOptions;
use crate::lexicon::{Document, Fact, Field, Lexeme, LexemeId, Lexicon, LexiconBuilder};

/// Begins the name of a list that is added to an existing lexicon.
const ADDED: &str = "added-";

/// The files of the lexicon as it now is. `language` names its morphology, if it has none yet.
pub(crate) fn write_back(
    lexicon: &Lexicon,
    language: &str,
    reading: ReadOptions<'_>,
    lost: &mut Tally,
) -> Result<Vec<Document>, InputError> {
    let mut documents: Vec<Document> = lexicon.alexina_documents().cloned().collect();
    let writable = || {
        let lexemes = lexicon.in_file_order().map(|(_, lexeme)| lexeme);
        lexemes.filter(|lexeme| lexeme.holds() && can_be_written(&lexeme.lemma))
    };
    if !documents.iter().any(|document| AlexinaFolder::is_list(document.name.as_ref())) {
        let lexemes: Vec<&Lexeme> = writable().collect();
        documents.extend(first_documents(&lexemes, language));
        let is_written = |fact: &Fact| fact.field == Field::Forms && can_be_written(&fact.value);
        if lexemes.len() == lexicon.len()
            && lexemes.iter().all(|lexeme| lexeme.facts.iter().all(is_written))
        {
            return Ok(documents);
        }
    }
    let mut outdated = OutdatedForms::default();
    if !lexicon.verdicts.mendings.is_empty() {
        patch(&mut documents, lexicon, reading, |written| {
            mendings(lexicon, written, &mut outdated, lost)
        })?;
    }
    // The first pass gives each new lexeme an entry, and the second gives every entry its facts.
    for _ in 0..2 {
        let mut is_complete = false;
        patch(&mut documents, lexicon, reading, |written| {
            let is_missing =
                |lexeme: &&Lexeme| written.lexicon.find(&lexeme.lemma, &lexeme.upos).is_none();
            let missing = Vec::from_iter(writable().filter(is_missing));
            is_complete = missing.is_empty();
            if is_complete {
                changes(lexicon, written, &outdated, lost)
            } else {
                additions(&missing, written.folder)
            }
        })?;
        if is_complete {
            return Ok(documents);
        }
    }
    Err(InputError::new(
        format!("{ADDED}*.ilex").as_ref(),
        "a new lexeme does not read back as itself; is its tag a category of another part of speech?",
    ))
}

/// By lexeme, the forms that a class made of its former lemma. The class now makes the right ones.
type OutdatedForms = FxHashMap<LexemeId, FxHashSet<String>>;

/// What the files say now, before they are patched.
struct CurrentFiles<'a> {
    folder: &'a AlexinaFolder,
    volumes: &'a [Volume<'a>],
    lexicon: Lexicon,
    /// The entries of each lexeme, by the places of their volumes and their places there.
    places: FxHashMap<LexemeId, Vec<(usize, usize)>>,
}

impl CurrentFiles<'_> {
    fn places_of(&self, lemma: &str, upos: &str) -> &[(usize, usize)] {
        self.lexicon.find(lemma, upos).map_or(&[], |id| &self.places[&id])
    }
}

/// Reads the documents, and applies the patches that `plan` then makes for them by name.
fn patch(
    documents: &mut Vec<Document>,
    lexicon: &Lexicon,
    reading: ReadOptions<'_>,
    plan: impl FnOnce(&CurrentFiles<'_>) -> Vec<(String, Patch)>,
) -> Result<(), InputError> {
    let folder = &AlexinaFolder::of_documents(documents, lexicon, reading.encoding)?;
    folder.with_volumes(&crate::Silent, |volumes, diagnostics| {
        let (mut categories, mut builder) =
            (CategoryMap::new(reading.tagset)?, LexiconBuilder::new(reading.writing));
        lexemes::add(volumes, diagnostics, &mut categories, &mut builder)?;
        let (lexicon, mut places) = (builder.build(), FxHashMap::<_, Vec<_>>::default());
        for (number, volume) in volumes.iter().enumerate() {
            for (index, entry) in volume.entries.iter().enumerate() {
                let id =
                    lexicon.find(&entry.lemma(), lexemes::upos(volume, index, &mut categories));
                if let Some(id) = id {
                    places.entry(id).or_default().push((number, index));
                }
            }
        }
        for (name, patch) in plan(&CurrentFiles { folder, volumes, lexicon, places }) {
            let decoded = folder.file(&name).map(|file| folder.quietly(file)).transpose()?;
            let decoded = decoded.as_ref().map_or("", |text| &text.content);
            patch.apply(document(documents, name), decoded, reading.observer);
        }
        Ok(())
    })
}

/// An entry for each lexeme. A new list is named in the makefile, or it would pass for a draft.
fn additions(lexemes: &[&Lexeme], folder: &AlexinaFolder) -> Vec<(String, Patch)> {
    let mut files = new_entries::lines(lexemes, None, ADDED);
    if let Some((_, named)) = folder.named_lists(&crate::Silent) {
        let lists = files.keys().filter_map(|name| name.strip_suffix(".ilex"));
        let new = lists.filter(|list| named.iter().all(|name| name != list));
        files.insert(makefile::NAME.to_owned(), new.map(makefile::line_adding).collect());
    }
    files.into_iter().map(|(name, lines)| (name, Patch::appending(lines))).collect()
}

/// The lists of a lexicon that has none, and the classes that their forms suggest.
fn first_documents(lexemes: &[&Lexeme], language: &str) -> Vec<Document> {
    let induced = new_entries::induce(lexemes);
    let lists = new_entries::lines(lexemes, Some(&induced), "").into_iter();
    let lists =
        lists.map(|(name, lines)| (name, lines.iter().flat_map(|line| [line, "\n"]).collect()));
    let morphology =
        (format!("morpho.{language}"), new_entries::morphology(&induced.classes, language));
    lists
        .chain([morphology])
        .map(|(name, text): (_, String)| Document { name, bytes: text.into_bytes() })
        .collect()
}

fn document(documents: &mut Vec<Document>, name: String) -> &mut Document {
    let place = documents.iter().position(|document| document.name == name).unwrap_or_else(|| {
        documents.push(Document { name, bytes: Vec::new() });
        documents.len() - 1
    });
    &mut documents[place]
}

/// Corrects the names of entries, and drops those of lexemes that were removed or fused.
fn mendings(
    lexicon: &Lexicon,
    written: &CurrentFiles<'_>,
    outdated: &mut OutdatedForms,
    lost: &mut Tally,
) -> Vec<(String, Patch)> {
    let mut editors: Vec<VolumeEditor<'_>> =
        written.volumes.iter().map(VolumeEditor::new).collect();
    let mut by_volume = vec![BTreeMap::new(); editors.len()];
    for (id, mending) in BTreeMap::from_iter(lexicon.mendings_of(&written.lexicon)) {
        let old = &written.lexicon[id];
        if mending.present.as_ref().is_some_and(|(lemma, _)| !can_be_written(lemma)) {
            continue;
        }
        for &(volume, entry) in &written.places[&id] {
            if written.volumes[volume].entries[entry].is_derived {
                lost.add("the correction or removal of a derivative", 1, || old.lemma.clone());
                continue;
            }
            by_volume[volume].insert(entry, mending);
            let renamed = mending
                .present
                .as_ref()
                .filter(|(lemma, _)| !mending.is_fusion && *lemma != old.lemma);
            let Some((lemma, upos)) = renamed else { continue };
            match editors[volume].forms_made_anew(entry, lemma).zip(lexicon.find(lemma, upos)) {
                Some((forms, id)) => outdated.entry(id).or_default().extend(forms),
                None => {
                    lost.add("the class of a lemma that no longer fits it", 1, || lemma.clone())
                }
            }
        }
        for link in old.held(Field::VariantOf) {
            for &(volume, entry) in written.places_of(&link.value, &old.upos) {
                if editors[volume].unannotate(entry, HAS_VARIANT, &old.lemma)
                    && let Some((lemma, _)) =
                        mending.present.as_ref().filter(|_| !mending.is_fusion)
                {
                    editors[volume].annotate(entry, HAS_VARIANT, lemma, &link.provenance);
                }
            }
        }
    }
    editors.iter_mut().zip(&by_volume).for_each(|(editor, mendings)| editor.mend(mendings));
    editors.into_iter().flat_map(VolumeEditor::patches).collect()
}

fn changes(
    lexicon: &Lexicon,
    files: &CurrentFiles<'_>,
    outdated: &OutdatedForms,
    lost: &mut Tally,
) -> Vec<(String, Patch)> {
    let mut editors: Vec<VolumeEditor<'_>> = files.volumes.iter().map(VolumeEditor::new).collect();
    let (written, places_of) =
        (&files.lexicon, |lemma: &str, upos: &str| files.places_of(lemma, upos));
    for (id, lexeme) in lexicon.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
        let Some(old) = written.find(&lexeme.lemma, &lexeme.upos).map(|id| &written[id]) else {
            lost.add("a lemma with `#` or `___`", 1, || lexeme.lemma.clone());
            continue;
        };
        let entries = places_of(&lexeme.lemma, &lexeme.upos);
        let mut note = |done: bool, what: &str| {
            if !done {
                lost.add(what, 1, || lexeme.lemma.clone());
            }
        };
        let main_of = |fact: &Fact| {
            if fact.field == Field::VariantOf { places_of(&fact.value, &lexeme.upos) } else { &[] }
        };
        let outdated = outdated.get(&id).filter(|forms| !forms.is_empty());
        note(outdated.is_none(), "the forms of a former lemma, which its class makes anew");
        let is_outdated = |fact: &Fact| {
            fact.field == Field::Forms && outdated.is_some_and(|forms| forms.contains(&fact.value))
        };
        for fact in lacking(lexeme, old).filter(|fact| !is_outdated(fact)) {
            note(
                entries.iter().any(|&(volume, entry)| editors[volume].add(entry, fact)),
                "a fact that its entry has no place for",
            );
            if let Some(&(volume, entry)) = main_of(fact).first() {
                editors[volume].annotate(entry, HAS_VARIANT, &lexeme.lemma, &fact.provenance);
            }
        }
        // In the model the citation form is always a form, whether or not it is listed.
        for fact in lacking(old, lexeme)
            .filter(|fact| fact.field != Field::Forms || fact.value != lexeme.citation_form())
        {
            let removals = entries
                .iter()
                .filter(|&&(volume, entry)| editors[volume].remove(entry, fact))
                .count();
            let from_main = main_of(fact)
                .iter()
                .filter(|&&(volume, entry)| {
                    editors[volume].unannotate(entry, HAS_VARIANT, &lexeme.lemma)
                })
                .count();
            note(
                removals + from_main > 0 || (fact.field == Field::Forms && outdated.is_some()),
                "the removal of a fact that a class generates",
            );
        }
    }
    editors.into_iter().flat_map(VolumeEditor::patches).collect()
}

/// The facts of `lexeme` that `other` lacks. What is only proposed is not written.
fn lacking<'a>(lexeme: &'a Lexeme, other: &'a Lexeme) -> impl Iterator<Item = &'a Fact> {
    let present: FxHashSet<_> = other.facts.iter().map(|fact| (fact.field, &*fact.value)).collect();
    let is_lacking = move |fact: &Fact| !present.contains(&(fact.field, &*fact.value));
    lexeme.facts.iter().filter(move |fact| fact.holds() && is_lacking(fact))
}
