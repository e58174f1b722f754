// What fusing one lexeme into another would give, and then the fusion.

import { html } from "../base.js";
import { write } from "../core/actions.js";
import { get } from "../core/api.js";
import { keyed } from "../core/keys.js";
import { go, link } from "../core/router.js";
import { draftsOfEditor } from "../parts/editor.js";
import { FIELDS, valuesOf, word } from "../parts/lexicon.js";
import { changeList } from "../parts/table.js";
import { joined, list } from "../parts/widgets.js";

function resultRows(entry) {
  const words = (values) => joined(values.map((value) => word(value)));
  const rows = [
    ...Object.entries(FIELDS).map(([field, label]) => [label, valuesOf(entry, field)]),
    ["Variants", entry.variants.map((variant) => variant.lemma)],
    ...entry.cells.map((cell) => [cell.heading, cell.value ? [cell.value] : []]),
  ];
  return rows.filter(([, values]) => values.length).map(([label, values]) => [label, words(values)]);
}

export async function fusionView({ id, into, keep_lemma = "0" }) {
  const preview = await get(`lexemes/${encodeURIComponent(id)}/fusion`, { into, keep_lemma });
  const [gone, kept] = [preview.lexeme, preview.into];
  const goTo = (page, parameters) => () => go(link(page, parameters));
  const keepsLemma = keep_lemma === "1";
  const body = { into: kept.id, revision: gone.revision, into_revision: kept.revision, keep_lemma: keepsLemma };
  const fuse = () => write({
    route: `lexemes/${gone.id}/fusion`,
    body,
    done: `Fused ${gone.lemma} into ${kept.lemma}`,
    drafts: draftsOfEditor(gone),
    afterwards: goTo("lexeme", { id: kept.id }),
  });
  const named = (lexeme) => [word(lexeme.lemma, lexeme.id), ` ${lexeme.upos}`];
  return [
    html("h1", {}, "Fuse ", named(gone), " into ", named(kept), "?"),
    html("div", { class: "columns" },
      html("section", { class: "card", id: "result" }, html("h2", {}, `What ${kept.lemma} will hold`), list(null, resultRows(preview.result))),
      html("section", { class: "card" }, html("h2", {}, "What changes"), changeList(preview.changes),
        html("p", { class: "faint" }, `The questions about ${gone.lemma} go to ${kept.lemma}. All this can be undone.`))),
    html("label", {}, html("input", { type: "checkbox", checked: keepsLemma, onchange: goTo("fusion", { id, into, keep_lemma: Number(!keepsLemma) }) }),
      " ", word(gone.lemma), " is a real spelling: keep it as a form"),
    html("p", { class: "row" },
      keyed("a", "Fuse", fuse, { class: "accept", id: "confirm" }),
      keyed("x", "The other way round", goTo("fusion", { id: into, into: id })),
      keyed("b", "Back", goTo("lexeme", { id }))),
  ];
}
