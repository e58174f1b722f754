// Every line of the corpus that has a word, or a form of a lexeme.

import { counted, html } from "../base.js";
import { write } from "../core/actions.js";
import { get } from "../core/api.js";
import { filters } from "../core/filters.js";
import { keyed } from "../core/keys.js";
import { canWrite } from "../core/session.js";
import { lexemeSearch, newLexemeForm, panelSlot } from "../parts/answers.js";
import { keywordsInContext, valuesOf, word } from "../parts/lexicon.js";
import { pager } from "../parts/widgets.js";

const LINES_PER_PAGE = 100;

/** A word with no card, or whose card had no right answer, is given its lexeme here. */
function assignment({ form, lemma, upos }) {
  const drafts = `word ${JSON.stringify(form)}`;
  const addTo = (entry) => {
    const body = { revision: entry.revision, fields: { forms: [...new Set([...valuesOf(entry, "forms"), form])] } };
    write({ method: "PATCH", route: `lexemes/${entry.id}`, body, done: `${form}: ${entry.lemma}`, drafts });
  };
  const make = (made) => write({ route: "lexemes", body: { ...made, fields: { forms: [form] } }, done: `${form}: new lexeme ${made.lemma}`, drafts });
  const [slot, open] = panelSlot(drafts, {
    search: (key) => lexemeSearch(key, addTo),
    add: (key) => newLexemeForm(key, { lemma, upos: upos ?? "NOUN" }, make),
  });
  return [html("p", { class: "row" }, keyed("o", `Add ${form} to a lexeme`, open("search")), keyed("e", "New lexeme", open("add"))), slot];
}

export async function concordanceView(parameters) {
  const { q = "", lexeme } = parameters;
  const entry = lexeme && (await get(`lexemes/${encodeURIComponent(lexeme)}`));
  const query = html("input", {
    type: "search", name: "q", value: q, class: "grow", "data-focus": !q && !entry, placeholder: "A word of the corpus", "aria-label": "Word",
  });
  const head = [
    html("h1", {}, "Concordance", entry && [" of ", word(entry.lemma, entry.id)]),
    filters("concordance", query, html("button", {}, "Find")),
  ];
  if (!q && !entry) return head;
  const lines = await get("concordance", { ...parameters, limit: LINES_PER_PAGE });
  return [
    ...head,
    html("section", { class: "card", id: "lines" },
      html("p", { class: "faint" }, counted(lines.total, "line"), entry && ", of all its forms and whatever their part of speech"),
      lines.word && canWrite() && assignment(lines.word),
      keywordsInContext(lines.items),
      pager("concordance", parameters, LINES_PER_PAGE, lines.total)),
  ];
}
