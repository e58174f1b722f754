//! The graph of variants and their main entries.

use serde::{Deserialize, Serialize};

use super::{Field, LexemeId, Lexicon};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Link {
    pub(crate) variant: LexemeId,
    pub(crate) main: LexemeId,
}

impl Link {
    /// The link with its lower id first, which is the same for a link and its reverse.
    pub(crate) fn unordered(self) -> Self {
        Self { variant: self.variant.min(self.main), main: self.variant.max(self.main) }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Links {
    mains: Vec<Vec<LexemeId>>,
    variants: Vec<Vec<LexemeId>>,
}

impl Links {
    pub(crate) fn new(lexemes: usize, links: impl IntoIterator<Item = Link>) -> Self {
        let mut links: Vec<Link> = links.into_iter().collect();
        links.sort_unstable();
        links.dedup();
        let (mut mains, mut variants) = (vec![Vec::new(); lexemes], vec![Vec::new(); lexemes]);
        for Link { variant, main } in links.into_iter().filter(|link| link.variant != link.main) {
            mains[variant].push(main);
            variants[main].push(variant);
        }
        Self { mains, variants }
    }

    /// The links whose main entry is in the lexicon, with the same part of speech.
    pub(crate) fn of(lexicon: &Lexicon) -> Self {
        let links = lexicon.lexemes().iter().enumerate().flat_map(|(variant, lexeme)| {
            let names = lexeme.values(Field::VariantOf);
            let mains = names.filter_map(|name| lexicon.find(name, &lexeme.upos));
            mains.map(move |main| Link { variant, main })
        });
        Self::new(lexicon.len(), links)
    }

    pub(crate) fn iter(&self) -> impl Iterator<Item = Link> {
        let variants = self.mains.iter().enumerate();
        variants.flat_map(|(variant, mains)| mains.iter().map(move |&main| Link { variant, main }))
    }

    pub(crate) fn mains(&self, id: LexemeId) -> &[LexemeId] {
        &self.mains[id]
    }

    pub(crate) fn variants(&self, id: LexemeId) -> &[LexemeId] {
        &self.variants[id]
    }

    /// Whether one is a variant of the other, or both are variants of one entry.
    pub(crate) fn related(&self, a: LexemeId, b: LexemeId) -> bool {
        self.mains[b].contains(&a)
            || self.mains[a].iter().any(|main| *main == b || self.mains[b].contains(main))
    }
}
