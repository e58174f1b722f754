//! The stages that make propositions, and which of them run side by side.

use super::cache::{CachedPropositions, CachedStage};
use super::stages::Stages;
use crate::Observer;
use crate::files::observer::Background;
use crate::jobs::inputs::Inputs;
use crate::language::spelling::Orthography;
use crate::lexicon::{Field, Kind, Proposition};
use crate::propose::valency::Valencies;
use crate::propose::{
    self, Bridge, Material, Notation, Propagation, PseudoSynonyms, SpellingChange, Tagged, Uses,
    Variants, Vocabulary,
};

#[derive(Default)]
pub(crate) struct Proposed {
    pub(crate) propositions: Vec<Proposition>,
    pub(crate) changes: Vec<SpellingChange>,
    /// An estimate of the links that the lexicon lacks, if it has enough to make one.
    pub(crate) missing_links: Option<f64>,
}

/// The relations between lexemes. Each lexeme's bridges, along which values propagate, are found
/// even for kinds that are not asked for.
struct LexemeRelations<'a> {
    variants: Option<Variants>,
    synonyms: PseudoSynonyms<'a>,
    bridges: Vec<Vec<Bridge>>,
}

impl Stages<'_> {
    /// The form propositions that [`Self::propose`] would make, for a caller that wants no other
    /// kind.
    pub(crate) fn forms(&self, material: Material<'_>) -> Vec<Proposition> {
        let mut forms = self.find_forms(material, &self.orthography(material));
        finish(&mut forms, material);
        forms
    }

    /// Makes the propositions of the given `kinds`. Those of one kind are the same whichever other
    /// kinds are asked for.
    pub(crate) fn propose(
        &self,
        material: Material<'_>,
        inputs: &Inputs<'_>,
        kinds: &[Kind],
    ) -> Proposed {
        let needs = RequiredStages::of(kinds, material);
        let orthography = (needs.variants || needs.forms).then(|| self.orthography(material));
        let background = Background(self.observer);
        let observer = if needs.forms { &background } else { self.observer };
        // Finding forms takes as long as all the other stages, so the two run side by side, and
        // each fills the cores that the other leaves idle.
        let find_forms = || match orthography.as_ref().filter(|_| needs.forms) {
            Some(orthography) => self.find_forms(material, orthography),
            None => Vec::new(),
        };
        let find_others = || {
            let orthography = orthography.as_ref().filter(|_| needs.variants);
            let related = self.relate_lexemes(material, orthography, observer);
            let mut inferred = Vec::new();
            if needs.headwords {
                let propagation = Propagation::new(
                    Kind::Headword,
                    material.lexicon,
                    material.links,
                    &related.bridges,
                );
                inferred = self.clock.time("propagate", || propagation.propositions());
            }
            if needs.valency == Some(ValencySchedule::BesideForms) {
                inferred.extend(self.valency(material, inputs, &related.bridges, &[], observer));
            }
            // These propositions are built after valency, since both take much memory.
            let mut proposed = self.explain(&related, material, orthography, kinds);
            proposed.propositions.extend(inferred);
            (proposed, related.bridges)
        };
        let (forms, (mut proposed, bridges)) = rayon::join(find_forms, find_others);
        if needs.valency == Some(ValencySchedule::AfterForms) {
            proposed.propositions.extend(self.valency(
                material,
                inputs,
                &bridges,
                &forms,
                self.observer,
            ));
        }
        drop((orthography, bridges));
        if kinds.contains(&Kind::Form) {
            proposed.propositions.reserve_exact(forms.len());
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
        let work = || CachedPropositions(propose::forms(material, orthography, *observer));
        let CachedPropositions(mut forms) =
            clock.time("forms", || cache.reuse_or(CachedStage::Forms, lexicon, *observer, work));
        lexicon.verdicts.withhold(&mut forms);
        forms
    }

    /// Finds pseudo-synonyms and, given an `orthography`, variants.
    fn relate_lexemes<'m>(
        &self,
        material: Material<'m>,
        orthography: Option<&Orthography>,
        observer: &dyn Observer,
    ) -> LexemeRelations<'m> {
        let (Self { project, clock, cache, .. }, lexicon) = (self, material.lexicon);
        let find_variants = |orthography| {
            let work = || Variants::find(material, orthography, None, observer);
            cache.reuse_or(CachedStage::Variants, lexicon, observer, work)
        };
        let variants =
            orthography.map(|orthography| clock.time("variants", || find_variants(orthography)));
        observer.begin("finding neighbours", 0);
        let synonyms =
            clock.time("neighbours", || PseudoSynonyms::find(material, project.neighbours));
        let mut bridges = vec![Vec::new(); lexicon.len()];
        variants
            .iter()
            .flat_map(Variants::bridges)
            .for_each(|(id, bridge)| bridges[id].push(bridge));
        for (id, bridges) in bridges.iter_mut().enumerate() {
            bridges.extend(synonyms.bridges(id));
        }
        LexemeRelations { variants, synonyms, bridges }
    }

    /// Turns the relations into propositions, for those of their kinds that are among `kinds`.
    fn explain(
        &self,
        LexemeRelations { variants, synonyms, .. }: &LexemeRelations<'_>,
        material: Material<'_>,
        orthography: Option<&Orthography>,
        kinds: &[Kind],
    ) -> Proposed {
        let mut proposed = Proposed::default();
        if let Some((variants, orthography)) = variants.as_ref().zip(orthography) {
            let links = material.links.iter().count() as f64;
            proposed.missing_links = variants.missing_per_link.map(|ratio| ratio * links);
            if kinds.contains(&Kind::Variant) {
                (proposed.propositions, proposed.changes) =
                    self.clock.time("variants", || variants.explained(material, orthography));
            }
        }
        if kinds.contains(&Kind::PseudoSynonym) {
            proposed.propositions.extend(self.clock.time("neighbours", || synonyms.propositions()));
        }
        proposed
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
        let work = || {
            let notation = Notation::of(lexicon).unwrap_or(Notation::Labels);
            let (vocabulary, propagation) = rayon::join(
                || Vocabulary::new(lexicon, corpus),
                || Propagation::new(Kind::Valency, lexicon, links, bridges),
            );
            let tagged = Tagged::new(&vocabulary, None);
            let uses = Uses::find(&tagged, function_words, tagset, forms);
            let Valencies { propositions, basis } =
                propose::valency(&uses, notation, &propagation, Some(material));
            (CachedPropositions(propositions), basis)
        };
        let (CachedPropositions(propositions), basis) = self
            .clock
            .time("valency", || self.cache.reuse_or(CachedStage::Valency, lexicon, observer, work));
        observer.inform(&basis);
        propositions
    }
}

/// The work that some kinds of proposition call for.
struct RequiredStages {
    variants: bool,
    forms: bool,
    headwords: bool,
    valency: Option<ValencySchedule>,
}

#[derive(PartialEq)]
enum ValencySchedule {
    BesideForms,
    AfterForms,
}

impl RequiredStages {
    fn of(kinds: &[Kind], Material { lexicon, corpus, .. }: Material<'_>) -> Self {
        let lexemes = || lexicon.lexemes().iter();
        let headwords = kinds.contains(&Kind::Headword)
            && lexemes().any(|lexeme| lexeme.values(Field::Headword).next().is_some());
        let has_valency = kinds.contains(&Kind::Valency)
            && lexemes()
                .any(|lexeme| lexeme.upos == "VERB" || lexeme.stated_valency().next().is_some());
        // A treebank has verbs in forms that the lexicon lacks, so valency waits for the proposed
        // forms.
        let schedule = if corpus.has_trees() {
            ValencySchedule::AfterForms
        } else {
            ValencySchedule::BesideForms
        };
        let valency = has_valency.then_some(schedule);
        Self {
            variants: kinds.contains(&Kind::Variant) || headwords || has_valency,
            forms: kinds.contains(&Kind::Form) || valency == Some(ValencySchedule::AfterForms),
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
