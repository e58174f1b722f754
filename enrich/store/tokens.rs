//! Who may use a server that others can reach. Only a hash of each token is kept.

use rusqlite::{Connection, Transaction, TransactionBehavior};
use sha2::{Digest, Sha256};

use super::{Result, Sql, Store, StoreError, is_same_person, typed};
use crate::files::hex;

fn hash(token: &str) -> String {
    hex(&Sha256::digest(token))
}

pub(crate) fn random_secret() -> Result<String> {
    let mut secret = [0; 24];
    getrandom::fill(&mut secret)
        .map_err(|error| StoreError::Unusable(format!("no source of randomness: {error}")))?;
    Ok(hex(&secret))
}

/// Deletes a person's tokens, under any spelling of their name. Returns how many there were.
fn delete_tokens_of(db: &Connection, annotator: &str) -> Result<usize> {
    let mut deleted = 0;
    for holder in db.all("SELECT annotator FROM tokens", [], |row| row.get::<_, String>(0))? {
        if is_same_person(&holder, annotator) {
            deleted += db.run("DELETE FROM tokens WHERE annotator = ?", [holder])?;
        }
    }
    Ok(deleted)
}

impl Store {
    /// A new token for an annotator, which replaces any that they had.
    pub(crate) fn issue_token(&self, annotator: &str) -> Result<String> {
        typed::check_name(annotator)?;
        let token = random_secret()?;
        let db = Transaction::new_unchecked(&self.connection, TransactionBehavior::Immediate)?;
        delete_tokens_of(&db, annotator)?;
        db.run("INSERT INTO tokens VALUES (?, ?)", [annotator, &hash(&token)])?;
        db.commit()?;
        Ok(token)
    }

    pub(crate) fn revoke_token(&self, annotator: &str) -> Result<()> {
        match delete_tokens_of(&self.connection, annotator)? {
            0 => Err(StoreError::NotFound(format!("{annotator} has no token"))),
            _ => Ok(()),
        }
    }

    pub(crate) fn token_holders(&self) -> Result<Vec<String>> {
        self.connection.all("SELECT annotator FROM tokens ORDER BY annotator", [], |row| row.get(0))
    }

    pub(crate) fn holder_of(&self, token: &str) -> Result<Option<String>> {
        self.connection.value("SELECT annotator FROM tokens WHERE sha256 = ?", [hash(token)])
    }
}
