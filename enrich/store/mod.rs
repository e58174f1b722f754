//! Layer 6: the workbench's database. It holds the lexicon, the propositions and the history.
//!
//! People change it only through a [`journal::Action`], which records each change with the state
//! before and after. That one mechanism gives the history, the conflicts and undoing.

mod agreement;
mod bulk;
mod cards;
mod concordance;
mod coverage;
mod deal;
mod decide;
mod edit;
mod entries;
mod error;
mod export;
mod history;
mod journal;
mod load;
mod map;
mod mend;
mod queue;
mod rejections;
mod schema;
mod search;
mod table;
mod texts;
mod tokens;
mod typed;
mod writing;

use std::path::Path;

pub(crate) use bulk::Selection;
pub(crate) use cards::{CardFilter, CardRuling};
pub(crate) use concordance::Keyword;
pub(crate) use decide::Ruling;
pub(crate) use edit::{Edit, NewLexeme};
pub(crate) use error::StoreError;
pub(crate) use history::ChangedLexeme;
pub(crate) use load::{Loaded, RunContent, Standing};
pub(crate) use mend::{Fusion, Removal};
pub(crate) use queue::{Filter, Review};
use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};
use rusqlite::{Connection, Params, Row};
pub(crate) use schema::{Access, is_companion, is_database};
use serde::Serialize;
pub(crate) use table::{KeptRow, TableLoaded, TableLoading};

use crate::lexicon::Sources;

/// Whom the history names for a person who gives no name.
pub(crate) const ANONYMOUS: &str = "anonymous";

type Result<T> = std::result::Result<T, StoreError>;

/// One connection to a database.
pub(crate) struct Store {
    connection: Connection,
    /// In a read-only folder, a connection does not see what the file's owner writes later.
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

    /// Reads from one state of the database, whatever is written meanwhile.
    fn snapshot<T>(&self, read: impl FnOnce(&Connection) -> Result<T>) -> Result<T> {
        let transaction = self.connection.unchecked_transaction()?;
        read(&transaction)
    }
}

/// A stretch of a list.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Window {
    pub(crate) limit: usize,
    pub(crate) offset: usize,
}

#[derive(Debug, Serialize)]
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

/// A JSON list, or NULL for none.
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
