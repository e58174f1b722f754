// A list of actions.

import { html } from "../base.js";
import { undo } from "../core/actions.js";
import { canWrite } from "../core/session.js";
import { word } from "./lexicon.js";
import { faint, joined, list, smallButton } from "./widgets.js";

const when = (at) => new Date(at).toLocaleString([], { dateStyle: "short", timeStyle: "short" });

function row({ id, at, annotator, summary, undone, undoable, changes, lexemes, notes }) {
  return [
    html("span", { class: "faint when" }, `${id} · ${when(at)}`),
    annotator,
    [
      html(undone ? "s" : "span", {}, summary),
      lexemes.length > 0 && html("div", {}, joined(lexemes.map((lexeme) => [word(lexeme.lemma, lexeme.id), " ", faint(lexeme.upos)]))),
      changes.map((change) => html("div", { class: "faint" }, change)),
      notes.map((note) => html("div", { class: "note" }, note)),
    ],
    undoable && canWrite() && smallButton("Undo", () => undo(id)),
  ];
}

export const historyList = (actions) => list(null, actions.map(row));
