//! Turns whatever goes wrong outside a handler into a front end's own error shape.

use std::panic::AssertUnwindSafe;

use futures_util::{FutureExt, future::BoxFuture};
use poem::{
    Endpoint, IntoEndpoint, PathPattern, Request, Response,
    endpoint::{BoxEndpoint, DynEndpoint},
    http::StatusCode,
};
use poem_openapi::error::ParseParamError;

use super::{body, is_upload};
use crate::store;

/// The framework's own messages are left behind, since they quote what was sent.
#[derive(Clone, Copy, Debug, thiserror::Error)]
pub enum Failure {
    #[error("There is no such route")]
    NoRoute,
    #[error("This route does not take that method")]
    WrongMethod,
    #[error("The request body is larger than 1 MiB")]
    BodyTooLarge,
    #[error("The request body did not arrive whole and in time")]
    BodyIncomplete,
    #[error("The request body must not have a Content-Encoding")]
    BodyEncoded,
    #[error("The server is busy with other large requests; try again shortly")]
    Busy,
    #[error("The database is unavailable; try again shortly")]
    NotStored,
    #[error("The parameter {0} is missing or not valid")]
    BadParameter(&'static str),
    #[error("The server failed to handle this request")]
    Crash,
}

impl Failure {
    pub fn status(self) -> StatusCode {
        match self {
            Self::NoRoute => StatusCode::NOT_FOUND,
            Self::WrongMethod => StatusCode::METHOD_NOT_ALLOWED,
            Self::BodyTooLarge => StatusCode::PAYLOAD_TOO_LARGE,
            Self::BodyIncomplete | Self::BodyEncoded | Self::BadParameter(_) => {
                StatusCode::BAD_REQUEST
            }
            Self::Busy | Self::NotStored => StatusCode::SERVICE_UNAVAILABLE,
            Self::Crash => StatusCode::INTERNAL_SERVER_ERROR,
        }
    }

    fn of(error: &poem::Error) -> Self {
        match (error.downcast_ref::<ParseParamError>(), error.status()) {
            (Some(bad), _) => Self::BadParameter(bad.name),
            (None, StatusCode::METHOD_NOT_ALLOWED) => Self::WrongMethod,
            (None, status) if status.is_client_error() => Self::NoRoute,
            (None, _) => Self::Crash,
        }
    }
}

/// Reads the body, runs `routes`, and answers every failure with `render`.
pub fn guarded(
    routes: impl IntoEndpoint<Endpoint: Endpoint<Output = Response> + 'static>,
    render: impl Fn(Failure) -> Response + Send + Sync + 'static,
) -> BoxEndpoint<'static> {
    Box::new(Guarded { routes: routes.into_endpoint(), render: Box::new(render) })
}

struct Guarded<E> {
    routes: E,
    render: Box<dyn Fn(Failure) -> Response + Send + Sync>,
}

impl<E: Endpoint<Output = Response>> DynEndpoint for Guarded<E> {
    type Output = Response;

    fn call(&self, mut request: Request) -> BoxFuture<'_, poem::Result<Response>> {
        let Self { routes, render } = self;
        Box::pin(async move {
            if !is_upload(&request)
                && let Err(failure) = body::buffer(&mut request).await
            {
                return Ok(render(failure));
            }
            let call = AssertUnwindSafe(routes.call(request)).catch_unwind();
            let (outcome, stored) = store::settled(call).await;
            // The request log shows the matched route's pattern in place of the path.
            let route = match &outcome {
                Ok(Ok(response)) => response.data::<PathPattern>().cloned(),
                Ok(Err(error)) => error.data::<PathPattern>().cloned(),
                Err(_) => None,
            };
            let mut response = match (stored, outcome) {
                (Err(cause), _) => {
                    tracing::error!(%cause, "a commit failed");
                    render(Failure::NotStored)
                }
                (Ok(()), Ok(Ok(response))) => return Ok(response),
                (Ok(()), Ok(Err(error))) if error.is_from_response() => error.into_response(),
                (Ok(()), Ok(Err(error))) => render(Failure::of(&error)),
                (Ok(()), Err(_)) => render(Failure::Crash),
            };
            if let Some(route) = route {
                response.set_data(route);
            }
            Ok(response)
        })
    }
}
