//! Who may ask what.
//!
//! Besides a stranger without a key or a token, the danger is a web page in the annotator's own
//! browser. It could send a write from its own origin, or give its own host name a loopback address.

use std::net::IpAddr;
use std::sync::Arc;

use axum::extract::{Request, State};
use axum::http::uri::Authority;
use axum::http::{HeaderMap, HeaderValue, StatusCode, header};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};

use super::caller::Caller;
use super::key::Key;
use super::refusal::Credential;
use super::{Refusal, Workbench};
use crate::store::PublicView;

const SAFETY_HEADERS: [(&str, &str); 4] = [
    (
        "content-security-policy",
        "default-src 'self'; img-src data:; base-uri 'none'; form-action 'self'; frame-ancestors 'none'",
    ),
    ("x-content-type-options", "nosniff"),
    ("referrer-policy", "same-origin"),
    ("cache-control", "no-store"),
];

const MAX_SITTING_BYTES: usize = 100;

/// Whom a server lets in.
pub(crate) enum Admission {
    /// Whoever has the key, under any name.
    Key(Key),
    /// Each annotator by their own token.
    Tokens,
    /// Anyone, and only to read.
    Public(PublicView),
}

pub(crate) struct Policy {
    pub(crate) on_loopback: bool,
    pub(crate) admission: Admission,
    pub(crate) read_only: bool,
    /// Host names that the server goes by, besides `localhost` and its addresses.
    pub(crate) hosts: Vec<String>,
}

impl Policy {
    pub(super) fn public_view(&self) -> Option<PublicView> {
        if let Admission::Public(view) = self.admission { Some(view) } else { None }
    }

    /// Refuses the public a route about `what`, of which it could read nothing.
    pub(super) fn refuse_the_public(&self, what: &str) -> Result<(), Refusal> {
        match self.admission {
            Admission::Public(_) => {
                Err(Refusal::new(StatusCode::FORBIDDEN, format!("{what} not public")))
            }
            Admission::Key(_) | Admission::Tokens => Ok(()),
        }
    }

    fn is_listed(&self, host: &str) -> bool {
        self.hosts.iter().any(|listed| listed.eq_ignore_ascii_case(host))
    }

    fn check(&self, headers: &HeaderMap, writes: bool) -> Result<(), Refusal> {
        let text = |name: &str| headers.get(name).map(|value| value.to_str().unwrap_or_default());
        let forbidden = |cause| Err(Refusal::new(StatusCode::FORBIDDEN, cause));
        let authority = |text: &str| text.parse::<Authority>().ok().filter(|_| !text.contains('@'));
        let Some(host_header) = text("host").and_then(authority) else {
            return Err(Refusal::bad_request("the Host header is missing or malformed"));
        };
        let expected = match host_header.host().trim_matches(['[', ']']).parse::<IpAddr>() {
            Ok(address) => address.is_loopback() || !self.on_loopback,
            Err(_) => host_header.host().eq_ignore_ascii_case("localhost"),
        };
        if !expected && !self.is_listed(host_header.host()) {
            return forbidden(
                "unexpected Host header; if that is this server's name, start it with --host NAME",
            );
        }
        // A proxy in front may keep its own name in Origin and put ours in Host.
        let is_own = |origin: &str| {
            let origin = origin.split_once("://").and_then(|(_, rest)| authority(rest));
            origin.is_some_and(|origin| {
                origin == host_header || (origin.port().is_none() && self.is_listed(origin.host()))
            })
        };
        let foreign = text("origin").is_some_and(|origin| !is_own(origin))
            || text("sec-fetch-site").is_some_and(|site| !matches!(site, "same-origin" | "none"));
        match (writes, foreign, self.read_only) {
            (true, true, _) => forbidden("a write from another origin is refused"),
            (true, _, true) => Err(Refusal::read_only()),
            _ => Ok(()),
        }
    }
}

/// The middleware for every request: it checks the host, the origin and the right to write, and
/// adds the safety headers.
pub(super) async fn screen(
    State(workbench): State<Arc<Workbench>>,
    request: Request,
    next: Next,
) -> Response {
    let mut response = match workbench.policy.check(request.headers(), !request.method().is_safe())
    {
        Ok(()) => next.run(request).await,
        Err(refusal) => refusal.into_response(),
    };
    for (name, value) in SAFETY_HEADERS {
        response.headers_mut().insert(name, HeaderValue::from_static(value));
    }
    response
}

/// The key or the token that a request was sent with, or an empty string.
pub(super) fn bearer(headers: &HeaderMap) -> &str {
    let given =
        headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok()?.split_once(' '));
    given
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"))
        .map_or("", |(_, token)| token.trim())
}

/// The middleware for the data routes: it checks the key or the token, and records the caller.
pub(super) async fn identify(
    State(workbench): State<Arc<Workbench>>,
    mut request: Request,
    next: Next,
) -> Result<Response, Refusal> {
    let given = bearer(request.headers()).to_owned();
    let holder = match &workbench.policy.admission {
        Admission::Public(_) => None,
        Admission::Key(key) if key.admits(&given) => None,
        Admission::Key(_) => {
            let cause = "this server needs its key: open the address that enrich printed, or send \
                         `Authorization: Bearer KEY`";
            return Err(Refusal::unauthorised(Credential::Key, cause));
        }
        Admission::Tokens => {
            let holder = workbench.pool.read(move |store| store.holder_of(&given)).await?;
            let cause = "a valid token is needed, as `Authorization: Bearer TOKEN`";
            Some(holder.ok_or_else(|| Refusal::unauthorised(Credential::Token, cause))?)
        }
    };
    let headers = request.headers();
    let text = |name| headers.get(name).and_then(|value| value.to_str().ok());
    // Ids begin anew in another project, so those of a page that is still open would name others.
    let is_outdated = text("enrich-generation").is_some_and(|seen| seen != workbench.generation());
    if is_outdated && !request.method().is_safe() {
        let cause = "nothing was saved, since the project has been started over or restored; go on from its first page";
        return Err(Refusal::new(StatusCode::CONFLICT, cause));
    }
    let sitting = text("enrich-sitting")
        .filter(|sitting| sitting.len() <= MAX_SITTING_BYTES)
        .map(String::from);
    request.extensions_mut().insert(Caller { holder, sitting });
    Ok(next.run(request).await)
}
