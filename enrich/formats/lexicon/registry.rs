//! The table of lexicon formats. Detection, `--from`, `--to` and `--help` all come from it.
//!
//! To add a format, write its file, give it a row here, and a row in `docs/formats.md`.

use std::io::{self, Write};

use super::alexina::{self, extensional};
use super::articles::{self, ArticleSyntax, cldf, lift, tei, toolbox, wiktextract};
use super::give_back::stage_unwritten;
use super::lexicon_table::{self, ProposedColumns};
use super::reader::LexiconReader;
use super::triples::{FormCollector, read_forms};
use super::writer::{Export, LexiconWriter, Medium, stage_documents};
use super::{ancora, delaf, dictionary, form_lists, hunspell, json_lines, pyrrha};
use crate::files::limits::check_columns;
use crate::files::{FileError, InputError, StagedFile};
use crate::lexicon::{Field, Lexicon};

pub(crate) struct FormatRow {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// The format's description in `--help`.
    pub(crate) summary: &'static str,
    pub(super) reader: Option<&'static LexiconReader>,
    pub(super) writer: Option<LexiconWriter>,
}

const FORMS: &[Field] = &[Field::Forms];

/// The lexicon formats. The first row whose reader recognises a file reads it.
pub(crate) static FORMATS: [FormatRow; 23] = [
    FormatRow::new("source", &[], "The file that was read, with only the changes")
        .written(LexiconWriter::reporting_its_losses(write_dictionaries)),
    FormatRow::new(
        "dictionary",
        &["dict"],
        "A compiled dictionary, for `enrich analyse` and `enrich generate`",
    )
    .read(&COMPILED)
    .written(LexiconWriter::new(FORMS, |export| {
        let compiled = dictionary::compile(export.lexicon, export.reading.tagset);
        export.file(|out, _| compiled.write(out))
    })),
    FormatRow::new(
        "alexina",
        &[],
        "An Alexina folder. Of one that was read, only the changed lines change",
    )
    .read(&MLEX)
    .written(LexiconWriter::new(&Field::ALL, write_alexina).with_provenance()),
    FormatRow::new("mlex", &[], "Form, category, lemma and tag").read(&MLEX).written(
        LexiconWriter::new(FORMS, |export| {
            export.file(|out, export| form_lists::write_mlex(out, export.lexicon))
        }),
    ),
    FormatRow::new("conllul", &["conll-ul"], "CoNLL-UL, with UD features").read(&CONLLUL).written(
        LexiconWriter::new(FORMS, |export| {
            export.file(|out, export| {
                form_lists::write_conllul(
                    out,
                    export.lexicon,
                    export.reading.tagset,
                    &mut export.lost,
                )
            })
        }),
    ),
    FormatRow::new(hunspell::NAME, &[], "The stems of a Hunspell dictionary").read(&HUNSPELL),
    FormatRow::new("wiktextract", &["kaikki"], "Wiktionary, as JSON Lines").read(&WIKTEXTRACT),
    FormatRow::new("jsonl", &["json-lines"], "JSON Lines: a lexeme a line, with everything")
        .read(&JSON_LINES)
        .written(LexiconWriter::of_everything(Medium::Other, |export| {
            export.file(|out, export| json_lines::write(out, export.lexicon))
        })),
    FormatRow::new("ancora", &[], "The verb frames of AnCora").read(&ANCORA),
    FormatRow::new("lift", &[], "LIFT 0.13, for FLEx and WeSay").read(&LIFT).written(
        LexiconWriter::of_xml(|export| {
            export.file(|out, export| lift::write(out, export.lexicon, export.language))
        }),
    ),
    FormatRow::new("tei", &["tei-lex0", "tei-lex-0", "lex0", "xml"], "TEI Lex-0")
        .read(&TEI)
        .written(LexiconWriter::of_xml(|export| {
            export.file(|out, export| tei::write(out, export.lexicon, export.language))
        })),
    FormatRow::new("toolbox", &["mdf", "sfm"], "A Toolbox dictionary").read(&TOOLBOX),
    FormatRow::new("corpus", &["conllu"], "The words of a text with lemmas and tags").read(&CORPUS),
    FormatRow::new("pyrrha", &[], "A folder with Pyrrha's three control lists")
        .read(&CORPUS)
        .written(LexiconWriter::new(&[Field::Headword], |export| {
            let lists =
                pyrrha::control_lists(export.lexicon, export.reading.tagset, &mut export.lost);
            Ok(stage_documents(&lists, export.path)?)
        })),
    FormatRow::new(
        "delaf",
        &["dela", "dic"],
        "A DELAF in UTF-8. Of one that was read, only the changed lines change",
    )
    .read(&DELAF)
    .written(LexiconWriter::new(FORMS, |export| write_delaf(export, delaf::Flavour::Utf8))),
    FormatRow::new("delaf-utf16", &[], "A DELAF in UTF-16, as Unitex saves it")
        .read(&DELAF)
        .written(LexiconWriter::new(FORMS, |export| write_delaf(export, delaf::Flavour::Utf16))),
    FormatRow::new(
        "triples",
        &["freeling", "apertium", "multext"],
        "Form, lemma and tag, in any order",
    )
    .read(&TRIPLES),
    FormatRow::new("unimorph", &[], "Lemma, form and UniMorph features").read(&TRIPLES).written(
        LexiconWriter::new(FORMS, |export| {
            export.file(|out, export| {
                form_lists::write_unimorph(
                    out,
                    export.lexicon,
                    export.reading.tagset,
                    &mut export.lost,
                )
            })
        }),
    ),
    FormatRow::new("tsv", &["table"], "The lexicon table").read(&TABLE).written(
        LexiconWriter::of_everything(Medium::Table, |export| {
            export.file(|out, export| {
                lexicon_table::write_tsv(out, export.lexicon, &ProposedColumns::default())
            })
        }),
    ),
    FormatRow::new("csv", &[], "The lexicon table, in which no cell is a formula")
        .read(&TABLE)
        .written(LexiconWriter::of_everything(Medium::Table, |export| {
            export.file(|out, export| write_csv(out, export.lexicon))
        })),
    FormatRow::new("xlsx", &[], "The lexicon table, as a workbook").read(&TABLE).written(
        LexiconWriter::of_everything(Medium::Table, |export| {
            export.file(|out, export| lexicon_table::write_workbook(out, export.lexicon))
        }),
    ),
    FormatRow::new("ods", &[], "The lexicon table, as LibreOffice saves it").read(&TABLE),
    FormatRow::new("cldf", &[], "A CLDF dictionary").read(&CLDF),
];

/// A compiled dictionary is known by its bytes, before anything is decoded, so this reader accepts
/// no text.
pub(super) static COMPILED: LexiconReader = LexiconReader::new(
    "dictionary",
    |_| false,
    |table, _| Err(InputError::new(table.path(), "not a compiled dictionary")),
);
static MLEX: LexiconReader = LexiconReader::new(
    "alexina",
    |probe| probe.text.is_some() && extensional::has_extension(probe.extension),
    |table, import| extensional::read(table.text("alexina")?, import.reading, import.builder),
)
.in_pieces();
static CONLLUL: LexiconReader = LexiconReader::new(
    "conllul",
    |probe| probe.text.is_some_and(|text| form_lists::is_conllul(text, probe.extension)),
    |table, import| {
        form_lists::read_conllul(table.text("conllul")?, FormCollector::new(import, false))
    },
);
static HUNSPELL: LexiconReader = LexiconReader::new(
    hunspell::NAME,
    |probe| probe.text.is_some_and(|text| hunspell::recognises(text, probe.extension)),
    |table, import| hunspell::read(table.text(hunspell::NAME)?, import),
);
static WIKTEXTRACT: LexiconReader = LexiconReader::new(
    "wiktextract",
    |probe| probe.text.is_some_and(wiktextract::recognises),
    |table, import| wiktextract::read(table.text("wiktextract")?, import),
)
.of_articles();
static JSON_LINES: LexiconReader = LexiconReader::new(
    "jsonl",
    |probe| probe.text.is_some_and(|text| json_lines::recognises(text, probe.extension)),
    |table, import| json_lines::read(table.text("jsonl")?, import),
);
pub(super) static ANCORA: LexiconReader = LexiconReader::new(
    "ancora",
    |probe| probe.text.is_some_and(ancora::recognises),
    |table, import| ancora::read(table.text("ancora")?, import),
)
.in_pieces();
static LIFT: LexiconReader =
    LexiconReader::given_back("lift", |probe| probe.root.as_deref() == Some("lift"), &lift::SYNTAX);
static TEI: LexiconReader = LexiconReader::given_back(
    "tei",
    |probe| {
        probe
            .text
            .zip(probe.root.as_deref())
            .is_some_and(|(text, root)| tei::recognises(text, root))
    },
    &tei::SYNTAX,
);
static TOOLBOX: LexiconReader = LexiconReader::given_back(
    "toolbox",
    |probe| {
        probe.root.is_none()
            && probe.text.is_some_and(|text| toolbox::recognises(text, probe.reading.columns))
    },
    &toolbox::SYNTAX,
);
static CORPUS: LexiconReader = LexiconReader::new(
    "corpus",
    |probe| probe.is_corpus(),
    |table, import| read_forms(table, FormCollector::new(import, true)),
)
.in_pieces();
static DELAF: LexiconReader = LexiconReader::new(
    "delaf",
    |probe| {
        probe.root.is_none()
            && probe.text.is_some_and(|text| delaf::recognises(text, probe.extension))
            && !probe.is_table()
    },
    |table, import| delaf::read(table.text("delaf")?, import),
);
static TRIPLES: LexiconReader = LexiconReader::new(
    "triples",
    |probe| probe.is_triples(),
    |table, import| read_forms(table, FormCollector::new(import, false)),
);
pub(super) static TABLE: LexiconReader = LexiconReader::new(
    "table",
    |probe| probe.is_table(),
    |table, import| lexicon_table::read(table, import.reading, import.builder),
);
static CLDF: LexiconReader =
    LexiconReader::new("cldf", |probe| probe.is_cldf(), cldf::read).of_articles();

/// The syntax of the format of this name, if its files are given back.
pub(super) fn syntax_named(name: &str) -> Option<&'static ArticleSyntax> {
    FORMATS.iter().find(|row| row.name == name)?.syntax()
}

/// Writes the one dictionary, or a folder of several.
fn write_dictionaries(export: &mut Export<'_>) -> Result<Vec<StagedFile>, FileError> {
    let mut files = match &articles::editing::documents(export, syntax_named)?[..] {
        [only] if !export.path.is_dir() => export.file(|out, _| out.write_all(&only.bytes))?,
        documents => stage_documents(documents, export.path)?,
    };
    files.extend(stage_unwritten(export)?);
    Ok(files)
}

fn write_alexina(export: &mut Export<'_>) -> Result<Vec<StagedFile>, FileError> {
    Ok(stage_documents(&alexina::editing::documents(export)?, export.path)?)
}

fn write_csv(out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
    let carried = lexicon.frame.columns.iter().filter(|heading| !lexicon_table::is_ours(heading));
    check_columns(carried.count() + lexicon_table::COLUMNS.len()).map_err(io::Error::other)?;
    lexicon_table::write_csv(out, lexicon)
}

fn write_delaf(
    export: &mut Export<'_>,
    flavour: delaf::Flavour,
) -> Result<Vec<StagedFile>, FileError> {
    export.file(|out, export| {
        delaf::write(out, export.lexicon, flavour, export.reading.tagset, &mut export.lost)
    })
}

impl FormatRow {
    const fn new(
        name: &'static str,
        aliases: &'static [&'static str],
        summary: &'static str,
    ) -> Self {
        Self { name, aliases, summary, reader: None, writer: None }
    }

    const fn read(self, reader: &'static LexiconReader) -> Self {
        Self { reader: Some(reader), ..self }
    }

    const fn written(self, writer: LexiconWriter) -> Self {
        Self { writer: Some(writer), ..self }
    }

    pub(super) fn named(name: &str) -> Option<&'static Self> {
        let is_the_name = |known: &&str| known.eq_ignore_ascii_case(name);
        FORMATS.iter().find(|row| is_the_name(&row.name) || row.aliases.iter().any(is_the_name))
    }

    pub(crate) fn is_read(&self) -> bool {
        self.reader.is_some()
    }

    pub(crate) fn is_written(&self) -> bool {
        self.writer.is_some()
    }

    fn syntax(&self) -> Option<&'static ArticleSyntax> {
        self.reader?.syntax()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_manual_lists_every_format_as_it_is() {
        let manual = include_str!("../../../docs/formats.md");
        let rows = manual.lines().skip_while(|line| !line.starts_with("| Format |")).skip(2);
        let cells = |row: &str| {
            Vec::from_iter(row.split('|').skip(1).take(4).map(|cell| cell.trim().to_owned()))
        };
        let mut listed = Vec::from_iter(rows.take_while(|line| line.starts_with('|')).map(cells));
        let mut known = Vec::from_iter(FORMATS.iter().map(|row| {
            let is_given_back = row.syntax().is_some() || row.name == "alexina";
            let marks = [row.is_read(), row.is_written(), is_given_back]
                .map(|is| if is { "yes" } else { "" });
            Vec::from_iter([format!("`{}`", row.name)].into_iter().chain(marks.map(str::to_owned)))
        }));
        listed.sort();
        known.sort();
        assert_eq!(listed, known);
    }
}
