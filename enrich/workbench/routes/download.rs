//! The routes that export the lexicon.

use axum::Json;
use axum::http::{HeaderName, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::extract::Parameters;
use super::{Answer, App};
use crate::Project;
use crate::files::excerpt;
use crate::formats::lexicon::FORMATS;
use crate::jobs::export::{self, Download, DownloadKind};
use crate::store::Store;
use crate::workbench::Refusal;
use crate::workbench::percent::percent_encoded;

const WARNINGS: HeaderName = HeaderName::from_static("enrich-warnings");
/// The most warnings that a download carries, since a header must stay short.
const MOST_WARNINGS: usize = 12;

pub(super) async fn formats(app: App) -> Answer {
    let has_source = app.pool.read(Store::has_source).await?;
    let usable = FORMATS.iter().filter(|row| row.name != "source" || has_source).map(|row| {
        json!({ "name": row.name, "summary": row.summary, "read": row.is_read(), "written": row.is_written() })
    });
    Ok(Json(json!({ "items": Vec::from_iter(usable) })))
}

pub(super) async fn download(app: App, parameters: Parameters) -> Result<Response, Refusal> {
    app.policy.refuse_the_public("downloads are")?;
    let format: String = parameters.required("format")?;
    let unknown =
        format!("{} is no format that can be written; see /api/formats", excerpt(&format));
    let wanted = DownloadKind::named(&format).ok_or(Refusal::bad_request(unknown))?;
    // A faulty project file must not keep anyone from saving their work.
    let settings: Project = app
        .open_project
        .as_ref()
        .and_then(|open_project| open_project.folder.project().ok())
        .unwrap_or_default();
    let made = app.pool.read(move |store| Ok(export::download(store, wanted, &settings))).await?;
    let Download { name, bytes, mut warnings } =
        made.map_err(|error| Refusal::of_run(&error, error.to_string()))?;
    warnings.truncate(MOST_WARNINGS);
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename*=UTF-8''{}", percent_encoded(&name)),
        ),
        (WARNINGS, percent_encoded(&warnings.join("\n"))),
    ];
    Ok((headers, bytes).into_response())
}
