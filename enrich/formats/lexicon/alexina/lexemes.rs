//! From entries to the lexicon model. The senses of one lemma become one lexeme.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::annotation::{CommentElement, HAS_VARIANT, annotations};
use super::ilex::valency;
use super::{AlexinaFolder, CategoryMap, Diagnostics, Volume};
use crate::files::InputError;
use crate::formats::ReadOptions;
use crate::language::morphology::NO_CLASS;
use crate::lexicon::{Field, Lexeme, LexiconBuilder, Provenance, Status};

/// Adds a folder's entries, and keeps its files so that they can be written back.
pub(crate) fn read(
    folder: &AlexinaFolder,
    reading: ReadOptions<'_>,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let mut categories = CategoryMap::new(reading.tagset)?;
    folder.with_volumes(reading.observer, |volumes, diagnostics| {
        add(volumes, diagnostics, &mut categories, builder)
    })?;
    categories.warn(reading.observer);
    folder.keep(builder);
    Ok(())
}

/// The lines on which an entry's comments stand: its own, and the next if that is `# <...>`.
pub(super) fn commented_lines(lines: &[&str], line: usize) -> std::ops::Range<usize> {
    let continues = lines
        .get(line)
        .and_then(|next| next.strip_prefix('#'))
        .is_some_and(|next| next.trim_start().starts_with('<'));
    line..line + 1 + usize::from(continues)
}

pub(super) fn upos<'a>(
    volume: &'a Volume<'_>,
    entry: usize,
    categories: &mut CategoryMap,
) -> &'a str {
    let entry = &volume.entries[entry];
    let deep = &volume.syntaxes[entry.syntax];
    categories.upos(
        deep.upos().unwrap_or(&deep.syntax.category),
        &volume.texts.ilex.path,
        entry.line,
    )
}

pub(super) fn add(
    volumes: &[Volume<'_>],
    mut diagnostics: Diagnostics,
    categories: &mut CategoryMap,
    builder: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let lemmas: FxHashSet<_> =
        volumes.iter().flat_map(|volume| &volume.entries).map(|entry| entry.lemma()).collect();
    let existing = |annotation: &CommentElement<'_>| {
        annotation.values().into_iter().find(|value| lemmas.contains(&**value))
    };
    // A main entry may name a variant that comes later, and the order of the entries is to be kept.
    let mut named_variants = Vec::new();
    for volume in volumes {
        let text = &volume.texts.ilex;
        let inflected = diagnostics.in_file(&text.path, |faults| volume.inflect(faults));
        let (origin, lines): (Arc<str>, Vec<&str>) =
            (text.name().into(), text.content.lines().collect());
        for (index, entry) in volume.entries.iter().enumerate() {
            let mut lexeme = Lexeme {
                origin: origin.clone(),
                line: entry.line,
                class: Some(entry.class).filter(|class| *class != NO_CLASS).map(Into::into),
                ..Lexeme::new(&entry.lemma(), upos(volume, index, categories))
            };
            if entry.is_derived {
                lexeme.provenance = Provenance::automatic("derivation");
            }
            for [form, tag, _] in inflected.forms(index) {
                lexeme.add(Field::Forms, form, Provenance::default()).tags.insert(tag);
            }
            let mut of_frame = Provenance::default();
            for annotation in
                commented_lines(&lines, entry.line).flat_map(|line| annotations(lines[line - 1]))
            {
                match (annotation.field(), annotation.name) {
                    (Some(field), _) => {
                        let value = existing(&annotation)
                            .or_else(|| annotation.values().into_iter().next());
                        if let Some(value) = value {
                            lexeme.add(field, &value, annotation.provenance());
                        }
                    }
                    (_, HAS_VARIANT) => named_variants.extend(existing(&annotation).map(|name| {
                        let mut variant =
                            Lexeme { origin: origin.clone(), ..Lexeme::new(&name, &lexeme.upos) };
                        // Being named by another entry must not raise its status.
                        variant.provenance.status = Status::Proposed;
                        variant.add(Field::VariantOf, &lexeme.lemma, annotation.provenance());
                        variant
                    })),
                    (_, "link") if lexeme.provenance.sources.is_empty() => {
                        let place =
                            [annotation.get("src"), annotation.get("loc")].into_iter().flatten();
                        let source = place.reduce(|source, place| format!("{source} ({place})"));
                        lexeme.provenance.sources = source.unwrap_or_default().as_str().into();
                    }
                    // A frame that was inferred, unless a review put it there.
                    (_, "syntinfosource") => {
                        of_frame = annotation.get("via").map_or_else(
                            || annotation.provenance(),
                            |via| Provenance::automatic(&via),
                        );
                    }
                    _ => {}
                }
            }
            if let Some(value) = valency(&volume.syntaxes[entry.syntax].syntax) {
                lexeme.add(Field::Valency, &value, of_frame);
            }
            builder.add(lexeme);
        }
    }
    named_variants.retain(|variant| builder.contains(variant));
    builder.extend(named_variants);
    diagnostics.into_result()
}
