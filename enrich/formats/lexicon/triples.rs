//! Lists of forms, each with its lemma and tag: FreeLing, Apertium, UniMorph and Multext, and the
//! words of a tagged corpus.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::pyrrha::CorpusLabels;
use super::{Import, headerless};
use crate::files::{
    Column, Delimiter, Dialect, Header, InputError, Table, Tally, count, extension_of,
};
use crate::formats::ReadOptions;
use crate::formats::corpus::{self, GuessMark, NO_LEMMA, pyrrha};
use crate::lexicon::{Field, Lexeme, LexiconBuilder, Provenance, Status};
use crate::text::is_plain_punctuation;

const SAMPLED_ROWS: usize = 2000;
const COLUMNS: [Column; 4] = [
    Column::required("forms", &["form", "token", "word form", "forme", "word"]),
    Column::required("lemma", &["lemme"]),
    Column::optional("upos", &["pos", "part of speech", "upostag", "category", "cattex"]),
    Column::optional("tag", &["morph", "features", "feats", "msd", "tags", "xpos"]),
];
/// What stands in an empty cell of a corpus.
const NOTHING: [&str; 3] = ["", "_", "MORPH=empty"];

/// Which column of a table holds the form, the lemma and the tags.
pub(super) struct TripleColumns {
    layout: Dialect,
    header: Option<Header>,
    form: usize,
    lemma: usize,
    pos: Option<usize>,
    tag: Option<usize>,
}

impl TripleColumns {
    /// Finds the columns by a header that has no others, over rows that a lexicon table would not
    /// have. `is_sure` skips both tests.
    pub(super) fn headed(table: &Table, reading: ReadOptions<'_>, is_sure: bool) -> Option<Self> {
        let header = headerless::header(table, &COLUMNS, reading)
            .or_else(|| Header::find(table, &COLUMNS, reading.columns))?;
        let [form, lemma, pos, tag] = COLUMNS.map(|column| header.of(column.name));
        let (form, lemma, first_tag) = (form?, lemma?, pos.or(tag)?);
        let mut rows = table.sample(header.layout, SAMPLED_ROWS);
        rows.retain(|(line, cells)| {
            *line > header.line && cells.len() > form.max(lemma).max(first_tag)
        });
        let lexemes: FxHashSet<_> =
            rows.iter().map(|(_, cells)| [&cells[lemma], &cells[first_tag]]).collect();
        let is_more_than_upos = |tag: &str| {
            reading.tagset.upos(tag).is_none() && reading.tagset.upos_of_form(tag).is_some()
        };
        let is_by_form = pos.and(tag).is_some()
            || lexemes.len() < rows.len()
            || rows.iter().any(|(_, cells)| is_more_than_upos(&cells[first_tag]));
        let has_lists = if header.is_implied() {
            rows.iter().any(|(_, cells)| cells[form].contains('|'))
        } else {
            header.headings[form].eq_ignore_ascii_case("forms")
        };
        let is_plain = header.headings.iter().filter(|heading| !heading.is_empty()).count()
            == header.columns_found()
            && !has_lists;
        let is_tagged_text =
            header.position(GuessMark::HEADING).is_some() && pos.and(tag).is_some();
        (is_sure || is_tagged_text || (is_plain && is_by_form)).then_some(Self {
            layout: header.layout,
            header: Some(header),
            form,
            lemma,
            pos,
            tag,
        })
    }

    /// Finds three columns in any order. The form and the lemma are the two that begin alike, and
    /// of these the lemma is the one that repeats.
    pub(super) fn headerless(
        table: &Table,
        reading: ReadOptions<'_>,
        is_sure: bool,
    ) -> Option<Self> {
        let mut layouts = table.layouts();
        layouts.insert(layouts.len().min(1), Dialect::Delimited(Delimiter::Blank));
        let (layout, rows) = layouts.into_iter().find_map(|layout| {
            let mut rows: Vec<_> =
                table.sample(layout, SAMPLED_ROWS).into_iter().map(|(_, cells)| cells).collect();
            rows.retain(|cells| !cells[0].starts_with("# "));
            let all = rows.len();
            rows.retain(|cells| cells.len() >= 3 && cells[3..].iter().all(String::is_empty));
            (rows.len() * 2 > all).then_some((layout, rows))
        })?;
        let is_tag = |cell: &str| reading.tagset.upos_of_form(cell).is_some();
        let distinct =
            |column: usize| rows.iter().map(|cells| &cells[column]).collect::<FxHashSet<_>>();
        let mapped = |column: usize| {
            distinct(column).into_iter().take(50).filter(|cell| is_tag(cell)).count() * 2
                > distinct(column).len().min(50)
        };
        let alike = |[a, b]: [usize; 2]| {
            let initial =
                |cell: &str| cell.chars().next().and_then(|first| first.to_lowercase().next());
            rows.iter()
                .filter(|cells| cells[b] == "=" || initial(&cells[a]) == initial(&cells[b]))
                .count()
        };
        let orders = [(0, [1, 2]), (1, [0, 2]), (2, [0, 1])].into_iter();
        let (tag, [first, second]) =
            orders.max_by_key(|&(tag, words)| (mapped(tag), alike(words)))?;
        // A first row that is unlike the others is a header of unknown headings.
        let is_plausible = match mapped(tag) {
            true => is_tag(&rows[0][tag]) && rows.iter().all(|cells| !cells[second].contains('|')),
            false => rows.len() > 2 && alike([first, second]) * 5 >= rows.len() * 4,
        };
        let is_unimorph = rows.iter().any(|cells| cells[tag].contains(';'));
        let repeats = |column| (distinct(column).len(), is_unimorph != (column == first));
        let (form, lemma) =
            if repeats(first) < repeats(second) { (second, first) } else { (first, second) };
        let given = |name| reading.columns.get(name)?.parse::<usize>().ok()?.checked_sub(1);
        let (form, lemma) = match (given("forms"), given("lemma")) {
            (Some(form), Some(lemma)) => (form, lemma),
            (Some(given), None) if given == lemma => (lemma, form),
            (None, Some(given)) if given == form => (lemma, form),
            _ => (form, lemma),
        };
        let tag = Some(given("upos").unwrap_or(tag));
        (is_sure || is_plausible).then_some(Self {
            layout,
            header: None,
            form,
            lemma,
            pos: None,
            tag,
        })
    }

    /// Whether the table is a corpus, which a column for the part of speech alone shows.
    pub(super) fn is_corpus(&self) -> bool {
        self.pos.is_some()
    }

    pub(super) fn read(
        &self,
        table: &Table,
        mut collector: FormCollector<'_>,
    ) -> Result<(), InputError> {
        let is_freeling = matches!(self.layout, Dialect::Delimited(Delimiter::Blank))
            && (self.form, self.lemma) == (0, 1);
        let is_pyrrha_s = self.header.as_ref().is_some_and(pyrrha::has_escapes);
        table.for_each_row(self.layout, |row| {
            let cells = [Some(self.form), Some(self.lemma), self.pos, self.tag]
                .map(|column| row.cell(column))
                .map(|cell| if is_pyrrha_s { pyrrha::unescape(cell) } else { cell.into() });
            let [form, mut lemma, mut pos, mut tag] = cells.each_ref().map(|cell| &**cell);
            if is_pyrrha_s {
                [lemma, pos, tag] = pyrrha::without_none(form, [lemma, pos, tag]);
            }
            let guessed = GuessMark::in_row(row.cells).covers([lemma, pos, "", tag]);
            let [lemma, pos, tag] =
                [(lemma, guessed.lemma), (pos, guessed.upos), (tag, guessed.features)]
                    .map(|(value, is_guessed)| if is_guessed { "_" } else { value });
            let as_written = || row.cells[..row.width()].join(" ");
            match &self.header {
                Some(header) if row.line >= header.line && !header.governs(row) => {}
                Some(header) if row.line < header.line => {
                    collector.import.skip(row.line, "a title", &as_written())
                }
                // FreeLing puts all the analyses of a form on its line.
                None if is_freeling
                    && row.width() > 3
                    && row.width() % 2 == 1
                    && collector.upos(tag).is_some() =>
                {
                    row.cells[1..]
                        .chunks(2)
                        .for_each(|pair| collector.add(row.line, [form, pair[0], "", pair[1]]));
                }
                None if row.cells[..row.width()].iter().filter(|cell| !cell.is_empty()).count()
                    != 3
                    || row.width() > 3 =>
                {
                    collector.import.skip(row.line, "not a form, a lemma and a tag", &as_written());
                }
                _ => collector
                    .add(row.line, [form, if lemma == "=" { form } else { lemma }, pos, tag]),
            }
            Ok(())
        })?;
        collector.finish();
        Ok(())
    }
}

/// Reads the forms of an annotated text, or else those of a table of forms, lemmas and tags.
pub(super) fn read_forms(
    table: &Table,
    mut collector: FormCollector<'_>,
) -> Result<(), InputError> {
    let (reading, extension) = (collector.import.reading, extension_of(table.path()));
    let marked = match table {
        Table::Text(text) => {
            corpus::CorpusFormat::of(&corpus::TextProbe::new(text, &extension)).zip(Some(text))
        }
        Table::Workbook { .. } => None,
    };
    match marked {
        Some((format, text)) => {
            for word in format.words(text, reading)? {
                let tag = if word.is_tagged() { &word.upos } else { &word.xpos };
                collector.add(word.line, [&word.form, &word.lemma, tag, &word.features]);
                collector.labels.add_part_of_speech(&word.xpos);
            }
            collector.finish();
            Ok(())
        }
        None => match TripleColumns::headed(table, reading, true)
            .or_else(|| TripleColumns::headerless(table, reading, true))
        {
            Some(shape) => shape.read(table, collector),
            None => {
                Err(table.error(1, "expected a form, a lemma and a tag on each line, in any order"))
            }
        },
    }
}

/// Gathers forms into lexemes.
pub(super) struct FormCollector<'a> {
    pub(super) import: Import<'a>,
    /// Whether the forms come from a corpus, where capitals are an accident and not every token is
    /// a word of the lexicon.
    is_corpus: bool,
    by_tag: FxHashMap<Box<str>, Option<&'static str>>,
    unmapped: Tally,
    left_out: Tally,
    pub(super) labels: CorpusLabels,
}

impl<'a> FormCollector<'a> {
    pub(super) fn new(import: Import<'a>, is_corpus: bool) -> Self {
        Self {
            import,
            is_corpus,
            by_tag: FxHashMap::default(),
            unmapped: Tally::default(),
            left_out: Tally::default(),
            labels: CorpusLabels::default(),
        }
    }

    fn upos(&mut self, tag: &str) -> Option<&'static str> {
        self.by_tag.get(tag).copied().unwrap_or_else(|| {
            *self.by_tag.entry(tag.into()).or_insert(self.import.reading.tagset.upos_of_form(tag))
        })
    }

    /// Adds a form to its lexeme. If `pos` is empty, the tag has to give the part of speech.
    pub(super) fn add(&mut self, line: usize, [form, lemma, pos, tag]: [&str; 4]) {
        let place = || format!("line {line}");
        let telling = if pos.is_empty() { tag } else { pos };
        let mapped = self.upos(telling);
        if self.is_corpus {
            self.labels.add(lemma, telling, if pos.is_empty() { "" } else { tag });
            let reason = match mapped {
                Some("PUNCT") => return,
                None if is_plain_punctuation(form) => return,
                _ if NOTHING.contains(&lemma) || NOTHING.contains(&telling) => {
                    Some("no lemma or no tag")
                }
                Some(Lexeme::UNKNOWN) => Some("not a word of the language"),
                _ if lemma.contains('+') && telling.contains(['.', '+']) => Some("a contraction"),
                _ => None,
            };
            if let Some(reason) = reason {
                return self.left_out.add(reason, 1, place);
            }
        }
        if form.is_empty() || lemma.is_empty() || (NO_LEMMA.contains(&lemma) && form != "_") {
            return self.import.skip(
                line,
                "no form or no lemma",
                &[form, lemma, telling].join(" "),
            );
        }
        // A tag with inflection in it would split a lexeme, so it cannot stand for the UPOS.
        let upos = mapped.unwrap_or_else(|| {
            self.unmapped.add(if telling.is_empty() { "_" } else { telling }, 1, place);
            if pos.is_empty() { Lexeme::UNKNOWN } else { pos }
        });
        let folded = self.is_corpus.then(|| self.import.reading.writing.spelling(form));
        let origin: &Arc<str> = &self.import.origin;
        let builder: &mut LexiconBuilder = self.import.builder;
        let lexeme = builder.entry(lemma, upos, || Lexeme::imported(lemma, upos, origin, line));
        let fact = lexeme.facts.entry(Field::Forms, folded.as_deref().unwrap_or(form), || {
            Provenance::at(origin, line)
        });
        if fact.provenance.status != Status::Validated {
            fact.provenance = Provenance::at(origin, line);
        }
        if !(self.is_corpus && (pos.is_empty() || NOTHING.contains(&tag))) {
            fact.tags.insert(tag);
        }
    }

    pub(super) fn finish(mut self) {
        if self.is_corpus {
            self.import.builder.append(self.labels.document());
        }
        for (reason, times, first) in self.left_out.entries() {
            self.import.note(
                "tokens that give no lexeme",
                &format!("{reason}: {}, first at {first}", count(times, "token")),
            );
        }
        if let Some(examples) = self.unmapped.examples() {
            let forms = count(self.unmapped.total(), "form");
            self.import
                .warn_of_unmapped_tags(format!("{forms} with a tag that no map knows: {examples}"));
        }
        self.import.finish();
    }
}
