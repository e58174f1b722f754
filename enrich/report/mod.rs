//! Layer 6: self-contained HTML pages, and the corpus lines that they show.

mod attestations;
mod page;

use std::io::{self, Write};

pub(crate) use attestations::Attestations;
pub(crate) use page::Page;
use serde::Serialize;

/// Writes JSON that can stand inside a `<script>`: no text in it can close the element.
fn write_embedded_json(out: &mut impl Write, value: &impl Serialize) -> io::Result<()> {
    struct NoMarkup;
    impl serde_json::ser::Formatter for NoMarkup {
        fn write_string_fragment<W: Write + ?Sized>(
            &mut self,
            out: &mut W,
            text: &str,
        ) -> io::Result<()> {
            for (index, piece) in text.split('<').enumerate() {
                out.write_all(if index > 0 { b"\\u003c" } else { b"" })?;
                out.write_all(piece.as_bytes())?;
            }
            Ok(())
        }
    }
    Ok(value.serialize(&mut serde_json::Serializer::with_formatter(out, NoMarkup))?)
}
