// How a project's files are read: all the settings, and the one that a message calls for.

import { html } from "../base.js";
import { actInTurn } from "../core/actions.js";
import { send } from "../core/api.js";
import { draft, dropDrafts, keepDraft } from "../core/drafts.js";
import { redraw } from "../core/router.js";
import { mapLikelyTags } from "./tags.js";
import { choice, form } from "./widgets.js";

const DRAFT = "settings typed";
/** What each setting is, and an example. */
const SETTINGS = {
  lemma_column: ["Heading of the lemmas", "Vedette"],
  upos_column: ["Heading of the parts of speech", "Catégorie"],
  forms_column: ["Heading of the inflected forms", "Formes"],
  variant_of_column: ["Heading of a variant’s main entry", "Voir"],
  list_separator: ["What parts several forms in a cell, besides |", ","],
  from: ["Format of the dictionary"],
  encoding: ["Encoding of files that are not Unicode", "macintosh"],
  form_column: ["Column of the words, in texts with columns", "2"],
  text_lemma_column: ["Column of their lemmas", "3"],
  text_upos_column: ["Column of their parts of speech", "4"],
  tiers: ["Tiers to read, in texts with tiers", "tx, ft"],
  language: ["Language, as a code", "fro"],
};

/** The project's settings with what has been typed over them. Every field for a setting shows the same. */
export class Settings {
  constructor(saved) {
    this.saved = saved;
  }

  get typed() {
    return { ...this.saved, ...draft(DRAFT, {}) };
  }

  get areUnsaved() {
    return Object.entries(this.typed).some(([name, value]) => value !== this.saved[name]);
  }

  async save() {
    const { settings, dictionary } = await send("PATCH", "project", this.typed);
    const hasNewColumns = ["lemma_column", "upos_column"].some((name) => settings[name] !== this.saved[name]);
    if (hasNewColumns && dictionary.length > 0) await mapLikelyTags(dictionary[0].name);
    dropDrafts(DRAFT);
  }

  /** `place` tells this field from others for the same setting. */
  field(name, place, formats = []) {
    const [[label, example], value] = [SETTINGS[name], this.typed[name]];
    const field = example ? html("input", { value, placeholder: `such as ${example}` }) : choice(name, label, [["", "By its content"], ...formats], value);
    Object.assign(field.dataset, { setting: name, draft: `setting ${place} ${name}` });
    field.addEventListener("input", () => {
      keepDraft(DRAFT, { ...draft(DRAFT, {}), [name]: field.value });
      for (const other of document.querySelectorAll(`[data-setting=${name}]`)) {
        if (other !== field) other.value = field.value;
      }
    });
    return field;
  }

  form(attributes, fields) {
    const submit = () => actInTurn(async () => {
      await this.save();
      await redraw();
      return "Saved. The files are read again.";
    });
    return form(attributes, submit, fields, html("button", {}, "Save and read again"));
  }

  /** A problem, with the field that may mend it. */
  advice({ text, setting }, place) {
    return [text, setting && this.form({ class: "row remedy" }, html("label", {}, `${SETTINGS[setting][0]} `, this.field(setting, place)))];
  }

  /** What went wrong with a file or a run, and what is doubtful. */
  problems({ fault, advice }, place) {
    return [
      fault && html("div", { class: "problem" }, this.advice(fault, place)),
      html("ul", { class: "warnings" }, advice.map((each) => html("li", {}, this.advice(each, place)))),
    ].filter(Boolean);
  }

  /** `formats` are the names of those that can be read. */
  section(formats) {
    const row = ([name, [label]]) => {
      const field = Object.assign(this.field(name, "all", formats), { id: `setting-${name}` });
      return [html("label", { for: field.id }, label), field];
    };
    const ontoggle = (event) => keepDraft("settings open", event.target.open);
    return html("details", { class: "card", id: "settings", open: this.areUnsaved || draft("settings open", false), ontoggle },
      html("summary", {}, "If a file is misread: settings"),
      this.form({}, html("div", { class: "fields" }, Object.entries(SETTINGS).map(row))));
  }
}
