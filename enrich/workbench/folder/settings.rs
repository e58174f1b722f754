//! Editing the project file, with its comments and its other settings left as they are.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde::{Deserialize, Serialize};
use toml_edit::{Array, DocumentMut, Item, TableLike, value};
use utoipa::ToSchema;

use super::{DATABASE, OUT, ProjectFolder, write_text};
use crate::files::{InputError, Source, TextFile, excerpt};
use crate::{Project, RunError, Silent};

/// The settings that the page offers for when a file is misread. An empty one is left to detection.
#[derive(Debug, Default, Serialize, Deserialize, ToSchema)]
#[serde(default, deny_unknown_fields)]
pub(crate) struct ReadingSettings {
    encoding: String,
    /// The dictionary's format.
    from: String,
    /// The dictionary's headings for the lemma, the part of speech, the forms and the main entry.
    lemma_column: String,
    upos_column: String,
    forms_column: String,
    variant_of_column: String,
    /// What parts the items of a list in the dictionary, besides `|`.
    list_separator: String,
    /// In texts that have columns, the headings or the numbers of those with the words, the lemmas and the tags.
    form_column: String,
    text_lemma_column: String,
    text_upos_column: String,
    /// The tiers that hold the text, separated by commas.
    tiers: String,
    language: String,
}

impl ReadingSettings {
    pub(crate) fn of(project: &Project) -> Self {
        let given = |setting: Option<&String>| setting.cloned().unwrap_or_default();
        Self {
            encoding: given(project.encoding.as_ref()),
            from: given(project.from.as_ref()),
            lemma_column: given(project.columns.get("lemma")),
            upos_column: given(project.columns.get("upos")),
            forms_column: given(project.columns.get("forms")),
            variant_of_column: given(project.columns.get("variant_of")),
            form_column: given(project.corpus_columns.get("form")),
            text_lemma_column: given(project.corpus_columns.get("lemma")),
            text_upos_column: given(project.corpus_columns.get("upos")),
            list_separator: project.list_separator.map(String::from).unwrap_or_default(),
            tiers: project.tiers.join(", "),
            language: given(project.language.as_ref()),
        }
    }
}

impl ProjectFolder {
    pub(crate) fn set_settings(&self, wanted: &ReadingSettings) -> Result<(), RunError> {
        let present = ReadingSettings::of(&self.project()?);
        if wanted.from != present.from {
            self.check_is_inside(wanted.from.trim())?;
        }
        self.edit_project_file(|document| {
            let plain = [
                ("encoding", &present.encoding, &wanted.encoding),
                ("from", &present.from, &wanted.from),
                ("list_separator", &present.list_separator, &wanted.list_separator),
                ("language", &present.language, &wanted.language),
            ];
            for (key, _, wanted) in
                plain.into_iter().filter(|(_, present, wanted)| present != wanted)
            {
                set(document.as_table_mut(), key, wanted);
            }
            for (table, key, heading) in [
                ("columns", "lemma", &wanted.lemma_column),
                ("columns", "upos", &wanted.upos_column),
                ("columns", "forms", &wanted.forms_column),
                ("columns", "variant_of", &wanted.variant_of_column),
                ("corpus_columns", "form", &wanted.form_column),
                ("corpus_columns", "lemma", &wanted.text_lemma_column),
                ("corpus_columns", "upos", &wanted.text_upos_column),
            ] {
                if !heading.is_empty() {
                    document.entry(table).or_insert(toml_edit::table());
                }
                if let Some(table) = document.get_mut(table).and_then(Item::as_table_like_mut) {
                    set(table, key, heading);
                }
            }
            if present.tiers != wanted.tiers {
                let tiers = wanted.tiers.split(',').map(str::trim).filter(|tier| !tier.is_empty());
                document.remove("tier");
                document["tiers"] = value(Array::from_iter(tiers));
            }
        })
    }

    /// Fails if a format is the path of a description that is not in the project's folder. The
    /// answer is the same whether or not that file exists.
    fn check_is_inside(&self, format: &str) -> Result<(), RunError> {
        let (folder, path) = (self.path.canonicalize(), self.path.join(format).canonicalize());
        let is_inside = folder.is_ok_and(|folder| path.is_ok_and(|path| path.starts_with(folder)));
        if format.ends_with(".toml") && !is_inside {
            return Err(RunError::Settings(format!(
                "the project's folder has no description {}; copy it there",
                excerpt(format)
            )));
        }
        Ok(())
    }

    /// Adds a file or a folder of the project to the paths under a `key`, unless those `named` there cover it.
    pub(super) fn ensure_named(
        &self,
        key: &str,
        named: &[PathBuf],
        name: &str,
    ) -> Result<(), RunError> {
        if named.iter().any(|path| self.path.join(name).starts_with(path)) {
            return Ok(());
        }
        self.edit_project_file(|document| {
            let named = document.get(key);
            let single_path = || Array::from_iter(named.and_then(Item::as_str));
            let mut paths = named.and_then(Item::as_array).cloned().unwrap_or_else(single_path);
            paths.push(name);
            document[key] = value(paths);
        })
    }

    /// The project file for a copy of the project. Each file or folder that it names for a run is at
    /// the path that `place` gives it.
    pub(super) fn project_file_with(
        &self,
        mut place: impl FnMut(&Path) -> PathBuf,
    ) -> Result<String, InputError> {
        let (project, mut document) = (self.project()?, self.project_document()?);
        for (key, paths) in named_paths(&project).into_iter().filter(|(_, paths)| !paths.is_empty())
        {
            let mut placed = Array::new();
            for path in paths {
                let path = if self.is_database(path) { DATABASE.into() } else { place(path) };
                placed.push(path.to_string_lossy().replace(MAIN_SEPARATOR, "/"));
            }
            if key.contains('_') {
                document.remove(&key.replace('_', "-"));
            }
            document[key] = match placed.get(0) {
                Some(only) if !matches!(key, "lexicon" | "corpus" | "tagsets") => {
                    value(only.clone())
                }
                _ => value(placed),
            };
        }
        document["out"] = value(OUT);
        Ok(document.to_string())
    }

    fn project_document(&self) -> Result<DocumentMut, InputError> {
        let path = &self.project_file;
        let text = TextFile::decode_keeping_accents(Source::read(path)?, None, &Silent)?;
        text.content
            .parse()
            .map_err(|error: toml_edit::TomlError| InputError::new(path, error.message()))
    }

    /// Edits the project file. It stays as it was unless the result is a valid project.
    fn edit_project_file(&self, edit: impl FnOnce(&mut DocumentMut)) -> Result<(), RunError> {
        let mut document = self.project_document()?;
        edit(&mut document);
        let edited = document.to_string();
        let project: Project =
            toml::from_str(&edited).map_err(|error| RunError::Settings(error.message().into()))?;
        project.check().map_err(RunError::Settings)?;
        Ok(write_text(&self.project_file, &edited)?)
    }
}

/// The files and folders that a run of the project reads, under their keys in the project file.
pub(super) fn named_paths(project: &Project) -> [(&'static str, Vec<&Path>); 7] {
    fn paths<'a>(named: impl IntoIterator<Item = &'a PathBuf>) -> Vec<&'a Path> {
        named.into_iter().map(PathBuf::as_path).collect()
    }
    let description = project.from.iter().filter(|format| format.ends_with(".toml"));
    [
        ("lexicon", paths(&project.lexicon)),
        ("corpus", paths(&project.corpus)),
        ("tagsets", paths(&project.tagsets)),
        ("writing_system", paths(&project.writing_system)),
        ("function_words", paths(&project.function_words)),
        ("embeddings", paths(&project.embeddings)),
        ("from", description.map(Path::new).collect()),
    ]
}

fn set(table: &mut dyn TableLike, key: &str, text: &str) {
    match text.trim() {
        "" => _ = table.remove(key),
        text if table.get(key).and_then(Item::as_str) == Some(text) => {}
        text => _ = table.insert(key, value(text)),
    }
}
