//! An HTML page of tables, with or without a picture.

use std::io::{self, Write};

use askama::Template;

use super::{Picture, ReportTable};

#[derive(Template)]
#[template(path = "report/assets/tables.html")]
struct TablesTemplate<'a> {
    title: &'a str,
    picture: Option<&'a Picture>,
    tables: &'a [ReportTable],
}

pub(crate) fn write_tables(
    out: &mut impl Write,
    title: &str,
    tables: &[ReportTable],
) -> io::Result<()> {
    TablesTemplate { title, picture: None, tables }.write_into(out)
}

pub(crate) fn write_illustrated(
    out: &mut impl Write,
    title: &str,
    picture: &Picture,
    tables: &[ReportTable],
) -> io::Result<()> {
    TablesTemplate { title, picture: Some(picture), tables }.write_into(out)
}
