//! The routes of the corpus: its concordance, and its texts.

use super::extract::{Id, Parameters};
use super::{Answer, App, read};
use crate::store::Keyword;
use crate::workbench::Refusal;

/// The concordances of a corpus's words add up to the corpus, which may be unpublished.
fn check_corpus_is_shown(app: &App) -> Result<(), Refusal> {
    match app.policy.public_view() {
        Some(view) if !view.has_corpus_lines => app.policy.refuse_the_public("the corpus is"),
        _ => Ok(()),
    }
}

pub(super) async fn concordance(app: App, parameters: Parameters) -> Answer {
    check_corpus_is_shown(&app)?;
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
    check_corpus_is_shown(&app)?;
    let window = parameters.window()?;
    read(&app, move |store| store.texts(window)).await
}

pub(super) async fn text_page(app: App, Id(id): Id<u32>, parameters: Parameters) -> Answer {
    // The right to publish a lexicon with quotations need not include the right to publish whole
    // editions.
    app.policy.refuse_the_public("whole texts are")?;
    let page = parameters.number("page", 1, 1..=u32::MAX)?;
    read(&app, move |store| store.text_page(id, page)).await
}
