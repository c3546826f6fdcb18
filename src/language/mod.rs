//! The languages of pages and mail. Their words are in the Fluent files beside this one.

use std::sync::OnceLock;

use fluent_bundle::{FluentArgs, FluentResource, FluentValue, concurrent::FluentBundle};
use unic_langid::LanguageIdentifier;

type Bundle = FluentBundle<FluentResource>;

/// What stands in for a message that cannot be said, so that tests and people notice.
pub const UNSAID: char = '⟦';

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    German,
    French,
    Spanish,
    Portuguese,
    Japanese,
    Chinese,
}

impl Language {
    pub const ALL: [Self; 7] = [
        Self::English,
        Self::German,
        Self::French,
        Self::Spanish,
        Self::Portuguese,
        Self::Japanese,
        Self::Chinese,
    ];

    /// The tag and name of each, for a list to choose from.
    pub const CHOICES: [(&str, &str); Self::ALL.len()] = {
        const fn choice(language: Language) -> (&'static str, &'static str) {
            (language.declaration().0, language.declaration().1)
        }
        let [a, b, c, d, e, f, g] = Self::ALL;
        [choice(a), choice(b), choice(c), choice(d), choice(e), choice(f), choice(g)]
    };

    /// Its tag, its name for itself, and its messages.
    const fn declaration(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::English => ("en", "English", include_str!("en.ftl")),
            Self::German => ("de", "Deutsch", include_str!("de.ftl")),
            Self::French => ("fr", "Français", include_str!("fr.ftl")),
            Self::Spanish => ("es", "Español", include_str!("es.ftl")),
            Self::Portuguese => ("pt", "Português", include_str!("pt.ftl")),
            Self::Japanese => ("ja", "日本語", include_str!("ja.ftl")),
            Self::Chinese => ("zh", "简体中文", include_str!("zh.ftl")),
        }
    }

    pub fn tag(self) -> &'static str {
        self.declaration().0
    }

    /// The language of a tag such as `pt-BR`, if we have it.
    pub fn of(tag: &str) -> Option<Self> {
        let primary = tag.trim().split(['-', '_']).next()?;
        Self::ALL.into_iter().find(|language| language.tag().eq_ignore_ascii_case(primary))
    }

    /// Of those that we have, the one that an `Accept-Language` header likes best.
    pub fn accepted(header: &str) -> Option<Self> {
        let mut best = None;
        let mut best_weight = 0.0;
        for entry in header.split(',') {
            let (tag, parameter) = entry.split_once(';').unwrap_or((entry, "q=1"));
            let weight = parameter.split_once('=').and_then(|(_, q)| q.trim().parse::<f32>().ok());
            if let Some((language, weight)) = Self::of(tag).zip(weight)
                && weight > best_weight
            {
                best = Some(language);
                best_weight = weight;
            }
        }
        best
    }

    fn bundle(self) -> Option<&'static Bundle> {
        static BUNDLES: [OnceLock<Bundle>; Language::ALL.len()] =
            [const { OnceLock::new() }; Language::ALL.len()];
        Some(BUNDLES.get(self as usize)?.get_or_init(|| self.load()))
    }

    /// A test holds the files to having no errors.
    fn load(self) -> Bundle {
        let (tag, _, source) = self.declaration();
        let mut bundle = Bundle::new_concurrent(tag.parse().into_iter().collect());
        // None of the languages is written from the right, and the marks show in some mail programs.
        bundle.set_use_isolating(false);
        let messages = FluentResource::try_new(source.to_owned()).unwrap_or_else(|(read, _)| read);
        bundle.add_resource_overriding(messages);
        bundle
    }

    fn format(self, key: &str, values: &FluentArgs) -> Option<String> {
        let bundle = self.bundle()?;
        let mut errors = Vec::new();
        let pattern = bundle.get_message(key)?.value()?;
        let text = bundle.format_pattern(pattern, Some(values), &mut errors);
        errors.is_empty().then(|| text.into_owned())
    }
}

/// A language tag in its usual spelling: `pt_br` becomes `pt-BR`.
pub fn canonical_tag(text: &str) -> Option<String> {
    text.parse::<LanguageIdentifier>().ok().map(|tag| tag.to_string())
}

/// Speaks one language for one application, whose name every message has as `$app`.
#[derive(Clone)]
pub struct Voice {
    pub language: Language,
    pub app: String,
}

impl Voice {
    pub fn say(&self, key: &str) -> String {
        self.format(key, FluentArgs::new())
    }

    /// For a message with a `$text`, such as an address.
    pub fn say_text(&self, key: &str, text: &str) -> String {
        self.say_all(key, &[("text", text)])
    }

    /// For a message with a `$count`.
    pub fn say_count(&self, key: &str, count: i64) -> String {
        self.format(key, FluentArgs::from_iter([("count", FluentValue::from(count))]))
    }

    pub fn say_all(&self, key: &str, texts: &[(&str, &str)]) -> String {
        self.format(key, texts.iter().copied().collect())
    }

    /// Two sentences, one after the other.
    pub fn join(&self, first: &str, second: &str) -> String {
        let gap = if first.ends_with('。') { "" } else { " " };
        format!("{first}{gap}{second}")
    }

    fn format<'a>(&'a self, key: &str, mut values: FluentArgs<'a>) -> String {
        values.set("app", self.app.as_str());
        self.language.format(key, &values).unwrap_or_else(|| {
            tracing::error!(key, language = self.language.tag(), "a message cannot be said");
            format!("{UNSAID}{key}⟧")
        })
    }
}

#[cfg(test)]
mod tests;
