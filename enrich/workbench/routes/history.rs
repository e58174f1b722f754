//! The routes of the history, and undoing.

use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Routes, read, write};
use super::extract::{EmptyBody, Id, Paging, Signed};
use crate::store::{HistoryEntry, Page, Store, StoreError, Window};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(history)).routes(routes!(undo)).routes(routes!(undo_last))
}

/// The history, latest first.
#[utoipa::path(get, path = "/api/actions", params(Paging),
    responses((status = OK, body = Page<HistoryEntry>)))]
async fn history(app: App, window: Window) -> Answer<Page<HistoryEntry>> {
    app.policy.refuse_the_public("the history is")?;
    read(&app, move |store| store.history(window)).await
}

#[derive(Serialize, ToSchema)]
struct Undone {
    /// What was undone or done again, in words.
    outcome: String,
}

fn undo_action(
    store: &mut Store,
    id: i64,
    annotator: &str,
) -> Result<(Undone, Option<i64>), StoreError> {
    let (outcome, action) = store.undo(id, annotator)?;
    Ok((Undone { outcome }, action))
}

/// Reverse an action by a new one.
#[utoipa::path(post, path = "/api/actions/{id}/undo", params(("id" = i64, Path)),
    request_body = Option<EmptyBody>, responses((status = OK, body = Done<Undone>)))]
async fn undo(app: App, Id(id): Id<i64>, Signed(by, _): Signed<EmptyBody>) -> Answer<Done<Undone>> {
    write(&app, by, move |store, annotator| undo_action(store, id, annotator)).await
}

/// Undo the latest of your own actions that still stands.
///
/// Those are the actions under your name, and those without a name from your sitting.
#[utoipa::path(post, path = "/api/undo", request_body = Option<EmptyBody>,
    responses((status = OK, body = Done<Undone>)))]
async fn undo_last(app: App, Signed(by, _): Signed<EmptyBody>) -> Answer<Done<Undone>> {
    let (person, workbench) = (by.clone(), app.0.clone());
    write(&app, by, move |store, annotator| {
        let unsigned = workbench.unsigned_actions.of(&person);
        let last =
            store.last_own_action(|id, name| person.is_called(name) || unsigned.contains(&id))?;
        let id = last.ok_or_else(|| StoreError::NotFound("you have nothing to undo".into()))?;
        undo_action(store, id, annotator)
    })
    .await
}
