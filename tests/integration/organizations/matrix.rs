//! Every route and page, with every role and with foreign ids. The contract lists the routes, so a
//! new one is covered.

use super::company::*;
use crate::support::{
    browser::Tab,
    contract::{NATIVE, Operation},
    operators::hidden_field,
    *,
};

const OWN: &str = "/v1/auth/organizations/{id}";
const MANAGED: &str = "/v1/organizations/{id}";

/// One of everything that a path can name.
struct Furnished {
    company: Company,
    things: [(&'static str, String); 4],
}

impl Furnished {
    async fn new(app: &App, slug: &str) -> Self {
        let company = app.company(slug).await;
        let make = async |rest, body| text(&company.call("POST", rest, body).await.created()["id"]);
        let things = [
            ("{user_id}", company.hire(&format!("worker@{slug}.test"), json!([])).await.id),
            (
                "{invitation_id}",
                make("/invitations", json!({ "email": format!("new@{slug}.test") })).await,
            ),
            (
                "{domain_id}",
                make("/domains", json!({ "domain": format!("{slug}.test"), "verified": true }))
                    .await,
            ),
            ("{token_id}", make("/scim-tokens", Value::Null).await),
        ];
        company.connect_own().await;
        Self { company, things }
    }

    async fn call(&self, client: &Client, operation: &Operation<'_>, organization: &str) -> Reply {
        let mut path = operation.path.replace("{id}", organization);
        for (name, id) in &self.things {
            path = path.replace(name, id);
        }
        let body = match (operation.method.as_str(), operation.path.rsplit('/').next().unwrap()) {
            ("POST", "invitations") => {
                json!({ "email": format!("{}@example.com", uuid::Uuid::new_v4()) })
            }
            ("POST", "domains") => json!({ "domain": format!("{}.example", uuid::Uuid::new_v4()) }),
            ("POST", "members") => json!({ "user_id": self.things[0].1 }),
            ("PATCH", "{user_id}") => json!({ "roles": ["member"] }),
            ("PATCH" | "PUT", _) => json!({}),
            _ => Value::Null,
        };
        client.json(&operation.method, &path, body).await
    }
}

/// What removes something comes last, and the organization itself at the very end.
fn operations(prefix: &str) -> Vec<Operation<'static>> {
    let mut found: Vec<_> =
        NATIVE.operations().filter(|one| one.path.starts_with(prefix)).collect();
    found.sort_by_key(|one| (one.method == "DELETE", one.path == prefix));
    assert!(found.len() >= 25);
    found
}

#[tokio::test]
async fn each_role_in_an_organization_reaches_exactly_its_routes() {
    let app = App::new().await;
    let admin_of_another = app.company("globex").await.owner;
    app.update_user(&admin_of_another, json!({ "roles": ["owner", "admin"] })).await.ok();
    for (rank, role) in ["stranger", "member", "admin", "owner"].into_iter().enumerate() {
        let there = Furnished::new(&app, role).await;
        let user = match role {
            "stranger" => admin_of_another.clone(),
            _ => there.company.hire(&format!("{role}@example.com"), json!([role])).await,
        };
        let client = app.signed_in(&user.access_token);
        for operation in operations(OWN).iter().filter(|one| !one.path.ends_with("/leave")) {
            let needed = match (operation.method.as_str(), operation.path == OWN) {
                ("GET", true) => 1,
                ("DELETE", true) => 3,
                _ => 2,
            };
            let status = there.call(&client, operation, &there.company.id).await.status;
            let expected = if rank == 0 {
                404..=404
            } else if rank < needed {
                403..=403
            } else {
                200..=201
            };
            assert!(expected.contains(&status), "{} as {role}: {status}", operation.id());
        }
    }
}

#[tokio::test]
async fn every_route_refuses_the_ids_of_another_organization_or_application() {
    let app = App::new().await;
    let (ours, theirs) =
        (Furnished::new(&app, "initech").await, Furnished::new(&app, "globex").await);
    let other = app.world.app("Other", json!({})).await;
    let foreigner = other.signed_in(&other.company("initech").await.owner.access_token);
    let owner = app.signed_in(&ours.company.owner.access_token);
    for (prefix, insider, outsider) in
        [(OWN, &owner, &foreigner), (MANAGED, &app.client, &other.client)]
    {
        for operation in &operations(prefix) {
            theirs.call(outsider, operation, &theirs.company.id).await.fails(404, "not_found");
            if operation.path.matches('{').count() == 2 {
                theirs.call(insider, operation, &ours.company.id).await.fails(404, "not_found");
            }
        }
    }
    ours.company
        .call("POST", "/members", json!({ "user_id": other.user().await.id }))
        .await
        .fails(404, "user_not_found");
    theirs.company.switch(&ours.company.owner).await.fails(404, "not_found");
    assert_eq!(other.get("/v1/organizations?q=globex").await.ok(), json!([]));
}

const PAGES: [&str; 3] = ["", "/sign-in", "/settings"];
/// Those that name a row come first, in the order of `things`.
const ACTIONS: [&str; 16] = [
    "remove_member",
    "revoke_invitation",
    "remove_domain",
    "revoke_token",
    "set_roles",
    "open_domain",
    "close_domain",
    "verify_domain",
    "invite",
    "add_domain",
    "save_groups",
    "test_connection",
    "delete_connection",
    "create_token",
    "save",
    "delete",
];

async fn submit(page: &Tab, path: &str, action: &str, id: &str) -> u16 {
    let cookie = format!("keyward_account={}", page.browser.cookie("keyward_account"));
    let token = hidden_field(&page.reply, "form_token");
    let fields = [
        ("form_token", token.as_str()),
        ("action", action),
        ("id", id),
        ("email", "x@example.com"),
        ("domain", "x.example"),
        ("name", "X"),
        ("understood", "on"),
    ];
    page.browser.client.with("cookie", &cookie).form(path, &fields).await.status
}

#[tokio::test]
async fn each_role_reaches_exactly_its_pages_and_forms() {
    let app = App::hosted(json!({})).await;
    let theirs = Furnished::new(&app, "globex").await;
    for (role, refusal) in
        [("stranger", Some(404)), ("member", Some(403)), ("admin", None), ("owner", None)]
    {
        let there = Furnished::new(&app, role).await;
        let user = app.verified(&format!("{role}@example.com")).await;
        if role != "stranger" {
            there.company.add(&user, json!([role])).await;
        }
        let account = app.sign_in(&user.email).await;
        assert_eq!(account.text().contains("Organizations"), role != "stranger");
        let base = format!("/apps/acme/account/organizations/{}", there.company.id);
        for page in PAGES.map(|page| format!("{base}{page}")) {
            assert_eq!(
                account.open(&page).await.reply.status,
                refusal.unwrap_or(200),
                "{page} as {role}"
            );
            for (action, (_, id)) in ACTIONS.iter().zip(&theirs.things) {
                assert_eq!(
                    submit(&account, &page, action, id).await,
                    refusal.unwrap_or(404),
                    "{action} as {role}"
                );
            }
        }
        for action in ACTIONS
            .into_iter()
            .cycle()
            .skip(4)
            .take(ACTIONS.len() - 5)
            .chain(ACTIONS.into_iter().take(4))
            .chain(["delete"])
        {
            let named = ["member", "invitation", "domain", "token"]
                .iter()
                .position(|word| action.contains(word));
            let status = submit(&account, &base, action, &there.things[named.unwrap_or(0)].1).await;
            let expected = match action {
                "delete" if role == "admin" => 403,
                "test_connection" | "create_token" => 200,
                _ => 303,
            };
            assert_eq!(status, refusal.unwrap_or(expected), "{action} as {role}");
        }
        assert_eq!(there.company.call("GET", "", Value::Null).await.status == 404, role == "owner");
    }
}

#[tokio::test]
async fn the_dashboard_manages_an_organization_and_a_viewer_only_looks() {
    let initech = Company::new().await;
    let owner = initech.world.operator("owner@example.com").await;
    initech.member(&owner, "viewer@example.com", "viewer").await;
    let admin = initech.world.dashboard("owner@example.com").await;
    let viewer = initech.world.dashboard("viewer@example.com").await;
    let user = initech.user().await;
    let base = format!("/dashboard/apps/acme/organizations/{}", initech.id);
    let user_page = format!("/dashboard/apps/acme/users/{}", user.id);
    let forms: [(&str, &[(&str, &str)]); 5] = [
        ("/dashboard/apps/acme/roles", &[("name", "editor"), ("permissions", "read\r\nwrite")]),
        (&user_page, &[("action", "rights"), ("roles", "editor"), ("app_metadata", r#"{"a":1}"#)]),
        (&base, &[("action", "add_member"), ("email", &user.email), ("roles", "admin")]),
        (&base, &[("action", "save_groups"), ("group_roles", "cn=it,dc=a = editor, admin")]),
        (&base, &[("action", "save"), ("name", "<b>New</b>"), ("slug", "new")]),
    ];
    for (path, fields) in forms {
        assert_eq!(viewer.submit(path, fields).await.status, 403, "{fields:?}");
        assert_eq!(admin.submit(path, fields).await.status, 303, "{fields:?}");
    }
    assert_eq!(initech.enter(&user).await.claims()["permissions"], json!(["read", "write"]));
    let stored = initech.call("GET", "", Value::Null).await.ok();
    assert_eq!(stored["group_roles"], json!({ "cn=it,dc=a": ["admin", "editor"] }));
    for page in PAGES {
        let shown = viewer.browser.get(&format!("{base}{page}")).await;
        assert!(
            shown.status == 200 && shown.text.contains("New") && !shown.text.contains("<b>New")
        );
    }
}
