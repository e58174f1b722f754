//! TEI editions, tokenised with `<w>` or not, with those of Menota, TXM, Pyrrha and TEITOK.

mod elements;
mod survey;
mod word;

use self::elements::{Break, LINES, PARAGRAPHS, is_between_words, left_out};
use self::survey::EditionSurvey;
use self::word::TeiWord;
use super::{ParsedText, TextProbe};
use crate::corpus::Boundary;
use crate::files::{InputError, Notice, Setting, Tally, TextFile, count};
use crate::formats::xml::{self, Element, XmlNode, XmlStep};
use crate::formats::{ReadOptions, Tagset};
use crate::text::{is_break_mark, is_letter};

const MENOTA_TAGS: (&str, &str) =
    ("models/tagsets/menota.tsv", include_str!("../../../../models/tagsets/menota.tsv"));

/// Elements that are understood only when all that they hold is at hand.
const READ_WHOLE: [&str; 6] = ["w", "tok", "pc", "punct", "choice", "app"];
/// Children of `<choice>` that give way to an edited sibling.
const UNEDITED: [&str; 4] = ["sic", "orig", "abbr", "am"];
/// Menota's levels of transcription, the most regular first.
const LEVELS: [&str; 4] = ["norm", "dipl", "facs", "pal"];
/// TEITOK's attributes for a token with its abbreviations expanded, and for one without markup.
const TEITOK_FORMS: [&str; 2] = ["fform", "form"];
/// TEITOK's form of a token that is not there at this level.
const TEITOK_DELETED: &str = "--";

pub(super) fn recognises(probe: &TextProbe<'_>) -> bool {
    let start = probe.start();
    let is_fragment = probe.has_root(&["text", "body", "div", "lg", "p", "ab"])
        && ["<p>", "<p ", "<l>", "<l ", "<w>", "<w ", "<tok>", "<tok ", "<lb", "<ab"]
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
        tiers: reading.tiers,
        survey: EditionSurvey::of(text)?,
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

struct EditionReader<'a, 'p> {
    parsed: &'a mut ParsedText<'p>,
    /// The level of Menota's transcription that the user has asked for.
    level: Option<&'static str>,
    /// What the user has asked for, which may be an attribute of TEITOK's tokens.
    tiers: &'a [String],
    survey: EditionSurvey,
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
        } else if let Some(what) = left_out(element, &self.survey) {
            self.parsed.leave_out(what);
            self.hidden += 1;
            return;
        }
        let kind_of_break = Break::of(element);
        match (&mut self.word, kind_of_break) {
            (Some(word), Some(Break::BetweenWords)) => word.push(' '),
            (Some(word), Some(_)) => {
                word.truncate(word.trim_end().trim_end_matches(is_break_mark).len());
                self.is_joining = true;
            }
            (Some(_), None) => {}
            (None, Some(Break::InsideWord)) => {
                self.parsed.break_inside_word();
                self.is_joining = true;
            }
            (None, Some(_)) if self.is_joining => {}
            (None, Some(Break::BetweenWords)) => self.parsed.break_between_words(),
            (None, Some(Break::Unspecified)) => self.parsed.new_line(),
            (None, None) if name == "s" => self.parsed.set_boundary(Boundary::Sentence),
            (None, None) if is_between_words(element) => self.parsed.space(),
            (None, None) => self.part_words(name),
        }
        self.open.push(name.to_owned());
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
        let is_among_parts =
            self.open.last().is_some_and(|parent| matches!(&**parent, "subst" | "ruby"));
        // White space that only indents the parts of a word is no space in it.
        let is_layout = content.trim().is_empty()
            && (is_among_parts
                || self.is_joining
                || (self.word.is_some() && content.contains('\n')));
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
            "tok" if self.word.is_none() => self.teitok_token(element),
            "app" if left_out(element, &self.survey).is_none() => self.apparatus(element),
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

    /// The text of an element that is one token.
    fn form(&mut self, element: &Element) -> String {
        self.word = Some(String::new());
        self.content(element);
        self.is_joining = false;
        let text = self.word.take().unwrap_or_default();
        Vec::from_iter(text.split_whitespace()).join(" ")
    }

    fn token(&mut self, element: &Element) {
        let mut word = TeiWord::new(self.form(element), element);
        if element.name != "w" {
            return self.punctuation(word, element.get("force"));
        }
        word.annotate(element, self.survey.take_analysis(element), &self.menota_tags);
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

    /// Reads a `<tok>`. A contraction gives the words that its `<dtok>`s spell out, as in CoNLL-U.
    fn teitok_token(&mut self, token: &Element) {
        let mut words = Vec::new();
        for part in token.named("dtok") {
            words.push((self.teitok_form(part), part));
        }
        if words.is_empty() || words.iter().any(|(form, _)| form.is_empty()) {
            words = vec![(self.teitok_form(token), token)];
        }
        self.finish_parts();
        for (form, element) in words {
            if form == TEITOK_DELETED && element.text().trim() != TEITOK_DELETED {
                self.parsed.leave_out("deletion");
                continue;
            }
            let mut word = TeiWord::new(form, element);
            word.annotate(element, None, &self.menota_tags);
            self.parts = Some(word);
            self.finish_parts();
        }
    }

    fn teitok_form(&mut self, token: &Element) -> String {
        let names = self.tiers.iter().map(String::as_str).chain(TEITOK_FORMS);
        let mut forms = names.filter_map(|name| token.get(name)).map(str::trim);
        match forms.find(|form| !form.is_empty()) {
            Some(form) => form.to_owned(),
            None => self.form(token),
        }
    }

    fn punctuation(&mut self, mut mark: TeiWord, force: Option<&str>) {
        let may_break_a_word = mark.form.chars().all(is_break_mark) || force == Some("weak");
        if may_break_a_word && self.parsed.is_in_a_word() {
            self.parsed.write(&mark.form, mark.line);
        } else if !(may_break_a_word && self.parts.is_some()) {
            self.finish_parts();
            "PUNCT".clone_into(&mut mark.analysis.tag);
            self.parts = Some(mark);
            self.finish_parts();
        }
    }

    fn finish_parts(&mut self) {
        if let Some(word) = self.parts.take() {
            word.add_to(self.parsed);
        }
    }
}
