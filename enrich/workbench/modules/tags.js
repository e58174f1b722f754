// Saying what a dictionary's own parts of speech stand for.

import { choice, html, UD_TAGS } from "../app.js";

/** `tags` has a UD tag or nothing for each of the user's, and `save` gets the same. */
export function tagsForm(title, tags, save) {
  const entries = Object.entries(tags);
  if (!entries.length) return null;
  const menus = entries.map(([tag, upos]) => choice("upos", `The meaning of ${tag}`, [["", "keep as it is"], ...new Set([...UD_TAGS, upos].filter(Boolean))], upos));
  const onsubmit = (event) => {
    event.preventDefault();
    save(Object.fromEntries(entries.map(([tag], index) => [tag, menus[index].value])));
  };
  return html("form", { class: "tags", onsubmit },
    html("div", {}, title),
    html("div", { class: "row" }, entries.map(([tag], index) => html("label", {}, html("b", { class: "word" }, tag), " ", menus[index])), html("button", { class: "accept" }, "Use these")));
}
