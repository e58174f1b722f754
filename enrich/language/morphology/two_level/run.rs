//! Running all the rules in parallel. Their joint automaton is built only as far as words lead.

use rustc_hash::FxHashMap;

use super::TwoLevelRules;
use super::pairs::{EDGE, Move};

const UNSEEN: u32 = u32::MAX;
const REFUSED: u32 = u32::MAX - 1;
/// A cache with more transitions than this is cleared before the next word.
const REMEMBERED: usize = 8_000_000;
const MAX_SPELLINGS: usize = 1000;
const MAX_STEPS: usize = 20_000;

/// The rules allow so many ways through a word that the search was given up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct TooMany;

/// The joint state of all the rules. It is valid until the next [`Runner::start`].
#[derive(Clone, Copy, Debug)]
pub(crate) struct JointState(u32);

pub(crate) struct Runner<'a> {
    rules: &'a TwoLevelRules,
    states: Vec<Vec<u32>>,
    numbers: FxHashMap<Vec<u32>, u32>,
    next: Vec<u32>,
}

impl<'a> Runner<'a> {
    pub(crate) fn new(rules: &'a TwoLevelRules) -> Self {
        let mut runner =
            Self { rules, states: Vec::new(), numbers: FxHashMap::default(), next: Vec::new() };
        runner.number(vec![0; rules.automata.len()]);
        runner
    }

    fn number(&mut self, state: Vec<u32>) -> u32 {
        *self.numbers.entry(state).or_insert_with_key(|state| {
            self.states.push(state.clone());
            self.next.resize(self.states.len() * self.rules.pairs.len(), UNSEEN);
            self.states.len() as u32 - 1
        })
    }

    /// The state at the start of a word. None if the rules allow no word at all.
    pub(crate) fn start(&mut self) -> Option<JointState> {
        if self.next.len() > REMEMBERED {
            *self = Self::new(self.rules);
        }
        self.read(JointState(0), EDGE)
    }

    pub(crate) fn step(&mut self, state: JointState, pair: Move) -> Option<JointState> {
        self.read(state, pair.pair)
    }

    pub(crate) fn may_end(&mut self, state: JointState) -> bool {
        self.read(state, EDGE).is_some_and(|JointState(last)| {
            let mut each = self.rules.automata.iter().zip(&self.states[last as usize]);
            each.all(|(rule, &rule_state)| rule.accepts(rule_state))
        })
    }

    fn read(&mut self, JointState(state): JointState, pair: usize) -> Option<JointState> {
        let cell = state as usize * self.rules.pairs.len() + pair;
        if self.next[cell] == UNSEEN {
            let each = self.rules.automata.iter().zip(&self.states[state as usize]);
            let next = each.map(|(rule, &rule_state)| {
                Some(rule.step(rule_state, pair)).filter(|&to| !rule.is_dead(to))
            });
            self.next[cell] = next.collect::<Option<_>>().map_or(REFUSED, |next| self.number(next));
        }
        (self.next[cell] != REFUSED).then_some(JointState(self.next[cell]))
    }

    /// The pairs that write this letter, or that write nothing.
    pub(crate) fn writing(&self, surface: Option<char>) -> impl Iterator<Item = Move> + use<'a> {
        self.rules.pairs.with_surface(surface)
    }

    /// Every spelling of a lexical string, in order.
    pub(crate) fn realise(&mut self, lexical: &str) -> Result<Vec<String>, TooMany> {
        let pairs = &self.rules.pairs;
        let lexical = pairs.joined(lexical);
        let start = self.start().map(|state| (state, &*lexical, String::new()));
        let (mut open, mut spellings) = (Vec::from_iter(start), Vec::new());
        for _ in 0..MAX_STEPS {
            let Some((state, rest, written)) = open.pop() else {
                spellings.sort_unstable();
                spellings.dedup();
                return Ok(spellings);
            };
            let letter = rest.chars().next();
            let reading = letter.into_iter().flat_map(|letter| pairs.with_lexical(Some(letter)));
            for pair in reading.chain(pairs.with_lexical(None)) {
                if let Some(next) = self.step(state, pair) {
                    let mut written = written.clone();
                    written.extend(pair.surface);
                    open.push((next, &rest[pair.lexical.map_or(0, char::len_utf8)..], written));
                }
            }
            if letter.is_none() && self.may_end(state) {
                spellings.push(pairs.spelled(written));
            }
            if spellings.len() > MAX_SPELLINGS {
                break;
            }
        }
        Err(TooMany)
    }
}
