//! Inflection classes, found in a list of forms (Molinero, Sagot and Nicolas, section 4.1).

use std::collections::BTreeSet;

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use super::MAX_LEMMA_BYTES;
use crate::lexicon::{Lexeme, Tags};

/// A class needs at least this many lemmas.
const FEWEST_LEMMAS: usize = 3;
/// A stem pattern gives this many final letters at most.
const LONGEST_PATTERN: usize = 3;
/// The most letters that a pattern may allow before its fixed ending. A wider choice says nothing.
const WIDEST_CHOICE: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Naming {
    /// A class has the name that the lexicon gives it, if there is one.
    Own,
    /// Each class gets a unique new name, such as `verb-ar-2`.
    Invented,
}

/// What the lemmas of a class have in common.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct ParadigmShape<'a> {
    upos: &'a str,
    /// The lexicon's own name for it, if it has classes.
    named: Option<&'a str>,
    lemma_suffix: &'a str,
    /// The suffix and the tag of each form.
    endings: Vec<(&'a str, &'a str)>,
}

impl<'a> ParadigmShape<'a> {
    /// The shape of a lexeme's paradigm, and its stem. None if the citation form is not among the
    /// forms, since no class could then inflect the lemma.
    fn of(lexeme: &'a Lexeme, naming: Naming) -> Option<(Self, &'a str)> {
        let lemma = Some(lexeme.citation_form()).filter(|lemma| lemma.len() <= MAX_LEMMA_BYTES)?;
        let mut endings: Vec<_> = lexeme.inflections().collect();
        let shared =
            |form: &str| lemma.bytes().zip(form.bytes()).take_while(|(a, b)| a == b).count();
        let length = lemma.floor_char_boundary(endings.iter().map(|(form, _)| shared(form)).min()?);
        endings.iter_mut().for_each(|(form, _)| *form = &form[length..]);
        endings.sort_unstable_by_key(|&(suffix, tag)| (tag, suffix));
        let (stem, lemma_suffix) = lemma.split_at(length);
        let shape = Self {
            upos: &lexeme.upos,
            named: lexeme.class.as_deref().filter(|_| naming == Naming::Own),
            lemma_suffix,
            endings,
        };
        shape.canonical_tag().is_some().then_some((shape, stem))
    }

    /// A tag of the lemma under which no shorter suffix would cut the lemma elsewhere.
    fn canonical_tag(&self) -> Option<&'a str> {
        let cuts_later =
            |suffix: &str| suffix != self.lemma_suffix && self.lemma_suffix.ends_with(suffix);
        let mut by_tag = self.endings.chunk_by(|a, b| a.1 == b.1);
        let fitting = by_tag.find(|same| {
            same.iter().any(|(suffix, _)| *suffix == self.lemma_suffix)
                && !same.iter().any(|(suffix, _)| cuts_later(suffix))
        });
        fitting.map(|same| same[0].1)
    }
}

/// How the stems of a class end.
#[derive(Clone, Debug, Default)]
pub(crate) struct StemPattern {
    /// If any, one of these comes before `end`.
    choice: BTreeSet<char>,
    end: String,
}

impl StemPattern {
    fn of(stems: &[&str]) -> Self {
        let mut end = String::new();
        while end.chars().count() < LONGEST_PATTERN {
            let before =
                stems.iter().map(|stem| stem[..stem.len() - end.len()].chars().next_back());
            let letters = before.map(|letter| letter.filter(|letter| letter.is_alphabetic()));
            let choice: BTreeSet<char> = letters.collect::<Option<_>>().unwrap_or_default();
            match choice.first() {
                Some(&letter) if choice.len() == 1 => end.insert(0, letter),
                // A few lemmas would agree on a short list by chance.
                _ if choice.len() <= WIDEST_CHOICE.min(stems.len() / FEWEST_LEMMAS) => {
                    return Self { choice, end };
                }
                _ => break,
            }
        }
        Self { choice: BTreeSet::new(), end }
    }

    fn accepts(&self, stem: &str) -> bool {
        stem.strip_suffix(&self.end).is_some_and(|start| {
            self.choice.is_empty() || start.ends_with(|letter| self.choice.contains(&letter))
        })
    }

    /// The pattern as a regular expression. None if any stem will do.
    pub(crate) fn written(&self) -> Option<String> {
        let choice =
            (!self.choice.is_empty()).then(|| format!("[{}]", String::from_iter(&self.choice)));
        (choice.is_some() || !self.end.is_empty())
            .then(|| format!(".*{}{}", choice.unwrap_or_default(), self.end))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct InducedClass {
    pub(crate) name: String,
    pub(crate) upos: String,
    pub(crate) lemma_suffix: String,
    pub(crate) canonical_tag: String,
    /// The suffix and the tag of each form.
    pub(crate) endings: Vec<(String, String)>,
    pub(crate) pattern: StemPattern,
    pub(crate) stems: Vec<String>,
}

impl InducedClass {
    pub(crate) fn example(&self) -> String {
        [&*self.stems[0], &self.lemma_suffix].concat()
    }

    pub(crate) fn accepts(&self, stem: &str) -> bool {
        self.pattern.accepts(stem)
    }

    pub(crate) fn tags_of(&self, suffix: &str) -> Tags {
        self.endings.iter().filter(|(ending, _)| ending == suffix).map(|(_, tag)| &**tag).collect()
    }

    /// Each form of a lemma with its tag. None if the lemma does not fit the class.
    pub(crate) fn inflect<'a>(
        &'a self,
        lemma: &'a str,
    ) -> Option<impl Iterator<Item = (String, &'a str)>> {
        let stem = lemma.strip_suffix(&self.lemma_suffix).filter(|stem| self.accepts(stem))?;
        Some(self.endings.iter().map(move |(suffix, tag)| ([stem, suffix].concat(), &**tag)))
    }
}

#[derive(Debug, Default)]
pub(crate) struct Induced {
    /// The classes, sorted by part of speech and then largest first.
    pub(crate) classes: Vec<InducedClass>,
    /// For each lexeme that was given, its class.
    pub(crate) members: Vec<Option<usize>>,
}

impl Induced {
    pub(crate) fn new<'a>(
        lexemes: impl Iterator<Item = &'a Lexeme>,
        naming: Naming,
        wanted: impl Fn(&Lexeme) -> bool + Sync,
    ) -> Self {
        let lexemes: Vec<&Lexeme> = lexemes.collect();
        let shapes: Vec<_> = lexemes
            .par_iter()
            .map(|lexeme| wanted(lexeme).then(|| ParadigmShape::of(lexeme, naming))?)
            .collect();
        let mut groups: FxHashMap<ParadigmShape<'_>, Vec<(usize, &str)>> = FxHashMap::default();
        for (index, shaped) in shapes.into_iter().enumerate() {
            if let Some((shape, stem)) = shaped {
                groups.entry(shape).or_default().push((index, stem));
            }
        }
        let mut groups: Vec<_> =
            groups.into_iter().filter(|(_, members)| members.len() >= FEWEST_LEMMAS).collect();
        groups.sort_unstable_by(|(a, of_a), (b, of_b)| {
            (a.upos, of_b.len(), a).cmp(&(b.upos, of_a.len(), b))
        });

        let mut induced = Self { classes: Vec::new(), members: vec![None; lexemes.len()] };
        let mut namesakes: FxHashMap<String, usize> = FxHashMap::default();
        for (shape, members) in groups {
            members
                .iter()
                .for_each(|&(index, _)| induced.members[index] = Some(induced.classes.len()));
            let stems: Vec<&str> = members.into_iter().map(|(_, stem)| stem).collect();
            induced.classes.push(InducedClass {
                name: shape
                    .named
                    .map_or_else(|| invent_name(&shape, &mut namesakes), str::to_owned),
                upos: shape.upos.to_owned(),
                lemma_suffix: shape.lemma_suffix.to_owned(),
                canonical_tag: shape.canonical_tag().unwrap_or_default().to_owned(),
                endings: shape
                    .endings
                    .iter()
                    .map(|&(suffix, tag)| (suffix.into(), tag.into()))
                    .collect(),
                pattern: StemPattern::of(&stems),
                stems: stems.into_iter().map(str::to_owned).collect(),
            });
        }
        induced
    }

    pub(crate) fn class_of(&self, index: usize) -> Option<&InducedClass> {
        self.members[index].map(|class| &self.classes[class])
    }
}

fn invent_name(shape: &ParadigmShape<'_>, namesakes: &mut FxHashMap<String, usize>) -> String {
    let letters = |text: &str| text.to_lowercase().replace(|sign: char| !sign.is_alphabetic(), "");
    let name = format!("{}-{}", letters(shape.upos), letters(shape.lemma_suffix));
    let name = name.trim_end_matches('-');
    match namesakes.entry(name.to_owned()).and_modify(|count| *count += 1).or_insert(1) {
        1 if !name.is_empty() => name.to_owned(),
        number => format!("{name}-{number}"),
    }
}
