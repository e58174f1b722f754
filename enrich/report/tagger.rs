//! The tables of the tagger experiment, for a terminal and for LaTeX.

use std::io::{self, Write};

use super::ReportTable;
use crate::evaluate::tagging::{Accuracy, Condition, Experiment, Figures, Gain, Interval, Turned};
use crate::files::thousands;

fn percent(value: Option<f64>) -> String {
    value.map_or("-".to_owned(), |value| format!("{value:.2}"))
}

fn interval(interval: Option<Interval>) -> String {
    interval.map_or("-".to_owned(), |Interval { gain, low, high }| {
        format!("{gain:+.2} ({low:+.2} to {high:+.2})")
    })
}

/// The table of accuracies for one kind of annotation. It has no rows if the test data lacks that
/// annotation.
fn accuracies(
    what: &str,
    conditions: &[Condition],
    figures: fn(&Condition) -> Figures,
) -> ReportTable {
    let cell = |figure: Option<Accuracy>| {
        figure.map_or("-".to_owned(), |Accuracy { accuracy, low, high }| {
            format!("{accuracy:.2} ({low:.2} to {high:.2})")
        })
    };
    let row = |condition: &Condition| {
        let Figures { overall, unknown } = figures(condition);
        overall.map(|_| vec![condition.name.clone(), cell(overall), cell(unknown)])
    };
    let title = format!("Accuracy (%) of {what}, with 95% intervals");
    ReportTable::new(
        title,
        &["Condition", "Overall", "Unknown words"],
        conditions.iter().filter_map(row),
    )
}

fn gains_in(what: &str, gains: &[Gain], figures: fn(&Gain) -> Figures<Interval>) -> ReportTable {
    let row = |gain: &Gain| {
        let Figures { overall, unknown } = figures(gain);
        overall.map(|_| {
            vec![format!("{} over {}", gain.of, gain.over), interval(overall), interval(unknown)]
        })
    };
    ReportTable::new(
        format!("Gains in {what}"),
        &["Gain of", "Overall", "Unknown words"],
        gains.iter().filter_map(row),
    )
}

pub(crate) fn tagger_tables(experiment: &Experiment) -> Vec<ReportTable> {
    let Experiment { training_words, test_words, unknown_words, conditions, gains, .. } =
        experiment;
    let [training, test, unknown] =
        [training_words, test_words, unknown_words].map(|&number| thousands(number));
    let headed = |first| {
        std::iter::once(first)
            .chain(conditions.iter().map(|condition| &*condition.name))
            .collect::<Vec<_>>()
    };
    let across = |label: String, cell: &dyn Fn(&Condition) -> String| {
        std::iter::once(label).chain(conditions.iter().map(cell)).collect::<Vec<_>>()
    };
    let (first, last) = (&conditions[0], &conditions[conditions.len() - 1]);
    let mut tables = vec![
        ReportTable::new(
            format!(
                "Accuracy (%) of UPOS on {test} words, {unknown} of them unknown, after training on {training}"
            ),
            &["Condition", "Overall", "Unknown words"],
            conditions.iter().map(|c| {
                vec![
                    c.name.clone(),
                    percent(Some(c.score.accuracy)),
                    percent(c.score.unknown_accuracy),
                ]
            }),
        ),
        ReportTable::new(
            "Gains in points, with 95% intervals by paired bootstrap over sentences",
            &["Gain of", "Overall", "Unknown words", "Fixed", "Broken"],
            gains.iter().map(|gain| {
                let [fixed, broken] =
                    [&gain.fixed, &gain.broken].map(|turned| thousands(turned.total));
                vec![
                    format!("{} over {}", gain.of, gain.over),
                    interval(gain.upos.overall),
                    interval(gain.upos.unknown),
                    fixed,
                    broken,
                ]
            }),
        ),
        accuracies("features", conditions, |condition| condition.score.features),
        gains_in("features", gains, |gain| gain.features),
        accuracies("lemmas", conditions, |condition| condition.score.lemmas),
        gains_in("lemmas", gains, |gain| gain.lemmas),
        ReportTable::new(
            "What each source of enrichment alone gains over the lexicon, in points",
            &["Source", "UPOS", "Features", "Lemmas"],
            experiment.source_gains.iter().map(|gain| {
                let intervals = [gain.upos, gain.features, gain.lemmas]
                    .map(|figures| interval(figures.overall));
                std::iter::once(gain.of.clone()).chain(intervals).collect()
            }),
        ),
        ReportTable::new(
            "Accuracy (%) by tag",
            &headed("Tag (words)"),
            first.score.by_tag.iter().filter(|tag| tag.words > 0).map(|tag| {
                across(format!("{} ({})", tag.tag, thousands(tag.words)), &|condition| {
                    percent(
                        condition
                            .score
                            .by_tag
                            .iter()
                            .find(|scored| scored.tag == tag.tag)
                            .and_then(|scored| scored.recall),
                    )
                })
            }),
        ),
        ReportTable::new(
            format!("Commonest confusions of {}", last.name),
            &["Right tag", "Tagged as", "Words"],
            last.score
                .confusions
                .iter()
                .take(5)
                .map(|(right, wrong, count)| vec![right.clone(), wrong.clone(), thousands(*count)]),
        ),
        ReportTable::new(
            "Accuracy (%) by size of the training data",
            &headed("Words"),
            first.curve.iter().enumerate().map(|(point, (words, ..))| {
                across(thousands(*words), &|c| percent(Some(c.curve[point].1)))
            }),
        ),
    ];
    let words = |verb: &str, turned: &Turned| {
        let rows = turned.commonest.iter().take(5).map(|(form, right, wrong, n)| {
            vec![form.clone(), right.clone(), wrong.clone(), thousands(*n)]
        });
        ReportTable::new(
            format!("Words most often {verb} by the lexicon"),
            &["Word", "Right tag", "Wrong tag", "Times"],
            rows,
        )
    };
    tables.extend(
        gains
            .first()
            .into_iter()
            .flat_map(|gain| [words("fixed", &gain.fixed), words("broken", &gain.broken)]),
    );
    tables.retain(|table| table.rows.len() > 1);
    tables
}

pub(crate) fn write_tagger_latex(out: &mut impl Write, experiment: &Experiment) -> io::Result<()> {
    write!(
        out,
        "{}",
        tagger_tables(experiment).iter().map(ReportTable::latex).collect::<Vec<_>>().join("\n")
    )
}
