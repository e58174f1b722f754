//! An answer that is not a success: a status, and `{"error": cause}`.

use axum::Json;
use axum::extract::rejection::{BytesRejection, PathRejection, QueryRejection};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::RunError;
use crate::store::{ConflictDetails, Store, StoreError};

#[derive(Debug, Serialize, ToSchema)]
#[schema(as = Error)]
pub(crate) struct Refusal {
    #[serde(skip)]
    status: StatusCode,
    /// The cause.
    error: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    needs: Option<Credential>,
    /// Set if an upload has the name of another file, which `replace` would set aside.
    #[serde(skip_serializing_if = "Option::is_none")]
    is_name_taken: Option<bool>,
    #[serde(flatten)]
    details: Box<ConflictDetails>,
}

/// What a caller must show to be let in.
#[derive(Clone, Copy, Debug, Serialize, ToSchema)]
#[serde(rename_all = "snake_case")]
pub(super) enum Credential {
    Key,
    Token,
}

impl Refusal {
    pub(super) fn new(status: StatusCode, cause: impl ToString) -> Self {
        Self {
            status,
            error: cause.to_string(),
            needs: None,
            is_name_taken: None,
            details: Box::default(),
        }
    }

    pub(super) fn unauthorised(needs: Credential, cause: &str) -> Self {
        Self { needs: Some(needs), ..Self::new(StatusCode::UNAUTHORIZED, cause) }
    }

    /// The refusal of a write, with what `store` knows of any obstacle.
    pub(super) fn of_write(error: StoreError, store: &Store) -> Self {
        let details = match error {
            StoreError::ConflictWith { obstacle, .. } => store.conflict_details(obstacle).ok(),
            _ => None,
        };
        Self { details: details.unwrap_or_default().into(), ..error.into() }
    }

    pub(super) fn name_taken(name: &str) -> Self {
        let cause = format!("another file is called {name}");
        Self { is_name_taken: Some(true), ..Self::new(StatusCode::CONFLICT, cause) }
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
        let challenge = self.needs.map(|_| [(header::WWW_AUTHENTICATE, "Bearer")]);
        (self.status, challenge, Json(self)).into_response()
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
        Self::new(status, error)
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
