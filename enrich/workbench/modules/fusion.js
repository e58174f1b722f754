// What fusing one lexeme into another would give, and then the fusion.

import { FIELDS, get, html, joined, keyed, link, list, word, write } from "../app.js";
import { changeList } from "./table.js";

function resultRows({ facts, variants, cells }) {
  const words = (values) => joined(values.map((value) => word(value)));
  const rows = [
    ...Object.entries(FIELDS).map(([field, label]) => [label, facts.filter((fact) => fact.field === field).map((fact) => fact.value)]),
    ["Variants", variants.map((variant) => variant.lemma)],
    ...cells.map((cell) => [cell.heading, cell.value ? [cell.value] : []]),
  ];
  return rows.filter(([, values]) => values.length).map(([label, values]) => [label, words(values)]);
}

export async function fusionView({ id, into, keep_lemma = "0" }) {
  const preview = await get(`lexemes/${encodeURIComponent(id)}/fusion`, { into, keep_lemma });
  const [gone, kept] = [preview.lexeme, preview.into];
  const go = (view, parameters) => () => {
    location.hash = link(view, parameters);
  };
  const keepsLemma = keep_lemma === "1";
  const body = { into: kept.id, revision: gone.revision, into_revision: kept.revision, keep_lemma: keepsLemma };
  const fuse = () => write("POST", `lexemes/${gone.id}/fusion`, body, `Fused ${gone.lemma} into ${kept.lemma}`, go("lexeme", { id: kept.id }));
  const named = (lexeme) => [word(lexeme.lemma, lexeme.id), ` ${lexeme.upos}`];
  return [
    html("h1", {}, "Fuse ", named(gone), " into ", named(kept), "?"),
    html("div", { class: "columns" },
      html("section", { class: "card", id: "result" }, html("h2", {}, `What ${kept.lemma} will hold`), list(null, resultRows(preview.result))),
      html("section", { class: "card" }, html("h2", {}, "What changes"), changeList(preview.changes),
        html("p", { class: "faint" }, `The questions about ${gone.lemma} go to ${kept.lemma}. All this can be undone.`))),
    html("label", {}, html("input", { type: "checkbox", checked: keepsLemma, onchange: go("fusion", { id, into, keep_lemma: Number(!keepsLemma) }) }),
      " ", word(gone.lemma), " is a real spelling: keep it as a form"),
    html("p", { class: "row" },
      keyed("a", "Fuse", fuse, { class: "accept", id: "confirm" }),
      keyed("x", "The other way round", go("fusion", { id: into, into: id })),
      keyed("b", "Back", go("lexeme", { id }))),
  ];
}
