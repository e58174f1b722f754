//! One text as different people and programs save it.

use std::io::Write;

use unicode_normalization::UnicodeNormalization;

pub(crate) fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub(crate) fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let mut packer = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
    packer.write_all(bytes).unwrap();
    packer.finish().unwrap()
}

pub(crate) fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in members {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(bytes).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub(crate) fn tar(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut archive = tar::Builder::new(Vec::new());
    for (name, bytes) in members {
        let mut header = tar::Header::new_gnu();
        header.set_size(bytes.len() as u64);
        archive.append_data(&mut header, name, *bytes).unwrap();
    }
    archive.into_inner().unwrap()
}

/// Ways to save any text, by name.
pub(crate) fn as_text(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{FEFF}{text}");
    let declared = text.replace("\"UTF-8\"", "\"windows-1252\"");
    let (head, tail) = text.split_at(text.trim_end().rfind('\n').map_or(0, |end| end + 1));
    vec![
        ("byte-order mark", marked.clone().into()),
        ("mark in mid-file", format!("{head}\u{FEFF}{tail}").into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(&declared).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end_matches('\n').into()),
        ("gzip", gzip(text.as_bytes())),
        ("decomposed", text.nfd().collect::<String>().into()),
    ]
}

/// Ways to save a table that is given with tabs.
pub(crate) fn as_table(table: &str) -> Vec<(&'static str, Vec<u8>)> {
    let rewritten = |separator: &str, cell: &dyn Fn(&str) -> String| -> Vec<u8> {
        let row =
            |line: &str| line.split('\t').map(cell).collect::<Vec<_>>().join(separator) + "\n";
        table.lines().map(row).collect::<String>().into()
    };
    let quoted = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
    let mut saved = as_text(table);
    saved.extend([
        ("commas", rewritten(",", &quoted)),
        ("semicolons", rewritten(";", &quoted)),
        ("quotes between tabs", rewritten("\t", &quoted)),
        ("padded cells", rewritten("\t", &|cell| format!(" {cell}\u{A0}"))),
        ("empty rows", table.replace('\n', "\n\t\t\n\n").into()),
        ("a title", format!("My table, second draft\n\n{table}").into()),
        ("a workbook", workbook(table)),
    ]);
    saved
}

/// Ways to save a table that has a header.
pub(crate) fn as_headed_table(table: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (header, body) = table.split_once('\n').unwrap();
    let reversed =
        table.lines().map(|line| line.rsplit('\t').collect::<Vec<_>>().join("\t") + "\n");
    let mut saved = as_table(table);
    saved.extend([
        ("upper-case header", format!("{}\n{body}", header.to_uppercase()).into()),
        ("columns reversed", reversed.collect::<String>().into()),
        ("header repeated", format!("{table}{header}\n").into()),
    ]);
    saved
}

pub(crate) fn workbook(table: &str) -> Vec<u8> {
    workbook_of(&["About this file", table])
}

pub(crate) fn workbook_of(tables: &[&str]) -> Vec<u8> {
    let mut workbook = rust_xlsxwriter::Workbook::new();
    for table in tables {
        let sheet = workbook.add_worksheet();
        for (row, line) in (0..).zip(table.lines()) {
            sheet.write_row(row, 0, line.split('\t')).unwrap();
        }
    }
    workbook.save_to_buffer().unwrap()
}

/// An ods workbook of one sheet, from the XML of its rows.
pub(crate) fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        r#"<office:document-content><office:body><office:spreadsheet><table:table table:name="a">{rows}</table:table></office:spreadsheet></office:body></office:document-content>"#
    );
    let media_type = b"application/vnd.oasis.opendocument.spreadsheet";
    zip(&[("mimetype", media_type), ("content.xml", content.as_bytes())])
}

/// A row of an ods workbook that stands `times` times. Each cell has its own number of repeats.
pub(crate) fn ods_row(times: usize, cells: &[(&str, usize)]) -> String {
    let cell = |(text, times): &(&str, usize)| {
        format!(
            r#"<table:table-cell table:number-columns-repeated="{times}" office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let cells = String::from_iter(cells.iter().map(cell));
    format!(r#"<table:table-row table:number-rows-repeated="{times}">{cells}</table:table-row>"#)
}

/// Copies of `bytes` with a few of them changed, dropped or repeated, the same on every run.
pub(crate) fn mangled(bytes: &[u8], copies: u64) -> impl Iterator<Item = Vec<u8>> {
    use rand::{Rng, SeedableRng};
    (0..copies).map(move |seed| {
        let mut rng = rand_xoshiro::Xoshiro256PlusPlus::seed_from_u64(seed);
        let mut copy = bytes.to_vec();
        for _ in 0..rng.gen_range(1..4) {
            // Most of a format's structure is near its start.
            let reach = if rng.r#gen() { 120 } else { usize::MAX };
            let at = rng.gen_range(0..copy.len().clamp(1, reach));
            let end = copy.len().min(at + rng.gen_range(1..9));
            let replacement = match rng.gen_range(0..5) {
                0 => Vec::new(),
                1 => vec![0xFF; end - at],
                2 => copy[at..end].repeat(2),
                3 => vec![b"\t\n\"<>|#,;-.0 \0"[rng.gen_range(0..14)]],
                _ => (at..end).map(|_| rng.r#gen()).collect(),
            };
            copy.splice(at..end, replacement);
        }
        copy
    })
}
