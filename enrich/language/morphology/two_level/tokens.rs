//! Cutting a rule file into tokens.

use std::fmt;

use super::Fault;

/// The operators and brackets. Longer ones come first, so that the longest match wins.
const SIGNS: [&str; 28] = [
    "/<=", "<=>", "<==", "==>", "$.", "=>", "<=", "=", ";", "_", "[", "]", "(", ")", "{", "}", "|",
    "&", "-", "*", "+", "~", "\\", "$", "/", "^", "<", ">",
];
const EDGE: &str = ".#.";

/// One side of a pair.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Side {
    Any,
    Zero,
    /// A symbol, a set or a variable.
    Name(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Token {
    /// A side that stands alone, with no colon.
    Alone(Side),
    Pair(Side, Side),
    Edge,
    Quoted(String),
    Sign(&'static str),
    End,
}

impl fmt::Display for Side {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Any => "?",
            Self::Zero => "0",
            Self::Name(name) => name,
        })
    }
}

impl fmt::Display for Token {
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

/// The tokens of a file, each with its line. The last is [`Token::End`].
pub(super) fn read(text: &str) -> Result<Vec<(usize, Token)>, Fault> {
    let mut tokens = Vec::new();
    for (line, content) in (1..).zip(text.lines()) {
        let mut rest = content.trim_start();
        while !rest.is_empty() && !rest.starts_with('!') {
            tokens.push((line, token(&mut rest).map_err(|cause| Fault::new(line, cause))?));
            rest = rest.trim_start();
        }
    }
    tokens.push((tokens.last().map_or(1, |(line, _)| *line), Token::End));
    Ok(tokens)
}

fn skip(rest: &mut &str, start: &str) -> bool {
    rest.strip_prefix(start).map(|after| *rest = after).is_some()
}

fn token(rest: &mut &str) -> Result<Token, &'static str> {
    if let Some(sign) = SIGNS.into_iter().find(|sign| skip(rest, sign)) {
        return Ok(Token::Sign(sign));
    } else if skip(rest, EDGE) {
        return Ok(Token::Edge);
    } else if skip(rest, "\"") {
        let (name, after) = rest.split_once('"').ok_or("the rule's name lacks its closing `\"`")?;
        *rest = after;
        return Ok(Token::Quoted(name.to_owned()));
    }
    let lexical = side(rest)?.unwrap_or(Side::Any);
    Ok(match skip(rest, ":") {
        true => Token::Pair(lexical, side(rest)?.unwrap_or(Side::Any)),
        false => Token::Alone(lexical),
    })
}

fn side(rest: &mut &str) -> Result<Option<Side>, &'static str> {
    if skip(rest, "?") {
        return Ok(Some(Side::Any));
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
        "0" if !escaped => Some(Side::Zero),
        _ => Some(Side::Name(name)),
    })
}
