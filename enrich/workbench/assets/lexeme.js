// The page of one lexeme.

const UNLIKELY = 0.05;

/** Main entries above, variants below; the lexeme between them, beside the others of its main entry. */
function variantGraph(page, pending) {
  const [width, box, MOST] = [560, { width: 104, height: 36 }, 5];
  const proposed = (row, id, lemma) => ({ id, lemma, status: "proposed", label: `proposed, ${row.confidence.toFixed(2)}` });
  const self = { id: page.id, lemma: page.lemma, status: `${page.status} self`, label: "this entry" };
  const mains = [
    ...page.facts.filter((fact) => fact.field === "variant_of").map((fact) => ({ id: fact.lexeme_id, lemma: fact.value, status: fact.status })),
    ...pending.filter((row) => row.lexeme_id === page.id).map((row) => proposed(row, row.target_id, row.target)),
  ].slice(0, MOST);
  const variants = [...page.variants, ...pending.filter((row) => row.target_id === page.id).map((row) => proposed(row, row.lexeme_id, row.lemma))];
  const siblings = page.siblings.filter((sibling) => mains.some((main) => main.id === sibling.main_id)).slice(0, MOST - 1);
  if (!mains.length && !variants.length) return html("p", { class: "faint" }, "No variant is known or likely.");

  const below = Array.from({ length: Math.ceil(variants.length / MOST) }, (_, index) => variants.slice(index * MOST, (index + 1) * MOST));
  const tiers = [mains, siblings.toSpliced(siblings.length >> 1, 0, self), ...below].filter((tier) => tier.length);
  tiers.forEach((tier, level) => tier.forEach((node, index) =>
    Object.assign(node, { x: width / 2 + (index - (tier.length - 1) / 2) * (box.width + 7), y: 20 + 64 * level })));
  const edge = (upper, lower, name) => svg("line", { class: name, x1: upper.x, y1: upper.y + box.height / 2, x2: lower.x, y2: lower.y - box.height / 2 });
  const draw = ({ id, lemma, status, label = status, x, y }) => svg("a", { href: id && link("lexeme", { id }) }, svg("g", { class: status },
    svg("title", {}, lemma),
    svg("rect", { x: x - box.width / 2, y: y - box.height / 2, ...box, rx: 7 }),
    svg("text", { x, y: y - 1, "text-anchor": "middle", class: "word" }, lemma.length > 13 ? `${lemma.slice(0, 12)}…` : lemma),
    svg("text", { x, y: y + 12, "text-anchor": "middle", class: "label" }, label)));
  return svg("svg", { class: "graph", viewBox: `0 0 ${width} ${64 * tiers.length - 22}`, "aria-label": "Main entries above, variants below" },
    mains.map((main) => edge(main, self, main.status)),
    siblings.map((sibling) => edge(mains.find((main) => main.id === sibling.main_id), sibling, sibling.status)),
    variants.map((variant) => edge(self, variant, variant.status)),
    tiers.flat().map(draw));
}

async function lexemeView({ id }, checklist, editor) {
  const page = await get(`lexemes/${encodeURIComponent(id)}`);
  const small = (label, onclick, name = "") => html("button", { class: `small writes ${name}`, onclick }, label);
  const validate = ({ field, value }) => small("Validate", () => write("PATCH", `lexemes/${page.id}`, { revision: page.revision, validate: { [field]: [value] } }, `Validated ${value}`));
  const standing = (fact) => [status(fact.status), " ", fact.status !== "validated" && fact.field && validate(fact)];
  const source = (fact) => html("span", { class: "faint" }, fact.source.replace(/ of [0-9a-f]{16}$/, ""));
  const section = (title, content, otherwise) => [html("h2", {}, title), content || html("p", { class: "faint" }, otherwise)];
  const scrolling = (headings, rows) => rows.length && html("div", { class: "scrolling", tabindex: 0 }, list(headings, rows));

  const countsOf = (form) => page.counts.find((count) => count.form === form.toLowerCase().replace(/[’ʼ]/g, "'")) ?? { tagged: 0, untagged: 0 };
  const listed = page.facts.filter((fact) => fact.field === "forms");
  const citation = page.lemma.replace(/(?<=\D)\d+$/, "");
  const forms = listed.some((fact) => fact.value.toLowerCase() === citation.toLowerCase()) ? listed : [{ value: citation, status: page.status, source: page.source }, ...listed];
  const formRows = forms.map((fact) => ({ fact, ...countsOf(fact.value) })).sort((a, b) => b.tagged - a.tagged || b.untagged - a.untagged)
    .map(({ fact, tagged, untagged }) => [word(fact.value), thousands(page.spellings[fact.value.toLowerCase().replace(/[’ʼ]/g, "'")] ?? tagged + untagged), thousands(tagged), thousands(untagged), standing(fact), source(fact)]);
  const factRows = [
    ...page.facts.filter((fact) => fact.field !== "forms").map((fact) => [FIELDS[fact.field], fact.in_words ?? word(fact.value, fact.lexeme_id), standing(fact), source(fact)]),
    ...page.cells.filter((cell) => cell.value).map((cell) => [cell.heading, cell.value, "", ""]),
  ];

  const verdicts = (row) => (row.status === "pending"
    ? [small("Accept", () => decide(row, "accept"), "accept"), " ", small("Reject", () => decide(row, "reject"), "reject")]
    : small("Reopen", () => write("DELETE", `propositions/${row.id}/decision`, {}, `Reopened ${row.lemma} → ${row.target}`)));
  const propositionRows = (wanted) => page.propositions.filter(wanted).map((row) => [
    html("span", { title: row.evidence }, claim(row)), row.confidence.toFixed(2), status(row.status === "pending" ? "proposed" : row.status, row.note), html("span", { class: "verdicts" }, verdicts(row))]);
  const isNeighbour = (row) => row.kind === "pseudo-synonym";
  const isOwn = (row) => row.lexeme_id === page.id || row.kind === "variant";
  const likelyVariants = page.propositions.filter((row) => row.kind === "variant" && row.status === "pending" && row.confidence >= UNLIKELY);

  const edit = () => { if (!byId("editor")) heading.after(editor(page)); byId("edit-lemma").focus(); };
  const heading = html("div", { class: "row" },
    html("h1", {}, word(page.lemma)), status(page.status),
    html("span", { class: "faint grow" }, [page.upos, counted(page.occurrences, "occurrence"), page.cluster !== null && `cluster ${page.cluster}`, `from ${page.source}`].filter(Boolean).join(" · ")),
    page.cluster !== null && html("a", { class: "faint", href: link("map", { id: page.id }) }, "On the map"),
    keyed("e", "Edit", edit, { class: "writes" }));
  const leftOut = Object.entries(page.propositions_left_out).map(([kind, count]) => html("p", { class: "faint" }, `Not shown: ${counted(count, `less confident ${kind} proposition`)}.`));
  const isListed = (row) => !session.read_only && row.status === "pending" && ["form", "variant"].includes(row.kind);
  return [heading, checklist(page), html("div", { class: "columns" },
    html("section", { class: "card", id: "known" },
      section("Variants", variantGraph(page, likelyVariants)),
      section("Facts", scrolling(null, factRows), "None but its forms."),
      section("Forms", scrolling(["Form", "Lines", "Tagged", "Untagged", "Status", "Source"], formRows)),
      session.has_corpus_lines && [
        section("In the corpus", corpusLines(page.lines)),
        html("a", { href: link("concordance", { lexeme: page.id }) }, "Full concordance"),
      ]),
    html("section", { class: "card", id: "proposed" },
      section("Other propositions", scrolling(null, propositionRows((row) => isOwn(row) && !isNeighbour(row) && !isListed(row))), "None."),
      section("Neighbours", scrolling(null, propositionRows(isNeighbour)), "None."), leftOut,
      html("div", { class: "writes" }, html("p"), section("History", page.history.length && historyList(page.history), "Nobody has changed it."))))];
}
