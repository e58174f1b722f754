//! Reading one file as a run would, to show what is understood of it.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use utoipa::ToSchema;

use super::{Advice, ProjectFolder, Role, TagMap};
use crate::corpus::{Corpus, spell};
use crate::files::observer::Recorder;
use crate::files::{InputError, Notice, Setting, count, thousands};
use crate::formats::Tagset;
use crate::formats::lexicon::alexina::AlexinaFolder;
use crate::formats::lexicon::companions::lift_file_of;
use crate::formats::lexicon::{lexicon_table, upos_of_label, with_dictionary_labels};
use crate::jobs::inputs::Inputs;
use crate::lexicon::{Field, Lexeme, Lexicon, is_heading_of_glosses};
use crate::{Observer, RunError, Silent};

const SHOWN_LEXEMES: usize = 5;
/// The most unknown tags that are listed. A column with more probably holds something else.
const MOST_UNKNOWN_TAGS: usize = 100;
const SHOWN_TOKENS: usize = 30;
const SHOWN_PARTS_OF_SPEECH: usize = 8;

#[derive(Debug, Default, Serialize, ToSchema)]
pub(crate) struct FileInspection {
    format: String,
    /// What the file holds, in a few counts.
    counts: Vec<String>,
    /// The file's first lexemes or words.
    sample: String,
    /// Notes from reading the file, such as what was left out or joined.
    notes: Vec<String>,
    warnings: Vec<String>,
    /// A dictionary's parts of speech that no map knows, each with the UD tag that it looks like, if any.
    unknown_tags: BTreeMap<String, String>,
    /// A table's usual labels, each with the UD tag that it is read as unless a map gives another.
    usual_tags: BTreeMap<String, String>,
    /// Why the file cannot be read, if it cannot.
    error: Option<String>,
    /// The error and the warnings, each with the setting that may mend it.
    fault: Option<Advice>,
    advice: Vec<Advice>,
}

impl ProjectFolder {
    pub(crate) fn inspect(&self, role: Role, name: &str) -> Result<FileInspection, RunError> {
        let file = self.listed(role, name)?;
        let mut path = file.path;
        if role == Role::Dictionary {
            let files = Vec::from_iter(self.files(role)?.into_iter().map(|other| other.path));
            // The files of an Alexina lexicon can only be read together.
            if files
                .iter()
                .any(|other| AlexinaFolder::is_list(other) && other.parent() == path.parent())
            {
                path.pop();
            }
            // What FLEx exports with a LIFT file shows that file.
            path = lift_file_of(&path, &files).cloned().unwrap_or(path);
        }
        // The project's other files are not opened, and above all not the database.
        let mut project = self.project()?.settings_alone();
        match role {
            Role::Dictionary => project.lexicon = vec![path],
            Role::Texts => project.corpus = vec![path],
        }
        let recorder = Recorder::new(&Silent);
        let read = || -> Result<FileInspection, RunError> {
            let mut inputs = Inputs::new(&project, &recorder)?;
            let inspection = match role {
                Role::Dictionary => {
                    let users_tagset = inputs.tagset.clone();
                    let lexicon = inputs.lexicon()?;
                    let format = inputs.read.last().map_or("", |input| &input.format);
                    let unknown_tags = unknown_tags(&lexicon, &users_tagset, format)?;
                    let usual_tags =
                        if format == "table" { usual_tags(&lexicon)? } else { TagMap::new() };
                    if format == "table" && may_hide_its_forms(&lexicon) {
                        let problem = "no column is read as one of inflected forms";
                        recorder.advise(&Notice::new(
                            problem,
                            "if there is one",
                            Setting::Column("forms"),
                        ));
                    }
                    FileInspection { unknown_tags, usual_tags, ..of_lexicon(&lexicon) }
                }
                Role::Texts => of_corpus(&inputs.corpus([])?),
            };
            let format = inputs.read.pop().map(|input| input.format).unwrap_or_default();
            Ok(FileInspection { format, ..inspection })
        };
        let failed = |error: RunError| FileInspection {
            fault: Some(self.advice(&error.notice())),
            error: Some(self.shortened(&error.to_string())),
            ..FileInspection::default()
        };
        let inspection = read().unwrap_or_else(failed);
        let warnings = recorder.warnings().iter().map(|warning| self.shortened(warning)).collect();
        let mut advice = Vec::new();
        for notice in recorder.notices() {
            // The list of unknown tags says the same, and has the remedy.
            let is_of_tags =
                notice.remedy.as_ref().is_some_and(|remedy| remedy.setting == Setting::Tagset);
            if !is_of_tags || inspection.unknown_tags.is_empty() {
                advice.push(self.advice(&notice));
            }
        }
        Ok(FileInspection { notes: recorder.notes(), warnings, advice, ..inspection })
    }
}

fn unknown_tags(lexicon: &Lexicon, tagset: &Tagset, format: &str) -> Result<TagMap, InputError> {
    let mut tags = BTreeSet::new();
    for lexeme in lexicon.lexemes() {
        if !Tagset::is_upos(&lexeme.upos) {
            tags.insert(&*lexeme.upos);
        } else if lexeme.upos == Lexeme::UNKNOWN && format == "triples" {
            // In a list of forms, only the tag of each form says what its part of speech is.
            let form_tags = lexeme.held(Field::Forms).flat_map(|form| form.tags.iter());
            tags.extend(form_tags);
        } else if format == "table" {
            // A usual label keeps its menu, since it may mean something else in this table.
            let label = lexeme.residue.tag.as_deref();
            tags.extend(label.filter(|label| !label.is_empty() && tagset.upos(label).is_none()));
        }
    }
    let labels = with_dictionary_labels(tagset)?;
    let is_unknown = |tag: &&str| format != "triples" || tagset.upos_of_form(tag).is_none();
    let with_likeliest =
        |tag: &str| (tag.to_owned(), upos_of_label(tag, &labels).unwrap_or_default().to_owned());
    Ok(tags.into_iter().filter(is_unknown).take(MOST_UNKNOWN_TAGS).map(with_likeliest).collect())
}

fn usual_tags(lexicon: &Lexicon) -> Result<TagMap, InputError> {
    let labels = with_dictionary_labels(Tagset::built_in())?;
    let written = lexicon.lexemes().iter().filter_map(|lexeme| lexeme.residue.tag.as_deref());
    let with_meaning =
        |label: &str| Some((label.to_owned(), upos_of_label(label, &labels)?.to_owned()));
    Ok(BTreeSet::from_iter(written).into_iter().filter_map(with_meaning).collect())
}

/// The headings of the columns that are kept as text.
fn carried_columns(lexicon: &Lexicon) -> Vec<&str> {
    let is_carried = |heading: &&str| !heading.is_empty() && !lexicon_table::is_ours(heading);
    lexicon.frame.columns.iter().map(String::as_str).filter(is_carried).collect()
}

/// Whether a table has no forms, but has a column that may hold them under a heading of its own.
fn may_hide_its_forms(lexicon: &Lexicon) -> bool {
    lexicon.lexemes().iter().all(|lexeme| lexeme.values(Field::Forms).next().is_none())
        && carried_columns(lexicon).into_iter().any(|heading| !is_heading_of_glosses(heading))
}

fn of_lexicon(lexicon: &Lexicon) -> FileInspection {
    let mut sizes: BTreeMap<&str, usize> = BTreeMap::new();
    lexicon.lexemes().iter().for_each(|lexeme| *sizes.entry(&lexeme.upos).or_default() += 1);
    let mut sizes = Vec::from_iter(sizes);
    sizes.sort_by_key(|&(_, size)| Reverse(size));
    let mut parts =
        Vec::from_iter(sizes.iter().map(|(upos, size)| format!("{} {upos}", thousands(*size))));
    if parts.len() > SHOWN_PARTS_OF_SPEECH {
        parts.splice(SHOWN_PARTS_OF_SPEECH.., ["…".to_owned()]);
    }
    let mut counts = vec![format!("{} ({})", count(lexicon.len(), "lexeme"), parts.join(", "))];
    for (field, noun) in [
        (Field::Forms, "form"),
        (Field::VariantOf, "variant link"),
        (Field::Headword, "headword"),
        (Field::Valency, "valency label"),
    ] {
        let values = lexicon.lexemes().iter().flat_map(|lexeme| lexeme.values(field)).count();
        if values > 0 {
            counts.push(count(values, noun));
        }
    }
    let carried = carried_columns(lexicon);
    if !carried.is_empty() {
        counts.push(format!("and kept as text: {}", carried.join(", ")));
    }
    let first = lexicon.in_file_order().take(SHOWN_LEXEMES).map(|(_, lexeme)| lexeme.to_string());
    FileInspection { counts, sample: Vec::from_iter(first).join(", "), ..FileInspection::default() }
}

fn of_corpus(corpus: &Corpus) -> FileInspection {
    let mut counts =
        vec![count(corpus.len(), "word"), format!("{} different", thousands(corpus.words().len()))];
    if corpus.tagged_len() > 0 {
        counts.push(format!("{} with a part of speech", thousands(corpus.tagged_len())));
    }
    let first = corpus.passages().next().unwrap_or_default();
    let tokens = first.tokens().take(SHOWN_TOKENS).map(|token| (token.boundary, token.surface));
    FileInspection { counts, sample: spell(tokens), ..FileInspection::default() }
}
