//! What the routes have in common: their state, and the shapes of their answers.

use std::collections::BTreeSet;
use std::sync::Arc;

use axum::Json;
use axum::extract::State;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::router::OpenApiRouter;

use crate::store::{Page, Store, StoreError, Window};
use crate::workbench::caller::Person;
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

/// Does `work` in a person's name. It gives what it made, and its action.
pub(super) async fn write<T: Send + 'static>(
    app: &App,
    person: Person,
    work: impl FnOnce(&mut Store, &str) -> Result<(T, Option<i64>), StoreError> + Send + 'static,
) -> Answer<Done<T>> {
    let workbench = app.0.clone();
    let noted = move |store: &mut Store| workbench.unsigned_actions.noting(&person, store, work);
    let (made, action) = app.pool.write(noted).await?;
    Ok(Json(Done { made, action }))
}

/// A window on a `list` from which some items are left out by their ids.
pub(super) fn page_without<T>(
    left_out: &BTreeSet<String>,
    id: impl Fn(&T) -> &str,
    window: Window,
    list: impl FnOnce(Window) -> Result<Page<T>, StoreError>,
) -> Result<Page<T>, StoreError> {
    if left_out.is_empty() {
        return list(window);
    }
    let wider = Window { offset: 0, limit: window.offset + window.limit + left_out.len() };
    let Page { mut items, total } = list(wider)?;
    let listed = items.len();
    items.retain(|item| !left_out.contains(id(item)));
    let total = total - (listed - items.len());
    Ok(Page { items: items.into_iter().skip(window.offset).take(window.limit).collect(), total })
}
