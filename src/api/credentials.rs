//! Handler arguments that turn headers into a [`Tenant`].

use poem::{Request, RequestBody};
use poem_openapi::{ApiExtractor, ApiExtractorType, ExtractParamOptions, param::Path};

use super::{
    cors,
    error::{ApiError, ErrorCode},
    scalars::Id,
};
use crate::{
    auth::{
        BadCredential, Error, Tenant,
        assurance::Act,
        operators::{Arrival, Operator, Role},
        sessions::{self, Caller, Permit, TokenKind},
    },
    http::{self, Exchange},
    store::ApplicationRef,
};

pub const KEY: &str = "ApplicationKey";
pub const SECRET: &str = "ApplicationSecret";

/// The application's key alone.
pub struct Public(pub Tenant);

/// The application's key and secret.
pub struct Backend(pub Tenant);

/// The application's key and a user's access token.
pub struct SignedIn(pub Tenant, pub Caller);

/// The same, with the permit for one kind of action.
pub struct Permitted<A>(pub Tenant, pub Permit<A>);

/// Key, secret and the access token of a user who may do this.
pub struct BackendFor<A>(pub Tenant, pub Permit<A>);

/// Key and secret, and perhaps the access token of a user who is enrolling.
pub struct BackendEnrolling(pub Tenant, pub Option<Caller>);

/// The key, and either the secret or the token of an operator who may read this application.
pub struct Viewer(pub Tenant);

/// The same for an operator who may change it.
pub struct Admin(pub Tenant);

/// An operator's token alone.
pub struct AsOperator(pub Operator);

impl AsOperator {
    pub async fn enter(&self, id: Path<Id>, needed: Role) -> Result<Tenant, Error> {
        Ok(self.0.enter(ApplicationRef::Id(id.0.0), needed).await?.0)
    }
}

/// Each requirement joins its schemes with `+`, which `contract` turns into "all of these".
macro_rules! credentials {
    ($type:ty $(where $action:ident)?, [$($requirement:literal),+], |$request:ident| $extract:expr) => {
        impl<'a $(, $action: Act)?> ApiExtractor<'a> for $type {
            const TYPES: &'static [ApiExtractorType] = &[ApiExtractorType::SecurityScheme];

            type ParamType = ();
            type ParamRawType = ();

            fn security_schemes() -> Vec<&'static str> {
                vec![$($requirement),+]
            }

            async fn from_request($request: &'a Request, _: &mut RequestBody, _: ExtractParamOptions<()>) -> poem::Result<Self> {
                let extracted: Result<Self, ApiError> = async { Ok($extract) }.await;
                Ok(extracted?)
            }
        }
    };
}

credentials!(Public, ["ApplicationKey"], |request| Self(for_browser(request).await?));
credentials!(Backend, ["ApplicationKey+ApplicationSecret"], |request| Self(
    backend(request).await?
));
credentials!(SignedIn, ["ApplicationKey+AccessToken"], |request| {
    let tenant = for_browser(request).await?;
    let caller = caller(request, &tenant).await?;
    Self(tenant, caller)
});
credentials!(Permitted<A> where A, ["ApplicationKey+AccessToken"], |request| {
    let tenant = for_browser(request).await?;
    let permit = caller(request, &tenant).await?.authorize(&tenant)?;
    Self(tenant, permit)
});
credentials!(BackendFor<A> where A, ["ApplicationKey+ApplicationSecret+AccessToken"], |request| {
    let tenant = backend(request).await?;
    let permit = caller(request, &tenant).await?.authorize(&tenant)?;
    Self(tenant, permit)
});
credentials!(
    BackendEnrolling,
    ["ApplicationKey+ApplicationSecret", "ApplicationKey+ApplicationSecret+AccessToken"],
    |request| {
        let tenant = backend(request).await?;
        let caller = match http::header(request, "authorization") {
            Some(_) => Some(caller(request, &tenant).await?),
            None => None,
        };
        Self(tenant, caller)
    }
);

credentials!(
    Viewer,
    ["ApplicationKey+ApplicationSecret", "ApplicationKey+OperatorToken"],
    |request| Self(managing(request, Role::Viewer).await?)
);
credentials!(
    Admin,
    ["ApplicationKey+ApplicationSecret", "ApplicationKey+OperatorToken"],
    |request| Self(managing(request, Role::Admin).await?)
);
credentials!(AsOperator, ["OperatorToken"], |request| Self(operator(request).await?));

fn key(request: &Request) -> Result<ApplicationRef, Error> {
    let key = http::header(request, "x-application-key").ok_or(BadCredential::MissingKey)?;
    Ok(ApplicationRef::PublicKey(key.to_owned()))
}

async fn by_key(request: &Request) -> Result<Tenant, Error> {
    Exchange::of(request)?.tenant(key(request)?).await?.ok_or(BadCredential::UnknownKey.into())
}

async fn operator(request: &Request) -> Result<Operator, Error> {
    let token = http::bearer_token(request).ok_or(BadCredential::MissingOperatorToken)?;
    let Exchange { instance, client } = Exchange::of(request)?;
    Arrival::authenticate(instance, client.clone(), TokenKind::Api, &token).await?.admit()
}

async fn managing(request: &Request, needed: Role) -> Result<Tenant, Error> {
    if http::header(request, "x-application-secret").is_some()
        || http::header(request, "authorization").is_none()
    {
        return backend(request).await;
    }
    match operator(request).await?.enter(key(request)?, needed).await {
        Err(Error::NotFound(_)) => Err(BadCredential::UnknownKey.into()),
        entered => Ok(entered?.0),
    }
}

/// A backend may call these routes too, and then speaks for its user if it sends its secret.
async fn for_browser(request: &Request) -> Result<Tenant, Error> {
    if http::header(request, "x-application-secret").is_some() {
        return backend(request).await;
    }
    let tenant = by_key(request).await?;
    cors::allow_if_listed(request, &tenant);
    Ok(tenant)
}

async fn backend(request: &Request) -> Result<Tenant, Error> {
    let secret = http::header(request, "x-application-secret");
    let tenant = by_key(request).await?;
    let mut tenant = tenant.with_secret(&secret.ok_or(BadCredential::MissingSecret)?.into())?;
    match http::header(request, "x-end-user-ip").map(http::parse_address) {
        Some(Some(address)) => tenant.client.address = Some(address),
        Some(None) => return Err(Error::invalid("X-End-User-IP", "must be one IP address")),
        None => tenant.client.is_backend = true,
    }
    if let Some(user_agent) = http::user_agent(request, "x-end-user-agent") {
        tenant.client.user_agent = Some(user_agent);
    }
    Ok(tenant)
}

async fn caller(request: &Request, tenant: &Tenant) -> Result<Caller, ApiError> {
    let missing = || {
        ApiError::new(
            ErrorCode::InvalidToken,
            "The header Authorization: Bearer <access token> is missing",
        )
    };
    Ok(sessions::authenticate(tenant, &http::bearer_token(request).ok_or_else(missing)?).await?.0)
}
