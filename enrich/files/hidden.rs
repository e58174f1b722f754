//! The files of a folder or an archive that are not the user's data.

/// What macOS and Windows put in folders, and hide by other means than a leading dot.
const DESKTOP_FILES: [&str; 4] = ["__MACOSX", "Icon\r", "desktop.ini", "Thumbs.db"];

/// Whether the name is of a hidden file, an editor's leftover, or a file of the desktop's own.
pub(crate) fn is_passed_over(name: &str) -> bool {
    name.starts_with('.')
        || name.starts_with("~$")
        || name.ends_with('~')
        || DESKTOP_FILES.iter().any(|file| file.eq_ignore_ascii_case(name))
}
