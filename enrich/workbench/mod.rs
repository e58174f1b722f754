//! Layer 7: the workbench's server. It parses a request, calls the store, and answers in JSON.

mod caller;
pub(crate) mod folder;
mod guard;
mod key;
mod leases;
mod open_project;
mod pages;
mod percent;
mod pool;
mod refusal;
mod routes;
mod unsigned;

use std::io;
use std::net::TcpListener;
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use axum::http::{StatusCode, header};
use axum::routing::get;
use axum::{Router, middleware};

pub(crate) use self::guard::{Admission, Policy};
pub(crate) use self::key::Key;
use self::leases::Leases;
use self::open_project::OpenProject;
pub(crate) use self::open_project::progress::Reporter;
use self::pool::Pool;
use self::refusal::Refusal;
use self::unsigned::UnsignedActions;
use crate::learn::hash_text;
use crate::store::StoreError;
use crate::workbench::folder::ProjectFolder;

pub(crate) struct Workbench {
    pool: Pool,
    policy: Policy,
    /// The numbers of the cards, and the ids of the propositions, that people have before them.
    card_leases: tokio::sync::Mutex<Leases<i64>>,
    queue_leases: tokio::sync::Mutex<Leases<String>>,
    unsigned_actions: UnsignedActions,
    /// It begins as a hash of the database's path, so that it outlasts a restart.
    generation: AtomicU64,
    /// The project folder, which only a server that offers uploads and runs has.
    open_project: Option<Arc<OpenProject>>,
}

impl Workbench {
    pub(crate) fn open(database: &Path, policy: Policy) -> Result<Self, StoreError> {
        Ok(Self {
            pool: Pool::open(database, policy.read_only, policy.public_view())?,
            policy,
            card_leases: Default::default(),
            queue_leases: Default::default(),
            unsigned_actions: UnsignedActions::default(),
            generation: AtomicU64::new(hash_text(
                &std::path::absolute(database).unwrap_or_default().to_string_lossy(),
            )),
            open_project: None,
        })
    }

    /// A server for one local user's project folder. Its listener must be on loopback.
    pub(crate) fn of_folder(folder: ProjectFolder, key: Key) -> Result<Self, StoreError> {
        let policy = Policy {
            on_loopback: true,
            admission: Admission::Key(key),
            read_only: false,
            hosts: Vec::new(),
        };
        let workbench = Self::open(&folder.database, policy)?;
        Ok(Self { open_project: Some(Arc::new(OpenProject::new(folder))), ..workbench })
    }

    /// What tells the present database from any other, and from those that it has replaced.
    fn generation(&self) -> String {
        format!("{:x}", self.generation.load(Ordering::SeqCst))
    }

    /// Forgets all that rests on the ids of a database that another has replaced.
    async fn begin_generation(&self) {
        self.generation.fetch_add(1, Ordering::SeqCst);
        self.unsigned_actions.clear();
        *self.card_leases.lock().await = Leases::default();
        *self.queue_leases.lock().await = Leases::default();
    }

    /// Serves until the process is asked to stop, and finishes the requests that it has by then.
    pub(crate) fn serve(self, listener: TcpListener) -> io::Result<()> {
        listener.set_nonblocking(true)?;
        // More threads on the database than this only take turns on the cores.
        let threads = 2 + 2 * std::thread::available_parallelism().map_or(1, usize::from);
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(threads)
            .enable_all()
            .build()?;
        runtime.block_on(async {
            let listener = tokio::net::TcpListener::from_std(listener)?;
            let listener =
                axum::serve::ListenerExt::tap_io(listener, |stream| drop(stream.set_nodelay(true)));
            let stopping = asked_to_stop(self.open_project.clone());
            axum::serve(listener, self.router()).with_graceful_shutdown(stopping).await
        })
    }

    fn router(self) -> Router {
        let state = Arc::new(self);
        let (api, document) = routes::routes();
        api.route_layer(middleware::from_fn_with_state(state.clone(), guard::identify))
            .merge(pages::routes())
            .route(
                "/api/openapi.json",
                get(([(header::CONTENT_TYPE, "application/json")], document)),
            )
            .fallback(async || {
                Refusal::new(StatusCode::NOT_FOUND, "no such route; see /api/openapi.json")
            })
            .method_not_allowed_fallback(async || {
                Refusal::new(StatusCode::METHOD_NOT_ALLOWED, "this route does not take that method")
            })
            .layer(middleware::from_fn_with_state(state.clone(), guard::screen))
            .with_state(state)
    }
}

async fn asked_to_stop(open_project: Option<Arc<OpenProject>>) {
    match open_project {
        Some(open_project) => {
            tokio::select! { () = open_project.quitting.notified() => (), () = signalled() => () }
        }
        None => signalled().await,
    }
}

async fn signalled() {
    #[cfg(unix)]
    if let Ok(mut terminated) =
        tokio::signal::unix::signal(tokio::signal::unix::SignalKind::terminate())
    {
        return tokio::select! { _ = tokio::signal::ctrl_c() => (), _ = terminated.recv() => () };
    }
    if tokio::signal::ctrl_c().await.is_err() {
        std::future::pending().await
    }
}
