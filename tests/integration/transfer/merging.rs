//! Files about the same users.

use super::{INES, Mover, OLD_HASH, OMAR, assert_has, assert_says, counts, lines, sample};
use crate::support::*;

const SECRET: &str = "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ";

fn auth0_files() -> [Vec<u8>; 2] {
    ["hashes", "profiles"].map(|name| sample(&format!("auth0-two-files/{name}.ndjson")))
}

async fn account(mover: &Mover, email: &str) -> Account {
    Account {
        id: text(&mover.record(email).await["id"]),
        email: email.into(),
        ..Account::default()
    }
}

#[tokio::test]
async fn profiles_and_hashes_merge_in_either_order_together_or_in_two_runs() {
    let (first, [hashes, profiles]) = (Mover::new().await, auth0_files());
    let ways: [&[&[&Vec<u8>]]; 4] = [
        &[&[&hashes], &[&profiles]],
        &[&[&profiles], &[&hashes]],
        &[&[&hashes, &profiles]],
        &[&[&profiles, &hashes]],
    ];
    for runs in ways {
        let mover = first.sibling().await;
        for files in runs {
            let foretold = mover.import_all(files, &[("dry_run", "true")]).await.ok();
            assert_eq!(
                foretold,
                merged(mover.import_all(files, &[]).await.ok(), json!({ "dry_run": true }))
            );
        }
        let whole = json!({ "name": "Inès Brandt", "metadata": { "theme": "dark" }, "created_at": "2024-01-02T03:04:05.006Z" });
        assert_has(&mover.record(INES).await, &whole);
        mover.signs_in(INES).await.ok();
        mover.signs_in(OMAR).await.fails(403, "user_disabled");
        let again = mover.import_all(&[&hashes, &profiles], &[]).await.ok();
        assert_eq!((counts(&again), &again["merged"]), ([0, 4, 0], &json!(0)));
    }
}

#[tokio::test]
async fn a_later_run_blocks_at_once_but_undoes_nothing_that_anyone_has_changed() {
    let (mover, [hashes, profiles]) = (Mover::new().await, auth0_files());
    let app = &mover.app;
    mover.import(&hashes).await.ok();
    let (ines, omar) = (
        Account::of(&mover.signs_in(INES).await.ok()),
        Account::of(&mover.signs_in(OMAR).await.ok()),
    );
    for name in [json!("Her own"), Value::Null] {
        app.signed_in(&ines.access_token)
            .patch("/v1/auth/users/me", json!({ "name": name }))
            .await
            .ok();
    }
    app.confirm_address(&app.change_token(&omar, "moved@example.com").await).await.ok();
    assert_eq!(mover.import(&profiles).await.ok()["merged"], 2);
    assert_has(
        &mover.record(INES).await,
        &json!({ "name": null, "metadata": { "theme": "dark" } }),
    );
    assert_eq!([app.is_active(&ines).await, app.is_active(&omar).await], [true, false]);
    assert_eq!(app.last_event("user.disabled").await["user_id"], omar.id);

    app.update_user(&omar, json!({ "status": "active" })).await.ok();
    assert_says(
        &mover.import(&profiles).await.ok()["problems"],
        "is not disabled here, though the file says so",
    );
    mover.signs_in("moved@example.com").await.ok();
}

#[tokio::test]
async fn no_credential_is_added_once_the_owner_has_taken_the_account_in_hand() {
    let mover = Mover::of(App::with(json!({ "email_otp_enabled": true })).await).await;
    mover.import(format!("email\n{INES}\n{OMAR}\nlea@example.com\n")).await.ok();
    mover.app.by_mailed_code(INES).await.ok();
    mover.app.update_user(&account(&mover, OMAR).await, json!({ "password": PASSWORD })).await.ok();
    let row = |email| json!({ "email": email, "password_hash": OLD_HASH, "totp_secret": SECRET });
    let report = mover.import(lines(&[INES, OMAR, "lea@example.com"].map(row))).await.ok();
    assert_eq!((counts(&report), &report["merged"]), ([0, 2, 0], &json!(1)));
    mover.signs_in(INES).await.fails(401, "invalid_credentials");
    assert!(mover.app.login(OMAR, PASSWORD).await.ok()["tokens"].is_object());

    let challenge = text(&mover.signs_in("lea@example.com").await.ok()["mfa_challenge"]["token"]);
    let lea = Account { totp_secret: SECRET.into(), ..Account::default() };
    mover.app.verify(&challenge, &mover.app.code(&lea)).await.ok();
}

#[tokio::test]
async fn only_the_same_person_of_an_earlier_import_in_this_application_is_added_to() {
    let mover = Mover::new().await;
    let sibling = mover.sibling().await;
    mover.app.register("squatter@example.com").await;
    let earlier = format!("id,email,username\n1,{INES},\n2,{OMAR},\n,,renamed\n");
    for place in [&mover, &sibling] {
        place.import(&earlier).await.ok();
    }
    mover
        .app
        .update_user(&account(&mover, "renamed").await, json!({ "username": "boss" }))
        .await
        .ok();
    let (before, siblings_before) = (mover.records().await, sibling.records().await);
    let others = [
        "9,squatter@example.com,",
        "1,other@example.com,",
        "1,,other",
        "3,omar@example.com,",
        ",,boss",
    ];
    let rows: String = others.iter().map(|names| format!("{names},{OLD_HASH},editor\n")).collect();
    let report = mover.import(format!("id,email,username,password_hash,roles\n{rows}")).await.ok();
    assert_eq!((counts(&report), mover.records().await), ([0, 5, 0], before));
    assert_eq!(mover.import(format!("email,name\n{INES},Inès\n")).await.ok()["merged"], 1);
    assert_eq!(sibling.records().await, siblings_before);
}

#[tokio::test]
async fn a_hash_does_not_let_in_a_user_whose_profile_was_refused() {
    let (first, [hashes, _]) = (Mover::new().await, auth0_files());
    let profiles = lines(&[
        json!({ "user_id": "auth0|a1", "email": INES, "multifactor": ["guardian"] }),
        json!({ "user_id": "auth0|a2", "email": OMAR, "blocked": true, "multifactor": ["guardian"] }),
    ]);
    let together = first.import_all(&[&hashes[..], profiles.as_bytes()], &[]).await.ok();
    assert_eq!(
        (counts(&together), &together["problems"][3]["file"]),
        ([0, 0, 4], &json!("file 1"))
    );

    first.import(&hashes).await.ok();
    assert_says(
        &first.import(&profiles).await.ok()["problems"],
        "an earlier import has brought them here without one",
    );
    first.signs_in(OMAR).await.fails(403, "user_disabled");
}

#[tokio::test]
async fn identities_follow_once_their_connection_exists_and_a_shared_phone_costs_no_user() {
    let (mover, file) = (Mover::new().await, sample("keycloak-attributes.json"));
    mover.import(&file).await.ok();
    let github = json!({ "provider": "github", "client_id": "id", "client_secret": "secret" });
    mover.app.post("/v1/connections", github).await.created();
    let merges = [
        mover.import(&file).await.ok()["merged"].clone(),
        mover.import(&file).await.ok()["merged"].clone(),
    ];
    assert_eq!(
        (merges, &mover.record(OMAR).await["identities"][0]["subject"]),
        ([json!(1), json!(0)], &json!("42"))
    );

    let report = mover.import("email,phone\na@example.com,+49 30 123456\nb@example.com,+4930123456\nc@example.com,12\n").await.ok();
    assert_eq!(
        (counts(&report), column(&report["problems"], "line")),
        ([3, 0, 0], vec![json!(3), json!(4)])
    );
}

#[tokio::test]
async fn codes_by_sms_come_along_only_where_the_application_offers_them() {
    let user = json!({ "email": INES, "password_hash": OLD_HASH, "mfa_factors": [{ "phone": { "value": sms::NUMBER } }] });
    let without = Mover::new().await;
    assert_says(
        &without.import(user.to_string()).await.ok()["problems"],
        "need sms in the setting mfa_methods",
    );
    let with = Mover::of(sms::Texting::with(json!({})).await.app).await;
    with.import(user.to_string()).await.ok();
    assert_eq!(with.signs_in(INES).await.ok()["mfa_challenge"]["methods"], json!(["sms"]));
}

#[tokio::test]
async fn whatever_is_wrong_with_one_row_no_other_lets_its_user_in() {
    let first = Mover::new().await;
    let hashes = format!(
        "id,username,password_hash,totp_secret\n1,ann,{OLD_HASH},\n2,bob,{OLD_HASH},\n3,cy,{OLD_HASH},\n4,di,{OLD_HASH},{SECRET}\n"
    );
    let profiles = format!(
        "id,username,mfa_enabled,deleted,blocked,created_at,password_hash\n1,ann,1,,,,\n2,bob,,1,,,\n3,cy,,,1,01/02/2026,\n4,di,1,,,,\n5,ed,,,,,{OLD_HASH}\n"
    );
    for files in [[&hashes, &profiles], [&profiles, &hashes]] {
        let mover = first.sibling().await;
        mover.import_all(&files, &[]).await.ok();
        let mut names = texts(&json!(column(&json!(mover.records().await), "username")));
        names.sort();
        assert_eq!(names, ["di", "ed"]);
        assert_eq!(mover.signs_in("di").await.ok()["mfa_required"], true);
    }
    first.import(&hashes).await.ok();
    assert_says(&first.import(&profiles).await.ok()["problems"], "is disabled as the row says");
    for name in ["bob", "cy"] {
        first.signs_in(name).await.fails(403, "user_disabled");
    }
}

#[tokio::test]
async fn a_number_or_a_username_means_nothing_outside_its_system() {
    let first = Mover::new().await;
    let account = json!({ "id": 7, "userId": 1, "providerId": "credential", "accountId": 1, "password": OLD_HASH }).to_string();
    let user = |email| {
        json!({ "id": 1, "email": email, "emailVerified": true, "image": null, "updatedAt": 1 })
            .to_string()
    };
    let earlier_and_later = [
        (format!("id,email\n1,{INES}\n"), vec![account.clone()]),
        (user(INES), vec![account.clone()]),
        (user(INES), vec![user(OMAR), account]),
        (format!("user_login,user_email\nadmin,{INES}\n"), vec![format!("admin:{OLD_HASH}\n")]),
        (
            "id,phone\n1,+4915112345678\n".to_owned(),
            vec![format!("id,email,password_hash\n1,{OMAR},{OLD_HASH}\n")],
        ),
    ];
    for (earlier, later) in earlier_and_later {
        let mover = first.sibling().await;
        mover.import(&earlier).await.ok();
        let before = mover.records().await;
        mover.import_all(&later, &[]).await.ok();
        assert_eq!(mover.records().await, before, "{earlier}");
    }

    let by_random_id = |email, banned| {
        json!({ "id": "user_2Zk1x9QeT4mB7cLw", "primary_email_address": email, "banned": banned })
            .to_string()
    };
    first.import_all(&[by_random_id(INES, false), by_random_id(OMAR, true)], &[]).await.ok();
    assert_eq!(column(&json!(first.records().await), "disabled"), [true]);
}

#[tokio::test]
async fn a_django_user_comes_with_their_device_or_not_at_all() {
    let user = |pk, name, email| json!({ "model": "auth.user", "pk": pk, "fields": { "username": name, "email": email, "password": OLD_HASH, "last_login": null } });
    let device = |model, user, digits| json!({ "model": model, "pk": 1, "fields": { "user": user, "confirmed": true, "key": "31".repeat(20), "digits": digits } });
    let dump = json!([
        device("otp_totp.totpdevice", json!([OMAR]), 6),
        user(1, OMAR, INES),
        user(2, "other", OMAR),
        user(3, "odd", ""),
        user(4, "by-phone", ""),
        device("otp_totp.totpdevice", json!(3), 5),
        device("phonenumber.phonedevice", json!(4), 6),
    ]);
    let mover = Mover::new().await;
    assert_eq!(counts(&mover.import(dump.to_string()).await.ok()), [2, 0, 4]);
    let kinds = async |name| column(&mover.record(name).await["factors"], "type");
    assert_eq!((kinds(INES).await, kinds("other").await), (vec![json!("totp")], vec![]));
    assert_eq!(
        mover.import_with(dump.to_string(), &[("allow_lost_factors", "true")]).await.ok()["imported"],
        2
    );
}

#[tokio::test]
async fn a_merge_keeps_a_forced_change_and_says_what_it_leaves_out_until_the_user_takes_over() {
    let mover = Mover::new().await;
    mover.import(format!("email,must_change_password,roles\n{INES},1,first\n")).await.ok();
    let report = mover
        .import(format!(
            "email,password_hash,roles,verified\n{INES},{OLD_HASH},second,1\n{OMAR},{OLD_HASH},,1\n"
        ))
        .await
        .ok();
    assert_says(&report["problems"], "keeps the roles that they have");
    mover.signs_in(INES).await.fails(403, "password_change_required");

    let omar = Account::of(&mover.signs_in(OMAR).await.ok());
    mover.app.change_password(&omar, super::OLD_PASSWORD, PASSWORD).await.ok();
    assert_eq!(
        counts(&mover.import(format!("email,totp_secret\n{OMAR},{SECRET}\n")).await.ok()),
        [0, 1, 0]
    );
}

#[tokio::test]
async fn a_row_that_guards_a_user_is_never_left_out_while_another_lets_them_in() {
    let first = Mover::new().await;
    let hashes = format!("email,password_hash\n{INES},{OLD_HASH}\n{OMAR},{OLD_HASH}\n");
    let unknown_hashes = format!(
        "email,blocked,totp_secret,password_hash\n{INES},true,,$odd$1\n{OMAR},,{SECRET},$odd$1\n"
    );
    let taken_names = format!(
        "email,username,blocked,totp_secret\nlea@example.com,sam,,\n{INES},Sam,true,\n{OMAR},SAM,,{SECRET}\n"
    );
    let by_name = "username,mfa_enabled,deleted\nines,true,\nomar,,true\n".to_owned();
    let links = format!("username,email\nines,{INES}\nomar,{OMAR}\n");
    for mut files in [
        vec![&unknown_hashes, &hashes],
        vec![&taken_names, &hashes],
        vec![&by_name, &links, &hashes],
    ] {
        for _ in 0..2 {
            files.reverse();
            let mover = first.sibling().await;
            let report = mover.import_all(&files, &[]).await.ok();
            for email in [INES, OMAR] {
                let reply = mover.signs_in(email).await;
                assert!(reply.body["data"]["tokens"].is_null(), "{email}: {report}");
            }
        }
    }
}

#[tokio::test]
async fn devices_are_not_shared_out_among_the_users_of_two_django_dumps() {
    let mover = Mover::new().await;
    let user = |name: &str| json!({ "model": "auth.user", "pk": 1, "fields": { "username": name, "password": "!", "last_login": null, "is_superuser": false } });
    let fields = json!({ "user": 1, "confirmed": true, "key": "31".repeat(20), "step": 30, "t0": 0, "digits": 6 });
    let device = json!({ "model": "otp_totp.totpdevice", "pk": 1, "fields": fields });
    let dumps = [json!([user("ines")]).to_string(), json!([user("omar"), device]).to_string()];
    let refusal = mover.import_all(&[&dumps[0], &dumps[1]], &[]).await;
    assert_says(&refusal.body, "import each dump by itself");
    assert!(mover.records().await.is_empty());
}

#[tokio::test]
async fn a_table_of_numbers_or_usernames_counts_only_in_a_run_with_its_users() {
    let first = Mover::new().await;
    let user = |id: &Value| json!({ "id": id, "email": INES, "emailVerified": true, "image": null, "updatedAt": 1 });
    let password = |id: &Value| json!({ "id": 7, "userId": id, "providerId": "credential", "accountId": id, "password": OLD_HASH });
    let django_user = json!([{ "model": "auth.user", "pk": 1, "fields": { "username": "ines", "email": INES, "password": OLD_HASH, "last_login": null } }]);
    let device = |user| json!([{ "model": "otp_totp.totpdevice", "pk": 1, "fields": { "user": user, "confirmed": true, "key": "31".repeat(20), "digits": 6 } }]);
    for (users, table) in [
        (user(&json!(1)), password(&json!(1))),
        (django_user.clone(), device(json!(1))),
        (django_user, device(json!(["ines"]))),
    ] {
        let (mover, files) = (first.sibling().await, [users.to_string(), table.to_string()]);
        mover.import(&files[0]).await.ok();
        let before = mover.records().await;
        assert_says(&mover.import(&files[1]).await.ok()["problems"], "in the same run");
        assert_eq!(mover.records().await, before, "{table}");
        assert_eq!(mover.import_all(&files, &[]).await.ok()["merged"], 1, "{table}");
    }

    let random_id = json!("Zk1x9QeT4mB7cLwZk1x9QeT4mB7cLw");
    first.import(user(&random_id).to_string()).await.ok();
    first.import(password(&random_id).to_string()).await.ok();
    first.signs_in(INES).await.ok();
}
