//! From rows to lexemes.

use std::sync::Arc;

use super::{COLUMNS, Stamp, TAGS, formula, is_ours};
use crate::files::{
    Delimiter, Dialect, Header, InputError, Notice, Row, Setting, Table, Tally, count, excerpt,
};
use crate::formats::ReadOptions;
use crate::lexicon::{
    Field, Lexeme, LexiconBuilder, Provenance, Status, TableFrame, Tags, UNPARTED_LIST,
    is_unparted_list, split_list,
};

/// Adds the lexemes of a table to those read so far. The identities of an export's rows mean
/// something only to its database, and are left out.
pub(crate) fn read(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
) -> Result<(), InputError> {
    read_columns(table, reading, lexicon, |heading| Stamp::in_heading(heading).is_none())
}

/// Like [`read`], but keeps the identities as a column. Rows that have come to share a name list
/// theirs in one cell.
pub(crate) fn read_export(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
) -> Result<(), InputError> {
    read_columns(table, reading, lexicon, |_| true)
}

fn read_columns(
    table: &Table,
    reading: ReadOptions<'_>,
    lexicon: &mut LexiconBuilder,
    is_kept: fn(&str) -> bool,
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
    let mut reader = RowReader::new(table, &header, reading, &mut lexicon.frame, is_kept);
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
        } else if row.cell(header.of("lemma")).is_empty() {
            reader.nameless.add(&as_written(), 1, place);
            lines_above.push(reader.realigned(row)?);
        } else {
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
    let header = Header::require(table, &COLUMNS, reading.columns, Some(Setting::Column))?;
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
}

impl<'a> RowReader<'a> {
    fn new(
        table: &'a Table,
        header: &'a Header,
        reading: ReadOptions<'a>,
        frame: &mut TableFrame,
        is_kept: fn(&str) -> bool,
    ) -> Self {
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
        Self {
            table,
            header,
            reading,
            origin: table.path().file_name().unwrap_or_default().to_string_lossy().into(),
            lemma: ListColumns::of(header, "lemma"),
            fields: Field::ALL.map(|field| (field, ListColumns::of(header, field.name()))),
            places,
            unmapped: Tally::default(),
            untagged: Tally::default(),
            nameless: Tally::default(),
            repeated: Tally::default(),
            unparted: Tally::default(),
        }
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
        let fault = |cause: String| self.table.error(row.line, cause);
        let (lemma, tag) = (row.cell(self.lemma.values), row.cell(self.header.of("upos")));
        if let Some(cell) = [lemma, tag].into_iter().find(|cell| cell.contains(['\n', '\t'])) {
            let cell = excerpt(cell);
            return Err(fault(format!("{cell} holds a line break or a tab; check the quotes")));
        }
        let place = || format!("line {}", row.line);
        let upos = self.reading.tagset.upos(tag).unwrap_or_else(|| {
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
        let notices = [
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
