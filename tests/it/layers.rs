//! A module imports only from those below it. Tests may import anything.

use std::fs;
use std::path::Path;

use crate::common::{ROOT, files_in};

/// From the top down.
const MODULES: &str = "cli api output input decompose methods ideal engine algebra groebner poly lift univariate \
                       linalg field race flint kernel proof context budget error checkpoint random";

fn height(module: &str) -> Option<usize> {
    MODULES.rsplit(' ').position(|known| known == module)
}

/// The first name of each path that starts at `crate::`.
fn imports(source: &str) -> Vec<String> {
    let name = |text: &str| {
        text.trim_start()
            .chars()
            .take_while(|&c| c.is_alphanumeric() || c == '_')
            .collect()
    };
    let mut found = Vec::new();
    for path in source.split("crate::").skip(1) {
        found.push(name(path));
        let mut depth = 0;
        for (place, c) in path.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match (depth, c) {
                (..=0, _) => break,
                (1, '{' | ',') => found.push(name(&path[place + 1..])),
                _ => {}
            }
        }
    }
    found.retain(|name: &String| !name.is_empty());
    found
}

#[test]
fn nested_imports_are_seen() {
    assert_eq!(
        imports("use crate::{a::{x, y}, b};\nlet z = crate::c::f(1, 2);"),
        ["a", "b", "c"]
    );
}

#[test]
fn imports_point_down() {
    let mut faults = Vec::new();
    for file in files_in("src", "rs") {
        let path = file
            .strip_prefix(Path::new(ROOT).join("src"))
            .unwrap()
            .with_extension("");
        let parts: Vec<&str> = path.iter().map(|part| part.to_str().unwrap()).collect();
        if parts
            .iter()
            .any(|part| ["lib", "main", "tests", "testing"].contains(part))
        {
            continue;
        }
        let own = height(parts[0]).unwrap_or_else(|| panic!("{} has no layer", parts[0]));
        let source = fs::read_to_string(&file).unwrap();
        let code = source.split("#[cfg(test)]\nmod tests {").next().unwrap();
        let upward = imports(code)
            .into_iter()
            .filter(|name| height(name) > Some(own));
        faults.extend(upward.map(|name| format!("{} imports {name}", path.display())));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}
