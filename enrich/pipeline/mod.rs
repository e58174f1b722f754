//! Layer 6: from a project to a run's folder.

mod demo;
mod error;
pub(crate) mod folder;
mod inputs;
mod model;
mod project;
mod run;
mod summary;

pub use demo::demo;
pub use error::RunError;
pub use model::train;
pub use project::Project;
pub use run::{Run, run};
pub use summary::{Counts, Summary};
