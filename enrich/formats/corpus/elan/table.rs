//! ELAN's export as tab-delimited text or CSV, which has the tiers without their hierarchy.
//!
//! By default a row is an annotation: its tier, its participant, its times and its value. With a
//! column for each tier, a header names the times and then the tiers.

use rustc_hash::{FxHashMap, FxHashSet};

use super::document::{ElanAnnotation, Tier};
use crate::files::{Delimiter, Dialect, InputError, Row, Table, TextFile};
use crate::formats::corpus::interlinear::TierRole;
use crate::formats::corpus::{ParsedText, TextProbe};

const SAMPLED_ROWS: usize = 50;
/// How the heading of a time ends, in any language of the program.
const TIME_FORMATS: [&str; 5] = [" - hh:mm:ss.ms", " - ss.msec", " - msec", " - PAL", " - NTSC"];
/// More milliseconds than any recording lasts, to put each recording of a file after the last.
const LONGEST_RECORDING: u64 = 1 << 32;

#[derive(Clone, Copy)]
enum ExportShape {
    /// The times stand in the columns from `first_time` up to that of the value.
    RowPerAnnotation { first_time: usize, value: usize },
    /// The times stand in the columns before `first_tier`.
    ColumnPerTier { first_tier: usize },
}

pub(in crate::formats::corpus) fn recognises(probe: &TextProbe<'_>) -> bool {
    probe.root.is_none() && shape(probe.start()).is_some()
}

fn shape(text: &str) -> Option<(Dialect, ExportShape)> {
    let lines = Vec::from_iter(text.lines().take(SAMPLED_ROWS));
    let table = Table::embedded("", &lines.join("\n"));
    [Delimiter::Tab, Delimiter::Comma].map(Dialect::Delimited).into_iter().find_map(|layout| {
        let sample = table.sample(layout, SAMPLED_ROWS - 1);
        let mut rows = Vec::from_iter(sample.into_iter().map(|(_, cells)| cells));
        rows.retain(|cells| !is_media_line(&cells[0]));
        let first = rows.first()?;
        let is_time_heading = |cell: &&String| TIME_FORMATS.iter().any(|end| cell.contains(end));
        match first.iter().take_while(is_time_heading).count() {
            0 => Some((layout, annotation_rows(&rows)?)),
            first_tier => Some((layout, ExportShape::ColumnPerTier { first_tier })),
        }
    })
}

/// ELAN may begin with a line on each recording.
fn is_media_line(first_cell: &str) -> bool {
    first_cell.trim_start_matches('"').starts_with('#')
}

/// The shape of rows that all have a tier, a stretch of time and a value. Other tables have numbers
/// too, so the times must be a clock's, or else the first column must look like tiers.
fn annotation_rows(rows: &[Vec<String>]) -> Option<ExportShape> {
    let time = |cells: &[String], column: usize| milliseconds(cells.get(column)?);
    let are_times = |column: &usize| rows.iter().all(|cells| time(cells, *column).is_some());
    // A participant may be a number, but hardly in the notation of the times.
    let notation = |column: usize| rows[0][column].replace(char::is_numeric, "");
    let mut first_time = (1..=2).find(are_times)?;
    if first_time == 1 && are_times(&2) && notation(1).is_empty() && !notation(2).is_empty() {
        first_time = 2;
    }
    let value = first_time + (first_time..).take_while(are_times).count();
    let has_values = rows.iter().any(|cells| cells.get(value).is_some_and(|cell| !cell.is_empty()));

    // The end follows the beginning once that has been given in every notation.
    let end = (first_time + 1..value).find(|&column| notation(column) == notation(first_time))?;
    let go_forward = rows.iter().all(|cells| time(cells, first_time) <= time(cells, end));
    let names = FxHashSet::from_iter(rows.iter().map(|cells| &cells[0]));
    let are_tiers =
        2 * names.len() <= rows.len() || names.iter().all(|name| TierRole::of(name).is_some());
    let is_export = match &*notation(first_time) {
        // Whole numbers are as often offsets in a text, and are times only with their duration.
        "" => {
            are_tiers
                && rows.iter().all(|cells| {
                    let [start, end, duration] =
                        [first_time, end, end + 1].map(|column| time(cells, column));
                    start.zip(duration).map(|(start, duration)| start.saturating_add(duration))
                        == end
                })
        }
        "." => are_tiers,
        _ => true,
    };
    (is_export && has_values && go_forward)
        .then_some(ExportShape::RowPerAnnotation { first_time, value })
}

/// Reads `00:01:02.500`, `62.5` or `62500`. The frames of `00:01:02:12` count as milliseconds,
/// which keeps times in order.
fn milliseconds(cell: &str) -> Option<u64> {
    let number = |digits: &str| digits.parse::<u32>().ok().map(u64::from);
    let (whole, thousandths) = match cell.split_once('.') {
        Some((whole, decimals)) => (whole, number(format!("{decimals:0<3}").get(..3)?)?),
        None if cell.contains(':') => {
            let (whole, frames) =
                cell.rsplit_once(':').filter(|_| cell.matches(':').count() == 3)?;
            (whole, number(frames)?)
        }
        None => return number(cell),
    };
    let mut seconds = 0;
    for part in whole.splitn(3, ':') {
        seconds = 60 * seconds + number(part)?;
    }
    Some(1000 * seconds + thousandths)
}

pub(super) fn read_tiers(
    text: &TextFile,
    parsed: &mut ParsedText<'_>,
) -> Result<Vec<Tier>, InputError> {
    let Some((layout, shape)) = shape(TextProbe::new(text, "").start()) else {
        return Err(text.error(1, "this is not a table that ELAN has exported"));
    };
    let table = Table::Text(TextFile { path: text.path.clone(), content: text.content.clone() });
    let mut reader = ExportReader::default();
    table.for_each_row(layout, |row| {
        match shape {
            _ if is_media_line(row.cells[0]) => parsed.leave_out("header"),
            ExportShape::RowPerAnnotation { first_time, value } => {
                let Some(start) = milliseconds(row.cell(Some(first_time))) else {
                    parsed.skipped.push((row.line, "row with no time"));
                    return Ok(());
                };
                let participant = if first_time > 1 { row.cell(Some(1)) } else { "" };
                reader.add_annotation(row, participant, start, row.cell(Some(value)));
            }
            ExportShape::ColumnPerTier { first_tier } => reader.add_columns(row, first_tier),
        }
        Ok(())
    })?;
    Ok(reader.tiers)
}

#[derive(Default)]
struct ExportReader {
    tiers: Vec<Tier>,
    /// The index of each tier, by its name.
    indices: FxHashMap<String, usize>,
    /// The start of the current recording, where several files were exported as one.
    recording: u64,
    previous_row: Vec<String>,
}

impl ExportReader {
    fn add_tier(&mut self, id: &str, participant: &str) {
        self.indices.insert(id.to_owned(), self.tiers.len());
        self.tiers.push(Tier {
            id: id.to_owned(),
            linguistic_type: String::new(),
            participant: participant.to_owned(),
            parent: None,
            role: TierRole::of(id),
            annotations: Vec::new(),
            is_filled: false,
            divides_parent: false,
        });
    }

    fn push(&mut self, tier: usize, value: &str, start: u64, line: usize) {
        let (tier, value) = (&mut self.tiers[tier], value.to_owned());
        tier.is_filled |= !value.is_empty();
        tier.annotations.push(ElanAnnotation {
            value,
            line,
            start,
            parent: None,
            children: Vec::new(),
        });
    }

    fn add_annotation(&mut self, row: Row<'_>, participant: &str, start: u64, value: &str) {
        let id = row.cells[0];
        if !self.indices.contains_key(id) {
            self.add_tier(id, participant);
        }
        let tier = self.indices[id];
        // A tier goes back in time only where the next recording begins.
        let last = self.tiers[tier].annotations.last();
        if last.is_some_and(|last| last.start > self.recording + start) {
            self.recording += LONGEST_RECORDING;
        }
        self.push(tier, value, self.recording + start, row.line);
    }

    fn add_columns(&mut self, row: Row<'_>, first_tier: usize) {
        let (times, values) = row.cells.split_at(first_tier.min(row.cells.len()));
        let above = std::mem::replace(
            &mut self.previous_row,
            row.cells.iter().map(|&cell| cell.to_owned()).collect(),
        );
        if above.is_empty() {
            for id in values {
                self.add_tier(id, "");
            }
            return;
        }
        // ELAN may repeat an annotation in the row of each one that it spans. Such rows touch in
        // time, and differ on another tier.
        let (times_above, values_above) = above.split_at(first_tier.min(above.len()));
        let may_repeat = times_above.iter().any(|time| time == times[0]) && values != values_above;
        for (tier, value) in values.iter().enumerate().take(self.tiers.len()) {
            let is_repeated =
                may_repeat && values_above.get(tier).is_some_and(|above| above == value);
            // The export of several files has columns for their names.
            if !value.is_empty() && !is_repeated && !value.ends_with(".eaf") {
                self.push(tier, value, row.line as u64, row.line);
            }
        }
    }
}
