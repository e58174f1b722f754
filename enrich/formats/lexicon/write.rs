//! Writing a lexicon in any format, and saying what that format cannot hold.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use super::registry::Row;
use crate::formats::{Reading, xml};
use crate::lexicon::{Document, Field, Lexeme, Lexicon, Remark, Status, split_list};
use crate::text::{FileError, OutputError, StagedFile, Tally, count, extension_of, write_row};

type Stage = fn(&mut Export<'_>) -> Result<Vec<StagedFile>, FileError>;

/// A lexicon on its way out.
pub(super) struct Export<'a> {
    pub(super) lexicon: &'a Lexicon,
    pub(super) path: &'a Path,
    /// The lexicon's language, as a tag of BCP 47.
    pub(super) language: &'a str,
    pub(super) reading: Reading<'a>,
    /// What the format cannot hold.
    pub(super) lost: Tally,
}

impl Export<'_> {
    pub(super) fn file(
        &mut self,
        write: impl FnOnce(&mut BufWriter<&File>, &mut Self) -> io::Result<()>,
    ) -> Result<Vec<StagedFile>, FileError> {
        Ok(vec![StagedFile::write(self.path, |out| write(out, self))?])
    }
}

#[derive(Clone, Copy)]
pub(super) struct Writer {
    stage: Stage,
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

impl Writer {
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

    pub(super) const fn of_its_own(stage: Stage) -> Self {
        Self { stage, capacity: None }
    }
}

/// A format that a lexicon can be written in.
#[derive(Clone, Copy)]
pub(crate) struct Target {
    name: &'static str,
    writer: Writer,
}

impl Target {
    const SOURCE: &str = "source";
    const ALEXINA: &str = "alexina";

    pub(crate) fn named(name: &str) -> Option<Self> {
        let row = Row::named(name)?;
        Some(Self { name: row.name, writer: row.writer? })
    }

    pub(crate) fn alexina() -> Self {
        Self::named(Self::ALEXINA).expect("the table of formats is tested")
    }

    /// The format that a file's name suggests.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        Self::named(&extension_of(path)).filter(|target| target.name != Self::SOURCE)
    }

    /// Whether it writes the lexicon table, which can be edited and loaded back.
    pub(crate) fn is_table(self) -> bool {
        self.writer.capacity.is_some_and(|capacity| capacity.medium == Medium::Table)
    }

    /// What the name of a file in this format usually ends in.
    pub(crate) fn extension(self) -> &'static str {
        match self.name {
            "dictionary" => "dict",
            "delaf" | "delaf-utf16" => "dic",
            "tei" => "xml",
            "triples" | "unimorph" => "tsv",
            name => name,
        }
    }

    pub(crate) fn is_source(self) -> bool {
        self.name == Self::SOURCE
    }

    /// Whether it would write `lexicon` as a folder of Alexina's files.
    pub(crate) fn writes_alexina(self, lexicon: &Lexicon) -> bool {
        self.name == Self::ALEXINA
            || (self.name == Self::SOURCE && lexicon.alexina_documents().next().is_some())
    }

    /// Writes a lexicon as staged files, and warns of what the format loses. `language` is a tag of
    /// BCP 47.
    pub(crate) fn stage(
        self,
        lexicon: &Lexicon,
        path: &Path,
        language: &str,
        reading: Reading<'_>,
    ) -> Result<Vec<StagedFile>, FileError> {
        let has_only_alexina =
            lexicon.documents.iter().all(|document| !document.name.starts_with(Document::SOURCES));
        let Self { name, writer } =
            if self.writes_alexina(lexicon) && has_only_alexina { Self::alexina() } else { self };
        let lost = writer.capacity.map(|capacity| capacity.losses(lexicon)).unwrap_or_default();
        let mut export = Export { lexicon, path, language, reading, lost };
        let files = (writer.stage)(&mut export)?;
        for (what, times, first) in export.lost.entries() {
            let cases = count(times, "case");
            reading
                .observer
                .warn(&format!("{name} cannot hold {what} ({cases}, such as `{first}`)"));
        }
        Ok(files)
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

pub(crate) fn stage_remarks<'a>(
    remarks: impl IntoIterator<Item = &'a Remark>,
    path: &Path,
) -> Result<StagedFile, OutputError> {
    StagedFile::write(path, |out| {
        write_row(out, ["remark", "place", "subject"])?;
        remarks.into_iter().try_for_each(|Remark { kind, place, subject }| {
            write_row(out, [kind, &**place, subject])
        })
    })
}
