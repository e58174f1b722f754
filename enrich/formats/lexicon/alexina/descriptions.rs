//! What a folder says of its language: morphology, redistributions and syntactic classes.

use super::{AlexinaFolder, Diagnostics, morpho};
use crate::Observer;
use crate::files::{Source, TextFile};
use crate::language::morphology::Morphology;
use crate::language::syntax::{Redistributions, SyntacticClasses};

/// The syntactic classes of a folder that has no `classes` of its own.
const DEFAULT_CLASSES: (&str, &str) =
    ("models/alexina/french/classes", include_str!("../../../../models/alexina/french/classes"));

#[derive(Debug, Default)]
pub(crate) struct Descriptions {
    pub(super) morphology: Morphology,
    pub(super) redistributions: Redistributions,
    pub(super) classes: SyntacticClasses,
    pub(super) classes_path: String,
}

impl Descriptions {
    /// What is sound in a faulty description is kept, so that the entries can still be checked.
    pub(crate) fn read(
        folder: &AlexinaFolder,
        diagnostics: &mut Diagnostics,
        observer: &dyn Observer,
    ) -> Self {
        let mut decoded = |file: Option<&Source>| {
            folder.text(file?, observer).map_err(|error| diagnostics.errors.push(error)).ok()
        };
        let (morphology, constructions) =
            (decoded(folder.morphology()), decoded(folder.file("constructions")));
        let default = || TextFile::embedded(DEFAULT_CLASSES.0, DEFAULT_CLASSES.1);
        let classes = decoded(folder.file("classes")).unwrap_or_else(default);
        Self {
            morphology: morphology
                .map(|text| diagnostics.in_file(&text.path, |faults| morpho::parse(&text, faults)))
                .unwrap_or_default(),
            redistributions: constructions
                .map(|text| {
                    diagnostics
                        .in_file(&text.path, |faults| Redistributions::parse(&text.content, faults))
                })
                .unwrap_or_default(),
            classes: diagnostics
                .in_file(&classes.path, |faults| SyntacticClasses::parse(&classes.content, faults)),
            classes_path: classes.path.display().to_string(),
        }
    }
}
