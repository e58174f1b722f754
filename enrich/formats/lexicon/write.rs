//! Writing a lexicon in any format, and saying what that format cannot hold.

use std::borrow::Cow;
use std::path::Path;

use super::articles::editing::Original;
use super::registry::{FormatRow, syntax_named};
use super::writer::{Export, LexiconWriter};
use crate::files::{
    FileError, InputError, OutputError, StagedFile, Tally, count, extension_of, write_row,
};
use crate::formats::ReadOptions;
use crate::lexicon::{Document, Fact, Lexicon, Remark};

/// A format that a lexicon can be written in.
#[derive(Clone, Copy)]
pub(crate) struct OutputFormat {
    name: &'static str,
    writer: LexiconWriter,
}

impl OutputFormat {
    const SOURCE: &str = "source";
    const ALEXINA: &str = "alexina";

    pub(crate) fn named(name: &str) -> Option<Self> {
        let row = FormatRow::named(name)?;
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
        self.writer.is_table()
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

    /// The format that gives back the sources that a lexicon has kept.
    fn giving_back(self, lexicon: &Lexicon, path: &Path) -> Result<Self, InputError> {
        let has_articles = !Original::all_of(lexicon, syntax_named)?.is_empty();
        let cause = match (has_articles, lexicon.alexina_documents().next().is_some()) {
            (true, false) => return Ok(self),
            (false, true) => return Ok(Self::alexina()),
            (true, true) => {
                "the lexicon has sources in Alexina and in another format; give --to FORMAT"
            }
            _ if lexicon.documents.iter().any(Document::is_delaf) => {
                "a DELAF keeps its lines with --to delaf or --to delaf-utf16"
            }
            _ => {
                "--to source needs a lexicon that was read from TEI, LIFT, Toolbox or Alexina, or a \
                 database into which its run was loaded; for a table give --to tsv, csv or xlsx"
            }
        };
        Err(InputError::new(path, format!("not written: {cause}")))
    }

    /// Writes a lexicon as staged files, and warns of what the format loses. `language` is a tag of
    /// BCP 47.
    pub(crate) fn stage(
        self,
        lexicon: &Lexicon,
        path: &Path,
        language: &str,
        reading: ReadOptions<'_>,
    ) -> Result<Vec<StagedFile>, FileError> {
        let Self { name, writer } =
            if self.is_source() { self.giving_back(lexicon, path)? } else { self };
        let mut lost = Tally::default();
        let lexicon = if writer.would_assert_defaults() {
            &*without_defaults(lexicon, &mut lost)
        } else {
            lexicon
        };
        lost.absorb(writer.losses(lexicon));
        let mut export = Export { lexicon, path, language, reading, lost, unwritten: Vec::new() };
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

/// The lexicon without the valencies that only fill a gap, which are counted as `lost`.
fn without_defaults<'a>(lexicon: &'a Lexicon, lost: &mut Tally) -> Cow<'a, Lexicon> {
    let mut stated = Cow::Borrowed(lexicon);
    for (id, lexeme) in lexicon.in_file_order() {
        if lexeme.facts.iter().any(Fact::is_default) {
            lost.add("a default valency, which is left out", 1, || lexeme.lemma.clone());
            stated.to_mut().lexemes_mut()[id].facts.retain(|fact| !fact.is_default());
        }
    }
    stated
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
