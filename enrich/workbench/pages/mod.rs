//! The pages, which are ES modules inside the binary.
//!
//! `core` has the mechanisms that every page relies on, `views` a file for each page, and `parts`
//! what the views are made of.

use axum::Router;
use axum::http::header;
use axum::routing::get;

macro_rules! files {
    ($($name:literal)*) => { [$((concat!("/", $name), include_str!($name))),*] };
}

const FILES: &[(&str, &str)] = &files!(
    "main.js" "style.css"
    "core/actions.js" "core/api.js" "core/bar.js" "core/drafts.js" "core/filters.js" "core/keys.js"
    "core/message.js" "core/router.js" "core/session.js"
    "parts/answers.js" "parts/card.js" "parts/checklist.js" "parts/editor.js" "parts/files.js"
    "parts/graph.js" "parts/history.js" "parts/job.js" "parts/lexicon.js" "parts/settings.js" "parts/skipped.js"
    "parts/table.js" "parts/tags.js" "parts/transfer.js" "parts/uploads.js" "parts/viewport.js"
    "parts/widgets.js"
    "views/agreement.js" "views/bulk.js" "views/cards.js" "views/concordance.js" "views/download.js"
    "views/fusion.js" "views/history.js" "views/lexeme.js" "views/map.js" "views/project.js"
    "views/queue.js" "views/search.js" "views/texts.js"
);

/// The page, and what it shares with the reports. Those hold their script inline, where it exports
/// nothing.
const SHARED: [(&str, &str); 3] = [
    ("/", include_str!("index.html")),
    ("/base.css", include_str!("../../report/assets/base.css")),
    (
        "/base.js",
        concat!(
            include_str!("../../report/assets/base.js"),
            "export { byId, corpusLines, counted, evidenceList, html, meter, svg, thousands };"
        ),
    ),
];

pub(super) fn routes<S: Clone + Send + Sync + 'static>() -> Router<S> {
    let mut router = Router::new();
    for &(path, content) in FILES.iter().chain(&SHARED) {
        let kind = match path.rsplit('.').next() {
            Some("js") => "text/javascript; charset=utf-8",
            Some("css") => "text/css; charset=utf-8",
            _ => "text/html; charset=utf-8",
        };
        router = router.route(path, get(([(header::CONTENT_TYPE, kind)], content)));
    }
    router
}
