//! `enrich` as its users meet it: through the binary, the library and a browser.

mod support;

mod acquire;
mod agreement;
mod alexina;
mod alexina_lexicon;
mod analysis;
mod api;
mod apply;
mod cache;
mod cards;
mod corpus_formats;
mod corpus_routes;
mod delaf;
mod edited_tables;
mod export;
mod giving_back;
mod import;
mod induce;
mod lemmatising;
mod limits;
mod loading;
mod mended_sources;
mod mending;
mod merge;
mod open;
mod pages;
mod penn;
mod priorities;
mod review_loop;
mod scoring;
mod sitting;
mod spreadsheets;
mod statuses;
#[cfg(target_os = "linux")]
mod systems;
mod tables;
mod tagging;
mod trust;
mod valency;
mod whole;
mod writing;

mod batch;
mod corpus_input;
mod dictionaries;
mod download;
mod embeddings;
mod lexicon_input;
mod propagation;
mod real_data;
mod report;
mod run;
mod variants;
