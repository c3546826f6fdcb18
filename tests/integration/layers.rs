//! The folders of `auth` import only those below them.

use std::{
    fs,
    path::{Path, PathBuf},
};

/// From the top, as `docs/architecture.md` lists them.
const LAYERS: [&str; 16] = [
    "operators",
    "moving",
    "applications",
    "organizations",
    "accounts",
    "oauth",
    "sign_in",
    "connections",
    "factors",
    "sessions",
    "memberships",
    "users",
    "events",
    "limits",
    "assurance",
    "instance",
];

fn files_in(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| if path.is_dir() { files_in(&path) } else { vec![path] }).collect()
}

/// Every name in the file's `use` items and in its paths that start at the crate.
fn imported_names(source: &str) -> Vec<&str> {
    let items = source.split(';').filter_map(|statement| {
        statement.split_once("use ").filter(|(before, _)| {
            let line_start = before.rsplit('\n').next().unwrap().trim();
            line_start.is_empty() || line_start.starts_with("pub")
        })
    });
    let paths = source.split("crate::auth::").skip(1).map(|rest| rest.split(':').next().unwrap());
    let words = items
        .map(|(_, item)| item)
        .flat_map(|item| item.split(|c: char| !c.is_alphanumeric() && c != '_'));
    words.chain(paths).collect()
}

#[test]
fn no_folder_of_auth_imports_one_above_it() {
    let auth = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/auth");
    let folders =
        fs::read_dir(&auth).unwrap().filter(|entry| entry.as_ref().unwrap().path().is_dir());
    assert_eq!(folders.count(), LAYERS.len(), "a new folder needs its place");
    let mut downward = 0;
    for (depth, layer) in LAYERS.iter().enumerate() {
        for file in files_in(&auth.join(layer)) {
            let source = fs::read_to_string(&file).unwrap();
            for name in imported_names(&source) {
                assert!(!LAYERS[..depth].contains(&name), "{} imports {name}", file.display());
                downward += usize::from(LAYERS[depth + 1..].contains(&name));
            }
        }
    }
    assert!(downward > 100, "only {downward} imports were seen");
}
