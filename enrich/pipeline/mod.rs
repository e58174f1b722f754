//! Layer 6: the main job. Its stages, their cache, and the way from a project to a run's folder.

mod cache;
mod demo;
pub(crate) mod model;
mod proposing;
mod publication;
mod run;
mod stages;

pub(crate) use self::demo::SAMPLE;
pub use self::demo::demo;
pub use self::model::train;
pub(crate) use self::proposing::Proposed;
pub(crate) use self::publication::Publication;
pub use self::run::{Run, run};
pub(crate) use self::stages::Stages;
