// The dictionary and the texts of a project, each file with what was understood of it.

import { api, counted, get, html, redraw, say } from "../app.js";
import { followJob } from "./job.js";
import { tagsForm } from "./tags.js";
import { dropZone, sendFile, warningList } from "./transfer.js";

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

/** The rows whose files are being read, by role. */
const inspecting = {};

const forgetUnderstood = () => understood.clear();
const shortName = (role, file) => (file.is_own ? file.name.slice(role.length + 1) : file.name);
const megabytes = (bytes) => `${(bytes / 1e6).toLocaleString("en", { maximumFractionDigits: 1 })} MB`;

async function uploadOne(role, file, project) {
  const limit = project.max_upload_bytes;
  if (file.size > limit) throw new Error(`${file.name} has ${megabytes(file.size)}, and an upload ${megabytes(limit)} at most. Copy it into the project's folder.`);
  try {
    await sendFile("project/file", { role }, file);
  } catch (refusal) {
    if (refusal.status !== 409) throw refusal;
    if (!confirm(`The project has another ${file.name}. Replace it? The old one is kept in the folder set-aside.`)) return;
    await sendFile("project/file", { role, replace: 1 }, file);
  }
}

/** The name of the dictionary of which a file is a new version, if the user says that it is one. */
function earlierVersion(file, { dictionary }) {
  const extension = (name) => name.split(".").at(-1).toLowerCase();
  const name = dictionary.length === 1 && dictionary[0].is_own && shortName("dictionary", dictionary[0]);
  if (!name || name === file.name || extension(name) !== extension(file.name)) return null;
  return confirm(`Is ${file.name} a new version of ${name}?\n\nOK puts it in that one's place, under its name. Cancel adds it as a second dictionary.`) ? name : null;
}

async function upload(role, files, project) {
  refusals[role] = [];
  const refuse = (refusal) => refusals[role].push(refusal.message);
  if (project.is_demo) {
    if (!confirm("The demo has to go first, or it would mix with your files. Move it to the folder set-aside?")) return;
    if (!(await api("DELETE", "project", {}).catch((refusal) => say(refusal.message, true)))) return;
    await followJob();
  }
  const name = role === "dictionary" && files.length === 1 && !project.is_demo && earlierVersion(files[0], project);
  for (const [index, file] of files.entries()) {
    say(`Adding ${file.name} (${index + 1} of ${files.length})…`);
    await (name ? sendFile("project/file", { role, name, replace: 1 }, file) : uploadOne(role, file, project)).catch(refuse);
  }
  forgetUnderstood();
  say(`Added ${counted(files.length - refusals[role].length, "file")}.`);
  await redraw();
}

/** Does something to the project, says so as `describe` puts the answer, and draws the project again. */
export async function changeProject(method, route, body, describe) {
  try {
    say(describe(await api(method, route, body)));
    forgetUnderstood();
    await followJob();
    await redraw();
  } catch (refusal) {
    say(refusal.message, true);
  }
}

const setAside = (role, name) => changeProject("DELETE", `project/file?${new URLSearchParams({ role, name })}`, {}, ({ kept_at }) => `Moved to ${kept_at}.`);
export const saveTags = (tags) => changeProject("PATCH", "project/tags", { tags }, () => "Saved. The files are read again.");

function drawUnderstanding({ format, counts, sample, notes, warnings, unknown_tags, error }) {
  if (error) return [html("p", { class: "problem" }, error), warningList(warnings)];
  const tags = tagsForm("What do these parts of speech stand for?", unknown_tags, saveTags);
  // A note begins with the counts, and only what follows them is new.
  const remarks = notes.flatMap((note) => note.split("; ").slice(1)).map((remark) => html("p", { class: "faint" }, remark));
  return [
    html("p", {}, html("b", {}, format), `: ${counts.join(", ")}`),
    html("p", { class: "faint word sample" }, `${sample} …`),
    ...remarks, ...(tags ? [tags] : []),
    warningList(warnings.filter((warning) => !(tags && warning.includes("--tagset")))),
  ];
}

/** One file after the other, so that the server stays free for review. It stops when the section is drawn anew or left. */
async function inspectAll(role, rows) {
  inspecting[role] = rows;
  for (const { file, details } of rows) {
    if (inspecting[role] !== rows || !location.hash.startsWith("#project")) return;
    const ask = () => get("project/file", { role, name: file.name }).catch((refusal) => ({ error: refusal.message, warnings: [] }));
    const key = `${role} ${file.name} ${file.bytes}`;
    if (!understood.has(key)) understood.set(key, ask());
    const understanding = await understood.get(key);
    details.replaceChildren(...drawUnderstanding(understanding));
    // A file that cannot be read comes first, where it is seen.
    details.parentElement.classList.toggle("faulty", Boolean(understanding.error));
  }
}

export function filesSection(role, project) {
  const { title, prompt, hint } = ROLES[role];
  const row = (file) => {
    const name = shortName(role, file);
    const details = html("div", {}, html("p", { class: "faint" }, "Reading…"));
    const remove = file.is_own && !project.is_demo && html("button", { class: "small", "aria-label": `Take out ${name}`, onclick: () => setAside(role, file.name) }, "Take out");
    const element = html("li", {}, html("div", { class: "row" }, html("b", { class: "grow word" }, name), remove), details);
    return { file, details, element };
  };
  const rows = project[role].map(row);
  inspectAll(role, rows);
  return html("section", { class: "card", id: role },
    html("h2", {}, title),
    html("p", { class: "faint" }, hint, ` Up to ${megabytes(project.max_upload_bytes)} a file.`),
    dropZone({ id: `add-${role}`, prompt, multiple: true, take: (files) => upload(role, files, project) }),
    refusals[role].map((message) => html("p", { class: "problem" }, message)),
    html("ul", { class: "files scrolling" }, rows.map(({ element }) => element)));
}
