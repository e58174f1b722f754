//! What is particular to Alexina in giving a source back. A lexicon with no Alexina files gets
//! bare lists first, which are then edited in the same way.

mod editor;
mod mending;
mod patch;

use std::collections::BTreeMap;

use rustc_hash::{FxHashMap, FxHashSet};

use self::editor::VolumeEditor;
use self::patch::Patch;
use super::annotation::HAS_VARIANT;
use super::new_entries::{self, can_be_written};
use super::{AlexinaFolder, CategoryMap, lexemes, makefile};
use crate::files::InputError;
use crate::formats::lexicon::give_back::{
    Changes, Grain, KeptSource, LexemePart, Mendings, SourceChange, give_back,
};
use crate::formats::lexicon::writer::Export;
use crate::lexicon::{Document, Fact, Field, Lexeme, LexemeId, Lexicon, LexiconBuilder};
use crate::{Observer, Silent};

/// Begins the name of a list that is added to an existing lexicon.
const ADDED: &str = "added-";

/// By lexeme, the forms that a class made of its former lemma. The class now makes the right ones.
type OutdatedForms = FxHashMap<LexemeId, FxHashSet<String>>;

/// The editor of each volume.
type Editors<'a> = [VolumeEditor<'a>];

struct KeptFolder {
    documents: Vec<Document>,
    folder: AlexinaFolder,
    lexicon: Lexicon,
    /// The entries of each lexeme, by the places of their volumes and their places there.
    entries: FxHashMap<LexemeId, Vec<(usize, usize)>>,
    outdated: OutdatedForms,
}

/// The files of the lexicon as it now is.
pub(crate) fn documents(export: &mut Export) -> Result<Vec<Document>, InputError> {
    let mut documents = Vec::from_iter(export.lexicon.alexina_documents().cloned());
    if !documents.iter().any(|document| AlexinaFolder::is_list(document.name.as_ref())) {
        let lexemes = writable(export.lexicon);
        documents.extend(new_entries::first_documents(&lexemes, export.language));
        let is_written = |fact: &Fact| fact.field == Field::Forms && can_be_written(&fact.value);
        if lexemes.len() == export.lexicon.len()
            && lexemes.iter().all(|lexeme| lexeme.facts.iter().all(is_written))
        {
            return Ok(documents);
        }
    }
    give_back(vec![KeptFolder::read(documents, export)?], export)
}

fn writable(lexicon: &Lexicon) -> Vec<&Lexeme> {
    let lexemes = lexicon.in_file_order().map(|(_, lexeme)| lexeme);
    lexemes.filter(|lexeme| lexeme.holds() && can_be_written(&lexeme.lemma)).collect()
}

impl KeptSource for KeptFolder {
    const GRAIN: Grain = Grain::Facts;

    fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    /// New lexemes get their entries here too, so that their facts are added as any others are.
    fn renamed(mut self, mendings: Mendings, export: &mut Export) -> Result<Self, InputError> {
        let mut outdated = OutdatedForms::default();
        if !mendings.is_empty() {
            let documents = self.patched(export.reading.observer, |editors| {
                outdated = self.mend(mendings, editors, export);
            });
            drop(self);
            self = Self::read(documents, export)?;
        }
        let missing = self.missing(export.lexicon);
        if !missing.is_empty() {
            self = self.with_entries(&missing, export)?;
            if !self.missing(export.lexicon).is_empty() {
                return Err(InputError::new(
                    format!("{ADDED}*.ilex").as_ref(),
                    "a new lexeme does not read back as itself; is its tag a category of another part of speech?",
                ));
            }
        }
        Ok(Self { outdated, ..self })
    }

    fn edited(&self, changes: Changes, export: &mut Export) -> Result<Vec<Document>, InputError> {
        let (current, mut by_lexeme) = (export.lexicon, FxHashMap::<_, Vec<_>>::default());
        for change in changes {
            by_lexeme.entry(change.lexeme_in(current)).or_default().push(change);
        }
        Ok(self.patched(export.reading.observer, |editors| {
            for (id, _) in current.in_file_order().filter(|(_, lexeme)| lexeme.holds()) {
                self.change(id, by_lexeme.remove(&Some(id)).unwrap_or_default(), editors, export);
            }
        }))
    }
}

impl KeptFolder {
    fn read(documents: Vec<Document>, export: &Export) -> Result<Self, InputError> {
        let reading = export.reading;
        let folder = AlexinaFolder::of_documents(&documents, export.lexicon, reading.encoding)?;
        let mut categories = CategoryMap::new(reading.tagset)?;
        let mut entries: FxHashMap<_, Vec<_>> = FxHashMap::default();
        let lexicon = folder.with_volumes(&Silent, |volumes, diagnostics| {
            let mut builder = LexiconBuilder::new(reading.writing);
            lexemes::add(volumes, diagnostics, &mut categories, &mut builder)?;
            let lexicon = builder.build();
            for (number, volume) in volumes.iter().enumerate() {
                for (index, entry) in volume.entries.iter().enumerate() {
                    let upos = lexemes::upos(volume, index, &mut categories);
                    if let Some(id) = lexicon.find(&entry.lemma(), upos) {
                        entries.entry(id).or_default().push((number, index));
                    }
                }
            }
            Ok::<_, InputError>(lexicon)
        })?;
        Ok(Self { documents, folder, lexicon, entries, outdated: OutdatedForms::default() })
    }

    fn entries_of(&self, lemma: &str, upos: &str) -> &[(usize, usize)] {
        self.lexicon.find(lemma, upos).map_or(&[], |id| &self.entries[&id])
    }

    fn missing<'a>(&self, current: &'a Lexicon) -> Vec<&'a Lexeme> {
        let mut lexemes = writable(current);
        lexemes.retain(|lexeme| self.lexicon.find(&lexeme.lemma, &lexeme.upos).is_none());
        lexemes
    }

    /// The files as `edit` leaves them.
    fn patched(&self, observer: &dyn Observer, edit: impl FnOnce(&mut Editors)) -> Vec<Document> {
        let mut documents = self.documents.clone();
        self.folder.with_volumes(&Silent, |volumes, _| {
            let mut editors = Vec::from_iter(volumes.iter().map(VolumeEditor::new));
            edit(&mut editors);
            let patches = editors.iter().flat_map(|editor| [&editor.ilex, &editor.mf]);
            for patch in patches.filter(|patch| !patch.is_empty()) {
                patch.apply(&mut documents, observer);
            }
        });
        documents
    }

    /// A new list is named in the makefile, or it would pass for a draft.
    fn with_entries(mut self, lexemes: &[&Lexeme], export: &Export) -> Result<Self, InputError> {
        let mut files = new_entries::lines(lexemes, None, ADDED);
        if let Some((_, named)) = self.folder.named_lists(&Silent) {
            let lists = files.keys().filter_map(|name| name.strip_suffix(".ilex"));
            let new = lists.filter(|list| named.iter().all(|name| name != list));
            files.insert(makefile::NAME.to_owned(), new.map(makefile::line_adding).collect());
        }
        for (name, lines) in files {
            let text = self.folder.file(&name).map(|file| self.folder.quietly(file)).transpose()?;
            let mut patch = Patch::new(name, text.as_ref());
            patch.appended = lines;
            patch.apply(&mut self.documents, export.reading.observer);
        }
        Self::read(self.documents, export)
    }

    /// Corrects the names of entries, and drops those of lexemes that were removed or fused.
    fn mend(
        &self,
        mendings: Mendings,
        editors: &mut Editors,
        export: &mut Export,
    ) -> OutdatedForms {
        let mut outdated = OutdatedForms::default();
        let mut by_volume = vec![BTreeMap::new(); editors.len()];
        for (id, mending) in mendings {
            if mending.present.as_ref().is_some_and(|(lemma, _)| !can_be_written(lemma)) {
                continue;
            }
            let old = &self.lexicon[id];
            let new_name = mending.present.as_ref().filter(|_| !mending.is_fusion);
            for &(volume, entry) in &self.entries[&id] {
                if editors[volume].volume.entries[entry].is_derived {
                    export.lose("the correction or removal of a derivative", &old.lemma);
                    continue;
                }
                by_volume[volume].insert(entry, mending);
                if let Some((lemma, upos)) = new_name.filter(|(lemma, _)| *lemma != old.lemma) {
                    let forms = editors[volume].forms_made_anew(entry, lemma);
                    match forms.zip(export.lexicon.find(lemma, upos)) {
                        Some((forms, id)) => outdated.entry(id).or_default().extend(forms),
                        None => export.lose("the class of a lemma that no longer fits it", lemma),
                    }
                }
            }
            for link in old.held(Field::VariantOf) {
                for &(volume, entry) in self.entries_of(&link.value, &old.upos) {
                    if editors[volume].unannotate(entry, HAS_VARIANT, &old.lemma)
                        && let Some((lemma, _)) = new_name
                    {
                        editors[volume].annotate(entry, HAS_VARIANT, lemma, &link.provenance);
                    }
                }
            }
        }
        editors.iter_mut().zip(&by_volume).for_each(|(editor, mendings)| editor.mend(mendings));
        outdated
    }

    /// Adds and removes the facts of one lexeme. A link to a main entry is noted at both its ends.
    fn change(&self, id: LexemeId, changes: Changes, editors: &mut Editors, export: &mut Export) {
        let lexeme @ Lexeme { lemma, upos, .. } = &export.lexicon[id];
        let entries = self.entries_of(lemma, upos);
        if entries.is_empty() {
            return export.lose("a lemma with `#` or `___`", lemma);
        }
        let outdated = self.outdated.get(&id).filter(|forms| !forms.is_empty());
        if outdated.is_some() {
            export.lose("the forms of a former lemma, which its class makes anew", lemma);
        }
        for SourceChange { part, value, is_removal, .. } in changes {
            let LexemePart::Fact(fact) = part else { continue };
            let is_form = fact.field == Field::Forms;
            let outdated = outdated.filter(|_| is_form);
            let mains =
                if fact.field == Field::VariantOf { self.entries_of(value, upos) } else { &[] };
            if is_removal {
                // In the model the citation form is always a form, whether or not it is listed.
                if is_form && value == lexeme.citation_form() {
                    continue;
                }
                let mut is_removed = false;
                for &(volume, entry) in entries {
                    is_removed |= editors[volume].remove(entry, fact);
                }
                for &(volume, entry) in mains {
                    is_removed |= editors[volume].unannotate(entry, HAS_VARIANT, lemma);
                }
                if !is_removed && outdated.is_none() {
                    export.lose("the removal of a fact that a class generates", lemma);
                }
            } else if !outdated.is_some_and(|forms| forms.contains(value)) {
                if !entries.iter().any(|&(volume, entry)| editors[volume].add(entry, fact)) {
                    export.lose("a fact that its entry has no place for", lemma);
                }
                if let Some(&(volume, entry)) = mains.first() {
                    editors[volume].annotate(entry, HAS_VARIANT, lemma, &fact.provenance);
                }
            }
        }
    }
}
