//! The routes of the history, and undoing.

use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Nothing, Routes, read, write};
use super::extract::{EmptyBody, Id, Paging, Signed};
use crate::store::{HistoryEntry, Page, Window};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(history)).routes(routes!(undo))
}

/// The history, latest first.
#[utoipa::path(get, path = "/api/actions", params(Paging),
    responses((status = OK, body = Page<HistoryEntry>)))]
async fn history(app: App, window: Window) -> Answer<Page<HistoryEntry>> {
    app.policy.refuse_the_public("the history is")?;
    read(&app, move |store| store.history(window)).await
}

/// Reverse an action by a new one.
#[utoipa::path(post, path = "/api/actions/{id}/undo", params(("id" = i64, Path)),
    request_body = Option<EmptyBody>, responses((status = OK, body = Done<Nothing>)))]
async fn undo(
    app: App,
    Id(id): Id<i64>,
    Signed(by, _): Signed<EmptyBody>,
) -> Answer<Done<Nothing>> {
    write(&app, by, move |store, annotator| Ok((Nothing {}, store.undo(id, annotator)?))).await
}
