//! The key of a server on loopback, which keeps the machine's other accounts out.
//!
//! A browser is started with a ticket in its place, since those accounts can read the command line
//! of any process. The page trades the ticket for the key, and it is then worthless.

use std::collections::BTreeSet;
use std::net::SocketAddr;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime, UNIX_EPOCH};

use sha2::{Digest, Sha256};

use super::percent::percent_encoded;
use crate::files::hex;
use crate::store::random_secret;

const VARIABLE: &str = "ENRICH_KEY";
/// How long a browser may take to start.
const LIFE_OF_A_TICKET: Duration = Duration::from_secs(300);

pub(crate) struct Key {
    secret: String,
    spent_tickets: Mutex<BTreeSet<String>>,
}

impl Key {
    pub(crate) fn new(secret: String) -> Self {
        Self { secret, spent_tickets: Mutex::default() }
    }

    /// The key that the environment sets, or else a random one.
    pub(crate) fn make() -> Result<Self, String> {
        let given = std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy().into_owned();
        if !given.bytes().all(|byte| byte.is_ascii_graphic()) {
            return Err(format!(
                "{VARIABLE} must be ASCII without spaces, since it is sent in a header"
            ));
        }
        let secret = if given.is_empty() { random_secret() } else { Ok(given) };
        secret.map(Self::new).map_err(|error| error.to_string())
    }

    pub(crate) fn secret(&self) -> &str {
        &self.secret
    }

    /// The address of the first page, with the key.
    pub(crate) fn url(&self, address: SocketAddr) -> String {
        format!("http://{address}/?key={}", percent_encoded(&self.secret))
    }

    /// The same with a new ticket, for a command line.
    pub(crate) fn url_with_ticket(&self, address: SocketAddr) -> String {
        format!("http://{address}/?key={}", self.ticket(now().as_nanos()))
    }

    /// A ticket is the time of its making, signed with the key. So a second `enrich open` can make
    /// one without asking the server.
    fn ticket(&self, nanoseconds: u128) -> String {
        format!("{nanoseconds}-{}", hex(&Sha256::digest(format!("{nanoseconds} {}", self.secret))))
    }

    pub(super) fn admits(&self, given: &str) -> bool {
        // Hashes are compared, so that the time taken says nothing of the key.
        let is = |expected: &str| Sha256::digest(given) == Sha256::digest(expected);
        let made = given.split_once('-').and_then(|(made, _)| made.parse::<u128>().ok());
        let is_fresh = |made: &u128| now().as_nanos().abs_diff(*made) < LIFE_OF_A_TICKET.as_nanos();
        is(&self.secret)
            || made
                .filter(is_fresh)
                .is_some_and(|made| is(&self.ticket(made)) && !self.spent().contains(given))
    }

    pub(super) fn spend(&self, ticket: &str) {
        self.spent().insert(ticket.to_owned());
    }

    fn spent(&self) -> MutexGuard<'_, BTreeSet<String>> {
        self.spent_tickets.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn now() -> Duration {
    SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default()
}
