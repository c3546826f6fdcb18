//! Dry, repeated and interrupted runs.

use std::process::Stdio;

use tokio::io::{AsyncBufReadExt, BufReader};

use super::{Mover, counts};
use crate::support::{
    database::Database,
    process::{create_app, keyward, output},
    *,
};

fn many_users(count: usize) -> String {
    let rows = (0..count).map(|n| format!("user{n}@example.com,id{n},GEZDGNBVGY3TQOJQ\n"));
    format!("email,external_id,totp_secret\n{}", rows.collect::<String>())
}

#[tokio::test]
async fn a_dry_run_foretells_the_run_and_a_second_run_changes_nothing() {
    let mover = Mover::new().await;
    let existing = mover.app.register("user7@example.com").await;
    let file =
        many_users(1200) + "USER0@example.com,other,\nother@example.com,id1199,\nnonsense,,\n";
    let foretold = mover.import_with(&file, &[("dry_run", "true")]).await.ok();
    assert_eq!(mover.records().await.len(), 1);

    let report = mover.import(&file).await.ok();
    assert_eq!(counts(&report), [1199, 3, 1]);
    assert_eq!(column(&report["problems"], "line"), [9, 1202, 1203, 1204].map(Value::from));
    assert_eq!(foretold, merged(report, json!({ "dry_run": true })));
    mover.app.second_session(&existing).await;

    let before = mover.records().await;
    let again = mover.import(file.replace("GEZD", "AAAA")).await.ok();
    assert_eq!((counts(&again), &again["problems_omitted"]), ([0, 1202, 1], &json!(203)));
    assert_eq!(mover.records().await, before);
}

#[tokio::test]
async fn a_killed_import_is_finished_by_the_next() {
    let database = Database::new().await;
    create_app(&database, &json!({})).await;
    let file = database.data_dir().join("users.csv");
    // The reports of the skipped rows fill the pipe, which holds the import halfway.
    let late = "late@example.com,late,GEZDGNBVGY3TQOJQ\n";
    std::fs::write(&file, many_users(700) + &"user0@example.com,,\n".repeat(5000) + late).unwrap();
    let import = || keyward(&database, &["import", "--app", "acme", file.to_str().unwrap()]);

    let mut first = import().stdout(Stdio::piped()).spawn().unwrap();
    let mut printed = BufReader::new(first.stdout.take().unwrap()).lines();
    assert!(printed.next_line().await.unwrap().unwrap().starts_with("line 702: skipped"));
    first.kill().await.unwrap();
    assert_eq!(database.count("users").await, 700);

    assert!(
        output(&mut import())
            .await
            .ends_with("Format plain: 1 imported, 5700 skipped, 0 failed.\n")
    );
    assert_eq!((database.count("users").await, database.count("totp_secrets").await), (701, 701));
}

#[tokio::test]
async fn moving_users_is_audited_and_their_secrets_are_stored_sealed() {
    let mover = Mover::new().await;
    mover.import(many_users(2)).await.ok();
    mover.export().await;
    let events = mover.app.get("/v1/events?limit=3").await.ok();
    assert_eq!(
        column(&events, "type"),
        ["application.exported", "application.import_finished", "application.import_started"]
            .map(Value::from)
    );
    assert!(column(&events, "actor").iter().all(|actor| text(actor).contains("owner@example.com")));
    let stolen =
        String::from_utf8_lossy(&mover.app.world.database.stolen_copy().await).into_owned();
    assert!(
        ["GEZDGNBV", "1234567890", "31323334353637383930"]
            .iter()
            .all(|secret| !stolen.contains(secret))
    );
}

/// A user from Zou whose one recovery code is `A1B2C3D4E5`.
async fn with_recovery_code() -> (Mover, uuid::Uuid) {
    let mover = Mover::of(App::with(json!({ "mfa_policy": "required" })).await).await;
    let (id, hash) = (uuid::Uuid::new_v4(), bcrypt::hash("A1B2C3D4E5", 4).unwrap());
    let person = json!({ "id": id, "email": "a@example.com", "totp_enabled": true, "totp_secret": "GEZDGNBVGY3TQOJQ", "otp_recovery_codes": [hash] });
    mover.import(person.to_string()).await.ok();
    (mover, id)
}

#[tokio::test]
async fn of_parallel_uses_of_an_imported_recovery_code_one_wins() {
    let (mover, id) = with_recovery_code().await;
    let proof = json!({ "user_id": id, "backup_code": "A1B2C3D4E5" });
    let replies = in_parallel(4, |_| mover.app.mfa("regenerate-backup-codes", proof.clone())).await;
    assert_eq!((count_status(&replies, 200), count_status(&replies, 401)), (1, 3));
}

#[tokio::test]
async fn a_guess_at_imported_recovery_codes_counts_once_on_every_route() {
    let (mover, id) = with_recovery_code().await;
    let guess = json!({ "user_id": id, "backup_code": "Z9Z9Z9Z9Z9" });
    let mut statuses = Vec::new();
    for route in ["disable", "regenerate-backup-codes"].repeat(3) {
        statuses.push(mover.app.mfa(route, guess.clone()).await.status);
    }
    assert_eq!(statuses, [401, 401, 401, 401, 401, 429]);
}
