//! The real pipeline on the embedded sample.

use std::io::Write;
use std::path::Path;

use super::run::{Run, run};
use crate::files::StagedFile;
use crate::{Observer, Project, RunError};

macro_rules! sample {
    ($($name:literal),*) => {
        [$(($name, include_str!(concat!("../../corpora/sample/", $name)))),*]
    };
}

pub(crate) const SAMPLE: [(&str, &str); 5] =
    sample!["project.toml", "README.md", "lexicon.tsv", "corpus/conte.txt", "corpus/chanson.tsv"];

/// Unpacks the sample into `out/sample`, as a project to imitate, and runs it into `out`.
///
/// Files of the sample that are already there are the user's by now, and are used as they are.
pub fn demo(out: &Path, observer: &dyn Observer) -> Result<Run, RunError> {
    let folder = out.join("sample");
    for (name, content) in SAMPLE {
        let path = folder.join(name);
        if !path.exists() {
            StagedFile::write(&path, |file| file.write_all(content.as_bytes()))?.commit()?;
        }
    }
    let mut project = Project::load(folder.join("project.toml"))?;
    out.clone_into(&mut project.out);
    run(&project, observer)
}
