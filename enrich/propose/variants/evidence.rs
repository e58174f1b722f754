//! Why a pair is proposed, in terms that a philologist can check.

use std::sync::Arc;

use rayon::prelude::*;
use serde::Serialize;

use super::{Ranked, Variants};
use crate::language::spelling::{ChangeTable, Correspondence, Orthography};
use crate::lexicon::{AttestedChange, Kind, LexemeId, Link, Proposition, Reason};
use crate::propose::Material;

/// Changes cited in the evidence of one pair, and the examples of each.
const CITED: usize = 3;
const EXAMPLES: usize = 2;

/// A row of the list of learned changes.
#[derive(Debug, Serialize)]
pub(crate) struct SpellingChange {
    pub(crate) variant: String,
    pub(crate) main: String,
    pub(crate) position: &'static str,
    /// Links that show it, and pairs of forms that share a lemma and show it.
    pub(crate) links: u32,
    pub(crate) form_pairs: u32,
    pub(crate) examples: String,
}

pub(super) struct VariantExplainer<'a> {
    variants: &'a Variants,
    material: Material<'a>,
    orthography: &'a Orthography,
    links: Vec<Link>,
    linked_changes: ChangeTable,
}

impl<'a> VariantExplainer<'a> {
    pub(super) fn new(
        variants: &'a Variants,
        material: Material<'a>,
        orthography: &'a Orthography,
    ) -> Self {
        let links = material.links;
        Self {
            variants,
            material,
            orthography,
            links: links.iter().collect(),
            linked_changes: orthography.changes_along(links),
        }
    }

    pub(super) fn propositions(&self) -> Vec<Proposition> {
        let linked = self.linked_changes.tabulate(|change| Arc::new(self.attest(change, EXAMPLES)));
        let cite = |change| {
            linked.get(&change).cloned().unwrap_or_else(|| self.attest(&change, EXAMPLES).into())
        };
        self.variants.ranked.par_iter().map(|pair| self.proposition(pair, cite)).collect()
    }

    fn proposition(
        &self,
        &Ranked { link: Link { variant, main }, confidence }: &Ranked,
        cite: impl Fn(Correspondence) -> Arc<AttestedChange>,
    ) -> Proposition {
        let Self { material, orthography, variants: Variants { missing_per_link, .. }, .. } = self;
        let Material { lexicon, embeddings, .. } = material;
        let alignment =
            orthography.align(&orthography.citations[variant], &orthography.citations[main]);
        let mut reasons = vec![Reason::Alignment(alignment.stretches(&orthography.alphabet))];
        for change in alignment.changes().take(CITED) {
            reasons.push(Reason::Change(cite(Correspondence::of(&alignment, &change))));
        }
        for (a, b) in [(variant, main), (main, variant)] {
            if orthography.forms[b].contains(&orthography.citations[a]) {
                reasons.push(
                    format!("{} is a form of {}", lexicon[a].citation_form(), lexicon[b].lemma)
                        .into(),
                );
            }
        }
        if embeddings.has_vector(variant) && embeddings.has_vector(main) {
            let cosine = embeddings.unit.row(variant).dot(&embeddings.unit.row(main));
            reasons.push(Reason::Cosine((100.0 * cosine).round() / 100.0));
        }
        if missing_per_link.is_none() {
            reasons.push(Reason::Uncalibrated);
        }
        let source = if missing_per_link.is_some() { "variant-model" } else { "spelling" };
        Proposition::new(
            Kind::Variant,
            &lexicon[variant],
            &lexicon[main].lemma,
            confidence,
            source,
            reasons,
        )
    }

    /// The evidence for a change, with up to `examples` links that show it or, if none does, with
    /// forms that do.
    fn attest(&self, change: &Correspondence, examples: usize) -> AttestedChange {
        let citation = |id: LexemeId| self.material.lexicon[id].citation_form().into();
        let show = |(index, reversed): (usize, bool)| {
            let Link { variant, main } = self.links[index];
            if reversed { [main, variant] } else { [variant, main] }.map(citation)
        };
        let mut attested = self.orthography.among_mates(change);
        attested.links = Some(self.linked_changes.count(change));
        if attested.links > Some(0) {
            attested.examples =
                self.linked_changes.examples(change).take(examples).map(show).collect();
        }
        attested
    }

    /// The changes that links show or, in a lexicon that has none, that forms show.
    pub(super) fn changes(&self) -> Vec<SpellingChange> {
        let orthography = self.orthography;
        let mates = &orthography.changes_among_mates;
        let table = if self.links.is_empty() { mates } else { &self.linked_changes };
        let repeated = table.commonest_first().into_iter().filter(|&(_, count)| count > 1);
        let row = |(change, count): (&Correspondence, u32)| SpellingChange {
            variant: orthography.alphabet.decode(&change.left),
            main: orthography.alphabet.decode(&change.right),
            position: change.position.name(),
            links: if self.links.is_empty() { 0 } else { count },
            form_pairs: mates.count(change),
            examples: self.attest(change, (count as usize).min(3)).worded_examples(),
        };
        repeated.map(row).collect()
    }
}
