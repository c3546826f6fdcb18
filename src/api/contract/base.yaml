# The parts of the contract that are not generated from handlers and types.
openapi: 3.0.3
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
servers:
  - url: /
    description: The server that serves this document.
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
      schema: { type: string, example: 203.0.113.7 }
    EndUserAgent:
      name: X-End-User-Agent
      in: header
      description: The user agent of the person you act for, shown in their lists of sessions and devices.
      schema: { type: string, example: Mozilla/5.0 }
  headers:
    RetryAfter:
      description: Seconds to wait.
      required: true
      schema: { type: integer }
    RateLimitLimit:
      description: Requests allowed in a minute, when the request counted against a rate limit.
      schema: { type: integer }
    RateLimitRemaining:
      description: Requests left in this minute.
      schema: { type: integer }
    RateLimitReset:
      description: When the minute ends, in seconds since 1970.
      schema: { type: integer }
