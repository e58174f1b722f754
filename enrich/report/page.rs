//! `report.html`. Its data is embedded as JSON, and the page draws one screenful at a time.

use std::io::{self, Write};

use askama::Template;
use serde::Serialize;

use super::{Attestations, write_embedded_json};
use crate::cluster::layout;
use crate::corpus::{Corpus, Interner, Line};
use crate::lexicon::{Kind, LexemeId, Proposition};
use crate::propose::Material;
use crate::text::thousands;

/// Fewer than the workbench shows, since the page must be small enough to send.
const LINES_SHOWN: usize = 2;

pub(crate) struct Page<'a> {
    pub(crate) material: Material<'a>,
    pub(crate) corpus: &'a Corpus,
    pub(crate) propositions: &'a [Proposition],
    pub(crate) attestations: &'a Attestations,
}

#[derive(Template)]
#[template(path = "report/assets/report.html")]
struct Shell<'a> {
    name: &'a str,
    counts: Vec<(String, &'static str)>,
}

/// Rows are tuples, because field names would double the size of the page.
#[derive(Serialize)]
struct Data<'a> {
    /// Lemma, UPOS, cluster, occurrences, lines.
    lexemes: Vec<(&'a str, &'a str, Option<usize>, u64, Vec<CitedLine<'a>>)>,
    /// Kind, lexeme, target, the target as a lexeme, confidence, evidence.
    propositions: Vec<(Kind, LexemeId, &'a str, Option<LexemeId>, f64, &'a str)>,
    forms: Vec<(&'a str, Vec<CitedLine<'a>>)>,
    texts: Vec<String>,
    clusters: Vec<[f64; 2]>,
}

/// Text, line, left, word, right.
type CitedLine<'a> = (u32, u32, &'a str, &'a str, &'a str);

impl<'a> Page<'a> {
    pub(crate) fn write(&self, out: &mut impl Write) -> io::Result<()> {
        let lexicon = self.material.lexicon;
        let counts = [
            (lexicon.len(), "lexemes"),
            (self.corpus.len(), "words of corpus"),
            (self.propositions.len(), "propositions"),
        ];
        let name = lexicon.in_file_order().next().map_or("", |(_, lexeme)| &lexeme.origin);
        let counts = counts.map(|(count, label)| (thousands(count), label)).to_vec();
        Shell { name, counts }.write_into(out)?;
        out.write_all(br#"<script type="application/json" id="data">"#)?;
        write_embedded_json(out, &self.data())?;
        out.write_all(b"</script>\n</body>\n</html>\n")
    }

    fn data(&self) -> Data<'a> {
        let Material { lexicon, embeddings, clusters, .. } = self.material;
        let mut texts = Interner::default();
        let mut cite = |lines: &'a [Line]| -> Vec<CitedLine<'a>> {
            let shown = lines.iter().take(LINES_SHOWN);
            shown.map(|l| (texts.intern(&l.text), l.line, &*l.left, &*l.word, &*l.right)).collect()
        };
        let lexemes = lexicon.lexemes().iter().enumerate().map(|(id, lexeme)| {
            let lines = cite(&self.attestations.of_lexemes[id]);
            (&*lexeme.lemma, &*lexeme.upos, clusters[id], embeddings.occurrences[id], lines)
        });
        let lexemes = lexemes.collect();
        let forms =
            self.attestations.of_forms.iter().map(|(form, lines)| (&**form, cite(lines))).collect();
        let propositions = self.propositions.iter().filter_map(|proposition| {
            let Proposition { kind, lemma, upos, target, confidence, evidence, .. } = proposition;
            let other = kind.targets_lexeme().then(|| lexicon.find(target, upos)).flatten();
            Some((*kind, lexicon.find(lemma, upos)?, &**target, other, *confidence, &**evidence))
        });
        Data {
            lexemes,
            propositions: propositions.collect(),
            forms,
            texts: texts.iter().map(|(_, name)| name.to_owned()).collect(),
            clusters: layout(embeddings.unit.view(), clusters),
        }
    }
}
