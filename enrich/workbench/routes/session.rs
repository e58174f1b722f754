//! The routes that say what a server offers, and to whom.

use std::collections::BTreeMap;

use axum::http::HeaderMap;
use axum::{Extension, Json};
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::answer::{Answer, App, Routes, read};
use crate::formats::upos::UPOS;
use crate::lexicon::{CardRules, Kind};
use crate::store::{Progress, Store};
use crate::workbench::Refusal;
use crate::workbench::caller::Caller;
use crate::workbench::guard::{Admission, bearer};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(session, trade_ticket)).routes(routes!(progress))
}

#[derive(Serialize, ToSchema)]
struct Session {
    /// The holder of the token, where tokens are needed.
    annotator: Option<String>,
    read_only: bool,
    /// Whether anyone is let in, and so sees no names, no history and no whole texts.
    is_public: bool,
    has_corpus_lines: bool,
    /// Whether the server offers uploads and runs.
    has_project: bool,
    /// It changes when the project is started over or restored. A write that gives another as the
    /// header Enrich-Generation is refused.
    generation: String,
    ud_tags: Vec<&'static str>,
    card_rules: BTreeMap<Kind, CardRules>,
}

/// Who the token names, and what is possible.
#[utoipa::path(get, path = "/api/session", responses((status = OK, body = Session)))]
async fn session(app: App, Extension(caller): Extension<Caller>) -> Json<Session> {
    Json(Session {
        annotator: caller.holder,
        read_only: app.policy.read_only,
        is_public: app.policy.public_view().is_some(),
        has_corpus_lines: app.policy.public_view().is_none_or(|view| view.has_corpus_lines),
        has_project: app.open_project.is_some(),
        generation: app.generation(),
        ud_tags: UPOS.to_vec(),
        card_rules: Kind::ALL.into_iter().map(|kind| (kind, kind.card_rules())).collect(),
    })
}

#[derive(Serialize, ToSchema)]
struct TradedKey {
    key: String,
}

/// The key, for the ticket that a browser was started with. The ticket is then spent.
#[utoipa::path(post, path = "/api/session", responses((status = OK, body = TradedKey)))]
async fn trade_ticket(app: App, headers: HeaderMap) -> Answer<TradedKey> {
    let Admission::Key(key) = &app.policy.admission else {
        return Err(Refusal::bad_request("this server has no key"));
    };
    key.spend(bearer(&headers));
    Ok(Json(TradedKey { key: key.secret().to_owned() }))
}

/// Counts by kind and status, the parts of speech in use, and the running words that are explained.
#[utoipa::path(get, path = "/api/progress", responses((status = OK, body = Progress)))]
async fn progress(app: App) -> Answer<Progress> {
    read(&app, Store::progress).await
}
