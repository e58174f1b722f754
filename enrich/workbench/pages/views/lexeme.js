// The page of one lexeme.

import { byId, corpusLines, counted, html, thousands } from "../base.js";
import { write } from "../core/actions.js";
import { get } from "../core/api.js";
import { keyed } from "../core/keys.js";
import { link } from "../core/router.js";
import { canWrite, session } from "../core/session.js";
import { checklist, isOnChecklist } from "../parts/checklist.js";
import { editor, isBeingEdited } from "../parts/editor.js";
import { variantGraph } from "../parts/graph.js";
import { historyList } from "../parts/history.js";
import { claim, decide, FIELDS, status, word } from "../parts/lexicon.js";
import { faint, list, smallButton } from "../parts/widgets.js";

/** A proposed variant that is less likely than this is left out of the picture. */
const UNLIKELY = 0.05;

const section = (title, content, otherwise) => [html("h2", {}, title), content || html("p", { class: "faint" }, otherwise)];
const scrolling = (headings, rows, numbers) => rows.length > 0 && html("div", { class: "scrolling", tabindex: 0 }, list(headings, rows, numbers));

/** A value's status, with a button that validates it if it needs that. */
function standing(page, field, value, name) {
  const body = { revision: page.revision, validate: { [field]: [value] } };
  const validate = () => write({ method: "PATCH", route: `lexemes/${page.id}`, body, done: `Validated ${value}` });
  return [status(name), " ", name !== "validated" && canWrite() && smallButton("Validate", validate)];
}

function knownSection(page) {
  const formRow = ({ form, is_listed, status: name, credit, lines, tagged, untagged }) => [
    word(form), ...[lines, tagged, untagged].map(thousands), [is_listed ? standing(page, "forms", form, name) : status(name), " ", faint(credit)],
  ];
  const factRow = ({ field, value, in_words, lexeme_id, status: name, credit }) =>
    [FIELDS[field], in_words ?? word(value, lexeme_id), [standing(page, field, value, name), " ", faint(credit)]];
  const factRows = [
    ...page.facts.filter((fact) => fact.field !== "forms").map(factRow),
    ...page.cells.filter((cell) => cell.value).map((cell) => [cell.heading, cell.value, ""]),
  ];
  const likely = page.propositions.filter((row) => row.kind === "variant" && row.status === "pending" && row.confidence >= UNLIKELY);
  return html("section", { class: "card", id: "known" },
    section("Variants", variantGraph(page, likely)),
    section("Facts", scrolling(null, factRows), "None but its forms."),
    section("Forms", scrolling(["Form", "Lines", "Tagged", "Untagged", "Status and source"], page.counted_forms.map(formRow), [1, 2, 3])),
    session.has_corpus_lines && [
      section("In the corpus", corpusLines(page.lines)),
      html("a", { href: link("concordance", { lexeme: page.id }) }, "Full concordance"),
    ]);
}

function verdictButtons(row) {
  if (row.status === "pending") {
    return [smallButton("Accept", () => decide(row, "accept"), "accept"), " ", smallButton("Reject", () => decide(row, "reject"), "reject")];
  }
  const reopen = () => write({ method: "DELETE", route: `propositions/${row.id}/decision`, done: `Reopened ${row.lemma} → ${row.target}` });
  return smallButton("Reopen", reopen);
}

function proposedSection(page) {
  const draw = (row) => [
    [html("span", { title: row.evidence }, claim(row)), row.note && html("div", { class: "note" }, row.note)],
    row.confidence.toFixed(2),
    status(row.status === "pending" ? "proposed" : row.status),
    canWrite() && html("span", { class: "verdicts" }, verdictButtons(row)),
  ];
  const isNeighbour = (row) => row.kind === "pseudo-synonym";
  const isOther = (row) => (row.lexeme_id === page.id || row.kind === "variant") && !isNeighbour(row) && !isOnChecklist(row);
  const leftOut = ([kind, count]) => html("p", { class: "faint" }, `Not shown: ${counted(count, `less confident ${kind} proposition`)}.`);
  return html("section", { class: "card", id: "proposed" },
    section("Other propositions", scrolling(null, page.propositions.filter(isOther).map(draw)), "None."),
    section("Neighbours", scrolling(null, page.propositions.filter(isNeighbour).map(draw)), "None."),
    Object.entries(page.propositions_left_out).map(leftOut),
    !session.is_public && section("History", page.history.length > 0 && historyList(page.history), "Nobody has changed it."));
}

export async function lexemeView({ id }) {
  const page = await get(`lexemes/${encodeURIComponent(id)}`);
  const edit = () => {
    if (!byId("editor")) heading.after(editor(page));
    byId("edit-lemma").focus();
  };
  const facts = [page.upos, counted(page.occurrences, "occurrence"), page.cluster !== null && `cluster ${page.cluster}`, `from ${page.credit}`];
  const heading = html("div", { class: "row" },
    html("h1", {}, word(page.lemma)),
    status(page.status),
    html("span", { class: "faint grow" }, facts.filter(Boolean).join(" · ")),
    page.cluster !== null && html("a", { class: "faint", href: link("map", { id: page.id }) }, "On the map"),
    canWrite() && keyed("e", "Edit", edit));
  return [
    heading,
    canWrite() && isBeingEdited(page) && editor(page),
    checklist(page),
    html("div", { class: "columns" }, knownSection(page), proposedSection(page)),
  ];
}
