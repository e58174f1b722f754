//! ELAN's annotation format (EAF): the text tier of each speaker, in order of time.

mod document;
mod table;
mod utterances;

use std::collections::BTreeSet;

use self::document::{ElanAnnotation, Tier, read_tiers};
pub(super) use self::table::recognises as recognises_table;
use self::utterances::utterances;
use super::interlinear::{self, GlossedWord, Morpheme, TierRole, which_tier};
use super::{ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, Notice, Setting, TextFile, excerpt};
use crate::formats::{ReadOptions, Tagset};

/// What SayMore writes in a segment that is not to be transcribed, now and in older versions.
const IGNORED_SEGMENTS: [&str; 2] = ["%ignore%", "%junk%"];

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.has_root(&["ANNOTATION_DOCUMENT"])
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    read_text(&read_tiers(text)?, text, reading, parsed)
}

/// Reads ELAN's export as tab-delimited text or CSV.
pub(super) fn read_table(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    read_text(&table::read_tiers(text, parsed)?, text, reading, parsed)
}

fn read_text(
    tiers: &[Tier],
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let filled = Vec::from_iter((0..tiers.len()).filter(|&tier| tiers[tier].is_filled));
    let Some(chosen) = text_tiers(tiers, &filled, reading.tiers) else {
        let names = filled.iter().map(|&tier| &*tiers[tier].id);
        return Err(InputError::new(&text.path, which_tier(reading.tiers, names)));
    };
    for tier in unrelated_tiers(tiers, &chosen).filter(|_| reading.tiers.is_empty()) {
        let problem =
            format!("{}: the tier {} is left out", text.path.display(), excerpt(&tier.id));
        reading.observer.advise(&Notice::new(problem, "to name all that hold text", Setting::Tier));
    }

    let tagset = interlinear::tagset(reading)?;
    let mut reader = UtteranceReader { tiers, tagset, used: chosen.iter().copied().collect() };
    for utterance in utterances(tiers, &chosen) {
        for (tier, index) in utterance {
            let annotation = &tiers[tier].annotations[index];
            if IGNORED_SEGMENTS.contains(&&*annotation.value) {
                parsed.leave_out("ignored segment");
            } else {
                reader.read(annotation, tiers[tier].role == Some(TierRole::Words), parsed);
            }
        }
        parsed.set_boundary(Boundary::Paragraph);
    }
    let unused = filled.iter().filter(|tier| !reader.used.contains(tier));
    parsed.tiers_left_out.extend(unused.map(|&tier| base_name(&tiers[tier]).to_owned()));
    Ok(())
}

/// The name of a tier without the speaker, who is named after `@`.
fn base_name(tier: &Tier) -> &str {
    tier.id.split('@').next().unwrap_or_default()
}

/// Chooses the tier that holds each speaker's text. Gives `None` if the choice is not clear.
fn text_tiers(tiers: &[Tier], filled: &[usize], given: &[String]) -> Option<Vec<usize>> {
    let select = |wanted: &dyn Fn(&Tier) -> bool| {
        let found = Vec::from_iter(filled.iter().copied().filter(|&tier| wanted(&tiers[tier])));
        (!found.is_empty()).then_some(found)
    };
    let is_given = |name: &str| given.iter().any(|given| given == name);
    if filled.is_empty() {
        return Some(Vec::new());
    } else if !given.is_empty() {
        return select(&|tier| is_given(&tier.id) || is_given(base_name(tier)))
            .or_else(|| select(&|tier| is_given(&tier.linguistic_type)));
    }
    // With no telling name, the text is the topmost tier that is not a reference or the like.
    let is_topmost = |tier: &Tier| {
        let is_frame =
            |above: &Tier| above.parent.is_none() && (above.role.is_some() || !above.is_filled);
        tier.role.is_none() && tier.parent.is_none_or(|parent| is_frame(&tiers[parent]))
    };
    let likely = select(&|tier| tier.role == Some(TierRole::Text))
        .or_else(|| select(&|tier| tier.role == Some(TierRole::Words)))
        .or_else(|| select(&|tier| tier.role == Some(TierRole::Phonetic)))
        .or_else(|| select(&is_topmost))?;

    // Beside a name that only hints at the text, a tier with an unknown name may be the text too.
    let is_usual =
        |&tier: &usize| tiers[tier].role.is_some() && !base_name(&tiers[tier]).contains([' ', '_']);
    let is_phonetic = tiers[likely[0]].role == Some(TierRole::Phonetic);
    if (is_phonetic || !likely.iter().all(is_usual))
        && unrelated_tiers(tiers, &likely).next().is_some()
    {
        return None;
    }
    let are_two_speakers = |a: usize, b: usize| {
        let (first, second) = (&tiers[a], &tiers[b]);
        let have_participants = !first.participant.is_empty() && !second.participant.is_empty();
        let differ = if have_participants {
            first.participant != second.participant
        } else {
            are_namesakes(first, second)
        };
        root(tiers, a) != root(tiers, b) && differ
    };
    let is_clear =
        |(place, &a): (usize, &usize)| likely[..place].iter().all(|&b| are_two_speakers(a, b));
    likely.iter().enumerate().all(is_clear).then_some(likely)
}

fn root(tiers: &[Tier], tier: usize) -> usize {
    std::iter::successors(Some(tier), |&tier| tiers[tier].parent).last().unwrap_or(tier)
}

/// The independent tiers that have nothing to do with the chosen ones, and whose names say nothing.
fn unrelated_tiers<'a>(tiers: &'a [Tier], chosen: &[usize]) -> impl Iterator<Item = &'a Tier> {
    let roots = Vec::from_iter(chosen.iter().map(|&tier| root(tiers, tier)));
    let others = tiers.iter().enumerate().filter(move |(place, _)| !roots.contains(place));
    others
        .map(|(_, tier)| tier)
        .filter(|tier| tier.is_filled && tier.parent.is_none() && tier.role.is_none())
}

/// Whether two names differ only in what may be a speaker: `tx@A` and `tx@B`, or `A_text` and `B_text`.
fn are_namesakes(a: &Tier, b: &Tier) -> bool {
    let telling = |tier: &'_ Tier| {
        let words = base_name(tier).split(|c: char| !c.is_alphabetic());
        Vec::from_iter(
            words
                .filter(|word| word.len() > 1 && TierRole::of(word).is_some())
                .map(str::to_lowercase),
        )
    };
    base_name(a) == base_name(b) || (a.role.is_some() && telling(a) == telling(b))
}

struct UtteranceReader<'a> {
    tiers: &'a [Tier],
    tagset: Tagset,
    used: BTreeSet<usize>,
}

impl<'a> UtteranceReader<'a> {
    /// Adds the words of an utterance if they are annotated, and otherwise its text.
    fn read(
        &mut self,
        utterance: &'a ElanAnnotation,
        is_a_word: bool,
        parsed: &mut ParsedText<'_>,
    ) {
        let words =
            if is_a_word { vec![utterance] } else { self.below(utterance, TierRole::Words) };
        let words = if words.is_empty() && !utterance.value.contains(' ') {
            vec![utterance]
        } else {
            words
        };
        let words = Vec::from_iter(words.into_iter().map(|word| self.glossed(word)));
        let is_annotated = |word: &GlossedWord| {
            !(word.lemma.is_empty() && word.tag.is_empty() && word.morphemes.is_empty())
        };
        let length = |text: &str| {
            text.split_whitespace().filter(|word| word.contains(char::is_alphanumeric)).count()
        };
        let is_complete =
            words.iter().map(|word| length(&word.form)).sum::<usize>() >= length(&utterance.value);
        let has_glosses = words.iter().any(is_annotated);
        if has_glosses && !is_complete {
            parsed.leave_out("misaligned gloss line");
        }
        if (has_glosses && is_complete) || utterance.value.is_empty() {
            words.iter().for_each(|word| word.add_to(parsed, &self.tagset));
        } else {
            parsed.write(&utterance.value, utterance.line);
        }
        parsed.space();
    }

    fn glossed(&mut self, word: &'a ElanAnnotation) -> GlossedWord {
        let mut morphemes = Vec::new();
        for morpheme in self.below(word, TierRole::Morphemes) {
            let (lemma, tag) = self.lemma_and_tag(morpheme);
            morphemes.push(Morpheme { form: morpheme.value.clone(), lemma, tag, is_affix: false });
        }
        let (lemma, tag) = self.lemma_and_tag(word);
        GlossedWord {
            form: word.value.clone(),
            is_bare: false,
            lemma,
            tag,
            morphemes,
            line: word.line,
        }
    }

    /// The lemma and the tag of a word or a morpheme. The tag may hang under the lemma. Of several
    /// analyses, the first is taken.
    fn lemma_and_tag(&mut self, unit: &'a ElanAnnotation) -> (String, String) {
        let lemma = self.below(unit, TierRole::Lemma).first().copied();
        let tag = [Some(unit), lemma]
            .into_iter()
            .flatten()
            .find_map(|above| self.below(above, TierRole::Tag).first().copied());
        let value = |annotation: Option<&ElanAnnotation>| {
            annotation.map(|annotation| annotation.value.clone()).unwrap_or_default()
        };
        (value(lemma), value(tag))
    }

    /// What an annotation has on the first of its dependent tiers that has this role.
    fn below(&mut self, above: &'a ElanAnnotation, role: TierRole) -> Vec<&'a ElanAnnotation> {
        let mut tiers = above.children.iter().map(|&(tier, _)| tier);
        let Some(chosen) = tiers.find(|&tier| self.tiers[tier].role == Some(role)) else {
            return Vec::new();
        };
        self.used.insert(chosen);
        let places = above.children.iter().filter(|(tier, _)| *tier == chosen);
        places.map(|&(tier, index)| &self.tiers[tier].annotations[index]).collect()
    }
}
