//! Files as people save them, and files that are broken.

use keyward::transfer;
use proptest::prelude::*;

use super::{Mover, counts};
use crate::support::*;

const CLEAN: &str = "\
email,name,email_verified,external_id,created_at,totp_secret
zoe@example.com,Zoë Ängel,true,007,2026-01-13T00:00:00Z,GEZDGNBVGY3TQOJQ
not an address,Nobody,false,8,2026-01-14T00:00:00Z,
al@example.com,\"Al \"\"Bo\"\" Cy\",false,9,2026-01-14T00:00:00Z,
";

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

async fn users_without_ids(mover: &Mover) -> Vec<Value> {
    mover.records().await.into_iter().map(|user| merged(user, json!({ "id": null }))).collect()
}

#[tokio::test]
async fn every_way_of_saving_a_file_gives_the_same_users_and_the_right_line() {
    let clean = Mover::new().await;
    assert_eq!(counts(&clean.import(CLEAN).await.ok()), [2, 0, 1]);
    let expected = users_without_ids(&clean).await;
    assert_eq!(column(&json!(expected), "name"), [json!("Zoë Ängel"), json!("Al \"Bo\" Cy")]);
    assert_eq!(column(&json!(expected), "external_id"), [json!("007"), json!("9")]);

    let marked = format!("\u{feff}{CLEAN}");
    let reordered =
        CLEAN.lines().map(|line| line.split(',').rev().collect::<Vec<_>>().join(",") + "\n");
    let variants: [(&str, Vec<u8>, u64); 18] = [
        ("byte-order mark", marked.clone().into(), 3),
        ("UTF-16", utf16(&marked, u16::to_le_bytes), 3),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes), 3),
        ("unmarked UTF-16", utf16(CLEAN, u16::to_le_bytes), 3),
        ("semicolons", CLEAN.replace(',', ";").into(), 3),
        ("tabs", CLEAN.replace(',', "\t").into(), 3),
        ("Excel's hint", format!("sep=;\n{}", CLEAN.replace(',', ";")).into(), 4),
        ("CRLF", CLEAN.replace('\n', "\r\n").into(), 3),
        ("CR", CLEAN.replace('\n', "\r").into(), 3),
        ("no last line end", CLEAN.trim_end().into(), 3),
        (
            "header",
            CLEAN.replace("email,name,email_verified", " E-Mail ,NAME,Email Verified").into(),
            3,
        ),
        ("order", reordered.collect::<String>().into(), 3),
        ("title", format!("Users, by email\n# a comment\n\n{CLEAN}").into(), 6),
        ("empty rows", CLEAN.replace('\n', "\n\n,,,,,\n").into(), 7),
        ("capitals", CLEAN.replace("true", "TRUE").replace("false", "FALSE").into(), 3),
        ("words and digits", CLEAN.replace("true", "yes").replace("false", "0").into(), 3),
        (
            "dates",
            CLEAN
                .replace("2026-01-13T00:00:00Z", "13.01.2026")
                .replace("2026-01-14T00:00:00Z", "1/14/2026")
                .into(),
            3,
        ),
        ("spaced secret", CLEAN.replace("GEZDGNBVGY3TQOJQ", "gezd gnbv gy3t qojq").into(), 3),
    ];
    for (name, file, bad_line) in variants {
        let mover = clean.sibling().await;
        let report = mover.import(file).await.ok();
        assert_eq!(column(&report["problems"], "line"), [json!(bad_line)], "{name}: {report}");
        assert_eq!(users_without_ids(&mover).await, expected, "{name}");
    }

    let (mover, western) =
        (clean.sibling().await, CLEAN.chars().map(|c| c as u8).collect::<Vec<_>>());
    let as_utf8 = mover.import_with(&western, &[("encoding", "utf-8")]).await;
    assert!(as_utf8.refuses_field("file").contains("line 2 is not UTF-8"));
    assert_eq!(mover.import(&western).await.ok()["encoding"], "windows-1252");
    assert_eq!(users_without_ids(&mover).await, expected);
}

#[tokio::test]
async fn a_doubtful_row_fails_with_its_cause_and_without_its_secrets() {
    let mover = Mover::new().await;
    let (salt, hash) = ("c2FsdHNhbHRzYWx0", "A".repeat(43));
    let costly = [
        format!("$2b$31${}", ".".repeat(53)),
        format!("$argon2id$v=19$m=4194304,t=1,p=1${salt}${hash}"),
        format!("$argon2id$v=19$m=65536,t=99999,p=1${salt}${hash}"),
        format!("$scrypt$ln=30,r=8,p=1${salt}${hash}"),
        format!("$scrypt$ln=10,r=8,p=9999999${salt}${hash}"),
        format!("pbkdf2_sha256$2000000000${salt}${hash}"),
        format!("$5$rounds=999999999$salt${hash}"),
        format!("$P$S{}", ".".repeat(30)),
    ];
    let doubtful = [
        ("password_hash", "hunter2-in-the-clear", "looks like no hash"),
        ("password_hash", "pbkdf2_sha256$1000$salt$AAAA", "is PBKDF2, but damaged"),
        ("password_hash", "$y$j9T$c2FsdA$aGFzaA", "is yescrypt"),
        ("password_hash", "5f4dcc3b5aa765d61d8327deb882cf99", "bare MD5"),
        (
            "password_hash",
            "$argon2id$v=19$m=8,t=1,p=1,t=99999$c2FsdHNhbHQ$AAAAAAAAAAAAAAAAAAAAAA",
            "is Argon2, but damaged",
        ),
        ("totp_secret", "hunter2-1890", "without a second factor"),
        ("mfa_enabled", "yes", "without a second factor"),
        ("created_at", "01/02/2026", "day/month or month/day"),
        ("email_verified", "maybe", "neither true nor false"),
        ("external_id", "1.23457E+11", "rounded by a spreadsheet"),
        ("name", "nul\0byte", "name"),
    ];
    let costly = costly.iter().map(|hash| ("password_hash", hash.as_str(), "exhaust the server"));
    for (name, value, cause) in doubtful.into_iter().chain(costly) {
        let reply = mover.import(format!("email;{name}\nuser@example.com;{value}\n")).await;
        let report = reply.ok();
        assert_eq!(counts(&report), [0, 0, 1], "{value}");
        assert!(
            text(&report["problems"][0]["reason"]).contains(cause) && !reply.text.contains(value),
            "{report}"
        );
    }
    for (rows, cause) in [
        ("a@example.com,A\n", "has 2 values"),
        ("a@example.com,A,B,C\n", "has 4 values"),
        ("a@example.com,\"A,\nb@example.com,B\",\n", "quotation mark"),
    ] {
        let reply = mover.import(format!("email,name,totp_secret\n{rows}")).await;
        assert!(counts(&reply.ok()) == [0, 0, 1] && reply.text.contains(cause), "{}", reply.text);
    }
}

#[tokio::test]
async fn a_file_that_cannot_be_read_is_refused_with_its_cause() {
    let (mover, long) = (Mover::new().await, "x".repeat(1100 * 1024));
    let files = [
        (String::new(), "empty"),
        ("email,name\n".into(), "no users"),
        ("first,second\n1,2\n".into(), "email or username column"),
        ("email,Email\na@example.com,b@example.com\n".into(), "repeats"),
        ("PK\u{3}\u{4}".into(), "cannot be unpacked"),
        ("[\n{\"email\": \"a@example.com\"},\n{\"email\" 1}]".into(), "not valid at line 3"),
        ("{\"keyward_export\": 2}\n".into(), "newer version"),
        (format!("email\n{long}\n"), "line 2 is longer than 1 MiB"),
        (format!("{{\"email\": \"{long}\"}}\n"), "line 1 is longer than 1 MiB"),
        (format!("{{\"users\": [{}0]}}", "0,".repeat(2_000_000)), "at most 2,000,000"),
        ("[".repeat(100_000), "not valid"),
        ("[".repeat(1_200_000), "nested too deeply"),
        ("-- Dump\nINSERT INTO `wp_users` (`ID`, `user_login`) VALUES\n".into(), "SQL dump"),
    ];
    for (file, cause) in files {
        let message = mover.import(file).await.refuses_field("file");
        assert!(message.contains(cause), "{message} does not say {cause}");
    }
    let deep = format!(
        "{{\"email\": \"a@example.com\", \"metadata\": {}{}}}\n",
        "[".repeat(50_000),
        "]".repeat(50_000)
    );
    let reply = mover.import(deep).await;
    assert!(counts(&reply.ok()) == [0, 0, 1] && reply.text.contains("128"), "{}", reply.text);
    mover.import_with(CLEAN, &[("format", "excel")]).await.refuses_field("format");
    assert_eq!(mover.records().await, [] as [Value; 0]);
}

#[tokio::test]
async fn no_shape_of_row_silently_costs_a_user_their_protection() {
    let (mover, secret) = (Mover::new().await, "GEZDGNBVGY3TQOJQ");
    let unprotected = [
        json!({ "totp_enabled": false, "two_factor_enabled": true }),
        json!({ "banned": { "reason": "spam" } }),
        json!({ "deleted_at": { "Time": "2024-01-01T00:00:00Z", "Valid": true } }),
        json!({ "banned_until": { "_seconds": 4_000_000_000_u64 } }),
        json!({ "multifactor": ["guardian"], "mfa_factors": [] }),
        json!({ "mfa_factors": [{ "email": { "value": "a@example.com" } }] }),
        json!({ "mfa_factors": vec![json!({}); 5000] }),
        json!({ "email_confirmed_at": null, "factor_type": "totp", "status": "unverified", "secret": secret }),
    ];
    for row in unprotected {
        let reply =
            mover.import(merged(row, json!({ "email": "a@example.com" })).to_string()).await;
        assert!(counts(&reply.ok()) == [0, 0, 1] && reply.text.len() < 1000, "{}", reply.text);
    }

    let rows = json!([
        { "email": "a@example.com", "tenant": "x", "blocked": true, "totp_secret": secret, "data": [] },
        { "Email": "b@example.com", "user_metadata": {}, "disabled": true, "accounts": [], "realm": "x" },
    ]);
    assert_eq!(counts(&mover.import(rows.to_string()).await.ok()), [2, 0, 0]);
    let users = json!(mover.records().await);
    assert_eq!(
        (column(&users, "disabled"), &users[0]["factors"][0]["secret"]),
        (vec![json!(true); 2], &json!(secret))
    );
}

fn read_without_panic(bytes: &[u8], format: Option<transfer::Format>) {
    let firebase_hash_config =
        Some("base64_signer_key: a2V5 base64_salt_separator: Bw== rounds: 8 mem_cost: 14".into());
    let options = transfer::Options { format, firebase_hash_config, ..Default::default() };
    let items = super::read(bytes, &options).map(|(_, items)| items).unwrap_or_default();
    let line = |item| if let transfer::Item::User { line, .. } = item { Some(line) } else { None };
    let lines: Vec<_> = items.into_iter().filter_map(line).collect();
    assert!(lines.iter().all(|line| (1..=bytes.len() as u64).contains(line)), "{lines:?}");
}

/// Objects with the field names of every source, and values near to what they hold.
fn row() -> impl Strategy<Value = Value> {
    let name = "email|id|username|password|password_hash|password_digest|password_hasher|salt|totp_secret|totp_enabled|\
        created_at|credentials|type|secretData|credentialData|value|algorithm|mfa_factors|totp|secret|fido_enabled|\
        fido_credentials|public_key|credential_id|3|-1|-2|-3|otp_recovery_codes|passkeys|reg|webauthn|users|data|metadata|\
        model|fields|groups|realm|accounts|provider|user_id|identities|email_addresses|custom_password_hash|hash|cost|attributes|phone";
    let hash = r"(\$(2b|argon2id|scrypt|fbscrypt|pbkdf2-sha256)|scrypt|pbkdf2_sha1)(\$((m|t|p|ln|n|r|i|v)=[0-9]{1,11},?){1,4}|\$[0-9]{1,20}|\$[A-Za-z.é]{0,53}){1,5}";
    let leaf = prop_oneof![
        any::<i64>().prop_map(Value::from),
        any::<bool>().prop_map(Value::from),
        "password|otp|argon2|a@b\\.example|[0-9 :/+.TZe-]{0,26}|\\\\x[0-9a-f]{0,9}|otpauth://totp/.{0,9}|.{0,9}".prop_map(Value::from),
        hash.prop_map(Value::from),
        r"(\$(P|apr1|5|salted|wp|hmac-sha1)\$|\{S?SHA\}|AQAAAA)[A-Za-z.$=é]{0,44}".prop_map(Value::from),
    ];
    let object = move |inner| {
        prop::collection::btree_map(name, inner, 0..8).prop_map(|members| json!(members))
    };
    object(
        leaf.prop_recursive(3, 24, 4, move |inner| {
            prop_oneof![
                prop::collection::vec(inner.clone(), 0..3).prop_map(Value::from),
                object(inner)
            ]
            .boxed()
        })
        .boxed(),
    )
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 1000, failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn the_readers_never_panic_on_odd_rows(rows in prop::collection::vec(row(), 1..4), format in prop::option::of(prop::sample::select(transfer::Format::ALL.to_vec()))) {
        let lines: String = rows.iter().map(|row| format!("{row}\n")).collect();
        read_without_panic(lines.as_bytes(), format);
        read_without_panic(format!("{:#}", json!(rows)).as_bytes(), format);
    }

    #[test]
    fn the_readers_never_panic_on_damaged_bytes(
        sample in prop::sample::select(vec![CLEAN, "{\"users\": [{\"email\": \"é\"}]}", "{\"id\": 1}\n{\"id\": 2}\n", ""]),
        damage in prop::collection::vec((any::<prop::sample::Index>(), prop_oneof![any::<u8>(), prop::sample::select(b"\",;\r\n\0{}[]\\#".to_vec())]), 0..12),
    ) {
        let mut bytes = sample.as_bytes().to_vec();
        for (place, byte) in damage {
            bytes.insert(place.index(bytes.len() + 1), byte);
        }
        read_without_panic(&bytes, None);
    }
}

#[tokio::test]
async fn an_encoding_is_guessed_only_where_the_result_makes_sense() {
    let mover = Mover::new().await;
    for (encoding, name) in [
        (encoding_rs::WINDOWS_1251, "Наталья Александровна Кузнецова"),
        (encoding_rs::WINDOWS_1250, "Łukasz Wiśniewski-Żółkiewski"),
        (encoding_rs::SHIFT_JIS, "やまだ はなこ（営業部）"),
    ] {
        let sibling = mover.sibling().await;
        let file = format!("email;name\nuser@example.com;{name}\n");
        assert_eq!(
            sibling.import(encoding.encode(&file).0).await.ok()["encoding"],
            encoding.name()
        );
        assert_eq!(sibling.records().await[0]["name"], name);
    }
    let of_a_mac = encoding_rs::MACINTOSH.encode("email;name\nuser@example.com;Inès Müller\n").0;
    let mixed =
        [b"email;name\na@example.com;", "Zoë Ängel".as_bytes(), b"\nb@example.com;In\xe8s\n"]
            .concat();
    for file in [&of_a_mac[..], &mixed] {
        assert!(mover.import(file).await.refuses_field("file").contains("the field encoding"));
    }
    mover.import_with(of_a_mac, &[("encoding", "macintosh")]).await.ok();
    assert_eq!(mover.records().await[0]["name"], "Inès Müller");
}
