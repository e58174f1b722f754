//! Leaving out ghost words, which a dictionary took from a misreading.

use rustc_hash::FxHashMap;

use crate::lexicon::{Lexeme, Remark};
use crate::text::WritingSystem;

/// Removes the ghost words, and returns how many there were. Homographs are all kept unless the
/// list gives a number, since it does not say which is meant.
pub(super) fn remove(
    lexemes: &mut Vec<Lexeme>,
    ghosts: &[String],
    writing: &WritingSystem,
    remarks: &mut Vec<Remark>,
) -> usize {
    let mut spelled_so: FxHashMap<String, usize> =
        ghosts.iter().map(|ghost| (writing.key(ghost), 0)).collect();
    for lexeme in lexemes.iter() {
        spelled_so.entry(writing.key(lexeme.word())).and_modify(|count| *count += 1);
    }
    let before = lexemes.len();
    lexemes.retain(|lexeme| {
        let is_named =
            lexeme.word() != lexeme.lemma && spelled_so.contains_key(&writing.key(&lexeme.lemma));
        let (kind, stays) = match spelled_so.get(&writing.key(lexeme.word())) {
            _ if is_named => ("a ghost word, left out", false),
            Some(1) => ("a ghost word, left out", false),
            Some(_) => ("a homograph of a ghost word, kept", true),
            None => return true,
        };
        remarks.push(Remark::new(kind, lexeme.place(), lexeme.to_string()));
        stays
    });
    before - lexemes.len()
}
