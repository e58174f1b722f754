//! A small lexicon with faults to mend, run and loaded.

use super::Folder;

/// In the user's own tags, with a gloss, a comment and tagged forms.
pub(crate) const TABLE: &str = "lemma\tPOS\tvariant_of\tforms\tforms_tags\theadword\tgloss
chastl\tNOMcom\t\tchastiaus|chastiax\tnom.sg|obl.pl\tchastl\tcastle
castel\tNOMcom\tchastl\t\t\tchastl\t
# Ask about the next one.
bel\tNOMcom\t\tbiaus\t\t\tfair
biau\tNOMcom\tbel\t\t\t\t
chastel\tNOMcom\t\tchastiax|chastels\tnom.pl|\t\tfort
cheval\tNOMcom\t\t\t\t\thorse
ceval\tNOMcom\t\t\t\t\t
aler\tVERinf\t\tva|vx\tP3s|P3p\t\tto go
";
const TEXT: &str =
    "li chastiaus est bel et il va au chastls\nli cevals et li chevals sont bels , castels\n";

/// `lexicon.db` has the run of `lexicon.tsv` that is in `out`.
pub(crate) fn loaded() -> Folder {
    let folder = Folder::with(&[("lexicon.tsv", TABLE), ("a.txt", TEXT)]);
    folder.succeeds("run --lexicon lexicon.tsv --corpus a.txt --out out");
    folder.succeeds("load out --db lexicon.db");
    folder
}

/// Runs on a lexicon and loads that. Each seed makes another run, which is not passed over as loaded.
pub(crate) fn run_again(folder: &Folder, lexicon: &str, seed: u32) {
    folder.succeeds(&format!("run --lexicon {lexicon} --corpus a.txt --out out --seed {seed}"));
    folder.succeeds("load out --db lexicon.db");
}

/// What `lexicon.db` holds, as a table without identities.
pub(crate) fn contents(folder: &Folder) -> String {
    folder.succeeds("convert lexicon.db --out contents.tsv");
    folder.read("contents.tsv")
}

/// The cell of one lexeme, which is named by its lemma and its tag as the table writes it.
#[track_caller]
pub(crate) fn cell(folder: &Folder, lexeme: &str, heading: &str) -> Option<String> {
    let table = Vec::from_iter(
        contents(folder).lines().filter(|line| !line.starts_with('#')).map(String::from),
    );
    let is_it = |row: &super::Row| format!("{} {}", row["lemma"], row["upos"]) == lexeme;
    super::rows(&table.join("\n")).into_iter().find(is_it).map(|row| row[heading].clone())
}

/// An export without its last column, as tables were written before rows had identities.
pub(crate) fn without_identities(table: &str) -> String {
    let shortened =
        |line: &str| format!("{}\n", line.rsplit_once('\t').map_or(line, |(rest, _)| rest));
    table.lines().map(shortened).collect()
}
