//! The lines of an `.ilex` and of an `.mf`. Nothing in them is trimmed.

use crate::files::excerpt;
use crate::language::morphology::DEFAULT_FLAG;
use crate::language::syntax::{Frame, NAMES, Syntax, UNCHANGED};

pub(super) enum IlexLine<'a> {
    Entry(WrittenEntry<'a>),
    /// `> name` derives from the entry above, and `>> name` from the derivative above.
    Derivation {
        depth: usize,
        name: &'a str,
    },
    Comment,
}

/// An entry as it is written.
pub(super) struct WrittenEntry<'a> {
    /// The lemma, and the sense if there is one.
    pub(super) key: &'a str,
    pub(super) class: &'a str,
    pub(super) syntax: &'a str,
}

impl<'a> IlexLine<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Self, String> {
        if line.trim_ascii().is_empty() || line.starts_with('#') {
            return Ok(Self::Comment);
        }
        let mut columns = line.split('\t');
        let (key, class, syntax) =
            (columns.next().unwrap_or_default(), columns.next(), columns.next());
        let name = line.trim_start_matches('>');
        match (class, syntax, name.split_whitespace().next()) {
            (Some(class), Some(syntax), _)
                if !key.is_empty() && (syntax.contains([';', '@']) || !key.starts_with('>')) =>
            {
                Ok(Self::Entry(WrittenEntry { key, class, syntax }))
            }
            (_, _, Some(first)) if key.starts_with('>') => {
                Ok(Self::Derivation { depth: line.len() - name.len(), name: first })
            }
            _ => {
                Err("an entry has a lemma, an inflection class and its syntax, between tabs"
                    .to_owned())
            }
        }
    }
}

/// The syntax that an entry spells out, and the syntactic class that it names.
pub(super) fn parse_syntax(column: &str) -> Result<(Syntax, Option<&str>), String> {
    let list =
        |text: &str| text.split(',').filter(|item| !item.is_empty()).map(str::to_owned).collect();
    let fields: Vec<&str> = column.split(';').collect();
    let (weight, predicate, category, frame, features, redistributions) = match fields[..] {
        [class] if class.starts_with('@') => {
            return Ok((Syntax::default(), Some(class.trim_end())));
        }
        [weight, predicate, category, frame, features, redistributions] => {
            (weight, predicate, category, frame, features, redistributions)
        }
        _ => {
            let expected = "weight;predicate;category;frame;features;redistributions";
            return Err(format!("the syntax has {} fields where `{expected}` has 6", fields.len()));
        }
    };
    let class = Some(frame).filter(|frame| frame.starts_with('@'));
    if category.is_empty() && class.is_none() {
        return Err("the category is empty".to_owned());
    }
    let spelled_out = Some(frame).filter(|frame| !frame.is_empty() && class.is_none());
    let syntax = Syntax {
        weight: weight
            .parse()
            .map_err(|_| format!("the weight {} is not a whole number", excerpt(weight)))?,
        predicate: predicate.to_owned(),
        category: category.to_owned(),
        frame: spelled_out
            .map(str::parse)
            .transpose()
            .map_err(|cause| format!("malformed frame {}: {cause}", excerpt(frame)))?,
        features: list(features),
        redistributions: list(redistributions.trim_end()),
    };
    Ok((syntax, class))
}

/// A frame with its redistributions, as a value of the lexicon's `valency`.
pub(super) fn valency(syntax: &Syntax) -> Option<String> {
    let mut frame = syntax.frame.clone()?;
    // Most lexicons write the clitic of a pronominal verb in its predicate: `se Lemma`.
    if frame.clitics.is_empty() && Frame::is_reflexive(&syntax.predicate) {
        frame.clitics = NAMES.reflexive().to_owned();
    }
    Some(if syntax.redistributions == [UNCHANGED] {
        frame.to_string()
    } else {
        format!("{frame};{}", syntax.redistributions.join(","))
    })
}

/// A form that is listed in an `.mf`.
#[derive(Clone, Copy)]
pub(super) struct ListedForm<'a> {
    pub(super) form: &'a str,
    /// A lemma, or the id of one entry.
    pub(super) owner: &'a str,
    pub(super) tag: &'a str,
    pub(super) flag: &'a str,
}

impl<'a> ListedForm<'a> {
    pub(super) fn parse(line: &'a str) -> Result<Option<Self>, String> {
        if line.trim_ascii().is_empty()
            || line.starts_with('#')
            || line.contains("__HIDDEN_LEMMA__")
        {
            return Ok(None);
        }
        let mut columns = line.split('\t');
        let [form, owner, tag, flag] = std::array::from_fn(|_| columns.next().unwrap_or_default());
        if form.is_empty() || owner.is_empty() {
            return Err(
                "a listed form has the form, its lemma and its tag, between tabs".to_owned()
            );
        }
        Ok(Some(Self { form, owner, tag, flag: if flag.is_empty() { DEFAULT_FLAG } else { flag } }))
    }
}

/// The lemma in a key, `lemma___sense`. Underscores beyond three belong to the lemma.
pub(super) fn split_key(key: &str) -> (&str, &str) {
    key.rsplit_once("___").unwrap_or((key, ""))
}

/// The lemma in an id, `lemma___sense__1`.
pub(super) fn lemma_of_id(id: &str) -> &str {
    let numbered = id.rsplit_once("__").filter(|(_, number)| number.parse::<u32>().is_ok());
    split_key(numbered.map_or(id, |(key, _)| key)).0
}
