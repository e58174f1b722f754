//! Giving a dictionary back: its own file, with the lexicon's changes and no other.
//!
//! Names that were corrected are written into their articles first. Then the file is read again
//! and compared with the lexicon. The differences become edits of its text.
//! The result is read once more, and whatever still differs is listed as not written.

mod changes;
mod editor;
mod original;
mod renaming;

use std::io::Write;
use std::path::Path;

use rustc_hash::FxHashSet;

use self::changes::{Addition, LexemeItem, Mended, SourceChange, additions, removals};
use self::editor::ArticleEditor;
pub(super) use self::original::{Original, SourceReading};
use self::original::{ParsedOriginal, SyntaxLookup};
use super::articles::Topic;
use super::writer::{Export, stage_documents};
use crate::files::{FileError, InputError, OutputError, StagedFile, count, write_row};
use crate::lexicon::{Document, Lexicon, split_list};

const CANNOT_HOLD: &str = "the file has no place for it";
const CANNOT_ENCODE: &str = "the file's encoding lacks one of its letters";
const OF_HOMOGRAPH: &str = "the file has it in the entry of a homograph";
const STALE: &str = "it comes from another version of the file";

/// A change that its file could not take, and why.
pub(super) struct Unwritten {
    file: String,
    change: SourceChange,
    reason: &'static str,
}

pub(super) fn stage(
    export: &mut Export<'_>,
    syntax_named: SyntaxLookup,
) -> Result<Vec<StagedFile>, FileError> {
    let (lexicon, path) = (export.lexicon, export.path);
    let originals = Original::all_of(lexicon, syntax_named)?;
    let refuse = |cause: &str| Err(InputError::new(path, format!("not written: {cause}")).into());
    if lexicon.alexina_documents().next().is_some() {
        return refuse(
            "the lexicon has sources in Alexina and in another format; give --to FORMAT",
        );
    } else if originals.is_empty() && lexicon.documents.iter().any(Document::is_delaf) {
        return refuse("a DELAF keeps its lines with --to delaf or --to delaf-utf16");
    } else if originals.is_empty() {
        return refuse(
            "--to source needs a lexicon that was read from TEI, LIFT, Toolbox or Alexina, or a \
             database into which its run was loaded; for a table give --to tsv, csv or xlsx",
        );
    }
    let (documents, unwritten) = give_back(&originals, export)?;
    let mut files = match &documents[..] {
        [only] if !path.is_dir() => {
            vec![StagedFile::write(path, |out| out.write_all(&only.bytes))?]
        }
        _ => stage_documents(&documents, path)?,
    };
    // An earlier list is emptied, so that it does not speak of this result.
    let list = path.with_file_name(format!(
        "{}.unwritten.tsv",
        path.file_stem().unwrap_or_default().display()
    ));
    if !unwritten.is_empty() || list.exists() {
        files.push(stage_unwritten(&unwritten, &list)?);
    }
    if let Some(Unwritten { change, reason, .. }) = unwritten.first() {
        export.reading.observer.warn(&format!(
            "{} not written, and listed in {}; the first is {change} ({reason})",
            count(unwritten.len(), "change"),
            list.display()
        ));
    }
    Ok(files)
}

/// The edited files, and the changes that could not be written into them.
pub(super) fn give_back(
    originals: &[Original<'_>],
    export: &mut Export<'_>,
) -> Result<(Vec<Document>, Vec<Unwritten>), InputError> {
    let current = export.lexicon;
    let (mut contents, mut renamings) = (Vec::new(), Vec::new());
    for original in originals {
        let content = original.read(original.bytes, current)?;
        let renaming = renaming::renamed(original, &content, current);
        contents.push(match &renaming {
            Some((bytes, _)) => original.read(bytes, current)?,
            None => content,
        });
        renamings.push(renaming.unwrap_or_else(|| (original.bytes.to_vec(), 0)));
    }
    let mended = Mended::of(current);
    let files = Vec::from_iter(contents.iter().map(|content| &content.lexicon));
    let (mut added, mut unwritten) = without_stale(additions(current, &files), originals, &mended);
    for (original, content) in originals.iter().zip(&contents) {
        unwritten.extend(take_cells_of_homographs(&mut added, original, content, &mended));
    }
    for addition in added.iter().filter(|addition| addition.is_automatic()) {
        export.lost.add("the status `automatic`", 1, || addition.change.lemma.clone());
    }
    let has =
        |file: &Lexicon, change: &SourceChange| file.find(&change.lemma, &change.upos).is_some();

    let mut documents = Vec::new();
    for (index, (original, content)) in originals.iter().zip(&contents).enumerate() {
        // A lexeme changes in every file that has it, and a new one goes into the first.
        let belongs = |change: &&SourceChange| {
            has(&content.lexicon, change)
                || (index == 0 && files.iter().all(|file| !has(file, change)))
        };
        let added = Vec::from_iter(added.iter().map(|addition| &addition.change).filter(belongs));
        let mut removed = removals(current, &content.lexicon);
        removed.retain(|change| !mended.is_of_its_label(change));
        let mut editor = ArticleEditor::new(original, content, current);
        // An article that could not take its new name is not cut, and is listed.
        let is_unrenamed = |change: &SourceChange| {
            mended.has_renamed(change) && editor.has_article(&change.lemma, &change.upos)
        };
        let (unrenamed, removed): (Vec<_>, Vec<_>) = removed.into_iter().partition(is_unrenamed);
        editor.remove(&removed);
        editor.add(&added);
        let (renamed_bytes, renamed) = std::mem::take(&mut renamings[index]);
        let bytes = editor.finish().unwrap_or(renamed_bytes);

        let wanted = Vec::from_iter(added.into_iter().chain(&removed).chain(&unrenamed));
        let mut left = FxHashSet::default();
        if !wanted.is_empty() {
            let result = original.read(&bytes, current)?.lexicon;
            left.extend(additions(current, &[&result]).into_iter().map(|addition| addition.change));
            left.extend(removals(current, &result));
            warn_of_side_effects(removals(&result, &content.lexicon), &removed, original, export);
        }
        let failed = Vec::from_iter(wanted.iter().filter(|change| left.contains(**change)));
        let (name, format) = (original.name, original.syntax.name);
        let written = count(renamed + wanted.len() - failed.len(), "change");
        export.reading.observer.inform(&format!("{name}, {format}: given back with {written}"));
        for change in failed {
            let is_encodable = original.syntax.is_xml || content.file.can_hold(&change.to_string());
            let reason = if is_encodable { CANNOT_HOLD } else { CANNOT_ENCODE };
            unwritten.push(Unwritten { file: name.to_owned(), change: (**change).clone(), reason });
        }
        documents.push(Document { name: name.to_owned(), bytes });
    }
    Ok((documents, unwritten))
}

/// An edit may change how its neighbours are read, as a first gloss does to definitions.
fn warn_of_side_effects(
    mut lost: Vec<SourceChange>,
    removed: &[SourceChange],
    original: &Original<'_>,
    export: &Export<'_>,
) {
    let removed = FxHashSet::from_iter(removed);
    lost.retain(|change| !removed.contains(change));
    if let Some(first) = lost.first() {
        export.reading.observer.warn(&format!(
            "{}: with the changes, {} read in another way, such as {} `{}` of {} {}",
            original.name,
            count(lost.len(), "other value"),
            first.field(),
            first.value(),
            first.lemma,
            first.upos
        ));
    }
}

/// Sets apart the additions that only an earlier version of the file said. A database keeps them,
/// though the file's owner has since taken them out.
fn without_stale<'a>(
    additions: Vec<Addition<'a>>,
    originals: &[Original<'_>],
    mended: &Mended<'_>,
) -> (Vec<Addition<'a>>, Vec<Unwritten>) {
    let (mut fresh, mut stale) = (Vec::new(), Vec::<Unwritten>::new());
    let mut stale_lexeme = None;
    for addition in additions {
        // A mending moves facts that cite the file to where the file does not have them.
        if mended.concerns(&addition.change) {
            if !mended.is_of_its_label(&addition.change) {
                fresh.push(addition);
            }
            continue;
        }
        let SourceChange { lemma, upos, item, .. } = &addition.change;
        let name = (lemma.clone(), upos.clone());
        let cited = originals.iter().find(|original| addition.cites(&original.settings.origin));
        if let Some(original) = cited.filter(|_| item.is_none()) {
            stale_lexeme = Some((name.clone(), original));
        }
        let of_lexeme =
            stale_lexeme.as_ref().filter(|(stale, _)| *stale == name).map(|(_, file)| *file);
        match cited.or(of_lexeme) {
            Some(file) => stale.push(Unwritten {
                file: file.name.to_owned(),
                change: addition.change,
                reason: STALE,
            }),
            None => fresh.push(addition),
        }
    }
    (fresh, stale)
}

/// Sets apart the glosses and other cells that the file has in the article of a homograph. A
/// database that was loaded when the two were read as one still holds them under the first.
fn take_cells_of_homographs(
    additions: &mut Vec<Addition<'_>>,
    original: &Original<'_>,
    content: &ParsedOriginal,
    mended: &Mended<'_>,
) -> Vec<Unwritten> {
    let mut misplaced = FxHashSet::default();
    for article in &content.articles.articles {
        let Some(stated_lemma) = &article.stated_lemma else { continue };
        article.for_each_claim(&original.settings.parts_of_speech, |claim| {
            let Some((topic @ Topic::Column(_), cell)) = claim.item else { return };
            for value in split_list(cell) {
                let item =
                    LexemeItem { topic: topic.clone(), value: value.into(), tags: Vec::new() };
                let (lemma, upos) = (stated_lemma.clone(), claim.upos.to_owned());
                misplaced.insert(SourceChange { lemma, upos, item: Some(item), is_removal: false });
            }
        });
    }
    let is_misplaced = |addition: &mut Addition<'_>| {
        misplaced.contains(&addition.change) && !mended.concerns(&addition.change)
    };
    let file = original.name;
    let unwritten =
        |Addition { change, .. }| Unwritten { file: file.into(), change, reason: OF_HOMOGRAPH };
    additions.extract_if(.., is_misplaced).map(unwritten).collect()
}

fn stage_unwritten(unwritten: &[Unwritten], path: &Path) -> Result<StagedFile, OutputError> {
    StagedFile::write(path, |out| {
        write_row(out, ["file", "lemma", "upos", "change", "field", "value", "tags", "reason"])?;
        for Unwritten { file, change, reason } in unwritten {
            let tags = change.item.as_ref().map(|item| item.tags.join("|")).unwrap_or_default();
            let (verb, field, value) = (change.verb(), change.field(), change.value());
            write_row(out, [file, &change.lemma, &change.upos, verb, field, value, &tags, reason])?;
        }
        Ok(())
    })
}
