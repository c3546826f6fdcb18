//! Requests as Entra and Okta shape them, and what the RFCs ask beyond those.

use super::company::*;
use crate::support::*;

const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

async fn members(scim: &Scim, group: &str) -> Vec<String> {
    texts(&column(&scim.get(group).await["members"], "value").into())
}

#[tokio::test]
async fn entra_looks_up_creates_patches_and_deactivates() {
    let scim = Company::new().await.scim().await;
    let none = scim.filter("Users", r#"userName eq "5f1c0f0e-probe""#).await.expect(200);
    assert_eq!(json!([none["totalResults"], none["Resources"]]), json!([0, []]));
    let sent = json!({
        "schemas": ["urn:ietf:params:scim:schemas:core:2.0:User", ENTERPRISE],
        "externalId": "Ada", "userName": "Ada@Initech.onmicrosoft.example", "active": true,
        "meta": { "resourceType": "User" }, "name": { "givenName": "Ada", "familyName": "King" }, "roles": [],
    });
    let made = scim.call("POST", "/Users", sent.clone()).await;
    let path = format!("/Users/{}", text(&made.expect(201)["id"]));
    assert_eq!(json!(made.header("location")), made.body["meta"]["location"]);
    scim.call("POST", "/Users", sent).await.is_scim_error(409, "uniqueness");

    let changed = scim.patch(&path, json!([
        { "op": "Add", "path": r#"emails[type eq "work"].value"#, "value": "Ada@Initech.example" },
        { "op": "Replace", "path": "name.familyName", "value": "Lovelace" },
        { "op": "Add", "path": format!("{ENTERPRISE}:manager"), "value": "42" },
        { "op": "Replace", "path": "active", "value": "False" },
    ])).await.expect(200);
    assert_eq!(changed["emails"], json!([{ "type": "work", "value": "Ada@Initech.example" }]));
    assert_eq!(changed["name"], json!({ "givenName": "Ada", "familyName": "Lovelace" }));
    assert_eq!(
        json!([changed["active"], changed[ENTERPRISE]]),
        json!([false, { "manager": { "value": "42" } }])
    );
    for filter in [
        r#"userName eq "ada@initech.onmicrosoft.example""#,
        r#"externalId eq "Ada""#,
        r#"emails[type eq "work"].value eq "ada@initech.example""#,
        r#"externalId eq "Ada" and manager eq "42""#,
    ] {
        assert_eq!(
            scim.filter("Users", filter).await.expect(200)["Resources"],
            json!([changed]),
            "{filter}"
        );
    }

    // The dialect behind its flag.
    let value =
        json!({ "name.givenName": "A.", "active": true, format!("{ENTERPRISE}:department"): "IT" });
    let changed = scim
        .patch(&format!("{path}?aadOptscim062020"), json!([{ "op": "replace", "value": value }]))
        .await
        .expect(200);
    assert_eq!(
        json!([changed["name"]["givenName"], changed["active"], changed[ENTERPRISE]["department"]]),
        json!(["A.", true, "IT"])
    );
    scim.call("DELETE", &path, Value::Null).await.expect(204);
    scim.call("GET", &path, Value::Null).await.expect(404);
    assert_eq!(scim.get("/Users").await["totalResults"], 0);
}

#[tokio::test]
async fn entra_and_okta_each_remove_one_member_in_their_own_way() {
    let scim = Company::new().await.scim().await;
    let (a, b, c) = (scim.user("a").await, scim.user("b").await, scim.user("c").await);
    let id = scim.group("Sales", &[&a]).await;
    let group = format!("/Groups/{id}");
    let steps = [
        (
            json!({ "op": "Add", "path": "members", "value": [{ "$ref": null, "value": a }, { "value": b }, { "value": c }] }),
            vec![&a, &b, &c],
        ),
        (
            json!({ "op": "Remove", "path": "members", "value": [{ "$ref": null, "value": a }] }),
            vec![&b, &c],
        ),
        (json!({ "op": "Remove", "path": "members", "value": [] }), vec![&b, &c]),
        (json!({ "op": "remove", "path": format!(r#"members[value eq "{b}"]"#) }), vec![&c]),
        (json!({ "op": "replace", "value": { "id": id, "displayName": "Revenue" } }), vec![&c]),
        (
            json!({ "op": "replace", "path": "members", "value": [{ "value": a, "display": "a" }] }),
            vec![&a],
        ),
    ];
    for (operation, expected) in steps {
        scim.patch(&group, json!([operation])).await.expect(204);
        assert_eq!(json!(members(&scim, &group).await), json!(expected), "{operation}");
    }
    assert_eq!(scim.get(&format!("/Users/{a}")).await["groups"][0]["display"], "Revenue");
    let found =
        scim.get("/Groups?excludedAttributes=members&filter=displayName+eq+%22revenue%22").await;
    assert_eq!(
        (&found["Resources"][0]["id"], found["Resources"][0].get("members")),
        (&json!(id), None)
    );
    for (member, count) in [(&a, 1), (&b, 0)] {
        let found =
            scim.filter("Groups", &format!(r#"id eq "{id}" and members eq "{member}""#)).await;
        assert_eq!(found.expect(200)["totalResults"], count);
    }
    scim.call("POST", "/Groups", json!({ "displayName": "REVENUE" }))
        .await
        .is_scim_error(409, "uniqueness");
}

#[tokio::test]
async fn okta_pages_puts_and_sends_a_password_that_is_ignored() {
    let initech = Company::new().await;
    let scim = initech.scim().await;
    let sent = json!({
        "userName": "ada@initech.example", "password": PASSWORD, "groups": [], "locale": "en-US", "active": true,
        "emails": [{ "primary": true, "value": "ada@initech.example", "type": "work" }],
    });
    let made = scim.call("POST", "/Users", sent).await.expect(201);
    let path = format!("/Users/{}", text(&made["id"]));
    scim.patch(&path, json!([{ "op": "replace", "value": { "password": PASSWORD } }]))
        .await
        .expect(200);
    assert!(!scim.get(&path).await.to_string().contains(PASSWORD));
    initech.login("ada@initech.example", PASSWORD).await.fails(401, "invalid_credentials");

    let put = scim
        .call("PUT", &path, merged(made.clone(), json!({ "title": "CTO", "locale": null })))
        .await
        .expect(200);
    assert_eq!((&put["title"], put.get("locale")), (&json!("CTO"), None));
    scim.patch(&path, json!([{ "op": "replace", "value": { "active": false } }])).await.expect(200);
    assert_eq!(scim.get(&path).await["active"], false);

    let ids = [text(&made["id"]), scim.user("b").await, scim.user("c").await];
    for filter in ["", "&filter=userName+pr"] {
        for (query, expected) in [
            ("startIndex=1&count=2", &ids[..2]),
            ("startIndex=3&count=100", &ids[2..]),
            ("startIndex=-5&count=1", &ids[..1]),
            ("count=0", &[]),
            ("startIndex=9", &[]),
        ] {
            let page = scim.get(&format!("/Users?{query}{filter}")).await;
            assert_eq!(
                json!([
                    column(&page["Resources"], "id"),
                    page["totalResults"],
                    page["itemsPerPage"]
                ]),
                json!([expected, 3, expected.len()])
            );
        }
    }
}

#[tokio::test]
async fn a_patch_is_applied_whole_or_not_at_all_and_two_do_not_lose_each_other() {
    let scim = Company::new().await.scim().await;
    let (a, b) = (scim.user("a").await, scim.user("b").await);
    let (user, group) =
        (format!("/Users/{a}"), format!("/Groups/{}", scim.group("g", &[&a]).await));
    let before = scim.get(&user).await;
    for (bad, status, kind) in [
        (json!({ "op": "replace", "path": "nothing", "value": "x" }), 400, "invalidPath"),
        (json!({ "op": "replace", "path": "id", "value": "x" }), 400, "mutability"),
        (
            json!({ "op": "replace", "path": r#"emails[type eq "home"].value"#, "value": "x" }),
            400,
            "noTarget",
        ),
        (json!({ "op": "remove" }), 400, "noTarget"),
        (json!({ "op": "remove", "path": "userName" }), 400, "mutability"),
        (json!({ "op": "replace", "path": "active", "value": "maybe" }), 400, "invalidValue"),
        (json!({ "op": "replace", "path": "title", "value": "a\0" }), 400, "invalidValue"),
        (json!({ "op": "move", "path": "title" }), 400, "invalidSyntax"),
        (json!({ "op": "replace", "path": "userName", "value": "B" }), 409, "uniqueness"),
    ] {
        scim.patch(&user, json!([{ "op": "add", "path": "title", "value": "x" }, bad]))
            .await
            .is_scim_error(status, kind);
        assert_eq!(scim.get(&user).await, before);
    }
    let operations = json!([{ "op": "replace", "path": "members", "value": [{ "value": b }] }, { "op": "add", "path": "members", "value": [{ "value": "nobody" }] }]);
    scim.patch(&group, operations).await.is_scim_error(400, "invalidValue");
    assert_eq!(members(&scim, &group).await, [a]);

    in_parallel(8, |n| {
        let (scim, user) = (scim.clone(), user.clone());
        let number = json!({ "value": n.to_string(), "primary": true });
        async move {
            scim.patch(&user, json!([{ "op": "add", "path": "phoneNumbers", "value": [number] }]))
                .await
        }
    })
    .await;
    let flags = column(&scim.get(&user).await["phoneNumbers"], "primary");
    assert_eq!((flags.len(), flags.iter().filter(|flag| **flag == true).count()), (8, 1));
}

#[tokio::test]
async fn filters_have_every_operator_and_refuse_what_they_cannot_read() {
    let initech = Company::new().await;
    let scim = initech.scim().await;
    let ann = json!({ "userName": "Ann", "title": r#"a "].b"#, "emails": [{ "type": "home", "value": "ann@x.example" }] });
    scim.call("POST", "/Users", ann).await.expect(201);
    initech.pass(TimeDelta::days(1));
    scim.call("POST", "/Users", json!({ "USERNAME": "bob", "active": false })).await.expect(201);
    for (filter, expected) in [
        (r#"USERNAME SW "a" or userName ew "B""#, json!(["Ann", "bob"])),
        (r#"not (userName co "n")"#, json!(["bob"])),
        (r#"userName gt "ann" and active eq false"#, json!(["bob"])),
        (r#"title ne "x" and title pr"#, json!(["Ann"])),
        (r#"title eq "a \"].b""#, json!(["Ann"])),
        (r#"emails co "@x.""#, json!(["Ann"])),
        (r#"emails[type eq "work" and value pr]"#, json!([])),
        (r#"meta.created ge "2026-01-16T02:00:00+02:00""#, json!(["bob"])),
        (r#"userName eq "\u0000""#, json!([])),
    ] {
        let found = scim.filter("Users", filter).await.expect(200);
        assert_eq!(json!(column(&found["Resources"], "userName")), expected, "{filter}");
    }
    for bad in [
        "userName",
        r#"nothing eq "x""#,
        "active gt true",
        r#"meta.created gt "then""#,
        &"(".repeat(3000),
    ] {
        scim.filter("Users", bad).await.is_scim_error(400, "invalidFilter");
    }
}
