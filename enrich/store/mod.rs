//! Layer 6: the workbench's database. It holds the lexicon, the propositions and the history.
//!
//! It is changed only through a [`journal::Action`], which records each change with the state
//! before and after. That one mechanism gives the history, the conflicts and undoing.

// Each module uses only those that are declared above it.
mod error;
mod typed;

mod rows;

mod journal;
mod schema;

mod views;

mod actions;
mod load;
mod public;
mod tokens;

use std::io;
use std::path::Path;

use rusqlite::backup::{Backup, StepResult};
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Connection, Params, Row};
use serde::Serialize;

pub(crate) use self::actions::agreement::{Agreement, Dispute};
pub(crate) use self::actions::bulk::{BulkOutcome, ChangeCount, Preview, Selection};
pub(crate) use self::actions::decide::DecisionRequest;
pub(crate) use self::actions::edit::Edit;
pub(crate) use self::actions::mend::{Fusion, FusionPreview, Removal};
pub(crate) use self::actions::settle::CardDecisionRequest;
pub(crate) use self::actions::table::{KeptRow, TableLoadOptions, TableLoaded};
pub(crate) use self::error::{Obstacle, StoreError, at};
pub(crate) use self::load::{Imported, LexemeStatistics, Loaded, Origin, RunContent};
pub(crate) use self::public::PublicView;
pub(crate) use self::rows::propositions::StoredItem;
pub(crate) use self::rows::state::ReviewStatus;
pub(crate) use self::schema::Access;
pub(crate) use self::tokens::random_secret;
pub(crate) use self::typed::{NewLexeme, check_name, is_same_person, name_key};
pub(crate) use self::views::cards::{Card, CardFilter};
pub(crate) use self::views::concordance::{ConcordancePage, Keyword};
pub(crate) use self::views::conflict::ConflictDetails;
pub(crate) use self::views::history::{ChangedLexeme, HistoryEntry};
pub(crate) use self::views::lexeme::{LexemePage, PropositionDetails};
pub(crate) use self::views::map::Map;
pub(crate) use self::views::queue::{Filter, Progress};
pub(crate) use self::views::search::SearchHit;
pub(crate) use self::views::texts::{TextPage, TextSummary};
use crate::lexicon::Sources;
use crate::text::WritingSystem;

/// The name that the history records for a person who gives none.
pub(crate) const ANONYMOUS: &str = "anonymous";

/// The most lexemes that a load removes without being told to.
const FEW_REMOVALS: usize = 10;

type Result<T> = std::result::Result<T, StoreError>;

/// One connection to a database.
pub(crate) struct Store {
    connection: Connection,
    /// Whether the connection misses later writes to the file, as it does in a read-only folder.
    pub(crate) is_snapshot: bool,
}

impl Store {
    pub(crate) fn open(path: &Path, access: Access) -> Result<Self> {
        schema::check_header(path, access)?;
        schema::open(path, access).map(|(connection, is_snapshot)| Self { connection, is_snapshot })
    }

    /// Another connection to a database that this process has open. It skips the look at the
    /// header, since closing any descriptor of a file gives up all the process's locks on it.
    pub(crate) fn reopen_to_read(path: &Path) -> Result<Self> {
        schema::open(path, Access::Read)
            .map(|(connection, is_snapshot)| Self { connection, is_snapshot })
    }

    /// The writing system of the database at `path`, which is not upgraded for this.
    pub(crate) fn writing_of(path: &Path) -> Result<WritingSystem> {
        schema::check_header(path, Access::Read)?;
        rows::settings::writing_system(&schema::open_as_it_is(path, Access::Read)?.0)
    }

    /// Empties the database atomically, even while others read it.
    pub(crate) fn clear(&mut self) -> Result<()> {
        self.overwrite_with(&schema::empty(page_size(&self.connection)?)?)
    }

    /// Takes all that another database holds in place of its own content, atomically.
    pub(crate) fn replace_by(&mut self, other: Self) -> Result<()> {
        let verdict: Option<String> = other.connection.value("PRAGMA quick_check(1)", [])?;
        if let Some(fault) = verdict.filter(|verdict| verdict != "ok") {
            return Err(StoreError::Unusable(format!("the database is damaged: {fault}")));
        }
        // A database with a log can only be overwritten with pages of its own size.
        let size = page_size(&self.connection)?;
        if page_size(&other.connection)? != size {
            other.connection.execute_batch(&format!(
                "PRAGMA journal_mode = DELETE; PRAGMA page_size = {size}; VACUUM"
            ))?;
        }
        self.overwrite_with(&other.connection)
    }

    fn overwrite_with(&mut self, other: &Connection) -> Result<()> {
        match Backup::new(other, &mut self.connection)?.step(-1)? {
            StepResult::Done => Ok(()),
            _ => Err(StoreError::Busy),
        }
    }

    /// Writes a consistent copy into an empty file, while others go on reading and writing.
    pub(crate) fn copy_into(&self, path: &Path) -> io::Result<()> {
        let path =
            path.to_str().ok_or(io::Error::other("the path of a backup must be valid Unicode"))?;
        match self.connection.run("VACUUM INTO ?", [path]) {
            Err(StoreError::Full) => Err(io::ErrorKind::StorageFull.into()),
            copied => copied.map(drop).map_err(io::Error::other),
        }
    }

    /// Reads from one state of the database, whatever is written meanwhile.
    fn snapshot<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let transaction = self.connection.unchecked_transaction()?;
        read(&transaction)
    }
}

fn page_size(db: &Connection) -> Result<u32> {
    Ok(db.pragma_query_value(None, "page_size", |row| row.get(0))?)
}

/// The part of a list that a page asks for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) limit: usize,
    pub(crate) offset: usize,
}

#[derive(Debug, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Page<T> {
    pub(crate) items: Vec<T>,
    pub(crate) total: usize,
}

/// Shorthands over statements that are prepared once.
trait Sql {
    fn run(&self, sql: &str, parameters: impl Params) -> Result<usize>;

    fn all<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        each: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>>;

    fn first<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        each: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Option<T>> {
        Ok(self.all(sql, parameters, each)?.into_iter().next())
    }

    /// The first column of the first row.
    fn value<T: FromSql>(&self, sql: &str, parameters: impl Params) -> Result<Option<T>> {
        self.first(sql, parameters, |row| row.get(0))
    }
}

impl Sql for Connection {
    fn run(&self, sql: &str, parameters: impl Params) -> Result<usize> {
        Ok(self.prepare_cached(sql)?.execute(parameters)?)
    }

    fn all<T>(
        &self,
        sql: &str,
        parameters: impl Params,
        each: impl FnMut(&Row<'_>) -> rusqlite::Result<T>,
    ) -> Result<Vec<T>> {
        Ok(self
            .prepare_cached(sql)?
            .query_map(parameters, each)?
            .collect::<rusqlite::Result<_>>()?)
    }
}

/// Reads a column that holds the name of a kind, a field or a status.
fn named<T: serde::de::DeserializeOwned>(row: &Row<'_>, column: usize) -> rusqlite::Result<T> {
    let name = serde::de::value::StrDeserializer::<serde::de::value::Error>::new(
        row.get_ref(column)?.as_str()?,
    );
    T::deserialize(name).map_err(|error| FromSqlError::Other(error.into()).into())
}

/// Sources are stored as a JSON list, or as NULL if there are none.
impl ToSql for Sources {
    fn to_sql(&self, parameter: Assign) -> rusqlite::Result<()> {
        (!self.is_empty()).then(|| serde_json::json!(self).to_string()).to_sql(parameter)
    }
}

impl FromSql for Sources {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Self> {
        match value.as_str_or_null()? {
            Some(list) => serde_json::from_str(list).map_err(FromSqlError::other),
            None => Ok(Self::default()),
        }
    }
}
