// What this server offers, and signing in to it.

import { html } from "../base.js";
import { baseOn, get, request } from "./api.js";
import { dropDrafts, keepDraftsOf } from "./drafts.js";

/** The answers of /api/session and /api/progress, as they were when the page was drawn. */
export const session = { progress: null };

export const canWrite = () => session.read_only === false;
export const hasPropositions = () => Object.keys(session.progress.kinds).length > 0;
/** The tags that a lexeme may be given. */
export const partsOfSpeech = () => [...new Set([...session.ud_tags, ...session.progress.upos])];

export async function refreshSession() {
  const [offered, progress] = await Promise.all([get("session"), get("progress")]);
  Object.assign(session, offered, { progress });
  baseOn(offered.generation);
  keepDraftsOf(offered.generation);
}

/** Takes the key out of the address. A ticket stands there if enrich started the browser, and is traded for the key. */
export async function takeKey() {
  const given = new URLSearchParams(location.search).get("key");
  if (!given) return;
  history.replaceState(null, "", location.pathname + location.hash);
  const response = await request("POST", "session", undefined, given).catch(() => null);
  if (response) localStorage.setItem("token", (await response.json()).key);
}

/** What a person sees who `needs` a key or a token. `proceed` is called when they have given one. */
export function signInPage({ needs }, proceed) {
  if (needs === "key") {
    return html("div", { class: "card" },
      html("h1", {}, "This page needs its key"),
      html("p", {}, "Open the whole address that enrich printed when it started, or run enrich open again. ",
        "The key in it keeps the other accounts on this computer out, and is new at each start."));
  }
  const token = html("input", { type: "password", class: "grow", "data-focus": true, "aria-label": "Token", placeholder: "Your token" });
  const onsubmit = (event) => {
    event.preventDefault();
    localStorage.setItem("token", token.value.trim());
    proceed();
  };
  const refused = "That token is not valid here, or has been revoked. What you had typed is kept until you have signed in.";
  return html("form", { class: "card", id: "sign-in", onsubmit },
    html("h1", {}, "Sign in"),
    html("p", {}, localStorage.getItem("token") ? refused : "This server needs a token. Ask whoever runs it for yours."),
    html("div", { class: "row" }, token, html("button", {}, "Sign in")));
}

/** Leaves nothing for the next person at this browser. */
export function signOut() {
  localStorage.removeItem("token");
  localStorage.removeItem("sitting");
  dropDrafts();
  location.reload();
}
