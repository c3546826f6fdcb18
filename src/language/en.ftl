# Every message may use { $app }, the application's name.

## Fields and buttons of several pages

field-identifier = Email or username
field-email = Email
field-new-email = New email address
field-password = Password
field-current-password = Current password
field-new-password = New password
field-new-password-again = New password again
field-account = Account
field-name = Full name
field-given-name = First name
field-family-name = Last name
field-username = Username
field-language = Language
field-language-automatic = Same as the browser
field-code = Code
field-backup-code = Backup code
field-optional = optional
field-show-password = Show
field-hide-password = Hide
button-continue = Continue
button-cancel = Cancel
button-save = Save
button-add = Add
button-change = Change
button-replace = Replace
button-remove = Remove
button-rename = Rename
button-turn-on = Turn on
button-send-code = Send code
button-resend-code = Send the code again
link-terms = Terms
link-privacy = Privacy
link-back-to-sign-in = Back to sign-in
link-back-to-app = Back to { $app }
link-start-again = Start again
rule-length = At least { $count } characters.
rule-needs = Must include: { $text }.
# Stands between the four parts below.
rule-separator = {", "}
rule-uppercase = a capital letter
rule-lowercase = a small letter
rule-number = a digit
rule-special = a special character

## Signing in and out

signin-title = Sign in to { $app }
signin-submit = Sign in
signin-forgot = Forgot your password?
signin-or = or
signin-link = Email me a sign-in link
signin-passkey = Use a passkey
signin-no-account = No account yet?
signin-closed = Signing in is turned off here. Contact { $app }.
signin-use-https = If signing in leads back here, open this address:
signin-link-lead = Continue as { $text }? If you did not ask for this link, close the page.
signout-title = Sign out of { $app }?
signout-lead = You are signed in as { $text }.
signout-submit = Sign out
sent-title = Check your email
sent-link = If { $text } can sign in here, a link is on its way. You can open it on any device.
sent-link-here = If { $text } can sign in here, a link is on its way. Open it in this browser.
sent-reset = If { $text } has an account, a link to choose a new password is on its way.
sent-verification = Your address must be confirmed first. Open the link that we sent you, then sign in.
sent-confirmation = We sent a link to { $text }. Open it to confirm the address.
sent-hint = Nothing there? Look in your spam folder.
setup-title = Welcome to { $app }
setup-lead = Create the first operator. This account owns the instance and sees every application.

## Second factors, at sign-in and before a sensitive change

second-title = One more step
second-confirm-title = Confirm that it is you
second-totp = Enter the code from your authenticator app.
second-email = Enter the code that we sent to your email address.
second-email-unsent = We will send a code to your email address.
second-passkey = Use your passkey or security key.
second-backup = Enter one of the backup codes that you saved. Each works once.
second-only-backup = Your other second factors cannot be used here. A code by email, for example, does not count after a link, a linked account or a password reset by email. If you have no backup code, contact { $app }.
second-password = Enter your password to go on.
second-none = To go on, sign in again.
second-unusable = Your passkey cannot be used on this page, and you have no other way. Sign in at { $app } itself, or contact them.
second-remember = Do not ask on this device for { $count ->
        [one] { $count } day
       *[other] { $count } days
    }
second-other = Try another way
second-sign-in-again = Sign in again

## Signing up

signup-title = Create your { $app } account
signup-link = Sign up
signup-submit = Create account
signup-has-account = Already have an account?
signup-agreement = By creating an account you accept:
signup-code-lead = We sent a message to { $text }. Enter the code from it.
signup-other-address = Use another address

## Mailed links

forgot-title = Forgot your password?
forgot-lead = Enter your address, and we will send you a link to choose a new one.
forgot-submit = Send link
forgot-operator = Without mail, run this on the server:
reset-title = Choose a new password
reset-forced = You must choose a new password before you go on.
reset-submit = Change password
reset-done-title = Password changed
reset-done = You can close this page and sign in with your new password.
verify-title = Confirm your address
verify-lead = Use { $text } for your account? If you did not ask for this, close the page.
verify-password = The account’s password
verify-password-hint = It shows that the account is yours. If you forgot it, or someone else signed up with your address, reset it in { $app }.
verify-account = The account’s current address or username
verify-account-hint = It shows that the account is yours.
verify-submit = Confirm address
verify-send = Send confirmation link
verify-needed = { $app } needs you to confirm { $text } before you go on.
verify-done-title = Address confirmed
verify-done = You can close this page.
paste-title = Your sign-in code
paste-lead = Paste this into { $app } to finish signing in. Give it to nobody else.
dead-title = This link no longer works
dead-lead = It has expired or was already used. Ask for a new one.

## The account page

account-title = Your account
account-profile = Profile
account-security = Security
account-activity = Devices and activity
account-dashboard = Dashboard
account-nudge = Your account has no second factor yet. Add one, so that a stolen password is not enough to get in.
account-nudge-link = Add a second factor
profile-details = Personal details
profile-no-email = No address
profile-verified = Confirmed
profile-unverified = Not confirmed
profile-data = Your data
profile-data-lead = A file with what is stored about you for signing in.
profile-data-submit = Download my data
address-title = Change your email address
address-lead = We will send a link to the new address. The change happens when you open it.
delete-title = Delete my account
delete-lead = Your account at { $app } will be deleted at once. This cannot be undone.
delete-check = I understand that this cannot be undone
password-is-set = Changing it signs you out on your other devices and in connected apps.
password-is-unset = You have no password.
security-factors = Second factors
security-factors-lead = Something that you have, asked for after the first step of signing in.
security-on = On
security-last-used = Last used
security-added = Added
security-left-behind = Made for { $text }, so it does not work here.
enroll-title = Protect your account
enroll-lead = { $app } requires a second factor. Choose one to go on.
enroll-lead-client = { $text } requires a second factor. Choose one to go on.
remove-title = Remove “{ $text }”?
remove-lead = It will no longer sign you in, and remembered devices will be asked for a second factor again.
remove-last = This is your last second factor. Without it your account is less protected, and your backup codes stop working.

## Each factor

totp-name = Authenticator app
totp-about = A code from an app on your phone.
totp-title = Set up an authenticator app
totp-start = Show QR code
totp-scan = Scan this QR code with your authenticator app, then enter the code that it shows.
totp-replacing = Your old app works until you enter a code from the new one.
totp-picture = QR code for your authenticator app
totp-manual = Cannot scan it?
totp-secret = Type this key into the app:
totp-open = Open in an app on this device
mailed-name = Codes by email
mailed-about = A code that we send to your address.
mailed-limit = After a sign-in link, a linked account or a password reset by email, these codes do not count. You then need a backup code or another second factor.
passkey-name = Passkey
passkey-plural = Passkeys
passkey-about = Your fingerprint, face, screen lock or security key.
passkey-add = Add a passkey
passkey-label = Name of the passkey
passkey-offer-title = Sign in faster next time
passkey-offer = With a passkey, your fingerprint, face or screen lock signs you in. It also counts as your second factor, so your password alone will not open your account.
passkey-offer-skip = Not now
passkey-needs-script = Passkeys need JavaScript, which is off in this browser.
passkey-unsupported = This browser cannot use passkeys on this page.
passkey-cancelled = No passkey was used. Try again, or choose another way.
passkey-duplicate = This device already has a passkey for your account.
codes-name = Backup codes
codes-about = One of the codes that you saved.
codes-left = { $count ->
        [one] { $count } code left.
       *[other] { $count } codes left.
    }
codes-new = Make new codes
codes-new-lead = Backup codes get you in when you lose your second factor. Making new ones ends the old ones.
codes-title = Save your backup codes
codes-lead = Each gets you in once if you lose your second factor. Keep them somewhere safe: you cannot look them up later.
codes-copy = Copy
codes-copied = Copied
codes-download = Download
codes-print = Print
codes-saved = I have saved them

## Devices and activity

sessions-title = Where you are signed in
sessions-this = This device
sessions-since = Signed in
sessions-end-others = Sign out everywhere else
# For example: Firefox on Linux
sessions-client = { $browser } on { $system }
sessions-unknown = Unknown device
devices-title = Remembered devices
devices-lead = These are not asked for a second factor.
devices-forget = Forget
activity-title = Recent activity
activity-created = Account created
activity-login = Signed in
activity-failed = Failed attempt to sign in
activity-wrong-factor = Wrong code or passkey
activity-locked = Paused after too many failed attempts
activity-logout = Signed out
activity-revoked = Signed out from elsewhere
activity-password = Password changed
activity-reset = Password reset requested
activity-verified = Email address confirmed
activity-email = Email address changed
activity-factor-added = Second factor added
activity-replaced = Authenticator app replaced
activity-factor-removed = Second factor removed
activity-code-used = Backup code used
activity-codes = New backup codes made
activity-download = Data downloaded

## What has just happened

done-saved = Your changes are saved.
done-added = The second factor is on.
done-removed = Removed.
done-password = Your password is set. Sign in with it.
done-changed = Your password was changed, and your other devices were signed out.
done-ended = That is done.
done-signed-out = You are signed out.
done-deleted = Your account is deleted.
done-resent = We sent it again.
done-confirmed = Thank you. For the next 10 minutes you will not be asked again.
done-welcome = Your account is ready. Protect it with a second factor, then open the dashboard.
done-expired = That took too long, or this browser blocks cookies. Please start again.

## What went wrong

problem-title = That did not work
problem-not-found = There is no such page.
problem-pages-off = { $app } does not use these pages. Its administrators can turn them on with the setting hosted_pages_enabled.
problem-redirect = The link that led here has a redirect_url that is not one of the application’s redirect_uris.
problem-cross-site = This form was sent from another site.
problem-plain-http = This page was opened over http, where the browser would drop its session. Open { $text } instead.
problem-stale-form = This page belongs to an earlier sign-in. Continue, then try again.
problem-site-unlisted = { $app } no longer signs people in to that site.
problem-request = The browser sent something that this page cannot use. Reload it and try again.
problem-unavailable = The server is busy or unavailable. Try again in a moment.
problem-internal = Something went wrong on our side. Try again in a moment.
problem-credentials = The email, username or password is wrong.
problem-password = That password is wrong.
problem-account = That is not this account.
problem-passwords-differ = The two passwords differ.
problem-password-short = That password is too short: it needs at least { $count } characters.
problem-password-long = A password can have at most { $count } characters.
problem-password-common = That password is too common. Choose one that is harder to guess.
problem-password-same = That is your current password. Choose another.
problem-email = Enter a valid email address.
problem-email-same = That is your address already.
problem-email-taken = Another account has this email address.
problem-username-taken = Another account has this username.
problem-value = This is empty, too long, or has characters that cannot be used.
problem-unchecked = Tick the box to go on.
problem-code = That code is wrong or has expired.
problem-code-used = That code was already used. Enter a new one.
problem-totp-replaced = That QR code has expired or was replaced by a newer one.
problem-totp-code = That code is wrong. If you scanned an earlier QR code, scan this one.
problem-passkey = That passkey could not be used. Try again, or choose another way.
problem-passkey-unknown = That passkey does not belong to this account at { $app }. It may be for another application on this site, or it was removed. Choose another passkey or another way.
problem-passkey-limit = You have as many passkeys as an account can have. Remove one first.
problem-expired = That took too long. Please try again.
problem-disabled = This account is disabled. Contact { $app }.
problem-not-offered = That is not available for this account.
problem-already = That is done already.
problem-gone = That no longer exists.
problem-registration-off = { $app } does not take new accounts here.
problem-same-mailbox = You came in through your email, so a code by email proves nothing more. Use another way.
problem-last-factor = { $app } requires a second factor, so the last one cannot be removed. Add another first.
problem-locks-out = You could not sign in again after that. First choose a password or add another second factor.
problem-reset-locks-out = Your only second factor is this same mailbox, so your password cannot be reset by email. Contact { $app }.
problem-last-code = Your last backup code is needed for the first sign-in with your new password.
problem-no-answer = None of your second factors works after this way of signing in. Sign in another way, or contact { $app }.
problem-no-choice = { $app } requires a second factor, but none can be added on this page. Contact { $app }.
# A sentence of the two "wait" messages follows each of the next three.
problem-failures = Too many failed attempts.
problem-rate = Too many requests.
problem-pressure = This site is getting an unusual number of requests, so browsers must pass a short check, which needs JavaScript. Without it, you have to wait.
wait-seconds = Try again in { $count ->
        [one] { $count } second
       *[other] { $count } seconds
    }.
wait-minutes = Try again in { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    }.
wait-checking = Checking your browser…

## Mail

mail-hello = Hello,
mail-hello-name = Hello { $text },
mail-lasts-minutes = It works once, within { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    }.
mail-lasts-hours = It works once, within { $count ->
        [one] { $count } hour
       *[other] { $count } hours
    }.
mail-ignore = If you did not ask for it, ignore this message.
mail-never-share = Never share it. If you did not ask for it, change your password.
mail-unexpected = If you did not expect this, reset your password and contact { $app } at once.
mail-contact = If you did not expect this, contact { $app } at once.
mail-code-subject = Your { $app } verification code
mail-code = Enter this code in { $app }:
mail-signup-subject = Your { $app } sign-up code
mail-signup = Enter this code to finish creating your { $app } account:
mail-exists-subject = You already have an account at { $app }
mail-exists = Someone tried to sign up for { $app } with this address, but it has an account already. If that was you, sign in; there you can also reset a forgotten password.
mail-reset-subject = Reset your { $app } password
mail-reset = Someone asked to reset the password of your { $app } account.
mail-reset-button = Choose a new password
mail-link-subject = Sign in to { $app }
mail-link = Use this link to sign in to { $app }.
mail-link-button = Sign in
mail-verify-subject = Verify your email address for { $app }
mail-verify = Confirm that this is the address of your { $app } account.
mail-verify-button = Verify address
mail-change-subject = Confirm your new email address for { $app }
mail-change = Confirm that your { $app } account should use this address from now on.
mail-change-button = Confirm address
mail-password-subject = Your { $app } password was changed
mail-password = The password of your { $app } account was changed, and other devices were signed out.
mail-password-removed-subject = Your { $app } password was removed
mail-password-removed = You signed in to { $app } by mail. The account's password was set before this address was verified, so it was removed. Reset it if you want one.
# Stands for { $text } in the next messages where the address itself is not told.
mail-another-address = another address
mail-move-subject = Someone asked to move your { $app } account to another address
mail-move = Someone who is signed in to your { $app } account asked for it to use { $text }. Changing your password cancels the request.
mail-moved-subject = Your { $app } email address was changed
mail-moved = Your { $app } account now uses { $text } in place of this one.
mail-address-removed = This address was removed from your { $app } account.
mail-totp-replaced-subject = The authenticator app of your { $app } account was replaced
mail-totp-replaced = A new authenticator app was set up for your { $app } account. The old one no longer works.
mail-added-subject = A second factor was added to your { $app } account
mail-added-totp = An authenticator app was added to your { $app } account.
mail-added-email = Verification by mailed code was added to your { $app } account.
mail-added-passkey = A passkey was added to your { $app } account.
mail-removed-subject = A second factor was removed from your { $app } account
mail-removed-totp = An authenticator app was removed from your { $app } account.
mail-removed-email = Verification by mailed code was removed from your { $app } account.
mail-removed-passkey = A passkey was removed from your { $app } account.
mail-factors-reset-subject = The second factors of your { $app } account were reset
mail-factors-reset = An administrator removed every second factor from your { $app } account.
mail-codes-subject = Your { $app } backup codes were replaced
mail-codes = New backup codes were made for your { $app } account. The old ones no longer work.
mail-code-used-subject = A backup code was used on your { $app } account
mail-code-used = A backup code was used on your { $app } account. You have { $count } left.
# In the next two, { $text } is the application that an operator may now manage.
mail-invited-subject = You were invited to { $text } on { $app }
mail-invited = You can now help to run the application { $text } in the { $app } dashboard.
mail-invited-new-button = Choose a password
mail-invited-new = It works once, within 7 days. If you did not expect it, ignore this message.
mail-invited-known-button = Open the dashboard
mail-invited-known = Sign in as you did before.
mail-test-subject = A test mail from { $app }
mail-test = Mail from { $app } reaches this address.
mail-test-closing = An administrator asked for this test. There is nothing to do.

## Clients, consent and devices

client-lead = to continue to { $text }
client-continue = Continue to { $text }
client-other-account = Use another account
client-returning = Taking you back
client-back = Back to { $text }
client-refused = The app that sent you here made a request that cannot be used. Go back and try again. If it happens again, pass this on to whoever runs the app:
client-expired = This link is too old or not complete. Go back to the app and start again.
client-connected = Connected apps
client-unchecked = Not checked
client-disconnect = Disconnect
client-trial-title = What { $text } learns
client-trial-lead = The claims of this sign-in, if the client asks for every scope. No token was made.
client-id-token = ID token
client-access-token = Access token
consent-title = Allow “{ $text }” to use your account?
consent-lead = It will be able to:
consent-identity = Know who you are at { $app }
consent-profile = See your name, username and picture
consent-email = See your email address
consent-resource = Use { $text } in your name
consent-scopes = Use these permissions: { $text }
consent-stay = Stay connected until you sign out or disconnect it
consent-stay-device = Stay connected until you disconnect it
consent-unchecked = { $app } has not checked this app, and the app chose its own name. Allow it only if you trust it.
consent-publisher = It is published by { $text }.
consent-loopback = It runs on your own device, where any program can claim that name. Go on only if you have just started it yourself.
consent-host = Next you go to:
consent-allow = Allow
consent-deny = Deny
device-title = Connect a device
device-lead = Enter the code that your device shows.
device-compare = Go on only if you started this yourself, and your device shows this code. If someone sent it to you, deny.
device-done-title = Your device is connected
device-done = You can close this page and go back to your device.
device-denied-title = The device was not connected
device-expired = The code has expired or was already used. Have your device show a new one.
activity-authorized = Signed in to { $text }
activity-disconnected = Disconnected { $text }

## Outside providers and directories

outside-continue = Continue with { $text }
outside-title = Linked accounts
outside-lead = Accounts elsewhere that sign you in here.
outside-link = Link
outside-linked = Linked
outside-off = Off
outside-link-title = Link { $text }
outside-link-lead = It will then sign you in as { $text }.
outside-link-directory = Its password replaces the one that you have here, and only an administrator can undo that.
outside-link-mailed = Your only second factor is codes by email, which do not count after a linked account. Add another second factor, or each such sign-in will take a backup code.
outside-unlink-lead = It will no longer be linked to your account.
outside-tested-title = { $text } works
outside-tested-lead = This was a test. Nobody was signed in, and no account was made.
outside-tested-taken = What is taken from it
outside-tested-claims = All that came back
outside-tested-unverified = The address does not count as verified. The provider has not said so, or this connection needs the setting trust_email.
password-in-directory = Your password is that of { $text }. Change it there.
activity-linked = Linked { $text }
activity-unlinked = Unlinked { $text }
done-linked = It is linked, and signs you in from now on.
done-account-exists = An account here has that address already. Sign in to it as you did before, and you can then link the two.
problem-outside-declined = { $text } did not let you in, or you cancelled there.
problem-outside-refused = The answer from { $text } cannot be used. Try again. If it happens again, pass this on to { $app }:
problem-outside-down = The service that checks this sign-in does not answer as it should. Try again in a moment.
problem-identity-taken = That account is linked to someone else here.
problem-linked-to-another = An account here has that address, but it is linked to a different account there. Use that one, or ask { $app } to remove the old link.
problem-not-vouched = { $app } needs a confirmed address, and that account has none that it can rely on. Sign up another way, then link it.
problem-not-admitted = That account cannot be used at { $app }. Choose another, such as your work account.
problem-unlink-locks-out = You could not sign in again after that. First choose a password, confirm your address or link another account.
problem-directory = Your organization keeps your password, so this cannot be changed here.
mail-linked-subject = Another account was linked to your { $app } account
mail-linked = An account at { $text } can now sign in to your { $app } account.
mail-linked-unexpected = If you did not expect this, remove the link and contact { $app } at once. A new password does not end it.
mail-linked-directory = You now sign in to { $app } with your password at { $text }. Any password that you had at { $app } no longer works.
mail-unlinked-subject = An account was unlinked from your { $app } account
mail-unlinked = The account at { $text } is no longer linked to your { $app } account.
mail-unlinked-by-mail = A link from an email was used to reset your password or to sign in. For your safety, the account at { $text } was unlinked, because it was linked before this address was proven to be yours. If it is yours, you can link it again.
mail-directory-subject = Your { $app } password is kept by your organization
mail-directory = Someone asked for a link to reset your password or to sign in to { $app }. You sign in with your password at { $text }, which can be reset only there.

# Organizations
signin-sso = Continue with single sign-on
consent-roles = See your organization and your roles
done-joined = You are a member now.
done-invited = The invitation is on its way.
mail-join-subject = You are invited to join { $text } on { $app }
mail-join = The organization “{ $text }” has invited you to become a member on { $app }.
mail-join-button = See the invitation
mail-join-closing = It works once, within { $count } days. If you did not expect it, ignore this message.
problem-above-own = Your role in this organization does not allow that.
problem-last-owner = An organization needs an owner. First make someone else an owner, or delete the organization.
problem-already-member = That person is a member already.
problem-inviter = Whoever sent this invitation can no longer invite you. Ask for a new one.
problem-record = We could not find the TXT record yet. A new record can take a few hours to be seen.
problem-lookup = We could not reach the domain's name servers. Please try again later.
problem-domain-taken = Another organization has verified this domain already.
problem-address-kept = Your organization manages your email address. Ask its admin to change it.
problem-too-many = There are too many of these already. Remove one first.
problem-no-referral = There is no single sign-on for this address.
org-title = Organizations
org-yours = Your organizations
org-none = You are not in any organization.
org-active = Active
org-active-lead = Apps that you sign in to from now on use the active one.
org-switch = Switch
org-manage = Manage
org-leave = Leave
org-leave-lead = You lose access at once, and need an invitation to come back.
org-confirm = Confirm
org-create-title = New organization
org-create = Create
org-name = Name
org-invitations = Invitations
org-accept = Accept
org-decline = Decline
org-join-title = Join { $text }
org-join-lead = This invitation is for { $text }.
org-join-paste = Paste this into { $app } to accept the invitation. Give it to nobody else.
org-join-sign-up = Create account and join
org-join-sign-in = Sign in with that address
org-choose-title = Choose an organization
org-choose-none = Continue without an organization
org-denied-title = No access
org-denied = Your account does not have a role that is needed here. Ask an administrator.
org-role-owner = Owner
org-role-admin = Admin
org-role-member = Member
org-members = Members
org-sign-in = Domains and sign-in
org-settings = Settings
org-invite-title = Invite someone
org-invite = Send invitation
org-roles = Roles
org-from-groups = through groups: { $text }
org-revoke = Revoke
org-find = Find by email address
org-nobody = No member has that address.
org-more = Show more
org-remove-lead = They lose access to this organization at once, and keep their account.
org-domains = Domains
org-domains-lead = People with an address at a verified domain can join by themselves, or use your single sign-on.
org-domain = Domain
org-domain-open = People with an address here join when they sign in.
org-domain-closed = People with an address here do not join by themselves.
org-open-domain = Let them join
org-close-domain = Stop joining
org-record-lead = Add this TXT record to the domain's DNS, then verify.
org-record-name = Name of the record
org-record-value = Value of the record
org-verify = Verify
org-remove-domain-lead = Its people stay members, but can no longer use your single sign-on.
org-sso = Single sign-on
org-sso-lead = Let people at your verified domains sign in through your OpenID Connect provider, such as Entra, Okta or Google Workspace.
org-sso-no-domain = Nobody can use it until you have verified a domain.
org-sso-required = Your organization wants you to sign in through its own provider.
org-sso-on = People can sign in through it
org-redirect-uri = Redirect URI to give the provider
org-issuer = Issuer URL
org-client-id = Client ID
org-client-secret = Client secret
org-secret-kept = Leave it empty to keep the stored one.
org-scopes = Scopes
org-test = Test
org-test-failed = The test failed.
org-test-passed = The provider answers.
org-test-link = Sign in there to see what it sends.
org-remove-sso-lead = Members who have no password here must then reset it to sign in.
org-scim = Provisioning (SCIM)
org-scim-lead = Let your provider add and remove members. Those outside your verified domains appear once they have signed in or accepted.
org-scim-url = SCIM URL
org-token = Token
org-new-token = New token
org-token-once = Copy the token now. It is not shown again.
org-revoke-token-lead = Your provider can no longer use this token. The members stay.
org-groups = Groups
org-groups-lead = Roles for the groups of your provider
org-groups-hint = One group to a line, such as: IT staff = admin
org-require-mfa = Members need a second factor to use this organization
org-require-sso = Members at your verified domains must use your single sign-on, once it is set up. Owners are exempt.
org-delete-title = Delete this organization
org-delete = Delete
org-delete-lead = Everyone loses access to it at once, and this cannot be undone. Members keep their accounts.

## Codes in place of a password, and phones

field-phone = Phone number
signin-code = Email me a code
signin-phone = Continue with a phone number
signin-test-environment = Test environment. No email or text message is sent.
code-lead = We sent a code to { $text }. Enter it here.
code-lead-unsure = If { $text } can sign in here, a code is on its way. Enter it here.
phone-lead = We will send you a code by text message.
phone-hint = Start with + and your country code.
phone-sent-title = Check your phone
phone-add = Add a number
phone-change = Change number
phone-remove = Remove my number
profile-no-phone = No number
sms-name = Codes by text message
sms-about = A code that we send to your phone.
# The next three are text messages, and should be short.
sms-code = { $text } is your { $app } code. Never share it.
sms-test = Text messages from { $app } reach this number.
sms-elsewhere = This number does not sign in to your { $app } account. Sign in with your email address or username.
second-sms = Enter the code that we sent to your phone.
second-sms-unsent = We will send a code to your phone.
activity-phone = Phone number changed
problem-phone = Enter a valid phone number, starting with + and your country code.
problem-phone-taken = Another account has this phone number.
problem-phone-unreachable = { $app } cannot send text messages to this number. Use another mobile number, or another way.
problem-phone-needed = You sign in with this number, or get your second-factor codes at it. First add another way.
problem-same-phone = You came in with a text message, so another proves nothing more. Use another way.
problem-no-sms = { $app } cannot send text messages at the moment. Use another way, or contact them.
problem-address-first = Add an email address to your account first.
mail-otp-subject = Your { $app } sign-in code
mail-otp = Enter this code to sign in to { $app }:
mail-added-sms = Verification by text message was added to your { $app } account.
mail-removed-sms = Verification by text message was removed from your { $app } account.
mail-phone-subject = The phone number of your { $app } account was changed
mail-phone-changed = Your { $app } account has a new phone number.
mail-phone-removed = The phone number was removed from your { $app } account.
mail-phone-doubted = A link or code from an email was used to reset your password or to sign in. For your safety, the phone number of your { $app } account no longer signs in, because it was added before this address was proven to be yours. If it is yours, you can confirm it again.
mail-phone-unexpected = If you did not expect this, remove the number and contact { $app } at once. A new password does not end it.

## Password strength, invitations, new devices and support

strength-weak = Weak: it would be easy to guess.
strength-fair = Fair. Another word or two would help.
strength-strong = Strong.
strength-very-strong = Very strong.
problem-password-breached = That password is known from a data breach. Choose another.
mail-welcome-subject = You are invited to { $app }
mail-welcome = An account at { $app } is waiting for you.
mail-welcome-button = Accept the invitation
mail-device-subject = A new sign-in to your { $app } account
# For example: Firefox on Linux (203.0.113.7)
mail-device = Your { $app } account was just used from a new device or place: { $text }.
mail-device-unexpected = If this was you, there is nothing to do. If not, sign in, end your other sessions and change your password.
activity-impersonated = An administrator used your account
sessions-impersonator = An administrator
