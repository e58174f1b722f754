//! Opening a database: checking that it is one of ours, and migrating its schema.

use std::io;
use std::path::Path;
use std::time::Duration;

use rusqlite::{Connection, ErrorCode, OpenFlags, TransactionBehavior};

use super::error::is_out_of_room;
use super::journal::{first_answers, former_names};
use super::rows::{deal, keys, questions};
use super::{Result, StoreError};
use crate::files::system;
use crate::formats::sqlite::{SQLITE_MAGIC, header};

/// The bytes of "enri", which mark an SQLite file as ours.
const APPLICATION_ID: u32 = 0x656E_7269;
/// The migration at index `n` takes a database from version `n` to the next.
const MIGRATIONS: [&str; 6] = [
    include_str!("migrations/1.sql"),
    include_str!("migrations/2.sql"),
    include_str!("migrations/3.sql"),
    include_str!("migrations/4.sql"),
    include_str!("migrations/5.sql"),
    include_str!("migrations/6.sql"),
];

/// The migrations to these versions have steps that are written in Rust.
const VERSION_WITH_CARDS: usize = 3;
const VERSION_WITH_WRITING_SYSTEM: usize = 4;
const VERSION_WITH_EXACT_UNDO: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Access {
    Read,
    Write,
    /// Write, making the file if there is none.
    Create,
}

/// Checks that a file is a database that this release can read. Only the header is read, since
/// merely opening a foreign database may write to it.
pub(super) fn check_header(path: &Path, access: Access) -> Result<()> {
    let header = match header(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Vec::new(),
        read => read.map_err(|error| StoreError::Unusable(format!("cannot be read: {error}")))?,
    };
    let number =
        |offset: usize| header.get(offset..)?.first_chunk().copied().map(u32::from_be_bytes);
    match (header.is_empty(), access) {
        (true, Access::Create) => Ok(()),
        (true, _) => Err(StoreError::Unusable(
            "no such database; make one with `enrich load RUN_DIR --db FILE`".into(),
        )),
        _ if header.starts_with(SQLITE_MAGIC) && number(68) == Some(APPLICATION_ID) => {
            check_version(number(60).unwrap_or(0) as usize)
        }
        _ => Err(StoreError::Unusable(
            "this is not a database of enrich; it has been left as it is".into(),
        )),
    }
}

fn check_version(version: usize) -> Result<()> {
    if version <= MIGRATIONS.len() {
        return Ok(());
    }
    let known = MIGRATIONS.len();
    Err(StoreError::Unusable(format!(
        "schema version {version} needs a newer enrich; this one reads up to {known}"
    )))
}

fn version(connection: &Connection) -> Result<usize> {
    let version = connection.pragma_query_value(None, "user_version", |row| row.get(0))?;
    check_version(version).map(|()| version)
}

/// Opens and migrates a database. Also returns whether the connection is a snapshot, which misses
/// later writes.
pub(super) fn open(path: &Path, access: Access) -> Result<(Connection, bool)> {
    let (connection, is_snapshot) = open_as_it_is(path, access)?;
    let is_remote = access != Access::Read && system::is_on_network(path);
    Ok((prepare(connection, access, is_remote)?, is_snapshot))
}

/// Like [`open`], but without migrating the schema.
pub(super) fn open_as_it_is(path: &Path, access: Access) -> Result<(Connection, bool)> {
    let flags = match access {
        // A connection that cannot write cannot remove its log either, and would leave it behind.
        Access::Read | Access::Write => OpenFlags::SQLITE_OPEN_READ_WRITE,
        Access::Create => OpenFlags::SQLITE_OPEN_READ_WRITE | OpenFlags::SQLITE_OPEN_CREATE,
    };
    let opened = connect(path, flags);
    let is_read_only = |error: &rusqlite::Error| {
        matches!(error.sqlite_error_code(), Some(ErrorCode::CannotOpen | ErrorCode::ReadOnly))
    };
    let (connection, is_snapshot) = match opened {
        Err(error)
            if (is_read_only(&error) || is_out_of_room(&error)) && access == Access::Read =>
        {
            (snapshot(path)?, true)
        }
        Err(error) if is_read_only(&error) => return Err(StoreError::ReadOnly),
        opened => (opened?, false),
    };
    if access != Access::Read && connection.is_readonly(rusqlite::MAIN_DB)? {
        return Err(StoreError::ReadOnly);
    }
    Ok((connection, is_snapshot))
}

fn connect(path: &Path, flags: OpenFlags) -> rusqlite::Result<Connection> {
    let connection = Connection::open_with_flags(path, flags | OpenFlags::SQLITE_OPEN_NO_MUTEX)?;
    // The timeout is long enough to outwait the loading of a run.
    connection.busy_timeout(Duration::from_secs(60))?;
    // The log and its index are opened by the first read.
    connection.pragma_query_value(None, "user_version", |_| Ok(()))?;
    Ok(connection)
}

/// Reads a database beside which SQLite cannot make its log and that log's index.
fn snapshot(path: &Path) -> Result<Connection> {
    let mut log = path.as_os_str().to_owned();
    log.push("-wal");
    let flags = OpenFlags::SQLITE_OPEN_READ_ONLY | OpenFlags::SQLITE_OPEN_NO_MUTEX;
    if Path::new(&log).exists() {
        // The log holds decisions. With no locks, and so no other reader, its index is kept in memory.
        let unlocked = if cfg!(windows) { "win32-none" } else { "unix-none" };
        let connection = Connection::open_with_flags_and_vfs(path, flags, unlocked)?;
        connection.pragma_update(None, "locking_mode", "EXCLUSIVE")?;
        return Ok(connection);
    }
    let encoded: String =
        path.as_os_str().as_encoded_bytes().iter().map(|byte| format!("%{byte:02X}")).collect();
    let uri = format!("file:{encoded}?immutable=1");
    Ok(Connection::open_with_flags(uri, flags | OpenFlags::SQLITE_OPEN_URI)?)
}

/// Brings the schema up to date, and chooses how to write.
fn prepare(mut connection: Connection, access: Access, is_remote: bool) -> Result<Connection> {
    // On macOS, a plain `fsync` leaves the data in the drive's cache.
    connection.execute_batch("PRAGMA fullfsync = ON; PRAGMA checkpoint_fullfsync = ON;")?;
    if version(&connection)? < MIGRATIONS.len() {
        if access == Access::Read {
            // An older file is read through an upgraded copy, and stays as it is.
            let mut copy = Connection::open("")?;
            rusqlite::backup::Backup::new(&connection, &mut copy)?.step(-1)?;
            connection = copy;
        }
        // The page size takes effect only in a new file.
        connection.pragma_update(None, "page_size", 8192)?;
        migrate(&mut connection, &MIGRATIONS)?;
    }
    connection.set_prepared_statement_cache_capacity(128);
    if access != Access::Read {
        // With a write-ahead log, readers never wait. But its users must share memory, which two
        // machines do not, and they would damage the file.
        connection.pragma_update(None, "journal_mode", if is_remote { "DELETE" } else { "WAL" })?;
        // A commit is on the disk before it is acknowledged.
        connection.execute_batch(
            "PRAGMA synchronous = FULL; PRAGMA foreign_keys = ON;
             PRAGMA cache_size = -400000; PRAGMA temp_store = MEMORY; PRAGMA journal_size_limit = 80000000;",
        )?;
        // Every writer waits for a checkpoint. At the default of 1,000 pages, one write in five
        // would have to.
        connection.pragma_update(None, "wal_autocheckpoint", 8000)?;
    }
    Ok(connection)
}

/// A database with nothing in it, in memory.
pub(super) fn empty(page_size: u32) -> Result<Connection> {
    let mut connection = Connection::open_in_memory()?;
    connection.pragma_update(None, "page_size", page_size)?;
    migrate(&mut connection, &MIGRATIONS).map(|()| connection)
}

/// Applies the migrations that the database lacks, in one transaction.
fn migrate(connection: &mut Connection, migrations: &[&str]) -> Result<()> {
    let transaction = connection.transaction_with_behavior(TransactionBehavior::Immediate)?;
    for (migration, made) in migrations.iter().zip(1..).skip(version(&transaction)?) {
        transaction.execute_batch(migration)?;
        if made == VERSION_WITH_CARDS {
            deal::estimate_priorities(&transaction)?;
        } else if made == VERSION_WITH_WRITING_SYSTEM {
            keys::remake(&transaction)?;
        } else if made == VERSION_WITH_EXACT_UNDO {
            former_names::rebuild_all(&transaction)?;
            first_answers::compare_all(&transaction)?;
            questions::tally(&transaction)?;
            deal::deal(&transaction)?;
        }
    }
    transaction.pragma_update(None, "application_id", APPLICATION_ID)?;
    transaction.pragma_update(None, "user_version", migrations.len())?;
    Ok(transaction.commit()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_missing_migrations_run_and_a_failure_undoes_them_all() {
        let mut connection = Connection::open_in_memory().unwrap();
        migrate(&mut connection, &["CREATE TABLE a (x)"]).unwrap();
        assert!(migrate(&mut connection, &["", "CREATE TABLE b (x)", "not SQL"]).is_err());
        assert_eq!(version(&connection).unwrap(), 1);
        migrate(&mut connection, &["not run again", "CREATE TABLE b (x)"]).unwrap();
        connection.execute_batch("SELECT * FROM a, b").unwrap();
    }

    #[test]
    fn a_writer_waits_for_the_disk_on_macos_too() {
        let folder = tempfile::tempdir().unwrap();
        let (connection, _) = open(&folder.path().join("a.db"), Access::Create).unwrap();
        let value = |name| connection.pragma_query_value(None, name, |row| row.get::<_, u8>(0));
        assert_eq!([value("synchronous"), value("fullfsync")], [Ok(2), Ok(1)]);
    }

    #[test]
    fn a_database_that_is_moved_to_a_network_drive_gives_up_its_log() {
        let folder = tempfile::tempdir().unwrap();
        for (is_remote, expected) in [(false, "wal"), (true, "delete"), (false, "wal")] {
            let (connection, _) =
                open_as_it_is(&folder.path().join("a.db"), Access::Create).unwrap();
            let connection = prepare(connection, Access::Create, is_remote).unwrap();
            let mode =
                connection.pragma_query_value(None, "journal_mode", |row| row.get::<_, String>(0));
            assert_eq!(mode.unwrap(), expected);
        }
    }

    #[test]
    fn history_cannot_be_rewritten() {
        let mut connection = Connection::open_in_memory().unwrap();
        migrate(&mut connection, &MIGRATIONS).unwrap();
        connection
            .execute_batch("INSERT INTO actions (annotator, summary) VALUES ('a', 'b')")
            .unwrap();
        for statement in ["DELETE FROM actions", "UPDATE actions SET annotator = 'c'"] {
            assert!(
                connection
                    .execute_batch(statement)
                    .unwrap_err()
                    .to_string()
                    .contains("append-only")
            );
        }
    }
}
