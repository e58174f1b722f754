//! What the database holds, as files: a download for a browser to save, and the rejections.

use std::collections::BTreeMap;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::{Path, PathBuf};

use tempfile::TempDir;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::inputs::Inputs;
use crate::files::observer::Recorder;
use crate::files::{InputError, OutputError, StagedFile, files_under, same_file};
use crate::formats::OutputFormat;
use crate::formats::review::rejections;
use crate::store::{Access, Store, at};
use crate::{Project, RunError, Silent};

#[derive(Clone, Copy)]
pub(crate) enum DownloadKind {
    Lexicon(OutputFormat),
    Rejections,
    Backup,
}

impl DownloadKind {
    pub(crate) fn named(name: &str) -> Option<Self> {
        match name {
            "rejections" => Some(Self::Rejections),
            "backup" => Some(Self::Backup),
            format => OutputFormat::named(format).map(Self::Lexicon),
        }
    }
}

pub(crate) struct Download {
    pub(crate) name: String,
    /// The content, in a file that has no name and goes when it is closed.
    pub(crate) file: File,
    /// Warnings, such as of what the format cannot hold.
    pub(crate) warnings: Vec<String>,
}

impl Download {
    fn made_by(
        name: &str,
        write: impl FnOnce(&mut File) -> io::Result<()>,
    ) -> Result<Self, OutputError> {
        let made = tempfile::tempfile().and_then(|mut file| {
            write(&mut file)?;
            file.rewind()?;
            Ok(Self { name: name.to_owned(), file, warnings: Vec::new() })
        });
        made.map_err(|error| OutputError::new(&std::env::temp_dir().join(name), error))
    }

    /// A zip of files, each under its name there.
    pub(crate) fn zip(
        name: &str,
        members: &BTreeMap<String, PathBuf>,
    ) -> Result<Self, OutputError> {
        Self::made_by(name, |out| {
            let mut zip = ZipWriter::new(BufWriter::new(out));
            for (name, path) in members {
                let mut file = File::open(path)?;
                let is_large = file.metadata()?.len() > u64::from(u32::MAX / 2);
                zip.start_file(
                    name,
                    SimpleFileOptions::default().compression_level(Some(1)).large_file(is_large),
                )?;
                io::copy(&mut file, &mut zip)?;
            }
            zip.finish()?.flush()
        })
    }
}

pub(crate) fn scratch_folder() -> Result<TempDir, OutputError> {
    tempfile::tempdir().map_err(|error| OutputError::new(&std::env::temp_dir(), error))
}

/// Makes the file to download. `settings` are those for reading and writing. Several files are
/// packed into a zip.
pub(crate) fn download(
    store: &Store,
    wanted: DownloadKind,
    settings: &Project,
) -> Result<Download, RunError> {
    let scratch = scratch_folder()?;
    let (folder, recorder) = (scratch.path(), Recorder::new(&Silent));
    let failure = at(Path::new("the database"));
    let files = match wanted {
        DownloadKind::Backup => {
            let copy = |partial: &Path| store.copy_into(partial);
            vec![StagedFile::made_by(&folder.join("backup.db"), copy)?]
        }
        DownloadKind::Rejections => {
            let (path, all) =
                (folder.join("rejections.tsv"), store.rejections().map_err(&failure)?);
            vec![StagedFile::write(&path, |out| rejections::write(out, &all))?]
        }
        DownloadKind::Lexicon(target) => {
            let stamp = store.stamp().map_err(&failure)?;
            let mut lexicon = store.lexicon().map_err(&failure)?;
            let mut path = folder.join("lexicon").with_extension(target.extension());
            if target.is_table() {
                stamp.mark(&mut lexicon);
            } else if target.is_source() {
                // The target is a folder, so that each source file keeps its own name.
                path.set_extension("");
                fs::create_dir(&path).map_err(|error| OutputError::new(&path, error))?;
            }
            let settings = settings.clone().settings_alone();
            let mut inputs = Inputs::new(&settings, &recorder)?;
            inputs.writing = lexicon.writing.clone();
            let language = settings.language(&lexicon.writing);
            target.stage(&lexicon, &path, language, inputs.reading())?
        }
    };
    StagedFile::commit_all(files)?;
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let download = match &files_under(&[folder.to_owned()], None)?[..] {
        [only] => {
            Download::made_by(&name(only), |out| io::copy(&mut File::open(only)?, out).map(drop))?
        }
        several => Download::zip(
            "lexicon.zip",
            &several.iter().map(|path| (name(path), path.clone())).collect(),
        )?,
    };
    let prefix = format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR);
    let warnings = recorder.warnings().iter().map(|warning| warning.replace(&prefix, "")).collect();
    Ok(Download { warnings, ..download })
}

/// Writes the database's rejections as a table, and gives their number.
pub(crate) fn export_rejections(database: &Path, out: &Path) -> Result<usize, RunError> {
    if same_file(database, out) {
        return Err(InputError::would_be_replaced(database).into());
    }
    let all = Store::open(database, Access::Read).and_then(|store| store.rejections());
    let all = all.map_err(at(database))?;
    StagedFile::write(out, |file| rejections::write(file, &all))?.commit()?;
    Ok(all.len())
}
