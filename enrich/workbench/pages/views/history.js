// Progress, and who did what.

import { html, thousands } from "../base.js";
import { get } from "../core/api.js";
import { link } from "../core/router.js";
import { hasPropositions, session } from "../core/session.js";
import { historyList } from "../parts/history.js";
import { list, pager } from "../parts/widgets.js";

const ACTIONS = 40;

function progressRow([kind, { pending = 0, accepted = 0, rejected = 0 }]) {
  const share = accepted + rejected ? `${Math.round((100 * accepted) / (accepted + rejected))}%` : "–";
  return [html("a", { href: link("queue", { kind }) }, kind), ...[accepted, rejected, pending].map(thousands), share];
}

export async function historyView(parameters) {
  const { items, total } = await get("actions", { ...parameters, limit: ACTIONS });
  const headings = ["Kind", "Accepted", "Rejected", "Pending", "Share accepted"];
  return [
    html("h1", {}, "Progress and history"),
    hasPropositions() && html("section", { class: "card" },
      html("h2", {}, "Progress"),
      list(headings, Object.entries(session.progress.kinds).map(progressRow), [1, 2, 3, 4])),
    html("section", { class: "card", id: "actions" },
      html("h2", {}, "History"),
      total ? historyList(items) : html("p", {}, "Nothing has been done yet."),
      pager("history", parameters, ACTIONS, total)),
  ];
}
