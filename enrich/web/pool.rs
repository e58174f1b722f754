//! Connections to the database: one that writes, and as many as are needed to read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use axum::http::StatusCode;

use super::Refusal;
use crate::store::{Access, Store, StoreError};

pub(super) struct Pool {
    path: PathBuf,
    readers: Arc<Mutex<Vec<Store>>>,
    /// Writers wait here without a thread, so that they cannot crowd out the readers.
    writer: Option<Arc<tokio::sync::Mutex<Store>>>,
}

impl Pool {
    pub(super) fn open(path: &Path, read_only: bool) -> Result<Self, StoreError> {
        let writer = (!read_only).then(|| Store::open(path, Access::Write)).transpose()?;
        let reader =
            if read_only { Store::open(path, Access::Read) } else { Store::reopen_to_read(path) };
        let readers = Arc::new(Mutex::new(vec![reader?]));
        Ok(Self {
            path: path.to_owned(),
            readers,
            writer: writer.map(|store| Arc::new(store.into())),
        })
    }

    pub(super) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Store) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let (readers, path) = (self.readers.clone(), self.path.clone());
        blocking(move || {
            let idle = || readers.lock().unwrap_or_else(PoisonError::into_inner);
            let reused = idle().pop();
            let store = reused.map_or_else(|| Store::reopen_to_read(&path), Ok)?;
            let result = work(&store);
            if !store.is_snapshot {
                idle().push(store);
            }
            result
        })
        .await?
        .map_err(Refusal::from)
    }

    pub(super) async fn write<T: Send + 'static>(
        &self,
        work: impl FnOnce(&mut Store) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let writer = self.writer.clone().ok_or_else(Refusal::read_only)?;
        let mut store = writer.lock_owned().await;
        Ok(blocking(move || work(&mut store)).await??)
    }
}

pub(super) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Refusal> {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome.map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))
}
