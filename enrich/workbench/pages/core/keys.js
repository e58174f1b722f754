// The keyboard. A key belongs to the control that has the focus, and is a shortcut only if that has no use for it.

import { byId, html } from "../base.js";
import { isReady, undoLast } from "./actions.js";
import { complain } from "./message.js";
import { go } from "./router.js";
import { canWrite } from "./session.js";

const TAKES_EVERY_KEY = "input:not([type=checkbox], [type=file]), select, textarea, [data-keeps-keys] *";
const TAKES_SPACE_AND_ENTER = "a, button, input, summary";

/** A button that a key also presses. If it is disabled, the key says its `title`. */
export const keyed = (key, label, onclick, attributes = {}) =>
  html("button", { type: "button", "data-key": key, onclick, ...attributes }, html("kbd", {}, key), " ", label);

function belongsToFocus({ target, key }) {
  return target.matches(TAKES_EVERY_KEY) || ([" ", "Enter"].includes(key) && target.matches(TAKES_SPACE_AND_ENTER));
}

function press(control) {
  if (control.matches("input")) control.focus();
  else if (!control.disabled) control.click();
  else if (control.title) complain(control.title);
}

/** What a key does: on this page if it means anything here, or else anywhere. */
function shortcut(key, pages) {
  const control = [...byId("view").querySelectorAll("[data-key]")].find((each) => each.dataset.key === key);
  if (control) return () => press(control);
  const name = Object.keys(pages).find((each) => pages[each].key === key && pages[each].isOffered());
  if (name) return () => go(`#${name}`);
  return key === "u" && canWrite() ? undoLast : null;
}

export function listenToKeys(pages) {
  document.addEventListener("keydown", (event) => {
    if (event.key === "Escape") return document.activeElement.blur();
    if (belongsToFocus(event) || event.ctrlKey || event.metaKey || event.altKey || byId("top").hidden) return;
    const action = shortcut(event.key, pages);
    if (!action) return;
    event.preventDefault();
    // A key that is held down, or pressed while the page changes, would act on something unseen.
    if ((!event.repeat || event.key.startsWith("Arrow")) && isReady()) action();
  });
}
