//! Why a pair is proposed, in terms that a philologist can check.

use rayon::prelude::*;
use serde::Serialize;

use super::{Ranked, Variants};
use crate::lexicon::{Kind, LexemeId, Link, Proposition};
use crate::propose::{Material, UNCALIBRATED};
use crate::spelling::{ChangeTable, Correspondence};
use crate::text::{count, thousands};

/// Changes cited in the evidence of one pair.
const CITED: usize = 3;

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

pub(super) struct Explainer<'a> {
    variants: &'a Variants<'a>,
    links: Vec<Link>,
    linked_changes: ChangeTable,
}

impl<'a> Explainer<'a> {
    pub(super) fn new(variants: &'a Variants<'a>) -> Self {
        let links = variants.material.links;
        Self {
            variants,
            links: links.iter().collect(),
            linked_changes: variants.orthography.changes_along(links),
        }
    }

    pub(super) fn propositions(&self) -> Vec<Proposition> {
        self.variants.ranked.par_iter().map(|pair| self.proposition(pair)).collect()
    }

    fn proposition(
        &self,
        &Ranked { link: Link { variant, main }, confidence }: &Ranked,
    ) -> Proposition {
        let Variants { material, orthography, missing_per_link, .. } = self.variants;
        let Material { lexicon, embeddings, .. } = material;
        let alignment =
            orthography.align(&orthography.citations[variant], &orthography.citations[main]);
        let mut evidence = vec![format!("aligned: {}", alignment.display(&orthography.alphabet))];
        let changes =
            alignment.changes().take(CITED).map(|change| Correspondence::of(&alignment, &change));
        evidence.extend(
            changes
                .map(|change| format!("{}: {}", orthography.name(&change), self.support(&change))),
        );
        for (a, b) in [(variant, main), (main, variant)] {
            if orthography.forms[b].contains(&orthography.citations[a]) {
                evidence.push(format!(
                    "{} is a form of {}",
                    lexicon[a].citation_form(),
                    lexicon[b].lemma
                ));
            }
        }
        if embeddings.has_vector(variant) && embeddings.has_vector(main) {
            evidence.push(format!(
                "cosine {:.2}",
                embeddings.unit.row(variant).dot(&embeddings.unit.row(main))
            ));
        }
        evidence.extend(missing_per_link.is_none().then(|| UNCALIBRATED.to_owned()));
        let source = if missing_per_link.is_some() { "variant-model" } else { "spelling" };
        Proposition::new(
            Kind::Variant,
            &lexicon[variant],
            &lexicon[main].lemma,
            confidence,
            source,
            &evidence,
        )
    }

    fn support(&self, change: &Correspondence) -> String {
        let orthography = self.variants.orthography;
        match (self.linked_changes.count(change), orthography.mates_showing(change)) {
            (0, None) => "in no known pair".to_owned(),
            (0, Some(mates)) => {
                let pairs = orthography.changes_among_mates.count(change);
                format!("in no link, but in {} of forms, as {mates}", count(pairs as usize, "pair"))
            }
            (1, _) => format!("1 link, {}", self.links_showing(change, 1)),
            (links, _) => {
                format!("{} links, as {}", thousands(links as usize), self.links_showing(change, 2))
            }
        }
    }

    fn links_showing(&self, change: &Correspondence, most: usize) -> String {
        let citation = |id: LexemeId| self.variants.material.lexicon[id].citation_form();
        let show = |(index, reversed): (usize, bool)| {
            let Link { variant, main } = self.links[index];
            let [a, b] = if reversed { [main, variant] } else { [variant, main] }.map(citation);
            format!("{a}/{b}")
        };
        self.linked_changes.examples(change).take(most).map(show).collect::<Vec<_>>().join(", ")
    }

    /// The changes that links show or, in a lexicon that has none, that forms show.
    pub(super) fn changes(&self) -> Vec<SpellingChange> {
        let orthography = self.variants.orthography;
        let mates = &orthography.changes_among_mates;
        let table = if self.links.is_empty() { mates } else { &self.linked_changes };
        let repeated = table.commonest_first().into_iter().filter(|&(_, count)| count > 1);
        let row = |(change, count): (&Correspondence, u32)| SpellingChange {
            variant: orthography.alphabet.decode(&change.left),
            main: orthography.alphabet.decode(&change.right),
            position: change.position.name(),
            links: if self.links.is_empty() { 0 } else { count },
            form_pairs: mates.count(change),
            examples: if self.links.is_empty() {
                orthography.mates_showing(change).unwrap_or_default()
            } else {
                self.links_showing(change, (count as usize).min(3))
            },
        };
        repeated.map(row).collect()
    }
}
