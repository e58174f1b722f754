// Shared by every page. Text from a lexicon or a corpus only ever becomes a text node.

function build(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element.addEventListener(name.slice(2), value);
    else if (value !== false && value != null) element.setAttribute(name, value === true ? "" : value);
  }
  element.append(...children.flat(Infinity).filter((child) => child != null && child !== false));
  return element;
}

const html = (tag, attributes = {}, ...children) => build(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  build(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
const byId = (id) => document.getElementById(id);
const thousands = (number) => number.toLocaleString("en");
const counted = (number, noun) => `${thousands(number)} ${noun}${number === 1 ? "" : "s"}`;

/** The key under which a search forgives case, accents and the shape of apostrophes. */
const forgiving = (text) => text.toLowerCase().normalize("NFKD").replace(/\p{M}/gu, "").replace(/[’ʼ]/g, "'").replaceAll("œ", "oe").replaceAll("æ", "ae");

function meter(confidence) {
  const fill = html("span");
  fill.style.width = `${100 * confidence}%`;
  return [html("span", { class: "meter" }, fill), confidence.toFixed(2)];
}

/** One word above the other, from their stretches. */
function aligned(stretches) {
  const cell = (side) => (sides) => html("td", { class: sides[0] !== sides[1] && "changed" }, sides[side]);
  return html("table", { class: "aligned" }, [0, 1].map((side) => html("tr", {}, stretches.map(cell(side)))));
}

/** A use of a verb, with the verb marked and each complement named. */
function attestingSentence({ text, line, is_parsed, stretches }) {
  const stretch = ([words, mark]) => {
    if (mark === "verb") return html("mark", {}, words);
    return mark ? html("span", { class: "complement" }, words, html("small", {}, mark)) : words;
  };
  const place = `${text}:${line}${is_parsed ? "" : ", not parsed"}`;
  return html("li", { class: "sentence" }, stretches.map(stretch), " ", html("span", { class: "place" }, place));
}

function evidenceList(reasons) {
  const item = ({ text, alignment, sentence }) =>
    sentence ? attestingSentence(sentence) : html("li", {}, alignment ? ["aligned: ", aligned(alignment)] : text);
  return html("ul", { class: "evidence" }, reasons.map(item));
}

function corpusLines(lines) {
  if (!lines.length) return html("p", { class: "faint" }, "Not found in the corpus.");
  const row = ({ text, line, left, word, right }) =>
    html("tr", {}, html("td", {},
      left, /['’(]$/.test(left) ? "" : " ", html("mark", {}, word), /['’]$/.test(word) || /^[,.)]/.test(right) ? "" : " ", right,
      " ", html("span", { class: "place" }, `${text}:${line}`)));
  return html("table", { class: "lines" }, lines.map(row));
}

/** A table whose first column names its rows and whose others hold numbers. */
function figures(headings, rows) {
  const row = (tag) => (cells) => html("tr", {}, cells.map((cell, index) => html(tag, { class: index > 0 && "number" }, cell)));
  return html("div", { class: "wide" }, html("table", { class: "list figures" }, html("thead", {}, row("th")(headings)), html("tbody", {}, rows.map(row("td")))));
}
