//! Copying the database.

use std::path::Path;

use crate::RunError;
use crate::files::{InputError, StagedFile};
use crate::store::{Access, Store, at};

/// Copies the database. This is safe while a server is running.
pub(crate) fn back_up(database: &Path, out: &Path) -> Result<(), RunError> {
    let store = Store::open(database, Access::Read).map_err(at(database))?;
    if out.exists() {
        return Err(InputError::new(
            out,
            "already exists, and a backup replaces nothing; give another --out",
        )
        .into());
    }
    Ok(StagedFile::made_by(out, |partial| store.copy_into(partial))?.commit()?)
}
