//! Uploads and runs, on a server that `enrich open` started.

use std::time::{Duration, Instant};

use serde_json::{Value, json};

use super::server::Server;

pub(crate) fn upload(
    server: &Server,
    role: &str,
    name: &str,
    content: impl AsRef<[u8]>,
) -> (u16, Value) {
    server.send(&format!("PUT /api/project/file?role={role}&name={name}"), &[], content)
}

#[track_caller]
pub(crate) fn wait_until(what: &str, mut holds: impl FnMut() -> bool) {
    let deadline = Instant::now() + Duration::from_secs(120);
    while !holds() {
        assert!(Instant::now() < deadline, "waited in vain until {what}");
        std::thread::sleep(Duration::from_millis(10));
    }
}

pub(crate) fn job(server: &Server) -> Value {
    server.get("project/job")["job"].take()
}

#[track_caller]
pub(crate) fn run(server: &Server) -> Value {
    server.ok("POST /api/project/job", json!({}));
    wait_until("the run ends", || job(server)["state"] != "running");
    job(server)
}
