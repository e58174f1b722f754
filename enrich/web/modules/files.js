// The dictionary and the texts of a project, each file with what was understood of it.

import { api, counted, get, html, redraw, say } from "../app.js";
import { dropZone, sendFile } from "./transfer.js";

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

/** What the server has understood of each file, since reading a corpus again takes seconds. */
const understood = new Map();
/** The uploads that were refused, by role, until the next upload. */
const refusals = { dictionary: [], texts: [] };

export const forgetUnderstood = () => understood.clear();

const megabytes = (bytes) => `${(bytes / 1e6).toLocaleString("en", { maximumFractionDigits: 1 })} MB`;

async function uploadOne(role, file, limit) {
  if (file.size > limit) throw new Error(`${file.name} has ${megabytes(file.size)}, and an upload ${megabytes(limit)} at most. Copy it into the project's folder.`);
  try {
    await sendFile("project/file", { role }, file);
  } catch (refusal) {
    if (refusal.status !== 409) throw refusal;
    if (!confirm(`The project has another ${file.name}. Replace it? The old one is kept in the folder set-aside.`)) return;
    await sendFile("project/file", { role, replace: 1 }, file);
  }
  understood.delete(`${role}/${file.name}`);
}

async function upload(role, files, limit) {
  refusals[role] = [];
  for (const [index, file] of files.entries()) {
    say(`Adding ${file.name} (${index + 1} of ${files.length})…`);
    await uploadOne(role, file, limit).catch((refusal) => refusals[role].push(refusal.message));
  }
  // The files of one dictionary may only make sense together.
  if (role === "dictionary") forgetUnderstood();
  say(`Added ${counted(files.length - refusals[role].length, "file")}.`);
  await redraw();
}

async function setAside(role, name) {
  try {
    const { kept_at } = await api("DELETE", `project/file?${new URLSearchParams({ role, name })}`);
    say(`Moved to ${kept_at}.`);
  } catch (refusal) {
    say(refusal.message, true);
  }
  forgetUnderstood();
  await redraw();
}

export const warningList = (warnings) => html("ul", { class: "warnings" }, warnings.map((warning) => html("li", {}, warning)));

function drawUnderstanding({ format, counts, sample, warnings, error }) {
  if (error) return [html("p", { class: "problem" }, error), warningList(warnings)];
  return [html("p", {}, html("b", {}, format), `: ${counts.join(", ")}`), html("p", { class: "faint word sample" }, `${sample} …`), warningList(warnings)];
}

/** One file after the other, so that the server stays free for review. It stops when the page is left. */
async function inspectAll(role, rows) {
  for (const [index, { file, key, details }] of rows.entries()) {
    if (!understood.has(key)) {
      if (index > 0 && !rows[0].details.isConnected && rows[0].wasShown) return;
      const answer = await get("project/file", { role, name: file.name }).catch((refusal) => ({ error: refusal.message, warnings: [], failed: true }));
      if (answer.failed) return details.replaceChildren(...drawUnderstanding(answer));
      understood.set(key, answer);
      rows[0].wasShown ||= rows[0].details.isConnected;
    }
    details.replaceChildren(...drawUnderstanding(understood.get(key)));
    // A file that cannot be read comes first, where it is seen.
    details.parentElement.classList.toggle("faulty", Boolean(understood.get(key).error));
  }
}

export function filesSection(role, project) {
  const { title, prompt, hint } = ROLES[role];
  const row = (file) => {
    const shortName = file.is_own ? file.name.slice(role.length + 1) : file.name;
    const details = html("div", {}, html("p", { class: "faint" }, "Reading…"));
    const remove = file.is_own && html("button", { class: "small", "aria-label": `Take out ${shortName}`, onclick: () => setAside(role, file.name) }, "Take out");
    const element = html("li", {}, html("div", { class: "row" }, html("b", { class: "grow word" }, shortName), remove), details);
    return { file, key: `${role}/${shortName}`, details, element };
  };
  const rows = project[role].map(row);
  inspectAll(role, rows);
  return html("section", { class: "card", id: role },
    html("h2", {}, title),
    html("p", { class: "faint" }, hint, ` Up to ${megabytes(project.max_upload_bytes)} a file.`),
    dropZone({ id: `add-${role}`, prompt, multiple: true, take: (files) => upload(role, files, project.max_upload_bytes) }),
    refusals[role].map((message) => html("p", { class: "problem" }, message)),
    html("ul", { class: "files scrolling" }, rows.map(({ element }) => element)));
}
