//! Fills in a template that a tenant wrote.
//!
//! It gets a part of Jinja: values, conditions and a few filters. Without loops, assignments and
//! arithmetic, its time and memory are bounded by its length. Fuel would bound only the time.

use std::{collections::BTreeMap, io};

use minijinja::{
    Environment, Value, filters,
    machinery::{Token, tokenize},
};

const MAX_SOURCE_BYTES: usize = 100_000;
const MAX_OUTPUT_BYTES: usize = 120_000;
/// It is filled in while a transaction is open.
const MAX_TAGS: usize = 1000;
/// The parser recurses into each of these.
const MAX_CONDITIONS: usize = 30;
const MAX_TOKENS_IN_A_TAG: usize = 32;
const FILTERS: [&str; 5] = ["default", "upper", "lower", "capitalize", "trim"];

/// By their whole names, such as `user.name`. One that is `None` exists, but is not known this time.
pub(super) type Values = BTreeMap<&'static str, Option<String>>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    None,
    Html,
}

fn does_not_parse(error: minijinja::Error) -> String {
    let line = error.line().map(|line| format!(" in line {line}")).unwrap_or_default();
    format!("has a mistake{line}: {}", error.detail().unwrap_or(&error.kind().to_string()))
}

fn ensure_plain(source: &str) -> Result<(), String> {
    if source.len() > MAX_SOURCE_BYTES {
        return Err(format!("can have at most {MAX_SOURCE_BYTES} bytes"));
    }
    let (mut tags, mut conditions, mut in_tag, mut is_in_call) = (0, 0, 0, false);
    let mut before = Token::VariableEnd;
    for token in tokenize(source, false, Default::default()) {
        let (token, span) = token.map_err(does_not_parse)?;
        let is_allowed = match (&before, &token) {
            (Token::BlockStart, Token::Ident("if" | "elif")) => {
                conditions += 1;
                true
            }
            (Token::BlockStart, word) => matches!(word, Token::Ident("else" | "endif")),
            (Token::Pipe, name) => matches!(name, Token::Ident(name) if FILTERS.contains(name)),
            (Token::Ident("default"), Token::ParenOpen) => {
                !std::mem::replace(&mut is_in_call, true)
            }
            (_, Token::ParenClose) => std::mem::take(&mut is_in_call),
            (_, Token::TemplateData(_) | Token::VariableStart | Token::BlockStart) => {
                in_tag = 0;
                true
            }
            (_, other) => matches!(
                other,
                Token::VariableEnd
                    | Token::BlockEnd
                    | Token::Ident(_)
                    | Token::Str(_)
                    | Token::String(_)
                    | Token::Dot
                    | Token::Comma
                    | Token::Pipe
                    | Token::Eq
                    | Token::Ne
            ),
        };
        in_tag += 1;
        tags += usize::from(matches!(token, Token::VariableStart | Token::BlockStart));
        if tags > MAX_TAGS {
            return Err(format!("can have at most {MAX_TAGS} tags"));
        }
        if !is_allowed {
            let word = if let Token::Ident(word) = token {
                crate::json::shorten(word)
            } else {
                token.to_string()
            };
            return Err(format!(
                "cannot use {word} in line {}; it can have values, if, elif and else, and the filters {}",
                span.start_line,
                FILTERS.join(", ")
            ));
        }
        if in_tag > MAX_TOKENS_IN_A_TAG || conditions > MAX_CONDITIONS {
            return Err(format!(
                "has too long a tag in line {}, or more than {MAX_CONDITIONS} conditions",
                span.start_line
            ));
        }
        before = token;
    }
    Ok(())
}

/// The library's own escapes slashes too, which some mail programs then show in links.
fn escaped(text: &str) -> String {
    let entities = [('&', "&amp;"), ('<', "&lt;"), ('>', "&gt;"), ('"', "&quot;"), ('\'', "&#39;")];
    entities.into_iter().fold(text.to_owned(), |text, (plain, entity)| text.replace(plain, entity))
}

fn environment(markup: Markup) -> Environment<'static> {
    let mut environment = Environment::empty();
    environment.add_filter("default", filters::default);
    environment.add_filter("upper", filters::upper);
    environment.add_filter("lower", filters::lower);
    environment.add_filter("capitalize", filters::capitalize);
    environment.add_filter("trim", filters::trim);
    if markup == Markup::Html {
        environment.set_formatter(|out, _, value| Ok(out.write_str(&escaped(&value.to_string()))?));
    }
    environment
}

fn context(values: &Values) -> Value {
    let mut top = Vec::new();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (name, value) in values {
        let value = value.as_deref().map_or(Value::UNDEFINED, Value::from);
        match name.split_once('.') {
            Some((group, member)) => groups.entry(group).or_default().push((member, value)),
            None => top.push((*name, value)),
        }
    }
    top.extend(groups.into_iter().map(|(group, members)| (group, Value::from_pairs(members))));
    Value::from_pairs(top)
}

#[derive(Default)]
struct Bounded {
    written: Vec<u8>,
    is_over: bool,
}

impl io::Write for Bounded {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.is_over = self.written.len() + bytes.len() > MAX_OUTPUT_BYTES;
        if self.is_over {
            return Err(io::ErrorKind::FileTooLarge.into());
        }
        self.written.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// The error completes a sentence about the template.
pub(super) fn render(source: &str, markup: Markup, values: &Values) -> Result<String, String> {
    ensure_plain(source)?;
    let environment = environment(markup);
    let template = environment.template_from_str(source).map_err(does_not_parse)?;
    let used = template.undeclared_variables(true);
    if let Some(unknown) = used.iter().filter(|name| !values.contains_key(name.as_str())).min() {
        let known = values.keys().copied().collect::<Vec<_>>().join(", ");
        return Err(format!("cannot use {}; this mail has {known}", crate::json::shorten(unknown)));
    }
    let mut output = Bounded::default();
    match template.render_captured_to(context(values), &mut output) {
        Ok(_) => Ok(String::from_utf8_lossy(&output.written).into_owned()),
        Err(_) if output.is_over => Err(format!("gives more than {MAX_OUTPUT_BYTES} bytes")),
        Err(error) => Err(does_not_parse(error)),
    }
}

/// Whether `rendered` has `value` in it, whole, unchanged and outside a comment.
pub(super) fn holds(rendered: &str, markup: Markup, value: &str) -> bool {
    match markup {
        Markup::None => rendered.contains(value),
        Markup::Html => {
            let mut pieces = rendered.split("<!--");
            let first = pieces.next();
            let after_comments = pieces.filter_map(|piece| Some(piece.split_once("-->")?.1));
            first.into_iter().chain(after_comments).any(|shown| shown.contains(&escaped(value)))
        }
    }
}
