use poem_openapi::{Object, OpenApi};
use serde::Deserialize;

use super::{Tag, application::Application};
use crate::{
    api::{
        body::Body,
        credentials::Admin,
        reply::{self, Answer, Reply, Success},
    },
    auth::{
        Error,
        applications::logo::{self, Logo},
    },
    crypto::decode_base64,
};

/// A logo.
#[derive(Deserialize, Object)]
#[serde(deny_unknown_fields)]
struct SetLogoRequest {
    /// A PNG, JPEG or WebP file in base64, of at most 700 KiB and 4096 by 4096 pixels.
    image: String,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1", tag = "Tag::Application")]
impl Routes {
    /// Set the logo of pages and mail
    ///
    /// It is scaled down and stored as a PNG.
    ///
    /// Errors: forbidden
    #[oai(path = "/logo", method = "put", operation_id = "setLogo")]
    async fn set(&self, auth: Admin, body: Body<SetLogoRequest>) -> Answer<Application> {
        // Tools break base64 into lines.
        let encoded: String = body.0.image.split_whitespace().collect();
        let upload = decode_base64(&encoded).ok_or(Error::invalid("image", "must be in base64"))?;
        Ok(Reply::new(&logo::set(&auth.0, Logo::from_upload(upload).await?).await?))
    }

    /// Remove the logo
    ///
    /// Errors: forbidden, not_found
    #[oai(path = "/logo", method = "delete", operation_id = "deleteLogo")]
    async fn remove(&self, auth: Admin) -> Answer<Success> {
        logo::remove(&auth.0).await?;
        reply::success()
    }
}
