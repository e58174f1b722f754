//! Opening a dictionary with its rules, and writing analyses as a table.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::Path;

use rayon::prelude::*;

use super::inputs::Inputs;
use crate::RunError;
use crate::analyse::{AnalysisRow, Options, Spellings, TextAnalyser};
use crate::files::write_row;
use crate::formats::grammar::derivation::{NO_RULES, RuleSet};
use crate::language::morphology::dictionary::Dictionary;
use crate::text::WritingSystem;

const COLUMNS: [&str; 8] =
    ["form", "lemma", "upos", "features", "origin", "base", "derivation", "tag"];
/// How much text a thread takes at a time.
const CHUNK_BYTES: usize = 1 << 16;
const CHUNKS_PER_THREAD: usize = 8;

/// A compiled dictionary with all that analysis and generation need besides.
pub(crate) struct LoadedDictionary {
    pub(crate) dictionary: Dictionary,
    pub(crate) rules: RuleSet,
    pub(crate) options: Options,
    pub(crate) writing: WritingSystem,
}

impl LoadedDictionary {
    /// Opens the project's lexicon as the dictionary, with the given rules or those of its language.
    pub(crate) fn open(
        inputs: &mut Inputs<'_>,
        rules: Option<&Path>,
        mut options: Options,
    ) -> Result<Self, RunError> {
        let rules = inputs.rules_if_any(rules)?;
        if rules.is_none() && !options.no_derivation {
            inputs.reading().observer.inform(NO_RULES);
            options.no_derivation = true;
        }
        Ok(Self {
            dictionary: inputs.dictionary()?,
            rules: rules.unwrap_or_else(RuleSet::empty),
            options,
            writing: inputs.writing.clone(),
        })
    }

    /// The lemmas that match a request by the writing system, or else the request itself.
    pub(crate) fn lemmas_matching(&self, request: String) -> Vec<String> {
        let (key, mut lemmas) = (self.writing.key(&request), BTreeSet::new());
        if !self.writing.is_default() {
            self.dictionary.for_each(|_, reading| {
                let lemma = reading.lemma();
                if self.writing.key(&lemma) == key {
                    lemmas.insert(lemma);
                }
            });
        }
        if lemmas.is_empty() || lemmas.contains(&request) {
            vec![request]
        } else {
            Vec::from_iter(lemmas)
        }
    }

    pub(crate) fn write_header(&self, out: &mut impl Write) -> io::Result<()> {
        write_row(out, &COLUMNS[..self.width()])
    }

    fn width(&self) -> usize {
        COLUMNS.len() - usize::from(!self.options.tags)
    }

    pub(crate) fn write_row(&self, out: &mut Vec<u8>, row: AnalysisRow<'_>) {
        let chain;
        let (form, lemma, rest): (_, _, [&str; 6]) = match row {
            AnalysisRow::Dictionary { form, lemma, tag } => {
                (form, lemma, [&tag.upos, &tag.features, "dictionary", "", "", &tag.code])
            }
            AnalysisRow::Derived { form, derivative } => {
                chain = derivative.chain.to_string();
                (
                    form,
                    [&*derivative.lemma, ""],
                    [
                        derivative.upos,
                        &derivative.tag.features,
                        "derived",
                        &derivative.chain.base,
                        &chain,
                        &derivative.tag.code,
                    ],
                )
            }
            AnalysisRow::Unknown { form } => (form, ["", ""], ["", "", "unknown", "", "", ""]),
        };
        // Control characters become spaces byte by byte, since writing is most of the time that a
        // look-up takes.
        let push =
            |out: &mut Vec<u8>, cell: &str| out.extend(cell.bytes().map(|byte| byte.max(b' ')));
        push(out, form);
        out.push(b'\t');
        lemma.into_iter().for_each(|piece| push(out, piece));
        for cell in &rest[..self.width() - 2] {
            out.push(b'\t');
            push(out, cell);
        }
        out.push(b'\n');
    }

    pub(crate) fn write_text(&self, out: &mut impl Write, text: &str) -> io::Result<()> {
        self.write_header(out)?;
        let spellings = Spellings::new(&self.dictionary, &self.writing, text);
        let text = &*spellings.rejoined(text, &self.dictionary);
        let new =
            || TextAnalyser::new(&self.dictionary, &self.rules, self.options).with(&spellings);
        let mut analysers: Vec<TextAnalyser<'_>> =
            (0..rayon::current_num_threads()).map(|_| new()).collect();
        for batch in chunks(text).chunks(analysers.len() * CHUNKS_PER_THREAD) {
            let shares = batch.par_chunks(batch.len().div_ceil(analysers.len()));
            let analyse = |(share, analyser): (&[&str], &mut TextAnalyser<'_>)| {
                let mut table = Vec::new();
                for line in share.iter().flat_map(|chunk| chunk.lines()) {
                    analyser.line(line, &mut |row| self.write_row(&mut table, row));
                }
                table
            };
            let tables: Vec<Vec<u8>> = shares.zip(&mut analysers).map(analyse).collect();
            tables.iter().try_for_each(|table| out.write_all(table))?;
        }
        Ok(())
    }
}

/// Cuts a text into chunks of about [`CHUNK_BYTES`], each of whole lines.
fn chunks(mut text: &str) -> Vec<&str> {
    let mut chunks = Vec::new();
    while !text.is_empty() {
        let start = text.floor_char_boundary(CHUNK_BYTES);
        let (chunk, rest) =
            text.split_at(text[start..].find('\n').map_or(text.len(), |end| start + end + 1));
        chunks.push(chunk);
        text = rest;
    }
    chunks
}
