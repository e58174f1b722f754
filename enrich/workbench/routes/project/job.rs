//! The routes that start a project's run, follow it and cancel it.

use axum::Json;
use axum::http::StatusCode;
use serde::Serialize;
use utoipa::ToSchema;
use utoipa_axum::routes;

use super::access::ProjectAccess;
use crate::workbench::Refusal;
use crate::workbench::open_project::Job;
use crate::workbench::open_project::progress::JobProgress;
use crate::workbench::routes::answer::{Answer, Routes};
use crate::workbench::routes::extract::{EmptyBody, Signed};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(job, run, cancel))
}

#[derive(Serialize, ToSchema)]
struct LatestJob {
    job: Option<JobProgress>,
}

/// The run that is going on, or else the last, unless that failed on what has changed since.
#[utoipa::path(get, path = "/api/project/job", responses((status = OK, body = LatestJob)))]
async fn job(ProjectAccess(open_project): ProjectAccess) -> Json<LatestJob> {
    let mut job = open_project.job();
    job.take_if(|job| job.is_outdated_failure(&open_project.folder));
    Json(LatestJob { job: job.as_ref().map(Job::progress) })
}

/// Start a run, unless one is going on.
#[utoipa::path(post, path = "/api/project/job", request_body = Option<EmptyBody>,
    responses((status = OK, body = LatestJob)))]
async fn run(access: ProjectAccess, Signed(by, _): Signed<EmptyBody>) -> Answer<LatestJob> {
    {
        let mut job = access.0.job();
        if !job.as_ref().is_some_and(Job::is_running) {
            let failure = |error| {
                Refusal::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    format!("cannot start a run: {error}"),
                )
            };
            *job = Some(Job::start(&access.0.folder, &by.name).map_err(failure)?);
        }
    }
    Ok(job(access).await)
}

/// Cancel the run.
#[utoipa::path(delete, path = "/api/project/job", responses((status = OK, body = LatestJob)))]
async fn cancel(access: ProjectAccess) -> Json<LatestJob> {
    if let Some(job) = &*access.0.job() {
        job.cancel();
    }
    job(access).await
}
