use std::{
    collections::{BTreeMap, BTreeSet},
    fs,
    path::Path,
};

use super::*;

/// Each message's key, with the variables that it uses.
fn messages(language: Language) -> BTreeMap<&'static str, BTreeSet<&'static str>> {
    let source = language.declaration().2;
    let resource = FluentResource::try_new(source.to_owned());
    let resource = resource.unwrap_or_else(|(_, errors)| panic!("{language:?}: {errors:?}"));
    Bundle::new_concurrent(Vec::new()).add_resource(resource).expect("no key stands twice");

    let mut messages = BTreeMap::<_, BTreeSet<_>>::new();
    let mut key = "";
    for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
        if !line.starts_with(' ') {
            key = line.split(' ').next().unwrap();
        }
        let variables = line.split('$').skip(1);
        let names = variables.map(|rest| rest.split(|c: char| !c.is_ascii_alphabetic()).next());
        messages.entry(key).or_default().extend(names.flatten());
    }
    messages
}

fn source_in(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let read = |path: &Path| fs::read_to_string(path).unwrap();
    paths.map(|path| if path.is_dir() { source_in(&path) } else { read(&path) }).collect()
}

#[test]
fn every_message_exists_in_every_language_with_the_same_variables() {
    let english = messages(Language::English);
    assert!(english.len() > 200);
    for language in Language::ALL {
        let own = messages(language);
        for key in english.keys().chain(own.keys()) {
            assert_eq!(own.get(key), english.get(key), "{key} in {language:?}");
            for count in [0, 1, 2, 30] {
                let mut values = FluentArgs::from_iter([("count", count)]);
                for name in english[key].iter().filter(|name| **name != "count") {
                    values.set(*name, "text");
                }
                let said = language.format(key, &values);
                assert!(said.is_some_and(|text| !text.is_empty()), "{key} in {language:?}");
            }
        }
    }
}

/// Keys are told from other strings by their first word.
#[test]
fn the_code_uses_each_message_and_no_other() {
    let english = messages(Language::English);
    let family = |key: &str| key.split_once('-').map(|(first, _)| first.to_owned());
    let families: BTreeSet<_> = english.keys().map(|key| family(key).unwrap()).collect();

    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let source = ["hosted", "auth/events/mail", "auth/events/sms"]
        .map(|folder| source_in(&root.join(folder)))
        .concat();
    let is_key = |text: &&str| {
        text.chars().all(|c| c.is_ascii_lowercase() || c == '-')
            && family(text).is_some_and(|family| families.contains(&family))
    };
    let used: BTreeSet<_> = source.split('"').filter(is_key).collect();
    let known: BTreeSet<_> = english.keys().copied().collect();
    assert_eq!(used.symmetric_difference(&known).collect::<Vec<_>>(), Vec::<&&str>::new());
}

#[test]
fn the_best_liked_language_that_we_have_wins() {
    let cases = [
        ("de-CH, en;q=0.8", Some(Language::German)),
        ("nl, en;q=0.5, FR-ca ; q=0.9", Some(Language::French)),
        ("ja;q=0, zh-Hans-CN;q=0.1", Some(Language::Chinese)),
        ("es,pt", Some(Language::Spanish)),
        ("nl, *;q=0.5, de;q=NaN, fr;q=, ;;,", None),
    ];
    for (header, expected) in cases {
        assert_eq!(Language::accepted(header), expected, "{header}");
    }
}
