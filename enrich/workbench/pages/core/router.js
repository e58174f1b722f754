// Which page is shown, and whether it is still the one that the address asks for.

import { byId, html } from "../base.js";
import { drawBar } from "./bar.js";
import { dropComplaint } from "./message.js";
import { canWrite, hasPropositions, refreshSession, session, signInPage } from "./session.js";

let pages = {};
/** The number of drawings that were begun, and the one that is on the screen. */
let [begun, shown] = [0, 0];
let shownHash = null;
/** The drawing that was begun last. */
let latest = Promise.resolve();

export const link = (page, parameters) => `#${page}?${new URLSearchParams(parameters)}`;

/** Whether the screen shows what its controls would act on. */
export const isCurrent = () => shown === begun && shownHash === location.hash;

/** Says that the page no longer fits what has been typed into it. It takes no action until it is drawn again. */
export function outdate() {
  begun += 1;
  byId("view").classList.add("outdated");
}

export function go(hash) {
  if (hash !== location.hash) history.pushState(null, "", hash);
  return redraw();
}

/** Notes in the address what the page has already done by itself. */
export function noteAddress(hash) {
  history.replaceState(null, "", hash);
  shownHash = location.hash;
}

function firstPage() {
  if (!canWrite()) return "search";
  return session.has_project && !hasPropositions() ? "project" : "cards";
}

/** The name of the page that the address asks for, and its content. The name is null if there is no session. */
async function compose() {
  let name = null;
  try {
    await refreshSession();
    const [asked, query] = location.hash.slice(1).split("?");
    name = Object.hasOwn(pages, asked) && pages[asked].isOffered() ? asked : firstPage();
    if (name !== asked) history.replaceState(null, "", `#${name}`);
    return [name, await pages[name].view(Object.fromEntries(new URLSearchParams(name === asked ? query : "")))];
  } catch (refusal) {
    if (refusal.status === 401) return [null, signInPage(refusal.answer, redraw)];
    const again = html("button", { type: "button", onclick: redraw }, "Try again");
    return [name, [html("h1", {}, "This page cannot be shown"), html("p", { class: "card" }, refusal.message, " ", again)]];
  }
}

/** Notes where the page is scrolled to and which field has the focus. Gives a function that puts both back. */
function notePlace(view, isSamePage) {
  const lists = () => [...view.querySelectorAll(".scrolling")];
  const [tops, top] = isSamePage ? [lists().map((list) => list.scrollTop), scrollY] : [[], 0];
  const { dataset, selectionStart, selectionEnd } = document.activeElement;
  return () => {
    for (const [index, list] of lists().entries()) list.scrollTop = tops[index] ?? 0;
    // A new question is read from its top.
    scrollTo(0, view.querySelector("[data-question]") ? 0 : top);
    const same = dataset.draft && view.querySelector(`[data-draft="${CSS.escape(dataset.draft)}"]`);
    (same || view.querySelector("[data-focus]"))?.focus();
    if (same && selectionStart != null) same.setSelectionRange(selectionStart, selectionEnd);
  };
}

async function draw() {
  const drawing = ++begun;
  const [name, content] = await compose();
  if (drawing !== begun) return;
  const view = byId("view");
  const putBack = notePlace(view, shownHash === location.hash);
  if (shownHash !== location.hash) dropComplaint();
  drawBar(pages, name);
  view.replaceChildren(...[content].flat().filter(Boolean));
  view.classList.remove("outdated");
  [shown, shownHash] = [drawing, location.hash];
  putBack();
}

/** Draws the page from what the server has now. It ends when that, or a later drawing, is on the screen. */
export async function redraw() {
  latest = draw();
  for (let awaited = null; awaited !== latest; await awaited) awaited = latest;
}

export function startRouter(table) {
  pages = table;
  window.addEventListener("hashchange", redraw);
  return redraw();
}
