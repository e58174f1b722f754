//! What a row of the registry needs to write a format: a way to write it, and what it can hold.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use crate::files::{FileError, OutputError, StagedFile, Tally};
use crate::formats::{ReadOptions, xml};
use crate::lexicon::{Document, Field, Lexeme, Lexicon, Status, split_list};

type Stage = fn(&mut Export<'_>) -> Result<Vec<StagedFile>, FileError>;

/// A lexicon on its way out.
pub(super) struct Export<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) path: &'a Path,
    /// The lexicon's language, as a tag of BCP 47.
    pub(super) language: &'a str,
    pub(super) reading: ReadOptions<'a>,
    /// What the format cannot hold.
    pub(super) lost: Tally,
    /// The changes that a source could not take, as the rows of their list.
    pub(super) unwritten: Vec<[String; 8]>,
}

impl Export<'_> {
    /// Counts one case of something that the format cannot hold.
    pub(super) fn lose(&mut self, what: &str, lemma: &str) {
        self.lost.add(what, 1, || lemma.to_owned());
    }

    pub(super) fn file(
        &mut self,
        write: impl FnOnce(&mut BufWriter<&File>, &mut Self) -> io::Result<()>,
    ) -> Result<Vec<StagedFile>, FileError> {
        Ok(vec![StagedFile::write(self.path, |out| write(out, self))?])
    }
}

#[derive(Clone, Copy)]
pub(super) struct LexiconWriter {
    pub(super) stage: Stage,
    /// What the format can hold, or `None` if the writer itself says what it could not write.
    capacity: Option<Capacity>,
}

/// What a format has a place for, besides lemmas and parts of speech.
#[derive(Clone, Copy)]
struct Capacity {
    fields: &'static [Field],
    columns: bool,
    provenance: bool,
    medium: Medium,
}

/// What limits the characters of a value.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Medium {
    Table,
    Xml,
    Other,
}

impl LexiconWriter {
    pub(super) const fn new(fields: &'static [Field], stage: Stage) -> Self {
        let capacity =
            Capacity { fields, columns: false, provenance: false, medium: Medium::Other };
        Self { stage, capacity: Some(capacity) }
    }

    pub(super) const fn with_provenance(mut self) -> Self {
        if let Some(capacity) = &mut self.capacity {
            capacity.provenance = true;
        }
        self
    }

    pub(super) const fn of_everything(medium: Medium, stage: Stage) -> Self {
        let capacity = Capacity { fields: &Field::ALL, columns: true, provenance: true, medium };
        Self { stage, capacity: Some(capacity) }
    }

    pub(super) const fn of_xml(stage: Stage) -> Self {
        let capacity =
            Capacity { fields: &Field::ALL, columns: true, provenance: false, medium: Medium::Xml };
        Self { stage, capacity: Some(capacity) }
    }

    pub(super) const fn reporting_its_losses(stage: Stage) -> Self {
        Self { stage, capacity: None }
    }

    pub(super) fn is_table(self) -> bool {
        self.capacity.is_some_and(|capacity| capacity.medium == Medium::Table)
    }

    /// Whether it would write a valency, and could not say that this is only a default.
    pub(super) fn would_assert_defaults(self) -> bool {
        self.capacity.is_none_or(|capacity| {
            capacity.fields.contains(&Field::Valency) && !capacity.provenance
        })
    }

    /// What a lexicon holds that the format has no place for.
    pub(super) fn losses(self, lexicon: &Lexicon) -> Tally {
        self.capacity.map(|capacity| capacity.losses(lexicon)).unwrap_or_default()
    }
}

impl Capacity {
    fn losses(self, lexicon: &Lexicon) -> Tally {
        let (Self { fields, columns, provenance, medium }, mut lost) = (self, Tally::default());
        let holds_proposed = provenance && columns;
        let is_table = medium == Medium::Table;
        let names = Field::ALL.map(|field| (field, format!("`{}`", field.name())));
        for lexeme in lexicon.lexemes() {
            let mut lose = |what: &str| lost.add(what, 1, || lexeme.lemma.clone());
            if !lexeme.holds() && !holds_proposed {
                lose("a lexeme that is only proposed");
                continue;
            }
            if medium == Medium::Xml && has_control_character(lexicon, lexeme) {
                lose("a control character, which becomes U+FFFD");
            }
            for fact in lexeme.facts.iter() {
                match names
                    .iter()
                    .find(|(field, _)| *field == fact.field && !fields.contains(field))
                {
                    Some((_, name)) => lose(name),
                    None if is_table && !split_list(&fact.value).eq([&*fact.value]) => {
                        lose("a `|` inside a value")
                    }
                    None if !fact.holds() && !holds_proposed => {
                        lose("a fact that is only proposed")
                    }
                    None if provenance && (columns || fact.field != Field::Forms) => {}
                    None if fact.provenance.status == Status::Automatic => {
                        lose("the status `automatic`")
                    }
                    None if !fact.provenance.sources.is_empty() => lose("the source of a fact"),
                    None => {}
                }
            }
            for (heading, _) in lexicon.cells(lexeme).filter(|_| !columns) {
                lose(&format!("the column `{heading}`"));
            }
        }
        lost
    }
}

fn has_control_character(lexicon: &Lexicon, lexeme: &Lexeme) -> bool {
    let facts = lexeme.facts.iter().flat_map(|fact| fact.tags.iter().chain([&*fact.value]));
    let cells = lexicon.cells(lexeme).flat_map(|(heading, cell)| [heading, cell]);
    let names = lexeme.provenance.sources.iter().chain([&*lexeme.lemma, &*lexeme.upos]);
    names.chain(facts).chain(cells).any(|text| text.contains(xml::is_forbidden))
}

pub(crate) fn stage_documents<'a>(
    documents: impl IntoIterator<Item = &'a Document>,
    folder: &Path,
) -> Result<Vec<StagedFile>, OutputError> {
    // A name comes from a database, and must not lead out of the folder.
    let path = |name: &str| folder.join(Path::new(name).file_name().unwrap_or_default());
    documents
        .into_iter()
        .map(|Document { name, bytes }| StagedFile::write(&path(name), |out| out.write_all(bytes)))
        .collect()
}
