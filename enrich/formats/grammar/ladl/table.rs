//! Reading the tables, and the table of tables that says what holds of all the rows of each.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use rayon::prelude::*;
use rustc_hash::FxHashMap;

use crate::files::observer::Recorder;
use crate::files::{
    Column, Header, InputError, Overrides, Source, Table, extension_of, files_under,
};
use crate::formats::{Input, ReadOptions, is_documentation};
use crate::language::syntax::graph::{Graph, TableMark};
use crate::text::fold;
use crate::{Observer, Silent};

const COLUMNS: [Column; 2] = [Column::required("<ID>", &[]), Column::required("<ENT>V", &[])];
const OF_TABLES: [Column; 2] = [Column::required("LGLex", &[]), Column::required("table", &[])];
/// Marks the construction that defines a table.
const DEFINING: &str = "++";
/// Marks a property that the table has as a column.
const IN_A_COLUMN: &str = "o";

pub(crate) struct VerbRow {
    pub(crate) id: String,
    /// The verb, with any fixed words.
    pub(crate) entry: String,
    cells: Vec<String>,
    /// Why the row cannot be read as it stands, if it is damaged.
    pub(crate) damage: Option<String>,
}

pub(crate) struct VerbTable {
    /// The table's name, such as `V_8`.
    pub(crate) name: String,
    pub(crate) headings: Vec<String>,
    pub(crate) rows: Vec<VerbRow>,
    /// Each property of the table of tables, with what that says of this table.
    constants: Vec<(String, String)>,
}

/// Where the value of a property is found.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum PropertySource {
    Column(usize),
    Constant(TableMark<'static>),
}

impl PropertySource {
    /// The value of a property for the table as a whole. That of a column may be anything.
    pub(crate) fn of_any_row(source: Option<Self>) -> TableMark<'static> {
        match source {
            Some(Self::Column(_)) => TableMark::Any,
            Some(Self::Constant(constant)) => constant,
            None => TableMark::Unknown,
        }
    }
}

/// Headings are compared without regard to case or to how many spaces they have.
fn key(heading: &str) -> String {
    fold(&Vec::from_iter(heading.split_whitespace()).join(" "))
}

fn cell(text: &str) -> TableMark<'_> {
    match text {
        "+" => TableMark::Yes,
        "-" | "–" | "−" | "<E>" => TableMark::No,
        "" | "~" | "?" => TableMark::Unknown,
        word => TableMark::Word(word),
    }
}

impl VerbRow {
    pub(crate) fn cell(&self, source: Option<PropertySource>) -> TableMark<'_> {
        match source {
            Some(PropertySource::Column(place)) => {
                self.cells.get(place).map_or(TableMark::Unknown, |text| cell(text))
            }
            Some(PropertySource::Constant(constant)) => constant,
            None => TableMark::Unknown,
        }
    }
}

impl VerbTable {
    /// For each heading of a graph, the table's own column, or else the constant.
    pub(crate) fn sources(&self, graph: &Graph) -> Vec<Option<PropertySource>> {
        let constants = self.constants.iter().map(|(name, value)| match &**value {
            "+" | DEFINING => (key(name), PropertySource::Constant(TableMark::Yes)),
            "-" => (key(name), PropertySource::Constant(TableMark::No)),
            _ => (key(name), PropertySource::Constant(TableMark::Unknown)),
        });
        let columns = self
            .headings
            .iter()
            .enumerate()
            .rev()
            .map(|(place, heading)| (key(heading), PropertySource::Column(place)));
        let known: FxHashMap<String, PropertySource> = constants.chain(columns).collect();
        graph.headings.iter().map(|heading| known.get(&key(&heading.name)).copied()).collect()
    }

    pub(super) fn defining(&self) -> impl Iterator<Item = &str> {
        self.constants.iter().filter(|(_, value)| value == DEFINING).map(|(name, _)| &**name)
    }

    /// A test for the headings of the columns that the table of tables promises, and that the table
    /// lacks.
    pub(super) fn lacking(&self) -> impl Fn(&str) -> bool {
        let present = Vec::from_iter(self.headings.iter().map(|heading| key(heading)));
        let promised = self.constants.iter().filter(|(_, value)| value == IN_A_COLUMN);
        let lacking = Vec::from_iter(
            promised.map(|(name, _)| key(name)).filter(|heading| !present.contains(heading)),
        );
        move |heading| lacking.contains(&key(heading))
    }

    /// The columns, and then the properties that hold of every row.
    pub(super) fn properties(&self) -> impl Iterator<Item = &str> {
        let always = self
            .constants
            .iter()
            .filter(|(name, value)| value == "+" && !self.headings.contains(name));
        let first =
            |&(place, heading): &(usize, &String)| !self.headings[..place].contains(heading);
        let columns = self.headings.iter().enumerate().filter(first).map(|(_, heading)| &**heading);
        columns.chain(always.map(|(name, _)| &**name))
    }

    /// The coded columns that a graph does not read, each with the rows that it is true of.
    pub(crate) fn unused(
        &self,
        sources: &[Option<PropertySource>],
    ) -> impl Iterator<Item = (&str, usize)> {
        let is_used = |heading: &String| {
            sources.iter().flatten().any(|source| match source {
                PropertySource::Column(place) => self.headings[*place] == *heading,
                PropertySource::Constant(_) => false,
            })
        };
        // `<ID>` and `<OPT>` are no properties.
        let columns = self.headings.iter().enumerate().filter(move |(_, heading)| {
            !heading.is_empty() && !heading.starts_with('<') && !is_used(heading)
        });
        columns.map(|(place, heading)| {
            let holds = |row: &&VerbRow| {
                matches!(
                    row.cell(Some(PropertySource::Column(place))),
                    TableMark::Yes | TableMark::Word(_)
                )
            };
            (&**heading, self.rows.iter().filter(holds).count())
        })
    }
}

/// The properties that the table of tables gives each table, with their values.
type Constants = BTreeMap<String, Vec<(String, String)>>;

enum TableFile {
    Verbs(VerbTable),
    Constants(Constants),
    Other(InputError),
}

/// Reads the verb tables, and gives them in the natural order of their names.
pub(crate) fn read(
    paths: &[PathBuf],
    reading: ReadOptions<'_>,
) -> Result<(Vec<VerbTable>, Vec<Input>), InputError> {
    let mut files = files_under(paths, reading.except)?;
    files.retain(|path| !is_documentation(path, paths) && extension_of(path) != "graph");
    let open = |path: &PathBuf| {
        let (recorder, source) = (Recorder::new(&Silent), Source::read(path)?);
        let input = Input::new("table", path, "lexicon-grammar", source.checksum.clone());
        let content = match Table::read(source, reading.encoding, &recorder) {
            Ok(table) => content(&table)?,
            Err(error) => TableFile::Other(error),
        };
        Ok((content, input, recorder.warnings()))
    };
    let opened: Vec<_> = files.par_iter().map(open).collect::<Result<_, InputError>>()?;
    let of_constants =
        opened.iter().zip(&files).filter(|(file, _)| matches!(file.0, TableFile::Constants(_)));
    let notes: Vec<_> = of_constants.map(|(_, path)| path.parent()).collect();
    let (mut tables, mut constants, mut inputs) =
        (Vec::<VerbTable>::new(), Constants::new(), Vec::new());
    for ((content, input, warnings), path) in opened.into_iter().zip(&files) {
        warnings.iter().for_each(|warning| reading.observer.warn(warning));
        match content {
            TableFile::Verbs(table) if tables.iter().any(|earlier| earlier.name == table.name) => {
                return Err(InputError::new(
                    path,
                    format!("another file is the table {} too; keep one", table.name),
                ));
            }
            TableFile::Verbs(table) => tables.push(table),
            TableFile::Constants(more) => constants.extend(more),
            TableFile::Other(error) if paths.contains(path) => return Err(error),
            // The table of tables comes with notes.
            TableFile::Other(_)
                if notes.contains(&path.parent()) && !path.to_string_lossy().contains(".lgt.") => {}
            TableFile::Other(error) => {
                reading.observer.warn(&format!("{error}; the file is skipped"))
            }
        }
        inputs.push(input);
    }
    if tables.is_empty() {
        return Err(InputError::new(&paths[0], "no table here has the columns <ID> and <ENT>V"));
    }
    for table in &mut tables {
        table.constants = constants.remove(&key(&table.name)).unwrap_or_default();
    }
    warn_of_missing_constants(&tables, reading.observer);
    tables.sort_by_cached_key(|table| {
        let digits: String = table
            .name
            .chars()
            .skip_while(|c| !c.is_ascii_digit())
            .take_while(char::is_ascii_digit)
            .collect();
        (digits.parse::<u32>().ok(), table.name.clone())
    });
    Ok((tables, inputs))
}

fn warn_of_missing_constants(tables: &[VerbTable], observer: &dyn Observer) {
    let names = Vec::from_iter(
        tables.iter().filter(|table| table.constants.is_empty()).map(|table| &*table.name),
    );
    if !names.is_empty() {
        observer.warn(&format!(
            "no table of tables describes {}, so what is no column counts as not coded",
            names.join(", ")
        ));
    }
}

fn content(table: &Table) -> Result<TableFile, InputError> {
    let overrides = Overrides::new();
    match Header::require(table, &COLUMNS, &overrides, None) {
        Ok(header) => verbs(table, header).map(TableFile::Verbs),
        Err(error) => match Header::find(table, &OF_TABLES, &overrides) {
            Some(header) => constants(table, &header).map(TableFile::Constants),
            None => Ok(TableFile::Other(error)),
        },
    }
}

fn name_of(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    name.split('.').next().unwrap_or_default().to_owned()
}

fn verbs(table: &Table, header: Header) -> Result<VerbTable, InputError> {
    let ([id, entry], mut rows) = (COLUMNS.map(|column| header.of(column.name)), Vec::new());
    let (width, mut lines) = (header.headings.len(), FxHashMap::default());
    table.for_each_row(header.layout, |row| {
        if header.governs(row) {
            // A data frame writes whole numbers with a point.
            let id = row.cell(id).strip_suffix(".0").unwrap_or(row.cell(id)).to_owned();
            let (entry, line) = (row.cell(entry).to_owned(), row.line);
            // A sheet does not store the empty cells at the end of a row.
            let is_short = row.cells.len() < width && matches!(table, Table::Text(_));
            let damage = match lines.insert(id.clone(), line) {
                _ if is_short || row.width() > width => {
                    Some(format!("{} cells under {width} headings", row.cells.len()))
                }
                _ if id.is_empty() || !matches!(cell(&entry), TableMark::Word(_)) => {
                    Some("no id, or no verb".to_owned())
                }
                earlier => earlier.map(|earlier| format!("the id of line {earlier} again")),
            };
            let damage = damage.map(|cause| format!("damaged: line {line} has {cause}"));
            rows.push(VerbRow {
                id,
                entry,
                cells: row.cells.iter().map(|&text| text.into()).collect(),
                damage,
            });
        }
        Ok(())
    })?;
    Ok(VerbTable {
        name: name_of(table.path()),
        headings: header.headings,
        rows,
        constants: Vec::new(),
    })
}

fn constants(table: &Table, header: &Header) -> Result<Constants, InputError> {
    let mut columns = vec![Vec::new(); header.headings.len()];
    table.for_each_row(header.layout, |row| {
        for (place, column) in columns.iter_mut().enumerate().filter(|_| header.governs(row)) {
            column
                .push((row.cell(header.of("table")).to_owned(), row.cell(Some(place)).to_owned()));
        }
        Ok(())
    })?;
    Ok(header.headings.iter().map(|name| key(name)).zip(columns).collect())
}
