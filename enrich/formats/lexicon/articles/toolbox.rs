//! Toolbox's dictionaries, with the markers of MDF or the user's own.

use std::ops::Range;
use std::sync::LazyLock;

use regex::Regex;

use super::{
    Anchor, Article, ArticleSection, ArticleSyntax, Articles, FollowUp, GLOSS, NameSlots, Slot,
    Statement, Topic, is_number, tidy,
};
use crate::files::{InputError, Notice, Overrides, Setting, TextFile, embedded_rows};
use crate::formats::sfm;
use crate::lexicon::Field;

pub(in crate::formats::lexicon) const SYNTAX: ArticleSyntax = ArticleSyntax {
    name: "Toolbox",
    read: |text, given| read(text, given, false),
    read_version_2: |text, given| read(text, given, true),
    statement,
    article,
    follow_up: |_, _| Ok(FollowUp::default()),
    links_by_id: false,
    is_xml: false,
};

/// A marker, its role, and the tag of the forms that it gives.
static MARKERS: LazyLock<Vec<[&str; 3]>> = LazyLock::new(|| {
    embedded_rows(include_str!("../../../../models/toolbox-markers.tsv")).collect()
});
/// A change of typeface, as in `|fv{word}`.
static INLINE_CODE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\|[a-z]+\{([^{}]*)\}").expect("the pattern is tested"));
/// The markers that show a file to be an interlinear text.
const TEXT_MARKERS: [&str; 4] = ["tx", "t", "mb", "ref"];
const LIST_SEPARATORS: [char; 2] = [',', ';'];
/// What stands for the rest of the word, where a paradigm gives only an ending or a prefix.
const AFFIX_MARKS: [char; 8] = ['-', '\u{2010}', '\u{2011}', '–', '—', '=', '~', '…'];
/// The column of such endings and prefixes.
const AFFIXES: &str = "affixes";
/// MDF's comments on a variant, and its glosses of a form and of a related word, by the role of the
/// field that they follow.
const COMMENTS: [(&str, [&str; 3]); 3] = [
    ("variant", ["ve", "vn", "vr"]),
    ("forms", ["pde", "pdn", "pdr"]),
    ("synonyms", ["le", "ln", "lr"]),
];

/// The user's marker for a role, or else the usual one.
fn marker_for<'a>(role: &str, given: &'a Overrides) -> Option<&'a str> {
    let chosen = given.get(role).map(|marker| marker.trim_start_matches('\\'));
    chosen.or_else(|| {
        MARKERS.iter().find(|[_, listed, _]| *listed == role).map(|[marker, ..]| *marker)
    })
}

/// The role of a marker, and its tag. One that has no role names a column.
fn role_of<'a>(marker: &str, given: &'a Overrides) -> Option<(&'a str, &'static str)> {
    let chosen = given.iter().find(|(_, named)| named.trim_start_matches('\\') == marker);
    let usual = || {
        MARKERS.iter().find(|[listed, ..]| *listed == marker).map(|[_, role, tag]| (*role, *tag))
    };
    // Where the user has named a marker for the lemma or the part of speech, there is no other.
    let is_free = |(role, _): &(&str, &str)| {
        !(matches!(*role, "lemma" | "upos") && given.contains_key(*role))
    };
    chosen.map(|(role, _)| (&**role, "")).or_else(|| usual().filter(is_free))
}

pub(in crate::formats::lexicon) fn recognises(text: &TextFile, given: &Overrides) -> bool {
    const LINES: usize = 2000;
    let markers = Vec::from_iter(text.content.lines().take(LINES).filter_map(sfm::marker_of));
    let has = |role| marker_for(role, given).is_some_and(|marker| markers.contains(&marker));
    let is_a_text = TEXT_MARKERS.iter().any(|marker| markers.contains(marker));
    let begins_with_a_reference = markers
        .iter()
        .find(|marker| !marker.starts_with('_'))
        .is_some_and(|first| matches!(*first, "id" | "ref"));
    let is_marked = text.content.trim_start().lines().next().and_then(sfm::marker_of).is_some();
    (has("lemma") && !(is_a_text && begins_with_a_reference))
        || (is_marked && !is_a_text && markers.len() > 1)
}

/// A record begins with the user's marker, with that of MDF, or else with the first of the file.
pub(in crate::formats::lexicon) fn settle_record_marker(text: &TextFile, given: &mut Overrides) {
    let mut markers =
        text.content.lines().filter_map(sfm::marker_of).filter(|marker| !marker.starts_with('_'));
    if !given.contains_key("lemma")
        && !markers.clone().any(|marker| Some(marker) == marker_for("lemma", given))
        && let Some(first) = markers.next()
    {
        given.insert("lemma".to_owned(), first.to_owned());
    }
}

/// Version 2 read the bare endings of a paradigm as forms.
fn read(text: &TextFile, given: &Overrides, is_version_2: bool) -> Result<Articles, InputError> {
    let fields = sfm::fields(&text.content);
    let role = |field: &sfm::MarkedField<'_>| role_of(field.marker, given).map(|(role, _)| role);
    let begins_article =
        |field: &sfm::MarkedField<'_>| matches!(role(field), Some("lemma" | "subentry"));
    let Some(first) = fields.iter().position(begins_article) else {
        let marker = marker_for("lemma", given).unwrap_or_default();
        let problem = format!("no record begins with \\{marker}");
        let cause = Notice::new(problem, "to name the marker of lemmas", Setting::Column("lemma"));
        return Err(InputError::new(&text.path, cause));
    };
    let mut read = Articles::default();
    for (role, marker) in given {
        let marker = marker.trim_start_matches('\\');
        if fields.iter().all(|field| field.marker != marker) {
            read.doubt(
                1,
                &format!("no field has the marker \\{marker}, which was given for `{role}`"),
            );
        }
    }
    for field in &fields {
        if field.value.lines().skip(1).any(|line| sfm::marker_of(line.trim_start()).is_some()) {
            read.doubt(field.line, "an indented marker, read as more of the field above it");
        }
    }
    for record in fields[first..].chunk_by(|_, next| !begins_article(next)) {
        let last = &record[record.len() - 1];
        read.end = Some(after(last, &text.content, "\n\n"));
        if record[0].value.trim().is_empty() {
            let content = &text.content[record[0].span.start..last.span.end];
            read.skip(record[0].line, "an entry with no lemma", content);
        } else {
            read.articles.push(read_record(record, &text.content, given, is_version_2));
        }
    }
    Ok(read.with_inherited_labels())
}

/// The place after a field. Spaces at the end of the field's line stay on that line.
fn after(field: &sfm::MarkedField<'_>, file: &str, separator: &str) -> Anchor {
    let offset = file.len() - file[field.span.end..].trim_start_matches([' ', '\t']).len();
    Anchor { offset, separator: separator.to_owned(), prefix: String::new() }
}

fn value_span(field: &sfm::MarkedField<'_>) -> Range<usize> {
    field.span.end - field.value.len()..field.span.end
}

fn name_slots(record: &[sfm::MarkedField<'_>], file: &str, given: &Overrides) -> NameSlots {
    let with_role = |role: &'static str| {
        let has_role = move |field: &&sfm::MarkedField<'_>| {
            role_of(field.marker, given).is_some_and(|(found, _)| found == role)
                && !field.value.is_empty()
        };
        record.iter().filter(has_role)
    };
    let new_field =
        |role, span| Some(Slot::between(span, &format!("\n\\{} ", marker_for(role, given)?), ""));
    let number = with_role("homograph").next();
    let [after_head, after_name] = [&record[0], number.unwrap_or(&record[0])].map(|field| {
        let offset = after(field, file, "").offset;
        offset..offset
    });
    let label =
        |field: &sfm::MarkedField<'_>| (Some(tidy(field.value)), Slot::bare(value_span(field)));
    let mut labels = Vec::from_iter(with_role("upos").map(label));
    if labels.is_empty() {
        labels.extend(new_field("upos", after_name).map(|slot| (None, slot)));
    }
    let number = match number {
        // The slot takes in the line break before the field, which goes too if the number does.
        Some(field) => {
            new_field("homograph", file[..field.span.start].trim_end().len()..field.span.end)
        }
        None => new_field("homograph", after_head),
    };
    NameSlots { word: vec![Slot::bare(value_span(&record[0]))], number, labels }
}

/// Whether a form is only a part of a word. The forms of an affix have the mark that it has itself.
fn is_bare_affix(form: &str, headword: &str) -> bool {
    let form = form.trim_matches(['(', ')']);
    (form.starts_with(AFFIX_MARKS) && !headword.starts_with(AFFIX_MARKS))
        || (form.ends_with(AFFIX_MARKS) && !headword.ends_with(AFFIX_MARKS))
}

/// The span of a field with the label before it and the comments after it, which would be read as
/// its neighbour's if it went without them.
fn bundle(
    record: &[sfm::MarkedField<'_>],
    index: usize,
    role: &str,
    given: &Overrides,
) -> Range<usize> {
    let (previous, field) = (&record[index - 1], &record[index]);
    let markers = COMMENTS.iter().find(|(owner, _)| *owner == role).map(|(_, markers)| markers);
    let is_comment = |next: &&sfm::MarkedField<'_>| {
        markers.is_some_and(|markers| markers.contains(&next.marker))
            && role_of(next.marker, given).is_none()
    };
    let comments = record[index + 1..].iter().take_while(is_comment).count();
    let has_sibling =
        record.get(index + comments + 1).is_some_and(|next| next.marker == field.marker);
    let is_labelled = match role {
        "forms" => {
            role_of(previous.marker, given).is_some_and(|(role, _)| role == "paradigm_label")
        }
        "synonyms" => (previous.marker, field.marker) == ("lf", "lv") && !has_sibling,
        _ => false,
    };
    let first = if is_labelled { previous } else { field };
    first.span.start..record[index + comments].span.end
}

fn read_record(
    record: &[sfm::MarkedField<'_>],
    file: &str,
    given: &Overrides,
    is_version_2: bool,
) -> Article {
    let head = &record[0];
    let mut article = Article {
        word: tidy(head.value),
        line: head.line,
        span: head.span.start..record[record.len() - 1].span.end,
        slots: name_slots(record, file, given),
        ..Article::default()
    };
    article.common.end = Some(after(head, file, "\n"));
    let role_at = |field: &sfm::MarkedField<'_>| role_of(field.marker, given).unwrap_or_default().0;
    // MDF numbers the senses of a part of speech. FLEx gives each numbered sense its part of speech.
    let senses_come_first =
        record.iter().map(role_at).find(|role| matches!(*role, "upos" | "sense_number"))
            == Some("sense_number");
    let mut awaits_label = false;
    for (index, field) in record.iter().enumerate().skip(1) {
        let previous = &record[index - 1];
        let (mut role, tag) = role_of(field.marker, given).unwrap_or_default();
        let mut value = tidy(&INLINE_CODE.replace_all(field.value, "$1"));
        if role == "sense_number" && senses_come_first {
            let labels =
                article.sections.last().map(|last| last.labels.clone()).unwrap_or_default();
            article.sections.push(ArticleSection { labels, ..ArticleSection::default() });
            awaits_label = true;
        } else if role == "upos" && !value.is_empty() {
            if std::mem::take(&mut awaits_label)
                && let Some(sense) = article.sections.last_mut()
            {
                sense.labels = vec![value.clone()];
            } else {
                article.sections.push(ArticleSection {
                    labels: vec![value.clone()],
                    ..ArticleSection::default()
                });
            }
        } else if let Some(synonym) = synonym_by_function(previous, field) {
            (role, value) = (Field::Synonyms.name(), tidy(synonym));
        }
        let section = article.sections.last_mut().unwrap_or(&mut article.common);
        // The date stamp stays last in its record.
        if role != "date" {
            section.end = Some(after(field, file, "\n"));
            if !section.labels.is_empty() || awaits_label {
                section.span.get_or_insert(field.span.clone()).end = field.span.end;
            }
        }
        let fact = Field::ALL.into_iter().find(|fact| fact.name() == role).map(Topic::Fact);
        let topic = match (fact, role) {
            (Some(fact), _) => fact,
            (None, "variant") => Topic::Variant,
            (None, "homograph") if is_number(&value) => {
                article.number = value;
                continue;
            }
            (None, "upos" | "paradigm_label" | "sense_number" | "date") => continue,
            (None, "" | "homograph") => Topic::column(field.marker),
            (None, heading) => Topic::column(heading),
        };
        let is_labelled = topic == Topic::Fact(Field::Forms)
            && role_of(previous.marker, given).is_some_and(|(role, _)| role == "paradigm_label");
        let span = Some(bundle(record, index, role, given));
        if matches!(topic, Topic::Column(_) | Topic::Fact(Field::Valency)) {
            let value_span = Some(value_span(field));
            section.push(Statement {
                span,
                value_span,
                ..Statement::new(topic, &value, field.line)
            });
            continue;
        }
        let tag = if is_labelled { tidy(previous.value) } else { tag.to_owned() };
        for item in value.split(LIST_SEPARATORS) {
            if topic == Topic::Fact(Field::Forms)
                && !is_version_2
                && is_bare_affix(item.trim(), &article.word)
            {
                let affix =
                    if tag.is_empty() { tidy(item) } else { format!("{} ({tag})", tidy(item)) };
                let said = Statement::new(Topic::column(AFFIXES), &affix, field.line);
                section.push(Statement { span: span.clone(), ..said });
                continue;
            }
            let said = Statement::new(topic.clone(), &with_joined_number(item.trim()), field.line);
            let value_span = (item == field.value).then(|| value_span(field));
            section
                .push(Statement { span: span.clone(), value_span, ..said }.tagged([tag.clone()]));
        }
    }
    article.gloss_by_definitions();
    article
}

/// A lexical function is written `\lf Syn = word`, or `\lf Syn` and then `\lv word`.
fn synonym_by_function<'a>(
    previous: &sfm::MarkedField<'a>,
    field: &sfm::MarkedField<'a>,
) -> Option<&'a str> {
    let (function, word) = match (previous.marker, field.marker) {
        (_, "lf") => field.value.split_once('=')?,
        ("lf", "lv") => (previous.value, field.value),
        _ => return None,
    };
    function.trim().to_lowercase().starts_with("syn").then_some(word)
}

/// A reference may set a homograph number off, as in `tamo 2` or `tamo_2`.
fn with_joined_number(reference: &str) -> String {
    match reference.rsplit_once([' ', '_']) {
        Some((word, number)) if is_number(number) => [word, number].concat(),
        _ => reference.to_owned(),
    }
}

fn statement(statement: &Statement, article: &Article, given: &Overrides) -> Option<String> {
    let Statement { topic, value, tags, .. } = statement;
    let marker = match topic {
        Topic::Fact(Field::Valency) => marker_for(Field::Valency.name(), given)?,
        Topic::Column(heading) if heading == GLOSS => marker_for(GLOSS, given)?,
        Topic::Column(heading) => marker_for(heading, given).or_else(|| {
            let is_marker = sfm::marker_of(&format!("\\{heading}")) == Some(heading);
            (is_marker && role_of(heading, given).is_none()).then_some(heading)
        })?,
        // A value that holds a separator would be read back as a list.
        _ if value.contains(LIST_SEPARATORS) => return None,
        Topic::Fact(Field::Forms) if is_bare_affix(value, &article.word) => return None,
        Topic::Fact(field) => marker_for(field.name(), given)?,
        Topic::Variant => marker_for("variant", given)?,
        Topic::FormOf => return None,
    };
    let field = format!("\\{marker} {}", tidy(value));
    let label = marker_for("paradigm_label", given)?;
    let labelled =
        Vec::from_iter(tags.iter().map(|tag| format!("\\{label} {}\n{field}", tidy(tag))));
    Some(if labelled.is_empty() { field } else { labelled.join("\n") })
}

fn article(article: &Article, given: &Overrides) -> Vec<String> {
    let label = article.common.labels.first().map_or("", String::as_str);
    let mut lines = Vec::new();
    for (role, value) in
        [("lemma", &*article.word), ("homograph", &article.number), ("upos", label)]
    {
        if let Some(marker) = marker_for(role, given).filter(|_| !value.is_empty()) {
            lines.push(format!("\\{marker} {}", tidy(value)));
        }
    }
    lines.extend(
        article.common.statements.iter().filter_map(|said| statement(said, article, given)),
    );
    lines
}
