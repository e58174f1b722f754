//! Parting a script that has no spaces, by maximal matching: of all the ways to cut a run of
//! letters, the one that leaves the fewest letters unknown, and then has the fewest words.

use unicode_normalization::char::{canonical_combining_class, is_combining_mark};

use super::Tokeniser;
use crate::text::characters::is_written_without_spaces;

/// The best way to cut a run up to some place.
#[derive(Clone, Copy)]
struct Segmentation {
    unknown_letters: usize,
    words: usize,
    /// The boundary at which its last piece begins.
    from: usize,
    is_listed: bool,
}

impl Tokeniser {
    /// Where to cut a run of letters, in order. Unknown letters that touch stay together.
    pub(super) fn cuts(&self, run: &str) -> Vec<usize> {
        if !self.listed.has_unspaced_words() || !run.contains(is_written_without_spaces) {
            return Vec::new();
        }
        let boundaries = boundaries(run);
        let unreached =
            Segmentation { unknown_letters: usize::MAX, words: 0, from: 0, is_listed: false };
        let mut best = vec![unreached; boundaries.len()];
        best[0].unknown_letters = 0;
        for from in 0..boundaries.len() - 1 {
            let Segmentation { unknown_letters, words, .. } = best[from];
            let mut offer = |to: usize, unknown: usize| {
                let (unknown_letters, words) = (unknown_letters + unknown, words + 1);
                // Of two equal ways, the one that begins with the longer word wins.
                if (unknown_letters, words) <= (best[to].unknown_letters, best[to].words) {
                    best[to] =
                        Segmentation { unknown_letters, words, from, is_listed: unknown == 0 };
                }
            };
            offer(from + 1, 1);
            for to in from + 1..boundaries.len() {
                let key = self.writing.key(&run[boundaries[from]..boundaries[to]]);
                if self.listed.contains(&key) {
                    offer(to, 0);
                }
                if !self.listed.has_longer_than(&key) {
                    break;
                }
            }
        }

        let (mut cuts, mut last) = (Vec::new(), best[boundaries.len() - 1]);
        while last.from > 0 {
            let (cut, before) = (boundaries[last.from], best[last.from]);
            let (head, tail) = run.split_at(cut);
            let is_one_script = head.ends_with(is_written_without_spaces)
                && tail.starts_with(is_written_without_spaces);
            if last.is_listed || before.is_listed || !is_one_script {
                cuts.push(cut);
            }
            last = before;
        }
        cuts.reverse();
        cuts
    }
}

/// The places at which a word may begin or end, with both ends of the run.
fn boundaries(run: &str) -> Vec<usize> {
    // The class of the signs that stack the next consonant. The Burmese asat and the Thai phinthu
    // are in it too, but they close a syllable.
    const VIRAMA: u8 = 9;
    let needs_what_follows = |c: char| {
        matches!(c, 'เ'..='ไ' | 'ເ'..='ໄ')
            || (canonical_combining_class(c) == VIRAMA && !matches!(c, '\u{103A}' | '\u{E3A}'))
    };
    let needs_what_precedes =
        |c: char| is_combining_mark(c) || matches!(c, 'ะ' | 'า' | 'ำ' | 'ๅ' | 'ະ' | 'າ' | 'ຳ');
    let mut boundaries = vec![0];
    for (before, (place, after)) in run.chars().zip(run.char_indices().skip(1)) {
        if (is_written_without_spaces(before) || is_written_without_spaces(after))
            && !needs_what_follows(before)
            && !needs_what_precedes(after)
        {
            boundaries.push(place);
        }
    }
    boundaries.push(run.len());
    boundaries
}
