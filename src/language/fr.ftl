## Fields and buttons of several pages

field-identifier = E-mail ou nom d’utilisateur
field-email = Adresse e-mail
field-new-email = Nouvelle adresse e-mail
field-password = Mot de passe
field-current-password = Mot de passe actuel
field-new-password = Nouveau mot de passe
field-new-password-again = Confirmez le nouveau mot de passe
field-account = Compte
field-name = Nom complet
field-given-name = Prénom
field-family-name = Nom de famille
field-username = Nom d’utilisateur
field-language = Langue
field-language-automatic = Langue du navigateur
field-code = Code
field-backup-code = Code de secours
field-optional = facultatif
field-show-password = Afficher
field-hide-password = Masquer
button-continue = Continuer
button-cancel = Annuler
button-save = Enregistrer
button-add = Ajouter
button-change = Modifier
button-replace = Remplacer
button-remove = Supprimer
button-rename = Renommer
button-turn-on = Activer
button-send-code = Envoyer le code
button-resend-code = Renvoyer le code
link-terms = Conditions d’utilisation
link-privacy = Confidentialité
link-back-to-sign-in = Retour à la connexion
link-back-to-app = Retour à { $app }
link-start-again = Recommencer
rule-length = Au moins { $count ->
        [one] { $count } caractère
       *[other] { $count } caractères
    }.
rule-needs = Doit contenir : { $text }.
rule-separator = {", "}
rule-uppercase = une majuscule
rule-lowercase = une minuscule
rule-number = un chiffre
rule-special = un caractère spécial

## Signing in and out

signin-title = Connexion à { $app }
signin-submit = Se connecter
signin-forgot = Mot de passe oublié ?
signin-or = ou
signin-link = Recevoir un lien de connexion par e-mail
signin-passkey = Utiliser une clé d’accès
signin-no-account = Pas encore de compte ?
signin-closed = La connexion est désactivée ici. Contactez { $app }.
signin-use-https = Si la connexion vous ramène ici, ouvrez cette adresse :
signin-link-lead = Continuer avec le compte { $text } ? Si vous n’avez pas demandé ce lien, fermez la page.
signout-title = Fermer votre session { $app } ?
signout-lead = Vous utilisez le compte { $text }.
signout-submit = Se déconnecter
sent-title = Consultez vos e-mails
sent-link = Si l’adresse { $text } permet de se connecter ici, vous allez recevoir un lien. Vous pouvez l’ouvrir sur n’importe quel appareil.
sent-link-here = Si l’adresse { $text } permet de se connecter ici, vous allez recevoir un lien. Ouvrez-le dans ce navigateur.
sent-reset = Si un compte est associé à { $text }, vous allez recevoir un lien pour choisir un nouveau mot de passe.
sent-verification = Vous devez d’abord confirmer votre adresse. Ouvrez le lien que nous vous avons envoyé, puis connectez-vous.
sent-confirmation = Nous avons envoyé un lien à { $text }. Ouvrez-le pour confirmer l’adresse.
sent-hint = Rien reçu ? Vérifiez vos spams.
setup-title = Bienvenue sur { $app }
setup-lead = Créez le premier opérateur. Ce compte est propriétaire de l’instance et a accès à toutes les applications.

## Second factors, at sign-in and before a sensitive change

second-title = Encore une étape
second-confirm-title = Confirmez votre identité
second-totp = Saisissez le code de votre application d’authentification.
second-email = Saisissez le code envoyé à votre adresse e-mail.
second-email-unsent = Nous allons envoyer un code à votre adresse e-mail.
second-passkey = Utilisez votre clé d’accès ou votre clé de sécurité.
second-backup = Saisissez l’un des codes de secours que vous avez enregistrés. Chacun ne sert qu’une fois.
second-only-backup = Vos autres seconds facteurs ne sont pas utilisables ici. Par exemple, un code par e-mail ne compte pas après un lien, un compte associé ou une réinitialisation du mot de passe par e-mail. Si vous n’avez pas de code de secours, contactez { $app }.
second-password = Saisissez votre mot de passe pour continuer.
second-none = Pour continuer, reconnectez-vous.
second-unusable = Votre clé d’accès est inutilisable sur cette page et vous n’avez pas d’autre méthode. Connectez-vous directement sur { $app } ou contactez son assistance.
second-remember = Ne plus demander sur cet appareil pendant { $count ->
        [one] { $count } jour
       *[other] { $count } jours
    }
second-other = Essayer une autre méthode
second-sign-in-again = Se reconnecter

## Signing up

signup-title = Créez votre compte { $app }
signup-link = S’inscrire
signup-submit = Créer un compte
signup-has-account = Vous avez déjà un compte ?
signup-agreement = En créant un compte, vous acceptez :
signup-code-lead = Nous avons envoyé un message à { $text }. Saisissez le code qu’il contient.
signup-other-address = Utiliser une autre adresse

## Mailed links

forgot-title = Mot de passe oublié ?
forgot-lead = Saisissez votre adresse e-mail pour recevoir un lien et choisir un nouveau mot de passe.
forgot-submit = Envoyer le lien
forgot-operator = Sans envoi d’e-mails, exécutez cette commande sur le serveur :
reset-title = Choisissez un nouveau mot de passe
reset-forced = Vous devez choisir un nouveau mot de passe pour continuer.
reset-submit = Modifier le mot de passe
reset-done-title = Mot de passe modifié
reset-done = Vous pouvez fermer cette page et vous connecter avec votre nouveau mot de passe.
verify-title = Confirmez votre adresse
verify-lead = Utiliser { $text } pour votre compte ? Si vous n’êtes pas à l’origine de cette demande, fermez la page.
verify-password = Mot de passe du compte
verify-password-hint = Il prouve que ce compte vous appartient. Si vous l’avez oublié ou si quelqu’un d’autre s’est inscrit avec votre adresse, réinitialisez-le sur { $app }.
verify-account = Adresse actuelle ou nom d’utilisateur du compte
verify-account-hint = Cela prouve que ce compte vous appartient.
verify-submit = Confirmer l’adresse
verify-send = Envoyer le lien de confirmation
verify-needed = Vous devez confirmer { $text } pour continuer sur { $app }.
verify-done-title = Adresse confirmée
verify-done = Vous pouvez fermer cette page.
paste-title = Votre code de connexion
paste-lead = Collez ce code dans { $app } pour terminer la connexion. Ne le communiquez à personne.
dead-title = Ce lien n’est plus valide
dead-lead = Il a expiré ou a déjà été utilisé. Demandez-en un nouveau.

## The account page

account-title = Votre compte
account-profile = Profil
account-security = Sécurité
account-activity = Appareils et activité
account-dashboard = Tableau de bord
account-nudge = Votre compte n’a pas encore de second facteur. Ajoutez-en un pour qu’un mot de passe volé ne suffise pas à y accéder.
account-nudge-link = Ajouter un second facteur
profile-details = Informations personnelles
profile-no-email = Aucune adresse
profile-verified = Confirmée
profile-unverified = Non confirmée
profile-data = Vos données
profile-data-lead = Un fichier contenant les données conservées à votre sujet pour la connexion.
profile-data-submit = Télécharger mes données
address-title = Modifier votre adresse e-mail
address-lead = Nous enverrons un lien à la nouvelle adresse. La modification prendra effet quand vous l’ouvrirez.
delete-title = Supprimer mon compte
delete-lead = Votre compte { $app } sera supprimé immédiatement. Cette action est irréversible.
delete-check = Je comprends que cette action est irréversible
password-is-set = Si vous le modifiez, vos autres appareils et les applications liées seront déconnectés.
password-is-unset = Vous n’avez pas de mot de passe.
security-factors = Seconds facteurs
security-factors-lead = Un élément en votre possession, demandé après la première étape de connexion.
security-on = Activé
security-last-used = Dernière utilisation :
security-added = Date d’ajout :
security-left-behind = Créée pour { $text }, elle ne fonctionne pas ici.
enroll-title = Protégez votre compte
enroll-lead = { $app } exige un second facteur. Choisissez-en un pour continuer.
enroll-lead-client = { $text } exige un second facteur. Choisissez-en un pour continuer.
remove-title = Supprimer « { $text } » ?
remove-lead = Cette méthode ne permettra plus de vous connecter, et un second facteur sera de nouveau demandé sur les appareils mémorisés.
remove-last = C’est votre dernier second facteur. Sans lui, votre compte sera moins protégé et vos codes de secours ne fonctionneront plus.

## Each factor

totp-name = Application d’authentification
totp-about = Un code généré par une application sur votre téléphone.
totp-title = Configurer une application d’authentification
totp-start = Afficher le code QR
totp-scan = Scannez ce code QR avec votre application d’authentification, puis saisissez le code affiché.
totp-replacing = Votre ancienne application fonctionne jusqu’à ce que vous saisissiez un code de la nouvelle.
totp-picture = Code QR pour votre application d’authentification
totp-manual = Impossible de le scanner ?
totp-secret = Saisissez cette clé dans l’application :
totp-open = Ouvrir dans une application sur cet appareil
mailed-name = Codes par e-mail
mailed-about = Un code envoyé à votre adresse e-mail.
mailed-limit = Après un lien de connexion, un compte associé ou une réinitialisation du mot de passe par e-mail, ces codes ne comptent pas. Il vous faudra alors un code de secours ou un autre second facteur.
passkey-name = Clé d’accès
passkey-plural = Clés d’accès
passkey-about = Votre empreinte digitale, votre visage, le verrouillage de l’écran ou une clé de sécurité.
passkey-add = Ajouter une clé d’accès
passkey-label = Nom de la clé d’accès
passkey-offer-title = Connectez-vous plus vite la prochaine fois
passkey-offer = Une clé d’accès vous permet de vous connecter avec votre empreinte digitale, votre visage ou le verrouillage de l’écran. Elle sert aussi de second facteur : votre mot de passe seul ne suffira plus pour accéder à votre compte.
passkey-offer-skip = Pas maintenant
passkey-needs-script = Les clés d’accès nécessitent JavaScript, qui est désactivé dans ce navigateur.
passkey-unsupported = Ce navigateur ne peut pas utiliser de clés d’accès sur cette page.
passkey-cancelled = Aucune clé d’accès n’a été utilisée. Réessayez ou choisissez une autre méthode.
passkey-duplicate = Cet appareil a déjà une clé d’accès pour votre compte.
codes-name = Codes de secours
codes-about = L’un des codes que vous avez enregistrés.
codes-left = { $count ->
        [one] { $count } code restant.
       *[other] { $count } codes restants.
    }
codes-new = Générer de nouveaux codes
codes-new-lead = Les codes de secours permettent de vous connecter si vous perdez votre second facteur. En générer de nouveaux désactive les anciens.
codes-title = Enregistrez vos codes de secours
codes-lead = Chacun permet de vous connecter une fois si vous perdez votre second facteur. Conservez-les en lieu sûr : ils ne seront plus affichés.
codes-copy = Copier
codes-copied = Copié
codes-download = Télécharger
codes-print = Imprimer
codes-saved = Je les ai enregistrés

## Devices and activity

sessions-title = Vos appareils connectés
sessions-this = Cet appareil
sessions-since = Connexion :
sessions-end-others = Déconnecter les autres appareils
sessions-client = { $browser } sur { $system }
sessions-unknown = Appareil inconnu
devices-title = Appareils mémorisés
devices-lead = Aucun second facteur n’est demandé sur ces appareils.
devices-forget = Oublier
activity-title = Activité récente
activity-created = Compte créé
activity-login = Connexion
activity-failed = Échec de connexion
activity-wrong-factor = Code ou clé d’accès incorrects
activity-locked = Blocage temporaire après trop d’échecs
activity-logout = Déconnexion
activity-revoked = Déconnexion à distance
activity-password = Mot de passe modifié
activity-reset = Réinitialisation du mot de passe demandée
activity-verified = Adresse e-mail confirmée
activity-email = Adresse e-mail modifiée
activity-factor-added = Second facteur ajouté
activity-replaced = Application d’authentification remplacée
activity-factor-removed = Second facteur supprimé
activity-code-used = Code de secours utilisé
activity-codes = Nouveaux codes de secours générés
activity-download = Données téléchargées

## What has just happened

done-saved = Vos modifications ont été enregistrées.
done-added = Le second facteur est activé.
done-removed = Suppression effectuée.
done-password = Votre mot de passe est défini. Utilisez-le pour vous connecter.
done-changed = Votre mot de passe a été modifié et vos autres appareils ont été déconnectés.
done-ended = C’est fait.
done-signed-out = Votre session est fermée.
done-deleted = Votre compte a été supprimé.
done-resent = Nous avons renvoyé le message.
done-confirmed = Merci. Nous ne vous le redemanderons pas pendant 10 minutes.
done-welcome = Votre compte est prêt. Protégez-le avec un second facteur, puis ouvrez le tableau de bord.
done-expired = Le délai est dépassé ou ce navigateur bloque les cookies. Veuillez recommencer.

## What went wrong

problem-title = Un problème est survenu
problem-not-found = Cette page n’existe pas.
problem-pages-off = { $app } n’utilise pas ces pages. Ses administrateurs peuvent les activer avec le paramètre hosted_pages_enabled.
problem-redirect = Le lien qui mène ici contient une redirect_url qui ne figure pas parmi les redirect_uris de l’application.
problem-cross-site = Ce formulaire a été envoyé depuis un autre site.
problem-plain-http = Cette page a été ouverte en http : le navigateur ne conserverait pas la session. Ouvrez plutôt { $text }.
problem-stale-form = Cette page correspond à une connexion précédente. Continuez, puis réessayez.
problem-site-unlisted = { $app } ne permet plus de se connecter à ce site.
problem-request = Le navigateur a envoyé des données que cette page ne peut pas traiter. Actualisez-la et réessayez.
problem-unavailable = Le serveur est surchargé ou indisponible. Réessayez dans un instant.
problem-internal = Une erreur s’est produite de notre côté. Réessayez dans un instant.
problem-credentials = E-mail, nom d’utilisateur ou mot de passe incorrect.
problem-password = Mot de passe incorrect.
problem-account = Cela ne correspond pas à ce compte.
problem-passwords-differ = Les mots de passe ne correspondent pas.
problem-password-short = Ce mot de passe est trop court : il doit contenir au moins { $count ->
        [one] { $count } caractère
       *[other] { $count } caractères
    }.
problem-password-long = Un mot de passe ne peut pas dépasser { $count ->
        [one] { $count } caractère
       *[other] { $count } caractères
    }.
problem-password-common = Ce mot de passe est trop courant. Choisissez-en un plus difficile à deviner.
problem-password-same = C’est votre mot de passe actuel. Choisissez-en un autre.
problem-email = Saisissez une adresse e-mail valide.
problem-email-same = C’est déjà votre adresse.
problem-email-taken = Un autre compte utilise déjà cette adresse e-mail.
problem-username-taken = Un autre compte utilise déjà ce nom d’utilisateur.
problem-value = Ce champ est vide, trop long ou contient des caractères non autorisés.
problem-unchecked = Cochez la case pour continuer.
problem-code = Ce code est incorrect ou a expiré.
problem-code-used = Ce code a déjà été utilisé. Saisissez-en un nouveau.
problem-totp-replaced = Ce code QR a expiré ou a été remplacé par un plus récent.
problem-totp-code = Ce code est incorrect. Si vous avez scanné un code QR précédent, scannez celui-ci.
problem-passkey = Impossible d’utiliser cette clé d’accès. Réessayez ou choisissez une autre méthode.
problem-passkey-unknown = Cette clé d’accès n’est pas associée à ce compte { $app }. Elle est peut-être destinée à une autre application de ce site, ou elle a été supprimée. Choisissez une autre clé d’accès ou une autre méthode.
problem-passkey-limit = Vous avez atteint le nombre maximal de clés d’accès. Supprimez-en d’abord une.
problem-expired = Le délai est dépassé. Veuillez réessayer.
problem-disabled = Ce compte est désactivé. Contactez { $app }.
problem-not-offered = Cette option n’est pas disponible pour ce compte.
problem-already = C’est déjà fait.
problem-gone = Cet élément n’existe plus.
problem-registration-off = { $app } n’accepte pas de nouveaux comptes ici.
problem-same-mailbox = Vous avez utilisé votre e-mail pour vous connecter : un code par e-mail ne prouverait rien de plus. Choisissez une autre méthode.
problem-last-factor = { $app } exige un second facteur : vous ne pouvez pas supprimer le dernier. Ajoutez-en d’abord un autre.
problem-locks-out = Vous ne pourriez plus vous connecter ensuite. Choisissez d’abord un mot de passe ou ajoutez un autre second facteur.
problem-reset-locks-out = Votre seul second facteur est cette même boîte mail : votre mot de passe ne peut donc pas être réinitialisé par e-mail. Contactez { $app }.
problem-last-code = Votre dernier code de secours est nécessaire pour la première connexion avec votre nouveau mot de passe.
problem-no-answer = Aucun de vos seconds facteurs ne fonctionne avec cette méthode de connexion. Connectez-vous autrement ou contactez { $app }.
problem-no-choice = { $app } exige un second facteur, mais aucun ne peut être ajouté sur cette page. Contactez { $app }.
problem-failures = Trop de tentatives infructueuses.
problem-rate = Trop de requêtes.
problem-pressure = Ce site reçoit un nombre inhabituel de requêtes. Les navigateurs doivent donc passer une courte vérification, qui nécessite JavaScript. Sans JavaScript, vous devez patienter.
wait-seconds = Réessayez dans { $count ->
        [one] { $count } seconde
       *[other] { $count } secondes
    }.
wait-minutes = Réessayez dans { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    }.
wait-checking = Vérification de votre navigateur…

## Mail

mail-hello = Bonjour,
mail-hello-name = Bonjour { $text },
mail-lasts-minutes = Il est valable { $count ->
        [one] { $count } minute
       *[other] { $count } minutes
    } et ne sert qu’une fois.
mail-lasts-hours = Il est valable { $count ->
        [one] { $count } heure
       *[other] { $count } heures
    } et ne sert qu’une fois.
mail-ignore = Si vous n’êtes pas à l’origine de cette demande, ignorez ce message.
mail-never-share = Ne le communiquez jamais. Si vous ne l’avez pas demandé, modifiez votre mot de passe.
mail-unexpected = Si cette activité vous semble suspecte, réinitialisez votre mot de passe et contactez { $app } sans attendre.
mail-contact = Si cette activité vous semble suspecte, contactez { $app } sans attendre.
mail-code-subject = Votre code de validation { $app }
mail-code = Saisissez ce code sur { $app } :
mail-signup-subject = Votre code d’inscription { $app }
mail-signup = Saisissez ce code pour terminer la création de votre compte { $app } :
mail-exists-subject = Vous avez déjà un compte { $app }
mail-exists = Quelqu’un a essayé de s’inscrire sur { $app } avec cette adresse, mais elle est déjà associée à un compte. Si c’était vous, connectez-vous. La page de connexion permet aussi de réinitialiser un mot de passe oublié.
mail-reset-subject = Réinitialisez votre mot de passe { $app }
mail-reset = Quelqu’un a demandé à réinitialiser le mot de passe de votre compte { $app }.
mail-reset-button = Choisir un nouveau mot de passe
mail-link-subject = Connectez-vous à { $app }
mail-link = Utilisez ce lien pour vous connecter à { $app }.
mail-link-button = Se connecter
mail-verify-subject = Confirmez votre adresse e-mail pour { $app }
mail-verify = Confirmez qu’il s’agit bien de l’adresse de votre compte { $app }.
mail-verify-button = Confirmer l’adresse
mail-change-subject = Confirmez votre nouvelle adresse e-mail pour { $app }
mail-change = Confirmez que votre compte { $app } doit désormais utiliser cette adresse.
mail-change-button = Confirmer l’adresse
mail-password-subject = Votre mot de passe { $app } a été modifié
mail-password = Le mot de passe de votre compte { $app } a été modifié et les autres appareils ont été déconnectés.
mail-password-removed-subject = Votre mot de passe { $app } a été supprimé
mail-password-removed = Vous avez ouvert une session { $app } par e-mail. Le mot de passe du compte avait été défini avant la confirmation de cette adresse : il a donc été supprimé. Réinitialisez-le si vous en voulez un.
mail-another-address = une autre adresse
mail-move-subject = Quelqu’un a demandé à changer l’adresse de votre compte { $app }
mail-move = Une personne connectée à votre compte { $app } a demandé à l’associer à { $text }. Modifier votre mot de passe annule cette demande.
mail-moved-subject = L’adresse e-mail de votre compte { $app } a été modifiée
mail-moved = Votre compte { $app } utilise désormais { $text } à la place de cette adresse.
mail-address-removed = Cette adresse a été supprimée de votre compte { $app }.
mail-totp-replaced-subject = L’application d’authentification de votre compte { $app } a été remplacée
mail-totp-replaced = Une nouvelle application d’authentification a été configurée pour votre compte { $app }. L’ancienne ne fonctionne plus.
mail-added-subject = Un second facteur a été ajouté à votre compte { $app }
mail-added-totp = Une application d’authentification a été ajoutée à votre compte { $app }.
mail-added-email = La validation par code envoyé par e-mail a été activée sur votre compte { $app }.
mail-added-passkey = Une clé d’accès a été ajoutée à votre compte { $app }.
mail-removed-subject = Un second facteur a été supprimé de votre compte { $app }
mail-removed-totp = Une application d’authentification a été supprimée de votre compte { $app }.
mail-removed-email = La validation par code envoyé par e-mail a été désactivée sur votre compte { $app }.
mail-removed-passkey = Une clé d’accès a été supprimée de votre compte { $app }.
mail-factors-reset-subject = Les seconds facteurs de votre compte { $app } ont été réinitialisés
mail-factors-reset = Un administrateur a supprimé tous les seconds facteurs de votre compte { $app }.
mail-codes-subject = Vos codes de secours { $app } ont été remplacés
mail-codes = De nouveaux codes de secours ont été générés pour votre compte { $app }. Les anciens ne fonctionnent plus.
mail-code-used-subject = Un code de secours a été utilisé sur votre compte { $app }
mail-code-used = Un code de secours a été utilisé sur votre compte { $app }. Il vous reste { $count ->
        [one] { $count } code
       *[other] { $count } codes
    }.
mail-invited-subject = Invitation à rejoindre { $text } sur { $app }
mail-invited = Vous pouvez désormais participer à la gestion de l’application { $text } dans le tableau de bord { $app }.
mail-invited-new-button = Choisir un mot de passe
mail-invited-new = Ce lien est valable 7 jours et ne sert qu’une fois. Si vous n’attendiez pas cette invitation, ignorez ce message.
mail-invited-known-button = Ouvrir le tableau de bord
mail-invited-known = Connectez-vous comme d’habitude.
mail-test-subject = { $app } : e-mail de test
mail-test = Les e-mails envoyés par { $app } arrivent bien à cette adresse.
mail-test-closing = Un administrateur a demandé ce test. Vous n’avez rien à faire.

## Clients, consent and devices

client-lead = pour continuer vers { $text }
client-continue = Continuer vers { $text }
client-other-account = Utiliser un autre compte
client-returning = Retour en cours
client-back = Retour à { $text }
client-refused = L’application qui vous a envoyé ici a fait une demande inutilisable. Revenez en arrière et réessayez. Si cela se reproduit, transmettez ceci à son responsable :
client-expired = Ce lien est trop ancien ou incomplet. Revenez à l’application et recommencez.
client-connected = Applications connectées
client-unchecked = Non vérifiée
client-disconnect = Déconnecter
client-trial-title = Ce que { $text } apprend
client-trial-lead = Les claims de cette connexion, si le client demande toutes les portées. Aucun jeton n’a été émis.
client-id-token = Jeton d’identité
client-access-token = Jeton d’accès
consent-title = Autoriser « { $text } » à utiliser votre compte ?
consent-lead = L’application pourra :
consent-identity = Savoir qui vous êtes sur { $app }
consent-profile = Voir votre nom, votre nom d’utilisateur et votre photo
consent-email = Voir votre adresse e-mail
consent-resource = Utiliser { $text } en votre nom
consent-scopes = Utiliser ces autorisations : { $text }
consent-stay = Rester connectée jusqu’à votre déconnexion ou la sienne
consent-stay-device = Rester connectée jusqu’à ce que vous la déconnectiez
consent-unchecked = { $app } n’a pas vérifié cette application, qui a choisi elle-même son nom. Ne l’autorisez que si vous lui faites confiance.
consent-publisher = Elle est publiée par { $text }.
consent-loopback = Elle s’exécute sur votre propre appareil, où tout programme peut prendre ce nom. Ne continuez que si vous venez de la lancer vous-même.
consent-host = Vous irez ensuite sur :
consent-allow = Autoriser
consent-deny = Refuser
device-title = Connecter un appareil
device-lead = Saisissez le code affiché par votre appareil.
device-compare = Ne continuez que si vous êtes à l’origine de cette demande et que votre appareil affiche ce code. Si quelqu’un vous l’a envoyé, refusez.
device-done-title = Votre appareil est connecté
device-done = Vous pouvez fermer cette page et revenir à votre appareil.
device-denied-title = L’appareil n’a pas été connecté
device-expired = Le code a expiré ou a déjà été utilisé. Affichez-en un nouveau sur votre appareil.
activity-authorized = Connexion à { $text }
activity-disconnected = Déconnexion de { $text }

## Outside providers and directories

outside-continue = Continuer avec { $text }
outside-title = Comptes associés
outside-lead = Des comptes d’autres services, qui vous connectent ici.
outside-link = Associer
outside-linked = Associé
outside-off = Désactivé
outside-link-title = Associer { $text }
outside-link-lead = Vous pourrez ensuite l’utiliser pour vous connecter en tant que { $text }.
outside-link-directory = Son mot de passe remplacera celui que vous avez ici, et seul un administrateur pourra l’annuler.
outside-link-mailed = Les codes par e-mail sont votre seul second facteur, et ils ne comptent pas après un compte associé. Ajoutez un autre second facteur, sinon chaque connexion de ce type demandera un code de secours.
outside-unlink-lead = Il ne sera plus associé à votre compte.
outside-tested-title = { $text } fonctionne
outside-tested-lead = C’était un test. Personne n’a été connecté et aucun compte n’a été créé.
outside-tested-taken = Ce qui en est retenu
outside-tested-claims = Toute la réponse
outside-tested-unverified = L’adresse n’est pas considérée comme vérifiée. Le fournisseur ne l’a pas indiqué, ou cette connexion a besoin du réglage trust_email.
password-in-directory = Votre mot de passe est celui de { $text }. Modifiez-le là-bas.
activity-linked = Association de { $text }
activity-unlinked = Dissociation de { $text }
done-linked = Le compte est associé. Vous pouvez désormais l’utiliser pour vous connecter.
done-account-exists = Un compte utilise déjà cette adresse. Connectez-vous comme d’habitude, puis vous pourrez associer les deux.
problem-outside-declined = { $text } a refusé la connexion, ou vous l’avez annulée.
problem-outside-refused = La réponse de { $text } est inutilisable. Réessayez. Si cela se reproduit, transmettez ceci à { $app } :
problem-outside-down = Le service qui vérifie cette connexion ne répond pas correctement. Réessayez dans un instant.
problem-identity-taken = Ce compte est déjà associé à quelqu’un d’autre.
problem-linked-to-another = Un compte a déjà cette adresse ici, mais il est associé à un autre compte de ce service. Utilisez celui-là, ou demandez à { $app } de retirer l’ancienne association.
problem-not-vouched = { $app } exige une adresse confirmée, et ce compte n’en a aucune de fiable. Inscrivez-vous autrement, puis associez-le.
problem-not-admitted = Ce compte n’est pas accepté par { $app }. Choisissez-en un autre, par exemple votre compte professionnel.
problem-unlink-locks-out = Vous ne pourriez plus vous connecter. Choisissez d’abord un mot de passe, confirmez votre adresse ou associez un autre compte.
problem-directory = Votre organisation gère votre mot de passe ; cela ne peut pas être modifié ici.
mail-linked-subject = Un autre compte a été associé à votre compte { $app }
mail-linked = Un compte { $text } permet désormais de se connecter à votre compte { $app }.
mail-linked-unexpected = Si cette activité vous semble suspecte, supprimez l’association et contactez { $app } sans attendre. Un nouveau mot de passe n’y met pas fin.
mail-linked-directory = Vous vous connectez désormais à { $app } avec votre mot de passe { $text }. Si vous aviez un mot de passe { $app }, il ne fonctionne plus.
mail-unlinked-subject = Un compte a été dissocié de votre compte { $app }
mail-unlinked = Le compte { $text } n’est plus associé à votre compte { $app }.
mail-unlinked-by-mail = Un lien reçu par e-mail a servi à réinitialiser votre mot de passe ou à vous connecter. Par sécurité, le compte { $text } a été dissocié, car il avait été associé avant qu’il soit prouvé que cette adresse est la vôtre. Si ce compte est le vôtre, vous pouvez l’associer de nouveau.
mail-directory-subject = Votre mot de passe { $app } est géré par votre organisation
mail-directory = Quelqu’un a demandé un lien pour réinitialiser votre mot de passe ou se connecter à { $app }. Vous vous connectez avec votre mot de passe { $text }, qui ne peut être réinitialisé que là-bas.

# Organizations
signin-sso = Continuer avec l’authentification unique
consent-roles = Voir votre organisation et vos rôles
done-joined = Vous êtes désormais membre.
done-invited = L’invitation est en cours d’envoi.
mail-join-subject = Invitation à rejoindre { $text } sur { $app }
mail-join = L’organisation « { $text } » vous invite à devenir membre sur { $app }.
mail-join-button = Voir l’invitation
mail-join-closing = Ce lien est valable { $count ->
        [one] { $count } jour
       *[other] { $count } jours
    } et ne sert qu’une fois. Si vous n’attendiez pas cette invitation, ignorez ce message.
problem-above-own = Votre rôle dans cette organisation ne le permet pas.
problem-last-owner = Une organisation doit avoir un propriétaire. Nommez d’abord un autre propriétaire ou supprimez l’organisation.
problem-already-member = Cette personne est déjà membre.
problem-inviter = La personne qui a envoyé cette invitation ne peut plus vous inviter. Demandez-en une nouvelle.
problem-record = Nous n’avons pas encore trouvé l’enregistrement TXT. Un nouvel enregistrement peut mettre quelques heures à apparaître.
problem-lookup = Impossible de joindre les serveurs de noms du domaine. Veuillez réessayer plus tard.
problem-domain-taken = Une autre organisation a déjà vérifié ce domaine.
problem-address-kept = Votre organisation gère votre adresse e-mail. Demandez à son administrateur de la modifier.
problem-too-many = Il y a déjà trop d’éléments de ce type. Supprimez-en d’abord un.
problem-no-referral = Il n’y a pas d’authentification unique pour cette adresse.
org-title = Organisations
org-yours = Vos organisations
org-none = Vous ne faites partie d’aucune organisation.
org-active = Active
org-active-lead = Les applications auxquelles vous vous connecterez désormais utiliseront l’organisation active.
org-switch = Changer
org-manage = Gérer
org-leave = Quitter
org-leave-lead = Vous perdrez l’accès immédiatement et il vous faudra une invitation pour revenir.
org-confirm = Confirmer
org-create-title = Nouvelle organisation
org-create = Créer
org-name = Nom
org-invitations = Invitations
org-accept = Accepter
org-decline = Refuser
org-join-title = Rejoindre { $text }
org-join-lead = Cette invitation est destinée à { $text }.
org-join-paste = Collez ce code dans { $app } pour accepter l’invitation. Ne le communiquez à personne.
org-join-sign-up = Créer un compte et rejoindre
org-join-sign-in = Se connecter avec cette adresse
org-choose-title = Choisissez une organisation
org-choose-none = Continuer sans organisation
org-denied-title = Accès refusé
org-denied = Votre compte n’a pas le rôle requis ici. Contactez un administrateur.
org-role-owner = Propriétaire
org-role-admin = Administrateur
org-role-member = Membre
org-members = Membres
org-sign-in = Domaines et connexion
org-settings = Paramètres
org-invite-title = Inviter quelqu’un
org-invite = Envoyer l’invitation
org-roles = Rôles
org-from-groups = via les groupes : { $text }
org-revoke = Révoquer
org-find = Rechercher par adresse e-mail
org-nobody = Aucun membre n’a cette adresse.
org-more = Afficher plus
org-remove-lead = Cette personne perdra immédiatement l’accès à cette organisation et conservera son compte.
org-domains = Domaines
org-domains-lead = Les personnes ayant une adresse dans un domaine vérifié peuvent devenir membres d’elles-mêmes ou utiliser votre authentification unique.
org-domain = Domaine
org-domain-open = Les personnes ayant une adresse dans ce domaine deviennent membres en se connectant.
org-domain-closed = Les personnes ayant une adresse dans ce domaine ne deviennent pas membres automatiquement.
org-open-domain = Ouvrir l’adhésion
org-close-domain = Fermer l’adhésion
org-record-lead = Ajoutez cet enregistrement TXT au DNS du domaine, puis lancez la vérification.
org-record-name = Nom de l’enregistrement
org-record-value = Valeur de l’enregistrement
org-verify = Vérifier
org-remove-domain-lead = Les personnes de ce domaine resteront membres, mais ne pourront plus utiliser votre authentification unique.
org-sso = Authentification unique
org-sso-lead = Permettez aux personnes de vos domaines vérifiés de se connecter via votre fournisseur OpenID Connect, comme Entra, Okta ou Google Workspace.
org-sso-no-domain = Personne ne peut l’utiliser tant que vous n’avez pas vérifié un domaine.
org-sso-required = Votre organisation vous demande de vous connecter via son propre fournisseur.
org-sso-on = Autoriser la connexion via ce fournisseur
org-redirect-uri = URI de redirection à indiquer au fournisseur
org-issuer = URL de l’émetteur
org-client-id = ID client
org-client-secret = Secret client
org-secret-kept = Laissez ce champ vide pour conserver le secret enregistré.
org-scopes = Portées
org-test = Tester
org-test-failed = Le test a échoué.
org-test-passed = Le fournisseur répond.
org-test-link = Connectez-vous-y pour voir ce qu’il envoie.
org-remove-sso-lead = Les membres qui n’ont pas de mot de passe ici devront alors le réinitialiser pour se connecter.
org-scim = Provisionnement (SCIM)
org-scim-lead = Laissez votre fournisseur ajouter et supprimer des membres. Les personnes hors de vos domaines vérifiés apparaissent après s’être connectées ou avoir accepté l’invitation.
org-scim-url = URL SCIM
org-token = Jeton
org-new-token = Nouveau jeton
org-token-once = Copiez le jeton maintenant. Il ne sera plus affiché.
org-revoke-token-lead = Votre fournisseur ne pourra plus utiliser ce jeton. Les membres seront conservés.
org-groups = Groupes
org-groups-lead = Rôles des groupes de votre fournisseur
org-groups-hint = Un groupe par ligne, par exemple : Équipe informatique = admin
org-require-mfa = Les membres doivent avoir un second facteur pour utiliser cette organisation
org-require-sso = Les membres de vos domaines vérifiés doivent utiliser votre authentification unique, une fois celle-ci configurée. Les propriétaires en sont dispensés.
org-delete-title = Supprimer cette organisation
org-delete = Supprimer
org-delete-lead = Tout le monde en perdra l’accès immédiatement, et cette action est irréversible. Les membres conserveront leur compte.

## Codes in place of a password, and phones

field-phone = Numéro de téléphone
signin-code = Recevoir un code par e-mail
signin-phone = Continuer avec un numéro de téléphone
signin-test-environment = Environnement de test. Aucun e-mail ni SMS n’est envoyé.
code-lead = Nous avons envoyé un code à { $text }. Saisissez-le ici.
code-lead-unsure = Si { $text } permet de se connecter ici, vous allez recevoir un code. Saisissez-le ici.
phone-lead = Nous allons vous envoyer un code par SMS.
phone-hint = Commencez par + et l’indicatif de votre pays.
phone-sent-title = Consultez votre téléphone
phone-add = Ajouter un numéro
phone-change = Modifier le numéro
phone-remove = Supprimer mon numéro
profile-no-phone = Aucun numéro
sms-name = Codes par SMS
sms-about = Un code envoyé sur votre téléphone.
# The next three are text messages, and should be short.
sms-code = { $text } est votre code { $app }. Ne le communiquez jamais.
sms-test = Les SMS de { $app } arrivent bien à ce numéro.
sms-elsewhere = Ce numéro ne permet pas d’accéder à votre compte { $app }. Connectez-vous avec votre adresse e-mail ou votre nom d’utilisateur.
second-sms = Saisissez le code envoyé sur votre téléphone.
second-sms-unsent = Nous allons envoyer un code sur votre téléphone.
activity-phone = Numéro de téléphone modifié
problem-phone = Saisissez un numéro de téléphone valide, commençant par + et l’indicatif de votre pays.
problem-phone-taken = Un autre compte utilise déjà ce numéro de téléphone.
problem-phone-unreachable = { $app } ne peut pas envoyer de SMS à ce numéro. Utilisez un autre numéro de mobile ou une autre méthode.
problem-phone-needed = Ce numéro vous sert à vous connecter ou à recevoir vos codes de second facteur. Ajoutez d’abord une autre méthode.
problem-same-phone = Vous avez utilisé un SMS pour vous connecter : un autre SMS ne prouverait rien de plus. Choisissez une autre méthode.
problem-no-sms = { $app } ne peut pas envoyer de SMS pour le moment. Choisissez une autre méthode ou contactez son assistance.
problem-address-first = Ajoutez d’abord une adresse e-mail à votre compte.
mail-otp-subject = Votre code de connexion { $app }
mail-otp = Saisissez ce code pour vous connecter à { $app } :
mail-added-sms = La validation par SMS a été activée sur votre compte { $app }.
mail-removed-sms = La validation par SMS a été désactivée sur votre compte { $app }.
mail-phone-subject = Le numéro de téléphone de votre compte { $app } a été modifié
mail-phone-changed = Votre compte { $app } a un nouveau numéro de téléphone.
mail-phone-removed = Le numéro de téléphone a été supprimé de votre compte { $app }.
mail-phone-doubted = Un lien ou un code reçu par e-mail a servi à réinitialiser votre mot de passe ou à vous connecter. Par sécurité, le numéro de téléphone de votre compte { $app } ne permet plus de se connecter, car il avait été ajouté avant qu’il soit prouvé que cette adresse est la vôtre. Si ce numéro est le vôtre, vous pouvez le confirmer de nouveau.
mail-phone-unexpected = Si cette activité vous semble suspecte, supprimez le numéro et contactez { $app } sans attendre. Un nouveau mot de passe ne met pas fin à l’accès par ce numéro.

## Password strength, invitations, new devices and support

strength-weak = Faible : il serait facile à deviner.
strength-fair = Moyen. Un ou deux mots de plus le renforceraient.
strength-strong = Fort.
strength-very-strong = Très fort.
problem-password-breached = Ce mot de passe figure dans une fuite de données. Choisissez-en un autre.
mail-welcome-subject = Invitation à rejoindre { $app }
mail-welcome = Un compte vous attend sur { $app }.
mail-welcome-button = Accepter l’invitation
mail-device-subject = Nouvelle connexion à votre compte { $app }
# For example: Firefox on Linux (203.0.113.7)
mail-device = Votre compte { $app } vient d’être utilisé depuis un nouvel appareil ou un nouveau lieu : { $text }.
mail-device-unexpected = Si c’était vous, vous n’avez rien à faire. Sinon, connectez-vous, déconnectez les autres appareils et modifiez votre mot de passe.
activity-impersonated = Un administrateur a utilisé votre compte
sessions-impersonator = Un administrateur
