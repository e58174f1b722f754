// Search as you type, and adding what is not there.

import { counted, html, thousands } from "../base.js";
import { showRefusal, write } from "../core/actions.js";
import { get } from "../core/api.js";
import { go, link, noteAddress } from "../core/router.js";
import { canWrite, partsOfSpeech } from "../core/session.js";
import { status, word } from "../parts/lexicon.js";
import { choice, faint, list, pager } from "../parts/widgets.js";

const RESULTS = 40;
const MATCHED = { form: "by one of its forms", "form-prefix": "by the start of a form", near: "near spelling" };

async function searchResults(parameters) {
  const { items, total } = await get("lexemes", { ...parameters, limit: RESULTS });
  if (!total) return [html("p", {}, parameters.q ? "No lexeme is spelled so, or nearly." : "The lexicon is empty.")];
  const row = (item) => [word(item.lemma, item.id), item.upos, thousands(item.occurrences), status(item.status, item.credit), faint(MATCHED[item.matched])];
  return [
    html("p", { class: "faint" }, counted(total, "result")),
    list(["Lexeme", "Part of speech", "Occurrences", "Status", ""], items.map(row), [2]),
    pager("search", parameters, RESULTS, total),
  ].filter(Boolean);
}

function addition(query) {
  const upos = choice("upos", "Part of speech of the new lexeme", partsOfSpeech(), "NOUN");
  const add = () => write({
    route: "lexemes",
    body: { lemma: query.value, upos: upos.value },
    done: (added) => `Added ${added.lemma} ${added.upos}`,
    afterwards: ({ id }) => go(link("lexeme", { id })),
  });
  return html("span", { class: "row" }, upos, html("button", { type: "button", id: "add", onclick: add }, "Add as a new lexeme"));
}

export async function searchView({ q = "", offset = 0 }) {
  const results = html("section", { class: "card", id: "results" }, await searchResults({ q, offset }));
  let shown = Promise.resolve();
  const update = async () => {
    const asked = query.value;
    noteAddress(link("search", { q: asked }));
    const found = await searchResults({ q: asked });
    if (asked === query.value) results.replaceChildren(...found);
  };
  const query = html("input", {
    type: "search", name: "q", value: q, class: "grow", "data-focus": Number(offset) === 0, "data-key": "/", autocomplete: "off", maxlength: 200,
    placeholder: "A lemma or a form, with or without accents", "aria-label": "Search",
    oninput: () => {
      shown = update().catch(showRefusal);
    },
    onkeydown: (event) => event.key === "Enter" && shown.then(() => results.querySelector("a")?.click()),
  });
  return [html("h1", {}, "Search"), html("div", { class: "row" }, query, canWrite() && addition(query)), results];
}
