//! Taking out the pointers to what has been cut from a TEI file.

use rustc_hash::FxHashSet;

use crate::files::{InputError, TextFile};
use crate::formats::lexicon::articles::markup::{attribute_slot, content, cut};
use crate::formats::lexicon::articles::{FollowUp, TextEdit};
use crate::formats::xml::{self, Element, XmlStep, escape};

/// The attributes that may point to an entry or to a part of one.
const POINTERS: [&str; 15] = [
    "target", "corresp", "sameAs", "synch", "copyOf", "next", "prev", "exclude", "select", "ana",
    "source", "mergedIn", "location", "lemmaRef", "ref",
];
/// The elements that are there only to refer to something.
const REFERRING: [&str; 3] = ["xr", "ref", "ptr"];

/// A reference keeps its words and loses its pointer. One that has no words is cut.
pub(super) fn follow_up(original: &TextFile, edited: &TextFile) -> Result<FollowUp, InputError> {
    let kept = ids(edited)?;
    let mut gone = ids(original)?;
    gone.retain(|id| !kept.contains(id));
    let mut edits = Vec::new();
    if !gone.is_empty() {
        for_each_element(edited, |element| unlink(element, &gone, &edited.content, &mut edits))?;
    }
    Ok(FollowUp { edits, warnings: Vec::new() })
}

/// Visits every element. Only those in a reference come with their children.
fn for_each_element(text: &TextFile, mut each: impl FnMut(&Element)) -> Result<(), InputError> {
    let visit = |step: XmlStep<'_>| {
        match step {
            XmlStep::Open(element) => each(element),
            XmlStep::Whole(element) => element.descendants().into_iter().for_each(&mut each),
            XmlStep::Text(..) | XmlStep::Close => {}
        }
        Ok(())
    };
    xml::walk(text, |name| REFERRING.contains(&name), visit)
        .map_err(|(line, cause)| text.error(line, cause))
}

fn ids(text: &TextFile) -> Result<FxHashSet<String>, InputError> {
    let mut ids = FxHashSet::default();
    for_each_element(text, |element| ids.extend(element.get_local("id").map(str::to_owned)))?;
    Ok(ids)
}

/// The pointers of an attribute that still lead somewhere, or `None` if they all do. P4 writes a
/// pointer without its `#`.
fn remaining(element: &Element, attribute: &str, gone: &FxHashSet<String>) -> Option<String> {
    let (dangling, kept): (Vec<_>, Vec<_>) = (element.get(attribute)?.split_whitespace())
        .partition(|pointer| gone.contains(pointer.trim_start_matches('#')));
    (!dangling.is_empty()).then(|| kept.join(" "))
}

/// Whether a reference would say nothing without its pointers, or only `see`.
fn is_emptied(element: &Element, gone: &FxHashSet<String>) -> bool {
    match &*element.name {
        "ref" | "ptr" => {
            content(element).is_empty()
                && remaining(element, "target", gone).is_some_and(|kept| kept.is_empty())
        }
        "xr" => {
            let is_label = |child: &&Element| matches!(&*child.name, "lbl" | "pc");
            let mut references =
                element.children.iter().filter(|child| !is_label(child)).peekable();
            references.peek().is_some() && references.all(|child| is_emptied(child, gone))
        }
        _ => false,
    }
}

fn unlink(element: &Element, gone: &FxHashSet<String>, file: &str, edits: &mut Vec<TextEdit>) {
    if is_emptied(element, gone) {
        return edits.push(cut(&element.span, file));
    }
    for attribute in POINTERS {
        if let Some(kept) = remaining(element, attribute, gone) {
            edits.push(attribute_slot(element, attribute, file).filled(&escape(&kept)));
        }
    }
}
