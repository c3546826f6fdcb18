//! Answers a proxy that asks whether to let a visitor through to a site.

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};
use poem::{Request, Response, http::StatusCode};

use crate::{
    auth::{
        Tenant, User,
        memberships::Rights,
        oauth::{
            Outcome,
            forward_auth::{CALLBACK, Site},
        },
    },
    crypto::{Secret, random},
    hosted::{self, Errand},
    http::{self, CookieSpec},
};

const DAY: i64 = 24 * 3600;
/// Beside all that is not ASCII.
const ENCODED: &AsciiSet = &CONTROLS.add(b'%');

fn plain(status: StatusCode, text: &'static str) -> Response {
    Response::builder().status(status).content_type("text/plain; charset=utf-8").body(text)
}

fn found(location: &str) -> Response {
    Response::builder().status(StatusCode::FOUND).header("location", location).finish()
}

struct Asked<'a> {
    tenant: &'a Tenant,
    request: &'a Request,
    site: Site,
    /// The path and query that the visitor wants.
    target: &'a str,
}

impl<'a> Asked<'a> {
    fn read(tenant: &'a Tenant, request: &'a Request) -> Result<Self, &'static str> {
        let (Some(scheme), Some(host)) =
            (http::header(request, "x-forwarded-proto"), http::header(request, "x-forwarded-host"))
        else {
            return Err("The proxy must send X-Forwarded-Proto and X-Forwarded-Host.\n");
        };
        // Traefik names a WebSocket's scheme, whose cookies are those of the page.
        let scheme = scheme.replacen("ws", "http", 1);
        let site = Site::listed(tenant, &format!("{scheme}://{host}"))
            .ok_or("This site is not among the application's forward_auth_origins.\n")?;
        let target = http::header(request, "x-forwarded-uri").unwrap_or("/");
        Ok(Self { tenant, request, site, target })
    }

    /// The prefix keeps the domain's other hosts from setting it.
    fn spec(&self, purpose: &str) -> CookieSpec {
        let prefix = if self.site.is_https() { "__Host-" } else { "" };
        let name = format!("{prefix}keyward_{purpose}_{}", self.site.mark(self.tenant));
        CookieSpec { name, path: "/".to_owned(), secure: self.site.is_https() }
    }

    fn cookie(&self, purpose: &str) -> Option<Secret> {
        http::cookie(self.request, &self.spec(purpose).name)
    }

    /// Set if the visitor is coming back from signing in.
    fn code(&self) -> Option<String> {
        let (path, query) = self.target.split_once('?').unwrap_or((self.target, ""));
        let code = || http::form_fields(query.as_bytes()).find(|(name, _)| name == "code");
        (path == CALLBACK).then(|| code().map(|(_, code)| code).unwrap_or_default())
    }

    async fn admission(&self) -> Outcome<Option<Response>> {
        let Some(cookie) = self.cookie("site").filter(|_| self.code().is_none()) else {
            return Ok(None);
        };
        Ok(self.site.user(self.tenant, &cookie).await?.map(|(user, rights)| admit(&user, &rights)))
    }

    async fn arrive(&self, code: &str) -> Outcome<Response> {
        let arrival = self.site.arrive(self.tenant, code, self.cookie("visit").as_ref()).await?;
        let mut response = found(&arrival.onward);
        if let Some(cookie) = arrival.cookie {
            self.spec("site").set(&mut response, &cookie, 365 * DAY);
        }
        Ok(response)
    }

    fn send_to_sign_in(&self) -> Outcome<Response> {
        let browser = self.cookie("visit").unwrap_or_else(|| random::token(""));
        let visitor = self.site.visitor(self.tenant, self.target, &browser);
        let mut response = found(&hosted::url_for(self.tenant, Errand::Site(visitor), None)?);
        self.spec("visit").set(&mut response, &browser, DAY);
        Ok(response)
    }
}

/// Every header is always sent, so that none of the visitor's own gets through in its place. A site
/// cannot tell that an address is unverified, so it is not told of one.
fn admit(user: &User, rights: &Rights) -> Response {
    let id = user.id.to_string();
    let groups = rights.groups().join(",");
    let identity = [
        ("remote-user", Some(&id)),
        ("remote-email", user.email.as_ref().filter(|_| user.email_verified)),
        ("remote-username", user.username.as_ref()),
        ("remote-name", user.name.as_ref()),
        ("remote-groups", Some(&groups)),
    ];
    let mut response = Response::builder();
    for (name, value) in identity {
        let value = utf8_percent_encode(value.map_or("", String::as_str), ENCODED);
        response = response.header(name, value.to_string());
    }
    response.finish()
}

/// For nginx, which takes no answer but 2xx, 401 and 403.
pub async fn check(tenant: Tenant, request: Request) -> Outcome<Response> {
    let asked = match Asked::read(&tenant, &request) {
        Ok(asked) => asked,
        Err(reason) => return Ok(plain(StatusCode::FORBIDDEN, reason)),
    };
    let signed_out = || plain(StatusCode::UNAUTHORIZED, "You are not signed in.\n");
    Ok(asked.admission().await?.unwrap_or_else(signed_out))
}

pub async fn check_or_redirect(tenant: Tenant, request: Request) -> Outcome<Response> {
    let asked = match Asked::read(&tenant, &request) {
        Ok(asked) => asked,
        Err(reason) => return Ok(plain(StatusCode::FORBIDDEN, reason)),
    };
    match (asked.admission().await?, asked.code()) {
        (Some(admission), _) => Ok(admission),
        (None, Some(code)) => asked.arrive(&code).await,
        (None, None) => asked.send_to_sign_in(),
    }
}
