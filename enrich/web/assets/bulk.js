// One verdict for many propositions, after seeing them.

async function bulkView(parameters) {
  const kinds = Object.keys(session.progress.kinds);
  if (!kinds.length) return html("p", { class: "card" }, "No proposition has been loaded.");
  const { kind = kinds[0], upos = "", change = "", min_confidence = "0.9", max_confidence = "1" } = parameters;
  const changes = (await get("changes")).filter((each) => each.kind === kind);
  // A change that has none left stays chosen, or the same buttons would now decide everything else.
  if (change && !changes.some((each) => each.change === change)) changes.unshift({ change, pending: 0 });
  const selection = { kind, upos: upos || null, change: change || null, min_confidence: Number(min_confidence), max_confidence: Number(max_confidence || 1) };
  const form = filters("bulk", choice("kind", "Kind", kinds, kind), anyUpos(upos),
    choice("change", "Spelling change", [["", "Any spelling change"], ...changes.map((each) => [each.change, `only ${each.change} (${thousands(each.pending)})`])], change),
    confidenceField("Confidence from", "min_confidence", min_confidence), confidenceField("to", "max_confidence", max_confidence));

  let preview;
  try {
    preview = await api("POST", "bulk/preview", { selection });
  } catch (refusal) {
    return [form, html("p", { class: "card" }, refusal.message)];
  }
  const { items, total, expected_right, digest } = preview;
  const note = html("input", { class: "grow", placeholder: "Note for all of them", "aria-label": "Note" });
  const button = (verdict, label, past) => html("button", {
    class: verdict, disabled: !total,
    onclick: () => write("POST", "bulk", { selection, digest, verdict, note: note.value }, `${past} ${counted(total, "proposition")}`),
  }, `${label} all ${thousands(total)}`);
  const rows = items.map((row) => [claim(row), row.upos, meter(row.confidence)]);
  if (total > items.length) rows.splice(items.length / 2, 0, [`… ${thousands(total - items.length)} more …`, "", ""]);
  return [form, html("section", { class: "card", id: "preview" },
    html("div", { class: "row" }, button("accept", "Accept", "Accepted"), button("reject", "Reject", "Rejected"), note, keyed("u", "Undo", undoLast)),
    html("p", {}, `${counted(total, "pending proposition")}. By their confidences, about ${thousands(Math.round(total - expected_right))} would be wrong to accept.`),
    total > 0 && list(["Accepting adds to the lexicon that", "Part of speech", "Confidence"], rows))];
}
