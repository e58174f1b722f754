//! The JSON routes. `openapi.json` describes them, and tests check that the two agree.

mod agreement;
mod cards;
mod corpus;
mod download;
mod extract;
mod mending;
mod project;

use std::sync::Arc;

use axum::extract::State;
use axum::http::{HeaderMap, StatusCode};
use axum::routing::{MethodRouter, get, post};
use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use self::extract::{EmptyBody, Id, Parameters, Signed};
use super::guard::{Admission, Caller, bearer};
use super::{Refusal, Workbench};
use crate::lexicon::Verdict;
use crate::store::{DecisionRequest, Edit, Filter, NewLexeme, Selection, Store, StoreError};

pub(super) const OPENAPI: &str = include_str!("openapi.json");

type App = State<Arc<Workbench>>;
type Answer = Result<Json<Value>, Refusal>;

pub(super) fn routes() -> Vec<(&'static str, MethodRouter<Arc<Workbench>>)> {
    let mut routes = vec![
        ("/api/session", get(session).post(trade_ticket)),
        ("/api/progress", get(async |app: App| read(&app, Store::progress).await)),
        ("/api/lexemes", get(search).post(add)),
        (
            "/api/lexemes/{id}",
            get(async |app: App, Id(id)| read(&app, move |store| store.lexeme(id)).await)
                .patch(edit)
                .delete(mending::remove),
        ),
        ("/api/lexemes/{id}/fusion", get(mending::preview_fusion).post(mending::fuse)),
        ("/api/propositions", get(propositions)),
        (
            "/api/propositions/{id}",
            get(async |app: App, Id::<String>(id)| read(&app, move |store| store.case(&id)).await),
        ),
        ("/api/propositions/{id}/decision", post(decide).delete(reopen)),
        ("/api/changes", get(async |app: App| read(&app, Store::changes).await)),
        ("/api/bulk/preview", post(preview)),
        ("/api/bulk", post(decide_all)),
        ("/api/actions", get(history)),
        ("/api/actions/{id}/undo", post(undo)),
        ("/api/cards", get(cards::list)),
        ("/api/cards/{id}", get(cards::show)),
        ("/api/cards/{id}/decision", post(cards::settle)),
        ("/api/decisions", post(cards::decide_several)),
        ("/api/concordance", get(corpus::concordance)),
        ("/api/texts", get(corpus::texts)),
        ("/api/texts/{id}", get(corpus::text_page)),
        (
            "/api/map",
            get(async |app: App| Ok::<_, Refusal>(Json(app.pool.read(Store::map).await?))),
        ),
        ("/api/agreement", get(agreement::figures).patch(agreement::set_share)),
        ("/api/agreement/disputes", get(agreement::disputes)),
        ("/api/agreement/release", post(agreement::release)),
        ("/api/formats", get(download::formats)),
        ("/api/download", get(download::download)),
    ];
    routes.extend(project::routes());
    routes
}

async fn read<T: Serialize>(
    app: &App,
    work: impl FnOnce(&Store) -> Result<T, StoreError> + Send + 'static,
) -> Answer {
    Ok(Json(app.pool.read(|store| Ok(serde_json::to_value(work(store)?)?)).await?))
}

/// The answer to a write: what it made, and the action that would undo it.
fn done(made: impl Serialize, action: Option<i64>) -> Answer {
    let mut answer = json!(made);
    answer["action"] = json!(action);
    Ok(Json(answer))
}

async fn session(app: App, Extension(Caller(annotator)): Extension<Caller>) -> Json<Value> {
    let has_corpus_lines = app.policy.public_view().is_none_or(|view| view.has_corpus_lines);
    let mut session = json!({ "annotator": annotator, "read_only": app.policy.read_only, "has_corpus_lines": has_corpus_lines });
    if app.open_project.is_some() {
        session["has_project"] = json!(true);
    }
    Json(session)
}

/// Gives the key to a page that was opened with a ticket.
async fn trade_ticket(app: App, headers: HeaderMap) -> Answer {
    let Admission::Key(key) = &app.policy.admission else {
        return Err(Refusal::bad_request("this server has no key"));
    };
    key.spend(bearer(&headers));
    Ok(Json(json!({ "key": key.secret() })))
}

async fn search(app: App, parameters: Parameters) -> Answer {
    let (query, window) =
        (parameters.named::<String>("q")?.unwrap_or_default(), parameters.window()?);
    read(&app, move |store| store.search(&query, window)).await
}

async fn add(
    app: App,
    Signed { annotator, content }: Signed<NewLexeme>,
) -> Result<(StatusCode, Json<Value>), Refusal> {
    let work = move |store: &mut Store| {
        store.add(&content, &annotator).and_then(|(id, action)| Ok((store.lexeme(id)?, action)))
    };
    let (lexeme, action) = app.pool.write(work).await?;
    Ok((StatusCode::CREATED, done(lexeme, action)?))
}

async fn edit(app: App, Id(id): Id<i64>, Signed { annotator, content }: Signed<Edit>) -> Answer {
    let (action, lexeme) = app
        .pool
        .write(move |store| Ok((store.edit(id, &content, &annotator)?, store.lexeme(id)?)))
        .await?;
    done(lexeme, action)
}

async fn propositions(app: App, parameters: Parameters) -> Answer {
    let filter = Filter {
        status: parameters.named("status")?,
        kind: parameters.named("kind")?,
        upos: parameters.named("upos")?,
        min_confidence: parameters.number("min_confidence", 0.0, 0.0..=1.0)?,
    };
    let window = parameters.window()?;
    read(&app, move |store| store.propositions(&filter, window)).await
}

async fn decide(
    app: App,
    Id(id): Id<String>,
    Signed { annotator, content }: Signed<DecisionRequest>,
) -> Answer {
    let (item, action) =
        app.pool.write(move |store| store.decide(&id, &content, &annotator)).await?;
    done(item, action)
}

async fn reopen(
    app: App,
    Id(id): Id<String>,
    Signed { annotator, .. }: Signed<EmptyBody>,
) -> Answer {
    let (item, action) = app.pool.write(move |store| store.reopen(&id, &annotator)).await?;
    done(item, action)
}

#[derive(Deserialize)]
struct PreviewRequest {
    selection: Selection,
    #[serde(default)]
    seed: u64,
}

async fn preview(app: App, Signed { content, .. }: Signed<PreviewRequest>) -> Answer {
    read(&app, move |store| store.preview(&content.selection, content.seed)).await
}

#[derive(Deserialize)]
struct BulkRequest {
    selection: Selection,
    digest: String,
    #[serde(default)]
    except: Vec<String>,
    verdict: Verdict,
    note: Option<String>,
}

async fn decide_all(app: App, Signed { annotator, content }: Signed<BulkRequest>) -> Answer {
    let BulkRequest { selection, digest, except, verdict, note } = content;
    let request = DecisionRequest { verdict, note, correction: None };
    let (decided, action) = app
        .pool
        .write(move |store| store.decide_all(&selection, &digest, &except, &request, &annotator))
        .await?;
    done(json!({ "decided": decided }), action)
}

async fn history(app: App, parameters: Parameters) -> Answer {
    app.policy.refuse_the_public("the history is")?;
    let window = parameters.window()?;
    read(&app, move |store| store.history(window)).await
}

async fn undo(app: App, Id(id): Id<i64>, Signed { annotator, .. }: Signed<EmptyBody>) -> Answer {
    done(json!({}), app.pool.write(move |store| store.undo(id, &annotator)).await?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exactly_the_routes_are_documented() {
        let document: Value = serde_json::from_str(OPENAPI).unwrap();
        let documented: Vec<&String> = document["paths"].as_object().unwrap().keys().collect();
        assert_eq!(documented, routes().iter().map(|(path, _)| path).collect::<Vec<_>>());
    }
}
