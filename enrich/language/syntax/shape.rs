//! Frames as a sentence shows them, by which lexicons and treebanks can be compared.

use std::collections::BTreeSet;
use std::fmt;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Argument, Frame, NAMES, frame_for_label, frame_of};
use crate::files::embedded_rows;

/// The most shapes that one frame is expanded into.
const MAX_SHAPES: usize = 10_000;

static SHOWS_AS: LazyLock<FxHashMap<&str, Vec<&str>>> = LazyLock::new(|| {
    let rows = embedded_rows(include_str!("../../../models/realisations.tsv"));
    rows.map(|[name, shown]| (name, shown.split_whitespace().collect())).collect()
});

static ARGUMENTS: LazyLock<Vec<[&str; 3]>> =
    LazyLock::new(|| embedded_rows(include_str!("../../../models/complements.tsv")).collect());

/// The complements of a verb, without their functions or their order. The subject is left out.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Shape {
    pub(crate) is_pronominal: bool,
    /// Such as `sn`, `à-sn`, `de-sinf` and `scompl`.
    pub(crate) complements: BTreeSet<String>,
}

impl Shape {
    pub(crate) const OBJECT: &str = "sn";
    pub(crate) const CLAUSE: &str = "scompl";
    pub(crate) const INFINITIVE: &str = "sinf";
    /// An adjective or a noun that is said of another argument.
    pub(crate) const ATTRIBUTE: &str = "sa";

    /// Whether it is a shape of a transitive verb, whose object is optional.
    pub(crate) fn is_plain(&self) -> bool {
        !self.is_pronominal && self.complements.iter().all(|name| name == Self::OBJECT)
    }

    fn with(&self, complement: &str) -> Self {
        let mut longer = self.clone();
        longer.complements.insert(complement.to_owned());
        longer
    }

    /// The shape as a frame in Alexina's notation.
    pub(crate) fn frame(&self) -> Frame {
        let argument = |function: &str, realisations: &[&str]| Argument {
            function: function.into(),
            realisations: realisations.iter().map(|&name| name.into()).collect(),
            optional: false,
        };
        let mut frame =
            Frame { arguments: vec![argument("Suj", &NAMES.subject)], clitics: String::new() };
        if self.is_pronominal {
            frame.clitics.push_str(NAMES.reflexive());
        }
        for complement in &self.complements {
            frame.add(match ARGUMENTS.iter().find(|[name, ..]| name == complement) {
                Some([_, function, realisations]) => {
                    argument(function, &Vec::from_iter(realisations.split(' ')))
                }
                None => argument("Obl", &[complement]),
            });
        }
        frame.sort();
        frame
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.is_pronominal {
            write!(f, "{} ", NAMES.reflexive())?;
        }
        f.write_str("V")?;
        self.complements.iter().try_for_each(|complement| write!(f, " {complement}"))
    }
}

fn shown(realisation: &str) -> Vec<&str> {
    // `__L` and the like only say where a realisation came from.
    let name = realisation.split_once("__").map_or(realisation, |(name, _)| name);
    SHOWS_AS.get(name).cloned().unwrap_or_else(|| vec![name])
}

/// One occurrence of a verb. `is_pronominal` means only that it has a reflexive clitic.
#[derive(Clone, Debug, Default)]
pub(crate) struct Observed {
    pub(crate) shape: Shape,
    /// Phrases that may be complements, or may be adjuncts.
    pub(crate) doubtful: BTreeSet<String>,
}

impl Observed {
    /// The first way in which a realisation shows.
    pub(crate) fn name_of(realisation: &str) -> &str {
        shown(realisation).first().copied().unwrap_or(realisation)
    }
}

/// All that some frames allow.
#[derive(Clone, Debug, Default)]
pub(crate) struct Shapes(pub(crate) BTreeSet<Shape>);

impl Shapes {
    /// The shapes that a lexeme's valency allows, whether it has frames or labels.
    pub(crate) fn of<'a>(values: impl IntoIterator<Item = &'a str>) -> Self {
        Self::expanding(values, shown)
    }

    /// The shapes of a valency with each realisation shown only in its first way, so that a
    /// locative counts once.
    pub(crate) fn plain<'a>(values: impl IntoIterator<Item = &'a str>) -> Self {
        Self::expanding(values, |name| shown(name).into_iter().take(1).collect())
    }

    fn expanding<'a>(
        values: impl IntoIterator<Item = &'a str>,
        shown: fn(&str) -> Vec<&str>,
    ) -> Self {
        let mut all = BTreeSet::new();
        for (frame, _) in
            values.into_iter().filter_map(|value| frame_of(frame_for_label(value).unwrap_or(value)))
        {
            let mut shapes =
                vec![Shape { is_pronominal: frame.is_pronominal(), ..Shape::default() }];
            for Argument { function, realisations, optional } in
                frame.arguments.iter().filter(|argument| argument.function != "Suj")
            {
                let names = realisations.iter().flat_map(|name| shown(name));
                let is_attribute = |name: &str| function == "Att" && name == Shape::OBJECT;
                let names: BTreeSet<&str> = names
                    .map(|name| if is_attribute(name) { Shape::ATTRIBUTE } else { name })
                    .collect();
                let longer =
                    shapes.iter().flat_map(|shape| names.iter().map(|name| shape.with(name)));
                let shorter = shapes.iter().filter(|_| *optional || names.is_empty()).cloned();
                shapes = shorter.chain(longer).take(MAX_SHAPES).collect();
            }
            all.extend(shapes);
        }
        Self(all)
    }

    /// Whether some shape allows an observed use. A reflexive clitic may also stand for an object
    /// or a dative.
    pub(crate) fn licenses(&self, Observed { shape, doubtful }: &Observed) -> bool {
        let plain = Shape { is_pronominal: false, ..shape.clone() };
        let pronouns = [Shape::OBJECT, Observed::name_of(NAMES.dative_pronoun)].into_iter();
        let readings = pronouns.filter(|_| shape.is_pronominal).map(|pronoun| plain.with(pronoun));
        readings.chain([shape.clone()]).any(|seen| {
            self.0.iter().any(|allowed| {
                allowed.is_pronominal == seen.is_pronominal
                    && allowed.complements.is_superset(&seen.complements)
                    && allowed
                        .complements
                        .difference(&seen.complements)
                        .all(|other| doubtful.contains(other))
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn optional_arguments_clitics_and_labels() {
        let shapes = Shapes::of(["<Suj:sn,Obj:cla|sn,Objà:(cld__D)>;%actif", "pronominal"]);
        assert_eq!(
            Vec::from_iter(shapes.0.iter().map(Shape::to_string)),
            ["V sn", "V sn à-sn", "se V"]
        );
        let seen = |is_pronominal, complements: &[&str]| {
            let complements = complements.iter().map(|&name| name.into()).collect();
            shapes.licenses(&Observed {
                shape: Shape { is_pronominal, complements },
                ..Observed::default()
            })
        };
        assert!(seen(true, &["à-sn"]) && seen(false, &["sn"]));
        assert!(!seen(false, &[]) && !seen(false, &["sn", "de-sn"]));
    }
}
