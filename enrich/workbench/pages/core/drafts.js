// Typed work. It stays in this tab until it has been saved or given up, whatever is drawn meanwhile.

import { complain } from "./message.js";

const PREFIX = "draft ";

export const draft = (key, otherwise = null) => JSON.parse(sessionStorage.getItem(PREFIX + key)) ?? otherwise;

export function keepDraft(key, value) {
  try {
    sessionStorage.setItem(PREFIX + key, JSON.stringify(value));
  } catch {
    complain("The browser has no room to keep what you type. Save it before you leave this page.");
  }
}

/** Drops every draft whose key begins so. */
export function dropDrafts(start = "") {
  for (const key of Object.keys(sessionStorage)) {
    if (key.startsWith(PREFIX + start)) sessionStorage.removeItem(key);
  }
}

/** Drops the drafts of another project, whose ids mean other things. */
export function keepDraftsOf(generation) {
  if (draft("generation") !== generation) dropDrafts();
  keepDraft("generation", generation);
}

/** Gives a field what was last typed under `key`, and keeps what is typed there from now on. */
export function drafted(key, field) {
  const property = field.type === "checkbox" ? "checked" : "value";
  const initial = field[property];
  field[property] = draft(key, initial);
  field.dataset.draft = key;
  field.addEventListener("input", () => {
    if (field[property] === initial) sessionStorage.removeItem(PREFIX + key);
    else keepDraft(key, field[property]);
  });
  return field;
}

/** A set that is kept under `key`, in the order in which its members were added. */
export class DraftSet {
  constructor(key) {
    this.key = key;
    this.members = new Set(draft(key, []));
  }

  has(member) {
    return this.members.has(member);
  }

  toggle(member, isIn) {
    this.members[isIn ? "add" : "delete"](member);
    keepDraft(this.key, [...this.members]);
  }
}
