//! `enrich guess`

use std::io::{self, Write};
use std::path::PathBuf;

use clap::Args;

use super::{Failure, Terminal, flags};
use crate::Observer;
use crate::files::{excerpt, nfc, write_row};
use crate::jobs::inputs::read_lexicon;
use crate::language::morphology::{Guesser, Induced, Naming};

/// Guess the lemma, inflection class and tags of unknown forms
#[derive(Args)]
#[command(after_help = "Example:\n  enrich guess --lexicon es/ tuiteamos")]
pub(super) struct GuessCommand {
    /// The forms
    #[arg(value_name = "FORM", required = true)]
    forms: Vec<String>,
    /// Lexicons, or folders of them
    #[arg(long, value_name = "PATH", required = true)]
    lexicon: Vec<PathBuf>,
    /// The most guesses to give for a form
    #[arg(long, value_name = "N", default_value_t = 5)]
    guesses: usize,
    #[command(flatten)]
    reading: flags::ReadingFlags,
}

impl GuessCommand {
    pub(super) fn execute(&self, terminal: &Terminal) -> Result<(), Failure> {
        let lexicon = read_lexicon(&self.reading.project(&self.lexicon), terminal)?;
        let induced = Induced::new(lexicon.lexemes().iter(), Naming::Own, |_| true);
        let guesser = Guesser::new(&induced.classes);
        terminal.stream(|out| {
            write_row(out, ["form", "lemma", "upos", "class", "tags", "share"])?;
            self.forms
                .iter()
                .try_for_each(|form| self.write_guesses(out, &guesser, &nfc(form), terminal))
        })
    }

    fn write_guesses(
        &self,
        out: &mut impl Write,
        guesser: &Guesser<'_>,
        form: &str,
        terminal: &Terminal,
    ) -> io::Result<()> {
        let guesses = guesser.guess(form);
        if guesses.is_empty() {
            terminal.warn(&format!("no class of the lexicon fits {}", excerpt(form)));
        }
        let weight = |plausibility: f64| (plausibility - guesses[0].plausibility).exp();
        let total: f64 = guesses.iter().map(|guess| weight(guess.plausibility)).sum();
        for guess in guesses.iter().take(self.guesses) {
            let class = &guesser.classes[guess.class];
            let tags = class.tags_of(&form[guess.stem.len()..]).to_string();
            let share = format!("{:.3}", weight(guess.plausibility) / total);
            write_row(out, [form, &guesser.lemma(guess), &class.upos, &class.name, &tags, &share])?;
        }
        Ok(())
    }
}
