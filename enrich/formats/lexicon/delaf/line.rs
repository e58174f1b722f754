//! One line of a DELAF: `form,lemma.CATEGORY+code:inflection:inflection/comment`.

use std::borrow::Cow;

/// In a form or a lemma, an unescaped `=` is a space or a hyphen.
const EITHER: char = '=';

#[derive(Debug, PartialEq)]
pub(super) struct DelafLine<'a> {
    /// The form as it is written, with its escapes.
    form: &'a str,
    lemma: &'a str,
    /// The category with its `+` codes.
    pub(super) codes: &'a str,
    /// The inflection codes, each after its colon.
    inflections: &'a str,
    /// The comment, with its `/`.
    comment: &'a str,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum MissingPart {
    Comma,
    Dot,
    Form,
    Category,
}

impl MissingPart {
    pub(super) fn cause(self) -> &'static str {
        match self {
            Self::Comma => "no `,` after the form",
            Self::Dot => "no `.` before the category",
            Self::Form => "no form before the `,`",
            Self::Category => "no category after the `.`",
        }
    }
}

/// What comes before the first unescaped `sign`, and the rest from that sign on.
fn split_at_sign(text: &str, sign: u8) -> (&str, &str) {
    let mut escaped = false;
    let end = text.bytes().position(|byte| {
        let is_sign = !escaped && byte == sign;
        escaped = !escaped && byte == b'\\';
        is_sign
    });
    text.split_at(end.unwrap_or(text.len()))
}

fn unescape(written: &str, either: char) -> Cow<'_, str> {
    if !written.contains(['\\', EITHER]) {
        return written.into();
    }
    let mut signs = written.chars();
    let next = || match signs.next()? {
        '\\' => signs.next().or(Some('\\')),
        EITHER => Some(either),
        letter => Some(letter),
    };
    std::iter::from_fn(next).collect()
}

fn escape(word: &str) -> String {
    let mut written = String::new();
    for sign in word.chars() {
        let is_special =
            matches!(sign, '\\' | ',' | '.' | EITHER) || (sign == '/' && written.is_empty());
        if is_special {
            written.push('\\');
        }
        written.push(sign);
    }
    written
}

impl<'a> DelafLine<'a> {
    /// Parses a line. Gives `None` for a comment or an empty line.
    pub(super) fn parse(line: &'a str) -> Option<Result<Self, MissingPart>> {
        let line = Some(line.trim()).filter(|line| !line.is_empty() && !line.starts_with('/'))?;
        let parts = || {
            let (form, rest) = split_at_sign(line, b',');
            let (lemma, rest) = split_at_sign(rest.get(1..).ok_or(MissingPart::Comma)?, b'.');
            let (tags, comment) = split_at_sign(rest.get(1..).ok_or(MissingPart::Dot)?, b'/');
            let (codes, inflections) = split_at_sign(tags.trim(), b':');
            match (form.trim(), codes.split('+').next()) {
                ("", _) => Err(MissingPart::Form),
                (_, None | Some("")) => Err(MissingPart::Category),
                (form, _) => Ok(Self { form, lemma, codes, inflections, comment }),
            }
        };
        Some(parts())
    }

    /// The form, or both its spellings if it has an `=`.
    pub(super) fn forms(&self) -> impl Iterator<Item = Cow<'a, str>> {
        let hyphenated = !split_at_sign(self.form, EITHER as u8).1.is_empty();
        let form = self.form;
        [' ', '-']
            .into_iter()
            .take(1 + usize::from(hyphenated))
            .map(move |sign| unescape(form, sign))
    }

    pub(super) fn lemma(&self) -> Cow<'a, str> {
        unescape(
            Some(self.lemma.trim()).filter(|lemma| !lemma.is_empty()).unwrap_or(self.form),
            ' ',
        )
    }

    /// The tag of each reading, as it would stand on a line of its own.
    pub(super) fn tags(&self) -> impl Iterator<Item = String> {
        let inflections = self.inflections.split(':').filter(|code| !code.is_empty());
        let bare = inflections.clone().next().is_none().then(|| self.codes.to_owned());
        inflections.map(|inflection| [self.codes, ":", inflection].concat()).chain(bare)
    }

    /// Whether the line looks like a row of a CSV: a comma in a real lemma would be escaped.
    pub(super) fn has_a_third_cell(&self) -> bool {
        !split_at_sign(self.lemma, b',').1.is_empty()
    }

    pub(super) fn comment(&self) -> &'a str {
        self.comment
    }
}

/// The lines of one form. Tags that differ only in their inflection share one.
pub(super) fn written(form: &str, lemma: &str, tags: &[String]) -> Vec<String> {
    let lemma = if lemma == form { String::new() } else { escape(lemma) };
    let tags: Vec<_> = tags.iter().map(|tag| split_at_sign(tag, b':')).collect();
    let line = |same: &[(&str, &str)]| {
        let inflections: String = same.iter().map(|(_, inflection)| *inflection).collect();
        format!("{},{lemma}.{}{inflections}", escape(form), same[0].0)
    };
    tags.chunk_by(|a, b| a.0 == b.0 && !a.1.is_empty() && !b.1.is_empty()).map(line).collect()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    #[test]
    fn escapes_alternatives_and_comments() {
        let line = DelafLine::parse(r"au=pied\-d\,,.PREP+z1:ms:fs/rare").unwrap().unwrap();
        assert_eq!(Vec::from_iter(line.forms()), ["au pied-d,", "au-pied-d,"]);
        assert_eq!((&*line.lemma(), line.comment()), ("au pied-d,", "/rare"));
        assert_eq!(Vec::from_iter(line.tags()), ["PREP+z1:ms", "PREP+z1:fs"]);
        assert_eq!(DelafLine::parse("aimer,V3"), Some(Err(MissingPart::Dot)));
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn what_is_written_reads_back(form in r"[aé,.=/\\:+-]{1,5}", lemma in r"[aé,.=/\\:+-]{1,5}") {
            let tags = ["N+z1:ms".to_owned(), "N+z1:mp".to_owned()];
            let lines = written(&form, &lemma, &tags);
            let line = DelafLine::parse(&lines[0]).unwrap().unwrap();
            prop_assert_eq!((Vec::from_iter(line.forms()), line.lemma()), (vec![Cow::from(form)], Cow::from(lemma)));
            prop_assert_eq!(Vec::from_iter(line.tags()), tags);
        }

        #[test]
        fn no_line_makes_it_panic(line in r"[aé ,.=/\\:+]{0,12}") {
            if let Some(Ok(line)) = DelafLine::parse(&line) {
                prop_assert!(line.forms().count() * line.tags().count() * line.lemma().len() > 0);
            }
        }
    }
}
