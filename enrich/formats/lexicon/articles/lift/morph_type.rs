//! FLEx's types of morph, and the marks by which it shows them.

pub(super) const MORPH_TYPE: &str = "morph-type";
/// What FLEx writes before a root or a stem that never stands alone.
pub(super) const BOUND_MARK: &str = "*";

pub(super) fn is_bound(morph_type: &str) -> bool {
    matches!(morph_type, "bound root" | "bound stem")
}

/// The type that a spelling shows.
pub(super) fn morph_type_of(word: &str) -> &'static str {
    match (word.chars().next(), word.chars().skip(1).last()) {
        (Some('-'), Some('-')) => "infix",
        (Some('-'), Some(_)) => "suffix",
        (_, Some('-')) => "prefix",
        (Some('='), Some(_)) => "enclitic",
        (_, Some('=')) => "proclitic",
        _ if word.contains(' ') => "phrase",
        _ => "stem",
    }
}

/// Adds the hyphens of an affix, since FLEx may leave them out and give its type instead.
pub(super) fn with_affix_marks(word: String, morph_type: Option<&str>) -> String {
    match morph_type {
        _ if word.starts_with('-') || word.ends_with('-') => word,
        Some("prefix") => format!("{word}-"),
        Some("suffix") => format!("-{word}"),
        Some("infix") => format!("-{word}-"),
        _ => word,
    }
}
