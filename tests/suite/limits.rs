//! Each limit of `docs/inputs.md`, at its edge and just over it.

use crate::support::{Folder, saved};

const LEXICON: &str = "lemma\tupos\nroi\tNOUN\n";
const AS_LEXICON: &str = "convert input --to tsv --out read.tsv";
const AS_CORPUS: &str = "evaluate coverage --lexicon lexicon.tsv --corpus input";

/// `input` makes a file of a given size, of which `limit` is the greatest to be read.
#[track_caller]
fn has_limit<T: AsRef<[u8]>>(limit: usize, command: &str, error: &str, input: impl Fn(usize) -> T) {
    let folder = Folder::with(&[("lexicon.tsv", LEXICON)]);
    folder.write("input", input(limit));
    folder.succeeds(command);
    folder.write("input", input(limit + 1));
    folder.fails(command, error);
}

#[test]
fn size_of_a_file() {
    let folder = Folder::new();
    std::fs::File::create(folder.path("input")).unwrap().set_len((8 << 30) + 1).unwrap();
    folder.fails(AS_LEXICON, "larger than 8 GiB");
}

#[test]
fn unpacked_size() {
    let folder = Folder::new();
    let mut packed = saved::gzip(&vec![0; 1 << 20]).repeat(256);
    folder.write("input", &packed);
    folder.fails(AS_LEXICON, "a NUL byte");
    packed.extend(saved::gzip(&[0]));
    // The members of an archive share the limit, however they are packed themselves.
    let half = saved::gzip(&vec![0; 1 << 20]).repeat(128);
    let archive = saved::zip(&[("a.gz", &half), ("b.gz", &half)]);
    for bytes in [&packed, &archive] {
        folder.write("input", bytes);
        folder.fails(AS_LEXICON, "unpacks to more than 256 MiB");
    }
}

#[test]
fn length_of_a_line() {
    let input = |bytes| format!("1\troi\troi\tNOUN\t_\t_\t_\t_\t_\t_\n{}\n", "#".repeat(bytes));
    has_limit(64 << 20, AS_CORPUS, "input:2: the line is longer than 64 MiB", input);
}

#[test]
fn length_of_a_token() {
    let text = format!("{} {}a", "é".repeat(200), "é".repeat(200));
    let folder = Folder::with(&[("lexicon.tsv", LEXICON), ("input", &text)]);
    assert!(folder.succeeds(AS_CORPUS).stderr.contains("1 token left out"));
}

#[test]
fn rows_above_a_header() {
    has_limit(200, AS_LEXICON, "missing column `lemma`", |rows| "A title\n".repeat(rows) + LEXICON);
}

#[test]
fn columns_of_a_table() {
    let table = |columns: usize| format!("lemma\tupos{}last\nroi\tNOUN", "\t".repeat(columns - 2));
    let error = "a table may have 16,384 columns at most";
    has_limit(16_384, AS_LEXICON, error, table);
    has_limit(16_384, AS_LEXICON, error, |columns| table(columns).replace('\t', ","));
    has_limit(16_384, AS_LEXICON, error, |columns| {
        let header = saved::ods_row(1, &[("lemma", 1), ("upos", 1), ("", columns - 3), ("z", 1)]);
        saved::ods(&(header + &saved::ods_row(1, &[("X", 2)])))
    });
}

#[test]
fn a_table_is_written_only_if_it_can_be_read() {
    let lexeme = |columns: usize| {
        let cells = (0..columns).map(|column| (format!("c{column}"), "x".into()));
        let cells = serde_json::Map::from_iter(cells);
        serde_json::json!({"lemma": "roi", "upos": "NOUN", "columns": cells}).to_string()
    };
    let folder = Folder::with(&[("wide.jsonl", &lexeme(1100)), ("wider.jsonl", &lexeme(16_383))]);
    for name in ["a.tsv", "a.csv", "a.xlsx"] {
        folder.fails(&format!("convert wider.jsonl --out {name}"), "16,384 columns at most");
        folder.succeeds(&format!("convert wide.jsonl --out {name}"));
        folder.succeeds(&format!("convert {name} --out read.tsv"));
        assert_eq!(folder.rows("read.tsv")[0]["c1099"], "x");
    }
}

#[test]
fn cells_of_a_workbook() {
    let error = "a workbook may have 30,000,000 cells at most";
    has_limit(30_000_000, "convert input --out read.jsonl", error, |cells| {
        let rows = [(1, "lemma", "upos"), (1, "roi", "NOUN")]
            .map(|(times, lemma, upos)| saved::ods_row(times, &[(lemma, 1), (upos, 1)]));
        // Comments are as wide as they like.
        let comment =
            |times, width| saved::ods_row(times, &[("# a", 1), ("", width - 2), ("z", 1)]);
        saved::ods(&(rows.concat() + &comment(2999, 10_000) + &comment(1, cells - 29_990_004)))
    });
}

#[test]
fn a_small_workbook_cannot_stand_for_a_vast_one() {
    let long = "roi".repeat(10_000);
    let xlsx = |rows, column, text: &str| {
        let mut workbook = rust_xlsxwriter::Workbook::new();
        let sheet = workbook.add_worksheet();
        (0..rows).for_each(|row| _ = sheet.write_string(row, column, text).unwrap());
        workbook.save_to_buffer().unwrap()
    };
    let spaces = r#"a<text:s text:c="4000000000"/>"#;
    let empty_strings = format!("<sst>{}</sst>", "<si/>".repeat(11_200_000));
    let parts: [(_, &[u8]); 3] = [
        ("[Content_Types].xml", b""),
        ("xl/workbook.xml", b""),
        ("xl/sharedStrings.xml", empty_strings.as_bytes()),
    ];
    for (workbook, error) in [
        (saved::zip(&parts), "unpacks to more than 256 MiB"),
        (saved::ods(&saved::ods_row(100_000, &[(&long, 1)])), "unpacks to more than 256 MiB"),
        (saved::ods(&saved::ods_row(1, &[(&long, 16_000)])), "a row may hold 64 MiB"),
        (saved::ods(&saved::ods_row(1, &[(spaces, 1)])), "a row may hold 64 MiB"),
        (saved::ods(&saved::ods_row(4_000_000_000, &[("a", 16_000)])), "30,000,000 cells"),
        (xlsx(9000, 0, &long), "unpacks to more than 256 MiB"),
        (xlsx(2000, 16_383, "a"), "input:1832: sheet `Sheet1` is too large"),
    ] {
        let folder = Folder::new();
        folder.write("input", workbook);
        folder.fails(AS_LEXICON, error);
    }
}

#[test]
fn nesting_in_xml() {
    let input = |depth: usize| {
        let [open, close] = ["<hi>", "</hi>"].map(|tag| tag.repeat(depth - 4));
        format!("<TEI><entry><form><orth>r{open}o{close}i</orth></form></entry></TEI>")
    };
    for command in [AS_LEXICON, AS_CORPUS] {
        has_limit(1000, command, "nested more than 1000 deep", input);
    }
    let folder = Folder::with(&[("input", &input(1000))]);
    folder.succeeds(AS_LEXICON);
    assert_eq!(folder.rows("read.tsv")[0]["lemma"], "roi");
}

#[test]
fn width_of_a_range() {
    let line = |id: &str| format!("{id}\troi\t_\t_\t_\t_\t_\t_\t_\t_\n");
    has_limit(1000, AS_CORPUS, "over 1000 words at most", |words| {
        line("1") + &line(&format!("2-{}", words + 1))
    });
}

#[test]
fn dimension_of_a_vector() {
    let run = "run --lexicon lexicon.tsv --embeddings input --kinds pseudo-synonym";
    has_limit(4096, run, "from 1 to 4096", |dimension| {
        format!("1 {dimension}\nroi{}\n", " 1".repeat(dimension))
    });
}

#[test]
fn a_lexeme_may_have_a_hundred_thousand_forms() {
    let forms = Vec::from_iter((0..100_000).map(|number| format!("r{number}i")));
    let (forms, statuses) = (forms.join("|"), ["automatic"; 100_000].join("|"));
    let table =
        format!("lemma\tupos\tforms\tforms_status\nroi\tNOUN\t{forms}|r7i\t{statuses}|proposed\n");
    let folder = Folder::with(&[("input", &table)]);
    folder.succeeds(AS_LEXICON);
    let roi = &folder.rows("read.tsv")[0];
    assert!(roi["forms"] == forms && roi["forms_status"] == statuses);
}
