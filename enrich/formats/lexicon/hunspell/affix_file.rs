//! What the `.aff` file of a Hunspell dictionary says about how to read its `.dic`.

use std::path::Path;

use crate::Silent;
use crate::files::{Encoding, InputError, Source, TextFile};

/// The options that name the flag of a misspelling, and that of a piece of a compound.
const NOT_WORDS: [&str; 2] = ["FORBIDDENWORD", "ONLYINCOMPOUND"];
/// The new and the old name of the option for a stem that needs an affix.
const BOUND: [&str; 2] = ["NEEDAFFIX", "PSEUDOROOT"];
const OPTIONS: [&str; 6] = ["SET", "FLAG", "AF", "AM", "SFX", "PFX"];

#[derive(Default)]
pub(super) struct AffixFile {
    pub(super) encoding: Option<Encoding>,
    /// How flags are written: `long`, `num`, or else one character each.
    flag_type: String,
    flags_of_non_words: Vec<String>,
    flags_of_bound_stems: Vec<String>,
    /// The flags with a rule that changes nothing, by which a bound stem is a word after all.
    flags_of_empty_affixes: Vec<String>,
    /// What a number stands for, in place of flags or of fields. The first item is their count.
    flag_aliases: Vec<String>,
    field_aliases: Vec<String>,
}

impl AffixFile {
    /// Reads the file that goes with a dictionary, if it is there.
    pub(super) fn beside(dictionary: &Path) -> Result<Option<Self>, InputError> {
        let path = dictionary.with_extension("aff");
        if !path.is_file() {
            return Ok(None);
        }
        let (mut source, mut file) = (Source::read(&path)?, Self::default());
        // Other lines are emptied before decoding, since comments are often in another encoding.
        let mut options = Vec::new();
        let bytes = source.bytes.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(&source.bytes);
        for line in bytes.split(|&byte| byte == b'\n') {
            let text = String::from_utf8_lossy(line);
            let mut words = text.split_whitespace();
            let option = words.next().unwrap_or_default();
            if OPTIONS.iter().chain(&NOT_WORDS).chain(&BOUND).any(|known| *known == option) {
                options.extend(line);
            }
            if option == "SET" {
                let name = words.next().unwrap_or_default().trim_start_matches("microsoft-");
                file.encoding = name.parse().ok();
            }
            options.push(b'\n');
        }
        source.bytes = options;
        let mut empty_affixes = Vec::new();
        for (_, line) in TextFile::decode(source, file.encoding, &Silent)?.lines() {
            let Some((option, rest)) = line.trim().split_once([' ', '\t']) else { continue };
            let value = rest.split_whitespace().next().unwrap_or_default().to_owned();
            match option {
                "FLAG" => file.flag_type = value,
                "AF" => file.flag_aliases.push(value),
                "AM" => file.field_aliases.push(rest.to_owned()),
                _ if NOT_WORDS.contains(&option) => file.flags_of_non_words.push(value),
                _ if BOUND.contains(&option) => file.flags_of_bound_stems.push(value),
                "SFX" | "PFX" => {
                    let mut rule = rest.split_whitespace().skip(1);
                    let (Some(stripped), Some(added)) = (rule.next(), rule.next()) else {
                        continue;
                    };
                    let (added, further_flags) = added.split_once('/').unwrap_or((added, ""));
                    if added == stripped {
                        empty_affixes.push((value, further_flags.to_owned()));
                    }
                }
                _ => {}
            }
        }
        for (flag, further_flags) in empty_affixes {
            let further_flags = file.flags(&further_flags);
            if !file.has_any(further_flags, &file.flags_of_non_words)
                && !file.has_any(further_flags, &file.flags_of_bound_stems)
                && !file.flags_of_empty_affixes.contains(&flag)
            {
                file.flags_of_empty_affixes.push(flag);
            }
        }
        Ok(Some(file))
    }

    /// An entry's flags, which it may give by the number of an alias.
    pub(super) fn flags<'a>(&'a self, written: &'a str) -> &'a str {
        unaliased(written, &self.flag_aliases)
    }

    /// An entry's morphological fields, which it may give by the number of an alias.
    pub(super) fn fields<'a>(&'a self, written: &'a str) -> &'a str {
        unaliased(written, &self.field_aliases)
    }

    pub(super) fn marks_a_non_word(&self, flags: &str) -> bool {
        self.has_any(flags, &self.flags_of_non_words)
            || (self.has_any(flags, &self.flags_of_bound_stems)
                && !self.has_any(flags, &self.flags_of_empty_affixes))
    }

    fn has_any(&self, flags: &str, wanted: &[String]) -> bool {
        wanted.iter().any(|flag| match &*self.flag_type {
            "long" => flags.as_bytes().chunks(2).any(|pair| pair == flag.as_bytes()),
            "num" => flags.split(',').any(|number| number == flag),
            _ => flags.contains(flag),
        })
    }
}

fn unaliased<'a>(written: &'a str, aliases: &'a [String]) -> &'a str {
    let number = written.parse::<usize>().ok().filter(|&number| number > 0);
    number.and_then(|number| aliases.get(number)).map_or(written, String::as_str)
}
