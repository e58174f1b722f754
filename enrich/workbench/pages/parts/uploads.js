// Adding files to a project, and saying truly what became of each.

import { counted } from "../base.js";
import { actInTurn } from "../core/actions.js";
import { get, send } from "../core/api.js";
import { keepDraft } from "../core/drafts.js";
import { say } from "../core/message.js";
import { redraw } from "../core/router.js";
import { refreshSession } from "../core/session.js";
import { mapLikelyTags } from "./tags.js";
import { sendFile } from "./transfer.js";

export const megabytes = (bytes) => `${(bytes / 1e6).toLocaleString("en", { maximumFractionDigits: 1 })} MB`;
export const shortName = (role, file) => (file.is_own ? file.name.slice(role.length + 1) : file.name);
/** The key under which the causes of the last upload's refusals are kept. */
export const refusalsKey = (role) => `refused ${role}`;

/** The name of the dictionary of which a file is a new version, if the user says that it is one. */
function earlierVersion(file, { dictionary }) {
  const extension = (name) => name.split(".").at(-1).toLowerCase();
  const name = dictionary.length === 1 && dictionary[0].is_own && shortName("dictionary", dictionary[0]);
  if (!name || name === file.name || extension(name) !== extension(file.name)) return null;
  const question = `Is ${file.name} a new version of ${name}?\n\nOK puts it in that one’s place, under its name. Cancel adds it as a second dictionary.`;
  return confirm(question) ? name : null;
}

/** Sends one file, in the place of the file `replaced` if that is given. Gives what became of it. */
async function uploadOne(role, file, project, replaced) {
  if (file.size > project.max_upload_bytes) {
    const sizes = `${file.name} has ${megabytes(file.size)}, and an upload ${megabytes(project.max_upload_bytes)} at most`;
    throw new Error(`${sizes}. Copy it into the project’s folder. If it is a backup, unpack it and open that folder.`);
  }
  const isListed = project[role].some((listed) => listed.name === `${role}/${file.name}`);
  try {
    const { is_restored } = await sendFile("project/file", { role, ...(replaced && { name: replaced, replace: 1 }) }, file);
    if (is_restored) return "restored";
    if (replaced) return "replaced";
    return isListed ? "unchanged" : "added";
  } catch (refusal) {
    if (!refusal.answer?.is_name_taken) throw refusal;
    const replaces = confirm(`The project has another ${file.name}. Replace it? The old one is kept in the folder set-aside.`);
    return replaces ? uploadOne(role, file, project, file.name) : "declined";
  }
}

function summary(outcomes) {
  const sentences = {
    restored: () => "The project is restored from its backup.",
    added: (files) => `Added ${files}.`,
    replaced: (files) => `Replaced ${files}.`,
    unchanged: (files) => `The project had ${files} already.`,
    declined: (files) => `Did not replace ${files}.`,
    refused: (files) => `Could not add ${files}.`,
  };
  const counts = Object.groupBy(outcomes, (outcome) => outcome);
  return Object.keys(sentences).filter((name) => counts[name]).map((name) => sentences[name](counted(counts[name].length, "file"))).join(" ");
}

export function upload(role, files) {
  return actInTurn(async () => {
    if (["lexicon.db", "project.toml"].every((name) => files.some((file) => file.name === name))) {
      throw new Error("Nothing was added: that is a whole project. Drop it as a zip, or open its folder with enrich open.");
    }
    let project = await get("project");
    if (project.is_demo) {
      if (!confirm("The demo has to go first, or it would mix with your files. Move it to the folder set-aside?")) return "Nothing was added.";
      await send("DELETE", "project");
      await refreshSession();
      project = await get("project");
    }
    const replaced = role === "dictionary" && files.length === 1 && earlierVersion(files[0], project);
    const [outcomes, refusals] = [[], []];
    for (const [index, file] of files.entries()) {
      say(`Adding ${file.name} (${index + 1} of ${files.length})…`);
      outcomes.push(await uploadOne(role, file, project, replaced).catch((refusal) => {
        refusals.push(refusal.message);
        return "refused";
      }));
      if (outcomes.at(-1) === "restored") await refreshSession();
    }
    if (role === "dictionary" && outcomes[0] === "added") await mapLikelyTags(`dictionary/${files[0].name}`);
    keepDraft(refusalsKey(role), refusals);
    await redraw();
    return summary(outcomes);
  });
}
