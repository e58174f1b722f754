// A form whose fields are the parameters of a page. Between a change and its result, the page takes no action.

import { html } from "../base.js";
import { go, link, outdate } from "./router.js";

/** A browser takes the letters that are typed into a menu within this time as one word. */
const TYPING_MILLISECONDS = 1100;

export function filters(page, ...fields) {
  let [timer, isPending, isByKeyboard] = [null, false, false];
  const apply = () => {
    clearTimeout(timer);
    // The timer may outlast the page.
    if (!form.isConnected || !form.reportValidity()) return;
    isPending = false;
    go(link(page, new FormData(form)));
  };
  const oninput = () => {
    outdate();
    isPending = true;
    clearTimeout(timer);
  };
  const onchange = ({ target }) => {
    oninput();
    const hasFocus = document.activeElement === target;
    if (!target.matches("select")) {
      // The arrows of a number change it in place. A field that is being left is applied as it is left.
      if (hasFocus) apply();
    } else if (hasFocus && isByKeyboard) {
      timer = setTimeout(apply, TYPING_MILLISECONDS);
    } else {
      // Whoever has chosen with the pointer goes on with the keys of the page.
      isPending = false;
      target.blur();
      apply();
    }
  };
  const onsubmit = (event) => {
    event.preventDefault();
    isPending = true;
    if (form.contains(document.activeElement)) document.activeElement.blur();
    else apply();
  };
  const onkeydown = (event) => {
    isByKeyboard = true;
    if (event.key === "Enter") onsubmit(event);
  };
  const onpointerdown = () => {
    isByKeyboard = false;
  };
  const onfocusout = () => isPending && apply();
  const form = html("form", { class: "row filters", oninput, onchange, onsubmit, onkeydown, onpointerdown, onfocusout }, fields);
  // By this the field that has the focus gets it back when the page is drawn again.
  for (const field of form.elements) field.dataset.draft = `filter ${page} ${field.name}`;
  return form;
}
