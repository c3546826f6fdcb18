openapi: 3.0.3
servers:
- url: /
  description: The server that serves this document.
info:
  title: Keyward
  description: |
    Sign-in, tokens and second factors for an application's users.

    A success is `{"data": …, "meta": {"request_id": …}}` and a failure is
    `{"error": {"code": …, "message": …}, "meta": …}`. Each failure response lists its codes, also
    in `x-error-codes`. An unknown route gives 404 `not_found` and an unknown method 405
    `method_not_allowed`.

    Ids are UUIDs, and an id of any other shape is simply not found. Times are RFC 3339 in UTC.
    Routes that need no secret answer CORS for the application's `allowed_origins`.
  license:
    name: MIT OR Apache-2.0
    url: https://spdx.org/licenses/MIT.html
  version: 0.1.0
tags:
- name: Account
  description: What a signed-in user does to their own account.
- name: Anonymous users
  description: Users who have no credential yet.
- name: Application
  description: An application's own settings and public keys.
- name: Applications
  description: Managing applications, their keys and their members.
- name: Audit log
  description: What happened in an application.
- name: Clients
  description: Software that uses the application as its OpenID Connect or OAuth provider.
- name: Code sign-in
  description: Signing in and up with a code by mail or SMS.
- name: Connections
  description: The outside providers and directories that users can sign in through.
- name: Devices
  description: Devices that skip the second factor.
- name: Health
  description: Probes for load balancers and supervisors.
- name: Identities
  description: Who a user is at outside providers and in directories.
- name: MFA
  description: Authenticator apps, backup codes and step-up.
- name: Mail
  description: What became of each mail, and an application's own SMTP server.
- name: Mail templates
  description: An application's own wording of its mail.
- name: Mailed codes
  description: Mailed codes as a second factor.
- name: Mailed links
  description: Password reset, address verification and magic links.
- name: Operators
  description: The people who run this instance.
- name: Organizations
  description: Organizations, as the application manages them.
- name: Outside sign-in
  description: Signing in through Google, GitHub and other providers.
- name: Own organizations
  description: What a signed-in user does in their own organizations.
- name: Passkeys
  description: Passkeys and security keys, as a second factor or in place of a password.
- name: Resources
  description: The APIs that clients can get access tokens for.
- name: Roles
  description: The roles that users hold, directly or in an organization.
- name: SMS
  description: The gateway for text messages, and what became of each.
- name: SMS codes
  description: Codes by SMS as a second factor.
- name: Sessions
  description: Refreshing, checking and ending sessions.
- name: Sign-in
  description: Registering and signing in with a password.
- name: Test environment
  description: A twin of an application whose mail and text messages are captured.
- name: Users
  description: Managing an application's users.
- name: Webhooks
  description: Telling other services of events.
paths:
  /apps/{slug}/.well-known/jwks.json:
    get:
      operationId: getJwks
      tags:
      - Application
      summary: Read the keys that verify access tokens
      description: A plain JWKS without the envelope, for any JWT library. It may be cached for a minute.
      security: []
      parameters:
      - name: slug
        schema:
          type: string
        in: path
        required: true
        description: The application's slug.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Jwks'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /apps/{slug}/.well-known/webauthn:
    get:
      operationId: getRelatedOrigins
      tags:
      - Application
      summary: Read the origins on other domains that may use the application's passkeys
      description: Browsers look for this at `https://{webauthn_rp_id}/.well-known/webauthn`, so serve it there.
      security: []
      parameters:
      - name: slug
        schema:
          type: string
        in: path
        required: true
        description: The application's slug.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RelatedOrigins'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /health/domain:
    get:
      operationId: checkDomain
      tags:
      - Health
      summary: Check that a host name is served here
      description: Succeeds for the public URL's host, and for an application's `custom_domain` or `hostnames`. Caddy's `on_demand_tls` asks this before it gets a certificate.
      security: []
      parameters:
      - name: domain
        schema:
          type: string
        in: query
        required: true
        description: A host name.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HealthResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /health/live:
    get:
      operationId: checkLive
      tags:
      - Health
      summary: Check that the process answers
      description: Does not touch the database.
      security: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HealthResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /health/ready:
    get:
      operationId: checkReady
      tags:
      - Health
      summary: Check that requests can be served
      description: Reads from the database, and fails if that is read-only.
      security: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/HealthResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications:
    post:
      operationId: createApplication
      tags:
      - Applications
      summary: Create an application
      description: For owners.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateApplicationRequest'
        required: true
      security:
      - OperatorToken: []
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationWithSecretResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listApplications
      tags:
      - Applications
      summary: List and search applications
      description: 'Newest first: all for an owner, and for others those they are a member of. Test environments are left out. `q` is looked for in names and slugs.'
      security:
      - OperatorToken: []
      parameters:
      - name: q
        schema:
          type: string
        in: query
        required: false
        description: Text to search for.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationSummaryListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}:
    get:
      operationId: getApplication
      tags:
      - Applications
      summary: Read an application
      security:
      - OperatorToken: []
      description: Read an application.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateApplication
      tags:
      - Applications
      summary: Change an application's name or settings
      description: Other nodes follow within a second.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateApplicationRequest'
        required: false
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteApplication
      tags:
      - Applications
      summary: Delete an application
      description: For owners. Its users, keys, webhooks, audit log and test environment go with it. Its slug is never used again.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/export:
    post:
      operationId: exportApplication
      tags:
      - Applications
      summary: Export an application whole
      description: JSON Lines with settings, users, password hashes and factors. TOTP secrets are in the clear, so guard the file. The export is written to the audit log.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/x-ndjson:
              schema:
                type: string
                format: binary
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/import:
    post:
      operationId: importUsers
      tags:
      - Applications
      summary: Import users from files
      description: It fills in what an earlier import left empty and overwrites nothing, so a second run does no harm. An export of Keyward also sets the settings that are still at their defaults. An unknown column that may guard accounts is refused until `map` names it. Imports take turns.
      requestBody:
        content:
          multipart/form-data:
            schema:
              $ref: '#/components/schemas/ImportRequest'
        required: true
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImportReportResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/members:
    get:
      operationId: listMembers
      tags:
      - Applications
      summary: List an application's members
      description: Owners need no membership and are not listed.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MemberListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    post:
      operationId: inviteMember
      tags:
      - Applications
      summary: Invite an operator
      description: A new operator is mailed a link that works for 7 days. Inviting a member again sets the role and mails them again.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InviteMemberRequest'
        required: true
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/InvitedMemberResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/members/{member_id}:
    patch:
      operationId: updateMember
      tags:
      - Applications
      summary: Change a member's role
      description: Change a member's role.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateMemberRequest'
        required: true
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: member_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The membership's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MemberResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeMember
      tags:
      - Applications
      summary: Remove a member
      description: The operator's account stays.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: member_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The membership's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/rotate-secret:
    post:
      operationId: rotateSecret
      tags:
      - Applications
      summary: Replace an application's secret
      description: A secret that was still in the grace of an earlier rotation ends now.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RotateSecretRequest'
        required: false
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationWithSecretResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/rotate-signing-key:
    post:
      operationId: rotateSigningKey
      tags:
      - Applications
      summary: Replace the key that signs access tokens
      description: The next key, which the JWKS already holds, starts to sign. The old key stays there until its tokens have expired, so nobody is signed out.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/test-environment:
    post:
      operationId: createTestEnvironment
      tags:
      - Test environment
      summary: Create an application's test environment
      description: It is an application with its own keys, issuer and users, and the live one's operators. Its mail and SMS are captured.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateTestEnvironmentRequest'
        required: false
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationWithSecretResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: getTestEnvironment
      tags:
      - Test environment
      summary: Read an application's test environment
      description: Its `id` works in every route that takes an application's.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteTestEnvironment
      tags:
      - Test environment
      summary: Delete an application's test environment
      description: Its users and keys go with it. A new one gets another slug.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/applications/{id}/test-environment/copy-settings:
    post:
      operationId: copySettingsToTestEnvironment
      tags:
      - Test environment
      summary: Copy the live settings to the test environment
      description: Replaces its mail templates, and every setting but `hostnames`, `custom_domain` and `mail_from`.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/application:
    get:
      operationId: getOwnApplication
      tags:
      - Application
      summary: Read the calling application
      description: A quick way to check a key pair.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/email-otp/send:
    post:
      operationId: sendEmailOtp
      tags:
      - Code sign-in
      summary: Mail a sign-in code
      description: Needs the setting `email_otp_enabled`. The reply is the same whether or not the address has an account.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendEmailOtpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/forbidden'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/email-otp/verify:
    post:
      operationId: verifyEmailOtp
      tags:
      - Code sign-in
      summary: Sign in with a mailed code
      description: Creates the user if the address is new and registration is open. It counts as a magic link does, so another mailed code is no second factor. Five wrong codes start a wait for that address.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyEmailOtpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
          x-error-codes:
          - unauthorized
          - invalid_code
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/forgot-password:
    post:
      operationId: forgotPassword
      tags:
      - Mailed links
      summary: Mail a password reset link
      description: The link works for 2 hours. The reply is the same whether or not the address has an account.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendLinkRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/magic-link/send:
    post:
      operationId: sendMagicLink
      tags:
      - Mailed links
      summary: Mail a sign-in link
      description: Needs the setting `magic_link_enabled`. The link works for 15 minutes. The reply is the same whether or not the address has an account.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendLinkRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/forbidden'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/magic-link/verify:
    post:
      operationId: verifyMagicLink
      tags:
      - Mailed links
      summary: Sign in with a mailed link
      description: Creates the user if the address is new and registration is open. If the address was not verified before, the account's password and sessions end, since someone else may have set them.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinkTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/devices:
    get:
      operationId: listDevices
      tags:
      - Devices
      summary: List a user's remembered devices
      description: Newest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: true
        description: The user's id.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeviceListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/devices/{id}:
    delete:
      operationId: forgetDevice
      tags:
      - Devices
      summary: Forget a device
      description: With `user_id`, another user's device is not found; send it whenever the id comes from a client.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: false
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/disable:
    post:
      operationId: disableTotp
      tags:
      - MFA
      summary: Remove the authenticator app
      description: Other factors stay. Backup codes go with the last one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserProofRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorRemovedResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/email/disable:
    post:
      operationId: disableEmailCodes
      tags:
      - Mailed codes
      summary: Stop using mailed codes
      description: Other factors stay. Backup codes go with the last one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserProofRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorRemovedResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/email/enroll:
    post:
      operationId: enrollEmailCodes
      tags:
      - Mailed codes
      summary: Start to enroll mailed codes
      description: Mails a code to the user's address.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserIdRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          $ref: '#/components/responses/mfa_already_enabled'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/email/send:
    post:
      operationId: sendEmailCode
      tags:
      - Mailed codes
      summary: Mail a code
      description: Refused for a sign-in that began with a magic link, since one mailbox is one factor.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendEmailCodeRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
          x-error-codes:
          - forbidden
          - user_disabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/email/verify:
    post:
      operationId: verifyEmailCode
      tags:
      - Mailed codes
      summary: Finish a sign-in with a mailed code
      description: Wrong codes count together with those of every other factor.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyEmailCodeRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/email/verify-enrollment:
    post:
      operationId: confirmEmailCodes
      tags:
      - Mailed codes
      summary: Confirm mailed codes
      description: This verifies the address as well.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmEmailCodeRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorEnabledResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          $ref: '#/components/responses/mfa_already_enabled'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/enroll:
    post:
      operationId: enrollTotp
      tags:
      - MFA
      summary: Start to enroll an authenticator app
      description: 'Nothing changes for the user until `verify-enrollment`. Calling this again replaces the secret and the codes. For a user who has TOTP, send a proof to replace it: the old secret works until the new one is confirmed, within 10 minutes. The user needs an address or a phone number, unless the application requires MFA.'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserIdRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TotpEnrollmentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          $ref: '#/components/responses/mfa_already_enabled'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys:
    get:
      operationId: listPasskeys
      tags:
      - Passkeys
      summary: List a user's passkeys
      description: Newest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: true
        description: The user's id.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasskeyListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys/authentication-options:
    post:
      operationId: getPasskeyAuthenticationOptions
      tags:
      - Passkeys
      summary: Start to use a passkey
      description: Passwordless sign-in needs a discoverable passkey that verifies the user.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PasskeyOptionsRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasskeyOptionsResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys/register:
    post:
      operationId: registerPasskey
      tags:
      - Passkeys
      summary: Register a passkey
      description: From now on the user is asked for a second factor after the password.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RegisterPasskeyRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasskeyRegisteredResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys/registration-options:
    post:
      operationId: getPasskeyRegistrationOptions
      tags:
      - Passkeys
      summary: Start to register a passkey
      description: Needs the settings `webauthn_rp_id` and `webauthn_origins`. A user can have 20 passkeys.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserIdRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasskeyOptionsResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys/verify:
    post:
      operationId: verifyPasskey
      tags:
      - Passkeys
      summary: Sign in with a passkey
      description: Finishes a second-factor or passwordless ceremony.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyPasskeyRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/passkeys/{id}:
    patch:
      operationId: renamePasskey
      tags:
      - Passkeys
      summary: Rename a passkey
      description: With `user_id`, another user's passkey is not found; send it whenever the id comes from a client.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RenamePasskeyRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: false
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasskeyResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removePasskey
      tags:
      - Passkeys
      summary: Remove a passkey
      description: Takes no proof, so have the user step up first. With `user_id`, another user's passkey is not found.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: false
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorRemovedResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/regenerate-backup-codes:
    post:
      operationId: regenerateBackupCodes
      tags:
      - MFA
      summary: Replace the backup codes
      description: The earlier codes stop working.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserProofRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewBackupCodesResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/sms/disable:
    post:
      operationId: disableSmsCodes
      tags:
      - SMS codes
      summary: Stop using codes by SMS
      description: The user keeps the number. Other factors stay; backup codes go with the last one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserProofRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorRemovedResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/sms/enroll:
    post:
      operationId: enrollSmsCodes
      tags:
      - SMS codes
      summary: Start to enroll codes by SMS
      description: Needs `sms` in the setting `mfa_methods`, and the number's country in `sms_countries`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/EnrollSmsRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          $ref: '#/components/responses/mfa_already_enabled'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/sms/send:
    post:
      operationId: sendSmsCode
      tags:
      - SMS codes
      summary: Send a code by SMS
      description: Refused for a sign-in that began with such a code, since one phone is one factor.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendSmsCodeRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
          x-error-codes:
          - forbidden
          - user_disabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/sms/verify:
    post:
      operationId: verifySmsCode
      tags:
      - SMS codes
      summary: Finish a sign-in with a code by SMS
      description: Wrong codes count together with those of every other factor.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifySmsCodeRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/sms/verify-enrollment:
    post:
      operationId: confirmSmsCodes
      tags:
      - SMS codes
      summary: Confirm codes by SMS
      description: The number becomes the user's verified `phone_number`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmSmsCodeRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorEnabledResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          description: |-
            - `phone_taken`: Another user has this phone number.
            - `mfa_already_enabled`: The user has this factor already.
          x-error-codes:
          - phone_taken
          - mfa_already_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/status/{user_id}:
    get:
      operationId: getMfaStatus
      tags:
      - MFA
      summary: Read a user's MFA status
      description: Covers every kind of factor.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MfaStatusResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/step-up:
    post:
      operationId: stepUp
      tags:
      - MFA
      summary: Authenticate again within a session
      description: Returns tokens with a new `auth_time`, which replace the session's earlier ones.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StepUpRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokensResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_credentials`: The account is unknown or the password is wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_credentials
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/verify:
    post:
      operationId: verifyTotp
      tags:
      - MFA
      summary: Finish a sign-in with a TOTP code
      description: Five wrong codes of any kind start a wait that grows from 60 seconds. A new challenge does not end it.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyTotpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/verify-backup:
    post:
      operationId: verifyBackupCode
      tags:
      - MFA
      summary: Finish a sign-in with a backup code
      description: With two codes left or fewer, `meta.warning` is set.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyBackupCodeRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/mfa/verify-enrollment:
    post:
      operationId: confirmTotp
      tags:
      - MFA
      summary: Confirm an authenticator app
      description: The code is spent, so the next sign-in needs a later one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmTotpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/FactorEnabledResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '409':
          $ref: '#/components/responses/mfa_already_enabled'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/oauth/callback:
    post:
      operationId: finishOauthSignIn
      tags:
      - Outside sign-in
      summary: Finish a sign-in at a provider
      description: The identity is one factor, so a user with a second factor gets a challenge. First check that `state` is the one that you gave this browser.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OutsideCallbackRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/account_exists'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/oauth/providers:
    get:
      operationId: listOauthProviders
      tags:
      - Outside sign-in
      summary: List the providers to sign in with
      description: 'Directories are not among them: their users sign in with a password.'
      security:
      - ApplicationKey: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OfferedProvidersResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/oauth/{connection}/authorize:
    get:
      operationId: startOauthSignIn
      tags:
      - Outside sign-in
      summary: Start a sign-in at a provider
      description: The provider returns the browser to `redirect_uri`; Apple does so by POST.
      security:
      - ApplicationKey: []
      parameters:
      - name: connection
        schema:
          type: string
        in: path
        required: true
        description: The connection's name.
      - name: redirect_uri
        schema:
          type: string
        in: query
        required: true
        description: One of the application's `redirect_uris`, which the provider must list too.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OutsideAuthorizationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/oauth/{connection}/id-token:
    post:
      operationId: signInWithIdToken
      tags:
      - Outside sign-in
      summary: Sign in with a native app's ID token
      description: For Google, Apple, Microsoft and OpenID Connect.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IdTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - name: connection
        schema:
          type: string
        in: path
        required: true
        description: The connection's name.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '409':
          $ref: '#/components/responses/account_exists'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations:
    get:
      operationId: listOwnOrganizations
      tags:
      - Own organizations
      summary: List one's own organizations
      description: All of them, oldest first.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnOrganizationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    post:
      operationId: createOwnOrganization
      tags:
      - Own organizations
      summary: Create an organization of one's own
      description: The user is its owner.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateOwnOrganizationRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/discover:
    post:
      operationId: discoverConnection
      tags:
      - Own organizations
      summary: Find the connection for an address
      description: The answer is the same whether or not the address has an account.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/DiscoverConnectionRequest'
        required: true
      security:
      - ApplicationKey: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DiscoveredConnectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/invitations:
    get:
      operationId: listReceivedInvitations
      tags:
      - Own organizations
      summary: List the invitations to oneself
      description: Newest first. A user whose address is not verified sees none.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ReceivedInvitationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/invitations/accept:
    post:
      operationId: acceptInvitation
      tags:
      - Own organizations
      summary: Accept an invitation
      description: The user must have the address that was invited.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnswerInvitationRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnOrganizationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/invitations/decline:
    post:
      operationId: declineInvitation
      tags:
      - Own organizations
      summary: Decline an invitation
      description: Decline an invitation.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnswerInvitationRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/invitations/sign-up:
    post:
      operationId: signUpWithInvitation
      tags:
      - Own organizations
      summary: Sign up with an invitation
      description: Makes a verified account for the invited address, accepts, and signs in to that organization.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InvitedSignUpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/switch:
    post:
      operationId: switchOrganization
      tags:
      - Own organizations
      summary: Switch the active organization
      description: A refresh whose tokens, and those of later refreshes, have the claims `org_id`, `roles` and `permissions` for that organization. The user's other sign-ins stay as they are.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SwitchOrganizationRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokensResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}:
    get:
      operationId: getOwnOrganization
      tags:
      - Own organizations
      summary: Read one of one's own organizations
      description: Read one of one's own organizations.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOwnOrganization
      tags:
      - Own organizations
      summary: Change one of one's own organizations
      description: For its admins. Anything but the name needs a recent sign-in.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateOrganizationRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteOwnOrganization
      tags:
      - Own organizations
      summary: Delete one of one's own organizations
      description: For its owners, after a recent sign-in.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/connection:
    put:
      operationId: setOwnOrganizationConnection
      tags:
      - Own organizations
      summary: Set an organization's connection
      description: Makes it or changes it. A member needs a recent sign-in.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OrganizationConnectionRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationConnectionResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: getOwnOrganizationConnection
      tags:
      - Own organizations
      summary: Read an organization's connection
      description: Read an organization's connection.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationConnectionResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteOwnOrganizationConnection
      tags:
      - Own organizations
      summary: Delete an organization's connection
      description: Its identities go with it, and the roles that its groups gave. Its members stay.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/connection/test:
    post:
      operationId: testOwnOrganizationConnection
      tags:
      - Own organizations
      summary: Test an organization's connection
      description: Asks the provider, and reports what came back. It works while the connection is off.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionTestResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/domains:
    post:
      operationId: addOwnOrganizationDomain
      tags:
      - Own organizations
      summary: Add a domain to an organization
      description: An organization can have 20.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AddDomainRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOwnOrganizationDomains
      tags:
      - Own organizations
      summary: List an organization's domains
      description: List an organization's domains.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/domains/{domain_id}:
    get:
      operationId: getOwnOrganizationDomain
      tags:
      - Own organizations
      summary: Read a domain
      description: Read a domain.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOwnOrganizationDomain
      tags:
      - Own organizations
      summary: Change a domain
      description: Change a domain.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateDomainRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeOwnOrganizationDomain
      tags:
      - Own organizations
      summary: Remove a domain
      description: Those who joined by it stay.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/domains/{domain_id}/verify:
    post:
      operationId: verifyOwnOrganizationDomain
      tags:
      - Own organizations
      summary: Verify a domain
      description: Looks for its TXT record. Only one organization can have proven a domain.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/invitations:
    post:
      operationId: createOwnOrganizationInvitation
      tags:
      - Own organizations
      summary: Invite someone to an organization
      description: Mails a link that works for 7 days, in place of any earlier one to that address.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InviteToOrganizationRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOwnOrganizationInvitations
      tags:
      - Own organizations
      summary: List an organization's open invitations
      description: List an organization's open invitations.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/invitations/{invitation_id}:
    get:
      operationId: getOwnOrganizationInvitation
      tags:
      - Own organizations
      summary: Read an open invitation
      description: Read an open invitation.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: invitation_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The invitation's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: revokeOwnOrganizationInvitation
      tags:
      - Own organizations
      summary: Revoke an invitation
      description: Revoke an invitation.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: invitation_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The invitation's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/leave:
    post:
      operationId: leaveOrganization
      tags:
      - Own organizations
      summary: Leave an organization
      description: Its last owner cannot. Its domain does not bring the user back.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/members:
    get:
      operationId: listOwnOrganizationMembers
      tags:
      - Own organizations
      summary: List an organization's members
      description: Newest first. `email` finds the one with that address.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: email
        schema:
          type: string
        in: query
        required: false
        description: Only the member with this address.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/members/{user_id}:
    get:
      operationId: getOwnOrganizationMember
      tags:
      - Own organizations
      summary: Read a member of an organization
      description: Read a member of an organization.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOwnOrganizationMember
      tags:
      - Own organizations
      summary: Change a member's roles
      description: Nobody gives or takes a role above their own, and the last owner stays one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateOrganizationMemberRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeOwnOrganizationMember
      tags:
      - Own organizations
      summary: Remove a member from an organization
      description: They lose it at once, and its domain does not bring them back.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/scim-tokens:
    post:
      operationId: createOwnOrganizationScimToken
      tags:
      - Own organizations
      summary: Create a SCIM token
      description: An organization can have 5. A member needs a recent sign-in.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScimTokenResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOwnOrganizationScimTokens
      tags:
      - Own organizations
      summary: List an organization's SCIM tokens
      description: List an organization's SCIM tokens.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScimTokenListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/organizations/{id}/scim-tokens/{token_id}:
    delete:
      operationId: revokeOwnOrganizationScimToken
      tags:
      - Own organizations
      summary: Revoke a SCIM token
      description: The members that it has added stay.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: token_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The token's id.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/password-requirements:
    get:
      operationId: getPasswordRequirements
      tags:
      - Application
      summary: Read the password rules
      description: For a sign-up form to show before it is submitted.
      security:
      - ApplicationKey: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasswordRequirementsResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/password-strength:
    post:
      operationId: checkPasswordStrength
      tags:
      - Sign-in
      summary: Judge a password
      description: 'With `password_disallow_breached`, each call sends the start of the password''s hash to the range API. Then call it when the field is left, and not at every key: those of all its beginnings would give it away.'
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PasswordStrengthRequest'
        required: true
      security:
      - ApplicationKey: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/PasswordStrengthResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/phone/login/send:
    post:
      operationId: sendPhoneLoginCode
      tags:
      - Code sign-in
      summary: Send a code by SMS to sign in
      description: Needs the setting `phone_login_enabled`. A number without an account gets nothing, and the reply is the same.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PhoneNumberRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/forbidden'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/phone/login/verify:
    post:
      operationId: loginWithPhone
      tags:
      - Code sign-in
      summary: Sign in with a code by SMS
      description: Never creates a user. Five wrong codes start a wait for that number.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyPhoneOtpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
          x-error-codes:
          - unauthorized
          - invalid_code
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/phone/register/send:
    post:
      operationId: sendPhoneRegistrationCode
      tags:
      - Code sign-in
      summary: Send a code by SMS to sign up or in
      description: Needs the settings `phone_login_enabled` and `registration_enabled`. A number that has an account gets a code too, so one form can serve both.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PhoneNumberRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/forbidden'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/phone/register/verify:
    post:
      operationId: registerWithPhone
      tags:
      - Code sign-in
      summary: Sign up or in with a code by SMS
      description: Creates the user if the number is new. Five wrong codes start a wait for that number.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/VerifyPhoneOtpRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
          x-error-codes:
          - unauthorized
          - invalid_code
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/phone_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/refresh:
    post:
      operationId: refreshTokens
      tags:
      - Sessions
      summary: Exchange a refresh token for new tokens
      description: The token is spent. Presenting it again within 10 seconds gives the same successor; presenting it later ends the session.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RefreshTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokensResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/email_not_verified'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/reset-password:
    post:
      operationId: resetPassword
      tags:
      - Mailed links
      summary: Set a new password with a reset token
      description: Ends every session and signs nobody in, so a second factor is still asked for. A refused password leaves the token usable. A reset is refused if nothing could answer the next challenge.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ResetPasswordRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/forbidden'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/sessions:
    get:
      operationId: listOwnSessions
      tags:
      - Sessions
      summary: List one's own sessions
      description: Newest first.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SessionListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: revokeOtherSessions
      tags:
      - Sessions
      summary: End one's other sessions
      description: The session of the request stays.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RevokedSessionsResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/sessions/introspect:
    post:
      operationId: introspectToken
      tags:
      - Sessions
      summary: Check an access token
      description: Unlike a check against the JWKS, this sees a sign-out or a change of roles at once. A token for an organization that its user has lost is not active.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/IntrospectRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IntrospectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/sessions/revoke:
    post:
      operationId: revokeSession
      tags:
      - Sessions
      summary: Sign out
      description: Ends the session of a refresh token. Doing so twice is no error.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RefreshTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/sessions/{id}:
    delete:
      operationId: revokeOwnSession
      tags:
      - Sessions
      summary: End one of one's own sessions
      description: It may be the session of the request.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/anonymous:
    post:
      operationId: signInAnonymously
      tags:
      - Anonymous users
      summary: Sign in anonymously
      description: Needs the setting `anonymous_enabled`. The tokens have the claim `is_anonymous`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AnonymousRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
          x-error-codes:
          - forbidden
          - user_disabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/login:
    post:
      operationId: login
      tags:
      - Sign-in
      summary: Sign in with a password
      description: A user with a second factor gets a challenge in place of tokens. Five wrong passwords start a wait that grows from 60 seconds; unknown accounts answer in the same way. A user of an LDAP connection signs in here too.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LoginRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_credentials`: The account is unknown or the password is wrong.
          x-error-codes:
          - unauthorized
          - invalid_credentials
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `password_change_required`: Every factor passed, but the user must reset the password with `details.reset_token`.
          x-error-codes:
          - forbidden
          - user_disabled
          - email_not_verified
          - password_change_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/account_exists'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me:
    get:
      operationId: getMe
      tags:
      - Account
      summary: Read one's own user
      description: Also the usual check that a session is in force.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateMe
      tags:
      - Account
      summary: Change one's own profile
      description: The address and the password have routes of their own. To change the username of a user who has no address, the session must have passed their second factor if there is one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateProfileRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/username_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteMe
      tags:
      - Account
      summary: Delete one's own account
      description: Needs an authentication within the last 10 minutes, in a session that has passed the user's second factor if there is one. An organization's last owner is refused.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/convert:
    post:
      operationId: convertAnonymousUser
      tags:
      - Anonymous users
      summary: Give an anonymous user a credential
      description: The user keeps their id and data, and gets new tokens; the old ones and the `device_id` stop working. The rules are those of a registration, so with `require_verified_email` a password converts, mails a link and answers `email_not_verified`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConvertRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
        AccessToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '409':
          description: |-
            - `email_taken`: Another user has this address.
            - `username_taken`: Another user has this username.
            - `phone_taken`: Another user has this phone number.
            - `identity_taken`: Another user has linked this identity.
          x-error-codes:
          - email_taken
          - username_taken
          - phone_taken
          - identity_taken
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/email:
    post:
      operationId: changeEmail
      tags:
      - Account
      summary: Start to change one's own address
      description: Mails a link to the new address, and a warning to the old; the change happens at `verify-email/confirm`. Needs a proof, or an authentication within the last 10 minutes in a session that has passed the user's second factor if there is one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChangeEmailRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/identities:
    get:
      operationId: listOwnIdentities
      tags:
      - Identities
      summary: List one's own identities
      description: Oldest first.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IdentityListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    post:
      operationId: linkIdentity
      tags:
      - Identities
      summary: Link an identity
      description: With an ID token or a directory's password, it needs the same recent authentication as `identities/authorize`. The user is told by mail.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinkIdentityRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IdentityResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_credentials`: The account is unknown or the password is wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_credentials
          - invalid_code
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '409':
          $ref: '#/components/responses/identity_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/identities/authorize:
    post:
      operationId: startLinkingIdentity
      tags:
      - Identities
      summary: Start to link an identity
      description: Needs an authentication within the last 10 minutes, in a session that has passed the user's second factor if there is one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/StartLinkRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OutsideAuthorizationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/identities/{id}:
    delete:
      operationId: unlinkOwnIdentity
      tags:
      - Identities
      summary: Unlink one of one's own identities
      description: Needs the same recent authentication as linking. It is refused if no way in would be left, and for a directory. The user's other sessions that began with an outside identity end.
      security:
      - ApplicationKey: []
        AccessToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/password:
    post:
      operationId: changePassword
      tags:
      - Account
      summary: Change one's own password
      description: Ends every session, remembered device, challenge and reset link, and returns the tokens of a new session. If the user has a second factor, the session must have passed it, or send a proof.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ChangePasswordRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/TokensResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_credentials`: The account is unknown or the password is wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `code_already_used`: The code was right but is spent.
            - `invalid_challenge`: The challenge is unknown, spent or expired; start again.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_credentials
          - invalid_code
          - code_already_used
          - invalid_challenge
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/phone:
    post:
      operationId: changePhone
      tags:
      - Account
      summary: Start to add or change one's own phone number
      description: Sends a code there. Needs an authentication within the last 10 minutes, in a session that has passed the user's second factor if there is one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PhoneNumberRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CodeSentResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removePhone
      tags:
      - Account
      summary: Remove one's own phone number
      description: Needs the same recent authentication. It is refused while the number is a second factor or the only way in.
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/me/phone/verify:
    post:
      operationId: confirmPhone
      tags:
      - Account
      summary: Confirm one's own new phone number
      description: Needs the same recent authentication. The user is told by mail.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ConfirmPhoneRequest'
        required: true
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_code`: The code or the passkey's answer is wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_code
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/phone_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/users/register:
    post:
      operationId: register
      tags:
      - Sign-in
      summary: Register a user
      description: Creates the account and signs it in. With `require_verified_email` it creates the account, mails a link and answers `email_not_verified`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RegisterRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SignedInResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          description: |-
            - `email_taken`: Another user has this address.
            - `username_taken`: Another user has this username.
          x-error-codes:
          - email_taken
          - username_taken
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/validate-reset-token:
    post:
      operationId: validateResetToken
      tags:
      - Mailed links
      summary: Check a reset token
      description: Does not spend it.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinkTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResetTokenStatusResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/verify-email/confirm:
    post:
      operationId: confirmEmail
      tags:
      - Mailed links
      summary: Confirm an address
      description: Takes the token of a verification link or of an address change.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/LinkTokenRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConfirmedEmailResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
          x-error-codes:
          - unauthorized
          - invalid_token
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          $ref: '#/components/responses/user_disabled'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/verify-email/resend:
    post:
      operationId: resendVerificationEmail
      tags:
      - Mailed links
      summary: Mail another verification link
      description: The same as `verify-email/send`. Earlier links keep working until one is used.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendVerificationRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
            - `already_verified`: The address is verified already.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          - already_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/auth/verify-email/send:
    post:
      operationId: sendVerificationEmail
      tags:
      - Mailed links
      summary: Mail a verification link
      description: The link works for 24 hours.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SendVerificationRequest'
        required: false
      security:
      - ApplicationKey: []
        AccessToken: []
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
            - `already_verified`: The address is verified already.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          - already_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          description: |-
            - `unauthorized`: The application key, application secret or operator token is missing or wrong.
            - `invalid_token`: The token is missing, unknown, spent or revoked.
            - `token_expired`: The access token or the session has expired.
          x-error-codes:
          - unauthorized
          - invalid_token
          - token_expired
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - email_not_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/captured-messages:
    get:
      operationId: listCapturedMessages
      tags:
      - Test environment
      summary: Read a test environment's mail and text messages
      description: With the test environment's key. Newest first, for 7 days. A message is there as soon as the request that caused it has returned.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: recipient
        schema:
          type: string
        in: query
        required: false
        description: Only messages to this address or phone number.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/CapturedMessageListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/clients:
    post:
      operationId: createClient
      tags:
      - Clients
      summary: Create a client
      description: An application's admins can make 500. The client finds the rest at `{issuer}/.well-known/openid-configuration`.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateClientRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewOauthClientResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listClients
      tags:
      - Clients
      summary: List the clients
      description: Newest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: source
        schema:
          $ref: '#/components/schemas/ClientSource'
        in: query
        required: false
        description: Only clients that came about in this way.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OauthClientListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/clients/{id}:
    get:
      operationId: getClient
      tags:
      - Clients
      summary: Read a client
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read a client.
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OauthClientResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateClient
      tags:
      - Clients
      summary: Change a client
      description: One that registered itself cannot be changed.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateClientRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OauthClientResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteClient
      tags:
      - Clients
      summary: Delete a client
      description: Its grants end. A check against the JWKS alone sees this only when a token expires.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/clients/{id}/rotate-secret:
    post:
      operationId: rotateClientSecret
      tags:
      - Clients
      summary: Replace a client's secret
      description: Replace a client's secret.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RotateSecretRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewOauthClientResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/connections:
    post:
      operationId: createConnection
      tags:
      - Connections
      summary: Create a connection
      description: An application can have 50.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateConnectionRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listConnections
      tags:
      - Connections
      summary: List the connections
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: List the connections.
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/connections/{id}:
    get:
      operationId: getConnection
      tags:
      - Connections
      summary: Read a connection
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read a connection.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateConnection
      tags:
      - Connections
      summary: Change a connection
      description: Change a connection.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateConnectionRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteConnection
      tags:
      - Connections
      summary: Delete a connection
      description: Its identities go with it. Their users and sessions stay. To keep the identities, set `enabled` to false.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/connections/{id}/test:
    post:
      operationId: testConnection
      tags:
      - Connections
      summary: Test a connection
      description: Asks the provider or directory, and reports what came back. It works while the connection is off.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestConnectionRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionTestResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/events:
    get:
      operationId: listEvents
      tags:
      - Audit log
      summary: Read the audit log
      description: Newest first. Events are kept for the application's `audit_retention_days`.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: false
        description: The user's id.
      - name: type
        schema:
          type: string
        in: query
        required: false
        description: Only events of this type, such as `user.login`.
      - name: since
        schema:
          type: string
          format: date-time
        in: query
        required: false
        description: Only events at or after this time.
      - name: until
        schema:
          type: string
          format: date-time
        in: query
        required: false
        description: Only events before this time.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/events/export:
    get:
      operationId: exportEvents
      tags:
      - Audit log
      summary: Export the audit log as CSV
      description: Newest first, in UTF-8. An apostrophe stands wherever a spreadsheet could see the start of a formula.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: user_id
        schema:
          type: string
          format: uuid
        in: query
        required: false
        description: The user's id.
      - name: type
        schema:
          type: string
        in: query
        required: false
        description: Only events of this type, such as `user.login`.
      - name: since
        schema:
          type: string
          format: date-time
        in: query
        required: false
        description: Only events at or after this time.
      - name: until
        schema:
          type: string
          format: date-time
        in: query
        required: false
        description: Only events before this time.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            text/csv:
              schema:
                type: string
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/instance/connections:
    post:
      operationId: createInstanceConnection
      tags:
      - Connections
      summary: Create a connection for operators
      description: For owners. It signs in operators who exist, and makes none.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateConnectionRequest'
        required: true
      security:
      - OperatorToken: []
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listInstanceConnections
      tags:
      - Connections
      summary: List the operators' connections
      description: For owners.
      security:
      - OperatorToken: []
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/instance/connections/{id}:
    get:
      operationId: getInstanceConnection
      tags:
      - Connections
      summary: Read one of the operators' connections
      description: For owners.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateInstanceConnection
      tags:
      - Connections
      summary: Change one of the operators' connections
      description: For owners.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateConnectionRequest'
        required: false
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteInstanceConnection
      tags:
      - Connections
      summary: Delete one of the operators' connections
      description: For owners.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/instance/connections/{id}/test:
    post:
      operationId: testInstanceConnection
      tags:
      - Connections
      summary: Test one of the operators' connections
      description: For owners.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestConnectionRequest'
        required: false
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionTestResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/instance/events:
    get:
      operationId: listInstanceEvents
      tags:
      - Operators
      summary: Read the instance's own audit log
      description: 'For owners: operators'' sign-ins and factors, and deleted applications, for a year.'
      security:
      - OperatorToken: []
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/EventListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/logo:
    put:
      operationId: setLogo
      tags:
      - Application
      summary: Set the logo of pages and mail
      description: It is scaled down and stored as a PNG.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetLogoRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ApplicationResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteLogo
      tags:
      - Application
      summary: Remove the logo
      description: Remove the logo.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail:
    get:
      operationId: listMail
      tags:
      - Mail
      summary: Read the mail log
      description: Newest first, for up to 30 days.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: recipient
        schema:
          type: string
        in: query
        required: false
        description: Only messages to this address or phone number.
      - name: state
        schema:
          $ref: '#/components/schemas/MailState'
        in: query
        required: false
        description: Only mail in this state.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailEntryListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail-templates:
    get:
      operationId: listMailTemplates
      tags:
      - Mail templates
      summary: List mail templates
      description: 'For each type: the one for every language, and then any for a single one.'
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailTemplateListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail-templates/{template_type}:
    get:
      operationId: getMailTemplate
      tags:
      - Mail templates
      summary: Read a mail template
      description: Where none is stored, it gives what stands in, as a template to start from.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: template_type
        schema:
          $ref: '#/components/schemas/MailTemplateType'
        in: path
        required: true
        description: The mail that the template is for.
      - name: locale
        schema:
          type: string
        in: query
        required: false
        description: A language. Without it, the template for every language.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailTemplateResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    put:
      operationId: setMailTemplate
      tags:
      - Mail templates
      summary: Set a mail template
      description: It can have `{{ values }}`, `{% if %}` and a few filters, but no loop. One that does not parse, names an unknown value, lacks its link or code, or gives too much is refused.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetMailTemplateRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: template_type
        schema:
          $ref: '#/components/schemas/MailTemplateType'
        in: path
        required: true
        description: The mail that the template is for.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailTemplateResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteMailTemplate
      tags:
      - Mail templates
      summary: Go back to the default mail
      description: Removes the template of that `locale`, or the one for every language, and returns what then stands in.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: template_type
        schema:
          $ref: '#/components/schemas/MailTemplateType'
        in: path
        required: true
        description: The mail that the template is for.
      - name: locale
        schema:
          type: string
        in: query
        required: false
        description: A language. Without it, the template for every language.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailTemplateResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail-templates/{template_type}/preview:
    post:
      operationId: previewMailTemplate
      tags:
      - Mail templates
      summary: Preview a mail template
      description: Stores and sends nothing, and refuses what saving would.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/PreviewMailTemplateRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: template_type
        schema:
          $ref: '#/components/schemas/MailTemplateType'
        in: path
        required: true
        description: The mail that the template is for.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailPreviewResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail-templates/{template_type}/test:
    post:
      operationId: testMailTemplate
      tags:
      - Mail templates
      summary: Mail the preview of a template
      description: Its link or code opens nothing. It is tried once; read its entry for the outcome.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestMailTemplateRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: template_type
        schema:
          $ref: '#/components/schemas/MailTemplateType'
        in: path
        required: true
        description: The mail that the template is for.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailEntryResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail/test:
    post:
      operationId: testMail
      tags:
      - Mail
      summary: Send a test mail
      description: It goes the way of all the application's mail, and is tried once. Read its entry for the outcome.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestMailRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailEntryResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/mail/{id}:
    get:
      operationId: getMail
      tags:
      - Mail
      summary: Read what became of a mail
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read what became of a mail.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MailEntryResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/operator:
    get:
      operationId: getOwnOperator
      tags:
      - Operators
      summary: Read the calling operator
      security:
      - OperatorToken: []
      description: Read the calling operator.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OperatorResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/operator/tokens:
    get:
      operationId: listOperatorTokens
      tags:
      - Operators
      summary: List one's own tokens
      security:
      - OperatorToken: []
      description: List one's own tokens.
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OperatorTokenListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    post:
      operationId: createOperatorToken
      tags:
      - Operators
      summary: Make a token
      description: It ends with the token that made it. An operator can have 50, which all end when the operator's password changes.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateOperatorTokenRequest'
        required: true
      security:
      - OperatorToken: []
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewOperatorTokenResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/operator/tokens/{id}:
    delete:
      operationId: revokeOperatorToken
      tags:
      - Operators
      summary: Revoke one of one's own tokens
      description: Tokens that were made with it end too.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/operators:
    get:
      operationId: listOperators
      tags:
      - Operators
      summary: List all operators
      description: For owners.
      security:
      - OperatorToken: []
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OperatorListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/operators/{id}:
    patch:
      operationId: updateOperator
      tags:
      - Operators
      summary: Promote or demote an operator
      description: For owners, who cannot change their own account. A former owner keeps their memberships.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateOperatorRequest'
        required: true
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OperatorResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeOperator
      tags:
      - Operators
      summary: Remove an operator
      description: For owners. The operator's memberships, sessions and tokens end.
      security:
      - OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations:
    post:
      operationId: createOrganization
      tags:
      - Organizations
      summary: Create an organization
      description: Create an organization.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateOrganizationRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/user_not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOrganizations
      tags:
      - Organizations
      summary: List and search organizations
      description: Newest first. `q` finds an id, or the start of a slug.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: q
        schema:
          type: string
        in: query
        required: false
        description: Text to search for.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}:
    get:
      operationId: getOrganization
      tags:
      - Organizations
      summary: Read an organization
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read an organization.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOrganization
      tags:
      - Organizations
      summary: Change an organization
      description: Change an organization.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateOrganizationRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteOrganization
      tags:
      - Organizations
      summary: Delete an organization
      description: Its invitations, domains, connection and SCIM data go too. Its members keep their accounts.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/connection:
    put:
      operationId: setOrganizationConnection
      tags:
      - Organizations
      summary: Set an organization's connection
      description: Makes it or changes it. A member needs a recent sign-in.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/OrganizationConnectionRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationConnectionResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: getOrganizationConnection
      tags:
      - Organizations
      summary: Read an organization's connection
      description: Read an organization's connection.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationConnectionResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteOrganizationConnection
      tags:
      - Organizations
      summary: Delete an organization's connection
      description: Its identities go with it, and the roles that its groups gave. Its members stay.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/connection/test:
    post:
      operationId: testOrganizationConnection
      tags:
      - Organizations
      summary: Test an organization's connection
      description: Asks the provider, and reports what came back. It works while the connection is off.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ConnectionTestResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/domains:
    post:
      operationId: addOrganizationDomain
      tags:
      - Organizations
      summary: Add a domain to an organization
      description: An organization can have 20.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AddDomainRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOrganizationDomains
      tags:
      - Organizations
      summary: List an organization's domains
      description: List an organization's domains.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/domains/{domain_id}:
    get:
      operationId: getOrganizationDomain
      tags:
      - Organizations
      summary: Read a domain
      description: Read a domain.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOrganizationDomain
      tags:
      - Organizations
      summary: Change a domain
      description: Change a domain.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateDomainRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeOrganizationDomain
      tags:
      - Organizations
      summary: Remove a domain
      description: Those who joined by it stay.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/domains/{domain_id}/verify:
    post:
      operationId: verifyOrganizationDomain
      tags:
      - Organizations
      summary: Verify a domain
      description: Looks for its TXT record. Only one organization can have proven a domain.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: domain_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The domain's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationDomainResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '502':
          $ref: '#/components/responses/connection_failed'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/invitations:
    post:
      operationId: createOrganizationInvitation
      tags:
      - Organizations
      summary: Invite someone to an organization
      description: Mails a link that works for 7 days, in place of any earlier one to that address.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InviteToOrganizationRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOrganizationInvitations
      tags:
      - Organizations
      summary: List an organization's open invitations
      description: List an organization's open invitations.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/invitations/{invitation_id}:
    get:
      operationId: getOrganizationInvitation
      tags:
      - Organizations
      summary: Read an open invitation
      description: Read an open invitation.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: invitation_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The invitation's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationInvitationResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: revokeOrganizationInvitation
      tags:
      - Organizations
      summary: Revoke an invitation
      description: Revoke an invitation.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: invitation_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The invitation's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/members:
    post:
      operationId: addOrganizationMember
      tags:
      - Organizations
      summary: Add a member
      description: The user is not asked, and gets no mail.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/AddOrganizationMemberRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOrganizationMembers
      tags:
      - Organizations
      summary: List an organization's members
      description: Newest first. `email` finds the one with that address.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: email
        schema:
          type: string
        in: query
        required: false
        description: Only the member with this address.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/members/{user_id}:
    get:
      operationId: getOrganizationMember
      tags:
      - Organizations
      summary: Read a member of an organization
      description: Read a member of an organization.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateOrganizationMember
      tags:
      - Organizations
      summary: Change a member's roles
      description: Nobody gives or takes a role above their own, and the last owner stays one.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateOrganizationMemberRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OrganizationMemberResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: removeOrganizationMember
      tags:
      - Organizations
      summary: Remove a member from an organization
      description: They lose it at once, and its domain does not bring them back.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: user_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The user's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/scim-tokens:
    post:
      operationId: createOrganizationScimToken
      tags:
      - Organizations
      summary: Create a SCIM token
      description: An organization can have 5. A member needs a recent sign-in.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScimTokenResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listOrganizationScimTokens
      tags:
      - Organizations
      summary: List an organization's SCIM tokens
      description: List an organization's SCIM tokens.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ScimTokenListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/organizations/{id}/scim-tokens/{token_id}:
    delete:
      operationId: revokeOrganizationScimToken
      tags:
      - Organizations
      summary: Revoke a SCIM token
      description: The members that it has added stay.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: token_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The token's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
            - `step_up_required`: The session has not passed the user's second factor, or its `auth_time` is more than 10 minutes ago.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          - step_up_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/resources:
    post:
      operationId: createResource
      tags:
      - Resources
      summary: Create a resource
      description: An application can have 100.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateResourceRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResourceResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listResources
      tags:
      - Resources
      summary: List the resources
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: List the resources.
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResourceListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/resources/{id}:
    get:
      operationId: getResource
      tags:
      - Resources
      summary: Read a resource
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read a resource.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResourceResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateResource
      tags:
      - Resources
      summary: Change a resource
      description: A scope that is taken away is missing from the next token of every grant.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateResourceRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ResourceResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteResource
      tags:
      - Resources
      summary: Delete a resource
      description: It is taken off every client, and no more tokens are made for it.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/roles:
    post:
      operationId: createRole
      tags:
      - Roles
      summary: Create a role
      description: An application can have 200, beside the built-in ones.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateRoleRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserRoleResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listRoles
      tags:
      - Roles
      summary: List the roles
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: List the roles.
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserRoleListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/roles/{id}:
    get:
      operationId: getRole
      tags:
      - Roles
      summary: Read a role
      description: The path takes its id or its name.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserRoleResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateRole
      tags:
      - Roles
      summary: Change a role
      description: Tokens show it from their next refresh, and introspection at once.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateRoleRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserRoleResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteRole
      tags:
      - Roles
      summary: Delete a role
      description: It is taken from all who hold it. A client or site that is limited to it stays so.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/sessions:
    delete:
      operationId: revokeAllSessions
      tags:
      - Users
      summary: Sign out every user
      description: Ends all of the application's sessions, API tokens, open challenges and unconfirmed changes of address. A check against the JWKS alone sees this only when a token expires.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RevokedSessionsResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/sms:
    get:
      operationId: listSms
      tags:
      - SMS
      summary: Read the SMS log
      description: Newest first, for up to 30 days. `sent` means that the gateway took it.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: recipient
        schema:
          type: string
        in: query
        required: false
        description: Only messages to this address or phone number.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmsEntryListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/sms-sender:
    get:
      operationId: getSmsSender
      tags:
      - SMS
      summary: Read the SMS sender
      description: Read the SMS sender.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmsSenderResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    put:
      operationId: setSmsSender
      tags:
      - SMS
      summary: Set the SMS sender
      description: It replaces the one before. A webhook gets a new `secret` each time.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetSmsSenderRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmsSenderResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteSmsSender
      tags:
      - SMS
      summary: Remove the SMS sender
      description: Whatever would send a text message is then refused.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/sms/test:
    post:
      operationId: testSms
      tags:
      - SMS
      summary: Send a test message
      description: It counts against the limits like any other, and is tried once. Read its entry for the outcome.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/TestSmsRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmsEntryResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/sms/{id}:
    get:
      operationId: getSms
      tags:
      - SMS
      summary: Read what became of a text message
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read what became of a text message.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmsEntryResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/smtp-server:
    get:
      operationId: getSmtpServer
      tags:
      - Mail
      summary: Read the application's own SMTP server
      description: Read the application's own SMTP server.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmtpServerResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    put:
      operationId: setSmtpServer
      tags:
      - Mail
      summary: Give the application its own SMTP server
      description: From now on it takes all the application's mail, also what is already queued.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/SetSmtpServerRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SmtpServerResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteSmtpServer
      tags:
      - Mail
      summary: Go back to the instance's mail server
      description: Go back to the instance's mail server.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/statistics:
    get:
      operationId: getStatistics
      tags:
      - Audit log
      summary: Count users, factors and sign-ins
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Count users, factors and sign-ins.
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/StatisticsResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users:
    post:
      operationId: createUser
      tags:
      - Users
      summary: Create a user
      description: Works while registration is closed, needs no password and signs nobody in.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          description: |-
            - `email_taken`: Another user has this address.
            - `username_taken`: Another user has this username.
            - `phone_taken`: Another user has this phone number.
          x-error-codes:
          - email_taken
          - username_taken
          - phone_taken
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listUsers
      tags:
      - Users
      summary: List and search users
      description: Newest first. `q` finds a user's id or `external_id`, and the start of an address, phone number, username, name or last name (up to 1,000 of each). Among the newest 5,000 users it also finds text anywhere in those.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: q
        schema:
          type: string
        in: query
        required: false
        description: Text to search for.
      - name: status
        schema:
          $ref: '#/components/schemas/UserStatus'
        in: query
        required: false
        description: Only users with this status.
      - name: factor
        schema:
          $ref: '#/components/schemas/FactorFilter'
        in: query
        required: false
        description: A kind of second factor.
      - name: email_verified
        schema:
          type: boolean
        in: query
        required: false
        description: Only users who have an address, and whose address is verified or is not.
      - name: is_anonymous
        schema:
          type: boolean
        in: query
        required: false
        description: Only anonymous users, or only the others.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/invite:
    post:
      operationId: inviteUser
      tags:
      - Users
      summary: Invite a user
      description: Creates the user, also while registration is closed, and mails a link that works for 7 days. Its token is for `reset-password`; or, where there are no passwords, for `magic-link/verify`. Until the user has taken it, inviting again sends another.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/InviteUserRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - user_disabled
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          $ref: '#/components/responses/email_taken'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}:
    get:
      operationId: getUser
      tags:
      - Users
      summary: Read a user
      description: Read a user.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateUser
      tags:
      - Users
      summary: Change, disable or enable a user
      description: Change, disable or enable a user.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UserRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/UserResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `weak_password`: The new password breaks a rule; the message says which.
          x-error-codes:
          - invalid_json
          - validation_error
          - weak_password
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '409':
          description: |-
            - `email_taken`: Another user has this address.
            - `username_taken`: Another user has this username.
            - `phone_taken`: Another user has this phone number.
          x-error-codes:
          - email_taken
          - username_taken
          - phone_taken
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteUser
      tags:
      - Users
      summary: Delete a user
      description: Sessions and factors go too. Audit events stay until their retention ends. An organization's last owner cannot be deleted.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/grants:
    get:
      operationId: listUserGrants
      tags:
      - Clients
      summary: List the clients that a user is signed in to
      description: All on one page, the one that was used last first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OauthGrantListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/grants/{client}:
    delete:
      operationId: revokeUserGrant
      tags:
      - Clients
      summary: End a user's grants to a client
      description: The client's tokens for this user stop working, and it gets a logout token.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: client
        schema:
          type: string
        in: path
        required: true
        description: The client's `id` or `client_id`.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/identities:
    get:
      operationId: listUserIdentities
      tags:
      - Identities
      summary: List a user's identities
      description: Oldest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/IdentityListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/identities/{identity_id}:
    delete:
      operationId: unlinkUserIdentity
      tags:
      - Identities
      summary: Unlink a user's identity
      description: It is refused if no way in would be left. The sessions that began with an outside identity end; for a directory, those that began with a password.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: identity_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The identity's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/impersonate:
    post:
      operationId: impersonateUser
      tags:
      - Users
      summary: Impersonate a user
      description: Needs the setting `impersonation_enabled`. At Keyward the token can only read. The user sees it among their sessions.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/ImpersonateRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ImpersonationResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - user_disabled
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/mfa:
    get:
      operationId: getUserMfa
      tags:
      - Users
      summary: Read a user's second factors
      description: Read a user's second factors.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MfaStatusResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: resetUserMfa
      tags:
      - Users
      summary: Reset a user's second factors
      description: For a user who has lost them all. Removes every factor and backup code without a proof, signs the user out and tells them by mail.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MfaStatusResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/mfa/{factor}:
    delete:
      operationId: removeUserFactor
      tags:
      - Users
      summary: Remove one kind of second factor
      description: Without a proof; `passkey` removes them all. The user stays signed in and is told by mail. It is refused if it would leave them without a required factor or a way in.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: factor
        schema:
          $ref: '#/components/schemas/Factor'
        in: path
        required: true
        description: A kind of second factor.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/MfaStatusResponse'
        '400':
          description: |-
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `mfa_not_enabled`: The user does not have this factor, or has not started to enroll it.
          x-error-codes:
          - validation_error
          - mfa_not_enabled
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/organizations:
    get:
      operationId: listUserOrganizations
      tags:
      - Organizations
      summary: List a user's organizations
      description: All of them, oldest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/OwnOrganizationListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/password-reset:
    post:
      operationId: sendUserPasswordReset
      tags:
      - Users
      summary: Mail a user a password reset link
      description: Mail a user a password reset link.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MailUserRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - user_disabled
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/sessions:
    get:
      operationId: listUserSessions
      tags:
      - Users
      summary: List a user's sessions
      description: Newest first.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SessionListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: revokeUserSessions
      tags:
      - Users
      summary: Sign a user out everywhere
      description: Sign a user out everywhere.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/RevokedSessionsResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/sessions/{session_id}:
    delete:
      operationId: revokeUserSession
      tags:
      - Users
      summary: End one of a user's sessions
      description: End one of a user's sessions.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: session_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The session's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/unlock:
    post:
      operationId: unlockUser
      tags:
      - Users
      summary: Unlock a user
      description: Ends the waits that wrong passwords and codes have started.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/users/{id}/verification-email:
    post:
      operationId: sendUserVerification
      tags:
      - Users
      summary: Mail a user a verification link
      description: Mail a user a verification link.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/MailUserRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
            - `email_required`: The user has no email address.
            - `already_verified`: The address is verified already.
          x-error-codes:
          - invalid_json
          - validation_error
          - email_required
          - already_verified
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `user_disabled`: The user is disabled.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - user_disabled
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          description: |-
            - `not_found`: There is no such route or thing.
            - `user_not_found`: The application has no such user.
          x-error-codes:
          - not_found
          - user_not_found
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks:
    post:
      operationId: createWebhook
      tags:
      - Webhooks
      summary: Create a webhook
      description: An application can have 10.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/CreateWebhookRequest'
        required: true
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '201':
          description: Created.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewWebhookResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    get:
      operationId: listWebhooks
      tags:
      - Webhooks
      summary: List the webhooks
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: List the webhooks.
      parameters:
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks/{id}:
    get:
      operationId: getWebhook
      tags:
      - Webhooks
      summary: Read a webhook
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      description: Read a webhook.
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    patch:
      operationId: updateWebhook
      tags:
      - Webhooks
      summary: Change a webhook
      description: Change a webhook.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/UpdateWebhookRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/WebhookResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
    delete:
      operationId: deleteWebhook
      tags:
      - Webhooks
      summary: Delete a webhook
      description: Its deliveries go too, sent or not.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/SuccessResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks/{id}/deliveries:
    get:
      operationId: listDeliveries
      tags:
      - Webhooks
      summary: Read a webhook's delivery log
      description: Newest first, for up to 30 days.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: limit
        schema:
          type: integer
          minimum: 0
        in: query
        required: false
        description: How many to return, from 1 to 200; 50 if left out.
      - name: cursor
        schema:
          type: string
        in: query
        required: false
        description: The `next_cursor` of the page before.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryListResponse'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          $ref: '#/components/responses/mfa_setup_required'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks/{id}/deliveries/{delivery_id}/retry:
    post:
      operationId: retryDelivery
      tags:
      - Webhooks
      summary: Send a delivery again now
      description: Send a delivery again now.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - name: delivery_id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The delivery's id.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks/{id}/rotate-secret:
    post:
      operationId: rotateWebhookSecret
      tags:
      - Webhooks
      summary: Replace a webhook's secret
      description: During the grace each request has two signatures, so the receiver may know either secret.
      requestBody:
        content:
          application/json:
            schema:
              $ref: '#/components/schemas/RotateSecretRequest'
        required: false
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/NewWebhookResponse'
        '400':
          description: |-
            - `invalid_json`: The body is not a JSON object sent as `application/json`.
            - `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.
          x-error-codes:
          - invalid_json
          - validation_error
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
  /v1/webhooks/{id}/test:
    post:
      operationId: testWebhook
      tags:
      - Webhooks
      summary: Send a test event
      description: Queues an event of the type `webhook.test`.
      security:
      - ApplicationKey: []
        ApplicationSecret: []
      - ApplicationKey: []
        OperatorToken: []
      parameters:
      - name: id
        schema:
          type: string
          format: uuid
        in: path
        required: true
        description: The id of the thing that the path names.
      - $ref: '#/components/parameters/EndUserIp'
      - $ref: '#/components/parameters/EndUserAgent'
      responses:
        '200':
          description: Success.
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/DeliveryResponse'
          headers:
            X-RateLimit-Limit:
              $ref: '#/components/headers/RateLimitLimit'
            X-RateLimit-Remaining:
              $ref: '#/components/headers/RateLimitRemaining'
            X-RateLimit-Reset:
              $ref: '#/components/headers/RateLimitReset'
        '400':
          $ref: '#/components/responses/validation_error'
        '401':
          $ref: '#/components/responses/unauthorized'
        '403':
          description: |-
            - `forbidden`: A setting or a rule forbids this; the message says which.
            - `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.
          x-error-codes:
          - forbidden
          - mfa_setup_required
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/ErrorResponse'
        '404':
          $ref: '#/components/responses/not_found'
        '413':
          $ref: '#/components/responses/payload_too_large'
        '429':
          $ref: '#/components/responses/rate_limit_exceeded'
        '500':
          $ref: '#/components/responses/internal_error'
        '503':
          $ref: '#/components/responses/unavailable'
components:
  securitySchemes:
    ApplicationKey:
      type: apiKey
      in: header
      name: X-Application-Key
      description: The application's public key, `za_pub_…`.
    ApplicationSecret:
      type: apiKey
      in: header
      name: X-Application-Secret
      description: The application's secret key, `za_sec_…`. It belongs on a server only.
    AccessToken:
      type: http
      scheme: bearer
      bearerFormat: JWT
      description: A user's access token.
    OperatorToken:
      type: http
      scheme: bearer
      description: An operator's token, from the dashboard or from `keyward operator token`.
  parameters:
    EndUserIp:
      name: X-End-User-IP
      in: header
      description: The IP address of the person you act for. Throttling, sessions and the audit log use it.
      schema:
        type: string
        example: 203.0.113.7
    EndUserAgent:
      name: X-End-User-Agent
      in: header
      description: The user agent of the person you act for, shown in their lists of sessions and devices.
      schema:
        type: string
        example: Mozilla/5.0
  headers:
    RetryAfter:
      description: Seconds to wait.
      required: true
      schema:
        type: integer
    RateLimitLimit:
      description: Requests allowed in a minute, when the request counted against a rate limit.
      schema:
        type: integer
    RateLimitRemaining:
      description: Requests left in this minute.
      schema:
        type: integer
    RateLimitReset:
      description: When the minute ends, in seconds since 1970.
      schema:
        type: integer
  responses:
    account_exists:
      description: '- `account_exists`: An account has the identity''s address, and linking them unasked is not safe. Its user signs in, then links it.'
      x-error-codes:
      - account_exists
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    connection_failed:
      description: '- `connection_failed`: An outside provider, a directory or a DNS server is down, slow or set up wrongly; the message says how.'
      x-error-codes:
      - connection_failed
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    email_not_verified:
      description: '- `email_not_verified`: The application requires a verified address. A sign-in has mailed a link, if there is an account.'
      x-error-codes:
      - email_not_verified
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    email_taken:
      description: '- `email_taken`: Another user has this address.'
      x-error-codes:
      - email_taken
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    forbidden:
      description: '- `forbidden`: A setting or a rule forbids this; the message says which.'
      x-error-codes:
      - forbidden
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    identity_taken:
      description: '- `identity_taken`: Another user has linked this identity.'
      x-error-codes:
      - identity_taken
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    internal_error:
      description: '- `internal_error`: A fault in the server; its log has the cause under the request id.'
      x-error-codes:
      - internal_error
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    mfa_already_enabled:
      description: '- `mfa_already_enabled`: The user has this factor already.'
      x-error-codes:
      - mfa_already_enabled
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    mfa_setup_required:
      description: '- `mfa_setup_required`: The application or the organization requires a second factor, which this session has not enrolled or passed.'
      x-error-codes:
      - mfa_setup_required
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    not_found:
      description: '- `not_found`: There is no such route or thing.'
      x-error-codes:
      - not_found
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    payload_too_large:
      description: '- `payload_too_large`: The body is larger than 1 MiB.'
      x-error-codes:
      - payload_too_large
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    phone_taken:
      description: '- `phone_taken`: Another user has this phone number.'
      x-error-codes:
      - phone_taken
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    rate_limit_exceeded:
      description: '- `rate_limit_exceeded`: Too many requests, failures, mails or text messages; wait `details.retry_after` seconds.'
      x-error-codes:
      - rate_limit_exceeded
      headers:
        Retry-After:
          $ref: '#/components/headers/RetryAfter'
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    unauthorized:
      description: '- `unauthorized`: The application key, application secret or operator token is missing or wrong.'
      x-error-codes:
      - unauthorized
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    unavailable:
      description: '- `unavailable`: The server is overloaded or cannot reach its database; try again.'
      x-error-codes:
      - unavailable
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    user_disabled:
      description: '- `user_disabled`: The user is disabled.'
      x-error-codes:
      - user_disabled
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    user_not_found:
      description: '- `user_not_found`: The application has no such user.'
      x-error-codes:
      - user_not_found
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    username_taken:
      description: '- `username_taken`: Another user has this username.'
      x-error-codes:
      - username_taken
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
    validation_error:
      description: '- `validation_error`: A field, parameter or setting is missing or wrong; see `details.field`.'
      x-error-codes:
      - validation_error
      content:
        application/json:
          schema:
            $ref: '#/components/schemas/ErrorResponse'
  schemas:
    AddDomainRequest:
      type: object
      description: A domain to claim.
      required:
      - domain
      properties:
        domain:
          type: string
          description: Such as `example.com`.
          example: initech.example
        auto_join:
          type: boolean
          description: Whether users with a verified address there join by themselves; false if left out.
          example: false
        verified:
          type: boolean
          description: 'For the application only: its word in place of a DNS record.'
          example: false
    AddOrganizationMemberRequest:
      type: object
      description: A user to add.
      required:
      - user_id
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        roles:
          type: array
          description: Their roles there; `member` if left out.
          items:
            type: string
          example:
          - member
    AnonymousRequest:
      type: object
      description: A user who has no credential yet.
      properties:
        device_id:
          type: string
          description: It signs the same user in again, so make it long and random, and keep it like a password. Without one, each call makes a new user.
          example: 8f14e45f-ceea-467f-a8d5-3b1c9e7d2a60
        name:
          type: string
          description: A name to show, if the user is new.
          example: Example User
        metadata:
          description: Free-form data of at most 16 KiB, if the user is new.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
    AnswerInvitationRequest:
      type: object
      description: Names an invitation by one of these.
      properties:
        token:
          type: string
          description: From the mail. It proves the mailbox, and so verifies the user's address when they accept.
          example: zoi_Xq3vT8mZ
        invitation_id:
          type: string
          format: uuid
          description: From the list, for a user whose address is verified.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    Application:
      type: object
      description: A tenant, with its own users, keys and settings.
      required:
      - id
      - name
      - slug
      - public_key
      - issuer
      - jwks_url
      - settings
      - signing_key_id
      - created_at
      - previous_secret_expires_at
      - logo_url
      properties:
        id:
          type: string
          format: uuid
          description: The application's id, which is the `aud` claim of its tokens.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: The name that users see in mail and authenticator apps.
          example: Acme
        slug:
          type: string
          description: The application's name in URLs. It never changes.
          example: acme
        public_key:
          type: string
          description: The value of `X-Application-Key`. It may be published.
          example: za_pub_Xq3vT8mZ
        issuer:
          type: string
          description: The `iss` claim of its tokens.
          example: https://auth.example.com/apps/acme
        jwks_url:
          type: string
          description: Where the keys that verify its tokens are.
          example: https://auth.example.com/apps/acme/.well-known/jwks.json
        settings:
          $ref: '#/components/schemas/ApplicationSettings'
        signing_key_id:
          type: string
          description: The `kid` of the key that signs new tokens.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret works.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When the application was created.
          example: 2026-01-15T10:00:00.000Z
        logo_url:
          type: string
          description: Where its logo is served.
          nullable: true
          example: https://auth.example.com/apps/acme/logo.png?v=5d2f8e6b7a109c41
        test_of:
          type: string
          format: uuid
          description: 'In a test environment: the id of its live application.'
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    ApplicationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Application'
        meta:
          $ref: '#/components/schemas/Meta'
    ApplicationSettings:
      type: object
      description: How an application behaves.
      required:
      - session_duration_minutes
      - refresh_token_duration_days
      - allowed_origins
      - redirect_uris
      - mfa_policy
      - mfa_methods
      - remember_device_days
      - webauthn_origins
      - magic_link_enabled
      - registration_enabled
      - password_login_enabled
      - password_min_length
      - password_require_uppercase
      - password_require_lowercase
      - password_require_numbers
      - password_require_special
      - rate_limit_per_minute
      - address_rate_limit_per_minute
      - audit_retention_days
      - compatibility
      - compat_reveal
      - hostnames
      - require_verified_email
      - session_max_days
      - hosted_pages_enabled
      - default_locale
      - proof_of_work_threshold
      - dynamic_registration_enabled
      - forward_auth_origins
      - forward_auth_roles
      - custom_claims
      - organization_creation
      - email_otp_enabled
      - phone_login_enabled
      - sms_countries
      - sms_daily_limit
      - anonymous_enabled
      - anonymous_retention_days
      - password_disallow_breached
      - impersonation_enabled
      - new_device_mail_enabled
      - webauthn_rp_id
      - mail_from
      - brand_color
      - terms_url
      - privacy_url
      - custom_domain
      properties:
        session_duration_minutes:
          type: integer
          description: Lifetime of an access token, from 1 minute to 7 days.
          minimum: 0
          example: 60
        refresh_token_duration_days:
          type: integer
          description: How long a session lasts after its last refresh, from 1 to 365 days.
          minimum: 0
          example: 14
        allowed_origins:
          type: array
          description: Origins whose pages may call the routes that need no secret.
          items:
            type: string
          example:
          - https://app.example.com
        redirect_uris:
          type: array
          description: The URLs that a `redirect_url` may be.
          items:
            type: string
          example:
          - https://app.example.com/callback
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        mfa_methods:
          type: array
          description: The factors that users may enroll and use.
          items:
            $ref: '#/components/schemas/Factor'
        remember_device_days:
          type: integer
          description: How long a remembered device skips the second factor, up to 365 days. 0 turns it off.
          minimum: 0
          example: 30
        webauthn_rp_id:
          type: string
          description: The domain that passkeys are bound to. Changing it makes existing passkeys unusable.
          nullable: true
          example: example.com
        webauthn_origins:
          type: array
          description: Web origins and `android:apk-key-hash:…` origins that may use passkeys. Those on another domain than the RP ID must also be in its `/.well-known/webauthn`.
          items:
            type: string
          example:
          - https://app.example.com
        magic_link_enabled:
          type: boolean
          description: Whether users may sign in through a mailed link.
          example: false
        registration_enabled:
          type: boolean
          description: Whether people may create their own accounts.
          example: true
        password_login_enabled:
          type: boolean
          description: Whether users may register and sign in with a password.
          example: true
        password_min_length:
          type: integer
          description: Fewest characters in a new password, from 6 to 128.
          minimum: 0
          example: 8
        password_require_uppercase:
          type: boolean
          description: Whether a new password needs a capital letter.
          example: false
        password_require_lowercase:
          type: boolean
          description: Whether a new password needs a small letter.
          example: false
        password_require_numbers:
          type: boolean
          description: Whether a new password needs a digit.
          example: false
        password_require_special:
          type: boolean
          description: Whether a new password needs a character that is neither a letter nor a digit.
          example: false
        rate_limit_per_minute:
          type: integer
          description: Requests a minute, on each node, that hash a password or start a sign-in; and, counted apart, writes without the secret. 0 is no limit.
          minimum: 0
          example: 6000
        address_rate_limit_per_minute:
          type: integer
          description: The same limit for one end user's IP address.
          minimum: 0
          example: 300
        mail_from:
          type: string
          description: The sender address of this application's mail, in place of the server's. Only an owner can change it.
          nullable: true
          example: accounts@example.com
        audit_retention_days:
          type: integer
          description: How long audit events are kept, from 1 to 3650 days.
          minimum: 0
          example: 90
        compatibility:
          $ref: '#/components/schemas/Compatibility'
        compat_reveal:
          type: boolean
          description: Whether the compatible API says which accounts exist and shows live TOTP secrets, as its older versions do.
          example: false
        hostnames:
          type: array
          description: Hosts at which the compatible API is served under plain `/api`.
          items:
            type: string
          example:
          - auth.example.com
        require_verified_email:
          type: boolean
          description: Whether a user who has an address gets no tokens and no factor until it is verified.
          example: false
        session_max_days:
          type: integer
          description: How long a session lasts after its sign-in however it is used, up to 3650 days. 0 is no limit.
          minimum: 0
          example: 0
        hosted_pages_enabled:
          type: boolean
          description: Whether Keyward serves pages for signing in, signing up and managing an account, below the issuer.
          example: false
        brand_color:
          type: string
          description: The colour of buttons and links on pages and in mail, as `#rrggbb`.
          nullable: true
          example: '#3b4cca'
        default_locale:
          type: string
          description: 'The language of pages and mail where neither the user nor the browser names one: `en`, `de`, `fr`, `es`, `pt`, `ja` or `zh`.'
          example: en
        terms_url:
          type: string
          description: Terms that the hosted pages link to.
          nullable: true
          example: https://app.example.com/terms
        privacy_url:
          type: string
          description: A privacy notice that the hosted pages link to.
          nullable: true
          example: https://app.example.com/privacy
        custom_domain:
          type: string
          description: A host of the application's own for its pages. It makes the issuer `https://{custom_domain}`. Only an owner can change it.
          nullable: true
          example: login.example.com
        proof_of_work_threshold:
          type: integer
          description: How many sign-ups and mailed links the hosted pages take in a minute, on each node, before they demand a proof of work. 0 is never.
          minimum: 0
          example: 30
        dynamic_registration_enabled:
          type: boolean
          description: Whether OAuth clients may register themselves, by dynamic registration or a metadata document. Users are always asked before such a client gets anything.
          example: false
        forward_auth_origins:
          type: array
          description: The sites that forward auth protects, as origins such as `https://wiki.example.com`.
          items:
            type: string
          example:
          - https://wiki.example.com
        forward_auth_roles:
          description: 'From one of `forward_auth_origins` to the roles of which its visitors need one: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any.'
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        custom_claims:
          description: 'From a claim''s name to its path in a user, such as `{"plan": "app_metadata.plan"}`. Together they can take 1,000 bytes of a token.'
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        organization_creation:
          $ref: '#/components/schemas/OrganizationCreation'
        email_otp_enabled:
          type: boolean
          description: Whether users may sign in, and up, with a mailed code.
          example: false
        phone_login_enabled:
          type: boolean
          description: Whether users may sign in, and up, with a code by SMS.
          example: false
        sms_countries:
          type: array
          description: The countries that SMS may go to, such as `DE` or `US`. With exactly one, its numbers need no country code.
          items:
            type: string
          example:
          - DE
        sms_daily_limit:
          type: integer
          description: Text messages in a day, from 1 to 1,000,000. Second-factor codes to enrolled users are counted apart, against the same figure.
          minimum: 0
          example: 500
        anonymous_enabled:
          type: boolean
          description: Whether the backend may sign in users who have no credential yet.
          example: false
        anonymous_retention_days:
          type: integer
          description: How long an anonymous user without a session is kept after they were last seen, from 1 to 3650 days.
          minimum: 0
          example: 30
        password_disallow_breached:
          type: boolean
          description: Whether a new password is refused if it is known from a breach.
          example: false
        impersonation_enabled:
          type: boolean
          description: Whether the backend and admins may get a short-lived token of any user.
          example: false
        new_device_mail_enabled:
          type: boolean
          description: Whether users are mailed after a sign-in from a new browser or network.
          example: false
    ApplicationSettingsRequest:
      type: object
      description: Settings that are left out stay as they are, or get their default.
      properties:
        session_duration_minutes:
          type: integer
          description: Lifetime of an access token, from 1 minute to 7 days.
          minimum: 0
          example: 60
        refresh_token_duration_days:
          type: integer
          description: How long a session lasts after its last refresh, from 1 to 365 days.
          minimum: 0
          example: 14
        allowed_origins:
          type: array
          description: Origins whose pages may call the routes that need no secret.
          items:
            type: string
          example:
          - https://app.example.com
        redirect_uris:
          type: array
          description: The URLs that a `redirect_url` may be.
          items:
            type: string
          example:
          - https://app.example.com/callback
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        mfa_methods:
          type: array
          description: The factors that users may enroll and use.
          items:
            $ref: '#/components/schemas/Factor'
        remember_device_days:
          type: integer
          description: How long a remembered device skips the second factor, up to 365 days. 0 turns it off.
          minimum: 0
          example: 30
        webauthn_rp_id:
          type: string
          description: The domain that passkeys are bound to. Changing it makes existing passkeys unusable.
          nullable: true
          example: example.com
        webauthn_origins:
          type: array
          description: Web origins and `android:apk-key-hash:…` origins that may use passkeys. Those on another domain than the RP ID must also be in its `/.well-known/webauthn`.
          items:
            type: string
          example:
          - https://app.example.com
        magic_link_enabled:
          type: boolean
          description: Whether users may sign in through a mailed link.
          example: false
        registration_enabled:
          type: boolean
          description: Whether people may create their own accounts.
          example: true
        password_login_enabled:
          type: boolean
          description: Whether users may register and sign in with a password.
          example: true
        password_min_length:
          type: integer
          description: Fewest characters in a new password, from 6 to 128.
          minimum: 0
          example: 8
        password_require_uppercase:
          type: boolean
          description: Whether a new password needs a capital letter.
          example: false
        password_require_lowercase:
          type: boolean
          description: Whether a new password needs a small letter.
          example: false
        password_require_numbers:
          type: boolean
          description: Whether a new password needs a digit.
          example: false
        password_require_special:
          type: boolean
          description: Whether a new password needs a character that is neither a letter nor a digit.
          example: false
        rate_limit_per_minute:
          type: integer
          description: Requests a minute, on each node, that hash a password or start a sign-in; and, counted apart, writes without the secret. 0 is no limit.
          minimum: 0
          example: 6000
        address_rate_limit_per_minute:
          type: integer
          description: The same limit for one end user's IP address.
          minimum: 0
          example: 300
        mail_from:
          type: string
          description: The sender address of this application's mail, in place of the server's. Only an owner can change it.
          nullable: true
          example: accounts@example.com
        audit_retention_days:
          type: integer
          description: How long audit events are kept, from 1 to 3650 days.
          minimum: 0
          example: 90
        compatibility:
          $ref: '#/components/schemas/Compatibility'
        compat_reveal:
          type: boolean
          description: Whether the compatible API says which accounts exist and shows live TOTP secrets, as its older versions do.
          example: false
        hostnames:
          type: array
          description: Hosts at which the compatible API is served under plain `/api`.
          items:
            type: string
          example:
          - auth.example.com
        require_verified_email:
          type: boolean
          description: Whether a user who has an address gets no tokens and no factor until it is verified.
          example: false
        session_max_days:
          type: integer
          description: How long a session lasts after its sign-in however it is used, up to 3650 days. 0 is no limit.
          minimum: 0
          example: 0
        hosted_pages_enabled:
          type: boolean
          description: Whether Keyward serves pages for signing in, signing up and managing an account, below the issuer.
          example: false
        brand_color:
          type: string
          description: The colour of buttons and links on pages and in mail, as `#rrggbb`.
          nullable: true
          example: '#3b4cca'
        default_locale:
          type: string
          description: 'The language of pages and mail where neither the user nor the browser names one: `en`, `de`, `fr`, `es`, `pt`, `ja` or `zh`.'
          example: en
        terms_url:
          type: string
          description: Terms that the hosted pages link to.
          nullable: true
          example: https://app.example.com/terms
        privacy_url:
          type: string
          description: A privacy notice that the hosted pages link to.
          nullable: true
          example: https://app.example.com/privacy
        custom_domain:
          type: string
          description: A host of the application's own for its pages. It makes the issuer `https://{custom_domain}`. Only an owner can change it.
          nullable: true
          example: login.example.com
        proof_of_work_threshold:
          type: integer
          description: How many sign-ups and mailed links the hosted pages take in a minute, on each node, before they demand a proof of work. 0 is never.
          minimum: 0
          example: 30
        dynamic_registration_enabled:
          type: boolean
          description: Whether OAuth clients may register themselves, by dynamic registration or a metadata document. Users are always asked before such a client gets anything.
          example: false
        forward_auth_origins:
          type: array
          description: The sites that forward auth protects, as origins such as `https://wiki.example.com`.
          items:
            type: string
          example:
          - https://wiki.example.com
        forward_auth_roles:
          description: 'From one of `forward_auth_origins` to the roles of which its visitors need one: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any.'
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        custom_claims:
          description: 'From a claim''s name to its path in a user, such as `{"plan": "app_metadata.plan"}`. Together they can take 1,000 bytes of a token.'
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        organization_creation:
          $ref: '#/components/schemas/OrganizationCreation'
        email_otp_enabled:
          type: boolean
          description: Whether users may sign in, and up, with a mailed code.
          example: false
        phone_login_enabled:
          type: boolean
          description: Whether users may sign in, and up, with a code by SMS.
          example: false
        sms_countries:
          type: array
          description: The countries that SMS may go to, such as `DE` or `US`. With exactly one, its numbers need no country code.
          items:
            type: string
          example:
          - DE
        sms_daily_limit:
          type: integer
          description: Text messages in a day, from 1 to 1,000,000. Second-factor codes to enrolled users are counted apart, against the same figure.
          minimum: 0
          example: 500
        anonymous_enabled:
          type: boolean
          description: Whether the backend may sign in users who have no credential yet.
          example: false
        anonymous_retention_days:
          type: integer
          description: How long an anonymous user without a session is kept after they were last seen, from 1 to 3650 days.
          minimum: 0
          example: 30
        password_disallow_breached:
          type: boolean
          description: Whether a new password is refused if it is known from a breach.
          example: false
        impersonation_enabled:
          type: boolean
          description: Whether the backend and admins may get a short-lived token of any user.
          example: false
        new_device_mail_enabled:
          type: boolean
          description: Whether users are mailed after a sign-in from a new browser or network.
          example: false
    ApplicationSummary:
      type: object
      description: An application in a list.
      required:
      - id
      - name
      - slug
      - public_key
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The application's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: The name that users see in mail and authenticator apps.
          example: Acme
        slug:
          type: string
          description: The application's name in URLs.
          example: acme
        public_key:
          type: string
          description: The value of `X-Application-Key`.
          example: za_pub_Xq3vT8mZ
        created_at:
          type: string
          format: date-time
          description: When the application was created.
          example: 2026-01-15T10:00:00.000Z
    ApplicationSummaryListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/ApplicationSummary'
        meta:
          $ref: '#/components/schemas/ListMeta'
    ApplicationWithSecret:
      type: object
      description: An application and its new secret.
      required:
      - id
      - name
      - slug
      - public_key
      - issuer
      - jwks_url
      - settings
      - signing_key_id
      - created_at
      - secret_key
      - previous_secret_expires_at
      - logo_url
      properties:
        id:
          type: string
          format: uuid
          description: The application's id, which is the `aud` claim of its tokens.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: The name that users see in mail and authenticator apps.
          example: Acme
        slug:
          type: string
          description: The application's name in URLs. It never changes.
          example: acme
        public_key:
          type: string
          description: The value of `X-Application-Key`. It may be published.
          example: za_pub_Xq3vT8mZ
        issuer:
          type: string
          description: The `iss` claim of its tokens.
          example: https://auth.example.com/apps/acme
        jwks_url:
          type: string
          description: Where the keys that verify its tokens are.
          example: https://auth.example.com/apps/acme/.well-known/jwks.json
        settings:
          $ref: '#/components/schemas/ApplicationSettings'
        signing_key_id:
          type: string
          description: The `kid` of the key that signs new tokens.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret works.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When the application was created.
          example: 2026-01-15T10:00:00.000Z
        logo_url:
          type: string
          description: Where its logo is served.
          nullable: true
          example: https://auth.example.com/apps/acme/logo.png?v=5d2f8e6b7a109c41
        test_of:
          type: string
          format: uuid
          description: 'In a test environment: the id of its live application.'
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        secret_key:
          type: string
          description: The value of `X-Application-Secret`. It is shown only here.
          example: za_sec_Xq3vT8mZ
    ApplicationWithSecretResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ApplicationWithSecret'
        meta:
          $ref: '#/components/schemas/Meta'
    CapturedMessage:
      type: object
      description: A mail or text message that was kept in place of being sent.
      required:
      - id
      - channel
      - recipient
      - kind
      - text
      - created_at
      - subject
      - html
      - link
      - code
      properties:
        id:
          type: string
          format: uuid
          description: The id of its entry in the mail or SMS log.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        channel:
          $ref: '#/components/schemas/MessageChannel'
        recipient:
          type: string
          description: The address or phone number that it is for.
          example: user@example.com
        kind:
          type: string
          description: As in those logs, such as `password_reset` or `sign_in_code`.
          example: sign_in_code
        subject:
          type: string
          description: A mail's subject.
          nullable: true
          example: Your Acme sign-in code
        text:
          type: string
          description: Its plain text.
          example: 'Enter this code in Acme: 482913'
        html:
          type: string
          description: A mail's HTML part.
          nullable: true
          example: <p>Enter this code in Acme:</p><p>482913</p>
        link:
          type: string
          description: The link in it.
          nullable: true
          example: https://app.example.com/reset?token=zpr_Xq3vT8mZ
        code:
          type: string
          description: The code in it.
          nullable: true
          example: '492817'
        created_at:
          type: string
          format: date-time
          description: When it would have been sent.
          example: 2026-01-15T10:00:00.000Z
    CapturedMessageListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/CapturedMessage'
        meta:
          $ref: '#/components/schemas/ListMeta'
    ChallengeMethod:
      type: string
      description: A way to answer an MFA challenge. `sms` comes only in an application that has had it in `mfa_methods`.
      enum:
      - totp
      - email
      - passkey
      - backup_code
      - sms
    ChangeEmailRequest:
      type: object
      description: The address to change to. A proof stands in for a recent authentication.
      required:
      - email
      properties:
        email:
          type: string
          description: The new address.
          example: user@example.com
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`. Without it the link opens a built-in page.
          example: https://app.example.com/callback
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    ChangePasswordRequest:
      type: object
      description: The old password and the new. A session that has not passed the user's factor adds a proof.
      required:
      - current_password
      - new_password
      properties:
        current_password:
          type: string
          description: A wrong one counts like a failed sign-in.
          example: tulip-anchor-marble
        new_password:
          type: string
          description: Taken as it is, spaces included.
          example: violet-harbor-lantern
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    ClientSource:
      type: string
      description: 'Who made a client: an admin, the client itself by dynamic registration, or its metadata document.'
      enum:
      - admin
      - registration
      - document
    ClientType:
      type: string
      description: A `confidential` client runs on a server and proves who it is. A `public` one runs in a browser or on a device, and must use PKCE.
      enum:
      - confidential
      - public
    CodeSent:
      type: object
      description: A code is on its way. It replaces any earlier one.
      required:
      - success
      - expires_in
      properties:
        success:
          type: boolean
          description: Always true.
          example: true
        expires_in:
          type: integer
          description: Seconds until the code expires.
          example: 300
    CodeSentResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/CodeSent'
        meta:
          $ref: '#/components/schemas/Meta'
    Compatibility:
      type: string
      description: Another system whose authentication API the application serves as well.
      enum:
      - none
      - zou
      - zipline
    ConfirmEmailCodeRequest:
      type: object
      description: The first mailed code.
      required:
      - user_id
      - code
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        code:
          type: string
          description: The six digits from the mail.
          example: '492817'
    ConfirmPhoneRequest:
      type: object
      description: The code that went to the new number.
      required:
      - code
      properties:
        code:
          type: string
          description: The six digits from the message.
          example: '492817'
    ConfirmSmsCodeRequest:
      type: object
      description: The first code by SMS.
      required:
      - user_id
      - code
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        code:
          type: string
          description: The six digits from the message.
          example: '492817'
    ConfirmTotpRequest:
      type: object
      description: The first code from a new authenticator app.
      required:
      - user_id
      - totp_code
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        totp_code:
          type: string
          description: The code that the app shows. Spaces and dashes are ignored.
          example: '492817'
    ConfirmedEmail:
      type: object
      description: An address was confirmed.
      required:
      - success
      - user
      properties:
        success:
          type: boolean
          description: Always true.
          example: true
        user:
          $ref: '#/components/schemas/User'
    ConfirmedEmailResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ConfirmedEmail'
        meta:
          $ref: '#/components/schemas/Meta'
    Connection:
      type: object
      description: An outside provider or a directory that users can sign in through. A setting that its provider has no use for is null, false or empty.
      required:
      - id
      - name
      - provider
      - has_secret
      - display_name
      - enabled
      - trust_email
      - always_register
      - scopes
      - audiences
      - hosted_domains
      - tenants
      - start_tls
      - created_at
      - updated_at
      - callback_url
      - client_id
      - issuer
      - authorization_url
      - token_url
      - userinfo_url
      - jwks_url
      - team_id
      - key_id
      - url
      - ca_certificate
      - bind_dn
      - base_dn
      - user_filter
      - subject_attribute
      - email_attribute
      properties:
        id:
          type: string
          format: uuid
          description: The connection's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: What paths call it.
          example: google
        provider:
          $ref: '#/components/schemas/ConnectionProvider'
        callback_url:
          type: string
          description: The redirect URI to give the provider, for the hosted pages and for tests. Null for a directory.
          nullable: true
          example: https://auth.example.com/apps/acme/callback/google
        has_secret:
          type: boolean
          description: Whether its `client_secret`, `private_key` or `bind_password` is set. That is never read back.
          example: false
        display_name:
          type: string
          description: What users see on its button.
          example: Google
        enabled:
          type: boolean
          description: Whether users can sign in through it.
          example: true
        trust_email:
          type: boolean
          description: Whether an address that it has verified is enough to sign in to the account that has verified the same.
          example: false
        always_register:
          type: boolean
          description: Whether it makes new users even while `registration_enabled` is off.
          example: false
        client_id:
          type: string
          description: From the provider. For Apple, the Services ID.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        issuer:
          type: string
          description: The issuer of an `oidc` provider; for any other, one in place of its usual, such as a GitLab of your own.
          nullable: true
          example: https://auth.example.com/apps/acme
        scopes:
          type: array
          description: Asked for in place of the usual ones.
          items:
            type: string
          example:
          - openid
          - email
        authorization_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/authorize
        token_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/token
        userinfo_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/userinfo
        jwks_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://auth.example.com/apps/acme/.well-known/jwks.json
        audiences:
          type: array
          description: The client ids of native apps whose ID tokens are taken, beside `client_id`.
          items:
            type: string
          example:
          - com.example.app
        hosted_domains:
          type: array
          description: 'For Google: the only Workspace domains that may sign in.'
          items:
            type: string
          example:
          - example.com
        tenants:
          type: array
          description: 'For Microsoft: the only tenants that may sign in, as ids, `organizations` or `consumers`.'
          items:
            type: string
          example:
          - organizations
        team_id:
          type: string
          description: 'For Apple: the team that `private_key` belongs to.'
          nullable: true
          example: DEF123GHIJ
        key_id:
          type: string
          description: 'For Apple: the id of `private_key`.'
          nullable: true
          example: ABC123DEFG
        url:
          type: string
          description: 'For LDAP: `ldaps://host`; or `ldap://host`, with `start_tls` or on loopback.'
          nullable: true
          example: ldaps://ldap.example.com:636
        start_tls:
          type: boolean
          description: 'For LDAP: whether an `ldap://` connection is upgraded to TLS.'
          example: false
        ca_certificate:
          type: string
          description: 'For LDAP: certificates in PEM, trusted in place of the system''s.'
          nullable: true
          example: |-
            -----BEGIN CERTIFICATE-----
            …
        bind_dn:
          type: string
          description: 'For LDAP: the account that searches. Without one, the search is anonymous.'
          nullable: true
          example: cn=keyward,dc=example,dc=com
        base_dn:
          type: string
          description: 'For LDAP: where users are searched for.'
          nullable: true
          example: ou=people,dc=example,dc=com
        user_filter:
          type: string
          description: 'For LDAP: finds a user, with `{login}` for what they typed.'
          nullable: true
          example: (uid={login})
        subject_attribute:
          type: string
          description: 'For LDAP: an attribute that never changes, in place of `entryUUID` and `objectGUID`.'
          nullable: true
          example: entryUUID
        email_attribute:
          type: string
          description: 'For LDAP: the attribute with the address, in place of `mail`.'
          nullable: true
          example: mail
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        updated_at:
          type: string
          format: date-time
          description: When it was last changed.
          example: 2026-01-15T10:00:00.000Z
    ConnectionListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Connection'
        meta:
          $ref: '#/components/schemas/ListMeta'
    ConnectionProvider:
      type: string
      description: Whom a connection leads to. `oidc` is any OpenID Connect provider, and `ldap` any LDAP directory, Active Directory too.
      enum:
      - google
      - github
      - microsoft
      - apple
      - facebook
      - gitlab
      - discord
      - oidc
      - ldap
    ConnectionResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Connection'
        meta:
          $ref: '#/components/schemas/Meta'
    ConnectionTest:
      type: object
      description: What came back.
      required:
      - success
      - findings
      - failure
      - authorization_url
      properties:
        success:
          type: boolean
          description: Whether every step worked.
          example: true
        findings:
          type: array
          description: What worked, in order and in words.
          items:
            type: string
          example:
          - Connected to ldaps://ldap.example.com:636
        failure:
          type: string
          description: Why it went no further.
          nullable: true
          example: 'connecting: no answer in time'
        authorization_url:
          type: string
          description: Open it within 15 minutes to try the client id and secret too. It leads through the provider to a page that shows its claims, and signs nobody in.
          nullable: true
          example: https://id.example.com/authorize
    ConnectionTestResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ConnectionTest'
        meta:
          $ref: '#/components/schemas/Meta'
    ConvertRequest:
      type: object
      description: '`password` with `email` or `username`; or `code` with `email`, `phone_number` or `state`; or `connection`, `id_token` and `nonce`.'
      properties:
        email:
          type: string
          description: The user's address.
          example: user@example.com
        phone_number:
          type: string
          description: The number that `code` went to.
          example: '+4915112345678'
        username:
          type: string
          description: A name to sign in with.
          example: example
        password:
          type: string
          description: Taken as it is, spaces included.
          example: tulip-anchor-marble
        name:
          type: string
          description: 'With `password`: a name to show.'
          example: Example User
        connection:
          type: string
          description: The connection's name.
          example: google
        code:
          type: string
          description: From `email-otp/send`, from `phone/register/send`, or the provider's.
          example: '492817'
        state:
          type: string
          description: From `oauth/{connection}/authorize`. First check that it is the one that you gave this browser.
          example: zos_Xq3vT8mZ
        iss:
          type: string
          description: The provider's `iss`, if it sent one.
          example: https://auth.example.com/apps/acme
        id_token:
          type: string
          description: From a native app's platform.
          example: eyJhbGciOiJSUzI1NiJ9.e30.c2lnbmF0dXJl
        nonce:
          type: string
          description: The one in `id_token`, or what that is the SHA-256 of.
          example: Xq3vT8mZk2LpR7wY
        user:
          type: string
          description: Apple's `user`, as the text that it sent. Only the name is taken from it.
          example: '{"name": {"firstName": "Ada"}}'
    CreateApplicationRequest:
      type: object
      description: A new application.
      required:
      - name
      properties:
        name:
          type: string
          description: The name that users see, of at most 100 characters. The slug is made from it.
          example: Acme
        settings:
          $ref: '#/components/schemas/ApplicationSettingsRequest'
    CreateClientRequest:
      type: object
      description: A client to create.
      required:
      - name
      properties:
        name:
          type: string
          description: What users see.
          example: Wiki
        type:
          description: '`confidential` if left out. It cannot be changed.'
          allOf:
          - $ref: '#/components/schemas/ClientType'
        redirect_uris:
          type: array
          description: Each is an https URL, an http one on loopback, or a URI of an app's own scheme.
          items:
            type: string
          example:
          - https://app.example.com/callback
        post_logout_redirect_uris:
          type: array
          description: Where users may be sent after signing out.
          items:
            type: string
          example:
          - https://wiki.example.com/
        backchannel_logout_uri:
          type: string
          description: An http or https URL at a public address.
          nullable: true
          example: https://wiki.example.com/backchannel-logout
        grant_types:
          type: array
          description: '`authorization_code` and `refresh_token` if left out.'
          items:
            $ref: '#/components/schemas/GrantType'
        resources:
          type: array
          description: URIs of resources that exist.
          items:
            type: string
          example:
          - https://api.example.com
        require_mfa:
          type: boolean
          description: Whether users must pass two factors. One who has none is asked to add one.
          example: false
        id_token_signed_response_alg:
          description: For ID and logout tokens; `RS256` if left out.
          allOf:
          - $ref: '#/components/schemas/SigningAlgorithm'
        jwks:
          type: object
          description: A set of public keys, for `private_key_jwt`.
          nullable: true
          example:
            keys:
            - kty: OKP
              crv: Ed25519
              x: 11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        jwks_uri:
          type: string
          description: An https URL of such a set.
          nullable: true
          example: https://wiki.example.com/jwks.json
        required_roles:
          type: array
          description: 'Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.'
          items:
            type: string
          example:
          - admin
    CreateConnectionRequest:
      type: object
      description: A connection to create. A directory needs `url` and `base_dn`, `oidc` needs `issuer` and `client_id`, and the others `client_id` and a secret.
      required:
      - provider
      properties:
        provider:
          $ref: '#/components/schemas/ConnectionProvider'
        name:
          type: string
          description: What paths call it, in up to 40 letters, digits and hyphens; the provider if left out. It cannot be changed.
          example: google
        client_secret:
          type: string
          description: From the provider.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aFXq3vT8mZk2LpR7wYc5N
        private_key:
          type: string
          description: 'For Apple: the text of its `.p8` file, in place of a `client_secret`.'
          nullable: true
          example: |-
            -----BEGIN PRIVATE KEY-----
            …
        bind_password:
          type: string
          description: 'For LDAP: the password of `bind_dn`.'
          nullable: true
          example: tulip-anchor-marble
        display_name:
          type: string
          description: What users see on its button.
          nullable: true
          example: Google
        enabled:
          type: boolean
          description: Whether users can sign in through it; true at first.
          nullable: true
          example: true
        trust_email:
          type: boolean
          description: Whether an address that it has verified is enough to sign in to the account that has verified the same. For `oidc`, `ldap`, `gitlab` and `facebook`, no address counts as verified without it.
          nullable: true
          example: false
        always_register:
          type: boolean
          description: Whether it makes new users even while `registration_enabled` is off.
          nullable: true
          example: false
        client_id:
          type: string
          description: From the provider. For Apple, the Services ID.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        issuer:
          type: string
          description: The issuer of an `oidc` provider; for any other, one in place of its usual. It cannot change once users have identities.
          nullable: true
          example: https://auth.example.com/apps/acme
        scopes:
          type: array
          description: Asked for in place of the usual ones.
          items:
            type: string
          nullable: true
          example:
          - openid
          - email
        authorization_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/authorize
        token_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/token
        userinfo_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/userinfo
        jwks_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://auth.example.com/apps/acme/.well-known/jwks.json
        audiences:
          type: array
          description: The client ids of native apps whose ID tokens are taken, beside `client_id`.
          items:
            type: string
          nullable: true
          example:
          - com.example.app
        hosted_domains:
          type: array
          description: 'For Google: the only Workspace domains that may sign in.'
          items:
            type: string
          nullable: true
          example:
          - example.com
        tenants:
          type: array
          description: 'For Microsoft: the only tenants that may sign in, as ids, `organizations` or `consumers`.'
          items:
            type: string
          nullable: true
          example:
          - organizations
        team_id:
          type: string
          description: 'For Apple: the team that `private_key` belongs to.'
          nullable: true
          example: DEF123GHIJ
        key_id:
          type: string
          description: 'For Apple: the id of `private_key`.'
          nullable: true
          example: ABC123DEFG
        url:
          type: string
          description: 'For LDAP: `ldaps://host`; or `ldap://host`, with `start_tls` or on loopback.'
          nullable: true
          example: ldaps://ldap.example.com
        start_tls:
          type: boolean
          description: 'For LDAP: whether an `ldap://` connection is upgraded to TLS.'
          nullable: true
          example: false
        ca_certificate:
          type: string
          description: 'For LDAP: certificates in PEM, trusted in place of the system''s.'
          nullable: true
          example: |-
            -----BEGIN CERTIFICATE-----
            …
        bind_dn:
          type: string
          description: 'For LDAP: the account that searches. Without one, the search is anonymous.'
          nullable: true
          example: cn=keyward,dc=example,dc=com
        base_dn:
          type: string
          description: 'For LDAP: where users are searched for.'
          nullable: true
          example: ou=people,dc=example,dc=com
        user_filter:
          type: string
          description: 'For LDAP: finds a user, with `{login}` for what they typed.'
          nullable: true
          example: (uid={login})
        subject_attribute:
          type: string
          description: 'For LDAP: an attribute that never changes, in place of `entryUUID` and `objectGUID`.'
          nullable: true
          example: entryUUID
        email_attribute:
          type: string
          description: 'For LDAP: the attribute with the address, in place of `mail`.'
          nullable: true
          example: mail
    CreateOperatorTokenRequest:
      type: object
      description: A token to make.
      required:
      - name
      properties:
        name:
          type: string
          description: What it is for, in at most 100 characters.
          example: Deployment
    CreateOrganizationRequest:
      type: object
      description: An organization to create.
      required:
      - name
      properties:
        name:
          type: string
          description: A name to show, of at most 100 characters.
          example: Initech
        slug:
          type: string
          description: Up to 48 letters, digits and hyphens; made from the name if left out.
          example: acme
        metadata:
          description: Free-form data that its members can read. At most 16 KiB.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        always_register:
          type: boolean
          description: Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off; true if left out.
          example: false
        owner_id:
          type: string
          format: uuid
          description: A user who becomes its first owner.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    CreateOwnOrganizationRequest:
      type: object
      description: An organization of one's own to create.
      required:
      - name
      properties:
        name:
          type: string
          description: A name to show, of at most 100 characters.
          example: Initech
        slug:
          type: string
          description: Up to 48 letters, digits and hyphens; made from the name if left out.
          example: acme
    CreateResourceRequest:
      type: object
      description: A resource to create.
      required:
      - uri
      properties:
        uri:
          type: string
          description: An absolute URI without a fragment. It cannot be changed.
          example: https://api.example.com
        scopes:
          type: array
          description: The scopes that its tokens can have.
          items:
            type: string
          example:
          - files:read
        signing_algorithm:
          description: For its access tokens; `ES256` if left out.
          allOf:
          - $ref: '#/components/schemas/SigningAlgorithm'
        allow_self_registered:
          type: boolean
          description: Whether clients that registered themselves may ask users for it; true if left out.
          example: false
    CreateRoleRequest:
      type: object
      description: A role to create.
      required:
      - name
      properties:
        name:
          type: string
          description: Up to 64 letters, digits and any of `-_./`. It cannot be changed.
          example: editor
        permissions:
          type: array
          description: Up to 200 names such as `invoices:read`.
          items:
            type: string
          example:
          - pages:read
        delegated:
          type: boolean
          description: Whether organizations may give it to their members; false if left out.
          example: false
    CreateTestEnvironmentRequest:
      type: object
      description: How a test environment starts.
      properties:
        copy_settings:
          type: boolean
          description: Whether to start with the live settings and mail templates; true if left out.
          example: false
    CreateWebhookRequest:
      type: object
      description: A webhook to create.
      required:
      - url
      properties:
        url:
          type: string
          description: An http or https URL at a public address.
          example: https://app.example.com/hooks/keyward
        events:
          type: array
          description: Types of event, or `*` for all, which is the default.
          items:
            type: string
          example:
          - user.created
          - user.login
    DailyActivity:
      type: object
      description: One day's sign-ins.
      required:
      - date
      - sign_ins
      - failures
      properties:
        date:
          type: string
          format: naive-date
          description: The day, in UTC.
          example: 2026-01-15
        sign_ins:
          type: integer
          description: Finished sign-ins.
          minimum: 0
          example: 120
        failures:
          type: integer
          description: Wrong passwords and second factors.
          minimum: 0
          example: 3
    Delivery:
      type: object
      description: One event for one webhook.
      required:
      - id
      - event_type
      - status
      - attempts
      - payload
      - created_at
      - response_status
      - error
      - last_attempt_at
      - next_attempt_at
      properties:
        id:
          type: string
          format: uuid
          description: The `webhook-id` header, which is the same in every attempt.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        event_type:
          type: string
          description: The type of the event.
          example: user.login
        status:
          $ref: '#/components/schemas/DeliveryStatus'
        attempts:
          type: integer
          description: How often it was tried.
          example: 1
        response_status:
          type: integer
          description: The HTTP status of the last answer.
          nullable: true
          example: 200
        error:
          type: string
          description: Why the last attempt got no answer.
          nullable: true
          example: no answer within 15 seconds
        payload:
          description: The body that is posted.
          example:
            type: user.login
            data: {}
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        last_attempt_at:
          type: string
          format: date-time
          description: When it was last tried.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        next_attempt_at:
          type: string
          format: date-time
          description: When it is tried next.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was queued.
          example: 2026-01-15T10:00:00.000Z
    DeliveryListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Delivery'
        meta:
          $ref: '#/components/schemas/ListMeta'
    DeliveryResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Delivery'
        meta:
          $ref: '#/components/schemas/Meta'
    DeliveryStatus:
      type: string
      description: '`pending` until an attempt gets a 2xx answer or a 410, or the retries run out.'
      enum:
      - pending
      - delivered
      - failed
    Device:
      type: object
      description: A browser or app that skips the second factor after a right password.
      required:
      - id
      - created_at
      - last_used_at
      - expires_at
      - ip_address
      - user_agent
      properties:
        id:
          type: string
          format: uuid
          description: The device's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        ip_address:
          type: string
          description: Its IP address when it was remembered.
          nullable: true
          example: 203.0.113.7
        user_agent:
          type: string
          description: Its user agent when it was remembered.
          nullable: true
          example: Mozilla/5.0
        created_at:
          type: string
          format: date-time
          description: When it was remembered.
          example: 2026-01-15T10:00:00.000Z
        last_used_at:
          type: string
          format: date-time
          description: When it last signed in.
          example: 2026-01-15T10:00:00.000Z
        expires_at:
          type: string
          format: date-time
          description: When it is forgotten. Use does not extend this.
          example: 2026-01-15T10:00:00.000Z
    DeviceListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Device'
        meta:
          $ref: '#/components/schemas/ListMeta'
    DiscoverConnectionRequest:
      type: object
      description: An address that someone has typed.
      required:
      - email
      properties:
        email:
          type: string
          description: Only its domain is looked at.
          example: user@example.com
    DiscoveredConnection:
      type: object
      description: Where the people of a domain sign in.
      required:
      - required
      - connection
      - display_name
      properties:
        connection:
          type: string
          description: The name of their organization's connection, for the path of `authorize`; null if there is none.
          nullable: true
          example: google
        display_name:
          type: string
          description: What to put on its button.
          nullable: true
          example: Google
        required:
          type: boolean
          description: Whether the organization has made it mandatory.
          example: false
    DiscoveredConnectionResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/DiscoveredConnection'
        meta:
          $ref: '#/components/schemas/Meta'
    EnrollSmsRequest:
      type: object
      description: A user and their phone. One proof may come with it; it must then be right.
      required:
      - user_id
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        phone_number:
          type: string
          description: The number that the user has, if left out.
          example: '+4915112345678'
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    EnrollmentState:
      type: string
      description: '`verified` once any factor is confirmed; `pending` while the first is not.'
      enum:
      - not_enrolled
      - pending
      - verified
    ErrorBody:
      type: object
      description: What went wrong.
      required:
      - code
      - message
      properties:
        code:
          type: string
          description: A stable name for programs to branch on. Later versions may add codes.
          example: validation_error
        message:
          type: string
          description: The cause, for a developer to read. The wording may change.
          example: email is not a valid email address
        details:
          $ref: '#/components/schemas/ErrorDetails'
    ErrorDetails:
      type: object
      description: Facts that some errors carry.
      properties:
        field:
          type: string
          description: The field, parameter or setting at fault.
          example: email
        retry_after:
          type: integer
          description: Seconds to wait before trying again.
          minimum: 0
          example: 60
        reset_token:
          type: string
          description: A token for `reset-password`.
          example: zpr_Xq3vT8mZ
        reason:
          type: string
          description: 'With `forbidden`: a stable name for the rule or setting. Later versions may add names.'
          example: last_factor
        connection:
          type: string
          description: 'With the reason `connection_required`: the name of the connection to sign in through.'
          example: google
    ErrorResponse:
      type: object
      description: The body of every failure.
      required:
      - error
      - meta
      properties:
        error:
          $ref: '#/components/schemas/ErrorBody'
        meta:
          $ref: '#/components/schemas/Meta'
    Event:
      type: object
      description: An entry of the audit log.
      required:
      - id
      - type
      - actor
      - details
      - created_at
      - user_id
      - ip_address
      - user_agent
      properties:
        id:
          type: string
          format: uuid
          description: The event's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        type:
          type: string
          description: What happened, such as `user.login`.
          example: user.login
        user_id:
          type: string
          format: uuid
          description: The user it happened to.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        actor:
          type: string
          description: 'Who acted: `user` (a request without the secret), `client` (an OAuth client), `application`, `command_line`, `server` or `operator:` and an address.'
          example: application
        ip_address:
          type: string
          description: The client's IP address.
          nullable: true
          example: 203.0.113.7
        user_agent:
          type: string
          description: The client's user agent.
          nullable: true
          example: Mozilla/5.0
        details:
          description: Facts that depend on the type.
          example:
            methods:
            - password
            - totp
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        created_at:
          type: string
          format: date-time
          description: When it happened.
          example: 2026-01-15T10:00:00.000Z
    EventListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Event'
        meta:
          $ref: '#/components/schemas/ListMeta'
    Factor:
      type: string
      description: 'A second factor that a user can enroll: an authenticator app, mailed codes, a passkey, or codes by SMS where `mfa_methods` has them.'
      enum:
      - totp
      - email
      - passkey
      - sms
    FactorAdoption:
      type: object
      description: How many users have one kind of factor.
      required:
      - method
      - users
      properties:
        method:
          $ref: '#/components/schemas/Factor'
        users:
          type: integer
          description: How many users have it.
          minimum: 0
          example: 500
    FactorEnabled:
      type: object
      description: A factor was turned on.
      required:
      - mfa_enabled
      properties:
        mfa_enabled:
          type: boolean
          description: Always true.
          example: true
        backup_codes:
          type: array
          description: New backup codes, when the user had none. They are shown only here.
          items:
            type: string
          example:
          - k7m2xq9dha
          - 4tnw8ze3rc
        tokens:
          description: Full tokens, when the request carried a setup-only access token.
          allOf:
          - $ref: '#/components/schemas/Tokens'
    FactorEnabledResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/FactorEnabled'
        meta:
          $ref: '#/components/schemas/Meta'
    FactorFilter:
      type: string
      description: A second factor that users have; or `any`, or `none`.
      enum:
      - any
      - none
      - totp
      - email
      - passkey
      - sms
    FactorRemoved:
      type: object
      description: A factor was removed.
      required:
      - success
      - mfa_enabled
      properties:
        success:
          type: boolean
          description: Always true.
          example: true
        mfa_enabled:
          type: boolean
          description: Whether the user still has another factor.
          example: true
    FactorRemovedResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/FactorRemoved'
        meta:
          $ref: '#/components/schemas/Meta'
    GrantType:
      type: string
      description: A way to get tokens.
      enum:
      - authorization_code
      - refresh_token
      - client_credentials
      - urn:ietf:params:oauth:grant-type:device_code
    Health:
      type: object
      description: The server is well.
      required:
      - status
      properties:
        status:
          type: string
          description: Always `ok`.
          example: ok
    HealthResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Health'
        meta:
          $ref: '#/components/schemas/Meta'
    IdTokenRequest:
      type: object
      description: What a native app got from its platform.
      required:
      - id_token
      - nonce
      properties:
        id_token:
          type: string
          description: It must be for the connection's `client_id` or one of its `audiences`, and works once.
          example: eyJhbGciOiJSUzI1NiJ9.e30.c2lnbmF0dXJl
        nonce:
          type: string
          description: What the app made up for this sign-in. The token has it as it is, or as its SHA-256 in hex.
          example: Xq3vT8mZk2LpR7wY
        user:
          type: string
          description: 'For Apple: `{"name": {"firstName": …, "lastName": …}}`, as text.'
          example: '{"name": {"firstName": "Example", "lastName": "User"}}'
        device_token:
          type: string
          description: From an earlier `remember_device`. One that is no longer good is ignored.
          example: zdt_Xq3vT8mZ
    Identity:
      type: object
      description: Who a user is at a connection.
      required:
      - id
      - connection
      - provider
      - subject
      - created_at
      - email
      - username
      - last_used_at
      properties:
        id:
          type: string
          format: uuid
          description: The identity's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        connection:
          type: string
          description: The connection's name.
          example: google
        provider:
          $ref: '#/components/schemas/ConnectionProvider'
        subject:
          type: string
          description: The provider's id for the person.
          example: '108204268033311374519'
        email:
          type: string
          description: The address that the provider last gave, verified or not.
          nullable: true
          example: user@example.com
        username:
          type: string
          description: The person's name at the provider.
          nullable: true
          example: example
        created_at:
          type: string
          format: date-time
          description: When it was linked.
          example: 2026-01-15T10:00:00.000Z
        last_used_at:
          type: string
          format: date-time
          description: When it last signed in.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
    IdentityListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Identity'
        meta:
          $ref: '#/components/schemas/ListMeta'
    IdentityResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Identity'
        meta:
          $ref: '#/components/schemas/Meta'
    ImpersonateRequest:
      type: object
      description: Why someone needs to act as a user.
      required:
      - reason
      properties:
        reason:
          type: string
          description: For the audit log, in at most 500 characters. A backend should name who asks.
          example: Support ticket 4711
        organization_id:
          type: string
          format: uuid
          description: One of the user's organizations, for the token to be in.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    Impersonation:
      type: object
      description: A short session as another user.
      required:
      - user
      - session_id
      - tokens
      properties:
        user:
          $ref: '#/components/schemas/User'
        session_id:
          type: string
          format: uuid
          description: End that session of the user's to stop early.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        tokens:
          $ref: '#/components/schemas/ImpersonationTokens'
    ImpersonationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Impersonation'
        meta:
          $ref: '#/components/schemas/Meta'
    ImpersonationTokens:
      type: object
      description: An access token that cannot be refreshed.
      required:
      - access_token
      - expires_in
      - token_type
      properties:
        access_token:
          type: string
          description: An ES256 JWT whose `act` claim names who impersonates.
          example: eyJhbGciOiJFUzI1NiJ9.e30.c2lnbmF0dXJl
        expires_in:
          type: integer
          description: Seconds until it expires, at most 900.
          example: 3600
        token_type:
          type: string
          description: Always `Bearer`.
          example: Bearer
    Impersonator:
      type: object
      description: Who is impersonating the user.
      required:
      - sub
      properties:
        sub:
          type: string
          description: '`application`, or `operator:` and an address.'
          example: operator:admin@example.com
    ImportFate:
      type: string
      description: '`stored`; `irrelevant`, since it means nothing outside its system; or `left_out`.'
      enum:
      - stored
      - irrelevant
      - left_out
    ImportField:
      type: object
      description: What becomes of one column, or of one field inside a column.
      required:
      - name
      - fate
      - rows
      - read_as
      properties:
        name:
          type: string
          description: As the file spells it.
          example: user_email
        fate:
          $ref: '#/components/schemas/ImportFate'
        read_as:
          type: string
          description: What it is taken for.
          nullable: true
          example: email
        rows:
          type: integer
          description: How many rows with a value there meet that fate.
          minimum: 0
          example: 120
    ImportOutcome:
      type: string
      description: '`warning`: imported, but not whole. `skipped`: exists already, or is not a user. `failed`: cannot be imported.'
      enum:
      - warning
      - skipped
      - failed
    ImportProblem:
      type: object
      description: A row that was not imported whole.
      required:
      - line
      - outcome
      - reason
      properties:
        line:
          type: integer
          description: The line of the file on which the row starts.
          minimum: 0
          example: 12
        outcome:
          $ref: '#/components/schemas/ImportOutcome'
        reason:
          type: string
          description: Why. It never quotes the row.
          example: last_factor
        file:
          type: string
          description: The file's name, where there are several.
          example: users.csv
    ImportReport:
      type: object
      description: What an import did or, in a dry run, would do.
      required:
      - dry_run
      - imported
      - skipped
      - failed
      - problems
      - problems_omitted
      - notes
      - format
      properties:
        format:
          type: string
          description: The format that the file was read as.
          nullable: true
          example: plain
        dry_run:
          type: boolean
          description: Whether nothing was stored.
          example: false
        imported:
          type: integer
          description: How many users were added.
          minimum: 0
          example: 500
        skipped:
          type: integer
          description: How many rows exist already or are not users.
          minimum: 0
          example: 2
        failed:
          type: integer
          description: How many rows cannot be imported.
          minimum: 0
          example: 1
        problems:
          type: array
          description: The first 1,000 problems, in the order of the file.
          items:
            $ref: '#/components/schemas/ImportProblem'
        problems_omitted:
          type: integer
          description: How many more there were. The command line lists them all.
          minimum: 0
          example: 0
        notes:
          type: array
          description: What to know about the file as a whole.
          items:
            type: string
          example:
          - 'These columns were ignored: phone.'
        merged:
          type: integer
          description: How many rows added to a user of an earlier row or import.
          minimum: 0
          example: 0
        encoding:
          type: string
          description: The encoding that the file was read in.
          example: windows-1252
        fields:
          type: array
          description: Every field that has a value in some row.
          items:
            $ref: '#/components/schemas/ImportField'
    ImportReportResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ImportReport'
        meta:
          $ref: '#/components/schemas/Meta'
    ImportRequest:
      type: object
      description: Files of users, and how to read them.
      required:
      - file
      properties:
        file:
          type: string
          format: binary
          description: A file, which may be packed with gzip or zip. Repeat the field for several, of at most 1 GiB together.
          example: |-
            email,name
            user@example.com,Example User
        format:
          type: string
          description: keyward, plain, aspnet, auth0, authjs, better-auth, clerk, django, firebase, htpasswd, keycloak, pocketbase, supabase, wordpress, zipline or zou. Detected if left out.
          example: plain
        encoding:
          type: string
          description: Detected if left out.
          example: windows-1252
        firebase_hash_config:
          type: string
          description: The password hash parameters as Firebase's console shows them.
          example: 'base64_signer_key: a2V5, base64_salt_separator: Bw==, rounds: 8, mem_cost: 14'
        dry_run:
          type: boolean
          description: Whether to report without storing anything.
          example: false
        allow_lost_factors:
          type: boolean
          description: Whether to import users none of whose second factors can be carried over.
          example: false
        allow_lost_passwords:
          type: boolean
          description: Whether to import users without a password if its hash is of an unknown kind.
          example: false
        map:
          type: string
          description: '`COLUMN=FIELD` or `COLUMN=ignore`, one to a line.'
          example: E-Post=email
        realm:
          type: string
          description: Which of several Keycloak realms.
          example: shop
    IntrospectRequest:
      type: object
      description: A token to check.
      required:
      - token
      properties:
        token:
          type: string
          description: An access token.
          example: eyJhbGciOiJFUzI1NiJ9.e30.c2lnbmF0dXJl
    Introspection:
      type: object
      description: Whether a token gives access and, if so, its claims.
      required:
      - active
      properties:
        active:
          type: boolean
          description: True only for a full, unexpired token whose session is in force.
          example: true
        requires_2fa_setup:
          type: boolean
          description: Present and true when the token is inactive because it lacks a factor that the application requires.
          example: false
        iss:
          type: string
          description: The issuer.
          example: https://auth.example.com/apps/acme
        aud:
          type: string
          description: The application's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        sub:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        sid:
          type: string
          format: uuid
          description: The session's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        jti:
          type: string
          format: uuid
          description: The token's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        iat:
          type: integer
          description: When the token was issued, in seconds since 1970.
          example: 1768471200
        exp:
          type: integer
          description: When the token expires, in seconds since 1970.
          example: 1768474800
        amr:
          type: array
          description: How the user has authenticated.
          items:
            type: string
          example:
          - pwd
          - otp
          - mfa
        auth_time:
          type: integer
          description: When the user last authenticated, in seconds since 1970.
          example: 1768471200
        org_id:
          type: string
          format: uuid
          description: The organization that the token is for.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        roles:
          type: array
          description: The user's roles as they are now, with those in that organization.
          items:
            type: string
          example:
          - member
        permissions:
          type: array
          description: What those roles allow.
          items:
            type: string
          example:
          - pages:read
        custom_claims:
          description: The application's `custom_claims`, as they are now.
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        is_anonymous:
          type: boolean
          description: Present and true for an anonymous user.
          example: false
        act:
          $ref: '#/components/schemas/Impersonator'
    IntrospectionResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Introspection'
        meta:
          $ref: '#/components/schemas/Meta'
    InviteMemberRequest:
      type: object
      description: Whom to invite, and as what.
      required:
      - email
      - role
      properties:
        email:
          type: string
          description: The operator's address.
          example: user@example.com
        role:
          $ref: '#/components/schemas/Role'
    InviteToOrganizationRequest:
      type: object
      description: Whom to invite.
      required:
      - email
      properties:
        email:
          type: string
          description: Their address.
          example: user@example.com
        roles:
          type: array
          description: Their roles there; `member` if left out.
          items:
            type: string
          example:
          - member
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`, to which the link adds `token`; a built-in page if left out.
          example: https://app.example.com/callback
    InviteUserRequest:
      type: object
      description: Whom to invite.
      required:
      - email
      properties:
        email:
          type: string
          description: The user's address.
          example: user@example.com
        name:
          type: string
          description: A name to show, of at most 256 characters.
          example: Example User
        locale:
          type: string
          description: A language tag such as `de` or `pt-BR`, for pages and mail.
          example: en
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
          example: https://app.example.com/callback
    InvitedMember:
      type: object
      description: A member who has been mailed an invitation.
      required:
      - id
      - email
      - role
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The membership's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The operator's address.
          example: user@example.com
        role:
          $ref: '#/components/schemas/Role'
        created_at:
          type: string
          format: date-time
          description: When the operator was invited.
          example: 2026-01-15T10:00:00.000Z
        invite_url:
          type: string
          description: 'Only for an owner, and a new operator: the mailed link for choosing a password.'
          example: https://auth.example.com/dashboard/password?token=zpr_Xq3vT8mZ
    InvitedMemberResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/InvitedMember'
        meta:
          $ref: '#/components/schemas/Meta'
    InvitedSignUpRequest:
      type: object
      description: An account for the address that was invited.
      required:
      - token
      properties:
        token:
          type: string
          description: From the mail.
          example: zoi_Xq3vT8mZ
        password:
          type: string
          description: Required while the application has passwords.
          example: tulip-anchor-marble
        name:
          type: string
          description: A name to show.
          example: Example User
    Jwk:
      type: object
      description: A public key, as in RFC 7517.
      required:
      - kty
      - crv
      - alg
      - use
      - kid
      - x
      - y
      properties:
        kty:
          type: string
          description: Always `EC`.
          example: EC
        crv:
          type: string
          description: Always `P-256`.
          example: P-256
        alg:
          type: string
          description: Always `ES256`.
          example: ES256
        use:
          type: string
          description: Always `sig`.
          example: sig
        kid:
          type: string
          description: Matches the `kid` in a token's header.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        x:
          type: string
          description: The x coordinate, in base64url.
          example: axfR8uEsQkf4vOblY6RA8ncDfYEt6zOg9KE5RdiYwpY
        y:
          type: string
          description: The y coordinate, in base64url.
          example: T-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU
    Jwks:
      type: object
      description: A JSON Web Key Set.
      required:
      - keys
      properties:
        keys:
          type: array
          description: The key in use, the one that signs after the next rotation, then any whose tokens may not have expired yet.
          items:
            $ref: '#/components/schemas/Jwk'
    LinkIdentityRequest:
      type: object
      description: '`code` and `state`; or `connection`, `id_token` and `nonce`; or `connection`, `username` and `password`.'
      properties:
        connection:
          type: string
          description: The connection's name.
          example: google
        code:
          type: string
          description: The provider's code.
          example: '492817'
        state:
          type: string
          description: From `identities/authorize`, in this same session.
          example: zos_Xq3vT8mZ
        iss:
          type: string
          description: The provider's `iss`, if it sent one.
          example: https://accounts.google.com
        id_token:
          type: string
          description: From a native app's platform.
          example: eyJhbGciOiJSUzI1NiJ9.e30.c2lnbmF0dXJl
        nonce:
          type: string
          description: The one in `id_token`, or what that is the SHA-256 of.
          example: Xq3vT8mZk2LpR7wY
        username:
          type: string
          description: A login in a directory.
          example: example
        password:
          type: string
          description: Its password, which takes the place of the user's own.
          example: tulip-anchor-marble
    LinkTokenRequest:
      type: object
      description: The token of a mailed link.
      required:
      - token
      properties:
        token:
          type: string
          description: The link's `token` parameter.
          example: zpr_Xq3vT8mZ
    ListMeta:
      type: object
      description: Facts about a page of a list.
      required:
      - request_id
      - next_cursor
      properties:
        request_id:
          type: string
          format: uuid
          description: Also in the `X-Request-Id` header and in the server's log.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        next_cursor:
          type: string
          description: The `cursor` of the next page; null on the last.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    LoginRequest:
      type: object
      description: A password, with `email` or `username`.
      required:
      - password
      properties:
        email:
          type: string
          description: The user's address. It decides when both are sent.
          example: user@example.com
        username:
          type: string
          description: The user's username.
          example: example
        password:
          type: string
          description: The user's password.
          example: tulip-anchor-marble
        device_token:
          type: string
          description: From an earlier `remember_device`. One that is no longer good is ignored.
          example: zdt_Xq3vT8mZ
    MailEntry:
      type: object
      description: What became of one mail. Its link or code is never shown.
      required:
      - id
      - recipient
      - kind
      - state
      - attempts
      - created_at
      - user_id
      - answer
      - last_attempt_at
      properties:
        id:
          type: string
          format: uuid
          description: Also the start of the mail's `Message-ID`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        recipient:
          type: string
          description: The address that it is for.
          example: user@example.com
        user_id:
          type: string
          format: uuid
          description: The user that it is about, if there is one.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        kind:
          type: string
          description: Such as `code`, `password_reset`, `magic_link`, `password_changed` or `test`. Later versions may add kinds.
          example: password_reset
        state:
          $ref: '#/components/schemas/MailState'
        attempts:
          type: integer
          description: How often it was tried.
          example: 1
        answer:
          type: string
          description: What the mail server last answered, or why it did not.
          nullable: true
          example: 250 2.0.0 Ok, queued
        last_attempt_at:
          type: string
          format: date-time
          description: When it was last tried.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was queued.
          example: 2026-01-15T10:00:00.000Z
    MailEntryListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/MailEntry'
        meta:
          $ref: '#/components/schemas/ListMeta'
    MailEntryResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/MailEntry'
        meta:
          $ref: '#/components/schemas/Meta'
    MailPreview:
      type: object
      description: A mail with made-up values.
      required:
      - subject
      - html
      - text
      properties:
        subject:
          type: string
          description: The subject.
          example: Welcome to Acme
        html:
          type: string
          description: The HTML part. It is an admin's own markup, so show it only in a sandbox.
          example: <p>Your code is 482913</p>
        text:
          type: string
          description: The plain part.
          example: Your code is 482913
    MailPreviewResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/MailPreview'
        meta:
          $ref: '#/components/schemas/Meta'
    MailState:
      type: string
      description: '`sent` means that the mail server took it. `failed` is a refusal that is not tried again. `expired` means that no attempt succeeded while its link or code was good.'
      enum:
      - pending
      - sent
      - failed
      - expired
    MailTemplate:
      type: object
      description: The wording of one mail, in one language or in all.
      required:
      - type
      - subject
      - html
      - text
      - is_default
      - variables
      - locale
      properties:
        type:
          $ref: '#/components/schemas/MailTemplateType'
        locale:
          type: string
          description: Null for the one that serves every language without its own.
          nullable: true
          example: en
        subject:
          type: string
          description: The subject.
          example: Welcome to {{ application.name }}
        html:
          type: string
          description: The HTML part, in which values are escaped.
          example: <a href="{{ link }}">Sign in</a>
        text:
          type: string
          description: The plain part.
          example: 'Sign in: {{ link }}'
        is_default:
          type: boolean
          description: True if nothing is stored for this type and locale, and this is what stands in.
          example: false
        variables:
          type: array
          description: The names that it can use, as in `{{ user.name }}`.
          items:
            type: string
          example:
          - link
          - user.name
    MailTemplateListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/MailTemplate'
        meta:
          $ref: '#/components/schemas/ListMeta'
    MailTemplateResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/MailTemplate'
        meta:
          $ref: '#/components/schemas/Meta'
    MailTemplateType:
      type: string
      description: A mail whose wording an application can change. `code` is the second factor's.
      enum:
      - magic_link
      - password_reset
      - email_verification
      - email_change
      - sign_in_code
      - sign_up_code
      - code
      - user_invitation
      - organization_invitation
      - new_device
    MailUserRequest:
      type: object
      description: Where a mailed link should lead.
      properties:
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
          example: https://app.example.com/callback
    Member:
      type: object
      description: An operator's place in one application.
      required:
      - id
      - email
      - role
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The membership's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The operator's address.
          example: user@example.com
        role:
          $ref: '#/components/schemas/Role'
        created_at:
          type: string
          format: date-time
          description: When the operator was invited.
          example: 2026-01-15T10:00:00.000Z
    MemberListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Member'
        meta:
          $ref: '#/components/schemas/ListMeta'
    MemberResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Member'
        meta:
          $ref: '#/components/schemas/Meta'
    MessageChannel:
      type: string
      description: How a message would have gone.
      enum:
      - email
      - sms
    Meta:
      type: object
      description: Facts about the reply itself.
      required:
      - request_id
      properties:
        request_id:
          type: string
          format: uuid
          description: Also in the `X-Request-Id` header and in the server's log.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        message:
          type: string
          description: What happened, in words.
          example: MFA has been enabled successfully
        warning:
          type: string
          description: Something that the user should be told.
          example: Low backup codes remaining. Consider regenerating.
    MfaChallenge:
      type: object
      description: A sign-in that waits for a second factor. A wrong code leaves it open.
      required:
      - token
      - expires_in
      - methods
      properties:
        token:
          type: string
          description: The `challenge_token` for the route that checks the factor.
          example: mfa_challenge_Xq3vT8mZ
        expires_in:
          type: integer
          description: Seconds until the challenge expires.
          example: 300
        methods:
          type: array
          description: What the user can answer with, their oldest factor first.
          items:
            $ref: '#/components/schemas/ChallengeMethod'
    MfaPolicy:
      type: string
      description: Whether users must have a second factor.
      enum:
      - optional
      - required
    MfaStatus:
      type: object
      description: A user's second factors.
      required:
      - mfa_enabled
      - status
      - remaining_backup_codes
      - methods
      - enabled_at
      - locked_until
      properties:
        mfa_enabled:
          type: boolean
          description: Whether the user has any second factor.
          example: true
        status:
          $ref: '#/components/schemas/EnrollmentState'
        enabled_at:
          type: string
          format: date-time
          description: When the first factor was confirmed.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        remaining_backup_codes:
          type: integer
          description: How many backup codes can be used.
          example: 7
        methods:
          type: array
          description: The confirmed factors, oldest first.
          items:
            $ref: '#/components/schemas/Factor'
        locked_until:
          type: string
          format: date-time
          description: When the wait after wrong passwords or codes ends, if one is running.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
    MfaStatusResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/MfaStatus'
        meta:
          $ref: '#/components/schemas/Meta'
    NewBackupCodes:
      type: object
      description: A new set of backup codes.
      required:
      - backup_codes
      properties:
        backup_codes:
          type: array
          description: Eight codes that work once each. They are shown only here.
          items:
            type: string
          example:
          - k7m2xq9dha
          - 4tnw8ze3rc
    NewBackupCodesResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/NewBackupCodes'
        meta:
          $ref: '#/components/schemas/Meta'
    NewOauthClient:
      type: object
      description: A client with its new secret.
      required:
      - id
      - client_id
      - name
      - type
      - source
      - redirect_uris
      - post_logout_redirect_uris
      - grant_types
      - resources
      - require_mfa
      - id_token_signed_response_alg
      - created_at
      - backchannel_logout_uri
      - backchannel_logout_error
      - jwks
      - jwks_uri
      - previous_secret_expires_at
      - expires_at
      - client_secret
      properties:
        id:
          type: string
          format: uuid
          description: The client's id in this API. Paths take this or its `client_id`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        client_id:
          type: string
          description: What it goes by in OAuth requests.
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        name:
          type: string
          description: What users see.
          example: Wiki
        type:
          $ref: '#/components/schemas/ClientType'
        source:
          $ref: '#/components/schemas/ClientSource'
        redirect_uris:
          type: array
          description: Where users may be sent with a code.
          items:
            type: string
          example:
          - https://app.example.com/callback
        post_logout_redirect_uris:
          type: array
          description: Where users may be sent after signing out.
          items:
            type: string
          example:
          - https://wiki.example.com/
        backchannel_logout_uri:
          type: string
          description: Where a logout token is posted when a session ends.
          nullable: true
          example: https://wiki.example.com/backchannel-logout
        backchannel_logout_error:
          type: string
          description: Why the last logout token did not arrive.
          nullable: true
          example: it answered with HTTP 503
        grant_types:
          type: array
          description: The ways in which it may get tokens.
          items:
            $ref: '#/components/schemas/GrantType'
        resources:
          type: array
          description: The URIs of the resources that it may get tokens for, and introspect tokens of.
          items:
            type: string
          example:
          - https://api.example.com
        require_mfa:
          type: boolean
          description: Whether users must pass two factors.
          example: false
        id_token_signed_response_alg:
          $ref: '#/components/schemas/SigningAlgorithm'
        jwks:
          type: object
          description: Its public keys, for `private_key_jwt`.
          nullable: true
          example:
            keys:
            - kty: OKP
              crv: Ed25519
              x: 11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        jwks_uri:
          type: string
          description: Where its public keys are, for `private_key_jwt`.
          nullable: true
          example: https://wiki.example.com/jwks.json
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret works.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        expires_at:
          type: string
          format: date-time
          description: When a client that registered itself is deleted, unless it is used.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        required_roles:
          type: array
          description: 'Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.'
          items:
            type: string
          example:
          - admin
        client_secret:
          type: string
          description: It is shown only here. A public client gets none, nor one that has keys.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aFXq3vT8mZk2LpR7wYc5N
    NewOauthClientResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/NewOauthClient'
        meta:
          $ref: '#/components/schemas/Meta'
    NewOperatorToken:
      type: object
      description: A token that was just made.
      required:
      - id
      - name
      - created_at
      - token
      properties:
        id:
          type: string
          format: uuid
          description: The token's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: What it is for.
          example: Deployment
        created_at:
          type: string
          format: date-time
          description: When it was made.
          example: 2026-01-15T10:00:00.000Z
        token:
          type: string
          description: 'For `Authorization: Bearer`. It is shown only here.'
          example: zat_Xq3vT8mZ
    NewOperatorTokenResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/NewOperatorToken'
        meta:
          $ref: '#/components/schemas/Meta'
    NewWebhook:
      type: object
      description: A webhook with its new secret.
      required:
      - id
      - url
      - events
      - enabled
      - created_at
      - secret
      - disabled_reason
      - previous_secret_expires_at
      properties:
        id:
          type: string
          format: uuid
          description: The webhook's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        url:
          type: string
          description: Where events are posted. A viewer sees only the scheme, host and port.
          example: https://app.example.com/hooks/keyward
        events:
          type: array
          description: The types of event that it gets; `*` is all.
          items:
            type: string
          example:
          - user.created
          - user.login
        enabled:
          type: boolean
          description: Whether events are queued and sent.
          example: true
        disabled_reason:
          type: string
          description: 'Set if the server turned it off: `gone` after a 410, or `failing` after 5 days without a success.'
          nullable: true
          example: gone
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret signs too.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        secret:
          type: string
          description: Verifies the signatures. It is shown only here.
          example: whsec_c2VjcmV0
    NewWebhookResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/NewWebhook'
        meta:
          $ref: '#/components/schemas/Meta'
    OauthClient:
      type: object
      description: Software that signs users in, or gets tokens of its own, by OpenID Connect or OAuth.
      required:
      - id
      - client_id
      - name
      - type
      - source
      - redirect_uris
      - post_logout_redirect_uris
      - grant_types
      - resources
      - require_mfa
      - id_token_signed_response_alg
      - created_at
      - backchannel_logout_uri
      - backchannel_logout_error
      - jwks
      - jwks_uri
      - previous_secret_expires_at
      - expires_at
      properties:
        id:
          type: string
          format: uuid
          description: The client's id in this API. Paths take this or its `client_id`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        client_id:
          type: string
          description: What it goes by in OAuth requests.
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        name:
          type: string
          description: What users see.
          example: Wiki
        type:
          $ref: '#/components/schemas/ClientType'
        source:
          $ref: '#/components/schemas/ClientSource'
        redirect_uris:
          type: array
          description: Where users may be sent with a code.
          items:
            type: string
          example:
          - https://app.example.com/callback
        post_logout_redirect_uris:
          type: array
          description: Where users may be sent after signing out.
          items:
            type: string
          example:
          - https://wiki.example.com/
        backchannel_logout_uri:
          type: string
          description: Where a logout token is posted when a session ends.
          nullable: true
          example: https://wiki.example.com/backchannel-logout
        backchannel_logout_error:
          type: string
          description: Why the last logout token did not arrive.
          nullable: true
          example: it answered with HTTP 503
        grant_types:
          type: array
          description: The ways in which it may get tokens.
          items:
            $ref: '#/components/schemas/GrantType'
        resources:
          type: array
          description: The URIs of the resources that it may get tokens for, and introspect tokens of.
          items:
            type: string
          example:
          - https://api.example.com
        require_mfa:
          type: boolean
          description: Whether users must pass two factors.
          example: false
        id_token_signed_response_alg:
          $ref: '#/components/schemas/SigningAlgorithm'
        jwks:
          type: object
          description: Its public keys, for `private_key_jwt`.
          nullable: true
          example:
            keys:
            - kty: OKP
              crv: Ed25519
              x: 11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        jwks_uri:
          type: string
          description: Where its public keys are, for `private_key_jwt`.
          nullable: true
          example: https://wiki.example.com/jwks.json
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret works.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        expires_at:
          type: string
          format: date-time
          description: When a client that registered itself is deleted, unless it is used.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        required_roles:
          type: array
          description: 'Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.'
          items:
            type: string
          example:
          - admin
    OauthClientListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OauthClient'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OauthClientResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OauthClient'
        meta:
          $ref: '#/components/schemas/Meta'
    OauthGrant:
      type: object
      description: What one client holds of a user's account.
      required:
      - id
      - client_id
      - name
      - scopes
      - resources
      - created_at
      - last_used_at
      properties:
        id:
          type: string
          format: uuid
          description: The client's `id`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        client_id:
          type: string
          description: What the client goes by in OAuth requests.
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        name:
          type: string
          description: The client's name.
          example: Wiki
        scopes:
          type: array
          description: The scopes that it was granted.
          items:
            type: string
          example:
          - files:read
        resources:
          type: array
          description: The URIs of the resources that it was granted.
          items:
            type: string
          example:
          - https://api.example.com
        created_at:
          type: string
          format: date-time
          description: When the user let it in.
          example: 2026-01-15T10:00:00.000Z
        last_used_at:
          type: string
          format: date-time
          description: When it last got tokens.
          example: 2026-01-15T10:00:00.000Z
    OauthGrantListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OauthGrant'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OfferedProvider:
      type: object
      description: A provider to offer a button for.
      required:
      - name
      - provider
      - display_name
      properties:
        name:
          type: string
          description: The connection's name, for the path of `authorize`.
          example: google
        provider:
          $ref: '#/components/schemas/ConnectionProvider'
        display_name:
          type: string
          description: What to put on the button.
          example: Google
    OfferedProviders:
      type: object
      description: The providers that users can be sent to.
      required:
      - providers
      properties:
        providers:
          type: array
          description: Oldest first.
          items:
            $ref: '#/components/schemas/OfferedProvider'
    OfferedProvidersResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OfferedProviders'
        meta:
          $ref: '#/components/schemas/Meta'
    Operator:
      type: object
      description: Someone who uses the dashboard and the management API.
      required:
      - id
      - email
      - is_owner
      - mfa_enabled
      - last_login_at
      properties:
        id:
          type: string
          format: uuid
          description: The operator's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The operator's address.
          example: user@example.com
        is_owner:
          type: boolean
          description: Whether the operator sees and may do everything.
          example: false
        mfa_enabled:
          type: boolean
          description: Whether the operator has a second factor.
          example: true
        last_login_at:
          type: string
          format: date-time
          description: When the operator last signed in to the dashboard.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
    OperatorListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Operator'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OperatorResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Operator'
        meta:
          $ref: '#/components/schemas/Meta'
    OperatorToken:
      type: object
      description: A credential for the management API. It has its operator's rights and does not expire.
      required:
      - id
      - name
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The token's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: What it is for.
          example: Deployment
        created_at:
          type: string
          format: date-time
          description: When it was made.
          example: 2026-01-15T10:00:00.000Z
    OperatorTokenListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OperatorToken'
        meta:
          $ref: '#/components/schemas/ListMeta'
    Organization:
      type: object
      description: A company or team among the application's users.
      required:
      - id
      - name
      - slug
      - metadata
      - mfa_policy
      - require_connection
      - always_register
      - group_roles
      - created_at
      - updated_at
      properties:
        id:
          type: string
          format: uuid
          description: The organization's id, which is the `org_id` claim.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: A name to show.
          example: Initech
        slug:
          type: string
          description: What the `groups` claim and clients' limits call it.
          example: acme
        metadata:
          description: Free-form data that its members can read, and only the application can change.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        require_connection:
          type: boolean
          description: Whether members at its proven domains, other than owners, must sign in through its connection.
          example: false
        always_register:
          type: boolean
          description: Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off.
          example: false
        group_roles:
          description: From the name of a group at its identity provider to the roles that the group gives.
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        updated_at:
          type: string
          format: date-time
          description: When it was last changed.
          example: 2026-01-15T10:00:00.000Z
    OrganizationConnection:
      type: object
      description: An organization's own OpenID Connect provider. It signs in only people at the organization's verified domains.
      required:
      - name
      - display_name
      - enabled
      - issuer
      - client_id
      - has_secret
      - scopes
      - callback_url
      - created_at
      - updated_at
      properties:
        name:
          type: string
          description: What paths call it.
          example: org-5f2c9a
        display_name:
          type: string
          description: What users see on its button.
          example: Google
        enabled:
          type: boolean
          description: Whether users can sign in through it.
          example: true
        issuer:
          type: string
          description: The provider's issuer.
          example: https://auth.example.com/apps/acme
        client_id:
          type: string
          description: From the provider.
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        has_secret:
          type: boolean
          description: Whether its `client_secret` is set. That is never read back.
          example: false
        scopes:
          type: array
          description: Asked for in place of the usual ones.
          items:
            type: string
          example:
          - files:read
        callback_url:
          type: string
          description: The redirect URI to give the provider, for the hosted pages and for tests.
          example: https://auth.example.com/apps/acme/callback/google
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        updated_at:
          type: string
          format: date-time
          description: When it was last changed.
          example: 2026-01-15T10:00:00.000Z
    OrganizationConnectionRequest:
      type: object
      description: What is left out stays as it is. A new connection needs `issuer` and `client_id`.
      properties:
        issuer:
          type: string
          description: Its discovery document is below this URL. It cannot change once users have identities.
          example: https://auth.example.com/apps/acme
        client_id:
          type: string
          description: From the provider.
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        client_secret:
          type: string
          description: From the provider. It must be sent again with a new issuer.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aFXq3vT8mZk2LpR7wYc5N
        scopes:
          type: array
          description: Asked for in place of `openid email profile`. Some providers name groups only for the scope `groups`.
          items:
            type: string
          example:
          - files:read
        display_name:
          type: string
          description: What users see on its button; the organization's name at first.
          example: Google
        enabled:
          type: boolean
          description: Whether users can sign in through it; true at first.
          example: true
    OrganizationConnectionResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OrganizationConnection'
        meta:
          $ref: '#/components/schemas/Meta'
    OrganizationCreation:
      type: string
      description: 'Where organizations can be made: only by the `backend` and operators; by users too, through the `api`; or on the hosted `pages` as well.'
      enum:
      - backend
      - api
      - pages
    OrganizationDomain:
      type: object
      description: A mail domain that an organization claims. It does nothing until it is verified.
      required:
      - id
      - domain
      - verified
      - auto_join
      - record_name
      - record_value
      - created_at
      - verified_at
      properties:
        id:
          type: string
          format: uuid
          description: The domain's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        domain:
          type: string
          description: Its name. A subdomain is another domain.
          example: initech.example
        verified:
          type: boolean
          description: Whether the organization has proven it.
          example: false
        auto_join:
          type: boolean
          description: Whether users with a verified address there join by themselves when they sign in.
          example: false
        record_name:
          type: string
          description: Where to put a TXT record.
          example: _keyward-challenge.initech.example
        record_value:
          type: string
          description: What that record must hold.
          example: keyward-verification=5f2c9a
        verified_at:
          type: string
          format: date-time
          description: When it was proven.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was added.
          example: 2026-01-15T10:00:00.000Z
    OrganizationDomainListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OrganizationDomain'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OrganizationDomainResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OrganizationDomain'
        meta:
          $ref: '#/components/schemas/Meta'
    OrganizationInvitation:
      type: object
      description: An invitation that is not answered yet.
      required:
      - id
      - email
      - roles
      - expires_at
      - created_at
      - invited_by
      properties:
        id:
          type: string
          format: uuid
          description: The invitation's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The address, in lower case.
          example: user@example.com
        roles:
          type: array
          description: The roles that it gives.
          items:
            type: string
          example:
          - member
        invited_by:
          type: string
          format: uuid
          description: The member who sent it; null if the application did.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        expires_at:
          type: string
          format: date-time
          description: When it ends.
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was sent.
          example: 2026-01-15T10:00:00.000Z
    OrganizationInvitationListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OrganizationInvitation'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OrganizationInvitationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OrganizationInvitation'
        meta:
          $ref: '#/components/schemas/Meta'
    OrganizationListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Organization'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OrganizationMember:
      type: object
      description: A user in an organization.
      required:
      - user_id
      - email_verified
      - roles
      - mapped_roles
      - created_at
      - email
      - name
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The user's address.
          nullable: true
          example: user@example.com
        email_verified:
          type: boolean
          description: Whether the user has shown that they read mail at this address.
          example: false
        name:
          type: string
          description: The user's name.
          nullable: true
          example: Example User
        roles:
          type: array
          description: The roles that they were given there.
          items:
            type: string
          example:
          - member
        mapped_roles:
          type: array
          description: Further roles, which come from their groups.
          items:
            type: string
          example:
          - admin
        created_at:
          type: string
          format: date-time
          description: When they joined.
          example: 2026-01-15T10:00:00.000Z
    OrganizationMemberListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OrganizationMember'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OrganizationMemberResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OrganizationMember'
        meta:
          $ref: '#/components/schemas/Meta'
    OrganizationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Organization'
        meta:
          $ref: '#/components/schemas/Meta'
    OutsideAuthorization:
      type: object
      description: A visit to a provider that is about to begin.
      required:
      - authorization_url
      - state
      properties:
        authorization_url:
          type: string
          description: Send the browser here.
          example: https://id.example.com/authorize
        state:
          type: string
          description: Keep it in that browser's cookie, and go on only if the provider returns the same there. It works once, within 15 minutes.
          example: zos_Xq3vT8mZ
    OutsideAuthorizationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OutsideAuthorization'
        meta:
          $ref: '#/components/schemas/Meta'
    OutsideCallbackRequest:
      type: object
      description: What the provider has sent to the `redirect_uri`.
      required:
      - code
      - state
      properties:
        code:
          type: string
          description: The provider's code.
          example: '492817'
        state:
          type: string
          description: From `authorize`.
          example: zos_Xq3vT8mZ
        iss:
          type: string
          description: The provider's `iss`, if it sent one.
          example: https://accounts.google.com
        connection:
          type: string
          description: The connection that this `redirect_uri` is for. A `state` of another is then refused.
          example: google
        user:
          type: string
          description: Apple's `user`, as the text that it sent. Only the name is taken from it.
          example: '{"name": {"firstName": "Example", "lastName": "User"}}'
        device_token:
          type: string
          description: From an earlier `remember_device`. One that is no longer good is ignored.
          example: zdt_Xq3vT8mZ
    OwnOrganization:
      type: object
      description: An organization that a user is in.
      required:
      - id
      - name
      - slug
      - metadata
      - mfa_policy
      - require_connection
      - always_register
      - group_roles
      - created_at
      - updated_at
      - roles
      properties:
        id:
          type: string
          format: uuid
          description: The organization's id, which is the `org_id` claim.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: A name to show.
          example: Initech
        slug:
          type: string
          description: What the `groups` claim and clients' limits call it.
          example: acme
        metadata:
          description: Free-form data that its members can read, and only the application can change.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        require_connection:
          type: boolean
          description: Whether members at its proven domains, other than owners, must sign in through its connection.
          example: false
        always_register:
          type: boolean
          description: Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off.
          example: false
        group_roles:
          description: From the name of a group at its identity provider to the roles that the group gives.
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
        updated_at:
          type: string
          format: date-time
          description: When it was last changed.
          example: 2026-01-15T10:00:00.000Z
        roles:
          type: array
          description: The user's roles there, with those that come from groups.
          items:
            type: string
          example:
          - member
    OwnOrganizationListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/OwnOrganization'
        meta:
          $ref: '#/components/schemas/ListMeta'
    OwnOrganizationResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/OwnOrganization'
        meta:
          $ref: '#/components/schemas/Meta'
    Passkey:
      type: object
      description: A registered passkey or security key.
      required:
      - id
      - user_id
      - name
      - user_verified
      - backed_up
      - created_at
      - rp_id
      - last_used_at
      properties:
        id:
          type: string
          format: uuid
          description: The passkey's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: The name that the user gave it.
          example: Work laptop
        rp_id:
          type: string
          description: The domain that it is bound to. Null for an older or imported one, until it is used.
          nullable: true
          example: example.com
        user_verified:
          type: boolean
          description: Whether it has checked a PIN or biometric, without which it cannot replace the password.
          example: false
        backed_up:
          type: boolean
          description: Whether it is synced to other devices.
          example: false
        created_at:
          type: string
          format: date-time
          description: When it was registered.
          example: 2026-01-15T10:00:00.000Z
        last_used_at:
          type: string
          format: date-time
          description: When it was last used.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
    PasskeyListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Passkey'
        meta:
          $ref: '#/components/schemas/ListMeta'
    PasskeyOptions:
      type: object
      description: A WebAuthn ceremony. It takes one answer, within 5 minutes; a passwordless one within an hour, for autofill.
      required:
      - challenge_id
      - options
      properties:
        challenge_id:
          type: string
          format: uuid
          description: Goes back with the browser's answer.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        options:
          description: Goes unchanged into `PublicKeyCredential.parseCreationOptionsFromJSON` or `parseRequestOptionsFromJSON`.
          example:
            challenge: Y2hhbGxlbmdl
            rpId: example.com
          allOf:
          - $ref: '#/components/schemas/JsonObject'
    PasskeyOptionsRequest:
      type: object
      description: '`challenge_token` for a second factor, `user_id` for a proof, neither for passwordless sign-in.'
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    PasskeyOptionsResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/PasskeyOptions'
        meta:
          $ref: '#/components/schemas/Meta'
    PasskeyProof:
      type: object
      description: A passkey's answer to options that were asked for with a `user_id`.
      required:
      - challenge_id
      - response
      properties:
        challenge_id:
          type: string
          format: uuid
          description: From `passkeys/authentication-options`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        response:
          description: The credential in JSON, as `toJSON()` or the SDK gives it.
          example:
            id: Y3JlZGVudGlhbA
            rawId: Y3JlZGVudGlhbA
            type: public-key
            response: {}
          allOf:
          - $ref: '#/components/schemas/JsonObject'
    PasskeyRegistered:
      type: object
      description: A passkey was added.
      required:
      - passkey
      - mfa_enabled
      properties:
        passkey:
          $ref: '#/components/schemas/Passkey'
        mfa_enabled:
          type: boolean
          description: Always true.
          example: true
        backup_codes:
          type: array
          description: New backup codes, when the user had none. They are shown only here.
          items:
            type: string
          example:
          - k7m2xq9dha
          - 4tnw8ze3rc
        tokens:
          description: Full tokens, when the request carried a setup-only access token.
          allOf:
          - $ref: '#/components/schemas/Tokens'
    PasskeyRegisteredResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/PasskeyRegistered'
        meta:
          $ref: '#/components/schemas/Meta'
    PasskeyResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/PasskeyResult'
        meta:
          $ref: '#/components/schemas/Meta'
    PasskeyResult:
      type: object
      description: One passkey.
      required:
      - passkey
      properties:
        passkey:
          $ref: '#/components/schemas/Passkey'
    PasswordRequirements:
      type: object
      description: What a new password must be like. Common passwords are refused as well.
      required:
      - min_length
      - max_length
      - require_uppercase
      - require_lowercase
      - require_numbers
      - require_special
      properties:
        min_length:
          type: integer
          description: Fewest characters.
          minimum: 0
          example: 8
        max_length:
          type: integer
          description: Most characters.
          minimum: 0
          example: 256
        require_uppercase:
          type: boolean
          description: Whether a capital letter is needed.
          example: false
        require_lowercase:
          type: boolean
          description: Whether a small letter is needed.
          example: false
        require_numbers:
          type: boolean
          description: Whether a digit is needed.
          example: false
        require_special:
          type: boolean
          description: Whether a character that is neither a letter nor a digit is needed.
          example: false
    PasswordRequirementsResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/PasswordRequirementsResult'
        meta:
          $ref: '#/components/schemas/Meta'
    PasswordRequirementsResult:
      type: object
      description: The application's password rules.
      required:
      - requirements
      properties:
        requirements:
          $ref: '#/components/schemas/PasswordRequirements'
    PasswordStrength:
      type: object
      description: How hard a password would be to guess.
      required:
      - score
      - label
      - valid
      - feedback
      - breached
      - breach_checked
      properties:
        score:
          type: integer
          description: From 0 to 4, as zxcvbn judges the first 40 characters; 0 for a breached password.
          minimum: 0
          example: 3
        label:
          type: string
          description: 'The score as a word: `very_weak`, `weak`, `fair`, `strong` or `very_strong`.'
          example: strong
        valid:
          type: boolean
          description: Whether the application would take it as a new password. The score does not decide that.
          example: true
        feedback:
          type: array
          description: Why it is not valid, and then advice, in English.
          items:
            type: string
          example:
          - Add another word or two. Uncommon words are better.
        breached:
          type: boolean
          description: Whether it is known from a data breach.
          example: false
        breach_checked:
          type: boolean
          description: False without the setting `password_disallow_breached`, and when the range API did not answer.
          example: false
    PasswordStrengthRequest:
      type: object
      description: A password, and what a guesser would know of its user.
      required:
      - password
      properties:
        password:
          type: string
          description: It is not stored.
          example: tulip-anchor-marble
        email:
          type: string
          description: The user's address.
          example: user@example.com
        name:
          type: string
          description: The user's name.
          example: Example User
    PasswordStrengthResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/PasswordStrength'
        meta:
          $ref: '#/components/schemas/Meta'
    PhoneNumberRequest:
      type: object
      description: Where to send a code by SMS.
      required:
      - phone_number
      properties:
        phone_number:
          type: string
          description: With its country code, unless `sms_countries` has exactly one entry. Spaces, dashes and brackets are ignored.
          example: '+4915112345678'
    PreviewMailTemplateRequest:
      type: object
      description: A draft. A part that is left out is the one in force.
      properties:
        subject:
          type: string
          description: The subject.
          example: Welcome to {{ application.name }}
        html:
          type: string
          description: The HTML part.
          example: <a href="{{ link }}">Sign in</a>
        text:
          type: string
          description: The plain part.
          example: 'Sign in: {{ link }}'
        locale:
          type: string
          description: The language.
          example: en
    ReceivedInvitation:
      type: object
      description: An invitation that waits for the user's answer.
      required:
      - id
      - organization_id
      - organization_name
      - roles
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The invitation's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        organization_id:
          type: string
          format: uuid
          description: The organization's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        organization_name:
          type: string
          description: The organization's name.
          example: Initech
        roles:
          type: array
          description: The roles that it gives.
          items:
            type: string
          example:
          - member
        created_at:
          type: string
          format: date-time
          description: When it was made.
          example: 2026-01-15T10:00:00.000Z
    ReceivedInvitationListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/ReceivedInvitation'
        meta:
          $ref: '#/components/schemas/ListMeta'
    RefreshTokenRequest:
      type: object
      description: Names a session by its refresh token.
      required:
      - refresh_token
      properties:
        refresh_token:
          type: string
          description: The session's refresh token.
          example: zrt_Xq3vT8mZ
    RegisterPasskeyRequest:
      type: object
      description: The browser's answer to registration options.
      required:
      - challenge_id
      - response
      properties:
        challenge_id:
          type: string
          format: uuid
          description: From `passkeys/registration-options`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        response:
          description: The credential in JSON, as `toJSON()` or the SDK gives it.
          example:
            id: Y3JlZGVudGlhbA
            rawId: Y3JlZGVudGlhbA
            type: public-key
            response: {}
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        credential_name:
          type: string
          description: A name of at most 100 characters, for the user to know it by. "Passkey" if left out.
          example: Work laptop
        conditional:
          type: boolean
          description: 'Whether the page asked with `mediation: "conditional"`, which makes a passkey without a prompt.'
          example: false
    RegisterRequest:
      type: object
      description: A new account. It needs `email`, `username` or both.
      required:
      - password
      properties:
        email:
          type: string
          description: The user's address.
          example: user@example.com
        username:
          type: string
          description: A name to sign in with, of at most 128 characters.
          example: example
        password:
          type: string
          description: Taken as it is, spaces included.
          example: tulip-anchor-marble
        name:
          type: string
          description: A name to show, of at most 256 characters.
          example: Example User
        metadata:
          description: Free-form data, at most 16 KiB.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        given_name:
          type: string
          description: The first name, of at most 256 characters.
          example: Example
        family_name:
          type: string
          description: The last name, of at most 256 characters.
          example: User
        locale:
          type: string
          description: A language tag such as `de` or `pt-BR`, for pages and mail.
          example: en
    RelatedOrigins:
      type: object
      description: WebAuthn's list of related origins.
      required:
      - origins
      properties:
        origins:
          type: array
          description: Those of `webauthn_origins` that are not on the `webauthn_rp_id` domain.
          items:
            type: string
          example:
          - https://shop.example.org
    RenamePasskeyRequest:
      type: object
      description: A passkey's new name.
      required:
      - name
      properties:
        name:
          type: string
          description: At most 100 characters.
          example: Work laptop
    ResetPasswordRequest:
      type: object
      description: A reset token and the password to set.
      required:
      - token
      - new_password
      properties:
        token:
          type: string
          description: From the mailed link, or from a `password_change_required` error.
          example: zpr_Xq3vT8mZ
        new_password:
          type: string
          description: Taken as it is, spaces included.
          example: violet-harbor-lantern
    ResetTokenStatus:
      type: object
      description: The state of a reset token.
      required:
      - valid
      properties:
        valid:
          type: boolean
          description: Whether the token would reset a password now.
          example: true
    ResetTokenStatusResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ResetTokenStatus'
        meta:
          $ref: '#/components/schemas/Meta'
    Resource:
      type: object
      description: An API, such as an MCP server, that access tokens can be for.
      required:
      - id
      - uri
      - scopes
      - signing_algorithm
      - allow_self_registered
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The resource's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        uri:
          type: string
          description: What clients send as `resource`, and the `aud` of its tokens.
          example: https://api.example.com
        scopes:
          type: array
          description: The scopes that its tokens can have.
          items:
            type: string
          example:
          - files:read
        signing_algorithm:
          $ref: '#/components/schemas/SigningAlgorithm'
        allow_self_registered:
          type: boolean
          description: Whether clients that registered themselves may ask users for it.
          example: false
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
    ResourceListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Resource'
        meta:
          $ref: '#/components/schemas/ListMeta'
    ResourceResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Resource'
        meta:
          $ref: '#/components/schemas/Meta'
    RevokedSessions:
      type: object
      description: Sessions were ended.
      required:
      - success
      - revoked
      properties:
        success:
          type: boolean
          description: Always true.
          example: true
        revoked:
          type: integer
          description: How many.
          minimum: 0
          example: 2
    RevokedSessionsResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/RevokedSessions'
        meta:
          $ref: '#/components/schemas/Meta'
    Role:
      type: string
      description: 'What an operator may do in an application: a viewer reads, an admin changes.'
      enum:
      - viewer
      - admin
    RotateSecretRequest:
      type: object
      description: How long the old secret lasts.
      properties:
        grace_seconds:
          type: integer
          description: Seconds for which the old secret still works, up to 30 days; a day if left out. Send 0 after a leak.
          minimum: 0
          example: 86400
    ScimToken:
      type: object
      description: Lets an organization's identity provider manage its members.
      required:
      - id
      - base_url
      - created_at
      - last_used_at
      properties:
        id:
          type: string
          format: uuid
          description: The token's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        token:
          type: string
          description: The bearer token, only in the reply that creates it.
          example: zsm_Xq3vT8mZ
        base_url:
          type: string
          description: Where the provider sends its requests.
          example: https://auth.example.com/apps/acme/scim/v2
        last_used_at:
          type: string
          format: date-time
          description: When it was last used, to the hour.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
    ScimTokenListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/ScimToken'
        meta:
          $ref: '#/components/schemas/ListMeta'
    ScimTokenResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/ScimToken'
        meta:
          $ref: '#/components/schemas/Meta'
    SendEmailCodeRequest:
      type: object
      description: '`challenge_token` during a sign-in, or `user_id` when the code is to serve as a proof.'
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    SendEmailOtpRequest:
      type: object
      description: Where to mail a code.
      required:
      - email
      properties:
        email:
          type: string
          description: The recipient.
          example: user@example.com
    SendLinkRequest:
      type: object
      description: Where to send a link.
      required:
      - email
      properties:
        email:
          type: string
          description: The recipient.
          example: user@example.com
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
          example: https://app.example.com/callback
    SendSmsCodeRequest:
      type: object
      description: '`challenge_token` during a sign-in, or `user_id` when the code is to serve as a proof.'
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    SendVerificationRequest:
      type: object
      description: Where a verification link should lead.
      properties:
        redirect_url:
          type: string
          description: One of the application's `redirect_uris`; `token` is added to its query. Without it the link opens a built-in page.
          example: https://app.example.com/callback
    Session:
      type: object
      description: A sign-in that is still in force.
      required:
      - id
      - current
      - amr
      - created_at
      - last_used_at
      - expires_at
      - ip_address
      - user_agent
      properties:
        id:
          type: string
          format: uuid
          description: The session's id, which is the `sid` claim of its tokens.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        current:
          type: boolean
          description: Whether this request was made in this session.
          example: false
        amr:
          type: array
          description: How the user has authenticated, as in the `amr` claim.
          items:
            type: string
          example:
          - pwd
          - otp
          - mfa
        ip_address:
          type: string
          description: The client's IP address at sign-in.
          nullable: true
          example: 203.0.113.7
        user_agent:
          type: string
          description: The client's user agent at sign-in.
          nullable: true
          example: Mozilla/5.0
        created_at:
          type: string
          format: date-time
          description: When the user signed in.
          example: 2026-01-15T10:00:00.000Z
        last_used_at:
          type: string
          format: date-time
          description: When the tokens were last renewed.
          example: 2026-01-15T10:00:00.000Z
        expires_at:
          type: string
          format: date-time
          description: When the session ends unless it is refreshed.
          example: 2026-01-15T10:00:00.000Z
    SessionListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Session'
        meta:
          $ref: '#/components/schemas/ListMeta'
    SetLogoRequest:
      type: object
      description: A logo.
      required:
      - image
      properties:
        image:
          type: string
          description: A PNG, JPEG or WebP file in base64, of at most 700 KiB and 4096 by 4096 pixels.
          example: iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==
    SetMailTemplateRequest:
      type: object
      description: A template. `html` and `text` must both show the mail's `link` or `code`.
      required:
      - subject
      - html
      - text
      properties:
        subject:
          type: string
          description: The subject.
          example: Welcome to {{ application.name }}
        html:
          type: string
          description: The HTML part, of at most 100,000 bytes.
          example: <a href="{{ link }}">Sign in</a>
        text:
          type: string
          description: The plain part, of at most 100,000 bytes.
          example: 'Sign in: {{ link }}'
        locale:
          type: string
          description: '`en`, `de`, `fr`, `es`, `pt`, `ja` or `zh`. Without it, the template serves every language that has none of its own.'
          example: en
    SetSmsSenderRequest:
      type: object
      description: 'For `twilio`: `account_sid`, `auth_token` and `sender`. For `webhook`: `url`.'
      required:
      - provider
      properties:
        provider:
          $ref: '#/components/schemas/SmsProvider'
        url:
          type: string
          description: A webhook gets a signed POST there, with `to` and `text`. For Twilio, only to use another host than `https://api.twilio.com`.
          example: https://sms.example.com/send
        account_sid:
          type: string
          description: The account at Twilio.
          example: AC5f2c9a
        auth_token:
          type: string
          description: Its token, which is never shown again.
          example: 5f2c9aXq3vT8mZ
        sender:
          type: string
          description: A number of that account, a name, or the SID of a messaging service.
          example: '+14155552671'
    SetSmtpServerRequest:
      type: object
      description: An SMTP server. `security` is `starttls` if left out, or `tls` for port 465.
      required:
      - host
      - sender
      properties:
        host:
          type: string
          description: A name or an address, which must be public.
          example: smtp.example.com
        port:
          type: integer
          description: The usual one for `security` if left out.
          example: 587
        security:
          $ref: '#/components/schemas/SmtpSecurity'
        username:
          type: string
          description: Only an owner may leave it out, for a server that needs no login.
          example: example
        password:
          type: string
          description: May be left out while `host`, `port` and `username` stay the same.
          example: tulip-anchor-marble
        sender:
          type: string
          description: The address that mail is from.
          example: accounts@example.com
    SignInResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/SignInResult'
        meta:
          $ref: '#/components/schemas/Meta'
    SignInResult:
      type: object
      description: Either `user` and `tokens`, or `mfa_required` and `mfa_challenge`.
      properties:
        user:
          $ref: '#/components/schemas/User'
        tokens:
          $ref: '#/components/schemas/Tokens'
        mfa_setup_required:
          type: boolean
          description: Present and true when the tokens are only good for enrolling a factor.
          example: false
        mfa_required:
          type: boolean
          description: Present and true when a second factor is needed.
          example: false
        mfa_challenge:
          $ref: '#/components/schemas/MfaChallenge'
        is_new_user:
          type: boolean
          description: 'After a magic link, a code or an outside provider, and for an anonymous user: whether it created the user.'
          example: false
    SignedIn:
      type: object
      description: A finished sign-in.
      required:
      - user
      - tokens
      properties:
        user:
          $ref: '#/components/schemas/User'
        tokens:
          $ref: '#/components/schemas/Tokens'
        mfa_setup_required:
          type: boolean
          description: Present and true when the tokens are only good for enrolling a factor.
          example: false
        device_token:
          type: string
          description: 'With `remember_device`: send it with later logins to skip the second factor.'
          example: zdt_Xq3vT8mZ
        remaining_backup_codes:
          type: integer
          description: 'After a backup code: how many are left.'
          example: 7
    SignedInResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/SignedIn'
        meta:
          $ref: '#/components/schemas/Meta'
    SigningAlgorithm:
      type: string
      description: How a token is signed.
      enum:
      - RS256
      - ES256
    SmsEntry:
      type: object
      description: What became of one text message. Its code is never shown.
      required:
      - id
      - recipient
      - kind
      - state
      - attempts
      - created_at
      - user_id
      - answer
      properties:
        id:
          type: string
          format: uuid
          description: Also the `webhook-id` that a webhook sender gets.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        recipient:
          type: string
          description: The number that it is for.
          example: '+4915112345678'
        user_id:
          type: string
          format: uuid
          description: The user that it is about, if there is one.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        kind:
          type: string
          description: '`sign_in_code`, `code`, `phone_verification` or `test`. Later versions may add kinds.'
          example: sign_in_code
        state:
          $ref: '#/components/schemas/MailState'
        attempts:
          type: integer
          description: How often it was tried.
          example: 1
        answer:
          type: string
          description: What the gateway last answered, or why it did not.
          nullable: true
          example: HTTP 200
        created_at:
          type: string
          format: date-time
          description: When it was queued.
          example: 2026-01-15T10:00:00.000Z
    SmsEntryListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/SmsEntry'
        meta:
          $ref: '#/components/schemas/ListMeta'
    SmsEntryResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/SmsEntry'
        meta:
          $ref: '#/components/schemas/Meta'
    SmsProvider:
      type: string
      description: '`twilio`, or a `webhook` of your own for any other gateway.'
      enum:
      - twilio
      - webhook
    SmsSender:
      type: object
      description: The gateway that takes an application's text messages.
      required:
      - provider
      - url
      - account_sid
      - sender
      properties:
        provider:
          $ref: '#/components/schemas/SmsProvider'
        url:
          type: string
          description: Where messages are posted. A viewer sees only its host.
          example: https://sms.example.com/send
        account_sid:
          type: string
          description: The account at Twilio.
          nullable: true
          example: AC5f2c9a
        sender:
          type: string
          description: Whom Twilio's messages are from.
          nullable: true
          example: '+14155552671'
        secret:
          type: string
          description: For checking a webhook's signatures. It is shown only when the sender is set.
          example: whsec_Xq3vT8mZ
    SmsSenderResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/SmsSender'
        meta:
          $ref: '#/components/schemas/Meta'
    SmtpSecurity:
      type: string
      description: TLS from the start, usually on port 465; STARTTLS, usually on 587; or no encryption and no password.
      enum:
      - tls
      - starttls
      - none
    SmtpServer:
      type: object
      description: An application's own SMTP server. Its password is never shown.
      required:
      - host
      - port
      - security
      - sender
      - username
      properties:
        host:
          type: string
          description: Its name or address.
          example: smtp.example.com
        port:
          type: integer
          description: Its port.
          minimum: 0
          example: 587
        security:
          $ref: '#/components/schemas/SmtpSecurity'
        username:
          type: string
          description: The user that we sign in as.
          nullable: true
          example: example
        sender:
          type: string
          description: The address that mail is from.
          example: accounts@example.com
    SmtpServerResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/SmtpServer'
        meta:
          $ref: '#/components/schemas/Meta'
    StartLinkRequest:
      type: object
      description: Where to go, and where to come back.
      required:
      - connection
      - redirect_uri
      properties:
        connection:
          type: string
          description: The connection's name.
          example: google
        redirect_uri:
          type: string
          description: One of the application's `redirect_uris`.
          example: https://app.example.com/callback
    Statistics:
      type: object
      description: Figures about an application.
      required:
      - users
      - mfa_users
      - factors
      - days
      properties:
        users:
          type: integer
          description: How many users it has.
          minimum: 0
          example: 500
        mfa_users:
          type: integer
          description: How many of them have a second factor.
          minimum: 0
          example: 310
        factors:
          type: array
          description: The users of each factor.
          items:
            $ref: '#/components/schemas/FactorAdoption'
        days:
          type: array
          description: The last 14 days, oldest first, as far as the audit log reaches.
          items:
            $ref: '#/components/schemas/DailyActivity'
    StatisticsResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Statistics'
        meta:
          $ref: '#/components/schemas/Meta'
    StepUpRequest:
      type: object
      description: Exactly one proof, or the password of a user who has no second factor.
      properties:
        password:
          type: string
          description: Only for a user without a second factor.
          example: tulip-anchor-marble
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    Success:
      type: object
      description: The operation was carried out.
      required:
      - success
      properties:
        success:
          type: boolean
          description: Always true.
          example: true
    SuccessResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Success'
        meta:
          $ref: '#/components/schemas/Meta'
    SwitchOrganizationRequest:
      type: object
      description: A grant, and the organization that its tokens are to be for.
      required:
      - refresh_token
      properties:
        refresh_token:
          type: string
          description: It is spent, unless the switch is refused.
          example: zrt_Xq3vT8mZ
        organization_id:
          type: string
          format: uuid
          description: One of the user's organizations, or null for none. It must be sent.
          nullable: true
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
    TestConnectionRequest:
      type: object
      description: What to try.
      properties:
        username:
          type: string
          description: 'For a directory: a login to search for.'
          example: example
    TestMailRequest:
      type: object
      description: Where a test mail goes.
      required:
      - recipient
      properties:
        recipient:
          type: string
          description: An email address.
          example: user@example.com
    TestMailTemplateRequest:
      type: object
      description: A draft, and where it goes. A part that is left out is the one in force.
      required:
      - recipient
      properties:
        recipient:
          type: string
          description: An email address.
          example: user@example.com
        subject:
          type: string
          description: The subject.
          example: Welcome to {{ application.name }}
        html:
          type: string
          description: The HTML part.
          example: <a href="{{ link }}">Sign in</a>
        text:
          type: string
          description: The plain part.
          example: 'Sign in: {{ link }}'
        locale:
          type: string
          description: The language.
          example: en
    TestSmsRequest:
      type: object
      description: Where a test message goes.
      required:
      - recipient
      properties:
        recipient:
          type: string
          description: A phone number in one of the `sms_countries`.
          example: '+4915112345678'
    Tokens:
      type: object
      description: The credentials of a session. They replace any that the session had before.
      required:
      - access_token
      - refresh_token
      - expires_in
      - token_type
      properties:
        access_token:
          type: string
          description: 'An ES256 JWT for `Authorization: Bearer`.'
          example: eyJhbGciOiJFUzI1NiJ9.e30.c2lnbmF0dXJl
        refresh_token:
          type: string
          description: Buys the next pair, once.
          example: zrt_Xq3vT8mZ
        expires_in:
          type: integer
          description: Seconds until the access token expires.
          example: 3600
        token_type:
          type: string
          description: Always `Bearer`.
          example: Bearer
    TokensResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/TokensResult'
        meta:
          $ref: '#/components/schemas/Meta'
    TokensResult:
      type: object
      description: New tokens.
      required:
      - tokens
      properties:
        tokens:
          $ref: '#/components/schemas/Tokens'
    TotpEnrollment:
      type: object
      description: What the user needs to set up an authenticator app. It is shown only here.
      required:
      - secret
      - qr_code
      - otpauth_uri
      - backup_codes
      properties:
        secret:
          type: string
          description: The secret in base32, for typing by hand.
          example: GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ
        qr_code:
          type: string
          description: A PNG of the QR code, as a `data:` URL for an `<img>`.
          example: data:image/png;base64,iVBORw0KGgo
        otpauth_uri:
          type: string
          description: What the QR code holds; as a link it opens an app on the same phone.
          example: otpauth://totp/Acme:user%40example.com?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ&issuer=Acme
        backup_codes:
          type: array
          description: Eight codes that work once this is confirmed. Empty if the user has another factor, whose codes stay in force.
          items:
            type: string
          example:
          - k7m2xq9dha
          - 4tnw8ze3rc
    TotpEnrollmentResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/TotpEnrollment'
        meta:
          $ref: '#/components/schemas/Meta'
    UpdateApplicationRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        name:
          type: string
          description: The name that users see. The slug does not follow it.
          example: Acme
        settings:
          $ref: '#/components/schemas/ApplicationSettingsRequest'
    UpdateClientRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        name:
          type: string
          description: What users see.
          example: Wiki
        redirect_uris:
          type: array
          description: Each is an https URL, an http one on loopback, or a URI of an app's own scheme.
          items:
            type: string
          example:
          - https://app.example.com/callback
        post_logout_redirect_uris:
          type: array
          description: Where users may be sent after signing out.
          items:
            type: string
          example:
          - https://wiki.example.com/
        backchannel_logout_uri:
          type: string
          description: An http or https URL at a public address.
          nullable: true
          example: https://wiki.example.com/backchannel-logout
        grant_types:
          type: array
          description: The ways in which it may get tokens.
          items:
            $ref: '#/components/schemas/GrantType'
        resources:
          type: array
          description: URIs of resources that exist.
          items:
            type: string
          example:
          - https://api.example.com
        require_mfa:
          type: boolean
          description: Whether users must pass two factors. Grants made with one stop working.
          example: false
        id_token_signed_response_alg:
          description: For ID and logout tokens.
          allOf:
          - $ref: '#/components/schemas/SigningAlgorithm'
        jwks:
          type: object
          description: A set of public keys, for `private_key_jwt`.
          nullable: true
          example:
            keys:
            - kty: OKP
              crv: Ed25519
              x: 11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        jwks_uri:
          type: string
          description: An https URL of such a set.
          nullable: true
          example: https://wiki.example.com/jwks.json
        required_roles:
          type: array
          description: 'Users need one of these: `editor` if held directly, `acme:admin` in that organization, `*:admin` in any. Empty for every user.'
          items:
            type: string
          example:
          - admin
    UpdateConnectionRequest:
      type: object
      description: What is left out stays as it is; null gives a setting its usual value. The secret must be sent again with a change of where it goes.
      properties:
        client_secret:
          type: string
          description: From the provider.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aFXq3vT8mZk2LpR7wYc5N
        private_key:
          type: string
          description: 'For Apple: the text of its `.p8` file, in place of a `client_secret`.'
          nullable: true
          example: |-
            -----BEGIN PRIVATE KEY-----
            …
        bind_password:
          type: string
          description: 'For LDAP: the password of `bind_dn`.'
          nullable: true
          example: tulip-anchor-marble
        display_name:
          type: string
          description: What users see on its button.
          nullable: true
          example: Google
        enabled:
          type: boolean
          description: Whether users can sign in through it; true at first.
          nullable: true
          example: true
        trust_email:
          type: boolean
          description: Whether an address that it has verified is enough to sign in to the account that has verified the same. For `oidc`, `ldap`, `gitlab` and `facebook`, no address counts as verified without it.
          nullable: true
          example: false
        always_register:
          type: boolean
          description: Whether it makes new users even while `registration_enabled` is off.
          nullable: true
          example: false
        client_id:
          type: string
          description: From the provider. For Apple, the Services ID.
          nullable: true
          example: Xq3vT8mZk2LpR7wYc5NdB9aF
        issuer:
          type: string
          description: The issuer of an `oidc` provider; for any other, one in place of its usual. It cannot change once users have identities.
          nullable: true
          example: https://auth.example.com/apps/acme
        scopes:
          type: array
          description: Asked for in place of the usual ones.
          items:
            type: string
          nullable: true
          example:
          - openid
          - email
        authorization_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/authorize
        token_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/token
        userinfo_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://id.example.com/userinfo
        jwks_url:
          type: string
          description: In place of the usual or discovered one.
          nullable: true
          example: https://auth.example.com/apps/acme/.well-known/jwks.json
        audiences:
          type: array
          description: The client ids of native apps whose ID tokens are taken, beside `client_id`.
          items:
            type: string
          nullable: true
          example:
          - com.example.app
        hosted_domains:
          type: array
          description: 'For Google: the only Workspace domains that may sign in.'
          items:
            type: string
          nullable: true
          example:
          - example.com
        tenants:
          type: array
          description: 'For Microsoft: the only tenants that may sign in, as ids, `organizations` or `consumers`.'
          items:
            type: string
          nullable: true
          example:
          - organizations
        team_id:
          type: string
          description: 'For Apple: the team that `private_key` belongs to.'
          nullable: true
          example: DEF123GHIJ
        key_id:
          type: string
          description: 'For Apple: the id of `private_key`.'
          nullable: true
          example: ABC123DEFG
        url:
          type: string
          description: 'For LDAP: `ldaps://host`; or `ldap://host`, with `start_tls` or on loopback.'
          nullable: true
          example: ldaps://ldap.example.com
        start_tls:
          type: boolean
          description: 'For LDAP: whether an `ldap://` connection is upgraded to TLS.'
          nullable: true
          example: false
        ca_certificate:
          type: string
          description: 'For LDAP: certificates in PEM, trusted in place of the system''s.'
          nullable: true
          example: |-
            -----BEGIN CERTIFICATE-----
            …
        bind_dn:
          type: string
          description: 'For LDAP: the account that searches. Without one, the search is anonymous.'
          nullable: true
          example: cn=keyward,dc=example,dc=com
        base_dn:
          type: string
          description: 'For LDAP: where users are searched for.'
          nullable: true
          example: ou=people,dc=example,dc=com
        user_filter:
          type: string
          description: 'For LDAP: finds a user, with `{login}` for what they typed.'
          nullable: true
          example: (uid={login})
        subject_attribute:
          type: string
          description: 'For LDAP: an attribute that never changes, in place of `entryUUID` and `objectGUID`.'
          nullable: true
          example: entryUUID
        email_attribute:
          type: string
          description: 'For LDAP: the attribute with the address, in place of `mail`.'
          nullable: true
          example: mail
    UpdateDomainRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        auto_join:
          type: boolean
          description: Whether users with a verified address there join by themselves.
          example: false
        verified:
          type: boolean
          description: 'For the application only: its word in place of a DNS record.'
          example: false
    UpdateMemberRequest:
      type: object
      description: A member's new role.
      required:
      - role
      properties:
        role:
          $ref: '#/components/schemas/Role'
    UpdateOperatorRequest:
      type: object
      description: What to change about an operator.
      required:
      - is_owner
      properties:
        is_owner:
          type: boolean
          description: Whether the operator sees and may do everything.
          example: false
    UpdateOrganizationMemberRequest:
      type: object
      description: A member's new roles.
      required:
      - roles
      properties:
        roles:
          type: array
          description: Replaces those that they were given.
          items:
            type: string
          example:
          - member
    UpdateOrganizationRequest:
      type: object
      description: What is left out stays as it is. Only the application changes `slug`, `metadata` and `always_register`.
      properties:
        name:
          type: string
          description: A name to show, of at most 100 characters.
          example: Initech
        slug:
          type: string
          description: Up to 48 letters, digits and hyphens.
          example: acme
        metadata:
          type: object
          description: Replaces the whole object. At most 16 KiB.
          nullable: true
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        mfa_policy:
          $ref: '#/components/schemas/MfaPolicy'
        require_connection:
          type: boolean
          description: Whether members at its proven domains, other than owners, must sign in through its connection.
          example: false
        always_register:
          type: boolean
          description: Whether its invitations, connection and SCIM tokens make users even while `registration_enabled` is off.
          example: false
        group_roles:
          description: Replaces the whole map, from a group's name to roles other than `owner`.
          allOf:
          - $ref: '#/components/schemas/JsonObject'
    UpdateProfileRequest:
      type: object
      description: Fields that are left out stay as they are; null clears one.
      properties:
        username:
          type: string
          description: A name to sign in with, of at most 128 characters.
          nullable: true
          example: example
        name:
          type: string
          description: A name to show, of at most 256 characters.
          nullable: true
          example: Example User
        avatar_url:
          type: string
          description: The http or https URL of a picture.
          nullable: true
          example: https://app.example.com/avatars/1.png
        metadata:
          type: object
          description: Replaces the whole object. At most 16 KiB.
          nullable: true
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        given_name:
          type: string
          description: The first name, of at most 256 characters.
          nullable: true
          example: Example
        family_name:
          type: string
          description: The last name, of at most 256 characters.
          nullable: true
          example: User
        locale:
          type: string
          description: A language tag such as `de` or `pt-BR`, for pages and mail.
          nullable: true
          example: en
    UpdateResourceRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        scopes:
          type: array
          description: The scopes that its tokens can have.
          items:
            type: string
          example:
          - files:read
        signing_algorithm:
          description: For its access tokens.
          allOf:
          - $ref: '#/components/schemas/SigningAlgorithm'
        allow_self_registered:
          type: boolean
          description: Whether clients that registered themselves may ask users for it.
          example: false
    UpdateRoleRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        permissions:
          type: array
          description: Up to 200 names such as `invoices:read`.
          items:
            type: string
          example:
          - pages:read
        delegated:
          type: boolean
          description: Whether organizations may give it to their members.
          example: false
    UpdateWebhookRequest:
      type: object
      description: What is left out stays as it is.
      properties:
        url:
          type: string
          description: An http or https URL at a public address.
          example: https://app.example.com/hooks/keyward
        events:
          type: array
          description: Types of event, or `*` for all.
          items:
            type: string
          example:
          - user.created
          - user.login
        enabled:
          type: boolean
          description: Events that happen while this is false are never sent.
          example: true
    User:
      type: object
      description: An account in one application.
      required:
      - id
      - email_verified
      - mfa_enabled
      - mfa_exempt
      - must_change_password
      - status
      - metadata
      - created_at
      - updated_at
      - email
      - username
      - name
      - avatar_url
      - external_id
      - last_login_at
      - given_name
      - family_name
      - locale
      - phone_number
      properties:
        id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        email:
          type: string
          description: The address, in lower case.
          nullable: true
          example: user@example.com
        email_verified:
          type: boolean
          description: Whether the user has shown that they read mail at this address.
          example: false
        username:
          type: string
          description: A name to sign in with. Letter case does not tell two apart.
          nullable: true
          example: example
        name:
          type: string
          description: A name to show.
          nullable: true
          example: Example User
        avatar_url:
          type: string
          description: The URL of a picture.
          nullable: true
          example: https://app.example.com/avatars/1.png
        mfa_enabled:
          type: boolean
          description: Whether the user has any second factor.
          example: true
        mfa_exempt:
          type: boolean
          description: 'Whether `mfa_policy: required` passes over this user.'
          example: false
        must_change_password:
          type: boolean
          description: Whether the next sign-in asks for a new password.
          example: false
        status:
          $ref: '#/components/schemas/UserStatus'
        metadata:
          description: Free-form data. The user can change it, so keep rights in `roles` or `app_metadata`.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        external_id:
          type: string
          description: The user's id in another system.
          nullable: true
          example: legacy-1042
        last_login_at:
          type: string
          format: date-time
          description: When the user last signed in.
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When the user was created.
          example: 2026-01-15T10:00:00.000Z
        updated_at:
          type: string
          format: date-time
          description: When the user was last changed.
          example: 2026-01-15T10:00:00.000Z
        given_name:
          type: string
          description: The first name.
          nullable: true
          example: Example
        family_name:
          type: string
          description: The last name.
          nullable: true
          example: User
        locale:
          type: string
          description: A language tag such as `de` or `pt-BR`, for pages and mail.
          nullable: true
          example: en
        roles:
          type: array
          description: The roles that the user holds outside any organization.
          items:
            type: string
          example:
          - member
        app_metadata:
          description: Free-form data that the user can read, but not change.
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        phone_number:
          type: string
          description: In E.164, such as `+4915112345678`.
          nullable: true
          example: '+4915112345678'
        phone_verified:
          type: boolean
          description: Whether the user has shown a code that went to this number.
          example: false
        is_anonymous:
          type: boolean
          description: Whether the user has no credential yet.
          example: false
    UserIdRequest:
      type: object
      description: Names a user. One proof may come with it; it must then be right.
      required:
      - user_id
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    UserListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/User'
        meta:
          $ref: '#/components/schemas/ListMeta'
    UserProofRequest:
      type: object
      description: A user, and exactly one proof that the request comes from them.
      required:
      - user_id
      properties:
        user_id:
          type: string
          format: uuid
          description: The user's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        verification_code:
          type: string
          description: 'A proof: a TOTP code or a backup code.'
          example: '492817'
        totp_code:
          type: string
          description: 'A proof: the code that the authenticator app shows.'
          example: '492817'
        email_code:
          type: string
          description: 'A proof: a code from `email/send`.'
          example: '492817'
        sms_code:
          type: string
          description: 'A proof: a code from `sms/send`.'
          example: '482913'
        backup_code:
          type: string
          description: 'A proof: a backup code, which is spent.'
          example: k7m2xq9dha
        passkey:
          $ref: '#/components/schemas/PasskeyProof'
    UserRequest:
      type: object
      description: A user's fields. Those left out stay as they are; null clears one. A user needs `email`, `username` or `phone_number`, and a password needs one of the first two.
      properties:
        email:
          type: string
          description: Changing it ends the user's sessions and makes it unverified, unless `email_verified` is sent too.
          nullable: true
          example: user@example.com
        email_verified:
          type: boolean
          description: Whether the address counts as verified.
          example: false
        username:
          type: string
          description: A name to sign in with, of at most 128 characters.
          nullable: true
          example: example
        name:
          type: string
          description: A name to show, of at most 256 characters.
          nullable: true
          example: Example User
        avatar_url:
          type: string
          description: The http or https URL of a picture.
          nullable: true
          example: https://app.example.com/avatars/1.png
        metadata:
          type: object
          description: Replaces the whole object. At most 16 KiB.
          nullable: true
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        external_id:
          type: string
          description: The user's id in another system; unique within the application.
          nullable: true
          example: legacy-1042
        password:
          type: string
          description: A new password, which ends the user's sessions.
          example: tulip-anchor-marble
        must_change_password:
          type: boolean
          description: Whether the next sign-in asks for a new password.
          example: false
        mfa_exempt:
          type: boolean
          description: 'Whether `mfa_policy: required` passes over this user.'
          example: false
        status:
          description: '`disabled` ends the user''s sessions, challenges and links at once.'
          allOf:
          - $ref: '#/components/schemas/UserStatus'
        given_name:
          type: string
          description: The first name, of at most 256 characters.
          nullable: true
          example: Example
        family_name:
          type: string
          description: The last name, of at most 256 characters.
          nullable: true
          example: User
        locale:
          type: string
          description: A language tag such as `de` or `pt-BR`, for pages and mail.
          nullable: true
          example: en
        roles:
          type: array
          description: Replaces the roles that the user holds outside any organization.
          items:
            type: string
          example:
          - member
        app_metadata:
          type: object
          description: Replaces the whole object, which the user can read but not change. At most 16 KiB.
          nullable: true
          example:
            plan: pro
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        phone_number:
          type: string
          description: With its country code. Changing it ends the user's sessions and makes it unverified, unless `phone_verified` is sent too.
          nullable: true
          example: '+4915112345678'
        phone_verified:
          type: boolean
          description: Whether the number counts as verified. An unverified one signs in only a user who has nothing else.
          example: false
    UserResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/UserResult'
        meta:
          $ref: '#/components/schemas/Meta'
    UserResult:
      type: object
      description: One user.
      required:
      - user
      properties:
        user:
          $ref: '#/components/schemas/User'
    UserRole:
      type: object
      description: A named set of permissions, which a user holds directly or in an organization.
      required:
      - id
      - name
      - permissions
      - delegated
      - built_in
      - created_at
      properties:
        id:
          type: string
          format: uuid
          description: The role's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        name:
          type: string
          description: What tokens, users and members call it.
          example: editor
        permissions:
          type: array
          description: What it allows, in the application's own words.
          items:
            type: string
          example:
          - pages:read
        delegated:
          type: boolean
          description: Whether organizations may give it to their members.
          example: false
        built_in:
          type: boolean
          description: True for `owner`, `admin` and `member`, which cannot be deleted.
          example: false
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
    UserRoleListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/UserRole'
        meta:
          $ref: '#/components/schemas/ListMeta'
    UserRoleResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/UserRole'
        meta:
          $ref: '#/components/schemas/Meta'
    UserStatus:
      type: string
      description: A disabled user cannot sign in.
      enum:
      - active
      - disabled
    VerifyBackupCodeRequest:
      type: object
      description: A backup code for an open challenge.
      required:
      - challenge_token
      - backup_code
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        backup_code:
          type: string
          description: Spaces, dashes and letter case are ignored.
          example: k7m2xq9dha
        remember_device:
          type: boolean
          description: Whether to return a `device_token`.
          example: false
    VerifyEmailCodeRequest:
      type: object
      description: A mailed code for an open challenge.
      required:
      - challenge_token
      - code
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        code:
          type: string
          description: The six digits from the mail.
          example: '492817'
        remember_device:
          type: boolean
          description: Whether to return a `device_token`.
          example: false
    VerifyEmailOtpRequest:
      type: object
      description: A mailed code in place of a password.
      required:
      - email
      - code
      properties:
        email:
          type: string
          description: The address that the code went to.
          example: user@example.com
        code:
          type: string
          description: The six digits from the mail.
          example: '492817'
        name:
          type: string
          description: A name to show, if the user is new.
          example: Example User
        device_token:
          type: string
          description: From an earlier `remember_device`. One that is no longer good is ignored.
          example: zdt_Xq3vT8mZ
    VerifyPasskeyRequest:
      type: object
      description: The browser's answer to authentication options.
      required:
      - challenge_id
      - response
      properties:
        challenge_id:
          type: string
          format: uuid
          description: From `passkeys/authentication-options`.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        response:
          description: The credential in JSON, as `toJSON()` or the SDK gives it.
          example:
            id: Y3JlZGVudGlhbA
            rawId: Y3JlZGVudGlhbA
            type: public-key
            response: {}
          allOf:
          - $ref: '#/components/schemas/JsonObject'
        remember_device:
          type: boolean
          description: 'As a second factor: whether to return a `device_token`.'
          example: false
    VerifyPhoneOtpRequest:
      type: object
      description: A code by SMS in place of a password.
      required:
      - phone_number
      - code
      properties:
        phone_number:
          type: string
          description: The number that the code went to.
          example: '+4915112345678'
        code:
          type: string
          description: The six digits from the message.
          example: '492817'
        name:
          type: string
          description: A name to show, if the user is new.
          example: Example User
        device_token:
          type: string
          description: From an earlier `remember_device`. One that is no longer good is ignored.
          example: zdt_Xq3vT8mZ
    VerifySmsCodeRequest:
      type: object
      description: A code by SMS for an open challenge.
      required:
      - challenge_token
      - code
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        code:
          type: string
          description: The six digits from the message.
          example: '492817'
        remember_device:
          type: boolean
          description: Whether to return a `device_token`.
          example: false
    VerifyTotpRequest:
      type: object
      description: A TOTP code for an open challenge.
      required:
      - challenge_token
      - totp_code
      properties:
        challenge_token:
          type: string
          description: The `mfa_challenge.token` of a sign-in result.
          example: mfa_challenge_Xq3vT8mZ
        totp_code:
          type: string
          description: The code that the app shows. Spaces and dashes are ignored.
          example: '492817'
        remember_device:
          type: boolean
          description: Whether to return a `device_token`.
          example: false
    Webhook:
      type: object
      description: A URL that is told of events, in the Standard Webhooks format.
      required:
      - id
      - url
      - events
      - enabled
      - created_at
      - disabled_reason
      - previous_secret_expires_at
      properties:
        id:
          type: string
          format: uuid
          description: The webhook's id.
          example: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
        url:
          type: string
          description: Where events are posted. A viewer sees only the scheme, host and port.
          example: https://app.example.com/hooks/keyward
        events:
          type: array
          description: The types of event that it gets; `*` is all.
          items:
            type: string
          example:
          - user.created
          - user.login
        enabled:
          type: boolean
          description: Whether events are queued and sent.
          example: true
        disabled_reason:
          type: string
          description: 'Set if the server turned it off: `gone` after a 410, or `failing` after 5 days without a success.'
          nullable: true
          example: gone
        previous_secret_expires_at:
          type: string
          format: date-time
          description: 'After a rotation: until when the old secret signs too.'
          nullable: true
          example: 2026-01-15T10:00:00.000Z
        created_at:
          type: string
          format: date-time
          description: When it was created.
          example: 2026-01-15T10:00:00.000Z
    WebhookListResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          type: array
          items:
            $ref: '#/components/schemas/Webhook'
        meta:
          $ref: '#/components/schemas/ListMeta'
    WebhookResponse:
      type: object
      description: A successful reply.
      required:
      - data
      - meta
      properties:
        data:
          $ref: '#/components/schemas/Webhook'
        meta:
          $ref: '#/components/schemas/Meta'
    JsonObject:
      type: object
      description: Any JSON object.
      additionalProperties: true
