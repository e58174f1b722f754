// The entry point, with the table of pages.

import { guardClicks } from "./core/actions.js";
import { prepareBar } from "./core/bar.js";
import { listenToKeys } from "./core/keys.js";
import { startRouter } from "./core/router.js";
import { canWrite, session, takeKey } from "./core/session.js";
import { followJob } from "./parts/job.js";
import { agreementView } from "./views/agreement.js";
import { bulkView } from "./views/bulk.js";
import { cardsView } from "./views/cards.js";
import { concordanceView } from "./views/concordance.js";
import { downloadView } from "./views/download.js";
import { fusionView } from "./views/fusion.js";
import { historyView } from "./views/history.js";
import { lexemeView } from "./views/lexeme.js";
import { mapView } from "./views/map.js";
import { projectView } from "./views/project.js";
import { queueView } from "./views/queue.js";
import { searchView } from "./views/search.js";
import { textsView } from "./views/texts.js";

const always = () => true;
const isPrivate = () => !session.is_public;

/** A page with a `label` stands in the bar under its `group`. `isOffered` says whether this server has it. */
const PAGES = {
  cards: { group: "Review", label: "Cards", key: "k", view: cardsView, isOffered: canWrite },
  queue: { group: "Review", label: "Queue", key: "q", view: queueView, isOffered: always },
  bulk: { group: "Review", label: "In bulk", key: "m", view: bulkView, isOffered: canWrite },
  agreement: { group: "Review", label: "Agreement", key: "i", view: agreementView, isOffered: canWrite },
  search: { group: "Lexicon", label: "Search", key: "/", view: searchView, isOffered: always },
  map: { group: "Lexicon", label: "Map", key: "g", view: mapView, isOffered: always },
  lexeme: { group: "Lexicon", view: lexemeView, isOffered: always },
  fusion: { group: "Lexicon", view: fusionView, isOffered: canWrite },
  texts: { group: "Corpus", label: "Texts", key: "t", view: textsView, isOffered: isPrivate },
  concordance: { group: "Corpus", label: "Concordance", view: concordanceView, isOffered: () => session.has_corpus_lines },
  project: { group: "Project", label: "Files and run", key: "p", view: projectView, isOffered: () => session.has_project },
  download: { group: "Project", label: "Download", key: "d", view: downloadView, isOffered: isPrivate },
  history: { group: "Project", label: "History", key: "h", view: historyView, isOffered: isPrivate },
};

// A file that misses its drop zone would otherwise replace the page.
for (const name of ["dragover", "drop"]) {
  window.addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());
}

await takeKey();
guardClicks();
listenToKeys(PAGES);
prepareBar();
await startRouter(PAGES);
if (session.has_project) await followJob();
