//! The routes that find, add, edit, remove and fuse lexemes.

use axum::Json;
use axum::http::StatusCode;
use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::answer::{Answer, App, Done, Nothing, Routes, read, write};
use super::extract::{Flag, Id, Paging, Parameters, Signed};
use crate::store::{
    Edit, Fusion, FusionPreview, LexemePage, Map, NewLexeme, Page, Removal, SearchHit, Store,
    Window,
};
use crate::workbench::Refusal;

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(search, add_lexeme))
        .routes(routes!(lexeme, edit_lexeme, remove_lexeme))
        .routes(routes!(preview_fusion, fuse))
        .routes(routes!(map))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct SearchQuery {
    /// Case and accents are forgiven; from three letters, one slip too. Empty lists all.
    #[serde(default)]
    q: String,
}

/// Search by lemma or form, best matches first.
#[utoipa::path(get, path = "/api/lexemes", params(SearchQuery, Paging),
    responses((status = OK, body = Page<SearchHit>)))]
async fn search(
    app: App,
    Parameters(query): Parameters<SearchQuery>,
    window: Window,
) -> Answer<Page<SearchHit>> {
    read(&app, move |store| store.search(&query.q, window)).await
}

/// Add a lexeme.
#[utoipa::path(post, path = "/api/lexemes", request_body = NewLexeme,
    responses((status = CREATED, body = Done<LexemePage>)))]
async fn add_lexeme(
    app: App,
    Signed(by, new): Signed<NewLexeme>,
) -> Result<(StatusCode, Json<Done<LexemePage>>), Refusal> {
    let added = write(&app, by, move |store, annotator| {
        let (id, action) = store.add(&new, annotator)?;
        Ok((store.lexeme(id)?, action))
    });
    Ok((StatusCode::CREATED, added.await?))
}

/// Everything about a lexeme.
#[utoipa::path(get, path = "/api/lexemes/{id}", params(("id" = i64, Path)),
    responses((status = OK, body = LexemePage)))]
async fn lexeme(app: App, Id(id): Id<i64>) -> Answer<LexemePage> {
    read(&app, move |store| store.lexeme(id)).await
}

/// Correct a lexeme's name, values, tags or cells, or validate some values.
///
/// The other fields that GET returns are ignored, and any further one is refused.
#[utoipa::path(patch, path = "/api/lexemes/{id}", params(("id" = i64, Path)), request_body = Edit,
    responses((status = OK, body = Done<LexemePage>)))]
async fn edit_lexeme(
    app: App,
    Id(id): Id<i64>,
    Signed(by, edit): Signed<Edit>,
) -> Answer<Done<LexemePage>> {
    write(&app, by, move |store, annotator| {
        let action = store.edit(id, &edit, annotator)?;
        Ok((store.lexeme(id)?, action))
    })
    .await
}

/// Remove a lexeme, with the links to it and its questions.
#[utoipa::path(delete, path = "/api/lexemes/{id}", params(("id" = i64, Path)),
    request_body = Removal, responses((status = OK, body = Done<Nothing>)))]
async fn remove_lexeme(
    app: App,
    Id(id): Id<i64>,
    Signed(by, removal): Signed<Removal>,
) -> Answer<Done<Nothing>> {
    write(&app, by, move |store, annotator| {
        Ok((Nothing {}, store.remove(id, &removal, annotator)?))
    })
    .await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct FusionQuery {
    /// The lexeme that stays.
    into: i64,
    #[serde(default)]
    keep_lemma: Flag,
}

/// What fusing this lexeme into another would give. Nothing is changed.
#[utoipa::path(get, path = "/api/lexemes/{id}/fusion", params(("id" = i64, Path), FusionQuery),
    responses((status = OK, body = FusionPreview)))]
async fn preview_fusion(
    app: App,
    Id(id): Id<i64>,
    Parameters(query): Parameters<FusionQuery>,
) -> Answer<FusionPreview> {
    // The fusion is tried out, which needs the connection that writes.
    let preview =
        move |store: &mut Store| store.preview_fusion(id, query.into, query.keep_lemma.is_set());
    Ok(Json(app.pool.write(preview).await?))
}

/// Fuse this lexeme into another, and give that one.
#[utoipa::path(post, path = "/api/lexemes/{id}/fusion", params(("id" = i64, Path)),
    request_body = Fusion, responses((status = OK, body = Done<LexemePage>)))]
async fn fuse(
    app: App,
    Id(id): Id<i64>,
    Signed(by, fusion): Signed<Fusion>,
) -> Answer<Done<LexemePage>> {
    write(&app, by, move |store, annotator| {
        let (survivor, action) = store.fuse(id, &fusion, annotator)?;
        Ok((store.lexeme(survivor)?, action))
    })
    .await
}

/// The lexemes that have a place on the map.
#[utoipa::path(get, path = "/api/map", responses((status = OK, body = Map)))]
async fn map(app: App) -> Answer<Map> {
    read(&app, Store::map).await
}
