//! The values of a lexeme's `valency`: labels such as `transitive`, and frames.

use std::collections::{BTreeMap, BTreeSet};

use super::{Expansion, Frame, NAMES};
use crate::files::embedded_rows;

const LABELS: &str = include_str!("../../../models/valency-labels.tsv");

/// The label of a verb about which nothing is known.
pub(crate) const TRANSITIVE: &str = "transitive";

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Label {
    Transitive,
    Intransitive,
    Pronominal,
    Impersonal,
}

impl Label {
    pub(crate) const ALL: [Self; 4] =
        [Self::Transitive, Self::Intransitive, Self::Pronominal, Self::Impersonal];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Transitive => TRANSITIVE,
            Self::Intransitive => "intransitive",
            Self::Pronominal => "pronominal",
            Self::Impersonal => "impersonal",
        }
    }

    /// The share of a verb's uses that is taken to show it, where no treebank says better.
    pub(crate) fn usual_share(self) -> f64 {
        let row = embedded_rows(LABELS).find(|[name, _, _]| *name == self.name());
        row.and_then(|[.., share]| share.parse().ok()).expect("the table is tested")
    }
}

/// The frame of a value, and the `;%name,%name` that follows it. None for a label.
pub(crate) fn frame_of(value: &str) -> Option<(Frame, &str)> {
    let (frame, redistributions) = value.split_at(value.find(';').unwrap_or(value.len()));
    Some((frame.parse().ok()?, redistributions))
}

pub(crate) fn frame_for_label(label: &str) -> Option<&'static str> {
    embedded_rows(LABELS).find(|[name, _]| *name == label).map(|[_, frame]| frame)
}

/// The label of a frame, or the value itself if it is a label. A frame whose object may be left out
/// is still transitive.
pub(crate) fn label_of(value: &str) -> &str {
    let Some((frame, _)) = frame_of(value) else { return value };
    match frame.get("Suj") {
        _ if frame.is_pronominal() => Label::Pronominal,
        Some(subject) if subject.realisations == [NAMES.impersonal_subject] => Label::Impersonal,
        None => Label::Impersonal,
        Some(_) if frame.get("Obj").is_some() => Label::Transitive,
        Some(_) => Label::Intransitive,
    }
    .name()
}

/// How many fully specified frames some values stand for, whatever their redistributions.
pub(crate) fn expanded_count<'a>(values: impl Iterator<Item = &'a str>) -> usize {
    let frames: BTreeSet<&str> = values.filter_map(|value| value.split(';').next()).collect();
    let frames: Vec<Frame> = frames.into_iter().filter_map(|frame| frame.parse().ok()).collect();
    let mut by_clitics: BTreeMap<&str, Vec<&Frame>> = BTreeMap::new();
    for frame in frames.iter().filter(|frame| frame.can_be_expanded()) {
        by_clitics.entry(&frame.clitics).or_default().push(frame);
    }
    by_clitics.values().map(|same| Expansion::of(same).len()).sum()
}
