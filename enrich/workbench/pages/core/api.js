// Requests to the server.

import { byId } from "../base.js";

/** Tells this browser from others, since two people may both have left their name empty. */
const sitting = localStorage.getItem("sitting") ?? String(Math.random());
localStorage.setItem("sitting", sitting);

/** The generation of the project that the page shows. The server refuses writes that are based on another. */
let generation = null;

/** Whether the page is being closed, so that a request has to outlast it. */
let isLeaving = false;

export function baseOn(shown) {
  generation = shown;
}

export const annotator = () => byId("annotator").value;

class Refusal extends Error {
  /** `status` is 0 if there was no answer. */
  constructor(status, answer) {
    super(answer.error);
    Object.assign(this, { status, answer });
  }
}

/** A header takes only ASCII, and a mistyped token must reach the server to be refused there. */
const bearer = (token) => `Bearer ${token.replace(/[^ -~]/gu, "?")}`;

/** Gives the response, or throws a refusal. */
export async function request(method, route, body, token = localStorage.getItem("token")) {
  const headers = {
    "Content-Type": body instanceof Blob ? "application/octet-stream" : "application/json",
    "Enrich-Sitting": sitting,
    ...(generation && { "Enrich-Generation": generation }),
    ...(token && { Authorization: bearer(token) }),
  };
  const response = await fetch(`api/${route}`, { method, headers, body, keepalive: isLeaving }).catch(() => {
    const risk = method === "GET" ? "" : ", so this may not have been saved";
    throw new Refusal(0, { error: `The server does not answer${risk}. Try again.` });
  });
  if (response.ok) return response;
  // A proxy in front answers in its own way.
  const answer = await response.json().catch(() => ({ error: `The server answered ${response.status}.` }));
  throw new Refusal(response.status, answer);
}

export const withQuery = (route, parameters) => `${route}?${new URLSearchParams(parameters)}`;

export async function get(route, parameters = {}) {
  return (await request("GET", withQuery(route, parameters))).json();
}

/** Sends JSON in the annotator's name. */
export async function send(method, route, body = {}) {
  return (await request(method, route, JSON.stringify({ annotator: annotator(), ...body }))).json();
}

// Asking for nothing gives up the cards and the propositions that this page held.
window.addEventListener("pagehide", () => {
  isLeaving = true;
  for (const list of ["cards", "propositions"]) get(list, { limit: 0, hold: 1, annotator: annotator() }).catch(() => null);
  isLeaving = false;
});
