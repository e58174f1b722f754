//! What an edited LIFT file needs before FLEx takes its changes.
//!
//! FLEx merges a file into its project. It skips an entry whose `dateModified` is the one that it
//! has, keeps its own value on a clash unless it is told otherwise, and takes nothing out of an
//! entry that stays.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::files::{InputError, TextFile, count};
use crate::formats::lexicon::articles::markup::{attribute_slot, content, cut};
use crate::formats::lexicon::articles::timestamp::timestamp;
use crate::formats::lexicon::articles::{FollowUp, TextEdit};
use crate::formats::xml::{self, Element};

const ON_A_CLASH: &str = "when FLEx imports this file, choose \"import the conflicting data and \
    overwrite the current data\", since by default it keeps its own value and drops a correction; \
    that also overwrites what was edited in FLEx since its export";
const SHOWN_ENTRIES: usize = 20;

/// What is compared of a file before and after its edits.
#[derive(Default)]
struct Inventory<'a> {
    /// The markup of each entry.
    entries: FxHashSet<&'a str>,
    /// The ids and guids of its entries and senses, apart from those that are deleted.
    ids: FxHashSet<String>,
    /// The allomorphs and senses of each entry, by its id.
    parts: FxHashMap<String, Vec<String>>,
    /// How many entries are marked as deleted.
    deleted: usize,
}

impl<'a> Inventory<'a> {
    fn of(text: &'a TextFile) -> Result<Self, InputError> {
        let mut inventory = Self::default();
        xml::read_each(text, &["entry"], |entry| {
            inventory.entries.insert(&text.content[entry.span.clone()]);
            if entry.get("dateDeleted").is_some() {
                inventory.deleted += 1;
                return;
            }
            let mut parts = Vec::from_iter(entry.named("variant").map(content));
            for element in entry.descendants() {
                inventory
                    .ids
                    .extend(id_of(element).into_iter().chain(element.get("id")).map(Into::into));
                if matches!(&*element.name, "sense" | "subsense") {
                    parts.extend(element.get("id").map(str::to_owned));
                }
            }
            if let Some(id) = id_of(&entry) {
                inventory.parts.insert(id.to_owned(), parts);
            }
        })?;
        Ok(inventory)
    }

    fn has_lost_a_part(&self, before: &Self, id: &str) -> bool {
        match (before.parts.get(id), self.parts.get(id)) {
            (Some(former), Some(present)) => former.iter().any(|part| !present.contains(part)),
            _ => false,
        }
    }
}

fn id_of(element: &Element) -> Option<&str> {
    element.get("guid").or(element.get("id"))
}

pub(super) fn follow_up(original: &TextFile, edited: &TextFile) -> Result<FollowUp, InputError> {
    let (before, after, file) = (Inventory::of(original)?, Inventory::of(edited)?, &edited.content);
    let is_gone = |id: &str| before.ids.contains(id) && !after.ids.contains(id);
    let (mut edits, mut reduced) = (Vec::new(), Vec::new());
    xml::read_each(edited, &["entry"], |entry| {
        let mut is_changed = !before.entries.contains(&file[entry.span.clone()]);
        for element in entry.descendants() {
            if element.name == "relation" && element.get("ref").is_some_and(is_gone) {
                edits.push(cut(&element.span, file));
                is_changed = true;
            }
        }
        if !is_changed {
            return;
        }
        join_fields(&entry, file, &mut edits);
        // An entry without a date is never skipped.
        if let Some(former) = entry.get("dateModified") {
            let date = attribute_slot(&entry, "dateModified", file);
            edits.push(date.filled(&timestamp(Some(former))));
        }
        if id_of(&entry).is_some_and(|id| after.has_lost_a_part(&before, id)) {
            let headword = entry.child("lexical-unit").and_then(|unit| unit.child("form"));
            reduced.push(format!("`{}`", headword.map(content).unwrap_or_default()));
        }
    })?;
    let mut warnings = vec![ON_A_CLASH.to_owned()];
    let deleted = after.deleted.saturating_sub(before.deleted);
    if deleted > 0 {
        warnings.push(format!(
            "FLEx will delete the entries of {}, with their examples, and cannot undo an import; \
             back its project up first",
            count(deleted, "removed word")
        ));
    }
    if !reduced.is_empty() {
        let words = count(reduced.len(), "word");
        reduced.truncate(SHOWN_ENTRIES);
        warnings.push(format!(
            "FLEx's import keeps a form, variant or sense that was removed or respelled; delete it \
             there by hand ({words}, such as {})",
            reduced.join(", ")
        ));
    }
    Ok(FollowUp { edits, warnings })
}

/// LIFT allows an entry one field of a type, so a further value joins the first, as in a list.
fn join_fields(entry: &Element, file: &str, edits: &mut Vec<TextEdit>) {
    let mut ends_of_first = FxHashMap::default();
    for field in entry.named("field") {
        let text = field.child("form").and_then(|form| form.child("text"));
        let Some(text) = text else { continue };
        let Some(&end) = ends_of_first.get(&field.get("type")) else {
            // An element such as `<text/>` has no inside.
            if text.inner.end < text.span.end {
                ends_of_first.insert(field.get("type"), text.inner.end);
            }
            continue;
        };
        if field.children.len() == 1 {
            edits.push((end..end, format!("|{}", &file[text.inner.clone()])));
            edits.push(cut(&field.span, file));
        }
    }
}
