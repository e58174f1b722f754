//! Who has sent a request.

use crate::store::{ANONYMOUS, is_same_person};

#[derive(Clone, Debug, Default)]
pub(super) struct Caller {
    /// The holder of the request's token, where tokens are needed.
    pub(super) holder: Option<String>,
    /// What a browser calls itself, in the header Enrich-Sitting.
    pub(super) sitting: Option<String>,
}

impl Caller {
    /// The person, by their token if they have one, or else by the name that was `given`.
    pub(super) fn named(self, given: Option<String>) -> Person {
        let given = given.map(|name| name.trim().to_owned()).filter(|name| !name.is_empty());
        let name = self.holder.or(given).unwrap_or_else(|| ANONYMOUS.to_owned());
        Person { name, sitting: self.sitting }
    }
}

/// Someone at work. The sitting tells apart those who have given no name.
#[derive(Clone, Debug)]
pub(super) struct Person {
    pub(super) name: String,
    pub(super) sitting: Option<String>,
}

impl Person {
    pub(super) fn is_anonymous(&self) -> bool {
        is_same_person(&self.name, ANONYMOUS)
    }

    /// Whether anything tells this person from others.
    pub(super) fn is_known(&self) -> bool {
        !self.is_anonymous() || self.sitting.is_some()
    }

    pub(super) fn is_called(&self, name: &str) -> bool {
        !self.is_anonymous() && is_same_person(name, &self.name)
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        self.is_called(&other.name) || (self.sitting.is_some() && self.sitting == other.sitting)
    }
}
