//! The evidence for a proposed valency: counts, the path to a related verb, and example sentences.

use std::ops::Range;

use super::counts::{UseCounts, VerbTally};
use super::uses::{Use, Uses};
use super::verb::Verb;
use crate::corpus::{Boundary, Clause, Function, is_stop};
use crate::files::{count, thousands};
use crate::lexicon::{AttestingSentence, LexemeId, Reason};
use crate::propose::Route;

const SENTENCES: usize = 3;
/// Tokens shown beyond the verb and its complements, and the most that are shown of one complement.
const CONTEXT: u32 = 5;
const LONGEST_COMPLEMENT: u32 = 8;
/// A complement that lies further from its verb is not shown.
const REACH: u32 = 25;

pub(super) struct ValencyExplainer<'a> {
    pub(super) uses: &'a Uses<'a>,
    pub(super) counts: &'a UseCounts,
}

impl ValencyExplainer<'_> {
    /// The source of a proposition, and its reasons.
    pub(super) fn explain(&self, verb: &Verb, value: usize, share: f64) -> (String, Vec<Reason>) {
        let (lexicon, first) = (self.uses.lexicon(), self.uses.verbs.start);
        let tallies =
            |id: LexemeId| [&self.counts.parsed[id - first], &self.counts.unparsed[id - first]];
        let occurs = |id: LexemeId| tallies(id).iter().any(|tally| tally.uses >= 0.5);
        let weight = |route: &&Route| {
            let [parsed, unparsed] = tallies(route.end());
            route.kinship() * (4.0 * parsed.hits(value) + unparsed.hits(value))
        };
        let relatives = verb.family.iter().filter(|route| weight(route) >= 0.5);
        let relative = relatives.max_by(|a, b| weight(a).total_cmp(&weight(b)));
        let offer =
            verb.inherited(value).or_else(|| verb.offer(value).filter(|_| !occurs(verb.id)));

        let mut reasons = Vec::new();
        if let Some(offer) = offer {
            reasons.extend(
                offer.reasons.iter().filter(|reason| **reason != Reason::Uncalibrated).cloned(),
            );
        }
        reasons.extend(counted("", tallies(verb.id), value));
        if let Some(route) = relative {
            let path = Reason::from(route.describe(verb.id, lexicon));
            if !reasons.contains(&path) {
                reasons.push(path);
            }
            reasons.extend(counted(
                &format!("with {}, ", lexicon[route.end()].lemma),
                tallies(route.end()),
                value,
            ));
        }
        let source = match (offer, relative) {
            _ if tallies(verb.id)[0].hits(value) > 0.0 => "treebank",
            _ if occurs(verb.id) && tallies(verb.id)[1].hits(value) >= 0.5 => "verb-usage",
            (_, Some(route)) => route.source(),
            (Some(offer), None) => &offer.source,
            (None, None) => {
                reasons
                    .push("not attested: expected from the verbs most like it".to_owned().into());
                "prior"
            }
        };
        reasons.push(Reason::Share((100.0 * share).round() as u8));
        let witnesses = std::iter::once(verb.id).chain(relative.map(Route::end));
        reasons.extend(self.sentences(witnesses.map(|id| id - first), value));
        (source.to_owned(), reasons)
    }

    /// Example sentences. Parsed ones come first, then a verb's own before its relative's, and
    /// short ones before long.
    fn sentences(&self, verbs: impl Iterator<Item = usize>, value: usize) -> Vec<Reason> {
        let mut found = Vec::new();
        for (rank, verb) in verbs.enumerate() {
            for &(example, probability) in
                self.counts.examples.get(&(verb, value)).into_iter().flatten()
            {
                let clause = self.uses.clause(example);
                // A complement that is only understood cannot be marked.
                let is_hidden =
                    clause.complements.iter().any(|complement| complement.span.is_empty());
                let length = extent(&marks(&clause)).len() / 6;
                let doubt = (10.0 * (1.0 - probability)) as u8;
                found.push(((!example.is_parsed, rank, is_hidden, doubt, length), example, clause));
            }
        }
        found.sort_by_key(|(order, ..)| *order);
        let mut sentences: Vec<AttestingSentence> = Vec::new();
        for (_, example, clause) in found {
            let sentence = self.sentence(example, &clause);
            // A corpus often holds one text twice.
            if sentences.iter().all(|other| other.stretches != sentence.stretches) {
                sentences.push(sentence);
            }
            if sentences.len() == SENTENCES {
                break;
            }
        }
        sentences.into_iter().map(|sentence| Reason::Sentence(sentence.into())).collect()
    }

    fn sentence(&self, example: Use, clause: &Clause) -> AttestingSentence {
        let text = self.uses.tagged.vocabulary.corpus.text(example.text);
        let (marks, boundaries) = (marks(clause), text.boundaries());
        let surface = |place: u32| text.token(place as usize).surface;
        let begins_sentence = |place: u32| {
            boundaries.get(place as usize).is_none_or(|boundary| *boundary >= Boundary::Paragraph)
                || place == 0
                || is_stop(surface(place - 1))
        };
        let mark_of = |place: u32| marks.iter().position(|(span, _)| span.contains(&place));
        let Range { start, end } = extent(&marks);
        let earliest = start.saturating_sub(CONTEXT);
        let start = (earliest..=start).rfind(|&place| begins_sentence(place)).unwrap_or(earliest);
        let is_whole = begins_sentence(start);
        let is_shown =
            |&place: &u32| mark_of(place).is_some() || text.token(place as usize).word.is_some();
        let start = (start..).find(is_shown).unwrap_or(start);
        let end =
            (end..end + CONTEXT).find(|&place| begins_sentence(place)).unwrap_or(end + CONTEXT);

        let mut stretches: Vec<(String, Option<usize>)> = Vec::new();
        let mut write = |words: &str, mark: Option<usize>| match stretches.last_mut() {
            Some((stretch, same)) if *same == mark => stretch.push_str(words),
            _ => stretches.push((words.to_owned(), mark)),
        };
        if !is_whole {
            write("… ", None);
        }
        for place in start..end.min(boundaries.len() as u32) {
            if place > start
                && boundaries[place as usize].has_space(surface(place - 1), surface(place))
            {
                write(" ", mark_of(place).filter(|_| mark_of(place) == mark_of(place - 1)));
            }
            write(&surface(place).replace('\n', " "), mark_of(place));
        }
        if !begins_sentence(end) {
            write(" …", None);
        }
        let named = |(words, mark): (String, Option<usize>)| {
            [words.into(), mark.map_or("", |mark| marks[mark].1).into()]
        };
        AttestingSentence {
            text: text.name().into(),
            line: text.token(clause.verb as usize).line,
            is_parsed: example.is_parsed,
            stretches: stretches.into_iter().map(named).collect(),
        }
    }
}

/// The spans to highlight in a sentence: the verb first, and then its complements.
fn marks(clause: &Clause) -> Vec<(Range<u32>, &'static str)> {
    let mut marks = vec![(clause.verb..clause.verb + 1, AttestingSentence::VERB)];
    for complement in
        clause.complements.iter().filter(|complement| complement.function != Function::Adjunct)
    {
        let Range { start, end } = complement.span;
        if start < end && start.abs_diff(clause.verb) <= REACH {
            marks.push((start..end.min(start + LONGEST_COMPLEMENT), complement.function.name()));
        }
    }
    marks
}

fn extent(marks: &[(Range<u32>, &str)]) -> Range<u32> {
    let spans = marks.iter().map(|(span, _)| span.clone());
    spans.reduce(|a, b| a.start.min(b.start)..a.end.max(b.end)).unwrap_or_default()
}

/// The counts in words, such as `in 12 of 20 parsed uses`, with `whose` as a prefix.
fn counted(whose: &str, [parsed, unparsed]: [&VerbTally; 2], value: usize) -> Option<Reason> {
    let mut parts = Vec::new();
    for (tally, about, noun) in [(parsed, "", "parsed use"), (unparsed, "about ", "unparsed use")] {
        if tally.uses >= 0.5 {
            let [hits, uses] =
                [tally.hits(value), tally.uses].map(|number| number.round() as usize);
            parts.push(format!("in {about}{} of {}", thousands(hits), count(uses, noun)));
        }
    }
    (!parts.is_empty()).then(|| format!("{whose}{}", parts.join(", and ")).into())
}
