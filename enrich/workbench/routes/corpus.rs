//! The routes of the corpus: its concordance, and its texts.

use serde::Deserialize;
use utoipa::IntoParams;
use utoipa_axum::routes;

use super::answer::{Answer, App, Routes, read};
use super::extract::{Flag, Id, Paging, Parameters};
use crate::store::{ConcordancePage, Keyword, Page, TextPage, TextSummary, Window};
use crate::workbench::Refusal;

pub(super) fn routes() -> Routes {
    Routes::new().routes(routes!(concordance)).routes(routes!(texts)).routes(routes!(text_page))
}

/// The concordances of a corpus's words add up to the corpus, which may be unpublished.
fn check_corpus_is_shown(app: &App) -> Result<(), Refusal> {
    match app.policy.public_view() {
        Some(view) if !view.has_corpus_lines => app.policy.refuse_the_public("the corpus is"),
        _ => Ok(()),
    }
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct ConcordanceQuery {
    /// A word. Case is forgiven, and accents are unless the corpus has it as given.
    q: Option<String>,
    /// A lexeme's id, in place of a word.
    lexeme: Option<i64>,
    /// Whether to take the lines evenly from the whole corpus.
    #[serde(default)]
    spread: Flag,
}

/// The corpus lines of a word, or of every form of a lexeme.
#[utoipa::path(get, path = "/api/concordance", params(ConcordanceQuery, Paging),
    responses((status = OK, body = ConcordancePage)))]
async fn concordance(
    app: App,
    Parameters(query): Parameters<ConcordanceQuery>,
    window: Window,
) -> Answer<ConcordancePage> {
    check_corpus_is_shown(&app)?;
    let keyword = match (query.q, query.lexeme) {
        (Some(word), None) => Keyword::Word(word),
        (None, Some(id)) => Keyword::Lexeme(id),
        _ => {
            return Err(Refusal::bad_request("give either a word as `q`, or the id of a `lexeme`"));
        }
    };
    read(&app, move |store| store.concordance(&keyword, query.spread.is_set(), window)).await
}

/// The texts of the corpus.
#[utoipa::path(get, path = "/api/texts", params(Paging),
    responses((status = OK, body = Page<TextSummary>)))]
async fn texts(app: App, window: Window) -> Answer<Page<TextSummary>> {
    check_corpus_is_shown(&app)?;
    read(&app, move |store| store.texts(window)).await
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
struct TextQuery {
    /// Counted from 1.
    #[param(value_type = Option<u32>)]
    page: Option<std::num::NonZeroU32>,
}

/// A page of a text. A public server refuses it.
#[utoipa::path(get, path = "/api/texts/{id}", params(("id" = u32, Path), TextQuery),
    responses((status = OK, body = TextPage)))]
async fn text_page(
    app: App,
    Id(id): Id<u32>,
    Parameters(query): Parameters<TextQuery>,
) -> Answer<TextPage> {
    // The right to publish a lexicon with quotations need not include the right to publish whole
    // editions.
    app.policy.refuse_the_public("whole texts are")?;
    read(&app, move |store| store.text_page(id, query.page.map_or(1, u32::from))).await
}
