//! TEI editions, tokenised with `<w>` or not, and Menota's.

use super::parsed::AnnotatedToken;
use super::{ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, Notice, Setting, Tally, TextFile, count};
use crate::formats::xml::{self, Element, XmlNode, XmlStep};
use crate::formats::{ReadOptions, Tagset};
use crate::text::{is_break_mark, is_letter};

const MENOTA_TAGS: (&str, &str) =
    ("models/tagsets/menota.tsv", include_str!("../../../models/tagsets/menota.tsv"));

/// Elements that are understood only when all that they hold is at hand.
const READ_WHOLE: [&str; 5] = ["w", "pc", "punct", "choice", "app"];
/// Elements that end a paragraph, and so a sentence.
const PARAGRAPHS: [&str; 22] = [
    "p", "ab", "head", "u", "item", "cell", "speaker", "stage", "trailer", "label", "opener",
    "closer", "dateline", "byline", "salute", "signed", "argument", "epigraph", "div", "div1",
    "body", "text",
];
/// Elements that part words. All the others may begin or end inside one.
const LINES: [&str; 12] = [
    "l", "lg", "lb", "pb", "cb", "line", "addrLine", "space", "caesura", "pause", "vocal",
    "incident",
];
/// Children of `<choice>` that give way to an edited sibling.
const UNEDITED: [&str; 4] = ["sic", "orig", "abbr", "am"];
/// Menota's levels of transcription, the most regular first.
const LEVELS: [&str; 4] = ["norm", "dipl", "facs", "pal"];

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let start = probe.start();
    let is_fragment = probe.has_root(&["text", "body", "div", "lg", "p", "ab"])
        && ["<p>", "<p ", "<l>", "<l ", "<w>", "<w ", "<lb", "<ab"]
            .iter()
            .any(|tag| start.contains(tag));
    probe.has_root(&["TEI", "TEI.2", "tei", "teiCorpus", "teiCorpus.2"]) || is_fragment
}

pub(super) fn read(
    text: &TextFile,
    reading: ReadOptions<'_>,
    parsed: &mut ParsedText<'_>,
) -> Result<(), InputError> {
    let level = LEVELS.into_iter().find(|level| reading.tiers.iter().any(|tier| tier == level));
    let mut edition = EditionReader {
        parsed,
        level,
        has_edition: text.content.contains(r#"type="edition""#),
        menota_tags: reading.tagset.with_map(MENOTA_TAGS)?,
        open: Vec::new(),
        hidden: 0,
        is_joining: false,
        word: None,
        parts: None,
        unknown_entities: Tally::default(),
    };
    let step = |step: XmlStep<'_>| {
        match step {
            XmlStep::Open(element) => edition.open(element),
            XmlStep::Text(content, line) => edition.text(content, line),
            XmlStep::Close => edition.close(),
            XmlStep::Whole(element) => edition.tree(&element),
        }
        Ok(())
    };
    xml::walk(text, |name| READ_WHOLE.contains(&name), step)
        .map_err(|(line, cause)| text.error(line, cause))?;
    edition.finish_parts();
    if level.is_none() && !reading.tiers.is_empty() && text.content.contains("<me:") {
        let path = text.path.display();
        let problem =
            format!("{path}: the tier is no level of Menota; these are {}", LEVELS.join(", "));
        reading.observer.advise(&Notice::new(problem, "to choose one", Setting::Tier));
    }
    if let Some(examples) = edition.unknown_entities.examples() {
        let references = count(edition.unknown_entities.total(), "reference");
        reading.observer.warn(&format!(
            "{}: {references} to entities left out; expand them: {examples}",
            text.path.display()
        ));
    }
    Ok(())
}

/// What an element is called in the summary of what was left out, if its content is the editor's
/// and not the text's.
fn left_out(element: &Element, has_edition: bool) -> Option<&'static str> {
    let is_the_editor_s =
        |kind| matches!(kind, "apparatus" | "translation" | "commentary" | "bibliography");
    Some(match &*element.name {
        "div" if has_edition && element.get("type").is_some_and(is_the_editor_s) => {
            "editor's division"
        }
        "teiHeader" => "header",
        "front" | "back" => "front or back part",
        "note" | "witDetail" | "bibl" | "figDesc" | "desc" | "metamark" | "index" => "note",
        "fw" => "page mark",
        "del" | "surplus" => "deletion",
        "facsimile" | "standOff" | "spanGrp" | "interpGrp" | "fs" => "annotation",
        // An entry that points into the text repeats its words.
        "app" if element.get("from").is_some() => "variant reading",
        "listApp" | "rdg" | "rdgGrp" | "wit" => "variant reading",
        _ => return None,
    })
}

/// Whether an element is a word divider of an inscription, or a gap of more than some letters.
fn is_between_words(element: &Element) -> bool {
    let is_a_divider =
        |attribute| element.get(attribute).is_some_and(|kind| kind.contains("interpunct"));
    match &*element.name {
        "g" => is_a_divider("type") || is_a_divider("ref"),
        "gap" => element
            .get("unit")
            .is_some_and(|unit| !unit.starts_with("char") && !unit.starts_with("letter")),
        _ => false,
    }
}

/// A `<w>`, or the parts of one that have been read so far.
#[derive(Default)]
struct TeiWord {
    form: String,
    lemma: String,
    tag: String,
    xpos: String,
    features: String,
    line: usize,
}

struct EditionReader<'a, 'p> {
    parsed: &'a mut ParsedText<'p>,
    /// The level of Menota's transcription that the user has asked for.
    level: Option<&'static str>,
    /// Whether the text stands in a division of its own, as in EpiDoc.
    has_edition: bool,
    menota_tags: Tagset,
    /// The names of the open elements that are part of the text.
    open: Vec<String>,
    /// How many open elements are left out, or lie in one that is.
    hidden: usize,
    /// Whether a word was just broken, so that white space is only the file's layout.
    is_joining: bool,
    /// The text of the `<w>` that is being read.
    word: Option<String>,
    /// A word whose last part is still to come.
    parts: Option<TeiWord>,
    unknown_entities: Tally,
}

impl EditionReader<'_, '_> {
    fn open(&mut self, element: &Element) {
        let name = &*element.name;
        let is_in = |parent: &str| self.open.iter().any(|open| open == parent);
        if self.hidden > 0 || (name == "am" && is_in("expan")) {
            self.hidden += 1;
            return;
        } else if let Some(what) = left_out(element, self.has_edition) {
            self.parsed.leave_out(what);
            self.hidden += 1;
            return;
        }
        let is_break = matches!(name, "lb" | "pb" | "cb");
        let is_inside_word = element.get("break") == Some("no")
            || matches!(element.get("type"), Some("inWord" | "worddiv" | "nobreak"))
            || element.get("rend") == Some("hyphen");
        match &mut self.word {
            Some(word) if is_break => {
                word.truncate(word.trim_end().trim_end_matches(is_break_mark).len());
                self.is_joining = true;
            }
            Some(_) => {}
            None if is_break && is_inside_word => {
                self.parsed.break_inside_word();
                self.is_joining = true;
            }
            None if name == "s" => self.parsed.set_boundary(Boundary::Sentence),
            None if is_break && self.is_joining => {}
            None if is_between_words(element) => self.parsed.space(),
            None => self.part_words(name),
        }
        // A break has no end that could part words again.
        self.open.push(if is_break { String::new() } else { name.to_owned() });
    }

    fn close(&mut self) {
        if self.hidden > 0 {
            self.hidden -= 1;
        } else if let Some(name) = self.open.pop().filter(|_| self.word.is_none()) {
            self.part_words(&name);
        }
    }

    fn part_words(&mut self, name: &str) {
        if PARAGRAPHS.contains(&name) || name == "s" {
            self.parsed.end_paragraph();
        } else if LINES.contains(&name) {
            self.parsed.new_line();
        } else if matches!(name, "forename" | "surname") {
            self.parsed.space();
        }
    }

    fn text(&mut self, content: &str, line: usize) {
        let is_in_subst = self.open.last().is_some_and(|parent| parent == "subst");
        // White space that only indents the parts of a word is no space in it.
        let is_layout = content.trim().is_empty()
            && (is_in_subst || self.is_joining || (self.word.is_some() && content.contains('\n')));
        if self.hidden > 0 || is_layout {
            return;
        }
        let kept =
            if std::mem::take(&mut self.is_joining) { content.trim_start() } else { content };
        let line = line + content[..content.len() - kept.len()].matches('\n').count();
        let unknown = |name: &str| self.unknown_entities.add(name, 1, || format!("line {line}"));
        let kept = xml::without_references(kept, unknown);
        match &mut self.word {
            Some(word) => word.push_str(&kept),
            None => self.parsed.write(&kept, line),
        }
    }

    fn tree(&mut self, element: &Element) {
        if self.hidden > 0 {
            return;
        }
        match &*element.name {
            "w" | "pc" | "punct" if self.word.is_none() => self.token(element),
            "app" if left_out(element, self.has_edition).is_none() => self.apparatus(element),
            // Some editors put an accent or a stop of the manuscript there, with nothing in its place.
            "orig" if self.word.is_some() && !element.text().contains(is_letter) => {}
            _ => {
                self.open(element);
                self.content(element);
                self.close();
            }
        }
    }

    /// Reads what an element holds, or the one of its children that stands for them all.
    fn content(&mut self, element: &Element) {
        let is_filled = |child: &&Element| !child.text().trim().is_empty();
        let mut levels =
            self.level.into_iter().chain(LEVELS).filter_map(|level| element.child(level));
        if let Some(first) = levels.clone().next() {
            let chosen =
                if self.level.is_some() { first } else { levels.find(is_filled).unwrap_or(first) };
            let others = element.children.iter().filter(|child| child.name != chosen.name);
            let others = others.filter(|child| LEVELS.contains(&&*child.name) && is_filled(child));
            self.parsed.tiers_left_out.extend(others.map(|child| child.name.clone()));
            self.content(chosen);
        } else if let Some(form) = element.child("form").filter(|_| element.name == "w") {
            self.content(form);
        } else if element.name == "choice" {
            // An empty reading takes a sign or a repeated word out, but for a whole word it may be unfinished.
            let begins_a_word =
                self.word.as_ref().map_or(!self.parsed.is_in_a_word(), String::is_empty);
            let is_unfinished = |child: &Element| {
                begins_a_word
                    && child.name != "corr"
                    && !is_filled(&child)
                    && element.text().contains(is_letter)
            };
            let usable = || element.children.iter().filter(|child| !is_unfinished(child));
            let edited = usable().find(|child| !UNEDITED.contains(&&*child.name));
            if let Some(chosen) = edited.or(usable().next()) {
                self.tree(chosen);
            }
        } else {
            let mut line = element.line;
            for node in element.nodes() {
                match node {
                    XmlNode::Text(content) => self.text(content, line),
                    XmlNode::Element(child) => {
                        self.tree(child);
                        line = child.line;
                    }
                }
            }
        }
    }

    /// Reads the editor's reading of an `<app>`, or the first if the editor prefers none.
    fn apparatus(&mut self, app: &Element) {
        let readings = app.children.iter().flat_map(|child| match &*child.name {
            "rdgGrp" => &child.children[..],
            _ => std::slice::from_ref(child),
        });
        let readings =
            Vec::from_iter(readings.filter(|child| matches!(&*child.name, "lem" | "rdg")));
        for _ in 1..readings.len() {
            self.parsed.leave_out("variant reading");
        }
        if let Some(chosen) =
            readings.iter().find(|reading| reading.name == "lem").or(readings.first())
        {
            self.content(chosen);
        }
    }

    fn token(&mut self, element: &Element) {
        self.word = Some(String::new());
        self.content(element);
        self.is_joining = false;
        let text = self.word.take().unwrap_or_default();
        let form = Vec::from_iter(text.split_whitespace()).join(" ");
        let mut word = TeiWord { form, line: element.line, ..TeiWord::default() };
        if element.name != "w" {
            return self.punctuation(word, element.get("force"));
        }
        self.annotate(&mut word, element);
        let part = element.get("part");
        if matches!(part, Some("M" | "F")) || element.get("prev").is_some() {
            word = self
                .parts
                .take()
                .map_or_else(TeiWord::default, TeiWord::without_break)
                .joined(word);
        }
        self.finish_parts();
        self.parts = Some(word);
        if !matches!(part, Some("I" | "M")) && element.get("next").is_none() {
            self.finish_parts();
        }
    }

    fn annotate(&self, word: &mut TeiWord, element: &Element) {
        let value = |name| element.get(name).unwrap_or_default().trim().to_owned();
        (word.lemma, word.features) = (value("lemma"), value("msd"));
        word.tag = if element.get("pos").is_some() { value("pos") } else { value("type") };
        // ParlaMint has the part of speech among the features.
        if let Some(tagged) = value("msd").strip_prefix("UPosTag=") {
            let (upos, features) = tagged.split_once('|').unwrap_or((tagged, ""));
            word.xpos = std::mem::replace(&mut word.tag, upos.to_owned());
            features.clone_into(&mut word.features);
        }
        // TXM has `<txm:ana type="#frlemma">`, beside a `<txm:form>`.
        for analysis in element.named("ana") {
            match analysis.get("type").unwrap_or_default() {
                kind if kind.contains("lemma") && word.lemma.is_empty() => {
                    word.lemma = analysis.text()
                }
                kind if kind.contains("pos") && word.tag.is_empty() => word.tag = analysis.text(),
                _ => {}
            }
        }
        // Menota's analysis begins with the word class: `xNC gM nS`.
        if let Some(analysis) = element.get_local("msa").filter(|_| element.get("pos").is_none()) {
            let class = analysis.split_whitespace().next().unwrap_or_default();
            self.menota_tags.upos(class).unwrap_or(class).clone_into(&mut word.tag);
            word.xpos = Vec::from_iter(analysis.split_whitespace()).join("|");
        }
    }

    fn punctuation(&mut self, mut mark: TeiWord, force: Option<&str>) {
        let may_break_a_word = mark.form.chars().all(is_break_mark) || force == Some("weak");
        if may_break_a_word && self.parsed.is_in_a_word() {
            self.parsed.write(&mark.form, mark.line);
        } else if !(may_break_a_word && self.parts.is_some()) {
            self.finish_parts();
            "PUNCT".clone_into(&mut mark.tag);
            self.parts = Some(mark);
            self.finish_parts();
        }
    }

    fn finish_parts(&mut self) {
        if let Some(TeiWord { form, lemma, tag, xpos, features, line }) = &self.parts.take()
            && !form.is_empty()
        {
            self.parsed.token(AnnotatedToken { form, lemma, tag, xpos, features }, *line);
        }
    }
}

impl TeiWord {
    fn without_break(mut self) -> Self {
        self.form.truncate(self.form.trim_end_matches(is_break_mark).len());
        self
    }

    /// Joins two parts of a word. The annotation may stand on either.
    fn joined(self, next: Self) -> Self {
        let either = |first: String, second: String| if first.is_empty() { second } else { first };
        Self {
            line: if self.form.is_empty() { next.line } else { self.line },
            form: self.form + &next.form,
            lemma: either(self.lemma, next.lemma),
            tag: either(self.tag, next.tag),
            xpos: either(self.xpos, next.xpos),
            features: either(self.features, next.features),
        }
    }
}
