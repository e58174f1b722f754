//! Spelling changes in their contexts, as cues for a [`DirectedModel`](crate::learn::DirectedModel).

use std::cmp::Ordering;

use super::alphabet::BOUNDARY;
use super::{Alignment, Alphabet, Letter, Substitution};
use crate::learn::{Cue, mix};

fn hash(letters: &[Letter]) -> u64 {
    letters.iter().fold(1, |state, &letter| mix(state, letter.into()))
}

/// Adds the cues of an alignment. Some of them hold only within a `category`, such as verbs.
pub(crate) fn change_cues(
    alignment: &Alignment<'_>,
    alphabet: &Alphabet,
    category: u64,
    cues: &mut Vec<Cue>,
) {
    let Alignment { left, right, .. } = *alignment;
    let mut changes = 0;
    for change in alignment.changes() {
        let site = Site::new(alignment, &change);
        let (before, after) = (site.before, site.after);
        let near = |letters: &[Letter]| hash(&letters[letters.len().saturating_sub(2)..]);
        let [before_2, after_2] = [near(before), hash(&after[..after.len().min(2)])];
        let [previous, next] = site.neighbours();
        let contexts = [
            (0, 0),
            (previous.into(), 0),
            (0, next.into()),
            (previous.into(), next.into()),
            (before_2, 0),
            (0, after_2),
            (before_2, after_2),
            (alphabet.class(previous), alphabet.class(next)),
            (hash(before), next.into()),
            (category, hash(after)),
        ];
        cues.extend((0..).zip(contexts).map(|(kind, (a, b))| site.cue(mix(mix(kind, a), b))));
        // This cue holds for any change of this shape, so that unseen changes get a weight too.
        let shape = mix(site.lengths.0 as u64, site.lengths.1 as u64);
        let place = mix(before.len().min(3) as u64, after.len().min(3) as u64);
        cues.push(Cue::new(mix(mix(20, shape), place), site.reversed));
        changes += 1;
    }
    // Each single edit gives cues too, so that a rare change is understood from its parts.
    for step in &alignment.steps {
        let site = Site::new(alignment, step);
        let [previous, next] = site.neighbours().map(u64::from);
        cues.extend(
            [mix(30, 0), mix(31, previous), mix(32, next)].map(|context| site.cue(context)),
        );
    }
    let (reversed, shorter) =
        (left.len() > right.len(), left.len().min(right.len()).min(12) as u64);
    let edits = alignment.edit_count().min(6) as u64;
    for summary in [mix(mix(40, shorter), edits), mix(mix(41, changes), category)] {
        // Of a pair and its reverse, one gets each direction: so a summary favours neither.
        cues.push(Cue::new(summary, reversed));
        cues.push(Cue::new(summary, !reversed));
    }
}

/// Adds the n-grams of a word.
pub(crate) fn word_cues(word: &[Letter], cues: &mut Vec<Cue>) {
    let bounded = [&[BOUNDARY], word, &[BOUNDARY]].concat();
    let ngrams = (1..=4).flat_map(|length| bounded.windows(length));
    cues.extend(ngrams.map(|ngram| Cue::new(mix(50, hash(ngram)), false)));
}

/// Adds how a form ends, alone and against the citation form of which it may be an inflection.
pub(crate) fn ending_cues(
    form: &[Letter],
    citation: &[Letter],
    category: u64,
    cues: &mut Vec<Cue>,
) {
    let ending = |word: &[Letter], length: usize| hash(&word[word.len().saturating_sub(length)..]);
    let stem = super::common_prefix(form, citation);
    let mut add = |kind, a, b| cues.push(Cue::new(mix(mix(mix(kind, category), a), b), false));
    add(60, hash(&form[stem..]), hash(&citation[stem..]));
    add(61, stem.min(8) as u64, (citation.len() - stem).min(8) as u64);
    for length in 1..=4 {
        add(62, ending(form, length), 0);
        add(63, ending(form, length), ending(citation, 2));
    }
}

/// A change, put the same way round whichever word comes first.
struct Site<'a> {
    change: u64,
    reversed: bool,
    lengths: (usize, usize),
    before: &'a [Letter],
    after: &'a [Letter],
}

impl<'a> Site<'a> {
    fn new(alignment: &Alignment<'a>, change: &Substitution) -> Self {
        let mut sides = [(alignment.left, &change.left), (alignment.right, &change.right)]
            .map(|(word, range)| (&word[range.clone()], &word[..range.start], &word[range.end..]));
        let order = |letters: &'a [Letter]| (letters.len(), letters);
        let reversed = order(sides[0].0).cmp(&order(sides[1].0)) == Ordering::Greater;
        if reversed {
            sides.reverse();
        }
        let [(old, before, after), (new, ..)] = sides;
        Self {
            change: mix(hash(old), hash(new)),
            reversed,
            lengths: (old.len(), new.len()),
            before,
            after,
        }
    }

    fn neighbours(&self) -> [Letter; 2] {
        [self.before.last(), self.after.first()].map(|letter| letter.copied().unwrap_or(BOUNDARY))
    }

    fn cue(&self, context: u64) -> Cue {
        Cue::new(mix(self.change, context), self.reversed)
    }
}
