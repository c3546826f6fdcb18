use std::io::Cursor;

use base64::{Engine, prelude::BASE64_STANDARD};
use image::{GenericImageView, ImageFormat, RgbImage};

use crate::{support::*, transfer::Mover};

/// Noise, which no format can make small.
fn picture(width: u32, height: u32, format: ImageFormat) -> Vec<u8> {
    let mut file = Cursor::new(Vec::new());
    let noise = |x: u32, y: u32| {
        let [_, red, green, blue] =
            (x / 4 * 7919 + y / 4).wrapping_mul(2_654_435_761).to_le_bytes();
        [red, green, blue].into()
    };
    RgbImage::from_fn(width, height, noise).write_to(&mut file, format).unwrap();
    file.into_inner()
}

async fn upload(client: &Client, file: &[u8]) -> Reply {
    client.json("PUT", "/v1/logo", json!({ "image": BASE64_STANDARD.encode(file) })).await
}

async fn download(app: &App, path: &str) -> Vec<u8> {
    let client = reqwest::Client::builder().no_proxy().tls_certs_only([]).build().unwrap();
    let response = client.get(format!("{}{path}", app.world.url)).send().await.unwrap();
    response.error_for_status().unwrap().bytes().await.unwrap().into()
}

#[tokio::test]
async fn a_logo_is_drawn_again_and_the_sign_in_page_stays_under_50_kb() {
    let app = App::hosted(json!({ "magic_link_enabled": true, "brand_color": "#FC0" })).await;
    for format in [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::WebP] {
        let file = [picture(800, 224, format), b"<script>".to_vec()].concat();
        let url = text(&upload(&app, &file).await.ok()["logo_url"]);
        let logo = download(&app, &url.replace(world::PUBLIC_URL, "")).await;
        let (width, height) =
            image::load_from_memory_with_format(&logo, ImageFormat::Png).unwrap().dimensions();
        assert!((3 * height..4 * height).contains(&width) && logo.ends_with(b"IEND\xaeB`\x82"));

        let page = app.open("sign-in").await.reply.text;
        assert!(page.contains("--brand:#ffcc00;--ink:#000000"));
        let mut weight = page.len() + logo.len();
        for asset in ["page.css", "page.js"] {
            weight += download(&app, &format!("/assets/{asset}")).await.len();
        }
        assert!(weight < 50_000, "{weight} bytes");
    }
}

#[tokio::test]
async fn only_a_raster_picture_of_bounded_size_is_taken() {
    let app = App::new().await;
    let whole = picture(64, 64, ImageFormat::Png);
    let files = [
        br#"<svg xmlns="http://www.w3.org/2000/svg"/>"#.to_vec(),
        b"GIF89a\x01\0\x01\0".to_vec(),
        whole[..whole.len() / 2].to_vec(),
        picture(4097, 1, ImageFormat::Png),
        [whole, vec![0; 700 * 1024]].concat(),
        Vec::new(),
    ];
    for file in files {
        upload(&app, &file).await.refuses_field("image");
    }
    for (width, height) in [(4096, 1), (1, 4096)] {
        upload(&app, &picture(width, height, ImageFormat::Png)).await.ok();
    }
    let owner = app.world.operator("owner@example.com").await;
    for (setting, value) in [
        ("brand_color", "red;}"),
        ("terms_url", "javascript:alert(1)"),
        ("privacy_url", "/privacy"),
    ] {
        app.change_settings(&owner, json!({ setting: value })).await.refuses_field(setting);
    }
}

#[tokio::test]
async fn mail_and_the_export_carry_the_brand_and_a_neighbour_has_none_of_it() {
    let app = App::with(json!({ "brand_color": "#0a7d55" })).await;
    let other = app.world.app("Other", json!({})).await;
    let url = text(&upload(&app, &picture(40, 20, ImageFormat::Png)).await.ok()["logo_url"]);
    app.post("/v1/mail/test", json!({ "recipient": "user@example.com" })).await.ok();
    let html = app.world.letter("test").await.html;
    assert!(html.contains(&url), "{html}");
    app.post("/v1/auth/forgot-password", json!({ "email": app.user().await.email })).await.ok();
    assert!(app.world.letter("Reset").await.html.contains("background:#0a7d55;color:#ffffff"));

    other.delete("/v1/logo").await.fails(404, "not_found");
    other.open("logo.png").await.reply.expect(404);

    let mover = Mover::of(app.clone()).await;
    mover.sibling().await.import(mover.export().await).await.ok();
    assert_eq!(
        download(&app, "/apps/sibling/logo.png").await,
        download(&app, "/apps/acme/logo.png").await
    );

    app.delete("/v1/logo").await.ok();
    assert!(app.get("/v1/auth/application").await.ok()["logo_url"].is_null());
    let kinds = column(&app.get("/v1/events").await.ok(), "type");
    assert!(
        kinds[0] == "application.logo_removed" && kinds.contains(&json!("application.logo_set"))
    );
}
