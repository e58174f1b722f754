// The queue: one proposition at a time, with all that it takes to judge it.

const UPCOMING = 14;

function claim({ kind, lemma, target, lexeme_id, target_id }) {
  const [own, other] = [word(lemma, lexeme_id), word(target.replaceAll("|", " | "), target_id)];
  return {
    variant: [own, " is a variant of ", other],
    form: [other, " is a form of ", own],
    headword: [own, " has the headword ", other],
    valency: [own, " is ", other],
    "pseudo-synonym": [own, " is a synonym of ", other],
    lemma: [own, " is a new entry: ", other],
    unknown: [own, " is a ", other],
    multiword: [own, " is a fixed expression"],
    suspect: ["The entry of ", other, " is missing or wrong"],
    "support-verb": [own, " has the support verb ", other],
  }[kind] ?? [own, ` (${kind}) `, other];
}

/** An entry in brief, with its corpus lines. */
function entryPane(entry) {
  const SHOWN = 10;
  const values = (facts) => [
    joined(facts.slice(0, SHOWN).map((fact) => [word(fact.value, fact.lexeme_id), fact.status !== "validated" && [" ", status(fact.status)]])),
    facts.length > SHOWN && html("span", { class: "faint" }, ` and ${facts.length - SHOWN} more`),
  ];
  const rows = Object.entries(FIELDS).map(([field, label]) => [label, entry.facts.filter((fact) => fact.field === field)]);
  rows.splice(1, 0, ["Variants", entry.variants.map(({ id, lemma, status }) => ({ value: lemma, lexeme_id: id, status }))]);
  const terms = [
    ...rows.filter(([, facts]) => facts.length).map(([label, facts]) => [label, values(facts)]),
    ...entry.cells.filter((cell) => cell.value).map((cell) => [cell.heading, cell.value]),
  ];
  return html("div", {},
    html("h2", {}, word(entry.lemma, entry.id), " ", html("span", { class: "faint" }, `${entry.upos} · ${counted(entry.occurrences, "occurrence")}`)),
    html("dl", { class: "facts" }, terms.map(([term, content]) => [html("dt", {}, term), html("dd", {}, content)])),
    session.has_corpus_lines && corpusLines(entry.lines));
}

function casePane(row, move, offset) {
  const field = (key, name, placeholder) => html("input", { name, placeholder: `${placeholder} ( ${key} )`, "aria-label": placeholder, "data-key": key, class: "grow", autocomplete: "off" });
  const [note, correction] = [field("n", "note", "Note"), field("c", "correction", "Corrected value")];
  const rule = (verdict, corrected) => () => decide(row, verdict, { note: note.value, correction: corrected?.() });
  const accept = rule("accept", () => correction.value);
  // Enter leaves a note, since the verdict is still to give; a correction is one already.
  note.addEventListener("keydown", (event) => event.key === "Enter" && note.blur());
  correction.addEventListener("keydown", (event) => event.key === "Enter" && accept());
  const other = row.target_entry ? entryPane(row.target_entry)
    : html("div", {}, html("h2", {}, word(row.target)), ["form", "suspect"].includes(row.kind) ? session.has_corpus_lines && corpusLines(row.target_lines) : row.target_in_words);
  const panes = [entryPane(row.entry), other];
  return html("section", { class: "card", id: "case", "data-current": true },
    html("div", { class: "row", id: "claim" }, html("h1", {}, claim(row)), html("span", {}, status("proposed", row.source), " ", meter(row.confidence))),
    html("div", { class: "row" },
      keyed("a", "Accept", accept, { class: "accept writes" }),
      keyed("r", "Reject", rule("reject"), { class: "reject writes" }),
      row.kind === "variant" && keyed("x", "Accept reversed", rule("accept", () => row.lemma), { class: "writes", title: `${row.target} is the variant of ${row.lemma}` }),
      keyed("s", "Skip", move(1)), keyed("b", "Back", move(-1), { disabled: offset === 0 }),
      keyed("u", "Undo", undoLast, { class: "writes" })),
    html("div", { class: "row writes" }, note, correction),
    evidenceList(row.reasons),
    html("div", { class: "columns" }, row.kind === "form" ? panes.reverse() : panes));
}

async function queueView(parameters) {
  const kinds = session.progress.kinds;
  const { kind = Object.keys(kinds)[0] ?? "", upos = "", min_confidence = 0 } = parameters;
  const offset = Number(parameters.offset ?? 0);
  const { items, total } = await get("propositions", { status: "pending", kind, upos, min_confidence, offset, limit: UPCOMING });
  const move = (step) => () => { say(step > 0 ? "Skipped" : "Went back"); location.hash = link("queue", { kind, upos, min_confidence, offset: offset + step }); };
  const kindOptions = Object.entries(kinds).map(([name, counts]) => [name, `${name} (${thousands(counts.pending ?? 0)})`]);
  const upcoming = (row) => html("p", {}, html("span", { class: "word" }, `${row.lemma} → ${row.target}`), html("span", { class: "faint" }, row.confidence.toFixed(2)));
  return [
    !items.length && html("h1", {}, "Queue"),
    filters("queue", choice("kind", "Kind", [...kindOptions, ["", "Every kind"]], kind), anyUpos(upos), confidenceField("Confidence from", "min_confidence", min_confidence),
      html("span", { class: "faint", id: "left" }, `${thousands(total)} pending${offset ? `, ${thousands(offset)} skipped` : ""}`)),
    items.length
      ? html("div", { id: "queue" }, casePane(await get(`propositions/${items[0].id}`), move, offset),
        html("aside", { class: "card", id: "upcoming" }, html("h2", {}, "Next"), items.slice(1).map(upcoming)))
      : html("p", { class: "card" }, "Nothing more is pending under these filters. ", offset > 0 && keyed("b", "Back to those skipped", move(-offset))),
  ];
}
