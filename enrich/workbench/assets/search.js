// Search as you type, and adding what is not there.

const RESULTS = 40;
const MATCHED = { lemma: "", form: "by one of its forms", "lemma-prefix": "", "form-prefix": "by the start of a form", near: "near spelling" };
const UD_TAGS = "NOUN VERB ADJ ADV PROPN PRON DET ADP NUM CCONJ SCONJ AUX PART INTJ X".split(" ");

async function searchResults(parameters) {
  const { items, total } = await get("lexemes", { ...parameters, limit: RESULTS });
  const row = (item) => [word(item.lemma, item.id), item.upos, thousands(item.occurrences), status(item.status, item.source), html("span", { class: "faint" }, MATCHED[item.matched])];
  return [
    total ? list(["Lexeme", "Part of speech", "Occurrences", "Status", counted(total, "result")], items.map(row)) : html("p", {}, "No lexeme is spelled so, or nearly."),
    pager("search", parameters, RESULTS, total),
  ].filter(Boolean);
}

async function searchView({ q = "", offset = 0 }) {
  const results = html("section", { class: "card", id: "results" }, await searchResults({ q, offset }));
  let shown = Promise.resolve();
  const update = async () => {
    const asked = query.value;
    history.replaceState(null, "", link("search", { q: asked }));
    const found = await searchResults({ q: asked });
    if (asked === query.value) results.replaceChildren(...found);
  };
  const query = html("input", {
    type: "search", name: "q", value: q, class: "grow", "data-focus": true, autocomplete: "off", "data-key": "/", maxlength: 200,
    placeholder: "A lemma or a form, with or without accents", "aria-label": "Search",
    oninput: () => { shown = update().catch((refusal) => say(refusal.message, true)); },
    onkeydown: (event) => event.key === "Enter" && shown.then(() => results.querySelector("a")?.click()),
  });
  const upos = choice("upos", "Part of speech of the new lexeme", [...new Set([...UD_TAGS, ...session.progress.upos])]);
  const add = () => write("POST", "lexemes", { lemma: query.value, upos: upos.value }, `Added ${query.value}`,
    ({ id }) => { location.hash = link("lexeme", { id }); });
  return [
    html("h1", {}, "Search"),
    html("div", { class: "row" }, query, html("span", { class: "row writes" }, upos, html("button", { id: "add", onclick: add }, "Add as a new lexeme"))),
    results,
  ];
}
