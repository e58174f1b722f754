//! Layer 6: self-contained HTML pages, and the corpus lines that they show.

mod attestations;
mod evaluation;
mod findings;
mod graph;
mod merger;
mod page;
mod selection;
mod table;
mod table_page;
mod tagger;

use std::io::{self, Write};

pub(crate) use attestations::Attestations;
pub(crate) use evaluation::{write_evaluation, write_review_page, write_tagger_page};
pub(crate) use findings::{Findings, Space};
pub(crate) use graph::{Picture, frames_table};
pub(crate) use merger::{coverage_table, detailed_tables, headline_tables};
pub(crate) use page::ReportPage;
pub(crate) use selection::ShownCards;
use serde::Serialize;
pub(crate) use table::ReportTable;
pub(crate) use table_page::{write_illustrated, write_tables};
pub(crate) use tagger::{tagger_tables, write_tagger_latex};

/// What closes a page once its data has been appended.
const END: &[u8] = b"</body>\n</html>\n";

/// Writes a `<script>` of JSON. No text in it can close the element.
fn write_data(out: &mut impl Write, id: &str, value: &impl Serialize) -> io::Result<()> {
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
    write!(out, r#"<script type="application/json" id="{id}">"#)?;
    value.serialize(&mut serde_json::Serializer::with_formatter(&mut *out, NoMarkup))?;
    writeln!(out, "</script>")
}
