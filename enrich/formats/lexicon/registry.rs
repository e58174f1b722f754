//! The table of lexicon formats. Detection, `--from`, `--to` and `--help` all come from it.
//!
//! To add a format, write its file, give it a row here, and a row in `docs/formats.md`.

use super::alexina::{self, extensional};
use super::articles::{Syntax, cldf, lift, tei, toolbox, wiktextract};
use super::lexicon_table::{self, Candidates};
use super::reader::Reader;
use super::triples::{Words, read_words};
use super::writer::{Export, Medium, Writer, stage_documents};
use super::{ancora, delaf, dictionary, form_lists, give_back, json_lines, pyrrha};
use crate::lexicon::Field;
use crate::text::{FileError, StagedFile};

pub(crate) struct Row {
    pub(crate) name: &'static str,
    pub(crate) aliases: &'static [&'static str],
    /// The format's description in `--help`.
    pub(crate) summary: &'static str,
    pub(super) reader: Option<&'static Reader>,
    pub(super) writer: Option<Writer>,
}

const FORMS: &[Field] = &[Field::Forms];

/// The lexicon formats. The first row whose reader recognises a file reads it.
pub(crate) static FORMATS: [Row; 22] = [
    Row::new("source", &[], "The file that was read, with only the changes")
        .written(Writer::of_its_own(|export| give_back::stage(export, syntax_named))),
    Row::new(
        "dictionary",
        &["dict"],
        "A compiled dictionary, for `enrich analyse` and `enrich generate`",
    )
    .read(&COMPILED)
    .written(Writer::new(FORMS, |export| {
        let compiled = dictionary::compile(export.lexicon, export.reading.tagset);
        export.file(|out, _| compiled.write(out))
    })),
    Row::new(
        "alexina",
        &[],
        "An Alexina folder. Of one that was read, only the changed lines change",
    )
    .read(&MLEX)
    .written(Writer::new(&Field::ALL, write_alexina).with_provenance()),
    Row::new("mlex", &[], "Form, category, lemma and tag")
        .read(&MLEX)
        .written(Writer::new(FORMS, |export| {
            export.file(|out, export| form_lists::write_mlex(out, export.lexicon))
        })),
    Row::new("conllul", &["conll-ul"], "CoNLL-UL, with UD features").read(&CONLLUL).written(
        Writer::new(FORMS, |export| {
            export.file(|out, export| {
                form_lists::write_conllul(out, export.lexicon, export.reading.tagset)
            })
        }),
    ),
    Row::new("wiktextract", &["kaikki"], "Wiktionary, as JSON Lines").read(&WIKTEXTRACT),
    Row::new("jsonl", &["json-lines"], "JSON Lines: a lexeme a line, with everything")
        .read(&JSON_LINES)
        .written(Writer::of_everything(Medium::Other, |export| {
            export.file(|out, export| json_lines::write(out, export.lexicon))
        })),
    Row::new("ancora", &[], "The verb frames of AnCora").read(&ANCORA),
    Row::new("lift", &[], "LIFT 0.13, for FLEx and WeSay").read(&LIFT).written(Writer::of_xml(
        |export| export.file(|out, export| lift::write(out, export.lexicon, export.language)),
    )),
    Row::new("tei", &["tei-lex0", "tei-lex-0", "lex0", "xml"], "TEI Lex-0").read(&TEI).written(
        Writer::of_xml(|export| {
            export.file(|out, export| tei::write(out, export.lexicon, export.language))
        }),
    ),
    Row::new("toolbox", &["mdf", "sfm"], "A Toolbox dictionary").read(&TOOLBOX),
    Row::new("corpus", &["conllu"], "The words of a text with lemmas and tags").read(&CORPUS),
    Row::new("pyrrha", &[], "A folder with Pyrrha's three control lists").read(&CORPUS).written(
        Writer::new(&[Field::Headword], |export| {
            let lists =
                pyrrha::control_lists(export.lexicon, export.reading.tagset, &mut export.lost);
            Ok(stage_documents(&lists, export.path)?)
        }),
    ),
    Row::new(
        "delaf",
        &["dela", "dic"],
        "A DELAF in UTF-8. Of one that was read, only the changed lines change",
    )
    .read(&DELAF)
    .written(Writer::new(FORMS, |export| write_delaf(export, delaf::Flavour::Utf8))),
    Row::new("delaf-utf16", &[], "A DELAF in UTF-16, as Unitex saves it")
        .read(&DELAF)
        .written(Writer::new(FORMS, |export| write_delaf(export, delaf::Flavour::Utf16))),
    Row::new("triples", &["freeling", "apertium", "multext"], "Form, lemma and tag, in any order")
        .read(&TRIPLES),
    Row::new("unimorph", &[], "Lemma, form and UniMorph features").read(&TRIPLES).written(
        Writer::new(FORMS, |export| {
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
    Row::new("tsv", &["table"], "The lexicon table").read(&TABLE).written(Writer::of_everything(
        Medium::Table,
        |export| {
            export.file(|out, export| {
                lexicon_table::write_tsv(out, export.lexicon, &Candidates::default())
            })
        },
    )),
    Row::new("csv", &[], "The lexicon table, in which no cell is a formula").read(&TABLE).written(
        Writer::of_everything(Medium::Table, |export| {
            export.file(|out, export| lexicon_table::write_csv(out, export.lexicon))
        }),
    ),
    Row::new("xlsx", &[], "The lexicon table, as a workbook").read(&TABLE).written(
        Writer::of_everything(Medium::Table, |export| {
            export.file(|out, export| lexicon_table::write_workbook(out, export.lexicon))
        }),
    ),
    Row::new("ods", &[], "The lexicon table, as LibreOffice saves it").read(&TABLE),
    Row::new("cldf", &[], "A CLDF dictionary").read(&CLDF),
];

/// A compiled dictionary is known by its bytes, before anything is decoded, so this reader accepts
/// no text.
pub(super) static COMPILED: Reader = Reader::new(
    "dictionary",
    |_| false,
    |table, _| Err(crate::text::InputError::new(table.path(), "not a compiled dictionary")),
);
static MLEX: Reader = Reader::new(
    "alexina",
    |signs| signs.text.is_some() && extensional::has_extension(signs.extension),
    |table, import| extensional::read(table.text("alexina")?, import.reading, import.builder),
)
.in_pieces();
static CONLLUL: Reader = Reader::new(
    "conllul",
    |signs| signs.text.is_some_and(|text| form_lists::is_conllul(text, signs.extension)),
    |table, import| form_lists::read_conllul(table.text("conllul")?, Words::new(import, false)),
);
static WIKTEXTRACT: Reader = Reader::new(
    "wiktextract",
    |signs| signs.text.is_some_and(wiktextract::recognises),
    |table, import| wiktextract::read(table.text("wiktextract")?, import),
);
static JSON_LINES: Reader = Reader::new(
    "jsonl",
    |signs| signs.text.is_some_and(|text| json_lines::recognises(text, signs.extension)),
    |table, import| json_lines::read(table.text("jsonl")?, import),
);
pub(super) static ANCORA: Reader = Reader::new(
    "ancora",
    |signs| signs.text.is_some_and(ancora::recognises),
    |table, import| ancora::read(table.text("ancora")?, import),
)
.in_pieces();
static LIFT: Reader =
    Reader::given_back("lift", |signs| signs.root.as_deref() == Some("lift"), &lift::SYNTAX);
static TEI: Reader = Reader::given_back(
    "tei",
    |signs| {
        signs
            .text
            .zip(signs.root.as_deref())
            .is_some_and(|(text, root)| tei::recognises(text, root))
    },
    &tei::SYNTAX,
);
static TOOLBOX: Reader = Reader::given_back(
    "toolbox",
    |signs| {
        signs.root.is_none()
            && signs.text.is_some_and(|text| toolbox::recognises(text, signs.reading.columns))
    },
    &toolbox::SYNTAX,
);
static CORPUS: Reader = Reader::new(
    "corpus",
    |signs| signs.is_corpus(),
    |table, import| read_words(table, Words::new(import, true)),
)
.in_pieces();
static DELAF: Reader = Reader::new(
    "delaf",
    |signs| {
        signs.root.is_none()
            && signs.text.is_some_and(|text| delaf::recognises(text, signs.extension))
            && !signs.is_table()
    },
    |table, import| delaf::read(table.text("delaf")?, import),
);
static TRIPLES: Reader = Reader::new(
    "triples",
    |signs| signs.is_triples(),
    |table, import| read_words(table, Words::new(import, false)),
);
pub(super) static TABLE: Reader = Reader::new(
    "table",
    |signs| signs.is_table(),
    |table, import| lexicon_table::read(table, import.reading, import.builder),
);
static CLDF: Reader = Reader::new("cldf", |signs| signs.is_cldf(), cldf::read);

/// The syntax of the format of this name, if its files are given back.
pub(super) fn syntax_named(name: &str) -> Option<&'static Syntax> {
    FORMATS.iter().find(|row| row.name == name)?.syntax()
}

fn write_alexina(export: &mut Export<'_>) -> Result<Vec<StagedFile>, FileError> {
    let Export { lexicon, path, language, reading, lost } = export;
    Ok(stage_documents(&alexina::write_back(lexicon, language, *reading, lost)?, path)?)
}

fn write_delaf(
    export: &mut Export<'_>,
    flavour: delaf::Flavour,
) -> Result<Vec<StagedFile>, FileError> {
    export.file(|out, export| {
        delaf::write(out, export.lexicon, flavour, export.reading.tagset, &mut export.lost)
    })
}

impl Row {
    const fn new(
        name: &'static str,
        aliases: &'static [&'static str],
        summary: &'static str,
    ) -> Self {
        Self { name, aliases, summary, reader: None, writer: None }
    }

    const fn read(self, reader: &'static Reader) -> Self {
        Self { reader: Some(reader), ..self }
    }

    const fn written(self, writer: Writer) -> Self {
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

    fn syntax(&self) -> Option<&'static Syntax> {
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
