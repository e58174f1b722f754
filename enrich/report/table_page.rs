//! An HTML page of tables, with or without a picture.

use std::io::{self, Write};

use askama::Template;

use super::{Picture, Table};

#[derive(Template)]
#[template(path = "report/assets/tables.html")]
struct Page<'a> {
    title: &'a str,
    picture: Option<&'a Picture>,
    tables: &'a [Table],
}

pub(crate) fn write_tables(out: &mut impl Write, title: &str, tables: &[Table]) -> io::Result<()> {
    Page { title, picture: None, tables }.write_into(out)
}

pub(crate) fn write_illustrated(
    out: &mut impl Write,
    title: &str,
    picture: &Picture,
    tables: &[Table],
) -> io::Result<()> {
    Page { title, picture: Some(picture), tables }.write_into(out)
}
