//! The stems of a Hunspell dictionary.
//!
//! Its affix rules are not applied. They attach clitics and derive other words just as they
//! inflect, and nothing in them says which is which.

mod affix_file;

use std::path::Path;

use self::affix_file::AffixFile;
use super::Import;
use super::labels::{upos_of_label, with_dictionary_labels};
use crate::files::{Encoding, InputError, TextFile, count};
use crate::lexicon::{Field, Lexeme, Provenance};

pub(super) const NAME: &str = "hunspell";
const FLAGS_COLUMN: &str = "affix_flags";

/// A `.dic` begins with the number of its entries. An `.aff` is claimed too, so that a folder
/// which holds both can be read.
pub(super) fn recognises(text: &TextFile, extension: &str) -> bool {
    let first_word = text.content.split_whitespace().next().unwrap_or_default();
    extension == "aff" || (extension == "dic" && first_word.parse::<u32>().is_ok())
}

/// The encoding that the `.aff` beside a dictionary states. If that file is faulty, reading says so.
pub(super) fn encoding(dictionary: &Path) -> Option<Encoding> {
    AffixFile::beside(dictionary).ok()??.encoding
}

pub(super) fn read(text: &TextFile, mut import: Import<'_>) -> Result<(), InputError> {
    if text.path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("aff")) {
        import.warn("Hunspell's affix rules, which have no words; those are in the `.dic`");
        return Ok(());
    }
    let affixes = AffixFile::beside(&text.path)?.unwrap_or_else(|| {
        import.warn(
            "no `.aff` is beside it, so forbidden words and bound stems are read as words; give \
             both files, unpacked, in one folder",
        );
        AffixFile::default()
    });
    let tagset = with_dictionary_labels(import.reading.tagset)?;
    let (mut stems, mut non_words) = (0, 0);
    for (line, content) in text.lines().skip(1) {
        // Dictionaries put their comments after white space or `#`.
        if content.is_empty() || content.starts_with([' ', '\t', '#']) {
            continue;
        }
        let (word, flags, fields) = split_entry(content);
        let (flags, fields) = (affixes.flags(flags), affixes.fields(fields));
        if affixes.marks_a_non_word(flags) {
            import.list(line, "no word by itself, as its flags say", content);
            non_words += 1;
            continue;
        }
        let field = |id: &str| {
            let value = fields.split_whitespace().find_map(|field| field.strip_prefix(id));
            value.filter(|value| !value.is_empty())
        };
        let upos = field("po:").map_or(Lexeme::UNKNOWN, |label| {
            import.upos_or_tag(upos_of_label(label, &tagset), label, || format!("line {line}"))
        });
        let lemma = field("st:").unwrap_or(&word);
        let mut lexeme = Lexeme::imported(lemma, upos, &import.origin, line);
        if lemma != word {
            lexeme.add(Field::Forms, &word, Provenance::at(&import.origin, line));
        } else if !flags.is_empty() {
            lexeme.add_cell(import.builder.frame.place_column(FLAGS_COLUMN), flags);
        }
        import.builder.add(lexeme);
        stems += 1;
    }
    let mut account = format!(
        "a Hunspell dictionary, of which {} read as lemmas; its affix rules are not applied, and \
         a stem without `po:` counts as X",
        if stems == 1 { "1 stem is".to_owned() } else { format!("{} are", count(stems, "stem")) }
    );
    if non_words > 0 {
        account += &format!("; {} left out, as flagged no word", count(non_words, "line"));
    }
    import.warn(&account);
    import.finish();
    Ok(())
}

/// The word, the flags and the fields of a line such as `km\/h/AB po:noun`. A word may hold spaces,
/// so its fields begin at a tab, or at two characters and a colon.
fn split_entry(line: &str) -> (String, &str, &str) {
    let begins_fields = |&(index, space): &(usize, &str)| {
        space == "\t" || line.as_bytes().get(index + 3) == Some(&b':')
    };
    let end = line.match_indices([' ', '\t']).find(begins_fields).map(|(index, _)| index);
    let (entry, fields) = line.split_at(end.unwrap_or(line.len()));
    let is_separator = |&index: &usize| index > 0 && !entry[..index].ends_with('\\');
    let (word, flags) = match entry.match_indices('/').map(|(index, _)| index).find(is_separator) {
        Some(slash) => (&entry[..slash], &entry[slash + 1..]),
        None => (entry, ""),
    };
    let flags = flags.split_whitespace().next().unwrap_or_default();
    (word.trim().replace("\\/", "/"), flags, fields.trim())
}
