// Answers that a card does not offer: another lexeme, or a new one.

import { counted, html } from "../base.js";
import { showRefusal } from "../core/actions.js";
import { get } from "../core/api.js";
import { draft, drafted, keepDraft } from "../core/drafts.js";
import { complain } from "../core/message.js";
import { partsOfSpeech } from "../core/session.js";
import { choice, faint, form } from "./widgets.js";

const RESULTS = 8;

/** An entry's glosses or, if it has none, whatever its own columns say. */
export function meaningOf({ gloss, cells }) {
  return gloss || cells.filter((cell) => cell.value).map((cell) => `${cell.heading}: ${cell.value}`).join("; ");
}

/**
 * A place for one of several forms, which stays open until it is closed. `panels` makes each from the key of its drafts.
 * Gives the place, and a function that makes the handler that opens one.
 */
export function panelSlot(key, panels) {
  const openKey = `${key} panel`;
  const show = (name) => {
    keepDraft(openKey, name);
    const close = html("button", { type: "button", class: "small", title: "Esc", onclick: () => show(null) }, "Close");
    slot.replaceChildren(...(name ? [panels[name](`${key} ${name}`), close] : []));
  };
  const onkeydown = (event) => event.key === "Escape" && show(null);
  const slot = html("div", { id: "other", "data-keeps-keys": true, onkeydown });
  if (draft(openKey)) show(draft(openKey));
  const open = (name) => () => {
    show(name);
    slot.querySelector("input").focus();
    slot.querySelector("input").select();
  };
  return [slot, open];
}

/** `choose` gets the lexeme that is chosen, of those that `fits` accepts. */
export function lexemeSearch(key, choose, fits = () => true) {
  const results = html("div", { role: "listbox", "aria-label": "Lexemes" });
  let [found, current, searching] = [[], 0, Promise.resolve()];
  const draw = () => {
    const option = (entry, index) =>
      html("div", { role: "option", "aria-selected": String(index === current), onclick: () => choose(entry) },
        html("b", { class: "word" }, entry.lemma), ` ${entry.upos} `, faint(meaningOf(entry) || counted(entry.occurrences, "occurrence")));
    results.replaceChildren(...found.map(option));
    results.children[current]?.scrollIntoView({ block: "nearest" });
  };
  const search = async () => {
    const asked = query.value;
    const { items } = asked.trim() ? await get("lexemes", { q: asked, limit: 100 }) : { items: [] };
    const fitting = items.filter((item) => item.status !== "proposed" && fits(item));
    const entries = await Promise.all(fitting.slice(0, RESULTS).map(({ id }) => get(`lexemes/${id}`)));
    if (asked !== query.value) return;
    [found, current] = [entries, 0];
    draw();
  };
  const onkeydown = (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!step || !found.length) return;
    event.preventDefault();
    current = (current + step + found.length) % found.length;
    draw();
  };
  const oninput = () => {
    searching = search().catch(showRefusal);
  };
  const attributes = { class: "grow", autocomplete: "off", maxlength: 200, "aria-label": "Another lexeme", placeholder: "A lemma or a form" };
  const query = drafted(key, html("input", { ...attributes, oninput, onkeydown }));
  if (query.value) oninput();
  const submit = async () => {
    await searching;
    if (found[current]) choose(found[current]);
    else complain("No lexeme is spelled so, or nearly.");
  };
  return form({}, submit, html("div", { class: "row" }, query, faint("↓ and ↑ choose, Enter takes it")), results);
}

/** `make` gets the lemma and the part of speech, of which `suggestion` has the first values. */
export function newLexemeForm(key, suggestion, make) {
  const attributes = { class: "grow word", value: suggestion.lemma, autocomplete: "off", required: true, "aria-label": "Lemma of the new lexeme" };
  const lemma = drafted(`${key} lemma`, html("input", attributes));
  const upos = drafted(`${key} upos`, choice("upos", "Its part of speech", partsOfSpeech(), suggestion.upos));
  const submit = () => make({ lemma: lemma.value, upos: upos.value });
  upos.addEventListener("keydown", (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault();
    submit();
  });
  return form({}, submit, html("div", { class: "row" }, lemma, upos, html("button", { class: "accept" }, "Add it")));
}
