//! The zones of a scanned page that are no part of its text.

use std::sync::LazyLock;

use crate::files::embedded_rows;

static LEFT_OUT: LazyLock<Vec<[&str; 2]>> =
    LazyLock::new(|| embedded_rows(include_str!("../../../models/page-zones.tsv")).collect());

/// What a zone or a line of this type is called in the summary of what was left out, if it is no
/// part of the text.
pub(super) fn left_out(zone: &str) -> Option<&'static str> {
    // SegmOnto adds a subtype after `:` or `-`, and a number after `#`.
    let zone = zone.split([':', '#']).next().unwrap_or_default().trim();
    let kind = zone.split('-').next().filter(|kind| kind.ends_with("Zone")).unwrap_or(zone);
    LEFT_OUT.iter().find(|[name, _]| name.eq_ignore_ascii_case(kind)).map(|[_, what]| *what)
}
