# Descriptions of parameters, by name.
parameters:
  client: The client's `id` or `client_id`.
  connection: The connection's name.
  cursor: The `next_cursor` of the page before.
  delivery_id: The delivery's id.
  domain: A host name.
  domain_id: The domain's id.
  email: Only the member with this address.
  email_verified: Only users who have an address, and whose address is verified or is not.
  factor: A kind of second factor.
  id: The id of the thing that the path names.
  identity_id: The identity's id.
  invitation_id: The invitation's id.
  is_anonymous: Only anonymous users, or only the others.
  limit: How many to return, from 1 to 200; 50 if left out.
  locale: A language. Without it, the template for every language.
  member_id: The membership's id.
  q: Text to search for.
  recipient: Only messages to this address or phone number.
  redirect_uri: One of the application's `redirect_uris`, which the provider must list too.
  session_id: The session's id.
  since: Only events at or after this time.
  slug: The application's slug.
  source: Only clients that came about in this way.
  state: Only mail in this state.
  status: Only users with this status.
  template_type: The mail that the template is for.
  token_id: The token's id.
  type: Only events of this type, such as `user.login`.
  until: Only events before this time.
  user_id: The user's id.

# Examples, by `Schema.field`, else by field name, else by format or type.
examples:
  boolean: false
  date: '2026-01-15'
  date-time: '2026-01-15T10:00:00.000Z'
  uuid: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10

  AnonymousRequest.device_id: 8f14e45f-ceea-467f-a8d5-3b1c9e7d2a60
  CapturedMessage.html: <p>Enter this code in Acme:</p><p>482913</p>
  CapturedMessage.kind: sign_in_code
  CapturedMessage.recipient: user@example.com
  CapturedMessage.subject: Your Acme sign-in code
  CapturedMessage.text: 'Enter this code in Acme: 482913'
  ConvertRequest.user: '{"name": {"firstName": "Ada"}}'
  ImpersonateRequest.reason: Support ticket 4711
  ImportField.name: user_email
  ImportField.read_as: email
  ImportField.rows: 120
  ImportProblem.file: users.csv
  ImportReport.merged: 0
  ImportRequest.map: E-Post=email
  ImportRequest.realm: shop
  Impersonator.sub: operator:admin@example.com
  MailPreview.html: <p>Your code is 482913</p>
  MailPreview.subject: Welcome to Acme
  MailPreview.text: Your code is 482913
  MailTemplate.subject: Welcome to {{ application.name }}
  PasswordStrength.label: strong
  PreviewMailTemplateRequest.subject: Welcome to {{ application.name }}
  SetMailTemplateRequest.subject: Welcome to {{ application.name }}
  SetSmsSenderRequest.sender: '+14155552671'
  SetSmsSenderRequest.url: https://sms.example.com/send
  SmsEntry.answer: HTTP 200
  SmsEntry.kind: sign_in_code
  SmsEntry.recipient: '+4915112345678'
  SmsSender.secret: whsec_Xq3vT8mZ
  SmsSender.sender: '+14155552671'
  SmsSender.url: https://sms.example.com/send
  TestMailTemplateRequest.recipient: user@example.com
  TestMailTemplateRequest.subject: Welcome to {{ application.name }}
  TestSmsRequest.recipient: '+4915112345678'
  account_sid: AC5f2c9a
  anonymous_retention_days: 30
  auth_token: 5f2c9aXq3vT8mZ
  feedback: [Add another word or two. Uncommon words are better.]
  html: <a href="{{ link }}">Sign in</a>
  link: https://app.example.com/reset?token=zpr_Xq3vT8mZ
  phone_number: '+4915112345678'
  score: 3
  sms_code: '482913'
  sms_countries: [DE]
  sms_daily_limit: 500
  text: 'Sign in: {{ link }}'
  variables: [link, user.name]
  AddDomainRequest.domain: initech.example
  AnswerInvitationRequest.token: zoi_Xq3vT8mZ
  CreateOrganizationRequest.name: Initech
  CreateOwnOrganizationRequest.name: Initech
  CreateRoleRequest.name: editor
  InvitedSignUpRequest.token: zoi_Xq3vT8mZ
  Organization.name: Initech
  OrganizationConnection.name: org-5f2c9a
  OwnOrganization.name: Initech
  ScimToken.token: zsm_Xq3vT8mZ
  UpdateOrganizationRequest.name: Initech
  UserRole.name: editor
  OrganizationDomain.domain: initech.example
  app_metadata: { plan: pro }
  base_url: https://auth.example.com/apps/acme/scim/v2
  mapped_roles: [admin]
  organization_name: Initech
  permissions: ['pages:read']
  record_name: _keyward-challenge.initech.example
  record_value: keyward-verification=5f2c9a
  required_roles: [admin]
  roles: [member]
  Application.name: Acme
  ApplicationSummary.name: Acme
  ApplicationWithSecret.name: Acme
  CreateApplicationRequest.name: Acme
  UpdateApplicationRequest.name: Acme
  CreateOperatorTokenRequest.name: Deployment
  OperatorToken.name: Deployment
  NewOperatorToken.name: Deployment
  NewOperatorToken.token: zat_Xq3vT8mZ
  NewWebhook.secret: whsec_c2VjcmV0
  CreateClientRequest.name: Wiki
  UpdateClientRequest.name: Wiki
  OauthClient.name: Wiki
  NewOauthClient.name: Wiki
  OauthGrant.name: Wiki
  Delivery.error: no answer within 15 seconds
  Event.type: user.login
  ErrorBody.code: validation_error
  ErrorBody.message: email is not a valid email address
  Health.status: ok
  Introspection.amr: [pwd, otp, mfa]
  IntrospectRequest.token: eyJhbGciOiJFUzI1NiJ9.e30.c2lnbmF0dXJl
  MfaChallenge.expires_in: 300
  MfaChallenge.token: mfa_challenge_Xq3vT8mZ
  CodeSent.expires_in: 300
  MailEntry.answer: 250 2.0.0 Ok, queued
  MailEntry.kind: password_reset
  MailEntry.recipient: user@example.com
  TestMailRequest.recipient: user@example.com
  RelatedOrigins.origins: [https://shop.example.org]
  Passkey.name: Work laptop
  RenamePasskeyRequest.name: Work laptop

  backchannel_logout_error: it answered with HTTP 503
  backchannel_logout_uri: https://wiki.example.com/backchannel-logout
  client_id: Xq3vT8mZk2LpR7wYc5NdB9aF
  client_secret: Xq3vT8mZk2LpR7wYc5NdB9aFXq3vT8mZk2LpR7wYc5N
  forward_auth_origins: [https://wiki.example.com]
  jwks: { keys: [{ kty: OKP, crv: Ed25519, x: 11qYAYKxCrfVS_7TyWQHOg7hcvPapiMlrwIaaPcHURo }] }
  jwks_uri: https://wiki.example.com/jwks.json
  post_logout_redirect_uris: [https://wiki.example.com/]
  resources: [https://api.example.com]
  scopes: ['files:read']
  Resource.uri: https://api.example.com
  CreateResourceRequest.uri: https://api.example.com

  Connection.name: google
  Connection.url: ldaps://ldap.example.com:636
  Connection.scopes: [openid, email]
  CreateConnectionRequest.name: google
  CreateConnectionRequest.url: ldaps://ldap.example.com
  CreateConnectionRequest.scopes: [openid, email]
  UpdateConnectionRequest.url: ldaps://ldap.example.com
  UpdateConnectionRequest.scopes: [openid, email]
  OfferedProvider.name: google
  IdTokenRequest.user: '{"name": {"firstName": "Example", "lastName": "User"}}'
  OutsideCallbackRequest.user: '{"name": {"firstName": "Example", "lastName": "User"}}'
  OutsideCallbackRequest.iss: https://accounts.google.com
  LinkIdentityRequest.iss: https://accounts.google.com
  audiences: [com.example.app]
  authorization_url: https://id.example.com/authorize
  base_dn: ou=people,dc=example,dc=com
  bind_dn: cn=keyward,dc=example,dc=com
  bind_password: tulip-anchor-marble
  ca_certificate: "-----BEGIN CERTIFICATE-----\n…"
  callback_url: https://auth.example.com/apps/acme/callback/google
  connection: google
  display_name: Google
  email_attribute: mail
  failure: 'connecting: no answer in time'
  findings: ['Connected to ldaps://ldap.example.com:636']
  hosted_domains: [example.com]
  id_token: eyJhbGciOiJSUzI1NiJ9.e30.c2lnbmF0dXJl
  key_id: ABC123DEFG
  nonce: Xq3vT8mZk2LpR7wY
  private_key: "-----BEGIN PRIVATE KEY-----\n…"
  redirect_uri: https://app.example.com/callback
  state: zos_Xq3vT8mZ
  subject: '108204268033311374519'
  subject_attribute: entryUUID
  team_id: DEF123GHIJ
  tenants: [organizations]
  token_url: https://id.example.com/token
  user_filter: (uid={login})
  userinfo_url: https://id.example.com/userinfo

  access_token: eyJhbGciOiJFUzI1NiJ9.e30.c2lnbmF0dXJl
  active: true
  actor: application
  address_rate_limit_per_minute: 300
  alg: ES256
  allowed_origins: [https://app.example.com]
  amr: [pwd, otp, mfa]
  attempts: 1
  aud: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
  audit_retention_days: 90
  auth_time: 1768471200
  avatar_url: https://app.example.com/avatars/1.png
  backup_code: k7m2xq9dha
  backup_codes: [k7m2xq9dha, 4tnw8ze3rc]
  brand_color: '#3b4cca'
  challenge_token: mfa_challenge_Xq3vT8mZ
  code: '492817'
  credential_name: Work laptop
  crv: P-256
  current_password: tulip-anchor-marble
  custom_domain: login.example.com
  default_locale: en
  details: { methods: [password, totp] }
  device_token: zdt_Xq3vT8mZ
  disabled_reason: gone
  email: user@example.com
  email_code: '492817'
  enabled: true
  encoding: windows-1252
  event_type: user.login
  events: [user.created, user.login]
  exp: 1768474800
  expires_in: 3600
  external_id: legacy-1042
  failed: 1
  failures: 3
  family_name: User
  field: email
  file: "email,name\nuser@example.com,Example User"
  firebase_hash_config: 'base64_signer_key: a2V5, base64_salt_separator: Bw==, rounds: 8, mem_cost: 14'
  format: plain
  given_name: Example
  grace_seconds: 86400
  host: smtp.example.com
  hostnames: [auth.example.com]
  iat: 1768471200
  image: iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==
  imported: 500
  invite_url: https://auth.example.com/dashboard/password?token=zpr_Xq3vT8mZ
  ip_address: 203.0.113.7
  iss: https://auth.example.com/apps/acme
  issuer: https://auth.example.com/apps/acme
  jwks_url: https://auth.example.com/apps/acme/.well-known/jwks.json
  kid: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
  kty: EC
  line: 12
  locale: en
  logo_url: https://auth.example.com/apps/acme/logo.png?v=5d2f8e6b7a109c41
  mail_from: accounts@example.com
  max_length: 256
  message: MFA has been enabled successfully
  metadata: { plan: pro }
  mfa_enabled: true
  mfa_users: 310
  min_length: 8
  name: Example User
  new_password: violet-harbor-lantern
  next_cursor: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
  notes: ['These columns were ignored: phone.']
  options: { challenge: Y2hhbGxlbmdl, rpId: example.com }
  otpauth_uri: otpauth://totp/Acme:user%40example.com?secret=GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ&issuer=Acme
  password: tulip-anchor-marble
  password_login_enabled: true
  password_min_length: 8
  payload: { type: user.login, data: {} }
  port: 587
  privacy_url: https://app.example.com/privacy
  problems_omitted: 0
  proof_of_work_threshold: 30
  public_key: za_pub_Xq3vT8mZ
  qr_code: data:image/png;base64,iVBORw0KGgo
  rate_limit_per_minute: 6000
  reason: a user with this email address exists already
  redirect_uris: [https://app.example.com/callback]
  redirect_url: https://app.example.com/callback
  refresh_token: zrt_Xq3vT8mZ
  reason: last_factor
  refresh_token_duration_days: 14
  registration_enabled: true
  remaining_backup_codes: 7
  remember_device_days: 30
  reset_token: zpr_Xq3vT8mZ
  response: { id: Y3JlZGVudGlhbA, rawId: Y3JlZGVudGlhbA, type: public-key, response: {} }
  response_status: 200
  retry_after: 60
  session_max_days: 0
  revoked: 2
  rp_id: example.com
  secret: GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ
  secret_key: za_sec_Xq3vT8mZ
  sender: accounts@example.com
  session_duration_minutes: 60
  sign_ins: 120
  signing_key_id: 019bc118-4d00-7a3e-9c41-5d2f8e6b7a10
  skipped: 2
  slug: acme
  success: true
  terms_url: https://app.example.com/terms
  token: zpr_Xq3vT8mZ
  token_type: Bearer
  totp_code: '492817'
  url: https://app.example.com/hooks/keyward
  use: sig
  user_agent: Mozilla/5.0
  username: example
  users: 500
  valid: true
  verification_code: '492817'
  warning: Low backup codes remaining. Consider regenerating.
  webauthn_origins: [https://app.example.com]
  webauthn_rp_id: example.com
  x: axfR8uEsQkf4vOblY6RA8ncDfYEt6zOg9KE5RdiYwpY
  y: T-NC4v4af5uO5-tKfA-eFivOM1drMV7Oy7ZAaDe_UfU
