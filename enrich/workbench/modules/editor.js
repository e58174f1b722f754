// Editing a lexeme: its name, its facts and its forms, one row each. Also removing it, or fusing it.

import { choice, counted, FIELDS, historyList, html, link, redraw, say, session, status, UD_TAGS, write } from "../app.js";
import { lexemeSearch, panelSlot } from "./answers.js";

const LISTED_FIELDS = Object.keys(FIELDS).filter((field) => field !== "forms");

const valuesOf = (entry, field) => entry.facts.filter((fact) => fact.field === field).map((fact) => fact.value);
/** Inside a frame's <...>, a bar separates nothing. */
const splitList = (text) => (text.match(/(?:<[^>]*>|[^|])+/g) ?? []).map((value) => value.trim()).filter(Boolean);

/** The forms of a lexeme. The last row is always empty, for the next one. */
class FormList {
  constructor(page) {
    this.rows = [];
    this.body = html("tbody");
    const headings = ["Form", "Tags", "Status", "Source", ""].map((heading) => html("th", {}, heading));
    this.element = html("div", { class: "scrolling", id: "edit-forms" }, html("table", { class: "list" }, html("thead", {}, html("tr", {}, headings)), this.body));
    for (const fact of page.facts.filter(({ field }) => field === "forms")) this.addRow(fact);
    this.addRow();
  }

  addRow(fact) {
    const oninput = () => this.rows.at(-1).form.value && this.addRow();
    const form = html("input", { class: "word", value: fact?.value, placeholder: fact ? "removed" : "A new form", "aria-label": "Form", autocomplete: "off", oninput });
    const tags = html("input", { value: fact?.tags, "aria-label": "Its tags", autocomplete: "off" });
    const validate = fact && fact.status !== "validated" && html("input", { type: "checkbox" });
    const remove = () => {
      form.value = form.value ? "" : fact.value;
    };
    this.rows.push({ fact, form, tags, validate });
    this.body.append(html("tr", {},
      html("td", {}, form), html("td", {}, tags),
      html("td", {}, fact && status(fact.status), validate && html("label", { class: "faint" }, " ", validate, " validate")),
      html("td", { class: "faint" }, fact?.source.replace(/ of [0-9a-f]{16}$/, "")),
      html("td", {}, fact && html("button", { type: "button", class: "small", tabindex: -1, "aria-label": `Remove ${fact.value}`, onclick: remove }, "Remove"))));
  }

  read() {
    const filled = this.rows.map((row) => ({ ...row, value: row.form.value === row.fact?.value ? row.fact.value : row.form.value.trim() })).filter((row) => row.value);
    const hasNewTags = ({ fact, value, tags }) => tags.value !== (value === fact?.value ? fact.tags : "");
    return {
      values: filled.map((row) => row.value),
      tags: Object.fromEntries(filled.filter(hasNewTags).map((row) => [row.value, row.tags.value])),
      validated: filled.filter((row) => row.validate?.checked && row.value === row.fact.value).map((row) => row.value),
    };
  }
}

/** Only what was changed in the form, laid on `latest`, which is `page` unless someone else came between. */
function edits(form, forms, page, latest) {
  const typed = (name) => form.elements.namedItem(name).value;
  const isChanged = (name) => typed(name) !== form.elements.namedItem(name).defaultValue;
  const { values, tags, validated } = forms.read();
  const wanted = [["forms", values], ...LISTED_FIELDS.filter(isChanged).map((field) => [field, splitList(typed(field))])];
  const merged = ([field, list]) => {
    const seen = valuesOf(page, field);
    const kept = valuesOf(latest, field).filter((value) => list.includes(value) || !seen.includes(value));
    return [field, [...kept, ...list.filter((value) => !seen.includes(value))]];
  };
  return {
    revision: latest.revision,
    ...(isChanged("lemma") && { lemma: typed("lemma") }),
    ...(typed("upos") !== page.upos && { upos: typed("upos") }),
    fields: Object.fromEntries(wanted.map(merged)),
    validate: { forms: validated },
    tags,
    cells: Object.fromEntries(page.cells.filter(({ place }) => isChanged(`cell-${place}`)).map(({ place }) => [place, typed(`cell-${place}`)])),
  };
}

/** What to offer when the server refuses: a fusion, or the other person's change. */
function wayOn({ message, answer }, page, saveOnto) {
  const { fuse_with, changes, current } = answer ?? {};
  const problem = html("p", { class: "problem" }, message);
  if (fuse_with) return [problem, html("a", { id: "offer-fusion", href: link("fusion", { id: page.id, into: fuse_with.id }) }, `See what fusing ${page.lemma} into ${fuse_with.lemma} would give`)];
  if (!changes) return [problem];
  return [problem, historyList(changes.map((action) => ({ ...action, undoable: false }))), html("p", { class: "row" },
    current && html("button", { type: "button", id: "save-too", onclick: () => saveOnto(current) }, "Keep that, and save my changes too"),
    html("button", { type: "button", onclick: redraw }, "Drop my changes"))];
}

export function editor(page) {
  const input = (name, label, value) => [html("label", { for: `edit-${name}` }, label), html("input", { id: `edit-${name}`, name, value, class: "word", autocomplete: "off" })];
  const upos = choice("upos", "Part of speech", [...new Set([...UD_TAGS, ...session.progress.upos, page.upos])], page.upos);
  const [forms, refused, [slot, open]] = [new FormList(page), html("div", { id: "refused" }), panelSlot()];
  const onRefusal = (refusal) => refused.replaceChildren(...wayOn(refusal, page, saveOnto));
  const saveOnto = (latest) => write("PATCH", `lexemes/${page.id}`, edits(form, forms, page, latest), `Edited ${page.lemma}`, redraw, onRefusal);
  const onsubmit = (event) => {
    event.preventDefault();
    saveOnto(page);
  };
  const remove = () => {
    const links = page.variants.length ? ` ${counted(page.variants.length, "variant")} will no longer link to it.` : "";
    if (!confirm(`Remove ${page.lemma} ${page.upos}, with its forms and its questions?${links} This can be undone.`)) return;
    const leave = () => {
      location.hash = link("search", { q: page.lemma });
    };
    write("DELETE", `lexemes/${page.id}`, { revision: page.revision }, `Removed ${page.lemma}`, leave, onRefusal);
  };
  const fuse = (other) => {
    location.hash = link("fusion", { id: page.id, into: other.id });
  };
  const cancel = () => {
    say("Nothing was changed.");
    redraw();
  };
  const followers = page.variants.length > 0 && html("span", { class: "faint" }, "Its variants take a new part of speech with it.");
  const form = html("form", { onsubmit },
    html("div", { class: "fields" },
      input("lemma", "Lemma", page.lemma),
      html("span", {}, "Part of speech"), html("div", { class: "row" }, upos, followers),
      LISTED_FIELDS.map((field) => input(field, FIELDS[field], valuesOf(page, field).join(" | "))),
      page.cells.map(({ place, heading, value }) => input(`cell-${place}`, heading, value))),
    forms.element,
    refused,
    html("p", { class: "row" },
      html("button", { class: "accept", id: "save" }, "Save"),
      html("button", { type: "button", onclick: cancel }, "Cancel"),
      html("span", { class: "faint grow" }, "In a field, separate values with |"),
      html("button", { type: "button", id: "fuse", onclick: open(() => lexemeSearch(null, fuse, page.id)) }, "Fuse into another…"),
      html("button", { type: "button", id: "remove", class: "reject", onclick: remove }, "Remove")));
  return html("section", { class: "card", id: "editor" }, form, slot);
}
