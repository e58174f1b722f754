//! Cutting a rule file into tokens.

use std::fmt;

use super::RuleFault;

/// The operators and brackets. Longer ones come first, so that the longest match wins.
const SIGNS: [&str; 28] = [
    "/<=", "<=>", "<==", "==>", "$.", "=>", "<=", "=", ";", "_", "[", "]", "(", ")", "{", "}", "|",
    "&", "-", "*", "+", "~", "\\", "$", "/", "^", "<", ">",
];
const EDGE: &str = ".#.";

/// One side of a pair.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum PairSide {
    Any,
    Zero,
    /// A symbol, a set or a variable.
    Name(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum RuleToken {
    /// A side that stands alone, with no colon.
    Alone(PairSide),
    Pair(PairSide, PairSide),
    Edge,
    Quoted(String),
    Sign(&'static str),
    End,
}

impl fmt::Display for PairSide {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Any => "?",
            Self::Zero => "0",
            Self::Name(name) => name,
        })
    }
}

impl fmt::Display for RuleToken {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Alone(side) => write!(f, "`{side}`"),
            Self::Pair(lexical, surface) => write!(f, "`{lexical}:{surface}`"),
            Self::Edge => write!(f, "`{EDGE}`"),
            Self::Quoted(name) => write!(f, "\"{name}\""),
            Self::Sign(sign) => write!(f, "`{sign}`"),
            Self::End => f.write_str("the end of the file"),
        }
    }
}

/// The tokens of a file, each with its line. The last is [`RuleToken::End`].
pub(super) fn read(text: &str) -> Result<Vec<(usize, RuleToken)>, RuleFault> {
    let mut tokens = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        let mut rest = content.trim_start();
        while !rest.is_empty() && !rest.starts_with('!') {
            tokens.push((line, token(&mut rest).map_err(|cause| RuleFault::new(line, cause))?));
            rest = rest.trim_start();
        }
    }
    tokens.push((tokens.last().map_or(1, |(line, _)| *line), RuleToken::End));
    Ok(tokens)
}

fn skip(rest: &mut &str, start: &str) -> bool {
    rest.strip_prefix(start).map(|after| *rest = after).is_some()
}

fn token(rest: &mut &str) -> Result<RuleToken, &'static str> {
    if let Some(sign) = SIGNS.into_iter().find(|sign| skip(rest, sign)) {
        return Ok(RuleToken::Sign(sign));
    } else if skip(rest, EDGE) {
        return Ok(RuleToken::Edge);
    } else if skip(rest, "\"") {
        let (name, after) = rest.split_once('"').ok_or("the rule's name lacks its closing `\"`")?;
        *rest = after;
        return Ok(RuleToken::Quoted(name.to_owned()));
    }
    let lexical = side(rest)?.unwrap_or(PairSide::Any);
    Ok(match skip(rest, ":") {
        true => RuleToken::Pair(lexical, side(rest)?.unwrap_or(PairSide::Any)),
        false => RuleToken::Alone(lexical),
    })
}

fn side(rest: &mut &str) -> Result<Option<PairSide>, &'static str> {
    if skip(rest, "?") {
        return Ok(Some(PairSide::Any));
    }
    let ends = |rest: &str| {
        rest.starts_with(|c: char| c.is_whitespace() || "!\":?".contains(c))
            || SIGNS.iter().any(|sign| rest.starts_with(sign))
    };
    let (mut name, mut escaped) = (String::new(), false);
    while !rest.is_empty() && !ends(rest) {
        escaped |= skip(rest, "%");
        let letter = rest.chars().next().ok_or("nothing follows the `%`; write `%%` for itself")?;
        name.push(letter);
        *rest = &rest[letter.len_utf8()..];
    }
    Ok(match &*name {
        "" => None,
        "0" if !escaped => Some(PairSide::Zero),
        _ => Some(PairSide::Name(name)),
    })
}
