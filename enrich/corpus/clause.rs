//! A verb with its complements, as a treebank of any format gives them.

use std::ops::Range;

/// What a phrase is to its verb.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Function {
    Object,
    Reflexive,
    Dative,
    /// A finite clause, as in "says that it rains".
    Clause,
    Infinitive,
    /// An adjective or a noun that is said of another argument.
    Attribute,
    /// A prepositional phrase that the verb calls for.
    Prepositional,
    /// A prepositional phrase of which the treebank does not say whether the verb calls for it.
    Oblique,
    Adjunct,
    /// A subject that refers to nothing, as in "it rains".
    Expletive,
}

impl Function {
    pub(crate) const ALL: [Self; 10] = [
        Self::Object,
        Self::Reflexive,
        Self::Dative,
        Self::Clause,
        Self::Infinitive,
        Self::Attribute,
        Self::Prepositional,
        Self::Oblique,
        Self::Adjunct,
        Self::Expletive,
    ];

    /// The function's name in the tables of functions and in a proposition's evidence.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Object => "object",
            Self::Reflexive => "reflexive",
            Self::Dative => "dative",
            Self::Clause => "clause",
            Self::Infinitive => "infinitive",
            Self::Attribute => "attribute",
            Self::Prepositional => "prepositional",
            Self::Oblique => "oblique",
            Self::Adjunct => "adjunct",
            Self::Expletive => "expletive",
        }
    }
}

/// A phrase that depends on a verb. Its positions are indices of tokens in a text or a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Complement {
    pub(crate) function: Function,
    /// The tokens of the phrase. The range is empty if the complement is implicit.
    pub(crate) span: Range<u32>,
    pub(crate) head: Option<u32>,
    pub(crate) preposition: Option<u32>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Clause {
    /// The place of the verb.
    pub(crate) verb: u32,
    pub(crate) is_finite: bool,
    /// Whether the verb is in the active voice. Other voices, and participles that stand alone,
    /// hide some of its arguments.
    pub(crate) is_active: bool,
    pub(crate) complements: Vec<Complement>,
}

impl Clause {
    pub(crate) fn has(&self, function: Function) -> bool {
        self.complements.iter().any(|complement| complement.function == function)
    }

    pub(crate) fn renumber(&mut self, new_place: impl Fn(u32) -> u32) {
        self.verb = new_place(self.verb);
        for Complement { span, head, preposition, .. } in &mut self.complements {
            *span = new_place(span.start)..new_place(span.end);
            (*head, *preposition) = (head.map(&new_place), preposition.map(&new_place));
        }
    }
}
