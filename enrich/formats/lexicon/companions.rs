//! The files that come with a dictionary, and are no lexicons themselves.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::alexina::AlexinaFolder;
use super::articles::cldf::entries_of_dataset;
use crate::files::extension_of;

/// The folders that FLEx and WeSay keep beside a LIFT file.
const LIFT_FOLDERS: [&str; 4] = ["writingsystems", "audio", "pictures", "others"];
/// The files in and beside those folders, which may have been taken out of them: lists, writing
/// systems, settings, recordings and pictures.
const LIFT_EXTENSIONS: [&str; 21] = [
    "lift-ranges",
    "ldml",
    "ulsx",
    "plsx",
    "wesayconfig",
    "wesayuserconfig",
    "chorusnotes",
    "wav",
    "mp3",
    "ogg",
    "wma",
    "m4a",
    "webm",
    "mp4",
    "jpg",
    "jpeg",
    "png",
    "gif",
    "bmp",
    "tif",
    "tiff",
];
const WRITING_SYSTEM_LOG: &str = "idchangelog.xml";

fn folder_of(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}

/// The LIFT file among `files` that a file was exported with.
pub(crate) fn lift_file_of<'a>(path: &Path, files: &'a [PathBuf]) -> Option<&'a PathBuf> {
    let extension = extension_of(path);
    let is_of_its_kind =
        LIFT_EXTENSIONS.contains(&&*extension) || path.ends_with(WRITING_SYSTEM_LOG);
    files.iter().filter(|file| extension_of(file) == "lift").find(|lift| {
        let Ok(inner) = path.strip_prefix(folder_of(lift)) else { return false };
        let first = folder_of(inner).iter().next().unwrap_or_default().to_string_lossy();
        is_of_its_kind || (extension != "lift" && LIFT_FOLDERS.contains(&&*first.to_lowercase()))
    })
}

/// Whether an archive that has this file has to be read from a folder, where its reader looks for
/// the others.
pub(crate) fn needs_its_folder(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    AlexinaFolder::is_list(path) || name.ends_with("metadata.json") || name.contains("senses")
}

/// The files that were only exported with a LIFT file. One that is `named` is among them only if it
/// lies beside that file, as when a folder's files are listed one by one.
pub(crate) fn lift_companions(files: &[PathBuf], named: &[PathBuf]) -> BTreeSet<PathBuf> {
    let lifts = Vec::from_iter(files.iter().filter(|file| extension_of(file) == "lift").cloned());
    let is_companion = |path: &&PathBuf| {
        lift_file_of(path, &lifts)
            .is_some_and(|lift| !named.contains(path) || folder_of(lift) == folder_of(path))
    };
    files.iter().filter(is_companion).cloned().collect()
}

/// The files of CLDF datasets, apart from their tables of entries and what is `named`.
pub(crate) fn cldf_companions(files: &[PathBuf], named: &[PathBuf]) -> BTreeSet<PathBuf> {
    let found = Vec::from_iter(files.iter().filter(|path| !named.contains(path)));
    let (mut roots, mut tables) = (Vec::new(), Vec::new());
    for folder in BTreeSet::from_iter(found.iter().map(|path| folder_of(path))) {
        let Some(entries) = entries_of_dataset(folder) else { continue };
        // A published dataset has its tables in `cldf`, beside the material that they were made of.
        let is_published =
            folder.ends_with("cldf") && files.contains(&folder.with_file_name("metadata.json"));
        roots.push(if is_published { folder_of(folder) } else { folder });
        tables.push(entries);
    }
    let is_companion =
        |path: &&PathBuf| !tables.contains(path) && roots.iter().any(|root| path.starts_with(root));
    found.into_iter().filter(is_companion).cloned().collect()
}
