//! What the routes have in common: their state, and the shapes of their answers.

use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;

use crate::store::{Store, StoreError};
use crate::workbench::{Refusal, Workbench};

pub(super) type Routes = OpenApiRouter<Arc<Workbench>>;
pub(super) type App = State<Arc<Workbench>>;
pub(super) type Answer<T> = Result<Json<T>, Refusal>;

/// The answer to a write.
#[derive(Serialize, ToSchema)]
pub(super) struct Done<T> {
    #[serde(flatten)]
    pub(super) made: T,
    /// The action that it made, or null if all was already so.
    pub(super) action: Option<i64>,
}

#[derive(Serialize, ToSchema)]
pub(super) struct Nothing {}

pub(super) async fn read<T: Send + 'static>(
    app: &App,
    work: impl FnOnce(&Store) -> Result<T, StoreError> + Send + 'static,
) -> Answer<T> {
    Ok(Json(app.pool.read(work).await?))
}

/// Does `work` in the name of `annotator`. It gives what it made, and its action.
pub(super) async fn write<T: Send + 'static>(
    app: &App,
    annotator: String,
    work: impl FnOnce(&mut Store, &str) -> Result<(T, Option<i64>), StoreError> + Send + 'static,
) -> Answer<Done<T>> {
    let (made, action) = app.pool.write(move |store| work(store, &annotator)).await?;
    Ok(Json(Done { made, action }))
}
