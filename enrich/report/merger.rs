//! The tables of a merger's report.

use super::ReportTable;
use crate::evaluate::LexiconCoverage;
use crate::files::{percent, thousands};
use crate::lexicon::Remark;
use crate::merge::MergeStatistics;

const EXAMPLES: usize = 3;

fn row(name: &str, numbers: impl IntoIterator<Item = usize>) -> Vec<String> {
    std::iter::once(name.to_owned()).chain(numbers.into_iter().map(thousands)).collect()
}

/// What each source brought, where valency came from, and what the result covers.
pub(crate) fn headline_tables(
    account: &MergeStatistics,
    coverage: &[LexiconCoverage],
) -> Vec<ReportTable> {
    let sources = account.sources.iter().map(|source| {
        row(
            &source.name,
            [
                source.entries,
                source.forms,
                source.new,
                source.fused,
                source.unaligned,
                source.ghosts,
                source.skipped,
            ],
        )
    });
    let header = ["Source", "Entries", "Forms", "New", "Fused", "Unaligned", "Ghosts", "Skipped"];
    let parts = account
        .parts_of_speech
        .iter()
        .map(|(upos, part)| (&**upos, [part.lexemes, part.spellings, part.inflections]));
    let total = [0, 1, 2].map(|column| parts.clone().map(|(_, numbers)| numbers[column]).sum());
    let parts = parts.chain([("All", total)]).map(|(name, numbers)| row(name, numbers));
    let mut tables = vec![
        ReportTable::new("What each source brought", &header, sources),
        ReportTable::new(
            "The lexicon",
            &["Part of speech", "Lexemes", "Distinct spellings", "Forms and tags"],
            parts,
        ),
    ];
    if !account.steps.is_empty() {
        tables.push(steps_table(account));
    }
    if !coverage.is_empty() {
        tables.push(coverage_table(coverage));
    }
    tables
}

fn steps_table(account: &MergeStatistics) -> ReportTable {
    let steps = account.steps.iter().map(|step| {
        let shares = [step.exact, step.overlapping, step.transitive]
            .map(|count| percent(count, step.checked));
        row(step.step.name(), [step.verbs, step.checked]).into_iter().chain(shares).collect()
    });
    let header = [
        "Step",
        "Verbs given frames",
        "Labelled verbs",
        "Same labels",
        "One in common",
        "“Transitive” is exact",
    ];
    ReportTable::new(
        "Valency by step, and each step alone against the dictionaries' labels",
        &header,
        steps,
    )
}

pub(crate) fn coverage_table(figures: &[LexiconCoverage]) -> ReportTable {
    let row = |&LexiconCoverage {
                   ref lexicon, types, known_types, tokens, known_tokens, ..
               }: &LexiconCoverage| {
        let shares = [percent(known_types, types), percent(known_tokens, tokens)];
        [lexicon.clone()]
            .into_iter()
            .chain(shares)
            .chain([types - known_types, tokens - known_tokens].map(thousands))
            .collect()
    };
    let caption = format!(
        "Coverage of {} tokens and {} types",
        thousands(figures[0].tokens),
        thousands(figures[0].types)
    );
    let header = ["Lexicon", "Types known", "Tokens known", "Unknown types", "Unknown tokens"];
    ReportTable::new(caption, &header, figures.iter().map(row))
}

/// The tables that follow the headline ones. A table with no rows is left out.
pub(crate) fn detailed_tables(account: &MergeStatistics, remarks: &[Remark]) -> Vec<ReportTable> {
    let MergeStatistics { sources, classes, frames, defaults, propositions, .. } = account;
    let names: Vec<&str> =
        ["Source"].into_iter().chain(sources.iter().map(|source| &*source.name)).collect();
    let overlaps = sources.iter().map(|source| row(&source.name, source.overlaps.iter().copied()));
    let remarked = account.remarks.iter().map(|(&kind, &times)| {
        let examples = remarks.iter().filter(|remark| remark.kind == kind).take(EXAMPLES);
        let examples: Vec<String> =
            examples.map(|remark| format!("{} ({})", remark.subject, remark.place)).collect();
        vec![kind.to_owned(), thousands(times), examples.join("\n")]
    });
    let expanded = sources.iter().map(|source| (&*source.name, source.expanded_frames)).chain([
        ("Their union", frames.united),
        ("With transferred frames and defaults", frames.completed),
        ("Factorised (greedily)", frames.factorised),
    ]);
    let expanded =
        expanded.filter(|_| frames.completed > 0).map(|(name, count)| row(name, [count]));
    let classes = classes.iter().map(|mapping| {
        vec![
            mapping.source.clone(),
            mapping.from.clone(),
            mapping.onto.clone(),
            thousands(mapping.agreeing),
            thousands(mapping.exceptions),
        ]
    });
    let retagged = sources
        .iter()
        .filter(|source| source.retagged > 0)
        .map(|source| row(&source.name, [source.retagged]));
    let tables = [
        ReportTable::new("Lexemes that two sources share", &names, overlaps),
        ReportTable::new(
            "Left for review, in report.html",
            &["Method", "Propositions"],
            propositions.iter().map(|(name, &count)| row(name, [count])),
        ),
        ReportTable::new(
            "Conflicts and other remarks, all in remarks.tsv",
            &["Remark", "Times", "Examples"],
            remarked,
        ),
        ReportTable::new("Expanded frames", &["Of", "Frames"], expanded),
        ReportTable::new(
            "Defaults",
            &["Part of speech", "Valency", "Lexemes"],
            defaults
                .iter()
                .map(|(upos, value, count)| vec![upos.clone(), value.clone(), thousands(*count)]),
        ),
        ReportTable::new(
            "Entries that took an earlier source's tags for their own",
            &["Source", "Entries"],
            retagged,
        ),
        ReportTable::new(
            "Inflection classes",
            &["Source", "Its class", "Maps onto", "Lemmas that agree", "Exceptions"],
            classes,
        ),
    ];
    tables.into_iter().filter(|table| table.rows.len() > 1).collect()
}
