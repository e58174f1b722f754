//! Layer 7: the public API on values in memory.
//!
//! [`Lexicon`](crate::Lexicon), [`Corpus`](crate::Corpus) and [`Tagger`](crate::Tagger) are the
//! types that the rest of the crate uses. They get their public methods here, since reading and
//! training need layers that their own modules may not import.

mod analyser;
mod corpus;
pub mod hot_paths;
mod lexeme;
mod lexicon;
mod propose;
mod tagger;

pub use self::analyser::{Analyser, Analysis, Derivation};
pub use self::corpus::TaggedCorpus;
pub use self::lexeme::InvalidValue;
pub use self::lexicon::WriteError;
pub use self::propose::{UnknownLexeme, propose};
pub use self::tagger::TaggedWord;
