//! The routes of double annotation.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Routes, read, write};
use super::extract::{EmptyBody, Paging, Signed};
use crate::store::{Agreement, Dispute, Page, Store, Window};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(agreement, set_share))
        .routes(routes!(disputes))
        .routes(routes!(release))
}

/// The share of the cards that goes to two annotators, and how well each pair agrees.
#[utoipa::path(get, path = "/api/agreement", responses((status = OK, body = Agreement)))]
async fn agreement(app: App) -> Answer<Agreement> {
    app.policy.refuse_the_public("the annotators' agreement is")?;
    read(&app, Store::agreement).await
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Share {
    share: f64,
}

/// Set the share of the cards that goes to two annotators.
#[utoipa::path(patch, path = "/api/agreement", request_body = Share,
    responses((status = OK, body = Agreement)))]
async fn set_share(app: App, Signed(by, Share { share }): Signed<Share>) -> Answer<Agreement> {
    app.pool.write(move |store| store.set_double_share(share, &by.name)).await?;
    agreement(app).await
}

/// The cards on which two annotators disagree, highest priority first.
#[utoipa::path(get, path = "/api/agreement/disputes", params(Paging),
    responses((status = OK, body = Page<Dispute>)))]
async fn disputes(app: App, window: Window) -> Answer<Page<Dispute>> {
    app.policy.refuse_the_public("the annotators' agreement is")?;
    read(&app, move |store| store.disputes(window)).await
}

#[derive(Serialize, ToSchema)]
struct Released {
    settled: usize,
}

/// Settle each card that has one answer by that answer.
#[utoipa::path(post, path = "/api/agreement/release", request_body = Option<EmptyBody>,
    responses((status = OK, body = Done<Released>)))]
async fn release(app: App, Signed(by, _): Signed<EmptyBody>) -> Answer<Done<Released>> {
    write(&app, by, |store, annotator| {
        let (settled, action) = store.release_waiting(annotator)?;
        Ok((Released { settled }, action))
    })
    .await
}
