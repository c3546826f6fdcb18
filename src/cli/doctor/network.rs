use std::time::Duration;

use super::Verdict;
use crate::{
    auth::{Config, PublicUrl},
    cli::{Result, mail::Mail, serve::Serve},
    delivery::{
        mail::Failure,
        outbound::{self, Outbound},
    },
    server::{forwarding::Forwarding, open_files},
};

/// Caddy keeps an idle connection for this long, and nginx and most load balancers for less.
const PROXIES_IDLE: Duration = Duration::from_secs(120);

pub async fn mail(mail: &Mail, config: &Config) -> Result<Verdict> {
    let (transport, note) = mail.transport(config)?;
    let Some(findings) = transport.try_out().await else {
        return Ok(match config.public_url.is_local() {
            true => Verdict::Ok(note),
            false => Verdict::Fail("users get no mail; set --smtp-url".into()),
        });
    };
    let findings = findings.map_err(|Failure { cause, .. }| {
        let names = |words: &str| cause.to_lowercase().contains(words);
        let suspects = if names("helo") || names("ehlo") {
            "the host in --public-url, which is our name in EHLO, or end --smtp-url with /NAME"
        } else if names("to the sender") || names("to the recipient") {
            "--mail-from, and that the user in --smtp-url may send from it"
        } else {
            "the host, port, ?tls= and password in --smtp-url"
        };
        format!("{cause}; check {suspects}")
    })?;
    let taken = findings.connections;
    Ok(if taken < mail.smtp_connections.into() {
        Verdict::Fail(format!(
            "the server took only {taken} connections at once; set --smtp-connections {taken}, \
             or less with several nodes"
        ))
    } else if findings.takes_unicode_addresses {
        Verdict::Ok(note)
    } else {
        Verdict::Ok(format!(
            "{note}. Without SMTPUTF8, addresses with letters outside ASCII before the @ get none"
        ))
    })
}

/// What the server at the public URL made of our request.
pub async fn reach(url: &PublicUrl) -> Result<Forwarding> {
    if !url.is_https() && !url.is_local() {
        return Err("passwords would travel in the clear; put a proxy with TLS in front and use https in --public-url".into());
    }
    let client = outbound::client_builder()?.build()?;
    let problem = match client.get(format!("{url}/health/ready")).send().await {
        Ok(answer) => {
            match (answer.status().as_u16(), answer.headers().contains_key("x-request-id")) {
                (200, true) => {
                    return Ok(Forwarding::told_in(answer.headers()));
                }
                (404, true) if !url.path().is_empty() => {
                    let path = url.path();
                    return Err(format!("{url} answers 404; have the proxy take {path} off the path, or correct --public-url").into());
                }
                _ => format!("answers {}, not as a Keyward that is ready", answer.status()),
            }
        }
        Err(error) => format!("cannot be reached ({})", outbound::root_cause(error)),
    };
    Err(format!("{url} {problem}; start `keyward serve`, or correct --public-url or the proxy")
        .into())
}

/// Keyward speaks no TLS, so an https URL means that there is one.
pub fn proxy_in_front(serve: &Serve, url: &PublicUrl, seen: Option<Forwarding>) -> Vec<Verdict> {
    let has_proxy = url.is_https() || seen.is_some_and(|seen| seen != Forwarding::Absent);
    let concerns = [
        (
            seen.map_or(serve.trusted_proxies.is_none(), |seen| seen == Forwarding::Ignored),
            "all visitors share its address, and so one rate limit; name it in --trusted-proxies",
        ),
        (
            seen == Some(Forwarding::Absent),
            "all visitors share its address, and so one rate limit; have it send X-Forwarded-For",
        ),
        (
            serve.idle_timeout() <= PROXIES_IDLE,
            "it may reuse a connection as we close it, and answer 502; set --idle-timeout above its own",
        ),
    ];
    let applying = concerns.into_iter().filter(|(applies, _)| *applies && has_proxy);
    applying.map(|(_, concern)| Verdict::Warn(concern.into())).collect()
}

pub async fn outbound_proxy(outbound: &Outbound) -> Option<Verdict> {
    Some(match outbound.check_proxy().await? {
        Ok(()) => Verdict::Ok("it takes connections".into()),
        Err(cause) => Verdict::Fail(format!("{cause}; correct --outbound-proxy")),
    })
}

pub fn open_files() -> Option<Verdict> {
    open_files::shortfall(open_files::raise_limit()).map(Verdict::Warn)
}
