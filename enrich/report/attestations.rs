//! Corpus lines for every lexeme, and for every form that is proposed.

use std::collections::BTreeMap;
use std::io::{self, Write};

use rayon::prelude::*;

use crate::corpus::{Concordance, ConcordanceLine, Corpus, Query};
use crate::files::write_row;
use crate::lexicon::{Lexeme, Lexicon, Proposition};

const LINES_PER_LEXEME: usize = 4;
const LINES_PER_FORM: usize = 2;

pub(crate) struct Attestations {
    pub(super) of_lexemes: Vec<Vec<ConcordanceLine>>,
    pub(super) of_forms: BTreeMap<String, Vec<ConcordanceLine>>,
}

impl Attestations {
    pub(crate) fn gather(lexicon: &Lexicon, corpus: &Corpus, propositions: &[Proposition]) -> Self {
        let concordance = Concordance::new(corpus);
        let of_lexeme = |lexeme: &Lexeme| {
            let (forms, upos, lemma) = (&lexeme.form_keys(), &lexeme.upos, &lexeme.lemma);
            concordance.lines(&Query { forms, upos, lemma, any_tag: false }, LINES_PER_LEXEME)
        };
        // The first proposition of a form is the most confident, and chooses its lines.
        let mut forms = BTreeMap::new();
        for proposition in propositions.iter().filter(|proposition| proposition.kind.targets_form())
        {
            forms.entry(&proposition.target).or_insert(proposition);
        }
        let of_form = |(form, Proposition { lemma, upos, .. }): (&String, &Proposition)| {
            let query = Query { forms: &[lexicon.writing.key(form)], upos, lemma, any_tag: true };
            (form.clone(), concordance.lines(&query, LINES_PER_FORM))
        };
        Self {
            of_lexemes: lexicon.lexemes().par_iter().map(of_lexeme).collect(),
            of_forms: forms.into_par_iter().map(of_form).collect(),
        }
    }

    /// One line that bears on a proposition, as plain text; empty if there is none.
    pub(crate) fn example(&self, lexicon: &Lexicon, proposition: &Proposition) -> String {
        let Proposition { kind, lemma, upos, target, .. } = proposition;
        let of = |lemma| self.of_lexemes[lexicon.find(lemma, upos)?].first();
        let line = match kind {
            kind if kind.targets_form() => {
                self.of_forms.get(target).and_then(|lines| lines.first())
            }
            _ => of(lemma).or_else(|| of(target).filter(|_| kind.targets_lexeme())),
        };
        line.map_or_else(String::new, |ConcordanceLine { text, line, left, word, right }| {
            format!("{left} ⟦{word}⟧ {right} ({text}:{line})")
        })
    }

    /// Writes all the lines as a table. Each row belongs to a lexeme, or else to a form.
    pub(crate) fn write_tsv(&self, out: &mut impl Write, lexicon: &Lexicon) -> io::Result<()> {
        write_row(out, ["lemma", "upos", "form", "text", "line", "left", "word", "right"])?;
        let lexemes = lexicon.in_file_order();
        let lexemes =
            lexemes.map(|(id, lexeme)| ([&*lexeme.lemma, &lexeme.upos, ""], &self.of_lexemes[id]));
        let forms = self.of_forms.iter().map(|(form, lines)| (["", "", form], lines));
        for (owner, lines) in lexemes.chain(forms) {
            for ConcordanceLine { text, line, left, word, right } in lines {
                write_row(
                    out,
                    owner
                        .into_iter()
                        .chain([text, &line.to_string(), left, word, right].map(String::as_str)),
                )?;
            }
        }
        Ok(())
    }
}
