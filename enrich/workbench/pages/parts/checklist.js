// All the forms and variants that are proposed for one lexeme, to tick and confirm together.

import { counted, html, meter } from "../base.js";
import { write } from "../core/actions.js";
import { DraftSet } from "../core/drafts.js";
import { keyed } from "../core/keys.js";
import { link } from "../core/router.js";
import { canWrite } from "../core/session.js";
import { claim } from "./lexicon.js";
import { list } from "./widgets.js";

export const isOnChecklist = (row) => canWrite() && row.status === "pending" && ["form", "variant"].includes(row.kind);

/** The box of a proposition. `onchange` gets whether it is now ticked. */
export function tick(row, checked, onchange) {
  const label = `${row.lemma} → ${row.target}`;
  return html("input", { type: "checkbox", value: row.id, checked, onchange: (event) => onchange(event.target.checked), "aria-label": label });
}

export function checklist(page) {
  const rows = page.propositions.filter(isOnChecklist);
  if (!rows.length) return null;
  const ticks = new DraftSet(`checklist ${page.id} ticks`);
  const idsWhere = (isTicked) => rows.map((row) => row.id).filter((id) => ticks.has(id) === isTicked);
  const send = (rejectsOthers) => () => {
    const [accept, reject] = [idsWhere(true), rejectsOthers ? idsWhere(false) : []];
    const done = `Accepted ${accept.length} and rejected ${reject.length} for ${page.lemma}`;
    write({ route: "decisions", body: { accept, reject }, done, drafts: ticks.key });
  };
  const [acceptLabel, bothLabel] = [html("span"), html("span")];
  const acceptButton = keyed("a", acceptLabel, send(false), { class: "accept" });
  const update = () => {
    const [ticked, others] = [idsWhere(true).length, idsWhere(false).length];
    acceptButton.disabled = ticked === 0;
    acceptLabel.textContent = ticked ? `Accept the ${ticked} ticked` : "Accept the ticked";
    bothLabel.textContent = ticked ? `Accept ${ticked}, reject the other ${others}` : `Reject all ${others}`;
  };
  const draw = (row) => [
    tick(row, ticks.has(row.id), (isTicked) => {
      ticks.toggle(row.id, isTicked);
      update();
    }),
    html("span", { title: row.evidence }, claim(row)),
    row.kind === "form" && html("a", { class: "faint", href: link("concordance", { q: row.target }) }, counted(row.occurrences, "line")),
    html("span", { class: "verdicts" }, meter(row.confidence)),
  ];
  const section = html("section", { class: "card", id: "checklist" },
    html("h2", {}, "Proposed forms and variants"),
    html("p", { class: "faint" }, "Tab goes from row to row, and Space ticks one."),
    html("div", { class: "scrolling" }, list(null, rows.map(draw))),
    html("p", { class: "row" },
      keyed("c", "Go to the list", () => section.querySelector("input").focus()),
      acceptButton,
      keyed("r", bothLabel, send(true), { class: "reject" })));
  // The Tab key then stops only at the boxes.
  for (const anchor of section.querySelectorAll("a")) anchor.tabIndex = -1;
  update();
  return section;
}
