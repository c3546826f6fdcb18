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
    auth::{moving::import::Outcome, operators::Role},
    http::{self, Upload},
};

/// A file of users, and how to read it.
#[derive(Object)]
struct ImportRequest {
    /// The file, of at most 1 GiB.
    file: Option<String>,
    /// keyward, plain, auth0, clerk, supabase, firebase, keycloak, zou or zipline. Detected if left out.
    format: Option<String>,
    /// For a file that is neither UTF-8 nor UTF-16.
    encoding: Option<String>,
    /// The password hash parameters as Firebase's console shows them.
    firebase_hash_config: Option<String>,
    /// Whether to report without storing anything.
    dry_run: Option<bool>,
    /// Whether to import users none of whose second factors can be carried over.
    allow_lost_factors: Option<bool>,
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
}

pub struct Routes;

#[OpenApi(prefix_path = "/v1/applications", tag = "Tag::Applications")]
impl Routes {
    /// Import users from a file
    ///
    /// Users that exist are left as they are, so a second run does no harm. An export of Keyward also
    /// sets the settings that are still at their defaults. Imports take turns.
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
        let (report, problems) = Upload::read(request, body.0).await?.import(&tenant).await?;
        let shown = problems.shown.into_iter().map(|problem| ImportProblem {
            line: problem.line,
            outcome: problem.outcome.into(),
            reason: problem.reason,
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
