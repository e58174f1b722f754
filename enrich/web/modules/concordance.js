// Every line of the corpus that has a word, or a form of a lexeme.

import { counted, filters, get, html, link, pager } from "../app.js";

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
      keywordsInContext(items),
      pager("concordance", parameters, LINES_PER_PAGE, total)),
  ];
}
