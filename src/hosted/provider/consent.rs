//! Asks a person whether a client may have what it wants.

use askama::Template;

use crate::{
    auth::{
        self,
        oauth::{
            clients::{self, Client, GrantType, Source},
            device::Entered,
            request::Request,
            scopes::{self, Reach},
        },
    },
    hosted::{Page, visit::Visit},
};

#[derive(Template)]
#[template(path = "hosted/templates/consent.html")]
pub struct Consent<'a> {
    v: &'a Visit,
    account: &'a str,
    name: &'a str,
    /// Empty if the only question is whether to go on with this account.
    powers: Vec<String>,
    cautions: Vec<String>,
    /// A device's, for the person to compare.
    user_code: Option<String>,
    /// Where the browser goes afterwards.
    host: Option<String>,
}

impl Visit {
    /// What a client that has `reach` can do, in the visitor's language.
    pub fn powers(&self, reach: &Reach) -> Vec<String> {
        let has = |wanted| scopes::has(&reach.scopes, wanted);
        let mut powers = vec![self.t("consent-identity")];
        powers.extend(has(scopes::PROFILE).then(|| self.t("consent-profile")));
        powers.extend(has(scopes::EMAIL).then(|| self.t("consent-email")));
        // A token for a resource carries them, and its client can read it.
        let sees_roles = has(scopes::GROUPS) || !reach.resources.is_empty();
        powers.extend(sees_roles.then(|| self.t("consent-roles")));
        powers
            .extend(reach.resources.iter().map(|uri| self.voice.say_text("consent-resource", uri)));
        let mut others: Vec<_> = reach.scopes.iter().map(String::as_str).collect();
        others.retain(|scope| !scopes::is_about_user(scope));
        if !others.is_empty() {
            powers.push(self.voice.say_text("consent-scopes", &others.join(", ")));
        }
        powers
    }
}

impl<'a> Consent<'a> {
    pub fn to_go_on(visit: &'a Visit) -> auth::Result<Self> {
        Ok(Self {
            v: visit,
            account: visit.user()?.account_name(),
            name: visit.heading.label().unwrap_or_default(),
            powers: Vec::new(),
            cautions: Vec::new(),
            user_code: None,
            host: None,
        })
    }

    fn to_grant(
        visit: &'a Visit,
        client: &'a Client,
        reach: &Reach,
        how_long: &str,
    ) -> auth::Result<Self> {
        let mut powers = visit.powers(reach);
        if client.has_grant_type(GrantType::RefreshToken) {
            powers.push(visit.t(how_long));
        }
        let caution = match client.source {
            Source::Admin => None,
            Source::Registration => Some(visit.t("consent-unchecked")),
            Source::Document => {
                let publisher = clients::shown_host(client.client_id());
                let published = visit.voice.say_text("consent-publisher", &publisher);
                Some(visit.voice.join(&visit.t("consent-unchecked"), &published))
            }
        };
        let cautions = Vec::from_iter(caution);
        Ok(Self { name: &client.settings.name, powers, cautions, ..Self::to_go_on(visit)? })
    }

    pub fn for_client(
        visit: &'a Visit,
        client: &'a Client,
        request: &Request,
        needs_consent: bool,
    ) -> auth::Result<Self> {
        if !needs_consent
            || (request.demands.is_only_about_account() && !client.is_self_registered())
        {
            return Self::to_go_on(visit);
        }
        let mut consent = Self::to_grant(visit, client, &request.reach, "consent-stay")?;
        if client.is_self_registered() && clients::is_loopback(request.way_back.uri()) {
            consent.cautions.push(visit.t("consent-loopback"));
        }
        Ok(Self { host: Some(clients::shown_host(request.way_back.uri())), ..consent })
    }

    pub fn for_device(
        visit: &'a Visit,
        client: &'a Client,
        entered: &Entered,
    ) -> auth::Result<Self> {
        let consent = Self::to_grant(visit, client, &entered.reach, "consent-stay-device")?;
        Ok(Self { user_code: Some(entered.user_code()), ..consent })
    }
}
