//! JSON request bodies. poem-openapi describes them and serde reads them, because the former takes
//! a number for a string and quotes values, passwords included, in its errors.

use poem::{Request, RequestBody};
use poem_openapi::{
    ApiExtractor, ApiExtractorType, ExtractParamOptions,
    registry::{MetaMediaType, MetaRequest, Registry},
    types::Type,
};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value};

use super::error::{ApiError, ErrorCode};
use crate::{http, json};

pub struct Body<T>(pub T);

impl<'a, T: Type + DeserializeOwned> ApiExtractor<'a> for Body<T> {
    const TYPES: &'static [ApiExtractorType] = &[ApiExtractorType::RequestObject];

    type ParamType = ();
    type ParamRawType = ();

    fn register(registry: &mut Registry) {
        T::register(registry);
    }

    fn request_meta() -> Option<MetaRequest> {
        let content =
            vec![MetaMediaType { content_type: "application/json", schema: T::schema_ref() }];
        let has_required_fields = serde_json::from_value::<T>(Map::new().into()).is_err();
        Some(MetaRequest { description: None, content, required: has_required_fields })
    }

    async fn from_request(
        request: &'a Request,
        _: &mut RequestBody,
        _: ExtractParamOptions<()>,
    ) -> poem::Result<Self> {
        Ok(Self(json::read(parse(request)?).map_err(ApiError::from)?))
    }
}

/// No body at all counts as `{}`.
fn parse(request: &Request) -> Result<Value, ApiError> {
    let invalid = |message: String| Err(ApiError::new(ErrorCode::InvalidJson, message));
    match http::body(request) {
        [] => Ok(Map::new().into()),
        _ if !http::is_json(request) => invalid("The Content-Type must be application/json".into()),
        bytes => json::parse_object(bytes).map(Value::from).or_else(invalid),
    }
}
