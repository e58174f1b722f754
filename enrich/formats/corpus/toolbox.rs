//! Toolbox's interlinear texts: fields that begin with a marker, such as `\tx`, aligned by spaces.

use std::collections::BTreeSet;

use super::interlinear::{self, GlossedWord, Morpheme, TierRole, which_tier};
use super::{ParsedText, TextProbe};
use crate::files::{InputError, TextFile};
use crate::formats::sfm::{self, MarkedField, marker_of};
use crate::formats::{ReadOptions, Tagset};

/// The marker that Toolbox itself sets up for the text. It wins over others that could be.
const USUAL_MARKER: &str = "tx";

/// Whether a file is an interlinear text. A dictionary has the same shape, and so has USFM, with
/// its verses.
pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let markers = Vec::from_iter(probe.start().lines().filter_map(marker_of));
    let has = |marker| markers.contains(&marker);
    let begins_so = probe.start().lines().next().and_then(marker_of).is_some();
    let is_another_kind = has("lx") || (has("c") && has("v")) || has("documentclass");
    (begins_so && !is_another_kind) || (has(USUAL_MARKER) && (begins_so || has("ref")))
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let fields = sfm::fields(&text.content);
    let filled = fields.iter().filter(|field| !field.value.trim().is_empty());
    let markers = BTreeSet::from_iter(
        filled.map(|field| field.marker).filter(|marker| !marker.starts_with('_')),
    );
    let chosen = text_markers(&markers, reading.tiers).ok_or_else(|| {
        InputError::new(&text.path, which_tier(reading.tiers, markers.iter().copied()))
    })?;
    let is_read = |marker: &str| {
        chosen.contains(&marker)
            || matches!(
                TierRole::of(marker),
                Some(TierRole::Morphemes | TierRole::Lemma | TierRole::Tag)
            )
    };
    let others = markers.iter().filter(|marker| !is_read(marker));
    parsed.tiers_left_out.extend(others.map(|marker| format!("\\{marker}")));

    let tagset = interlinear::tagset(reading)?;
    // A long line is wrapped into several bundles, each of which begins with the text.
    for bundle in fields.chunk_by(|_, next| !chosen.contains(&next.marker)) {
        if chosen.contains(&bundle[0].marker) {
            read_bundle(bundle, &tagset, parsed);
        }
        if bundle.iter().any(|field| matches!(field.marker, "ref" | "id" | "ft" | "f")) {
            parsed.end_paragraph();
        }
    }
    Ok(())
}

/// Chooses the markers of the text, or `None` if the choice is not clear. Speakers may have a
/// marker each, as in `\tx@A`.
fn text_markers<'a>(markers: &BTreeSet<&'a str>, given: &[String]) -> Option<Vec<&'a str>> {
    let base = |marker: &'a str| marker.split('@').next().unwrap_or(marker);
    let select = |wanted: &dyn Fn(&'a str) -> bool| {
        Some(Vec::from_iter(markers.iter().copied().filter(|marker| wanted(marker))))
            .filter(|found| !found.is_empty())
    };
    if !given.is_empty() {
        let is_given =
            |marker: &str| given.iter().any(|name| name.trim_start_matches('\\') == marker);
        return select(&|marker| is_given(marker) || is_given(base(marker)));
    }
    let likely = select(&|marker| base(marker) == USUAL_MARKER)
        .or_else(|| select(&|marker| TierRole::of(marker) == Some(TierRole::Text)))
        .or_else(|| select(&|marker| TierRole::of(marker) == Some(TierRole::Words)))
        .or_else(|| select(&|marker| TierRole::of(marker) == Some(TierRole::Phonetic)))
        .or_else(|| select(&|marker| TierRole::of(marker).is_none()))?;
    likely.iter().all(|marker| base(marker) == base(likely[0])).then_some(likely)
}

/// Reads a line of text with the tiers under it. They are matched by their columns or, where an
/// editor has shifted these, by counting.
fn read_bundle(bundle: &[MarkedField<'_>], tagset: &Tagset, parsed: &mut ParsedText<'_>) {
    let MarkedField { value: text, line, .. } = &bundle[0];
    let tier = |role| {
        let field = bundle[1..].iter().find(|field| TierRole::of(field.marker) == Some(role));
        field
            .map(|field| by_column(text, field.value).unwrap_or_else(|| by_word(field.value)))
            .unwrap_or_default()
    };
    let [morphemes, lemmas, tags] = [TierRole::Morphemes, TierRole::Lemma, TierRole::Tag].map(tier);
    let forms = Vec::from_iter(text.split_whitespace());
    let words = forms.iter().filter(|form| is_word(form)).count();
    let fits = |tier: &[Vec<String>]| tier.len() == words;
    if !(fits(&morphemes) || fits(&lemmas) || fits(&tags)) {
        if !(morphemes.is_empty() && lemmas.is_empty() && tags.is_empty()) {
            parsed.leave_out("misaligned gloss line");
        }
        parsed.write(text, *line);
        return parsed.new_line();
    }

    // A tag may lack the hyphen of its affix, so tags are matched to morphemes by counting along
    // the line.
    let all = |tier: &[Vec<String>]| Vec::from_iter(tier.iter().flatten().cloned());
    let is_by_morpheme =
        |tier: &[Vec<String>]| fits(&morphemes) && all(tier).len() == all(&morphemes).len();
    let [mut morpheme_lemmas, mut morpheme_tags] = [&lemmas, &tags]
        .map(|tier| if is_by_morpheme(tier) { all(tier) } else { Vec::new() }.into_iter());
    let mut place = 0;
    for form in forms {
        let mut word = GlossedWord { form: form.to_owned(), line: *line, ..GlossedWord::default() };
        if is_word(form) {
            let of_word = |tier: &[Vec<String>]| match tier.get(place).map(Vec::as_slice) {
                Some([only]) if fits(tier) => only.clone(),
                _ => String::new(),
            };
            (word.lemma, word.tag) = (of_word(&lemmas), of_word(&tags));
            for form in morphemes.get(place).filter(|_| fits(&morphemes)).into_iter().flatten() {
                let (lemma, tag) = (
                    morpheme_lemmas.next().unwrap_or_default(),
                    morpheme_tags.next().unwrap_or_default(),
                );
                word.morphemes.push(Morpheme { form: form.clone(), lemma, tag, is_affix: false });
            }
            place += 1;
        }
        word.add_to(parsed, tagset);
    }
    parsed.new_line();
}

/// Whether an item takes part in the alignment. Punctuation that stands alone has nothing under it,
/// and stars stand where parsing has failed.
fn is_word(item: &str) -> bool {
    item.contains(|c: char| c.is_alphanumeric() || c == '*')
}

/// The items of a tier under each word of the text. Toolbox counts its columns in bytes, or in characters.
fn by_column(text: &str, tier: &str) -> Option<Vec<Vec<String>>> {
    let measures: [fn(&str) -> usize; 2] = [str::len, |start| start.chars().count()];
    measures.into_iter().find_map(|measure| {
        let starts = Vec::from_iter(columns(text, measure).map(|(start, _)| start));
        let mut words = vec![Vec::new(); starts.len()];
        for (start, item) in columns(tier, measure) {
            let word = starts.partition_point(|&other| other <= start).checked_sub(1)?;
            if words[word].is_empty() && start != starts[word] {
                return None;
            }
            words[word].push(item.to_owned());
        }
        // A word may have nothing under it, but only a padded line shows that it is aligned at all.
        (text.trim().contains("  ") || words.iter().all(|items| !items.is_empty())).then_some(words)
    })
}

fn columns(line: &str, measure: fn(&str) -> usize) -> impl Iterator<Item = (usize, &str)> {
    let placed = line.split_inclusive(char::is_whitespace).scan(0, move |column, piece| {
        let start = std::mem::replace(column, *column + measure(piece));
        Some((start, piece.trim_end()))
    });
    placed.filter(|(_, item)| is_word(item))
}

/// The items of a tier, grouped into words by the `-` and `=` of affixes and clitics.
fn by_word(tier: &str) -> Vec<Vec<String>> {
    const JOINERS: [char; 2] = ['-', '='];
    let (mut words, mut goes_on) = (Vec::<Vec<String>>::new(), false);
    for item in tier.split_whitespace() {
        let is_filled = is_word(item);
        match words.last_mut() {
            Some(word) if is_filled && (goes_on || item.starts_with(JOINERS)) => {
                word.push(item.to_owned())
            }
            _ if is_filled => words.push(vec![item.to_owned()]),
            _ => {}
        }
        goes_on = item.ends_with(JOINERS);
    }
    words
}
