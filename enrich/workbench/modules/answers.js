// Answers that a card does not offer: another lexeme, or a new one.

import { choice, counted, get, html, say, session, UD_TAGS } from "../app.js";

const RESULTS = 8;
/** Headings of the columns that say what a word means. */
const GLOSS = /gloss|defin|sense|mean|transl/i;

/** What an entry's own columns say of it, its glosses first. */
export function glossOf({ cells }) {
  const filled = cells.filter((cell) => cell.value);
  const glosses = filled.filter((cell) => GLOSS.test(cell.heading));
  const values = glosses.length ? glosses.map((cell) => cell.value) : filled.map((cell) => `${cell.heading}: ${cell.value}`);
  return values.join("; ").replaceAll("|", "; ");
}

/** A form that Escape closes. */
function panel(onsubmit, ...children) {
  const submit = (event) => {
    event.preventDefault();
    onsubmit();
  };
  const closeOnEscape = (event) => event.key === "Escape" && form.remove();
  const form = html("form", { id: "other", onsubmit: submit, onkeydown: closeOnEscape }, children);
  return form;
}

/** `upos` is the part of speech that the lexeme must have, if any. `choose` gets the lexeme, which is never that with the id `except`. */
export function lexemeSearch(upos, choose, except) {
  const results = html("div", { role: "listbox", "aria-label": "Lexemes" });
  let [found, current, searching] = [[], 0, Promise.resolve()];
  const draw = () => {
    const option = (entry, index) =>
      html("div", { role: "option", "aria-selected": String(index === current), onclick: () => choose(entry) },
        html("b", { class: "word" }, entry.lemma), ` ${entry.upos} `,
        html("span", { class: "faint" }, glossOf(entry) || counted(entry.occurrences, "occurrence")));
    results.replaceChildren(...found.map(option));
    results.children[current]?.scrollIntoView({ block: "nearest" });
  };
  const search = async () => {
    const asked = query.value;
    const { items } = asked.trim() ? await get("lexemes", { q: asked, limit: 100 }) : { items: [] };
    const fitting = items.filter((item) => item.status !== "proposed" && item.id !== except && (!upos || item.upos === upos));
    const entries = await Promise.all(fitting.slice(0, RESULTS).map(({ id }) => get(`lexemes/${id}`)));
    if (asked !== query.value) return;
    [found, current] = [entries, 0];
    draw();
  };
  const move = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !found.length) return;
    event.preventDefault();
    current = (current + step + found.length) % found.length;
    draw();
  };
  const oninput = () => {
    searching = search().catch((refusal) => say(refusal.message, true));
  };
  const query = html("input", { class: "grow", autocomplete: "off", maxlength: 200, "aria-label": "Another lexeme", placeholder: "A lemma or a form", oninput, onkeydown: move });
  const submit = async () => {
    await searching;
    if (found[current]) choose(found[current]);
    else say("No lexeme is spelled so, or nearly.", true);
  };
  return panel(submit, html("div", { class: "row" }, query, html("span", { class: "faint" }, "↓ and ↑ choose, Enter takes it, Esc closes")), results);
}

/** What to suggest for a word with these corpus lines. One that is always capitalised is a name. */
export function suggestionFor(subject, upos, lines) {
  const isName = lines.length > 0 && lines.every(({ word }) => word !== word.toLowerCase());
  return isName ? { lemma: lines[0].word, upos: "PROPN" } : { lemma: subject, upos };
}

/** A place for one of these forms, and a function that makes a key open a form there. */
export function panelSlot() {
  const slot = html("div");
  const open = (makePanel) => () => {
    slot.replaceChildren(makePanel());
    slot.querySelector("input").select();
    slot.querySelector("input").focus();
  };
  return [slot, open];
}

/** `make` gets the lemma and the part of speech. */
export function newLexemeForm(suggestion, make) {
  const lemma = html("input", { class: "grow word", value: suggestion.lemma, autocomplete: "off", required: true, "aria-label": "Lemma of the new lexeme" });
  const upos = choice("upos", "Its part of speech", [...new Set([...UD_TAGS, ...session.progress.upos])], suggestion.upos);
  const submit = () => make({ lemma: lemma.value, upos: upos.value });
  upos.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    submit();
  });
  return panel(submit, html("div", { class: "row" }, lemma, upos, html("button", { class: "accept" }, "Add it"), html("span", { class: "faint" }, "Esc closes")));
}
