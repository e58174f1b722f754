//! The workbench's database as an input, in a build with the feature `database` or without it.

pub(super) use self::reader::{lexicon, writing_system};

#[cfg(feature = "database")]
mod reader {
    use std::path::Path;

    use crate::files::InputError;
    use crate::lexicon::Lexicon;
    use crate::store::{Access, Store, at};
    use crate::text::WritingSystem;

    pub(crate) fn lexicon(path: &Path) -> Result<Lexicon, InputError> {
        Store::open(path, Access::Read).and_then(|store| store.lexicon()).map_err(at(path))
    }

    pub(crate) fn writing_system(path: &Path) -> Result<WritingSystem, InputError> {
        Store::writing_of(path).map_err(at(path))
    }
}

#[cfg(not(feature = "database"))]
mod reader {
    use std::path::Path;

    use crate::files::InputError;
    use crate::lexicon::Lexicon;
    use crate::text::WritingSystem;

    const LEFT_OUT: &str = "this is a database, and enrich was built without the feature \
                            `database`; turn that on, or give a table from `enrich export`";

    pub(crate) fn lexicon(path: &Path) -> Result<Lexicon, InputError> {
        Err(InputError::new(path, LEFT_OUT))
    }

    pub(crate) fn writing_system(path: &Path) -> Result<WritingSystem, InputError> {
        Err(InputError::new(path, LEFT_OUT))
    }
}
