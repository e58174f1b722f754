//! The routes of a project folder: its files, its settings and its job.

use std::path::Path;
use std::sync::Arc;

use axum::Json;
use axum::body::Bytes;
use axum::extract::rejection::BytesRejection;
use axum::extract::{DefaultBodyLimit, FromRequestParts};
use axum::http::StatusCode;
use axum::http::request::Parts;
use axum::routing::{MethodRouter, get, patch, post, put};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::extract::{Nothing, Parameters, Signed};
use super::{Answer, App};
use crate::observer::Recorder;
use crate::store::{Store, TableLoaded, TableLoading};
use crate::text::Source;
use crate::web::desk::{Desk, Job};
use crate::web::guard::Caller;
use crate::web::pool::blocking;
use crate::web::{Refusal, Workbench};
use crate::workbench::{Loading, Sheet};
use crate::workspace::{Role, Settings, Stored, TagMap, Workspace};
use crate::{RunError, Silent};

const MAX_UPLOAD_MEGABYTES: usize = 500;
const MAX_UPLOAD_BYTES: usize = MAX_UPLOAD_MEGABYTES * 1_000_000;

pub(super) fn routes() -> Vec<(&'static str, MethodRouter<Arc<Workbench>>)> {
    let large = || DefaultBodyLimit::max(MAX_UPLOAD_BYTES);
    vec![
        ("/api/project", get(describe).patch(set_settings).delete(start_over)),
        ("/api/project/file", get(inspect).put(upload).delete(set_aside).layer(large())),
        ("/api/project/tags", patch(map_tags)),
        ("/api/project/demo", post(add_sample)),
        ("/api/project/table", put(take_back_table).layer(large())),
        ("/api/project/job", get(progress).post(start).delete(cancel)),
        ("/api/project/quit", post(quit)),
    ]
}

/// Only a server that `enrich open` started has one, and any other refuses before it reads a body.
struct Opened(Arc<Desk>);

impl FromRequestParts<Arc<Workbench>> for Opened {
    type Rejection = Refusal;

    async fn from_request_parts(_: &mut Parts, app: &Arc<Workbench>) -> Result<Self, Refusal> {
        let cause =
            "this server offers neither uploads nor runs; `enrich open` starts one that does";
        app.desk.clone().map(Self).ok_or_else(|| Refusal::new(StatusCode::FORBIDDEN, cause))
    }
}

impl Opened {
    async fn work<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Workspace) -> Result<T, RunError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let desk = self.0.clone();
        blocking(move || work(&desk.workspace)).await?.map_err(|error| self.refusal(&error))
    }

    fn refusal(&self, error: &RunError) -> Refusal {
        Refusal::of_run(error, self.0.workspace.shortened(&error.to_string()))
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
        answer(json!({ "kept_at": self.0.workspace.shortened(&path.to_string_lossy()) }))
    }
}

fn answer(content: impl Serialize) -> Answer {
    Ok(Json(json!(content)))
}

fn named_file(parameters: &Parameters) -> Result<(Role, String), Refusal> {
    Ok((parameters.required("role")?, parameters.required("name")?))
}

fn uploaded(body: Result<Bytes, BytesRejection>) -> Result<Bytes, Refusal> {
    body.map_err(|rejection| match rejection.status() {
        status @ StatusCode::PAYLOAD_TOO_LARGE => Refusal::new(
            status,
            format!("an upload has {MAX_UPLOAD_MEGABYTES} MB at most; copy the file into the project's folder"),
        ),
        _ => rejection.into(),
    })
}

async fn describe(opened: Opened, app: App) -> Answer {
    let lexemes = app.pool.read(Store::size).await?;
    let describe = move |workspace: &Workspace| {
        Ok(json!({
            "folder": workspace.folder.to_string_lossy(),
            "dictionary": workspace.files(Role::Dictionary)?,
            "texts": workspace.files(Role::Texts)?,
            "settings": Settings::of(&workspace.project()?),
            "tags": workspace.tag_map()?,
            "is_demo": workspace.is_demo(),
            "lexemes": lexemes,
            "max_upload_bytes": MAX_UPLOAD_BYTES,
        }))
    };
    answer(opened.work(describe).await?)
}

async fn set_settings(
    opened: Opened,
    app: App,
    Signed { content, .. }: Signed<Settings>,
) -> Answer {
    opened.work(move |workspace| workspace.set_settings(&content)).await?;
    describe(opened, app).await
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Tags {
    tags: TagMap,
}

async fn map_tags(opened: Opened, app: App, Signed { content, .. }: Signed<Tags>) -> Answer {
    opened.work(move |workspace| workspace.map_tags(content.tags)).await?;
    describe(opened, app).await
}

async fn start_over(opened: Opened, app: App) -> Answer {
    opened.refuse_while_running()?;
    let desk = opened.0.clone();
    let kept = app.pool.write(move |store| Ok(desk.workspace.start_over(store))).await?;
    *opened.0.job() = None;
    opened.kept_at(&kept.map_err(|error| opened.refusal(&error))?)
}

async fn inspect(opened: Opened, parameters: Parameters) -> Answer {
    let (role, name) = named_file(&parameters)?;
    answer(opened.work(move |workspace| workspace.inspect(role, &name)).await?)
}

async fn upload(
    opened: Opened,
    parameters: Parameters,
    body: Result<Bytes, BytesRejection>,
) -> Answer {
    let ((role, name), replaces) = (named_file(&parameters)?, parameters.flag("replace")?);
    let (bytes, taken) = (uploaded(body)?, format!("another file is called {name}"));
    match opened.work(move |workspace| workspace.store(role, &name, &bytes, replaces)).await? {
        Stored::Done => answer(json!({})),
        Stored::NameTaken => Err(Refusal::new(StatusCode::CONFLICT, taken)),
    }
}

async fn set_aside(opened: Opened, parameters: Parameters) -> Answer {
    opened.refuse_while_running()?;
    let (role, name) = named_file(&parameters)?;
    opened.kept_at(&opened.work(move |workspace| workspace.set_aside(role, &name)).await?)
}

async fn add_sample(opened: Opened, app: App) -> Answer {
    let lexemes = app.pool.read(Store::size).await?;
    let add = move |workspace: &Workspace| {
        if lexemes + workspace.files(Role::Dictionary)?.len() + workspace.files(Role::Texts)?.len()
            > 0
        {
            return Err(RunError::Settings("the demo would mix with your own files".into()));
        }
        workspace.add_sample()
    };
    opened.work(add).await?;
    describe(opened, app).await
}

async fn take_back_table(
    opened: Opened,
    app: App,
    parameters: Parameters,
    body: Result<Bytes, BytesRejection>,
) -> Answer {
    let (name, bytes): (String, _) = (parameters.required("name")?, uploaded(body)?);
    let annotator = Caller(None).name(parameters.named("annotator")?);
    let table = TableLoading {
        is_dry_run: parameters.flag("dry_run")?,
        keeps_missing: parameters.flag("keep_missing")?,
        force: false,
    };
    let desk = opened.0.clone();
    let load = move |store: &mut Store| -> Result<_, RunError> {
        let (recorder, workspace) = (Recorder::new(&Silent), &desk.workspace);
        let encoding = workspace.project()?.legacy_encoding().map_err(RunError::Settings)?;
        let sheet = Sheet::read(Source::new(&name, Vec::from(bytes))?, encoding, &recorder)?;
        let loading = Loading { annotator: &annotator, table, ..Loading::default() };
        let outcome = sheet.load(store, &workspace.database, loading, &recorder)?;
        let nothing = || TableLoaded { is_export_known: true, ..TableLoaded::default() };
        let mut loaded = json!(outcome.table.unwrap_or_else(nothing));
        (loaded["verdicts"], loaded["warnings"]) =
            (json!(outcome.decided), json!(recorder.warnings()));
        Ok(loaded)
    };
    let loaded = app.pool.write(move |store| Ok(load(store))).await?;
    answer(loaded.map_err(|error| opened.refusal(&error))?)
}

async fn progress(Opened(desk): Opened) -> Answer {
    answer(json!({ "job": desk.job().as_ref().map(Job::progress) }))
}

async fn start(opened: Opened, Signed { annotator, .. }: Signed<Nothing>) -> Answer {
    {
        let mut job = opened.0.job();
        if !job.as_ref().is_some_and(Job::is_running) {
            let failure = |error| {
                Refusal::new(
                    StatusCode::INTERNAL_SERVER_ERROR,
                    format!("cannot start a run: {error}"),
                )
            };
            *job = Some(Job::start(&opened.0.workspace, &annotator).map_err(failure)?);
        }
    }
    progress(opened).await
}

async fn cancel(opened: Opened) -> Answer {
    if let Some(job) = &*opened.0.job() {
        job.cancel();
    }
    progress(opened).await
}

async fn quit(Opened(desk): Opened) -> Answer {
    desk.quitting.notify_one();
    answer(json!({}))
}
