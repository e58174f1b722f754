//! A whole project as one zip file, which unpacks to a folder that `enrich open` opens.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, Cursor, Read, Write};
use std::path::{MAIN_SEPARATOR, Path, PathBuf};

use serde::{Deserialize, Serialize};
use zip::ZipArchive;

use super::settings::named_paths;
use super::{DATABASE, NEW_PROJECT, OUT, PROJECT_FILE, ProjectFolder, SET_ASIDE, move_file};
use crate::files::{InputError, OutputError, StagedFile, excerpt, files_under, unpacking_limit};
use crate::formats::sqlite::SQLITE_MAGIC;
use crate::jobs::export::{Download, scratch_folder};
use crate::store::{Access, Store, at};
use crate::{Project, RunError};

const MANIFEST: &str = "backup.json";
const VERSION: u32 = 1;
/// Where a zip has the name of its first member.
const FIRST_NAME_AT: usize = 30;
/// The folder for the files that a project names outside its own.
const ELSEWHERE: &str = "elsewhere";

#[derive(Serialize, Deserialize)]
struct Manifest {
    format_version: u32,
}

/// Whether an upload is a backup: that of a project, or a database alone.
pub(crate) fn is_backup(bytes: &[u8]) -> bool {
    // A zip that was cut short has no list of its members, but ours begin with the manifest.
    let begins_as_ours = bytes.starts_with(b"PK")
        && bytes.get(FIRST_NAME_AT..).is_some_and(|rest| rest.starts_with(MANIFEST.as_bytes()));
    bytes.starts_with(SQLITE_MAGIC)
        || begins_as_ours
        || ZipArchive::new(Cursor::new(bytes)).is_ok_and(|zip| root_of(&zip).is_some())
}

/// The folder of a zip that holds a project. Unpacking and packing again puts one around it.
fn root_of(zip: &ZipArchive<Cursor<&[u8]>>) -> Option<String> {
    let names = Vec::from_iter(zip.file_names().flatten());
    let roots = names.iter().filter_map(|name| name.strip_suffix(DATABASE));
    let has_project = |root: &&str| zip.index_for_name(&format!("{root}{PROJECT_FILE}")).is_some();
    roots.filter(has_project).min_by_key(|root| root.len()).map(String::from)
}

impl ProjectFolder {
    /// The database, the project file, and every file that this names, wherever it lies.
    pub(crate) fn back_up(&self, store: &Store) -> Result<Download, RunError> {
        let mut places: BTreeMap<PathBuf, PathBuf> = BTreeMap::new();
        let settings = self.project_file_with(|path| {
            let place = match self.inner_path(path) {
                Some(inner) if inner.as_os_str().is_empty() => PathBuf::from("."),
                Some(inner) => inner.to_owned(),
                None => Path::new(ELSEWHERE)
                    .join(places.len().to_string())
                    .join(path.file_name().unwrap_or_default()),
            };
            places.entry(path.to_owned()).or_insert(place).clone()
        })?;
        let (mut members, out) = (BTreeMap::new(), self.project()?.out);
        for (named, place) in places.iter().filter(|(named, _)| named.exists()) {
            for file in files_under(std::slice::from_ref(named), Some(&out))? {
                let member = place.join(file.strip_prefix(named).unwrap_or(&file));
                let member = member.to_string_lossy().replace(MAIN_SEPARATOR, "/");
                if !self.is_database(&file) {
                    members.insert(
                        member.trim_start_matches("./").trim_end_matches('/').to_owned(),
                        file,
                    );
                }
            }
        }
        let scratch = scratch_folder()?;
        let [database, project_file, manifest] =
            [DATABASE, PROJECT_FILE, MANIFEST].map(|name| scratch.path().join(name));
        StagedFile::commit_all(vec![
            StagedFile::made_by(&database, |partial| store.copy_into(partial))?,
            StagedFile::write(&project_file, |out| out.write_all(settings.as_bytes()))?,
            StagedFile::json(&manifest, &Manifest { format_version: VERSION })?,
        ])?;
        for (name, path) in
            [(DATABASE, database), (PROJECT_FILE, project_file), (MANIFEST, manifest)]
        {
            members.insert(name.to_owned(), path);
        }
        Ok(Download::zip("backup.zip", &members)?)
    }

    /// Makes an empty project the one that the backup `name` holds. Nothing is changed unless all of
    /// it can be read.
    pub(crate) fn restore(
        &self,
        name: &str,
        bytes: &[u8],
        store: &mut Store,
    ) -> Result<(), RunError> {
        let backup = Path::new(name);
        if !self.is_empty(store)? {
            let cause = "is a backup, which takes the place of a whole project; start over first, and drop it again";
            return Err(InputError::new(backup, cause).into());
        }
        // It lies in the project's folder, so that its files can be renamed into place.
        let scratch = tempfile::tempdir_in(&self.path)
            .map_err(|error| OutputError::new(&self.path, error))?;
        let unpacked = ProjectFolder::at(scratch.path())?;
        if bytes.starts_with(SQLITE_MAGIC) {
            StagedFile::write(&unpacked.database, |out| out.write_all(bytes))?.commit()?;
        } else {
            unpack(backup, bytes, &unpacked.path)?;
            unpacked.check_stands_alone().map_err(|cause| InputError::new(backup, cause))?;
        }
        let restored = Store::open(&unpacked.database, Access::Write).map_err(at(backup))?;
        store.replace_by(restored).map_err(at(backup))?;
        let aside = self.unused_folder("replaced");
        for file in files_under(std::slice::from_ref(&unpacked.path), None)? {
            let inner = unpacked.inner_path(&file).unwrap_or(&file);
            let place = if inner == PROJECT_FILE {
                self.project_file.clone()
            } else {
                self.path.join(inner)
            };
            if unpacked.is_database(&file) || self.is_database(&place) || inner == MANIFEST {
                continue;
            }
            if fs::read(&place).is_ok_and(|content| content != NEW_PROJECT.as_bytes()) {
                move_file(&place, &aside.join(inner))?;
            }
            move_file(&file, &place)?;
        }
        Ok(())
    }

    /// Fails unless this release can read an unpacked backup, and its project reaches no file outside.
    fn check_stands_alone(&self) -> Result<(), String> {
        if let Ok(manifest) = fs::read(self.path.join(MANIFEST)) {
            let manifest = serde_json::from_slice(&manifest);
            let Manifest { format_version } =
                manifest.map_err(|error| format!("its {MANIFEST} is damaged ({error})"))?;
            if format_version > VERSION {
                return Err(format!("a backup of version {format_version} needs a newer enrich"));
            }
        }
        let project: Project =
            self.project().map_err(|error| self.shortened(&error.to_string()))?;
        let named = named_paths(&project).into_iter().flat_map(|(_, paths)| paths);
        match named.chain([&*project.out]).find(|path| self.inner_path(path).is_none()) {
            Some(path) => Err(format!(
                "its project file names {}, which it does not hold; unpack it, and open that folder",
                excerpt(&self.shortened(&path.to_string_lossy()))
            )),
            None => Ok(()),
        }
    }
}

/// Unpacks the project that a zip holds into a folder, without its run and what it had set aside.
fn unpack(backup: &Path, bytes: &[u8], folder: &Path) -> Result<(), RunError> {
    let damaged = |error: io::Error| {
        InputError::new(
            backup,
            format!("is truncated or damaged ({error}); copy or download it again"),
        )
    };
    let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(error.into()))?;
    let (root, mut allowance) =
        (root_of(&zip).unwrap_or_default(), unpacking_limit(bytes.len() as u64));
    for index in 0..zip.len() {
        let member = zip.by_index(index).map_err(|error| damaged(error.into()))?;
        let Some(name) = member.enclosed_name().filter(|_| member.is_file()) else { continue };
        let Ok(inner) = name.strip_prefix(&root) else { continue };
        if inner.starts_with(OUT) || inner.starts_with(SET_ASIDE) {
            continue;
        }
        let path = folder.join(inner);
        let made =
            fs::create_dir_all(path.parent().unwrap_or(folder)).and_then(|()| File::create(&path));
        let mut file = made.map_err(|error| OutputError::new(inner, error))?;
        allowance -= io::copy(&mut member.take(allowance), &mut file).map_err(damaged)?;
        if allowance == 0 {
            return Err(
                InputError::new(backup, "unpacks to more than any backup of its size").into()
            );
        }
    }
    Ok(())
}
