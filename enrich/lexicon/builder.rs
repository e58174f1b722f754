//! Gathering lexemes from several rows and files into one lexicon.

use rustc_hash::FxHashMap;

use super::{Document, Lexeme, Lexicon, Remark, Status, TableFrame, Verdicts};
use crate::text::{WritingSystem, straight_apostrophes};

#[derive(Debug, Default)]
pub(crate) struct LexiconBuilder {
    lexemes: Vec<Lexeme>,
    places: FxHashMap<(String, String), usize>,
    documents: Vec<Document>,
    writing: WritingSystem,
    pub(crate) frame: TableFrame,
    pub(crate) verdicts: Verdicts,
    pub(crate) skipped: Vec<Remark>,
}

impl LexiconBuilder {
    pub(crate) fn new(writing: &WritingSystem) -> Self {
        Self { writing: writing.clone(), ..Self::default() }
    }

    /// Adds a lexeme and says whether it is new. If not, the earlier one gains its facts.
    pub(crate) fn add(&mut self, lexeme: Lexeme) -> bool {
        let (upos, lemma) = lexeme.identity();
        let next = self.lexemes.len();
        let place = *self.places.entry((upos.to_owned(), lemma.into_owned())).or_insert(next);
        match self.lexemes.get_mut(place) {
            Some(earlier) => earlier.absorb(lexeme),
            None => self.lexemes.push(lexeme),
        }
        place == next
    }

    /// The lexeme of this name, which `new` makes if there is none yet. An earlier one takes the
    /// status of `new`'s lexeme if that is surer.
    pub(crate) fn entry(
        &mut self,
        lemma: &str,
        upos: &str,
        new: impl FnOnce() -> Lexeme,
    ) -> &mut Lexeme {
        // In a list of forms, most lines are of the lexeme of the line before.
        let is_last =
            self.lexemes.last().is_some_and(|last| last.lemma == lemma && last.upos == upos);
        let next = self.lexemes.len();
        let identity = || (upos.to_owned(), straight_apostrophes(lemma).into_owned());
        let place = if is_last { next - 1 } else { *self.places.entry(identity()).or_insert(next) };
        if place == next {
            self.lexemes.push(new());
        } else if self.lexemes[place].provenance.status != Status::Validated {
            self.lexemes[place].provenance.raise(new().provenance);
        }
        &mut self.lexemes[place]
    }

    pub(crate) fn contains(&self, lexeme: &Lexeme) -> bool {
        let (upos, lemma) = lexeme.identity();
        self.places.contains_key(&(upos.to_owned(), lemma.into_owned()))
    }

    /// Keeps a source file, to write it back. Of two files with one name the first is kept, and the
    /// other's lexemes will count as added.
    pub(crate) fn keep(&mut self, document: Document) {
        if self.documents.iter().all(|kept| kept.name != document.name) {
            self.documents.push(document);
        }
    }

    /// The source file that is kept under a name. Case does not count, as on some file systems.
    pub(crate) fn kept(&self, name: &str) -> Option<&Document> {
        self.documents.iter().find(|kept| kept.name.to_lowercase() == name.to_lowercase())
    }

    /// Adds to the end of a file that several sources share.
    pub(crate) fn append(&mut self, document: Document) {
        match self.documents.iter_mut().find(|kept| kept.name == document.name) {
            Some(kept) => kept.bytes.extend(document.bytes),
            None => self.documents.push(document),
        }
    }

    /// Adds all of another lexicon.
    pub(crate) fn absorb(&mut self, other: Lexicon) {
        let lexemes = self.adopt(other);
        self.extend(lexemes);
    }

    /// Takes over the columns, files, verdicts and remarks of another lexicon. Returns its lexemes
    /// with their cells renumbered, ready to be added.
    pub(crate) fn adopt(&mut self, mut other: Lexicon) -> Vec<Lexeme> {
        let places = self.frame.absorb(&other.frame);
        let mut lexemes = other.take_lexemes();
        for (place, _) in lexemes.iter_mut().flat_map(|lexeme| &mut lexeme.residue.cells) {
            *place = places[*place];
        }
        other.documents.into_iter().for_each(|document| self.keep(document));
        self.verdicts.absorb(other.verdicts);
        self.skipped.extend(other.skipped);
        lexemes
    }

    pub(crate) fn len(&self) -> usize {
        self.lexemes.len()
    }

    pub(crate) fn build(self) -> Lexicon {
        let mut numbered: Vec<_> = self.lexemes.into_iter().enumerate().collect();
        numbered.sort_by(|(_, a), (_, b)| a.identity().cmp(&b.identity()));
        let mut file_order = vec![0; numbered.len()];
        let mut by_lemma: FxHashMap<String, Vec<_>> = FxHashMap::default();
        for (id, (position, lexeme)) in numbered.iter().enumerate() {
            file_order[*position] = id;
            by_lemma.entry(lexeme.identity().1.into_owned()).or_default().push(id);
        }
        let lexemes = numbered.into_iter().map(|(_, lexeme)| lexeme);
        Lexicon {
            lexemes: lexemes
                .map(|lexeme| Lexeme { writing: self.writing.clone(), ..lexeme })
                .collect(),
            writing: self.writing,
            file_order,
            by_lemma,
            frame: self.frame,
            documents: self.documents,
            verdicts: self.verdicts,
            skipped: self.skipped,
        }
    }
}

impl Extend<Lexeme> for LexiconBuilder {
    fn extend<I: IntoIterator<Item = Lexeme>>(&mut self, lexemes: I) {
        for lexeme in lexemes {
            self.add(lexeme);
        }
    }
}
