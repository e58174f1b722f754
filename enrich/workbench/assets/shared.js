// What every view uses: the API, messages, undoing, and small pieces of a page.

const FIELDS = { variant_of: "Variant of", forms: "Forms", headword: "Headword", valency: "Valency", synonyms: "Synonyms" };
const session = { read_only: false, progress: null };

class Refusal extends Error {
  constructor(status, cause, answer) {
    super(cause);
    this.status = status;
    this.answer = answer;
  }
}

/** Gives the response, unless it is a refusal. */
async function request(method, route, body) {
  const token = localStorage.getItem("token");
  const response = await fetch(`api/${route}`, {
    method,
    headers: { "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json", ...(token && { Authorization: `Bearer ${token}` }) },
    body,
  }).catch(() => {
    throw new Refusal(0, "The server does not answer, so this may not have been saved. Try again.");
  });
  if (response.ok) return response;
  const answer = await response.json();
  throw new Refusal(response.status, answer.error, answer);
}

async function api(method, route, body) {
  const response = await request(method, route, body && JSON.stringify({ annotator: byId("annotator").value, ...body }));
  return response.json();
}

const get = (route, parameters = {}) => api("GET", `${route}?${new URLSearchParams(parameters)}`);

function say(text, failure = false) {
  const message = byId("message");
  Object.assign(message, { textContent: text, className: failure ? "failure" : "", hidden: false });
  clearTimeout(say.timer);
  say.timer = setTimeout(() => { message.hidden = true; }, failure ? 10000 : 3000);
}

/** The actions of this tab, latest last. They outlive a reload. */
const ownActions = JSON.parse(sessionStorage.getItem("actions") ?? "[]");
const keepOwnActions = () => sessionStorage.setItem("actions", JSON.stringify(ownActions.slice(-500)));

function rememberAction(id, description) {
  ownActions.push({ id, description });
  keepOwnActions();
}

let writing = false;

/** Writes, says so and redraws. Until then other writes are ignored, so none hits something unseen. */
async function write(method, route, body, description, then = redraw, otherwise = null) {
  if (writing || session.read_only) return;
  writing = true;
  try {
    const answer = await api(method, route, body);
    if (answer.action && !route.endsWith("/undo")) rememberAction(answer.action, description);
    say(answer.action ? description : "That was already so.");
    await then(answer);
  } catch (refusal) {
    if (otherwise) return otherwise(refusal);
    say(refusal.message, true);
    // A form keeps what was typed. Anything else is drawn again, to show what the other person did.
    if (refusal.status === 409 && !document.querySelector("#editor")) await redraw();
  } finally {
    writing = false;
  }
}

function undoLast() {
  if (writing) return;
  const last = ownActions.pop();
  keepOwnActions();
  if (last) write("POST", `actions/${last.id}/undo`, {}, `Undone: ${last.description}`);
  else say("Nothing to undo in this tab. The history has older actions.");
}

const decide = (row, verdict, extra = {}) =>
  write("POST", `propositions/${row.id}/decision`, { verdict, ...extra },
    `${verdict === "accept" ? "Accepted" : "Rejected"} ${row.lemma} → ${row.target}${extra.correction ? ", corrected" : ""}`);

const link = (view, parameters) => `#${view}?${new URLSearchParams(parameters)}`;
const word = (lemma, id) => (id ? html("a", { class: "word", href: link("lexeme", { id }) }, lemma) : html("span", { class: "word" }, lemma));
const status = (name, title) => html("span", { class: `status ${name}`, title }, name);
const joined = (items, separator = ", ") => items.flatMap((item, index) => (index ? [separator, item] : [item]));
const list = (headings, rows) => html("table", { class: "list" },
  headings && html("thead", {}, html("tr", {}, headings.map((heading) => html("th", {}, heading)))),
  html("tbody", {}, rows.map((cells) => html("tr", {}, cells.map((cell) => html("td", {}, cell))))));

/** A button that a key also presses. */
const keyed = (key, label, onclick, attributes = {}) =>
  html("button", { type: "button", "data-key": key, onclick, ...attributes }, html("kbd", {}, key), " ", label);

/** Options are values, or pairs of a value and its label. */
function choice(name, label, options, chosen) {
  const option = ([value, text]) => html("option", { value, selected: value === chosen }, text);
  return html("select", { name, "aria-label": label }, options.map((each) => option(Array.isArray(each) ? each : [each, each])));
}

const anyUpos = (chosen) => choice("upos", "Part of speech", [["", "Any part of speech"], ...session.progress.upos], chosen);
const confidenceField = (label, name, value) =>
  html("label", {}, `${label} `, html("input", { name, type: "number", class: "narrow", min: 0, max: 1, step: "any", value }));

/** A form whose fields are the parameters of a view. */
function filters(view, ...fields) {
  const apply = (event) => { event.preventDefault(); location.hash = link(view, new FormData(form)); };
  const form = html("form", { class: "row", onchange: apply, onsubmit: apply }, fields);
  return form;
}

function pager(view, parameters, size, total) {
  const offset = Number(parameters.offset ?? 0);
  const turn = (step) => () => { location.hash = link(view, { ...parameters, offset: offset + step }); };
  return total > size && html("p", { class: "row" },
    keyed("b", "Previous", turn(-size), { disabled: offset === 0 }), keyed("s", "Next", turn(size), { disabled: offset + size >= total }),
    html("span", { class: "faint" }, `${thousands(offset + 1)} to ${thousands(Math.min(total, offset + size))} of ${thousands(total)}`));
}
