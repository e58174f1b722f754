//! What each corpus format looks at to recognise its files.

use crate::files::TextFile;
use crate::formats::xml;

/// What a file shows of its format.
pub(in crate::formats) struct TextProbe<'a> {
    pub(super) text: &'a TextFile,
    /// The file's extension, in lower case.
    pub(super) extension: &'a str,
    /// The outermost element, if the text is markup.
    pub(in crate::formats) root: Option<String>,
}

impl<'a> TextProbe<'a> {
    /// So many bytes are enough to tell formats apart.
    const START: usize = 1 << 16;

    pub(in crate::formats) fn new(text: &'a TextFile, extension: &'a str) -> Self {
        // A plain text may begin with an editor's bracket, as in `<L>i rois`.
        let is_markup = |root: &String| {
            let start = text.content.trim_start();
            let first_tag = start.split('>').next().unwrap_or_default();
            extension == "xml"
                || first_tag.contains(['?', '!', '=', '/'])
                || start.contains(&format!("</{root}>"))
                || start.starts_with("<TEI>")
        };
        Self { text, extension, root: xml::root_name(text).filter(is_markup) }
    }

    /// The beginning of the text, without white space before it.
    pub(super) fn start(&self) -> &'a str {
        let content = self.text.content.trim_start();
        &content[..content.floor_char_boundary(Self::START)]
    }

    pub(super) fn has_root(&self, names: &[&str]) -> bool {
        self.root.as_deref().is_some_and(|root| names.contains(&root))
    }
}
