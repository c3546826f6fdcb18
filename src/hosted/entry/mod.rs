//! The pages before a session, and the step from each to the next.

pub mod code;
pub mod invitation;
pub mod links;
pub mod outside;
pub mod passwords;
pub mod second_factor;
pub mod sign_in;
pub mod sign_up;

use self::{links::Sent, passwords::Forced};
use super::{Page, Shown, visit::Visit};
use crate::{
    auth::{
        assurance::may,
        factors::{self, passkey},
        oauth::grants,
        sessions::{Access, ending},
        sign_in::SignIn,
    },
    method::Factor,
};

/// The script says so where the device could keep a passkey. Only forms with a password ask.
fn can_make_passkey(visit: &Visit) -> bool {
    visit.fields.has("can_make_passkey", "1")
}

/// Takes a sign-in from wherever it stands to its next page.
async fn proceed(visit: &mut Visit, outcome: SignIn, may_offer_passkey: bool) -> Shown {
    let link = match outcome {
        SignIn::SecondFactorNeeded(challenge) => {
            second_factor::begin(visit, challenge, may_offer_passkey).await?
        }
        SignIn::VerificationNeeded => visit.hand_on(Page::Sent, &Sent::Reminder)?,
        SignIn::PasswordChangeNeeded { reset_token } => {
            let token = reset_token.expose().to_owned();
            visit.hand_on(Page::NewPassword, &Forced { token, may_offer_passkey })?
        }
        SignIn::SetupNeeded(access) => {
            admit(visit, &access).await?;
            visit.link(Page::Enroll)
        }
        SignIn::SignedIn(access) => {
            admit(visit, &access).await?;
            match may_offer_passkey && take_offer(visit).await {
                true => visit.link(Page::PasskeyOffer),
                false => visit.onward(None),
            }
        }
    };
    Ok(link.follow())
}

/// A browser holds one session, so one that it had before ends.
async fn admit(visit: &mut Visit, access: &Access) -> crate::auth::Result<()> {
    if let Ok(earlier) = visit.permit::<may::Identify>() {
        grants::carry_over(&visit.tenant, &earlier, access).await?;
        ending::replace(&visit.tenant, &earlier).await?;
    }
    visit.keep(access).await
}

/// The sign-in is complete, so an offer that fails is just not made.
async fn take_offer(visit: &Visit) -> bool {
    let Ok(permit) = visit.permit::<may::AddFactor>() else {
        return false;
    };
    !visit.is_headed_for(Page::AddPasskey)
        && factors::can_add(&visit.tenant, permit.user(), Factor::Passkey)
        && passkey::take_offer(&visit.tenant, &permit).await.unwrap_or(false)
}
