//! Annotated texts of any format as the training data of a tagger.

use std::collections::BTreeSet;
use std::path::PathBuf;

use super::{Treebank, forget_guesses, warn_of_guesses};
use crate::corpus::{Sentence, Word};
use crate::files::{InputError, Tally, count};
use crate::formats::corpus::{self, ReadSummary, Texts, for_each_file};
use crate::formats::{Input, ReadOptions};
use crate::text::Tokeniser;

/// A column is taken as missing where it is filled this many times less often than in the fullest file.
const SPARSER: f64 = 10.0;
/// A sentence is judged by itself only if so many of its words would be expected to have a value.
const TELLING: f64 = 4.0;

struct TrainingFile {
    path: PathBuf,
    sentences: Vec<Sentence>,
}

/// Reads the sentences in which any word has a part of speech. More than `most_tags` different
/// parts of speech are an error. What a tagger has guessed counts as not annotated.
///
/// An XPOS or features that are not annotated are empty, and those that a word does not have are `_`.
pub(crate) fn read_training_data(
    texts: Texts<'_>,
    most_tags: usize,
    reading: ReadOptions<'_>,
) -> Result<(Vec<Sentence>, Vec<Input>), InputError> {
    let tokeniser = Tokeniser::new(reading.writing.clone(), []);
    let read = |file: corpus::CorpusFile, reading: ReadOptions<'_>| {
        let (mut sentences, mut summary) =
            (Treebank::trees(&file, reading)?, ReadSummary::default());
        let parsed = file.parse(&tokeniser, reading, sentences.is_empty())?;
        summary.count(&file, &parsed, reading);
        if sentences.is_empty() {
            sentences = parsed.sentences();
            for sentence in &mut sentences {
                sentence.words.retain(|word| !tokeniser.is_page_mark(&word.form));
            }
            forget_guesses(&mut sentences);
        }
        warn_of_guesses(file.path(), &sentences, reading.observer);
        Ok((TrainingFile { path: file.path().to_owned(), sentences }, file.input("train"), summary))
    };
    let (mut files, mut inputs, mut summary) = (Vec::new(), Vec::new(), ReadSummary::default());
    for_each_file(texts, "reading", reading, read, |(file, input, of_file)| {
        files.push(file);
        inputs.push(input);
        summary.absorb(of_file);
    })?;
    summary.report("training data", reading.observer);
    map_tags(&mut files, reading);
    let first = texts.names().first().cloned().unwrap_or_default();
    let tags = BTreeSet::from_iter(
        files
            .iter()
            .flat_map(TrainingFile::words)
            .filter(|word| word.is_tagged())
            .map(|word| &word.upos),
    );
    if tags.is_empty() {
        let cause = "no word has a part of speech, so there is nothing to train on; give CoNLL-U with \
                     UPOS or XPOS, a table with a column `POS`, or TEI with `<w pos>`";
        return Err(InputError::new(&first, cause));
    } else if tags.len() > most_tags {
        let cause = format!(
            "{} different parts of speech, where {most_tags} are allowed; check the order of the \
             columns, or map the tags to those of UD with --tagset FILE",
            tags.len()
        );
        return Err(InputError::new(&first, cause));
    }
    leave_out_untagged(&mut files, reading);
    mark_unknown(&mut files, |word| &mut word.xpos);
    mark_unknown(&mut files, |word| &mut word.features);
    // A value that was only guessed is unknown, however full its column is.
    files.iter_mut().for_each(|file| forget_guesses(&mut file.sentences));
    Ok((files.into_iter().flat_map(|file| file.sentences).collect(), inputs))
}

impl TrainingFile {
    fn words(&self) -> impl Iterator<Item = &Word> {
        self.sentences.iter().flat_map(|sentence| &sentence.words)
    }
}

/// Gives a UPOS to the words that have only a tag of their own. If no map knows most such tags, they serve as they are.
fn map_tags(files: &mut [TrainingFile], reading: ReadOptions<'_>) {
    let lacks_upos = |word: &Word| !word.is_tagged() && !Word::is_blank(&word.xpos);
    let (mut known, mut unknown) = (0, Tally::default());
    for file in &*files {
        for word in file.words() {
            if lacks_upos(word) && reading.tagset.upos(&word.xpos).is_none() {
                unknown.add(&word.xpos, 1, || format!("{}:{}", file.path.display(), word.line));
            } else {
                known += usize::from(word.is_tagged() || lacks_upos(word));
            }
        }
    }
    let is_foreign = unknown.total() > known;
    if let Some(examples) = unknown.examples() {
        let outcome = if is_foreign {
            "so these tags stand for UPOS too"
        } else {
            "so these are only context"
        };
        reading.observer.warn(&format!(
            "training data: {} with a tag that no map knows, {outcome} (give --tagset FILE): {examples}",
            count(unknown.total(), "word")
        ));
    }
    let words = files
        .iter_mut()
        .flat_map(|file| &mut file.sentences)
        .flat_map(|sentence| &mut sentence.words);
    for word in words.filter(|word| lacks_upos(word)) {
        let upos = if is_foreign { Some(&*word.xpos) } else { reading.tagset.upos(&word.xpos) };
        word.upos = upos.unwrap_or_default().to_owned();
    }
}

/// Drops the sentences with no tag at all. A word with no tag stays in its sentence, as context for
/// the others.
fn leave_out_untagged(files: &mut [TrainingFile], reading: ReadOptions<'_>) {
    let mut untagged = Tally::default();
    for file in files {
        if !file.words().any(Word::is_tagged) {
            reading.observer.warn(&format!(
                "{}: no word has a part of speech, so it is not trained on",
                file.path.display()
            ));
        } else {
            let has_no_tag = |word: &&Word| !word.is_tagged() && Word::is_blank(&word.xpos);
            for word in file.words().filter(has_no_tag).filter(|word| !word.guessed.upos) {
                untagged.add(&word.form, 1, || format!("{}:{}", file.path.display(), word.line));
            }
        }
        file.sentences.retain(|sentence| sentence.words.iter().any(Word::is_tagged));
    }
    if let Some(examples) = untagged.examples() {
        let words = count(untagged.total(), "word");
        reading
            .observer
            .warn(&format!("training data: {words} with no tag, and so only context: {examples}"));
    }
}

/// Tells a word that has no value in a column from one whose file or sentence does not fill that column.
fn mark_unknown(files: &mut [TrainingFile], column: fn(&mut Word) -> &mut String) {
    let is_filled = |value: &str| !Word::is_blank(value);
    let mut none = "_";
    let mut measure = |sentences: &mut [Sentence]| {
        let (mut filled, mut words) = (0.0, 0.0);
        for value in sentences.iter_mut().flat_map(|sentence| &mut sentence.words).map(column) {
            (filled, words) = (filled + f64::from(is_filled(value)), words + 1.0);
            if value == Word::NO_FEATURES {
                none = Word::NO_FEATURES;
            }
        }
        filled / f64::max(words, 1.0)
    };
    let rates = Vec::from_iter(files.iter_mut().map(|file| measure(&mut file.sentences)));
    let fullest = rates.iter().copied().fold(0.0, f64::max);
    for (file, rate) in files.iter_mut().zip(rates) {
        for Sentence { words, .. } in &mut file.sentences {
            let is_bare = fullest * words.len() as f64 >= TELLING
                && !words.iter_mut().any(|word| is_filled(column(word)));
            let is_missing = is_bare || rate * SPARSER < fullest;
            for value in words.iter_mut().map(column).filter(|value| !is_filled(value)) {
                (if is_missing { "" } else { none }).clone_into(value);
            }
        }
    }
}
