// The frame: which view is shown, and what the keys do.

const VIEWS = { queue: queueView, search: searchView, history: historyView };
let drawings = 0;
let drawn = 0;
let drawnHash = null;

/** Takes the key out of the address. A ticket stands there if enrich started the browser, and is traded for the key. */
async function takeKey() {
  const given = new URLSearchParams(location.search).get("key");
  if (!given) return;
  history.replaceState(null, "", location.pathname + location.hash);
  const response = await fetch("api/session", { method: "POST", headers: { Authorization: `Bearer ${given}` } }).catch(() => null);
  if (response?.ok) localStorage.setItem("token", (await response.json()).key);
}

function signIn({ needs }) {
  if (needs === "key") {
    return html("div", { class: "card" }, html("h1", {}, "This page needs its key"),
      html("p", {}, "Open the whole address that enrich printed when it started, or run enrich open again. The key in it keeps the other accounts on this computer out, and is new at each start."));
  }
  const token = html("input", { type: "password", class: "grow", "data-focus": true, "aria-label": "Token", placeholder: "Your token" });
  const onsubmit = (event) => { event.preventDefault(); localStorage.setItem("token", token.value.trim()); redraw(); };
  return html("form", { class: "card", onsubmit }, html("h1", {}, "Sign in"),
    html("p", {}, localStorage.getItem("token") ? "That token is not valid here." : "This server needs a token. Ask whoever runs it for yours."),
    html("div", { class: "row" }, token, html("button", {}, "Sign in")));
}

async function drawFrame() {
  const [{ annotator, read_only, has_corpus_lines, has_project = false }, progress] = await Promise.all([get("session"), get("progress")]);
  Object.assign(session, { read_only, has_corpus_lines, has_project, progress });
  document.body.classList.toggle("has-project", has_project);
  document.body.classList.toggle("read-only", read_only);
  if (annotator) Object.assign(byId("annotator"), { value: annotator, disabled: true });
  const total = (name) => thousands(Object.values(progress.kinds).reduce((sum, counts) => sum + (counts[name] ?? 0), 0));
  byId("progress").textContent = `${total("accepted")} accepted · ${total("rejected")} rejected · ${total("pending")} pending`;
  const { words, explained } = progress.corpus;
  byId("explained").hidden = !words;
  byId("explained").replaceChildren(html("b", {}, `${(100 * explained / words).toFixed(2)}%`), " explained ", html("span", { class: "faint" }, `${thousands(explained)} of ${thousands(words)} words`));
}

async function redraw() {
  const drawing = ++drawings;
  let [name, query] = location.hash.slice(1).split("?");
  let content;
  try {
    await drawFrame();
    if (!Object.hasOwn(VIEWS, name)) name = session.read_only ? "search" : session.has_project && !Object.keys(session.progress.kinds).length ? "project" : "cards";
    // The start page stays when its run has made cards.
    if (name === "project" && !location.hash) history.replaceState(null, "", "#project");
    content = await VIEWS[name](Object.fromEntries(new URLSearchParams(query)));
  } catch (refusal) {
    content = refusal.status === 401 ? signIn(refusal.answer) : [html("h1", {}, "This page cannot be shown"), html("p", { class: "card" }, refusal.message)];
  }
  if (drawing !== drawings) return;
  // A filter that was just changed by keyboard keeps the focus.
  const filter = document.activeElement.matches("form.row select") && document.activeElement.name;
  const lists = () => [...byId("view").querySelectorAll(".scrolling")];
  const [scrolled, top] = drawnHash === location.hash ? [lists().map((list) => list.scrollTop), scrollY] : [[], 0];
  byId("view").replaceChildren(...[content].flat().filter(Boolean));
  // The same page stays where it was scrolled to, unless it now has another question at its top.
  lists().forEach((list, index) => { list.scrollTop = scrolled[index] ?? 0; });
  scrollTo(0, byId("view").querySelector("[data-current]") ? 0 : top);
  [drawn, drawnHash] = [drawing, location.hash];
  for (const tab of document.querySelectorAll("#top nav a")) {
    if (tab.hash === `#${name}`) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
  byId("view").querySelector(filter ? `select[name=${filter}]` : "[data-focus]")?.focus();
}

function onKey(event) {
  if (event.key === "Escape") return document.activeElement.blur();
  if (event.target.matches("input:not([type=checkbox]), #other *") || event.ctrlKey || event.metaKey || event.altKey) return;
  if (event.target.matches(event.key === " " ? "input, button, select" : "select") && !/^\S$/.test(event.key)) return;
  const keyedIn = (part) => [...byId(part).querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key);
  const [control, tab] = [keyedIn("view"), keyedIn("top")];
  if (!control && !tab && event.key !== "u") return;
  event.preventDefault();
  // A key that is held down, or pressed while the page changes, would act on something unseen.
  if (event.repeat || drawn !== drawings) return;
  if (control) control[control.matches("input") ? "focus" : "click"]();
  else if (tab) tab.click();
  else undoLast();
}

async function start(views) {
  await takeKey();
  Object.assign(VIEWS, views);
  const name = byId("annotator");
  name.value = localStorage.getItem("annotator") ?? "";
  name.addEventListener("input", () => localStorage.setItem("annotator", name.value));
  name.addEventListener("focus", () => say("Type your name, then press Enter to use the keys again."));
  name.addEventListener("keydown", (event) => event.key === "Enter" && name.blur());
  name.addEventListener("blur", () => say(`Your decisions are recorded as ${name.value.trim() || "anonymous"}.`));
  document.addEventListener("keydown", onKey);
  window.addEventListener("hashchange", redraw);
  return redraw();
}

export {
  FIELDS, UD_TAGS, anyUpos, api, choice, claim, confidenceField, corpusLines, counted, evidenceList, figures, filters, forgiving, get, historyList, html, joined, keyed,
  lexemeView, link, list, meter, pager, redraw, rememberAction, request, say, session, start, status, thousands, undoLast, word, write,
};
