// All the forms and variants that are proposed for one lexeme, to tick and confirm together.

import { claim, counted, html, keyed, link, list, meter, write } from "../app.js";

/** A tick for each row. `ticked` holds the ids, and `onchange` is called after each change. */
export function tick(row, ticked, onchange) {
  const toggle = (event) => {
    ticked[event.target.checked ? "add" : "delete"](row.id);
    onchange();
  };
  const label = `${row.lemma} → ${row.target}`;
  return html("input", { type: "checkbox", value: row.id, checked: ticked.has(row.id), onchange: toggle, "aria-label": label });
}

export function checklist(page) {
  const rows = page.propositions.filter((row) => row.status === "pending" && ["form", "variant"].includes(row.kind));
  if (!rows.length) return null;
  const ticked = new Set();
  const send = (rejectsOthers) => () => {
    const others = rejectsOthers ? rows.map((row) => row.id).filter((id) => !ticked.has(id)) : [];
    const description = `Accepted ${ticked.size} and rejected ${others.length} for ${page.lemma}`;
    write("POST", "decisions", { accept: [...ticked], reject: others }, description);
  };
  const accept = keyed("a", "Accept ticked", send(false), { class: "accept", disabled: true });
  const update = () => {
    accept.disabled = ticked.size === 0;
  };
  const draw = (row) => [
    tick(row, ticked, update),
    html("span", { title: row.evidence }, claim(row)),
    row.kind === "form" && html("a", { class: "faint", href: link("concordance", { q: row.target }) }, counted(row.occurrences, "line")),
    html("span", { class: "verdicts" }, meter(row.confidence)),
  ];
  const section = html("section", { class: "card writes", id: "checklist" },
    html("h2", {}, "Proposed forms and variants"),
    html("p", { class: "faint" }, "Tab goes from row to row, and Space ticks one."),
    html("div", { class: "scrolling" }, list(null, rows.map(draw))),
    html("p", { class: "row" },
      keyed("c", "Go to the list", () => section.querySelector("input").focus()),
      accept,
      keyed("r", "Accept ticked, reject the others", send(true), { class: "reject" })));
  // The Tab key then stops only at the boxes.
  for (const anchor of section.querySelectorAll("a")) anchor.tabIndex = -1;
  return section;
}
