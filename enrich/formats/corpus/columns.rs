//! One token a line, in columns: Pyrrha's TSV, spreadsheet exports, and taggers' bare output.

use super::{GuessMark, ParsedText, pyrrha};
use crate::files::{
    Column, Delimiter, Dialect, Header, InputError, Notice, Row, Setting, Table, count, excerpt,
};
use std::collections::BTreeSet;

use super::parsed::AnnotatedToken;
use crate::corpus::{Boundary, TokenisedText, is_stop};
use crate::formats::{ReadOptions, Tagset};

pub(crate) const COLUMNS: [Column; 4] = [
    Column::required("form", &["token", "word", "forme", "word form"]),
    Column::optional("lemma", &["lemme"]),
    Column::optional("upos", &["pos", "part of speech", "upostag", "tag", "xpos", "cattex"]),
    Column::optional("features", &["feats", "morph", "morphology", "msd"]),
];
/// What taggers write where they have no lemma.
pub(in crate::formats) const NO_LEMMA: [&str; 6] =
    ["<unknown>", "<UNKNOWN>", "@card@", "@ord@", "__UNDEF__", "[number]"];
const SAMPLED_ROWS: usize = 500;
/// Rows with more cells than this are prose, unless tabs or a header show otherwise.
const MOST_LOOSE_COLUMNS: usize = 16;

/// Which column of a table holds the form, the lemma and the tags of a token.
pub(super) struct TokenColumns {
    layout: Dialect,
    header: Option<Header>,
    form: usize,
    tag: Option<usize>,
    lemma: Option<usize>,
    features: Option<usize>,
    /// The language's own tags, where another column has the parts of speech.
    xpos: Option<usize>,
    /// No row may have more cells than this.
    width: usize,
}

impl TokenColumns {
    /// Finds which column holds what. Gives `None` if the file is running text.
    pub(super) fn detect(
        table: &Table,
        extension: &str,
        reading: ReadOptions<'_>,
    ) -> Result<Option<Self>, InputError> {
        let must_be_table =
            matches!(table, Table::Workbook { .. }) || matches!(extension, "tsv" | "csv" | "tab");
        let numbered =
            |name| reading.corpus_columns.get(name)?.parse::<usize>().ok()?.checked_sub(1);
        // Headings given for one file of a mixed folder must not hide the usual ones in another.
        let mut named = reading.corpus_columns.clone();
        named.retain(|_, heading| heading.parse::<usize>().is_err());
        // `word` alone may be a word of the text, if a tag stands beside it or much text above.
        let is_heading = |header: &Header| {
            header.line <= 5
                && header.headings.iter().all(|cell| reading.tagset.upos(cell).is_none())
        };
        let header = Header::find(table, &COLUMNS, &named)
            .filter(|header| named.keys().all(|name| header.of(name).is_some()))
            .or_else(|| {
                (!named.is_empty()).then(|| Header::find(table, &COLUMNS, &Default::default()))?
            })
            .filter(|header| header.columns_found() > 1 || (must_be_table && is_heading(header)))
            .filter(|header| {
                must_be_table || !is_loose(header.layout) || heads_tokens(table, header)
            });
        let shape = match header {
            Some(header) => Some(Self::under(header, table, reading)?),
            None if numbered("form").is_none() && lacks_only_the_form(table, must_be_table) => {
                Some(Self::under(
                    Header::require(table, &COLUMNS, &named, Some(Setting::CorpusColumn))?,
                    table,
                    reading,
                )?)
            }
            None => {
                let given = (numbered("form"), numbered("upos"));
                Self::headerless(table, reading.tagset, given, must_be_table)
            }
        };
        match shape {
            Some(mut shape) => {
                shape.form = numbered("form").unwrap_or(shape.form);
                shape.tag = numbered("upos").or(shape.tag);
                shape.lemma = numbered("lemma").or(shape.lemma);
                shape.features = numbered("features").or(shape.features);
                Ok(Some(shape))
            }
            None if must_be_table || is_tabulated(table) => Self::unrecognised(table),
            None => Ok(None),
        }
    }

    fn under(header: Header, table: &Table, reading: ReadOptions<'_>) -> Result<Self, InputError> {
        header.check_unambiguous(table)?;
        let width = header.headings.len();
        if header.of("upos").is_none() && width > header.columns_found() {
            let problem = "no column of tags, so read as untagged";
            let notice = Notice::new(problem, "if it has one", Setting::CorpusColumn("upos"));
            reading.observer.advise(&notice.at(table.path().display()));
        }
        let (form, tag, lemma) = (header.of("form"), header.of("upos"), header.of("lemma"));
        let xpos = ["xpos", "pos"]
            .into_iter()
            .filter_map(|name| header.position(name))
            .find(|&column| Some(column) != tag);
        Ok(Self {
            layout: header.layout,
            form: form.unwrap_or(0),
            tag,
            lemma,
            features: header.of("features"),
            xpos,
            width,
            header: Some(header),
        })
    }

    /// Finds the column of tags by its content. Of the others, numbers aside, the first is the
    /// form and the next the lemma.
    fn headerless(
        table: &Table,
        tagset: &Tagset,
        (given_form, given_tag): (Option<usize>, Option<usize>),
        must_be_table: bool,
    ) -> Option<Self> {
        let mut layouts = table.layouts().into_iter().chain([Dialect::Delimited(Delimiter::Blank)]);
        layouts.find_map(|layout| {
            let rows = data_sample(table, layout);
            let mostly = |column: usize, test: &dyn Fn(&str) -> bool| {
                let passed =
                    rows.iter().filter(|row| row.get(column).is_some_and(|cell| test(cell)));
                passed.count() * 2 > rows.len()
            };
            let width = (0..).take_while(|&column| mostly(column, &|_| true)).count();
            let loosely_split = is_loose(layout);
            // In running text too, the second word of most lines may be a tag, such as `pro`.
            let is_tag = |cell: &str| {
                tagset.upos(cell).is_some()
                    && (!loosely_split || cell.starts_with(char::is_uppercase))
            };
            let is_word = |cell: &str| cell.contains(|c: char| !c.is_ascii_digit());
            let tag = (0..width).find(|&column| mostly(column, &is_tag));
            let given = !loosely_split && given_form.or(given_tag).is_some();
            if width < 2 || (tag.is_none() && !given) {
                return None;
            }
            let tag = given_tag.or(tag);
            let mut others = (0..width).filter(|&column| {
                Some(column) != tag && mostly(column, &is_word) && !mostly(column, &is_tag)
            });
            let form = given_form.or_else(|| others.next())?;
            let lemma =
                others.find(|&column| column != form && !mostly(column, &|c| c.contains('=')));
            let features = (0..width)
                .find(|&column| column != form && mostly(column, &|cell| cell.contains('=')));
            let width = if loosely_split { width } else { usize::MAX };
            let columns =
                Self { layout, header: None, form, tag, lemma, features, xpos: None, width };
            let needs_no_sign =
                given || (must_be_table && layout != Dialect::Delimited(Delimiter::Blank));
            (needs_no_sign || columns.shows_tagged_tokens(table, tagset)).then_some(columns)
        })
    }

    /// Whether a file with no header has the signs of a tagged token a line. A tag alone is none:
    /// prose has the numeral `X`, and words such as `Pro` and `PART`.
    fn shows_tagged_tokens(&self, table: &Table, tagset: &Tagset) -> bool {
        let mut lines = table.sample(self.layout, SAMPLED_ROWS);
        lines.retain(|(_, cells)| !is_comment(cells) && !cells[0].starts_with('<'));
        let mut tags = Vec::new();
        for (_, cells) in &lines {
            let (form, tag) = (cells.get(self.form), self.tag.and_then(|tag| cells.get(tag)));
            let is_regular = !is_loose(self.layout) || cells.len() == self.width;
            if is_regular && form.is_some_and(|form| !form.contains(' ')) {
                tags.extend(tag.filter(|tag| tagset.upos(tag).is_some()));
            }
        }
        tags.retain(|tag| !tag.starts_with('X'));
        if !is_loose(self.layout) {
            return !tags.is_empty() && 2 * tags.len() >= lines.len();
        }
        // A verse begins with a capital, but few words have a second one.
        let is_a_code = |tag: &&String| tag.chars().skip(1).any(char::is_uppercase);
        let are_tags = tags.iter().any(is_a_code) || BTreeSet::from_iter(&tags).len() > 2;
        are_tags
            && tags.len() > 1
            && 2 * tags.len() > lines.len()
            && self.width <= MOST_LOOSE_COLUMNS
    }

    /// Handles a table whose columns were not found. A single column is a list of words. Several
    /// are refused, since a guess could make words of the tags.
    fn unrecognised(table: &Table) -> Result<Option<Self>, InputError> {
        for layout in table.layouts() {
            let rows = table.sample(layout, SAMPLED_ROWS);
            if rows.iter().filter(|(_, cells)| cells.len() > 1).count() * 2 > rows.len() {
                let (line, cells) = &rows[0];
                let cells = excerpt(&cells.join(", "));
                let problem =
                    format!("missing column `form` in {cells}, and no column holds known tags");
                let notice = Notice::new(
                    problem,
                    "to say which has the words",
                    Setting::CorpusColumn("form"),
                );
                return Err(table.error(*line, notice));
            }
        }
        let list = |layout| Self {
            layout,
            header: None,
            form: 0,
            tag: None,
            lemma: None,
            features: None,
            xpos: None,
            width: usize::MAX,
        };
        Ok(table.layouts().into_iter().find(|layout| matches!(layout, Dialect::Sheet(_))).map(list))
    }

    pub(super) fn read(
        &self,
        table: &Table,
        parsed: &mut ParsedText<'_>,
    ) -> Result<(), InputError> {
        let has_running_text = self.has_running_text(table);
        let has_escapes = self.header.as_ref().is_some_and(pyrrha::has_escapes);
        let mut last_line = None;
        table.for_each_row(self.layout, |row| {
            let form = row.cell(Some(self.form));
            match &self.header {
                Some(header) if row.line < header.line => parsed.skipped.push((row.line, "title")),
                Some(header) if !header.governs(row) => {}
                _ if is_comment(row.cells) => parsed.skipped.push((row.line, "# metadata")),
                _ if form.is_empty() => parsed.skipped.push((row.line, "row with no form")),
                _ if self.tag.is_some() && row.width() == 1 && self.is_markup(form) => {
                    parsed.skipped.push((row.line, "title or markup"));
                }
                _ if has_running_text => {
                    self.check_width(table, row)?;
                    parsed.write(form, row.line);
                    parsed.set_boundary(Boundary::Paragraph);
                }
                _ => {
                    self.check(table, row)?;
                    if last_line.replace(row.line).is_some_and(|last| row.line > last + 1) {
                        parsed.set_boundary(Boundary::Paragraph);
                    }
                    let cells = [Some(self.form), self.lemma, self.tag, self.xpos, self.features]
                        .map(|column| row.cell(column))
                        .map(|cell| if has_escapes { pyrrha::unescape(cell) } else { cell.into() });
                    let [form, lemma, tag, xpos, features] = cells.each_ref().map(|cell| &**cell);
                    let [lemma, tag, features] = pyrrha::without_none(form, [lemma, tag, features]);
                    let guessed = GuessMark::in_row(row.cells).covers([lemma, tag, xpos, features]);
                    let lemma = if NO_LEMMA.contains(&lemma) { "" } else { lemma };
                    let token = AnnotatedToken { form, lemma, tag, xpos, features };
                    parsed.token_with_guesses(token, guessed, row.line);
                }
            }
            Ok(())
        })?;
        if !has_running_text {
            interpret_empty_rows(&mut parsed.tokens.document);
        }
        Ok(())
    }

    /// Whether the column of forms holds sentences or utterances. In some languages most words have
    /// a space, but few have two.
    fn has_running_text(&self, table: &Table) -> bool {
        if self.tag.is_some() || (self.header.is_some() && self.lemma.is_some()) {
            return false;
        }
        let mut lengths = Vec::new();
        for (line, cells) in table.sample(self.layout, SAMPLED_ROWS) {
            if self.header.as_ref().is_none_or(|header| line > header.line) && !is_comment(&cells) {
                lengths.extend(cells.get(self.form).map(|form| form.split_whitespace().count()));
            }
        }
        lengths.retain(|&words| words > 0);
        let with_at_least = |least| lengths.iter().filter(|&&words| words >= least).count();
        2 * with_at_least(2) > lengths.len() && 5 * with_at_least(3) > lengths.len()
    }

    /// Under a header, a lone cell with a space is a form that lacks its annotation.
    fn is_markup(&self, cell: &str) -> bool {
        is_markup(cell) && (self.header.is_none() || cell.starts_with('<'))
    }

    fn check_width(&self, table: &Table, row: Row<'_>) -> Result<(), InputError> {
        if row.width() <= self.width {
            return Ok(());
        }
        let cells = count(row.width(), "cell");
        let cause = format!(
            "{cells} in a table of {} columns; check the separators and quotes",
            self.width
        );
        Err(table.error(row.line, cause))
    }

    fn check(&self, table: &Table, row: Row<'_>) -> Result<(), InputError> {
        self.check_width(table, row)?;
        if row.cell(Some(self.form)).contains('\n') {
            let cause = "the form holds a line break; a `\"` in CSV is written `\"\"\"\"`";
            return Err(table.error(row.line, cause));
        }
        Ok(())
    }
}

/// Empty rows that are about as many as the full stops part the file's own sentences. Fewer part
/// its paragraphs, and a handful are strays.
fn interpret_empty_rows(document: &mut TokenisedText) {
    let stops = document.types.iter().filter(|token| is_stop(&token.surface));
    let stops: usize = stops.map(|token| token.count).sum();
    let is_break = |boundary: &Boundary| *boundary == Boundary::Paragraph;
    let breaks = document.boundaries.iter().filter(|boundary| is_break(boundary)).count();
    let meaning = match breaks {
        _ if 2 * breaks > stops => Boundary::Sentence,
        _ if 10 * breaks > stops => Boundary::Paragraph,
        _ => Boundary::Unknown,
    };
    for (place, boundary) in document.boundaries.iter_mut().enumerate() {
        if place == 0 || is_break(boundary) {
            *boundary = meaning;
        }
    }
}

/// Whether cells are parted by what prose has too: spaces, commas or semicolons.
fn is_loose(layout: Dialect) -> bool {
    !matches!(layout, Dialect::Delimited(Delimiter::Tab) | Dialect::Sheet(_))
}

/// Whether most rows under a header have a single word as their form. In prose, `word` and `tag` may
/// happen to stand between commas.
fn heads_tokens(table: &Table, header: &Header) -> bool {
    let mut rows = table.sample(header.layout, SAMPLED_ROWS);
    rows.retain(|(line, cells)| *line > header.line && !is_comment(cells));
    let column = header.of("form").unwrap_or(0);
    let is_token = |cells: &[String]| cells.get(column).is_some_and(|form| !form.contains(' '));
    2 * rows.iter().filter(|(_, cells)| is_token(cells)).count() > rows.len()
}

/// Whether there is a header, though it names no column of forms.
fn lacks_only_the_form(table: &Table, must_be_table: bool) -> bool {
    let [_, others @ .., _] = COLUMNS.map(|column| Column { required: true, ..column });
    Header::find(table, &others, &Default::default()).is_some_and(|header| {
        must_be_table || !is_loose(header.layout) || heads_tokens(table, &header)
    })
}

fn is_comment(cells: &[impl AsRef<str>]) -> bool {
    let first = cells[0].as_ref();
    let alone = cells[1..].iter().all(|cell| cell.as_ref().is_empty());
    first.starts_with("# ") || first.starts_with("#META") || (first.starts_with('#') && alone)
}

/// A title, or a structural line of a vertical file, such as `<s>`.
fn is_markup(cell: &str) -> bool {
    cell.contains(' ') || (cell.starts_with('<') && cell.ends_with('>'))
}

fn data_sample(table: &Table, layout: Dialect) -> Vec<Vec<String>> {
    let rows = table.sample(layout, SAMPLED_ROWS).into_iter().map(|(_, cells)| cells);
    rows.filter(|cells| !(is_comment(cells) || (cells.len() == 1 && is_markup(&cells[0]))))
        .collect()
}

/// Whether most lines are single words between tabs, as running text is not.
fn is_tabulated(table: &Table) -> bool {
    let rows = data_sample(table, Dialect::Delimited(Delimiter::Tab));
    let word = |cell: &&String| cell.contains(char::is_alphabetic) && !cell.contains(' ');
    rows.iter().filter(|cells| cells.iter().filter(word).count() > 1).count() * 2 > rows.len()
}
