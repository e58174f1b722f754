//! The routes of the corpus: its concordance, and its texts.

use axum::http::StatusCode;

use super::extract::{Id, Parameters};
use super::{Answer, App, read};
use crate::store::Keyword;
use crate::web::Refusal;

pub(super) async fn concordance(app: App, parameters: Parameters) -> Answer {
    let keyword = match (parameters.named("q")?, parameters.number("lexeme", 0, 1..=i64::MAX)?) {
        (Some(word), 0) => Keyword::Word(word),
        (None, id @ 1..) => Keyword::Lexeme(id),
        _ => {
            return Err(Refusal::bad_request("give either a word as `q`, or the id of a `lexeme`"));
        }
    };
    let (spread, window) = (parameters.flag("spread")?, parameters.window()?);
    read(&app, move |store| store.concordance(&keyword, spread, window)).await
}

pub(super) async fn texts(app: App, parameters: Parameters) -> Answer {
    let window = parameters.window()?;
    read(&app, move |store| store.texts(window)).await
}

pub(super) async fn text_page(app: App, Id(id): Id<u32>, parameters: Parameters) -> Answer {
    // The right to publish a lexicon with quotations need not include the right to publish whole
    // editions.
    if app.policy.is_public() {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "whole texts are not public"));
    }
    let page = parameters.number("page", 1, 1..=u32::MAX)?;
    read(&app, move |store| store.text_page(id, page)).await
}
