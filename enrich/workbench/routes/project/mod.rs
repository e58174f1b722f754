//! The routes of a project folder as a whole, and of its settings.

mod access;
mod files;
mod job;

use std::collections::BTreeMap;

use axum::Json;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;
use utoipa_axum::routes;

use self::access::{ProjectAccess, SetAside};
use super::answer::{Answer, App, Nothing, Routes};
use super::extract::{MAX_UPLOAD_BYTES, Signed};
use crate::store::Store;
use crate::workbench::Refusal;
use crate::workbench::folder::{ListedFile, ProjectFolder, ReadingSettings, Role};

pub(super) fn routes() -> Routes {
    Routes::new()
        .routes(routes!(project, set_settings, start_over))
        .routes(routes!(map_tags))
        .routes(routes!(demo))
        .routes(routes!(quit))
        .merge(files::routes())
        .merge(job::routes())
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
    let kept = kept.map_err(|error| access.refusal(&error))?;
    access.begin_generation(&app).await;
    Ok(access.kept_at(&kept))
}

/// Put the sample into an empty project.
#[utoipa::path(post, path = "/api/project/demo", responses((status = OK, body = ProjectSummary)))]
async fn demo(access: ProjectAccess, app: App) -> Answer<ProjectSummary> {
    let open_project = access.0.clone();
    let is_empty = app.pool.read(move |store| Ok(open_project.folder.is_empty(store))).await?;
    if !is_empty.map_err(|error| access.refusal(&error.into()))? {
        return Err(Refusal::bad_request("the demo would mix with your own files"));
    }
    access.work(ProjectFolder::add_sample).await?;
    project(access, app).await
}

/// Stop the server.
#[utoipa::path(post, path = "/api/project/quit", responses((status = OK, body = Nothing)))]
async fn quit(ProjectAccess(open_project): ProjectAccess) -> Json<Nothing> {
    open_project.quitting.notify_one();
    Json(Nothing {})
}
