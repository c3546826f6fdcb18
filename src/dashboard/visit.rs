//! Who may see a page. Every page is wrapped in one of the two functions here.

use poem::{Request, Response, RouteMethod, endpoint::make, get, http::StatusCode};
use uuid::Uuid;

use super::{
    form::Form,
    shell::{self, AppFrame, Shell},
};
use crate::{
    auth::{
        self, Error, Tenant,
        operators::{Arrival, Operator, Role},
        sessions::TokenKind,
    },
    hosted::{OPERATORS_COOKIE, Page},
    http::{self, BadOrigin, Exchange, Upload},
    store::ApplicationRef,
};

pub type Shown = auth::Result<Response>;

pub struct Visit {
    pub shell: Shell,
    pub operator: Operator,
    /// The `:id` of the page's path.
    pub id: Uuid,
}

/// An operator inside an application: any member for a GET, an admin for a POST.
pub struct AppVisit {
    pub shell: Shell,
    pub operator: Operator,
    pub tenant: Tenant,
    /// The `:id` of the page's path.
    pub id: Uuid,
    pub upload: Option<Upload>,
}

pub fn for_operator<F: Future<Output = Shown> + Send + 'static>(
    page: fn(Visit) -> F,
) -> RouteMethod {
    route(move |request, shell| async move {
        let visit = signed_in(&request, shell).await?;
        visit.shell.check_form_token()?;
        page(visit).await
    })
}

pub fn for_member<F: Future<Output = Shown> + Send + 'static>(
    page: fn(AppVisit) -> F,
) -> RouteMethod {
    route(move |mut request, shell| async move {
        let body = request.take_body();
        let Visit { mut shell, operator, id } = signed_in(&request, shell).await?;
        let slug = request.raw_path_param("slug").unwrap_or_default();
        let needed = if shell.form.is_posted { Role::Admin } else { Role::Viewer };
        let (tenant, role) = operator.enter(ApplicationRef::Slug(slug.to_owned()), needed).await?;
        shell.enter(&tenant, role);
        let upload = if shell.form.is_posted && http::is_upload(&request) {
            Some(Upload::read(&request, body).await?)
        } else {
            None
        };
        for (name, value) in upload.iter().flat_map(|upload| &upload.fields) {
            shell.form.add(name, value);
        }
        shell.check_form_token()?;
        page(AppVisit { shell, operator, tenant, upload, id }).await
    })
}

impl Shell {
    fn check_form_token(&self) -> auth::Result<()> {
        self.form.check_form_token(&self.form_token)
    }

    pub fn enter(&mut self, tenant: &Tenant, role: Role) {
        let path = format!("{}/apps/{}", self.base, tenant.application.slug);
        self.app = Some(AppFrame {
            name: tenant.application.name.clone(),
            path,
            can_edit: role == Role::Admin,
            is_test: tenant.is_test_environment(),
        });
    }
}

fn route<F: Future<Output = Shown> + Send + 'static>(
    run: impl Fn(Request, Shell) -> F + Copy + Send + Sync + 'static,
) -> RouteMethod {
    let answer = move |request: Request| async move {
        let Ok(public_url) = Exchange::of(&request).map(|exchange| &exchange.instance.public_url)
        else {
            return StatusCode::INTERNAL_SERVER_ERROR.into();
        };
        let base = format!("{}/dashboard", public_url.path());
        let path = format!("{}{}", public_url.path(), request.uri().path());
        if let Some(bad) = BadOrigin::of(&request, public_url) {
            let message = match bad {
                BadOrigin::AnotherSite => "This form was sent from another site".to_owned(),
                BadOrigin::InTheClear => format!(
                    "This page was opened over http, where the browser would drop its session. Open {public_url}/dashboard instead"
                ),
            };
            return shell::problem(&base, StatusCode::FORBIDDEN, &message);
        }
        let shell = Shell {
            base: base.clone(),
            path: path.clone(),
            form: Form::of(&request),
            ..Shell::default()
        };
        run(request, shell).await.unwrap_or_else(|error| explain(&base, &path, &error))
    };
    get(make(answer)).post(make(answer))
}

async fn signed_in(request: &Request, shell: Shell) -> auth::Result<Visit> {
    let Exchange { instance, client } = Exchange::of(request)?;
    let cookie = http::cookie(request, OPERATORS_COOKIE).ok_or(Error::SessionEnded)?;
    let arrival =
        Arrival::authenticate(instance, client.clone(), TokenKind::Cookie, &cookie).await?;
    let shell = Shell {
        operator: arrival.identity.user().account_name().to_owned(),
        is_owner: arrival.is_owner,
        form_token: arrival.identity.form_token(&arrival.home),
        ..shell
    };
    let id = request.raw_path_param("id").unwrap_or_default().parse().unwrap_or_default();
    Ok(Visit { shell, operator: arrival.admit()?, id })
}

fn explain(base: &str, path: &str, error: &Error) -> Response {
    let detour = match error {
        Error::SessionEnded | Error::Unauthorized(_) => Page::SignIn,
        Error::SetupRequired => Page::Enroll,
        Error::SecondFactorRequired | Error::StepUpRequired => Page::Confirm,
        _ => return shell::problem(base, http::status_of(error), &error.for_caller()),
    };
    let next = path.strip_prefix(base).filter(|rest| http::is_plain_path(rest)).unwrap_or_default();
    http::redirect(&format!("{base}{}?next={next}", detour.operators_path()))
}
