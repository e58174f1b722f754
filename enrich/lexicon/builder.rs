//! Gathering lexemes from several rows and files into one lexicon.

use rustc_hash::FxHashMap;

use super::{Lexeme, Lexicon, TableFrame};

#[derive(Debug, Default)]
pub(crate) struct LexiconBuilder {
    lexemes: Vec<Lexeme>,
    places: FxHashMap<(String, String), usize>,
    pub(crate) frame: TableFrame,
}

impl LexiconBuilder {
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
        let lexemes = numbered.into_iter().map(|(_, lexeme)| lexeme).collect();
        Lexicon { lexemes, file_order, by_lemma, frame: self.frame }
    }
}

impl FromIterator<Lexeme> for Lexicon {
    fn from_iter<I: IntoIterator<Item = Lexeme>>(lexemes: I) -> Self {
        let mut builder = LexiconBuilder::default();
        for lexeme in lexemes {
            builder.add(lexeme);
        }
        builder.build()
    }
}
