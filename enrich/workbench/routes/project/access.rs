//! The open project, as its routes reach it.

use std::path::Path;
use std::sync::Arc;

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::Serialize;
use utoipa::ToSchema;

use crate::RunError;
use crate::workbench::folder::ProjectFolder;
use crate::workbench::open_project::{Job, OpenProject};
use crate::workbench::pool::blocking;
use crate::workbench::{Refusal, Workbench};

/// Extracts the open project. Only a server that `enrich open` started has one, and any other
/// refuses the request before it reads the body.
pub(super) struct ProjectAccess(pub(super) Arc<OpenProject>);

impl FromRequestParts<Arc<Workbench>> for ProjectAccess {
    type Rejection = Refusal;

    async fn from_request_parts(_: &mut Parts, app: &Arc<Workbench>) -> Result<Self, Refusal> {
        let cause =
            "this server offers neither uploads nor runs; `enrich open` starts one that does";
        app.open_project.clone().map(Self).ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, cause))
    }
}

impl ProjectAccess {
    pub(super) async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&ProjectFolder) -> Result<T, RunError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let open_project = self.0.clone();
        blocking(move || work(&open_project.folder)).await?.map_err(|error| self.refusal(&error))
    }

    pub(super) fn refusal(&self, error: &RunError) -> Refusal {
        Refusal::of_run(error, self.0.folder.remark(&error.notice()))
    }

    pub(super) fn refuse_while_running(&self) -> Result<(), Refusal> {
        match self.0.job().as_ref().is_some_and(Job::is_running) {
            true => {
                Err(Refusal::new(StatusCode::CONFLICT, "a run is going on; wait, or cancel it"))
            }
            false => Ok(()),
        }
    }

    /// Forgets the project that another has replaced.
    pub(super) async fn begin_generation(&self, workbench: &Workbench) {
        *self.0.job() = None;
        workbench.begin_generation().await;
    }

    pub(super) fn kept_at(&self, path: &Path) -> Json<SetAside> {
        Json(SetAside { kept_at: self.0.folder.shortened(&path.to_string_lossy()) })
    }
}

#[derive(Serialize, ToSchema)]
pub(super) struct SetAside {
    kept_at: String,
}
