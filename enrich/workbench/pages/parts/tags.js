// Saying what a dictionary's own parts of speech stand for. A menu shows what is used, and a choice is saved at once.

import { html } from "../base.js";
import { actInTurn, showRefusal } from "../core/actions.js";
import { get, send } from "../core/api.js";
import { redraw } from "../core/router.js";
import { session } from "../core/session.js";
import { choice } from "./widgets.js";

/** The tags of `unknown` that look like some UD tag, each with that tag. */
const likelyMeanings = (unknown) => Object.fromEntries(Object.entries(unknown).filter(([, upos]) => upos));

const saveTags = (tags) => send("PATCH", "project/tags", { tags });

/** Gives the parts of speech of a dictionary that has just become readable the meanings that they look like. The menus then show them. */
export async function mapLikelyTags(name) {
  const { unknown_tags } = await get("project/file", { role: "dictionary", name }).catch(() => ({ unknown_tags: {} }));
  const likely = likelyMeanings(unknown_tags);
  if (Object.keys(likely).length) await saveTags(likely);
}

function choose(tags) {
  const save = async () => {
    await saveTags(tags);
    // The menu is not drawn anew under someone who is still typing into it.
    if (!document.activeElement.matches(".tags select")) await redraw();
    return Object.entries(tags).map(([tag, upos]) => (upos ? `${tag} is read as ${upos}.` : `${tag} is kept as it is.`)).join(" ");
  };
  return actInTurn(save, (refusal) => redraw().then(() => showRefusal(refusal)));
}

/**
 * `mapped` has the UD tag of each tag that the project maps, and `unknown` the likely one, if any, of each other.
 * A `usual` label has its meaning even without a map, so it cannot be kept as it is.
 */
export function tagMenus(mapped, unknown, usual) {
  const used = { ...usual, ...mapped };
  const tags = Object.keys({ ...mapped, ...unknown }).sort();
  if (!tags.length) return [];
  let isByPointer = true;
  const menu = (tag) => {
    const meanings = Object.hasOwn(usual, tag) ? session.ud_tags : [["", "keep as it is"], ...session.ud_tags];
    const field = choice("upos", `The meaning of ${tag}`, meanings, Object.hasOwn(used, tag) ? used[tag] : "");
    field.addEventListener("change", () => {
      if (isByPointer) field.blur();
      choose({ [tag]: field.value });
    });
    field.dataset.draft = `tag ${tag}`;
    return html("label", {}, html("b", { class: "word" }, tag), " ", field);
  };
  const likely = Object.fromEntries(Object.entries(likelyMeanings(unknown)).filter(([tag]) => !Object.hasOwn(used, tag)));
  const offer = Object.entries(likely).map(([tag, upos]) => `${tag} as ${upos}`).join(", ");
  const noteDevice = (event) => {
    isByPointer = event.type === "pointerdown";
  };
  return [
    html("h3", {}, "What its parts of speech stand for"),
    html("div", { class: "row", onpointerdown: noteDevice, onkeydown: noteDevice }, tags.map(menu)),
    offer && html("p", {}, html("button", { type: "button", id: "use-likely", onclick: () => choose(likely) }, `Read ${offer}`)),
  ].filter(Boolean);
}
