//! One request, with its token checked.

use poem::{
    Request, Response,
    http::{Method, StatusCode, header},
};
use serde_json::Value;
use uuid::Uuid;

use super::{
    document::{self, Document, Projection, member},
    reply::{self, Failure, Outcome},
    schema::Resource,
};
use crate::{
    auth::{
        Error,
        organizations::scim::{self, Provisioner, tokens},
    },
    http::{self, Exchange},
    json,
    store::ApplicationRef,
};

pub struct Call {
    pub provisioner: Provisioner,
    pub base_url: String,
    /// Those of the query, or of the body of a search.
    parameters: Document,
    request: Request,
}

impl Call {
    pub async fn of(request: Request) -> Outcome<Self> {
        let slug = request.raw_path_param("slug").unwrap_or_default().to_owned();
        let tenant = Exchange::of(&request)?.tenant(ApplicationRef::Slug(slug)).await?;
        let (tenant, token) =
            tenant.zip(http::bearer_token(&request)).ok_or(Error::InvalidToken)?;
        let provisioner = tokens::authenticate(tenant, &token).await?;
        let query = http::form_fields(request.uri().query().unwrap_or_default().as_bytes());
        let mut call = Self {
            base_url: scim::base_url(&provisioner.tenant),
            parameters: query.map(|(name, value)| (name, value.into())).collect(),
            provisioner,
            request,
        };
        if call.request.method() == Method::POST && call.request.uri().path().ends_with("/.search")
        {
            call.parameters = call.body()?;
        }
        Ok(call)
    }

    /// The last part of the path, decoded.
    pub fn name(&self) -> &str {
        self.request.raw_path_param("id").unwrap_or_default()
    }

    /// Anything else is an id that nothing has.
    pub fn id(&self) -> Uuid {
        self.name().parse().unwrap_or_default()
    }

    pub fn body(&self) -> Outcome<Document> {
        let parsed = json::parse_object(http::body(&self.request));
        let object = parsed.map_err(|problem| Failure::bad("invalidSyntax", problem))?;
        Ok(json::read(object.into()).map_err(Error::from)?)
    }

    pub fn parameter(&self, name: &str) -> Option<&Value> {
        member(&self.parameters, name).filter(|value| !value.is_null() && *value != "")
    }

    pub fn projection(&self, resource: &Resource) -> Projection {
        let names = |parameter| -> Vec<String> {
            let lists = document::items(self.parameter(parameter).cloned().unwrap_or_default());
            let names = lists.iter().filter_map(Value::as_str).flat_map(|list| list.split(','));
            names.take(100).map(|name| name.trim().to_owned()).collect()
        };
        Projection::new(resource, &names("attributes"), &names("excludedAttributes"))
    }

    pub fn created(&self, resource: &Resource, id: Uuid, body: &Value) -> Outcome<Response> {
        let mut response = reply::with(StatusCode::CREATED, body);
        let location = document::location(resource, &self.base_url, id).parse();
        response.headers_mut().insert(header::LOCATION, location.map_err(Error::internal)?);
        Ok(response)
    }
}
