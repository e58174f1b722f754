//! What is particular to TEI, LIFT and Toolbox in giving a source back.
//!
//! An edit may not say what was meant. So the result is read once more, and whatever still differs
//! from the lexicon is listed as not written.

mod editor;
mod new_ids;
mod original;
mod renaming;
mod withheld;

use rustc_hash::FxHashSet;

use self::original::{KeptDictionary, SyntaxLookup};
pub(crate) use self::original::{Original, SourceReading};
use crate::files::{InputError, count};
use crate::formats::lexicon::give_back::{
    Changes, Grain, KeptSource, Mendings, SourceChange, give_back,
};
use crate::formats::lexicon::writer::Export;
use crate::lexicon::{Document, Lexicon};

const CANNOT_HOLD: &str = "the file has no place for it";
const CANNOT_ENCODE: &str = "the file's encoding lacks one of its letters";

/// The dictionaries that a lexicon has kept, with its changes.
pub(crate) fn documents(
    export: &mut Export,
    syntax_named: SyntaxLookup,
) -> Result<Vec<Document>, InputError> {
    let originals = Original::all_of(export.lexicon, syntax_named)?;
    let read = originals.iter().map(|file| file.read(file.bytes.to_vec(), export.lexicon));
    give_back(read.collect::<Result<_, _>>()?, export)
}

impl KeptSource for KeptDictionary<'_> {
    const GRAIN: Grain = Grain::ListItems;

    fn lexicon(&self) -> &Lexicon {
        &self.lexicon
    }

    fn renamed(self, mut mendings: Mendings, _: &mut Export) -> Result<Self, InputError> {
        // A removed article is cut later, with all else that the lexicon lacks.
        mendings.retain(|_, mending| mending.present.is_some());
        let edits = renaming::edits(&self, &mendings);
        if edits.is_empty() {
            return Ok(self);
        }
        let renamed = self.original.read(self.file.edited(edits), self.current)?;
        Ok(Self { renamings: mendings.len(), ..renamed })
    }

    fn withhold(dictionaries: &[Self], additions: &mut Changes, export: &mut Export) {
        withheld::take_out_outdated(dictionaries, additions, export);
    }

    fn edited(&self, changes: Changes, export: &mut Export) -> Result<Vec<Document>, InputError> {
        let (Original { name, syntax, .. }, observer) = (self.original, export.reading.observer);
        let articles = self.first_articles();
        let (changes, unrenamed) = withheld::split_off_unrenamed(changes, &articles, self.current);
        let edits = editor::edits(self, &articles, &changes);
        let bytes = if edits.is_empty() { self.bytes.clone() } else { self.file.edited(edits) };
        let bytes = self.original.followed_up(bytes, observer)?;

        let mut failed = Vec::from_iter(changes.iter().chain(&unrenamed));
        let wanted = self.renamings + failed.len();
        if !failed.is_empty() {
            let edited = self.original.read(bytes.clone(), self.current)?.lexicon;
            let mut left = Self::GRAIN.additions(self.current, &[&edited]);
            left.extend(Self::GRAIN.removals(self.current, &edited));
            let left = FxHashSet::from_iter(left.iter().map(SourceChange::key));
            failed.retain(|change| left.contains(&change.key()));

            // An edit may change how its neighbours are read, as a first gloss does to definitions.
            let meant = FxHashSet::from_iter(changes.iter().map(SourceChange::key));
            let mut side_effects = Self::GRAIN.removals(&edited, &self.lexicon);
            side_effects.retain(|change| !meant.contains(&change.key()));
            if !side_effects.is_empty() {
                let dependent = self.dependent_cells();
                side_effects
                    .retain(|change| !dependent.contains(&(change.heading(), change.value)));
            }
            if let Some(first @ SourceChange { lexeme, value, .. }) = side_effects.first() {
                observer.warn(&format!(
                    "{name}: with the changes, {} read in another way, such as {} `{value}` of {lexeme}",
                    count(side_effects.len(), "other value"),
                    first.heading()
                ));
            }
        }
        let written = count(wanted - failed.len(), "change");
        observer.inform(&format!("{name}, {}: given back with {written}", syntax.name));
        for change @ SourceChange { lexeme, value, .. } in failed {
            let is_encodable = self.can_hold(&format!("{lexeme} {} {value}", change.heading()));
            let reason = if is_encodable { CANNOT_HOLD } else { CANNOT_ENCODE };
            change.list_as_unwritten(name, reason, export);
        }
        Ok(vec![Document { name: name.to_string(), bytes }])
    }
}
