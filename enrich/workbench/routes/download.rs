//! The routes that export the lexicon.

use axum::Json;
use axum::body::Body;
use axum::http::{HeaderName, StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::{Deserialize, Serialize};
use tokio_util::io::ReaderStream;
use utoipa::{IntoParams, ToSchema};
use utoipa_axum::routes;

use super::answer::{Answer, App, Routes};
use super::extract::Parameters;
use crate::files::excerpt;
use crate::formats::lexicon::FORMATS;
use crate::jobs::export::{self, Download, DownloadKind};
use crate::store::{Page, Store};
use crate::workbench::Refusal;
use crate::workbench::folder::ProjectFolder;
use crate::workbench::percent::percent_encoded;

const WARNINGS: HeaderName = HeaderName::from_static("enrich-warnings");
/// The most warnings that a download carries, since a header must stay short.
const MOST_WARNINGS: usize = 12;
const PIECE_BYTES: usize = 256 << 10;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(formats)).routes(routes!(download))
}

#[derive(Serialize, ToSchema)]
struct ListedFormat {
    name: &'static str,
    summary: &'static str,
    read: bool,
    written: bool,
}

/// The formats of lexicons. `source` is listed only if the dictionary's own file can be given back.
#[utoipa::path(get, path = "/api/formats", responses((status = OK, body = Page<ListedFormat>)))]
async fn formats(app: App) -> Answer<Page<ListedFormat>> {
    let has_source = app.pool.read(Store::has_source).await?;
    let mut items = Vec::new();
    for row in FORMATS.iter().filter(|row| row.name != "source" || has_source) {
        let (read, written) = (row.is_read(), row.is_written());
        items.push(ListedFormat { name: row.name, summary: row.summary, read, written });
    }
    Ok(Json(Page { total: items.len(), items }))
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct DownloadQuery {
    /// A format that is written, `rejections` or `backup`.
    format: String,
}

/// The lexicon as a file, or as a zip of several.
///
/// The header Enrich-Warnings says, percent-encoded, what the format cannot hold.
#[utoipa::path(get, path = "/api/download", params(DownloadQuery),
    responses((status = OK, content_type = "application/octet-stream")))]
async fn download(
    app: App,
    Parameters(DownloadQuery { format }): Parameters<DownloadQuery>,
) -> Result<Response, Refusal> {
    app.policy.refuse_the_public("downloads are")?;
    let unknown =
        format!("{} is no format that can be written; see /api/formats", excerpt(&format));
    let wanted = DownloadKind::named(&format).ok_or(Refusal::bad_request(unknown))?;
    let open_project = app.open_project.clone();
    let make = move |store: &Store| {
        let folder = open_project.as_ref().map(|open_project| &open_project.folder);
        // A faulty project file must not keep anyone from saving their work.
        match (folder, folder.map(ProjectFolder::project), wanted) {
            (Some(folder), Some(Ok(_)), DownloadKind::Backup) => folder.back_up(store),
            (_, settings, _) => {
                export::download(store, wanted, &settings.and_then(Result::ok).unwrap_or_default())
            }
        }
    };
    let made = app.pool.read(move |store| Ok(make(store))).await?;
    let Download { name, file, mut warnings } =
        made.map_err(|error| Refusal::of_run(&error, error.to_string()))?;
    let size = file
        .metadata()
        .map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))?
        .len();
    warnings.truncate(MOST_WARNINGS);
    let headers = [
        (header::CONTENT_TYPE, "application/octet-stream".to_owned()),
        (
            header::CONTENT_DISPOSITION,
            format!("attachment; filename*=UTF-8''{}", percent_encoded(&name)),
        ),
        (header::CONTENT_LENGTH, size.to_string()),
        (WARNINGS, percent_encoded(&warnings.join("\n"))),
    ];
    let pieces = ReaderStream::with_capacity(tokio::fs::File::from_std(file), PIECE_BYTES);
    Ok((headers, Body::from_stream(pieces)).into_response())
}
