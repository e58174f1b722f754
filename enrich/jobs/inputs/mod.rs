//! Reading the files that a project names.

mod database;
mod lexicons;
mod unpacked;
mod writing;

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use regex::Regex;

use self::lexicons::LexiconCollector;
pub(crate) use self::lexicons::Part;
pub(crate) use self::writing::read_writing_system;
use super::run_folder;
use crate::corpus::{Corpus, Sentence};
use crate::files::{
    Column, Encoding, Header, InputError, OutputError, Overrides, Source, Table, TextFile,
    checksum_file, same_file, system,
};
use crate::formats::corpus::Texts;
use crate::formats::corpus::treebank::{Treebank, read_training_data};
use crate::formats::grammar::derivation::{self, RuleSet};
use crate::formats::grammar::patterns::FunctionWords;
use crate::formats::lexicon::{LexiconFile, LexiconFormat, dictionary};
use crate::formats::{self, Input, ReadOptions, Tagset, corpus};
use crate::language::morphology::dictionary::Dictionary;
use crate::lexicon::{self, Lexicon, LexiconBuilder};
use crate::tagger::MAX_TAGS;
use crate::text::{Tokeniser, WritingSystem, regex};
use crate::{Observer, Project, RunError};

/// Reads a project's inputs, and remembers what it has read.
pub(crate) struct Inputs<'a> {
    project: &'a Project,
    observer: &'a dyn Observer,
    encoding: Option<Encoding>,
    pub(crate) tagset: Tagset,
    pub(crate) function_words: FunctionWords,
    pub(crate) writing: WritingSystem,
    pub(crate) read: Vec<Input>,
    /// The outputs for which a warning has already said that they are open in a spreadsheet.
    shown_elsewhere: BTreeSet<PathBuf>,
}

impl<'a> Inputs<'a> {
    pub(crate) fn new(project: &'a Project, observer: &'a dyn Observer) -> Result<Self, RunError> {
        let encoding = project.legacy_encoding().map_err(RunError::Settings)?;
        let (tagset, mut read) = Tagset::load(&project.tagsets, encoding, observer)?;
        let writing = writing::of_project(project, observer)?;
        if let Some(path) = project.writing_system.as_ref().filter(|path| path.is_file()) {
            let checksum = checksum_file(path).map_err(|error| InputError::io(path, &error))?;
            read.push(Input::new("writing system", path, "toml", checksum));
        }
        let mut inputs = Self {
            project,
            observer,
            encoding,
            tagset,
            function_words: FunctionWords::built_in(project.language(&writing))?,
            writing,
            read,
            shown_elsewhere: BTreeSet::new(),
        };
        if let Some(path) = &project.function_words {
            inputs.function_words = FunctionWords::read(&inputs.table("function words", path)?)?;
        }
        Ok(inputs)
    }

    pub(crate) fn reading(&self) -> ReadOptions<'_> {
        let Self { project, observer, encoding, tagset, writing, .. } = self;
        let holds_results = [run_folder::SUMMARY, run_folder::RECEIPT]
            .iter()
            .any(|name| project.out.join(name).exists());
        ReadOptions {
            encoding: *encoding,
            from: None,
            columns: &project.columns,
            corpus_columns: &project.corpus_columns,
            tagset,
            writing,
            list_separator: project.list_separator,
            tiers: &project.tiers,
            except: holds_results.then_some(&project.out),
            observer: *observer,
        }
    }

    /// All of the project's lexicons as one.
    pub(crate) fn lexicon(&mut self) -> Result<Lexicon, RunError> {
        self.lexicon_from(required(&self.project.lexicon, "lexicon")?)
    }

    /// The project's lexicon, or an empty one if it names none.
    pub(crate) fn lexicon_if_any(&mut self) -> Result<Lexicon, RunError> {
        if self.project.lexicon.is_empty() {
            return Ok(LexiconBuilder::new(&self.writing).build());
        }
        self.lexicon()
    }

    /// The project's lexicon, which is compiled unless it is so already.
    pub(crate) fn dictionary(&mut self) -> Result<Dictionary, RunError> {
        if let [path] = &self.project.lexicon[..]
            && dictionary::is_compiled(path)
        {
            let source = Source::read(path)?;
            self.read.push(Input::new("lexicon", path, "dictionary", source.checksum.clone()));
            return Ok(dictionary::open(&source)?);
        }
        let lexicon = self.lexicon()?;
        Ok(self.compile(&lexicon))
    }

    pub(crate) fn compile(&self, lexicon: &Lexicon) -> Dictionary {
        dictionary::compile(lexicon, &self.tagset)
    }

    /// A folder of derivation rules, or a built-in set.
    pub(crate) fn rules(&mut self, name: &Path) -> Result<RuleSet, InputError> {
        let mut rules = derivation::read(name, self.reading())?;
        self.read.append(&mut rules.inputs);
        Ok(rules)
    }

    /// The derivation rules that are `named`, or else the built-in ones of the lexicon's language.
    pub(crate) fn rules_if_any(
        &mut self,
        named: Option<&Path>,
    ) -> Result<Option<RuleSet>, InputError> {
        let name = named.or_else(|| derivation::built_in_for(self.project.language(&self.writing)));
        name.map(|name| self.rules(name)).transpose()
    }

    pub(crate) fn text(&mut self, role: &str, source: Source) -> Result<TextFile, InputError> {
        self.read.push(Input::new(role, &source.path, "text", source.checksum.clone()));
        TextFile::decode(source, self.encoding, self.observer)
    }

    /// A text in any format, with a line for each sentence. Plain text keeps its own lines.
    pub(crate) fn running_text(&mut self, source: Source) -> Result<String, InputError> {
        let reading = self.reading();
        let file = corpus::CorpusFile::open_leniently(source, reading)?;
        let text = corpus::running_text(&file, reading)?;
        self.read.push(file.input("text"));
        Ok(text)
    }

    pub(crate) fn each_lexicon(&mut self) -> Result<Vec<Lexicon>, RunError> {
        required(&self.project.lexicon, "lexicon")?
            .chunks(1)
            .map(|path| self.lexicon_from(path))
            .collect()
    }

    /// A text that is decoded and recognised, and is yet to be cut into words.
    pub(crate) fn open_text(
        &mut self,
        role: &str,
        source: Source,
    ) -> Result<corpus::CorpusFile, InputError> {
        let file = corpus::CorpusFile::open(source, self.reading())?;
        self.read.push(file.input(role));
        Ok(file)
    }

    /// Reads a text that is already cut into words, with only what its editors have annotated.
    pub(crate) fn treebank(&mut self, role: &str, source: Source) -> Result<Treebank, InputError> {
        Ok(self.tagged_text(role, source)?.into_gold(self.observer))
    }

    /// Like [`Self::treebank`], with a tagger's guesses too.
    pub(crate) fn tagged_text(
        &mut self,
        role: &str,
        source: Source,
    ) -> Result<Treebank, InputError> {
        let (file, tokeniser) =
            (self.open_text(role, source)?, Tokeniser::new(self.writing.clone(), []));
        Treebank::read(&file, role, &tokeniser, self.reading())
    }

    pub(crate) fn training_data(&mut self, paths: &[PathBuf]) -> Result<Vec<Sentence>, InputError> {
        let (sentences, inputs) =
            read_training_data(Texts::Files(paths), MAX_TAGS, self.reading())?;
        self.read.extend(inputs);
        Ok(sentences)
    }

    /// For each text of the corpus, its sentences if it is in CoNLL-U. The files are read again,
    /// since a corpus keeps only their clauses.
    pub(crate) fn treebanks(&self) -> Result<Vec<Vec<Sentence>>, InputError> {
        let texts = Vec::from_iter(self.read.iter().filter(|input| input.role == "corpus"));
        if texts.iter().all(|input| input.format != "conllu") {
            return Ok(vec![Vec::new(); texts.len()]);
        }
        let reading = ReadOptions { observer: &crate::Silent, ..self.reading() };
        let mut trees = Vec::new();
        let read =
            |file: corpus::CorpusFile, reading: ReadOptions<'_>| Treebank::trees(&file, reading);
        corpus::for_each_file(
            Texts::Files(&self.project.corpus),
            "",
            reading,
            read,
            |sentences| trees.push(sentences),
        )?;
        Ok(trees)
    }

    fn lexicon_from(&mut self, paths: &[PathBuf]) -> Result<Lexicon, RunError> {
        let lexicon =
            self.gather(paths, self.project.from.as_deref(), false)?.swap_remove(0).lexicon;
        formats::lexicon::warn_of_dangling_links(&lexicon, self.observer);
        formats::lexicon::adopt_labels(&mut self.tagset, &lexicon);
        Ok(lexicon)
    }

    /// Reads a lexicon other than the project's own. `--from` does not apply to it.
    pub(crate) fn other_lexicon(&mut self, path: &Path) -> Result<Lexicon, RunError> {
        let lexicon = self.gather(&[path.to_owned()], None, false)?.swap_remove(0).lexicon;
        formats::lexicon::adopt_labels(&mut self.tagset, &lexicon);
        Ok(lexicon)
    }

    /// The sources that one path holds.
    pub(crate) fn parts(&mut self, path: &Path, from: Option<&str>) -> Result<Vec<Part>, RunError> {
        self.gather(&[path.to_owned()], from.or(self.project.from.as_deref()), true)
    }

    fn gather(
        &mut self,
        paths: &[PathBuf],
        from: Option<&str>,
        keeps_apart: bool,
    ) -> Result<Vec<Part>, RunError> {
        let format =
            from.map(LexiconFormat::named).transpose()?.transpose().map_err(RunError::Settings)?;
        let reading = ReadOptions { from: format.as_ref(), ..self.reading() };
        let (parts, inputs) = LexiconCollector::gather(paths, reading, keeps_apart)?;
        self.read.extend(inputs);
        Ok(parts)
    }

    /// A table of the kind that `role` names.
    pub(crate) fn table(&mut self, role: &str, path: &Path) -> Result<Table, InputError> {
        let source = Source::read(path)?;
        self.read.push(Input::new(role, path, "table", source.checksum.clone()));
        Table::read(source, self.encoding, self.observer)
    }

    /// Reads a list of words: one a line, or in a format that has a description file.
    pub(crate) fn word_list(&mut self, path: &Path) -> Result<Vec<String>, RunError> {
        if LexiconFile::open(path, self.reading())?.format.description().is_some() {
            return Ok(self
                .other_lexicon(path)?
                .take_lexemes()
                .into_iter()
                .map(|lexeme| lexeme.lemma)
                .collect());
        }
        let table = self.table("words", path)?;
        let rows =
            table.layouts().into_iter().take(1).flat_map(|layout| table.sample(layout, usize::MAX));
        Ok(rows.filter_map(|(_, cells)| cells.into_iter().next()).collect())
    }

    /// A table of patterns, each with its replacement.
    pub(crate) fn rewritings(&mut self, path: &Path) -> Result<Vec<(Regex, String)>, InputError> {
        const COLUMNS: [Column; 2] =
            [Column::required("pattern", &[]), Column::required("replacement", &[])];
        let (table, mut rules) = (self.table("rules", path)?, Vec::new());
        Header::require(&table, &COLUMNS, &Overrides::new(), None)?.for_each_record(
            &table,
            COLUMNS,
            |[pattern, replacement]| {
                regex(pattern).map(|pattern| rules.push((pattern, replacement.to_owned())))
            },
        )?;
        Ok(rules)
    }

    /// The project's corpus, in which the forms that the lexicons list are kept whole.
    pub(crate) fn corpus<'l>(
        &mut self,
        lexicons: impl IntoIterator<Item = &'l Lexicon>,
    ) -> Result<Corpus, RunError> {
        self.corpus_from(required(&self.project.corpus, "corpus")?, lexicons)
    }

    pub(crate) fn corpus_from<'l>(
        &mut self,
        paths: &[PathBuf],
        lexicons: impl IntoIterator<Item = &'l Lexicon>,
    ) -> Result<Corpus, RunError> {
        let tokeniser = lexicon::tokeniser(lexicons, &self.writing);
        let (corpus, inputs) = corpus::read(Texts::Files(paths), tokeniser, self.reading())?;
        self.read.extend(inputs);
        Ok(corpus)
    }

    /// Fails if writing one of `outputs` would replace an input, or a file that is held open.
    pub(crate) fn protect(
        &mut self,
        outputs: impl IntoIterator<Item = impl AsRef<Path>>,
    ) -> Result<(), RunError> {
        let outputs: Vec<_> = outputs.into_iter().filter(|path| path.as_ref().exists()).collect();
        for path in outputs.iter().map(AsRef::as_ref) {
            system::check_replaceable(path).map_err(|error| OutputError::new(path, error))?;
            if let Some(program) = system::program_showing(path)
                && self.shown_elsewhere.insert(path.to_owned())
            {
                self.observer.warn(&format!(
                    "{}: open in {program}, which goes on showing the old content; close it there",
                    path.display()
                ));
            }
        }
        // A member of an archive has that archive among its ancestors.
        let read = self.read.iter().flat_map(|input| Path::new(&input.path).ancestors());
        let mut inputs = read.chain(self.project.embeddings.as_deref());
        let at_risk =
            inputs.find(|input| outputs.iter().any(|output| same_file(input, output.as_ref())));
        at_risk.map_or(Ok(()), |input| Err(InputError::would_be_replaced(input).into()))
    }
}

fn required<'a>(paths: &'a [PathBuf], name: &str) -> Result<&'a [PathBuf], RunError> {
    if paths.is_empty() {
        let remedy = format!("no {name}: give --{name} PATH, or `{name}` in the project file");
        return Err(RunError::Settings(remedy));
    }
    Ok(paths)
}

/// Reads one lexicon with no settings but the writing system that is stored with it.
pub(crate) fn read_lexicon_at(path: &Path, observer: &dyn Observer) -> Result<Lexicon, InputError> {
    let writing = writing::stored_with_lexicon(path)?.unwrap_or_default();
    let reading = ReadOptions::plain(Tagset::built_in(), &writing, observer);
    let lexicon =
        LexiconCollector::gather(&[path.to_owned()], reading, false)?.0.swap_remove(0).lexicon;
    formats::lexicon::warn_of_dangling_links(&lexicon, observer);
    Ok(lexicon)
}

/// Reads a lexicon that is in memory, with no settings.
pub(crate) fn parse_lexicon(
    source: Source,
    observer: &dyn Observer,
) -> Result<Lexicon, InputError> {
    let writing = WritingSystem::default();
    let reading = ReadOptions::plain(Tagset::built_in(), &writing, observer);
    let lexicon = LexiconCollector::gather_source(source, reading)?;
    formats::lexicon::warn_of_dangling_links(&lexicon, observer);
    Ok(lexicon)
}

/// Reads the project's lexicon, for a caller that needs nothing else of it.
pub(crate) fn read_lexicon(
    project: &Project,
    observer: &dyn Observer,
) -> Result<Lexicon, RunError> {
    project.execute(|| Inputs::new(project, observer)?.lexicon())
}
