//! Links between pages, and where a visitor is headed.

use std::fmt;

use poem::Response;
use url::{Url, form_urlencoded};

use super::{
    Page,
    done::Done,
    errand::{self, Errand, Labelled},
    site::Place,
    visit::Visit,
};
use crate::{
    auth::{self, Tenant, assurance::may, events::links::Destination, oauth::choice::Wish},
    http::{self, Fields},
};

#[derive(Clone)]
pub struct Link {
    path: String,
    query: Vec<(&'static str, String)>,
}

impl Link {
    /// Replaces an earlier value. An empty one is left out.
    pub fn with(mut self, name: &'static str, value: &str) -> Self {
        self.query.retain(|(known, _)| *known != name);
        if !value.is_empty() {
            self.query.push((name, value.to_owned()));
        }
        self
    }

    pub fn done(self, done: Done) -> Self {
        self.with("done", done.name())
    }

    /// Fills in the `:id` of the page's path.
    pub fn of(mut self, id: impl fmt::Display) -> Self {
        self.path = self.path.replace(":id", &id.to_string());
        self
    }

    pub fn into_query(self) -> Vec<(&'static str, String)> {
        self.query
    }

    pub fn follow(&self) -> Response {
        http::redirect(&self.to_string())
    }
}

impl fmt::Display for Link {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.path)?;
        if self.query.is_empty() {
            return Ok(());
        }
        let mut query = form_urlencoded::Serializer::new(String::new());
        write!(f, "?{}", query.extend_pairs(&self.query).finish())
    }
}

/// Every link between the pages carries these. Each is empty if there is none.
#[derive(Default)]
pub struct Heading {
    /// The page that needed a sign-in or a step-up first.
    then: String,
    /// One of the application's `redirect_uris`; or, for an operator, a page of the dashboard.
    next: String,
    /// As it is sealed, and opened.
    errand: Option<(String, Labelled)>,
}

impl Heading {
    /// The error is the key of a message.
    pub fn of(tenant: &Tenant, fields: &Fields) -> Result<Self, &'static str> {
        let plain = |name| fields.filled(name).filter(|path| http::is_plain_path(path));
        let next = match fields.filled("redirect_url") {
            _ if tenant.is_operators_home() => plain("next").unwrap_or_default(),
            Some(wanted) => tenant.settings().listed_redirect(&wanted).ok_or("problem-redirect")?,
            None => String::new(),
        };
        let mut errand = None;
        if let Some(sealed) = fields.filled(errand::FIELD) {
            let opened = Labelled::open(tenant, &sealed).ok_or("client-expired")?;
            errand = Some((sealed, opened));
        }
        Ok(Self { then: plain("then").unwrap_or_default(), next, errand })
    }

    pub fn on(sealed: String, errand: Labelled) -> Self {
        Self { errand: Some((sealed, errand)), ..Self::default() }
    }

    pub fn errand(&self) -> Option<&Errand> {
        Some(&self.labelled()?.errand)
    }

    pub fn labelled(&self) -> Option<&Labelled> {
        self.errand.as_ref().map(|(_, labelled)| labelled)
    }

    pub fn wish(&self) -> Option<&Wish> {
        self.labelled()?.wish.as_ref()
    }

    pub fn label(&self) -> Option<&str> {
        self.labelled()?.label.as_deref()
    }

    /// A sign-in then ends at the page that goes on with it.
    pub fn has_errand(&self) -> bool {
        self.errand.is_some()
    }

    /// A client wants the person to be there now, and not only to have a session somewhere.
    pub fn demands_fresh_sign_in(&self) -> bool {
        matches!(self.errand(), Some(Errand::Client(request)) if request.demands.limits_age())
    }

    /// At that page, no other is left to come first.
    pub fn arrive(&mut self) {
        self.then.clear();
    }

    pub fn head_for(&mut self, page: Page) {
        self.then = page.path(Place::Shared).unwrap_or_default().to_owned();
    }

    pub fn leads_outside(&self) -> bool {
        self.errand.is_some() || Url::parse(&self.next).is_ok()
    }
}

impl Visit {
    fn link_below_base(&self, path: &str) -> Link {
        let name = if self.site.place == Place::Operators { "next" } else { "redirect_url" };
        Link { path: format!("{}{path}", self.site.base), query: Vec::new() }
            .with(name, &self.heading.next)
            .with(errand::FIELD, self.heading.errand.as_ref().map_or("", |(sealed, _)| sealed))
    }

    pub fn link(&self, page: Page) -> Link {
        let path = page.path(self.site.place).unwrap_or_default();
        self.link_below_base(path).with("then", &self.heading.then)
    }

    /// This page, at the step that it shows.
    pub fn here(&self) -> Link {
        let link = self.link(self.page).of(&self.id);
        let step = ["flow", "with", "sent", "again"];
        step.into_iter().fold(link, |link, name| link.with(name, self.fields.get(name)))
    }

    /// To `page`, and from there back to this one.
    pub fn by_way_of(&self, page: Page) -> Link {
        let own = self.page.path(self.site.place).unwrap_or_default().replace(":id", &self.id);
        let is_detour = matches!(
            self.page,
            Page::Confirm | Page::Enroll | Page::Unverified | Page::Authorize | Page::Continue
        );
        let is_first_stop = self.page == Page::Profile && !self.is_signed_in();
        // Without `then`, a sign-in ends at the profile anyway, unless it is headed elsewhere.
        if is_detour || (is_first_stop && self.heading.next.is_empty() && !self.is_operator()) {
            return self.link(page);
        }
        self.link(page).with("then", &own)
    }

    /// The application or the dashboard, if the visitor came from there.
    pub fn way_out(&self) -> Option<String> {
        match self.site.place {
            Place::Operators => Some(format!("{}{}", self.site.base, self.heading.next)),
            Place::Shared | Place::OwnDomain => {
                Some(self.heading.next.clone()).filter(|url| !url.is_empty())
            }
        }
    }

    /// Where the visitor was headed. Only our own pages are told what is `done`.
    pub fn onward(&self, done: Option<Done>) -> Link {
        let link = match self.way_out() {
            _ if !self.heading.then.is_empty() => self.link_below_base(&self.heading.then),
            _ if self.heading.has_errand() => return self.link(Page::Continue),
            Some(path) if self.is_operator() => Link { path, query: Vec::new() },
            Some(url) => return Link { path: url, query: Vec::new() },
            None => self.link(Page::Profile),
        };
        link.with("done", done.map_or("", Done::name))
    }

    /// From a sign-in page that someone has opened who is signed in.
    pub fn past_sign_in(&self) -> Link {
        self.onward(None).with("back", if self.heading.has_errand() { "1" } else { "" })
    }

    pub fn is_headed_for(&self, page: Page) -> bool {
        page.path(self.site.place) == Some(&self.heading.then)
    }

    pub fn is_headed_for_organizations(&self) -> bool {
        Page::Organizations
            .path(self.site.place)
            .is_some_and(|path| self.heading.then.starts_with(path))
    }

    /// For someone who gives up a detour.
    pub fn way_back(&self) -> Link {
        let is_headed_for = |page: &Page| self.is_headed_for(*page);
        let page = match self.may::<may::Read>() {
            false => Page::SignOut,
            true if self.heading.has_errand() => {
                return self.link(Page::Continue).with("cancel", "1");
            }
            true if self.heading.then.is_empty() => return self.onward(None),
            true if [Page::Address, Page::PhoneNumber, Page::Data, Page::Delete]
                .iter()
                .any(is_headed_for) =>
            {
                Page::Profile
            }
            true if self.is_headed_for_organizations() => Page::Organizations,
            true => Page::Security,
        };
        self.link(page).with("then", "")
    }

    /// For a mailed link, which may be opened in any browser.
    pub fn destination(&self, page: Page) -> auth::Result<Destination> {
        let path = page.path(self.site.place).unwrap_or_default().trim_start_matches('/');
        Destination::new(&self.tenant, None, path)
    }
}
