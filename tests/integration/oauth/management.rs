//! Clients and resources in the API, the dashboard, the command line and an export.

use super::party::*;
use crate::{
    support::{
        operators::{hidden_field, hidden_fields},
        process::{complaint, keyward, output},
        *,
    },
    transfer::Mover,
};

#[tokio::test]
async fn a_client_is_made_read_changed_and_deleted_and_its_secret_shown_once() {
    let app = App::hosted(json!({})).await;
    let created = app
        .post("/v1/clients", json!({ "name": " Wiki ", "redirect_uris": [CALLBACK, CALLBACK] }))
        .await
        .created();
    assert_eq!(
        [&created["name"], &created["type"], &created["source"]],
        ["Wiki", "confidential", "admin"]
    );
    assert_eq!(created["grant_types"], json!(["authorization_code", "refresh_token"]));
    let mut stored = created.clone();
    stored.as_object_mut().unwrap().remove("client_secret");
    for id in ["id", "client_id"] {
        assert_eq!(app.get(&format!("/v1/clients/{}", text(&created[id]))).await.ok(), stored);
    }

    let path = format!("/v1/clients/{}", text(&created["id"]));
    let hook = format!("{}/logout?key=k", app.world.url);
    let changed = app.patch(&path, json!({ "backchannel_logout_uri": hook })).await.ok();
    assert_eq!(
        (&changed["redirect_uris"], &changed["backchannel_logout_uri"]),
        (&json!([CALLBACK]), &json!(hook))
    );
    let viewer = app
        .member(&app.world.operator("owner@example.com").await, "viewer@example.com", "viewer")
        .await;
    assert_eq!(app.through(&viewer).get(&path).await.ok()["backchannel_logout_uri"], app.world.url);
    assert_eq!(app.patch(&path, json!({ "backchannel_logout_uri": null })).await.ok(), stored);
    app.delete(&path).await.ok();
    app.get(&path).await.fails(404, "not_found");
    let kinds = app
        .world
        .database
        .texts("SELECT kind FROM events WHERE kind LIKE 'client.%' ORDER BY id")
        .await;
    assert_eq!(kinds, ["client.created", "client.updated", "client.updated", "client.deleted"]);
}

#[tokio::test]
async fn bad_fields_are_refused_with_their_cause() {
    let app = App::new().await;
    let uris = [
        ("/callback", "absolute"),
        ("localhost:3000/callback", "absolute"),
        ("https:app.example.com/callback", "two slashes"),
        ("https:///app.example.com/", "two slashes"),
        ("https://app.example.com/a, https://app.example.com/b", "a list"),
        ("https://app.example.com/a;https://app.example.com/b", "a list"),
        ("htps://app.example.com/", "misspelling"),
        ("https://app.example.com/a,", "a list"),
        ("https://app.example.com/a,https://app.example.com/b", "a list"),
        ("https://app.example.com/a b", "written as a URI"),
        ("https://app.example.com/#x", "fragment"),
        ("https://*.example.com/", "wildcard"),
        ("https://a@app.example.com/", "user"),
        ("http://app.example.com/", "https"),
        ("javascript://x/%0Aalert(1)", "scheme"),
    ];
    for (uri, cause) in uris {
        for field in ["redirect_uris", "post_logout_redirect_uris"] {
            let reply =
                app.post("/v1/clients", json!({ "name": "Wiki", field: [CALLBACK, uri] })).await;
            let message = reply.refuses_field(field);
            assert!(message.contains(cause) && message.contains("entry 2"), "{uri}: {message}");
        }
    }
    let public = json!({ "name": "App", "type": "public", "grant_types": ["client_credentials"] });
    app.post("/v1/clients", public).await.refuses_field("grant_types");
    app.post("/v1/clients", json!({ "name": " " })).await.refuses_field("name");

    app.resource(API, json!([])).await;
    for uri in [
        "api",
        "localhost:3000",
        "https:/a.example",
        "https://a.example/#x",
        ISSUER,
        "https://API.example.com/mcp/",
    ] {
        app.post("/v1/resources", json!({ "uri": uri })).await.refuses_field("uri");
    }
    for scope in ["a b", "a,b", "", "openid"] {
        app.post("/v1/resources", json!({ "uri": "urn:acme:api", "scopes": [scope] }))
            .await
            .refuses_field("scopes");
    }
    for number in 1..100 {
        app.resource(&format!("urn:acme:{number}"), json!([])).await;
    }
    app.post("/v1/resources", json!({ "uri": "urn:acme:api" }))
        .await
        .is_forbidden("too_many_resources");
}

#[tokio::test]
async fn an_old_secret_works_for_its_grace_only() {
    let old = Party::with(json!({}), json!({ "grant_types": ["client_credentials"] })).await;
    let rotate = async |party: &Party, grace: u32| {
        party
            .post(&format!("{}/rotate-secret", party.own_path()), json!({ "grace_seconds": grace }))
            .await
    };
    let new = old.party_of(&rotate(&old, 60).await.ok()).await;
    assert_eq!([old.own_token(&[]).await.status, new.own_token(&[]).await.status], [200, 200]);
    old.pass(TimeDelta::seconds(60));
    old.own_token(&[]).await.refuses(401, "invalid_client");
    rotate(&new, 0).await.ok();
    new.own_token(&[]).await.refuses(401, "invalid_client");
    rotate(&old.party(json!({ "type": "public" })).await, 0).await.is_forbidden("takes_no_secret");
}

#[tokio::test]
async fn the_dashboard_makes_a_client_that_works_and_tries_it() {
    let app = App::new().await;
    app.user().await;
    app.world.operator("owner@example.com").await;
    let home = app.world.sign_in_operator("owner@example.com").await;
    let resources = home.open("/dashboard/apps/acme/resources").await;
    resources
        .press("Add resource", &[("uri", API), ("scopes", "tools:run\r\nadmin")])
        .await
        .says("Audience");

    let list = home.open("/dashboard/apps/acme/clients").await;
    let typed = [
        ("name", "<Wiki>"),
        ("grant_types", "authorization_code"),
        ("resources", API),
        ("require_mfa", ""),
    ];
    let with_uri = |uri| [typed.as_slice(), &[("redirect_uris", uri)]].concat();
    list.press("Add client", &with_uri("http://wiki.example.com/")).await.says("must use https");
    let page = list.press("Add client", &with_uri(CALLBACK)).await;
    list.press("Add client", &with_uri(CALLBACK)).await.says("added already");
    assert_eq!(app.world.database.count("clients").await, 1);
    let values = page.says("The hosted pages are off").all("code");
    assert_eq!(values[1], ISSUER);
    let party = app.party_of(&json!({ "client_secret": values[0], "client_id": values[3] })).await;

    let page = page.press("Turn them on", &[]).await;
    assert!(!page.text().contains(&party.secret));
    let claims = page.follow("Try it").await.says("to <Wiki>").sign_in(EMAIL, PASSWORD).await;
    let shown: Vec<Value> = claims
        .says("What <Wiki> learns")
        .all("pre")
        .iter()
        .map(|json| json.parse().unwrap())
        .collect();
    assert_eq!(app.world.database.count("client_grants").await, 0);
    let real = party
        .finish(
            &party
                .ask(&claims.browser, &[("scope", &text(&shown[1]["scope"])), ("nonce", "")])
                .await,
        )
        .await;
    assert_eq!(merged(shown[0].clone(), json!({ "at_hash": real["id"]["at_hash"] })), real["id"]);
    assert_eq!(shown[1]["aud"], API);
}

#[tokio::test]
async fn saving_a_client_leaves_alone_what_someone_else_changed_meanwhile() {
    let party = Party::new().await;
    party.world.operator("owner@example.com").await;
    let dashboard = party.world.dashboard("owner@example.com").await;
    let path = format!(
        "/dashboard/apps/acme/clients/{}",
        text(&party.get(&party.own_path()).await.ok()["id"])
    );
    let page = dashboard.browser.get(&path).await;
    let before = party
        .patch(&party.own_path(), json!({ "require_mfa": true, "redirect_uris": [API] }))
        .await
        .ok();

    let hidden = hidden_fields(&page);
    let shown = hidden.iter().filter_map(|(name, value)| {
        Some((name.as_str(), name.strip_prefix("was.")?, value.as_str()))
    });
    let mut fields: Vec<_> =
        shown.flat_map(|(was, name, value)| [(was, value), (name, value)]).collect();
    fields.retain(|(name, _)| *name != "name");
    fields.extend([("name", "Handbook"), ("action", "save")]);
    assert_eq!(dashboard.submit(&path, &fields).await.status, 303);
    assert_eq!(
        party.get(&party.own_path()).await.ok(),
        merged(before, json!({ "name": "Handbook" }))
    );

    let rotation = [
        ("action", "rotate_secret"),
        ("grace_seconds", "0"),
        ("version", &hidden_field(&page, "version")),
    ];
    assert_eq!(
        [
            dashboard.submit(&path, &rotation).await.status,
            dashboard.submit(&path, &rotation).await.status
        ],
        [200, 403]
    );
}

#[tokio::test]
async fn the_command_line_makes_lists_changes_rotates_and_deletes() {
    let app = App::hosted(json!({})).await;
    app.user().await;
    let command = |line: &str| {
        let arguments: Vec<_> = line.split(' ').chain(["--app", "acme"]).collect();
        keyward(&app.world.database, &arguments)
    };
    let run = async |line: &str| output(&mut command(line)).await;
    run(&format!("resource create {API} --scope tools:run")).await;
    assert_eq!(run("resource list").await, format!("{API}\ttools:run\n"));
    let created =
        run(&format!("client create Wiki --redirect-uri {CALLBACK} --resource {API} --json")).await;
    let party = app.party_of(&created.parse().unwrap()).await;
    let tokens = party.tokens(&[("scope", "tools:run")]).await;
    assert_eq!(run("client list").await, format!("{}\tadmin\tWiki\n", party.id));
    assert!(
        !run(&format!("client create App --public --redirect-uri {CALLBACK}"))
            .await
            .contains("secret")
    );

    run(&format!("resource update {API} --scope tools:run --scope admin")).await;
    assert!(run("resource list").await.ends_with("tools:run admin\n"));
    run(&format!("resource update {API} --signing-algorithm RS256 --no-self-registered")).await;
    let changed = app.get("/v1/resources").await.ok()[0].clone();
    let expected = json!({ "scopes": ["tools:run", "admin"], "signing_algorithm": "RS256", "allow_self_registered": false });
    assert_eq!(merged(changed.clone(), expected), changed);
    run(&format!("client update {} --id-token-algorithm ES256", party.id)).await;
    let shown: Value = run(&format!("client show {}", party.id)).await.parse().unwrap();
    assert_eq!(
        [&shown["redirect_uris"][0], &shown["id_token_signed_response_alg"]],
        [CALLBACK, "ES256"]
    );
    let before = app.get(&party.own_path()).await.ok();
    run(&format!("client update {} --require-mfa", party.id)).await;
    assert_eq!(
        app.get(&party.own_path()).await.ok(),
        merged(before.clone(), json!({ "require_mfa": true }))
    );
    run(&format!("client update {} --require-mfa=false", party.id)).await;
    assert_eq!(app.get(&party.own_path()).await.ok(), before);

    run(&format!("client update {} --name Handbook --redirect-uri=", party.id)).await;
    let emptied = json!({ "name": "Handbook", "redirect_uris": [] });
    assert_eq!(app.get(&party.own_path()).await.ok(), merged(before, emptied));

    let rotated = run(&format!("client rotate-secret {} --grace-seconds 0 --json", party.id)).await;
    party.renew(&tokens, &[]).await.refuses(401, "invalid_client");
    app.party_of(&rotated.parse().unwrap()).await.renew(&tokens, &[]).await.expect(200);
    run(&format!("client delete {}", party.id)).await;
    run(&format!("resource delete {API}")).await;
    assert!(complaint(&mut command("client delete nobody")).await.contains("no such client"));
    assert!(
        complaint(&mut command("client create X --redirect-uri /x")).await.contains("absolute")
    );
}

#[tokio::test]
async fn an_export_carries_clients_with_their_secrets_to_another_server() {
    let app = App::hosted(json!({ "dynamic_registration_enabled": true })).await;
    app.user().await;
    app.resource(API, json!(["tools:run"])).await;
    let wiki =
        app.party(json!({ "resources": [API], "id_token_signed_response_alg": "ES256" })).await;
    let (agent, _unused) = (app.stranger(json!({})).await, app.stranger(json!({})).await);
    let subject =
        agent.finish(&agent.visit(&[]).await.press("Allow", &[]).await).await["id"]["sub"].clone();
    let export = Mover::of(app).await.export().await;
    assert!(!export.contains(&wiki.secret));

    let target = Mover::of(App::new().await).await;
    let report = target.import(&export).await.ok();
    assert!(report["notes"].to_string().contains("taken from the export: 3"), "{report}");
    let [wiki, agent] = [wiki, agent].map(|party| Party { app: target.app.clone(), ..party });
    let tokens = wiki.tokens(&[("scope", "openid tools:run")]).await;
    assert_eq!((&tokens["id"]["sub"], &tokens["access"]["aud"]), (&subject, &json!(API)));
    agent.visit(&[]).await.says("has not checked");
    assert_eq!(target.import(&export).await.ok()["failed"], 0);
    let about_oauth = |export: &str| {
        export.lines().filter(|line| line.starts_with("{\"oauth_")).collect::<String>()
    };
    assert_eq!(about_oauth(&target.export().await), about_oauth(&export));

    let damaged =
        target.sibling().await.import(export.replace("https://app.", "http://app.")).await.ok();
    assert_eq!([&damaged["imported"], &damaged["failed"]], [1, 2]);
}

#[tokio::test]
async fn a_client_is_shown_as_it_works() {
    let app = App::hosted(json!({ "dynamic_registration_enabled": true })).await;
    app.resource(API, json!([])).await;
    app.stranger(
        json!({ "client_name": null, "redirect_uris": [], "grant_types": [DEVICE_GRANT] }),
    )
    .await;
    app.world.operator("owner@example.com").await;
    let signed_in = app.world.sign_in_operator("owner@example.com").await;
    let page =
        signed_in.open("/dashboard/apps/acme/clients?type=self").await.follow("Unnamed app").await;
    assert!(
        page.says("cannot be changed").reply.text.contains(&format!("value=\"{API}\" checked"))
    );

    let useless = json!({ "name": "Job", "grant_types": ["refresh_token"] });
    let made = app.post("/v1/clients", useless).await;
    assert!(text(&made.body["meta"]["warning"]).contains("can only refresh"));
}
