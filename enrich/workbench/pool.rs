//! Connections to the database: one that writes, and as many as are needed to read.

use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use axum::http::StatusCode;

use super::Refusal;
use crate::store::{Access, PublicView, Store, StoreError};

pub(super) struct Pool {
    path: PathBuf,
    /// All that the readers can see, if they serve the public.
    public_view: Option<PublicView>,
    readers: Arc<Mutex<Vec<Store>>>,
    /// Writers wait here without a thread, so that they cannot crowd out the readers.
    writer: Option<Arc<tokio::sync::Mutex<Store>>>,
}

impl Pool {
    pub(super) fn open(
        path: &Path,
        read_only: bool,
        public_view: Option<PublicView>,
    ) -> Result<Self, StoreError> {
        let writer = (!read_only).then(|| Store::open(path, Access::Write)).transpose()?;
        let reader =
            if read_only { Store::open(path, Access::Read) } else { Store::reopen_to_read(path) };
        let readers = Arc::new(Mutex::new(vec![restricted(reader?, public_view)?]));
        Ok(Self {
            path: path.to_owned(),
            public_view,
            readers,
            writer: writer.map(|store| Arc::new(store.into())),
        })
    }

    pub(super) async fn read<T: Send + 'static>(
        &self,
        work: impl FnOnce(&Store) -> Result<T, StoreError> + Send + 'static,
    ) -> Result<T, Refusal> {
        let (readers, path, public_view) =
            (self.readers.clone(), self.path.clone(), self.public_view);
        blocking(move || {
            let idle = || readers.lock().unwrap_or_else(PoisonError::into_inner);
            let reused = idle().pop();
            let store = reused
                .map_or_else(|| restricted(Store::reopen_to_read(&path)?, public_view), Ok)?;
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
        blocking(move || work(&mut store).map_err(|error| Refusal::of_write(error, &store))).await?
    }
}

fn restricted(store: Store, public_view: Option<PublicView>) -> Result<Store, StoreError> {
    match public_view {
        Some(view) => store.restricted_to(view),
        None => Ok(store),
    }
}

pub(super) async fn blocking<T: Send + 'static>(
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, Refusal> {
    let outcome = tokio::task::spawn_blocking(work).await;
    outcome.map_err(|error| Refusal::new(StatusCode::INTERNAL_SERVER_ERROR, error))
}
