//! Which of the user's own columns say what a word means.

use super::fact::split_list;

/// A column is one of glosses if a word of its heading begins with one of these.
const STEMS: [&str; 6] = ["gloss", "defin", "défin", "sense", "meaning", "transl"];

/// The glosses among a lexeme's cells, each given with its heading, as one text.
pub(crate) fn gloss<'a>(cells: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let mut glosses = Vec::new();
    for (heading, cell) in cells {
        let heading = heading.to_lowercase();
        let mut words = heading.split(|c: char| !c.is_alphabetic());
        if words.any(|word| {
            STEMS.iter().any(|stem| word.starts_with(stem) && !word.starts_with("translit"))
        }) {
            glosses.extend(split_list(cell));
        }
    }
    glosses.join("; ")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_transliteration_is_no_gloss() {
        let cells =
            [("Gloss_en", "king|ruler"), ("transliteration", "roi"), ("French translation", "roi")];
        assert_eq!(gloss(cells), "king; ruler; roi");
    }
}
