//! The routes that remove a lexeme or fuse it into another.

use axum::Json;
use serde_json::json;

use super::extract::{Id, Parameters, Signed};
use super::{Answer, App, done};
use crate::store::{Fusion, Removal, Store};
use crate::workbench::Refusal;

pub(super) async fn remove(
    app: App,
    Id(id): Id<i64>,
    Signed { annotator, content }: Signed<Removal>,
) -> Answer {
    done(json!({}), app.pool.write(move |store| store.remove(id, &content, &annotator)).await?)
}

/// Previews a fusion. It changes nothing, but needs the writing connection to try the fusion out.
pub(super) async fn preview_fusion(app: App, Id(id): Id<i64>, parameters: Parameters) -> Answer {
    let into = parameters.optional_number("into", 1..=i64::MAX)?;
    let into =
        into.ok_or(Refusal::bad_request("give the id of the lexeme that stays as `into`"))?;
    let keep_lemma = parameters.flag("keep_lemma")?;
    let preview = app.pool.write(move |store| store.preview_fusion(id, into, keep_lemma)).await?;
    Ok(Json(json!(preview)))
}

pub(super) async fn fuse(
    app: App,
    Id(id): Id<i64>,
    Signed { annotator, content }: Signed<Fusion>,
) -> Answer {
    let work = move |store: &mut Store| {
        let (survivor, action) = store.fuse(id, &content, &annotator)?;
        Ok((store.lexeme(survivor)?, action))
    };
    let (lexeme, action) = app.pool.write(work).await?;
    done(lexeme, action)
}
