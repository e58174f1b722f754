//! The differences between a dictionary and the lexicon that are not to be written into it.

use rustc_hash::FxHashSet;

use super::original::{FirstArticles, KeptDictionary};
use crate::formats::lexicon::articles::{LABEL_COLUMN, Topic};
use crate::formats::lexicon::give_back::{Changes, LexemePart, SourceChange};
use crate::formats::lexicon::writer::Export;
use crate::lexicon::{Lexicon, Provenance, Status, split_list};

const OF_HOMOGRAPH: &str = "the file has it in the entry of a homograph";
const STALE: &str = "it comes from another version of the file";

/// The lemmas and parts of speech of the lexemes that were renamed or fused.
struct MendedNames<'a> {
    former: FxHashSet<(&'a str, &'a str)>,
    present: FxHashSet<(&'a str, &'a str)>,
}

impl<'a> MendedNames<'a> {
    fn of(lexicon: &'a Lexicon) -> Self {
        let names = lexicon.verdicts.mendings.iter().filter_map(|mending| {
            let ((lemma, upos), (new_lemma, new_upos)) =
                (&mending.former, mending.present.as_ref()?);
            Some(((&**lemma, &**upos), (&**new_lemma, &**new_upos)))
        });
        let (former, present) = names.unzip();
        Self { former, present }
    }

    /// Whether a change is to such a lexeme, or is a link to one.
    fn concerns(&self, change: &SourceChange) -> bool {
        let (lemma, upos) = change.name();
        self.present.contains(&(lemma, upos)) || self.present.contains(&(change.value, upos))
    }
}

/// An article that could not take its new name is not to be cut, so its removal is split off. The
/// label of a mended lexeme is whatever its article now has, so no change to it is made.
pub(super) fn split_off_unrenamed<'a>(
    mut changes: Changes<'a>,
    articles: &FirstArticles,
    current: &Lexicon,
) -> (Changes<'a>, Changes<'a>) {
    let mended = MendedNames::of(current);
    changes.retain(|change| change.heading() != LABEL_COLUMN || !mended.concerns(change));
    changes.into_iter().partition(|change| {
        let (lemma, upos) = change.name();
        let is_cut = change.is_removal && change.is_whole();
        let is_renamed = is_cut && mended.former.contains(&(lemma, upos));
        !(is_renamed && articles.contains_key(&(lemma.to_owned(), upos)))
    })
}

/// Takes out and lists what a database still holds from an earlier reading of the dictionaries.
pub(super) fn take_out_outdated(
    dictionaries: &[KeptDictionary],
    additions: &mut Changes,
    export: &mut Export,
) {
    let mended = MendedNames::of(export.lexicon);
    // What cites a file that lacks it has since been taken out by the file's owner.
    let mut stale_lexeme = None;
    additions.retain(|change| {
        // A mending moves facts that cite the file to where the file does not have them.
        if mended.concerns(change) {
            return true;
        }
        let cited = dictionaries.iter().find(|dictionary| cites(change, dictionary));
        if change.is_whole() {
            stale_lexeme = cited.map(|dictionary| (change.name(), dictionary));
        }
        let of_lexeme = stale_lexeme.filter(|(name, _)| *name == change.name());
        let Some(dictionary) = cited.or(of_lexeme.map(|(_, file)| file)) else { return true };
        change.list_as_unwritten(dictionary.original.name, STALE, export);
        false
    });
    for dictionary in dictionaries {
        let misplaced = cells_of_homographs(dictionary);
        let is_misplaced = |change: &mut SourceChange| {
            let LexemePart::Cell(heading) = change.part else { return false };
            let (lemma, upos) = change.name();
            misplaced.contains(&[lemma, upos, heading, change.value].map(str::to_owned))
                && !mended.concerns(change)
        };
        for change in additions.extract_if(.., is_misplaced) {
            change.list_as_unwritten(dictionary.original.name, OF_HOMOGRAPH, export);
        }
    }
    for change in additions {
        if provenance(change).is_some_and(|provenance| provenance.status == Status::Automatic) {
            export.lose("the status `automatic`", &change.lexeme.lemma);
        }
    }
}

fn provenance<'a>(change: &SourceChange<'a>) -> Option<&'a Provenance> {
    match change.part {
        LexemePart::Whole => Some(&change.lexeme.provenance),
        LexemePart::Fact(fact) => Some(&fact.provenance),
        LexemePart::Cell(_) => None,
    }
}

fn cites(change: &SourceChange, dictionary: &KeptDictionary) -> bool {
    let origin = &dictionary.original.settings.origin;
    let mut sources = provenance(change).into_iter().flat_map(|cited| cited.sources.iter());
    sources.any(|source| source.rsplit_once(':').is_some_and(|(file, _)| file == origin))
}

/// The stated lemma, UPOS, heading and value of each cell in the article of a later homograph. A
/// database that was loaded when the two were read as one still holds them under the first.
fn cells_of_homographs(dictionary: &KeptDictionary) -> FxHashSet<[String; 4]> {
    let mut cells = FxHashSet::default();
    for article in &dictionary.articles.articles {
        let Some(lemma) = &article.stated_lemma else { continue };
        article.for_each_claim(dictionary.parts, |claim| {
            let Some((Topic::Column(heading), cell)) = &claim.item else { return };
            for value in split_list(cell) {
                cells.insert([lemma, claim.upos, heading, value].map(str::to_owned));
            }
        });
    }
    cells
}
