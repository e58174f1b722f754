// What a person has skipped. It is kept by id, since places in a list shift while others work.

import { html, thousands } from "../base.js";
import { act } from "../core/actions.js";
import { draft, keepDraft } from "../core/drafts.js";
import { keyed } from "../core/keys.js";
import { redraw } from "../core/router.js";
import { faint } from "./widgets.js";

/** So many fit into an address. Those that were skipped earlier are asked again. */
const MOST_SKIPPED = 400;

export class Skipped {
  /** Each list, as its `filters` select it, has its own. */
  constructor(filters) {
    this.key = `skipped ${JSON.stringify(filters)}`;
    this.ids = draft(this.key, []);
  }

  /** `wanted` is the id of the item that is to come next. */
  change(ids, message, wanted = null) {
    return () => act(async () => {
      keepDraft("wanted", wanted);
      keepDraft(this.key, ids.slice(-MOST_SKIPPED));
      await redraw();
      const isGone = draft("wanted") !== null;
      keepDraft("wanted", null);
      return isGone ? "Someone else has answered that one meanwhile." : message;
    });
  }

  /** The `items`, after the one that was gone back to, even if someone else has it by now. `pending` gives that by its id, unless it is decided. */
  async withWanted(items, pending) {
    const id = draft("wanted");
    const wanted = id && (await pending(id).catch(() => null));
    if (!wanted) return items;
    keepDraft("wanted", null);
    return [wanted, ...items.filter((item) => item.id !== id)];
  }

  get parameter() {
    return this.ids.join(",");
  }

  get remark() {
    return this.ids.length > 0 && `, ${thousands(this.ids.length)} skipped`;
  }

  /** The buttons for the item with this `id`, which is called `name`. */
  buttons(id, name) {
    return [
      keyed("s", "Skip", this.change([...this.ids, id], `Skipped ${name}`)),
      keyed("b", "Back", this.change(this.ids.slice(0, -1), "Back to the one that was skipped", this.ids.at(-1)), { disabled: this.ids.length === 0 }),
    ];
  }

  /** The button for the end of the list. */
  returnButton() {
    return this.ids.length > 0 && keyed("b", "Back to those skipped", this.change([], "Back to the first that was skipped"));
  }
}

/** A question, beside those that follow it. Each of these is a name and a figure. */
export function withUpcoming(question, upcoming) {
  const row = ([name, figure]) => html("p", {}, html("span", { class: "word" }, name), faint(figure));
  return html("div", { id: "queue" }, question, html("aside", { class: "card", id: "upcoming" }, html("h2", {}, "Next"), upcoming.map(row)));
}
