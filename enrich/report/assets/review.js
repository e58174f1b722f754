// The curves of `enrich evaluate review`. The page puts base.js and charts.js before this.

const { words, explained, stops, curves } = JSON.parse(byId("data").textContent);
const points = (count) => (100 * count) / words;
const highest = Math.ceil(points(curves.at(-1).gained.at(-1)));
const series = curves.map(({ queue, gained }, index) => ({
  name: queue,
  guide: index === curves.length - 1,
  points: stops.map((stop, place) => [stop, points(gained[place])]),
}));
const rows = curves.map(({ queue, gained }) => [queue, ...gained.map((count) => points(count).toFixed(2))]);

byId("page").append(
  html("p", { class: "faint" },
    `Of ${thousands(words)} lemmatised words, the lexicon gives ${points(explained).toFixed(2)}% their right lexeme. `,
    "A simulated annotator accepts the forms that the corpus confirms. The figures are the points that this adds."),
  html("section", { class: "card" },
    figures(["After so many decisions", ...stops.map(thousands)], rows),
    lineChart(series, { x: "decisions", y: "points of running text", logarithmic: true, range: [0, highest] })));
