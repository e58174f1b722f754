// How lexemes, propositions and corpus lines are shown wherever they appear.

import { html } from "../base.js";
import { write } from "../core/actions.js";
import { link } from "../core/router.js";
import { session } from "../core/session.js";
import { choice } from "./widgets.js";

export const FIELDS = { variant_of: "Variant of", forms: "Forms", headword: "Headword", valency: "Valency", synonyms: "Synonyms" };

export const factsOf = (entry, field) => entry.facts.filter((fact) => fact.field === field);
export const valuesOf = (entry, field) => factsOf(entry, field).map((fact) => fact.value);

export const word = (lemma, id) => (id ? html("a", { class: "word", href: link("lexeme", { id }) }, lemma) : html("span", { class: "word" }, lemma));
export const status = (name, title) => html("span", { class: `status ${name}`, title }, name);

export const anyUpos = (chosen) => choice("upos", "Part of speech", [["", "Any part of speech"], ...session.progress.upos], chosen);
export const confidenceField = (label, name, value) =>
  html("label", {}, `${label} `, html("input", { name, type: "number", class: "narrow", min: 0, max: 1, step: "any", value }));

/** A proposition as a sentence. */
export function claim({ kind, lemma, target, lexeme_id, target_id }) {
  const [own, other] = [word(lemma, lexeme_id), word(target.replaceAll("|", " | "), target_id)];
  return {
    variant: [own, " is a variant of ", other],
    form: [other, " is a form of ", own],
    headword: [own, " has the headword ", other],
    valency: [own, " is ", other],
    "pseudo-synonym": [own, " is a synonym of ", other],
    lemma: [own, " is a new entry: ", other],
    unknown: [own, " is a ", other],
    multiword: [own, " is a fixed expression"],
    suspect: ["The entry of ", other, " is missing or wrong"],
    "support-verb": [own, " has the support verb ", other],
  }[kind] ?? [own, ` (${kind}) `, other];
}

/** Gives one proposition its verdict. `extra` may have a note and a correction. */
export function decide(row, verdict, extra = {}) {
  const done = `${verdict === "accept" ? "Accepted" : "Rejected"} ${row.lemma} → ${row.target}${extra.correction ? ", corrected" : ""}`;
  return write({ route: `propositions/${row.id}/decision`, body: { verdict, ...extra }, done, drafts: `proposition ${row.id}` });
}

/** The keywords stand one under another, so that the eye can run down their contexts. */
export function keywordsInContext(lines) {
  const row = ({ text, line, left, word, right }) =>
    html("tr", {},
      html("td", { class: "left" }, left, " "),
      html("td", { class: "right" }, html("mark", {}, word), " ", right, " "),
      html("td", { class: "place" }, `${text}:${line}`));
  return html("table", { class: "keywords" }, lines.map(row));
}
