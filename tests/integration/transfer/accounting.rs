//! No field is dropped without a word, and a person can say what each is.

use keyward::transfer::{Fate, Format, Item, Options};
use proptest::prelude::*;

use super::{
    INES, Mover, OLD_HASH, OLD_PASSWORD, OMAR, assert_has, assert_says, counts, lines, read,
};
use crate::support::*;

#[tokio::test]
async fn an_unknown_column_that_may_guard_accounts_stops_everything_until_it_is_named() {
    let mover = Mover::new().await;
    for name in [
        "is_suspended",
        "AccountLocked",
        "status",
        "deletedOn",
        "mfa_type",
        "otp",
        "user_enabled",
        "isactive_yn",
        "Two Factor",
    ] {
        let file = lines(&[json!({ "email": INES }), json!({ "email": OMAR, name: "yes" })]);
        let message = mover.import(file).await.refuses_field("file");
        assert!(message.contains(&format!("'{name}=ignore' in the field map")), "{message}");
    }
    assert!(mover.records().await.is_empty());

    let file = format!(
        "email,status,last_active,newsletter_enabled,bank,is_locked\n{INES},Active,today,1,,\n{OMAR},suspended,today,0,x,\nc@example.com,pending,,,,\n"
    );
    let ignoring =
        mover.import_with(&file, &[("map", "Status=ignore"), ("dry_run", "true")]).await.ok();
    assert_says(
        &ignoring["notes"],
        "status (3), last_active (2), newsletter_enabled (2), bank (1).",
    );
    assert_eq!(
        counts(&mover.import_with(&file, &[("map", "status=disabled")]).await.ok()),
        [2, 0, 1]
    );
    assert_eq!(column(&json!(mover.records().await), "disabled"), [false, true]);
}

#[tokio::test]
async fn any_table_can_be_mapped() {
    let mover = Mover::new().await;
    let file = format!(
        "Kunden\nNr;E-Post;Kennwort;Tarif;name;Anzeige;Gesperrt bis\n7;{INES};{OLD_PASSWORD};Gold;intern;Inès;31.01.2020\n"
    );
    let message = mover.import(&file).await.refuses_field("file");
    assert!(
        message.contains("no email or username column") && !message.contains("Nr"),
        "{message}"
    );
    let rules =
        "Nr=external_id\nE-Post=email\nKennwort=password_plain\nTarif=app_metadata\nAnzeige=name";
    for (rule, field, cause) in [
        ("Mail=email", "file", "no column Mail"),
        ("Nr=number", "map", "one of these fields"),
        ("Nr", "map", "COLUMN=FIELD"),
        ("nr=name", "map", "twice"),
    ] {
        let reply = mover.import_with(&file, &[("map", rules), ("map", rule)]).await;
        assert!(reply.refuses_field(field).contains(cause), "{}", reply.text);
    }
    let report = mover
        .import_with(&file, &[("map", rules), ("map", "Gesperrt bis=disabled_until")])
        .await
        .ok();
    assert_says(&report["notes"], "a value: name (1).");
    assert!(
        report["fields"].as_array().unwrap().contains(
            &json!({ "name": "E-Post", "fate": "stored", "read_as": "email", "rows": 1 })
        )
    );
    assert_has(
        &mover.record(INES).await,
        &json!({ "external_id": "7", "name": "Inès", "app_metadata": { "Tarif": "Gold" } }),
    );
    mover.signs_in(INES).await.ok();
}

#[tokio::test]
async fn clerks_private_metadata_comes_along_only_when_asked_for() {
    let first = Mover::new().await;
    let user = json!({
        "id": "user_1", "primary_email_address_id": "e2", "locked": false, "two_factor_enabled": false, "delete_self_enabled": true,
        "email_addresses": [{ "id": "e1", "email_address": OMAR }, { "id": "e2", "email_address": INES, "verification": { "status": "verified" } }],
        "public_metadata": { "plan": "gold" }, "private_metadata": { "risk": 3 },
    });
    assert_says(&first.import(user.to_string()).await.ok()["notes"], "private_metadata (1)");
    assert_has(
        &first.record(INES).await,
        &json!({ "email_verified": true, "app_metadata": { "plan": "gold" } }),
    );
    let mover = first.sibling().await;
    mover.import_with(user.to_string(), &[("map", "private_metadata=app_metadata")]).await.ok();
    assert_eq!(mover.record(INES).await["app_metadata"], json!({ "plan": "gold", "risk": 3 }));
}

/// A user of each system, and a place inside it that its reader goes through.
fn user_of(format: Format) -> (Value, &'static str) {
    let identity = json!([{ "provider": "github", "provider_id": "42" }]);
    let (own, inside) = match format {
        Format::Keyward => (json!({}), ""),
        Format::Plain | Format::Htpasswd => (json!({ "identities": identity }), "/identities/0"),
        Format::AspNet => (json!({ "SecurityStamp": "s" }), ""),
        Format::Auth0 => (
            json!({ "mfa_factors": [{ "totp": { "secret": "GEZDGNBVGY3TQOJQ" } }] }),
            "/mfa_factors/0/totp",
        ),
        Format::AuthJs | Format::BetterAuth => (json!({ "accounts": identity }), "/accounts/0"),
        Format::Clerk => (json!({ "external_accounts": identity }), "/external_accounts/0"),
        Format::Django => (json!({ "is_superuser": true }), ""),
        Format::Firebase => (
            json!({ "localId": "1", "providerUserInfo": [{ "providerId": "google.com", "rawId": "4" }] }),
            "/providerUserInfo/0",
        ),
        Format::Keycloak => (
            json!({ "credentials": [{ "type": "password", "value": "a {\"b\\" }] }),
            "/credentials/0",
        ),
        Format::PocketBase => (json!({ "tokenKey": "k" }), ""),
        Format::Supabase => {
            (json!({ "mfa_factors": [{ "secret": "GEZDGNBVGY3TQOJQ" }] }), "/mfa_factors/0")
        }
        Format::WordPress => (json!({ "user_pass": OLD_HASH }), ""),
        Format::Zipline => (json!({ "passkeys": [{ "name": "Key" }] }), "/passkeys/0"),
        Format::Zou => (json!({ "desktop_login": "ines" }), ""),
    };
    (merged(json!({ "email": INES, "name": "], {\"x\": [" }), own), inside)
}

/// The values at the top of a file.
fn file_of(format: Format, user: &Value, shape: usize) -> Vec<Value> {
    let header = json!({ "keyward_export": 1, "exported_at": "2026-01-01T00:00:00Z", "name": "A", "slug": "a", "settings": {} });
    match (format, shape) {
        (Format::Keyward, _) => {
            vec![header, user.clone(), user.clone(), json!({ "exported_users": 2 })]
        }
        (_, 0) => vec![user.clone(), user.clone()],
        (_, 1) => vec![json!([user, user])],
        (_, 2) => vec![json!({ "users": [user, user], "clients": [1] })],
        _ => vec![json!([{ "data": { "users": [user] } }, { "items": [user] }])],
    }
}

/// All that comes of a file, but for line numbers.
fn outcome(format: Format, text: &str) -> (Vec<keyward::transfer::FieldAccount>, Value) {
    let (summary, items) =
        read(text.as_bytes(), &Options { format: Some(format), ..Options::default() }).unwrap();
    let users = items.into_iter().filter_map(|item| match item {
        Item::User { entry, .. } => Some(json!(entry.unwrap().record)),
        _ => None,
    });
    (summary.fields, json!([summary.notes, users.collect::<Vec<_>>()]))
}

/// With one of `spaces` after each token, in turn.
fn laid_out(text: &str, spaces: &[String]) -> String {
    let (mut spaces, mut is_in_string, mut is_escaped) = (spaces.iter().cycle(), false, false);
    let mut spaced = String::new();
    for c in text.chars() {
        is_in_string ^= c == '"' && !is_escaped;
        is_escaped = is_in_string && c == '\\' && !is_escaped;
        match !is_in_string && "{}[],:".contains(c) {
            true => spaced.extend(
                [spaces.next().unwrap(), &c.to_string(), spaces.next().unwrap()]
                    .map(String::as_str),
            ),
            false => spaced.push(c),
        }
    }
    spaced
}

fn any_format() -> impl Strategy<Value = Format> {
    prop::sample::select(Format::ALL)
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 500, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn for_any_reader_an_unknown_field_is_named_with_its_count(
        format in any_format(),
        shape in 0..4_usize,
        name in "[xzq]{2}[a-zA-Z_ é]{0,20}[a-z]",
        value in prop_oneof![any::<i32>().prop_map(Value::from), any::<bool>().prop_map(Value::from), "x.{0,9}".prop_map(Value::from), Just(json!({ "a": [1] }))],
        is_inside: bool,
    ) {
        prop_assume!(!value.to_string().contains("\\u0000"));
        let (mut user, inside) = user_of(format);
        let before = outcome(format, &lines(&file_of(format, &user, shape)));
        user.pointer_mut(if is_inside { inside } else { "" }).unwrap()[&name] = value;
        let (fields, told) = outcome(format, &lines(&file_of(format, &user, shape)));
        let new: Vec<_> = fields.iter().filter(|field| !before.0.contains(field)).collect();
        prop_assert!(matches!(new[..], [field] if field.name.ends_with(&name) && (field.fate, field.rows) == (Fate::LeftOut, 2)), "{new:?}");
        prop_assert!(told[0].to_string().contains(&format!("{name} (2)")), "{told}");
        prop_assert_eq!(&told[1], &before.1[1]);
    }

    #[test]
    fn laying_json_out_anew_changes_nothing(format in any_format(), shape in 0..4_usize, spaces in prop::collection::vec("[ \t\r\n]{0,2}", 1..9)) {
        let values = file_of(format, &user_of(format).0, shape);
        let packed: String = values.iter().map(Value::to_string).collect();
        prop_assert_eq!(outcome(format, &laid_out(&packed, &spaces)), outcome(format, &lines(&values)));
    }
}
