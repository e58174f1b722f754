//! The files of an Alexina lexicon, as they are on the disk.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use super::makefile;
use crate::Observer;
use crate::files::{Encoding, InputError, Source, TextFile, excerpt, unpacked_name};
use crate::lexicon::{Document, Lexicon, LexiconBuilder};

#[derive(Debug, Default)]
pub(crate) struct AlexinaFolder {
    pub(crate) files: Vec<Source>,
    /// The encoding of each file, by its name, where that is not to be guessed.
    encodings: BTreeMap<String, Encoding>,
}

/// The document that says which encoding each kept file was read in, if it is not UTF-8.
const ENCODINGS: &str = "alexina/encodings.tsv";
const ENCODINGS_VERSION: &str = "version\t1\n";

/// A file's name without `.gz` or the like.
pub(super) fn name(path: &Path) -> &str {
    unpacked_name(path.file_name().and_then(|name| name.to_str()).unwrap_or_default())
}

fn is_description(name: &str) -> bool {
    matches!(name, "constructions" | "classes" | "templates")
        || (name.starts_with("morpho.") && name.matches('.').count() == 1)
}

fn directly_in(folder: &Path) -> Result<Vec<PathBuf>, InputError> {
    let folder = if folder.as_os_str().is_empty() { Path::new(".") } else { folder };
    let entries = std::fs::read_dir(folder).map_err(|error| InputError::io(folder, &error))?;
    let mut paths: Vec<PathBuf> =
        entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    paths.retain(|path| !name(path).starts_with('.') && !name(path).ends_with('~'));
    paths.sort();
    Ok(paths)
}

impl AlexinaFolder {
    pub(crate) fn is_list(path: &Path) -> bool {
        name(path).ends_with(".ilex")
    }

    /// All the files of a folder; or one `.ilex`, with its `.mf` and the descriptions beside it.
    /// A description that is lacking is taken from the folder `descriptions`.
    pub(crate) fn open(
        path: &Path,
        descriptions: Option<&Path>,
        encoding: Option<Encoding>,
    ) -> Result<Self, InputError> {
        std::fs::metadata(path).map_err(|error| InputError::io(path, &error))?;
        let mut paths =
            directly_in(if path.is_dir() { path } else { path.parent().unwrap_or(path) })?;
        if !path.is_dir() {
            let stem = name(path).strip_suffix(".ilex");
            paths.retain(|other| {
                is_description(name(other))
                    || name(other).rsplit_once('.').is_some_and(|(other_stem, kind)| {
                        Some(other_stem) == stem && matches!(kind, "ilex" | "mf")
                    })
            });
        }
        if !paths.iter().any(|path| Self::is_list(path)) {
            return Err(InputError::new(
                path,
                "no .ilex file here; give an Alexina folder, or one .ilex",
            ));
        }
        for other in descriptions.map(directly_in).transpose()?.into_iter().flatten() {
            if is_description(name(&other)) && paths.iter().all(|found| name(found) != name(&other))
            {
                paths.push(other);
            }
        }
        let files = paths.iter().map(|path| Source::read(path)).collect::<Result<_, _>>()?;
        // Macros are in Latin-1 by tradition, and have too few accents for a guess.
        let usual = |file: &Source| (name(&file.path) == "templates").then_some(Encoding::LATIN_1);
        Ok(Self::new(files, |file| encoding.or(usual(file))))
    }

    /// The files that a lexicon has kept, to be decoded as they were when it was read.
    pub(super) fn of_documents(
        documents: &[Document],
        lexicon: &Lexicon,
        encoding: Option<Encoding>,
    ) -> Result<Self, InputError> {
        let record = lexicon.documents.iter().find(|document| document.name == ENCODINGS);
        let record = record.and_then(|document| str::from_utf8(&document.bytes).ok());
        let recorded = |file: &Source| {
            let mut rows = record?.lines().filter_map(|line| line.split_once('\t'));
            rows.find(|(listed, _)| *listed == name(&file.path))?.1.parse().ok()
        };
        let files =
            documents.iter().map(|document| Source::new(&document.name, document.bytes.clone()));
        Ok(Self::new(files.collect::<Result<_, _>>()?, |file| {
            recorded(file).or(encoding).or_else(|| Encoding::unrecorded(&file.bytes))
        }))
    }

    fn new(files: Vec<Source>, encoding_of: impl Fn(&Source) -> Option<Encoding>) -> Self {
        let named = |file: &Source| Some((name(&file.path).to_owned(), encoding_of(file)?));
        Self { encodings: files.iter().filter_map(named).collect(), files }
    }

    /// Keeps the files and their encodings, so that they can be written back.
    pub(super) fn keep(&self, builder: &mut LexiconBuilder) {
        let mut record = String::new();
        for Source { path, bytes, .. } in &self.files {
            let name = name(path);
            if !bytes.is_ascii()
                && let Some(encoding) =
                    Encoding::to_record(bytes, self.encodings.get(name).copied())
            {
                record.extend([name, "\t", encoding.name(), "\n"]);
            }
            builder.keep(Document { name: name.to_owned(), bytes: bytes.clone() });
        }
        if !record.is_empty() {
            let bytes = [ENCODINGS_VERSION, &record].concat().into_bytes();
            builder.append(Document { name: ENCODINGS.to_owned(), bytes });
        }
    }

    pub(crate) fn file(&self, wanted: &str) -> Option<&Source> {
        self.files.iter().find(|file| name(&file.path) == wanted)
    }

    pub(super) fn morphology(&self) -> Option<&Source> {
        self.files.iter().find(|file| {
            name(&file.path).starts_with("morpho.") && is_description(name(&file.path))
        })
    }

    /// The name of each list that is part of the lexicon, without its extension.
    pub(super) fn lists(&self, observer: &dyn Observer) -> Vec<&str> {
        let all = self.files.iter().filter_map(|file| name(&file.path).strip_suffix(".ilex"));
        let Some((path, named)) = self.named_lists(observer) else { return all.collect() };
        let (lists, drafts): (Vec<&str>, Vec<&str>) =
            all.partition(|list| named.iter().any(|name| name == list));
        let is_there = |list: &&String| lists.contains(&list.as_str()) || self.file(list).is_some();
        let missing: Vec<&str> =
            named.iter().filter(|list| !is_there(list)).map(String::as_str).collect();
        for (lists, fault) in [
            (drafts, "does not name these, so they are left out"),
            (missing, "names these, which are missing"),
        ] {
            if !lists.is_empty() {
                observer.warn(&format!(
                    "{}: LEXFILES {fault}: {}.ilex",
                    path.display(),
                    lists.join(".ilex, ")
                ));
            }
        }
        lists
    }

    /// The path of the makefile, and the lists that it names, if it names any.
    pub(super) fn named_lists(&self, observer: &dyn Observer) -> Option<(&Path, Vec<String>)> {
        let file = self.file(makefile::NAME)?;
        let cause = match self.quietly(file).map(|text| makefile::lists(&text.content)) {
            Ok(Ok(lists)) => return Some((&file.path, lists?)),
            Ok(Err(word)) => InputError::new(
                &file.path,
                format!("only `make` can expand {} in LEXFILES", excerpt(&word)),
            ),
            Err(error) => error,
        };
        observer.warn(&cause.and("so every .ilex is read").to_string());
        None
    }

    /// Decodes a file that gives no words, or that was read before, with no warning.
    pub(crate) fn quietly(&self, file: &Source) -> Result<TextFile, InputError> {
        self.text(file, &crate::Silent)
    }

    pub(super) fn text(
        &self,
        file: &Source,
        observer: &dyn Observer,
    ) -> Result<TextFile, InputError> {
        TextFile::decode(file.clone(), self.encodings.get(name(&file.path)).copied(), observer)
    }
}
