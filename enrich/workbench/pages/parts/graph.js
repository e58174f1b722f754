// A lexeme among its variants, as a picture.

import { html, svg } from "../base.js";
import { link } from "../core/router.js";
import { factsOf } from "./lexicon.js";

/** Main entries above, variants below; the lexeme between them, beside the others of its main entry. */
export function variantGraph(page, pending) {
  const [width, box, MOST] = innerWidth < 600 ? [340, { width: 104, height: 36 }, 3] : [560, { width: 104, height: 36 }, 5];
  const proposed = (row, id, lemma) => ({ id, lemma, status: "proposed", label: `proposed, ${row.confidence.toFixed(2)}` });
  const self = { id: page.id, lemma: page.lemma, status: `${page.status} self`, label: "this entry" };
  const mains = [
    ...factsOf(page, "variant_of").map((fact) => ({ id: fact.lexeme_id, lemma: fact.value, status: fact.status })),
    ...pending.filter((row) => row.lexeme_id === page.id).map((row) => proposed(row, row.target_id, row.target)),
  ].slice(0, MOST);
  const variants = [...page.variants, ...pending.filter((row) => row.target_id === page.id).map((row) => proposed(row, row.lexeme_id, row.lemma))];
  const siblings = page.siblings.filter((sibling) => mains.some((main) => main.id === sibling.main_id)).slice(0, MOST - 1);
  if (!mains.length && !variants.length) return html("p", { class: "faint" }, "No variant is known or likely.");

  const below = Array.from({ length: Math.ceil(variants.length / MOST) }, (_, index) => variants.slice(index * MOST, (index + 1) * MOST));
  const tiers = [mains, siblings.toSpliced(siblings.length >> 1, 0, self), ...below].filter((tier) => tier.length);
  for (const [level, tier] of tiers.entries()) {
    for (const [index, node] of tier.entries()) {
      Object.assign(node, { x: width / 2 + (index - (tier.length - 1) / 2) * (box.width + 7), y: 20 + 64 * level });
    }
  }
  const edge = (upper, lower, name) => svg("line", { class: name, x1: upper.x, y1: upper.y + box.height / 2, x2: lower.x, y2: lower.y - box.height / 2 });
  const squeezed = { textLength: box.width - 8, lengthAdjust: "spacingAndGlyphs" };
  const draw = ({ id, lemma, status, label = status, x, y }) => svg("a", { href: id && link("lexeme", { id }) }, svg("g", { class: status },
    svg("title", {}, lemma),
    svg("rect", { x: x - box.width / 2, y: y - box.height / 2, ...box, rx: 7 }),
    svg("text", { x, y: y - 1, "text-anchor": "middle", class: "word", ...(lemma.length > 12 && squeezed) }, lemma),
    svg("text", { x, y: y + 12, "text-anchor": "middle", class: "label" }, label)));
  return svg("svg", { class: "graph", viewBox: `0 0 ${width} ${64 * tiers.length - 22}`, "aria-label": "Main entries above, variants below" },
    mains.map((main) => edge(main, self, main.status)),
    siblings.map((sibling) => edge(mains.find((main) => main.id === sibling.main_id), sibling, sibling.status)),
    variants.map((variant) => edge(self, variant, variant.status)),
    tiers.flat().map(draw));
}
