// Every line of the corpus that has a word, or a form of a lexeme.

import { counted, filters, get, html, keyed, link, pager, write } from "../app.js";
import { lexemeSearch, newLexemeForm, panelSlot, suggestionFor } from "./answers.js";

const LINES_PER_PAGE = 100;

/** The keywords stand one under another, so that the eye can run down their contexts. */
export function keywordsInContext(lines) {
  const row = ({ text, line, left, word, right }) =>
    html("tr", {},
      html("td", { class: "left" }, html("span", {}, left)),
      html("td", { class: "right" }, html("mark", {}, word), " ", right),
      html("td", { class: "place", title: `${text}:${line}` }, `${text}:${line}`));
  return html("table", { class: "keywords" }, lines.map(row));
}

/** A word with no card, or whose card had no right answer, is given its lexeme here. */
function assignment(lines) {
  const form = lines[0].word.toLowerCase();
  const addTo = ({ id, lemma, revision, facts }) => {
    const forms = facts.filter((fact) => fact.field === "forms").map((fact) => fact.value);
    write("PATCH", `lexemes/${id}`, { revision, fields: { forms: [...new Set([...forms, form])] } }, `${form}: ${lemma}`);
  };
  const make = (made) => write("POST", "lexemes", { ...made, fields: { forms: [form] } }, `${form}: new lexeme ${made.lemma}`);
  const [slot, open] = panelSlot();
  return html("div", { class: "writes" },
    html("p", { class: "row" },
      keyed("o", `Add ${form} to a lexeme`, open(() => lexemeSearch(null, addTo))),
      keyed("e", "New lexeme", open(() => newLexemeForm(suggestionFor(form, "NOUN", lines), make)))),
    slot);
}

export async function concordanceView(parameters) {
  const { q = "", lexeme } = parameters;
  const entry = lexeme && (await get(`lexemes/${encodeURIComponent(lexeme)}`));
  const query = html("input", {
    type: "search", name: "q", value: q, class: "grow", "data-focus": !q && !entry,
    placeholder: "A word of the corpus", "aria-label": "Word",
  });
  const head = [
    html("h1", {}, "Concordance", entry && [" of ", html("a", { class: "word", href: link("lexeme", { id: entry.id }) }, entry.lemma)]),
    filters("concordance", query, html("button", {}, "Find")),
  ];
  if (!q && !entry) return head;
  const { items, total } = await get("concordance", { ...parameters, limit: LINES_PER_PAGE });
  return [
    ...head,
    html("section", { class: "card", id: "lines" },
      html("p", { class: "faint" }, counted(total, "line"), entry && ", of all its forms and whatever their part of speech"),
      !entry && items.length > 0 && assignment(items),
      keywordsInContext(items),
      pager("concordance", parameters, LINES_PER_PAGE, total)),
  ];
}
