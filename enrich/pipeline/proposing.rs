//! The stages that make propositions, and which of them run side by side.

use rayon::prelude::*;

use super::inputs::Inputs;
use super::stages::Stages;
use crate::Observer;
use crate::acquire::valency::Valencies;
use crate::acquire::{self, Notation, Tagged, Uses, Vocabulary};
use crate::lexicon::{Field, Kind, Proposition, StoredProposition};
use crate::observer::Background;
use crate::propose::{
    self, Bridge, Material, Propagation, PseudoSynonyms, SpellingChange, Variants,
};
use crate::spelling::Orthography;

#[derive(Default)]
pub(super) struct Proposed {
    pub(super) propositions: Vec<Proposition>,
    pub(super) changes: Vec<SpellingChange>,
    /// An estimate of the links that the lexicon lacks, if it has enough to make one.
    pub(super) missing_links: Option<f64>,
}

impl Stages<'_> {
    /// Those of [`Self::propose`], for a caller that wants no other kind.
    pub(super) fn forms(&self, material: Material<'_>) -> Vec<Proposition> {
        let mut forms = self.find_forms(material, &self.orthography(material));
        finish(&mut forms, material);
        forms
    }

    /// A kind's propositions are the same whichever other kinds are asked for.
    pub(super) fn propose(
        &self,
        material: Material<'_>,
        inputs: &Inputs<'_>,
        kinds: &[Kind],
    ) -> Proposed {
        let needs = Needs::of(kinds, material);
        let orthography = (needs.variants || needs.forms).then(|| self.orthography(material));
        let background = Background(self.observer);
        let observer = if needs.forms { &background } else { self.observer };
        // Forms take as long as all the rest, and each fills the cores that the other leaves idle.
        let find_forms = || match orthography.as_ref().filter(|_| needs.forms) {
            Some(orthography) => self.find_forms(material, orthography),
            None => Vec::new(),
        };
        let find_others = || {
            let orthography = orthography.as_ref().filter(|_| needs.variants);
            let (mut proposed, bridges) =
                self.relate_lexemes(material, orthography, kinds, observer);
            if needs.headwords {
                let propagation =
                    Propagation::new(Kind::Headword, material.lexicon, material.links, &bridges);
                proposed
                    .propositions
                    .extend(self.clock.time("propagate", || propagation.propositions()));
            }
            if needs.valency == Some(Turn::BesideForms) {
                proposed.propositions.extend(self.valency(
                    material,
                    inputs,
                    &bridges,
                    &[],
                    observer,
                ));
            }
            (proposed, bridges)
        };
        let (forms, (mut proposed, bridges)) = rayon::join(find_forms, find_others);
        if needs.valency == Some(Turn::AfterForms) {
            proposed.propositions.extend(self.valency(
                material,
                inputs,
                &bridges,
                &forms,
                self.observer,
            ));
        }
        if kinds.contains(&Kind::Form) {
            proposed.propositions.extend(forms);
        }
        finish(&mut proposed.propositions, material);
        proposed
    }

    fn orthography(&self, Material { lexicon, links, corpus, .. }: Material<'_>) -> Orthography {
        self.observer.begin("learning spelling", 0);
        self.clock.time("spelling", || Orthography::learn(lexicon, links, corpus))
    }

    fn find_forms(&self, material: Material<'_>, orthography: &Orthography) -> Vec<Proposition> {
        let (Self { observer, clock, cache, .. }, lexicon) = (self, material.lexicon);
        let mut forms = clock.time("forms", || {
            if let Some(stored) = cache.reuse::<Vec<_>>(Kind::Form, lexicon, *observer) {
                return stored.into_par_iter().map(StoredProposition::restore).collect();
            }
            let forms = propose::forms(material, orthography, *observer);
            let stored = Vec::from_iter(forms.iter().map(StoredProposition::from));
            cache.keep(Kind::Form, lexicon, *observer, &stored);
            forms
        });
        lexicon.verdicts.withhold(&mut forms);
        forms
    }

    /// Pseudo-synonyms and, given an `orthography`, variants. Each lexeme gets its bridges to others,
    /// even by the kinds that are not asked for.
    fn relate_lexemes(
        &self,
        material: Material<'_>,
        orthography: Option<&Orthography>,
        kinds: &[Kind],
        observer: &dyn Observer,
    ) -> (Proposed, Vec<Vec<Bridge>>) {
        let (Self { project, clock, cache, .. }, lexicon) = (self, material.lexicon);
        let (mut proposed, mut bridges) = (Proposed::default(), vec![Vec::new(); lexicon.len()]);
        if let Some(orthography) = orthography {
            clock.time("variants", || {
                let variants = cache.reuse(Kind::Variant, lexicon, observer).unwrap_or_else(|| {
                    let variants = Variants::find(material, orthography, None, observer);
                    cache.keep(Kind::Variant, lexicon, observer, &variants);
                    variants
                });
                variants.bridges().for_each(|(id, bridge)| bridges[id].push(bridge));
                proposed.missing_links = variants
                    .missing_per_link
                    .map(|ratio| ratio * material.links.iter().count() as f64);
                if kinds.contains(&Kind::Variant) {
                    (proposed.propositions, proposed.changes) =
                        variants.explained(material, orthography);
                }
            });
        }
        observer.begin("finding neighbours", 0);
        clock.time("neighbours", || {
            let synonyms = PseudoSynonyms::find(material, project.neighbours);
            for (id, bridges) in bridges.iter_mut().enumerate() {
                bridges.extend(synonyms.bridges(id));
            }
            if kinds.contains(&Kind::PseudoSynonym) {
                proposed.propositions.extend(synonyms.propositions());
            }
        });
        (proposed, bridges)
    }

    fn valency(
        &self,
        material: Material<'_>,
        Inputs { function_words, tagset, .. }: &Inputs<'_>,
        bridges: &[Vec<Bridge>],
        forms: &[Proposition],
        observer: &dyn Observer,
    ) -> Vec<Proposition> {
        let Material { lexicon, links, corpus, .. } = material;
        observer.begin("reading valency", 0);
        let Valencies { propositions, basis } = self.clock.time("valency", || {
            let notation = Notation::of(lexicon).unwrap_or(Notation::Labels);
            let (vocabulary, propagation) = rayon::join(
                || Vocabulary::new(lexicon, corpus),
                || Propagation::new(Kind::Valency, lexicon, links, bridges),
            );
            let tagged = Tagged::new(&vocabulary, None);
            let uses = Uses::find(&tagged, function_words, tagset, forms);
            acquire::valency(&uses, notation, &propagation, Some(material))
        });
        observer.inform(&basis);
        propositions
    }
}

/// The work that some kinds of proposition call for.
struct Needs {
    variants: bool,
    forms: bool,
    headwords: bool,
    valency: Option<Turn>,
}

#[derive(PartialEq)]
enum Turn {
    BesideForms,
    AfterForms,
}

impl Needs {
    fn of(kinds: &[Kind], Material { lexicon, corpus, .. }: Material<'_>) -> Self {
        let lexemes = || lexicon.lexemes().iter();
        let headwords = kinds.contains(&Kind::Headword)
            && lexemes().any(|lexeme| lexeme.values(Field::Headword).next().is_some());
        let has_valency = kinds.contains(&Kind::Valency)
            && lexemes()
                .any(|lexeme| lexeme.upos == "VERB" || lexeme.stated_valency().next().is_some());
        // A treebank has verbs in forms that the lexicon lacks.
        let turn = if corpus.has_trees() { Turn::AfterForms } else { Turn::BesideForms };
        let valency = has_valency.then_some(turn);
        Self {
            variants: kinds.contains(&Kind::Variant) || headwords || has_valency,
            forms: kinds.contains(&Kind::Form) || valency == Some(Turn::AfterForms),
            headwords,
            valency,
        }
    }
}

/// Leaves out what has been decided, and puts the rest in order with their priorities.
fn finish(propositions: &mut Vec<Proposition>, Material { lexicon, corpus, .. }: Material<'_>) {
    lexicon.verdicts.withhold(propositions);
    Proposition::sort(propositions, &lexicon.writing);
    propose::prioritise(propositions, lexicon, corpus);
}
