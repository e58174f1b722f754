//! Valency in plain words, for those who do not read frames.

use super::{Argument, Frame};
use crate::lexicon::split_list;

const WORDS: &str = include_str!("../../../models/valency-words.tsv");

fn words<'a>(role: &str, name: &'a str) -> &'a str {
    let listed = WORDS.lines().find_map(|line| {
        line.strip_prefix(role)?.strip_prefix('\t')?.strip_prefix(name)?.strip_prefix('\t')
    });
    listed.unwrap_or(name)
}

/// Describes a list of labels, or of frames that `;%name,%name` may follow.
pub(crate) fn in_plain_words(valency: &str) -> String {
    split_list(valency).map(describe).collect::<Vec<_>>().join("; or ")
}

fn describe(value: &str) -> String {
    let (frame, redistributions) = value.split_once(';').unwrap_or((value, ""));
    let Ok(Frame { arguments, clitics }) = frame.parse() else {
        return words("label", value).to_owned();
    };
    let mut parts: Vec<String> = arguments.iter().map(argument).collect();
    if arguments.is_empty() {
        parts.push("no argument".to_owned());
    }
    if !clitics.is_empty() {
        parts.push(format!("always with {clitics}"));
    }
    let named = redistributions
        .split(',')
        .map(|name| words("redistribution", name.trim_start_matches('%')));
    let constructions: Vec<&str> = named.filter(|words| !words.is_empty()).collect();
    let constructions =
        (!constructions.is_empty()).then(|| format!(" [{}]", constructions.join(", ")));
    parts.join(", ") + &constructions.unwrap_or_default()
}

fn argument(Argument { function, realisations, optional }: &Argument) -> String {
    let mut forms: Vec<String> = Vec::new();
    for name in realisations {
        // `__L` and the like only say where a realisation came from.
        let name = name.split_once("__").map_or(&**name, |(name, _)| name);
        let form = match name.rsplit_once('-') {
            Some((preposition, phrase)) => {
                format!("{} + {}", preposition.replace('_', " "), words("realisation", phrase))
            }
            None => words("realisation", name).to_owned(),
        };
        if !forms.contains(&form) {
            forms.push(form);
        }
    }
    let forms = (!forms.is_empty()).then(|| format!(" ({})", forms.join(" or ")));
    format!(
        "{}{}{}",
        if *optional { "optional " } else { "" },
        words("function", function),
        forms.unwrap_or_default()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn labels_and_frames_are_described() {
        assert_eq!(in_plain_words("transitive|odd"), "transitive: takes a direct object; or odd");
        assert_eq!(
            in_plain_words("<Suj:cln|sn,Obj:(cla|de-sinf__L)>;%actif,%passif"),
            "subject (clitic or noun phrase), optional direct object (clitic or de + infinitive) [active, passive]"
        );
    }
}
