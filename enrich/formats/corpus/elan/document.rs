//! The tiers of an ELAN file, and how their annotations hang together.

use rustc_hash::FxHashMap;

use crate::files::{InputError, TextFile};
use crate::formats::corpus::interlinear::TierRole;
use crate::formats::xml::{self, Element};

pub(super) struct Tier {
    pub(super) id: String,
    pub(super) linguistic_type: String,
    pub(super) participant: String,
    pub(super) parent: Option<usize>,
    pub(super) role: Option<TierRole>,
    pub(super) annotations: Vec<ElanAnnotation>,
    /// Whether any annotation of the tier has a value.
    pub(super) is_filled: bool,
    /// Whether some annotation of the parent has several on this tier.
    pub(super) divides_parent: bool,
}

pub(super) struct ElanAnnotation {
    pub(super) value: String,
    pub(super) line: usize,
    /// The start time in milliseconds. A reference annotation has that of its parent.
    pub(super) start: u64,
    pub(super) parent: Option<AnnotationIndex>,
    /// The annotations that depend on this one, by tier and in order.
    pub(super) children: Vec<AnnotationIndex>,
}

/// The index of a tier, and that of an annotation in the tier.
pub(super) type AnnotationIndex = (usize, usize);

/// Reads the tiers of a file, and lists parents before their children.
pub(super) fn read_tiers(text: &TextFile) -> Result<Vec<Tier>, InputError> {
    let (mut times, mut elements) = (FxHashMap::default(), Vec::new());
    let mut last_time = 0;
    xml::read_each(text, &["TIME_SLOT", "TIER"], |element| {
        if element.name == "TIER" {
            return elements.push(element);
        }
        // A slot that is not aligned with the recording follows the one before it.
        last_time =
            element.get("TIME_VALUE").and_then(|time| time.parse().ok()).unwrap_or(last_time);
        times.insert(element.get("TIME_SLOT_ID").unwrap_or_default().to_owned(), last_time);
    })?;

    let mut builder = TierBuilder { times, tiers: Vec::new(), places: FxHashMap::default() };
    while !elements.is_empty() {
        let is_ready = |element: &Element| {
            element.get("PARENT_REF").is_none_or(|parent| builder.tier_named(parent).is_some())
        };
        let Some(next) = elements.iter().position(is_ready) else {
            let cause =
                "this tier's PARENT_REF names no tier above it; open the file in ELAN, and save it";
            return Err(text.error(elements[0].line, cause));
        };
        builder.add(&elements.remove(next));
    }
    Ok(builder.tiers)
}

struct TierBuilder {
    times: FxHashMap<String, u64>,
    tiers: Vec<Tier>,
    /// The place of each annotation, by its id.
    places: FxHashMap<String, AnnotationIndex>,
}

impl TierBuilder {
    fn tier_named(&self, id: &str) -> Option<usize> {
        self.tiers.iter().position(|tier| tier.id == id)
    }

    fn add(&mut self, element: &Element) {
        let attribute = |name| element.get(name).unwrap_or_default().to_owned();
        let (id, linguistic_type) = (attribute("TIER_ID"), attribute("LINGUISTIC_TYPE_REF"));
        let parent = element.get("PARENT_REF").and_then(|parent| self.tier_named(parent));
        let (mut annotations, mut divides_parent) = (Vec::new(), false);
        for source in in_order(element) {
            let place = (self.tiers.len(), annotations.len());
            let time = source.get("TIME_SLOT_REF1").and_then(|slot| self.times.get(slot)).copied();
            let referred = source.get("ANNOTATION_REF").and_then(|id| self.places.get(id)).copied();
            // An annotation with a time of its own belongs to the last one above that has begun.
            let enclosing = || {
                let begun = self.tiers[parent?]
                    .annotations
                    .partition_point(|above| Some(above.start) <= time);
                Some((parent?, begun.checked_sub(1)?))
            };
            let mut start = time.unwrap_or(0);
            let parent = referred.filter(|(tier, _)| *tier < place.0).or_else(enclosing);
            if let Some((tier, index)) = parent {
                let above = &mut self.tiers[tier].annotations[index];
                divides_parent |= above.children.last().is_some_and(|last| last.0 == place.0);
                above.children.push(place);
                start = time.unwrap_or(above.start);
            }
            let value = source.child("ANNOTATION_VALUE").map(Element::text).unwrap_or_default();
            annotations.push(ElanAnnotation {
                value: value.trim().to_owned(),
                line: source.line,
                start,
                parent,
                children: Vec::new(),
            });
            self.places.insert(source.get("ANNOTATION_ID").unwrap_or_default().to_owned(), place);
        }
        self.tiers.push(Tier {
            role: TierRole::of(&id).or(TierRole::of(&linguistic_type)),
            participant: attribute("PARTICIPANT"),
            is_filled: annotations.iter().any(|annotation| !annotation.value.is_empty()),
            id,
            linguistic_type,
            parent,
            divides_parent,
            annotations,
        });
    }
}

/// The annotations of a tier, each after the one that it names as its previous.
fn in_order(tier: &Element) -> Vec<&Element> {
    let all = Vec::from_iter(tier.named("ANNOTATION").flat_map(|wrapper| &wrapper.children));
    let ids = rustc_hash::FxHashSet::from_iter(
        all.iter().filter_map(|annotation| annotation.get("ANNOTATION_ID")),
    );
    let mut next: FxHashMap<&str, &Element> = FxHashMap::default();
    let mut firsts = Vec::new();
    for &annotation in &all {
        match annotation.get("PREVIOUS_ANNOTATION") {
            Some(id) if ids.contains(id) && !next.contains_key(id) => {
                _ = next.insert(id, annotation)
            }
            _ => firsts.push(annotation),
        }
    }
    let mut ordered = Vec::new();
    for first in firsts {
        let follow = |last: &&Element| next.remove(last.get("ANNOTATION_ID")?);
        ordered.extend(std::iter::successors(Some(first), follow));
    }
    // Annotations that name each other in a circle have no order, and stay as the file has them.
    if ordered.len() == all.len() { ordered } else { all }
}
