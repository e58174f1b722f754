//! `LEXFILES` in a folder's `Makefile.am`: the lists that make the lexicon. Any others are drafts.

use std::collections::BTreeMap;

use crate::files::unpacked_name;

pub(super) const NAME: &str = "Makefile.am";
const VARIABLE: &str = "LEXFILES";
/// How many references to variables are followed, so that a circle of them ends.
const MAX_REFERENCES: usize = 1000;

/// The names of the lists, without their extension. None if the variable is not set.
///
/// The error is a word that only `make` can expand, such as a function.
pub(super) fn lists(makefile: &str) -> Result<Option<Vec<String>>, String> {
    let joined = makefile.replace("\\\n", " ");
    let variables = variables(&joined);
    let Some(mut pending) = variables.get(VARIABLE).cloned() else { return Ok(None) };
    let (mut names, mut references) = (Vec::new(), 0);
    while let Some(word) = pending.pop() {
        let file = word.rsplit('/').next().unwrap_or(word);
        let reference = file.strip_prefix('$').map(|name| name.trim_matches(['(', ')', '{', '}']));
        match reference.and_then(|name| variables.get(name)) {
            Some(words) if references < MAX_REFERENCES => {
                references += 1;
                pending.extend(words);
            }
            _ if file.contains(['$', '@', '*', '%']) => return Err(word.to_owned()),
            _ => {
                let file = unpacked_name(file);
                names.push(file.rsplit_once('.').map_or(file, |(name, _)| name).to_owned());
            }
        }
    }
    names.reverse();
    Ok(Some(names))
}

/// The line that makes a new list part of the lexicon.
pub(super) fn line_adding(list: &str) -> String {
    format!("{VARIABLE} += {list}.lex")
}

fn variables(makefile: &str) -> BTreeMap<&str, Vec<&str>> {
    let mut variables: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
    // After a tab comes a command of a rule.
    for line in makefile.lines().filter(|line| !line.starts_with('\t')) {
        let line = line.split('#').next().unwrap_or_default();
        let Some((name, value)) = line.split_once('=') else { continue };
        let words = variables.entry(name.trim_end_matches(['+', ':', '?']).trim()).or_default();
        if !name.ends_with('+') {
            words.clear();
        }
        words.extend(value.split_whitespace());
    }
    variables
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn continuations_comments_additions_and_variables() {
        let makefile = "# LEXFILES = old.lex\nVERBS = v.lex v-phd.lex\nMLEXFILES = $(LEXFILES:.lex=.mlex)\n\
                        LEXFILES = det.lex \\\n\t$(VERBS) # draft.lex\nLEXFILES += $(srcdir)/nom.ilex\n";
        assert_eq!(lists(makefile).unwrap().unwrap(), ["det", "v", "v-phd", "nom"]);
        assert_eq!(lists("all:\n\tLEXFILES=a.lex make"), Ok(None));
        assert_eq!(lists("LEXFILES = $(wildcard *.lex)"), Err("*.lex)".to_owned()));
        assert!(lists("LEXFILES = $(LEXFILES) $(LEXFILES)").is_err());
    }
}
