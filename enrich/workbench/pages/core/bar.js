// The bar: the groups of pages, the pages of the present group, the progress and the annotator's name.

import { byId, html, thousands } from "../base.js";
import { annotator } from "./api.js";
import { say } from "./message.js";
import { canWrite, session, signOut } from "./session.js";

export function prepareBar() {
  const name = byId("annotator");
  name.value = localStorage.getItem("annotator") ?? "";
  name.addEventListener("input", () => localStorage.setItem("annotator", name.value));
  name.addEventListener("focus", () => say("Type your name, then press Enter to use the keys again."));
  name.addEventListener("keydown", (event) => event.key === "Enter" && name.blur());
  name.addEventListener("blur", () => say(`Your decisions are recorded as ${annotator().trim() || "anonymous"}.`));
  byId("sign-out").addEventListener("click", signOut);
}

function drawLinks(pages, current) {
  const listed = Object.entries(pages).filter(([, page]) => page.label && page.isOffered());
  const groups = Map.groupBy(listed, ([, page]) => page.group);
  const groupLink = ([group, members]) => html("a", {
    href: `#${members[0][0]}`,
    title: members.map(([, { label, key }]) => (key ? `${label} (${key})` : label)).join(", "),
    "aria-current": group === pages[current].group && "true",
  }, group);
  const pageLink = ([name, { label, key }]) =>
    html("a", { href: `#${name}`, "aria-current": name === current && "page" }, key && [html("kbd", {}, key), " "], label);
  byId("groups").replaceChildren(...[...groups].map(groupLink));
  byId("pages").replaceChildren(...groups.get(pages[current].group).map(pageLink));
}

function drawProgress({ kinds, corpus: { words, explained } }) {
  const total = (status) => thousands(Object.values(kinds).reduce((sum, counts) => sum + (counts[status] ?? 0), 0));
  byId("progress").textContent = `${total("accepted")} accepted · ${total("rejected")} rejected · ${total("pending")} pending`;
  byId("explained").hidden = !words;
  byId("explained").replaceChildren(html("b", {}, `${((100 * explained) / words).toFixed(2)}%`), " explained");
  byId("explained").title = `The lexicon has ${thousands(explained)} of the corpus’s ${thousands(words)} running words`;
}

/** `current` is the name of the page that is shown, or null if nobody is signed in. */
export function drawBar(pages, current) {
  byId("top").hidden = current === null;
  if (current === null) return;
  drawLinks(pages, current);
  drawProgress(session.progress);
  byId("annotator").hidden = !canWrite();
  if (session.annotator) Object.assign(byId("annotator"), { value: session.annotator, disabled: true });
  byId("sign-out").hidden = !session.annotator;
}
