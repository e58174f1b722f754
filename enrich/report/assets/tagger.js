const { conditions, gains, source_gains, warnings, training_words, test_words, unknown_words } = JSON.parse(byId("data").textContent);
const percent = (value) => value?.toFixed(2) ?? "–";
const signed = (value) => `${value < 0 ? "−" : "+"}${Math.abs(value).toFixed(2)}`;
const card = (title, ...content) => html("section", { class: "card" }, html("h2", {}, title), content);
const names = conditions.map((condition) => condition.name);

/** A dot for each gain, on a line as long as its interval. */
function intervals(which) {
  const shown = gains.filter((gain) => gain[which]);
  const [low, high] = [Math.min(0, ...shown.map((gain) => gain[which].low)), Math.max(0.1, ...shown.map((gain) => gain[which].high))];
  const x = (value) => 160 + (240 * (value - low)) / (high - low);
  const row = ({ of, over, [which]: { gain, low, high } }, index) => svg("g", { transform: `translate(0 ${16 + 26 * index})` },
    svg("text", { y: 4 }, `${of} over ${over}`),
    svg("rect", { class: "bar", x: x(low), y: -1, width: x(high) - x(low), height: 2 }), svg("circle", { class: "bar", cx: x(gain), r: 4 }),
    svg("text", { x: CHART_WIDTH, y: 4, "text-anchor": "end" }, `${signed(gain)} (${signed(low)} to ${signed(high)})`));
  const height = 26 * shown.length + 20;
  return svg("svg", { viewBox: `0 0 ${CHART_WIDTH} ${height}`, role: "img", "aria-label": "Gains with their intervals" },
    svg("line", { class: "grid", x1: x(0), x2: x(0), y2: height - 14 }),
    svg("text", { class: "axis", x: x(0), y: height - 2, "text-anchor": "middle" }, 0), shown.map(row));
}

function curve(column) {
  const series = conditions.map(({ name, curve }) => ({ name, points: curve.map((point) => [point[0], point[column]]).filter(([, y]) => y !== null) }));
  const lowest = Math.min(96, ...series.flatMap(({ points }) => points.map(([, y]) => y)));
  return lineChart(series, { x: "words of training data", y: "accuracy (%)", logarithmic: true, range: [4 * Math.floor(lowest / 4), 100] });
}

const accuracy = (figure) => (figure ? `${percent(figure.accuracy)} (${percent(figure.low)} to ${percent(figure.high)})` : "–");
const gained = (figure) => (figure ? `${signed(figure.gain)} (${signed(figure.low)} to ${signed(figure.high)})` : "–");
/** The accuracies and the gains of features or of lemmas, if the test annotates them. */
const aspect = (key, title) => conditions[0][key].overall && card(`${title} (%)`,
  figures(["Condition", "Overall", "Unknown words"], conditions.map(({ name, [key]: { overall, unknown } }) => [name, accuracy(overall), accuracy(unknown)])),
  gains.length === 0 ? "" : figures(["Gain of", "Overall", "Unknown words"], gains.map(({ of, over, [key]: { overall, unknown } }) => [`${of} over ${over}`, gained(overall), gained(unknown)])));

const byTag = conditions[0].by_tag.filter(({ words }) => words).map(({ tag, words }) => [tag, thousands(words),
  ...conditions.map(({ by_tag }) => by_tag.find((own) => own.tag === tag)).map(({ precision, recall }) => `${percent(precision)} / ${percent(recall)}`)]);
const turned = (title, { total, commonest }) => html("div", {}, html("p", { class: "faint" }, `${thousands(total)} ${title}`),
  figures(["Word", "Right tag", "Wrong tag", "Times"], commonest.slice(0, 10).map(([form, ...rest]) => [html("span", { class: "word" }, form), ...rest])));

byId("page").append(...[
  html("p", { class: "faint" }, `One tagger, trained on ${counted(training_words, "word")} in each condition and tested on ${thousands(test_words)}, `,
    `of which ${thousands(unknown_words)} are unknown: the training data lacks their spelling. Intervals are 95%, by paired bootstrap over sentences.`),
  card("Accuracy of UPOS (%)", figures(["Condition", "Lexicon", "Overall", "Unknown words"],
    conditions.map(({ name, lexicon, accuracy, unknown_accuracy }) => [name, lexicon, percent(accuracy), percent(unknown_accuracy)]))),
  gains.length && html("div", { class: "columns" }, card("Gain overall, in points", intervals("overall")), card("Gain on unknown words", intervals("unknown"))),
  aspect("features", "Features"),
  aspect("lemmas", "Lemmas"),
  source_gains.length && card("What each source of enrichment alone gains over the lexicon", figures(["Source", "UPOS", "Features", "Lemmas"],
    source_gains.map(({ of, overall, features, lemmas }) => [of, gained(overall), gained(features.overall), gained(lemmas.overall)]))),
  conditions[0].curve.length && html("div", { class: "columns" }, card("Learning curve", curve(1)), card("On unknown words", curve(2))),
  card("Precision / recall by tag (%)", figures(["Tag", "Words", ...names], byTag)),
  html("div", { class: "columns" }, conditions.map(({ name, confusions }) => card(`Confusions of ${name}`, figures(["Right tag", "Tagged as", "Words"], confusions.slice(0, 8))))),
  ...gains.map(({ of, over, fixed, broken }) => card(`What ${of} changes from ${over}`, html("div", { class: "columns" }, turned("fixed", fixed), turned("broken", broken)))),
  warnings.length && card("Warnings", html("ul", {}, warnings.map((warning) => html("li", {}, warning)))),
].filter(Boolean));
