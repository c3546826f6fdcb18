//! Reads a connection URL, or a string of `name=value` pairs, into parameters as libpq does.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

/// An error is a phrase that follows "--database-url". It quotes no value, which could be secret.
pub type Result<T> = std::result::Result<T, String>;

/// libpq takes each of these from its variable when the URL leaves it out.
const VARIABLES: [(&str, &str); 25] = [
    ("host", "PGHOST"),
    ("hostaddr", "PGHOSTADDR"),
    ("port", "PGPORT"),
    ("dbname", "PGDATABASE"),
    ("user", "PGUSER"),
    ("password", "PGPASSWORD"),
    ("passfile", "PGPASSFILE"),
    ("options", "PGOPTIONS"),
    ("application_name", "PGAPPNAME"),
    ("connect_timeout", "PGCONNECT_TIMEOUT"),
    ("target_session_attrs", "PGTARGETSESSIONATTRS"),
    ("load_balance_hosts", "PGLOADBALANCEHOSTS"),
    ("sslmode", "PGSSLMODE"),
    ("sslrootcert", "PGSSLROOTCERT"),
    ("sslcert", "PGSSLCERT"),
    ("sslkey", "PGSSLKEY"),
    ("sslsni", "PGSSLSNI"),
    ("sslnegotiation", "PGSSLNEGOTIATION"),
    ("channel_binding", "PGCHANNELBINDING"),
    ("gssencmode", "PGGSSENCMODE"),
    ("sslcrl", "PGSSLCRL"),
    ("sslcrldir", "PGSSLCRLDIR"),
    ("require_auth", "PGREQUIREAUTH"),
    ("requirepeer", "PGREQUIREPEER"),
    ("service", "PGSERVICE"),
];

/// Each is taken out when it is used, so what is left over was not understood.
#[derive(Default)]
pub struct Parameters(BTreeMap<String, String>);

impl Parameters {
    /// `None` if `text` has neither form.
    pub fn read(text: &str) -> Option<Result<Self>> {
        let mut parameters = Self::default();
        let scheme = ["postgres://", "postgresql://"].into_iter().find_map(|scheme| {
            let (start, rest) = text.split_at_checked(scheme.len())?;
            start.eq_ignore_ascii_case(scheme).then_some(rest)
        });
        let outcome = match scheme {
            Some(rest) => parameters.read_url(rest),
            None if text.split_once('=').is_some_and(|(name, _)| is_name(name.trim())) => {
                parameters.read_pairs(text)
            }
            None => return None,
        };
        Some(outcome.map(|()| parameters))
    }

    pub fn fill_in(&mut self, variable: impl Fn(&str) -> Option<String>) {
        for (name, variable_name) in VARIABLES {
            if !self.0.contains_key(name)
                && let Some(value) = variable(variable_name)
            {
                self.set(name, value);
            }
        }
    }

    pub fn take(&mut self, name: &str) -> Option<String> {
        self.0.remove(name)
    }

    /// The meaning of the parameter's value, which must be one of `choices`.
    pub fn choose<T: Copy>(&mut self, name: &str, choices: &[(&str, T)]) -> Result<Option<T>> {
        let Some(value) = self.take(name) else { return Ok(None) };
        match choices.iter().find(|(word, _)| word.eq_ignore_ascii_case(&value)) {
            Some((_, meaning)) => Ok(Some(*meaning)),
            None => {
                let words: Vec<_> = choices.iter().map(|(word, _)| *word).collect();
                Err(format!("can have {} only as {}", label(name), words.join(", ")))
            }
        }
    }

    /// For a parameter whose other values ask for something that we do not do.
    pub fn allow(&mut self, name: &str, values: &[&str]) -> Result<()> {
        let choices: Vec<_> = values.iter().map(|value| (*value, ())).collect();
        self.choose(name, &choices).map(drop)
    }

    pub fn number(&mut self, name: &str) -> Result<Option<u32>> {
        let parsed = self.take(name).map(|value| value.trim().parse()).transpose();
        parsed.map_err(|_| format!("needs a whole number as {}", label(name)))
    }

    pub fn refuse_the_rest(self) -> Result<()> {
        match self.0.into_keys().next() {
            Some(name) => Err(format!("has {}, which Keyward does not support", label(&name))),
            None => Ok(()),
        }
    }

    /// An empty value leaves the default. Besides libpq's names, it takes those of sqlx.
    fn set(&mut self, name: &str, value: String) {
        if value.is_empty() {
            return;
        }
        let setting = name.strip_prefix("options[").and_then(|rest| rest.strip_suffix(']'));
        let (name, value) = match (name, value.as_str(), setting) {
            (_, _, Some(setting)) => {
                let escaped = value.replace('\\', "\\\\").replace(' ', "\\ ");
                let earlier = self.take("options").unwrap_or_default();
                ("options", format!("{earlier} -c {setting}={escaped}").trim_start().to_owned())
            }
            ("ssl", "true", _) | ("requiressl", "1", _) => ("sslmode", "require".to_owned()),
            ("requiressl", "0", _) => ("sslmode", "prefer".to_owned()),
            ("ssl-mode", ..) => ("sslmode", value),
            ("ssl-root-cert" | "ssl-ca", ..) => ("sslrootcert", value),
            ("ssl-cert", ..) => ("sslcert", value),
            ("ssl-key", ..) => ("sslkey", value),
            _ => (name, value),
        };
        self.0.insert(name.to_owned(), value);
    }

    /// What follows the scheme: `[USER[:PASSWORD]@][HOST[:PORT][,…]][/DATABASE][?NAME=VALUE[&…]]`.
    fn read_url(&mut self, url: &str) -> Result<()> {
        let (credentials, rest) = split_credentials(url);
        let (user, password) = credentials.split_once(':').unwrap_or((credentials, ""));
        let (rest, query) = rest.split_once('?').unwrap_or((rest, ""));
        let (servers, database) = rest.split_once('/').unwrap_or((rest, ""));
        // Messages name the host and the database, which would then be pieces of the password.
        if credentials.is_empty() && servers.contains(':') && database.contains('@') {
            return Err("has a / in its password or an @ in its database; percent-encode it".into());
        }
        let (hosts, ports): (Vec<_>, Vec<_>) = servers.split(',').map(split_port).unzip();
        let parts = [
            ("user", user),
            ("password", password),
            ("host", &hosts.join(",")),
            ("port", &ports.join(",")),
            ("dbname", database),
        ];
        for (name, encoded) in parts {
            self.set(name, decode(name, encoded)?);
        }
        for pair in query.split('&').filter(|pair| !pair.is_empty()) {
            let (name, value) = pair.split_once('=').ok_or("has a parameter without a value")?;
            let name = decode("parameters", name)?;
            // A plus is no space to libpq, but between options it can mean nothing else.
            let value = match name.as_str() {
                "options" => value.replace("-c+", "-c ").replace("+-", " -"),
                _ => value.to_owned(),
            };
            self.set(&name, decode("parameters", &value)?);
        }
        Ok(())
    }

    fn read_pairs(&mut self, text: &str) -> Result<()> {
        let mut rest = text.trim_start();
        while !rest.is_empty() {
            let (name, after) = rest.split_once('=').ok_or("has a parameter without a value")?;
            let after = after.trim_start();
            let is_quoted = after.starts_with('\'');
            let mut characters = after.strip_prefix('\'').unwrap_or(after).chars();
            let mut value = String::new();
            loop {
                match characters.next() {
                    None if is_quoted => return Err("has a quote that is not closed".into()),
                    None => break,
                    Some('\'') if is_quoted => break,
                    Some(space) if space.is_whitespace() && !is_quoted => break,
                    Some('\\') => value.extend(characters.next()),
                    Some(other) => value.push(other),
                }
            }
            self.set(name.trim(), value);
            rest = characters.as_str().trim_start();
        }
        Ok(())
    }
}

fn is_name(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphabetic() || matches!(c, '_' | '-'))
}

/// A parameter for a message. What does not look like a name may be a piece of a password.
fn label(name: &str) -> String {
    match VARIABLES.iter().find(|(known, _)| *known == name) {
        Some((_, variable)) => format!("the parameter {name} (or the variable {variable})"),
        None if is_name(name) => format!("the parameter {name}"),
        None => "a parameter with a strange name".to_owned(),
    }
}

/// A password may hold `?`, `#` and `@` as they are, and so may a parameter's value.
fn split_credentials(url: &str) -> (&str, &str) {
    let before_path = url.split('/').next().unwrap_or_default();
    let starts_query = |(position, _): &(usize, &str)| {
        let rest = before_path.get(position + 1..).unwrap_or_default();
        rest.split_once('=').is_some_and(|(name, _)| is_name(name))
    };
    let query = before_path.match_indices('?').find(starts_query);
    let authority = before_path.get(..query.map_or(before_path.len(), |(position, _)| position));
    let at = authority.and_then(|authority| authority.rfind('@'));
    at.and_then(|at| url.get(..at).zip(url.get(at + 1..))).unwrap_or(("", url))
}

fn split_port(server: &str) -> (&str, &str) {
    match server.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((address, rest)) => (address, rest.strip_prefix(':').unwrap_or(rest)),
        None => server.split_once(':').unwrap_or((server, "")),
    }
}

fn decode(part: &str, encoded: &str) -> Result<String> {
    let decoded = percent_decode_str(encoded).decode_utf8().ok();
    let text = decoded.filter(|text| !text.contains('\0'));
    Ok(text.ok_or_else(|| format!("has a bad percent-encoding in its {part}"))?.into_owned())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_forms_are_read_as_libpq_reads_them() {
        let cases = [
            ("postgresql://", ""),
            ("postgres://u:p@h:1/d", "dbname=d host=h password=p port=1 user=u"),
            ("postgres://u@/d?host=/run/pg", "dbname=d host=/run/pg user=u"),
            ("postgres://%2Frun%2Fpg/d", "dbname=d host=/run/pg"),
            ("postgres://[::1]:2,b,c:3", "host=::1,b,c port=2,,3"),
            ("postgres://u:a#b?c@d%2F@h", "host=h password=a#b?c@d/ user=u"),
            ("postgres://h?user=a@b&password=c+d", "host=h password=c+d user=a@b"),
            ("postgres://h/d?dbname=e&ssl=true", "dbname=e host=h sslmode=require"),
            ("postgres://?options=-c+a%3Db&options[c]=d%20e", "options=-c a=b -c c=d\\ e"),
            ("host = h  password='a \\'b' user=", "host=h password=a 'b"),
        ];
        for (text, expected) in cases {
            let parameters = Parameters::read(text).unwrap().unwrap().0;
            let pairs: Vec<_> =
                parameters.iter().map(|(name, value)| format!("{name}={value}")).collect();
            assert_eq!(pairs.join(" "), expected, "{text}");
        }
        assert!(Parameters::read("mysql://h/d?a=b").is_none());
    }
}
