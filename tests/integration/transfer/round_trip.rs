//! Our own export.

use std::{os::unix::fs::PermissionsExt, sync::Arc};

use data_encoding::{BASE32_NOPAD, BASE64URL_NOPAD};
use proptest::{prelude::*, test_runner::TestRunner};

use super::{Mover, counts};
use crate::support::{
    authenticator::{Authenticator, passkey_settings},
    database::Database,
    process::{keyward, output},
    *,
};

/// The source is on SQLite whichever database the other tests use.
#[tokio::test]
async fn on_another_instance_every_user_signs_in_as_before_with_every_factor() {
    let old_world = World::on(Arc::new(Database::on_sqlite())).await;
    let old = old_world
        .app("Acme", merged(passkey_settings(), json!({ "password_min_length": 12 })))
        .await;
    let user = old.totp_user().await;
    old.add_email_codes(&user).await;
    let mut key = old.add_passkey(&user).await;
    old.verify_backup(&old.challenge(&user).await, &user.backup_codes[0]).await.ok();
    let long_password = "é".repeat(60) + PASSWORD;
    old.try_register("long@example.com", &long_password).await.created();
    let disabled = old.register("disabled@example.com").await;
    old.update_user(&disabled, json!({ "status": "disabled" })).await.ok();

    let file = old_world.database.data_dir().join("acme.jsonl");
    let path = file.to_str().unwrap();
    output(&mut keyward(&old_world.database, &["export", "--app", "acme", path])).await;
    assert_eq!(file.metadata().unwrap().permissions().mode() & 0o777, 0o600);
    let new = App::new().await;
    let report =
        output(&mut keyward(&new.world.database, &["import", "--app", "acme", path])).await;
    assert!(report.ends_with("Format keyward: 3 imported, 0 skipped, 0 failed.\n"), "{report}");
    new.pass(TimeDelta::seconds(1));

    assert_eq!(new.get("/v1/users").await.ok(), old.get("/v1/users").await.ok());
    let settings = async |app: &App| app.get("/v1/auth/application").await.ok()["settings"].clone();
    assert_eq!(settings(&new).await, settings(&old).await);
    new.login("long@example.com", &long_password).await.ok();
    new.login(&disabled.email, PASSWORD).await.fails(403, "user_disabled");
    new.verify(&new.challenge(&user).await, &new.code(&user)).await.expect(401);
    new.verify(&new.challenge(&user).await, &new.next_code(&user)).await.ok();
    new.verify_backup(&new.challenge(&user).await, &user.backup_codes[0]).await.expect(401);
    new.verify_backup(&new.challenge(&user).await, &user.backup_codes[1]).await.ok();
    assert_eq!(new.passkey_sign_in(json!({}), &mut key).await.ok()["user"]["id"], user.id);
    let challenge = json!({ "challenge_token": new.challenge(&user).await });
    let code = new.mailed_code(challenge.clone()).await;
    new.mfa("email/verify", merged(challenge, json!({ "code": code }))).await.ok();
}

#[tokio::test]
async fn an_export_that_was_cut_short_says_so_and_chosen_settings_are_kept() {
    let source = Mover::of(
        App::with(json!({ "password_min_length": 12, "magic_link_enabled": true, "hostnames": ["a.example.com"] })).await,
    )
    .await;
    source.app.user().await;
    let export = source.export().await;
    let target = Mover::of(App::with(json!({ "password_min_length": 10 })).await).await;
    let (without_footer, _) = export.trim_end().rsplit_once('\n').unwrap();
    assert!(
        target.import(without_footer).await.refuses_field("file").contains("only in part, 1 users")
    );
    assert_eq!(
        target.app.get("/v1/auth/application").await.ok()["settings"]["magic_link_enabled"],
        false
    );
    let report = target.import(&export).await.ok();
    assert_eq!(counts(&report), [0, 1, 0]);
    assert!(
        text(&report["notes"][0]).contains("left as they are: password_min_length, hostnames"),
        "{report}"
    );
}

fn time() -> impl Strategy<Value = Value> {
    (0..4_000_000_000_000_i64)
        .prop_map(|millis| json!(chrono::DateTime::from_timestamp_millis(millis)))
}

fn factors() -> impl Strategy<Value = Vec<Value>> {
    let totp = (prop::collection::vec(any::<u8>(), 8..65), "SHA(1|256|512)", 6..=8, 1..=300, 0..1 << 30).prop_map(|(secret, algorithm, digits, period, last_step)| {
        json!({ "type": "totp", "secret": BASE32_NOPAD.encode(&secret), "algorithm": algorithm, "digits": digits, "period": period, "last_step": last_step })
    });
    let passkey = (any::<[u8; 20]>(), any::<u32>(), any::<[bool; 2]>(), time(), prop::option::of(time())).prop_map(|(handle, sign_count, flags, created_at, last_used_at)| {
        let key = Authenticator::new();
        json!({
            "type": "passkey", "name": "Key", "credential_id": BASE64URL_NOPAD.encode(&key.credential_id),
            "user_handle": BASE64URL_NOPAD.encode(&handle), "public_key": BASE64URL_NOPAD.encode(&key.cose_key()),
            "rp_id": flags[0].then_some("example.com"),
            "sign_count": sign_count, "transports": ["usb"], "user_verified": flags[0], "backed_up": flags[1],
            "created_at": created_at, "last_used_at": last_used_at,
        })
    });
    (totp, passkey).prop_flat_map(|(totp, passkey)| {
        prop::sample::subsequence(vec![totp, passkey, json!({ "type": "email" })], 0..=3)
            .prop_shuffle()
    })
}

/// A user as an export has it, without the fields that must be unique.
fn record() -> impl Strategy<Value = Value> {
    let name = prop::option::of("NULL|007|[a-z]\\PC{0,20}[a-z]");
    let value = prop_oneof![
        any::<String>().prop_map(Value::from),
        any::<u64>().prop_map(Value::from),
        any::<f64>().prop_map(Value::from)
    ];
    let metadata = prop::collection::btree_map("\\PC{0,8}", value, 0..4);
    let hash = prop::option::of(
        "(|\\$imported:|\\$bcrypt-hmac-sha256)\\$2b\\$10\\$[A-Za-z]{21}\\.[A-Za-z]{30}\\.",
    );
    (name, metadata, hash, any::<[bool; 5]>(), factors(), [time(), time(), time()], prop::option::of(time())).prop_map(|(name, metadata, hash, flags, factors, times, last_login_at)| {
        let codes = json!({ "key": "k", "unused": ["a", "b"], "used": ["c"], "bcrypt": [] });
        let if_protected = |value| (!factors.is_empty()).then_some(value);
        json!({
            "given_name": name, "family_name": flags[2].then_some("King"), "locale": flags[3].then_some("pt-BR"), "was_offered_passkey": flags[0],
            "name": name, "avatar_url": null, "metadata": metadata, "password_hash": hash,
            "email_verified": flags[0] || factors.contains(&json!({ "type": "email" })),
            "password_from_mail": flags[1], "must_change_password": flags[2], "disabled": flags[3], "mfa_exempt": flags[4],
            "factors": factors, "backup_codes": if_protected(&codes), "mfa_enabled_at": if_protected(&times[0]),
            "created_at": times[1], "updated_at": times[2], "last_login_at": last_login_at,
        })
    })
}

#[test]
fn export_then_import_is_the_identity() {
    let runtime = tokio::runtime::Runtime::new().unwrap();
    let (here, there) = runtime.block_on(async { (Mover::new().await, Mover::new().await) });
    let header = runtime.block_on(here.export()).lines().next().unwrap().to_owned();
    let check = async |records: Vec<Value>| {
        let named = |(n, record)| {
            let id = uuid::Uuid::from_u128(n as u128 + 1);
            merged(
                record,
                json!({ "id": id, "email": format!("{n}@example.com"), "username": format!("User{n}"), "external_id": format!("0{n}") }),
            )
        };
        let records: Vec<_> = records.into_iter().enumerate().map(named).collect();
        let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
        let (first, second) = (here.sibling().await, there.sibling().await);
        let report = first
            .import(format!("{header}\n{lines}{}\n", json!({ "exported_users": records.len() })))
            .await
            .ok();
        assert_eq!(report["problems"], json!([]));
        second.import(first.export().await).await.ok();
        assert_eq!(second.records().await, records);
    };
    let config = ProptestConfig {
        cases: 30,
        max_shrink_iters: 200,
        failure_persistence: None,
        ..ProptestConfig::default()
    };
    let outcome = TestRunner::new(config).run(&prop::collection::vec(record(), 0..12), |records| {
        runtime.block_on(check(records));
        Ok(())
    });
    outcome.unwrap();
}
