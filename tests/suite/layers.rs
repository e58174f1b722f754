//! The layers of `docs/architecture.md` hold, and no imports run in a circle.

use std::collections::{BTreeMap, BTreeSet};

use crate::support::imports::{Imports, Module};
use crate::support::in_project;

/// The layer of each top-level module, from the table in the manual.
fn layers() -> BTreeMap<String, u32> {
    let mut layers = BTreeMap::new();
    for line in std::fs::read_to_string(in_project("docs/architecture.md")).unwrap().lines() {
        let cells = Vec::from_iter(line.split('|').map(str::trim));
        if let Some(Ok(layer)) = cells.get(1).map(|cell| cell.parse()) {
            layers.extend(cells[2].split(", ").map(|name| (name.replace('`', ""), layer)));
        }
    }
    layers
}

/// The imports that are left once those with a loose end have been taken away, again and again.
fn in_circles(imports: &Imports) -> Vec<String> {
    let mut edges = imports.between_siblings();
    loop {
        let (users, used): (BTreeSet<Module>, BTreeSet<Module>) = edges.iter().cloned().unzip();
        let before = edges.len();
        edges.retain(|(from, to)| used.contains(from) && users.contains(to));
        if edges.len() == before {
            break;
        }
    }
    edges.iter().map(|(from, to)| format!("{} uses {}", from.join("::"), to.join("::"))).collect()
}

#[test]
fn a_module_uses_only_its_own_layer_and_those_above() {
    let (imports, layers) = (Imports::of_the_crate(), layers());
    let modules = BTreeSet::from_iter(imports.code.keys().filter_map(|module| module.first()));
    assert_eq!(modules, layers.keys().collect(), "list every module in docs/architecture.md");
    for (user, used) in imports.between_siblings() {
        if let ([user], [used]) = (&user[..], &used[..]) {
            assert!(layers[used] <= layers[user], "{user} uses {used}");
        }
    }
}

#[test]
fn no_imports_run_in_a_circle() {
    let imports = Imports::of_the_crate();
    assert!(imports.between_siblings().len() > 500);
    assert_eq!(in_circles(&imports), [""; 0]);
}

#[test]
fn a_circle_is_found_through_groups_exports_and_inline_paths() {
    let files = [
        ("lib.rs", "pub use a::A;"),
        ("a/mod.rs", "pub use self::x::X as A;"),
        ("a/x.rs", "use crate::{b::{self, B}, c::C};"),
        ("b.rs", "// crate::c\nfn f() { crate::A::new() }"),
        ("c.rs", "#[cfg(test)]\nmod tests {\n use crate::A;\n}"),
    ];
    let imports = Imports::of(files.map(|(path, code)| (path.into(), code.into())).to_vec());
    assert_eq!(in_circles(&imports), ["a uses b", "b uses a"]);
}

#[test]
fn the_name_of_a_type_means_one_thing() {
    let definition =
        regex::Regex::new(r"(?m)^(?:pub(?:\(.*?\))? )?(?:struct|enum|type|trait) (\w+)");
    let (definition, mut homes) = (definition.unwrap(), BTreeMap::new());
    for (module, code) in Imports::of_the_crate().code {
        for found in definition.captures_iter(&code) {
            let other = homes.insert(found[1].to_owned(), module.clone());
            assert_eq!(other, None, "{module:?} defines {} too", &found[1]);
        }
    }
    assert!(homes.len() > 500);
}

#[test]
fn the_frameworks_stay_in_their_own_modules() {
    let homes = [
        ("clap", "cli"),
        ("indicatif", "cli"),
        ("axum", "workbench"),
        ("tokio", "workbench"),
        ("rusqlite", "store"),
    ];
    for (module, code) in Imports::of_the_crate().code {
        for (framework, home) in homes {
            let is_at_home = module.first().is_some_and(|top| top == home);
            assert!(
                is_at_home || !code.contains(&format!("{framework}::")),
                "{module:?} uses {framework}"
            );
        }
    }
}
