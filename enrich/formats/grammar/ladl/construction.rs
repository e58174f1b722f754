//! A heading that is a construction, such as `N0 V N1 Loc N2 source`.

use crate::files::embedded_rows;

const NOTATION: &str = include_str!("../../../../models/tables/notation.tsv");

/// The equations that a word of the notation stands for in this role.
fn meaning(word: &str, role: &str) -> Option<&'static str> {
    embedded_rows(NOTATION)
        .find(|[listed, listed_role, _]| (*listed, *listed_role) == (word, role))
        .map(|[.., equations]| equations)
}

/// A subject or a complement.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct ConstructionPhrase {
    /// A preposition, `Prép`, `Loc`, or nothing.
    pub(super) marker: String,
    /// The `1` of `N1`.
    pub(super) number: Option<u32>,
    /// Its equations, such as `cat=n`. A plain `N1` has none, and may be anything that its columns
    /// allow.
    pub(super) equations: Vec<String>,
    /// `source` or `destination`.
    pub(super) place: Option<&'static str>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Construction {
    pub(super) subject: ConstructionPhrase,
    /// The equations of the frame as a whole.
    pub(super) equations: Vec<String>,
    pub(super) complements: Vec<ConstructionPhrase>,
    /// Whether it ends in `W`, which keeps the other complements.
    pub(super) is_open: bool,
}

impl ConstructionPhrase {
    /// Parses a phrase such as `N1`, `N2hum`, `N-hum`, `V0-inf` or `Adj`.
    fn of(word: &str) -> Option<Self> {
        let (letter, rest) = word.split_at_checked(1)?;
        let number = rest.chars().next().and_then(|digit| digit.to_digit(10));
        let kind = [letter, &rest[usize::from(number.is_some())..]].concat();
        let equations = meaning(&kind, "phrase")?.replace("{n}", &number.unwrap_or(0).to_string());
        let is_whole = !(equations.is_empty() && number.is_none());
        let equations = if is_whole { &*equations } else { "cat=n" };
        // The number of an infinitive is that of its subject.
        let number = number.filter(|_| letter == "N");
        Some(Self {
            number,
            equations: equations.split_whitespace().map(str::to_owned).collect(),
            ..Self::default()
        })
    }
}

impl Construction {
    /// Parses a heading into a construction for each choice that `(E+de N1)` leaves. Gives `None`
    /// if it is no construction.
    pub(super) fn parse(heading: &str) -> Option<Vec<Self>> {
        let optional = heading
            .split_once("(E+")
            .and_then(|(before, rest)| Some((before, rest.split_once(')')?)));
        match optional {
            Some((before, (inside, after))) => [inside, ""]
                .map(|choice| Self::simple(&[before, choice, after].concat()))
                .into_iter()
                .collect(),
            None => Some(vec![Self::simple(heading)?]),
        }
    }

    fn simple(heading: &str) -> Option<Self> {
        let words: Vec<&str> =
            heading.split_whitespace().filter(|word| meaning(word, "gloss").is_none()).collect();
        let (before, after) = words.split_at(words.iter().position(|word| *word == "V")?);
        let mut construction =
            Self { subject: ConstructionPhrase::of(before.first()?)?, ..Self::default() };
        for &word in &before[1..] {
            if let Some(equations) = meaning(word, "pronoun") {
                construction.complements.push(ConstructionPhrase {
                    equations: equations.split(' ').map(str::to_owned).collect(),
                    ..ConstructionPhrase::default()
                });
            } else if meaning(word, "place").is_none() {
                construction.equations.push(meaning(word, "clitic")?.to_owned());
            }
        }
        let mut marker: Vec<&str> = Vec::new();
        for (index, &word) in after.iter().enumerate().skip(1) {
            if word == "W" {
                construction.is_open = !after[index - 1].ends_with("-inf");
            } else if let Some(place) = meaning(word, "place") {
                construction.complements.last_mut()?.place = Some(place);
            } else if let Some(phrase) = ConstructionPhrase::of(word) {
                construction.complements.push(ConstructionPhrase {
                    marker: std::mem::take(&mut marker).join("_"),
                    ..phrase
                });
            } else {
                meaning(word, "marker")?;
                marker.push(word);
            }
        }
        marker.is_empty().then_some(construction)
    }
}
