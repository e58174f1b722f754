//! The links of the README, the manual and the reports lead somewhere.

use std::fs;
use std::path::Path;

use regex::Regex;

use crate::support::in_project;

fn without_code_blocks(page: &Path) -> String {
    fs::read_to_string(page).unwrap().split("```").step_by(2).collect()
}

/// The anchors that code hosts give a page's headings.
fn anchors(page: &Path) -> Vec<String> {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|c: char| !c.is_alphanumeric() && !"-_".contains(c), "")
    };
    without_code_blocks(page).lines().filter(|line| line.starts_with('#')).map(anchor).collect()
}

#[test]
fn no_link_is_broken() {
    let mut pages = vec![in_project("README.md")];
    for folder in ["docs", "reports"] {
        let paths = fs::read_dir(in_project(folder)).unwrap().map(|entry| entry.unwrap().path());
        pages.extend(paths.filter(|path| path.extension().is_some_and(|end| end == "md")));
    }
    let (link, code) =
        (Regex::new(r"\]\(([^)#]*)#?([^)]*)\)").unwrap(), Regex::new("`[^`\n]*`").unwrap());
    let (mut broken, mut checked) = (Vec::new(), 0);
    for page in &pages {
        for found in link.captures_iter(&code.replace_all(&without_code_blocks(page), "")) {
            let (whole, [file, anchor]) = found.extract();
            if file.contains("://") {
                continue;
            }
            let target =
                if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            if !target.exists()
                || !(anchor.is_empty() || anchors(&target).iter().any(|name| name == anchor))
            {
                broken.push(format!("{}: {whole}", page.display()));
            }
            checked += 1;
        }
    }
    assert_eq!(broken, [""; 0]);
    assert!(checked > 100, "{checked}");
}

#[test]
fn the_readme_lists_every_page_of_the_manual() {
    let readme = fs::read_to_string(in_project("README.md")).unwrap();
    for entry in fs::read_dir(in_project("docs")).unwrap() {
        let name = entry.unwrap().file_name();
        assert!(readme.contains(&format!("(docs/{})", name.display())), "{name:?}");
    }
}
