const [CHART_WIDTH, CHART_HEIGHT] = [560, 270];

const chart = (label, ...children) =>
  svg("svg", { viewBox: `0 0 ${CHART_WIDTH} ${CHART_HEIGHT}`, role: "img", "aria-label": label }, children);

/** Bubbles with an area for their size, moved from their true places only as far as not to overlap. */
function placeBubbles(clusters) {
  const total = clusters.reduce((sum, cluster) => sum + cluster.size, 0);
  const stretch = (axis, length) => {
    const values = clusters.map((cluster) => cluster.place[axis]);
    const [low, high] = [Math.min(...values), Math.max(...values)];
    return (value) => length * (high > low ? 0.1 + (0.8 * (value - low)) / (high - low) : 0.5);
  };
  const [x, y] = [stretch(0, CHART_WIDTH), stretch(1, CHART_HEIGHT)];
  const bubbles = clusters.map((cluster, index) => ({
    ...cluster,
    x: x(cluster.place[0]) + index / 100,
    y: y(cluster.place[1]) + (index % 3) / 100,
    r: Math.min(90, Math.max(8, Math.sqrt((0.42 * CHART_WIDTH * CHART_HEIGHT * cluster.size) / total / Math.PI))),
  }));
  for (let round = 0; round < Math.min(300, 2e7 / bubbles.length ** 2); round++) {
    for (const a of bubbles) {
      for (const b of bubbles) {
        const distance = Math.hypot(a.x - b.x, a.y - b.y);
        const push = (a.r + b.r + 3 - distance) / (2 * distance);
        if (a !== b && distance > 0 && push > 0) [a.x, a.y] = [a.x + push * (a.x - b.x), a.y + push * (a.y - b.y)];
      }
      a.x = Math.min(CHART_WIDTH - a.r - 2, Math.max(a.r + 2, a.x));
      a.y = Math.min(CHART_HEIGHT - a.r - 2, Math.max(a.r + 2, a.y));
    }
  }
  return bubbles;
}

function clusterMap(bubbles, chosen, choose) {
  const draw = ({ x, y, r, size, examples }, index) => {
    const colour = `hsl(${(index * 137.5) % 360} 55% 50%)`;
    const room = Math.floor(r / 3.1);
    const name = examples[0].length > room ? `${examples[0].slice(0, room - 1)}…` : examples[0];
    return svg("g", { class: index === chosen ? "pick chosen" : "pick", onclick: () => choose(index) },
      svg("title", {}, `Cluster ${index}: ${counted(size, "lexeme")}, such as ${examples.join(", ")}`),
      svg("circle", { cx: x, cy: y, r, fill: colour, stroke: colour }),
      svg("text", { x, y: r > 16 ? y - 3 : y + 4, "text-anchor": "middle", class: "axis" }, index),
      r > 16 && svg("text", { x, y: y + 10, "text-anchor": "middle", class: "word" }, name));
  };
  return chart("Map of the clusters", bubbles.map(draw));
}

/** `counts` divides 0 to 1 evenly. The scale is logarithmic, or the confident few would not show. */
function histogram(counts, least, choose) {
  const [left, top, bottom] = [70, 10, CHART_HEIGHT - 24];
  const width = (CHART_WIDTH - left - 12) / counts.length;
  const decades = Math.max(1, Math.ceil(Math.log10(Math.max(...counts, 1))));
  const y = (count) => bottom - ((bottom - top) * (Math.log10(count) + 0.3)) / (decades + 0.3);
  const gridLine = (_, decade) => [
    svg("line", { class: "grid", x1: left, x2: CHART_WIDTH, y1: y(10 ** decade), y2: y(10 ** decade) }),
    svg("text", { class: "axis", x: left - 6, y: y(10 ** decade) + 4, "text-anchor": "end" }, thousands(10 ** decade)),
  ];
  const bar = (count, index) => {
    const [from, to, x] = [index / counts.length, (index + 1) / counts.length, left + index * width];
    return svg("g", { class: to <= least ? "pick dimmed" : "pick", onclick: () => choose(from) },
      svg("title", {}, `${from.toFixed(2)} to ${to.toFixed(2)}: ${thousands(count)}`),
      svg("rect", { class: "reach", x, y: top, width, height: bottom - top }),
      count > 0 && svg("rect", { class: "bar", x: x + 1, y: y(count), width: width - 2, height: bottom - y(count), rx: 2 }));
  };
  const tick = (value) =>
    svg("text", { class: "axis", x: left + value * width * counts.length, y: bottom + 16, "text-anchor": "middle" }, value);
  return chart("Histogram of confidences",
    Array.from({ length: decades + 1 }, gridLine), counts.map(bar), [0, 0.25, 0.5, 0.75, 1].map(tick));
}

const SERIES_COLOURS = ["var(--accent)", "#d9822b", "#3f9a62", "#b0508f", "#8a7a2e", "#c4453c"];

/** Each series has a `name` and `points`; a `guide` is drawn dashed. `range` is that of y. */
function lineChart(series, { x: xName, y: yName, logarithmic = false, range = [0, 1] }) {
  const [left, right, top, bottom] = [58, CHART_WIDTH - 24, 10, CHART_HEIGHT - 40];
  const xs = [...new Set(series.flatMap(({ points }) => points.map(([x]) => x)))];
  if (!xs.length) return html("p", { class: "faint" }, "Too few cases to plot.");
  const warp = logarithmic ? Math.log : (value) => value;
  const [low, high] = [Math.min(...xs), Math.max(...xs)].map(warp);
  const x = (value) => left + ((right - left) * (warp(value) - low)) / (high - low || 1);
  const y = (value) => bottom - ((bottom - top) * (value - range[0])) / (range[1] - range[0]);
  const quarters = [0, 0.25, 0.5, 0.75, 1];
  const label = (text, attributes) => svg("text", { class: "axis", "text-anchor": "middle", ...attributes }, text);
  const gridLine = (value) => [
    svg("line", { class: "grid", x1: left, x2: right, y1: y(value), y2: y(value) }),
    label(thousands(value), { x: left - 6, y: y(value) + 4, "text-anchor": "end" }),
  ];
  const colour = (index) => SERIES_COLOURS[index % SERIES_COLOURS.length];
  const line = ({ name, points, guide }, index) => [
    svg("polyline", { points: points.map(([a, b]) => `${x(a)},${y(b)}`).join(" "), fill: "none", stroke: colour(index), "stroke-width": guide ? 1 : 2, "stroke-dasharray": guide && "4 4" }),
    !guide && points.map(([a, b]) => svg("circle", { cx: x(a), cy: y(b), r: 3, fill: colour(index) }, svg("title", {}, `${name}: ${thousands(b)} at ${thousands(a)}`))),
  ];
  const key = ({ name }, index) => {
    const swatch = html("b", {}, "― ");
    swatch.style.color = colour(index);
    return html("span", {}, swatch, name);
  };
  return html("div", {},
    chart(`${yName} by ${xName}`,
      quarters.map((share) => gridLine(range[0] + share * (range[1] - range[0]))),
      (logarithmic ? xs : quarters).map((value) => label(thousands(value), { x: x(value), y: bottom + 16 })),
      label(xName, { x: (left + right) / 2, y: CHART_HEIGHT - 4 }),
      label(yName, { transform: `translate(11 ${(top + bottom) / 2}) rotate(-90)` }),
      series.map(line)),
    html("div", { class: "row faint" }, series.map(key)));
}
