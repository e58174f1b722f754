// The frame: which view is shown, and what the keys do.

const VIEWS = { queue: queueView, search: searchView, lexeme: lexemeView, bulk: bulkView, history: historyView };
let drawings = 0;
let drawn = 0;

function signIn() {
  const token = html("input", { type: "password", class: "grow", "data-focus": true, "aria-label": "Token", placeholder: "Your token" });
  const onsubmit = (event) => { event.preventDefault(); localStorage.setItem("token", token.value.trim()); redraw(); };
  return html("form", { class: "card", onsubmit },
    html("p", {}, localStorage.getItem("token") ? "That token is not valid here." : "This server needs a token. Ask whoever runs it for yours."),
    html("div", { class: "row" }, token, html("button", {}, "Sign in")));
}

async function drawFrame() {
  const [{ annotator, read_only }, progress] = await Promise.all([get("session"), get("progress")]);
  Object.assign(session, { read_only, progress });
  document.body.classList.toggle("read-only", read_only);
  if (annotator) Object.assign(byId("annotator"), { value: annotator, disabled: true });
  const total = (name) => thousands(Object.values(progress.kinds).reduce((sum, counts) => sum + (counts[name] ?? 0), 0));
  byId("progress").textContent = `${total("accepted")} accepted · ${total("rejected")} rejected · ${total("pending")} pending`;
}

async function redraw() {
  const drawing = ++drawings;
  let [name, query] = location.hash.slice(1).split("?");
  let content;
  try {
    await drawFrame();
    if (!Object.hasOwn(VIEWS, name)) name = session.read_only ? "search" : "queue";
    content = await VIEWS[name](Object.fromEntries(new URLSearchParams(query)));
  } catch (refusal) {
    content = refusal.status === 401 ? signIn() : html("p", { class: "card" }, refusal.message);
  }
  if (drawing !== drawings) return;
  // A filter that was just changed by keyboard keeps the focus.
  const filter = document.activeElement.matches("form.row select") && document.activeElement.name;
  byId("view").replaceChildren(...[content].flat().filter(Boolean));
  drawn = drawing;
  for (const tab of document.querySelectorAll("#top nav a")) {
    if (tab.hash === `#${name}`) tab.setAttribute("aria-current", "page");
    else tab.removeAttribute("aria-current");
  }
  byId("view").querySelector(filter ? `select[name=${filter}]` : "[data-focus]")?.focus();
}

function onKey(event) {
  if (event.key === "Escape") return document.activeElement.blur();
  if (event.target.matches("input") || event.ctrlKey || event.metaKey || event.altKey) return;
  const control = [...byId("view").querySelectorAll("[data-key]")].find((each) => each.dataset.key === event.key);
  const tab = document.querySelectorAll("#top nav a")[event.key === "/" ? 1 : Number(event.key) - 1];
  if (!control && !tab && event.key !== "u") return;
  event.preventDefault();
  // A key that is held down, or pressed while the page changes, would act on something unseen.
  if (event.repeat || drawn !== drawings) return;
  if (control) control[control.matches("input") ? "focus" : "click"]();
  else if (tab) tab.click();
  else undoLast();
}

byId("annotator").value = localStorage.getItem("annotator") ?? "";
byId("annotator").addEventListener("input", (event) => localStorage.setItem("annotator", event.target.value));
document.addEventListener("keydown", onKey);
window.addEventListener("hashchange", redraw);
redraw();
