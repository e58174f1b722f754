//! Grouping ("dealing") the propositions into cards, and keeping the cards in step with decisions.

use std::collections::BTreeMap;

use rusqlite::{Connection, params};

use crate::formats::review::reasons::occurrences_in_words;
use crate::lexicon::{Kind, RIVALS};
use crate::store::{Result, Sql, named};

/// What the cards of one kind ask about: a form, or else a lexeme.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::store) struct Question {
    kind: Kind,
    form: Option<String>,
    lexeme: Option<i64>,
}

impl Question {
    pub(in crate::store) fn new(kind: Kind, lexeme: i64, target: String) -> Self {
        match kind.targets_form() {
            true => Self { kind, form: Some(target), lexeme: None },
            false => Self { kind, form: None, lexeme: Some(lexeme) },
        }
    }
}

/// The fields of a proposition that its card depends on.
struct CardMember {
    number: i64,
    question: Question,
    is_pending: bool,
    confidence: f64,
    priority: f64,
}

fn members(
    db: &Connection,
    condition: &str,
    parameters: impl rusqlite::Params,
) -> Result<Vec<CardMember>> {
    let sql = format!(
        "SELECT number, kind, lexeme, target, status = 'pending', confidence, priority
         FROM propositions WHERE {condition}"
    );
    db.all(&sql, parameters, |row| {
        Ok(CardMember {
            number: row.get(0)?,
            question: Question::new(named(row, 1)?, row.get(2)?, row.get(3)?),
            is_pending: row.get(4)?,
            confidence: row.get(5)?,
            priority: row.get(6)?,
        })
    })
}

/// Deals every card anew.
pub(in crate::store) fn deal(db: &Connection) -> Result<()> {
    db.execute_batch("DELETE FROM card_members; DELETE FROM cards; DELETE FROM card_tallies")?;
    make_cards(db, members(db, "true", [])?)
}

/// Deals the cards of some questions anew, after propositions have joined them or left them.
pub(in crate::store) fn deal_again(
    db: &Connection,
    questions: impl IntoIterator<Item = Question>,
) -> Result<()> {
    let mut members = Vec::new();
    for question in questions {
        members.extend(members_of(db, &question)?);
    }
    // All old cards go first, since a new one may get the number of another question's.
    members.iter().try_for_each(|member| take_from_its_card(db, member.number))?;
    make_cards(db, members)
}

fn members_of(
    db: &Connection,
    Question { kind, form, lexeme }: &Question,
) -> Result<Vec<CardMember>> {
    // Each condition is written so that SQLite can use an index.
    match (kind, lexeme) {
        (_, Some(lexeme)) => members(db, "lexeme = ? AND +kind = ?", params![lexeme, kind.name()]),
        (Kind::Form, _) => members(db, "kind = 'form' AND target = ?", [form]),
        _ => {
            let condition =
                "status IN ('pending', 'accepted', 'rejected') AND kind = ? AND target = ?";
            members(db, condition, params![kind.name(), form])
        }
    }
}

/// Takes a proposition off its card. The card is then out of the queue until its question is dealt
/// again.
pub(in crate::store) fn take_from_its_card(db: &Connection, proposition: i64) -> Result<()> {
    let sql = "DELETE FROM card_members WHERE proposition = ? RETURNING card";
    let card: Option<i64> = db.value(sql, [proposition])?;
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

/// Groups propositions into cards. Decided ones get cards of their own, which an undo can bring
/// back into the queue.
fn make_cards(db: &Connection, mut members: Vec<CardMember>) -> Result<()> {
    let order = |a: &CardMember, b: &CardMember| {
        (&a.question, a.is_pending).cmp(&(&b.question, b.is_pending))
    };
    members.sort_by(|a, b| {
        order(a, b).then(b.confidence.total_cmp(&a.confidence)).then(a.number.cmp(&b.number))
    });
    let mut dealt = Vec::new();
    for card in
        members.chunk_by(|a, b| order(a, b).is_eq()).flat_map(|rivals| rivals.chunks(RIVALS))
    {
        let priority = card.iter().fold(0.0, |highest, member| member.priority.max(highest));
        dealt.extend(card.iter().map(|member| (member, card[0].number, priority)));
    }
    // Rows go in far more quickly in the order of their keys.
    dealt.sort_unstable_by_key(|(member, ..)| member.number);
    let mut tallies = BTreeMap::new();
    for (member, card, priority) in dealt {
        db.run("INSERT INTO card_members VALUES (?, ?)", [member.number, card])?;
        if member.number == card && member.is_pending {
            db.run(
                "INSERT INTO cards VALUES (?, ?, ?, ?)",
                params![card, member.question.kind.name(), priority, member.confidence],
            )?;
            *tallies.entry(member.question.kind).or_default() += 1;
        }
    }
    tallies.into_iter().try_for_each(|(kind, count)| add_to_tally(db, kind.name(), count))
}

/// Updates a proposition's card after a decision. The card keeps the share of its priority that is
/// still pending.
pub(in crate::store) fn refresh_card_of(db: &Connection, proposition: &str) -> Result<()> {
    let sql = "SELECT card, kind FROM propositions JOIN card_members ON proposition = number WHERE id = ?";
    let Some((card, kind)) = db.first(sql, [proposition], |row| <(i64, String)>::try_from(row))?
    else {
        return Ok(());
    };
    let removed = db.run("DELETE FROM cards WHERE number = ?", [card])?;
    let sql = "INSERT INTO cards
               SELECT ?1, ?2, max(priority) * coalesce(total(confidence) FILTER (WHERE status = 'pending') / total(confidence), 1),
                      max(confidence) FILTER (WHERE status = 'pending')
               FROM card_members JOIN propositions ON proposition = number WHERE card = ?1
               HAVING max(status = 'pending')";
    add_to_tally(db, &kind, db.run(sql, params![card, kind])? as i64 - removed as i64)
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
