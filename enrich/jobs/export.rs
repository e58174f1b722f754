//! What the database holds, as files: a download for a browser to save, and the rejections.

use std::fs;
use std::io::{self, Cursor, Write};
use std::path::{Path, PathBuf};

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
    pub(crate) bytes: Vec<u8>,
    /// Warnings, such as of what the format cannot hold.
    pub(crate) warnings: Vec<String>,
}

/// Makes the file to download. `settings` are those for reading and writing. Several files are
/// packed into a zip.
pub(crate) fn download(
    store: &Store,
    wanted: DownloadKind,
    settings: &Project,
) -> Result<Download, RunError> {
    let scratch =
        tempfile::tempdir().map_err(|error| OutputError::new(&std::env::temp_dir(), error))?;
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
    let files = files_under(&[folder.to_owned()], None)?;
    let (name, bytes) = packed(&files).map_err(|error| OutputError::new(folder, error))?;
    let prefix = format!("{}{}", folder.display(), std::path::MAIN_SEPARATOR);
    let warnings = recorder.warnings().iter().map(|warning| warning.replace(&prefix, "")).collect();
    Ok(Download { name, bytes, warnings })
}

fn packed(files: &[PathBuf]) -> io::Result<(String, Vec<u8>)> {
    let name = |path: &Path| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    if let [only] = files {
        return Ok((name(only), fs::read(only)?));
    }
    let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
    for path in files {
        zip.start_file(name(path), SimpleFileOptions::default())?;
        zip.write_all(&fs::read(path)?)?;
    }
    Ok(("lexicon.zip".to_owned(), zip.finish()?.into_inner()))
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
