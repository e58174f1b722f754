//! Copies of a lexicon with some facts taken out, and the answers that those facts were.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use crate::corpus::Corpus;
use crate::language::syntax::{Shapes, frame_of};
use crate::learn::{hash_text, mix, stable_uniform};
use crate::lexicon::{Field, Lexeme, LexemeId, Lexicon, Link, Links};
use crate::propose::Uses;
use crate::propose::valency::{FEWEST_USES, REGULAR_SHARE};

/// What a guess says: a lexeme, and a lexeme's name, a form or a value.
pub(crate) type Claim = (LexemeId, String);

/// The hidden facts of one kind.
#[derive(Debug, Default)]
pub(crate) struct Answers {
    pub(super) right: FxHashSet<Claim>,
    /// What was hidden: lexemes or, for forms, the forms.
    pub(super) lexemes: FxHashSet<LexemeId>,
    pub(super) forms: FxHashSet<String>,
}

impl Answers {
    /// The answers that some true `links` give, apart from those that the lexicon has already.
    pub(crate) fn of_links(lexicon: &Lexicon, links: Vec<Link>) -> Self {
        let known = Links::of(lexicon);
        let all = Links::new(lexicon.len(), known.iter().chain(links));
        let mut answers = Self::default();
        for link in all.iter().filter(|link| !known.mains(link.variant).contains(&link.main)) {
            answers.add_link(lexicon, link, &all, &known);
        }
        answers
    }

    /// The labels that a regular share of a verb's uses show, for each verb that has enough uses.
    /// A use is a verb with the labels that it shows there.
    pub(super) fn of_regular_labels(
        uses: impl IntoIterator<Item = (LexemeId, Vec<&'static str>)>,
    ) -> Self {
        let mut verbs: BTreeMap<LexemeId, (f64, BTreeMap<&str, f64>)> = BTreeMap::new();
        for (verb, labels) in uses {
            let (total, counts) = verbs.entry(verb).or_default();
            *total += f64::from(!labels.is_empty());
            for label in labels {
                *counts.entry(label).or_default() += 1.0;
            }
        }
        let mut answers = Self::default();
        for (verb, (total, counts)) in verbs {
            for (label, count) in counts {
                if total >= FEWEST_USES && count >= REGULAR_SHARE * total {
                    answers.add(verb, label);
                }
            }
        }
        answers
    }

    pub(crate) fn len(&self) -> usize {
        self.lexemes.len() + self.forms.len()
    }

    pub(crate) fn is_about(&self, lexeme: LexemeId) -> bool {
        self.lexemes.contains(&lexeme)
    }

    fn add(&mut self, lexeme: LexemeId, value: &str) {
        self.lexemes.insert(lexeme);
        self.right.insert((lexeme, value.to_owned()));
    }

    /// A variant is rightly paired with its main entry, and with that entry's other variants.
    fn add_link(&mut self, lexicon: &Lexicon, link: Link, all: &Links, known: &Links) {
        self.lexemes.insert(link.variant);
        for &other in all.variants(link.main).iter().chain([&link.main]) {
            if other != link.variant && !known.related(link.variant, other) {
                self.right.insert((link.variant, lexicon[other].lemma.clone()));
                self.right.insert((other, lexicon[link.variant].lemma.clone()));
            }
        }
    }
}

pub(crate) struct Hidden {
    pub(crate) lexicon: Lexicon,
    pub(crate) variants: Answers,
    pub(crate) valency: Answers,
    pub(crate) headwords: Answers,
}

/// Hides the links of a `share` of the main entries, each with all its variants, and as many
/// valencies and headwords. A variant that loses its link should get its main entry's headword.
pub(crate) fn hide_links_and_values(lexicon: &Lexicon, share: f32, seed: u64) -> Hidden {
    let drawn = |field: Field, id: LexemeId| {
        stable_uniform(mix(seed, 100 + field as u64), id as u64) < share
    };
    // A lexeme that is its own headword has nothing to get from another.
    let is_hidden = |field, id: LexemeId| {
        drawn(field, id) && lexicon[id].values(field).any(|value| value != lexicon[id].lemma)
    };
    let mut shown = lexicon.clone();
    shown.retain_facts(|id, fact| match fact.field {
        Field::VariantOf => {
            lexicon.find(&fact.value, &lexicon[id].upos).is_none_or(|main| !drawn(fact.field, main))
        }
        Field::Valency | Field::Headword => !is_hidden(fact.field, id),
        _ => true,
    });
    let (all, known) = (Links::of(lexicon), Links::of(&shown));
    let [mut variants, mut valency, mut headwords]: [Answers; 3] = Default::default();
    for link in all.iter().filter(|link| drawn(Field::VariantOf, link.main)) {
        variants.add_link(lexicon, link, &all, &known);
        if lexicon[link.variant].values(Field::Headword).next().is_none()
            && known.mains(link.variant).is_empty()
        {
            lexicon[link.main]
                .values(Field::Headword)
                .for_each(|value| headwords.add(link.variant, value));
        }
    }
    for (id, lexeme) in lexicon.lexemes().iter().enumerate() {
        if is_hidden(Field::Valency, id) {
            lexeme.stated_valency().flat_map(claims_of).for_each(|claim| valency.add(id, &claim));
        }
        if is_hidden(Field::Headword, id) {
            lexeme.values(Field::Headword).for_each(|value| headwords.add(id, value));
        }
    }
    Hidden { lexicon: shown, variants, valency, headwords }
}

/// What a valency says, so that two can be compared: a label, or each shape of a frame.
pub(super) fn claims_of(valency: &str) -> Vec<String> {
    if frame_of(valency).is_none() {
        return vec![valency.to_owned()];
    }
    Shapes::plain([valency]).0.iter().map(ToString::to_string).collect()
}

/// The regular labels of a `share` of the verbs that a treebank attests, and the text and the place
/// of each parsed use that may be shown. A use whose lexeme is unknown may be a hidden verb's, and is not.
pub(crate) fn hide_attested_labels(
    uses: &Uses<'_>,
    share: f32,
    seed: u64,
) -> (Answers, FxHashSet<(usize, u32)>) {
    let parsed = uses.all.iter().filter(|found| found.is_parsed);
    let drawn =
        parsed.clone().filter(|found| stable_uniform(mix(seed, 300), found.verb as u64) < share);
    let answers =
        Answers::of_regular_labels(drawn.map(|&found| (found.verb, uses.labels(found).collect())));
    let shown = parsed.filter(|found| !answers.is_about(found.verb));
    let shown = shown.map(|found| (found.text, found.place)).collect();
    (answers, shown)
}

/// Hides a `share` of the forms that the corpus attests and that are no lexeme's citation form.
pub(crate) fn hide_forms(
    lexicon: &Lexicon,
    corpus: &Corpus,
    share: f32,
    seed: u64,
) -> (Lexicon, Answers) {
    let citations: FxHashSet<String> = lexicon.lexemes().iter().map(Lexeme::citation_key).collect();
    let (mut shown, mut answers) = (lexicon.clone(), Answers::default());
    shown.retain_facts(|id, fact| {
        let form = lexicon.writing.key(&fact.value);
        let hidden = fact.field == Field::Forms
            && stable_uniform(mix(seed, 200), hash_text(&form)) < share
            && corpus.words().get(&form).is_some()
            && !citations.contains(&form);
        if hidden {
            answers.right.insert((id, form.clone()));
            answers.forms.insert(form);
        }
        !hidden
    });
    (shown, answers)
}
