//! The routes of cards.

use std::time::Instant;

use axum::{Extension, Json};
use serde::Deserialize;
use serde_json::json;

use super::extract::{Id, Parameters, Signed};
use super::{Answer, App, done, read};
use crate::store::{CardDecisionRequest, CardFilter};
use crate::workbench::guard::Caller;

/// Lists pending cards. A caller who gives a name or a sitting gets cards that nobody else holds,
/// and takes a lease on them.
pub(super) async fn list(
    app: App,
    Extension(caller): Extension<Caller>,
    parameters: Parameters,
) -> Answer {
    let (named, window) = (parameters.named::<String>("annotator")?, parameters.window()?);
    let mut filter = CardFilter {
        kind: parameters.named("kind")?,
        cluster: parameters.optional_number("cluster", 0..=u32::MAX)?,
        annotator: caller.clone().name(named.clone()),
        except: Vec::new(),
    };
    let holder = parameters.named("sitting")?.or(caller.0).or(named);
    let Some(holder) = holder.filter(|_| !app.policy.read_only) else {
        return read(&app, move |store| store.cards(&filter, window)).await;
    };
    // The lock is held until the cards are leased, or two people who ask at once would get the same
    // ones.
    let mut leases = app.leases.lock().await;
    filter.except = leases.held_by_others(&holder, Instant::now());
    let page = app.pool.read(move |store| store.cards(&filter, window)).await?;
    leases.take(holder, page.items.iter().map(|card| card.number), Instant::now());
    Ok(Json(json!(page)))
}

pub(super) async fn show(app: App, Id(id): Id<String>) -> Answer {
    read(&app, move |store| store.card(&id)).await
}

pub(super) async fn settle(
    app: App,
    Id(id): Id<String>,
    Signed { annotator, content }: Signed<CardDecisionRequest>,
) -> Answer {
    let (card, action) =
        app.pool.write(move |store| store.settle(&id, &content, &annotator)).await?;
    done(card, action)
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Checklist {
    #[serde(default)]
    accept: Vec<String>,
    #[serde(default)]
    reject: Vec<String>,
}

pub(super) async fn decide_several(
    app: App,
    Signed { annotator, content }: Signed<Checklist>,
) -> Answer {
    let action = app
        .pool
        .write(move |store| store.decide_several(&content.accept, &content.reject, &annotator));
    done(json!({}), action.await?)
}
