// One question with its rival answers, and all that it takes to choose.

import { corpusLines, counted, evidenceList, html, meter } from "../base.js";
import { write } from "../core/actions.js";
import { get } from "../core/api.js";
import { drafted } from "../core/drafts.js";
import { keyed } from "../core/keys.js";
import { link } from "../core/router.js";
import { session } from "../core/session.js";
import { lexemeSearch, meaningOf, newLexemeForm, panelSlot } from "./answers.js";
import { claim, factsOf, keywordsInContext, valuesOf, word } from "./lexicon.js";
import { faint, joined, keyedField, undoButton } from "./widgets.js";

const LINES = 8;
const FORMS_SHOWN = 6;
/** On a checklist, the rows that are at least this likely are ticked at first. */
const LIKELY = 0.5;
const QUESTIONS = {
  form: (subject) => ["Whose form is ", subject, "?"],
  variant: (subject) => ["Is ", subject, " a variant of one of these?"],
  headword: (subject) => ["What is the headword of ", subject, "?"],
  valency: (subject) => ["Which of these does ", subject, " have?"],
  "pseudo-synonym": (subject) => ["Is ", subject, " a synonym of one of these?"],
};

const rulesOf = (card) => session.card_rules[card.kind];
const draftsOf = (card) => `card ${card.id}`;
const answerName = (card, row) => (rulesOf(card).asks_about_a_form ? row.lemma : row.target);
/** The lexemes that have the card's form already, if any do. */
const knownAs = (card) => card.propositions[0].reasons.find((reason) => reason.known_as)?.known_as;

function heading(card) {
  const [[first], isForm] = [card.propositions, rulesOf(card).asks_about_a_form];
  const subject = word(card.subject, isForm ? null : first.lexeme_id);
  const question = knownAs(card) ? ["Has ", subject, " another lexeme?"] : (QUESTIONS[card.kind]?.(subject) ?? [subject]);
  return html("div", { class: "row", id: "question" },
    html("h1", { class: "grow" }, question),
    faint(!isForm && `${first.upos} · `, counted(card.occurrences, "occurrence")));
}

/** An entry's gloss, and under it the forms and main entries by which one knows it. */
function describe(entry) {
  const [mains, forms] = [valuesOf(entry, "variant_of"), valuesOf(entry, "forms")];
  const details = [
    mains.length > 0 && `variant of ${mains.join(", ")}`,
    forms.length > 0 && forms.slice(0, FORMS_SHOWN).join(", ") + (forms.length > FORMS_SHOWN ? ", …" : ""),
    counted(entry.occurrences, "occurrence"),
  ];
  return [html("div", { class: "gloss" }, meaningOf(entry)), html("div", { class: "faint" }, details.filter(Boolean).join(" · "))];
}

function valencyOf(entry) {
  const values = factsOf(entry, "valency").filter((fact) => fact.status === "validated").map((fact) => fact.value);
  return values.length > 0 && html("p", { class: "faint" }, `It has already, and keeps: ${values.join("; ")}.`);
}

/** The rows of a card, of which one is current and any may be ticked. */
class Rivals {
  /** `accept` gets the rows that are accepted, and whether they are so in reverse. */
  constructor(card, cases, accept) {
    Object.assign(this, { card, cases, accept, current: 0, isChecklist: rulesOf(card).is_checklist });
    this.element = html("ol", { id: "rivals", oninput: () => this.update() }, cases.map((row, index) => this.row(row, index)));
    this.label = html("span");
    this.acceptButton = keyed("a", ["Accept ", this.label], () => accept(this.chosen()), { class: "accept" });
    this.update();
  }

  row(row, index) {
    const entry = rulesOf(this.card).asks_about_a_form && rulesOf(this.card).takes_a_lexeme ? row.entry : row.target_entry;
    const name = `${row.lemma} → ${row.target}`;
    const checked = this.isChecklist && row.confidence >= LIKELY;
    const box = drafted(`${draftsOf(this.card)} tick ${row.id}`, html("input", { type: "checkbox", checked, "aria-label": `Tick ${name}` }));
    const [verb, press] = this.isChecklist ? ["Tick or untick", () => box.click()] : ["Accept", () => this.accept([row])];
    const share = row.reasons.find((reason) => reason.share !== undefined);
    return html("li", { class: "rival" },
      keyed(String(index + 1), "", press, { class: "accept", "aria-label": `${verb} ${name}` }),
      box,
      html("div", { class: "name" }, entry ? [word(entry.lemma, entry.id), " ", faint(entry.upos)] : claim(row)),
      html("div", { class: "meaning" }, entry ? describe(entry) : [row.target_in_words, share && html("div", { class: "faint" }, share.text)]),
      html("span", { class: "verdicts" }, meter(row.confidence)));
  }

  /** The rows that are ticked. If none is and the rows are rivals, the current one. */
  chosen() {
    const ticked = this.cases.filter((_, index) => this.element.children[index].querySelector("input").checked);
    return ticked.length || this.isChecklist ? ticked : [this.cases[this.current]];
  }

  /** Marks the current row, and makes the button name what it would accept. */
  update() {
    for (const [index, row] of [...this.element.children].entries()) row.setAttribute("aria-current", String(index === this.current));
    const names = this.chosen().map((row) => answerName(this.card, row));
    this.label.textContent = names.length === 1 && !this.isChecklist ? names[0] : `the ${names.length || ""} ticked`;
    this.acceptButton.disabled = names.length === 0;
    this.acceptButton.title = names.length ? "↓ and ↑ move, and Space ticks" : "Nothing is ticked. Tick a row, or press r for none of these.";
  }

  move(step) {
    this.current = Math.min(this.cases.length - 1, Math.max(0, this.current + step));
    this.update();
    this.element.children[this.current].scrollIntoView({ block: "nearest" });
  }

  /** Keys that have no button of their own. */
  keys() {
    const tick = () => this.element.children[this.current].querySelector("input").click();
    const keys = { ArrowDown: () => this.move(1), ArrowUp: () => this.move(-1), " ": tick };
    return Object.entries(keys).map(([key, action]) => keyed(key, "", action, { hidden: true }));
  }
}

function linesOf(card, first, keyword, { items, total }) {
  // A database that has no corpus yet still has a few lines of each word.
  if (!total) return corpusLines(rulesOf(card).asks_about_a_form ? first.target_lines : first.entry.lines);
  const all = html("a", { class: "faint", href: link("concordance", keyword), "data-key": "c" }, html("kbd", {}, "c"), ` All ${counted(total, "line")}`);
  return [keywordsInContext(items), total > items.length && all];
}

/** `moves` are the buttons that leave the card unanswered. `afterwards` shows what follows an answer. */
export async function cardPane(card, { moves, afterwards, arbitrate = false }) {
  const [rules, [first]] = [rulesOf(card), card.propositions];
  const keyword = rules.asks_about_a_form ? { q: card.subject } : { lexeme: first.lexeme_id };
  const [lines, ...cases] = await Promise.all([
    get("concordance", { ...keyword, spread: 1, limit: LINES }),
    ...card.propositions.map(({ id }) => get(`propositions/${id}`)),
  ]);
  const note = keyedField("n", "Note", `${draftsOf(card)} note`);
  const settle = (answer, ruling) => write({
    route: `cards/${card.id}/decision`,
    body: { accept: [], seen: cases.map((row) => row.id), note: note.value, arbitrate, ...ruling },
    done: ({ is_held }) => `${card.subject}: ${answer}${is_held ? ". This card goes to two annotators, and counts when both agree." : ""}`,
    drafts: draftsOf(card),
    afterwards,
  });
  const accept = (rows, reversed = false) =>
    settle(rows.map((row) => answerName(card, row)).join(", ") + (reversed ? ", reversed" : ""), { accept: rows.map((row) => row.id), reversed });
  const rivals = new Rivals(card, cases, accept);
  const suggestion = { lemma: lines.word?.upos ? lines.word.lemma : card.subject, upos: lines.word?.upos ?? first.upos };
  const fits = (lexeme) => !rules.keeps_part_of_speech || lexeme.upos === first.upos;
  const [other, open] = panelSlot(draftsOf(card), {
    search: (key) => lexemeSearch(key, (entry) => settle(entry.lemma, { lexeme: entry.id }), fits),
    add: (key) => newLexemeForm(key, suggestion, (made) => settle(`new lexeme ${made.lemma}`, { new_lexeme: made })),
  });
  const reasons = (row, index) => html("div", {}, html("b", { class: "word" }, `${index + 1}. ${answerName(card, row)}`), evidenceList(row.reasons));
  const concordance = html("div", { id: "lines" }, linesOf(card, cases[0], keyword, lines));
  const evidence = html("div", { id: "reasons", class: card.kind }, cases.map(reasons));
  return html("section", { class: "card", id: "card", "data-question": true },
    heading(card),
    knownAs(card) && html("p", { class: "faint" }, "It is already a form of ", joined(knownAs(card)), "."),
    !rules.asks_about_a_form && html("div", { id: "subject" }, describe(cases[0].entry)),
    rules.is_checklist && valencyOf(cases[0].entry),
    rivals.element,
    html("div", { class: "row" },
      rivals.acceptButton,
      keyed("r", "None of these", () => settle("none of these"), { class: "reject" }),
      rules.can_be_reversed && keyed("x", "Accept reversed", () => accept(rivals.chosen(), true), { title: `${card.subject} is the main entry` }),
      rules.takes_a_lexeme && [keyed("o", "Another lexeme", open("search")), keyed("e", "New lexeme", open("add"))],
      rules.can_be_no_word && keyed("w", "Not a word", () => settle("not a word", { not_a_word: true })),
      rivals.keys()),
    other,
    html("div", { class: "row" }, moves, undoButton(), note),
    rules.is_checklist ? [evidence, concordance] : [concordance, evidence]);
}
