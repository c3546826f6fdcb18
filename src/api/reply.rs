//! The success envelope.

use poem::{IntoResponse, Response, http::StatusCode};
use poem_openapi::{
    ApiResponse, Object,
    param::Query,
    payload::{Binary, PlainText},
    registry::{MetaMediaType, MetaResponse, MetaResponses, MetaSchema, MetaSchemaRef, Registry},
    types::{ToJSON, Type},
};
use serde_json::{Map, Value};
use uuid::Uuid;

use super::error::ApiError;
use crate::{
    auth::Error,
    http,
    store::{Page, PageRequest},
};

const DEFAULT_PAGE_SIZE: u64 = 50;

pub type Answer<T> = Result<Reply<T>, ApiError>;
pub type Created<T> = Result<Reply<T, 201>, ApiError>;
pub type Listing<T> = Result<List<T>, ApiError>;

/// Facts about the reply itself.
#[derive(Object)]
#[oai(skip_serializing_if_is_none)]
pub struct Meta {
    /// Also in the `X-Request-Id` header and in the server's log.
    request_id: Uuid,
    /// What happened, in words.
    message: Option<String>,
    /// Something that the user should be told.
    warning: Option<String>,
}

impl Meta {
    pub fn new() -> Self {
        Self { request_id: http::request_id(), message: None, warning: None }
    }
}

/// Facts about a page of a list.
#[derive(Object)]
struct ListMeta {
    /// Also in the `X-Request-Id` header and in the server's log.
    request_id: Uuid,
    /// The `cursor` of the next page; null on the last.
    #[oai(nullable)]
    next_cursor: Option<String>,
}

/// The operation was carried out.
#[derive(Object)]
pub struct Success {
    /// Always true.
    success: bool,
}

pub fn success() -> Answer<Success> {
    Ok(Reply::new(Success { success: true }))
}

pub struct Reply<T, const STATUS: u16 = 200> {
    data: T,
    meta: Meta,
}

impl<T, const STATUS: u16> Reply<T, STATUS> {
    pub fn new(data: impl Into<T>) -> Self {
        Self { data: data.into(), meta: Meta::new() }
    }

    pub fn message(mut self, text: &str) -> Self {
        self.meta.message = Some(text.to_owned());
        self
    }

    pub fn warning(mut self, text: Option<&str>) -> Self {
        self.meta.warning = text.map(str::to_owned);
        self
    }
}

impl<T: ToJSON, const STATUS: u16> IntoResponse for Reply<T, STATUS> {
    fn into_response(self) -> Response {
        envelope(STATUS, &self.data, &self.meta)
    }
}

impl<T: ToJSON, const STATUS: u16> ApiResponse for Reply<T, STATUS> {
    fn meta() -> MetaResponses {
        documented(Some(STATUS), envelope_name::<T>(""))
    }

    fn register(registry: &mut Registry) {
        register_envelope::<T, Meta>(registry, envelope_name::<T>(""));
    }
}

pub struct List<T>(pub Page<T>);

impl<T: ToJSON> IntoResponse for List<T> {
    fn into_response(self) -> Response {
        let next_cursor = self.0.next_cursor.map(|id| id.to_string());
        envelope(200, &self.0.items, &ListMeta { request_id: http::request_id(), next_cursor })
    }
}

impl<T: ToJSON> ApiResponse for List<T> {
    fn meta() -> MetaResponses {
        documented(Some(200), envelope_name::<T>("List"))
    }

    fn register(registry: &mut Registry) {
        register_envelope::<Vec<T>, ListMeta>(registry, envelope_name::<T>("List"));
    }
}

/// Declares a reply that is a file, without the envelope.
macro_rules! download {
    ($name:ident, $media_type:literal, $payload:ty) => {
        pub struct $name(pub Response);

        impl IntoResponse for $name {
            fn into_response(self) -> Response {
                self.0
            }
        }

        impl ApiResponse for $name {
            fn meta() -> MetaResponses {
                let mut documented = <$payload>::meta();
                for media in documented.responses.iter_mut().flat_map(|one| &mut one.content) {
                    media.content_type = $media_type;
                }
                documented
            }

            fn register(_: &mut Registry) {}
        }
    };
}

download!(JsonLines, "application/x-ndjson", Binary<Vec<u8>>);
// Generated clients read any `text/` reply as a string.
download!(Csv, "text/csv", PlainText<String>);

pub fn page(
    limit: Query<Option<u64>>,
    cursor: Query<Option<String>>,
) -> Result<PageRequest, Error> {
    let limit = limit.unwrap_or(DEFAULT_PAGE_SIZE);
    if !(1..=PageRequest::MAX_LIMIT).contains(&limit) {
        return Err(Error::invalid(
            "limit",
            format!("must be from 1 to {}", PageRequest::MAX_LIMIT),
        ));
    }
    let cursor = cursor.0.filter(|text| !text.is_empty()).map(|text| text.parse()).transpose();
    Ok(PageRequest {
        limit,
        cursor: cursor
            .map_err(|_| Error::invalid("cursor", "must be a next_cursor from this list"))?,
    })
}

fn envelope(status: u16, data: &impl ToJSON, meta: &impl ToJSON) -> Response {
    let members = [("data", data.to_json()), ("meta", meta.to_json())];
    let body: Map<String, Value> =
        members.into_iter().map(|(name, value)| (name.into(), value.into())).collect();
    http::json_response(StatusCode::from_u16(status).unwrap_or_default(), &body.into())
}

/// `UserResult` travels in `UserResponse`, and a list of `User` in `UserListResponse`.
fn envelope_name<T: Type>(shape: &str) -> String {
    format!("{}{shape}Response", T::name().trim_end_matches("Result"))
}

pub fn documented(status: Option<u16>, schema: String) -> MetaResponses {
    let content = vec![MetaMediaType {
        content_type: "application/json",
        schema: MetaSchemaRef::Reference(schema),
    }];
    let description = if status == Some(201) { "Created." } else { "Success." };
    MetaResponses {
        responses: vec![MetaResponse {
            description,
            status,
            status_range: None,
            content,
            headers: Vec::new(),
        }],
    }
}

fn register_envelope<Data: Type, M: Type>(registry: &mut Registry, name: String) {
    registry.create_schema::<Data, _>(name, |registry| {
        Data::register(registry);
        M::register(registry);
        MetaSchema {
            description: Some("A successful reply."),
            required: vec!["data", "meta"],
            properties: vec![("data", Data::schema_ref()), ("meta", M::schema_ref())],
            ..MetaSchema::new("object")
        }
    });
}
