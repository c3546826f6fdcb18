//! One request for a page: who is there, and what they sent.

use std::ops::Deref;

use poem::{Request, Response};

use super::{
    Page,
    done::Done,
    errand::{self, Errand, Labelled},
    frame::Frame,
    link::{Heading, Link},
    page::Audience,
    site::{Cookie, Place, Site},
};
use crate::{
    auth::{
        self, Error, Tenant, User,
        assurance::{Act, may},
        instance::site::Carried,
        oauth::{choice::Wish, clients::Client},
        operators::Arrival,
        sessions::{self, Access, Caller, Permit, TokenKind},
    },
    crypto::{Secret, random},
    http::{self, Fields},
    language::Language,
};

const IN_QUERY: [&str; 16] = [
    "flow",
    "with",
    "sent",
    "again",
    "done",
    "token",
    "then",
    "next",
    "redirect_url",
    "v",
    errand::FIELD,
    "back",
    "cancel",
    "user_code",
    "cursor",
    "q",
];
const DAY: i64 = 24 * 3600;
/// Browsers keep none longer.
const LONGEST_COOKIE: i64 = 400 * DAY;

struct Holder {
    caller: Caller,
    identity: Permit<may::Identify>,
}

pub struct Visit {
    pub tenant: Tenant,
    pub site: Site,
    pub page: Page,
    /// The `:id` of the page's path.
    pub id: String,
    pub fields: Fields,
    pub heading: Heading,
    pub frame: Frame,
    /// Empty without a session.
    pub form_token: String,
    device_token: Option<Secret>,
    /// The page's https URL, unless a proxy says that this request came by https.
    pub secure_url: Option<String>,
    /// Whether the account pages have a tab for them.
    pub has_organizations: bool,
    holder: Option<Holder>,
    browser: Option<Secret>,
    /// With the seconds that each lasts.
    new_cookies: Vec<(Cookie, Secret, i64)>,
}

/// Templates reach the frame through the visit.
impl Deref for Visit {
    type Target = Frame;

    fn deref(&self) -> &Frame {
        &self.frame
    }
}

impl Visit {
    /// Of someone who has sent nothing.
    pub fn blank(tenant: Tenant, place: Place, page: Page) -> Self {
        let site = Site::new(&tenant, place);
        Self {
            frame: Frame::new(&tenant, &site, tenant.voice(None)),
            tenant,
            site,
            page,
            id: String::new(),
            fields: Fields::default(),
            heading: Heading::default(),
            form_token: String::new(),
            device_token: None,
            secure_url: None,
            has_organizations: false,
            holder: None,
            browser: None,
            new_cookies: Vec::new(),
        }
    }

    pub async fn read(&mut self, request: &Request) -> auth::Result<()> {
        let cookie = |which| http::cookie(request, &self.site.cookie(which).name);
        let session = cookie(Cookie::Session);
        self.browser = cookie(Cookie::Browser);
        self.device_token = cookie(Cookie::Device);

        let id = request.raw_path_param("id").unwrap_or_default();
        self.id = id.chars().filter(|c| c.is_ascii_alphanumeric() || *c == '-').collect();
        if self.page.audience() == Audience::Sent {
            self.fields = Fields::whole(request);
            self.prefer_language(self.fields.get("ui_locales").split(' ').find_map(Language::of));
        } else {
            self.fields = Fields::of(request, &IN_QUERY);
            self.frame.done = Done::named(self.fields.get("done"));
        }
        let is_forwarded_https = http::header(request, "x-forwarded-proto") == Some("https");
        if self.is_operator() && self.tenant.public_url().is_https() && !is_forwarded_https {
            self.secure_url = Some(self.tenant.base_url());
        }
        match session {
            Some(token) => self.recognize(&token).await,
            None => Ok(()),
        }
    }

    /// A cookie that is no longer good leaves a guest.
    async fn recognize(&mut self, token: &Secret) -> auth::Result<()> {
        let found = sessions::authenticate_opaque(&self.tenant, TokenKind::Cookie, token).await;
        let caller = match found {
            Err(Error::InvalidToken | Error::SessionEnded | Error::TokenExpired) => return Ok(()),
            found => found?,
        };
        let identity = caller.clone().authorize::<may::Identify>(&self.tenant)?;
        // Elsewhere they may be signing in as someone else, and are metered like anyone.
        if self.is_operator() && (self.page.needs_session() || self.page == Page::SignOut) {
            self.tenant = Arrival::of(self.tenant.clone(), caller.clone()).await?.home;
        }
        self.form_token = identity.form_token(&self.tenant);
        self.frame.voice = self.tenant.voice(Some(identity.user()));
        self.holder = Some(Holder { caller, identity });
        Ok(())
    }

    /// In place of the browser's. A user's own choice still comes first.
    fn prefer_language(&mut self, language: Option<Language>) {
        self.tenant.client.language = language.or(self.tenant.client.language);
        self.frame.voice = self.tenant.voice(self.user().ok());
    }

    pub fn head_for(&mut self, heading: Heading) {
        if let Some(Errand::Client(request)) = heading.errand() {
            self.prefer_language(request.language.as_deref().and_then(Language::of));
        }
        self.heading = heading;
        self.frame.leads_outside = self.heading.leads_outside();
        self.tenant.client.heading = self.link(self.page).into_query();
    }

    /// Every link carries `errand` from here on.
    pub fn set_out(&mut self, errand: Errand, client: Option<&Client>) -> auth::Result<()> {
        self.carry_on(Labelled::new(errand, client))
    }

    /// And with it, the organization that the person has chosen for it.
    pub fn choose(&mut self, wish: Wish) -> auth::Result<()> {
        let Some(errand) = self.heading.labelled().cloned() else { return Ok(()) };
        self.carry_on(Labelled { wish: Some(wish), ..errand })
    }

    fn carry_on(&mut self, errand: Labelled) -> auth::Result<()> {
        self.head_for(Heading::on(errand.seal(&self.tenant)?, errand));
        Ok(())
    }

    pub fn is_operator(&self) -> bool {
        self.site.place == Place::Operators
    }

    pub fn is_signed_in(&self) -> bool {
        self.holder.is_some()
    }

    pub fn caller(&self) -> auth::Result<Caller> {
        Ok(self.holder.as_ref().ok_or(Error::SessionEnded)?.caller.clone())
    }

    pub fn user(&self) -> auth::Result<&User> {
        Ok(self.holder.as_ref().ok_or(Error::SessionEnded)?.identity.user())
    }

    pub fn permit<A: Act>(&self) -> auth::Result<Permit<A>> {
        self.caller()?.authorize(&self.tenant)
    }

    pub fn may<A: Act>(&self) -> bool {
        self.holder.as_ref().is_some_and(|holder| holder.caller.may::<A>(&self.tenant))
    }

    pub fn check_form_token(&self) -> auth::Result<()> {
        self.user()?;
        self.fields.check_form_token(&self.form_token)
    }

    /// Gives the browser this session, from this reply on.
    pub async fn keep(&mut self, access: &Access) -> auth::Result<()> {
        let token = access.opaque_token(&self.tenant, TokenKind::Cookie);
        // Clients' refreshes extend a user's session, and without its cookie it could not be ended.
        let seconds = match self.is_operator() {
            true => self.tenant.now().seconds_until(access.session.expires_at).cast_signed(),
            false => LONGEST_COOKIE,
        };
        self.new_cookies.push((Cookie::Session, token.clone(), seconds));
        self.recognize(&token).await
    }

    pub fn forget_session(&mut self) {
        self.new_cookies.push((Cookie::Session, "".into(), 0));
    }

    /// `None` on the way to a client that a remembered device would not satisfy.
    pub fn device_token(&self) -> Option<&Secret> {
        match self.heading.errand() {
            Some(Errand::Client(request)) if request.demands.wants_a_factor_now() => None,
            _ => self.device_token.as_ref(),
        }
    }

    pub fn remember_device(&mut self, token: Secret) {
        let days = i64::from(self.tenant.settings().remember_device_days);
        self.new_cookies.push((Cookie::Device, token, days * DAY));
    }

    pub fn set_cookies(&self, response: &mut Response) {
        for (cookie, value, seconds) in &self.new_cookies {
            self.site.cookie(*cookie).set(response, value, *seconds);
        }
    }

    /// What an account page is handed opens only in its session; anything else in its browser.
    fn key_for(&self, page: Page) -> Option<Secret> {
        if page.needs_session() {
            Some(self.form_token.as_str().into())
        } else {
            self.browser.clone()
        }
    }

    pub fn browser(&self) -> Option<&Secret> {
        self.browser.as_ref()
    }

    /// The random cookie by which this browser is known again, set anew.
    pub fn mark_browser(&mut self) -> Secret {
        let cookie = self.browser.get_or_insert_with(|| random::token("")).clone();
        self.new_cookies.push((Cookie::Browser, cookie.clone(), DAY));
        cookie
    }

    /// A link that takes `state` to `page`.
    pub fn hand_on(&mut self, page: Page, state: &impl Carried) -> auth::Result<Link> {
        let key = match page.needs_session() {
            true => self.form_token.as_str().into(),
            false => self.mark_browser(),
        };
        Ok(self.link(page).with("flow", &self.tenant.carry(&key, state)?))
    }

    /// What the page before has handed on, unless it is too old or from another browser.
    pub fn handed<T: Carried>(&self) -> Option<T> {
        self.tenant.carried(&self.key_for(self.page)?, self.fields.get("flow"))
    }
}
