//! Which of the user's own columns say what a word means.

use super::fact::split_list;

/// A column is one of glosses if a word of its heading begins with one of these.
const STEMS: [&str; 6] = ["gloss", "defin", "défin", "sense", "meaning", "transl"];

pub(crate) fn is_heading_of_glosses(heading: &str) -> bool {
    let has_stem = |word: &str| {
        STEMS.iter().any(|stem| word.starts_with(stem)) && !word.starts_with("translit")
    };
    heading.to_lowercase().split(|c: char| !c.is_alphabetic()).any(has_stem)
}

/// The glosses among a lexeme's cells, each given with its heading, as one text.
pub(crate) fn gloss<'a>(cells: impl IntoIterator<Item = (&'a str, &'a str)>) -> String {
    let glosses = cells.into_iter().filter(|(heading, _)| is_heading_of_glosses(heading));
    Vec::from_iter(glosses.flat_map(|(_, cell)| split_list(cell))).join("; ")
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
