//! The routes of cards.

use std::time::Instant;

use axum::{Extension, Json};
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Routes, page_without, read, write};
use super::extract::{Asker, Id, Paging, Parameters, Signed};
use crate::lexicon::Kind;
use crate::store::{Card, CardDecisionRequest, CardFilter, Page, Store, Window};
use crate::workbench::caller::Caller;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(cards)).routes(routes!(card)).routes(routes!(settle_card))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct CardQuery {
    kind: Option<Kind>,
    /// Only those whose first proposition is about a lexeme of this cluster.
    cluster: Option<u32>,
}

/// Pending cards, highest priority first.
///
/// Whoever gives a name, a token or a sitting gets no card that another holds, and holds those that
/// are returned until they ask again or five minutes pass.
#[utoipa::path(get, path = "/api/cards", params(CardQuery, Asker, Paging),
    responses((status = OK, body = Page<Card>)))]
async fn cards(
    app: App,
    Extension(caller): Extension<Caller>,
    Parameters(CardQuery { kind, cluster }): Parameters<CardQuery>,
    Parameters(asker): Parameters<Asker>,
    window: Window,
) -> Answer<Page<Card>> {
    let (person, passed_over) = (asker.person(caller), asker.passed_over()?);
    let mut filter =
        CardFilter { kind, cluster, annotator: person.name.clone(), except: Vec::new() };
    let list = move |store: &Store, filter: CardFilter| {
        page_without(
            &passed_over,
            |card: &Card| &card.id,
            window,
            |window| store.cards(&filter, window),
        )
    };
    if app.policy.read_only || !person.is_known() {
        return read(&app, move |store| list(store, filter)).await;
    }
    // The lock is held until the cards are leased, or two people who ask at once would get the same
    // ones.
    let mut leases = app.card_leases.lock().await;
    filter.except = leases.renew(&person, Instant::now());
    let page = app.pool.read(move |store| list(store, filter)).await?;
    leases.take(person, page.items.iter().map(|card| card.number), Instant::now());
    Ok(Json(page))
}

/// One card, with those of its propositions that are pending.
#[utoipa::path(get, path = "/api/cards/{id}", params(("id" = String, Path)),
    responses((status = OK, body = Card)))]
async fn card(app: App, Id(id): Id<String>) -> Answer<Card> {
    read(&app, move |store| store.card(&id)).await
}

/// Accept some propositions of a card and reject its others, as one action.
#[utoipa::path(post, path = "/api/cards/{id}/decision", params(("id" = String, Path)),
    request_body = CardDecisionRequest, responses((status = OK, body = Done<Card>)))]
async fn settle_card(
    app: App,
    Id(id): Id<String>,
    Signed(by, request): Signed<CardDecisionRequest>,
) -> Answer<Done<Card>> {
    write(&app, by, move |store, annotator| store.settle(&id, &request, annotator)).await
}
