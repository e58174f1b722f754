// One question at a time, with its rival answers, in order of the text that it explains.

import {
  choice, claim, corpusLines, counted, evidenceList, filters, get, html, joined, keyed, link, meter, redraw, say, session,
  thousands, undoLast, word, write,
} from "../app.js";
import { glossOf, lexemeSearch, newLexemeForm, panelSlot, suggestionFor } from "./answers.js";
import { keywordsInContext } from "./concordance.js";

/** The card and those that follow it, which are kept from anyone else who is at work. */
const HELD = 8;
const LINES = 8;
const FORMS_SHOWN = 6;
const LIKELY = 0.5;
const QUESTIONS = {
  form: (subject) => ["Whose form is ", subject, "?"],
  variant: (subject) => ["Is ", subject, " a variant of one of these?"],
  headword: (subject) => ["What is the headword of ", subject, "?"],
  valency: (subject) => ["Which of these does ", subject, " have?"],
  "pseudo-synonym": (subject) => ["Is ", subject, " a synonym of one of these?"],
};

/** Names this tab to the server, since two people may both have left their name empty. */
const sitting = sessionStorage.getItem("sitting") ?? String(Math.random());
sessionStorage.setItem("sitting", sitting);

const isAboutAForm = (card) => ["form", "suspect"].includes(card.kind);
/** A verb often has several labels, so its card is a checklist, and no key settles it with one row. */
const areCompatible = (card) => card.kind === "valency";

function heading(card) {
  const [first] = card.propositions;
  const subject = word(card.subject, isAboutAForm(card) ? null : first.lexeme_id);
  const isKnown = first.reasons.some((reason) => reason.known_as);
  const question = isKnown ? ["Has ", subject, " another lexeme?"] : (QUESTIONS[card.kind]?.(subject) ?? [subject]);
  const facts = [!isAboutAForm(card) && first.upos, counted(card.occurrences, "occurrence")];
  return html("div", { class: "row", id: "question" },
    html("h1", { class: "grow" }, question),
    html("span", { class: "faint" }, facts.filter(Boolean).join(" · ")));
}

/** An entry's gloss, and under it the forms and main entries by which one knows it. */
function describe(entry) {
  const values = (field) => entry.facts.filter((fact) => fact.field === field).map((fact) => fact.value);
  const [mains, forms] = [values("variant_of"), values("forms")];
  const details = [
    mains.length > 0 && `variant of ${mains.join(", ")}`,
    forms.length > 0 && forms.slice(0, FORMS_SHOWN).join(", ") + (forms.length > FORMS_SHOWN ? ", …" : ""),
    counted(entry.occurrences, "occurrence"),
  ];
  return [html("div", { class: "gloss" }, glossOf(entry)), html("div", { class: "faint" }, details.filter(Boolean).join(" · "))];
}

function valencyOf({ facts }) {
  const values = facts.filter((fact) => fact.field === "valency" && fact.status === "validated").map((fact) => fact.value);
  return values.length > 0 && html("p", { class: "faint" }, `It has already, and keeps: ${values.join("; ")}.`);
}

/** The rows of a card, of which one is current and any may be ticked. */
class Rivals {
  constructor(card, cases, accept) {
    const draw = (row, index) => {
      const entry = card.kind === "form" ? row.entry : row.target_entry;
      const name = entry ? [word(entry.lemma, entry.id), " ", html("span", { class: "faint" }, entry.upos)] : claim(row);
      const checked = areCompatible(card) && row.confidence >= LIKELY;
      const box = html("input", { type: "checkbox", class: "writes", checked, "aria-label": `Tick ${row.lemma} → ${row.target}` });
      const [verb, press] = areCompatible(card) ? ["Tick or untick", () => box.click()] : ["Accept", () => accept([row])];
      const share = row.reasons.find((reason) => reason.share !== undefined);
      return html("li", { class: "rival" },
        keyed(String(index + 1), "", press, { class: "accept writes", "aria-label": `${verb} ${row.lemma} → ${row.target}` }),
        box,
        html("div", { class: "name" }, name),
        html("div", { class: "meaning" }, entry ? describe(entry) : [row.target_in_words, share && html("div", { class: "faint" }, share.text)]),
        html("span", { class: "verdicts" }, meter(row.confidence)));
    };
    this.cases = cases;
    this.element = html("ol", { id: "rivals" }, cases.map(draw));
    this.current = 0;
    this.move(0);
  }

  move(step) {
    const rows = this.element.children;
    rows[this.current].removeAttribute("aria-current");
    this.current = Math.min(rows.length - 1, Math.max(0, this.current + step));
    rows[this.current].setAttribute("aria-current", "true");
    if (step) rows[this.current].scrollIntoView({ block: "nearest" });
  }

  toggle() {
    this.element.children[this.current].querySelector("input").click();
  }

  /** Those that are ticked or, if none is, the current one. */
  chosen() {
    const ticked = this.cases.filter((_, index) => this.element.children[index].querySelector("input").checked);
    return ticked.length ? ticked : [this.cases[this.current]];
  }

  /** Keys that have no button of their own. */
  keys() {
    const keys = { ArrowDown: () => this.move(1), ArrowUp: () => this.move(-1), " ": () => this.toggle() };
    return Object.entries(keys).map(([key, action]) => keyed(key, "", action, { hidden: true }));
  }
}

function linesOf(card, first, keyword, { items, total }) {
  // A database that has no corpus yet still has a few lines of each word.
  if (!total) return corpusLines(isAboutAForm(card) ? first.target_lines : first.entry.lines);
  const all = html("a", { class: "faint", href: link("concordance", keyword), "data-key": "c" }, html("kbd", {}, "c"), ` All ${counted(total, "line")}`);
  return [keywordsInContext(items), total > items.length && all];
}

async function cardPane(card, moves, afterwards, arbitrate = false) {
  const cases = await Promise.all(card.propositions.map(({ id }) => get(`propositions/${id}`)));
  const note = html("input", { class: "grow", placeholder: "Note ( n )", "aria-label": "Note", "data-key": "n", autocomplete: "off" });
  note.addEventListener("keydown", (event) => event.key === "Enter" && note.blur());
  const settle = (answer, ruling) => {
    const body = { accept: [], seen: cases.map((row) => row.id), note: note.value, arbitrate, ...ruling };
    write("POST", `cards/${card.id}/decision`, body, `${card.subject}: ${answer}`, ({ is_held }) => {
      if (is_held) say(`${card.subject}: ${answer}. This card goes to two annotators, and counts when both agree.`);
      return afterwards();
    });
  };
  const nameOf = (row) => (isAboutAForm(card) ? row.lemma : row.target);
  const accept = (rows, reversed = false) =>
    settle(rows.map(nameOf).join(", ") + (reversed ? ", reversed" : ""), { accept: rows.map((row) => row.id), reversed });
  const rivals = new Rivals(card, cases, accept);
  const [other, open] = panelSlot();
  const keyword = isAboutAForm(card) ? { q: card.subject } : { lexeme: cases[0].lexeme_id };
  const lines = await get("concordance", { ...keyword, spread: 1, limit: LINES });
  const takesALexeme = ["form", "variant"].includes(card.kind);
  const search = () => lexemeSearch(card.kind === "variant" && cases[0].upos, (entry) => settle(entry.lemma, { lexeme: entry.id }));
  const suggestion = suggestionFor(card.subject, cases[0].upos, isAboutAForm(card) ? lines.items : []);
  const make = () => newLexemeForm(suggestion, (made) => settle(`new lexeme ${made.lemma}`, { new_lexeme: made }));
  const reasons = (row, index) => html("div", {}, html("b", { class: "word" }, `${index + 1}. ${nameOf(row)}`), evidenceList(row.reasons));
  const concordance = html("div", { id: "lines" }, linesOf(card, cases[0], keyword, lines));
  const evidence = html("div", { id: "reasons", class: card.kind }, cases.map(reasons));
  const known = cases[0].reasons.find((reason) => reason.known_as)?.known_as;
  return html("section", { class: "card", id: "card", "data-current": true },
    heading(card),
    known && html("p", { class: "faint" }, "It is already a form of ", joined(known), "."),
    !isAboutAForm(card) && html("div", { id: "subject" }, describe(cases[0].entry)),
    areCompatible(card) && valencyOf(cases[0].entry),
    rivals.element,
    html("div", { class: "row writes" },
      keyed("a", "Accept", () => accept(rivals.chosen()), { class: "accept", title: "The ticked rows, or else the current one. ↓ and ↑ move, and Space ticks." }),
      keyed("r", "None of these", () => settle("none of these"), { class: "reject" }),
      card.kind === "variant" && keyed("x", "Accept reversed", () => accept(rivals.chosen(), true), { title: `${card.subject} is the main entry` }),
      takesALexeme && [keyed("o", "Another lexeme", open(search)), keyed("e", "New lexeme", open(make))],
      ["form", "unknown"].includes(card.kind) && keyed("w", "Not a word", () => settle("not a word", { not_a_word: true })),
      rivals.keys()),
    other,
    html("div", { class: "row" }, moves, keyed("u", "Undo", undoLast, { class: "writes" }), note),
    areCompatible(card) ? [evidence, concordance] : [concordance, evidence]);
}

/** A card that was opened from a text or a dispute, to which its decision leads back. */
async function singleCard({ id, back, arbitrate }) {
  const card = await get(`cards/${encodeURIComponent(id)}`);
  const leave = () => {
    location.hash = back?.startsWith("#") ? back : "#cards";
  };
  const moves = keyed("b", "Back", leave);
  if (!card.propositions.length) return [html("h1", {}, card.subject), html("p", { class: "card" }, "This card has been settled. ", moves)];
  return cardPane(card, moves, leave, arbitrate === "1");
}

export async function cardsView(parameters) {
  if (parameters.id) return singleCard(parameters);
  const [kind, offset] = [parameters.kind ?? "", Number(parameters.offset ?? 0)];
  const [cluster, annotator] = [parameters.cluster ?? "", document.getElementById("annotator").value];
  const { items, total } = await get("cards", { kind, cluster, offset, limit: HELD, sitting, annotator });
  const move = (step, message) => () => {
    say(message);
    location.hash = link("cards", { kind, cluster, offset: offset + step });
  };
  const kinds = Object.entries(session.progress.cards).map(([name, count]) => [name, `${name} (${thousands(count)})`]);
  const form = filters("cards",
    choice("kind", "Kind", [["", "Every kind"], ...kinds], kind),
    html("input", { type: "hidden", name: "cluster", value: cluster }),
    cluster && html("span", { id: "cluster" }, `Cluster ${cluster} only. `, html("a", { href: link("cards", { kind }) }, "All clusters")),
    html("span", { class: "faint", id: "left" }, counted(total, "card"), offset > 0 && `, ${thousands(offset)} skipped`));
  if (!items.length) {
    const waiting = kind ? session.progress.cards[kind] : Object.values(session.progress.cards).some(Boolean);
    const why = waiting && !total && !cluster ? "Others are at work on the cards that are left, or are to answer them after you. " : "No more cards are pending. ";
    const again = offset > 0 && keyed("b", "Back to those skipped", move(-offset, "Back to the first card"));
    return [html("h1", {}, "Cards"), form, html("p", { class: "card" }, why, again, " ", keyed("u", "Undo", undoLast))];
  }
  const moves = [
    keyed("s", "Skip", move(1, `Skipped ${items[0].subject}`)),
    keyed("b", "Back", move(-1, "Back to the card that was skipped"), { disabled: offset === 0 }),
  ];
  const upcoming = (card) => html("p", {}, html("span", { class: "word" }, card.subject), html("span", { class: "faint" }, thousands(card.occurrences)));
  return [
    form,
    html("div", { id: "queue" },
      await cardPane(items[0], moves, redraw),
      html("aside", { class: "card", id: "upcoming" }, html("h2", {}, "Next"), items.slice(1).map(upcoming))),
  ];
}
