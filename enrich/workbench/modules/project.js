// The start page: a project's files, how they are read, and its run.

import { api, choice, counted, get, html } from "../app.js";
import { changeProject, filesSection, saveTags } from "./files.js";
import { jobSection } from "./job.js";
import { tagsForm } from "./tags.js";

/** The name of each setting, what it is, the flag that messages call it by, and an example. */
const SETTINGS = [
  ["lemma_column", "Heading of the lemmas", "--column lemma=", "Vedette"],
  ["upos_column", "Heading of the parts of speech", "--column upos=", "Catégorie"],
  ["forms_column", "Heading of the inflected forms", "--column forms=", "Formes"],
  ["variant_of_column", "Heading of a variant’s main entry", "--column variant_of=", "Voir"],
  ["list_separator", "What parts several forms in a cell, besides |", "--list-separator", ","],
  ["from", "Format of the dictionary", "--from"],
  ["encoding", "Encoding of files that are not Unicode", "--encoding", "macintosh"],
  ["form_column", "In texts with columns, that of the words", "--corpus-column form=", "2"],
  ["text_lemma_column", "That of their lemmas", "--corpus-column lemma=", "3"],
  ["text_upos_column", "That of their parts of speech", "--corpus-column upos=", "4"],
  ["tiers", "In texts with tiers, those to read", "--tier", "tx, ft"],
  ["language", "Language, as a code", "--language", "fro"],
];

let areSettingsOpen = false;

function settingsSection({ settings, tags }, formats) {
  const readable = formats.filter((format) => format.read).map((format) => format.name);
  const field = ([name, label, flag, example]) => {
    const options = [["", "By its content"], ...new Set([...readable, settings.from].filter(Boolean))];
    const input = name === "from" ? choice(name, label, options, settings.from) : html("input", { name, value: settings[name], placeholder: `such as ${example}` });
    input.id = `setting-${name}`;
    return [html("label", { for: input.id }, label, " ", html("code", { class: "faint" }, flag)), input];
  };
  const onsubmit = (event) => {
    event.preventDefault();
    changeProject("PATCH", "project", Object.fromEntries(new FormData(event.target)), () => "Saved. The files are read again.");
  };
  const ontoggle = (event) => {
    areSettingsOpen = event.target.open;
  };
  return html("details", { class: "card", id: "settings", open: areSettingsOpen, ontoggle },
    html("summary", {}, "If a file is misread, or a message asks you to “give” a --setting"),
    html("form", { onsubmit }, html("div", { class: "fields" }, SETTINGS.map(field)), html("button", {}, "Save and read again")),
    tagsForm("Your parts of speech", tags, saveTags));
}

function footer(project, isEmpty) {
  const startOver = () => {
    if (!confirm("Start with an empty project? Your files and the database, with all decisions, are moved to the folder set-aside.")) return;
    changeProject("DELETE", "project", {}, ({ kept_at }) => `The earlier project is in ${kept_at}.`);
  };
  const quit = async () => {
    await api("POST", "project/quit", {});
    document.body.replaceChildren(html("main", { class: "page" }, html("p", { class: "card" }, "enrich has stopped, and everything is saved. You can close this page.")));
  };
  return html("p", { class: "row" },
    html("span", { class: "faint grow word" }, `Everything is kept in ${project.folder}`),
    !isEmpty && html("button", { id: "start-over", onclick: startOver }, "Start over"),
    html("button", { id: "quit", onclick: quit }, "Quit"));
}

export async function projectView() {
  const [project, formats] = await Promise.all([get("project"), get("formats")]);
  const isEmpty = project.dictionary.length + project.texts.length + project.lexemes === 0;
  const demo = html("button", { id: "demo", onclick: () => changeProject("POST", "project/demo", {}, () => "The sample is in place. Now run it.") }, "Try the demo");
  const kept = `The lexicon has ${counted(project.lexemes, "lexeme")}. If you correct the dictionary or its settings, the next run follows it, and keeps what you have decided.`;
  return [
    html("h1", {}, "Project"),
    isEmpty && html("p", { class: "row" }, "Give a dictionary and some texts, and enrich proposes what the dictionary lacks.", demo),
    project.is_demo && html("p", {}, "This is the demo, on an invented sample. Add a file of your own to leave it."),
    !project.is_demo && project.lexemes > 0 && html("p", { class: "faint" }, kept),
    html("div", { class: "columns" }, filesSection("dictionary", project), filesSection("texts", project)),
    settingsSection(project, formats.items),
    jobSection(project),
    footer(project, isEmpty),
  ];
}
