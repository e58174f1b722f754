// The queue: one proposition at a time, with all that it takes to judge it.

import { corpusLines, counted, evidenceList, html, meter, thousands } from "../base.js";
import { annotator, get } from "../core/api.js";
import { filters } from "../core/filters.js";
import { keyed } from "../core/keys.js";
import { canWrite, session } from "../core/session.js";
import { anyUpos, claim, confidenceField, decide, FIELDS, factsOf, status, word } from "../parts/lexicon.js";
import { Skipped, withUpcoming } from "../parts/skipped.js";
import { choice, faint, joined, keyedField, undoButton } from "../parts/widgets.js";

/** The proposition and those that follow it, which are kept from anyone else who is at work. */
const HELD = 10;
const VALUES_SHOWN = 10;

/** An entry in brief, with its corpus lines. */
function entryPane(entry) {
  const value = (fact) => [word(fact.value, fact.lexeme_id), fact.status !== "validated" && [" ", status(fact.status)]];
  const values = (facts) => [
    joined(facts.slice(0, VALUES_SHOWN).map(value)),
    facts.length > VALUES_SHOWN && faint(` and ${facts.length - VALUES_SHOWN} more`),
  ];
  const rows = Object.entries(FIELDS).map(([field, label]) => [label, factsOf(entry, field)]);
  rows.splice(1, 0, ["Variants", entry.variants.map(({ id, lemma, status }) => ({ value: lemma, lexeme_id: id, status }))]);
  const terms = [
    ...rows.filter(([, facts]) => facts.length).map(([label, facts]) => [label, values(facts)]),
    ...entry.cells.filter((cell) => cell.value).map((cell) => [cell.heading, cell.value]),
  ];
  return html("div", {},
    html("h2", {}, word(entry.lemma, entry.id), " ", faint(`${entry.upos} · ${counted(entry.occurrences, "occurrence")}`)),
    html("dl", { class: "facts" }, terms.map(([term, content]) => [html("dt", {}, term), html("dd", {}, content)])),
    session.has_corpus_lines && corpusLines(entry.lines));
}

function controls(row, moves) {
  const accept = () => decide(row, "accept", { note: note.value, correction: correction.value });
  const note = keyedField("n", "Note", `proposition ${row.id} note`);
  // Enter only leaves a note, since the verdict is still to give. A correction is one already.
  const correction = keyedField("c", "Corrected value", `proposition ${row.id} correction`, accept);
  const corrected = html("span");
  const nameTheCorrection = () => {
    corrected.textContent = correction.value.trim() && ` “${correction.value.trim()}” instead`;
  };
  correction.addEventListener("input", nameTheCorrection);
  nameTheCorrection();
  const reverse = () => decide(row, "accept", { note: note.value, correction: row.lemma });
  return [
    html("div", { class: "row" },
      keyed("a", ["Accept", corrected], accept, { class: "accept" }),
      keyed("r", "Reject", () => decide(row, "reject", { note: note.value }), { class: "reject" }),
      session.card_rules[row.kind].can_be_reversed && keyed("x", "Accept reversed", reverse, { title: `${row.target} is the variant of ${row.lemma}` }),
      moves, undoButton()),
    html("div", { class: "row" }, note, correction),
  ];
}

function casePane(row, moves) {
  const isForm = session.card_rules[row.kind].asks_about_a_form;
  const target = row.target_entry
    ? entryPane(row.target_entry)
    : html("div", {}, html("h2", {}, word(row.target)), isForm ? session.has_corpus_lines && corpusLines(row.target_lines) : row.target_in_words);
  return html("section", { class: "card", id: "case", "data-question": true },
    html("div", { class: "row", id: "claim" }, html("h1", {}, claim(row)), html("span", {}, status("proposed", row.source), " ", meter(row.confidence))),
    canWrite() ? controls(row, moves) : html("div", { class: "row" }, moves),
    evidenceList(row.reasons),
    html("div", { class: "columns" }, isForm ? [target, entryPane(row.entry)] : [entryPane(row.entry), target]));
}

export async function queueView(parameters) {
  const { kinds } = session.progress;
  const { kind = Object.keys(kinds)[0] ?? "", upos = "", min_confidence = "0" } = parameters;
  const skipped = new Skipped(["queue", kind, upos, min_confidence]);
  const asker = { except: skipped.parameter, annotator: annotator(), hold: 1 };
  const listed = await get("propositions", { status: "pending", kind, upos, min_confidence, limit: HELD, ...asker });
  const items = await skipped.withWanted(listed.items, (id) => get(`propositions/${id}`).then((row) => row.status === "pending" && row));
  const options = Object.entries(kinds).map(([name, counts]) => [name, `${name} (${thousands(counts.pending ?? 0)})`]);
  const form = filters("queue",
    choice("kind", "Kind", [...options, ["", "Every kind"]], kind),
    anyUpos(upos),
    confidenceField("Confidence from", "min_confidence", min_confidence),
    html("span", { class: "faint", id: "left" }, `${thousands(listed.total)} pending`, skipped.remark));
  if (!items.length) {
    const none = "Nothing more is pending under these filters, but for what others have before them. ";
    return [html("h1", {}, "Queue"), form, html("p", { class: "card" }, none, skipped.returnButton(), " ", canWrite() && undoButton())];
  }
  const [[first, ...next], name] = [items, ({ lemma, target }) => `${lemma} → ${target}`];
  const pane = casePane(await get(`propositions/${first.id}`), skipped.buttons(first.id, name(first)));
  return [form, withUpcoming(pane, next.map((row) => [name(row), row.confidence.toFixed(2)]))];
}
