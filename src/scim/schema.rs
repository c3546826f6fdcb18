//! The attributes that users and groups have. Reading, filtering, patching and `/Schemas` all go by
//! these tables.

use scim_v2::filter::AttrPath;

pub const ENTERPRISE: &str = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Text,
    Flag,
    Time,
    /// With what it may refer to.
    Reference(&'static str),
    Complex,
}

#[derive(Clone, Copy)]
pub struct Attribute {
    pub name: &'static str,
    pub kind: Kind,
    pub parts: &'static [Attribute],
    pub is_list: bool,
    pub is_read_only: bool,
    /// It is required, and unique within the organization.
    pub is_key: bool,
    pub is_case_exact: bool,
}

const fn of_kind(name: &'static str, kind: Kind) -> Attribute {
    Attribute {
        name,
        kind,
        parts: &[],
        is_list: false,
        is_read_only: false,
        is_key: false,
        is_case_exact: matches!(kind, Kind::Reference(_)),
    }
}

const fn text(name: &'static str) -> Attribute {
    of_kind(name, Kind::Text)
}

const fn complex(name: &'static str, parts: &'static [Attribute]) -> Attribute {
    Attribute { parts, ..of_kind(name, Kind::Complex) }
}

const fn list(name: &'static str, parts: &'static [Attribute]) -> Attribute {
    Attribute { is_list: true, ..complex(name, parts) }
}

const fn read_only(attribute: Attribute) -> Attribute {
    Attribute { is_read_only: true, ..attribute }
}

const fn exact(attribute: Attribute) -> Attribute {
    Attribute { is_case_exact: true, ..attribute }
}

const PRIMARY: Attribute = of_kind("primary", Kind::Flag);
const ENTRY: &[Attribute] = &[text("value"), text("display"), text("type"), PRIMARY];

/// Every resource has these, and no schema lists them.
pub const COMMON: &[Attribute] = &[
    read_only(exact(text("id"))),
    exact(text("externalId")),
    read_only(Attribute { is_list: true, ..text("schemas") }),
    read_only(complex(
        "meta",
        &[
            text("resourceType"),
            text("location"),
            of_kind("created", Kind::Time),
            of_kind("lastModified", Kind::Time),
        ],
    )),
];

pub struct Resource {
    pub name: &'static str,
    pub endpoint: &'static str,
    pub urn: &'static str,
    pub attributes: &'static [Attribute],
    /// Each is a complex attribute whose name is its URN.
    pub extensions: &'static [Attribute],
}

pub const USER: Resource = Resource {
    name: "User",
    endpoint: "/Users",
    urn: "urn:ietf:params:scim:schemas:core:2.0:User",
    attributes: &[
        Attribute { is_key: true, ..text("userName") },
        complex(
            "name",
            &[
                text("formatted"),
                text("familyName"),
                text("givenName"),
                text("middleName"),
                text("honorificPrefix"),
                text("honorificSuffix"),
            ],
        ),
        text("displayName"),
        text("nickName"),
        of_kind("profileUrl", Kind::Reference("external")),
        text("title"),
        text("userType"),
        text("preferredLanguage"),
        text("locale"),
        text("timezone"),
        of_kind("active", Kind::Flag),
        list("emails", ENTRY),
        list("phoneNumbers", ENTRY),
        list("ims", ENTRY),
        list(
            "photos",
            &[
                of_kind("value", Kind::Reference("external")),
                text("display"),
                text("type"),
                PRIMARY,
            ],
        ),
        list(
            "addresses",
            &[
                text("formatted"),
                text("streetAddress"),
                text("locality"),
                text("region"),
                text("postalCode"),
                text("country"),
                text("type"),
                PRIMARY,
            ],
        ),
        read_only(list(
            "groups",
            &[
                read_only(text("value")),
                read_only(of_kind("$ref", Kind::Reference("Group"))),
                read_only(text("display")),
            ],
        )),
        list("entitlements", ENTRY),
        list("roles", ENTRY),
    ],
    extensions: &[complex(
        ENTERPRISE,
        &[
            text("employeeNumber"),
            text("costCenter"),
            text("organization"),
            text("division"),
            text("department"),
            complex(
                "manager",
                &[text("value"), of_kind("$ref", Kind::Reference("User")), text("displayName")],
            ),
        ],
    )],
};

pub const GROUP: Resource = Resource {
    name: "Group",
    endpoint: "/Groups",
    urn: "urn:ietf:params:scim:schemas:core:2.0:Group",
    attributes: &[
        Attribute { is_key: true, ..text("displayName") },
        list("members", &[text("value"), of_kind("$ref", Kind::Reference("User"))]),
    ],
    extensions: &[],
};

/// From an attribute of a resource down to one of its parts.
pub type Chain = Vec<&'static Attribute>;

pub fn find(among: &'static [Attribute], name: &str) -> Option<&'static Attribute> {
    among.iter().find(|attribute| attribute.name.eq_ignore_ascii_case(name))
}

/// `path` among the parts of an attribute.
pub fn resolve_in(among: &'static [Attribute], path: &AttrPath) -> Option<Chain> {
    with_part(find(among, &path.name)?, path)
}

fn with_part(attribute: &'static Attribute, path: &AttrPath) -> Option<Chain> {
    match &path.sub_attr {
        Some(part) => Some(vec![attribute, find(attribute.parts, part)?]),
        None => Some(vec![attribute]),
    }
}

impl Resource {
    pub fn attribute(&self, name: &str) -> Option<&'static Attribute> {
        [self.attributes, self.extensions, COMMON].into_iter().find_map(|some| find(some, name))
    }

    pub fn resolve(&self, path: &AttrPath) -> Option<Chain> {
        let within = |extension: &'static Attribute| {
            Some([vec![extension], resolve_in(extension.parts, path)?].concat())
        };
        match &path.uri {
            Some(uri) if !uri.eq_ignore_ascii_case(self.urn) => match find(self.extensions, uri) {
                Some(extension) => within(extension),
                // The parser takes the last part of an extension's own URN for a name.
                None => Some(vec![find(self.extensions, &path.to_string())?]),
            },
            _ => match self.attribute(&path.name) {
                Some(attribute) => with_part(attribute, path),
                // Entra names the manager without its URN.
                None => self.extensions.iter().find_map(within),
            },
        }
    }
}
