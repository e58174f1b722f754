// The dictionary and the texts of a project, each file with what was understood of it.

import { counted, html } from "../base.js";
import { write } from "../core/actions.js";
import { get, withQuery } from "../core/api.js";
import { draft, dropDrafts } from "../core/drafts.js";
import { tagMenus } from "./tags.js";
import { dropZone } from "./transfer.js";
import { megabytes, refusalsKey, shortName, upload } from "./uploads.js";
import { fileName, problem } from "./widgets.js";

const ROLES = {
  dictionary: {
    title: "1. Your dictionary",
    prompt: "Drop it here, or click to choose it",
    hint: "A spreadsheet or table with a column for the lemma and one for the part of speech, or TEI, LIFT, Toolbox, Alexina, DELAF and others.",
  },
  texts: {
    title: "2. Your texts",
    prompt: "Drop files or a folder here, or click to choose them",
    hint: "Plain text, Word, TEI, CoNLL-U, ELAN, Pyrrha and others, in any mix, or a zip of them.",
  },
};

/** What the server has understood of each file under given settings, since reading a corpus again takes seconds. */
const understood = new Map();

function understand(role, file, { settings, tags }) {
  const key = JSON.stringify([role, file, settings, tags]);
  const failed = (refusal) => {
    understood.delete(key);
    return { fault: { text: refusal.message }, advice: [], unknown_tags: {} };
  };
  if (!understood.has(key)) understood.set(key, get("project/file", { role, name: file.name }).catch(failed));
  return understood.get(key);
}

function contents({ format, counts, sample, notes }) {
  // A note begins with the counts, and only what follows them is new.
  const remarks = notes.flatMap((note) => note.split("; ").slice(1));
  return [
    html("p", {}, html("b", {}, format), `: ${counts.join(", ")}`),
    html("p", { class: "faint word" }, `${sample} …`),
    ...remarks.map((remark) => html("p", { class: "faint" }, remark)),
  ];
}

export function filesSection(role, project, settings) {
  const { title, prompt, hint } = ROLES[role];
  const row = (file) => {
    const name = shortName(role, file);
    const route = withQuery("project/file", { role, name: file.name });
    const onclick = () => write({ method: "DELETE", route, done: ({ kept_at }) => `Moved to ${kept_at}.` });
    const remove = file.is_own && !project.is_demo && html("button", { type: "button", class: "small", "aria-label": `Take out ${name}`, onclick }, "Take out");
    return html("li", {}, html("div", { class: "row" }, html("b", { class: "grow word" }, fileName(name)), remove), html("div", { class: "faint" }, "Reading…"));
  };
  const rows = html("ul", { class: "files scrolling" }, project[role].map(row));
  const menus = html("div", { class: "tags" });

  /** One file after the other, so that the server stays free for review. It stops when the section has left the page. */
  const inspectAll = async () => {
    const [unknown, usual] = [{}, {}];
    let wasShown = false;
    for (const [index, file] of project[role].entries()) {
      const inspection = await understand(role, file, project);
      if (wasShown && !rows.isConnected) return;
      wasShown = rows.isConnected;
      const item = rows.children[index];
      item.lastChild.replaceWith(html("div", {}, !inspection.fault && contents(inspection), settings.problems(inspection, file.name)));
      // A file that cannot be read comes first, where it is seen.
      item.classList.toggle("faulty", Boolean(inspection.fault));
      Object.assign(unknown, inspection.unknown_tags);
      Object.assign(usual, inspection.usual_tags);
    }
    if (role === "dictionary") menus.replaceChildren(...tagMenus(project.tags, unknown, usual));
  };
  inspectAll();

  // A refusal is about the last upload, and is not shown again once anything else has happened.
  const refusals = draft(refusalsKey(role), []);
  dropDrafts(refusalsKey(role));
  return html("section", { class: "card", id: role },
    html("h2", {}, title, project[role].length > 1 && [" ", html("span", { class: "faint" }, counted(project[role].length, "file"))]),
    html("p", { class: "faint" }, hint, ` Up to ${megabytes(project.max_upload_bytes)} a file.`),
    dropZone({ id: `add-${role}`, prompt, multiple: true, take: (files) => upload(role, files) }),
    refusals.map((cause) => problem(cause)),
    rows,
    menus);
}
