//! What is known of each kind of provider. How each describes a person is in `connections::person`.

use poem_openapi::Enum;
use serde::{Deserialize, Serialize};

/// Whom a connection leads to. `oidc` is any OpenID Connect provider, and `ldap` any LDAP directory, Active Directory too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize, Enum)]
#[serde(rename_all = "snake_case")]
#[oai(rename = "ConnectionProvider", rename_all = "snake_case")]
pub enum Provider {
    Google,
    Github,
    Microsoft,
    Apple,
    Facebook,
    Gitlab,
    Discord,
    Oidc,
    Ldap,
}

type Parameters = &'static [(&'static str, &'static str)];

/// A URL that starts with a slash is below the issuer, and an empty one is not used.
pub struct Facts {
    pub name: &'static str,
    pub label: &'static str,
    pub issuer: &'static str,
    pub authorization_url: &'static str,
    pub token_url: &'static str,
    pub userinfo_url: &'static str,
    pub jwks_url: &'static str,
    pub scopes: &'static str,
    /// For every authorization request.
    pub parameters: Parameters,
    /// For one that the provider must not answer without showing a page.
    pub to_ask_again: Parameters,
    /// The settings that only it has.
    own_settings: &'static [&'static str],
}

const NOTHING: Facts = Facts {
    name: "",
    label: "",
    issuer: "",
    authorization_url: "",
    token_url: "",
    userinfo_url: "",
    jwks_url: "",
    scopes: "openid email profile",
    parameters: &[],
    to_ask_again: &[],
    own_settings: &[],
};

impl Provider {
    pub const ALL: [Self; 9] = [
        Self::Google,
        Self::Github,
        Self::Microsoft,
        Self::Apple,
        Self::Facebook,
        Self::Gitlab,
        Self::Discord,
        Self::Oidc,
        Self::Ldap,
    ];

    pub fn facts(self) -> Facts {
        match self {
            Self::Google => Facts {
                name: "google",
                label: "Google",
                issuer: "https://accounts.google.com",
                authorization_url: "/o/oauth2/v2/auth",
                token_url: "https://oauth2.googleapis.com/token",
                jwks_url: "https://www.googleapis.com/oauth2/v3/certs",
                to_ask_again: &[("prompt", "select_account")],
                own_settings: &["hosted_domains"],
                ..NOTHING
            },
            Self::Github => Facts {
                name: "github",
                label: "GitHub",
                issuer: "https://github.com/login/oauth",
                authorization_url: "/authorize",
                token_url: "/access_token",
                userinfo_url: "https://api.github.com/user",
                scopes: "read:user user:email",
                to_ask_again: &[("prompt", "select_account")],
                ..NOTHING
            },
            Self::Microsoft => Facts {
                name: "microsoft",
                label: "Microsoft",
                issuer: "https://login.microsoftonline.com/{tenantid}/v2.0",
                authorization_url: "https://login.microsoftonline.com/{tenantid}/oauth2/v2.0/authorize",
                token_url: "https://login.microsoftonline.com/{tenantid}/oauth2/v2.0/token",
                jwks_url: "https://login.microsoftonline.com/{tenantid}/discovery/v2.0/keys",
                to_ask_again: &[("prompt", "login")],
                own_settings: &["tenants"],
                ..NOTHING
            },
            Self::Apple => Facts {
                name: "apple",
                label: "Apple",
                issuer: "https://appleid.apple.com",
                authorization_url: "/auth/authorize",
                token_url: "/auth/token",
                jwks_url: "/auth/keys",
                scopes: "name email",
                parameters: &[("response_mode", "form_post")],
                own_settings: &["team_id", "key_id"],
                ..NOTHING
            },
            Self::Facebook => Facts {
                name: "facebook",
                label: "Facebook",
                issuer: "https://www.facebook.com",
                authorization_url: "/dialog/oauth",
                token_url: "https://graph.facebook.com/oauth/access_token",
                userinfo_url: "https://graph.facebook.com/me?fields=id,name,email,first_name,last_name",
                scopes: "email public_profile",
                to_ask_again: &[("auth_type", "reauthenticate")],
                ..NOTHING
            },
            Self::Gitlab => Facts {
                name: "gitlab",
                label: "GitLab",
                issuer: "https://gitlab.com",
                authorization_url: "/oauth/authorize",
                token_url: "/oauth/token",
                userinfo_url: "/api/v4/user",
                scopes: "read_user",
                ..NOTHING
            },
            Self::Discord => Facts {
                name: "discord",
                label: "Discord",
                issuer: "https://discord.com",
                authorization_url: "/oauth2/authorize",
                token_url: "/api/oauth2/token",
                userinfo_url: "/api/users/@me",
                scopes: "identify email",
                to_ask_again: &[("prompt", "consent")],
                ..NOTHING
            },
            Self::Oidc => Facts {
                name: "oidc",
                label: "OpenID Connect",
                to_ask_again: &[("prompt", "login")],
                ..NOTHING
            },
            Self::Ldap => Facts {
                name: "ldap",
                label: "LDAP",
                own_settings: &[
                    "url",
                    "start_tls",
                    "ca_certificate",
                    "bind_dn",
                    "base_dn",
                    "user_filter",
                    "subject_attribute",
                    "email_attribute",
                ],
                ..NOTHING
            },
        }
    }

    pub fn name(self) -> &'static str {
        self.facts().name
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|provider| provider.name() == name)
    }

    pub fn has_id_tokens(self) -> bool {
        self == Self::Oidc || !self.facts().jwks_url.is_empty()
    }

    pub fn has_setting(self, name: &str) -> bool {
        match name {
            "display_name" | "enabled" | "trust_email" | "always_register" => true,
            "client_id" | "issuer" | "scopes" | "authorization_url" | "token_url" => {
                self != Self::Ldap
            }
            "userinfo_url" => self == Self::Oidc || !self.facts().userinfo_url.is_empty(),
            "jwks_url" | "audiences" => self.has_id_tokens(),
            _ => self.facts().own_settings.contains(&name),
        }
    }
}
