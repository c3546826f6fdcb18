//! Each file in `tests/samples`, and the shapes of other systems' tables.

use super::{INES, Mover, OLD_HASH, OMAR, assert_has, assert_says, counts, lines, sample};
use crate::support::{
    process::{create_app, keyward, output},
    *,
};

/// Into a new application.
async fn imported(first: &Mover, name: &str, options: &[(&str, &str)]) -> (Mover, Value) {
    let mover = first.sibling().await;
    let report = mover.import_with(sample(name), options).await.ok();
    assert_eq!(report["failed"], 0, "{name}: {report}");
    (mover, report)
}

#[tokio::test]
async fn each_gives_its_first_user_whole() {
    let first = Mover::new().await;
    let django = json!({ "created_at": "2021-03-04T05:06:07Z", "last_login_at": "2025-01-02T03:04:05Z", "given_name": "Inès" });
    let expected = [
        (
            "auth0-apostrophes.csv",
            "auth0",
            json!({ "name": "Inès Brandt", "external_id": "auth0|a1", "email_verified": true }),
        ),
        (
            "auth0-last-login.ndjson",
            "auth0",
            json!({ "last_login_at": "2025-01-02T03:04:05.006Z" }),
        ),
        ("auth0-export.json.gz", "auth0", json!({ "metadata": { "theme": "dark" } })),
        ("django-is-active.csv", "django", django.clone()),
        ("django-dumpdata.json", "django", django),
        (
            "keycloak-attributes.json",
            "keycloak",
            json!({ "app_metadata": { "department": "Sales" }, "locale": "fr", "roles": ["/staff", "manager"] }),
        ),
        (
            "clerk-second-address-and-phone.csv",
            "clerk",
            json!({ "phone": { "number": "+15550100", "verified": false, "in_doubt": false } }),
        ),
        ("clerk-email-addresses.json", "clerk", json!({ "external_id": "user_1" })),
        (
            "supabase-extra-columns.json",
            "supabase",
            json!({ "username": "ines", "name": "Inès Brandt", "roles": ["admin"] }),
        ),
        ("plain-id-with-point.csv", "plain", json!({ "external_id": "1001" })),
        ("plain-verified-is-a-date.json", "plain", json!({ "email_verified": true })),
        (
            "pocketbase-api-page.json",
            "pocketbase",
            json!({ "email_verified": true, "password_hash": null }),
        ),
        (
            "wordpress-columns.csv",
            "wordpress",
            json!({ "name": "Inès Brandt", "created_at": "2021-03-04T05:06:07Z" }),
        ),
        ("hash-aspnet-v3.csv", "aspnet", json!({ "email_verified": true, "username": "ines" })),
        ("excel-windows-1252.csv", "plain", json!({ "name": "Inès Müller" })),
    ];
    for (name, format, fields) in expected {
        let (mover, report) = imported(&first, name, &[]).await;
        assert_eq!(report["format"], format, "{name}");
        assert_has(&mover.record(INES).await, &fields);
    }
    let (mover, report) =
        imported(&first, "utf8-named-as-1252.csv", &[("encoding", "windows-1252")]).await;
    assert_eq!([&mover.record(INES).await["name"], &report["encoding"]], ["Inès Müller", "UTF-8"]);
}

#[tokio::test]
async fn whoever_could_sign_in_still_can_and_nobody_else() {
    let first = Mover::new().await;
    let legacy = ["phpass", "aprmd5crypt", "ldapsaltedsha1", "sha512crypt"]
        .map(|name| (format!("{name}@example.com"), ""))
        .to_vec();
    let custom =
        ["scrypt", "sha256", "ldap"].map(|name| (format!("{name}@example.com"), "")).to_vec();
    let both = |omars_error| vec![(INES.to_owned(), ""), (OMAR.to_owned(), omars_error)];
    let only = |name: &str| vec![(name.to_owned(), "")];
    let expected = [
        ("django-is-active.csv", both("user_disabled")),
        ("django-dumpdata.json", both("user_disabled")),
        ("clerk-email-addresses.json", both("")),
        ("keycloak-plain-password.json", both("password_change_required")),
        ("keycloak-old-credentials.json", both("")),
        ("keycloak-users-key-twice.json", only(INES)),
        ("wordpress-columns.csv", only(INES)),
        ("apache.htpasswd", only("ines")),
        ("hash-aspnet-v3.csv", only(INES)),
        ("hash-better-auth.json", only(INES)),
        ("hash-legacy.csv", legacy),
        ("auth0-custom-hashes.json", custom),
        (
            "django-unusable-password.csv",
            vec![("lea@example.com".to_owned(), "invalid_credentials")],
        ),
    ];
    for (name, users) in expected {
        let (mover, _) = imported(&first, name, &[]).await;
        for (user, error) in users {
            assert_eq!(mover.signs_in(&user).await.code(), error, "{user} of {name}");
        }
    }
}

#[tokio::test]
async fn second_users_factors_and_what_is_left_out() {
    let first = Mover::new().await;
    for (name, fields) in [
        ("auth0-apostrophes.csv", json!({ "name": "Omar O'Neill", "email_verified": false })),
        ("auth0-export.json.gz", json!({ "disabled": true })),
        ("plain-verified-is-a-date.json", json!({ "email_verified": false })),
    ] {
        assert_has(&imported(&first, name, &[]).await.0.record(OMAR).await, &fields);
    }
    let omar = imported(&first, "keycloak-old-credentials.json", &[]).await.0.record(OMAR).await;
    assert_eq!(
        omar["factors"][0]["secret"],
        data_encoding::BASE32_NOPAD.encode(b"abcdefghij0123456789")
    );
    let ines = imported(&first, "keycloak-webauthn.json", &[]).await.0.record(INES).await;
    assert_has(
        &ines["factors"][0],
        &json!({ "type": "passkey", "name": "Key", "user_handle": "aWQtaW5lcw" }),
    );

    for (name, part, words) in [
        ("clerk-second-address-and-phone.csv", "notes", "further email addresses (1)"),
        ("excel-windows-1252.csv", "notes", "was read as windows-1252"),
        (
            "keycloak-attributes.json",
            "problems",
            "github does not exist; add it, and import the file again), and the user has no password",
        ),
        ("keycloak-attributes.json", "problems", "no password, since that is in a directory"),
        ("phone-only.json", "problems", "only a phone number"),
        ("phone-only.json", "problems", "is anonymous"),
    ] {
        assert_says(&imported(&first, name, &[]).await.1[part], words);
    }
    let (mover, report) = imported(&first, "phone-only.json", &[]).await;
    assert_eq!(counts(&report), [3, 0, 0]);
    let texting = sms::Texting::of(mover.app.clone()).await;
    let guests = texting.get("/v1/users?is_anonymous=true").await.ok();
    assert_eq!(column(&guests, "external_id"), ["uid3"]);
}

#[tokio::test]
async fn of_several_realms_one_must_be_chosen() {
    let (mover, file) = (Mover::new().await, sample("keycloak-two-realms.json"));
    for options in [&[][..], &[("realm", "shops")]] {
        let message = mover.import_with(&file, options).await.refuses_field("file");
        assert!(message.contains("(master, shop); choose one with the field realm"), "{message}");
    }
    assert_says(
        &mover.import_with(&file, &[("realm", "shop")]).await.ok()["notes"],
        "left out: master",
    );
    assert_eq!(column(&json!(mover.records().await), "email"), ["shopadmin@example.com", INES]);
}

#[tokio::test]
async fn the_command_line_takes_a_folder_and_names_its_own_flags() {
    let database = database::Database::new().await;
    create_app(&database, &json!({})).await;
    let import = |path: &str| {
        let path = format!("{}/tests/samples/{path}", env!("CARGO_MANIFEST_DIR"));
        keyward(&database, &["import", "--app", "acme", &path])
    };
    for (path, words) in [
        ("keycloak-directory/shop-realm.json", "-users-N.json"),
        ("keycloak-two-realms.json", "choose one with --realm"),
    ] {
        let refused = import(path).output().await.unwrap();
        assert!(
            !refused.status.success() && String::from_utf8_lossy(&refused.stderr).contains(words),
            "{path}"
        );
    }
    assert!(
        output(&mut import("keycloak-directory"))
            .await
            .ends_with("Format keycloak: 2 imported, 0 skipped, 0 failed.\n")
    );
    assert!(
        output(&mut import("auth0-two-files"))
            .await
            .starts_with("profiles.ndjson, line 1: skipped")
    );
}

#[tokio::test]
async fn whole_tables_of_asp_net_and_wordpress_need_no_mapping() {
    let first = Mover::new().await;
    let asp_net = format!("\
Id,UserName,NormalizedUserName,Email,NormalizedEmail,EmailConfirmed,PasswordHash,SecurityStamp,ConcurrencyStamp,PhoneNumber,PhoneNumberConfirmed,TwoFactorEnabled,LockoutEnd,LockoutEnabled,AccessFailedCount,AuthenticatorKey,Roles
a,ines,INES,{INES},X,1,{OLD_HASH},S,C,+4915112345678,1,1,2020-01-01 00:00:00.0000000 +00:00,1,0,GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ,\"Editor,Support\"
b,omar,OMAR,{OMAR},X,0,{OLD_HASH},S,C,NULL,0,0,9999-12-31 23:59:59.9999999 +00:00,1,0,GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ,NULL
c,lea,LEA,lea@example.com,X,0,{OLD_HASH},S,C,NULL,0,1,NULL,1,0,NULL,NULL
");
    let report = first.import(asp_net).await.ok();
    assert_eq!(
        (counts(&report), &report["notes"].to_string().contains("Left out")),
        ([2, 0, 1], &false)
    );
    let ines = first.record(INES).await;
    assert_eq!(
        json!([ines["disabled"], ines["phone"]["verified"], ines["factors"][0]["type"]]),
        json!([false, true, "totp"])
    );
    assert_has(&first.record(OMAR).await, &json!({ "disabled": true, "factors": [] }));

    let mover = first.sibling().await;
    let user = json!({
        "ID": "1", "user_login": "ines", "user_pass": "8ce98bd2ab4b1b2f1c5a0d3d7f0d2d1e", "user_nicename": "ines", "user_email": INES,
        "user_url": "https://example.com", "user_registered": "0000-00-00 00:00:00", "user_activation_key": "x", "user_status": "0",
        "capabilities": r#"a:3:{s:6:"editor";b:1;s:6:"author";b:0;s:13:"bbp_moderator";b:1;}"#,
    });
    let spammer = merged(
        user.clone(),
        json!({ "ID": "2", "user_login": "omar", "user_email": OMAR, "spam": "1" }),
    );
    let dump = json!([{ "type": "header", "version": "5" }, { "type": "database", "name": "wp" }, { "type": "table", "name": "wp_users", "database": "wp", "data": [user, spammer] }]);
    assert_says(&mover.import(dump.to_string()).await.ok()["notes"], "a value: user_url (2).");
    assert_has(
        &mover.record(INES).await,
        &json!({ "roles": ["bbp_moderator", "editor"], "disabled": false }),
    );
    assert_eq!(mover.record(OMAR).await["disabled"], true);
}

#[tokio::test]
async fn tables_of_users_and_of_accounts_join_by_their_ids() {
    let mover = Mover::new().await;
    let github = json!({ "provider": "github", "client_id": "id", "client_secret": "secret" });
    mover.app.post("/v1/connections", github).await.created();
    let user = |id, email, more| {
        merged(
            json!({ "id": id, "email": email, "emailVerified": true, "image": null, "updatedAt": 1 }),
            more,
        )
    };
    let account = |user, provider, more| {
        merged(
            json!({ "id": "x", "userId": user, "providerId": provider, "accountId": "42", "accessToken": "t" }),
            more,
        )
    };
    let users = lines(&[
        user(
            "u1",
            INES,
            json!({ "banned": true, "banExpires": "2020-01-01", "role": "editor", "twoFactorEnabled": false }),
        ),
        user("u2", OMAR, json!({ "banned": true, "banReason": "Spam" })),
        user("u3", "lea@example.com", json!({ "twoFactorEnabled": true })),
    ]);
    let with_password = |user| account(user, "credential", json!({ "password": OLD_HASH }));
    let accounts = lines(&[
        with_password("u1"),
        account("u1", "github", json!({})),
        with_password("u2"),
        with_password("u3"),
    ]);
    let report = mover.import_all(&[accounts, users], &[]).await.ok();
    assert_eq!(
        (counts(&report), &report["merged"], &report["format"]),
        ([2, 0, 2], &json!(3), &json!("better-auth"))
    );
    assert_eq!(
        [mover.signs_in(INES).await.code(), mover.signs_in(OMAR).await.code()],
        ["", "user_disabled"]
    );
    assert_has(
        &mover.record(INES).await["identities"][0],
        &json!({ "connection": "github", "subject": "42" }),
    );

    let auth_js = json!({
        "accounts": [{ "userId": "c1", "type": "oauth", "provider": "github", "providerAccountId": "43", "expires_at": 1 }],
        "users": [{ "id": "c1", "email": "new@example.com", "emailVerified": null, "image": "https://example.com/a.png" }],
        "sessions": [{ "id": 1 }],
    });
    let report = mover.import(format!("{auth_js:#}")).await.ok();
    assert_eq!((counts(&report), &report["format"]), ([1, 0, 0], &json!("authjs")));
    assert_says(&report["notes"], "such as: sessions");
    assert_eq!(mover.record("new@example.com").await["identities"][0]["subject"], "43");
}

#[tokio::test]
async fn a_weak_hash_is_sealed_until_a_sign_in_replaces_it_and_moves_with_an_export() {
    let (mover, file) = (Mover::new().await, String::from_utf8(sample("hash-legacy.csv")).unwrap());
    mover.import(&file).await.ok();
    mover.import("email\nlater@example.com\n").await.ok();
    mover.import(file.replace("phpass@", "later@")).await.ok();
    let sibling = mover.sibling().await;
    sibling.import(mover.export().await).await.ok();
    let stolen =
        String::from_utf8_lossy(&mover.app.world.database.stolen_copy().await).into_owned();
    for (_, hash) in file.lines().skip(1).filter_map(|line| line.split_once(',')) {
        assert!(!stolen.contains(&hash[8..]), "{hash}");
    }
    for name in ["phpass@example.com", "later@example.com"] {
        sibling.app.login(name, PASSWORD).await.fails(401, "invalid_credentials");
        for place in [&mover, &sibling] {
            place.signs_in(name).await.ok();
            assert!(text(&place.record(name).await["password_hash"]).starts_with("$2b$"));
        }
    }
}

#[tokio::test]
async fn an_unknown_hash_fails_its_row_unless_its_loss_is_allowed() {
    let (mover, file) = (Mover::new().await, format!("email,password\n{INES},$S$DabcdefghXYZ\n"));
    let refused = mover.import(&file).await.ok();
    assert_says(
        &refused["problems"],
        "is Drupal 7's, which is not supported; the field allow_lost_passwords",
    );
    let allowed = mover.import_with(&file, &[("allow_lost_passwords", "true")]).await.ok();
    assert_eq!([counts(&refused), counts(&allowed)], [[0, 0, 1], [1, 0, 0]]);
    assert_says(&allowed["problems"], "now has no password");
}
