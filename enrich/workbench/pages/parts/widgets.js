// Small pieces of a page that know nothing of lexicons.

import { html, thousands } from "../base.js";
import { undoLast } from "../core/actions.js";
import { drafted } from "../core/drafts.js";
import { keyed } from "../core/keys.js";
import { go, link } from "../core/router.js";

export const joined = (items, separator = ", ") => items.flatMap((item, index) => (index ? [separator, item] : [item]));
export const faint = (...content) => html("span", { class: "faint" }, content);
export const problem = (...content) => html("p", { class: "problem" }, content);
export const warningList = (warnings) => html("ul", { class: "warnings" }, warnings.map((warning) => html("li", {}, warning)));
export const smallButton = (label, onclick, kind = "") => html("button", { type: "button", class: `small ${kind}`, onclick }, label);
/** A file's name, which may go on to the next line after a sign but not within a word. */
export const fileName = (name) => name.split(/(?<=[/\\_.-])/).flatMap((part) => [part, html("wbr")]);
export const undoButton = () => keyed("u", "Undo", undoLast, { title: "Undo your last action" });

/** A table. On a narrow screen each row flows as a line, in which the columns of `numbers` keep their headings. */
export function list(headings, rows, numbers = []) {
  const attributes = (index) => numbers.includes(index) ? { class: "number", "data-label": headings[index] } : {};
  const row = (tag) => (cells) => html("tr", {}, cells.map((cell, index) => html(tag, attributes(index), cell)));
  return html("table", { class: "list" }, headings && html("thead", {}, row("th")(headings)), html("tbody", {}, rows.map(row("td"))));
}

/** Options are values, or pairs of a value and its label. The one that is `chosen` is shown even if it is not among them. */
export function choice(name, label, options, chosen) {
  const pairs = options.map((option) => (Array.isArray(option) ? option : [option, option]));
  if (chosen && !pairs.some(([value]) => value === chosen)) pairs.push([chosen, chosen]);
  const option = ([value, text]) => html("option", { value, selected: value === chosen }, text);
  return html("select", { name, "aria-label": label }, pairs.map(option));
}

/** A field that a key leads to, and whose text is kept as a draft. Enter leaves it, unless there is an `onEnter`. */
export function keyedField(key, label, draftKey, onEnter) {
  const onkeydown = (event) => {
    if (event.key !== "Enter" || event.isComposing) return;
    event.target.blur();
    onEnter?.();
  };
  const attributes = { class: "grow", placeholder: `${label} ( ${key} )`, "aria-label": label, "data-key": key, autocomplete: "off", onkeydown };
  return drafted(draftKey, html("input", attributes));
}

/** A form that is never sent by the browser itself. */
export function form(attributes, submit, ...children) {
  const onsubmit = (event) => {
    event.preventDefault();
    submit();
  };
  return html("form", { ...attributes, onsubmit }, children);
}

export function pager(page, parameters, size, total) {
  const offset = Number(parameters.offset ?? 0);
  const turn = (step) => () => go(link(page, { ...parameters, offset: Math.max(0, offset + step) }));
  return (total > size || offset > 0) && html("p", { class: "row" },
    keyed("b", "Previous", turn(-size), { disabled: offset === 0, "data-repeats": true }),
    keyed("s", "Next", turn(size), { disabled: offset + size >= total, "data-repeats": true }),
    offset < total && faint(`${thousands(offset + 1)} to ${thousands(Math.min(total, offset + size))} of ${thousands(total)}`));
}
