//! LDAP's messages in BER. Replies are bounded, and are taken apart without recursion.

use std::{fmt, io};

use ldap3::asn1::{ASNTag, Boolean, Enumerated, Integer, PL, StructureTag, TagClass, Types, write};
use tokio::io::{AsyncRead, AsyncReadExt};
use tokio_util::bytes::BytesMut;

use crate::crypto::Secret;

const MAX_REPLY_BYTES: usize = 256 * 1024;
/// The filter's parser recurses.
const MAX_FILTER_PARTS: usize = 64;
const START_TLS: &str = "1.3.6.1.4.1.1466.20037";
const SEQUENCE: u8 = 0x30;

pub struct Filter(StructureTag);

impl Filter {
    pub fn parse(text: &str) -> Option<Self> {
        if text.matches('(').count() > MAX_FILTER_PARTS {
            return None;
        }
        Some(Self(ldap3::parse_filter(text).ok()?.into_structure()))
    }
}

pub enum Request<'a> {
    StartTls,
    Bind { dn: &'a str, password: &'a Secret },
    Search { base: &'a str, filter: Filter, attributes: &'a [&'a str] },
    Unbind,
}

fn text(class: TagClass, id: u64, text: &str) -> StructureTag {
    StructureTag { class, id, payload: PL::P(text.into()) }
}

fn octets(value: &str) -> StructureTag {
    text(TagClass::Universal, Types::OctetString as u64, value)
}

fn integer(inner: i64) -> StructureTag {
    Integer { inner, ..Default::default() }.into_structure()
}

fn choice(inner: i64) -> StructureTag {
    Enumerated { inner, ..Default::default() }.into_structure()
}

fn sequence(parts: Vec<StructureTag>) -> StructureTag {
    StructureTag { class: TagClass::Universal, id: Types::Sequence as u64, payload: PL::C(parts) }
}

fn operation(id: u64, parts: Vec<StructureTag>) -> StructureTag {
    StructureTag { class: TagClass::Application, id, payload: PL::C(parts) }
}

impl Request<'_> {
    pub fn encode(self, id: u8) -> io::Result<BytesMut> {
        let body = match self {
            Self::StartTls => operation(23, vec![text(TagClass::Context, 0, START_TLS)]),
            Self::Bind { dn, password } => {
                let version = integer(3);
                let simple = text(TagClass::Context, 0, password.expose());
                operation(0, vec![version, octets(dn), simple])
            }
            Self::Search { base, filter, attributes } => {
                let (whole_subtree, no_aliases) = (choice(2), choice(0));
                let (most_entries, most_seconds) = (integer(2), integer(5));
                let names_only = Boolean { inner: false, ..Default::default() }.into_structure();
                let parts = vec![
                    octets(base),
                    whole_subtree,
                    no_aliases,
                    most_entries,
                    most_seconds,
                    names_only,
                    filter.0,
                    sequence(attributes.iter().copied().map(octets).collect()),
                ];
                operation(3, parts)
            }
            Self::Unbind => text(TagClass::Application, 2, ""),
        };
        let mut bytes = BytesMut::new();
        write::encode_into(&mut bytes, sequence(vec![integer(id.into()), body]))?;
        Ok(bytes)
    }
}

pub enum Reply {
    Entry(Entry),
    Referral,
    Done(Verdict),
}

pub struct Entry {
    pub dn: String,
    /// Each with its first value.
    attributes: Vec<(String, Vec<u8>)>,
}

impl Entry {
    pub fn bytes(&self, name: &str) -> Option<&[u8]> {
        let found = self.attributes.iter().find(|(own, _)| own.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_slice())
    }

    pub fn text(&self, name: &str) -> Option<&str> {
        str::from_utf8(self.bytes(name)?).ok()
    }
}

pub struct Verdict {
    pub code: usize,
    message: String,
}

impl Verdict {
    pub fn is_success(&self) -> bool {
        self.code == 0
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let meaning = match self.code {
            8 | 13 => " (it demands encryption)",
            10 => " (a referral to another server)",
            32 => " (no such entry)",
            34 => " (not a valid DN)",
            49 => " (wrong name or password)",
            50 => " (access denied)",
            _ => "",
        };
        let separator = if self.message.is_empty() { "" } else { ": " };
        write!(f, "result {}{meaning}{separator}{}", self.code, self.message)
    }
}

pub fn nonsense() -> io::Error {
    io::Error::other("its answer is not LDAP")
}

/// Big-endian.
fn number(bytes: &[u8]) -> Option<usize> {
    bytes.iter().try_fold(0_usize, |sum, byte| sum.checked_mul(256)?.checked_add((*byte).into()))
}

/// How many bytes of a length follow its first.
fn more_length_bytes(first: u8) -> usize {
    first.checked_sub(0x80).map_or(0, usize::from)
}

fn length(first: u8, more: &[u8]) -> Option<usize> {
    if more.is_empty() { Some(first.into()).filter(|_| first < 0x80) } else { number(more) }
}

/// Takes the next element off `input`, and returns its tag and content.
fn element<'a>(input: &mut &'a [u8]) -> Option<(u8, &'a [u8])> {
    let ([tag, first], rest) = input.split_first_chunk()?;
    let (more, rest) = rest.split_at_checked(more_length_bytes(*first))?;
    let (content, rest) = rest.split_at_checked(length(*first, more)?)?;
    *input = rest;
    Some((*tag, content))
}

fn content<'a>(input: &mut &'a [u8]) -> Option<&'a [u8]> {
    element(input).map(|(_, content)| content)
}

fn entry(mut fields: &[u8]) -> Option<Entry> {
    let dn = str::from_utf8(content(&mut fields)?).ok()?.to_owned();
    let mut listed = content(&mut fields)?;
    let mut attributes = Vec::new();
    while !listed.is_empty() {
        let mut attribute = content(&mut listed)?;
        let name = String::from_utf8_lossy(content(&mut attribute)?).into_owned();
        let first_value = content(&mut content(&mut attribute)?);
        attributes.extend(first_value.map(|value| (name, value.to_vec())));
    }
    Some(Entry { dn, attributes })
}

fn verdict(mut fields: &[u8]) -> Option<Verdict> {
    let code = content(&mut fields).filter(|code| !code.is_empty()).and_then(number)?;
    let _matched_dn = content(&mut fields)?;
    let message = String::from_utf8_lossy(content(&mut fields)?);
    Some(Verdict { code, message: crate::delivery::tidy(&message) })
}

fn reply(mut message: &[u8], expected_id: u8) -> Option<Reply> {
    if number(content(&mut message)?)? != usize::from(expected_id) {
        return None;
    }
    match element(&mut message)? {
        (0x64, fields) => entry(fields).map(Reply::Entry),
        (0x73, _) => Some(Reply::Referral),
        // The ends of a bind, a search and an extended operation.
        (0x61 | 0x65 | 0x78, fields) => verdict(fields).map(Reply::Done),
        _ => None,
    }
}

pub async fn read(stream: &mut (impl AsyncRead + Unpin), expected_id: u8) -> io::Result<Reply> {
    let mut take = async |count| {
        let mut bytes = vec![0; count];
        match stream.read_exact(&mut bytes).await {
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                Err(io::Error::other("it closed the connection"))
            }
            outcome => outcome.map(|_| bytes),
        }
    };
    let [SEQUENCE, first] = *take(2).await? else {
        return Err(nonsense());
    };
    let length = length(first, &take(more_length_bytes(first)).await?).ok_or_else(nonsense)?;
    if length > MAX_REPLY_BYTES {
        return Err(io::Error::other(format!("its answer is larger than {MAX_REPLY_BYTES} bytes")));
    }
    reply(&take(length).await?, expected_id).ok_or_else(nonsense)
}
