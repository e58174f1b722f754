// Whatever changes something happens here: once, one at a time, and on what was seen.

import { byId } from "../base.js";
import { send } from "./api.js";
import { dropDrafts } from "./drafts.js";
import { complain, say } from "./message.js";
import { isCurrent, redraw } from "./router.js";

/** For this long after a click that acts, a second one is taken for part of it. */
const DOUBLE_CLICK_MILLISECONDS = 400;

/** The action that is going on, if any. */
let acting = null;
let lastClick = -Infinity;

export const isReady = () => acting === null && isCurrent();

/** Keeps the second half of a double click off whatever the first has put under the pointer. */
export function guardClicks() {
  const guard = (event) => {
    if (event.detail > 0) lastClick = performance.now();
    const control = event.target.closest("#view :is(button, [role=option])");
    if (!control || control.matches("[data-repeats], .filters *")) return;
    if (event.detail > 1 || !isReady()) {
      event.preventDefault();
      event.stopPropagation();
    }
  };
  document.addEventListener("click", guard, { capture: true });
}

function shieldFromSecondClick() {
  const left = lastClick + DOUBLE_CLICK_MILLISECONDS - performance.now();
  if (left <= 0) return;
  byId("view").classList.add("shielded");
  setTimeout(() => byId("view").classList.remove("shielded"), left);
}

/** Says why. After a conflict the page shows what the other person did, and a lost token leads to the form. */
export async function showRefusal(refusal) {
  if ([401, 404, 409].includes(refusal.status)) await redraw();
  complain(refusal.message);
}

async function perform(work, onRefusal) {
  shieldFromSecondClick();
  try {
    const outcome = await work();
    if (outcome) say(outcome);
  } catch (refusal) {
    await (refusal.status === 401 ? showRefusal : onRefusal)(refusal);
  }
}

/** Does `work` when the action before it has ended, and says the text that it gives. This is for what rests on nothing that the page shows. */
export async function actInTurn(work, onRefusal = showRefusal) {
  while (acting) await acting;
  acting = perform(work, onRefusal).finally(() => {
    acting = null;
  });
  await acting;
}

/** The same, unless the page is changing. It would then act on something that nobody has seen. */
export async function act(work, onRefusal = showRefusal) {
  if (isReady()) await actInTurn(work, onRefusal);
}

/**
 * Sends a change, shows what follows, and says what was `done`, which is a text or makes one of the answer.
 * The `drafts` whose keys begin so are dropped once it is saved.
 */
export function write({ method = "POST", route, body, done, drafts, afterwards = redraw, onRefusal }) {
  return act(async () => {
    const answer = await send(method, route, body);
    if (drafts) dropDrafts(drafts);
    await afterwards(answer);
    if (answer.action === null) return answer.annotator ? `${answer.annotator} had already decided so.` : "That was already so.";
    return typeof done === "function" ? done(answer) : done;
  }, onRefusal);
}

/** Undoes an action or, without an `id`, my last one, which the server knows. */
export const undo = (id) => write({ route: id ? `actions/${id}/undo` : "undo", done: ({ outcome }) => outcome });
export const undoLast = () => undo(null);
