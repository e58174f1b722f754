//! The routes that list propositions and decide them, one at a time or in bulk.

use std::time::Instant;

use axum::{Extension, Json};
use serde::Deserialize;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Nothing, Routes, page_without, read, write};
use super::extract::{Asker, EmptyBody, Flag, Id, Paging, Parameters, Signed};
use crate::files::limits::within;
use crate::lexicon::{Kind, Verdict};
use crate::store::{
    BulkOutcome, ChangeCount, DecisionRequest, Filter, Page, Preview, PropositionDetails,
    ReviewStatus, Selection, Store, StoredItem, Window,
};
use crate::workbench::Refusal;
use crate::workbench::caller::Caller;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(propositions))
        .routes(routes!(proposition))
        .routes(routes!(decide, reopen))
        .routes(routes!(decide_several))
        .routes(routes!(changes))
        .routes(routes!(preview_bulk))
        .routes(routes!(decide_bulk))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct QueueQuery {
    status: Option<ReviewStatus>,
    kind: Option<Kind>,
    upos: Option<String>,
    #[serde(default)]
    min_confidence: f64,
    /// Whether to hold those that are returned, and get none that another holds, as with cards.
    #[serde(default)]
    hold: Flag,
}

/// Propositions, most confident first.
#[utoipa::path(get, path = "/api/propositions", params(QueueQuery, Asker, Paging),
    responses((status = OK, body = Page<StoredItem>)))]
async fn propositions(
    app: App,
    Extension(caller): Extension<Caller>,
    Parameters(query): Parameters<QueueQuery>,
    Parameters(asker): Parameters<Asker>,
    window: Window,
) -> Answer<Page<StoredItem>> {
    let QueueQuery { status, kind, upos, min_confidence, hold } = query;
    within("min_confidence", min_confidence, 0.0..=1.0).map_err(Refusal::bad_request)?;
    let filter = Filter { status, kind, upos, min_confidence };
    let (person, mut left_out) = (asker.person(caller), asker.passed_over()?);
    let list = move |store: &Store, left_out| {
        page_without(
            &left_out,
            |item: &StoredItem| &item.id,
            window,
            |window| store.propositions(&filter, window),
        )
    };
    if !hold.is_set() || app.policy.read_only || !person.is_known() {
        return read(&app, move |store| list(store, left_out)).await;
    }
    let mut leases = app.queue_leases.lock().await;
    left_out.extend(leases.renew(&person, Instant::now()));
    let page = app.pool.read(move |store| list(store, left_out)).await?;
    leases.take(person, page.items.iter().map(|item| item.id.clone()), Instant::now());
    Ok(Json(page))
}

/// A proposition with its entries and corpus lines.
#[utoipa::path(get, path = "/api/propositions/{id}", params(("id" = String, Path)),
    responses((status = OK, body = PropositionDetails)))]
async fn proposition(app: App, Id(id): Id<String>) -> Answer<PropositionDetails> {
    read(&app, move |store| store.case(&id)).await
}

/// Accept or reject. Repeating a decision changes nothing.
#[utoipa::path(post, path = "/api/propositions/{id}/decision", params(("id" = String, Path)),
    request_body = DecisionRequest, responses((status = OK, body = Done<StoredItem>)))]
async fn decide(
    app: App,
    Id(id): Id<String>,
    Signed(by, request): Signed<DecisionRequest>,
) -> Answer<Done<StoredItem>> {
    write(&app, by, move |store, annotator| store.decide(&id, &request, annotator)).await
}

/// Make it pending again, and take back what accepting it added.
#[utoipa::path(delete, path = "/api/propositions/{id}/decision", params(("id" = String, Path)),
    request_body = Option<EmptyBody>, responses((status = OK, body = Done<StoredItem>)))]
async fn reopen(
    app: App,
    Id(id): Id<String>,
    Signed(by, _): Signed<EmptyBody>,
) -> Answer<Done<StoredItem>> {
    write(&app, by, move |store, annotator| store.reopen(&id, annotator)).await
}

#[derive(Default, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
struct Checklist {
    accept: Vec<String>,
    reject: Vec<String>,
}

/// Accept and reject any propositions, as one action.
#[utoipa::path(post, path = "/api/decisions", request_body = Checklist,
    responses((status = OK, body = Done<Nothing>)))]
async fn decide_several(app: App, Signed(by, list): Signed<Checklist>) -> Answer<Done<Nothing>> {
    write(&app, by, move |store, annotator| {
        Ok((Nothing {}, store.decide_several(&list.accept, &list.reject, annotator)?))
    })
    .await
}

/// Spelling changes that are the only one of some pending propositions.
#[utoipa::path(get, path = "/api/changes", responses((status = OK, body = Vec<ChangeCount>)))]
async fn changes(app: App) -> Answer<Vec<ChangeCount>> {
    read(&app, Store::changes).await
}

#[derive(Deserialize, ToSchema)]
struct PreviewRequest {
    selection: Selection,
    /// Each seed draws another sample.
    #[serde(default)]
    seed: u64,
    /// Propositions that are to stay pending. The preview lists those that it selects.
    #[serde(default)]
    except: Vec<String>,
}

/// What a bulk decision would decide. Of over 1,000, the first and last 500 are listed.
#[utoipa::path(post, path = "/api/bulk/preview", request_body = PreviewRequest,
    responses((status = OK, body = Preview)))]
async fn preview_bulk(app: App, Signed(_, request): Signed<PreviewRequest>) -> Answer<Preview> {
    read(&app, move |store| store.preview(&request.selection, request.seed, &request.except)).await
}

#[derive(Deserialize, ToSchema)]
struct BulkRequest {
    selection: Selection,
    /// That of the preview.
    digest: String,
    /// The propositions that are to stay pending.
    #[serde(default)]
    except: Vec<String>,
    verdict: Verdict,
    note: Option<String>,
}

/// Decide what was previewed, as one action.
#[utoipa::path(post, path = "/api/bulk", request_body = BulkRequest,
    responses((status = OK, body = Done<BulkOutcome>)))]
async fn decide_bulk(app: App, Signed(by, bulk): Signed<BulkRequest>) -> Answer<Done<BulkOutcome>> {
    let BulkRequest { selection, digest, except, verdict, note } = bulk;
    let request = DecisionRequest { verdict, note, correction: None };
    write(&app, by, move |store, annotator| {
        store.decide_selection(&selection, &digest, &except, &request, annotator)
    })
    .await
}
