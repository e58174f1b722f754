// The start page: a project's files, how they are read, and its run.

import { byId, counted, html } from "../base.js";
import { act, write } from "../core/actions.js";
import { get, send } from "../core/api.js";
import { filesSection } from "../parts/files.js";
import { jobSection } from "../parts/job.js";
import { Settings } from "../parts/settings.js";
import { fileName } from "../parts/widgets.js";

function footer(project, isEmpty) {
  const startOver = () => {
    if (!confirm("Start with an empty project? Your files, the settings and the database, with all decisions, are moved to the folder set-aside.")) return;
    write({ method: "DELETE", route: "project", done: ({ kept_at }) => `The earlier project is in ${kept_at}.` });
  };
  const quit = () => act(async () => {
    await send("POST", "project/quit");
    const farewell = html("p", { class: "card" }, "enrich has stopped, and everything is saved. You can close this page.");
    byId("top").hidden = true;
    byId("view").replaceChildren(farewell);
  });
  return html("p", { class: "row" },
    html("span", { class: "faint grow" }, "Everything is kept in ", fileName(project.folder)),
    !isEmpty && html("button", { type: "button", id: "start-over", onclick: startOver }, "Start over"),
    html("button", { type: "button", id: "quit", onclick: quit }, "Quit"));
}

function introduction(project, isEmpty) {
  if (project.is_demo) return html("p", {}, "This is the demo, on an invented sample. Add a file of your own to leave it.");
  if (isEmpty) {
    const onclick = () => write({ route: "project/demo", done: "The sample is in place. Now run it." });
    return html("p", { class: "row" },
      "Give a dictionary and some texts, and enrich proposes what the dictionary lacks. To go on from a backup, drop it on either box.",
      html("button", { type: "button", id: "demo", onclick }, "Try the demo"));
  }
  return project.lexemes > 0 && html("p", { class: "faint" },
    `The lexicon has ${counted(project.lexemes, "lexeme")}. `,
    "If you correct the dictionary or its settings, the next run follows it, and keeps what you have decided.");
}

export async function projectView() {
  const [project, formats, { job }] = await Promise.all([get("project"), get("formats"), get("project/job")]);
  const isEmpty = project.dictionary.length + project.texts.length + project.lexemes === 0;
  const settings = new Settings(project.settings);
  return [
    html("h1", {}, "Project"),
    introduction(project, isEmpty),
    html("div", { class: "columns" }, filesSection("dictionary", project, settings), filesSection("texts", project, settings)),
    settings.section(formats.items.filter((format) => format.read).map((format) => format.name)),
    jobSection(project, job, settings),
    footer(project, isEmpty),
  ];
}
