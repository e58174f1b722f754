//! The JSON routes, with a file for each subject. The OpenAPI document is made from their types.

mod agreement;
mod answer;
mod cards;
mod corpus;
mod document;
mod download;
mod extract;
mod history;
mod lexemes;
mod project;
mod propositions;
mod session;

use std::sync::Arc;

use axum::Router;

use self::answer::Routes;
use super::Workbench;

/// The routes, and the OpenAPI document that describes them.
pub(super) fn routes() -> (Router<Arc<Workbench>>, String) {
    let subjects = [
        session::routes(),
        lexemes::routes(),
        propositions::routes(),
        cards::routes(),
        history::routes(),
        corpus::routes(),
        agreement::routes(),
        download::routes(),
        project::routes(),
    ];
    let mut all = Routes::with_openapi(document::preamble());
    for subject in subjects {
        all = all.merge(subject);
    }
    let (router, described) = all.split_for_parts();
    (router, document::completed(described))
}
