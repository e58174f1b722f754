//! A problem with its remedy as data, so that a command can name a flag where a page shows a field.

use std::fmt;

/// A problem with an input, and the setting that may mend it. It is displayed as a command says it.
#[derive(Clone, Debug)]
pub struct Notice {
    pub(crate) problem: String,
    pub(crate) remedy: Option<Remedy>,
}

#[derive(Clone, Debug)]
pub(crate) struct Remedy {
    /// When or why to change the setting, such as `if that is wrong`. It may be empty.
    pub(crate) occasion: &'static str,
    pub(crate) setting: Setting,
}

/// A setting of how files are read.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Setting {
    Encoding,
    /// The heading of this column of a lexicon.
    Column(&'static str),
    /// The heading or the number of this column of a corpus.
    CorpusColumn(&'static str),
    ListSeparator,
    Tier,
    Tagset,
    WritingSystem,
    MinCount,
}

impl Notice {
    pub(crate) fn new(
        problem: impl Into<String>,
        occasion: &'static str,
        setting: Setting,
    ) -> Self {
        Self { problem: problem.into(), remedy: Some(Remedy { occasion, setting }) }
    }

    /// The warning of tags that no map knows.
    pub(crate) fn of_unmapped_tags(problem: String) -> Self {
        Self::new(problem, "to map them", Setting::Tagset)
    }

    /// The same, with a file or a line named before the problem.
    pub(crate) fn at(self, place: impl fmt::Display) -> Self {
        Self { problem: format!("{place}: {}", self.problem), ..self }
    }

    /// The problem and its remedy, where `action` says how the reader changes a setting.
    pub(crate) fn in_words(&self, action: impl FnOnce(Setting) -> String) -> String {
        match self.remedy {
            None => self.problem.clone(),
            Some(Remedy { occasion: "", setting }) => {
                format!("{}; {}", self.problem, action(setting))
            }
            Some(Remedy { occasion, setting }) => {
                format!("{}; {occasion}, {}", self.problem, action(setting))
            }
        }
    }
}

impl From<String> for Notice {
    fn from(problem: String) -> Self {
        Self { problem, remedy: None }
    }
}

impl From<&str> for Notice {
    fn from(problem: &str) -> Self {
        problem.to_owned().into()
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.in_words(|setting| match setting {
            Setting::Encoding => "give --encoding".to_owned(),
            Setting::Column(name) => format!("give --column {name}=HEADING"),
            Setting::CorpusColumn(name) => {
                format!("give --corpus-column {name}=HEADING (or a number)")
            }
            Setting::ListSeparator => "give --list-separator".to_owned(),
            Setting::Tier => "give --tier".to_owned(),
            Setting::Tagset => "give --tagset FILE".to_owned(),
            Setting::WritingSystem => "give --writing-system FILE".to_owned(),
            Setting::MinCount => "lower --min-count".to_owned(),
        }))
    }
}
