//! The parts of a request, each refused with its cause if it is malformed.

use std::collections::BTreeSet;
use std::error::Error;

use axum::body::{Bytes, HttpBody};
use axum::extract::rejection::QueryRejection;
use axum::extract::{DefaultBodyLimit, FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;
use utoipa::{IntoParams, ToSchema};

use crate::files::excerpt;
use crate::files::limits::within;
use crate::store::{Window, check_name};
use crate::workbench::Refusal;
use crate::workbench::caller::{Caller, Person};

const MAX_BODY_BYTES: usize = 256 << 10;
pub(super) const MAX_UPLOAD_BYTES: usize = 500_000_000;
const MAX_LIMIT: usize = 1000;
const DEFAULT_LIMIT: usize = 50;
const MAX_PARAMETER_BYTES: usize = 1000;

pub(super) struct Id<T>(pub(super) T);

impl<S: Send + Sync, T: DeserializeOwned + Send> FromRequestParts<S> for Id<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Refusal> {
        Ok(Self(Path::from_request_parts(parts, state).await?.0))
    }
}

/// The query string. An empty parameter is an absent one.
pub(super) struct Parameters<T>(pub(super) T);

impl<S: Send + Sync, T: DeserializeOwned> FromRequestParts<S> for Parameters<T> {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        let Query(given) = Query::<Vec<(String, String)>>::try_from_uri(&parts.uri)?;
        if let Some((name, _)) =
            given.iter().find(|(name, value)| value.len() > MAX_PARAMETER_BYTES && name != "except")
        {
            let cause = format!("{} is longer than {MAX_PARAMETER_BYTES} bytes", excerpt(name));
            return Err(Refusal::bad_request(cause));
        }
        let is_filled =
            |pair: &&str| pair.split_once('=').is_some_and(|(_, value)| !value.is_empty());
        let filled =
            Vec::from_iter(parts.uri.query().unwrap_or_default().split('&').filter(is_filled));
        let uri = format!("/?{}", filled.join("&")).parse().map_err(Refusal::bad_request)?;
        let parsed = Query::try_from_uri(&uri).map_err(|rejection| misfit(&rejection, &given));
        Ok(Self(parsed?.0))
    }
}

/// Names the parameter that does not fit, with the value that was `given`.
fn misfit(rejection: &QueryRejection, given: &[(String, String)]) -> Refusal {
    let cause = rejection.source().map(ToString::to_string).unwrap_or_default();
    for (name, value) in given {
        if let Some(why) = cause.strip_prefix(&format!("{name}: ")) {
            // Serde calls a value of an enum a variant, which here is a kind of proposition.
            let why = why.replacen("unknown variant", "unknown value", 1);
            return Refusal::bad_request(format!("`{name}` is {}: {why}", excerpt(value)));
        }
    }
    Refusal::bad_request(format!("the query: {cause}"))
}

/// A parameter that is 1 for yes, and 0 or absent for no.
#[derive(Clone, Copy, Default, PartialEq, Deserialize, ToSchema)]
pub(super) enum Flag {
    #[default]
    #[serde(rename = "0")]
    No,
    #[serde(rename = "1")]
    Yes,
}

impl Flag {
    pub(super) fn is_set(self) -> bool {
        self == Self::Yes
    }
}

/// Who asks for work, and what they have passed over.
#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Asker {
    /// Your name, unless a token gives it.
    annotator: Option<String>,
    /// Any text, to be known by in place of a name. The header Enrich-Sitting does the same.
    sitting: Option<String>,
    /// The ids to leave out, separated by commas; 1,000 at most.
    #[serde(default)]
    except: String,
}

impl Asker {
    pub(super) fn person(&self, caller: Caller) -> Person {
        let sitting = self.sitting.clone().or(caller.sitting);
        Caller { sitting, ..caller }.named(self.annotator.clone())
    }

    pub(super) fn passed_over(&self) -> Result<BTreeSet<String>, Refusal> {
        let ids = BTreeSet::from_iter(self.except.split_terminator(',').map(String::from));
        within("the number of ids in except", ids.len(), 0..=MAX_LIMIT)
            .map_err(Refusal::bad_request)?;
        Ok(ids)
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// From 0 to 1,000; 50 by default.
    limit: Option<usize>,
    /// How many to pass over.
    #[serde(default)]
    offset: u32,
}

impl<S: Send + Sync> FromRequestParts<S> for Window {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, state: &S) -> Result<Self, Refusal> {
        let Parameters(Paging { limit, offset }) =
            Parameters::from_request_parts(parts, state).await?;
        let limit = limit.unwrap_or(DEFAULT_LIMIT);
        within("limit", limit, 0..=MAX_LIMIT).map_err(Refusal::bad_request)?;
        Ok(Self { limit, offset: offset as usize })
    }
}

/// Reads a body of `limit` bytes at most. One that declares more than any upload may have is
/// refused before it is read. A smaller one is read, so that its sender is there for the answer.
async fn body(mut request: Request, limit: usize, too_large: &str) -> Result<Bytes, Refusal> {
    let too_large = || Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, too_large);
    if request.body().size_hint().lower() > MAX_UPLOAD_BYTES as u64 {
        return Err(too_large());
    }
    DefaultBodyLimit::max(limit).apply(&mut request);
    Bytes::from_request(request, &()).await.map_err(|rejection| match rejection.status() {
        StatusCode::PAYLOAD_TOO_LARGE => too_large(),
        _ => rejection.into(),
    })
}

/// A file, sent as the whole body.
pub(super) struct Upload(pub(super) Bytes);

impl<S: Send + Sync> FromRequest<S> for Upload {
    type Rejection = Refusal;

    async fn from_request(request: Request, _: &S) -> Result<Self, Refusal> {
        let megabytes = MAX_UPLOAD_BYTES / 1_000_000;
        let too_large = format!(
            "an upload has {megabytes} MB at most; copy the file into the project's folder"
        );
        body(request, MAX_UPLOAD_BYTES, &too_large).await.map(Self)
    }
}

/// Whoever sent a JSON body, and that body.
pub(super) struct Signed<T>(pub(super) Person, pub(super) T);

/// The body of a request that has no field but the annotator's name.
#[derive(Deserialize, ToSchema)]
pub(super) struct EmptyBody {}

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Signed<T> {
    type Rejection = Refusal;

    async fn from_request(request: Request, _: &S) -> Result<Self, Refusal> {
        let caller = request.extensions().get::<Caller>().cloned().unwrap_or_default();
        let too_large = format!("the limit of a body is {} KiB", MAX_BODY_BYTES >> 10);
        let bytes = body(request, MAX_BODY_BYTES, &too_large).await?;
        // The name is taken out first, so that the rest may refuse fields that it does not know.
        let malformed = |error| Refusal::bad_request(format!("the body: {error}"));
        let body = serde_json::from_slice(if bytes.is_empty() { b"{}" } else { &bytes });
        let Value::Object(mut fields) = body.map_err(malformed)? else {
            return Err(Refusal::bad_request("the body must be a JSON object"));
        };
        let annotator = serde_json::from_value(fields.remove("annotator").unwrap_or_default());
        let person = caller.named(annotator.map_err(malformed)?);
        check_name(&person.name)?;
        Ok(Self(person, serde_json::from_value(fields.into()).map_err(malformed)?))
    }
}
