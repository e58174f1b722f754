//! From lexemes to rows.

use std::borrow::Cow;
use std::io::{self, Seek, Write};

use rustc_hash::FxHashMap;

use super::{RowId, Stamp, TAGS, candidate_column, formula, row_content};
use crate::files::write_row;
use crate::formats::workbook::{self, SheetColumn, WorkbookCell};
use crate::lexicon::{Effect, Field, Kind, Lexeme, LexemeId, Lexicon, Proposition, Provenance};

/// Targets to write beside each lexeme, in columns of their own.
#[derive(Debug, Default)]
pub(crate) struct ProposedColumns<'a> {
    kinds: &'a [Kind],
    targets: FxHashMap<(LexemeId, Kind), Vec<&'a str>>,
}

impl<'a> ProposedColumns<'a> {
    pub(crate) fn new(
        lexicon: &Lexicon,
        kinds: &'a [Kind],
        propositions: &'a [Proposition],
    ) -> Self {
        let mut targets: FxHashMap<_, Vec<&str>> = FxHashMap::default();
        for proposition in propositions {
            if let Some(id) = lexicon.find(&proposition.lemma, &proposition.upos) {
                targets.entry((id, proposition.kind)).or_default().push(&proposition.target);
            }
        }
        Self { kinds, targets }
    }

    fn cell(&self, id: LexemeId, kind: Kind) -> String {
        // A valency is itself a list, so its rivals need another separator.
        let separator = if kind == Kind::Valency { "; " } else { "|" };
        self.targets.get(&(id, kind)).map(|targets| targets.join(separator)).unwrap_or_default()
    }
}

/// What a column holds. A provenance is of a field's facts or, given none, of the lexeme.
#[derive(Clone, Copy, PartialEq)]
enum ColumnContent {
    Lemma,
    Upos,
    Values(Field),
    Tags,
    Statuses(Option<Field>),
    Sources(Option<Field>),
    Candidates(Kind),
    Carried(usize),
    Identity,
}

type Wanted = fn(&Lexeme) -> bool;
type RowCells<'a> = Vec<Cow<'a, str>>;

pub(crate) fn write_tsv(
    out: &mut impl Write,
    lexicon: &Lexicon,
    candidates: &ProposedColumns<'_>,
) -> io::Result<()> {
    write_some(out, lexicon, candidates, |lexeme| !lexeme.is_candidate())
}

/// Writes the lexemes that are only there for a proposition's sake, which [`write_tsv`] leaves out.
pub(crate) fn write_new_lexemes(out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
    write_some(out, &lexicon.candidates(), &ProposedColumns::default(), |_| true)
}

fn write_some(
    out: &mut impl Write,
    lexicon: &Lexicon,
    candidates: &ProposedColumns<'_>,
    wanted: Wanted,
) -> io::Result<()> {
    let columns = columns(lexicon, candidates, wanted);
    // A title would be taken for the header by other tools, so it becomes a comment below it.
    let (comments, titles): (Vec<_>, Vec<_>) =
        lexicon.frame.preamble.iter().partition(|line| line.starts_with('#'));
    comments.iter().try_for_each(|line| write_row(out, line.split('\t')))?;
    write_row(out, columns.iter().map(|(heading, _)| heading))?;
    body(lexicon, wanted, titles, &columns, candidates).try_for_each(|cells| write_row(out, cells))
}

/// Writes CSV with a byte order mark, by which a spreadsheet knows UTF-8.
pub(crate) fn write_csv(out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
    out.write_all("\u{FEFF}".as_bytes())?;
    let mut csv = csv::WriterBuilder::new()
        .flexible(true)
        .terminator(csv::Terminator::CRLF)
        .quote_style(csv::QuoteStyle::Always)
        .from_writer(out);
    let (candidates, wanted): (_, Wanted) =
        (ProposedColumns::default(), |lexeme| !lexeme.is_candidate());
    let columns = columns(lexicon, &candidates, wanted);
    let header = columns.iter().map(|(heading, _)| heading.into()).collect();
    let body =
        body(lexicon, wanted, lexicon.frame.preamble.iter().collect(), &columns, &candidates);
    for cells in std::iter::once(header).chain(body) {
        csv.write_record(cells.iter().map(|cell| formula::guarded(cell)))?;
    }
    csv.flush()
}

pub(crate) fn write_workbook(out: impl Write + Seek + Send, lexicon: &Lexicon) -> io::Result<()> {
    let candidates = ProposedColumns::default();
    let columns = columns(lexicon, &candidates, |_| true);
    let headings: Vec<_> = columns
        .iter()
        .map(|(heading, _)| SheetColumn { heading, width: 20, choices: &[] })
        .collect();
    let rows =
        body(lexicon, |_| true, lexicon.frame.preamble.iter().collect(), &columns, &candidates);
    workbook::write(
        out,
        "lexicon",
        &headings,
        rows.map(|cells| cells.into_iter().map(WorkbookCell::Text).collect()),
        &[],
    )
}

/// The rows below the header, beginning with `titles` as comments.
fn body<'a>(
    lexicon: &'a Lexicon,
    wanted: Wanted,
    titles: Vec<&'a String>,
    columns: &'a [(String, ColumnContent)],
    candidates: &'a ProposedColumns<'_>,
) -> impl Iterator<Item = RowCells<'a>> {
    let as_written =
        |line: &'a String| -> RowCells<'a> { line.split('\t').map(Cow::from).collect() };
    let titles = titles
        .into_iter()
        .map(|title| vec![format!("# {}", title.trim_start_matches(['#', ' '])).into()]);
    let lexemes = lexicon.in_file_order().filter(move |(_, lexeme)| wanted(lexeme)).flat_map(
        move |(id, lexeme)| {
            let row = columns
                .iter()
                .map(|&(_, content)| cell(content, lexicon, id, candidates))
                .collect();
            lexeme.residue.lines.iter().map(as_written).chain([row])
        },
    );
    titles.chain(lexemes).chain(lexicon.frame.closing.iter().map(as_written))
}

/// The columns of the input in their order, then those that are needed besides.
fn columns(
    lexicon: &Lexicon,
    candidates: &ProposedColumns<'_>,
    wanted: Wanted,
) -> Vec<(String, ColumnContent)> {
    let any = |test: &dyn Fn(&Lexeme) -> bool| {
        lexicon.lexemes().iter().any(|lexeme| wanted(lexeme) && test(lexeme))
    };
    let mut ours = vec![
        ("lemma".to_owned(), ColumnContent::Lemma, true),
        ("upos".into(), ColumnContent::Upos, true),
    ];
    for field in Field::ALL {
        let used = any(&|lexeme| lexeme.facts.iter().any(|fact| fact.field == field));
        ours.push((field.name().to_owned(), ColumnContent::Values(field), used));
    }
    let tagged = any(&|lexeme| lexeme.facts.iter().any(|fact| !fact.tags.is_empty()));
    ours.push((TAGS.to_owned(), ColumnContent::Tags, tagged));
    for field in std::iter::once(None).chain(Field::ALL.map(Some)) {
        let used = any(&|lexeme| provenances(lexeme, field).any(|given| !given.is_default()));
        let name = field.map_or("lemma", Field::name);
        ours.push((format!("{name}_status"), ColumnContent::Statuses(field), used));
        ours.push((format!("{name}_source"), ColumnContent::Sources(field), used));
    }
    for &kind in candidates.kinds.iter().filter(|kind| kind.effect() != Effect::Adoption) {
        ours.push((candidate_column(kind), ColumnContent::Candidates(kind), true));
    }
    let (mut columns, mut identity) = (Vec::new(), None);
    for (index, heading) in lexicon.frame.columns.iter().enumerate() {
        if Stamp::in_heading(heading).is_some() {
            identity = Some((heading.clone(), ColumnContent::Identity));
            continue;
        }
        let known = ours.iter().position(|(name, ..)| name == heading);
        let content = known.map_or(ColumnContent::Carried(index), |known| ours.remove(known).1);
        columns.push((heading.clone(), content));
    }
    let needed = ours.into_iter().filter(|(.., used)| *used);
    columns.extend(needed.map(|(name, content, _)| (name, content)));
    columns.extend(identity);
    columns
}

fn provenances(lexeme: &Lexeme, field: Option<Field>) -> impl Iterator<Item = &Provenance> {
    let facts = lexeme.facts.iter().filter(move |fact| Some(fact.field) == field);
    facts.map(|fact| &fact.provenance).chain(field.is_none().then_some(&lexeme.provenance))
}

fn cell<'a>(
    content: ColumnContent,
    lexicon: &'a Lexicon,
    id: LexemeId,
    candidates: &ProposedColumns<'_>,
) -> Cow<'a, str> {
    let lexeme = &lexicon[id];
    let described = |field, describe: fn(&Provenance) -> Cow<'static, str>| -> Cow<'a, str> {
        if provenances(lexeme, field).all(Provenance::is_default) {
            return "".into();
        }
        provenances(lexeme, field).map(describe).collect::<Vec<_>>().join("|").into()
    };
    match content {
        ColumnContent::Lemma => lexeme.lemma.as_str().into(),
        ColumnContent::Upos => lexeme.residue.tag.as_ref().unwrap_or(&lexeme.upos).into(),
        ColumnContent::Values(field) => {
            let facts = lexeme.facts.iter().filter(|fact| fact.field == field);
            facts.map(|fact| fact.value.as_str()).collect::<Vec<_>>().join("|").into()
        }
        ColumnContent::Tags if lexeme.facts.iter().all(|fact| fact.tags.is_empty()) => "".into(),
        ColumnContent::Tags => {
            let forms = lexeme.facts.iter().filter(|fact| fact.field == Field::Forms);
            forms.map(|form| form.tags.to_string()).collect::<Vec<_>>().join("|").into()
        }
        ColumnContent::Statuses(field) => described(field, |given| given.status.name().into()),
        ColumnContent::Sources(field) => described(field, |given| given.sources.to_string().into()),
        ColumnContent::Candidates(kind) => candidates.cell(id, kind).into(),
        ColumnContent::Carried(index) => lexeme.cell(index).unwrap_or_default().into(),
        ColumnContent::Identity => {
            RowId::new(lexeme, &row_content(lexicon, lexeme)).to_string().into()
        }
    }
}
