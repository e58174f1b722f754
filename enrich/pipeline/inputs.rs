//! Reading the files that a project names.

use std::path::{Path, PathBuf};

use super::{Project, RunError, folder, model, workbench};
use crate::Observer;
use crate::corpus::Corpus;
use crate::formats::treebank::Treebank;
use crate::formats::{self, Input, Reading, Tagset, alexina};
use crate::lexicon::{Lexicon, LexiconBuilder};
use crate::store::{self, Access, Store};
use crate::text::{
    Encoding, InputError, Overrides, Source, checksum_file, extension_of, files_under, same_file,
};

/// Reads a project's inputs, and remembers what it has read.
pub(crate) struct Inputs<'a> {
    project: &'a Project,
    observer: &'a dyn Observer,
    encoding: Option<Encoding>,
    tagset: Tagset,
    pub(crate) read: Vec<Input>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(project: &'a Project, observer: &'a dyn Observer) -> Result<Self, RunError> {
        let encoding = project.legacy_encoding().map_err(RunError::Settings)?;
        let (tagset, read) = Tagset::load(&project.tagsets, encoding, observer)?;
        Ok(Self { project, observer, encoding, tagset, read })
    }

    pub(crate) fn reading<'b>(&'b self, columns: &'b Overrides) -> Reading<'b> {
        let Self { project, observer, encoding, tagset, .. } = self;
        let holds_results =
            [folder::SUMMARY, model::RECEIPT].iter().any(|name| project.out.join(name).exists());
        Reading {
            encoding: *encoding,
            columns,
            tagset,
            except: holds_results.then_some(&project.out),
            observer: *observer,
        }
    }

    /// All of the project's lexicons as one.
    pub(crate) fn lexicon(&mut self) -> Result<Lexicon, RunError> {
        self.lexicon_from(required(&self.project.lexicon, "lexicon")?)
    }

    pub(crate) fn each_lexicon(&mut self) -> Result<Vec<Lexicon>, RunError> {
        required(&self.project.lexicon, "lexicon")?
            .chunks(1)
            .map(|path| self.lexicon_from(path))
            .collect()
    }

    pub(crate) fn treebank(&mut self, role: &str, path: &Path) -> Result<Treebank, InputError> {
        let source = Source::read(path)?;
        self.read.push(Input::new(role, path, "conllu", source.checksum.clone()));
        Treebank::read(source, self.encoding, self.observer)
    }

    fn lexicon_from(&mut self, paths: &[PathBuf]) -> Result<Lexicon, RunError> {
        let reading = self.reading(&self.project.columns);
        let (mut builder, mut inputs) = (LexiconBuilder::default(), Vec::new());
        let (alexina, others) =
            sort_out_alexina(paths, files_under(paths, reading.except)?, self.observer);
        for path in alexina {
            let folder = alexina::Folder::open(&path, None, self.encoding)?;
            alexina::read(&folder, reading, &mut builder)?;
            inputs.extend(
                folder
                    .files
                    .into_iter()
                    .map(|file| Input::new("lexicon", &file.path, "alexina", file.checksum)),
            );
        }
        for path in others {
            if store::is_database(&path) {
                let stored = Store::open(&path, Access::Read).and_then(|store| store.lexicon());
                builder.absorb(&stored.map_err(workbench::at(&path))?);
                let checksum =
                    checksum_file(&path).map_err(|error| InputError::io(&path, &error))?;
                inputs.push(Input::new("lexicon", &path, "database", checksum));
            } else if formats::is_documentation(&path, paths) {
                self.observer.warn(&format!("{}: skipped, as documentation", path.display()));
            } else if !store::is_companion(&path) {
                inputs.push(formats::lexicon::read(&path, reading, &mut builder)?);
            }
        }
        if builder.len() == 0 {
            return Err(InputError::new(
                &paths[0],
                "the lexicon is empty: it has no row with a lemma",
            )
            .into());
        }
        let lexicon = builder.build();
        formats::lexicon::warn_of_dangling_links(&lexicon, self.observer);
        self.read.extend(inputs);
        Ok(lexicon)
    }

    pub(crate) fn corpus(&mut self) -> Result<Corpus, RunError> {
        let paths = required(&self.project.corpus, "corpus")?;
        let (corpus, inputs) =
            formats::corpus::read(paths, self.reading(&self.project.corpus_columns))?;
        self.read.extend(inputs);
        Ok(corpus)
    }

    /// Fails if writing one of `outputs` would replace an input.
    pub(crate) fn protect(
        &self,
        outputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), RunError> {
        let outputs: Vec<_> = outputs.into_iter().filter(|path| path.as_ref().exists()).collect();
        let read = self.read.iter().map(|input| Path::new(&input.path));
        let mut inputs = read.chain(self.project.embeddings.as_deref());
        let at_risk =
            inputs.find(|input| outputs.iter().any(|output| same_file(input, output.as_ref())));
        at_risk.map_or(Ok(()), |input| Err(InputError::would_be_replaced(input).into()))
    }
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
        files.into_iter().partition(|path| alexina::Folder::is_list(path));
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

fn required<'a>(paths: &'a [PathBuf], name: &str) -> Result<&'a [PathBuf], RunError> {
    if paths.is_empty() {
        let remedy = format!("no {name}: give --{name} PATH, or `{name}` in the project file");
        return Err(RunError::Settings(remedy));
    }
    Ok(paths)
}
