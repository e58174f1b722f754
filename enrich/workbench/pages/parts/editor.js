// Editing a lexeme: its name, its cells, and a field for each of its values. Also removing it, or fusing it.

import { counted, html } from "../base.js";
import { act, write } from "../core/actions.js";
import { draft, dropDrafts, keepDraft } from "../core/drafts.js";
import { go, link, redraw } from "../core/router.js";
import { partsOfSpeech } from "../core/session.js";
import { lexemeSearch, panelSlot } from "./answers.js";
import { historyList } from "./history.js";
import { FIELDS, factsOf, status, valuesOf } from "./lexicon.js";
import { choice, faint, form, problem } from "./widgets.js";

export const draftsOfEditor = ({ id }) => `editor ${id} `;
const workKey = (lexeme) => `${draftsOfEditor(lexeme)}work`;
export const isBeingEdited = (lexeme) => draft(workKey(lexeme)) !== null;

/** What the editor holds. `base` is the lexeme as it was when the work began, and each row has the `fact` that it began as. */
function newWork({ revision, lemma, upos, facts, cells }) {
  const base = { revision, lemma, upos, facts, cells };
  const rowsOf = (field) => [field, factsOf(base, field).map((fact) => ({ fact, value: fact.value, tags: fact.tags, validate: false }))];
  return { base, lemma, upos, rows: Object.fromEntries(Object.keys(FIELDS).map(rowsOf)), cells: cells.map((cell) => ({ ...cell })) };
}

/** Only what was changed, laid on `latest`, which is the base unless someone else came between. */
function edits({ base, lemma, upos, rows, cells }, latest) {
  const isKept = (row) => row.value === row.fact?.value;
  const typed = (row) => (isKept(row) ? row.value : row.value.trim());
  const fields = {};
  for (const field of Object.keys(FIELDS)) {
    const [seen, wanted] = [valuesOf(base, field), rows[field].map(typed).filter(Boolean)];
    const kept = valuesOf(latest, field).filter((value) => wanted.includes(value) || !seen.includes(value));
    const added = wanted.filter((value) => !seen.includes(value));
    if (added.length || seen.some((value) => !wanted.includes(value))) fields[field] = [...new Set([...kept, ...added])];
  }
  const retagged = rows.forms.filter((row) => typed(row) && row.tags !== (isKept(row) ? row.fact.tags : ""));
  const changedCells = cells.filter((cell, index) => cell.value !== base.cells[index].value);
  return {
    revision: latest.revision,
    ...(lemma !== base.lemma && { lemma }),
    ...(upos !== base.upos && { upos }),
    fields,
    validate: { forms: rows.forms.filter((row) => row.validate && isKept(row)).map(typed) },
    tags: Object.fromEntries(retagged.map((row) => [typed(row), row.tags])),
    cells: Object.fromEntries(changedCells.map((cell) => [cell.place, cell.value])),
  };
}

/** Makes a field show and change one property of an object. */
function bound(field, object, name) {
  const property = field.type === "checkbox" ? "checked" : "value";
  field[property] = object[name];
  field.addEventListener("input", () => {
    object[name] = field[property];
  });
  return field;
}

/** Fills `holder` with what `draw` makes of each row. The last row is always empty, for the next value. */
function growingList(holder, rows, draw) {
  const grow = () => {
    if (rows.length > 0 && !rows.at(-1).value && !rows.at(-1).fact) return;
    rows.push({ value: "", tags: "", validate: false });
    holder.append(draw(rows.at(-1)));
  };
  holder.append(...rows.map(draw));
  holder.addEventListener("input", grow);
  grow();
  return holder;
}

function valueField(row, label) {
  const placeholder = row.fact ? "removed" : "add one";
  return bound(html("input", { class: "word", placeholder, "aria-label": label, autocomplete: "off" }), row, "value");
}

function formRow(row) {
  const [{ fact }, field] = [row, valueField(row, "Form")];
  const remove = () => {
    field.value = field.value ? "" : fact.value;
    field.dispatchEvent(new Event("input", { bubbles: true }));
  };
  const validate = fact && fact.status !== "validated" && bound(html("input", { type: "checkbox" }), row, "validate");
  return html("tr", {},
    html("td", {}, field),
    html("td", {}, bound(html("input", { "aria-label": "Its tags", placeholder: "tags", autocomplete: "off" }), row, "tags")),
    html("td", {}, fact && [status(fact.status), " ", faint(fact.credit)], validate && html("label", { class: "faint" }, " ", validate, " validate")),
    html("td", {}, fact && html("button", { type: "button", class: "small", tabindex: -1, "aria-label": `Remove ${fact.value}`, onclick: remove }, "Remove")));
}

function formsTable(rows) {
  const headings = html("tr", {}, ["Form", "Tags", "Status and source", ""].map((heading) => html("th", {}, heading)));
  return html("div", { class: "scrolling", id: "edit-forms" },
    html("table", { class: "list" }, html("thead", {}, headings), growingList(html("tbody"), rows, formRow)));
}

function namedFields(work, page) {
  const textField = (id, label, object, name) =>
    [html("label", { for: id }, label), bound(html("input", { id, class: "word", autocomplete: "off" }), object, name)];
  const valueList = ([field, label]) =>
    [html("span", {}, label), growingList(html("div", { class: "row values", id: `edit-${field}` }), work.rows[field], (row) => valueField(row, label))];
  const upos = bound(choice("upos", "Part of speech", [...new Set([...partsOfSpeech(), work.base.upos])], work.upos), work, "upos");
  return html("div", { class: "fields" },
    textField("edit-lemma", "Lemma", work, "lemma"),
    html("span", {}, "Part of speech"),
    html("div", { class: "row" }, upos, page.variants.length > 0 && faint("Its variants take a new part of speech with it.")),
    Object.entries(FIELDS).filter(([field]) => field !== "forms").map(valueList),
    work.cells.map((cell) => textField(`edit-cell-${cell.place}`, cell.heading, cell, "value")));
}

/** The other person's values that saving the work would replace, in words. */
function overwritten({ base, lemma, upos, cells }, current) {
  const versions = [
    ["lemma", base.lemma, lemma, current.lemma],
    ["part of speech", base.upos, upos, current.upos],
    ...cells.map((cell, index) => [cell.heading, base.cells[index].value, cell.value, current.cells.find(({ place }) => place === cell.place)?.value]),
  ];
  const clashes = versions.filter(([, was, mine, theirs]) => mine !== was && theirs !== was && theirs !== mine);
  return clashes.map(([name, , , theirs]) => `their ${name} “${theirs ?? ""}”`).join(" and ");
}

/** What to offer when the server refuses: a fusion, or saving onto the other person's change. */
function wayOn({ message, answer }, page, work, saveOnto) {
  const { fuse_with, changes, current } = answer;
  const lost = current && overwritten(work, current);
  const label = lost ? `Save my changes, in place of ${lost}` : "Keep that, and save my changes too";
  const fusion = fuse_with && link("fusion", { id: page.id, into: fuse_with.id });
  return [
    problem(message),
    fusion && html("a", { id: "offer-fusion", href: fusion }, `See what fusing ${page.lemma} into ${fuse_with.lemma} would give`),
    changes && historyList(changes.map((action) => ({ ...action, undoable: false }))),
    current && html("p", {}, html("button", { type: "button", id: "save-too", onclick: () => saveOnto(current) }, label)),
  ].filter(Boolean);
}

export function editor(page) {
  const [work, drafts, route] = [draft(workKey(page)) ?? newWork(page), draftsOfEditor(page), `lexemes/${page.id}`];
  const refused = html("div", { id: "refused" });
  const onRefusal = (refusal) => refused.replaceChildren(...wayOn(refusal, page, work, saveOnto));
  const saveOnto = (latest) => write({ method: "PATCH", route, body: edits(work, latest), done: ({ lemma }) => `Edited ${lemma}`, drafts, onRefusal });
  const remove = () => {
    const links = page.variants.length ? ` ${counted(page.variants.length, "variant")} will no longer link to it.` : "";
    if (!confirm(`Remove ${page.lemma} ${page.upos}, with its forms and its questions?${links} This can be undone.`)) return;
    const afterwards = () => go(link("search", { q: page.lemma }));
    write({ method: "DELETE", route, body: { revision: page.revision }, done: `Removed ${page.lemma}`, drafts, afterwards });
  };
  const cancel = () => act(async () => {
    dropDrafts(drafts);
    await redraw();
    return "Nothing was changed.";
  });
  const [slot, open] = panelSlot(`${drafts}fusion`, {
    search: (key) => lexemeSearch(key, (other) => go(link("fusion", { id: page.id, into: other.id })), (other) => other.id !== page.id),
  });
  const fields = form({ oninput: () => keepDraft(workKey(page), work) }, () => saveOnto(work.base),
    isBeingEdited(page) && html("p", { class: "unsaved" }, "These changes of yours are not saved yet."),
    namedFields(work, page),
    formsTable(work.rows.forms),
    refused,
    html("p", { class: "row" },
      html("button", { class: "accept", id: "save" }, "Save"),
      html("button", { type: "button", id: "cancel-edit", onclick: cancel }, "Cancel"),
      html("span", { class: "faint grow" }, "An emptied field removes its value."),
      html("button", { type: "button", id: "fuse", onclick: open("search") }, "Fuse into another…"),
      html("button", { type: "button", id: "remove", class: "reject", onclick: remove }, "Remove")));
  return html("section", { class: "card", id: "editor", "data-keeps-keys": true }, fields, slot);
}
