//! Malformed requests get the error envelope with a cause, and never their own secrets back.

use data_encoding::BASE64URL_NOPAD;

use crate::support::{contract::NATIVE, *};

const LOGIN: &str = "/v1/auth/users/login";
const MIB: usize = 1024 * 1024;

#[tokio::test]
async fn broken_json_and_wrong_content_types_are_named() {
    let app = App::new().await;
    let deep = format!("{{\"email\": {}", "[".repeat(100_000));
    let cases: [(&str, &[u8], &str); 9] = [
        (
            "application/json",
            br#"{"password": "hunter2-secret"#,
            "EOF while parsing a string at line 1",
        ),
        (
            "application/json",
            br#"{"password": hunter2-secret}"#,
            "expected value at line 1 column 14",
        ),
        ("application/json", br#"["hunter2-secret"]"#, "must be an object"),
        ("application/json", b"null", "must be an object"),
        ("application/json", b"{\"password\": \"hunter2-\xff\"}", "not valid"),
        ("application/json", br#"{"password": "hunter2-\ud800"}"#, "not valid"),
        ("application/json", deep.as_bytes(), "deeper than 128 levels"),
        ("text/plain", br#"{"password": "hunter2-secret"}"#, "Content-Type"),
        ("application/x-www-form-urlencoded", b"password=hunter2-secret", "Content-Type"),
    ];
    for (content_type, body, cause) in cases {
        let reply = app
            .with("content-type", content_type)
            .send("POST", LOGIN, Some(body.to_vec().into()))
            .await;
        assert!(
            text(&reply.fails(400, "invalid_json")["message"]).contains(cause),
            "{}",
            reply.text
        );
        assert!(!reply.text.contains("hunter2"));
    }
    app.send("POST", LOGIN, Some("{}".into())).await.fails(400, "invalid_json");

    let with_bom =
        format!("\u{feff}{}", json!({ "email": "user@example.com", "password": PASSWORD }));
    let reply = app
        .with("content-type", "Application/JSON; charset=UTF-8")
        .send("POST", LOGIN, Some(with_bom.into()))
        .await;
    reply.fails(401, "invalid_credentials");
}

#[tokio::test]
async fn a_bad_field_is_named_and_its_value_is_not() {
    let app = App::new().await;
    let cases = [
        (json!({ "email": "a@example.com" }), "password", "password is required"),
        (
            json!({ "email": "a@example.com", "password": 918_273_645 }),
            "password",
            "password must be a string",
        ),
        (json!({ "email": ["hunter2"], "password": PASSWORD }), "email", "email must be a string"),
        (
            json!({ "email": "a@example.com", "password": "hunter2\0secret" }),
            "password",
            "password must not contain the NUL character",
        ),
        (
            json!({ "password": PASSWORD, "metadata": "hunter2, expected secret" }),
            "metadata",
            "metadata must be an object",
        ),
        (
            json!({ "password": PASSWORD, "metadata": { "a": [{ "b": "\0" }] } }),
            "metadata.a.b",
            "metadata.a.b must not contain the NUL character",
        ),
    ];
    for (body, field, message) in cases {
        assert_eq!(app.post("/v1/auth/users/register", body).await.refuses_field(field), message);
    }
    let reply =
        app.mfa("disable", json!({ "user_id": "x", "passkey": { "challenge_id": "x" } })).await;
    reply.refuses_field("passkey.response");
}

#[tokio::test]
async fn every_field_of_every_route_refuses_nul_and_the_wrong_type() {
    let app = App::new().await;
    let user = app.user().await;
    let owner = app.world.operator("owner@example.com").await;
    for operation in NATIVE.operations() {
        let client = if operation.needs("OperatorToken") {
            owner.clone()
        } else {
            app.bearing(&user.access_token)
        };
        let schema =
            NATIVE.resolve(&operation.spec["requestBody"]["content"]["application/json"]["schema"]);
        let (method, path) = (&operation.method, operation.path_with(&user.id));
        for field in
            schema["properties"].as_object().into_iter().flat_map(|properties| properties.keys())
        {
            for bad in [json!("hunter2\0"), json!(-918_273.5), json!([["hunter2"]])] {
                let mut body = NATIVE.example_body(&operation);
                body[field] = bad;
                let reply = client.json(method, &path, body).await;
                let named = text(&reply.fails(400, "validation_error")["details"]["field"]);
                assert!(named.starts_with(field), "{} {field}: {}", operation.id(), reply.text);
                assert!(
                    !reply.text.contains("hunter2") && !reply.text.contains("918273."),
                    "{}",
                    reply.text
                );
            }
        }
        for field in schema["required"].as_array().into_iter().flatten().map(text) {
            let mut body = NATIVE.example_body(&operation);
            body.as_object_mut().unwrap().remove(&field);
            client.json(method, &path, body).await.refuses_field(&field);
        }
    }
}

#[tokio::test]
async fn a_body_over_one_mib_is_refused_even_in_chunks() {
    let app = App::new().await;
    let client = app.with("content-type", "application/json");
    let padded = |length: usize| {
        let body = json!({ "email": "user@example.com", "password": PASSWORD }).to_string();
        format!("{body}{}", " ".repeat(length - body.len())).into_bytes()
    };
    for (length, status, code) in [
        (MIB, 401, "invalid_credentials"),
        (MIB + 1, 413, "payload_too_large"),
        (5 * MIB, 413, "payload_too_large"),
    ] {
        client.send("POST", LOGIN, Some(padded(length).into())).await.fails(status, code);
        let chunks: Vec<_> = padded(length)
            .chunks(10_000)
            .map(|chunk| Ok::<_, std::io::Error>(chunk.to_vec()))
            .collect();
        client
            .send(
                "POST",
                LOGIN,
                Some(reqwest::Body::wrap_stream(futures_util::stream::iter(chunks))),
            )
            .await
            .fails(status, code);
    }
}

#[tokio::test]
async fn unknown_routes_and_methods_get_the_envelope() {
    let app = App::new().await;
    for path in
        ["/v1/nothing", "/nothing", "/v1/auth/users/login/more", "/v1/%ff%00", "/apps/acme/nothing"]
    {
        app.get(path).await.fails(404, "not_found");
    }
    for id in ["%00", "%ff", "1'%20OR%201=1"] {
        assert_eq!(app.get(&format!("/v1/auth/mfa/status/{id}")).await.status, 404, "{id}");
    }
    for method in ["GET", "PUT", "DELETE", "OPTIONS", "PURGE"] {
        let reply = app.send(method, LOGIN, None).await;
        reply.fails(405, "method_not_allowed");
        assert_eq!(reply.header("allow"), Some("POST"));
    }
    app.get("/v1/auth/mfa/passkeys").await.refuses_field("user_id");
}

#[tokio::test]
async fn json_inside_json_cannot_get_around_the_depth_limit() {
    let nested = |levels| {
        (0..levels).fold("0".to_owned(), |inner, _| {
            let escaped = inner.replace('\\', "\\u005c").replace('"', "\\u0022");
            format!(
                r#"{}{{"$serde_json::private::RawValue":"{escaped}"}}{}"#,
                "[".repeat(120),
                "]".repeat(120)
            )
        })
    };
    let encoded = |levels| {
        BASE64URL_NOPAD.encode(format!(r#"{{"alg":"ES256","x":{}}}"#, nested(levels)).as_bytes())
    };
    let app = App::with(authenticator::passkey_settings()).await;
    let body = format!(r#"{{"metadata": {}}}"#, nested(200));
    app.with("content-type", "application/json")
        .send("POST", LOGIN, Some(body.into()))
        .await
        .fails(400, "invalid_json");

    let token = format!("{}.e30.AAAA", encoded(200));
    assert_eq!(
        app.post("/v1/auth/sessions/introspect", json!({ "token": token })).await.ok()["active"],
        false
    );

    let user = app.user().await;
    let mut answer = app.passkey_answer(json!({}), &mut app.add_passkey(&user).await).await;
    answer["response"]["response"]["clientDataJSON"] = json!(encoded(200));
    app.mfa("passkeys/verify", answer).await.refuses_field("response");
}
