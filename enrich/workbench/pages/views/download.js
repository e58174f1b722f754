// The dictionary in any format, the rejections, and a backup.

import { html } from "../base.js";
import { showRefusal } from "../core/actions.js";
import { get } from "../core/api.js";
import { say } from "../core/message.js";
import { session } from "../core/session.js";
import { tableSection } from "../parts/table.js";
import { saveDownload } from "../parts/transfer.js";
import { list, problem, warningList } from "../parts/widgets.js";

/** These come first, and the others in the server's order. */
const USUAL = ["source", "xlsx", "csv", "tsv", "tei", "lift"];
const REJECTIONS = { name: "rejections", summary: "What was rejected, by whom and with which note, as a table that another database can load" };

function backup() {
  const held = session.has_project ? "The whole project: the database with every decision, the settings and all files" : "The whole database, with every decision";
  return { name: "backup", summary: `${held}. Drop it on an empty project to go on from it` };
}

function downloadRow({ name, summary }) {
  const outcome = html("div");
  const onclick = async (event) => {
    event.target.disabled = true;
    outcome.replaceChildren(html("p", { class: "faint" }, "Preparing it…"));
    try {
      const saved = await saveDownload(name);
      say(`Saved ${saved.name}.`);
      outcome.replaceChildren(warningList(saved.warnings));
    } catch (refusal) {
      if (refusal.status === 401) showRefusal(refusal);
      outcome.replaceChildren(problem(refusal.message));
    }
    event.target.disabled = false;
  };
  return [html("button", { id: `download-${name}`, onclick }, name === "source" ? "your own file" : name), [summary.replaceAll("`", ""), outcome]];
}

export async function downloadView() {
  const formats = (await get("formats")).items.filter((format) => format.written);
  const rank = ({ name }) => (USUAL.includes(name) ? USUAL.indexOf(name) : USUAL.length);
  formats.sort((a, b) => rank(a) - rank(b));
  return [
    html("h1", {}, "Download"),
    html("div", { class: "columns" },
      html("section", { class: "card downloads" },
        html("h2", {}, "The dictionary"),
        html("p", { class: "faint" }, "With all that was accepted and corrected, and nothing that is pending or disputed."),
        list(null, formats.map(downloadRow))),
      html("div", { class: "stack" },
        html("section", { class: "card downloads" }, html("h2", {}, "The review"), list(null, [backup(), REJECTIONS].map(downloadRow))),
        session.has_project && tableSection())),
  ];
}
