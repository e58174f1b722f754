//! The routes of double annotation.

use serde::Deserialize;
use serde_json::json;

use super::extract::{EmptyBody, Parameters, Signed};
use super::{Answer, App, done, read};
use crate::store::Store;

pub(super) async fn figures(app: App) -> Answer {
    app.policy.refuse_the_public("the annotators' agreement is")?;
    read(&app, Store::agreement).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub(super) struct Share {
    share: f64,
}

pub(super) async fn set_share(app: App, Signed { annotator, content }: Signed<Share>) -> Answer {
    app.pool.write(move |store| store.set_double_share(content.share, &annotator)).await?;
    figures(app).await
}

pub(super) async fn disputes(app: App, parameters: Parameters) -> Answer {
    app.policy.refuse_the_public("the annotators' agreement is")?;
    let window = parameters.window()?;
    read(&app, move |store| store.disputes(window)).await
}

pub(super) async fn release(app: App, Signed { annotator, .. }: Signed<EmptyBody>) -> Answer {
    let (settled, action) = app.pool.write(move |store| store.release_waiting(&annotator)).await?;
    done(json!({ "settled": settled }), action)
}
