//! Reading the lexicons that paths name, whatever mix of files and folders they are.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use super::database;
use super::unpacked::UnpackedArchive;
use crate::Observer;
use crate::files::{InputError, Source, checksum_file, count, extension_of, files_under};
use crate::formats::lexicon::companions::{cldf_companions, lift_companions, needs_its_folder};
use crate::formats::lexicon::{LexiconFile, LexiconFormat, alexina, ancora, entries_of_dataset};
use crate::formats::{self, Input, ReadOptions, sqlite};
use crate::jobs::run_folder;
use crate::lexicon::{Lexicon, LexiconBuilder};

/// A file, or the files of one folder that make up one source.
pub(crate) struct Part<L = Lexicon> {
    pub(crate) name: String,
    /// The source's format, or `None` for an Alexina folder or a database.
    pub(crate) format: Option<LexiconFormat>,
    pub(crate) lexicon: L,
}

pub(super) struct LexiconCollector<'a> {
    reading: ReadOptions<'a>,
    /// Whether sources are kept apart, or all go into the first part.
    keeps_apart: bool,
    parts: Vec<Part<LexiconBuilder>>,
    inputs: Vec<Input>,
}

impl<'a> LexiconCollector<'a> {
    /// Reads the lexicons at `paths`. Returns at least one part, and the files that were read.
    pub(super) fn gather(
        paths: &[PathBuf],
        reading: ReadOptions<'a>,
        keeps_apart: bool,
    ) -> Result<(Vec<Part>, Vec<Input>), InputError> {
        let mut reader = Self { reading, keeps_apart, parts: Vec::new(), inputs: Vec::new() };
        let paths: Vec<PathBuf> = paths
            .iter()
            .map(|path| lexicon_in(path, reading.observer))
            .collect::<Result<_, _>>()?;
        reader.files(&paths, Self::file)?;
        reader.finish(&paths[0])
    }

    /// Reads the files at `paths`, and gives each that is a lexicon by itself to `read`.
    fn files(
        &mut self,
        paths: &[PathBuf],
        read: fn(&mut Self, &Path, &[PathBuf]) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        let mut files = files_under(paths, self.reading.except)?;
        let mut companions = lift_companions(&files, paths);
        companions.extend(cldf_companions(&files, paths));
        self.report_companions(&companions);
        files.retain(|path| !companions.contains(path));
        let (alexina, others) = sort_out_alexina(paths, files, self.reading.observer);
        alexina.iter().try_for_each(|path| self.alexina(path))?;
        others.iter().try_for_each(|path| read(self, path, paths))
    }

    fn report_companions(&self, companions: &BTreeSet<PathBuf>) {
        if let Some(first) = companions.first() {
            self.reading.observer.inform(&format!(
                "{} read as no lexicon, but as part of a LIFT export or a CLDF dataset, such as {}",
                count(companions.len(), "file"),
                first.display()
            ));
        }
    }

    /// Reads one file that is in memory.
    pub(super) fn gather_source(
        source: Source,
        reading: ReadOptions<'a>,
    ) -> Result<Lexicon, InputError> {
        let mut reader =
            Self { reading, keeps_apart: false, parts: Vec::new(), inputs: Vec::new() };
        let named = [source.path.clone()];
        reader.file_or_archive(source, &named)?;
        Ok(reader.finish(&named[0])?.0.swap_remove(0).lexicon)
    }

    /// Builds the parts that have lexemes. If none has, the error names `path`.
    fn finish(self, path: &Path) -> Result<(Vec<Part>, Vec<Input>), InputError> {
        let mut parts = Vec::new();
        for Part { name, format, lexicon } in self.parts {
            if lexicon.len() > 0 {
                parts.push(Part { name, format, lexicon: lexicon.build() });
            }
        }
        if parts.is_empty() {
            return Err(InputError::new(path, "the lexicon is empty: it has no row with a lemma"));
        }
        Ok((parts, self.inputs))
    }

    fn builder(&mut self, path: &Path, format: Option<&LexiconFormat>) -> &mut LexiconBuilder {
        let comes_in_pieces = format.is_some_and(LexiconFormat::comes_in_pieces);
        let is_same = |part: &Part<_>| {
            comes_in_pieces
                && part.format.as_ref().map(LexiconFormat::name) == format.map(LexiconFormat::name)
        };
        let name = |path: &Path| {
            path.file_name().unwrap_or(path.as_os_str()).to_string_lossy().into_owned()
        };
        let place = match self.parts.iter().position(|part| !self.keeps_apart || is_same(part)) {
            Some(place) => {
                self.parts[place].name = name(path.parent().unwrap_or(path));
                place
            }
            None => {
                self.parts.push(Part {
                    name: name(path),
                    format: format.cloned(),
                    lexicon: LexiconBuilder::new(self.reading.writing),
                });
                self.parts.len() - 1
            }
        };
        &mut self.parts[place].lexicon
    }

    fn alexina(&mut self, path: &Path) -> Result<(), InputError> {
        let folder = alexina::AlexinaFolder::open(path, None, self.reading.encoding)?;
        alexina::read(&folder, self.reading, self.builder(path, None))?;
        self.inputs.extend(
            folder
                .files
                .into_iter()
                .map(|file| Input::new("lexicon", &file.path, "alexina", file.checksum)),
        );
        Ok(())
    }

    fn file(&mut self, path: &Path, named: &[PathBuf]) -> Result<(), InputError> {
        if sqlite::is_database(path) {
            self.builder(path, None).absorb(database::lexicon(path)?);
            let checksum = checksum_file(path).map_err(|error| InputError::io(path, &error))?;
            self.inputs.push(Input::new("lexicon", path, "database", checksum));
        } else if !sqlite::is_companion(path) {
            self.file_or_archive(Source::read(path)?, named)?;
        }
        Ok(())
    }

    fn file_or_archive(&mut self, source: Source, named: &[PathBuf]) -> Result<(), InputError> {
        // AnCora has a file for each verb, and its archive counts as one source.
        if !source.is_archive() || ancora::is_archive(&source) {
            return self.source(source, named);
        }
        let mut members = source.members()?;
        let paths = Vec::from_iter(members.iter().map(|member| member.path.clone()));
        let companions = lift_companions(&paths, named);
        self.report_companions(&companions);
        members.retain(|member| !companions.contains(&member.path));
        if members.iter().any(|member| needs_its_folder(&member.path)) {
            return self.unpacked(&UnpackedArchive::new(
                &source.path,
                members,
                self.reading.observer,
            )?);
        }
        members.into_iter().try_for_each(|member| self.source(member, named))
    }

    fn unpacked(&mut self, archive: &UnpackedArchive) -> Result<(), InputError> {
        let mut inner = LexiconCollector {
            reading: ReadOptions { observer: archive, ..self.reading },
            keeps_apart: self.keeps_apart,
            parts: std::mem::take(&mut self.parts),
            inputs: Vec::new(),
        };
        let read = lexicon_in(&archive.folder, archive).and_then(|path| {
            // An archive inside the archive is not opened.
            inner.files(&[path], |inner, path, named| inner.source(Source::read(path)?, named))
        });
        self.parts = inner.parts;
        for input in inner.inputs {
            self.inputs.push(Input { path: archive.relocated(&input.path), ..input });
        }
        read.map_err(|error| archive.relocated_error(&error))
    }

    fn source(&mut self, source: Source, named: &[PathBuf]) -> Result<(), InputError> {
        let (reading, path) = (self.reading, source.path.clone());
        let skip =
            |what: &str| reading.observer.warn(&format!("{}: skipped, as {what}", path.display()));
        if formats::is_documentation(&path, named) {
            skip("documentation");
            return Ok(());
        }
        let mut file = LexiconFile::new(source, reading)?;
        let lists_ghosts =
            file.format.description().is_some_and(|description| description.ghosts_of.is_some());
        if lists_ghosts && !self.keeps_apart && !named.contains(&path) {
            skip("a list of ghost words, which `enrich merge` applies");
        } else {
            let builder = self.builder(&path, Some(&file.format));
            file.read(reading, builder)?;
            self.inputs.push(file.input);
        }
        Ok(())
    }
}

/// The lexicon that a path stands for: that of a run's folder, the table of entries of a CLDF
/// dataset, or else the path itself.
fn lexicon_in(path: &Path, observer: &dyn Observer) -> Result<PathBuf, InputError> {
    let lexicon = path.join(run_folder::LEXICON);
    if !path.join(run_folder::SUMMARY).is_file() || !lexicon.is_file() {
        return Ok(entries_of_dataset(path).unwrap_or_else(|| path.to_owned()));
    }
    let record = run_folder::RunRecord::read(path)?;
    for file in record.foreign_files(path) {
        // An edited lexicon only gets a warning, since it does not depend on the folder's other
        // files.
        if record.is_complete() && file != lexicon {
            let remedy = format!("run again, or name {} itself", lexicon.display());
            return Err(run_folder::foreign_file(&file, &remedy));
        }
        observer.warn(&run_folder::foreign_file(&file, "the lexicon is read as it is").to_string());
    }
    Ok(lexicon)
}

/// The Alexina folders and named `.ilex` files, and the files that are lexicons by themselves.
///
/// All that is found beside an `.ilex` belongs to its folder. Beside compiled files, a `.txt`
/// is taken for a note.
fn sort_out_alexina(
    named: &[PathBuf],
    files: Vec<PathBuf>,
    observer: &dyn Observer,
) -> (Vec<PathBuf>, Vec<PathBuf>) {
    let parent = |path: &PathBuf| path.parent().unwrap_or(path).to_owned();
    let (lists, mut others): (Vec<_>, Vec<_>) =
        files.into_iter().partition(|path| alexina::AlexinaFolder::is_list(path));
    let mut sources: Vec<PathBuf> = lists
        .iter()
        .map(|list| if named.contains(list) { list.clone() } else { parent(list) })
        .collect();
    sources.sort();
    sources.dedup();
    let is_compiled = |path: &PathBuf| alexina::extensional::has_extension(&extension_of(path));
    let compiled: Vec<PathBuf> =
        others.iter().filter(|path| is_compiled(path)).map(parent).collect();
    others.retain(|path| {
        let is_note = compiled.contains(&parent(path))
            && extension_of(path) == "txt"
            && !named.contains(path);
        if is_note {
            observer.warn(&format!("{}: skipped, as a note beside compiled files", path.display()));
        }
        named.contains(path) || !(is_note || sources.contains(&parent(path)))
    });
    (sources, others)
}
