//! From rows to lexemes.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::{COLUMNS, Stamp, TAGS, formula, is_ours};
use crate::files::{
    Column, Delimiter, Dialect, Header, InputError, Notice, RETYPING_REMEDY, Retyping, Row,
    Setting, Table, Tally, count, excerpt, retyping_in_text,
};
use crate::formats::lexicon::headerless;
use crate::formats::lexicon::labels::{upos_of_label, valency_of, with_dictionary_labels};
use crate::formats::{ReadOptions, Tagset};
use crate::lexicon::{
    Field, Lexeme, Lexicon, LexiconBuilder, Provenance, Status, TableFrame, Tags, UNPARTED_LIST,
    is_unparted_list, split_list,
};

/// Who made a table, which says how much of it is open to interpretation.
enum TableAuthor<'a> {
    User,
    /// A run, whose other files say what each tag was taken for.
    Run,
    /// A database. The parts of speech that it has stand for themselves, even if they are labels.
    Database {
        parts_of_speech: FxHashSet<&'a str>,
    },
}

/// Adds the lexemes of a table to those read so far. The identities of an export's rows mean
/// something only to its database, and are left out.
pub(crate) fn read(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
) -> Result<(), InputError> {
    read_columns(table, reading, lexicon, TableAuthor::User)
}

/// Like [`read`], but takes every cell as it stands, and maps tags by the tagset alone.
pub(crate) fn read_of_run(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
) -> Result<(), InputError> {
    read_columns(table, reading, lexicon, TableAuthor::Run)
}

/// Like [`read`] for an export of the `stored` lexicon, but keeps the identities as a column. Rows
/// that have come to share a name list theirs in one cell.
pub(crate) fn read_export(
    table: &Table,
    reading: ReadOptions<'_>,
    stored: &Lexicon,
    lexicon: &mut LexiconBuilder,
) -> Result<(), InputError> {
    let parts_of_speech = stored.lexemes().iter().map(|lexeme| &*lexeme.upos).collect();
    read_columns(table, reading, lexicon, TableAuthor::Database { parts_of_speech })
}

fn read_columns(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
    author: TableAuthor<'_>,
) -> Result<(), InputError> {
    let header = header(table, reading)?;
    for other in Header::of_every_sheet(table, &COLUMNS).unwrap_or_default() {
        if let Some(name) = table.sheet_name(other.layout).filter(|_| other.layout != header.layout)
        {
            reading.observer.warn(&format!(
                "{}: sheet `{name}` has a lexicon too, and is left out; give it the same first row as \
                 the sheet that is read, or save it as a file of its own",
                table.path().display()
            ));
        }
    }
    let mut reader = RowReader::new(table, &header, reading, &mut lexicon.frame, author)?;
    let mut lines_above = std::mem::take(&mut lexicon.frame.closing);
    let is_csv =
        matches!(header.layout, Dialect::Delimited(Delimiter::Comma | Delimiter::Semicolon));
    table.for_each_row(header.layout, |row| {
        let unguarded =
            is_csv.then(|| Vec::from_iter(row.cells.iter().map(|cell| formula::unguarded(cell))));
        let row = Row { cells: unguarded.as_deref().unwrap_or(row.cells), ..row };
        let place = || format!("line {}", row.line);
        let as_written = || row.cells[..row.width()].join("\t");
        if row.line < header.line {
            lexicon.frame.preamble.push(as_written());
        } else if !header.governs(row) {
            // The header itself.
        } else if reader.is_comment(row) {
            lines_above.push(as_written());
        } else {
            let cells = reader.without_retyped_cells(row, &mut lines_above)?;
            let row = Row { cells: cells.as_deref().unwrap_or(row.cells), ..row };
            if row.cell(header.of("lemma")).is_empty() {
                reader.nameless.add(&as_written(), 1, place);
                lines_above.push(reader.realigned(row)?);
                return Ok(());
            }
            let mut lexeme = reader.lexeme(row)?;
            lexeme.residue.lines = std::mem::take(&mut lines_above);
            if !lexicon.add(lexeme) {
                reader.repeated.add(row.cell(header.of("lemma")), 1, place);
            }
        }
        Ok(())
    })?;
    lexicon.frame.closing = lines_above;
    reader.warn();
    Ok(())
}

/// Finds the header. A column `status` that has nothing but our own statuses is that of the lemma,
/// since a lexeme that it calls proposed must not pass for validated.
fn header(table: &Table, reading: ReadOptions<'_>) -> Result<Header, InputError> {
    if let Some(header) = headerless::header(table, &COLUMNS, reading) {
        return Ok(header);
    }
    let header = Header::require(table, &COLUMNS, reading.columns, Some(Setting::Column))?;
    let is_named = |column: &Column| {
        header.of(column.name).is_some_and(|index| column.has_heading(&header.headings[index]))
            || reading
                .columns
                .get(column.name)
                .is_some_and(|given| header.position(given).is_some())
    };
    if !COLUMNS.iter().any(is_named) {
        reading.observer.warn(&format!(
            "{}:{}: {} is read as the header; if it is an entry, put a row of headings above it",
            table.path().display(),
            header.line,
            excerpt(&header.headings.join(", "))
        ));
    }
    let is_status = |heading: &String| heading.eq_ignore_ascii_case("status");
    let column = header.headings.iter().position(is_status);
    let Some(column) = column.filter(|&column| header.name_at(column).is_none()) else {
        return Ok(header);
    };
    let (mut is_filled, mut has_other_values) = (false, false);
    table.for_each_row(header.layout, |row| {
        let cell = row.cell(Some(column));
        if header.governs(row) && !cell.is_empty() {
            is_filled = true;
            has_other_values |= cell.parse::<Status>().is_err();
        }
        Ok(())
    })?;
    if !is_filled || has_other_values || header.of("lemma_status").is_some() {
        return Ok(header);
    }
    let mut columns = reading.columns.clone();
    columns.insert("lemma_status".to_owned(), header.headings[column].clone());
    Header::require(table, &COLUMNS, &columns, Some(Setting::Column))
}

/// Where a list and the statuses and sources of its items stand.
#[derive(Clone, Copy)]
struct ListColumns {
    values: Option<usize>,
    statuses: Option<usize>,
    sources: Option<usize>,
}

impl ListColumns {
    fn of(header: &Header, name: &str) -> Self {
        Self {
            values: header.of(name),
            statuses: header.of(&format!("{name}_status")),
            sources: header.of(&format!("{name}_source")),
        }
    }

    /// The provenance of each item in turn. A single status or source holds for every item.
    fn provenances<'a>(self, row: Row<'a>) -> impl FnMut() -> Result<Provenance, String> + use<'a> {
        let [mut statuses, mut sources] = [self.statuses, self.sources].map(|column| {
            let list = row.cell(column);
            let rest = if list.contains('|') { "" } else { list };
            list.split('|').map(str::trim).chain(std::iter::repeat(rest))
        });
        move || {
            let status = match statuses.next().unwrap_or_default() {
                "" => Status::default(),
                name => name.parse()?,
            };
            Ok(Provenance::new(status, sources.next().unwrap_or_default()))
        }
    }
}

struct RowReader<'a> {
    table: &'a Table,
    header: &'a Header,
    reading: ReadOptions<'a>,
    author: TableAuthor<'a>,
    /// The user's tagset, with the usual labels of dictionaries.
    labels: Tagset,
    origin: Arc<str>,
    lemma: ListColumns,
    fields: [(Field, ListColumns); Field::ALL.len()],
    /// For each column of this file, its place among the columns of all files, if it is kept.
    places: Vec<Option<usize>>,
    unmapped: Tally,
    untagged: Tally,
    nameless: Tally,
    repeated: Tally,
    unparted: Tally,
    retyped: Tally,
    /// What each usual label was taken for.
    labelled: BTreeMap<String, &'static str>,
}

impl<'a> RowReader<'a> {
    fn new(
        table: &'a Table,
        header: &'a Header,
        reading: ReadOptions<'a>,
        frame: &mut TableFrame,
        author: TableAuthor<'a>,
    ) -> Result<Self, InputError> {
        let keeps_identities = matches!(author, TableAuthor::Database { .. });
        let is_kept = |heading: &str| keeps_identities || Stamp::in_heading(heading).is_none();
        let named = header.headings.iter().rposition(|heading| !heading.is_empty());
        let headings = &header.headings[..named.map_or(0, |last| last + 1)];
        let kept = headings.iter().enumerate().filter(|(_, heading)| is_kept(heading));
        let mut kept_places = frame
            .place_columns(kept.map(|(index, heading)| match header.name_at(index) {
                Some(ours) => ours.to_owned(),
                // A column flag has given this heading's role to another column.
                None if is_ours(heading) => format!("{heading}_original"),
                None => heading.clone(),
            }))
            .into_iter();
        let place = |heading: &String| if is_kept(heading) { kept_places.next() } else { None };
        let places = headings.iter().map(place).collect();
        Ok(Self {
            table,
            header,
            reading,
            author,
            labels: with_dictionary_labels(reading.tagset)?,
            origin: table.path().file_name().unwrap_or_default().to_string_lossy().into(),
            lemma: ListColumns::of(header, "lemma"),
            fields: Field::ALL.map(|field| (field, ListColumns::of(header, field.name()))),
            places,
            unmapped: Tally::default(),
            untagged: Tally::default(),
            nameless: Tally::default(),
            repeated: Tally::default(),
            unparted: Tally::default(),
            retyped: Tally::default(),
            labelled: BTreeMap::new(),
        })
    }

    /// The UPOS of a tag that a map knows, or else of a usual label.
    fn upos(&mut self, tag: &str) -> Option<&'static str> {
        if let Some(upos) = self.reading.tagset.upos(tag).or(self.labelled.get(tag).copied()) {
            return Some(upos);
        }
        let upos = match &self.author {
            TableAuthor::Run => return None,
            TableAuthor::Database { parts_of_speech } if parts_of_speech.contains(tag) => {
                return None;
            }
            _ => upos_of_label(tag, &self.labels)?,
        };
        self.labelled.insert(tag.to_owned(), upos);
        Some(upos)
    }

    /// What a spreadsheet has made of a cell that we read. A source may well be a date, and a
    /// status is checked by itself.
    fn retyping(&self, row: Row<'_>, column: usize) -> Option<Retyping> {
        let is_of_words = |name: &str| !name.ends_with("_source") && !name.ends_with("_status");
        let mut retyping = self.table.retyping(self.header.layout, row.line, column);
        if matches!(self.author, TableAuthor::User) {
            retyping = retyping.or_else(|| retyping_in_text(row.cells[column]));
        }
        retyping.filter(|_| self.header.name_at(column).is_some_and(is_of_words))
    }

    /// The cells of a row with the retyped ones emptied, if it has any. A comment says what each held.
    fn without_retyped_cells<'row>(
        &mut self,
        row: Row<'row>,
        comments: &mut Vec<String>,
    ) -> Result<Option<Vec<&'row str>>, InputError> {
        let mut cells = None;
        for (column, cell) in row.cells.iter().enumerate() {
            let Some(retyping) = self.retyping(row, column) else { continue };
            let name = self.header.name_at(column).unwrap_or_default();
            let what =
                format!("`{name}` {}, which a spreadsheet has made {retyping}", excerpt(cell));
            // An empty cell of an export would remove what the database has there.
            if matches!(self.author, TableAuthor::Database { .. }) {
                return Err(self.table.error(row.line, format!("the {what}; {RETYPING_REMEDY}")));
            }
            comments.push(format!("# The next row had the {what}."));
            self.retyped.add(cell, 1, || format!("line {}", row.line));
            cells.get_or_insert_with(|| row.cells.to_vec())[column] = "";
        }
        Ok(cells)
    }

    /// A row that starts with `#` and has a part of speech is the entry of a word such as `#`.
    fn is_comment(&self, row: Row<'_>) -> bool {
        row.cells[0].starts_with('#')
            && self.reading.tagset.upos(row.cell(self.header.of("upos"))).is_none()
            && (row.width() == 1 || row.cells[0].starts_with("# "))
    }

    fn check_width(&self, row: Row<'_>) -> Result<(), InputError> {
        if row.width() <= self.places.len() {
            return Ok(());
        }
        let cause = format!(
            "{} under {}, ending in {}; add a heading, or mend the row",
            count(row.width(), "cell"),
            count(self.places.len(), "heading"),
            excerpt(row.cells[row.width() - 1])
        );
        Err(self.table.error(row.line, cause))
    }

    /// A row that is no lexeme, with its cells under the columns that will be written.
    fn realigned(&self, row: Row<'_>) -> Result<String, InputError> {
        self.check_width(row)?;
        let mut cells =
            vec![String::new(); self.places.iter().flatten().max().map_or(0, |last| last + 1)];
        for (place, cell) in self.places.iter().zip(row.cells) {
            if let Some(place) = *place {
                cells[place] = cell.replace('\t', " ");
            }
        }
        Ok(cells.join("\t").trim_end().to_owned())
    }

    fn lexeme(&mut self, row: Row<'_>) -> Result<Lexeme, InputError> {
        self.check_width(row)?;
        let table = self.table;
        let fault = |cause: String| table.error(row.line, cause);
        let (lemma, tag) = (row.cell(self.lemma.values), row.cell(self.header.of("upos")));
        if let Some(cell) = [lemma, tag].into_iter().find(|cell| cell.contains(['\n', '\t'])) {
            let cell = excerpt(cell);
            return Err(fault(format!("{cell} holds a line break or a tab; check the quotes")));
        }
        let place = || format!("line {}", row.line);
        let upos = self.upos(tag).unwrap_or_else(|| {
            if tag.is_empty() {
                self.untagged.add(lemma, 1, place);
                Lexeme::UNKNOWN
            } else {
                self.unmapped.add(tag, 1, place);
                tag
            }
        });
        let mut lexeme = Lexeme::new(lemma, upos);
        (lexeme.origin, lexeme.line) = (self.origin.clone(), row.line);
        lexeme.provenance = self.lemma.provenances(row)().map_err(fault)?;
        lexeme.residue.tag = (tag != upos).then(|| tag.to_owned());
        let tags = Tags::parse_list(row.cell(self.header.of(TAGS)));
        for (field, columns) in self.fields {
            let items = row.cell(columns.values).lines().flat_map(split_list);
            let separator = self.reading.list_separator;
            let values = items.flat_map(|item| split_item(item, separator));
            let mut next_provenance = columns.provenances(row);
            for (nth, value) in values.enumerate() {
                if is_unparted_list(value) {
                    self.unparted.add(value, 1, place);
                }
                let fact = lexeme.add(field, value, next_provenance().map_err(fault)?);
                fact.tags.extend(
                    tags.get(nth)
                        .filter(|_| field == Field::Forms)
                        .into_iter()
                        .flat_map(Tags::iter),
                );
            }
        }
        if matches!(self.author, TableAuthor::User)
            && upos == "VERB"
            && row.cell(self.header.of("valency")).is_empty()
            && let Some(valency) = valency_of(tag)
        {
            let provenance = lexeme.provenance.clone();
            lexeme.add(Field::Valency, valency, provenance);
        }
        for (index, (&place, cell)) in self.places.iter().zip(row.cells).enumerate() {
            if let Some(place) = place
                && !cell.is_empty()
                && self.header.name_at(index).is_none()
            {
                lexeme.residue.cells.push((place, (*cell).to_owned()));
            }
        }
        Ok(lexeme)
    }

    fn warn(&self) {
        let problem = |tally: &Tally, noun, fault: &str| {
            let (examples, number) = (tally.examples()?, count(tally.total(), noun));
            Some(format!("{}: {number} {fault}: {examples}", self.table.path().display()))
        };
        if !self.labelled.is_empty() {
            let meanings = self.labelled.iter().map(|(label, upos)| format!("`{label}` as {upos}"));
            self.reading.observer.inform(&format!(
                "{}: usual labels are read, {}",
                self.origin,
                Vec::from_iter(meanings).join(", ")
            ));
        }
        let retyped = "that a spreadsheet has made a date, a truth value or an error, left out";
        let notices = [
            problem(&self.retyped, "cell", retyped)
                .map(|problem| Notice::from(format!("{problem}; {RETYPING_REMEDY}"))),
            problem(&self.unmapped, "row", "with a tag that no map knows, kept as it is")
                .map(Notice::of_unmapped_tags),
            problem(&self.untagged, "row", "with no part of speech, counted as X")
                .map(Notice::from),
            problem(&self.nameless, "row", "with no lemma, kept but not used").map(Notice::from),
            problem(&self.repeated, "row", "repeating a lexeme, merged into its first row")
                .map(Notice::from),
            problem(&self.unparted, "value", UNPARTED_LIST)
                .map(|problem| Notice::new(problem, "to part them", Setting::ListSeparator)),
        ];
        for notice in notices.iter().flatten() {
            self.reading.observer.advise(notice);
        }
    }
}

/// Parts one item of a list at the user's own separator. A frame has commas of its own, and stays whole.
fn split_item(item: &str, separator: Option<char>) -> impl Iterator<Item = &str> {
    let separator = separator.filter(|_| !item.starts_with('<'));
    item.split(move |c| Some(c) == separator).map(str::trim).filter(|part| !part.is_empty())
}
