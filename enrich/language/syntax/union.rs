//! The union of frames: expand, unite, factorise again (Molinero, Sagot and Nicolas, section 4.4).

use std::collections::BTreeSet;

use super::{Argument, Frame};

/// A frame that stands for more fully specified frames than this is not expanded.
const MAX_EXPANSIONS: usize = 10_000;

/// One way to fill a function: nothing, or one realisation, which is empty for a bare argument.
type Filler<'a> = Option<&'a str>;
/// For each function, the fillers that may be combined freely.
type Product<'a> = Vec<BTreeSet<Filler<'a>>>;

fn fillers(argument: &Argument) -> impl Iterator<Item = Filler<'_>> {
    let bare = argument.realisations.is_empty().then_some("");
    let present = argument.realisations.iter().map(|name| &**name).chain(bare);
    present.map(Some).chain(argument.optional.then_some(None))
}

fn combinations<'a>(product: &Product<'a>) -> Vec<Vec<Filler<'a>>> {
    product.iter().fold(vec![Vec::new()], |starts, choices| {
        starts
            .iter()
            .flat_map(|start| choices.iter().map(move |&next| [start, &[next][..]].concat()))
            .collect()
    })
}

impl Frame {
    /// Whether it is small enough, and has each function once.
    pub(crate) fn can_be_expanded(&self) -> bool {
        let functions: BTreeSet<_> =
            self.arguments.iter().map(|argument| &argument.function).collect();
        let size = self
            .arguments
            .iter()
            .fold(1, |size: usize, argument| size.saturating_mul(fillers(argument).count()));
        functions.len() == self.arguments.len() && size <= MAX_EXPANSIONS
    }
}

/// The fully specified frames that some frames stand for. All have the same clitics.
pub(crate) struct Expansion<'a> {
    functions: Vec<&'a str>,
    clitics: &'a str,
    frames: BTreeSet<Vec<Filler<'a>>>,
}

impl<'a> Expansion<'a> {
    /// Expands some frames. Each must be one that [can be expanded](Frame::can_be_expanded).
    pub(crate) fn of(frames: &[&'a Frame]) -> Self {
        let mut functions = Vec::new();
        for argument in frames.iter().flat_map(|frame| &frame.arguments) {
            if !functions.contains(&&*argument.function) {
                functions.push(&*argument.function);
            }
        }
        let product = |frame: &'a Frame| -> Product<'a> {
            let choices = |function: &&str| {
                frame.get(function).map_or([None].into(), |argument| fillers(argument).collect())
            };
            functions.iter().map(choices).collect()
        };
        let expanded = frames.iter().flat_map(|frame| combinations(&product(frame))).collect();
        Self {
            frames: expanded,
            clitics: frames.first().map_or("", |frame| &frame.clitics),
            functions,
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.frames.len()
    }

    /// Few frames that together stand for exactly these. It is a greedy cover, and so not always
    /// minimal: each frame not yet covered is widened as far as it can be.
    pub(crate) fn factorise(&self) -> Vec<Frame> {
        let (mut uncovered, mut factors) = (self.frames.clone(), Vec::new());
        let choices =
            |place: usize| self.frames.iter().map(|frame| frame[place]).collect::<BTreeSet<_>>();
        let choices: Product<'a> = (0..self.functions.len()).map(choices).collect();
        while let Some(seed) = uncovered.pop_last() {
            let mut product: Product<'a> = seed.into_iter().map(|filler| [filler].into()).collect();
            for (place, choices) in choices.iter().enumerate() {
                let mut others = combinations(&product);
                let fits = |&filler: &Filler<'a>| {
                    others.iter_mut().all(|frame| {
                        frame[place] = filler;
                        self.frames.contains(frame)
                    })
                };
                for filler in choices.iter().copied().filter(fits) {
                    // The notation cannot put a bare argument beside a realised one.
                    let is_bare = |filler: &&str| filler.is_empty();
                    if filler.is_none_or(|new| {
                        product[place]
                            .iter()
                            .flatten()
                            .all(|present| is_bare(present) == is_bare(&new))
                    }) {
                        product[place].insert(filler);
                    }
                }
            }
            for covered in combinations(&product) {
                uncovered.remove(&covered);
            }
            factors.push(self.frame(&product));
        }
        factors
    }

    fn frame(&self, product: &Product<'_>) -> Frame {
        let argument = |(function, fillers): (&&str, &BTreeSet<Filler<'_>>)| Argument {
            function: (*function).to_owned(),
            realisations: fillers
                .iter()
                .flatten()
                .filter(|name| !name.is_empty())
                .map(|&name| name.to_owned())
                .collect(),
            optional: fillers.contains(&None),
        };
        let filled = self
            .functions
            .iter()
            .zip(product)
            .filter(|(_, fillers)| fillers.iter().any(Option::is_some));
        let mut frame =
            Frame { arguments: filled.map(argument).collect(), clitics: self.clitics.to_owned() };
        frame.sort();
        frame
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;
    use proptest::sample::subsequence;

    use super::*;

    /// The expansion of some frames, worked out on their text and apart from the code under test.
    fn spelled_out(frames: &[Frame]) -> BTreeSet<BTreeSet<String>> {
        let expand = |frame: &Frame| {
            frame.arguments.iter().fold(
                vec![BTreeSet::new()],
                |starts, Argument { function, realisations, optional }| {
                    let names =
                        if realisations.is_empty() { &[String::new()][..] } else { realisations };
                    let with = |start: &BTreeSet<String>, name| {
                        start | &[format!("{function}:{name}")].into()
                    };
                    let mut next: Vec<_> = starts
                        .iter()
                        .flat_map(|start| names.iter().map(move |name| with(start, name)))
                        .collect();
                    next.extend(starts.iter().filter(|_| *optional).cloned());
                    next
                },
            )
        };
        frames.iter().flat_map(expand).collect()
    }

    fn frames() -> impl Strategy<Value = Vec<Frame>> {
        let filling = (subsequence(vec!["sn", "cl", "sinf"], 0..=3), any::<bool>());
        let frame = (subsequence(vec!["Suj", "Obj", "Obl"], 0..=3), vec(filling, 3)).prop_map(
            |(functions, fillings)| {
                let argument =
                    |(function, (names, optional)): (&str, (Vec<&str>, bool))| Argument {
                        function: function.into(),
                        realisations: names.into_iter().map(Into::into).collect(),
                        optional,
                    };
                Frame {
                    arguments: functions.into_iter().zip(fillings).map(argument).collect(),
                    clitics: String::new(),
                }
            },
        );
        vec(frame, 1..6)
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn the_factors_expand_to_exactly_the_union(frames in frames()) {
            let expansion = Expansion::of(&frames.iter().collect::<Vec<_>>());
            let reread = |frame: &Frame| frame.to_string().parse().unwrap();
            let written = Vec::from_iter(expansion.factorise().iter().map(reread));
            prop_assert_eq!(expansion.len(), spelled_out(&frames).len());
            prop_assert_eq!(spelled_out(&written), spelled_out(&frames));
        }
    }

    #[test]
    fn four_frames_become_one() {
        let frames = ["<Suj:sn>", "<Suj:cln>", "<Suj:sn,Obj:sn>", "<Suj:cln,Obj:sn>"]
            .map(|frame| frame.parse::<Frame>().unwrap());
        let factors = Expansion::of(&frames.each_ref()).factorise();
        assert_eq!(
            factors.iter().map(Frame::to_string).collect::<Vec<_>>(),
            ["<Suj:cln|sn,Obj:(sn)>"]
        );
    }
}
