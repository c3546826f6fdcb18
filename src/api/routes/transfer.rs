use poem::{Request, RequestBody};
use poem_openapi::{
    ApiExtractor, ApiExtractorType, Enum, ExtractParamOptions, Object, OpenApi,
    param::Path,
    registry::{MetaMediaType, MetaRequest, MetaSchema, Registry},
    types::{self, Type},
};

use super::Tag;
use crate::{
    api::{
        credentials::AsOperator,
        error::ApiError,
        reply::{Answer, JsonLines, Reply},
        scalars::Id,
    },
    auth::{
        moving::import::{self, Outcome},
        operators::Role,
    },
    http::{self, Problems, Upload},
    transfer::{Fate, FrontEnd},
};

/// Files of users, and how to read them.
#[derive(Object)]
struct ImportRequest {
    /// A file, which may be packed with gzip or zip. Repeat the field for several, of at most 1 GiB together.
    file: Option<String>,
    /// keyward, plain, aspnet, auth0, authjs, better-auth, clerk, django, firebase, htpasswd, keycloak, pocketbase, supabase, wordpress, zipline or zou. Detected if left out.
    format: Option<String>,
    /// Detected if left out.
    encoding: Option<String>,
    /// The password hash parameters as Firebase's console shows them.
    firebase_hash_config: Option<String>,
    /// Whether to report without storing anything.
    dry_run: Option<bool>,
    /// Whether to import users none of whose second factors can be carried over.
    allow_lost_factors: Option<bool>,
    /// Whether to import users without a password if its hash is of an unknown kind.
    allow_lost_passwords: Option<bool>,
    /// `COLUMN=FIELD` or `COLUMN=ignore`, one to a line.
    map: Option<String>,
    /// Which of several Keycloak realms.
    realm: Option<String>,
}

/// Left unread until the handler knows who sends it.
struct UnreadUpload(poem::Body);

impl<'a> ApiExtractor<'a> for UnreadUpload {
    const TYPES: &'static [ApiExtractorType] = &[ApiExtractorType::RequestObject];

    type ParamType = ();
    type ParamRawType = ();

    fn register(registry: &mut Registry) {
        ImportRequest::register(registry);
        // An object cannot derive a binary field.
        if let Some(schema) = registry.schemas.get_mut("ImportRequest")
            && let Some((name, file)) = schema.properties.first_mut()
        {
            let description = file.unwrap_inline().description;
            *file = <types::Binary<Vec<u8>>>::schema_ref()
                .merge(MetaSchema { description, ..MetaSchema::ANY });
            schema.required = vec![name];
        }
    }

    fn request_meta() -> Option<MetaRequest> {
        let content = vec![MetaMediaType {
            content_type: "multipart/form-data",
            schema: ImportRequest::schema_ref(),
        }];
        Some(MetaRequest { description: None, content, required: true })
    }

    async fn from_request(
        _: &'a Request,
        body: &mut RequestBody,
        _: ExtractParamOptions<()>,
    ) -> poem::Result<Self> {
        Ok(Self(body.take()?))
    }
}

/// `warning`: imported, but not whole. `skipped`: exists already, or is not a user. `failed`: cannot be imported.
#[derive(Enum)]
#[oai(rename_all = "snake_case", remote = "Outcome")]
enum ImportOutcome {
    Warning,
    Skipped,
    Failed,
}

/// A row that was not imported whole.
#[derive(Object)]
struct ImportProblem {
    /// The line of the file on which the row starts.
    line: u64,
    outcome: ImportOutcome,
    /// Why. It never quotes the row.
    reason: String,
    /// The file's name, where there are several.
    #[oai(skip_serializing_if_is_none)]
    file: Option<String>,
}

/// `stored`; `irrelevant`, since it means nothing outside its system; or `left_out`.
#[derive(Enum)]
#[oai(rename_all = "snake_case", remote = "Fate")]
enum ImportFate {
    Stored,
    Irrelevant,
    LeftOut,
}

/// What becomes of one column, or of one field inside a column.
#[derive(Object)]
struct ImportField {
    /// As the file spells it.
    name: String,
    fate: ImportFate,
    /// What it is taken for.
    #[oai(nullable)]
    read_as: Option<String>,
    /// How many rows with a value there meet that fate.
    rows: u64,
}

/// What an import did or, in a dry run, would do.
#[derive(Object)]
struct ImportReport {
    /// The format that the file was read as.
    #[oai(nullable)]
    format: Option<String>,
    /// Whether nothing was stored.
    dry_run: bool,
    /// How many users were added.
    imported: u64,
    /// How many rows exist already or are not users.
    skipped: u64,
    /// How many rows cannot be imported.
    failed: u64,
    /// The first 1,000 problems, in the order of the file.
    problems: Vec<ImportProblem>,
    /// How many more there were. The command line lists them all.
    problems_omitted: u64,
    /// What to know about the file as a whole.
    notes: Vec<String>,
    /// How many rows added to a user of an earlier row or import.
    merged: Option<u64>,
    /// The encoding that the file was read in.
    encoding: Option<String>,
    /// Every field that has a value in some row.
    fields: Option<Vec<ImportField>>,
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/applications", tag = "Tag::Applications")]
impl Routes {
    /// Import users from files
    ///
    /// It fills in what an earlier import left empty and overwrites nothing, so a second run does no harm. An export of Keyward also
    /// sets the settings that are still at their defaults. An unknown column that may guard accounts is refused until `map` names it. Imports take turns.
    ///
    /// Errors: forbidden, rate_limit_exceeded
    #[oai(path = "/:id/import", method = "post", operation_id = "importUsers")]
    async fn import(
        &self,
        auth: AsOperator,
        id: Path<Id>,
        request: &Request,
        body: UnreadUpload,
    ) -> Answer<ImportReport> {
        let tenant = auth.enter(id, Role::Admin).await?;
        let (inputs, options) = Upload::read(request, body.0).await?.into_import(FrontEnd::Api)?;
        let mut problems = Problems::default();
        let report = import::run(&tenant, inputs, options, &mut |problem| problems.keep(problem))
            .await?
            .without_question()?;
        let fields = report.fields.into_iter().map(|field| ImportField {
            name: field.name,
            fate: field.fate.into(),
            read_as: field.read_as.map(str::to_owned),
            rows: field.rows,
        });
        let shown = problems.shown.into_iter().map(|problem| ImportProblem {
            line: problem.line,
            outcome: problem.outcome.into(),
            reason: problem.reason,
            file: problem.file,
        });
        Ok(Reply::new(ImportReport {
            format: report.format,
            dry_run: report.dry_run,
            imported: report.imported,
            skipped: report.skipped,
            failed: report.failed,
            problems: shown.collect(),
            problems_omitted: problems.omitted,
            notes: report.notes.into_iter().collect(),
            merged: Some(report.merged),
            encoding: report.encoding,
            fields: Some(fields.collect()),
        }))
    }

    /// Export an application whole
    ///
    /// JSON Lines with settings, users, password hashes and factors. TOTP secrets are in the clear,
    /// so guard the file. The export is written to the audit log.
    ///
    /// Errors: forbidden
    #[oai(path = "/:id/export", method = "post", operation_id = "exportApplication")]
    async fn export(&self, auth: AsOperator, id: Path<Id>) -> Result<JsonLines, ApiError> {
        let tenant = auth.enter(id, Role::Admin).await?;
        Ok(JsonLines(http::export_download(&tenant, auth.0.exporter()?).await?))
    }
}
