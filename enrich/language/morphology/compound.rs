//! Inflecting lemmas of several words. Each word has its own class, and there is no agreement
//! between them.

use super::{DEFAULT_FLAG, Form, Morphology, NO_CLASS, Paradigm};

/// The class of the words that are left over when each class has its word.
const INVARIABLE: &str = "inv";
const MAX_COMBINATIONS: usize = 100_000;

pub(super) fn inflect<'a>(
    morphology: &'a Morphology,
    lemma: &'a str,
    class: &'a str,
) -> Result<Paradigm<'a>, String> {
    let written: Vec<&str> = lemma.split(' ').filter(|word| !word.is_empty()).collect();
    let head = written.iter().position(|word| word.starts_with('{')).unwrap_or(0);
    let words: Vec<&str> = written.iter().map(|word| word.trim_matches(['{', '}'])).collect();
    let (from_left, last) = class.split_once("++").unwrap_or((class, ""));
    let mut classes: Vec<&str> = from_left.trim_end_matches('+').split('+').collect();
    classes.resize(words.len(), INVARIABLE);
    if let (Some(named), Some(slot)) =
        (last.rsplit('+').find(|name| !name.is_empty()), classes.last_mut())
    {
        *slot = named;
    }

    let mut forms = vec![Form { text: "".into(), tag: "", flag: DEFAULT_FLAG }];
    for (index, (word, class)) in
        words.iter().zip(&classes).enumerate().filter(|(_, (_, class))| **class != NO_CLASS)
    {
        let word_forms = morphology.forms(word, class)?;
        if forms.len() * word_forms.len() > MAX_COMBINATIONS {
            return Err(format!(
                "the forms of its words make over {MAX_COMBINATIONS} combinations"
            ));
        }
        let extend = |start: &Form<'a>, next: &Form<'a>| {
            let text = if start.text.is_empty() {
                next.text.clone()
            } else {
                format!("{} {}", start.text, next.text).into()
            };
            let Form { tag, flag, .. } = if index == head { next } else { start };
            Form { text, tag, flag }
        };
        forms = forms
            .iter()
            .flat_map(|start| word_forms.iter().map(move |next| extend(start, next)))
            .collect();
    }
    forms.retain(|form| !form.text.is_empty());
    Ok(match classes.get(head) {
        Some(&class) if class != NO_CLASS => Paradigm { forms, class, absent_head: None },
        _ => Paradigm { forms, class: "", absent_head: words.get(head).copied() },
    })
}
