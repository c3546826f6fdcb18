//! An application's logo. What is uploaded is drawn again, so nothing but its pixels is served.

use std::io::Cursor;

use image::{
    DynamicImage, ImageDecoder, ImageFormat, ImageReader, ImageResult, Limits,
    codecs::png::{CompressionType, FilterType, PngEncoder},
};
use sea_orm::EntityTrait;
use serde_json::json;
use tokio::sync::Semaphore;

use super::changes;
use crate::{
    auth::{Error, Result, Tenant, events::audit::Event},
    store::entities::logo::{Entity, Model},
};

pub const MAX_UPLOAD_BYTES: usize = 700 * 1024;
const MAX_UPLOAD_SIDE: u32 = 4096;
/// Twice what pages show, for sharp screens.
const MAX_SIZE: (u32, u32) = (400, 112);
/// So that a sign-in page stays light.
const MAX_STORED_BYTES: usize = 20 * 1024;

/// A small file can unpack to 128 MB.
static ONE_AT_A_TIME: Semaphore = Semaphore::const_new(1);

pub async fn get(tenant: &Tenant) -> Result<Option<Vec<u8>>> {
    Ok(tenant.read().one(Entity::find()).await?.map(|logo| logo.png))
}

/// A logo that is fit to be stored.
pub struct Logo(Vec<u8>);

impl Logo {
    pub async fn from_upload(upload: Vec<u8>) -> Result<Self> {
        if upload.len() > MAX_UPLOAD_BYTES {
            return Err(Error::invalid("image", "can have at most 700 KiB"));
        }
        let turn = ONE_AT_A_TIME.acquire().await.map_err(Error::internal)?;
        let drawn = tokio::task::spawn_blocking(move || {
            let _turn = turn;
            read(&upload).and_then(|picture| draw(&picture))
        });
        match drawn.await {
            Ok(Ok(png)) => Ok(Self(png)),
            Ok(Err(_)) | Err(_) => Err(Error::invalid(
                "image",
                "must be a whole PNG, JPEG or WebP file of at most 4096 by 4096 pixels",
            )),
        }
    }
}

fn read(upload: &[u8]) -> ImageResult<DynamicImage> {
    let mut limits = Limits::default();
    limits.max_image_width = Some(MAX_UPLOAD_SIDE);
    limits.max_image_height = Some(MAX_UPLOAD_SIDE);
    let format: ImageFormat = image::guess_format(upload)?;
    let mut reader = ImageReader::with_format(Cursor::new(upload), format);
    reader.limits(limits);

    let mut decoder = reader.into_decoder()?;
    let orientation = decoder.orientation()?;
    let mut picture = DynamicImage::from_decoder(decoder)?;
    picture.apply_orientation(orientation);
    Ok(picture)
}

fn draw(picture: &DynamicImage) -> ImageResult<Vec<u8>> {
    let (mut width, mut height) = MAX_SIZE;
    loop {
        let fits = picture.width() <= width && picture.height() <= height;
        let pixels =
            if fits { picture.to_rgba8() } else { picture.thumbnail(width, height).into() };
        let mut png = Vec::new();
        let encoder =
            PngEncoder::new_with_quality(&mut png, CompressionType::Best, FilterType::Adaptive);
        pixels.write_with_encoder(encoder)?;
        if png.len() <= MAX_STORED_BYTES {
            return Ok(png);
        }
        width = width * 4 / 5;
        height = height * 4 / 5;
    }
}

pub async fn set(tenant: &Tenant, Logo(png): Logo) -> Result<Tenant> {
    let digest = tenant.key().digest("logo version", &png);
    let tx = tenant.begin().await?;
    let mut row = tx.lock_application().await?;
    row.logo_version = digest.get(..8).map(|start| data_encoding::HEXLOWER.encode(start));
    tx.put(Model { application_id: tx.application_id(), png }).await?;
    changes::save(tx, row, Event::LogoSet, json!({})).await
}

pub async fn remove(tenant: &Tenant) -> Result<Tenant> {
    let tx = tenant.begin().await?;
    let mut row = tx.lock_application().await?;
    row.logo_version.take().ok_or(Error::NotFound("logo"))?;
    tx.delete(Entity::delete_many()).await?;
    changes::save(tx, row, Event::LogoRemoved, json!({})).await
}
