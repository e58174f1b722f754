//! Minimal deterministic automata over numbered symbols, and the operations of regular expressions.

use std::cell::Cell;
use std::collections::VecDeque;
use std::hash::Hash;

use rustc_hash::FxHashMap;

const MAX_STATES: usize = 20_000;
/// The budget of work for a whole grammar, which takes about a second.
const MAX_WORK: usize = 60_000_000;

#[derive(Clone, Copy, Debug)]
pub(super) struct TooLarge;

pub(super) type Built = Result<Dfa, TooLarge>;

/// A complete deterministic automaton, whose start is state 0. Symbols that it treats alike share a
/// column.
#[derive(Clone, Debug)]
pub(super) struct Dfa {
    columns: Vec<u32>,
    width: usize,
    next: Vec<u32>,
    accepting: Vec<bool>,
    /// The state from which nothing is accepted.
    dead: Option<u32>,
}

impl Dfa {
    pub(super) fn len(&self) -> usize {
        self.accepting.len()
    }

    pub(super) fn step(&self, state: u32, symbol: usize) -> u32 {
        self.next[state as usize * self.width + self.columns[symbol] as usize]
    }

    pub(super) fn accepts(&self, state: u32) -> bool {
        self.accepting[state as usize]
    }

    pub(super) fn is_dead(&self, state: u32) -> bool {
        self.dead == Some(state)
    }

    /// The shortest string that the automaton accepts, by breadth-first search. None if it accepts
    /// nothing.
    pub(super) fn shortest(&self) -> Option<Vec<usize>> {
        let (mut seen, mut queue) = (vec![false; self.len()], VecDeque::from([(0, Vec::new())]));
        while let Some((state, path)) = queue.pop_front() {
            if self.accepts(state) {
                return Some(path);
            }
            for symbol in 0..self.columns.len() {
                let next = self.step(state, symbol);
                if !std::mem::replace(&mut seen[next as usize], true) {
                    queue.push_back((next, [&path[..], &[symbol]].concat()));
                }
            }
        }
        None
    }

    fn step_all(&self, states: &[u32], symbol: usize) -> impl Iterator<Item = u32> {
        let next = states.iter().map(move |&state| self.step(state, symbol));
        next.filter(|&state| !self.is_dead(state))
    }

    fn accepts_any(&self, states: &[u32]) -> bool {
        states.iter().any(|&state| self.accepts(state))
    }
}

/// Gives equal items one number. Also gives the first place of each number.
fn number<T: Hash + Eq>(items: impl Iterator<Item = T>) -> (Vec<u32>, Vec<usize>) {
    let (mut numbers, mut firsts) = (FxHashMap::default(), Vec::new());
    let number = |(place, item)| {
        *numbers.entry(item).or_insert_with(|| {
            firsts.push(place);
            firsts.len() as u32 - 1
        })
    };
    (items.enumerate().map(number).collect(), firsts)
}

fn set(states: impl IntoIterator<Item = u32>) -> Vec<u32> {
    let mut states: Vec<u32> = states.into_iter().collect();
    states.sort_unstable();
    states.dedup();
    states
}

/// Builds automata over one alphabet, within a budget of work.
pub(super) struct Algebra {
    symbols: usize,
    work: Cell<usize>,
}

impl Algebra {
    pub(super) fn new(symbols: usize) -> Self {
        Self { symbols, work: Cell::new(0) }
    }

    fn spend(&self, work: usize) -> Result<(), TooLarge> {
        self.work.set(self.work.get() + work);
        if self.work.get() > MAX_WORK { Err(TooLarge) } else { Ok(()) }
    }

    /// The automaton whose states are the lists that `step` reaches from `start`.
    /// `kind` must differ for any two symbols that `step` tells apart.
    fn explore<K: Hash + Eq>(
        &self,
        kind: impl Fn(usize) -> K,
        start: Vec<u32>,
        step: impl Fn(&[u32], usize) -> Vec<u32>,
        accepts: impl Fn(&[u32]) -> bool,
    ) -> Built {
        const PER_STEP: usize = 8;
        self.spend(self.symbols)?;
        let (columns, examples) = number((0..self.symbols).map(kind));
        let mut numbers = FxHashMap::from_iter([(start.clone(), 0)]);
        let (mut queue, mut next, mut accepting) =
            (VecDeque::from([start]), Vec::new(), Vec::new());
        while let Some(state) = queue.pop_front() {
            self.spend((PER_STEP + state.len()) * examples.len())?;
            accepting.push(accepts(&state));
            for &symbol in &examples {
                let fresh = numbers.len() as u32;
                next.push(*numbers.entry(step(&state, symbol)).or_insert_with_key(|state| {
                    queue.push_back(state.clone());
                    fresh
                }));
            }
            if numbers.len() > MAX_STATES {
                return Err(TooLarge);
            }
        }
        self.minimise(&Dfa { columns, width: examples.len(), next, accepting, dead: None })
    }

    /// Minimises an automaton by Moore's partition refinement.
    fn minimise(&self, dfa: &Dfa) -> Built {
        let row = |state: usize| &dfa.next[state * dfa.width..][..dfa.width];
        let (mut blocks, mut firsts) = number(dfa.accepting.iter());
        loop {
            self.spend(dfa.next.len())?;
            let signature = |state: usize| -> Vec<u32> {
                row(state)
                    .iter()
                    .map(|&next| blocks[next as usize])
                    .chain([blocks[state]])
                    .collect()
            };
            let finer = number((0..dfa.len()).map(signature));
            if finer.1.len() == firsts.len() {
                break;
            }
            (blocks, firsts) = finer;
        }
        let target = |state: usize, column: usize| blocks[row(state)[column] as usize];
        let column = |column| firsts.iter().map(|&state| target(state, column)).collect::<Vec<_>>();
        let (merged, kept) = number((0..dfa.width).map(column));
        let is_dead = |&state: &usize| {
            !dfa.accepting[state]
                && kept.iter().all(|&column| target(state, column) == blocks[state])
        };
        let cells =
            firsts.iter().flat_map(|&state| kept.iter().map(move |&column| (state, column)));
        Ok(Dfa {
            columns: dfa.columns.iter().map(|&column| merged[column as usize]).collect(),
            width: kept.len(),
            next: cells.map(|(state, column)| target(state, column)).collect(),
            accepting: firsts.iter().map(|&state| dfa.accepting[state]).collect(),
            dead: firsts.iter().position(is_dead).map(|block| block as u32),
        })
    }

    pub(super) fn empty_string(&self) -> Built {
        self.explore(|_| (), Vec::new(), |_, _| vec![0], <[u32]>::is_empty)
    }

    pub(super) fn one_of(&self, symbols: &[usize]) -> Built {
        let mut wanted = vec![false; self.symbols];
        symbols.iter().for_each(|&symbol| wanted[symbol] = true);
        let step = |read: &[u32], symbol: usize| vec![u32::from(read.is_empty() && wanted[symbol])];
        self.explore(|symbol| wanted[symbol], Vec::new(), step, |read| read == [1])
    }

    fn product(&self, a: &Dfa, b: &Dfa, accepts: fn(bool, bool) -> bool) -> Built {
        self.explore(
            |symbol| (a.columns[symbol], b.columns[symbol]),
            vec![0, 0],
            |both, symbol| vec![a.step(both[0], symbol), b.step(both[1], symbol)],
            |both| accepts(a.accepts(both[0]), b.accepts(both[1])),
        )
    }

    pub(super) fn or(&self, a: &Dfa, b: &Dfa) -> Built {
        self.product(a, b, |a, b| a || b)
    }

    pub(super) fn and(&self, a: &Dfa, b: &Dfa) -> Built {
        self.product(a, b, |a, b| a && b)
    }

    pub(super) fn minus(&self, a: &Dfa, b: &Dfa) -> Built {
        self.product(a, b, |a, b| a && !b)
    }

    pub(super) fn sequence(&self, parts: &[&Dfa]) -> Built {
        parts.iter().try_fold(self.empty_string()?, |a, b| {
            // The state of `a`, then every state that `b` may be in.
            let with = |first: u32, others: Vec<u32>| {
                [vec![first], set(others.into_iter().chain(a.accepts(first).then_some(0)))].concat()
            };
            self.explore(
                |symbol| (a.columns[symbol], b.columns[symbol]),
                with(0, Vec::new()),
                |now, symbol| with(a.step(now[0], symbol), b.step_all(&now[1..], symbol).collect()),
                |now| b.accepts_any(&now[1..]),
            )
        })
    }

    pub(super) fn star(&self, a: &Dfa) -> Built {
        let step = |now: &[u32], symbol| {
            let next: Vec<u32> = a.step_all(now, symbol).collect();
            set(next.iter().copied().chain(a.accepts_any(&next).then_some(0)))
        };
        let plus =
            self.explore(|symbol| a.columns[symbol], vec![0], step, |now| a.accepts_any(now));
        self.or(&plus?, &self.empty_string()?)
    }

    /// The strings of `a`, with those of `b` anywhere in them.
    pub(super) fn ignoring(&self, a: &Dfa, b: &Dfa) -> Built {
        let noise = self.star(b)?;
        let width = noise.len() as u32;
        let step = |now: &[u32], symbol| {
            set(now.iter().flat_map(|both| {
                let (in_a, other) = (both / width, both % width);
                let goes_on = noise.accepts(other).then(|| a.step(in_a, symbol) * width);
                goes_on.into_iter().chain([in_a * width + noise.step(other, symbol)])
            }))
        };
        let accepts = |both: &u32| a.accepts(both / width) && noise.accepts(both % width);
        let kind = |symbol: usize| (a.columns[symbol], noise.columns[symbol]);
        self.explore(kind, vec![0], step, |now| now.iter().any(accepts))
    }

    /// The strings of `a` with the symbol `mark` deleted. No string of `a` may have it more than
    /// twice.
    pub(super) fn erase(&self, a: &Dfa, mark: usize) -> Built {
        let closed = |states: Vec<u32>| {
            let once: Vec<u32> = a.step_all(&states, mark).collect();
            set(a.step_all(&once, mark).chain(once.iter().copied()).chain(states))
        };
        self.explore(
            |symbol| (symbol == mark, a.columns[symbol]),
            closed(vec![0]),
            |now, symbol| closed(a.step_all(now, symbol).filter(|_| symbol != mark).collect()),
            |now| a.accepts_any(now),
        )
    }
}
