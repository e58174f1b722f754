//! The user's own parts of speech, as the page maps them to UD tags. It is a tagset map like any other.

use std::collections::BTreeMap;

use super::ProjectFolder;
use crate::files::{
    Column, Header, InputError, Overrides, Source, StagedFile, Table, excerpt, write_row,
};
use crate::formats::Tagset;
use crate::{RunError, Silent};

pub(super) const FILE: &str = "parts-of-speech.tsv";
const COLUMNS: [Column; 2] = [Column::required("tag", &[]), Column::required("upos", &[])];

/// The UD tag for each of the user's own tags.
pub(crate) type TagMap = BTreeMap<String, String>;

impl ProjectFolder {
    pub(crate) fn tag_map(&self) -> Result<TagMap, InputError> {
        let (path, mut map) = (self.path.join(FILE), TagMap::new());
        if path.exists() {
            let table = Table::read(Source::read(&path)?, None, &Silent)?;
            let header = Header::require(&table, &COLUMNS, &Overrides::new(), None)?;
            header.for_each_record(&table, COLUMNS, |[tag, upos]| {
                map.insert(tag.to_owned(), upos.to_owned());
                Ok(())
            })?;
        }
        Ok(map)
    }

    /// Updates the tag map. Mapping a tag to an empty string removes it from the map.
    pub(crate) fn map_tags(&self, changes: TagMap) -> Result<(), RunError> {
        if let Some(upos) = changes.values().find(|upos| !upos.is_empty() && !Tagset::is_upos(upos))
        {
            return Err(RunError::Settings(format!("{} is not a UD tag", excerpt(upos))));
        }
        let mut map = self.tag_map()?;
        map.extend(changes);
        map.retain(|_, upos| !upos.is_empty());
        let file = StagedFile::write(&self.path.join(FILE), |out| {
            write_row(out, COLUMNS.map(|column| column.name))?;
            map.iter().try_for_each(|(tag, upos)| write_row(out, [tag, upos]))
        });
        file?.commit()?;
        self.ensure_named("tagsets", &self.project()?.tagsets, FILE)
    }
}
