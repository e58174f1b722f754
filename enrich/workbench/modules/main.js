// The entry point: the pages that are modules join those of app.js.

import { lexemeView, session, start } from "../app.js";
import { agreementView } from "./agreement.js";
import { bulkView } from "./bulk.js";
import { cardsView } from "./cards.js";
import { checklist } from "./checklist.js";
import { concordanceView } from "./concordance.js";
import { downloadView } from "./download.js";
import { editor } from "./editor.js";
import { fusionView } from "./fusion.js";
import { followJob } from "./job.js";
import { mapView } from "./map.js";
import { projectView } from "./project.js";
import { textsView } from "./texts.js";

// A file that misses its drop zone would otherwise replace the page.
for (const name of ["dragover", "drop"]) window.addEventListener(name, (event) => event.dataTransfer.types.includes("Files") && event.preventDefault());

await start({
  project: projectView,
  cards: cardsView,
  bulk: bulkView,
  concordance: concordanceView,
  texts: textsView,
  map: mapView,
  agreement: agreementView,
  download: downloadView,
  fusion: fusionView,
  lexeme: (parameters) => lexemeView(parameters, checklist, editor),
});
if (session.has_project) await followJob();
