// Files on their way to the server and from it.

import { html } from "../base.js";
import { request, withQuery } from "../core/api.js";

/** Sends a file as the body of a request, and gives the answer. */
export async function sendFile(route, parameters, file) {
  const response = await request("PUT", withQuery(route, { name: file.name, ...parameters }), file);
  return response.json();
}

/** Saves a download, and gives its name and the server's warnings. A plain link could not send a token. */
export async function saveDownload(format) {
  const response = await request("GET", withQuery("download", { format }));
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const href = URL.createObjectURL(await response.blob());
  html("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
  const warnings = decodeURIComponent(response.headers.get("Enrich-Warnings") ?? "").split("\n");
  return { name, warnings: warnings.filter(Boolean) };
}

/** The files of a drop, with those inside any folder that was dropped. */
async function droppedFiles(transfer) {
  const pending = [...transfer.items].map((item) => item.webkitGetAsEntry()).filter(Boolean);
  if (!pending.length) return [...transfer.files];
  const files = [];
  for (const entry of pending) {
    if (entry.name.startsWith(".")) continue;
    if (entry.isFile) {
      files.push(await new Promise((resolve, reject) => entry.file(resolve, reject)));
      continue;
    }
    // A folder is read in batches, until one comes empty.
    const reader = entry.createReader();
    const nextBatch = () => new Promise((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch = await nextBatch(); batch.length; batch = await nextBatch()) pending.push(...batch);
  }
  return files;
}

/** A place to drop files on, or to click for a chooser. `take` gets them as a list. */
export function dropZone({ id, prompt, multiple, take }) {
  const choose = () => {
    const files = [...input.files];
    input.value = "";
    if (files.length) take(files);
  };
  const hover = (isOver) => (event) => {
    event.preventDefault();
    zone.classList.toggle("over", isOver);
  };
  const ondrop = async (event) => {
    hover(false)(event);
    const files = await droppedFiles(event.dataTransfer);
    if (files.length) take(files);
  };
  const input = html("input", { id, type: "file", multiple, onchange: choose });
  const zone = html("label", { class: "drop", ondragover: hover(true), ondragleave: hover(false), ondrop }, prompt, input);
  return zone;
}
