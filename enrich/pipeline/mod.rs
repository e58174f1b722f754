//! Layer 6: the main job. Its stages, their cache, and the way from a project to a run's folder.

mod cache;
mod demo;
pub(crate) mod model;
mod output;
mod proposing;
mod run;
mod stages;

pub(crate) use self::demo::SAMPLE;
pub use self::demo::demo;
pub use self::model::train;
pub(crate) use self::output::{RunOutput, earlier_tables};
pub(crate) use self::proposing::Proposed;
pub use self::run::{Run, run};
pub(crate) use self::stages::Stages;
