//! Vertical files, as CWB, Sketch Engine and TreeTagger have them: a token a line with its
//! attributes between tabs, and structures such as `<s>` on lines of their own.

use rustc_hash::FxHashSet;

use super::columns::NO_LEMMA;
use super::parsed::AnnotatedToken;
use super::{COLUMNS, ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, TextFile};
use crate::formats::{ReadOptions, Tagset, xml};

const SAMPLED_LINES: usize = 2000;
/// The structures that a file of bare words must have, for it to be vertical and not XML.
const USUAL_STRUCTURES: [&str; 5] = ["s", "sentence", "doc", "text", "g"];

/// The name of the structure that a line opens, or with `/` closes.
fn structure(line: &str) -> Option<&str> {
    let inside = line.trim().strip_prefix('<')?.strip_suffix('>')?;
    let name = inside.split(char::is_whitespace).next()?.trim_end_matches('/');
    // A row such as `<s>	SYM	<unknown>` is a token, and `<w>a</w>` is XML.
    (!name.is_empty() && !inside.contains('\t') && !inside.contains("</")).then_some(name)
}

fn token_rows(content: &str) -> Vec<Vec<&str>> {
    let lines = content.lines().filter(|line| !line.trim().is_empty() && structure(line).is_none());
    lines.take(SAMPLED_LINES).map(cells).collect()
}

fn cells(line: &str) -> Vec<&str> {
    line.trim().split('\t').map(str::trim).collect()
}

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let (start, rows) = (probe.start(), token_rows(probe.start()));
    let is_heading = |cell: &&&str| COLUMNS.iter().any(|column| column.has_heading(cell));
    let has_header = rows.first().is_some_and(|row| row.iter().filter(is_heading).count() > 1);
    if has_header || matches!(probe.extension, "vrt" | "vert" | "vertical") {
        return !has_header;
    }
    let mostly = |test: &dyn Fn(&[&str]) -> bool| {
        10 * rows.iter().filter(|row| test(row)).count() > 9 * rows.len()
    };
    let is_token = |cell: &str| !cell.contains(' ') && (cell.len() == 1 || !cell.contains('<'));
    let mut structures = start.lines().filter_map(structure);
    if mostly(&|row| row.len() > 1 && is_token(row[0]) && !row[1].contains(' ')) {
        let is_tree_tagger = |row: &Vec<&str>| matches!(row[..], [_, tag, lemma] if matches!(tag, "SENT" | "$.") || (NO_LEMMA.contains(&lemma) && !Tagset::is_upos(tag)));
        structures.next().is_some() || rows.iter().any(is_tree_tagger)
    } else {
        mostly(&|row| row.len() == 1 && is_token(row[0]))
            && !probe.has_root(&["TEI", "TEI.2", "teiCorpus", "html"])
            && structures.any(|name| USUAL_STRUCTURES.contains(&name))
    }
}

/// Which column holds what.
#[derive(Default)]
struct PositionalAttributes {
    form: usize,
    lemma: Option<usize>,
    tag: Option<usize>,
    features: Option<usize>,
    /// Whether lemmas end in a letter for their part of speech, as Sketch Engine's `roi-n` does.
    is_lempos: bool,
}

impl PositionalAttributes {
    /// Finds the columns by the user's flags, else by the file's own declaration, else by what they
    /// hold.
    fn of(text: &TextFile, reading: ReadOptions<'_>) -> Self {
        let rows = token_rows(&text.content);
        let declaration = text.content.lines().take(SAMPLED_LINES).find_map(|line| {
            line.strip_prefix("<!-- #vrt positional-attributes:")?.strip_suffix("-->")
        });
        let names = Vec::from_iter(declaration.unwrap_or_default().split_whitespace());
        let [form, lemma, tag, features] =
            COLUMNS.map(|column| match reading.corpus_columns.get(column.name) {
                Some(given) => match given.parse::<usize>() {
                    Ok(number) => number.checked_sub(1),
                    Err(_) => names.iter().position(|name| name == given),
                },
                None => names.iter().position(|name| column.has_heading(name)),
            });

        let share = |column: usize, test: &dyn Fn(&str, &[&str]) -> bool| {
            let passed =
                rows.iter().filter(|row| row.get(column).is_some_and(|cell| test(cell, row)));
            passed.count() as f64 / rows.len().max(1) as f64
        };
        let width = (0..).take_while(|&column| share(column, &|_, _| true) > 0.5).count();
        let is_number = |column| share(column, &|cell, _| cell.parse::<u32>().is_ok()) > 0.9;
        let form = form.or((0..width).find(|&column| !is_number(column))).unwrap_or(0);
        let free = |taken: [Option<usize>; 2]| {
            (0..width).filter(move |&column| {
                column != form && !taken.contains(&Some(column)) && !is_number(column)
            })
        };
        let is_known = |cell: &str, _: &[&str]| reading.tagset.upos(cell).is_some();
        let tag =
            tag.or_else(|| free([lemma, None]).find(|&column| share(column, &is_known) > 0.5));
        // A lemma mostly begins as its form does. So does a column of the forms in small letters.
        let initial = |word: &str| {
            word.trim_matches('|').chars().next().map(|c| c.to_lowercase().to_string())
        };
        let resembles = |cell: &str, row: &[&str]| {
            row.get(form).is_some_and(|form| initial(form) == initial(cell))
        };
        let repeats = |cell: &str, row: &[&str]| {
            row.get(form).is_some_and(|form| form.to_lowercase() == cell)
        };
        let like_lemmas = || free([tag, None]).filter(|&column| share(column, &resembles) > 0.5);
        let lemma = lemma
            .or_else(|| like_lemmas().find(|&column| share(column, &repeats) < 1.0))
            .or_else(|| like_lemmas().next())
            .or_else(|| (width == 3 && form == 0 && tag != Some(2)).then_some(2));
        let distinct = |column: &usize| {
            FxHashSet::from_iter(rows.iter().filter_map(|row| row.get(*column))).len()
        };
        let features = features.or_else(|| {
            free([tag, lemma]).find(|&column| share(column, &|cell, _| cell.contains('=')) > 0.3)
        });
        let tag = tag.or_else(|| {
            free([lemma, features])
                .find(|&column| distinct(&column) > 1 && share(column, &repeats) < 1.0)
        });
        let is_lempos =
            lemma.is_some_and(|column| share(column, &|cell, _| without_pos(cell) != cell) > 0.9);
        Self { form, lemma, tag, features, is_lempos }
    }
}

/// The lemma in a cell, or nothing if there are several. CWB writes a set of values as `|a|b|`, and
/// TreeTagger a doubt as `a|b`.
fn sole_lemma(cell: &str) -> &str {
    let lemma = cell.trim_matches('|');
    if lemma.contains('|') || NO_LEMMA.contains(&lemma) { "" } else { lemma }
}

fn without_pos(lempos: &str) -> &str {
    match lempos.as_bytes() {
        [_, .., b'-', b'a'..=b'z'] => &lempos[..lempos.len() - "-n".len()],
        _ => lempos,
    }
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let attributes = PositionalAttributes::of(text, reading);
    for (line, content) in text.lines() {
        match structure(content) {
            Some("s" | "sentence") => parsed.set_boundary(Boundary::Sentence),
            Some("/s" | "/sentence" | "p" | "/p" | "paragraph" | "doc" | "text") => {
                parsed.set_boundary(Boundary::Paragraph);
            }
            Some("g") => parsed.set_boundary(Boundary::NoSpace),
            Some(_) => {}
            None if content.trim().is_empty() => parsed.set_boundary(Boundary::Paragraph),
            None => {
                let cells = cells(content);
                let cell = |column: Option<usize>| {
                    xml::unescape(column.and_then(|column| cells.get(column)).unwrap_or(&""))
                };
                let (form, lemma) = (cell(Some(attributes.form)), cell(attributes.lemma));
                let is_title = attributes.tag.is_some() && cells.len() == 1 && form.contains(' ');
                if form.is_empty() || is_title {
                    parsed
                        .skipped
                        .push((line, if is_title { "title" } else { "row with no form" }));
                    continue;
                }
                let lemma = if attributes.is_lempos { without_pos(&lemma) } else { &lemma };
                let token = AnnotatedToken {
                    form: &form,
                    lemma: sole_lemma(lemma),
                    tag: &cell(attributes.tag),
                    xpos: "",
                    features: &cell(attributes.features),
                };
                parsed.token(token, line);
            }
        }
    }
    Ok(())
}
