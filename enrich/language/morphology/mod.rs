//! Inflection by classes of suffixes, with spelling rules where stem and suffix meet;
//! compiled dictionaries; and derivation by two-level rules.

mod compound;
pub(crate) mod derive;
pub(crate) mod dictionary;
mod guess;
mod induce;
mod letters;
mod sandhi;
mod table;
pub(crate) mod two_level;

use std::collections::BTreeMap;

pub(crate) use self::guess::{ANY_LETTER, Guesser};
pub(crate) use self::induce::{Induced, InducedClass, Naming};
pub(crate) use self::letters::Letters;
use self::sandhi::Joint;
pub(crate) use self::sandhi::{Sandhi, SandhiRule};
pub(crate) use self::table::{InflectionTable, StemFilter, TableDerivation, TableEnding};
use super::spelling::unknown;

/// The class of an entry that has no generated form.
pub(crate) const NO_CLASS: &str = "0";
/// The flag of a form that has no other.
pub(crate) const DEFAULT_FLAG: &str = "Default";
/// Longer lemmas are not words, and finding their stem would take long.
const MAX_LEMMA_BYTES: usize = 1000;

#[derive(Debug, Default)]
pub(crate) struct Morphology {
    pub(crate) letters: Letters,
    pub(crate) sandhi: Sandhi,
    pub(crate) tables: BTreeMap<String, InflectionTable>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Form<'a> {
    pub(crate) text: Box<str>,
    pub(crate) tag: &'a str,
    /// What syntax needs to know of the form, such as that it is an infinitive.
    pub(crate) flag: &'a str,
}

#[derive(Debug, Default)]
pub(crate) struct Paradigm<'a> {
    pub(crate) forms: Vec<Form<'a>>,
    /// The class that gave the tags: of several words, the head's.
    pub(crate) class: &'a str,
    /// The head of several words, if it is left out of the forms.
    pub(crate) absent_head: Option<&'a str>,
}

impl Morphology {
    /// The forms of a lemma. `class` is a table with an optional `:variant`, `0`, or one class for
    /// each word, joined by `+`.
    pub(crate) fn inflect<'a>(
        &'a self,
        lemma: &'a str,
        class: &'a str,
    ) -> Result<Paradigm<'a>, String> {
        if class.contains('+') {
            return compound::inflect(self, lemma, class);
        }
        Ok(Paradigm { forms: self.forms(lemma, class)?, class, absent_head: None })
    }

    fn forms(&self, lemma: &str, class: &str) -> Result<Vec<Form<'_>>, String> {
        if class == NO_CLASS {
            return Ok(Vec::new());
        }
        let (table, variant) = self.table(class)?;
        let stem = self.stem(lemma, class)?;
        let mut forms = Vec::with_capacity(table.endings.len());
        for ending in table.endings(variant).filter(|ending| ending.stems.accepts(&stem)) {
            forms.push(Form {
                text: self.join(&stem, &ending.suffix)?.into(),
                tag: &ending.tag,
                flag: &ending.flag,
            });
        }
        Ok(forms)
    }

    /// The lemma that a derivation makes of this one, and its class.
    pub(crate) fn derive(
        &self,
        lemma: &str,
        class: &str,
        name: &str,
    ) -> Result<(String, &str), String> {
        let (derivations, stem) = (&self.table(class)?.0.derivations, self.stem(lemma, class)?);
        let mut named = derivations.iter().filter(|derivation| derivation.name == name).peekable();
        if named.peek().is_none() {
            let known = derivations.iter().map(|derivation| &*derivation.name);
            return Err(unknown(&format!("derivation of class {class}"), name, known));
        }
        let fitting = named.find(|derivation| derivation.stems.accepts(&stem));
        let derivation = fitting
            .ok_or_else(|| format!("the derivation {name} does not take the stem of `{lemma}`"))?;
        Ok((self.join(&stem, &derivation.suffix)?, &derivation.class))
    }

    fn table<'a>(&self, class: &'a str) -> Result<(&InflectionTable, Option<&'a str>), String> {
        let (name, variant) =
            class.split_once(':').map_or((class, None), |(name, variant)| (name, Some(variant)));
        if name.is_empty() {
            return Err(format!(
                "the inflection class is empty; write `{NO_CLASS}` if the forms are listed"
            ));
        }
        let table = self.tables.get(name).ok_or_else(|| {
            unknown("inflection class", name, self.tables.keys().map(String::as_str))
        })?;
        match variant {
            Some(variant)
                if table.variants().next().is_some()
                    && table.variants().all(|known| known != variant) =>
            {
                Err(unknown(&format!("variant of {name}"), variant, table.variants()))
            }
            _ => Ok((table, variant)),
        }
    }

    fn join(&self, stem: &str, suffix: &str) -> Result<String, String> {
        Ok(self.letters.spell_out(self.sandhi.forward(Joint::new(stem, suffix))?.letters()))
    }

    /// Finds the stem of a lemma. It cuts the lemma ever further left, and undoes up to two rules
    /// at each cut, until stem and suffix are those of a canonical form and the rules give the
    /// lemma back.
    fn stem(&self, lemma: &str, class: &str) -> Result<String, String> {
        if lemma.len() > MAX_LEMMA_BYTES {
            return Err(format!("the lemma is longer than {MAX_LEMMA_BYTES} bytes"));
        }
        let (table, variant) = self.table(class)?;
        let canonical: Vec<&TableEnding> =
            table.endings(variant).filter(|ending| ending.tag == table.canonical_tag).collect();
        for cut in (0..=lemma.len()).rev().filter(|&cut| lemma.is_char_boundary(cut)) {
            let written = Joint::new(
                &self.letters.join_digraphs(&lemma[..cut]),
                &self.letters.join_digraphs(&lemma[cut..]),
            );
            let mut candidates = vec![written.clone()];
            for undone in 0..=2 {
                for candidate in &candidates {
                    let ends_so = canonical.iter().filter(|ending| {
                        ending.suffix.chars().eq(candidate.suffix().iter().copied())
                    });
                    for ending in ends_so {
                        let stem: String = candidate.stem().iter().collect();
                        if ending.stems.accepts_within(&table.stems, &stem)
                            && self.sandhi.forward(candidate.clone())? == written
                        {
                            return Ok(stem);
                        }
                    }
                }
                if undone < 2 {
                    candidates = candidates
                        .iter()
                        .flat_map(|candidate| self.sandhi.backward(candidate))
                        .collect();
                }
            }
        }
        let suffixes: Vec<String> = canonical
            .iter()
            .map(|ending| format!("`{}`", self.letters.spell_out(ending.suffix.chars())))
            .collect();
        Err(format!(
            "`{lemma}` does not fit the class {class}, whose lemmas are {} and the suffix {}",
            table.stems,
            suffixes.join(" or ")
        ))
    }
}
