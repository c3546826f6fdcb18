use crate::support::{
    sms::{NUMBER, OTHER_NUMBER, Texting},
    *,
};

fn nth_number(n: usize) -> String {
    format!("+49151234500{n:02}")
}

#[tokio::test]
async fn no_country_is_allowed_until_listed_and_a_premium_number_never() {
    let app = Texting::with(json!({ "sms_countries": [] })).await;
    app.phone("register/send", NUMBER, None).await.is_forbidden("country_not_listed");
    let owner = app.world.operator("owner@example.com").await;
    app.change_settings(&owner, json!({ "sms_countries": ["UK"] }))
        .await
        .refuses_field("sms_countries");
    let changed =
        app.change_settings(&owner, json!({ "sms_countries": ["us", " GB", "DE"] })).await.ok();
    assert_eq!(changed["settings"]["sms_countries"], json!(["US", "GB", "DE"]));

    // Jamaica, Canada and Jersey share their country codes with those that are listed.
    for number in ["+18762101234", "+15062345678", "+447797712345"] {
        app.phone("register/send", number, None).await.is_forbidden("country_not_listed");
    }
    for number in [
        "+19002345678",
        "+449012345678",
        "+499001234567",
        "+49180123456",
        "+18002345678",
        "+447012345678",
        "+4930123456",
        "+870301234567",
    ] {
        app.phone("register/send", number, None).await.is_forbidden("number_not_mobile");
    }
    app.phone("register/send", "+1 (415) 555-2671", None).await.ok();
    app.code_to("+14155552671").await;
}

#[tokio::test]
async fn a_number_gets_five_in_a_quarter_hour_and_twenty_in_a_day() {
    let app = Texting::with(json!({})).await;
    let mut sent = Vec::new();
    for _ in 0..5 {
        sent.push(count_status(
            &in_parallel(7, |_| app.phone("register/send", NUMBER, None)).await,
            200,
        ));
        app.pass(TimeDelta::minutes(15));
    }
    assert_eq!(sent, [5, 5, 5, 5, 0]);
    app.pass(TimeDelta::days(1));
    app.phone("register/send", NUMBER, None).await.ok();
}

#[tokio::test]
async fn a_client_and_a_user_reach_only_so_many_numbers() {
    let app = Texting::with(json!({})).await;
    let send = async |from: &str, n| {
        app.acting_for(from)
            .post("/v1/auth/phone/register/send", json!({ "phone_number": nth_number(n) }))
            .await
    };
    assert_eq!(count_status(&in_parallel(23, |n| send("203.0.113.7", n)).await, 200), 20);
    send("203.0.113.8", 30).await.ok();

    let own = app.signed_in(&app.user().await.access_token);
    let changes = in_parallel(12, |n| {
        own.post("/v1/auth/users/me/phone", json!({ "phone_number": nth_number(40 + n) }))
    })
    .await;
    assert_eq!(count_status(&changes, 200), 10);
}

#[tokio::test]
async fn the_days_limit_holds_in_parallel_and_strangers_cannot_use_up_the_second_factors() {
    let app = Texting::with(json!({ "sms_daily_limit": 4 })).await;
    let user = app.user().await;
    app.add_sms_codes(&user, NUMBER).await.ok();
    // These send nothing, and so cost nothing.
    for n in 0..6 {
        app.phone("login/send", &nth_number(n), None).await.ok();
    }
    let numbers: Vec<_> = (10..20).map(nth_number).collect();
    let replies = in_parallel(10, |n| app.phone("register/send", &numbers[n], None)).await;
    assert_eq!((count_status(&replies, 200), app.texts().await.len()), (3, 3));
    let (known, unknown) = (
        app.phone("login/send", NUMBER, None).await,
        app.phone("login/send", OTHER_NUMBER, None).await,
    );
    assert!(
        known.status == 429
            && known.gist() == unknown.gist()
            && known.text.contains("sms_daily_limit")
    );

    app.mfa("sms/send", json!({ "challenge_token": app.challenge(&user).await })).await.ok();
    app.code_to(NUMBER).await;
    app.pass(TimeDelta::days(1));
    app.phone("register/send", OTHER_NUMBER, None).await.ok();
}
