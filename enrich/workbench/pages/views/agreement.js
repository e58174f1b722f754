// Double annotation: the share of the cards that goes to two people, their agreement, and their disputes.

import { counted, html, thousands } from "../base.js";
import { write } from "../core/actions.js";
import { get } from "../core/api.js";
import { drafted } from "../core/drafts.js";
import { keyed } from "../core/keys.js";
import { link } from "../core/router.js";
import { word } from "../parts/lexicon.js";
import { form, list, pager } from "../parts/widgets.js";

const DISPUTES = 20;

function shareForm({ share, waiting }) {
  const attributes = { type: "number", id: "share", class: "narrow", min: 0, max: 100, step: "any", required: true };
  const percent = drafted("share", html("input", { ...attributes, value: Math.round(1000 * share) / 10 }));
  const save = () => write({
    method: "PATCH",
    route: "agreement",
    body: { share: percent.valueAsNumber / 100 },
    done: `${percent.value}% of the cards go to two annotators.`,
    drafts: "share",
  });
  const release = () => write({ route: "agreement/release", done: ({ settled }) => `Settled ${counted(settled, "card")} by the one answer given` });
  return html("section", { class: "card" },
    form({ class: "row" }, save, html("label", {}, "Give ", percent, " % of the cards to two annotators"), html("button", {}, "Save")),
    html("p", { class: "faint" }, "They are drawn at random, and look like any other card. The first answer stays hidden, and nothing enters the lexicon until the second agrees. Each annotator must type a name of their own at the top right."),
    waiting > 0 && html("div", { class: "row", id: "waiting" }, `Waiting for a second answer: ${counted(waiting, "card")}.`,
      html("button", { class: "small", onclick: release }, "No second will come: settle them by their one answer")));
}

function figuresSection(rows) {
  const percent = (share) => `${(100 * share).toFixed(1)}%`;
  const row = ({ annotators, kind, cards, cards_agreed, propositions, agreement, kappa }) => [
    `${annotators.join(" and ")}: ${kind ?? "all kinds"}`, thousands(cards), percent(cards_agreed / cards),
    thousands(propositions), percent(agreement), kappa === null ? "undefined" : kappa.toFixed(3),
  ];
  const headings = ["", "Cards", "Same answer", "Propositions", "Same verdict", "Cohen’s κ"];
  return html("section", { class: "card", id: "figures" },
    html("h2", {}, "Agreement"),
    rows.length ? list(headings, rows.map(row), [1, 2, 3, 4, 5]) : html("p", {}, "No card has two answers yet."),
    html("p", { class: "faint" }, "κ is computed over the propositions, each accepted or rejected. It is undefined while both have only ever given one verdict. These figures rest on first answers: neither undoing nor settling a dispute changes them."));
}

function disputeRow(dispute, index) {
  const { id, kind, subject, occurrences, propositions, answers } = dispute;
  const seen = propositions.map((proposition) => proposition.id);
  const side = ({ annotator, in_words, ruling }, place) => {
    const settle = () => write({ route: `cards/${id}/decision`, body: { ...ruling, seen, arbitrate: true }, done: `${subject}: ${in_words}` });
    const label = [`${annotator}: `, html("b", { class: "word" }, in_words), ruling.note && html("i", {}, ` (${ruling.note})`)];
    return index === 0 ? keyed(String(place + 1), label, settle) : html("button", { onclick: settle }, label);
  };
  return html("li", { class: "row" },
    html("span", { class: "subject" }, html("b", {}, word(subject)), " ", html("span", { class: "faint" }, `${kind} · ${counted(occurrences, "occurrence")}`)),
    answers.map(side),
    html("a", { href: link("cards", { id, arbitrate: 1, back: "#agreement" }), "data-key": index === 0 && "o" }, index === 0 && [html("kbd", {}, "o"), " "], "Open the card"));
}

export async function agreementView(parameters) {
  const [agreement, disputes] = await Promise.all([get("agreement"), get("agreement/disputes", { ...parameters, limit: DISPUTES })]);
  return [
    html("h1", {}, "Agreement between annotators"),
    shareForm(agreement),
    figuresSection(agreement.figures),
    html("section", { class: "card", id: "disputes" },
      html("h2", {}, `${counted(disputes.total, "disagreement")} to settle`),
      html("p", { class: "faint" }, "Choose one of the two answers, or open the card for its evidence and for any other answer. Until then, neither is exported."),
      html("ul", {}, disputes.items.map(disputeRow)),
      pager("agreement", parameters, DISPUTES, disputes.total)),
  ];
}
