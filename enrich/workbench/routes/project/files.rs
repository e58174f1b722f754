//! The routes that take files into a project, and out of it.

use axum::{Extension, Json};
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::access::{ProjectAccess, SetAside};
use crate::files::Source;
use crate::files::observer::Recorder;
use crate::jobs::load::{LoadOptions, WorkedTable};
use crate::store::{Store, StoreError, TableLoadOptions, TableLoaded, check_name};
use crate::workbench::Refusal;
use crate::workbench::caller::Caller;
use crate::workbench::folder::{FileInspection, Role, UploadOutcome, is_backup};
use crate::workbench::routes::answer::{Answer, App, Routes, write};
use crate::workbench::routes::extract::{Flag, Parameters, Upload};
use crate::{RunError, Silent};

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(inspect, upload, set_aside)).routes(routes!(load_table))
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

#[derive(Serialize, ToSchema)]
struct Uploaded {
    /// Whether the file was a backup, whose project this one now is.
    is_restored: bool,
}

/// Add a file, or restore a backup into an empty project.
#[utoipa::path(put, path = "/api/project/file", params(FileQuery),
    request_body(content_type = "application/octet-stream"), responses((status = OK, body = Uploaded)))]
async fn upload(
    access: ProjectAccess,
    app: App,
    Parameters(file): Parameters<FileQuery>,
    Upload(bytes): Upload,
) -> Answer<Uploaded> {
    let FileQuery { role, name, replace } = file;
    if is_backup(&bytes) {
        access.refuse_while_running()?;
        let open_project = access.0.clone();
        let restored = app
            .pool
            .write(move |store| Ok(open_project.folder.restore(&name, &bytes, store)))
            .await?;
        restored.map_err(|error| access.refusal(&error))?;
        access.begin_generation(&app).await;
        return Ok(Json(Uploaded { is_restored: true }));
    }
    let taken = Refusal::name_taken(&name);
    match access.work(move |folder| folder.store(role, &name, &bytes, replace.is_set())).await? {
        UploadOutcome::Done => Ok(Json(Uploaded { is_restored: false })),
        UploadOutcome::NameTaken => Err(taken),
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
    /// That of the dry run. If anything has been done since, the load is refused.
    as_of: Option<i64>,
}

#[derive(Serialize, ToSchema)]
struct TableOutcome {
    #[serde(flatten)]
    edits: TableLoaded,
    verdicts: usize,
    warnings: Vec<String>,
    /// The latest action before the load.
    as_of: i64,
}

/// Take back a table that was downloaded and edited, or load a table of verdicts.
#[utoipa::path(put, path = "/api/project/table", params(TableQuery),
    request_body(content_type = "application/octet-stream"),
    responses((status = OK, body = TableOutcome)))]
async fn load_table(
    access: ProjectAccess,
    app: App,
    Extension(caller): Extension<Caller>,
    Parameters(query): Parameters<TableQuery>,
    Upload(bytes): Upload,
) -> Answer<TableOutcome> {
    let person = caller.named(query.annotator);
    check_name(&person.name)?;
    let table = TableLoadOptions {
        is_dry_run: query.dry_run.is_set(),
        keeps_missing: query.keep_missing.is_set(),
        confirms_removals: query.force.is_set(),
        is_up_to_date: false,
    };
    let (open_project, previewed) = (access.0.clone(), query.as_of);
    let load = move |store: &mut Store, annotator: &str, as_of| -> Result<_, RunError> {
        let (recorder, folder) = (Recorder::new(&Silent), &open_project.folder);
        let encoding = folder.project()?.legacy_encoding().map_err(RunError::Settings)?;
        let worked =
            WorkedTable::read(Source::new(&query.name, Vec::from(bytes))?, encoding, &recorder)?;
        let options = LoadOptions { annotator, table, ..LoadOptions::default() };
        let outcome = worked.load(store, &folder.database, options, &recorder)?;
        let nothing = || TableLoaded { is_export_known: true, ..TableLoaded::default() };
        let edits = outcome.table.unwrap_or_else(nothing);
        let warnings = recorder.notices().iter().map(|notice| folder.remark(notice)).collect();
        Ok(TableOutcome { edits, verdicts: outcome.decided, warnings, as_of })
    };
    let checked = move |store: &mut Store, annotator: &str| {
        let as_of = store.latest_action()?;
        if previewed.is_some_and(|previewed| previewed != as_of) {
            return Err(StoreError::Conflict("the lexicon has changed since the preview".into()));
        }
        Ok((load(store, annotator, as_of), None))
    };
    let Json(loaded) = write(&app, person, checked).await?;
    loaded.made.map(Json).map_err(|error| access.refusal(&error))
}
