// The entry point: the pages that are modules join those of app.js.

import { lexemeView, start } from "../app.js";
import { bulkView } from "./bulk.js";
import { cardsView } from "./cards.js";
import { checklist } from "./checklist.js";
import { concordanceView } from "./concordance.js";
import { textsView } from "./texts.js";

start({
  cards: cardsView,
  bulk: bulkView,
  concordance: concordanceView,
  texts: textsView,
  lexeme: (parameters) => lexemeView(parameters, checklist),
});
