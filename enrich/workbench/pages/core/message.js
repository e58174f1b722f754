// The line that says what has just happened.

import { byId } from "../base.js";

let timer = null;

function show(text, className, milliseconds) {
  const message = byId("message");
  Object.assign(message, { textContent: text, className, hidden: false });
  clearTimeout(timer);
  timer = setTimeout(() => {
    message.hidden = true;
  }, milliseconds);
}

export const say = (text) => show(text, "", 4000);
export const complain = (text) => show(text, "failure", 12000);

/** A complaint is about the page on which it was made. */
export function dropComplaint() {
  if (byId("message").className === "failure") byId("message").hidden = true;
}
