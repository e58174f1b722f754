//! Layer 5: one lexicon from several sources, and an account of what became of each.
//!
//! Sources come in order of priority: the earlier one names a lexeme, and its tagset and classes
//! prevail. Nothing is fused on a guess. What is doubtful becomes a proposition or a remark.

mod account;
mod classes;
mod contribution;
mod entries;
mod frames;
mod ghosts;
mod near;
mod transfer;

pub(crate) use self::account::MergeStatistics;
pub(crate) use self::contribution::Contribution;
use self::entries::MergedLexemes;
pub(crate) use self::transfer::{Transfer, TransferStep};
use crate::lexicon::{Lexeme, Lexicon, LexiconBuilder, Proposition, Remark};

pub(crate) struct SourceLexicon {
    pub(crate) name: String,
    pub(crate) lexicon: Lexicon,
    /// Sources with the same name here number their homographs alike. Most have the empty one.
    pub(crate) numbering: String,
    /// Whether it is a dictionary of articles, as in TEI, whose makers numbered its homographs.
    pub(crate) has_articles: bool,
    /// The ghost words: those that the source lists, and that never existed.
    pub(crate) ghosts: Vec<String>,
}

pub(crate) struct Merged {
    pub(crate) lexicon: Lexicon,
    pub(crate) propositions: Vec<Proposition>,
    pub(crate) remarks: Vec<Remark>,
    pub(crate) account: MergeStatistics,
}

/// Merges the sources. With `defaults`, a lexeme that has no valency gets the commonest of its part
/// of speech.
pub(crate) fn merge(
    sources: Vec<SourceLexicon>,
    transfer: Option<&Transfer>,
    defaults: bool,
) -> Merged {
    let (mut account, mut remarks) = (MergeStatistics::default(), Vec::new());
    let sources = without_repeats(sources, &mut remarks);
    // One source has nothing to be merged with, and stays as it is.
    let is_a_merger = sources.len() > 1;
    let writing = sources.first().map(|source| source.lexicon.writing.clone()).unwrap_or_default();
    let (mut pool, mut builder) = (MergedLexemes::new(&writing), LexiconBuilder::new(&writing));
    let mut dictionaries = 0;
    for SourceLexicon { name, mut lexicon, mut numbering, has_articles, ghosts } in sources {
        // A team's tables and texts may follow the numbers of its dictionary. Another dictionary does not.
        dictionaries += usize::from(has_articles);
        if has_articles && dictionaries > 1 {
            numbering = format!("dictionary {dictionaries}");
        }
        let mut contribution = Contribution::of(name, &lexicon);
        remarks.append(&mut lexicon.skipped);
        let has_unknown_parts = lexicon.alexina_documents().next().is_none() && is_a_merger;
        let mut lexemes = builder.adopt(lexicon);
        contribution.ghosts = ghosts::remove(&mut lexemes, &ghosts, &writing, &mut remarks);
        lexemes.iter_mut().filter(|_| is_a_merger).for_each(Lexeme::cite_its_source);
        let mut placed = pool.place(lexemes, numbering, has_unknown_parts);
        account.classes.extend(classes::harmonise(
            &pool.lexemes,
            &mut placed,
            &mut contribution,
            &mut remarks,
        ));
        pool.fuse(placed, &mut remarks);
        account.sources.push(contribution);
    }
    pool.settle(&mut remarks);
    account.count_entries(&pool);
    let mut propositions = pool.unaligned_homographs(&account.sources);
    builder.extend(std::mem::take(&mut pool.lexemes));
    let mut lexicon = builder.build();
    propositions.extend(near::spellings(&lexicon, &pool.members, &account.sources));
    lexicon.verdicts.withhold(&mut propositions);
    Proposition::sort(&mut propositions, &lexicon.writing);

    account.frames.united = frames::expanded(&lexicon);
    account.steps = transfer.map(|transfer| transfer.apply(&mut lexicon)).unwrap_or_default();
    if defaults && is_a_merger {
        account.defaults = frames::fill_gaps(&mut lexicon);
    }
    account.count_result(&lexicon, &remarks, &propositions);
    Merged { lexicon, propositions, remarks, account }
}

fn without_repeats(sources: Vec<SourceLexicon>, remarks: &mut Vec<Remark>) -> Vec<SourceLexicon> {
    let mut distinct: Vec<SourceLexicon> = Vec::new();
    for source in sources {
        match distinct.iter().find(|earlier| earlier.lexicon.says_the_same_as(&source.lexicon)) {
            Some(earlier) => remarks.push(Remark::new(
                "a source that repeats another",
                source.name,
                &earlier.name,
            )),
            None => distinct.push(source),
        }
    }
    distinct
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::lexicon::Field;

    fn merged(sources: &[&[&str]]) -> Merged {
        let source = |(number, rows): (usize, &&[&str])| SourceLexicon {
            name: format!("source {number}"),
            lexicon: crate::testing::lexicon(rows),
            numbering: Default::default(),
            has_articles: false,
            ghosts: Vec::new(),
        };
        merge(sources.iter().enumerate().map(source).collect(), None, false)
    }

    #[test]
    fn one_entry_in_two_sources_gets_the_forms_of_both() {
        let Merged { lexicon, .. } = merged(&[&["roi forms=rois"], &["roi forms=reis", "mer"]]);
        let roi = &lexicon[lexicon.find("roi", "NOUN").unwrap()];
        assert_eq!(
            (lexicon.len(), Vec::from_iter(roi.values(Field::Forms))),
            (2, vec!["rois", "reis"])
        );
    }

    #[test]
    fn near_spellings_are_proposed_unless_one_source_has_both() {
        let pairs = |sources| {
            let propositions = merged(sources).propositions.into_iter();
            Vec::from_iter(propositions.map(|pair| format!("{} {}", pair.lemma, pair.target)))
        };
        assert_eq!(
            pairs(&[&["chevalier", "mer"], &["chevallier", "tor"]]),
            ["chevallier chevalier"]
        );
        assert!(pairs(&[&["chevalier", "mer"], &["chevallier", "chevalier"]]).is_empty());
    }

    #[test]
    fn a_source_that_repeats_another_is_read_once() {
        assert_eq!(merged(&[&["roi"], &["roi"]]).account.sources.len(), 1);
    }
}
