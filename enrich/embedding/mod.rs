//! Layer 3: vectors for forms and lexemes, the search for the nearest ones, and their clusters.

pub(crate) mod cluster;
mod contexts;
mod lexeme;
mod model;
mod neighbours;
mod train;

pub(crate) use contexts::Contexts;
pub(crate) use lexeme::{Basis, LexemeEmbeddings, scale_to_unit};
pub(crate) use model::Model;
pub(crate) use neighbours::{Neighbour, NeighbourQuery, nearest};
pub use train::TrainingSettings;
pub(crate) use train::{TrainedModel, Trainer};

/// No model has more dimensions than this.
pub(crate) const MAX_DIMENSION: usize = 4096;
