// Taking back a table that was downloaded and edited: first what it would change, and then the change.

import { byId, counted, html } from "../base.js";
import { act, actInTurn } from "../core/actions.js";
import { annotator } from "../core/api.js";
import { redraw } from "../core/router.js";
import { word } from "./lexicon.js";
import { dropZone, sendFile } from "./transfer.js";
import { list, problem, warningList } from "./widgets.js";

const SHOWN = 500;

/** What an action does to each lexeme. */
export function changeList(changed) {
  const rows = changed.slice(0, SHOWN).map(({ lexeme, changes }) => [word(lexeme), changes.join("; ")]);
  const rest = changed.length > SHOWN && html("p", { class: "faint" }, `And ${counted(changed.length - SHOWN, "more lexeme")}.`);
  return html("div", { class: "scrolling changes" }, list(null, rows), rest);
}

function remarks({ doubt, warnings, passed_over, conflicts, outdated, is_export_known }) {
  const place = (row) => (row.line ? `Row ${row.line}, ${row.lexeme}` : `${row.lexeme}, which the table lacks,`);
  return warningList([
    doubt && `Take care: ${doubt}. If the table is only a part, tick the box above.`,
    ...warnings,
    !is_export_known &&
      "This table lacks the last column of a download from here, so its rows are known by their names, and it changes nothing that the history has changed.",
    ...passed_over.map(({ line, cause }) => `Row ${line} is passed over: ${cause}.`),
    ...conflicts.map((row) => `Conflict: ${place(row)} was changed here too (${row.since}). Your edit of it is not applied.`),
    ...outdated.map((row) => `${place(row)} has changed here (${row.since}), and stays so.`),
  ].filter(Boolean));
}

/** What a load does, in the present and in the past tense, or null if it does nothing. */
function effect({ verdicts, changes, removals }) {
  if (verdicts) return ["Load", "Loaded"].map((verb) => `${verb} ${counted(verdicts, "verdict")}`);
  if (!changes.length) return null;
  return ["Change", "Changed"].map((verb) => `${verb} ${counted(changes.length, "lexeme")}, of which ${removals.length} removed`);
}

export function tableSection() {
  const outcome = html("div", { id: "table-outcome" });
  const send = (file, parameters) => sendFile("project/table", { ...parameters, annotator: annotator() }, file);
  /** The table whose preview is shown, or is being made. */
  let table = null;

  const apply = (file, parameters) => act(async () => {
    const answer = await send(file, { ...parameters, force: 1 });
    const done = `${effect(answer)?.[1] ?? "Nothing was changed"}.`;
    await redraw();
    byId("table-outcome")?.replaceChildren(html("p", {}, html("b", {}, done)), remarks(answer), changeList(answer.changes));
    return done;
  }, (refusal) => preview(refusal.message));

  const preview = (remark) => {
    if (!table) return;
    // The button of an earlier preview must not outlast a change of the table or of the box.
    outcome.replaceChildren(html("p", { class: "faint" }, `Reading ${table.name}…`));
    actInTurn(async () => {
      const [file, keep_missing] = [table, Number(isPart.checked)];
      const answer = await send(file, { keep_missing, dry_run: 1 });
      if (file !== table || keep_missing !== Number(isPart.checked)) return;
      const [label] = effect(answer) ?? [];
      const onclick = () => apply(file, { keep_missing, as_of: answer.as_of });
      const button = html("button", { type: "button", class: answer.doubt ? "reject" : "accept", id: "apply", onclick }, label);
      const again = remark ? [problem(`Nothing was changed: ${remark}. Look at it again.`)] : [];
      outcome.replaceChildren(...again, remarks(answer), changeList(answer.changes), html("p", {}, label ? button : "There is nothing to change."));
    }, (refusal) => outcome.replaceChildren(problem(refusal.message)));
  };

  const isPart = html("input", { type: "checkbox", id: "is-part", onchange: () => preview() });
  const take = async ([file]) => {
    // The file may be saved again meanwhile, and what is loaded must be what was previewed.
    table = new File([await file.arrayBuffer()], file.name);
    preview();
  };
  return html("section", { class: "card", id: "table" },
    html("h2", {}, "Bring back an edited table"),
    html("p", { class: "faint" },
      "Download xlsx, csv or tsv, then add, correct and delete rows in a spreadsheet, and leave the last column as it is. ",
      "You see the changes before they are made. Rejections and other tables of verdicts can be loaded here too."),
    html("label", {}, isPart, " The table is only a part: remove no lexeme that it lacks"),
    dropZone({ id: "add-table", prompt: "Drop the table here, or click to choose it", take }),
    outcome);
}
