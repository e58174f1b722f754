//! The lexemes with their places on the map.

use serde::Serialize;

use crate::store::{Result, Sql, Store};

/// The points of the map, as one list for each property. In JSON that is half the size of one
/// object for each lexeme.
#[derive(Debug, Default, Serialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) struct Map {
    id: Vec<i64>,
    lemma: Vec<String>,
    upos: Vec<String>,
    cluster: Vec<Option<u32>>,
    occurrences: Vec<u64>,
    x: Vec<f64>,
    y: Vec<f64>,
}

impl Store {
    /// The lexemes on the map. One that no run has embedded has no coordinates, and is left out.
    pub(crate) fn map(&self) -> Result<Map> {
        let mut map = Map::default();
        let sql = "SELECT id, lemma, upos, cluster, occurrences, x, y FROM lexemes WHERE x IS NOT NULL AND NOT removed";
        self.connection.all(sql, [], |row| {
            map.id.push(row.get(0)?);
            map.lemma.push(row.get(1)?);
            map.upos.push(row.get(2)?);
            map.cluster.push(row.get(3)?);
            map.occurrences.push(row.get(4)?);
            map.x.push(row.get(5)?);
            map.y.push(row.get(6)?);
            Ok(())
        })?;
        Ok(map)
    }
}
