// The project's run: starting it, following it from every page, and cancelling it.

import { byId, html } from "../base.js";
import { act, actInTurn } from "../core/actions.js";
import { get, send } from "../core/api.js";
import { keyed } from "../core/keys.js";
import { complain, say } from "../core/message.js";
import { redraw } from "../core/router.js";
import { hasPropositions } from "../core/session.js";
import { warningList } from "./widgets.js";

const POLLING_MILLISECONDS = 400;
/** The stage during which the database takes no decision. */
const LOADING = "loading";

let timer = null;

const isRunning = (job) => job?.state === "running";
const stageOf = ({ stage, steps, done }) => (steps ? `${stage}, ${Math.round((100 * done) / steps)}%` : stage || "starting");

function progressLine(job) {
  const bar = html("progress", { max: job.steps || null, value: job.steps ? job.done : null, "aria-label": "Progress of this stage" });
  return html("p", { class: "row", id: "stage" }, bar, stageOf(job));
}

/** Asks until the run has ended. Only the project's page is then drawn again, and never a card under someone's hand. */
export async function followJob(wasRunning = false) {
  clearTimeout(timer);
  const { job } = await get("project/job").catch(() => ({ job: { state: "failed", fault: { text: "The server has stopped, and the run with it." } } }));
  byId("running").hidden = !isRunning(job);
  if (isRunning(job)) {
    byId("running").textContent = job.stage === LOADING ? "Loading the run: decisions wait" : `Running: ${stageOf(job)}`;
    byId("stage")?.replaceWith(progressLine(job));
    timer = setTimeout(() => followJob(true), POLLING_MILLISECONDS);
  } else if (wasRunning && job) {
    // A page that is changing ignores keys, so the outcome is told only once it has changed.
    if (byId("job")) await actInTurn(redraw);
    if (job.state === "failed") complain(`The run failed: ${job.fault?.text ?? job.message}`);
    else say(job.state === "cancelled" ? "The run was cancelled." : job.message);
  }
}

/** What reading the dictionary again changed, and where a decision stands against it. */
function importReport({ summary, clashes, changes }) {
  const scrolling = (content) => html("div", { class: "scrolling changes" }, content);
  return html("div", { id: "import" },
    html("p", {}, `The run ${summary}. `, html("a", { href: "#history" }, "The history"), " can undo that."),
    clashes.length > 0 && scrolling(warningList(clashes)),
    changes.length > 0 && scrolling(html("ul", {}, changes.map((change) => html("li", {}, change)))));
}

function jobReport(job, settings) {
  const outcomes = {
    running: () => progressLine(job),
    finished: () => html("p", {}, html("b", {}, job.message), ". ",
      html("a", { href: "#cards", id: "review" }, "Review the cards"), " or ", html("a", { href: "#map" }, "see the map"), "."),
    failed: () => !job.fault && html("p", { class: "problem" }, job.message),
    cancelled: () => html("p", {}, "The run was cancelled. What you had decided is kept."),
  };
  return [outcomes[job.state](), settings.problems(job, "job"), job.import?.changes.length + job.import?.clashes.length > 0 && importReport(job.import)];
}

/** `job` is the run that is going on, or else the last one, or null. */
export function jobSection(project, job, settings) {
  const lacking = [!project.dictionary.length && !project.lexemes && "a dictionary", !project.texts.length && "a text"].filter(Boolean);
  const order = (method) => () => act(async () => {
    // A run uses the settings that the page shows.
    if (method === "POST" && settings.areUnsaved) await settings.save();
    await send(method, "project/job");
    await redraw();
    followJob(true);
  });
  const first = `Add ${lacking.join(" and ")} first.`;
  const button = isRunning(job)
    ? html("button", { type: "button", id: "cancel", class: "reject", onclick: order("DELETE") }, "Cancel")
    : keyed("r", hasPropositions() ? "Run again" : "Run", order("POST"), { id: "run", class: "accept", disabled: lacking.length > 0 });
  const hint = hasPropositions()
    ? "A new run learns from your decisions, and keeps them. You can go on reviewing meanwhile."
    : "It looks for variants, forms, headwords and valency, and takes about a minute for three million words.";
  return html("section", { class: "card", id: "job" },
    html("h2", {}, "3. Run"),
    html("div", { class: "row" }, button, html("span", { class: "faint grow" }, lacking.length ? first : hint)),
    html("div", { id: "job-progress", role: "status" }, job && jobReport(job, settings)));
}
