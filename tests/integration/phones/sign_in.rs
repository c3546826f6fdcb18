use crate::support::{
    sms::{NUMBER, OTHER_NUMBER, Texting},
    *,
};

#[tokio::test]
async fn a_number_signs_up_and_in_and_the_account_has_nothing_else() {
    let app = Texting::with(json!({})).await;
    let first = app.by_phone("register", NUMBER).await.ok();
    let user = &first["user"];
    assert_eq!(
        json!([first["is_new_user"], user["phone_number"], user["phone_verified"], user["email"]]),
        json!([true, NUMBER, true, null])
    );
    let account = Account::of(&first);
    assert_eq!(independent::claims(&account.access_token)["amr"], json!(["sms"]));
    for way in ["login", "register"] {
        let again = app.by_phone(way, NUMBER).await.ok();
        assert_eq!((&again["is_new_user"], &again["user"]["id"]), (&json!(false), &user["id"]));
    }
    app.update_user(&account, json!({ "password": PASSWORD })).await.refuses_field("email");
    assert_eq!(app.get("/v1/users?q=%2B49151").await.ok()[0]["id"], user["id"]);
}

#[tokio::test]
async fn one_number_is_one_account_however_it_is_typed_or_pasted() {
    let app = Texting::with(json!({ "sms_countries": ["DE"] })).await;
    let user = app.phone_user(NUMBER).await;
    let spellings = [
        "+49 151 23456789",
        "+49 (0) 151 / 234-567.89",
        "0049 151 23456789",
        "0151 23456789",
        "tel:+49-151-23456789",
        "\u{202a}+49\u{a0}151\u{2011}23456789\u{202c}",
        "＋４９ １５１ ２３４５６７８９",
        "+٤٩١٥١٢٣٤٥٦٧٨٩",
        " +49151 2345 6789\n",
    ];
    for typed in spellings {
        app.pass(TimeDelta::minutes(15));
        app.phone("register/send", typed, None).await.ok();
        let code = app.code_to(NUMBER).await;
        assert_eq!(
            app.phone("register/verify", typed, Some(&code)).await.ok()["user"]["id"],
            user.id,
            "{typed}"
        );
    }
    app.post("/v1/users", json!({ "phone_number": spellings[1] })).await.fails(409, "phone_taken");
    for typed in [
        "",
        "+",
        "+49",
        "+49151 2345 6789 x12",
        "+49151CALLME",
        "+999123456789",
        "0",
        &"1".repeat(300),
    ] {
        app.phone("login/send", typed, None).await.refuses_field("phone_number");
    }
    // With several countries, a national number could be meant for any.
    app.reconfigure(sms::settings(json!({}))).await;
    assert!(
        app.phone("login/send", "0151 23456789", None)
            .await
            .refuses_field("phone_number")
            .contains("country code")
    );
}

#[tokio::test]
async fn an_unknown_number_gets_the_same_answers_and_no_message() {
    let app = Texting::with(json!({})).await;
    app.create_user(json!({ "phone_number": NUMBER })).await;
    let mut answers = Vec::new();
    for number in [NUMBER, OTHER_NUMBER] {
        let mut own = Vec::new();
        for _ in 0..6 {
            own.push(app.phone("login/send", number, None).await.gist());
            own.push(app.phone("login/verify", number, Some("wrong")).await.gist());
        }
        answers.push(own);
    }
    assert_eq!(answers[0], answers[1]);
    assert_eq!(column(&app.texts().await.into(), "to"), [NUMBER; 5]);
}

#[tokio::test]
async fn a_login_makes_no_account_and_closed_registration_sends_nothing() {
    let app = Texting::with(json!({})).await;
    app.phone("register/send", NUMBER, None).await.ok();
    let code = app.code_to(NUMBER).await;
    app.phone("login/verify", NUMBER, Some(&code)).await.fails(401, "invalid_code");
    app.reconfigure(sms::settings(json!({ "registration_enabled": false }))).await;
    app.phone("register/verify", NUMBER, Some(&code)).await.fails(401, "invalid_code");
    app.phone("register/send", NUMBER, None).await.is_forbidden("registration_off");
    app.reconfigure(json!({})).await;
    app.phone("login/send", NUMBER, None).await.is_forbidden("phone_login_off");
}

#[tokio::test]
async fn guesses_are_counted_a_raced_code_wins_once_and_another_application_knows_none() {
    let app = Texting::with(json!({})).await;
    let other = Texting::of(app.world.app("Other", sms::settings(json!({}))).await).await;
    app.phone("register/send", NUMBER, None).await.ok();
    let code = app.code_to(NUMBER).await;
    other.phone("register/verify", NUMBER, Some(&code)).await.fails(401, "invalid_code");
    let guesses =
        in_parallel(12, |_| app.phone("register/verify", NUMBER, Some(unlike(&code)))).await;
    assert_eq!((count_status(&guesses, 401), count_status(&guesses, 429)), (5, 7));
    app.pass(TimeDelta::seconds(60));
    let raced = in_parallel(4, |_| app.phone("register/verify", NUMBER, Some(&code))).await;
    assert_eq!(count_status(&raced, 200), 1);

    app.phone("login/send", NUMBER, None).await.ok();
    let code = app.code_to(NUMBER).await;
    app.pass(TimeDelta::minutes(5));
    app.phone("login/verify", NUMBER, Some(&code)).await.fails(401, "invalid_code");
}

#[tokio::test]
async fn a_phone_skips_no_second_factor() {
    let app = Texting::with(json!({})).await;
    let mut user = app.phone_user(NUMBER).await;
    app.add_totp(&mut user).await;
    let challenge = app.by_phone("login", NUMBER).await.ok()["mfa_challenge"].clone();
    let passed = app.verify(&text(&challenge["token"]), &app.next_code(&user)).await.ok();
    assert_eq!(
        independent::claims(&user.with_tokens(&passed).access_token)["amr"],
        json!(["sms", "otp", "mfa"])
    );
}
