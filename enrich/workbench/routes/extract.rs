//! The parts of a request, each refused with its cause if it is malformed.

use std::collections::HashMap;

use axum::body::{Bytes, HttpBody};
use axum::extract::{DefaultBodyLimit, FromRequest, FromRequestParts, Path, Query, Request};
use axum::http::StatusCode;
use axum::http::request::Parts;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde::de::value::StrDeserializer;
use serde_json::Value;

use crate::files::excerpt;
use crate::files::limits::within;
use crate::store::{Window, check_name};
use crate::workbench::Refusal;
use crate::workbench::guard::Caller;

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
pub(super) struct Parameters(HashMap<String, String>);

impl<S: Send + Sync> FromRequestParts<S> for Parameters {
    type Rejection = Refusal;

    async fn from_request_parts(parts: &mut Parts, _: &S) -> Result<Self, Refusal> {
        let Query(mut given) = Query::<HashMap<String, String>>::try_from_uri(&parts.uri)?;
        if let Some((name, _)) = given.iter().find(|(_, value)| value.len() > MAX_PARAMETER_BYTES) {
            return Err(Refusal::bad_request(format!(
                "{} is longer than {MAX_PARAMETER_BYTES} bytes",
                excerpt(name)
            )));
        }
        given.retain(|_, value| !value.is_empty());
        Ok(Self(given))
    }
}

impl Parameters {
    /// Reads a parameter as text, or as one of the names of an enum.
    pub(super) fn named<T: DeserializeOwned>(&self, name: &str) -> Result<Option<T>, Refusal> {
        let parse =
            |value: &String| T::deserialize(StrDeserializer::<serde::de::value::Error>::new(value));
        // Serde calls a value of an enum a variant, which here is a kind of proposition.
        let refusal = |error: serde::de::value::Error| {
            let cause = error.to_string().replacen("unknown variant", "unknown value", 1);
            Refusal::bad_request(format!("`{name}`: {cause}"))
        };
        self.0.get(name).map(parse).transpose().map_err(refusal)
    }

    pub(super) fn required<T: DeserializeOwned>(&self, name: &str) -> Result<T, Refusal> {
        self.named(name)?.ok_or_else(|| Refusal::bad_request(format!("`{name}` is missing")))
    }

    /// Reads a flag: 1 is true, and 0 or an absent parameter is false.
    pub(super) fn flag(&self, name: &str) -> Result<bool, Refusal> {
        Ok(self.number(name, 0, 0..=1)? == 1)
    }

    /// Reads a number within `range`, or `None` if the parameter is absent.
    pub(super) fn optional_number<T>(
        &self,
        name: &str,
        range: std::ops::RangeInclusive<T>,
    ) -> Result<Option<T>, Refusal>
    where
        T: std::str::FromStr + PartialOrd + std::fmt::Display + Copy,
    {
        self.0.contains_key(name).then(|| self.number(name, *range.start(), range)).transpose()
    }

    pub(super) fn number<T>(
        &self,
        name: &str,
        default: T,
        range: std::ops::RangeInclusive<T>,
    ) -> Result<T, Refusal>
    where
        T: std::str::FromStr + PartialOrd + std::fmt::Display + Copy,
    {
        let Some(text) = self.0.get(name) else { return Ok(default) };
        let (least, most) = (range.start(), range.end());
        let malformed = |_| {
            format!("`{name}` is {}; it must be a number from {least} to {most}", excerpt(text))
        };
        let value = text.parse().map_err(malformed).map_err(Refusal::bad_request)?;
        within(name, value, range).map(|()| value).map_err(Refusal::bad_request)
    }

    pub(super) fn window(&self) -> Result<Window, Refusal> {
        let limit = self.number("limit", DEFAULT_LIMIT, 0..=MAX_LIMIT)?;
        Ok(Window { limit, offset: self.number("offset", 0, 0..=u32::MAX as usize)? })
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

/// A JSON body, and the name of whoever sent it.
pub(super) struct Signed<T> {
    pub(super) annotator: String,
    pub(super) content: T,
}

/// The body of a request that has no field but the annotator's name.
#[derive(Deserialize)]
pub(super) struct EmptyBody {}

impl<S: Send + Sync, T: DeserializeOwned> FromRequest<S> for Signed<T> {
    type Rejection = Refusal;

    async fn from_request(request: Request, _: &S) -> Result<Self, Refusal> {
        let caller = request.extensions().get::<Caller>().cloned().unwrap_or(Caller(None));
        let too_large = format!("the limit of a body is {} KiB", MAX_BODY_BYTES >> 10);
        let bytes = body(request, MAX_BODY_BYTES, &too_large).await?;
        // The name is taken out first, so that the rest may refuse fields that it does not know.
        let malformed = |error| Refusal::bad_request(format!("the body: {error}"));
        let body = serde_json::from_slice(if bytes.is_empty() { b"{}" } else { &bytes });
        let Value::Object(mut fields) = body.map_err(malformed)? else {
            return Err(Refusal::bad_request("the body must be a JSON object"));
        };
        let annotator = serde_json::from_value(fields.remove("annotator").unwrap_or_default());
        let annotator = caller.name(annotator.map_err(malformed)?);
        check_name(&annotator)?;
        Ok(Self { annotator, content: serde_json::from_value(fields.into()).map_err(malformed)? })
    }
}
