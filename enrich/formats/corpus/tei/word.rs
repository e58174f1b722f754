//! A token of TEI, and the many places where projects put its annotation.

use crate::corpus::Boundary;
use crate::formats::Tagset;
use crate::formats::corpus::parsed::AnnotatedToken;
use crate::formats::corpus::{ParsedText, pyrrha};
use crate::formats::xml::Element;
use crate::text::is_break_mark;

/// The keys under which a list of features may hold the part of speech: ParlaMint's and Pyrrha's.
const TAG_KEYS: [&str; 2] = ["UPosTag=", "POS="];

/// The annotation of a word. A field that the file does not give is empty.
#[derive(Default)]
pub(super) struct TeiAnalysis {
    lemma: String,
    pub(super) tag: String,
    xpos: String,
    features: String,
}

/// A `<w>`, a `<pc>` or a `<tok>`, or the parts of one that have been read so far.
#[derive(Default)]
pub(super) struct TeiWord {
    pub(super) form: String,
    pub(super) line: usize,
    pub(super) analysis: TeiAnalysis,
    /// Whether the file says that no space stands before the token, and after it.
    joins_left: bool,
    joins_right: bool,
}

impl TeiAnalysis {
    /// Reads the fields that `value` finds under their usual names.
    fn of_fields(value: impl Fn(&str) -> Option<String>) -> Self {
        let first = |names: &[&str]| {
            let mut values = names.iter().filter_map(|name| value(name));
            let given = values.find(|value| !matches!(value.trim(), "" | "_"));
            given.unwrap_or_default().trim().to_owned()
        };
        let mut analysis = Self {
            lemma: first(&["lemma"]),
            tag: first(&["pos", "xpos"]),
            xpos: String::new(),
            features: first(&["feats", "msd"]),
        };
        analysis.prefer_tag(first(&["upos"]));
        analysis
    }

    /// Reads a feature structure, whose values are strings or symbols.
    pub(super) fn of_structure(structure: &Element) -> Self {
        Self::of_fields(|name| {
            let feature = structure.named("f").find(|feature| feature.get("name") == Some(name))?;
            let symbol = feature.child("symbol").and_then(|symbol| symbol.get("value"));
            Some(symbol.map_or_else(|| feature.text(), str::to_owned))
        })
    }

    /// Takes this as the part of speech, if it is one, and keeps the former tag as the XPOS.
    fn prefer_tag(&mut self, tag: String) {
        if !tag.is_empty() {
            self.xpos = std::mem::replace(&mut self.tag, tag);
        }
    }

    /// Fills the fields that are empty from another analysis.
    fn or(self, other: Self) -> Self {
        let either = |first: String, second: String| if first.is_empty() { second } else { first };
        Self {
            lemma: either(self.lemma, other.lemma),
            tag: either(self.tag, other.tag),
            xpos: either(self.xpos, other.xpos),
            features: either(self.features, other.features),
        }
    }
}

impl TeiWord {
    pub(super) fn new(form: String, element: &Element) -> Self {
        let join = element.get("join");
        let lacks_space =
            |name| element.get(name).is_some_and(|list| list.contains("SpaceAfter=No"));
        Self {
            form,
            line: element.line,
            analysis: TeiAnalysis::default(),
            joins_left: matches!(join, Some("left" | "both")),
            joins_right: matches!(join, Some("right" | "both"))
                || lacks_space("msd")
                || lacks_space("misc"),
        }
    }

    pub(super) fn annotate(
        &mut self,
        element: &Element,
        stand_off: Option<TeiAnalysis>,
        menota_tags: &Tagset,
    ) {
        let own = TeiAnalysis::of_fields(|name| element.get(name).map(str::to_owned));
        let mut analysis = own.or(stand_off.unwrap_or_default());
        let mut items = Vec::from_iter(analysis.features.split('|').map(str::to_owned));
        let kind = element.get("type").unwrap_or_default().trim();
        if TAG_KEYS.iter().any(|key| kind.starts_with(key)) {
            items.extend(kind.split('|').map(str::to_owned));
        } else if analysis.tag.is_empty() && element.name == "w" {
            kind.clone_into(&mut analysis.tag);
        }
        let mut features = Vec::new();
        for item in items {
            if let Some(tag) = TAG_KEYS.iter().find_map(|key| item.strip_prefix(key)) {
                analysis.prefer_tag(tag.to_owned());
            } else if !item.is_empty() && !is_spacing(&item) {
                features.push(item);
            }
        }
        analysis.features = features.join("|");
        // TXM has `<txm:ana type="#frlemma">`, beside a `<txm:form>`.
        for child in element.named("ana") {
            match child.get("type").unwrap_or_default() {
                kind if kind.contains("lemma") && analysis.lemma.is_empty() => {
                    analysis.lemma = child.text()
                }
                kind if kind.contains("pos") && analysis.tag.is_empty() => {
                    analysis.tag = child.text()
                }
                _ => {}
            }
        }
        // Menota's analysis begins with the word class: `xNC gM nS`.
        if let Some(msa) = element.get_local("msa").filter(|_| element.get("pos").is_none()) {
            let class = msa.split_whitespace().next().unwrap_or_default();
            menota_tags.upos(class).unwrap_or(class).clone_into(&mut analysis.tag);
            analysis.xpos = Vec::from_iter(msa.split_whitespace()).join("|");
        }
        self.analysis = analysis;
    }

    pub(super) fn without_break(mut self) -> Self {
        self.form.truncate(self.form.trim_end_matches(is_break_mark).len());
        self
    }

    /// Joins two parts of a word. The annotation may stand on either.
    pub(super) fn joined(self, next: Self) -> Self {
        Self {
            line: if self.form.is_empty() { next.line } else { self.line },
            form: self.form + &next.form,
            analysis: self.analysis.or(next.analysis),
            joins_left: self.joins_left,
            joins_right: next.joins_right,
        }
    }

    pub(super) fn add_to(&self, parsed: &mut ParsedText<'_>) {
        if self.form.is_empty() {
            return;
        }
        if self.joins_left {
            parsed.set_boundary(Boundary::NoSpace);
        }
        let TeiAnalysis { lemma, tag, xpos, features } = &self.analysis;
        let form = &*self.form;
        let [lemma, tag, features] = pyrrha::without_none(form, [lemma, tag, features]);
        parsed.token(AnnotatedToken { form, lemma, tag, xpos, features }, self.line);
        if self.joins_right {
            parsed.set_boundary(Boundary::NoSpace);
        }
    }
}

/// Whether an item of a list of features is one of those with which CoNLL-U records white space.
fn is_spacing(item: &str) -> bool {
    let key = item.split('=').next().unwrap_or_default();
    matches!(key, "SpaceAfter" | "SpacesAfter" | "SpacesBefore" | "SpacesInToken")
}
