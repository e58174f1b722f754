// One verdict for many propositions, after checking a sample and unticking the exceptions.

import { counted, html, meter, thousands } from "../base.js";
import { act, write } from "../core/actions.js";
import { get, send } from "../core/api.js";
import { DraftSet } from "../core/drafts.js";
import { filters } from "../core/filters.js";
import { keyed } from "../core/keys.js";
import { hasPropositions, session } from "../core/session.js";
import { tick } from "../parts/checklist.js";
import { anyUpos, claim, confidenceField } from "../parts/lexicon.js";
import { choice, keyedField, list, undoButton } from "../parts/widgets.js";

const NOTE = "bulk note";

async function selectionForm(parameters) {
  const kinds = Object.keys(session.progress.kinds);
  const { kind = kinds[0], upos = "", change = "", min_confidence = "0.9", max_confidence = "1" } = parameters;
  const changes = (await get("changes")).filter((each) => each.kind === kind);
  const options = changes.map((each) => [each.change, `only ${each.change} (${thousands(each.pending)})`]);
  const form = filters("bulk",
    choice("kind", "Kind", kinds, kind),
    anyUpos(upos),
    choice("change", "Spelling change", [["", "Any spelling change"], ...options], change),
    confidenceField("Confidence from", "min_confidence", min_confidence),
    confidenceField("to", "max_confidence", max_confidence));
  const range = { min_confidence: Number(min_confidence), max_confidence: Number(max_confidence || 1) };
  return { form, selection: { kind, upos: upos || null, change: change || null, ...range } };
}

/** `exceptions` are the propositions that were unticked, under these filters or others. */
function previewPane(selection, exceptions, { items, sample, excepted, total, expected_right, digest }) {
  /** The propositions of the selection that have a box, or had one. */
  const met = new Set(excepted.map((row) => row.id));
  const except = () => [...met].filter((id) => exceptions.has(id));
  const note = keyedField("n", "Note for all of them", NOTE);
  const decide = (verdict, past) => () => write({
    route: "bulk",
    body: { selection, digest, verdict, except: except(), note: note.value },
    done: ({ decided, passed_over }) =>
      `${past} ${counted(decided, "proposition")}${passed_over.length ? `. ${passed_over.length} left pending, such as one where ${passed_over[0].cause}` : ""}`,
    drafts: NOTE,
  });
  const buttons = {
    Accept: html("button", { type: "button", class: "accept", onclick: decide("accept", "Accepted") }),
    Reject: html("button", { type: "button", class: "reject", onclick: decide("reject", "Rejected") }),
  };
  const update = () => {
    const count = total - except().length;
    for (const [label, button] of Object.entries(buttons)) {
      button.textContent = `${label} ${count === total ? "all" : "the ticked"} ${thousands(count)}`;
      button.disabled = count === 0;
    }
    // A row of the sample is in the whole list too.
    for (const box of pane.querySelectorAll("[type=checkbox]")) box.checked = !exceptions.has(box.value);
  };
  const draw = (row) => {
    met.add(row.id);
    const box = tick(row, !exceptions.has(row.id), (isTicked) => {
      exceptions.toggle(row.id, !isTicked);
      update();
    });
    return [box, html("span", { title: row.evidence }, claim(row)), row.upos, html("span", { class: "verdicts" }, meter(row.confidence))];
  };
  const table = (rows) => list(["", "Accepting adds to the lexicon that", "Part of speech", "Confidence"], rows);
  const sampled = html("div", { id: "sample" }, table(sample.map(draw)));
  const drawAnother = () => act(async () => {
    const another = await send("POST", "bulk/preview", { selection, seed: Math.floor(Math.random() * 2 ** 32) });
    sampled.replaceChildren(table(another.sample.map(draw)));
    return "Drew another sample. What you have unticked stays so.";
  });
  const rows = items.map(draw);
  if (total > items.length) rows.splice(items.length / 2, 0, ["", `… ${thousands(total - items.length)} more …`, "", ""]);
  const pane = html("section", { class: "card", id: "preview" },
    html("div", { class: "row" }, Object.values(buttons), note, undoButton()),
    html("p", {},
      `${counted(total, "pending proposition")}. By their confidences, about ${thousands(Math.round(total - expected_right))} `,
      "would be wrong to accept. A row that you untick stays pending."),
    total > sample.length && [
      excepted.length > 0 && [html("h2", {}, "Unticked earlier"), table(excepted.map(draw))],
      html("div", { class: "row" }, html("h2", { class: "grow" }, "A random sample, to check first"), keyed("s", "Another sample", drawAnother)),
      sampled,
      html("h2", {}, "All of them"),
    ],
    total > 0 && table(rows));
  update();
  return pane;
}

export async function bulkView(parameters) {
  const heading = html("h1", {}, "In bulk");
  if (!hasPropositions()) return [heading, html("p", { class: "card" }, "There are no propositions yet. A run makes them.")];
  const [{ form, selection }, exceptions] = [await selectionForm(parameters), new DraftSet("bulk exceptions")];
  try {
    const preview = await send("POST", "bulk/preview", { selection, except: [...exceptions.members] });
    return [heading, form, previewPane(selection, exceptions, preview)];
  } catch (refusal) {
    if (refusal.status !== 400) throw refusal;
    return [heading, form, html("p", { class: "card" }, refusal.message)];
  }
}
