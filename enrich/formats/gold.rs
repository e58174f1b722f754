//! The tables of right answers that propositions are scored against.

use rustc_hash::FxHashMap;

use super::Tagset;
use crate::files::{Column, Header, InputError, Overrides, Table, excerpt};

const LEMMA: Column = Column::required("lemma", &[]);
const UPOS: Column = Column::required("upos", &["pos"]);

/// A true fact about a lexeme.
pub(crate) struct GoldFact {
    pub(crate) lemma: String,
    pub(crate) upos: String,
    /// Its main entry, or one of its forms.
    pub(crate) value: String,
    /// For a form, how often it occurs with this lexeme.
    pub(crate) tokens: u64,
}

impl GoldFact {
    fn new(lemma: &str, tag: &str, value: &str, tagset: &Tagset) -> Result<Self, String> {
        for (column, cell) in [("lemma", lemma), ("part of speech", tag)] {
            if cell.is_empty() {
                return Err(format!("the {column} is empty; fill it in, or remove the row"));
            }
        }
        let upos = tagset.upos(tag).unwrap_or(tag);
        Ok(Self { lemma: lemma.into(), upos: upos.into(), value: value.into(), tokens: 1 })
    }
}

/// The links of a table with `lemma`, `upos` and `variant_of`, which may be a whole lexicon.
pub(crate) fn read_links(table: &Table, tagset: &Tagset) -> Result<Vec<GoldFact>, InputError> {
    const COLUMNS: [Column; 3] = [LEMMA, UPOS, Column::required("variant_of", &["main entry"])];
    let header = Header::require(table, &COLUMNS, &Overrides::new(), None)?;
    let mut links = Vec::new();
    header.for_each_record(table, COLUMNS, |[lemma, tag, mains]| {
        for main in mains.split('|').map(str::trim).filter(|main| !main.is_empty()) {
            links.push(GoldFact::new(lemma, tag, main, tagset)?);
        }
        Ok(())
    })?;
    Ok(links)
}

/// The rows of a table with `form`, `lemma` and `upos`. With no `tokens`, a row counts once.
pub(crate) fn read_forms(table: &Table, tagset: &Tagset) -> Result<Vec<GoldFact>, InputError> {
    const COLUMNS: [Column; 4] = [
        Column::required("form", &["token"]),
        LEMMA,
        UPOS,
        Column::optional("tokens", &["count", "occurrences", "frequency"]),
    ];
    let header = Header::require(table, &COLUMNS, &Overrides::new(), None)?;
    let mut forms = Vec::new();
    header.for_each_record(table, COLUMNS, |[form, lemma, tag, tokens]| {
        let mut answer = GoldFact::new(lemma, tag, form, tagset)?;
        if form.is_empty() {
            return Err("the form is empty; fill it in, or remove the row".to_owned());
        }
        if !tokens.is_empty() {
            // Counts of 32 bits cannot overflow their sum.
            let count: u32 = tokens.parse().map_err(|_| {
                format!(
                    "the count {} is not a whole number from 0 to {}",
                    excerpt(tokens),
                    u32::MAX
                )
            })?;
            answer.tokens = count.into();
        }
        forms.push(answer);
        Ok(())
    })?;
    Ok(forms)
}

/// The `share` of each line of a table of propositions, or `None` if no line has one.
pub(crate) fn read_shares(table: &Table) -> Result<Option<FxHashMap<usize, f64>>, InputError> {
    const COLUMNS: [Column; 2] = [Column::required("target", &[]), Column::required("share", &[])];
    let Some(header) = Header::find(table, &COLUMNS, &Overrides::new()) else { return Ok(None) };
    let mut shares = FxHashMap::default();
    table.for_each_row(header.layout, |row| {
        let cell = row.cell(header.of("share"));
        if !header.governs(row) || cell.is_empty() {
            return Ok(());
        }
        // A spreadsheet may have saved it with a decimal comma.
        match cell.replace(',', ".").parse() {
            Ok(share) if (0.0..=1.0).contains(&share) => {
                shares.insert(row.line, share);
                Ok(())
            }
            _ => {
                Err(table
                    .error(row.line, format!("the share {} is not from 0 to 1", excerpt(cell))))
            }
        }
    })?;
    Ok(Some(shares).filter(|shares| !shares.is_empty()))
}
