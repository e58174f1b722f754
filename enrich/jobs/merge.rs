//! Building a lexicon from its sources.

use std::path::{Path, PathBuf};

use super::inputs::Inputs;
use super::output::RunOutput;
use super::project::{MergeSettings, SourceSettings, ValencySettings};
use super::run_folder::{self, Stopwatch};
use crate::corpus::Corpus;
use crate::evaluate::coverage;
use crate::files::observer::Recorder;
use crate::files::{InputError, StagedFile};
use crate::formats::OutputFormat;
use crate::formats::lexicon::stage_remarks;
use crate::lexicon::{Kind, Lexicon, Proposer};
use crate::merge::{self, Merged, SourceLexicon, Transfer};
use crate::propose::prioritise;
use crate::report::{self, Findings, ReportTable};
use crate::{Observer, Project, RunError};

pub(crate) const PAGE: &str = "merge.html";
const FIGURES: &str = "merge.json";
const REMARKS: &str = "remarks.tsv";

pub(crate) struct MergeOutcome {
    pub(crate) tables: Vec<ReportTable>,
    pub(crate) propositions: usize,
    pub(crate) remarks: usize,
    pub(crate) lexicon: PathBuf,
    pub(crate) folder: PathBuf,
}

/// Writes a run's folder at `out`. Given a format, or a file whose name suggests one, it writes
/// the lexicon there, and the folder beside it.
pub(crate) fn merge(
    project: &Project,
    target: Option<OutputFormat>,
    observer: &dyn Observer,
) -> Result<MergeOutcome, RunError> {
    let out = project
        .merge
        .out
        .as_ref()
        .ok_or_else(|| RunError::Settings("give --out PATH, or `out` under [merge]".into()))?;
    let target = target.or(OutputFormat::of_path(out));
    let beside =
        || out.with_file_name(format!("{}-report", out.file_stem().unwrap_or_default().display()));
    let mut project = project.clone();
    project.out = if target.is_some() { beside() } else { out.clone() };
    project.execute(|| {
        let (observer, clock) = (Recorder::new(observer), Stopwatch::default());
        let mut inputs = Inputs::new(&project, &observer)?;
        let (transfer, sources, corpus) =
            clock.time("read", || read(&project.merge, &mut inputs, &observer))?;
        let measure = |name: &str, lexicon: &Lexicon| {
            (!corpus.is_empty()).then(|| coverage(name, std::slice::from_ref(lexicon), &corpus, 0))
        };
        let mut covered: Vec<_> =
            sources.iter().filter_map(|source| measure(&source.name, &source.lexicon)).collect();
        observer.begin("merging", 0);
        let Merged { lexicon, mut propositions, remarks, account } = clock
            .time("merge", || merge::merge(sources, transfer.as_ref(), project.merge.defaults));
        covered.extend(measure("merged", &lexicon));

        let mut tables = report::headline_tables(&account, &covered);
        let headlines = tables.len();
        tables.extend(report::detailed_tables(&account, &remarks));
        let figures =
            serde_json::json!({ "format_version": 1, "account": account, "coverage": covered });
        let mut files = vec![
            StagedFile::write(&project.out.join(PAGE), |page| {
                report::write_tables(page, "The merger of the sources", &tables)
            })?,
            StagedFile::json(&project.out.join(FIGURES), &figures)?,
            stage_remarks(&remarks, &project.out.join(REMARKS))?,
        ];
        if let Some(target) = target {
            files.extend(target.stage(
                &lexicon,
                out,
                project.language(&lexicon.writing),
                inputs.reading(),
            )?);
        }
        prioritise(&mut propositions, &lexicon, &corpus);
        let findings = Findings::new(&lexicon, &corpus, &propositions);
        let kinds = if propositions.is_empty() { &[][..] } else { &[Kind::Variant] };
        RunOutput {
            project: &project,
            proposer: Proposer::Merge,
            findings,
            kinds,
            files,
            reused: Vec::new(),
        }
        .commit(inputs, clock, &observer)?;
        tables.truncate(headlines);
        let lexicon = if target.is_some() { out.clone() } else { out.join(run_folder::LEXICON) };
        Ok(MergeOutcome {
            tables,
            propositions: propositions.len(),
            remarks: remarks.len(),
            lexicon,
            folder: project.out.clone(),
        })
    })
}

fn read(
    settings: &MergeSettings,
    inputs: &mut Inputs<'_>,
    observer: &dyn Observer,
) -> Result<(Option<Transfer>, Vec<SourceLexicon>, Corpus), RunError> {
    observer.begin("reading the sources", 0);
    let ValencySettings { from, optional, order, descent } = &settings.valency;
    // The related lexicon is read first, so that its unneeded parts are freed before the sources
    // are read.
    let transfer = from.as_ref().map(|path| -> Result<_, RunError> {
        let related = unless_optional(path, *optional, observer, || inputs.other_lexicon(path))?;
        let descent =
            descent.as_ref().map(|path| inputs.rewritings(path)).transpose()?.unwrap_or_default();
        Ok(Transfer { related: related.into(), order: order.clone(), descent })
    });
    let transfer = transfer.transpose()?;
    let (mut sources, mut ghost_lists) = (Vec::new(), Vec::new());
    for SourceSettings { path, name, from, ghosts, optional } in &settings.sources {
        let (parts, ghosts) = unless_optional(path, *optional, observer, || {
            let ghosts = ghosts.as_ref().map(|path| inputs.word_list(path)).transpose()?;
            Ok((inputs.parts(path, from.as_deref())?, ghosts.unwrap_or_default()))
        })?;
        for part in parts {
            let description = part.format.as_ref().and_then(|format| format.description());
            if let Some(dictionary) =
                description.and_then(|description| description.ghosts_of.clone())
            {
                ghost_lists.push((dictionary, part.lexicon));
                continue;
            }
            let numbering = description
                .and_then(|description| description.numbering.clone())
                .unwrap_or_default();
            let source = SourceLexicon {
                name: name.clone().unwrap_or(part.name),
                lexicon: part.lexicon,
                numbering,
                has_articles: part.format.as_ref().is_some_and(|format| format.has_articles()),
                ghosts: ghosts.clone(),
            };
            sources.push((description.map(|description| description.name.clone()), source));
        }
    }
    for (dictionary, list) in ghost_lists {
        for (_, source) in sources.iter_mut().filter(|(name, _)| name.as_ref() == Some(&dictionary))
        {
            source.ghosts.extend(list.lexemes().iter().map(|ghost| ghost.lemma.clone()));
        }
    }
    if sources.is_empty() {
        let named = settings
            .sources
            .first()
            .ok_or_else(|| RunError::Settings("the project has no [[merge.source]]".into()))?;
        return Err(InputError::new(&named.path, "there is no lexicon to merge").into());
    }
    let corpus = if settings.corpus.is_empty() {
        Corpus::default()
    } else {
        inputs.corpus_from(&settings.corpus, sources.iter().map(|(_, source)| &source.lexicon))?
    };
    Ok((transfer, sources.into_iter().map(|(_, source)| source).collect(), corpus))
}

/// Calls `read`. An optional source that is missing or faulty gives a default value and a warning.
fn unless_optional<T: Default>(
    path: &Path,
    is_optional: bool,
    observer: &dyn Observer,
    read: impl FnOnce() -> Result<T, RunError>,
) -> Result<T, RunError> {
    if is_optional && !path.exists() {
        observer.warn(&format!("{}: not there; going on without it", path.display()));
        return Ok(T::default());
    }
    match read() {
        Err(RunError::Input(error)) if is_optional => {
            observer
                .warn(&format!("{error}; going on without {}, which is optional", path.display()));
            Ok(T::default())
        }
        read => read,
    }
}
