## Fields and buttons of several pages

field-identifier = Correo o nombre de usuario
field-email = Correo electrónico
field-new-email = Nuevo correo electrónico
field-password = Contraseña
field-current-password = Contraseña actual
field-new-password = Nueva contraseña
field-new-password-again = Confirma la nueva contraseña
field-account = Cuenta
field-name = Nombre completo
field-given-name = Nombre
field-family-name = Apellidos
field-username = Nombre de usuario
field-language = Idioma
field-language-automatic = Idioma del navegador
field-code = Código
field-backup-code = Código de respaldo
field-optional = opcional
field-show-password = Mostrar
field-hide-password = Ocultar
button-continue = Continuar
button-cancel = Cancelar
button-save = Guardar
button-add = Añadir
button-change = Cambiar
button-replace = Reemplazar
button-remove = Quitar
button-rename = Cambiar nombre
button-turn-on = Activar
button-send-code = Enviar código
button-resend-code = Reenviar código
link-terms = Términos
link-privacy = Privacidad
link-back-to-sign-in = Volver al inicio de sesión
link-back-to-app = Volver a { $app }
link-start-again = Empezar de nuevo
rule-length = Al menos { $count ->
        [one] { $count } carácter
       *[other] { $count } caracteres
    }.
rule-needs = Debe incluir: { $text }.
rule-separator = {", "}
rule-uppercase = una mayúscula
rule-lowercase = una minúscula
rule-number = un número
rule-special = un carácter especial

## Signing in and out

signin-title = Inicia sesión en { $app }
signin-submit = Iniciar sesión
signin-forgot = ¿Olvidaste tu contraseña?
signin-or = o
signin-link = Recibir un enlace de acceso por correo
signin-passkey = Usar una llave de acceso
signin-no-account = ¿Aún no tienes una cuenta?
signin-closed = El inicio de sesión está desactivado aquí. Ponte en contacto con { $app }.
signin-use-https = Si al iniciar sesión vuelves aquí, abre esta dirección:
signin-link-lead = ¿Continuar como { $text }? Si no solicitaste este enlace, cierra la página.
signout-title = ¿Cerrar sesión en { $app }?
signout-lead = Iniciaste sesión como { $text }.
signout-submit = Cerrar sesión
sent-title = Revisa tu correo
sent-link = Si { $text } puede iniciar sesión aquí, recibirás un enlace. Puedes abrirlo en cualquier dispositivo.
sent-link-here = Si { $text } puede iniciar sesión aquí, recibirás un enlace. Ábrelo en este navegador.
sent-reset = Si hay una cuenta asociada a { $text }, recibirás un enlace para elegir una nueva contraseña.
sent-verification = Primero debes confirmar tu dirección. Abre el enlace que te enviamos y luego inicia sesión.
sent-confirmation = Enviamos un enlace a { $text }. Ábrelo para confirmar la dirección.
sent-hint = ¿No lo encuentras? Revisa la carpeta de spam.
setup-title = Te damos la bienvenida a { $app }
setup-lead = Crea el primer operador. Esta cuenta es la propietaria de la instancia y tiene acceso a todas las aplicaciones.

## Second factors, at sign-in and before a sensitive change

second-title = Un paso más
second-confirm-title = Confirma que eres tú
second-totp = Escribe el código de tu app de autenticación.
second-email = Escribe el código que enviamos a tu correo.
second-email-unsent = Enviaremos un código a tu correo.
second-passkey = Usa tu llave de acceso o tu llave de seguridad.
second-backup = Escribe uno de los códigos de respaldo que guardaste. Cada uno sirve una sola vez.
second-only-backup = Tus otros segundos factores no se pueden usar aquí. Por ejemplo, un código por correo no cuenta después de un enlace, de una cuenta vinculada o de restablecer la contraseña por correo. Si no tienes un código de respaldo, ponte en contacto con { $app }.
second-password = Escribe tu contraseña para continuar.
second-none = Para continuar, vuelve a iniciar sesión.
second-unusable = Tu llave de acceso no se puede usar en esta página y no tienes otro método. Inicia sesión directamente en { $app } o ponte en contacto con su equipo.
second-remember = No volver a preguntar en este dispositivo durante { $count ->
        [one] { $count } día
       *[other] { $count } días
    }
second-other = Probar otro método
second-sign-in-again = Volver a iniciar sesión

## Signing up

signup-title = Crea tu cuenta de { $app }
signup-link = Regístrate
signup-submit = Crear cuenta
signup-has-account = ¿Ya tienes una cuenta?
signup-agreement = Al crear una cuenta, aceptas:
signup-code-lead = Enviamos un mensaje a { $text }. Escribe el código que contiene.
signup-other-address = Usar otra dirección

## Mailed links

forgot-title = ¿Olvidaste tu contraseña?
forgot-lead = Escribe tu correo y te enviaremos un enlace para elegir una nueva.
forgot-submit = Enviar enlace
forgot-operator = Si no hay envío de correo, ejecuta este comando en el servidor:
reset-title = Elige una nueva contraseña
reset-forced = Debes elegir una nueva contraseña para continuar.
reset-submit = Cambiar contraseña
reset-done-title = Contraseña cambiada
reset-done = Puedes cerrar esta página e iniciar sesión con tu nueva contraseña.
verify-title = Confirma tu dirección
verify-lead = ¿Usar { $text } en tu cuenta? Si no lo solicitaste, cierra la página.
verify-password = Contraseña de la cuenta
verify-password-hint = Demuestra que la cuenta es tuya. Si la olvidaste o si otra persona se registró con tu dirección, restablece la contraseña en { $app }.
verify-account = Dirección actual o nombre de usuario de la cuenta
verify-account-hint = Demuestra que la cuenta es tuya.
verify-submit = Confirmar dirección
verify-send = Enviar enlace de confirmación
verify-needed = Debes confirmar { $text } para continuar en { $app }.
verify-done-title = Dirección confirmada
verify-done = Puedes cerrar esta página.
paste-title = Tu código de inicio de sesión
paste-lead = Pega este código en { $app } para terminar de iniciar sesión. No lo compartas con nadie.
dead-title = Este enlace ya no funciona
dead-lead = Caducó o ya se usó. Solicita uno nuevo.

## The account page

account-title = Tu cuenta
account-profile = Perfil
account-security = Seguridad
account-activity = Dispositivos y actividad
account-dashboard = Panel
account-nudge = Tu cuenta aún no tiene un segundo factor. Añade uno para que una contraseña robada no baste para entrar.
account-nudge-link = Añadir segundo factor
profile-details = Datos personales
profile-no-email = Sin dirección
profile-verified = Confirmado
profile-unverified = Sin confirmar
profile-data = Tus datos
profile-data-lead = Un archivo con los datos que se guardan sobre ti para el inicio de sesión.
profile-data-submit = Descargar mis datos
address-title = Cambia tu correo electrónico
address-lead = Enviaremos un enlace a la nueva dirección. El cambio se aplicará cuando lo abras.
delete-title = Eliminar mi cuenta
delete-lead = Tu cuenta de { $app } se eliminará de inmediato. Esta acción no se puede deshacer.
delete-check = Entiendo que esta acción no se puede deshacer
password-is-set = Si la cambias, se cerrará la sesión en tus otros dispositivos y en las aplicaciones conectadas.
password-is-unset = No tienes contraseña.
security-factors = Segundos factores
security-factors-lead = Algo que tienes y que se te pide tras el primer paso del inicio de sesión.
security-on = Activado
security-last-used = Último uso:
security-added = Fecha de registro:
security-left-behind = Se creó para { $text }, así que no funciona aquí.
enroll-title = Protege tu cuenta
enroll-lead = { $app } requiere un segundo factor. Elige uno para continuar.
enroll-lead-client = { $text } requiere un segundo factor. Elige uno para continuar.
remove-title = ¿Quitar “{ $text }”?
remove-lead = Ya no servirá para iniciar sesión y se volverá a pedir un segundo factor en los dispositivos recordados.
remove-last = Es tu último segundo factor. Sin él, tu cuenta estará menos protegida y tus códigos de respaldo dejarán de funcionar.

## Each factor

totp-name = App de autenticación
totp-about = Un código de una app de tu teléfono.
totp-title = Configura una app de autenticación
totp-start = Mostrar código QR
totp-scan = Escanea este código QR con tu app de autenticación y escribe el código que aparezca.
totp-replacing = Tu app anterior funcionará hasta que escribas un código de la nueva.
totp-picture = Código QR para tu app de autenticación
totp-manual = ¿No puedes escanearlo?
totp-secret = Escribe esta clave en la app:
totp-open = Abrir en una app de este dispositivo
mailed-name = Códigos por correo
mailed-about = Un código que enviamos a tu correo.
mailed-limit = Después de un enlace de acceso, una cuenta vinculada o de restablecer la contraseña por correo, estos códigos no cuentan. Entonces necesitarás un código de respaldo u otro segundo factor.
passkey-name = Llave de acceso
passkey-plural = Llaves de acceso
passkey-about = Tu huella, rostro, bloqueo de pantalla o llave de seguridad.
passkey-add = Añadir llave de acceso
passkey-label = Nombre de la llave de acceso
passkey-offer-title = Inicia sesión más rápido la próxima vez
passkey-offer = Con una llave de acceso, inicias sesión con tu huella, rostro o bloqueo de pantalla. También cuenta como segundo factor, así que tu contraseña ya no bastará para entrar en tu cuenta.
passkey-offer-skip = Ahora no
passkey-needs-script = Las llaves de acceso necesitan JavaScript, que está desactivado en este navegador.
passkey-unsupported = Este navegador no puede usar llaves de acceso en esta página.
passkey-cancelled = No se usó ninguna llave de acceso. Vuelve a intentarlo o elige otro método.
passkey-duplicate = Este dispositivo ya tiene una llave de acceso para tu cuenta.
codes-name = Códigos de respaldo
codes-about = Uno de los códigos que guardaste.
codes-left = { $count ->
        [one] Queda { $count } código.
       *[other] Quedan { $count } códigos.
    }
codes-new = Generar códigos nuevos
codes-new-lead = Los códigos de respaldo te permiten entrar si pierdes tu segundo factor. Al generar nuevos, los anteriores dejan de funcionar.
codes-title = Guarda tus códigos de respaldo
codes-lead = Cada uno te permite entrar una vez si pierdes tu segundo factor. Guárdalos en un lugar seguro: no se volverán a mostrar.
codes-copy = Copiar
codes-copied = Copiado
codes-download = Descargar
codes-print = Imprimir
codes-saved = Ya los guardé

## Devices and activity

sessions-title = Dónde tienes sesión iniciada
sessions-this = Este dispositivo
sessions-since = Inicio de sesión:
sessions-end-others = Cerrar las demás sesiones
sessions-client = { $browser } en { $system }
sessions-unknown = Dispositivo desconocido
devices-title = Dispositivos recordados
devices-lead = En estos dispositivos no se pide un segundo factor.
devices-forget = Olvidar
activity-title = Actividad reciente
activity-created = Cuenta creada
activity-login = Sesión iniciada
activity-failed = Intento fallido de inicio de sesión
activity-wrong-factor = Código o llave de acceso incorrectos
activity-locked = Bloqueo temporal por demasiados intentos fallidos
activity-logout = Sesión cerrada
activity-revoked = Sesión cerrada de forma remota
activity-password = Contraseña cambiada
activity-reset = Solicitud para restablecer la contraseña
activity-verified = Correo electrónico confirmado
activity-email = Correo electrónico cambiado
activity-factor-added = Segundo factor añadido
activity-replaced = App de autenticación reemplazada
activity-factor-removed = Segundo factor eliminado
activity-code-used = Código de respaldo usado
activity-codes = Nuevos códigos de respaldo generados
activity-download = Datos descargados

## What has just happened

done-saved = Se guardaron tus cambios.
done-added = El segundo factor está activado.
done-removed = Se quitó.
done-password = Tu contraseña está lista. Úsala para iniciar sesión.
done-changed = Se cambió tu contraseña y se cerró la sesión en tus otros dispositivos.
done-ended = Listo.
done-signed-out = Se cerró tu sesión.
done-deleted = Se eliminó tu cuenta.
done-resent = Te lo enviamos de nuevo.
done-confirmed = Gracias. No te lo volveremos a pedir en los próximos 10 minutos.
done-welcome = Tu cuenta está lista. Protégela con un segundo factor y luego abre el panel.
done-expired = Se agotó el tiempo o este navegador bloquea las cookies. Empieza de nuevo.

## What went wrong

problem-title = Algo salió mal
problem-not-found = Esta página no existe.
problem-pages-off = { $app } no usa estas páginas. Sus administradores pueden activarlas con la opción hosted_pages_enabled.
problem-redirect = El enlace que te trajo aquí tiene una redirect_url que no está entre las redirect_uris de la aplicación.
problem-cross-site = Este formulario se envió desde otro sitio.
problem-plain-http = Esta página se abrió por http, así que el navegador no conservaría la sesión. Abre { $text } en su lugar.
problem-stale-form = Esta página es de un inicio de sesión anterior. Continúa y vuelve a intentarlo.
problem-site-unlisted = { $app } ya no permite iniciar sesión en ese sitio.
problem-request = El navegador envió datos que esta página no puede procesar. Recárgala y vuelve a intentarlo.
problem-unavailable = El servidor está ocupado o no está disponible. Vuelve a intentarlo en un momento.
problem-internal = Se produjo un error de nuestra parte. Vuelve a intentarlo en un momento.
problem-credentials = El correo, el nombre de usuario o la contraseña son incorrectos.
problem-password = La contraseña es incorrecta.
problem-account = Ese dato no corresponde a esta cuenta.
problem-passwords-differ = Las contraseñas no coinciden.
problem-password-short = La contraseña es demasiado corta: debe tener al menos { $count ->
        [one] { $count } carácter
       *[other] { $count } caracteres
    }.
problem-password-long = La contraseña puede tener como máximo { $count ->
        [one] { $count } carácter
       *[other] { $count } caracteres
    }.
problem-password-common = Esa contraseña es demasiado común. Elige una más difícil de adivinar.
problem-password-same = Esa es tu contraseña actual. Elige otra.
problem-email = Escribe una dirección de correo válida.
problem-email-same = Esa ya es tu dirección.
problem-email-taken = Otra cuenta ya usa esta dirección de correo.
problem-username-taken = Otra cuenta ya usa este nombre de usuario.
problem-value = Este campo está vacío, es demasiado largo o tiene caracteres no permitidos.
problem-unchecked = Marca la casilla para continuar.
problem-code = El código es incorrecto o caducó.
problem-code-used = Ese código ya se usó. Escribe uno nuevo.
problem-totp-replaced = Ese código QR caducó o se reemplazó por uno más reciente.
problem-totp-code = El código es incorrecto. Si escaneaste un código QR anterior, escanea este.
problem-passkey = No se pudo usar esa llave de acceso. Vuelve a intentarlo o elige otro método.
problem-passkey-unknown = Esa llave de acceso no pertenece a esta cuenta de { $app }. Puede que sea de otra aplicación de este sitio o que se haya quitado. Elige otra llave de acceso u otro método.
problem-passkey-limit = Alcanzaste el máximo de llaves de acceso. Quita una primero.
problem-expired = Se agotó el tiempo. Vuelve a intentarlo.
problem-disabled = Esta cuenta está desactivada. Ponte en contacto con { $app }.
problem-not-offered = Esa opción no está disponible para esta cuenta.
problem-already = Eso ya está hecho.
problem-gone = Ese elemento ya no existe.
problem-registration-off = { $app } no admite cuentas nuevas aquí.
problem-same-mailbox = Entraste a través de tu correo, así que un código por correo no demuestra nada más. Usa otro método.
problem-last-factor = { $app } requiere un segundo factor, así que no puedes quitar el último. Añade otro primero.
problem-locks-out = Después ya no podrías iniciar sesión. Primero elige una contraseña o añade otro segundo factor.
problem-reset-locks-out = Tu único segundo factor es este mismo buzón, así que no puedes restablecer tu contraseña por correo. Ponte en contacto con { $app }.
problem-last-code = Necesitas tu último código de respaldo para el primer inicio de sesión con tu nueva contraseña.
problem-no-answer = Ninguno de tus segundos factores funciona con este método de inicio de sesión. Usa otro método o ponte en contacto con { $app }.
problem-no-choice = { $app } requiere un segundo factor, pero no se puede añadir ninguno en esta página. Ponte en contacto con { $app }.
problem-failures = Demasiados intentos fallidos.
problem-rate = Demasiadas solicitudes.
problem-pressure = Este sitio está recibiendo una cantidad inusual de solicitudes, así que los navegadores deben pasar una breve comprobación que necesita JavaScript. Sin JavaScript, tendrás que esperar.
wait-seconds = Vuelve a intentarlo en { $count ->
        [one] { $count } segundo
       *[other] { $count } segundos
    }.
wait-minutes = Vuelve a intentarlo en { $count ->
        [one] { $count } minuto
       *[other] { $count } minutos
    }.
wait-checking = Comprobando tu navegador…

## Mail

mail-hello = Hola:
mail-hello-name = Hola, { $text }:
mail-lasts-minutes = Sirve una sola vez y caduca en { $count ->
        [one] { $count } minuto
       *[other] { $count } minutos
    }.
mail-lasts-hours = Sirve una sola vez y caduca en { $count ->
        [one] { $count } hora
       *[other] { $count } horas
    }.
mail-ignore = Si no lo solicitaste, ignora este mensaje.
mail-never-share = No lo compartas nunca. Si no lo solicitaste, cambia tu contraseña.
mail-unexpected = Si no reconoces esta actividad, restablece tu contraseña y ponte en contacto con { $app } de inmediato.
mail-contact = Si no reconoces esta actividad, ponte en contacto con { $app } de inmediato.
mail-code-subject = Tu código de verificación de { $app }
mail-code = Escribe este código en { $app }:
mail-signup-subject = Tu código de registro de { $app }
mail-signup = Escribe este código para terminar de crear tu cuenta de { $app }:
mail-exists-subject = Ya tienes una cuenta de { $app }
mail-exists = Alguien intentó registrarse en { $app } con esta dirección, pero ya está asociada a una cuenta. Si fuiste tú, inicia sesión; allí también puedes restablecer tu contraseña si la olvidaste.
mail-reset-subject = Restablece tu contraseña de { $app }
mail-reset = Alguien solicitó restablecer la contraseña de tu cuenta de { $app }.
mail-reset-button = Elegir nueva contraseña
mail-link-subject = Inicia sesión en { $app }
mail-link = Usa este enlace para iniciar sesión en { $app }.
mail-link-button = Iniciar sesión
mail-verify-subject = Confirma tu correo electrónico para { $app }
mail-verify = Confirma que esta es la dirección de tu cuenta de { $app }.
mail-verify-button = Confirmar dirección
mail-change-subject = Confirma tu nuevo correo electrónico para { $app }
mail-change = Confirma que quieres usar esta dirección en tu cuenta de { $app } a partir de ahora.
mail-change-button = Confirmar dirección
mail-password-subject = Se cambió tu contraseña de { $app }
mail-password = Se cambió la contraseña de tu cuenta de { $app } y se cerró la sesión en los demás dispositivos.
mail-password-removed-subject = Se eliminó tu contraseña de { $app }
mail-password-removed = Iniciaste sesión en { $app } por correo. La contraseña de la cuenta se creó antes de confirmar esta dirección, así que se eliminó. Restablécela si quieres tener una.
mail-another-address = otra dirección
mail-move-subject = Alguien solicitó cambiar la dirección de tu cuenta de { $app }
mail-move = Alguien con sesión iniciada en tu cuenta de { $app } solicitó asociarla a { $text }. Si cambias tu contraseña, se cancelará la solicitud.
mail-moved-subject = Se cambió el correo de tu cuenta de { $app }
mail-moved = Tu cuenta de { $app } ahora usa { $text } en lugar de esta dirección.
mail-address-removed = Se quitó esta dirección de tu cuenta de { $app }.
mail-totp-replaced-subject = Se reemplazó la app de autenticación de tu cuenta de { $app }
mail-totp-replaced = Se configuró una nueva app de autenticación para tu cuenta de { $app }. La anterior ya no funciona.
mail-added-subject = Se añadió un segundo factor a tu cuenta de { $app }
mail-added-totp = Se añadió una app de autenticación a tu cuenta de { $app }.
mail-added-email = Se activó la verificación con códigos por correo en tu cuenta de { $app }.
mail-added-passkey = Se añadió una llave de acceso a tu cuenta de { $app }.
mail-removed-subject = Se quitó un segundo factor de tu cuenta de { $app }
mail-removed-totp = Se quitó una app de autenticación de tu cuenta de { $app }.
mail-removed-email = Se desactivó la verificación con códigos por correo en tu cuenta de { $app }.
mail-removed-passkey = Se quitó una llave de acceso de tu cuenta de { $app }.
mail-factors-reset-subject = Se restablecieron los segundos factores de tu cuenta de { $app }
mail-factors-reset = Un administrador quitó todos los segundos factores de tu cuenta de { $app }.
mail-codes-subject = Se reemplazaron tus códigos de respaldo de { $app }
mail-codes = Se generaron nuevos códigos de respaldo para tu cuenta de { $app }. Los anteriores ya no funcionan.
mail-code-used-subject = Se usó un código de respaldo en tu cuenta de { $app }
mail-code-used = Se usó un código de respaldo en tu cuenta de { $app }. { $count ->
        [one] Te queda { $count } código.
       *[other] Te quedan { $count } códigos.
    }
mail-invited-subject = Te invitaron a { $text } en { $app }
mail-invited = Ahora puedes ayudar a administrar la aplicación { $text } en el panel de { $app }.
mail-invited-new-button = Elegir contraseña
mail-invited-new = El enlace sirve una sola vez y caduca en 7 días. Si no esperabas esta invitación, ignora este mensaje.
mail-invited-known-button = Abrir el panel
mail-invited-known = Inicia sesión como de costumbre.
mail-test-subject = Correo de prueba de { $app }
mail-test = Los correos de { $app } llegan a esta dirección.
mail-test-closing = Un administrador solicitó esta prueba. No tienes que hacer nada.

## Clients, consent and devices

client-lead = para continuar a { $text }
client-continue = Continuar a { $text }
client-other-account = Usar otra cuenta
client-returning = Volviendo a la aplicación
client-back = Volver a { $text }
client-refused = La aplicación que te envió aquí hizo una solicitud que no se puede usar. Vuelve e inténtalo de nuevo. Si ocurre otra vez, envía esto a quien la administra:
client-expired = Este enlace es demasiado antiguo o está incompleto. Vuelve a la aplicación y empieza de nuevo.
client-connected = Aplicaciones conectadas
client-unchecked = Sin comprobar
client-disconnect = Desconectar
client-trial-title = Lo que recibe { $text }
client-trial-lead = Los claims de este inicio de sesión, si el cliente pide todos los ámbitos. No se emitió ningún token.
client-id-token = Token de identidad
client-access-token = Token de acceso
consent-title = ¿Permitir que «{ $text }» use tu cuenta?
consent-lead = La aplicación podrá:
consent-identity = Saber quién eres en { $app }
consent-profile = Ver tu nombre, tu nombre de usuario y tu foto
consent-email = Ver tu dirección de correo
consent-resource = Usar { $text } en tu nombre
consent-scopes = Usar estos permisos: { $text }
consent-stay = Seguir conectada hasta que cierres sesión o la desconectes
consent-stay-device = Seguir conectada hasta que la desconectes
consent-unchecked = { $app } no ha comprobado esta aplicación, que eligió su propio nombre. Permítelo solo si confías en ella.
consent-publisher = La publica { $text }.
consent-loopback = Se ejecuta en tu propio dispositivo, donde cualquier programa puede usar ese nombre. Continúa solo si acabas de iniciarla tú.
consent-host = Después irás a:
consent-allow = Permitir
consent-deny = Rechazar
device-title = Conectar un dispositivo
device-lead = Introduce el código que muestra tu dispositivo.
device-compare = Continúa solo si lo has iniciado tú y tu dispositivo muestra este código. Si te lo envió otra persona, recházalo.
device-done-title = Tu dispositivo está conectado
device-done = Puedes cerrar esta página y volver a tu dispositivo.
device-denied-title = El dispositivo no se conectó
device-expired = El código ha caducado o ya se usó. Haz que tu dispositivo muestre uno nuevo.
activity-authorized = Inicio de sesión en { $text }
activity-disconnected = Se desconectó { $text }

## Outside providers and directories

outside-continue = Continuar con { $text }
outside-title = Cuentas vinculadas
outside-lead = Cuentas de otros servicios con las que inicias sesión aquí.
outside-link = Vincular
outside-linked = Vinculada
outside-off = Desactivada
outside-link-title = Vincular { $text }
outside-link-lead = Después podrás usarla para iniciar sesión como { $text }.
outside-link-directory = Su contraseña sustituirá a la que tienes aquí, y solo un administrador podrá deshacerlo.
outside-link-mailed = Tu único segundo factor son los códigos por correo, que no cuentan después de una cuenta vinculada. Añade otro segundo factor, o cada inicio de sesión así gastará un código de respaldo.
outside-unlink-lead = Dejará de estar vinculada a tu cuenta.
outside-tested-title = { $text } funciona
outside-tested-lead = Esto fue una prueba. No se inició ninguna sesión ni se creó ninguna cuenta.
outside-tested-taken = Lo que se toma
outside-tested-claims = La respuesta completa
outside-tested-unverified = La dirección no cuenta como verificada. El proveedor no lo ha indicado, o esta conexión necesita el ajuste trust_email.
password-in-directory = Tu contraseña es la de { $text }. Cámbiala allí.
activity-linked = Se vinculó { $text }
activity-unlinked = Se desvinculó { $text }
done-linked = La cuenta está vinculada. Ya puedes usarla para iniciar sesión.
done-account-exists = Ya hay una cuenta con esa dirección. Inicia sesión como antes y luego podrás vincular las dos.
problem-outside-declined = { $text } rechazó el inicio de sesión, o lo cancelaste allí.
problem-outside-refused = No se puede usar la respuesta de { $text }. Vuelve a intentarlo. Si se repite, envía esto a { $app }:
problem-outside-down = El servicio que comprueba este inicio de sesión no responde correctamente. Vuelve a intentarlo en un momento.
problem-identity-taken = Esa cuenta ya está vinculada a otra persona.
problem-linked-to-another = Una cuenta de aquí tiene esa dirección, pero está vinculada a otra cuenta de ese servicio. Usa esa, o pide a { $app } que quite el vínculo anterior.
problem-not-vouched = { $app } necesita una dirección confirmada, y esa cuenta no tiene ninguna fiable. Regístrate de otra forma y luego vincúlala.
problem-not-admitted = Esa cuenta no se admite en { $app }. Elige otra, como la de tu trabajo.
problem-unlink-locks-out = Después no podrías volver a iniciar sesión. Primero elige una contraseña, confirma tu dirección o vincula otra cuenta.
problem-directory = Tu organización gestiona tu contraseña, así que esto no se puede cambiar aquí.
mail-linked-subject = Se vinculó otra cuenta a tu cuenta de { $app }
mail-linked = Ahora una cuenta de { $text } puede iniciar sesión en tu cuenta de { $app }.
mail-linked-unexpected = Si no reconoces esta actividad, quita el vínculo y ponte en contacto con { $app } de inmediato. Una contraseña nueva no lo anula.
mail-linked-directory = Ahora inicias sesión en { $app } con tu contraseña de { $text }. Si tenías una contraseña en { $app }, ya no funciona.
mail-unlinked-subject = Se desvinculó una cuenta de tu cuenta de { $app }
mail-unlinked = La cuenta de { $text } ya no está vinculada a tu cuenta de { $app }.
mail-unlinked-by-mail = Se usó un enlace de un correo para restablecer tu contraseña o iniciar sesión. Por tu seguridad, se desvinculó la cuenta de { $text }, porque se vinculó antes de comprobar que esta dirección es tuya. Si es tuya, puedes volver a vincularla.
mail-directory-subject = Tu organización gestiona tu contraseña de { $app }
mail-directory = Alguien pidió un enlace para restablecer tu contraseña o iniciar sesión en { $app }. Inicias sesión con tu contraseña de { $text }, que solo se puede restablecer allí.

# Organizations
signin-sso = Continuar con inicio de sesión único
consent-roles = Ver tu organización y tus roles
done-joined = Ya eres miembro.
done-invited = La invitación está en camino.
mail-join-subject = Te invitaron a unirte a { $text } en { $app }
mail-join = La organización “{ $text }” te invitó a ser miembro en { $app }.
mail-join-button = Ver la invitación
mail-join-closing = El enlace sirve una sola vez y caduca en { $count ->
        [one] { $count } día
       *[other] { $count } días
    }. Si no esperabas esta invitación, ignora este mensaje.
problem-above-own = Tu rol en esta organización no lo permite.
problem-last-owner = Una organización necesita un propietario. Primero nombra a otro propietario o elimina la organización.
problem-already-member = Esa persona ya es miembro.
problem-inviter = Quien envió esta invitación ya no puede invitarte. Solicita una nueva.
problem-record = Aún no encontramos el registro TXT. Un registro nuevo puede tardar unas horas en aparecer.
problem-lookup = No pudimos conectar con los servidores de nombres del dominio. Vuelve a intentarlo más tarde.
problem-domain-taken = Otra organización ya verificó este dominio.
problem-address-kept = Tu organización gestiona tu dirección de correo. Pide a su administrador que la cambie.
problem-too-many = Ya hay demasiados elementos de este tipo. Quita uno primero.
problem-no-referral = No hay inicio de sesión único para esta dirección.
org-title = Organizaciones
org-yours = Tus organizaciones
org-none = No perteneces a ninguna organización.
org-active = Activa
org-active-lead = Las aplicaciones en las que inicies sesión a partir de ahora usarán la organización activa.
org-switch = Cambiar
org-manage = Administrar
org-leave = Abandonar
org-leave-lead = Perderás el acceso de inmediato y necesitarás una invitación para volver.
org-confirm = Confirmar
org-create-title = Nueva organización
org-create = Crear
org-name = Nombre
org-invitations = Invitaciones
org-accept = Aceptar
org-decline = Rechazar
org-join-title = Únete a { $text }
org-join-lead = Esta invitación es para { $text }.
org-join-paste = Pega este código en { $app } para aceptar la invitación. No lo compartas con nadie.
org-join-sign-up = Crear cuenta y unirse
org-join-sign-in = Iniciar sesión con esa dirección
org-choose-title = Elige una organización
org-choose-none = Continuar sin organización
org-denied-title = Sin acceso
org-denied = A tu cuenta le falta un rol que se necesita aquí. Ponte en contacto con un administrador.
org-role-owner = Propietario
org-role-admin = Administrador
org-role-member = Miembro
org-members = Miembros
org-sign-in = Dominios y acceso
org-settings = Ajustes
org-invite-title = Invita a alguien
org-invite = Enviar invitación
org-roles = Roles
org-from-groups = por grupos: { $text }
org-revoke = Revocar
org-find = Buscar por correo electrónico
org-nobody = Ningún miembro tiene esa dirección.
org-more = Mostrar más
org-remove-lead = Esta persona perderá de inmediato el acceso a esta organización y conservará su cuenta.
org-domains = Dominios
org-domains-lead = Las personas con una dirección de un dominio verificado pueden unirse por sí mismas o usar tu inicio de sesión único.
org-domain = Dominio
org-domain-open = Las personas con una dirección de este dominio se unen al iniciar sesión.
org-domain-closed = Las personas con una dirección de este dominio no se unen automáticamente.
org-open-domain = Permitir unirse
org-close-domain = Dejar de admitir
org-record-lead = Añade este registro TXT al DNS del dominio y luego verifícalo.
org-record-name = Nombre del registro
org-record-value = Valor del registro
org-verify = Verificar
org-remove-domain-lead = Las personas de este dominio seguirán siendo miembros, pero ya no podrán usar tu inicio de sesión único.
org-sso = Inicio de sesión único
org-sso-lead = Permite que las personas de tus dominios verificados inicien sesión con tu proveedor de OpenID Connect, como Entra, Okta o Google Workspace.
org-sso-no-domain = Nadie podrá usarlo hasta que verifiques un dominio.
org-sso-required = Tu organización requiere que inicies sesión con su propio proveedor.
org-sso-on = Permitir iniciar sesión con este proveedor
org-redirect-uri = URI de redirección para el proveedor
org-issuer = URL del emisor
org-client-id = ID de cliente
org-client-secret = Secreto de cliente
org-secret-kept = Déjalo vacío para conservar el que está guardado.
org-scopes = Ámbitos
org-test = Probar
org-test-failed = La prueba falló.
org-test-passed = El proveedor responde.
org-test-link = Inicia sesión allí para ver qué envía.
org-remove-sso-lead = Los miembros que no tengan contraseña aquí deberán restablecerla para iniciar sesión.
org-scim = Aprovisionamiento (SCIM)
org-scim-lead = Permite que tu proveedor añada y quite miembros. Quienes no sean de tus dominios verificados aparecerán cuando inicien sesión o acepten la invitación.
org-scim-url = URL de SCIM
org-token = Token
org-new-token = Nuevo token
org-token-once = Copia el token ahora. No se volverá a mostrar.
org-revoke-token-lead = Tu proveedor ya no podrá usar este token. Los miembros se mantienen.
org-groups = Grupos
org-groups-lead = Roles para los grupos de tu proveedor
org-groups-hint = Un grupo por línea, por ejemplo: Personal de TI = admin
org-require-mfa = Los miembros necesitan un segundo factor para usar esta organización
org-require-sso = Los miembros de tus dominios verificados deben usar tu inicio de sesión único, una vez configurado. Los propietarios están exentos.
org-delete-title = Eliminar esta organización
org-delete = Eliminar
org-delete-lead = Todos perderán el acceso de inmediato y esta acción no se puede deshacer. Los miembros conservarán sus cuentas.

## Codes in place of a password, and phones

field-phone = Número de teléfono
signin-code = Recibir un código por correo
signin-phone = Continuar con un número de teléfono
signin-test-environment = Entorno de pruebas. No se envían correos ni SMS.
code-lead = Enviamos un código a { $text }. Escríbelo aquí.
code-lead-unsure = Si { $text } puede iniciar sesión aquí, recibirás un código. Escríbelo aquí.
phone-lead = Te enviaremos un código por SMS.
phone-hint = Empieza con + y el código de tu país.
phone-sent-title = Revisa tu teléfono
phone-add = Añadir número
phone-change = Cambiar número
phone-remove = Quitar mi número
profile-no-phone = Sin número
sms-name = Códigos por SMS
sms-about = Un código que enviamos a tu teléfono.
# The next three are text messages, and should be short.
sms-code = { $text } es tu código de { $app }. Nunca lo compartas.
sms-test = Los SMS de { $app } llegan a este número.
sms-elsewhere = Este número no sirve para entrar en tu cuenta de { $app }. Inicia sesión con tu correo o tu nombre de usuario.
second-sms = Escribe el código que enviamos a tu teléfono.
second-sms-unsent = Enviaremos un código a tu teléfono.
activity-phone = Número de teléfono cambiado
problem-phone = Escribe un número de teléfono válido que empiece con + y el código de tu país.
problem-phone-taken = Otra cuenta ya usa este número de teléfono.
problem-phone-unreachable = { $app } no puede enviar SMS a este número. Usa otro número móvil u otro método.
problem-phone-needed = Usas este número para iniciar sesión o recibir tus códigos de segundo factor. Primero añade otro método.
problem-same-phone = Entraste con un SMS, así que otro SMS no demuestra nada más. Usa otro método.
problem-no-sms = { $app } no puede enviar SMS en este momento. Usa otro método o ponte en contacto con su equipo.
problem-address-first = Primero añade una dirección de correo a tu cuenta.
mail-otp-subject = Tu código de acceso de { $app }
mail-otp = Escribe este código para iniciar sesión en { $app }:
mail-added-sms = Se activó la verificación por SMS en tu cuenta de { $app }.
mail-removed-sms = Se desactivó la verificación por SMS en tu cuenta de { $app }.
mail-phone-subject = Se cambió el número de teléfono de tu cuenta de { $app }
mail-phone-changed = Tu cuenta de { $app } tiene un nuevo número de teléfono.
mail-phone-removed = Se quitó el número de teléfono de tu cuenta de { $app }.
mail-phone-doubted = Se usó un enlace o un código de un correo para restablecer tu contraseña o iniciar sesión. Por tu seguridad, el número de teléfono de tu cuenta de { $app } ya no sirve para iniciar sesión, porque se añadió antes de comprobar que esta dirección es tuya. Si el número es tuyo, puedes volver a confirmarlo.
mail-phone-unexpected = Si no reconoces esta actividad, quita el número y ponte en contacto con { $app } de inmediato. Una contraseña nueva no anula el acceso con ese número.

## Password strength, invitations, new devices and support

strength-weak = Débil: sería fácil de adivinar.
strength-fair = Aceptable. Una o dos palabras más ayudarían.
strength-strong = Fuerte.
strength-very-strong = Muy fuerte.
problem-password-breached = Esa contraseña apareció en una filtración de datos. Elige otra.
mail-welcome-subject = Te invitaron a { $app }
mail-welcome = Te espera una cuenta en { $app }.
mail-welcome-button = Aceptar la invitación
mail-device-subject = Nuevo inicio de sesión en tu cuenta de { $app }
# For example: Firefox on Linux (203.0.113.7)
mail-device = Tu cuenta de { $app } se acaba de usar desde un dispositivo o lugar nuevo: { $text }.
mail-device-unexpected = Si fuiste tú, no tienes que hacer nada. Si no, inicia sesión, cierra las demás sesiones y cambia tu contraseña.
activity-impersonated = Un administrador usó tu cuenta
sessions-impersonator = Un administrador
