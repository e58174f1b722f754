//! Acquiring from a corpus what a lexicon lacks, into a run's folder.

use std::path::{Path, PathBuf};

use rustc_hash::{FxHashMap, FxHashSet};

use super::inputs::Inputs;
use super::output::RunOutput;
use super::run_folder::{Stopwatch, Summary};
use crate::corpus::{Corpus, Sentence, Word};
use crate::files::observer::Recorder;
use crate::files::{InputError, count, excerpt};
use crate::formats::ReadOptions;
use crate::formats::grammar::derivation::{NO_RULES, RuleSet};
use crate::formats::grammar::parses::{self, Parse, SentenceReference};
use crate::formats::grammar::patterns::MultiwordPattern;
use crate::lexicon::{self, Kind, Lexeme, Links, Proposer, Proposition};
use crate::propose::valency::Valencies;
use crate::propose::{
    self, Acquired, CheckedSentence, Notation, Propagation, Tagged, Uses, Vocabulary, prioritise,
};
use crate::report::Findings;
use crate::{Observer, Project, RunError, Tagger};

/// Tagged text without punctuation is judged, and quoted, in stretches of this many tokens.
const LONGEST_SENTENCE: usize = 25;

/// What to look for, with the files that only that method reads.
pub(crate) enum Method {
    Lemmas,
    Derivatives { rules: Option<PathBuf> },
    Unknown { rules: Option<PathBuf> },
    Multiwords { patterns: Option<PathBuf> },
    Suspects { results: Option<PathBuf> },
    Frames,
}

impl Method {
    fn proposer(&self) -> Proposer {
        match self {
            Self::Lemmas => Proposer::Lemmas,
            Self::Derivatives { .. } => Proposer::Derivatives,
            Self::Unknown { .. } => Proposer::Unknown,
            Self::Multiwords { .. } => Proposer::Multiwords,
            Self::Suspects { .. } => Proposer::Suspects,
            Self::Frames => Proposer::Frames,
        }
    }

    fn kinds(&self) -> &'static [Kind] {
        match self {
            Self::Lemmas | Self::Derivatives { .. } => &[Kind::Lemma],
            Self::Unknown { .. } => &[Kind::Unknown],
            Self::Multiwords { .. } => &[Kind::Multiword],
            Self::Suspects { .. } => &[Kind::Suspect],
            Self::Frames => &[Kind::Valency, Kind::SupportVerb],
        }
    }
}

struct Acquirer<'a, 'i> {
    inputs: &'a mut Inputs<'i>,
    project: &'a Project,
    vocabulary: &'a Vocabulary<'a>,
    tagger: Option<&'a Path>,
    observer: &'a dyn Observer,
}

/// Runs one method of acquisition, and writes a run's folder. `tagger` tags the texts that have no
/// tags.
pub(crate) fn acquire(
    project: &Project,
    method: &Method,
    tagger: Option<&Path>,
    observer: &dyn Observer,
) -> Result<Summary, RunError> {
    project.execute(|| {
        let (observer, clock) = (Recorder::new(observer), Stopwatch::default());
        let mut inputs = Inputs::new(project, &observer)?;
        let needs_no_corpus =
            project.corpus.is_empty() && matches!(method, Method::Suspects { results: Some(_) });
        let mut lexicon = clock.time("read", || inputs.lexicon())?;
        let mut corpus = if needs_no_corpus {
            Corpus::new(lexicon::tokeniser([&lexicon], &inputs.writing))
        } else {
            clock.time("read", || inputs.corpus([&lexicon]))?
        };
        observer.begin("acquiring", 0);
        let mut acquired = clock.time("acquire", || {
            let vocabulary = &Vocabulary::new(&lexicon, &corpus);
            Acquirer { inputs: &mut inputs, project, vocabulary, tagger, observer: &observer }
                .run(method)
        })?;
        acquired.respell(&lexicon, &corpus);
        let Acquired { mut propositions, mut candidates } = acquired;
        lexicon.verdicts.withhold(&mut propositions);
        Proposition::sort(&mut propositions, &lexicon.writing);
        let mut ids = FxHashSet::default();
        propositions.retain(|proposition| ids.insert(proposition.id()));
        let named: FxHashSet<(&str, &str)> = propositions
            .iter()
            .map(|proposition| (&*proposition.lemma, &*proposition.upos))
            .collect();
        candidates.retain(|candidate| named.contains(&(&*candidate.lemma, &*candidate.upos)));
        if propositions.iter().any(|proposition| proposition.kind == Kind::SupportVerb)
            && lexicon.column(Kind::SUPPORT_VERBS).is_none()
        {
            lexicon.frame.place_column(Kind::SUPPORT_VERBS);
        }
        corpus.index_phrases(candidates.iter().flat_map(Lexeme::form_keys));
        let lexicon = lexicon.with(candidates);
        prioritise(&mut propositions, &lexicon, &corpus);
        let findings = Findings::new(&lexicon, &corpus, &propositions);
        RunOutput {
            project,
            proposer: method.proposer(),
            findings,
            kinds: method.kinds(),
            files: Vec::new(),
            reused: Vec::new(),
        }
        .commit(inputs, clock, &observer)
    })
}

impl Acquirer<'_, '_> {
    fn run(&mut self, method: &Method) -> Result<Acquired, RunError> {
        let (vocabulary, tagger) = (self.vocabulary, self.tagger.map(Tagger::load).transpose()?);
        let tagged = || Tagged::new(vocabulary, tagger.as_ref());
        Ok(match method {
            Method::Lemmas => propose::lemmas(&tagged()),
            Method::Derivatives { rules } => {
                let rules = self.inputs.rules_if_any(rules.as_deref())?;
                let rules =
                    rules.ok_or_else(|| InputError::new(&self.project.lexicon[0], NO_RULES))?;
                propose::derivatives(vocabulary, &self.inputs.compile(vocabulary.lexicon), &rules)
            }
            Method::Unknown { rules } => {
                let rules = self.inputs.rules_if_any(rules.as_deref())?.unwrap_or_else(|| {
                    self.observer.inform(NO_RULES);
                    RuleSet::empty()
                });
                propose::unknown(&tagged(), &self.inputs.compile(vocabulary.lexicon), &rules)
            }
            Method::Multiwords { patterns } => {
                let patterns = MultiwordPattern::read(
                    patterns
                        .as_ref()
                        .map(|path| self.inputs.table("patterns", path))
                        .transpose()?,
                )?;
                propose::multiwords(self.warn_of_guesses(&tagged()), &patterns)
            }
            Method::Suspects { results } => self.suspects(results.as_deref())?,
            Method::Frames => self.frames(self.warn_of_guesses(&tagged()))?,
        })
    }

    /// Proposes support verbs, and valency as a run does, but without embeddings or proposed links.
    fn frames(&self, tagged: &Tagged<'_>) -> Result<Acquired, InputError> {
        let (lexicon, ReadOptions { tagset, .. }) =
            (self.vocabulary.lexicon, self.inputs.reading());
        let uses = Uses::find(tagged, &self.inputs.function_words, tagset, &[]);
        if uses.all.is_empty() {
            let cause = "no verb of the lexicon is found here with its tag; tag the corpus \
                         with `enrich tag`, or map its tags with --tagset FILE";
            return Err(InputError::new(&self.project.corpus[0], cause));
        }
        let (links, bridges) = (Links::of(lexicon), vec![Vec::new(); lexicon.len()]);
        let propagation = Propagation::new(Kind::Valency, lexicon, &links, &bridges);
        let notation = Notation::of(lexicon).unwrap_or(Notation::Frames);
        let Valencies { mut propositions, basis } =
            propose::valency(&uses, notation, &propagation, None);
        self.observer.inform(&basis);
        propositions.extend(propose::support_verbs(&uses));
        Ok(Acquired { propositions, candidates: Vec::new() })
    }

    fn warn_of_guesses<'t, 'v>(&self, tagged: &'t Tagged<'v>) -> &'t Tagged<'v> {
        if tagged.guessed > 0 {
            self.observer.warn(&format!(
                "the corpus has no part of speech for {}, so these are guessed from the lexicon; \
                 for better results give --tagger MODEL, or tag it with `enrich tag`",
                count(tagged.guessed, "word")
            ));
        }
        tagged
    }

    fn suspects(&mut self, results: Option<&Path>) -> Result<Acquired, RunError> {
        let trees = self.inputs.treebanks()?;
        let Some(path) = results else {
            let mut sentences = Vec::new();
            for (text, trees) in self.vocabulary.corpus.texts().zip(trees) {
                let has_tags = |sentence: &Sentence| sentence.words.iter().any(Word::is_tagged);
                match trees.is_empty() {
                    true => sentences.extend(
                        text.sentences(LONGEST_SENTENCE)
                            .map(|period| crate::corpus::sentence(&period))
                            .filter(has_tags),
                    ),
                    false => sentences.extend(trees.into_iter().filter(has_tags)),
                }
            }
            if sentences.is_empty() {
                let cause = "no sentence here has tags to check, and a tagger's guesses do not count; \
                             give a treebank in CoNLL-U, a corrected text, or a parser's --results FILE";
                return Err(InputError::new(&self.project.corpus[0], cause).into());
            }
            let names = &self.inputs.function_words;
            return Ok(self.mine(&propose::judged(&sentences, self.vocabulary, names)));
        };
        let table = self.inputs.table("results", path)?;
        let parses = parses::read(&table)?;
        let needs_corpus =
            parses.iter().any(|parse| matches!(parse.subject, SentenceReference::Id(_)));
        let texts = self.vocabulary.corpus.texts().zip(trees).filter(|_| needs_corpus);
        let known = Vec::from_iter(
            texts.flat_map(|(text, trees)| if trees.is_empty() { text.lines() } else { trees }),
        );
        let by_id: FxHashMap<&str, &Sentence> =
            known.iter().map(|sentence| (&*sentence.id, sentence)).collect();
        let tokeniser = self.vocabulary.corpus.tokeniser();
        let sentence = |Parse { line, subject, .. }: &Parse| match subject {
            SentenceReference::Text(text) => Ok(Sentence {
                words: tokeniser.tokens(text).map(|token| Word::plain(&token.surface)).collect(),
                ..Sentence::default()
            }),
            SentenceReference::Id(id) => {
                let numbered = || known.get(id.parse::<usize>().ok()?.checked_sub(1)?);
                let cause = || {
                    let remedy = "give its sent_id, its number or its text";
                    let cause = format!("the corpus has no sentence {}; {remedy}", excerpt(id));
                    table.error(*line, cause)
                };
                by_id.get(&**id).copied().or_else(numbered).cloned().ok_or_else(cause)
            }
        };
        let sentences: Vec<Sentence> = parses.iter().map(sentence).collect::<Result<_, _>>()?;
        Ok(self.mine(&Vec::from_iter(
            sentences
                .iter()
                .zip(&parses)
                .map(|(sentence, parse)| propose::reported(sentence, parse.has_failed)),
        )))
    }

    fn mine(&self, trials: &[CheckedSentence<'_>]) -> Acquired {
        match trials.iter().filter(|trial| trial.has_failed()).count() {
            0 => self.observer.warn("no sentence fails, so there is nothing to blame"),
            failed if failed == trials.len() => {
                self.observer.warn("every sentence fails, which says little of any word")
            }
            _ => {}
        }
        propose::suspects(trials, self.vocabulary)
    }
}
