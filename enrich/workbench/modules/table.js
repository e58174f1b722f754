// Taking back a table that was downloaded and edited: first what it would change, and then the change.

import { counted, html, list, rememberAction, say, word } from "../app.js";
import { dropZone, sendFile, warningList } from "./transfer.js";

const SHOWN = 500;

/** What an action does to each lexeme. */
export function changeList(changed) {
  const rows = changed.slice(0, SHOWN).map(({ lexeme, changes }) => [word(lexeme), changes.join("; ")]);
  const rest = changed.length > SHOWN && html("p", { class: "faint" }, `And ${counted(changed.length - SHOWN, "more lexeme")}.`);
  return html("div", { class: "scrolling changes" }, list(null, rows), rest);
}

function keptRows({ conflicts, outdated, is_export_known }) {
  const place = (row) => (row.line ? `Row ${row.line}, ${row.lexeme}` : `${row.lexeme}, which the table lacks,`);
  return [
    ...(is_export_known ? [] : ["This table lacks the last column of a download from here, so its rows are known by their names, and it changes nothing that the history has changed."]),
    ...conflicts.map((row) => `Conflict: ${place(row)} was changed here too (${row.since}). Your edit of it is not applied.`),
    ...outdated.map((row) => `${place(row)} has changed here (${row.since}), and stays so.`),
  ];
}

export function tableSection() {
  const outcome = html("div", { id: "table-outcome" });
  const isPart = html("input", { type: "checkbox" });
  const send = async (file, isDryRun, isPartial = isPart.checked) => {
    const parameters = { dry_run: Number(isDryRun), keep_missing: Number(isPartial), force: Number(!isDryRun), annotator: document.getElementById("annotator").value };
    try {
      const answer = await sendFile("project/table", parameters, file);
      const size = answer.verdicts || answer.changes.length;
      const [verb, past, what] = answer.verdicts ? ["Load", "Loaded", counted(size, "verdict")] : ["Change", "Changed", counted(size, "lexeme")];
      const removed = answer.verdicts ? "" : `, of which ${answer.removals.length} removed`;
      // The button does what was shown, even if the box has been ticked since.
      const apply = html("button", { class: answer.doubt ? "reject" : "accept", id: "apply", onclick: () => send(file, false, isPartial) }, `${verb} ${what}${removed}`);
      const doubt = answer.doubt ? [`Take care: ${answer.doubt}. If the table is only a part, tick the box above and drop it again.`] : [];
      const done = size ? `${past} ${what}${removed}.` : "There is nothing to change.";
      if (answer.action) rememberAction(answer.action, `Loaded ${file.name}`);
      if (!isDryRun) say(done);
      outcome.replaceChildren(
        warningList([...doubt, ...answer.warnings, ...keptRows(answer)]), changeList(answer.changes),
        html("p", {}, isDryRun && size ? apply : done));
    } catch (refusal) {
      outcome.replaceChildren(html("p", { class: "problem" }, refusal.message));
    }
  };
  return html("section", { class: "card", id: "table" },
    html("h2", {}, "Bring back an edited table"),
    html("p", { class: "faint" }, "Download xlsx, csv or tsv, then add, correct and delete rows in a spreadsheet, and leave the last column as it is. You see the changes before they are made. Rejections and other tables of verdicts can be loaded here too."),
    html("label", {}, isPart, " The table is only a part: remove no lexeme that it lacks ", html("code", { class: "faint" }, "--keep-missing")),
    dropZone({ id: "add-table", prompt: "Drop the table here, or click to choose it", take: ([file]) => send(file, true) }),
    outcome);
}
