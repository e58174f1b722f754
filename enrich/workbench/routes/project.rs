//! The routes of a project folder: its files, its settings and its job.

use std::path::Path;
use std::sync::Arc;

use axum::Json;
use axum::extract::FromRequestParts;
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::routing::{MethodRouter, get, patch, post, put};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::extract::{EmptyBody, MAX_UPLOAD_BYTES, Parameters, Signed, Upload};
use super::{Answer, App};
use crate::files::Source;
use crate::files::observer::Recorder;
use crate::jobs::load::{LoadOptions, WorkedTable};
use crate::store::{Store, TableLoadOptions, TableLoaded, check_name};
use crate::workbench::folder::{ProjectFolder, ReadingSettings, Role, TagMap, UploadOutcome};
use crate::workbench::guard::Caller;
use crate::workbench::open_project::{Job, OpenProject};
use crate::workbench::pool::blocking;
use crate::workbench::{Refusal, Workbench};
use crate::{RunError, Silent};

pub(super) fn routes() -> Vec<(&'static str, MethodRouter<Arc<Workbench>>)> {
    vec![
        ("/api/project", get(describe).patch(set_settings).delete(start_over)),
        ("/api/project/file", get(inspect).put(upload).delete(set_aside)),
        ("/api/project/tags", patch(map_tags)),
        ("/api/project/demo", post(add_sample)),
        ("/api/project/table", put(take_back_table)),
        ("/api/project/job", get(progress).post(start).delete(cancel)),
        ("/api/project/quit", post(quit)),
    ]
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

    fn kept_at(&self, path: &Path) -> Answer {
        answer(json!({ "kept_at": self.0.folder.shortened(&path.to_string_lossy()) }))
    }
}

fn answer(content: impl Serialize) -> Answer {
    Ok(Json(json!(content)))
}

fn named_file(parameters: &Parameters) -> Result<(Role, String), Refusal> {
    Ok((parameters.required("role")?, parameters.required("name")?))
}

async fn describe(access: ProjectAccess, app: App) -> Answer {
    let lexemes = app.pool.read(Store::size).await?;
    let describe = move |folder: &ProjectFolder| {
        Ok(json!({
            "folder": folder.path.to_string_lossy(),
            "dictionary": folder.files(Role::Dictionary)?,
            "texts": folder.files(Role::Texts)?,
            "settings": ReadingSettings::of(&folder.project()?),
            "tags": folder.tag_map()?,
            "is_demo": folder.is_demo(),
            "lexemes": lexemes,
            "max_upload_bytes": MAX_UPLOAD_BYTES,
        }))
    };
    answer(access.work(describe).await?)
}

async fn set_settings(
    access: ProjectAccess,
    app: App,
    Signed { content, .. }: Signed<ReadingSettings>,
) -> Answer {
    access.work(move |folder| folder.set_settings(&content)).await?;
    describe(access, app).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct TagMapRequest {
    tags: TagMap,
}

async fn map_tags(
    access: ProjectAccess,
    app: App,
    Signed { content, .. }: Signed<TagMapRequest>,
) -> Answer {
    access.work(move |folder| folder.map_tags(content.tags)).await?;
    describe(access, app).await
}

async fn start_over(access: ProjectAccess, app: App) -> Answer {
    access.refuse_while_running()?;
    let open_project = access.0.clone();
    let kept = app.pool.write(move |store| Ok(open_project.folder.start_over(store))).await?;
    *access.0.job() = None;
    access.kept_at(&kept.map_err(|error| access.refusal(&error))?)
}

async fn inspect(access: ProjectAccess, parameters: Parameters) -> Answer {
    let (role, name) = named_file(&parameters)?;
    answer(access.work(move |folder| folder.inspect(role, &name)).await?)
}

async fn upload(access: ProjectAccess, parameters: Parameters, Upload(bytes): Upload) -> Answer {
    let ((role, name), replaces) = (named_file(&parameters)?, parameters.flag("replace")?);
    let taken = format!("another file is called {name}");
    match access.work(move |folder| folder.store(role, &name, &bytes, replaces)).await? {
        UploadOutcome::Done => answer(json!({})),
        UploadOutcome::NameTaken => Err(Refusal::new(StatusCode::CONFLICT, taken)),
    }
}

async fn set_aside(access: ProjectAccess, parameters: Parameters) -> Answer {
    access.refuse_while_running()?;
    let (role, name) = named_file(&parameters)?;
    access.kept_at(&access.work(move |folder| folder.set_aside(role, &name)).await?)
}

async fn add_sample(access: ProjectAccess, app: App) -> Answer {
    let lexemes = app.pool.read(Store::size).await?;
    let add = move |folder: &ProjectFolder| {
        if lexemes + folder.files(Role::Dictionary)?.len() + folder.files(Role::Texts)?.len() > 0 {
            return Err(RunError::Settings("the demo would mix with your own files".into()));
        }
        folder.add_sample()
    };
    access.work(add).await?;
    describe(access, app).await
}

async fn take_back_table(
    access: ProjectAccess,
    app: App,
    parameters: Parameters,
    Upload(bytes): Upload,
) -> Answer {
    let name: String = parameters.required("name")?;
    let annotator = Caller(None).name(parameters.named("annotator")?);
    check_name(&annotator)?;
    let table = TableLoadOptions {
        is_dry_run: parameters.flag("dry_run")?,
        keeps_missing: parameters.flag("keep_missing")?,
        confirms_removals: parameters.flag("force")?,
        is_up_to_date: false,
    };
    let open_project = access.0.clone();
    let load = move |store: &mut Store| -> Result<_, RunError> {
        let (recorder, folder) = (Recorder::new(&Silent), &open_project.folder);
        let encoding = folder.project()?.legacy_encoding().map_err(RunError::Settings)?;
        let sheet = WorkedTable::read(Source::new(&name, Vec::from(bytes))?, encoding, &recorder)?;
        let options = LoadOptions { annotator: &annotator, table, ..LoadOptions::default() };
        let outcome = sheet.load(store, &folder.database, options, &recorder)?;
        let nothing = || TableLoaded { is_export_known: true, ..TableLoaded::default() };
        let mut loaded = json!(outcome.table.unwrap_or_else(nothing));
        (loaded["verdicts"], loaded["warnings"]) =
            (json!(outcome.decided), json!(recorder.warnings()));
        Ok(loaded)
    };
    let loaded = app.pool.write(move |store| Ok(load(store))).await?;
    answer(loaded.map_err(|error| access.refusal(&error))?)
}

async fn progress(ProjectAccess(open_project): ProjectAccess) -> Answer {
    answer(json!({ "job": open_project.job().as_ref().map(Job::progress) }))
}

async fn start(access: ProjectAccess, Signed { annotator, .. }: Signed<EmptyBody>) -> Answer {
    {
        let mut job = access.0.job();
        if !job.as_ref().is_some_and(Job::is_running) {
            let failure = |error| {
                Refusal::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    format!("cannot start a run: {error}"),
                )
            };
            *job = Some(Job::start(&access.0.folder, &annotator).map_err(failure)?);
        }
    }
    progress(access).await
}

async fn cancel(access: ProjectAccess) -> Answer {
    if let Some(job) = &*access.0.job() {
        job.cancel();
    }
    progress(access).await
}

async fn quit(ProjectAccess(open_project): ProjectAccess) -> Answer {
    open_project.quitting.notify_one();
    answer(json!({}))
}
