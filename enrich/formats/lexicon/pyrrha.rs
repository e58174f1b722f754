//! The three control lists of Pyrrha, under the names that its importer looks for.

use std::collections::BTreeSet;

use crate::files::Tally;
use crate::formats::Tagset;
use crate::lexicon::{Document, Field, Lexicon};

const VERSION: &str = "version\t1\n";

/// The lemmas and tags of a corpus as it writes them, also those of tokens that give no lexeme.
/// Pyrrha refuses a corpus that has any that its lists lack.
#[derive(Default)]
pub(super) struct CorpusLabels {
    lemmas: BTreeSet<String>,
    parts: BTreeSet<String>,
    tags: BTreeSet<String>,
}

impl CorpusLabels {
    pub(super) fn add(&mut self, lemma: &str, part_of_speech: &str, tag: &str) {
        insert(&mut self.lemmas, lemma);
        insert(&mut self.parts, part_of_speech);
        insert(&mut self.tags, tag);
    }

    pub(super) fn add_part_of_speech(&mut self, part_of_speech: &str) {
        if part_of_speech != "_" {
            insert(&mut self.parts, part_of_speech);
        }
    }

    /// A kind and a label on each line. The documents of several files can be joined.
    pub(super) fn document(&self) -> Document {
        let mut content = VERSION.to_owned();
        for (kind, labels) in [("lemma", &self.lemmas), ("pos", &self.parts), ("morph", &self.tags)]
        {
            content.extend(labels.iter().flat_map(|label| [kind, "\t", label, "\n"]));
        }
        Document { name: Document::CORPUS_LABELS.to_owned(), bytes: content.into_bytes() }
    }
}

fn insert(labels: &mut BTreeSet<String>, label: &str) {
    if !label.is_empty() && !labels.contains(label) {
        labels.insert(label.to_owned());
    }
}

fn corpus_labels<'a>(lexicon: &'a Lexicon, kind: &str) -> BTreeSet<&'a str> {
    let document =
        lexicon.documents.iter().find(|document| document.name == Document::CORPUS_LABELS);
    let content = document.and_then(|document| str::from_utf8(&document.bytes).ok());
    let rows = content.unwrap_or_default().lines().filter_map(|line| line.split_once('\t'));
    rows.filter(|(listed, _)| *listed == kind).map(|(_, label)| label).collect()
}

pub(super) fn control_lists(lexicon: &Lexicon, tagset: &Tagset, lost: &mut Tally) -> Vec<Document> {
    let [mut lemmas, mut parts, mut tags] =
        ["lemma", "pos", "morph"].map(|kind| corpus_labels(lexicon, kind));
    let in_corpus = BTreeSet::from_iter(parts.iter().map(|part| tagset.upos(part).unwrap_or(part)));
    for lexeme in lexicon.lexemes().iter().filter(|lexeme| lexeme.holds()) {
        lemmas.extend(lexeme.values(Field::Headword).chain([&*lexeme.lemma]));
        tags.extend(lexeme.held(Field::Forms).flat_map(|form| form.tags.iter()));
        match lexeme.residue.tag.as_deref().filter(|tag| !tag.is_empty()) {
            None if in_corpus.contains(&*lexeme.upos) => {}
            written => _ = parts.insert(written.unwrap_or(&lexeme.upos)),
        }
    }
    for part in parts.extract_if(.., |part| part.contains(',')) {
        lost.add("a part of speech with a comma", 1, || part.to_owned());
    }
    let mut lemmas = Vec::from_iter(lemmas);
    lemmas.sort_by_cached_key(|lemma| lexicon.writing.sort_key(lemma));
    let row = |tag: &str| {
        let readable = Some(tagset.features(tag)).filter(|features| !features.is_empty());
        format!("{tag}\t{}\n", readable.map_or(tag.to_owned(), |features| features.to_string()))
    };
    let files = [
        ("allowed_lemma.txt", lemmas.into_iter().flat_map(|lemma| [lemma, "\n"]).collect()),
        // A final line break would become part of the last tag.
        ("allowed_pos.txt", Vec::from_iter(parts).join(",")),
        (
            "allowed_morph.csv",
            "label\treadable\n".to_owned() + &tags.into_iter().map(row).collect::<String>(),
        ),
    ];
    files
        .map(|(name, content)| Document { name: name.to_owned(), bytes: content.into_bytes() })
        .into()
}
