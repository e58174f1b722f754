//! Forms with their readings, compiled for look-up.

mod automaton;
mod file;

use rayon::slice::ParallelSliceMut;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use self::automaton::Automaton;
pub(crate) use self::automaton::StateId;

/// What a reading says besides its lemma.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct ReadingTag {
    pub(crate) upos: String,
    /// The morphological features, written as in CoNLL-U.
    pub(crate) features: String,
    /// The tag as the source lexicon writes it.
    pub(crate) code: String,
}

/// A reading whose lemma is told by how it differs from the form, so that words can share it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct EncodedReading {
    /// Bytes to take from the end of the form.
    cut: u32,
    add: Box<str>,
    tag: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct DictionaryReading<'f, 'd> {
    pub(crate) form: &'f str,
    /// The lemma: what it shares with the form, and the rest.
    lemma: (&'f str, &'d str),
    pub(crate) tag: &'d ReadingTag,
}

impl DictionaryReading<'_, '_> {
    pub(crate) fn lemma(&self) -> String {
        [self.lemma.0, self.lemma.1].concat()
    }

    pub(crate) fn lemma_parts(&self) -> [&str; 2] {
        self.lemma.into()
    }

    pub(crate) fn shares_lemma(&self, other: &Self) -> bool {
        let [this, other] =
            [self, other].map(|reading| reading.lemma.0.bytes().chain(reading.lemma.1.bytes()));
        this.eq(other)
    }

    pub(crate) fn has_lemma(&self, lemma: &str) -> bool {
        lemma.strip_prefix(self.lemma.0) == Some(self.lemma.1)
    }
}

/// By lemma, each form with its tag.
pub(crate) type FormsByLemma<'d> = FxHashMap<String, Vec<(String, &'d ReadingTag)>>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Dictionary {
    automaton: Automaton,
    /// The list of readings for each class of the automaton. The first list is empty.
    classes: Vec<Vec<EncodedReading>>,
    tags: Vec<ReadingTag>,
}

impl Dictionary {
    /// Compiles readings, each of which is a form, a lemma and an index into `tags`. A form's
    /// readings keep their order.
    pub(crate) fn new(mut readings: Vec<(&str, &str, u32)>, tags: Vec<ReadingTag>) -> Self {
        readings.retain(|(form, ..)| !form.is_empty());
        readings.par_sort_by_key(|&(form, ..)| form);
        let mut numbers = FxHashMap::from_iter([(Vec::new(), 0)]);
        let words = readings.chunk_by(|a, b| a.0 == b.0).map(|same| {
            let mut class = Vec::new();
            for &(form, lemma, tag) in same {
                let shared = form.bytes().zip(lemma.bytes()).take_while(|(a, b)| a == b).count();
                let shared = form.floor_char_boundary(shared);
                let entry = ((form.len() - shared) as u32, &lemma[shared..], tag);
                if !class.contains(&entry) {
                    class.push(entry);
                }
            }
            let next = numbers.len() as u32;
            (same[0].0, *numbers.entry(class).or_insert(next))
        });
        let automaton = Automaton::of(words);
        let mut classes = vec![Vec::new(); numbers.len()];
        for (class, number) in numbers {
            let entries = class.into_iter().map(|(cut, add, tag)| EncodedReading {
                cut,
                add: add.into(),
                tag,
            });
            classes[number as usize] = entries.collect();
        }
        Self { automaton, classes, tags }
    }

    pub(crate) fn start(&self) -> StateId {
        self.automaton.start()
    }

    pub(crate) fn step(&self, node: StateId, letter: char) -> Option<StateId> {
        self.automaton.step(node, letter)
    }

    pub(crate) fn walk(&self, node: StateId, letters: &str) -> Option<StateId> {
        letters.chars().try_fold(node, |node, letter| self.step(node, letter))
    }

    /// The letters that may follow.
    pub(crate) fn arcs(&self, node: StateId) -> &[(char, StateId)] {
        self.automaton.arcs(node)
    }

    pub(crate) fn is_word(&self, node: StateId) -> bool {
        self.automaton.class(node) != 0
    }

    pub(crate) fn readings<'f>(
        &self,
        form: &'f str,
    ) -> impl Iterator<Item = DictionaryReading<'f, '_>> {
        let class = self.walk(self.start(), form).map_or(0, |node| self.automaton.class(node));
        self.of_class(form, class)
    }

    /// The readings of a form that is known to lead to this node.
    pub(crate) fn readings_at<'f>(
        &self,
        node: StateId,
        form: &'f str,
    ) -> impl Iterator<Item = DictionaryReading<'f, '_>> {
        self.of_class(form, self.automaton.class(node))
    }

    fn of_class<'f>(
        &self,
        form: &'f str,
        class: u32,
    ) -> impl Iterator<Item = DictionaryReading<'f, '_>> {
        self.classes[class as usize].iter().filter_map(move |EncodedReading { cut, add, tag }| {
            let shared = form.get(..form.len().checked_sub(*cut as usize)?)?;
            Some(DictionaryReading { form, lemma: (shared, add), tag: &self.tags[*tag as usize] })
        })
    }

    /// Visits every reading, sorted by form.
    pub(crate) fn for_each<'d>(&'d self, mut each: impl FnMut(&str, DictionaryReading<'_, 'd>)) {
        self.automaton.for_each_word(|form, class| {
            self.of_class(form, class).for_each(|reading| each(form, reading));
        });
    }

    /// The forms of some lemmas, which takes one pass over all the words.
    pub(crate) fn paradigms<'l>(
        &self,
        lemmas: impl IntoIterator<Item = &'l str>,
    ) -> FormsByLemma<'_> {
        let mut paradigms: FormsByLemma<'_> =
            lemmas.into_iter().map(|lemma| (lemma.to_owned(), Vec::new())).collect();
        let mut lemma = String::new();
        self.for_each(|form, reading| {
            lemma.clear();
            lemma.extend(reading.lemma_parts());
            if let Some(forms) = paradigms.get_mut(&lemma) {
                forms.push((form.to_owned(), reading.tag));
            }
        });
        paradigms
    }
}
