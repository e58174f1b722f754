//! `evidence.jsonl`: the reasons of each proposition of a run, as data.

use std::io::{self, Write};

use rayon::prelude::*;
use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use crate::files::{InputError, TextFile};
use crate::lexicon::{AttestedChange, Proposition, Reason};

#[derive(Serialize, Deserialize)]
struct ReasonsLine<R> {
    id: String,
    reasons: R,
}

pub(crate) fn write(out: &mut impl Write, propositions: &[Proposition]) -> io::Result<()> {
    for proposition in propositions {
        serde_json::to_writer(
            &mut *out,
            &ReasonsLine { id: proposition.id(), reasons: &proposition.reasons },
        )?;
        writeln!(out)?;
    }
    Ok(())
}

/// Reads the reasons, by the id of their proposition.
pub(crate) fn read(text: &TextFile) -> Result<FxHashMap<String, Box<[Reason]>>, InputError> {
    // Older folders of `enrich tables` say it in a note.
    let as_data = |reason| match reason {
        Reason::Note(note) if &*note == "uncalibrated" => Reason::Uncalibrated,
        reason => reason,
    };
    let parse = |(number, content): (usize, &str)| match serde_json::from_str::<ReasonsLine<Vec<_>>>(
        content,
    ) {
        Ok(ReasonsLine { id, reasons }) => Ok((id, reasons.into_iter().map(as_data).collect())),
        Err(error) => Err(text.error(number, format!("not evidence as a run writes it: {error}"))),
    };
    Vec::from_iter(text.lines()).into_par_iter().map(parse).collect()
}

/// The reasons that can be recovered from evidence in words, which is all that an older folder or
/// database has.
pub(crate) fn from_words(evidence: &str) -> Box<[Reason]> {
    evidence.split("; ").filter(|clause| !clause.is_empty()).map(from_clause).collect()
}

fn from_clause(clause: &str) -> Reason {
    let reason = match clause.split_once(": ") {
        _ if clause.starts_with("uncalibrated") => return Reason::Uncalibrated,
        Some(("aligned", words)) => Some(alignment(words)),
        Some((name, support)) if name.contains('/') => Some(change(name, support)),
        _ => None,
    };
    // A word may hold any of the signs that are parsed here.
    reason
        .filter(|reason| reason.to_string() == clause)
        .unwrap_or_else(|| Reason::Note(clause.into()))
}

fn alignment(words: &str) -> Reason {
    let stretch = |(index, piece): (usize, &str)| match piece.split_once('/') {
        Some((left, right)) if index % 2 == 1 => Some([left.into(), right.into()]),
        _ => (!piece.is_empty()).then(|| [piece.into(), piece.into()]),
    };
    Reason::Alignment(words.split(['[', ']']).enumerate().filter_map(stretch).collect())
}

fn change(name: &str, support: &str) -> Reason {
    let count = support.split(' ').find_map(|word| word.replace(',', "").parse::<u32>().ok());
    let (links, form_pairs) = match count {
        _ if support.starts_with("as ") => (None, 0),
        Some(pairs) if support.starts_with("in no link") => (Some(0), pairs),
        links => (links, 0),
    };
    let pairs =
        support.split_once("as ").or(support.split_once(", ")).map_or("", |(_, pairs)| pairs);
    let examples = pairs
        .split(", ")
        .filter_map(|pair| pair.split_once('/'))
        .map(|(a, b)| [a.into(), b.into()]);
    Reason::Change(
        AttestedChange { name: name.into(), links, form_pairs, examples: examples.collect() }
            .into(),
    )
}

/// How often a form occurs, where older evidence says so.
pub(crate) fn occurrences_in_words(evidence: &str) -> Option<u64> {
    evidence
        .split("; ")
        .find_map(|clause| clause.split_once(" occurrence")?.0.replace(',', "").parse().ok())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn older_evidence_keeps_its_words_and_gives_its_only_change() {
        for (support, alignment, change) in [
            ("1,024 links, as calt/caut, halt/haut", "ma[l/u]cuidant", Some("l/u inside")),
            ("1 link, calt/caut", "ma[l/u]", Some("l/u inside")),
            ("in no link, but in 2 pairs of forms, as a/b", "[l/u]a", Some("l/u inside")),
            ("as a/b", "c[/h]a[l/u]t", None),
            ("in no known pair", "a[[b/c]", None),
        ] {
            let words = format!(
                "aligned: {alignment}; l/u inside: {support}; 1,200 occurrences, 3 tagged X"
            );
            let reasons = from_words(&words);
            assert_eq!(
                (Reason::worded(&reasons), Reason::only_change(&reasons)),
                (words.clone(), change)
            );
            assert_eq!(occurrences_in_words(&words), Some(1200));
        }
    }
}
