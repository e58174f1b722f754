// Progress, and who did what.

const ACTIONS = 40;

function historyList(actions) {
  const when = (at) => new Date(at).toLocaleString([], { dateStyle: "short", timeStyle: "short" });
  const undo = ({ id, summary }) => html("button", { class: "small", onclick: () => write("POST", `actions/${id}/undo`, {}, `Undone: ${summary}`) }, "Undo");
  return list(null, actions.map((action) => [
    html("span", { class: "faint" }, `${action.id} · ${when(action.at)}`), action.annotator,
    [html(action.undone ? "s" : "span", {}, action.summary), action.changes.map((change) => html("div", { class: "faint" }, change))],
    action.undoable && undo(action),
  ]));
}

async function historyView(parameters) {
  const { items, total } = await get("actions", { ...parameters, limit: ACTIONS });
  const row = ([kind, { pending = 0, accepted = 0, rejected = 0 }]) => [
    html("a", { href: link("queue", { kind }) }, kind), ...[accepted, rejected, pending].map(thousands),
    accepted + rejected ? `${Math.round((100 * accepted) / (accepted + rejected))}%` : "",
  ];
  return [
    html("h1", {}, "Progress and history"),
    html("section", { class: "card" }, html("h2", {}, "Progress"),
      figures(["Kind", "Accepted", "Rejected", "Pending", "Share accepted"], Object.entries(session.progress.kinds).map(row))),
    html("section", { class: "card", id: "actions" }, html("h2", {}, "History"), historyList(items), pager("history", parameters, ACTIONS, total)),
  ];
}
