//! The lexicon as JSON Lines: one lexeme a line, with all that the model holds of it.

use std::collections::BTreeMap;
use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use super::Import;
use crate::files::{InputError, TextFile};
use crate::lexicon::{Fact, Field, Lexeme, Lexicon, Provenance, Status};

const VERSION: u32 = 1;

/// One lexeme, as a line of the file.
#[derive(Serialize, Deserialize)]
struct JsonLexeme {
    #[serde(default)]
    version: u32,
    lemma: String,
    upos: String,
    /// The part of speech as the source wrote it, where that is not the UPOS.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    tag: Option<String>,
    #[serde(flatten)]
    standing: Standing,
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    columns: BTreeMap<String, String>,
    /// The lexeme's facts, by the name of their field.
    #[serde(flatten)]
    facts: BTreeMap<Field, Vec<JsonFact>>,
}

/// One fact of a lexeme.
#[derive(Serialize, Deserialize)]
struct JsonFact {
    value: String,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    tags: Vec<String>,
    #[serde(flatten)]
    standing: Standing,
}

/// The provenance of a lexeme or a fact.
#[derive(Serialize, Deserialize)]
struct Standing {
    #[serde(default)]
    status: Status,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    source: Option<String>,
}

impl From<&Provenance> for Standing {
    fn from(provenance: &Provenance) -> Self {
        Self { status: provenance.status, source: provenance.sources.text() }
    }
}

impl From<Standing> for Provenance {
    fn from(Standing { status, source }: Standing) -> Self {
        Self::new(status, &source.unwrap_or_default())
    }
}

pub(super) fn recognises(text: &TextFile, extension: &str) -> bool {
    extension == "jsonl" || text.content.trim_start().starts_with("{\"")
}

pub(super) fn write(out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
    for (_, lexeme) in lexicon.in_file_order() {
        let mut facts: BTreeMap<Field, Vec<JsonFact>> = BTreeMap::new();
        for Fact { field, value, tags, provenance } in lexeme.facts.iter() {
            let tags = tags.iter().map(str::to_owned).collect();
            facts.entry(*field).or_default().push(JsonFact {
                value: value.clone(),
                tags,
                standing: provenance.into(),
            });
        }
        let mut columns = BTreeMap::new();
        for (heading, cell) in lexicon.cells(lexeme) {
            let join = |earlier: &mut String| *earlier = format!("{earlier}|{cell}");
            columns.entry(heading.to_owned()).and_modify(join).or_insert_with(|| cell.to_owned());
        }
        let Lexeme { lemma, upos, provenance, residue, .. } = lexeme;
        let (lemma, upos, tag) = (lemma.clone(), upos.clone(), residue.tag.clone());
        let line = JsonLexeme {
            version: VERSION,
            lemma,
            upos,
            tag,
            standing: provenance.into(),
            columns,
            facts,
        };
        serde_json::to_writer(&mut *out, &line)?;
        writeln!(out)?;
    }
    Ok(())
}

pub(super) fn read(text: &TextFile, mut import: Import<'_>) -> Result<(), InputError> {
    for (number, content) in text.lines().filter(|(_, content)| !content.trim().is_empty()) {
        let line: JsonLexeme = serde_json::from_str(content).map_err(|error| {
            let cause = error.to_string().replace(" line 1 column", " column");
            text.error(number, format!("not a lexeme as `--to jsonl` writes it: {cause}"))
        })?;
        if line.version > VERSION {
            return Err(
                text.error(number, format!("version {} needs a newer enrich", line.version))
            );
        } else if line.lemma.trim().is_empty() {
            return Err(text.error(number, "the lemma is empty"));
        }
        let (origin, provenance) = (import.origin.clone(), line.standing.into());
        let mapped = import.reading.tagset.upos(&line.upos);
        let upos = import.upos_or_tag(mapped, &line.upos, || format!("line {number}"));
        let mut lexeme =
            Lexeme { origin, line: number, provenance, ..Lexeme::new(&line.lemma, upos) };
        lexeme.residue.tag = line.tag.or_else(|| (upos != line.upos).then(|| line.upos.clone()));
        for (field, values) in line.facts {
            for JsonFact { value, tags, standing } in values {
                lexeme
                    .add(field, &value, standing.into())
                    .tags
                    .extend(tags.iter().map(|tag| &**tag));
            }
        }
        for (heading, cell) in &line.columns {
            lexeme.add_cell(import.builder.frame.place_column(heading), cell);
        }
        import.builder.add(lexeme);
    }
    import.finish();
    Ok(())
}
