// The lexemes on a map: a disc for each cluster, in which similar lexemes lie together.

import { counted, html, thousands } from "../base.js";
import { showRefusal } from "../core/actions.js";
import { get } from "../core/api.js";
import { keyed } from "../core/keys.js";
import { go, link } from "../core/router.js";
import { canWrite } from "../core/session.js";
import { word } from "../parts/lexicon.js";
import { Viewport } from "../parts/viewport.js";

const RESULTS = 12;
const MOST_MARKED = 1000;
const WORDS_OF_A_CLUSTER = 5;
/** So many of the commonest lexemes in view are given a label, where there is room. */
const LABELS_TRIED = 1500;
const PAN_PIXELS = 120;

/** It outlasts the page, so that coming back from a lexeme shows the same part of the map. */
const camera = { x: 0, y: 0, scale: 0, lexemes: 0 };

/** Successive hues are a golden angle apart, and so never alike. */
const colourOf = (cluster) => `hsl(${(cluster * 137.5) % 360} 60% ${[52, 64, 42][cluster % 3]}%)`;

function boundsOf(points) {
  const bounds = { left: Infinity, right: -Infinity, top: Infinity, bottom: -Infinity };
  for (const { x, y } of points) {
    [bounds.left, bounds.right] = [Math.min(bounds.left, x), Math.max(bounds.right, x)];
    [bounds.top, bounds.bottom] = [Math.min(bounds.top, y), Math.max(bounds.bottom, y)];
  }
  return bounds;
}

class LexemeMap {
  /** `points` come commonest first. */
  constructor(points) {
    Object.assign(this, { points, clusters: Map.groupBy(points, (point) => point.cluster), marked: [] });
    this.canvas = html("canvas", { id: "map", role: "img", "aria-label": "The lexemes by embedding, coloured by cluster" });
    this.caption = html("span", { class: "faint grow", id: "caption" }, "Drag to move, scroll to zoom, and click a lexeme to open it.");
    const handlers = { draw: (context) => this.draw(context), hover: (left, top) => this.hover(left, top), click: (left, top) => this.click(left, top) };
    this.viewport = new Viewport(this.canvas, camera, handlers);
    // The canvas has no size until it is on the page.
    new ResizeObserver(() => {
      if (!this.canvas.clientWidth) return;
      if (camera.lexemes !== points.length) this.showAll();
      camera.lexemes = points.length;
      this.viewport.redraw();
    }).observe(this.canvas);
  }

  showAll() {
    this.viewport.fit(boundsOf(this.points));
  }

  showPoint({ x, y }) {
    this.viewport.fit({ left: x - 7, right: x + 7, top: y - 7, bottom: y + 7 });
  }

  draw(context) {
    const [[left, top], [right, bottom]] = [this.viewport.toPlane(-60, -20), this.viewport.toPlane(this.canvas.clientWidth + 60, this.canvas.clientHeight + 20)];
    const isInView = ({ x, y }) => x > left && x < right && y > top && y < bottom;
    const [originLeft, originTop] = this.viewport.toScreen(0, 0);
    const place = ({ x, y }) => [originLeft + x * camera.scale, originTop + y * camera.scale];
    const size = Math.min(9, Math.max(1.5, 1.1 * camera.scale));
    for (const [cluster, members] of this.clusters) {
      context.fillStyle = colourOf(cluster);
      for (const [x, y] of members.filter(isInView).map(place)) context.fillRect(x - size / 2, y - size / 2, size, size);
    }
    const { color, backgroundColor, fontFamily } = getComputedStyle(this.canvas);
    const marked = this.marked.filter(isInView).slice(0, LABELS_TRIED);
    Object.assign(context, { strokeStyle: color, lineWidth: 2 });
    for (const [x, y] of marked.map(place)) context.strokeRect(x - size / 2 - 2, y - size / 2 - 2, size + 4, size + 4);
    Object.assign(context, { font: `13px ${fontFamily}`, textAlign: "center", fillStyle: color, strokeStyle: backgroundColor, lineWidth: 3, lineJoin: "round" });
    // From afar, labels would hide the colours.
    const margin = camera.scale < 6 ? 14 : 2;
    const taken = [];
    for (const point of [...marked, ...this.points.filter(isInView).slice(0, LABELS_TRIED)]) {
      const [[x, y], half] = [place(point), context.measureText(point.lemma).width / 2 + margin];
      if (taken.some((other) => Math.abs(other.y - y) < 12 + margin && Math.abs(other.x - x) < other.half + half)) continue;
      taken.push({ x, y, half });
      context.strokeText(point.lemma, x, y - size / 2 - 4);
      context.fillText(point.lemma, x, y - size / 2 - 4);
    }
    this.canvas.dataset.drawn = this.points.length;
  }

  /** The lexeme nearest to a pixel, if any is near. */
  pointAt(left, top) {
    const [x, y] = this.viewport.toPlane(left, top);
    let [nearest, least] = [null, Math.max(1.2, 6 / camera.scale) ** 2];
    for (const point of this.points) {
      const distance = (point.x - x) ** 2 + (point.y - y) ** 2;
      if (distance < least) [nearest, least] = [point, distance];
    }
    return nearest;
  }

  hover(left, top) {
    const point = this.pointAt(left, top);
    this.canvas.style.cursor = point ? "pointer" : "grab";
    if (point) this.caption.replaceChildren(html("b", { class: "word" }, point.lemma), ` ${point.upos} · ${counted(point.occurrences, "occurrence")} · cluster ${point.cluster}`);
  }

  click(left, top) {
    const point = this.pointAt(left, top);
    if (point) go(link("lexeme", { id: point.id }));
  }

  /** Marks the lexemes with these ids, in their order. */
  mark(ids) {
    this.byId ??= new Map(this.points.map((point) => [point.id, point]));
    this.marked = ids.map((id) => this.byId.get(id)).filter(Boolean);
    this.viewport.redraw();
  }
}

function searchBox(map) {
  const results = html("div", { id: "found" });
  const row = (point) => html("p", { class: "row" }, html("span", { class: "grow" }, word(point.lemma, point.id), " ", html("span", { class: "faint" }, point.upos)),
    html("button", { class: "small", onclick: () => map.showPoint(point) }, "Show"));
  const search = async () => {
    const asked = query.value.trim();
    const { items } = asked ? await get("lexemes", { q: asked, limit: MOST_MARKED }) : { items: [] };
    if (asked !== query.value.trim()) return;
    map.mark(items.filter((item) => ["lemma", "lemma-prefix"].includes(item.matched)).map((item) => item.id));
    const total = asked && html("p", { class: "faint" }, `${counted(map.marked.length, "lexeme")} marked`);
    results.replaceChildren(...map.marked.slice(0, RESULTS).map(row), total);
  };
  let searching = Promise.resolve();
  const oninput = () => {
    searching = search().catch(showRefusal);
  };
  const onkeydown = (event) => event.key === "Enter" && searching.then(() => map.marked.length > 0 && map.showPoint(map.marked[0]));
  const query = html("input", { type: "search", "data-key": "f", placeholder: "Find a lemma ( f )", "aria-label": "Find a lemma on the map", autocomplete: "off", oninput, onkeydown });
  return [query, results];
}

function legend(map) {
  const row = ([cluster, members]) => {
    const swatch = html("span", { class: "swatch" });
    swatch.style.background = colourOf(cluster);
    return html("li", {},
      html("div", { class: "row" },
        html("button", { class: "small", title: "Zoom to it", onclick: () => map.viewport.fit(boundsOf(members)) }, swatch, ` ${cluster}`),
        html("span", { class: "faint grow" }, counted(members.length, "lexeme")),
        canWrite() && html("a", { href: link("cards", { cluster }) }, "Review")),
      html("div", { class: "faint word" }, [...new Set(members.map((point) => point.lemma))].slice(0, WORDS_OF_A_CLUSTER).join(", ")));
  };
  return html("ul", { id: "legend" }, [...map.clusters].sort(([a], [b]) => a - b).map(row));
}

export async function mapView({ id }) {
  const lists = await get("map");
  const { lemma, upos, cluster, occurrences, x, y } = lists;
  const points = lists.id.map((id, at) => ({ id, lemma: lemma[at], upos: upos[at], cluster: cluster[at], occurrences: occurrences[at], x: x[at], y: y[at] }));
  if (!points.length) return [html("h1", {}, "Map"), html("p", { class: "card" }, "No lexeme has a place yet. The next run gives each one.")];
  const map = new LexemeMap(points.sort((a, b) => b.occurrences - a.occurrences));
  const wanted = points.find((point) => String(point.id) === id);
  if (wanted) {
    map.marked = [wanted];
    Object.assign(camera, { x: wanted.x, y: wanted.y, scale: 36, lexemes: points.length });
  }
  const moves = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  const move = ([key, [right, down]]) => keyed(key, "", () => map.viewport.pan(right * PAN_PIXELS, down * PAN_PIXELS), { hidden: true });
  return [
    html("div", { class: "row" }, html("h1", {}, `Map of ${thousands(points.length)} lexemes`), map.caption,
      keyed("+", "In", () => map.viewport.zoom(1.6), { "data-repeats": true }),
      keyed("-", "Out", () => map.viewport.zoom(1 / 1.6), { "data-repeats": true }),
      keyed("0", "All", () => map.showAll()), Object.entries(moves).map(move)),
    html("div", { id: "atlas" }, map.canvas, html("aside", { class: "card" }, searchBox(map), html("h2", {}, "Clusters"), legend(map))),
  ];
}
