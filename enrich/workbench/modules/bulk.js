// One verdict for many propositions, after checking a sample and unticking the exceptions.

import {
  anyUpos, api, choice, claim, confidenceField, counted, filters, get, html, keyed, list, meter, say, session,
  thousands, undoLast, write,
} from "../app.js";
import { tick } from "./checklist.js";

/** What was unticked stays so when the filters change, or the page is drawn again. */
const exceptions = new Set();

async function selectionForm(parameters) {
  const kinds = Object.keys(session.progress.kinds);
  const { kind = kinds[0], upos = "", change = "", min_confidence = "0.9", max_confidence = "1" } = parameters;
  const changes = (await get("changes")).filter((each) => each.kind === kind);
  // A change that has none left stays chosen, or the same buttons would now decide everything else.
  if (change && !changes.some((each) => each.change === change)) changes.unshift({ change, pending: 0 });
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

function previewPane(selection, { items, sample, total, expected_right, digest }) {
  const [shown, ticked] = [new Set(), new Set()];
  const unticked = () => [...shown].filter((id) => !ticked.has(id));
  const note = html("input", { class: "grow", placeholder: "Note for all of them", "aria-label": "Note" });
  const decide = (verdict, past) => () => {
    const except = [...exceptions];
    const description = `${past} ${counted(total - unticked().length, "proposition")}`;
    write("POST", "bulk", { selection, digest, verdict, except, note: note.value }, description);
  };
  const buttons = {
    Accept: html("button", { class: "accept", onclick: decide("accept", "Accepted") }),
    Reject: html("button", { class: "reject", onclick: decide("reject", "Rejected") }),
  };
  const update = () => {
    for (const id of shown) exceptions[ticked.has(id) ? "delete" : "add"](id);
    const count = total - unticked().length;
    for (const [label, button] of Object.entries(buttons)) {
      button.textContent = `${label} ${count === total ? "all" : "the ticked"} ${thousands(count)}`;
      button.disabled = count === 0;
    }
    // A row of the sample is in the whole list too.
    for (const box of pane.querySelectorAll("[type=checkbox]")) box.checked = ticked.has(box.value);
  };
  const draw = (row) => {
    if (!exceptions.has(row.id)) ticked.add(row.id);
    shown.add(row.id);
    return [tick(row, ticked, update), html("span", { title: row.evidence }, claim(row)), row.upos, meter(row.confidence)];
  };
  const table = (rows) => list(["", "Accepting adds to the lexicon that", "Part of speech", "Confidence"], rows);
  const sampled = html("div", { id: "sample" }, table(sample.map(draw)));
  const drawAnother = async () => {
    try {
      const another = await api("POST", "bulk/preview", { selection, seed: Math.floor(Math.random() * 2 ** 32) });
      sampled.replaceChildren(table(another.sample.map(draw)));
      say("Drew another sample. What you have unticked stays so.");
    } catch (refusal) {
      say(refusal.message, true);
    }
  };
  const rows = items.map(draw);
  if (total > items.length) rows.splice(items.length / 2, 0, ["", `… ${thousands(total - items.length)} more …`, "", ""]);
  const pane = html("section", { class: "card", id: "preview" },
    html("div", { class: "row" }, Object.values(buttons), note, keyed("u", "Undo", undoLast)),
    html("p", {},
      `${counted(total, "pending proposition")}. By their confidences, about ${thousands(Math.round(total - expected_right))} `,
      "would be wrong to accept. A row that you untick stays pending."),
    total > sample.length && [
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
  if (!Object.keys(session.progress.kinds).length) return [heading, html("p", { class: "card" }, "No proposition has been loaded.")];
  const { form, selection } = await selectionForm(parameters);
  try {
    return [heading, form, previewPane(selection, await api("POST", "bulk/preview", { selection }))];
  } catch (refusal) {
    return [heading, form, html("p", { class: "card" }, refusal.message)];
  }
}
