function section({ kind, hidden, baselines, not_run, result, ablations, checkable }) {
  const hasF1 = "f1" in result;
  const row = (measures) => [
    measures === result ? html("b", {}, measures.method) : measures.method,
    ...[measures.hit_at_1, measures.hit_at_5, measures.queue_at_1000, ...(hasF1 ? [measures.f1] : [])].map((share) => share.toFixed(3)),
  ];
  const precision = [result, ...baselines].map(({ method, precision }) => ({ name: method, points: precision }));
  const calibration = [
    { name: "enrich", points: result.calibration.map((bin) => [bin.confidence, bin.right]) },
    { name: "perfect", points: [[0, 0], [1, 1]], guide: true },
    checkable !== null && checkable < 0.95 && { name: "perfect, given the links that the lexicon lacks", points: [[0, 0], [1, checkable]], guide: true },
  ];
  return html("section", { class: "card" },
    html("h2", {}, `${kind}: ${thousands(hidden)} hidden`),
    figures(["Method", "hit@1", "hit@5", "queue@1000", ...(hasF1 ? ["F1"] : [])], [...baselines, result, ...ablations].map(row)),
    not_run.map((why) => html("p", { class: "faint" }, why)),
    html("div", { class: "columns" },
      html("div", {}, html("h2", {}, "Precision of the queue"),
        lineChart(precision, { x: "guesses reviewed", y: "share that is right", logarithmic: true })),
      html("div", {}, html("h2", {}, `Calibration: expected error ${result.calibration_error.toFixed(3)}`),
        lineChart(calibration.filter(Boolean), { x: "confidence", y: "share that is right" }))));
}

const explanation = html("p", { class: "faint" }, "Part of the lexicon was hidden, and a run was asked to find it again. ",
  html("b", {}, "hit@k"), " is the share found among the k most confident guesses about it. ",
  html("b", {}, "queue@1000"), " is the share of the 1,000 most confident guesses that is right.");
byId("page").append(explanation, ...JSON.parse(byId("data").textContent).sections.map(section));
