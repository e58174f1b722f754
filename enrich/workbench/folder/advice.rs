//! A notice as the project's page shows it: with a field in place of a flag.

use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use super::ProjectFolder;
use crate::files::{Notice, Setting};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize, ToSchema)]
pub(crate) struct Advice {
    text: String,
    /// The one of the project's `settings` that may mend the problem.
    setting: Option<String>,
}

impl ProjectFolder {
    pub(crate) fn advice(&self, notice: &Notice) -> Advice {
        let text = self.in_words(notice, "fill in this field");
        let setting = match notice.remedy.as_ref().map(|remedy| place_of(remedy.setting)) {
            Some(SettingPlace::Field(name)) => Some(name.to_owned()),
            _ => None,
        };
        Advice { text, setting }
    }

    /// A notice for a page that has no fields of settings.
    pub(crate) fn remark(&self, notice: &Notice) -> String {
        self.in_words(notice, "change the settings under Files and run")
    }

    /// `by_field` says how to change a setting that has a field.
    fn in_words(&self, notice: &Notice, by_field: &str) -> String {
        self.shortened(&notice.in_words(|setting| match place_of(setting) {
            SettingPlace::Field(_) => by_field.to_owned(),
            SettingPlace::Menus => "use the menus under the dictionary, or for a text name a tagset map in the project file".to_owned(),
            SettingPlace::ProjectFile(key) => format!("set `{key}` in the project file"),
        }))
    }
}

/// Where a person changes a setting.
enum SettingPlace {
    /// In the field of `ReadingSettings` with this name.
    Field(&'static str),
    /// In the menus of parts of speech.
    Menus,
    ProjectFile(&'static str),
}

fn place_of(setting: Setting) -> SettingPlace {
    use SettingPlace::{Field, Menus, ProjectFile};
    match setting {
        Setting::Encoding => Field("encoding"),
        Setting::Column("lemma") => Field("lemma_column"),
        Setting::Column("upos") => Field("upos_column"),
        Setting::Column("forms") => Field("forms_column"),
        Setting::Column("variant_of") => Field("variant_of_column"),
        Setting::Column(_) => ProjectFile("columns"),
        Setting::CorpusColumn("form") => Field("form_column"),
        Setting::CorpusColumn("lemma") => Field("text_lemma_column"),
        Setting::CorpusColumn("upos") => Field("text_upos_column"),
        Setting::CorpusColumn(_) => ProjectFile("corpus_columns"),
        Setting::ListSeparator => Field("list_separator"),
        Setting::Tier => Field("tiers"),
        Setting::Tagset => Menus,
        Setting::WritingSystem => ProjectFile("writing_system"),
        Setting::MinCount => ProjectFile("training.min_count"),
    }
}
