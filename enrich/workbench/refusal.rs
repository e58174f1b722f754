//! An answer that is not a success: a status, and `{"error": cause}`.

use axum::Json;
use axum::extract::rejection::{BytesRejection, PathRejection, QueryRejection};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde_json::{Value, json};

use crate::RunError;
use crate::store::StoreError;

#[derive(Debug)]
pub(super) struct Refusal(StatusCode, Value);

impl Refusal {
    pub(super) fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self(status, json!({ "error": cause.to_string() }))
    }

    /// Adds a detail for the page.
    pub(super) fn with(mut self, name: &str, detail: impl Into<Value>) -> Self {
        self.1[name] = detail.into();
        self
    }

    pub(super) fn bad_request(cause: impl ToString) -> Self {
        Self::new(StatusCode::BAD_REQUEST, cause)
    }

    /// The refusal for a failed run. A file or a setting that cannot be used is the caller's fault,
    /// and anything else, such as a full disk, is the server's.
    pub(super) fn of_run(error: &RunError, cause: String) -> Self {
        match error {
            RunError::Settings(_) | RunError::Input(_) => Self::bad_request(cause),
            _ => Self::new(StatusCode::INTERNAL_SERVER_ERROR, cause),
        }
    }

    pub(super) fn read_only() -> Self {
        Self::new(StatusCode::FORBIDDEN, "this server is read-only")
    }
}

impl IntoResponse for Refusal {
    fn into_response(self) -> Response {
        let challenge =
            (self.0 == StatusCode::UNAUTHORIZED).then_some([(header::WWW_AUTHENTICATE, "Bearer")]);
        (self.0, challenge, Json(self.1)).into_response()
    }
}

impl From<StoreError> for Refusal {
    fn from(error: StoreError) -> Self {
        let status = match error {
            StoreError::NotFound(_) => StatusCode::NOT_FOUND,
            StoreError::Conflict(_) | StoreError::ConflictWith { .. } => StatusCode::CONFLICT,
            StoreError::Invalid(_) => StatusCode::BAD_REQUEST,
            StoreError::Full => StatusCode::INSUFFICIENT_STORAGE,
            StoreError::Busy => StatusCode::SERVICE_UNAVAILABLE,
            _ => StatusCode::INTERNAL_SERVER_ERROR,
        };
        let mut refusal = Self::new(status, &error);
        if let StoreError::ConflictWith { details: Value::Object(details), .. } = error {
            details.into_iter().for_each(|(name, detail)| refusal.1[name] = detail);
        }
        refusal
    }
}

macro_rules! from_rejections {
    ($($rejection:ty),*) => {$(
        impl From<$rejection> for Refusal {
            fn from(rejection: $rejection) -> Self {
                Self::new(rejection.status(), rejection.body_text())
            }
        }
    )*};
}

from_rejections!(BytesRejection, PathRejection, QueryRejection);
