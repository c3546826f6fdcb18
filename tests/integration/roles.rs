//! Every management route and dashboard page, with every role.

use keyward::auth::operators::accounts;

use crate::support::{contract::NATIVE, *};

const NOTHING: &str = "019bc118-4d00-7a3e-9c41-5d2f8e6b7a10";
const ROLES: [&str; 4] = ["outsider", "viewer", "admin", "owner"];
const FOR_OWNERS: [&str; 12] = [
    "createApplication",
    "deleteApplication",
    "listOperators",
    "removeOperator",
    "updateOperator",
    "listInstanceEvents",
    "createInstanceConnection",
    "listInstanceConnections",
    "getInstanceConnection",
    "updateInstanceConnection",
    "deleteInstanceConnection",
    "testInstanceConnection",
];

/// An application, and an operator for each of `ROLES`. The outsider is an admin of another one.
async fn cast() -> (App, [Client; 4]) {
    let app = App::new().await;
    let owner = app.world.operator("owner@example.com").await;
    let elsewhere = app.world.app("Elsewhere", json!({})).await;
    let outsider = elsewhere.member(&owner, "outsider@example.com", "admin").await;
    let viewer = app.member(&owner, "viewer@example.com", "viewer").await;
    let admin = app.member(&owner, "admin@example.com", "admin").await;
    (app, [outsider, viewer, admin, owner])
}

fn is_for_role(reply: &Reply) -> bool {
    reply.code() == "forbidden" && !is_for_state(reply)
}

/// Refused for how the application is set up, which is judged after the role.
fn is_for_state(reply: &Reply) -> bool {
    let reasons = [
        "impersonation_off",
        "country_not_listed",
        "test_environment_exists",
        "no_test_environment",
    ];
    reasons.iter().any(|reason| reply.body["error"]["details"]["reason"] == *reason)
}

#[tokio::test]
async fn each_route_admits_exactly_the_roles_it_should() {
    let (app, operators) = cast().await;
    let user = app.user().await;
    let mut routes: Vec<_> = NATIVE
        .operations()
        .filter(|operation| operation.spec["security"].to_string().contains("OperatorToken"))
        .collect();
    routes.sort_by_key(|operation| operation.id() == "deleteApplication");
    assert!(routes.len() >= 43, "{}", routes.len());
    for operation in routes {
        let names_application = operation.path.starts_with("/v1/applications/");
        let is_about_application = names_application || operation.needs("ApplicationKey");
        let least_role = match operation.method.as_str() {
            _ if FOR_OWNERS.contains(&operation.id()) => 3,
            _ if !is_about_application => 0,
            "GET" if operation.id() != "listCapturedMessages" => 1,
            _ => 2,
        };
        let call = async |client: &Client, application_id: &str| {
            let path = operation.path_with(NOTHING).replacen(
                NOTHING,
                if names_application { application_id } else { NOTHING },
                1,
            );
            let mut body = NATIVE.example_body(&operation);
            if let Some(url) = body.get_mut("url") {
                *url = json!(format!("{}/health/live", app.world.url));
            }
            client.json(&operation.method, &path, body).await
        };

        for stranger in [
            app.world.anonymous(),
            app.world.anonymous().bearing(&user.access_token),
            app.world.anonymous().bearing("zat_x"),
        ] {
            call(&app.through(&stranger), &app.id).await.fails(401, "unauthorized");
        }
        if operation.needs("OperatorToken") {
            call(&app, &app.id).await.fails(401, "unauthorized");
        }
        for (rank, operator) in operators.iter().enumerate() {
            let (reply, context) = (
                call(&app.through(operator), &app.id).await,
                format!("{} as {}", operation.id(), ROLES[rank]),
            );
            if rank == 0 && is_about_application {
                let unknown =
                    call(&operator.with("x-application-key", "za_pub_unknown"), NOTHING).await;
                assert!(
                    [401, 404].contains(&reply.status) && reply.gist() == unknown.gist(),
                    "{context}: {}",
                    reply.text
                );
            } else if rank < least_role {
                assert!(is_for_role(&reply), "{context}: {}", reply.text);
            } else {
                let misses_application = reply.text.contains("no such application");
                assert!(
                    (![401, 403].contains(&reply.status) || is_for_state(&reply))
                        && !misses_application,
                    "{context}: {}",
                    reply.text
                );
            }
        }
    }
}

#[tokio::test]
async fn an_operators_token_opens_no_route_of_an_applications_backend() {
    let (app, [.., owner]) = cast().await;
    for operation in NATIVE
        .operations()
        .filter(|operation| operation.needs("ApplicationSecret") || operation.needs("AccessToken"))
    {
        let reply = app
            .through(&owner)
            .json(&operation.method, &operation.path_with(NOTHING), NATIVE.example_body(&operation))
            .await;
        assert_eq!(reply.status, 401, "{}", operation.id());
    }
}

#[tokio::test]
async fn each_page_admits_exactly_the_roles_it_should() {
    let (app, [.., owner]) = cast().await;
    let user = app.user().await;
    let google = json!({ "provider": "google", "client_id": "a", "client_secret": "b" });
    let connection = app.post("/v1/connections", google.clone()).await.created();
    let operators_own = owner.post("/v1/instance/connections", google).await.created();
    let webhook = app.post("/v1/webhooks", json!({ "url": app.world.url })).await.created();
    let client = app.post("/v1/clients", json!({ "name": "Wiki" })).await.created();
    let resource = app.post("/v1/resources", json!({ "uri": "urn:acme:api" })).await.created();
    let user_role = app.role(json!({ "name": "editor" })).await;
    let company = app.company("initech").await;
    let mut dashboards = Vec::new();
    for role in ROLES {
        dashboards.push(app.world.dashboard(&format!("{role}@example.com")).await);
    }

    for pattern in keyward::dashboard::page_paths() {
        let id = match pattern.split('/').nth(4) {
            Some("webhooks") => text(&webhook["id"]),
            Some("clients") => text(&client["id"]),
            Some("resources") => text(&resource["id"]),
            Some("connections") => text(&connection["id"]),
            Some("roles") => text(&user_role["id"]),
            Some("organizations") => company.id.clone(),
            None => text(&operators_own["id"]),
            _ => user.id.clone(),
        };
        let path = pattern.replace(":slug", "acme").replace(":id", &id);
        for reply in
            [app.world.anonymous().get(&path).await, app.world.anonymous().form(&path, &[]).await]
        {
            assert!(
                reply.status == 303
                    && reply.header("location").unwrap().starts_with("/dashboard/login"),
                "{path}"
            );
        }
        let (to_read, to_change) = match pattern {
            "/dashboard" | "/dashboard/tokens" => (0, 0),
            _ if pattern.contains(":slug") => (1, 2),
            _ => (3, 3),
        };
        for (rank, dashboard) in dashboards.iter().enumerate() {
            let (read, change) = (
                dashboard.browser.get(&path).await,
                dashboard.submit(&path, &[("action", "nothing")]).await,
            );
            let context = format!("{path} as {}", ROLES[rank]);
            if rank == 0 && pattern.contains(":slug") {
                let unknown = dashboard.browser.get(&path.replace("acme", "unknown")).await;
                assert!(
                    [&read, &change]
                        .iter()
                        .all(|reply| reply.status == 404 && reply.text == unknown.text),
                    "{context}"
                );
            } else {
                assert_eq!(read.status, if rank < to_read { 403 } else { 200 }, "{context}");
                assert_eq!(change.status == 403, rank < to_change, "{context}");
            }
            assert!(
                rank == 3 || !read.text.contains(if rank == 0 { "Acme" } else { "Elsewhere" }),
                "{context}"
            );
        }
    }
    dashboards[2]
        .submit("/dashboard/apps/acme/settings", &[("action", "delete"), ("slug", "acme")])
        .await
        .expect(403);
}

#[tokio::test]
async fn the_operators_own_application_cannot_be_reached_like_another() {
    let (app, [.., owner]) = cast().await;
    assert_eq!(
        column(&owner.get("/v1/applications").await.ok(), "slug"),
        [json!("elsewhere"), json!("acme")]
    );
    owner
        .post("/v1/applications/00000000-0000-0000-0000-000000000001/rotate-secret", json!({}))
        .await
        .fails(404, "not_found");
    app.get("/apps/_operators/.well-known/jwks.json").await.fails(404, "not_found");
    app.world
        .dashboard("owner@example.com")
        .await
        .browser
        .get("/dashboard/apps/_operators/users")
        .await
        .expect(404);
}

#[tokio::test]
async fn an_invitation_tells_an_admin_nothing_and_gives_them_no_way_into_the_account() {
    let (app, [_, _, admin, owner]) = cast().await;
    let members = format!("{}/members", app.path());
    app.world.mail().await;
    for email in ["outsider@example.com", "new@example.com"] {
        let invited =
            admin.post(&members, json!({ "email": email, "role": "viewer" })).await.created();
        assert_eq!(
            invited,
            json!({ "id": invited["id"], "email": email, "role": "viewer", "created_at": "2026-01-15T10:00:00.000Z" })
        );
    }
    let letter = app.world.mail().await.pop().unwrap();
    assert_eq!(
        (letter.subject.as_str(), &letter.recipients[0]),
        ("You were invited to Acme on Keyward", &"new@example.com".to_owned())
    );
    app.pass(TimeDelta::days(6));
    app.world
        .anonymous()
        .form("/dashboard/password", &[("token", &letter.token()), ("password", PASSWORD)])
        .await
        .expect(303);
    let newcomer = app.world.dashboard("new@example.com").await;
    newcomer.browser.get("/dashboard/apps/acme").await.expect(200);

    let invited = owner
        .post(&members, json!({ "email": "other@example.com", "role": "admin" }))
        .await
        .created();
    assert!(
        text(&invited["invite_url"])
            .starts_with("https://auth.example.com/dashboard/password?token=")
    );
    assert!(
        owner
            .post(&members, json!({ "email": "new@example.com", "role": "admin" }))
            .await
            .created()["invite_url"]
            .is_null()
    );
}

#[tokio::test]
async fn a_change_of_role_or_a_removal_counts_at_once() {
    let (app, [outsider, viewer, admin, owner]) = cast().await;
    let members = format!("{}/members", app.path());
    let listed = viewer.get(&members).await.ok();
    let [admins, viewers] = [0, 1].map(|index| format!("{members}/{}", text(&listed[index]["id"])));
    assert_eq!(admin.patch(&viewers, json!({ "role": "admin" })).await.ok()["role"], "admin");
    viewer.delete(&admins).await.ok();
    admin.get(&app.path()).await.fails(404, "not_found");

    let elsewhere = text(&outsider.get("/v1/applications").await.ok()[0]["id"]);
    outsider.delete(&viewers.replace(&app.id, &elsewhere)).await.fails(404, "not_found");
    let id = async |operator: &Client| text(&operator.get("/v1/operator").await.ok()["id"]);
    owner.delete(&format!("/v1/operators/{}", id(&owner).await)).await.fails(403, "forbidden");
    owner.delete(&format!("/v1/operators/{}", id(&viewer).await)).await.ok();
    viewer.get("/v1/operator").await.fails(401, "unauthorized");
    assert_eq!(owner.get(&members).await.ok(), json!([]));
}

#[tokio::test]
async fn invitations_neither_end_a_wait_nor_crowd_out_a_warning() {
    let (app, [_, _, admin, _]) = cast().await;
    let (members, browser) = (format!("{}/members", app.path()), app.world.anonymous());
    let invite = async |email| {
        admin.post(&members, json!({ "email": email, "role": "viewer" })).await.created()
    };
    for email in ["outsider@example.com", "new@example.com"] {
        let guess = async || {
            browser.form("/dashboard/login", &[("email", email), ("password", "wrong")]).await
        };
        in_parallel(5, |_| guess()).await;
        invite(email).await;
        assert!(guess().await.text.contains("Too many failed attempts"), "{email}");
    }

    for _ in 0..20 {
        invite("owner@example.com").await;
    }
    app.world.mail().await;
    let change = [("current_password", PASSWORD), ("password", flows::NEW_PASSWORD)];
    app.world
        .dashboard("owner@example.com")
        .await
        .submit("/dashboard/account/password", &change)
        .await
        .expect(303);
    assert_eq!(app.world.letter("password").await.recipients, ["owner@example.com"]);
}

#[tokio::test]
async fn only_an_owner_adds_a_hostname() {
    let (app, [_, _, admin, owner]) = cast().await;
    let change = json!({ "settings": { "hostnames": ["auth.example.com"] } });
    admin.patch(&app.path(), change.clone()).await.refuses_field("hostnames");
    owner.patch(&app.path(), change.clone()).await.ok();
    admin.patch(&app.path(), change).await.ok();
}

#[tokio::test]
async fn two_owners_who_remove_each_other_leave_one() {
    let world = World::new().await;
    let (first, home) = (world.operator("first@example.com").await, world.command_line().await);
    accounts::create(&home, "second@example.com", PASSWORD.into(), true).await.unwrap();
    let token = accounts::issue_token(&home, "second@example.com", "Test").await.unwrap().token;
    let second = world.anonymous().bearing(token.expose());
    let path = async |owner: &Client| {
        format!("/v1/operators/{}", text(&owner.get("/v1/operator").await.ok()["id"]))
    };
    let paths = (path(&first).await, path(&second).await);
    tokio::join!(first.delete(&paths.1), second.delete(&paths.0));
    assert_eq!(world.database.count("members").await, 1);
}

#[tokio::test]
async fn a_member_cannot_be_changed_or_removed_through_another_application() {
    let app = App::new().await;
    let neighbour = app.world.app("Neighbour", json!({})).await;
    let owner = app.world.operator("owner@example.com").await;
    app.member(&owner, "viewer@example.com", "viewer").await;
    let stranger = neighbour.member(&owner, "stranger@example.com", "admin").await;
    let members = format!("{}/members", app.path());
    let before = owner.get(&members).await.ok();
    for through in [app.path(), neighbour.path()] {
        let member = format!("{through}/members/{}", text(&before[0]["id"]));
        stranger.patch(&member, json!({ "role": "admin" })).await.fails(404, "not_found");
        stranger.delete(&member).await.fails(404, "not_found");
    }
    assert_eq!(owner.get(&members).await.ok(), before);
}
