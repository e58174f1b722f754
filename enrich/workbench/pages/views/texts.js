// The corpus as it is read, with the words that the lexicon lacks marked.

import { counted, html, thousands } from "../base.js";
import { get } from "../core/api.js";
import { keyed } from "../core/keys.js";
import { go, link } from "../core/router.js";
import { canWrite } from "../core/session.js";
import { fileName, list, pager } from "../parts/widgets.js";

const TEXTS_PER_PAGE = 200;

async function contents(parameters) {
  const { items, total } = await get("texts", { offset: parameters.offset ?? 0, limit: TEXTS_PER_PAGE });
  const row = ({ id, name, pages }) => [html("a", { class: "word", href: link("texts", { id }) }, fileName(name)), counted(pages, "page")];
  return [
    html("h1", {}, "Texts"),
    html("section", { class: "card", id: "texts" },
      total ? list(null, items.map(row)) : html("p", {}, "There is no corpus here yet. A run brings it in."),
      pager("texts", parameters, TEXTS_PER_PAGE, total)),
  ];
}

function drawToken({ gap, surface, line, word, unexplained, card }, place, here) {
  if (!word) return [gap, surface];
  const back = link("texts", { ...here, at: place });
  const hasCard = card && canWrite();
  const classes = [unexplained && "unexplained", hasCard && !unexplained && "doubtful"].filter(Boolean);
  const attributes = {
    href: hasCard ? link("cards", { id: card, back }) : link(unexplained ? "concordance" : "search", { q: word }),
    class: classes.join(" "),
    title: `Line ${thousands(line)}`,
    // The Tab key goes from one marked word to the next.
    tabindex: classes.length ? 0 : -1,
    "data-focus": String(place) === here.at,
  };
  return [gap, html("a", attributes, surface)];
}

export async function textsView(parameters) {
  if (parameters.id === undefined) return contents(parameters);
  const [id, page] = [parameters.id, Number(parameters.page ?? 1)];
  const { name, pages, tokens } = await get(`texts/${encodeURIComponent(id)}`, { page });
  const turnTo = (number) => go(link("texts", { id, page: Math.min(pages, Math.max(1, number)) }));
  const pageField = html("input", {
    type: "number", class: "narrow", min: 1, max: pages, value: page, "aria-label": "Page",
    onchange: (event) => turnTo(Math.round(event.target.value)),
  });
  const unexplained = tokens.filter((token) => token.unexplained).length;
  return [
    html("h1", {}, fileName(name)),
    html("div", { class: "row" },
      keyed("b", "Previous", () => turnTo(page - 1), { disabled: page === 1, "data-repeats": true }),
      keyed("s", "Next", () => turnTo(page + 1), { disabled: page === pages, "data-repeats": true }),
      html("label", {}, "Page ", pageField, ` of ${thousands(pages)}`),
      html("span", { class: "faint" },
        `${counted(unexplained, "word")} here that the lexicon lacks. Tab goes to the next marked word, and Enter opens it. `,
        "A dotted word may have a second lexeme.")),
    html("p", { class: "card", id: "reader" }, tokens.map((token, place) => drawToken(token, place, { id, page, at: parameters.at }))),
  ];
}
