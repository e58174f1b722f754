//! What each module of the crate imports, read from its source.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;

use regex::Regex;

use super::in_project;

/// The segments of a path from the crate's root, such as `["store", "rows"]`.
pub(crate) type Module = Vec<String>;

pub(crate) struct Imports {
    /// The code of each module, without its comments and its unit tests.
    pub(crate) code: BTreeMap<Module, String>,
    /// The crate's own items that each module names, with the name under which it has each.
    named: BTreeMap<Module, Vec<(String, Module)>>,
}

impl Imports {
    pub(crate) fn of_the_crate() -> Self {
        let root = in_project("enrich");
        let mut files = Vec::new();
        for entry in walkdir::WalkDir::new(&root).into_iter().map(Result::unwrap) {
            let path =
                entry.path().strip_prefix(&root).unwrap().to_string_lossy().replace('\\', "/");
            let is_for_tests = path == "testing.rs" || path.ends_with("/tests.rs");
            if path.ends_with(".rs") && !is_for_tests && path != "main.rs" {
                files.push((path, fs::read_to_string(entry.path()).unwrap()));
            }
        }
        Self::of(files)
    }

    /// From the path and the source of each file.
    pub(crate) fn of(files: Vec<(String, String)>) -> Self {
        let ignored =
            Regex::new(r"(?m)^\s*//.*|\(in [\w:]*\)|^#\[cfg\((all\()?test.*\nmod \w+ \{(?s:.*)")
                .unwrap();
        let mut code = BTreeMap::new();
        for (path, source) in files {
            let segments = path.trim_end_matches(".rs").split('/');
            let module = segments.filter(|name| !["mod", "lib"].contains(name)).map(str::to_owned);
            code.insert(module.collect::<Module>(), ignored.replace_all(&source, "").into_owned());
        }
        let mention = Regex::new(r"(?m)^\s*(?:pub\S* )?use ([^;]+);|\b(\w+(?:::\w+)+)").unwrap();
        let mut named = BTreeMap::new();
        for (module, source) in &code {
            let mut items = Vec::new();
            for found in mention.captures_iter(source) {
                for path in expand(found.get(1).or(found.get(2)).unwrap().as_str()) {
                    let (path, alias) = path.split_once(" as ").unwrap_or((&path, ""));
                    if let Some(item) = absolute(module, path, &code) {
                        let is_imported = found.get(1).is_some();
                        let name = if alias.is_empty() { item.last().unwrap() } else { alias };
                        items.push((if is_imported { name } else { "" }.to_owned(), item));
                    }
                }
            }
            named.insert(module.clone(), items);
        }
        Self { code, named }
    }

    /// The module that defines an item, however often it is exported again.
    fn home(&self, item: &[String]) -> Module {
        let length =
            (0..=item.len()).rfind(|&length| self.code.contains_key(&item[..length])).unwrap();
        let (module, rest) = item.split_at(length);
        let imported = self.named[module].iter().find(|(name, _)| Some(name) == rest.first());
        match imported {
            Some((_, origin)) if !item.starts_with(origin) => {
                self.home(&[origin, &rest[1..]].concat())
            }
            _ => module.to_vec(),
        }
    }

    /// Which file or folder uses which of its siblings. A folder uses what any file in it does.
    pub(crate) fn between_siblings(&self) -> BTreeSet<(Module, Module)> {
        let mut edges = BTreeSet::new();
        for (user, items) in &self.named {
            for used in items.iter().map(|(_, item)| self.home(item)) {
                if let Some(depth) = user.iter().zip(&used).position(|(a, b)| a != b) {
                    edges.insert((user[..=depth].to_vec(), used[..=depth].to_vec()));
                }
            }
        }
        edges
    }
}

/// Turns `a::{b, c::{d, e}}` into its three paths.
fn expand(tree: &str) -> Vec<String> {
    let (mut paths, mut prefixes, mut path) = (Vec::new(), vec![String::new()], String::new());
    for c in tree.chars().chain([',']) {
        if !"{},".contains(c) {
            path.push(c);
            continue;
        }
        let whole = [prefixes.last().unwrap(), path.trim()].concat();
        if c == '{' {
            prefixes.push(whole);
        } else if !path.trim().is_empty() {
            paths.push(whole);
        }
        if c == '}' {
            prefixes.pop();
        }
        path.clear();
    }
    paths
}

/// None for a path that leads out of the crate, or begins with an imported name.
fn absolute(module: &Module, path: &str, code: &BTreeMap<Module, String>) -> Option<Module> {
    let first = path.split("::").next()?;
    let is_child = code.contains_key(&[module, &[first.to_owned()][..]].concat());
    if !is_child && !["crate", "super", "self"].contains(&first) {
        return None;
    }
    let mut item = module.clone();
    for segment in path.split("::") {
        match segment {
            "crate" => item.clear(),
            "super" => drop(item.pop()),
            "self" => {}
            name => item.push(name.to_owned()),
        }
    }
    Some(item)
}
