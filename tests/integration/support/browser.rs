//! A browser without scripts: it keeps cookies, follows redirects and sends a page's own forms.

use std::sync::{Arc, Mutex};

use url::Url;

use super::{
    Account, App, Client, PASSWORD, Reply, Value, World, authenticator::Authenticator, text,
    world::PUBLIC_URL,
};

/// Clones are tabs of the same browser.
#[derive(Clone)]
pub struct Browser {
    pub client: Client,
    /// The host, path, name and value of each cookie.
    jar: Arc<Mutex<Vec<[String; 4]>>>,
}

pub struct Tab {
    pub browser: Browser,
    pub url: Url,
    pub reply: Reply,
}

impl World {
    pub fn browser(&self) -> Browser {
        Browser { client: self.anonymous(), jar: Arc::default() }
    }
}

impl App {
    /// With hosted pages, and `more` settings.
    pub async fn hosted(more: Value) -> Self {
        Self::with(super::merged(super::json!({ "hosted_pages_enabled": true }), more)).await
    }

    pub async fn open(&self, page: &str) -> Tab {
        self.world.browser().open(&format!("/apps/{}/{page}", self.slug)).await
    }

    /// In a new browser, up to the page after the password.
    pub async fn sign_in(&self, email: &str) -> Tab {
        self.open("sign-in").await.sign_in(email, PASSWORD).await
    }

    pub async fn sign_in_with_totp(&self, user: &Account) -> Tab {
        self.sign_in(&user.email).await.enter(&self.next_code(user)).await
    }
}

impl Browser {
    pub fn with(&self, name: &str, value: &str) -> Self {
        Self { client: self.client.with(name, value), ..self.clone() }
    }

    pub fn cookie(&self, name: &str) -> String {
        let jar = self.jar.lock().unwrap();
        jar.iter().find(|cookie| cookie[2] == name).expect(name)[3].clone()
    }

    /// `target` is a path on the public host, or a whole URL.
    pub async fn open(&self, target: &str) -> Tab {
        self.go(Url::parse(PUBLIC_URL).unwrap().join(target).unwrap(), None).await
    }

    async fn go(&self, mut url: Url, mut fields: Option<&[(&str, &str)]>) -> Tab {
        for _ in 0..8 {
            let reply = self.send(&url, fields.take()).await;
            assert!(!reply.text.contains(keyward::language::UNSAID), "{}", reply.text);
            let Some(location) = reply.header("location") else {
                return Tab { browser: self.clone(), url, reply };
            };
            url = url.join(location).unwrap();
            // The tests' applications are not served by anything.
            if !url
                .host_str()
                .is_some_and(|host| host.starts_with("auth.") || host.starts_with("login."))
            {
                return Tab { browser: self.clone(), url, reply };
            }
        }
        panic!("too many redirects, the last to {url}")
    }

    /// Always to the test's server, whichever host the URL names.
    async fn send(&self, url: &Url, fields: Option<&[(&str, &str)]>) -> Reply {
        let host = url.host_str().unwrap();
        let is_for_here = |[own_host, path, ..]: &&[String; 4]| {
            own_host == host
                && format!("{}/", url.path())
                    .starts_with(&format!("{}/", path.trim_end_matches('/')))
        };
        let cookies: Vec<_> = (self.jar.lock().unwrap().iter().filter(is_for_here))
            .map(|[.., name, value]| format!("{name}={value}"))
            .collect();
        let client = self.client.with("host", host).with("cookie", &cookies.join("; "));
        let target = &url[url::Position::BeforePath..];
        let reply = match fields {
            Some(fields) => client.form(target, fields).await,
            None => client.get(target).await,
        };

        let mut jar = self.jar.lock().unwrap();
        for set in reply.cookies() {
            let cookie = [host, set.path().unwrap(), set.name(), set.value()].map(str::to_owned);
            jar.retain(|kept| kept[..3] != cookie[..3]);
            jar.extend((!set.value().is_empty()).then_some(cookie));
        }
        reply
    }
}

fn unescape(html: &str) -> String {
    let entities =
        [("&#34;", "\""), ("&#39;", "'"), ("&#60;", "<"), ("&#62;", ">"), ("&#38;", "&")];
    entities.into_iter().fold(html.to_owned(), |text, (entity, plain)| text.replace(entity, plain))
}

fn words(html: &str) -> String {
    let outside_tags =
        html.split('<').map(|part| part.split_once('>').map_or(part, |(_, text)| text));
    unescape(&outside_tags.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
}

/// The attributes and the content of each element of a kind.
fn elements<'a>(html: &'a str, tag: &str) -> Vec<(&'a str, &'a str)> {
    let start = format!("<{tag}");
    let opened = html.split(&start).skip(1).filter(|rest| rest.starts_with([' ', '>']));
    let parts = opened.map(|rest| rest.split_once('>').unwrap());
    parts.map(|(head, rest)| (head, rest.split(&format!("</{tag}>")).next().unwrap())).collect()
}

fn attribute(head: &str, name: &str) -> Option<String> {
    let (_, rest) = head.split_once(&format!(" {name}=\""))?;
    Some(unescape(rest.split('"').next()?))
}

impl Tab {
    pub fn text(&self) -> String {
        words(self.reply.text.split_once("<body").map_or("", |(_, body)| body))
    }

    #[track_caller]
    pub fn says(&self, expected: &str) -> &Self {
        assert!(
            self.text().contains(expected),
            "{expected:?} is not at {}: {}",
            self.url,
            self.text()
        );
        self
    }

    /// `path` is the end of the URL's path.
    #[track_caller]
    pub fn is_at(&self, path: &str) -> &Self {
        assert!(self.url.path().ends_with(path), "not {path} but {}: {}", self.url, self.text());
        self
    }

    /// The text of each element of a kind.
    pub fn all(&self, tag: &str) -> Vec<String> {
        elements(&self.reply.text, tag).into_iter().map(|(_, content)| words(content)).collect()
    }

    pub fn hidden_fields(&self) -> Vec<(String, String)> {
        let inputs = elements(&self.reply.text, "input").into_iter().map(|(head, _)| head);
        let hidden = inputs.filter(|head| head.contains("type=\"hidden\""));
        hidden.filter_map(|head| attribute(head, "name").zip(attribute(head, "value"))).collect()
    }

    pub async fn follow_last(&self) -> Self {
        self.follow(self.all("a").last().unwrap()).await
    }

    pub async fn reload(&self) -> Self {
        self.browser.go(self.url.clone(), None).await
    }

    pub async fn open(&self, target: &str) -> Self {
        self.browser.go(self.url.join(target).unwrap(), None).await
    }

    pub async fn follow(&self, link: &str) -> Self {
        let links = elements(&self.reply.text, "a");
        let found = links.into_iter().find(|(_, content)| words(content) == link);
        let (head, _) = found.unwrap_or_else(|| panic!("no link {link:?}: {}", self.text()));
        self.open(&attribute(head, "href").unwrap()).await
    }

    /// Presses the first button whose words begin with `button`, after typing into its form.
    /// Each press counts as a new one, as if the form had been drawn again.
    pub async fn press(&self, button: &str, typed: &[(&str, &str)]) -> Self {
        self.send_form(button, &[typed, &[("once", "")]].concat()).await
    }

    /// The browser throws away the reply to the first click, cookies and all.
    pub async fn double_click(&self, button: &str, typed: &[(&str, &str)]) -> Self {
        let jar = Arc::new(Mutex::new(self.browser.jar.lock().unwrap().clone()));
        let browser = Browser { jar, client: self.browser.client.clone() };
        let first = Self { browser, url: self.url.clone(), reply: self.reply.clone() };
        tokio::join!(first.send_form(button, typed), self.send_form(button, typed)).1
    }

    /// The second click comes when the first reply has set its cookies.
    pub async fn slow_double_click(&self, button: &str, typed: &[(&str, &str)]) -> Self {
        self.send_form(button, typed).await;
        self.send_form(button, typed).await
    }

    async fn send_form(&self, button: &str, typed: &[(&str, &str)]) -> Self {
        let found = elements(&self.reply.text, "form").into_iter().find_map(|(form, content)| {
            let mut buttons = elements(content, "button").into_iter();
            let submits = |head: &str| !head.contains("type=\"button\"");
            let (pressed, _) =
                buttons.find(|(head, label)| submits(head) && words(label).starts_with(button))?;
            Some((form, content, pressed))
        });
        let (form, content, pressed) =
            found.unwrap_or_else(|| panic!("no button {button:?}: {}", self.text()));

        let inputs = elements(content, "input").into_iter().map(|(head, _)| head);
        let filled = inputs
            .chain([pressed])
            .filter_map(|head| attribute(head, "name").zip(attribute(head, "value")));
        let filled: Vec<_> =
            filled.filter(|(name, _)| typed.iter().all(|(own, _)| own != name)).collect();
        let filled = filled.iter().map(|(name, value)| (name.as_str(), value.as_str()));
        let fields: Vec<_> = filled.chain(typed.iter().copied()).collect();
        let target = attribute(pressed, "formaction").or(attribute(form, "action")).unwrap();
        let next = self.browser.go(self.url.join(&target).unwrap(), Some(&fields)).await;
        let policy = self.reply.header("content-security-policy").unwrap_or_default();
        assert!(
            !policy.contains("form-action") || next.url.origin() == self.url.origin(),
            "a browser would not follow the form at {} to {}",
            self.url,
            next.url
        );
        next
    }

    pub async fn sign_in(&self, email: &str, password: &str) -> Self {
        self.press("Sign in", &[("email", email), ("password", password)]).await
    }

    pub async fn enter(&self, code: &str) -> Self {
        self.press("Continue", &[("code", code)]).await
    }

    /// What the page's script asks for, from the form of `button`.
    pub async fn ask(&self, button: &str, action: &str) -> Value {
        self.press(button, &[("action", action)]).await.reply.expect(200)
    }

    /// Does what the page's script does with a passkey.
    pub async fn use_passkey(&self, button: &str, key: &mut Authenticator) -> Self {
        let ceremony = self.ask(button, "passkey_options").await;
        let options = &ceremony["options"];
        key.origin = self.url.origin().ascii_serialization();
        let credential =
            if options["user"].is_null() { key.get(options) } else { key.create(options) };
        let answer =
            [("ceremony", &*text(&ceremony["id"])), ("credential", &credential.to_string())];
        self.press(button, &answer).await
    }

    pub fn totp_secret(&self) -> String {
        self.all("code").remove(0).replace(' ', "")
    }

    /// From the page with the QR code to the one after it.
    pub async fn scan(&self, app: &App, user: &mut Account) -> Self {
        user.totp_secret = self.totp_secret();
        self.press("Turn on", &[("code", &app.code(user))]).await
    }
}
