// The dictionary in any format, the rejections, and a backup.

import { get, html, list, say, session } from "../app.js";
import { tableSection } from "./table.js";
import { saveDownload, warningList } from "./transfer.js";

/** These come first, and the others in the server's order. */
const USUAL = ["source", "xlsx", "csv", "tsv", "tei", "lift"];
const RECORDS = [
  { name: "backup", summary: "The whole database, with every decision and the history. Put it in a folder as lexicon.db to go on from it" },
  { name: "rejections", summary: "What was rejected, by whom and with which note, as a table that another database can load" },
];

function downloadRow({ name, summary }) {
  const outcome = html("div");
  const onclick = async (event) => {
    event.target.disabled = true;
    try {
      const saved = await saveDownload(name);
      say(`Saved ${saved.name}.`);
      outcome.replaceChildren(warningList(saved.warnings));
    } catch (refusal) {
      outcome.replaceChildren(html("p", { class: "problem" }, refusal.message));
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
        html("section", { class: "card downloads" }, html("h2", {}, "The review"), list(null, RECORDS.map(downloadRow))),
        session.has_project && tableSection())),
  ];
}
