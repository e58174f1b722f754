// The project's run: starting it, following it from every page, and cancelling it.

import { api, get, html, keyed, redraw, say, session } from "../app.js";
import { warningList } from "./transfer.js";

const POLLING_MILLISECONDS = 400;
/** The stage during which the database takes no decision. */
const LOADING = "loading";

let job = null;
let timer = null;

const isRunning = () => job?.state === "running";
const stageOf = ({ stage, steps, done }) => (steps ? `${stage}, ${Math.round((100 * done) / steps)}%` : stage || "starting");

function show() {
  const notice = document.getElementById("running");
  notice.hidden = !isRunning();
  if (isRunning()) notice.textContent = job.stage === LOADING ? "Loading the run: a decision now takes a moment" : `Running: ${stageOf(job)}`;
}

/** Asks until the run has ended. Only the project's page is then drawn again, and never a card under someone's hand. */
export async function followJob(method = "GET") {
  clearTimeout(timer);
  const wasRunning = isRunning();
  try {
    ({ job } = await (method === "GET" ? get("project/job") : api(method, "project/job", {})));
  } catch (refusal) {
    job = wasRunning ? { state: "failed", message: "The server has stopped, and the run with it.", warnings: [] } : job;
    say(refusal.message, true);
  }
  show();
  if (isRunning()) timer = setTimeout(followJob, POLLING_MILLISECONDS);
  // A page that is changing ignores keys, so the outcome is told only once it has changed.
  const outcome = wasRunning && !isRunning() ? job : null;
  if (wasRunning !== isRunning() && document.getElementById("job")) await redraw();
  else document.getElementById("job-progress")?.replaceChildren(...drawProgress());
  if (outcome) say(outcome.state === "cancelled" ? "The run was cancelled." : outcome.message, outcome.state === "failed");
}

function drawProgress() {
  if (!job) return [];
  const bar = html("progress", { max: job.steps || null, value: job.steps ? job.done : null, "aria-label": "Progress of this stage" });
  const outcome = {
    running: () => html("p", { class: "row" }, bar, stageOf(job)),
    finished: () => html("p", {}, html("b", {}, job.message), ". ", html("a", { href: "#cards", id: "review" }, "Review the cards"), " or ", html("a", { href: "#map" }, "see the map"), "."),
    failed: () => html("p", { class: "problem" }, job.message),
    cancelled: () => html("p", {}, "The run was cancelled. What you had decided is kept."),
  };
  return [outcome[job.state](), ...importReport(job.import), warningList(job.warnings)];
}

/** What reading the dictionary again changed, and where a decision stands against it. */
function importReport(report) {
  if (!report) return [];
  const lines = (texts) => html("div", { class: "scrolling changes" }, html("ul", {}, texts.map((text) => html("li", {}, text))));
  return [html("div", { id: "import" },
    html("p", {}, `The run ${report.summary}. `, html("a", { href: "#history" }, "The history"), " can undo that."),
    report.clashes.length > 0 && html("div", { class: "scrolling changes" }, warningList(report.clashes)),
    report.changes.length > 0 && lines(report.changes))];
}

export function jobSection(project) {
  const lacking = [!project.dictionary.length && !project.lexemes && "a dictionary", !project.texts.length && "a text"].filter(Boolean);
  const hasRun = Object.keys(session.progress.kinds).length > 0;
  const button = isRunning()
    ? html("button", { id: "cancel", class: "reject", onclick: () => followJob("DELETE") }, "Cancel")
    : keyed("r", hasRun ? "Run again" : "Run", () => followJob("POST"), { id: "run", class: "accept", disabled: lacking.length > 0 });
  const again = "A new run learns from your decisions, and keeps them. You can go on reviewing meanwhile.";
  const hint = hasRun ? again : "It looks for variants, forms, headwords and valency, and takes about a minute for three million words.";
  return html("section", { class: "card", id: "job" },
    html("h2", {}, "3. Run"),
    html("div", { class: "row" }, button, html("span", { class: "faint grow" }, lacking.length ? `Add ${lacking.join(" and ")} first.` : hint)),
    html("div", { id: "job-progress", role: "status" }, drawProgress()));
}
