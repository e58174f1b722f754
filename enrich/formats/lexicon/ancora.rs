//! AnCora-Verb: an XML file for each verb, loose or in a tar archive.

use std::sync::{Arc, LazyLock};

use super::Import;
use crate::Silent;
use crate::files::{InputError, Source, TextFile, embedded_rows};
use crate::formats::xml::{self, Element};
use crate::language::syntax::{Argument, DescriptionFault, Frame};
use crate::lexicon::{Field, Lexeme, Provenance};

static FUNCTIONS: LazyLock<Vec<[&str; 3]>> =
    LazyLock::new(|| embedded_rows(include_str!("../../../models/sources/ancora.tsv")).collect());

/// Frames of these types restate another frame, as a redistribution does.
const DIATHESES: [&str; 3] = ["passive", "impersonal", "resultative"];
/// An adjunct, which no frame lists.
const MODIFIER: &str = "argM";

/// Whether a file holds AnCora's verbs, or the links to other resources that come with them.
pub(super) fn recognises(text: &TextFile) -> bool {
    matches!(xml::root_name(text).as_deref(), Some("lexentry" | "ancoranet"))
}

/// Whether a file is a tar archive with some of AnCora's files in it.
pub(crate) fn is_archive(source: &Source) -> bool {
    let is_of_ancora = |member: Source| {
        member.extension() == "xml"
            && TextFile::decode(member, None, &Silent).is_ok_and(|text| recognises(&text))
    };
    source.is_tar() && source.members().is_ok_and(|members| members.into_iter().any(is_of_ancora))
}

pub(super) fn read_archive(source: &Source, mut import: Import<'_>) -> Result<(), InputError> {
    for member in source.members()? {
        if member.extension() == "xml" {
            let text = TextFile::decode(member, import.reading.encoding, import.reading.observer)?;
            add(&text, &mut import)?;
        } else {
            import.note("a file that is not of a verb", &member.path.display().to_string());
        }
    }
    import.finish();
    Ok(())
}

pub(super) fn read(text: &TextFile, mut import: Import<'_>) -> Result<(), InputError> {
    add(text, &mut import).map(|()| import.finish())
}

fn add(text: &TextFile, import: &mut Import<'_>) -> Result<(), InputError> {
    let (origin, mut verbs) = (Arc::from(text.name()), 0);
    let each = |entry: Element| {
        verbs += 1;
        let lexeme = lexeme(&entry, &origin, import)?;
        import.builder.add(lexeme);
        Ok(())
    };
    xml::for_each(text, |name| name == "lexentry", each)
        .map_err(|(line, cause)| text.error(line, cause))?;
    if verbs == 0 {
        import.note("a file that is not of a verb", &origin);
    }
    Ok(())
}

fn lexeme(
    entry: &Element,
    origin: &Arc<str>,
    import: &mut Import<'_>,
) -> Result<Lexeme, DescriptionFault> {
    let mut lexeme =
        Lexeme::imported(&entry.require("lemma")?.replace('_', " "), "VERB", origin, entry.line);
    for written in entry.named("sense").flat_map(|sense| sense.named("frame")) {
        let kind = written.get("type").unwrap_or("default");
        let classes = [
            ("diatheses", Some(kind).filter(|kind| *kind != "default")),
            ("semantic_class", written.get("lss")),
        ];
        for (column, value) in classes {
            if let Some(value) = value {
                lexeme.add_cell(import.builder.frame.place_column(column), value);
            }
        }
        if !DIATHESES.contains(&kind) {
            let provenance = Provenance::at(origin, written.line);
            let mut frame = Frame::default();
            for argument in written
                .named("argument")
                .filter(|argument| argument.get("argument") != Some(MODIFIER))
            {
                if add_argument(&mut frame, argument).is_none() {
                    let place = format!("{origin}:{}", argument.line);
                    import.note(
                        "an argument that has no place in a frame",
                        &format!("{place} {}", argument.get("function").unwrap_or_default()),
                    );
                }
            }
            frame.sort();
            lexeme.add(Field::Valency, &frame.to_string(), provenance);
        }
    }
    Ok(lexeme)
}

fn add_argument(frame: &mut Frame, written: &Element) -> Option<()> {
    let [_, functions, patterns] =
        FUNCTIONS.iter().find(|[name, ..]| Some(*name) == written.get("function"))?;
    let function = functions.split(' ').find(|function| frame.get(function).is_none())?;
    let mut argument =
        Argument { function: function.to_owned(), realisations: Vec::new(), optional: false };
    let prepositions =
        written.named("constituent").filter_map(|constituent| constituent.get("preposition"));
    let prepositions: Vec<&str> = prepositions.filter(|word| Argument::is_name(word)).collect();
    for pattern in patterns.split(' ') {
        match pattern.contains('*') {
            true => {
                prepositions.iter().for_each(|word| argument.allow(&pattern.replace('*', word)))
            }
            false => argument.allow(pattern),
        }
    }
    frame.arguments.push(argument);
    Some(())
}
