//! word2vec's binary and text formats; the text one with or without its first line.

use std::fmt::Write as _;
use std::io::{self, Write};
use std::path::Path;

use finalfusion::prelude::{Embeddings, ReadText, ReadWord2Vec};

use super::binary::{Scanner, SeenWords, check_dimension, explained, invalid, valid_or_renamed};
use crate::Observer;
use crate::embedding::Model;
use crate::files::{InputError, Source, TextFile, excerpt, open_unpacked};

/// The number of words and the dimension, if that is what the line gives.
fn shape(line: &str) -> Option<(u64, u64)> {
    let (words, dimension) = line.trim().split_once([' ', '\t'])?;
    Some((words.parse().ok()?, dimension.trim().parse().ok()?))
}

/// Whether a shape opens the file, and bytes that are no text follow the first word.
pub(super) fn is_binary(start: &[u8]) -> bool {
    let mut parts = start.splitn(2, |&byte| byte == b'\n');
    let shape = parts.next().and_then(|line| shape(str::from_utf8(line).ok()?));
    let (Some((_, dimension)), Some(rest)) = (shape, parts.next()) else { return false };
    let first_vector = rest.iter().skip_while(|&&byte| byte != b' ');
    let first_vector: Vec<u8> =
        first_vector.take(4 * dimension.min(64) as usize).copied().collect();
    let is_control = |byte: &u8| byte.is_ascii_control() && !byte.is_ascii_whitespace();
    first_vector.iter().any(is_control)
        || str::from_utf8(&first_vector).is_err_and(|error| error.error_len().is_some())
}

pub(super) fn read_binary(path: &Path) -> io::Result<Model> {
    let (reader, size) = open_unpacked(path)?;
    let mut file = Scanner::new(reader, size);
    let first = String::from_utf8_lossy(&file.until(b'\n')?).into_owned();
    let (words, dimension) = shape(&first).ok_or_else(|| invalid("the first line is no shape"))?;
    check_dimension(dimension)?;
    file.room_for(&[words, dimension, 4])?;
    let mut checked = format!("{words} {dimension}\n").into_bytes();
    let mut seen = SeenWords::default();
    for index in 0..words {
        let word = valid_or_renamed(file.until(b' ')?, index);
        // finalfusion trims Unicode spaces, and would take words that differ by one for the same.
        let word = match String::from_utf8_lossy(word.trim_ascii()) {
            word if word.trim() == word => word.into_owned(),
            word => format!("\u{1}{word}\u{1}"),
        };
        seen.add(word.as_bytes())?;
        checked.extend(word.bytes().chain([b' ']));
        file.copy(&[dimension, 4], &mut checked)?;
    }
    if !file.is_at_end()? && (file.array()? != [b'\n'] || !file.is_at_end()?) {
        let cause =
            format!("data follows the last of {words} words; is the dimension {dimension}?");
        return Err(invalid(cause));
    }
    let embeddings = Embeddings::read_word2vec_binary(&mut checked.as_slice());
    Ok(Model::new(embeddings.map_err(explained)?.into()))
}

pub(super) fn read_text(path: &Path, observer: &dyn Observer) -> Result<Model, InputError> {
    let source = Source::read(path)?;
    if TextFile::is_binary(&source.bytes, None) {
        let cause = "not a fastText, finalfusion or word2vec model; a model pickled by gensim \
                     must be saved again with save_facebook_model";
        return Err(InputError::new(path, cause));
    }
    let checked = checked_rows(&TextFile::decode_keeping_words(source, None, observer)?)?;
    let embeddings = Embeddings::read_text(&mut checked.as_bytes());
    Ok(Model::new(embeddings.map_err(|error| InputError::io(path, &explained(error)))?.into()))
}

/// The lines that hold vectors, each with one word and the same number of finite values.
fn checked_rows(text: &TextFile) -> Result<String, InputError> {
    let mut lines = text.lines().filter(|(_, line)| !line.trim_ascii().is_empty()).peekable();
    let declared = lines.peek().and_then(|(_, first)| shape(first));
    let mut dimension = declared.map(|(_, dimension)| dimension);
    let mut last_line = declared.and_then(|_| lines.next()).map_or(1, |(line, _)| line);
    let (mut checked, mut seen, mut words) = (String::new(), SeenWords::default(), 0);
    for (line, content) in lines {
        let fault = |cause: &dyn ToString| text.error(line, cause.to_string());
        let mut parts = content.split_ascii_whitespace();
        let word = parts.next().unwrap_or_default();
        let mut values = 0;
        for value in parts {
            if !value.parse::<f32>().is_ok_and(f32::is_finite) {
                return Err(fault(&format!("{} is not a finite number", excerpt(value))));
            }
            values += 1;
        }
        let expected = *dimension.get_or_insert(values);
        check_dimension(expected).map_err(|error| fault(&error))?;
        if values != expected {
            let word = excerpt(word);
            return Err(fault(&format!(
                "{word} has {values} values, but the dimension is {expected}"
            )));
        }
        seen.add(word.as_bytes()).map_err(|error| fault(&error))?;
        checked.extend([content, "\n"]);
        (words, last_line) = (words + 1, line);
    }
    match declared {
        Some((promised, _)) if promised != words => Err(text.error(
            last_line,
            format!(
                "{words} words where the first line promises {promised}; is the file truncated?"
            ),
        )),
        _ if words == 0 => Err(InputError::new(&text.path, "the model is empty")),
        _ => Ok(checked),
    }
}

/// Writes named vectors as text. White space in a name, which the format forbids, becomes `_`.
pub(crate) fn write_text<V: IntoIterator<Item = f32>>(
    out: &mut impl Write,
    (words, dimension): (usize, usize),
    vectors: impl Iterator<Item = (String, V)>,
) -> io::Result<()> {
    writeln!(out, "{words} {dimension}")?;
    for (name, vector) in vectors {
        let mut line = name.replace(char::is_whitespace, "_");
        for value in vector {
            let _ = write!(line, " {value}");
        }
        writeln!(out, "{line}")?;
    }
    Ok(())
}
