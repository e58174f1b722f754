// One card at a time, in order of the text that it explains.

import { counted, html, thousands } from "../base.js";
import { annotator, get } from "../core/api.js";
import { filters } from "../core/filters.js";
import { keyed } from "../core/keys.js";
import { go, link, redraw } from "../core/router.js";
import { hasPropositions, session } from "../core/session.js";
import { cardPane } from "../parts/card.js";
import { Skipped, withUpcoming } from "../parts/skipped.js";
import { choice, undoButton } from "../parts/widgets.js";

/** The card and those that follow it, which are kept from anyone else who is at work. */
const HELD = 8;

/** A card that was opened from a text or a dispute, to which its decision leads back. */
async function singleCard({ id, back, arbitrate }) {
  const card = await get(`cards/${encodeURIComponent(id)}`);
  const leave = () => go(back?.startsWith("#") ? back : "#cards");
  const moves = keyed("b", "Back", leave);
  if (!card.propositions.length) return [html("h1", {}, card.subject), html("p", { class: "card" }, "This card has been settled. ", moves)];
  return cardPane(card, { moves, afterwards: leave, arbitrate: arbitrate === "1" });
}

function whyNone(kind, cluster, skipped) {
  if (!hasPropositions()) return "There are no cards yet. A run makes them. ";
  const pending = kind ? session.progress.cards[kind] : Object.values(session.progress.cards).reduce((sum, count) => sum + count, 0);
  if (pending > skipped.ids.length && !cluster) return "Others are at work on the cards that are left, or are to answer them after you. A card comes free five minutes after its holder stops. ";
  return "No more cards are pending. ";
}

export async function cardsView(parameters) {
  if (parameters.id) return singleCard(parameters);
  const { kind = "", cluster = "" } = parameters;
  const skipped = new Skipped(["cards", kind, cluster]);
  const listed = await get("cards", { kind, cluster, limit: HELD, except: skipped.parameter, annotator: annotator() });
  const items = await skipped.withWanted(listed.items, (id) => get(`cards/${id}`).then((card) => card.propositions.length > 0 && card));
  const kinds = Object.entries(session.progress.cards).map(([name, count]) => [name, `${name} (${thousands(count)})`]);
  const form = filters("cards",
    choice("kind", "Kind", [["", "Every kind"], ...kinds], kind),
    html("input", { type: "hidden", name: "cluster", value: cluster }),
    cluster && html("span", { id: "cluster" }, `Cluster ${cluster} only. `, html("a", { href: link("cards", { kind }) }, "All clusters")),
    html("span", { class: "faint", id: "left" }, counted(listed.total, "card"), skipped.remark));
  if (!items.length) {
    return [html("h1", {}, "Cards"), form, html("p", { class: "card" }, whyNone(kind, cluster, skipped), skipped.returnButton(), " ", undoButton())];
  }
  const [card, ...next] = items;
  const pane = await cardPane(card, { moves: skipped.buttons(card.id, card.subject), afterwards: redraw });
  return [form, withUpcoming(pane, next.map(({ subject, occurrences }) => [subject, thousands(occurrences)]))];
}
