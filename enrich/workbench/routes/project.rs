//! The routes of a project folder: its files, its settings and its job.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::answer::{Answer, App, Nothing, Routes};
use super::extract::{EmptyBody, Flag, MAX_UPLOAD_BYTES, Parameters, Signed, Upload};
use crate::files::Source;
use crate::files::observer::Recorder;
use crate::jobs::load::{LoadOptions, WorkedTable};
use crate::store::{Store, TableLoadOptions, TableLoaded, check_name};
use crate::workbench::folder::{
    FileInspection, ListedFile, ProjectFolder, ReadingSettings, Role, UploadOutcome,
};
use crate::workbench::guard::Caller;
use crate::workbench::open_project::progress::JobProgress;
use crate::workbench::open_project::{Job, OpenProject};
use crate::workbench::pool::blocking;
use crate::workbench::{Refusal, Workbench};
use crate::{RunError, Silent};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(project, set_settings, start_over))
        .routes(routes!(inspect, upload, set_aside))
        .routes(routes!(map_tags))
        .routes(routes!(demo))
        .routes(routes!(load_table))
        .routes(routes!(job, run, cancel))
        .routes(routes!(quit))
}

/// Extracts the open project. Only a server that `enrich open` started has one, and any other
/// refuses the request before it reads the body.
struct ProjectAccess(Arc<OpenProject>);

impl FromRequestParts<Arc<Workbench>> for ProjectAccess {
    type Rejection = Refusal;

    async fn from_request_parts(_: &mut Parts, app: &Arc<Workbench>) -> Result<Self, Refusal> {
        let cause =
            "this server offers neither uploads nor runs; `enrich open` starts one that does";
        app.open_project.clone().map(Self).ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, cause))
    }
}

impl ProjectAccess {
    async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&ProjectFolder) -> Result<T, RunError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let open_project = self.0.clone();
        blocking(move || work(&open_project.folder)).await?.map_err(|error| self.refusal(&error))
    }

    fn refusal(&self, error: &RunError) -> Refusal {
        Refusal::of_run(error, self.0.folder.shortened(&error.to_string()))
    }

    fn refuse_while_running(&self) -> Result<(), Refusal> {
        match self.0.job().as_ref().is_some_and(Job::is_running) {
            true => {
                Err(Refusal::new(StatusCode::CONFLICT, "a run is going on; wait, or cancel it"))
            }
            false => Ok(()),
        }
    }

    fn kept_at(&self, path: &Path) -> Json<SetAside> {
        Json(SetAside { kept_at: self.0.folder.shortened(&path.to_string_lossy()) })
    }
}

#[derive(Serialize, ToSchema)]
struct SetAside {
    kept_at: String,
}

#[derive(Serialize, ToSchema)]
struct ProjectSummary {
    folder: String,
    dictionary: Vec<ListedFile>,
    texts: Vec<ListedFile>,
    settings: ReadingSettings,
    /// The UD tag for each of the user's own parts of speech.
    tags: BTreeMap<String, String>,
    is_demo: bool,
    lexemes: usize,
    max_upload_bytes: usize,
}

/// The project's files and settings.
#[utoipa::path(get, path = "/api/project", responses((status = OK, body = ProjectSummary)))]
async fn project(access: ProjectAccess, app: App) -> Answer<ProjectSummary> {
    let lexemes = app.pool.read(Store::size).await?;
    let describe = move |folder: &ProjectFolder| {
        Ok(ProjectSummary {
            folder: folder.path.to_string_lossy().into_owned(),
            dictionary: folder.files(Role::Dictionary)?,
            texts: folder.files(Role::Texts)?,
            settings: ReadingSettings::of(&folder.project()?),
            tags: folder.tag_map()?,
            is_demo: folder.is_demo(),
            lexemes,
            max_upload_bytes: MAX_UPLOAD_BYTES,
        })
    };
    access.work(describe).await.map(Json)
}

/// Replace the settings for reading files.
#[utoipa::path(patch, path = "/api/project", request_body = ReadingSettings,
    responses((status = OK, body = ProjectSummary)))]
async fn set_settings(
    access: ProjectAccess,
    app: App,
    Signed(_, settings): Signed<ReadingSettings>,
) -> Answer<ProjectSummary> {
    access.work(move |folder| folder.set_settings(&settings)).await?;
    project(access, app).await
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct TagMapRequest {
    tags: BTreeMap<String, String>,
}

/// Map some of the user's parts of speech to UD tags, or with an empty one to none.
#[utoipa::path(patch, path = "/api/project/tags", request_body = TagMapRequest,
    responses((status = OK, body = ProjectSummary)))]
async fn map_tags(
    access: ProjectAccess,
    app: App,
    Signed(_, request): Signed<TagMapRequest>,
) -> Answer<ProjectSummary> {
    access.work(move |folder| folder.map_tags(request.tags)).await?;
    project(access, app).await
}

/// Set the project aside, and begin an empty one.
#[utoipa::path(delete, path = "/api/project", responses((status = OK, body = SetAside)))]
async fn start_over(access: ProjectAccess, app: App) -> Answer<SetAside> {
    access.refuse_while_running()?;
    let open_project = access.0.clone();
    let kept = app.pool.write(move |store| Ok(open_project.folder.start_over(store))).await?;
    *access.0.job() = None;
    Ok(access.kept_at(&kept.map_err(|error| access.refusal(&error))?))
}

/// Put the sample into an empty project.
#[utoipa::path(post, path = "/api/project/demo", responses((status = OK, body = ProjectSummary)))]
async fn demo(access: ProjectAccess, app: App) -> Answer<ProjectSummary> {
    let lexemes = app.pool.read(Store::size).await?;
    let add = move |folder: &ProjectFolder| {
        if lexemes + folder.files(Role::Dictionary)?.len() + folder.files(Role::Texts)?.len() > 0 {
            return Err(RunError::Settings("the demo would mix with your own files".into()));
        }
        folder.add_sample()
    };
    access.work(add).await?;
    project(access, app).await
}

/// Stop the server.
#[utoipa::path(post, path = "/api/project/quit", responses((status = OK, body = Nothing)))]
async fn quit(ProjectAccess(open_project): ProjectAccess) -> Json<Nothing> {
    open_project.quitting.notify_one();
    Json(Nothing {})
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct FileQuery {
    #[param(inline)]
    role: Role,
    /// As the project lists it; for an upload, without any folder.
    name: String,
    /// Whether an upload sets aside another file of this name.
    #[serde(default)]
    replace: Flag,
}

/// What is understood of a file, or why it cannot be read.
#[utoipa::path(get, path = "/api/project/file", params(FileQuery),
    responses((status = OK, body = FileInspection)))]
async fn inspect(
    access: ProjectAccess,
    Parameters(file): Parameters<FileQuery>,
) -> Answer<FileInspection> {
    access.work(move |folder| folder.inspect(file.role, &file.name)).await.map(Json)
}

/// Add a file.
#[utoipa::path(put, path = "/api/project/file", params(FileQuery),
    request_body(content_type = "application/octet-stream"), responses((status = OK, body = Nothing)))]
async fn upload(
    access: ProjectAccess,
    Parameters(file): Parameters<FileQuery>,
    Upload(bytes): Upload,
) -> Answer<Nothing> {
    let FileQuery { role, name, replace } = file;
    let taken = format!("another file is called {name}");
    match access.work(move |folder| folder.store(role, &name, &bytes, replace.is_set())).await? {
        UploadOutcome::Done => Ok(Json(Nothing {})),
        UploadOutcome::NameTaken => Err(Refusal::new(StatusCode::CONFLICT, taken)),
    }
}

/// Take an upload out of the project.
#[utoipa::path(delete, path = "/api/project/file", params(FileQuery),
    responses((status = OK, body = SetAside)))]
async fn set_aside(
    access: ProjectAccess,
    Parameters(file): Parameters<FileQuery>,
) -> Answer<SetAside> {
    access.refuse_while_running()?;
    Ok(access.kept_at(&access.work(move |folder| folder.set_aside(file.role, &file.name)).await?))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TableQuery {
    /// The file's name.
    name: String,
    annotator: Option<String>,
    #[serde(default)]
    dry_run: Flag,
    #[serde(default)]
    keep_missing: Flag,
    /// Confirms the removals, where a dry run has a `doubt` about them.
    #[serde(default)]
    force: Flag,
}

#[derive(Serialize, ToSchema)]
struct TableOutcome {
    #[serde(flatten)]
    edits: TableLoaded,
    verdicts: usize,
    warnings: Vec<String>,
}

/// Take back a table that was downloaded and edited, or load a table of verdicts.
#[utoipa::path(put, path = "/api/project/table", params(TableQuery),
    request_body(content_type = "application/octet-stream"),
    responses((status = OK, body = TableOutcome)))]
async fn load_table(
    access: ProjectAccess,
    app: App,
    Parameters(query): Parameters<TableQuery>,
    Upload(bytes): Upload,
) -> Answer<TableOutcome> {
    let annotator = Caller(None).name(query.annotator);
    check_name(&annotator)?;
    let table = TableLoadOptions {
        is_dry_run: query.dry_run.is_set(),
        keeps_missing: query.keep_missing.is_set(),
        confirms_removals: query.force.is_set(),
        is_up_to_date: false,
    };
    let open_project = access.0.clone();
    let load = move |store: &mut Store| -> Result<_, RunError> {
        let (recorder, folder) = (Recorder::new(&Silent), &open_project.folder);
        let encoding = folder.project()?.legacy_encoding().map_err(RunError::Settings)?;
        let worked =
            WorkedTable::read(Source::new(&query.name, Vec::from(bytes))?, encoding, &recorder)?;
        let options = LoadOptions { annotator: &annotator, table, ..LoadOptions::default() };
        let outcome = worked.load(store, &folder.database, options, &recorder)?;
        let nothing = || TableLoaded { is_export_known: true, ..TableLoaded::default() };
        let edits = outcome.table.unwrap_or_else(nothing);
        Ok(TableOutcome { edits, verdicts: outcome.decided, warnings: recorder.warnings() })
    };
    let loaded = app.pool.write(move |store| Ok(load(store))).await?;
    loaded.map(Json).map_err(|error| access.refusal(&error))
}

#[derive(Serialize, ToSchema)]
struct LatestJob {
    job: Option<JobProgress>,
}

/// The run that is going on, or else the last.
#[utoipa::path(get, path = "/api/project/job", responses((status = OK, body = LatestJob)))]
async fn job(ProjectAccess(open_project): ProjectAccess) -> Json<LatestJob> {
    Json(LatestJob { job: open_project.job().as_ref().map(Job::progress) })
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
            *job = Some(Job::start(&access.0.folder, &by).map_err(failure)?);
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
