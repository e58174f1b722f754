//! Running text.

use super::Parsed;
use crate::text::{Text, tokens};

pub(super) fn read(text: &Text, parsed: &mut Parsed) {
    for (line, content) in text.lines() {
        if content.trim_start().starts_with('#') {
            parsed.skipped.push((line, "# metadata"));
        } else {
            tokens(content).for_each(|token| parsed.tokens.push(token, "", "", line));
        }
    }
}
