## Fields and buttons of several pages

field-identifier = E-Mail-Adresse oder Nutzername
field-email = E-Mail-Adresse
field-new-email = Neue E-Mail-Adresse
field-password = Passwort
field-current-password = Aktuelles Passwort
field-new-password = Neues Passwort
field-new-password-again = Neues Passwort bestätigen
field-account = Konto
field-name = Vollständiger Name
field-given-name = Vorname
field-family-name = Nachname
field-username = Nutzername
field-language = Sprache
field-language-automatic = Wie im Browser
field-code = Code
field-backup-code = Back-up-Code
field-optional = optional
field-show-password = Anzeigen
field-hide-password = Ausblenden
button-continue = Weiter
button-cancel = Abbrechen
button-save = Speichern
button-add = Hinzufügen
button-change = Ändern
button-replace = Ersetzen
button-remove = Entfernen
button-rename = Umbenennen
button-turn-on = Aktivieren
button-send-code = Code senden
button-resend-code = Code erneut senden
link-terms = Nutzungsbedingungen
link-privacy = Datenschutz
link-back-to-sign-in = Zurück zur Anmeldung
link-back-to-app = Zurück zu { $app }
link-start-again = Neu beginnen
rule-length = Mindestens { $count } Zeichen.
rule-needs = Muss enthalten: { $text }.
rule-separator = {", "}
rule-uppercase = einen Großbuchstaben
rule-lowercase = einen Kleinbuchstaben
rule-number = eine Ziffer
rule-special = ein Sonderzeichen

## Signing in and out

signin-title = Bei { $app } anmelden
signin-submit = Anmelden
signin-forgot = Passwort vergessen?
signin-or = oder
signin-link = Anmeldelink per E-Mail erhalten
signin-passkey = Passkey verwenden
signin-no-account = Noch kein Konto?
signin-closed = Die Anmeldung ist hier deaktiviert. Wenden Sie sich an { $app }.
signin-use-https = Wenn Sie nach der Anmeldung wieder hier landen, öffnen Sie diese Adresse:
signin-link-lead = Als { $text } fortfahren? Wenn Sie diesen Link nicht angefordert haben, schließen Sie die Seite.
signout-title = Von { $app } abmelden?
signout-lead = Sie sind als { $text } angemeldet.
signout-submit = Abmelden
sent-title = Sehen Sie in Ihr Postfach
sent-link = Wenn die Anmeldung mit { $text } hier möglich ist, erhalten Sie gleich einen Link. Sie können ihn auf jedem Gerät öffnen.
sent-link-here = Wenn die Anmeldung mit { $text } hier möglich ist, erhalten Sie gleich einen Link. Öffnen Sie ihn in diesem Browser.
sent-reset = Wenn es für { $text } ein Konto gibt, erhalten Sie gleich einen Link, um ein neues Passwort festzulegen.
sent-verification = Ihre Adresse muss zuerst bestätigt werden. Öffnen Sie den Link, den wir Ihnen gesendet haben, und melden Sie sich dann an.
sent-confirmation = Wir haben einen Link an { $text } gesendet. Öffnen Sie ihn, um die Adresse zu bestätigen.
sent-hint = Nichts erhalten? Sehen Sie im Spamordner nach.
setup-title = Willkommen bei { $app }
setup-lead = Erstellen Sie das erste Betreiberkonto. Ihm gehört die Instanz, und es hat Zugriff auf alle Anwendungen.

## Second factors, at sign-in and before a sensitive change

second-title = Nur noch ein Schritt
second-confirm-title = Bestätigen Sie Ihre Identität
second-totp = Geben Sie den Code aus Ihrer Authenticator-App ein.
second-email = Geben Sie den Code ein, den wir an Ihre E-Mail-Adresse gesendet haben.
second-email-unsent = Wir senden einen Code an Ihre E-Mail-Adresse.
second-passkey = Verwenden Sie Ihren Passkey oder Sicherheitsschlüssel.
second-backup = Geben Sie einen Ihrer gespeicherten Back-up-Codes ein. Jeder gilt nur einmal.
second-only-backup = Ihre anderen zweiten Faktoren sind hier nicht verwendbar. Ein Code per E-Mail zählt zum Beispiel nicht nach einem Link, einem verknüpften Konto oder dem Zurücksetzen des Passworts per E-Mail. Wenn Sie keinen Back-up-Code haben, wenden Sie sich an { $app }.
second-password = Geben Sie Ihr Passwort ein, um fortzufahren.
second-none = Melden Sie sich erneut an, um fortzufahren.
second-unusable = Ihr Passkey funktioniert auf dieser Seite nicht, und Sie haben keine andere Methode. Melden Sie sich direkt bei { $app } an oder wenden Sie sich an den Support.
second-remember = Auf diesem Gerät { $count ->
        [one] { $count } Tag
       *[other] { $count } Tage
    } lang nicht mehr fragen
second-other = Andere Methode wählen
second-sign-in-again = Erneut anmelden

## Signing up

signup-title = Konto bei { $app } erstellen
signup-link = Registrieren
signup-submit = Konto erstellen
signup-has-account = Sie haben bereits ein Konto?
signup-agreement = Mit dem Erstellen eines Kontos akzeptieren Sie:
signup-code-lead = Wir haben eine E-Mail an { $text } gesendet. Geben Sie den Code daraus ein.
signup-other-address = Andere Adresse verwenden

## Mailed links

forgot-title = Passwort vergessen?
forgot-lead = Geben Sie Ihre E-Mail-Adresse ein. Wir senden Ihnen einen Link, um ein neues Passwort festzulegen.
forgot-submit = Link senden
forgot-operator = Ohne E-Mail-Versand führen Sie diesen Befehl auf dem Server aus:
reset-title = Neues Passwort festlegen
reset-forced = Sie müssen ein neues Passwort festlegen, um fortzufahren.
reset-submit = Passwort ändern
reset-done-title = Passwort geändert
reset-done = Sie können diese Seite schließen und sich mit Ihrem neuen Passwort anmelden.
verify-title = Adresse bestätigen
verify-lead = { $text } für Ihr Konto verwenden? Wenn Sie das nicht angefordert haben, schließen Sie die Seite.
verify-password = Passwort des Kontos
verify-password-hint = Damit zeigen Sie, dass das Konto Ihnen gehört. Wenn Sie es vergessen haben oder sich jemand anderes mit Ihrer Adresse registriert hat, setzen Sie es bei { $app } zurück.
verify-account = Aktuelle Adresse oder Nutzername des Kontos
verify-account-hint = Damit zeigen Sie, dass das Konto Ihnen gehört.
verify-submit = Adresse bestätigen
verify-send = Bestätigungslink senden
verify-needed = Bestätigen Sie { $text }, um bei { $app } fortzufahren.
verify-done-title = Adresse bestätigt
verify-done = Sie können diese Seite schließen.
paste-title = Ihr Anmeldecode
paste-lead = Fügen Sie diesen Code in { $app } ein, um die Anmeldung abzuschließen. Geben Sie ihn an niemanden weiter.
dead-title = Dieser Link ist nicht mehr gültig
dead-lead = Er ist abgelaufen oder wurde bereits verwendet. Fordern Sie einen neuen an.

## The account page

account-title = Ihr Konto
account-profile = Profil
account-security = Sicherheit
account-activity = Geräte und Aktivität
account-dashboard = Dashboard
account-nudge = Ihr Konto hat noch keinen zweiten Faktor. Fügen Sie einen hinzu, damit ein gestohlenes Passwort für den Zugriff nicht ausreicht.
account-nudge-link = Zweiten Faktor hinzufügen
profile-details = Persönliche Angaben
profile-no-email = Keine Adresse
profile-verified = Bestätigt
profile-unverified = Nicht bestätigt
profile-data = Ihre Daten
profile-data-lead = Eine Datei mit den Daten, die für die Anmeldung über Sie gespeichert sind.
profile-data-submit = Meine Daten herunterladen
address-title = E-Mail-Adresse ändern
address-lead = Wir senden einen Link an die neue Adresse. Die Änderung gilt, sobald Sie ihn öffnen.
delete-title = Mein Konto löschen
delete-lead = Ihr Konto bei { $app } wird sofort gelöscht. Das lässt sich nicht rückgängig machen.
delete-check = Mir ist bewusst, dass sich das nicht rückgängig machen lässt
password-is-set = Wenn Sie es ändern, werden Sie auf Ihren anderen Geräten und in verbundenen Apps abgemeldet.
password-is-unset = Sie haben kein Passwort.
security-factors = Zweite Faktoren
security-factors-lead = Etwas, das Sie besitzen und das nach dem ersten Anmeldeschritt abgefragt wird.
security-on = Aktiviert
security-last-used = Zuletzt verwendet:
security-added = Hinzugefügt:
security-left-behind = Für { $text } erstellt und daher hier nicht verwendbar.
enroll-title = Schützen Sie Ihr Konto
enroll-lead = { $app } erfordert einen zweiten Faktor. Wählen Sie einen aus, um fortzufahren.
enroll-lead-client = { $text } erfordert einen zweiten Faktor. Wählen Sie einen aus, um fortzufahren.
remove-title = „{ $text }“ entfernen?
remove-lead = Sie können sich damit nicht mehr anmelden, und auf gemerkten Geräten wird wieder ein zweiter Faktor abgefragt.
remove-last = Das ist Ihr letzter zweiter Faktor. Ohne ihn ist Ihr Konto schlechter geschützt, und Ihre Back-up-Codes werden ungültig.

## Each factor

totp-name = Authenticator-App
totp-about = Ein Code aus einer App auf Ihrem Smartphone.
totp-title = Authenticator-App einrichten
totp-start = QR-Code anzeigen
totp-scan = Scannen Sie diesen QR-Code mit Ihrer Authenticator-App und geben Sie dann den angezeigten Code ein.
totp-replacing = Ihre bisherige App funktioniert, bis Sie einen Code aus der neuen eingeben.
totp-picture = QR-Code für Ihre Authenticator-App
totp-manual = Scannen nicht möglich?
totp-secret = Geben Sie diesen Schlüssel in die App ein:
totp-open = In einer App auf diesem Gerät öffnen
mailed-name = Codes per E-Mail
mailed-about = Ein Code, den wir an Ihre E-Mail-Adresse senden.
mailed-limit = Nach einem Anmeldelink, einem verknüpften Konto oder dem Zurücksetzen des Passworts per E-Mail zählen diese Codes nicht. Sie brauchen dann einen Back-up-Code oder einen anderen zweiten Faktor.
passkey-name = Passkey
passkey-plural = Passkeys
passkey-about = Fingerabdruck, Gesichtserkennung, Displaysperre oder Sicherheitsschlüssel.
passkey-add = Passkey hinzufügen
passkey-label = Name des Passkeys
passkey-offer-title = Nächstes Mal schneller anmelden
passkey-offer = Mit einem Passkey melden Sie sich per Fingerabdruck, Gesichtserkennung oder Displaysperre an. Er zählt auch als zweiter Faktor: Ihr Passwort allein reicht dann für den Zugriff auf Ihr Konto nicht mehr aus.
passkey-offer-skip = Jetzt nicht
passkey-needs-script = Passkeys benötigen JavaScript, das in diesem Browser deaktiviert ist.
passkey-unsupported = Dieser Browser kann auf dieser Seite keine Passkeys verwenden.
passkey-cancelled = Es wurde kein Passkey verwendet. Versuchen Sie es erneut oder wählen Sie eine andere Methode.
passkey-duplicate = Auf diesem Gerät gibt es bereits einen Passkey für Ihr Konto.
codes-name = Back-up-Codes
codes-about = Einer Ihrer gespeicherten Codes.
codes-left = { $count ->
        [one] { $count } Code übrig.
       *[other] { $count } Codes übrig.
    }
codes-new = Neue Codes erstellen
codes-new-lead = Mit Back-up-Codes können Sie sich anmelden, wenn Sie Ihren zweiten Faktor verlieren. Wenn Sie neue erstellen, werden die alten ungültig.
codes-title = Speichern Sie Ihre Back-up-Codes
codes-lead = Mit jedem Code können Sie sich einmal anmelden, falls Sie Ihren zweiten Faktor verlieren. Bewahren Sie die Codes sicher auf: Sie werden nicht noch einmal angezeigt.
codes-copy = Kopieren
codes-copied = Kopiert
codes-download = Herunterladen
codes-print = Drucken
codes-saved = Ich habe sie gespeichert

## Devices and activity

sessions-title = Wo Sie angemeldet sind
sessions-this = Dieses Gerät
sessions-since = Angemeldet:
sessions-end-others = Überall sonst abmelden
sessions-client = { $browser } unter { $system }
sessions-unknown = Unbekanntes Gerät
devices-title = Gemerkte Geräte
devices-lead = Auf diesen Geräten wird kein zweiter Faktor abgefragt.
devices-forget = Entfernen
activity-title = Letzte Aktivitäten
activity-created = Konto erstellt
activity-login = Angemeldet
activity-failed = Fehlgeschlagener Anmeldeversuch
activity-wrong-factor = Falscher Code oder Passkey
activity-locked = Nach zu vielen Fehlversuchen vorübergehend gesperrt
activity-logout = Abgemeldet
activity-revoked = Aus der Ferne abgemeldet
activity-password = Passwort geändert
activity-reset = Zurücksetzen des Passworts angefordert
activity-verified = E-Mail-Adresse bestätigt
activity-email = E-Mail-Adresse geändert
activity-factor-added = Zweiter Faktor hinzugefügt
activity-replaced = Authenticator-App ersetzt
activity-factor-removed = Zweiter Faktor entfernt
activity-code-used = Back-up-Code verwendet
activity-codes = Neue Back-up-Codes erstellt
activity-download = Daten heruntergeladen

## What has just happened

done-saved = Ihre Änderungen wurden gespeichert.
done-added = Der zweite Faktor ist aktiviert.
done-removed = Entfernt.
done-password = Ihr Passwort wurde festgelegt. Melden Sie sich damit an.
done-changed = Ihr Passwort wurde geändert, und Ihre anderen Geräte wurden abgemeldet.
done-ended = Erledigt.
done-signed-out = Sie sind abgemeldet.
done-deleted = Ihr Konto wurde gelöscht.
done-resent = Wir haben die Nachricht erneut gesendet.
done-confirmed = Danke. In den nächsten 10 Minuten werden Sie nicht erneut gefragt.
done-welcome = Ihr Konto ist bereit. Schützen Sie es mit einem zweiten Faktor und öffnen Sie dann das Dashboard.
done-expired = Die Zeit ist abgelaufen, oder dieser Browser blockiert Cookies. Bitte beginnen Sie von vorn.

## What went wrong

problem-title = Das hat nicht funktioniert
problem-not-found = Diese Seite gibt es nicht.
problem-pages-off = { $app } verwendet diese Seiten nicht. Administratoren können sie mit der Einstellung hosted_pages_enabled aktivieren.
problem-redirect = Der Link zu dieser Seite enthält eine redirect_url, die nicht zu den redirect_uris der Anwendung gehört.
problem-cross-site = Dieses Formular wurde von einer anderen Website gesendet.
problem-plain-http = Diese Seite wurde über http geöffnet. Dabei würde der Browser die Sitzung verwerfen. Öffnen Sie stattdessen { $text }.
problem-stale-form = Diese Seite gehört zu einer früheren Anmeldung. Fahren Sie fort und versuchen Sie es erneut.
problem-site-unlisted = { $app } meldet niemanden mehr bei dieser Website an.
problem-request = Der Browser hat Daten gesendet, die diese Seite nicht verarbeiten kann. Laden Sie die Seite neu und versuchen Sie es erneut.
problem-unavailable = Der Server ist ausgelastet oder nicht erreichbar. Versuchen Sie es gleich noch einmal.
problem-internal = Bei uns ist ein Fehler aufgetreten. Versuchen Sie es gleich noch einmal.
problem-credentials = E-Mail-Adresse, Nutzername oder Passwort ist falsch.
problem-password = Das Passwort ist falsch.
problem-account = Diese Angabe passt nicht zu diesem Konto.
problem-passwords-differ = Die Passwörter stimmen nicht überein.
problem-password-short = Das Passwort ist zu kurz: Es muss mindestens { $count } Zeichen haben.
problem-password-long = Ein Passwort darf höchstens { $count } Zeichen haben.
problem-password-common = Dieses Passwort ist zu verbreitet. Wählen Sie eines, das schwerer zu erraten ist.
problem-password-same = Das ist Ihr aktuelles Passwort. Wählen Sie ein anderes.
problem-email = Geben Sie eine gültige E-Mail-Adresse ein.
problem-email-same = Das ist bereits Ihre Adresse.
problem-email-taken = Diese E-Mail-Adresse gehört zu einem anderen Konto.
problem-username-taken = Dieser Nutzername ist bereits vergeben.
problem-value = Die Eingabe ist leer, zu lang oder enthält unzulässige Zeichen.
problem-unchecked = Setzen Sie das Häkchen, um fortzufahren.
problem-code = Der Code ist falsch oder abgelaufen.
problem-code-used = Dieser Code wurde bereits verwendet. Geben Sie einen neuen ein.
problem-totp-replaced = Der QR-Code ist abgelaufen oder wurde durch einen neueren ersetzt.
problem-totp-code = Der Code ist falsch. Falls Sie einen früheren QR-Code gescannt haben, scannen Sie diesen hier.
problem-passkey = Der Passkey konnte nicht verwendet werden. Versuchen Sie es erneut oder wählen Sie eine andere Methode.
problem-passkey-unknown = Dieser Passkey gehört nicht zu diesem Konto bei { $app }. Möglicherweise ist er für eine andere Anwendung auf dieser Website bestimmt oder wurde entfernt. Wählen Sie einen anderen Passkey oder eine andere Methode.
problem-passkey-limit = Sie haben die Höchstzahl an Passkeys erreicht. Entfernen Sie zuerst einen.
problem-expired = Die Zeit ist abgelaufen. Bitte versuchen Sie es erneut.
problem-disabled = Dieses Konto ist deaktiviert. Wenden Sie sich an { $app }.
problem-not-offered = Das ist für dieses Konto nicht verfügbar.
problem-already = Das ist bereits erledigt.
problem-gone = Dieser Eintrag existiert nicht mehr.
problem-registration-off = Für { $app } können hier keine neuen Konten erstellt werden.
problem-same-mailbox = Sie haben sich per E-Mail angemeldet, daher ist ein Code per E-Mail kein zusätzlicher Nachweis. Wählen Sie eine andere Methode.
problem-last-factor = { $app } erfordert einen zweiten Faktor, daher lässt sich der letzte nicht entfernen. Fügen Sie zuerst einen weiteren hinzu.
problem-locks-out = Danach könnten Sie sich nicht mehr anmelden. Legen Sie zuerst ein Passwort fest oder fügen Sie einen weiteren zweiten Faktor hinzu.
problem-reset-locks-out = Ihr einziger zweiter Faktor ist dasselbe Postfach, daher lässt sich Ihr Passwort nicht per E-Mail zurücksetzen. Wenden Sie sich an { $app }.
problem-last-code = Sie benötigen Ihren letzten Back-up-Code für die erste Anmeldung mit Ihrem neuen Passwort.
problem-no-answer = Keiner Ihrer zweiten Faktoren funktioniert mit dieser Anmeldemethode. Melden Sie sich auf andere Weise an oder wenden Sie sich an { $app }.
problem-no-choice = { $app } erfordert einen zweiten Faktor, aber auf dieser Seite lässt sich keiner hinzufügen. Wenden Sie sich an { $app }.
problem-failures = Zu viele Fehlversuche.
problem-rate = Zu viele Anfragen.
problem-pressure = Diese Website erhält ungewöhnlich viele Anfragen. Browser müssen daher eine kurze Prüfung bestehen, die JavaScript benötigt. Ohne JavaScript müssen Sie warten.
wait-seconds = Versuchen Sie es in { $count ->
        [one] { $count } Sekunde
       *[other] { $count } Sekunden
    } erneut.
wait-minutes = Versuchen Sie es in { $count ->
        [one] { $count } Minute
       *[other] { $count } Minuten
    } erneut.
wait-checking = Ihr Browser wird geprüft …

## Mail

mail-hello = Guten Tag,
mail-hello-name = Guten Tag { $text },
mail-lasts-minutes = Er ist { $count ->
        [one] { $count } Minute
       *[other] { $count } Minuten
    } lang gültig und nur einmal verwendbar.
mail-lasts-hours = Er ist { $count ->
        [one] { $count } Stunde
       *[other] { $count } Stunden
    } lang gültig und nur einmal verwendbar.
mail-ignore = Wenn die Anfrage nicht von Ihnen stammt, ignorieren Sie diese E-Mail.
mail-never-share = Geben Sie ihn niemals weiter. Wenn Sie ihn nicht angefordert haben, ändern Sie Ihr Passwort.
mail-unexpected = Wenn Sie das nicht erwartet haben, setzen Sie sofort Ihr Passwort zurück und wenden Sie sich an { $app }.
mail-contact = Wenn Sie das nicht erwartet haben, wenden Sie sich sofort an { $app }.
mail-code-subject = Ihr Bestätigungscode für { $app }
mail-code = Geben Sie diesen Code bei { $app } ein:
mail-signup-subject = Ihr Registrierungscode für { $app }
mail-signup = Geben Sie diesen Code ein, um Ihre Registrierung bei { $app } abzuschließen:
mail-exists-subject = Sie haben bereits ein Konto bei { $app }
mail-exists = Jemand wollte sich mit dieser Adresse bei { $app } registrieren, aber es gibt dafür bereits ein Konto. Wenn Sie das waren, melden Sie sich an. Dort können Sie auch ein vergessenes Passwort zurücksetzen.
mail-reset-subject = Setzen Sie Ihr Passwort für { $app } zurück
mail-reset = Jemand hat angefordert, das Passwort Ihres Kontos bei { $app } zurückzusetzen.
mail-reset-button = Neues Passwort festlegen
mail-link-subject = Bei { $app } anmelden
mail-link = Mit diesem Link melden Sie sich bei { $app } an.
mail-link-button = Anmelden
mail-verify-subject = Bestätigen Sie Ihre E-Mail-Adresse für { $app }
mail-verify = Bestätigen Sie, dass dies die Adresse Ihres Kontos bei { $app } ist.
mail-verify-button = Adresse bestätigen
mail-change-subject = Bestätigen Sie Ihre neue E-Mail-Adresse für { $app }
mail-change = Bestätigen Sie, dass Ihr Konto bei { $app } ab jetzt diese Adresse verwenden soll.
mail-change-button = Adresse bestätigen
mail-password-subject = Ihr Passwort für { $app } wurde geändert
mail-password = Das Passwort Ihres Kontos bei { $app } wurde geändert, und andere Geräte wurden abgemeldet.
mail-password-removed-subject = Ihr Passwort für { $app } wurde entfernt
mail-password-removed = Sie haben sich per E-Mail bei { $app } angemeldet. Das Passwort des Kontos wurde entfernt, weil es vor der Bestätigung dieser Adresse festgelegt worden war. Wenn Sie ein Passwort möchten, setzen Sie es zurück.
mail-another-address = eine andere Adresse
mail-move-subject = Jemand möchte die Adresse Ihres Kontos bei { $app } ändern
mail-move = Jemand, der in Ihrem Konto bei { $app } angemeldet ist, möchte dafür künftig { $text } verwenden. Wenn Sie Ihr Passwort ändern, wird die Anfrage abgebrochen.
mail-moved-subject = Ihre E-Mail-Adresse für { $app } wurde geändert
mail-moved = Ihr Konto bei { $app } verwendet jetzt { $text } anstelle dieser Adresse.
mail-address-removed = Diese Adresse wurde aus Ihrem Konto bei { $app } entfernt.
mail-totp-replaced-subject = Die Authenticator-App Ihres Kontos bei { $app } wurde ersetzt
mail-totp-replaced = Für Ihr Konto bei { $app } wurde eine neue Authenticator-App eingerichtet. Die bisherige funktioniert nicht mehr.
mail-added-subject = Ihrem Konto bei { $app } wurde ein zweiter Faktor hinzugefügt
mail-added-totp = Ihrem Konto bei { $app } wurde eine Authenticator-App hinzugefügt.
mail-added-email = Für Ihr Konto bei { $app } wurde die Bestätigung per E-Mail-Code aktiviert.
mail-added-passkey = Ihrem Konto bei { $app } wurde ein Passkey hinzugefügt.
mail-removed-subject = Ein zweiter Faktor wurde aus Ihrem Konto bei { $app } entfernt
mail-removed-totp = Eine Authenticator-App wurde aus Ihrem Konto bei { $app } entfernt.
mail-removed-email = Für Ihr Konto bei { $app } wurde die Bestätigung per E-Mail-Code deaktiviert.
mail-removed-passkey = Ein Passkey wurde aus Ihrem Konto bei { $app } entfernt.
mail-factors-reset-subject = Die zweiten Faktoren Ihres Kontos bei { $app } wurden zurückgesetzt
mail-factors-reset = Ein Administrator hat alle zweiten Faktoren aus Ihrem Konto bei { $app } entfernt.
mail-codes-subject = Ihre Back-up-Codes für { $app } wurden ersetzt
mail-codes = Für Ihr Konto bei { $app } wurden neue Back-up-Codes erstellt. Die alten sind nicht mehr gültig.
mail-code-used-subject = Für Ihr Konto bei { $app } wurde ein Back-up-Code verwendet
mail-code-used = Für Ihr Konto bei { $app } wurde ein Back-up-Code verwendet. Sie haben { $count ->
        [one] { $count } Code
       *[other] { $count } Codes
    } übrig.
mail-invited-subject = Sie wurden zu { $text } bei { $app } eingeladen
mail-invited = Sie können die Anwendung { $text } jetzt im Dashboard von { $app } mitverwalten.
mail-invited-new-button = Passwort festlegen
mail-invited-new = Der Link ist 7 Tage lang gültig und nur einmal verwendbar. Wenn Sie keine Einladung erwartet haben, ignorieren Sie diese E-Mail.
mail-invited-known-button = Dashboard öffnen
mail-invited-known = Melden Sie sich wie gewohnt an.
mail-test-subject = Test-E-Mail von { $app }
mail-test = E-Mails von { $app } erreichen diese Adresse.
mail-test-closing = Ein Administrator hat diesen Test angefordert. Sie müssen nichts tun.

## Clients, consent and devices

client-lead = um mit { $text } fortzufahren
client-continue = Weiter zu { $text }
client-other-account = Anderes Konto verwenden
client-returning = Sie werden zurückgeleitet
client-back = Zurück zu { $text }
client-refused = Die App, die Sie hierher geschickt hat, hat eine ungültige Anfrage gestellt. Gehen Sie zurück und versuchen Sie es erneut. Falls es wieder passiert, geben Sie dies an den Betreiber der App weiter:
client-expired = Dieser Link ist zu alt oder unvollständig. Gehen Sie zurück zur App und beginnen Sie von vorn.
client-connected = Verbundene Apps
client-unchecked = Nicht geprüft
client-disconnect = Trennen
client-trial-title = Was { $text } erfährt
client-trial-lead = Die Claims dieser Anmeldung, wenn der Client alle Scopes anfordert. Es wurde kein Token ausgestellt.
client-id-token = ID-Token
client-access-token = Zugriffstoken
consent-title = Darf „{ $text }“ Ihr Konto verwenden?
consent-lead = Die App kann dann:
consent-identity = Erkennen, wer Sie bei { $app } sind
consent-profile = Ihren Namen, Ihren Benutzernamen und Ihr Bild sehen
consent-email = Ihre E-Mail-Adresse sehen
consent-resource = { $text } in Ihrem Namen verwenden
consent-scopes = Diese Berechtigungen nutzen: { $text }
consent-stay = Verbunden bleiben, bis Sie sich abmelden oder sie trennen
consent-stay-device = Verbunden bleiben, bis Sie sie trennen
consent-unchecked = { $app } hat diese App nicht geprüft, und die App hat ihren Namen selbst gewählt. Erlauben Sie den Zugriff nur, wenn Sie ihr vertrauen.
consent-publisher = Sie wird von { $text } veröffentlicht.
consent-loopback = Sie läuft auf Ihrem eigenen Gerät, wo sich jedes Programm so nennen kann. Fahren Sie nur fort, wenn Sie sie gerade selbst gestartet haben.
consent-host = Danach geht es weiter zu:
consent-allow = Erlauben
consent-deny = Ablehnen
device-title = Gerät verbinden
device-lead = Geben Sie den Code ein, den Ihr Gerät anzeigt.
device-compare = Fahren Sie nur fort, wenn Sie dies selbst gestartet haben und Ihr Gerät diesen Code anzeigt. Falls ihn Ihnen jemand geschickt hat, lehnen Sie ab.
device-done-title = Ihr Gerät ist verbunden
device-done = Sie können diese Seite schließen und zu Ihrem Gerät zurückkehren.
device-denied-title = Das Gerät wurde nicht verbunden
device-expired = Der Code ist abgelaufen oder wurde bereits verwendet. Lassen Sie Ihr Gerät einen neuen anzeigen.
activity-authorized = Bei { $text } angemeldet
activity-disconnected = { $text } getrennt

## Outside providers and directories

outside-continue = Weiter mit { $text }
outside-title = Verknüpfte Konten
outside-lead = Konten bei anderen Diensten, mit denen Sie sich hier anmelden.
outside-link = Verknüpfen
outside-linked = Verknüpft
outside-off = Aus
outside-link-title = { $text } verknüpfen
outside-link-lead = Sie können sich damit dann als { $text } anmelden.
outside-link-directory = Das dortige Passwort ersetzt Ihr bisheriges. Nur ein Administrator kann das rückgängig machen.
outside-link-mailed = Ihr einziger zweiter Faktor sind Codes per E-Mail, und diese zählen nach einem verknüpften Konto nicht. Fügen Sie einen weiteren zweiten Faktor hinzu, sonst kostet jede solche Anmeldung einen Back-up-Code.
outside-unlink-lead = Es ist dann nicht mehr mit Ihrem Konto verknüpft.
outside-tested-title = { $text } funktioniert
outside-tested-lead = Das war ein Test. Niemand wurde angemeldet, und es wurde kein Konto erstellt.
outside-tested-taken = Was übernommen wird
outside-tested-claims = Die ganze Antwort
outside-tested-unverified = Die Adresse gilt nicht als bestätigt. Der Anbieter hat sie nicht bestätigt, oder diese Verbindung braucht die Einstellung trust_email.
password-in-directory = Es gilt Ihr Passwort von { $text }. Ändern Sie es dort.
activity-linked = { $text } verknüpft
activity-unlinked = Verknüpfung mit { $text } entfernt
done-linked = Das Konto ist verknüpft. Sie können sich ab jetzt damit anmelden.
done-account-exists = Mit dieser Adresse gibt es hier schon ein Konto. Melden Sie sich wie bisher an; danach können Sie beide verknüpfen.
problem-outside-declined = { $text } hat die Anmeldung abgelehnt, oder Sie haben sie dort abgebrochen.
problem-outside-refused = Die Antwort von { $text } ist nicht verwendbar. Versuchen Sie es erneut. Wenn es wieder passiert, geben Sie dies an { $app } weiter:
problem-outside-down = Der Dienst, der diese Anmeldung prüft, antwortet nicht richtig. Versuchen Sie es gleich noch einmal.
problem-identity-taken = Dieses Konto ist hier schon mit jemand anderem verknüpft.
problem-linked-to-another = Ein Konto hier hat diese Adresse, ist aber mit einem anderen Konto dort verknüpft. Verwenden Sie jenes, oder bitten Sie { $app }, die alte Verknüpfung zu entfernen.
problem-not-vouched = { $app } braucht eine bestätigte Adresse, und dieses Konto hat keine verlässliche. Registrieren Sie sich auf anderem Weg und verknüpfen Sie es danach.
problem-not-admitted = Dieses Konto ist bei { $app } nicht zugelassen. Wählen Sie ein anderes, etwa Ihr Firmenkonto.
problem-unlink-locks-out = Danach könnten Sie sich nicht mehr anmelden. Legen Sie zuerst ein Passwort fest, bestätigen Sie Ihre Adresse oder verknüpfen Sie ein anderes Konto.
problem-directory = Ihr Passwort wird von Ihrer Organisation verwaltet. Das lässt sich hier nicht ändern.
mail-linked-subject = Mit Ihrem { $app }-Konto wurde ein anderes Konto verknüpft
mail-linked = Mit einem Konto bei { $text } kann man sich jetzt bei Ihrem { $app }-Konto anmelden.
mail-linked-unexpected = Wenn Sie das nicht erwartet haben, entfernen Sie die Verknüpfung und wenden Sie sich sofort an { $app }. Ein neues Passwort beendet sie nicht.
mail-linked-directory = Sie melden sich bei { $app } jetzt mit Ihrem Passwort von { $text } an. Ein bisheriges Passwort bei { $app } gilt nicht mehr.
mail-unlinked-subject = Eine Verknüpfung Ihres { $app }-Kontos wurde entfernt
mail-unlinked = Das Konto bei { $text } ist nicht mehr mit Ihrem { $app }-Konto verknüpft.
mail-unlinked-by-mail = Mit einem Link aus einer E-Mail wurde Ihr Passwort zurückgesetzt oder eine Anmeldung vorgenommen. Zu Ihrer Sicherheit wurde die Verknüpfung mit dem Konto bei { $text } entfernt, weil sie entstand, bevor diese Adresse nachweislich Ihnen gehörte. Wenn es Ihr Konto ist, können Sie es erneut verknüpfen.
mail-directory-subject = Ihr { $app }-Passwort wird von Ihrer Organisation verwaltet
mail-directory = Jemand hat einen Link angefordert, um Ihr Passwort zurückzusetzen oder sich bei { $app } anzumelden. Sie melden sich mit Ihrem Passwort von { $text } an, das sich nur dort zurücksetzen lässt.

# Organizations
signin-sso = Weiter mit Single Sign-on
consent-roles = Ihre Organisation und Ihre Rollen sehen
done-joined = Sie sind jetzt Mitglied.
done-invited = Die Einladung ist unterwegs.
mail-join-subject = Sie wurden eingeladen, { $text } bei { $app } beizutreten
mail-join = Die Organisation „{ $text }“ hat Sie bei { $app } eingeladen, Mitglied zu werden.
mail-join-button = Einladung ansehen
mail-join-closing = Der Link ist { $count ->
        [one] { $count } Tag
       *[other] { $count } Tage
    } lang gültig und nur einmal verwendbar. Wenn Sie keine Einladung erwartet haben, ignorieren Sie diese E-Mail.
problem-above-own = Ihre Rolle in dieser Organisation erlaubt das nicht.
problem-last-owner = Eine Organisation braucht einen Inhaber. Machen Sie zuerst jemand anderen zum Inhaber oder löschen Sie die Organisation.
problem-already-member = Diese Person ist bereits Mitglied.
problem-inviter = Wer diese Einladung gesendet hat, kann Sie nicht mehr einladen. Bitten Sie um eine neue.
problem-record = Wir konnten den TXT-Eintrag noch nicht finden. Es kann einige Stunden dauern, bis ein neuer Eintrag sichtbar ist.
problem-lookup = Wir konnten die Nameserver der Domain nicht erreichen. Bitte versuchen Sie es später erneut.
problem-domain-taken = Eine andere Organisation hat diese Domain bereits bestätigt.
problem-address-kept = Ihre E-Mail-Adresse wird von Ihrer Organisation verwaltet. Bitten Sie deren Administrator, sie zu ändern.
problem-too-many = Davon gibt es bereits zu viele. Entfernen Sie zuerst einen Eintrag.
problem-no-referral = Für diese Adresse gibt es kein Single Sign-on.
org-title = Organisationen
org-yours = Ihre Organisationen
org-none = Sie gehören keiner Organisation an.
org-active = Aktiv
org-active-lead = Apps, bei denen Sie sich ab jetzt anmelden, verwenden die aktive Organisation.
org-switch = Wechseln
org-manage = Verwalten
org-leave = Verlassen
org-leave-lead = Sie verlieren sofort den Zugriff und brauchen eine Einladung, um wieder beizutreten.
org-confirm = Bestätigen
org-create-title = Neue Organisation
org-create = Erstellen
org-name = Name
org-invitations = Einladungen
org-accept = Annehmen
org-decline = Ablehnen
org-join-title = { $text } beitreten
org-join-lead = Diese Einladung ist für { $text }.
org-join-paste = Fügen Sie diesen Code in { $app } ein, um die Einladung anzunehmen. Geben Sie ihn an niemanden weiter.
org-join-sign-up = Konto erstellen und beitreten
org-join-sign-in = Mit dieser Adresse anmelden
org-choose-title = Organisation auswählen
org-choose-none = Weiter ohne Organisation
org-denied-title = Kein Zugriff
org-denied = Ihrem Konto fehlt eine Rolle, die hier erforderlich ist. Wenden Sie sich an einen Administrator.
org-role-owner = Inhaber
org-role-admin = Administrator
org-role-member = Mitglied
org-members = Mitglieder
org-sign-in = Domains und Anmeldung
org-settings = Einstellungen
org-invite-title = Jemanden einladen
org-invite = Einladung senden
org-roles = Rollen
org-from-groups = über Gruppen: { $text }
org-revoke = Widerrufen
org-find = Nach E-Mail-Adresse suchen
org-nobody = Kein Mitglied hat diese Adresse.
org-more = Mehr anzeigen
org-remove-lead = Die Person verliert sofort den Zugriff auf diese Organisation und behält ihr Konto.
org-domains = Domains
org-domains-lead = Personen mit einer Adresse in einer bestätigten Domain können selbst beitreten oder Ihr Single Sign-on verwenden.
org-domain = Domain
org-domain-open = Personen mit einer Adresse in dieser Domain treten bei, wenn sie sich anmelden.
org-domain-closed = Personen mit einer Adresse in dieser Domain treten nicht automatisch bei.
org-open-domain = Beitritt erlauben
org-close-domain = Beitritt stoppen
org-record-lead = Fügen Sie diesen TXT-Eintrag zum DNS der Domain hinzu und bestätigen Sie sie dann.
org-record-name = Name des Eintrags
org-record-value = Wert des Eintrags
org-verify = Bestätigen
org-remove-domain-lead = Die Personen dieser Domain bleiben Mitglieder, können Ihr Single Sign-on aber nicht mehr verwenden.
org-sso = Single Sign-on
org-sso-lead = Ermöglichen Sie Personen Ihrer bestätigten Domains die Anmeldung über Ihren Anbieter für OpenID Connect, etwa Entra, Okta oder Google Workspace.
org-sso-no-domain = Niemand kann es verwenden, bis Sie eine Domain bestätigt haben.
org-sso-required = Ihre Organisation verlangt, dass Sie sich über ihren eigenen Anbieter anmelden.
org-sso-on = Anmeldung darüber erlauben
org-redirect-uri = Weiterleitungs-URI für den Anbieter
org-issuer = Aussteller-URL
org-client-id = Client-ID
org-client-secret = Client-Secret
org-secret-kept = Lassen Sie das Feld leer, um das gespeicherte Secret zu behalten.
org-scopes = Scopes
org-test = Testen
org-test-failed = Der Test ist fehlgeschlagen.
org-test-passed = Der Anbieter antwortet.
org-test-link = Melden Sie sich dort an, um zu sehen, was er sendet.
org-remove-sso-lead = Mitglieder, die hier kein Passwort haben, müssen es dann zurücksetzen, um sich anzumelden.
org-scim = Provisionierung (SCIM)
org-scim-lead = Lassen Sie Ihren Anbieter Mitglieder hinzufügen und entfernen. Personen außerhalb Ihrer bestätigten Domains erscheinen, sobald sie sich angemeldet oder die Einladung angenommen haben.
org-scim-url = SCIM-URL
org-token = Token
org-new-token = Neues Token
org-token-once = Kopieren Sie das Token jetzt. Es wird nicht noch einmal angezeigt.
org-revoke-token-lead = Ihr Anbieter kann dieses Token dann nicht mehr verwenden. Die Mitglieder bleiben.
org-groups = Gruppen
org-groups-lead = Rollen für die Gruppen Ihres Anbieters
org-groups-hint = Eine Gruppe pro Zeile, zum Beispiel: IT-Team = admin
org-require-mfa = Mitglieder brauchen einen zweiten Faktor, um diese Organisation zu nutzen
org-require-sso = Mitglieder Ihrer bestätigten Domains müssen Ihr Single Sign-on verwenden, sobald es eingerichtet ist. Inhaber sind ausgenommen.
org-delete-title = Diese Organisation löschen
org-delete = Löschen
org-delete-lead = Alle verlieren sofort den Zugriff darauf, und das lässt sich nicht rückgängig machen. Die Mitglieder behalten ihre Konten.

## Codes in place of a password, and phones

field-phone = Telefonnummer
signin-code = Code per E-Mail erhalten
signin-phone = Weiter mit Telefonnummer
signin-test-environment = Testumgebung. Es werden keine E-Mails oder SMS gesendet.
code-lead = Wir haben einen Code an { $text } gesendet. Geben Sie ihn hier ein.
code-lead-unsure = Wenn die Anmeldung mit { $text } hier möglich ist, erhalten Sie gleich einen Code. Geben Sie ihn hier ein.
phone-lead = Wir senden Ihnen einen Code per SMS.
phone-hint = Beginnen Sie mit + und Ihrer Ländervorwahl.
phone-sent-title = Sehen Sie auf Ihr Telefon
phone-add = Nummer hinzufügen
phone-change = Nummer ändern
phone-remove = Meine Nummer entfernen
profile-no-phone = Keine Nummer
sms-name = Codes per SMS
sms-about = Ein Code, den wir an Ihr Telefon senden.
# The next three are text messages, and should be short.
sms-code = { $text } ist Ihr Code für { $app }. Geben Sie ihn nie weiter.
sms-test = SMS von { $app } erreichen diese Nummer.
sms-elsewhere = Mit dieser Nummer ist keine Anmeldung bei Ihrem { $app }-Konto möglich. Nutzen Sie Ihre E-Mail-Adresse oder Ihren Benutzernamen.
second-sms = Geben Sie den Code ein, den wir an Ihr Telefon gesendet haben.
second-sms-unsent = Wir senden einen Code an Ihr Telefon.
activity-phone = Telefonnummer geändert
problem-phone = Geben Sie eine gültige Telefonnummer ein, die mit + und Ihrer Ländervorwahl beginnt.
problem-phone-taken = Diese Telefonnummer gehört zu einem anderen Konto.
problem-phone-unreachable = { $app } kann an diese Nummer keine SMS senden. Verwenden Sie eine andere Mobilnummer oder eine andere Methode.
problem-phone-needed = Mit dieser Nummer melden Sie sich an oder erhalten Codes als zweiten Faktor. Fügen Sie zuerst eine andere Methode hinzu.
problem-same-phone = Sie haben sich per SMS angemeldet, daher ist eine weitere SMS kein zusätzlicher Nachweis. Wählen Sie eine andere Methode.
problem-no-sms = { $app } kann zurzeit keine SMS senden. Wählen Sie eine andere Methode oder wenden Sie sich an den Support.
problem-address-first = Fügen Sie Ihrem Konto zuerst eine E-Mail-Adresse hinzu.
mail-otp-subject = Ihr Anmeldecode für { $app }
mail-otp = Geben Sie diesen Code ein, um sich bei { $app } anzumelden:
mail-added-sms = Für Ihr Konto bei { $app } wurde die Bestätigung per SMS aktiviert.
mail-removed-sms = Für Ihr Konto bei { $app } wurde die Bestätigung per SMS deaktiviert.
mail-phone-subject = Die Telefonnummer Ihres Kontos bei { $app } wurde geändert
mail-phone-changed = Ihr Konto bei { $app } hat eine neue Telefonnummer.
mail-phone-removed = Die Telefonnummer wurde aus Ihrem Konto bei { $app } entfernt.
mail-phone-doubted = Mit einem Link oder Code aus einer E-Mail wurde Ihr Passwort zurückgesetzt oder eine Anmeldung vorgenommen. Zu Ihrer Sicherheit ist die Anmeldung mit der Telefonnummer Ihres Kontos bei { $app } nicht mehr möglich, weil die Nummer hinzugefügt wurde, bevor diese Adresse nachweislich Ihnen gehörte. Wenn es Ihre Nummer ist, können Sie sie erneut bestätigen.
mail-phone-unexpected = Wenn Sie das nicht erwartet haben, entfernen Sie die Nummer und wenden Sie sich sofort an { $app }. Ein neues Passwort beendet den Zugang über diese Nummer nicht.

## Password strength, invitations, new devices and support

strength-weak = Schwach: Es wäre leicht zu erraten.
strength-fair = Mittel. Ein oder zwei weitere Wörter würden helfen.
strength-strong = Stark.
strength-very-strong = Sehr stark.
problem-password-breached = Dieses Passwort ist aus einem Datenleck bekannt. Wählen Sie ein anderes.
mail-welcome-subject = Sie wurden zu { $app } eingeladen
mail-welcome = Bei { $app } wartet ein Konto auf Sie.
mail-welcome-button = Einladung annehmen
mail-device-subject = Neue Anmeldung bei Ihrem { $app }-Konto
# For example: Firefox on Linux (203.0.113.7)
mail-device = Ihr Konto bei { $app } wurde gerade von einem neuen Gerät oder Ort aus verwendet: { $text }.
mail-device-unexpected = Wenn Sie das waren, müssen Sie nichts tun. Andernfalls melden Sie sich an, beenden Sie Ihre anderen Sitzungen und ändern Sie Ihr Passwort.
activity-impersonated = Ein Administrator hat Ihr Konto verwendet
sessions-impersonator = Ein Administrator
