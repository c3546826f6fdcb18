SET statement_timeout = 0;
SET lock_timeout = 0;
SET idle_in_transaction_session_timeout = 0;
SET client_encoding = 'UTF8';
SET standard_conforming_strings = on;
SELECT pg_catalog.set_config('search_path', '', false);
SET check_function_bodies = false;
SET xmloption = content;
SET client_min_messages = warning;
SET row_security = off;
SET default_tablespace = '';
SET default_table_access_method = heap;
CREATE TABLE public.allowed_origins (
    application_id uuid NOT NULL,
    origin text NOT NULL
);
CREATE TABLE public.applications (
    id uuid NOT NULL,
    slug text NOT NULL,
    name text NOT NULL,
    name_key text NOT NULL,
    public_key text NOT NULL,
    secret_digest bytea NOT NULL,
    previous_secret_digest bytea,
    previous_secret_expires_at bigint,
    master_key_id text NOT NULL,
    wrapped_key bytea NOT NULL,
    settings text NOT NULL,
    longer_tokens_expire_at bigint NOT NULL,
    deleted boolean NOT NULL,
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL
);
CREATE TABLE public.backup_codes (
    application_id uuid NOT NULL,
    user_id uuid NOT NULL,
    sealed_codes bytea NOT NULL,
    remaining bigint NOT NULL
);
CREATE TABLE public.devices (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    user_id uuid NOT NULL,
    token_digest bytea NOT NULL,
    ip_address text,
    user_agent text,
    created_at bigint NOT NULL,
    last_used_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.events (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    kind text NOT NULL,
    user_id uuid,
    actor text NOT NULL,
    ip_address text,
    user_agent text,
    details text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.hostnames (
    application_id uuid NOT NULL,
    hostname text NOT NULL
);
CREATE TABLE public.instance_values (
    name text NOT NULL,
    value text NOT NULL
);
CREATE TABLE public.mail_outbox (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    sealed_message bytea NOT NULL,
    attempts bigint NOT NULL,
    next_attempt_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.members (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    operator_id uuid NOT NULL,
    role text NOT NULL,
    created_at bigint NOT NULL
);
CREATE TABLE public.passkeys (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    user_id uuid NOT NULL,
    name text NOT NULL,
    credential_id bytea NOT NULL,
    user_handle bytea NOT NULL,
    public_key bytea NOT NULL,
    sign_count bigint NOT NULL,
    transports text NOT NULL,
    user_verified boolean NOT NULL,
    backed_up boolean NOT NULL,
    created_at bigint NOT NULL,
    last_used_at bigint
);
CREATE TABLE public.seaql_migrations (
    version character varying NOT NULL,
    applied_at bigint NOT NULL
);
CREATE TABLE public.sessions (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    user_id uuid NOT NULL,
    methods text NOT NULL,
    setup_only boolean NOT NULL,
    authenticated_at bigint NOT NULL,
    factor_passed_at bigint,
    token_name text,
    client_label text,
    generation bigint NOT NULL,
    recent_rotations text NOT NULL,
    ip_address text,
    user_agent text,
    created_at bigint NOT NULL,
    last_used_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.signing_keys (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    sealed_private_key bytea NOT NULL,
    expires_at bigint
);
CREATE TABLE public.throttles (
    application_id uuid NOT NULL,
    digest bytea NOT NULL,
    user_id uuid,
    count bigint NOT NULL,
    counted_at bigint NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.tickets (
    application_id uuid NOT NULL,
    digest bytea NOT NULL,
    kind text NOT NULL,
    user_id uuid,
    sealed_payload bytea NOT NULL,
    expires_at bigint NOT NULL
);
CREATE TABLE public.totp_secrets (
    application_id uuid NOT NULL,
    user_id uuid NOT NULL,
    sealed_secret bytea NOT NULL,
    algorithm text NOT NULL,
    digits bigint NOT NULL,
    period bigint NOT NULL,
    last_step bigint NOT NULL
);
CREATE TABLE public.users (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    email text COLLATE pg_catalog."C",
    email_verified boolean NOT NULL,
    username text,
    username_key text COLLATE pg_catalog."C",
    name text,
    name_key text COLLATE pg_catalog."C",
    last_word_key text COLLATE pg_catalog."C",
    avatar_url text,
    metadata text NOT NULL,
    external_id text,
    password_hash text,
    password_version bigint NOT NULL,
    password_from_mail boolean NOT NULL,
    must_change_password boolean NOT NULL,
    disabled boolean NOT NULL,
    mfa_exempt boolean NOT NULL,
    factors text NOT NULL,
    mfa_enabled_at bigint,
    last_login_at bigint,
    created_at bigint NOT NULL,
    updated_at bigint NOT NULL
);
CREATE TABLE public.webhook_deliveries (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    webhook_id uuid NOT NULL,
    event_kind text NOT NULL,
    payload text NOT NULL,
    delivered boolean NOT NULL,
    attempts bigint NOT NULL,
    next_attempt_at bigint,
    last_attempt_at bigint,
    last_status bigint,
    last_error text,
    created_at bigint NOT NULL
);
CREATE TABLE public.webhooks (
    application_id uuid NOT NULL,
    id uuid NOT NULL,
    url text NOT NULL,
    events text NOT NULL,
    sealed_secret bytea NOT NULL,
    enabled boolean NOT NULL,
    created_at bigint NOT NULL
);
INSERT INTO public.applications VALUES ('00000000-0000-0000-0000-000000000001', '_operators', 'Keyward', 'keyward', 'never
issued', '\xc25e5500ea5bf99dbb758ff810cbdca58c32a8b949b2b042f06595adcffc31d2', NULL, NULL, '19OkhZDSdOVmUjVv', '\x015c9a1d790323500739b1a75a6336f18f9aa6a27376fa6842f45988354e771da2fe86f380a856f46bab18829054f36153e938f5dbdd798716e8cb9815', '{"session_duration_minutes":60,"refresh_token_duration_days":1,"allowed_origins":[],"redirect_uris":[],"mfa_policy":"optional","mfa_methods":["totp","passkey"],"remember_device_days":30,"webauthn_rp_id":"auth.example.com","webauthn_origins":["https://auth.example.com"],"magic_link_enabled":false,"registration_enabled":false,"password_login_enabled":true,"password_min_length":8,"password_require_uppercase":false,"password_require_lowercase":false,"password_require_numbers":false,"password_require_special":false,"rate_limit_per_minute":6000,"address_rate_limit_per_minute":300,"mail_from":null,"audit_retention_days":365,"compatibility":"none","compat_reveal":false,"hostnames":[]}', 1768471200000, false, 1768471200000, 1768471200000);
INSERT INTO public.applications VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', 'acme', 'Acme', 'acme', 'za_pub_XLEUQFKpjv5hIRx0dGGnvtkm', '\x879f1997ebb991daa3b0854c713eb7a1c8127c91cd08548acea8428d69359081', NULL, NULL, '19OkhZDSdOVmUjVv', '\x01bb98af9da1a4781955858ddb20aa3eda6d72a94a556e56fb55ecc51b2119d91e6bed22b086ee0bfe1a11cce842cfa9a2a55ec5750cab1a9deed3be37', '{"session_duration_minutes":60,"refresh_token_duration_days":14,"allowed_origins":[],"redirect_uris":[],"mfa_policy":"optional","mfa_methods":["totp","email","passkey"],"remember_device_days":30,"webauthn_rp_id":"example.com","webauthn_origins":["https://app.example.com"],"magic_link_enabled":false,"registration_enabled":true,"password_login_enabled":true,"password_min_length":8,"password_require_uppercase":false,"password_require_lowercase":false,"password_require_numbers":false,"password_require_special":false,"rate_limit_per_minute":6000,"address_rate_limit_per_minute":300,"mail_from":null,"audit_retention_days":90,"compatibility":"none","compat_reveal":false,"hostnames":[]}', 1768471200000, false, 1768471200000, 1768471200000);
INSERT INTO public.backup_codes VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '\x019729248c13d8f4ac6ca9f400f4cffc184eabbfd5addc2a4cd49c40b9cfc1068c75b6f0a60b3eb6fee95ab1ce4a84cb8f4e8314f4ec5a2d8c12a9de2721dc02bc8925bf278764b9f49e9513401641ca84d651bc41be0cf2ab7a46974533d4763ee19304de313b0ab915c62f714e278e7749a6e576872bb5eb48354955e4e5a7d768e1253b183f6e36aeef63bc156334591d79d730f83bc38fb64b40aef697070ea3db566471078df593c73c7737ea21eae5d6d0a40646363f9554358d046334da35027b0274058ee95aa16056a306d38d9bc64b9a5035c4780b9a90dbb9b752a1b52837bc0e0e09c57758e88e85d5d12ab773bb6a7a40644cd255364ea8a8879c51e9579e271d1801bc0c4c9ed85f116945c889139b965fb3db4b5e55a3e707a0456cfd9b0cc520744bfb10597eda7c4e8309cd38a20f4e0cd0ed67f152d50f49830c165ac9dfb07d02e4a3fe23dc9f8d21299d28401b8fe35baa1dc1568fd3748f46c39adda411ea4506f1b49110a8c296c297dc01d73f1f409ce54b57a86403d4f8112ba820a7eb561c861537aa35295ec611ab61f69f5b4ed87bfd8e7e8583d3816d55310fa75011128cc9d76be148726b7e4518f3de866154cc6e8a522eb8ae34b94ab6540cbfa1c9a452c176a940c5d477cffde458242d571e9e956ef153e38cf0cb18b0efbce5', 7);
INSERT INTO public.devices VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec10139f67b', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '\x883df4e079467fa559cd26f22acbbc5dc67242773e9cf2f27ae9de34b7da412b', '127.0.0.1', NULL, 1768471230000, 1768471230000, 1771063230000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c929b5bb29b', 'application.created', NULL, 'command_line', NULL, NULL, '{}', 1768471200000);
INSERT INTO public.events VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c948e4d753b', 'user.created', '019bc119-0100-71f5-9e4d-3c93f35d7bf3', 'command_line', NULL, NULL, '{"email":"owner@example.com","username":null}', 1768471200000);
INSERT INTO public.events VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c96289e1fbe', 'member.added', NULL, 'command_line', NULL, NULL, '{"email":"owner@example.com","role":"admin"}', 1768471200000);
INSERT INTO public.events VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c97897432b6', 'user.token_created', '019bc119-0100-71f5-9e4d-3c93f35d7bf3', 'command_line', NULL, NULL, '{"name":"Test"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9a0aafd788', 'webhook.created', NULL, 'application', '127.0.0.1', NULL, '{"webhook_id":"019bc119-0100-71f5-9e4d-3c99e4c2d3c8","host":"127.0.0.1"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9c450cbc7c', 'user.created', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"email":"user@example.com","username":null}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9f573923fd', 'user.login', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"session_id":"019bc119-0100-71f5-9e4d-3c9e827194ee","methods":["password"]}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca02de560a2', 'user.mfa_enabled', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"method":"totp"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca3e68ac81d', 'user.email_verified', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"email":"user@example.com"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca4a136a4f7', 'user.mfa_enabled', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"method":"email"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca76215ee7f', 'user.mfa_enabled', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"method":"passkey"}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca9dec332da', 'user.backup_code_used', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"remaining":7}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3cacb0c69c48', 'user.login', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"session_id":"019bc119-0100-71f5-9e4d-3cab14aab6bd","methods":["password","backup_code"]}', 1768471200000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec08a652898', 'user.login', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{"session_id":"019bc119-7630-76be-b9f5-aebfeea7ca94","methods":["password","totp"]}', 1768471230000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec36ac5b6fe', 'user.password_reset_requested', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'application', '127.0.0.1', NULL, '{}', 1768471230000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec549ff13a0', 'user.created', '019bc119-7630-76be-b9f5-aec4b0963193', 'application', '127.0.0.1', NULL, '{"email":"second@example.com","username":null}', 1768471230000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec85e569e5e', 'user.login', '019bc119-7630-76be-b9f5-aec4b0963193', 'application', '127.0.0.1', NULL, '{"session_id":"019bc119-7630-76be-b9f5-aec77e1bb8e1","methods":["password"]}', 1768471230000);
INSERT INTO public.events VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aeca3feb3704', 'user.password_reset_requested', '019bc119-7630-76be-b9f5-aec4b0963193', 'application', '127.0.0.1', NULL, '{}', 1768471230000);
INSERT INTO public.instance_values VALUES ('master_key_id', '19OkhZDSdOVmUjVv');
INSERT INTO public.mail_outbox VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec90775f62c', '\x0133edfa5d7a02e58ad7089e6de3029a15c8425ccffd7345dc0eac690d9f08e6a97bfe029e2acefe0c9ce26cf88a591cb378baa66f91e80f214d417c82f57f08468ac4325c68675a561b8a23b523709d1c4ad8838119c327769b0b1b3ac0f1cd147c134b8f83ef3d7896e1581043cbd945659c43afe1e145eef53e4f918a1265625ef4a23b14a9b7f64f12e98d3d7f5bccd2ab0e4c244f25274586105ade5c1087b570180ed43c9854f31a744e50445d2b1cde9da98d858ca377b107bf274533044c214b11ba1ee13717a05712fcaea517494079c9d63ca1fb7161f52d1b6f96200c8a37eaf9e3b26295c2109762c168ac26f6a8c74f74255375a96d02092561e48231ce9f90249fad1d2b2b6e503fd43890f162b1e6c99b50b0eddd2c38366445434933635445d163ebe831eac35b5b7759356c221e4688d57a5944fcb5df17de314aeb41ccb40b31e96e7bcc34b8416a7405a4767406cfc9d8d3b494910e562f5b950891478684c0362739d27d87bda8086ae5aa69d6b81b4e5e4866a39a7dbe30a867420479fcea58f73c4b1ac975bffc7c1c4046642957f2978f5a9c30de7f3780e615c91f4d4fdc6b16ff592dea1544d70970fbf2e0bc75779256e52357a557806b88dd2179a75e575486b9f71edfdb385aef64980822a51da7044952864840d0b272adfbfc65704bad3c8110250e47838b23212b16142dd1c9c061e18cf8d6ea1b01cc66a641b38b210c5e9fba576c957520c97360644b1861412e75d5af92fa453ca931ebd9d9877378ab426c4ecbf402e4685327a5bd8c61fd0725088b6cb05adaf828a6e2d80f7474b9c45b691424aa2d07d4e1b745775153ebbdd9f56ad8e1973cf18a671285392b2d7212d3bb5f6cb9e4563e4326bf7de185f4cbd48ab500657671724fc66ed8282494f403e443d322a8caca723903f8ca8f059995b2aa04816ce4a2e1b6f40aeb6d80202e18f51eb37112cfc01f2ce7165423ddf2011571cdd61a375216f4c76153c5f8b703a55cfb12fb009ab7d76b1efd614a8ff12ef2337cea13ad2d6d8e71143755efed0e79ed239753b1502466843a67eb0b24e78e3b889623ec886b262274d02914ef35f9ea03edc3d2f952d5ccf6d2adbecbea6c14350482efc9fd1b452b4d896cd4b696aa47b2337a5f4531fc83586eacdd5b4ffbf29cfb78fd290385917b7646b1f94725c82eba7566647e1868573636c6c4d698fa5bbc93e6dec61b5678517b4d05ddadd419c1d59342ac1955c52782bcdae921183ee10aa9440879a359526b9c76d89b37ff1bb77c664fbad3516cfc26f3015ab15fa12de7bc20406accf9a840ffff24313f1094906084bc2e00f98ead0789bddd6a4f9c9a0c699c57494953bc8e23ac887d922cbbe669d8bcc330afeb4f473fbac749a430ac72d8ba877a98ce777aea5a33c1c65df5ff7cc2a6b18bc56b5df8ab2bf2946fe55c0b064c32ef2acff05a46bf6ea54ebcbd4378039a7784750ea83790dae7d0e72d1f03ead0a8b981f1fede52d0f8547975020d64bf050577defd73673b14a4d4959672dad33ccf32b87a681dcec00a3effdba7a942c788ccfee611b6be4b70e3bd36d7a1eedbd978b43c55e8cb70c8e3c4f690c61cd63195f6c996f3a4faaa731ebbcc14bfcd1b89c583956a3bf512cd1bf69bb7cefd3f901140e97417e957d000bf6b64365c8142f59a600bf7b9855023280fd556496ad93d6abd16df0596cb58a52fd80fa37c3b0a64959fcde1a8375841376f909d956630906088f2e04da4b9f0713297ccdfd6acb2521a5b93e018bca428e550f0b6ec0de96dc9e91738d3f74bb4714323d8f7f97593d9242745d64ccf77828bace550763c2003ea0c97d80e9e4a0ee72fb632b4b925d474c31906426738cba0bd81b7a120d70dfdf8a29f45bf757e205aa16714d1ff82337ae7db1bae46b71bed38e335ee6d1ae04a1f2ac2e2d546ad1b939b32d4c09087a594db6bf3ef1f445a04491a1ef86bf7aa8b4b39a5a5bb726c67f61726ad6d2caaa67fe6de972606ced76f071bb37b57378fac79dc341e368d949fa4836d001a9f3aa0ce61e945ffe5139e27faa067b990', 0, 1768471230000, 1768478430000);
INSERT INTO public.members VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c959cd31d43', '019bc119-0100-71f5-9e4d-3c93f35d7bf3', 'admin', 1768471200000);
INSERT INTO public.passkeys VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3ca671740013', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'Laptop', '\x757f01d9535349499bb86d7adf5a8481', '\x30313962633131392d303130302d373166352d396534642d336339626336393130663136', '\xa5010203262001215820f8a1a1250c6431510245f93a36b21a7b34c2fa6cfbdcb823b5ee05309b9c13e222582095b0a07facccb7fe5bc89a4db769b933d349769089b2493896e5b0c3c0e2f88a', 0, '[]', true, false, 1768471200000, NULL);
INSERT INTO public.seaql_migrations VALUES ('m0001_accounts', 1797735107);
INSERT INTO public.seaql_migrations VALUES ('m0002_compatibility', 1797735107);
INSERT INTO public.seaql_migrations VALUES ('m0003_management', 1797735107);
INSERT INTO public.sessions VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c98359027a6', '019bc119-0100-71f5-9e4d-3c93f35d7bf3', '[]', false, 1768471200000, NULL, 'Test', NULL, 0, '[]', NULL, NULL, 1768471200000, 1768471200000, 4922071200000);
INSERT INTO public.sessions VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9e827194ee', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '["password"]', false, 1768471200000, NULL, NULL, NULL, 0, '[]', '127.0.0.1', NULL, 1768471200000, 1768471200000, 1769680800000);
INSERT INTO public.sessions VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3cab14aab6bd', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '["password","backup_code"]', false, 1768471200000, 1768471200000, NULL, NULL, 0, '[]', '127.0.0.1', NULL, 1768471200000, 1768471200000, 1769680800000);
INSERT INTO public.sessions VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aebfeea7ca94', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '["password","totp"]', false, 1768471230000, 1768471230000, NULL, NULL, 0, '[]', '127.0.0.1', NULL, 1768471230000, 1768471230000, 1769680830000);
INSERT INTO public.sessions VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec77e1bb8e1', '019bc119-7630-76be-b9f5-aec4b0963193', '["password"]', false, 1768471230000, NULL, NULL, NULL, 0, '[]', '127.0.0.1', NULL, 1768471230000, 1768471230000, 1769680830000);
INSERT INTO public.signing_keys VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c8f497f0282', '\x01ac337fa1351abb6c4332821a102699c624a069ad4a667617db12cde3d71ac6bb90316d688233ca0ed8dc1f2599936bdbe7b5be28680af431f0450ab5a51eb23d001bcc307c9984ba27bd211116c575556f9b2fadc0ab79799457ba21c924f4b774aac4e194ce560bf66f5caba449eafbed0e9182b05034f5f260c0eea87e9f2348fdd1db4fe1780c575097d9160bbd0f0b9451477ab24af52e9fb10e9237eebd294f808a8520', NULL);
INSERT INTO public.signing_keys VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c91a0f4559c', '\x01ce5e79fdb19d5bb2a05b75d73c3beae6f60f1612dd3a24608f6ae4004f52904a017d3e5090453470e130928fc7544156108bf0592c5c389b8984f3deeada3bfbc900f1aa5f5190d0c8922d2525fa662fd3054703dec74f6660b7a8e97ba3c33e966b084c28b5601f62f8917f23d8c88083441687b796e0d706ef4e12488c94086c02cfd56352b9d844e026b65ad4d63526acea07df7b9fa4734db55ee0848037c8282e75c06d', NULL);
INSERT INTO public.throttles VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x0bff325b55996d9be028ed61170162d3d373f59d5274badd0c85da95e97831a7', NULL, 1, 1768471200000, 1768472100000);
INSERT INTO public.throttles VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x0f4cc58d31cd501898026e3ff204e5603aa0689d6ff64ffa6bd769af9abc3d6c', NULL, 4, 1768471200000, 1768472100000);
INSERT INTO public.throttles VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x94fe9d8f03c2c6a7ae18ab5494f1692ce578f295257331c659d711967f247e2b', NULL, 1, 1768471230000, 1768472130000);
INSERT INTO public.throttles VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x0a17b939ccd8f875c9438a28f13af66c39f97f36f392147827d2aa9d7d7a0523', NULL, 1, 1768471230000, 1768472130000);
INSERT INTO public.tickets VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x2f435d933f84401dd61fc346881c260f0d2dbfe7b01cdf18195b70e11ca7f6d5', 'known address', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '\x013c4e1ee7b3cedaacd2042a835287817e6c642374c85132b662a24aba113130c6', 1776247230000);
INSERT INTO public.tickets VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\xffcbdd74d76f3537d59463705b3370851027d831af9030e6c550485316ca8b1e', 'password reset', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '\x012ba0a5f0423c607497bf71e19c27d99f5f9f9a12e5b778a9366131bd9b05ff3a62c08eeb3e94a21f751332', 1768478430000);
INSERT INTO public.tickets VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x33f34e974db61741d05eda0569d65d779430456bb0754edb0747446d9a2866c3', 'known address', '019bc119-7630-76be-b9f5-aec4b0963193', '\x013181d5de2bfc494556f5e56953fb88ba4ddfc11a78c76822013294f679c0eb88', 1776247230000);
INSERT INTO public.tickets VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '\x6cdca0aaf04cf65fd7b2cee14c68973c2b617e2ff5f64dfff15cd14c9de99ab0', 'password reset', '019bc119-7630-76be-b9f5-aec4b0963193', '\x01a04479d0b289068c38cdcba5738ed54af490528dd1376c0884510c1c2fe43d81a97d6110f3947f71cf1213', 1768478430000);
INSERT INTO public.totp_secrets VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9bc6910f16', '\x016229c99adbfd1ef297d06dfd8258081adf6a7207472828f6dd2d640b05cb4aa792c02a6fa3f8f5420792d4280229155f', 'SHA1', 6, 30, 58949041);
INSERT INTO public.users VALUES ('00000000-0000-0000-0000-000000000001', '019bc119-0100-71f5-9e4d-3c93f35d7bf3', 'owner@example.com', true, NULL, NULL, NULL, NULL, NULL, NULL, '{}', NULL, '$2b$04$BIKjTh4d/1IiCXiugp5BVORlM/E2Pb4T3sN8LtaOOeXothwREBqte', 0, false, false, false, false, '[]', NULL, NULL, 1768471200000, 1768471200000);
INSERT INTO public.users VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9bc6910f16', 'user@example.com', true, NULL, NULL, NULL, NULL, NULL, NULL, '{}', NULL, '$2b$04$pqzOlHlYlsKNq1EPEkyAcuCmxhZA3KVpb0yyOBhzlbHQai54RjJxm', 0, false, false, false, false, '["totp","email_code","passkey"]', 1768471200000, 1768471230000, 1768471200000, 1768471200000);
INSERT INTO public.users VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec4b0963193', 'second@example.com', false, NULL, NULL, NULL, NULL, NULL, NULL, '{}', NULL, '$2b$04$WwKsBCBFW0.RMliCbOrggOZm9DmFjHaMC6YAKoRUCmDsK6HRxDd8q', 0, false, false, false, false, '[]', NULL, 1768471230000, 1768471230000, 1768471230000);
INSERT INTO public.webhook_deliveries VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c9d5c81e055', '019bc119-0100-71f5-9e4d-3c99e4c2d3c8', 'user.created', '{"type":"user.created","timestamp":"2026-01-15T10:00:00.000Z","data":{"event_id":"019bc119-0100-71f5-9e4d-3c9c450cbc7c","user_id":"019bc119-0100-71f5-9e4d-3c9bc6910f16","actor":"application","ip_address":"127.0.0.1","email":"user@example.com","username":null,"application_id":"019bc119-0100-71f5-9e4d-3c90aa501674"}}', false, 0, 1768471200000, NULL, NULL, NULL, 1768471200000);
INSERT INTO public.webhook_deliveries VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-7630-76be-b9f5-aec65e37cafd', '019bc119-0100-71f5-9e4d-3c99e4c2d3c8', 'user.created', '{"type":"user.created","timestamp":"2026-01-15T10:00:30.000Z","data":{"event_id":"019bc119-7630-76be-b9f5-aec549ff13a0","user_id":"019bc119-7630-76be-b9f5-aec4b0963193","actor":"application","ip_address":"127.0.0.1","email":"second@example.com","username":null,"application_id":"019bc119-0100-71f5-9e4d-3c90aa501674"}}', false, 0, 1768471230000, NULL, NULL, NULL, 1768471230000);
INSERT INTO public.webhooks VALUES ('019bc119-0100-71f5-9e4d-3c90aa501674', '019bc119-0100-71f5-9e4d-3c99e4c2d3c8', 'http://127.0.0.1:1/', '["user.created"]', '\x01c5b49f4617f9a96704c641332584f0e99dba942af3aba5e7b49e00269376254e367d8960bad942776919a9bfb74870f07bcc0c1068cc7977f77330c8', true, 1768471200000);
ALTER TABLE ONLY public.allowed_origins
    ADD CONSTRAINT allowed_origins_pkey PRIMARY KEY (application_id, origin);
ALTER TABLE ONLY public.applications
    ADD CONSTRAINT applications_pkey PRIMARY KEY (id);
ALTER TABLE ONLY public.applications
    ADD CONSTRAINT applications_public_key_key UNIQUE (public_key);
ALTER TABLE ONLY public.applications
    ADD CONSTRAINT applications_slug_key UNIQUE (slug);
ALTER TABLE ONLY public.backup_codes
    ADD CONSTRAINT backup_codes_pkey PRIMARY KEY (application_id, user_id);
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.hostnames
    ADD CONSTRAINT hostnames_hostname_key UNIQUE (hostname);
ALTER TABLE ONLY public.hostnames
    ADD CONSTRAINT hostnames_pkey PRIMARY KEY (application_id, hostname);
ALTER TABLE ONLY public.instance_values
    ADD CONSTRAINT instance_values_pkey PRIMARY KEY (name);
ALTER TABLE ONLY public.mail_outbox
    ADD CONSTRAINT mail_outbox_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.seaql_migrations
    ADD CONSTRAINT seaql_migrations_pkey PRIMARY KEY (version);
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.throttles
    ADD CONSTRAINT throttles_pkey PRIMARY KEY (application_id, digest);
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_pkey PRIMARY KEY (application_id, digest);
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_pkey PRIMARY KEY (application_id, user_id);
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_pkey PRIMARY KEY (application_id, id);
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_pkey PRIMARY KEY (application_id, id);
CREATE INDEX all_allowed_origins_by_origin ON public.allowed_origins USING btree (origin);
CREATE INDEX all_mail_outbox_by_next_attempt_at ON public.mail_outbox USING btree (next_attempt_at);
CREATE INDEX all_members_by_operator_id ON public.members USING btree (operator_id);
CREATE INDEX all_webhook_deliveries_by_next_attempt_at ON public.webhook_deliveries USING btree (next_attempt_at);
CREATE INDEX devices_by_expires_at ON public.devices USING btree (application_id, expires_at);
CREATE INDEX devices_by_user_id ON public.devices USING btree (application_id, user_id);
CREATE INDEX events_by_kind_id ON public.events USING btree (application_id, kind, id);
CREATE INDEX events_by_user_id_id ON public.events USING btree (application_id, user_id, id);
CREATE UNIQUE INDEX members_by_operator_id ON public.members USING btree (application_id, operator_id);
CREATE UNIQUE INDEX passkeys_by_credential_id ON public.passkeys USING btree (application_id, credential_id);
CREATE INDEX passkeys_by_user_id ON public.passkeys USING btree (application_id, user_id);
CREATE INDEX sessions_by_expires_at ON public.sessions USING btree (application_id, expires_at);
CREATE INDEX sessions_by_user_id ON public.sessions USING btree (application_id, user_id);
CREATE INDEX throttles_by_expires_at ON public.throttles USING btree (application_id, expires_at);
CREATE INDEX throttles_by_user_id ON public.throttles USING btree (application_id, user_id);
CREATE INDEX tickets_by_expires_at ON public.tickets USING btree (application_id, expires_at);
CREATE INDEX tickets_by_user_id_kind ON public.tickets USING btree (application_id, user_id, kind);
CREATE UNIQUE INDEX users_by_email ON public.users USING btree (application_id, email);
CREATE UNIQUE INDEX users_by_external_id ON public.users USING btree (application_id, external_id);
CREATE INDEX users_by_last_word_key ON public.users USING btree (application_id, last_word_key);
CREATE INDEX users_by_name_key ON public.users USING btree (application_id, name_key);
CREATE UNIQUE INDEX users_by_username_key ON public.users USING btree (application_id, username_key);
CREATE INDEX webhook_deliveries_by_webhook_id_id ON public.webhook_deliveries USING btree (application_id, webhook_id, id);
ALTER TABLE ONLY public.allowed_origins
    ADD CONSTRAINT allowed_origins_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backup_codes
    ADD CONSTRAINT backup_codes_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.backup_codes
    ADD CONSTRAINT backup_codes_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.devices
    ADD CONSTRAINT devices_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.events
    ADD CONSTRAINT events_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.hostnames
    ADD CONSTRAINT hostnames_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.mail_outbox
    ADD CONSTRAINT mail_outbox_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.members
    ADD CONSTRAINT members_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.passkeys
    ADD CONSTRAINT passkeys_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.sessions
    ADD CONSTRAINT sessions_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.signing_keys
    ADD CONSTRAINT signing_keys_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.throttles
    ADD CONSTRAINT throttles_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.tickets
    ADD CONSTRAINT tickets_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.totp_secrets
    ADD CONSTRAINT totp_secrets_application_id_user_id_fkey FOREIGN KEY (application_id, user_id) REFERENCES public.users(application_id, id) ON DELETE CASCADE;
ALTER TABLE ONLY public.users
    ADD CONSTRAINT users_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.webhook_deliveries
    ADD CONSTRAINT webhook_deliveries_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
ALTER TABLE ONLY public.webhooks
    ADD CONSTRAINT webhooks_application_id_fkey FOREIGN KEY (application_id) REFERENCES public.applications(id) ON DELETE CASCADE;
