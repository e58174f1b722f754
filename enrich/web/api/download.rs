//! The routes that export the lexicon.

use std::path::Path;

use axum::Json;
use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::json;

use super::extract::Parameters;
use super::{Answer, App};
use crate::Project;
use crate::formats::lexicon::FORMATS;
use crate::store::Store;
use crate::text::excerpt;
use crate::web::Refusal;
use crate::workbench::{self, Download, DownloadKind};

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
    // Sources name the annotators, and a backup holds the whole texts.
    if app.policy.is_public() {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "downloads are not public"));
    }
    let format: String = parameters.required("format")?;
    let unknown =
        format!("{} is no format that can be written; see /api/formats", excerpt(&format));
    let wanted = DownloadKind::named(&format).ok_or(Refusal::bad_request(unknown))?;
    // A faulty project file must not keep anyone from saving their work.
    let settings: Project = app
        .open_project
        .as_ref()
        .and_then(|open_project| open_project.workspace.project().ok())
        .unwrap_or_default();
    let made =
        app.pool.read(move |store| Ok(workbench::download(store, wanted, &settings))).await?;
    let Download { name, bytes, mut warnings, table } =
        made.map_err(|error| Refusal::of_run(&error, error.to_string()))?;
    if let Some(lexicon) = table.filter(|_| !app.policy.read_only) {
        let name = name.clone();
        app.pool.write(move |store| store.note_export(&lexicon, Path::new(&name))).await?;
    }
    warnings.truncate(MOST_WARNINGS);
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (header::CONTENT_DISPOSITION, format!("attachment; filename*=UTF-8''{}", encoded(&name))),
        (WARNINGS, encoded(&warnings.join("\n"))),
    ];
    Ok((headers, bytes).into_response())
}

/// Percent-encodes a text, since a header holds only ASCII.
fn encoded(text: &str) -> String {
    let encode = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
        true => char::from(byte).to_string(),
        false => format!("%{byte:02X}"),
    };
    text.bytes().map(encode).collect()
}
