//! What happens around every page: the checks before it, and the way on when it cannot be shown.

use poem::{
    Request, Response,
    http::{HeaderValue, StatusCode, header},
};

use super::{
    Page, Shown,
    done::Done,
    frame::{Frame, Message},
    link::Heading,
    organizations,
    page::Audience,
    problem::Problem,
    prompt,
    site::{self, Domain, Place},
    strength,
    visit::Visit,
};
use crate::{
    auth::{Error, Refusal},
    http::{self, BadOrigin, Exchange},
};

/// For a request that is no application's.
pub fn bare_frame(request: &Request) -> Frame {
    let root = match (request.data::<Domain>(), Exchange::of(request)) {
        (None, Ok(exchange)) => exchange.instance.public_url.path(),
        _ => "",
    };
    Frame::bare(root, site::accepted_language(request).unwrap_or_default())
}

/// The router gives the root to this too.
pub async fn any_other(request: Request) -> Response {
    match request.uri().path() {
        "/" => answer(request, Place::OwnDomain, Page::Home).await,
        _ => not_found(&request),
    }
}

fn not_found(request: &Request) -> Response {
    bare_frame(request).refuse(StatusCode::NOT_FOUND, "problem-not-found")
}

pub async fn answer(request: Request, place: Place, page: Page) -> Response {
    let tenant = match site::tenant_of(&request, place).await {
        Ok(Some(tenant)) => tenant,
        Ok(None) if page.audience() == Audience::Reader && page != Page::Logo => {
            return dead_link(&bare_frame(&request), StatusCode::BAD_REQUEST, None);
        }
        Ok(None) => return not_found(&request),
        Err(error) => return super::unavailable(&request, &error),
    };
    let mut visit = Visit::blank(tenant, place, page);
    let mut response = match open(&mut visit, &request).await {
        Ok(response) => response,
        Err(error) => explain(&visit, &error),
    };

    visit.set_cookies(&mut response);
    // Their URLs hold a token or a code.
    if page.audience() == Audience::Reader || page == Page::Callback {
        let none = HeaderValue::from_static("no-referrer");
        response.headers_mut().insert(header::REFERRER_POLICY, none);
    }
    response
}

/// A mailed token is all that the first act on, and they open no session. The others only redirect.
fn takes_forms_from_anywhere(page: Page) -> bool {
    matches!(page.audience(), Audience::Reader | Audience::Sent)
}

async fn open(visit: &mut Visit, request: &Request) -> Shown {
    let page = visit.page;
    let settings = visit.tenant.settings();
    // Links that were mailed before the application had its domain must still work.
    if visit.site.place == Place::Shared && settings.custom_domain.is_some() && page != Page::Logo {
        let (_, path) = Place::split(request.uri().path());
        let query = request.uri().query().map(|query| format!("?{query}")).unwrap_or_default();
        let mut moved = http::redirect(&format!("{}{path}{query}", visit.tenant.base_url()));
        moved.set_status(StatusCode::TEMPORARY_REDIRECT);
        return Ok(moved);
    }
    // A connection's test comes back to its callback.
    let is_always_open = page.audience() == Audience::Reader || page == Page::Callback;
    if !is_always_open && !settings.hosted_pages_enabled {
        return Ok(visit.refuse(StatusCode::NOT_FOUND, "problem-pages-off"));
    }
    match BadOrigin::of(request, &visit.tenant.site_url()) {
        Some(_) if takes_forms_from_anywhere(page) => {}
        Some(BadOrigin::AnotherSite) => {
            return Ok(visit.refuse(StatusCode::FORBIDDEN, "problem-cross-site"));
        }
        Some(BadOrigin::InTheClear) => {
            let text = visit.voice.say_text("problem-plain-http", &visit.tenant.base_url());
            return Ok(stop(visit, StatusCode::FORBIDDEN, text, None));
        }
        None => {}
    }

    visit.read(request).await?;
    if page.audience() == Audience::Sent {
        return page.answer(visit).await;
    }
    match Heading::of(&visit.tenant, &visit.fields) {
        Ok(heading) => visit.head_for(heading),
        // The list may have changed since the mail was sent.
        Err(_) if visit.fields.filled("token").is_some() => {}
        Err(problem) => return Ok(visit.refuse(StatusCode::BAD_REQUEST, problem)),
    }
    if page.needs_session() {
        visit.check_form_token()?;
        visit.has_organizations = organizations::own::has_tab(visit).await?;
    }
    match visit.fields.action() {
        Some("puzzle") => prompt::puzzle(visit),
        Some("strength") => strength::answer(visit).await,
        _ => page.answer(visit).await,
    }
}

fn stop(
    frame: &Frame,
    status: StatusCode,
    text: String,
    way_on: Option<(String, String)>,
) -> Response {
    frame
        .tell(status, &Message { v: frame, title: "problem-title", paragraphs: vec![text], way_on })
}

fn dead_link(frame: &Frame, status: StatusCode, way_on: Option<(String, String)>) -> Response {
    let paragraphs = vec![frame.t("dead-lead")];
    frame.tell(status, &Message { v: frame, title: "dead-title", paragraphs, way_on })
}

impl Visit {
    /// From a page that ends something. `None` if the application has no hosted pages.
    pub fn way_on(&self) -> Option<(String, String)> {
        let (words, link) = match self.is_signed_in() {
            true => ("button-continue", self.onward(None)),
            false => ("link-back-to-sign-in", self.link(Page::SignIn)),
        };
        self.tenant.settings().hosted_pages_enabled.then(|| (self.t(words), link.to_string()))
    }

    /// The page that supplies what `error` says is lacking.
    pub fn detour(&self, error: &Error) -> Option<Response> {
        let link = match error {
            Error::SessionEnded | Error::TokenExpired => self.by_way_of(Page::SignIn),
            Error::Forbidden(Refusal::FactorAddedElsewhere) => {
                self.link(Page::SignIn).with("again", "1")
            }
            Error::StepUpRequired | Error::SecondFactorRequired => self.by_way_of(Page::Confirm),
            Error::AccountExists { connection } => {
                let then = Page::Link.path(self.site.place)?.replace(":id", connection);
                let link = self.link(Page::SignIn).with("then", &then).with("again", "1");
                link.done(Done::ACCOUNT_EXISTS)
            }
            Error::OrganizationRequiresMfa { has_factor: true } => self.by_way_of(Page::Confirm),
            Error::ConnectionRequired { connection } if self.page.needs_session() => {
                self.by_way_of(Page::SingleSignOn).of(connection)
            }
            Error::ConnectionRequired { connection } => {
                self.link(Page::SingleSignOn).of(connection)
            }
            Error::SetupRequired | Error::OrganizationRequiresMfa { .. } => {
                self.by_way_of(Page::Enroll)
            }
            Error::EmailNotVerified => self.by_way_of(Page::Unverified),
            _ => return None,
        };
        Some(link.follow())
    }
}

fn explain(visit: &Visit, error: &Error) -> Response {
    if let Some(detour) = visit.detour(error) {
        return detour;
    }
    match error {
        Error::InvalidChallenge => visit.link(Page::SignIn).done(Done::EXPIRED).follow(),
        Error::InvalidToken if visit.is_operator() => {
            dead_link(visit, StatusCode::FORBIDDEN, visit.way_on())
        }
        Error::InvalidToken => dead_link(visit, StatusCode::BAD_REQUEST, visit.way_on()),
        Error::Forbidden(Refusal::FormOfAnotherSession) => {
            let reload = (visit.t("button-continue"), visit.here().to_string());
            stop(visit, StatusCode::FORBIDDEN, visit.t("problem-stale-form"), Some(reload))
        }
        _ => {
            let problem = Problem::of(visit, error);
            stop(visit, problem.status, problem.text, visit.way_on())
        }
    }
}
