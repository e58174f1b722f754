//! Two-level rules in the notation of `twolc`. Each is an automaton over pairs of a lexical and a
//! surface symbol, and a spelling is allowed when all of them accept it.

mod compile;
mod dfa;
mod grammar;
mod pairs;
mod parse;
mod run;
mod tokens;

use self::dfa::Dfa;
pub(crate) use self::pairs::Move;
use self::pairs::Pairs;
pub(crate) use self::run::{JointState, Runner, TooMany};

/// What is wrong or doubtful on one line of a rule file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RuleFault {
    pub(crate) line: usize,
    pub(crate) cause: String,
}

impl RuleFault {
    fn new(line: usize, cause: impl Into<String>) -> Self {
        Self { line, cause: cause.into() }
    }
}

#[derive(Debug)]
pub(crate) struct TwoLevelRules {
    pairs: Pairs,
    automata: Vec<Dfa>,
    /// How many rules the file has.
    pub(crate) count: usize,
    /// Rules that contradict one another. The set still works, as it does in `hfst-twolc`.
    pub(crate) conflicts: Vec<RuleFault>,
}

impl TwoLevelRules {
    pub(crate) fn compile(text: &str) -> Result<Self, RuleFault> {
        compile::compile(&parse::parse(tokens::read(text)?)?)
    }

    /// With one character for each symbol, as a [`Move`] has them.
    pub(crate) fn symbols(&self, lexical: &str) -> String {
        self.pairs.joined(lexical).into_owned()
    }

    pub(crate) fn can_silence(&self, symbol: char) -> bool {
        self.pairs.with_surface(None).any(|pair| pair.lexical == Some(symbol))
    }

    pub(crate) fn pair_count(&self) -> usize {
        self.pairs.declared()
    }

    pub(crate) fn state_count(&self) -> usize {
        self.automata.iter().map(Dfa::len).sum()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn spell(rules: &str, lexical: &str) -> String {
        let rules = TwoLevelRules::compile(&format!("Alphabet a b c d e %+:0 ;\n{rules}")).unwrap();
        Runner::new(&rules).realise(lexical).unwrap().join(" ")
    }

    fn fault(text: &str) -> (usize, String) {
        let RuleFault { line, cause } = TwoLevelRules::compile(text).unwrap_err();
        (line, cause)
    }

    #[test]
    fn each_operator_means_what_it_does_in_twolc() {
        assert_eq!(spell("Rules \"r\" a:b => c _ ;", "caa"), "caa cba");
        assert_eq!(spell("Rules \"r\" a:b <= c _ ;", "caa"), "cba cbb");
        assert_eq!(spell("Rules \"r\" a:b <=> c _ ;", "caa"), "cba");
        assert_eq!(spell("Rules \"r\" a:b /<= c _ ;", "caa"), "caa cab");
    }

    #[test]
    fn insertion_deletion_and_the_edge_of_the_word() {
        assert_eq!(spell("Rules \"r\" 0:e <=> c %+: _ d ;", "c+d+c+a"), "cedca");
        assert_eq!(spell("Rules \"r\" e:0 <=> _ .#. ; .#. _ ;", "eded"), "ded");
        assert_eq!(spell("Rules \"r\" a:b <=> _ ? ; except _ c ;", "aacéa"), "bacéb");
    }

    #[test]
    fn sets_definitions_and_variables() {
        let rules = "Sets V = a e ; Definitions Any = [V | b]* ; Rules
            \"r\" X:Y <=> _ Any %+: ; where X in (c d) Y in (d c) matched ;";
        assert_eq!(spell(rules, "cab+de+c"), "dabcec");
    }

    #[test]
    fn conflicts_name_both_lines() {
        let text = "Alphabet a b c ;\nRules\n\"one\" a:b <= c _ ;\n\"two\" a:c <= _ b ;";
        let conflicts = TwoLevelRules::compile(text).unwrap().conflicts;
        assert_eq!(conflicts.len(), 1);
        assert_eq!(conflicts[0].line, 4);
        assert!(conflicts[0].cause.contains("\"one\" (line 3)"), "{}", conflicts[0].cause);
        assert!(conflicts[0].cause.contains("c _ b"), "{}", conflicts[0].cause);
        let apart = text.replace("_ b", "b _");
        assert_eq!(TwoLevelRules::compile(&apart).unwrap().conflicts, []);
        assert_eq!(spell("Rules \"r\" a:b => c _ ; \"s\" a:b => d _ ;", "cada").len(), 19);
    }

    #[test]
    fn syntax_errors_have_their_line() {
        assert_eq!(fault("Alphabet a ;\nRules\n\"r\" a:b => [ a _ ;").0, 3);
        assert!(fault("Alphabet a ;\nRules\n\"r\" a:b => Vowel _ ;").1.contains("`Vowel`"));
        assert!(fault("Alphabet a ;\nRules\n\"r\" a:b -> a _ ;").1.contains("<=>"));
    }

    #[test]
    fn a_pathological_rule_is_refused() {
        let (line, cause) = fault("Alphabet a b ;\nRules\n\"r\" a:b => ?* a ?^40 _ ;");
        assert_eq!(line, 3);
        assert!(cause.contains("too large"), "{cause}");
        let rules = TwoLevelRules::compile("Alphabet a a:b 0:c ; Rules").unwrap();
        assert!(Runner::new(&rules).realise("aaa").is_err());
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(400))]

        #[test]
        fn no_text_makes_it_panic(
            body in "(a|b|0|V|:|a:b| |_|;|=>|<=|/<=|\\[|\\]|\\(|\\)|\\*|\\\\|~|\\$|\\||&|-|/|\\?|\\^2|%|\"r\"| where | in | except ){0,24}",
        ) {
            let text = format!("Alphabet a b ; Sets V = a ;\nRules \"r\" a:b => {body} ;");
            match TwoLevelRules::compile(&text) {
                Ok(rules) => drop(Runner::new(&rules).realise("abab")),
                Err(fault) => prop_assert_eq!(fault.line, 2),
            }
        }
    }
}
