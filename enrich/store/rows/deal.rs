//! Grouping ("dealing") the propositions into cards, and keeping the cards in step with decisions.
//!
//! Every proposition is a member of a card. The table `cards` has only those that are to be asked.

use std::collections::{BTreeMap, BTreeSet};

use rusqlite::{Connection, params};

use super::answered;
use super::rivals::{self, Question, Rival};
use crate::formats::review::reasons::occurrences_in_words;
use crate::lexicon::{Kind, RIVALS};
use crate::store::{Result, Sql, named};

/// A row of the table `cards`.
struct AskedCard {
    number: i64,
    kind: Kind,
    priority: f64,
    confidence: f64,
}

impl AskedCard {
    /// The card of these `members`, if it is to be asked. `rivals` are all those of its question,
    /// which has no answer yet. The card keeps the share of its priority that is still pending.
    fn of(number: i64, members: &[&Rival], rivals: &[Rival]) -> Option<Self> {
        let pending = || members.iter().filter(|member| member.is_pending());
        let confidence = pending().map(|member| member.confidence).reduce(f64::max)?;
        // What a run brings between the two answers to a card waits until that card is settled.
        let first_vote = rivals
            .iter()
            .filter(|rival| rival.is_pending())
            .filter_map(|rival| rival.first_vote)
            .min();
        if let Some(vote) = first_vote
            && pending().all(|member| member.first_vote.is_none() && member.load > vote)
        {
            return None;
        }
        let mut priority = members.iter().fold(0.0, |highest, member| member.priority.max(highest));
        let total: f64 = members.iter().map(|member| member.confidence).sum();
        if total > 0.0 {
            priority *= pending().map(|member| member.confidence).sum::<f64>() / total;
        }
        Some(Self { number, kind: members[0].question.kind, priority, confidence })
    }
}

/// Deals every card anew.
pub(in crate::store) fn deal(db: &Connection) -> Result<()> {
    db.execute_batch("DELETE FROM card_members; DELETE FROM cards; DELETE FROM card_tallies")?;
    make_cards(db, rivals::select(db, "true", [])?, &answered::all(db)?)
}

/// Deals the cards of some questions anew, after propositions have joined them or left them.
pub(in crate::store) fn deal_again(
    db: &Connection,
    questions: impl IntoIterator<Item = Question>,
) -> Result<()> {
    let (mut members, mut answered) = (Vec::new(), BTreeSet::new());
    for question in questions {
        members.extend(rivals::of(db, &question)?);
        if answered::is_answered(db, &question)? {
            answered.insert(question);
        }
    }
    // All old cards go first, since a new one may get the number of another question's.
    members.iter().try_for_each(|member| take_from_its_card(db, member.number))?;
    make_cards(db, members, &answered)
}

/// Takes a proposition off its card. The card is then out of the queue until its question is dealt
/// again.
pub(in crate::store) fn take_from_its_card(db: &Connection, proposition: i64) -> Result<()> {
    let sql = "DELETE FROM card_members WHERE proposition = ? RETURNING card";
    db.value(sql, [proposition])?.map_or(Ok(()), |card| stop_asking(db, card))
}

fn stop_asking(db: &Connection, card: i64) -> Result<()> {
    match db.value::<String>("DELETE FROM cards WHERE number = ? RETURNING kind", [card])? {
        Some(kind) => add_to_tally(db, &kind, -1),
        None => Ok(()),
    }
}

fn add_to_tally(db: &Connection, kind: &str, change: i64) -> Result<()> {
    let sql =
        "INSERT INTO card_tallies VALUES (?1, ?2) ON CONFLICT DO UPDATE SET count = count + ?2";
    db.run(sql, params![kind, change]).map(drop)
}

fn ask(db: &Connection, mut cards: Vec<AskedCard>) -> Result<()> {
    // Rows go in far more quickly in the order of their keys.
    cards.sort_unstable_by_key(|card| card.number);
    let mut tallies = BTreeMap::new();
    for AskedCard { number, kind, priority, confidence } in cards {
        let sql = "INSERT INTO cards VALUES (?, ?, ?, ?)";
        db.run(sql, params![number, kind.name(), priority, confidence])?;
        *tallies.entry(kind).or_default() += 1;
    }
    tallies.into_iter().try_for_each(|(kind, count)| add_to_tally(db, kind.name(), count))
}

/// Groups propositions into cards. Decided ones get cards of their own, which an undo can bring
/// back into the queue. Those that one person has voted on stay together, and alone, so that the
/// second sees the same card.
fn make_cards(
    db: &Connection,
    mut rivals: Vec<Rival>,
    answered: &BTreeSet<Question>,
) -> Result<()> {
    let group = |rival: &Rival| (rival.is_pending(), rival.first_vote);
    rivals.sort_by(|a, b| {
        ((&a.question, group(a)).cmp(&(&b.question, group(b))))
            .then(b.confidence.total_cmp(&a.confidence))
            .then(a.number.cmp(&b.number))
    });
    let (mut memberships, mut asked) = (Vec::new(), Vec::new());
    for rivals in rivals.chunk_by(|a, b| a.question == b.question) {
        let is_answered = answered.contains(&rivals[0].question);
        let groups = rivals.chunk_by(|a, b| group(a) == group(b));
        for members in groups.flat_map(|group| group.chunks(RIVALS)) {
            let card = members[0].number;
            memberships.extend(members.iter().map(|member| [member.number, card]));
            if !is_answered {
                asked.extend(AskedCard::of(card, &Vec::from_iter(members), rivals));
            }
        }
    }
    memberships.sort_unstable();
    for membership in memberships {
        db.run("INSERT INTO card_members VALUES (?, ?)", membership)?;
    }
    ask(db, asked)
}

/// Updates the cards of a question after a verdict, a vote or a change of fact. They keep their
/// members if they can, since a page may be showing them.
pub(in crate::store) fn refresh(db: &Connection, question: Question) -> Result<()> {
    let rivals = rivals::of(db, &question)?;
    let mut cards: BTreeMap<i64, Vec<&Rival>> = BTreeMap::new();
    for rival in &rivals {
        let sql = "SELECT card FROM card_members WHERE proposition = ?";
        if let Some(card) = db.value(sql, [rival.number])? {
            cards.entry(card).or_default().push(rival);
        }
    }
    if !are_well_grouped(&cards) {
        return deal_again(db, [question]);
    }
    cards.keys().try_for_each(|&card| stop_asking(db, card))?;
    let asked = Vec::from_iter(
        cards.iter().filter_map(|(&card, members)| AskedCard::of(card, members, &rivals)),
    );
    if asked.is_empty() || answered::is_answered(db, &question)? {
        return Ok(());
    }
    ask(db, asked)
}

/// Whether the pending rivals are on as few cards as they can be, without those of one vote
/// sharing a card with others. An undo after a load can leave them otherwise.
fn are_well_grouped(cards: &BTreeMap<i64, Vec<&Rival>>) -> bool {
    let mut sizes_by_vote: BTreeMap<Option<i64>, Vec<usize>> = BTreeMap::new();
    for members in cards.values() {
        let pending = Vec::from_iter(members.iter().filter(|member| member.is_pending()));
        let Some(first) = pending.first() else { continue };
        if pending.iter().any(|member| member.first_vote != first.first_vote) {
            return false;
        }
        sizes_by_vote.entry(first.first_vote).or_default().push(pending.len());
    }
    sizes_by_vote.values().all(|sizes| sizes.len() == sizes.iter().sum::<usize>().div_ceil(RIVALS))
}

/// Estimates occurrences and priorities, when a database from before they were stored is migrated.
pub(in crate::store) fn estimate_priorities(db: &Connection) -> Result<()> {
    let sql = "SELECT number, kind, evidence, l.occurrences FROM propositions JOIN lexemes l ON l.id = lexeme";
    let estimates = db.all(sql, [], |row| {
        let kind: Kind = named(row, 1)?;
        let of_form =
            occurrences_in_words(row.get_ref(2)?.as_str()?).filter(|_| kind.targets_form());
        Ok((row.get::<_, i64>(0)?, kind, of_form.unwrap_or(row.get(3)?)))
    })?;
    for (number, kind, occurrences) in estimates {
        let sql = "UPDATE propositions SET occurrences = ?1, priority = ?1 * ?2 * confidence WHERE number = ?3";
        db.run(sql, params![occurrences, kind.worth(), number])?;
    }
    Ok(())
}
