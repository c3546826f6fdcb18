## Fields and buttons of several pages

field-identifier = E-mail ou nome de usuário
field-email = E-mail
field-new-email = Novo e-mail
field-password = Senha
field-current-password = Senha atual
field-new-password = Nova senha
field-new-password-again = Confirme a nova senha
field-account = Conta
field-name = Nome completo
field-given-name = Primeiro nome
field-family-name = Sobrenome
field-username = Nome de usuário
field-language = Idioma
field-language-automatic = Igual ao do navegador
field-code = Código
field-backup-code = Código de backup
field-optional = opcional
field-show-password = Mostrar
field-hide-password = Ocultar
button-continue = Continuar
button-cancel = Cancelar
button-save = Salvar
button-add = Adicionar
button-change = Alterar
button-replace = Substituir
button-remove = Remover
button-rename = Renomear
button-turn-on = Ativar
button-send-code = Enviar código
button-resend-code = Reenviar código
link-terms = Termos
link-privacy = Privacidade
link-back-to-sign-in = Voltar ao login
link-back-to-app = Voltar para { $app }
link-start-again = Recomeçar
rule-length = Pelo menos { $count ->
        [0] { $count } caracteres
        [one] { $count } caractere
       *[other] { $count } caracteres
    }.
rule-needs = Deve incluir: { $text }.
rule-separator = {", "}
rule-uppercase = uma letra maiúscula
rule-lowercase = uma letra minúscula
rule-number = um número
rule-special = um caractere especial

## Signing in and out

signin-title = Fazer login em { $app }
signin-submit = Fazer login
signin-forgot = Esqueceu a senha?
signin-or = ou
signin-link = Receber link de login por e-mail
signin-passkey = Usar chave de acesso
signin-no-account = Ainda não tem uma conta?
signin-closed = O login está desativado aqui. Entre em contato com { $app }.
signin-use-https = Se você voltar a esta página após o login, abra este endereço:
signin-link-lead = Continuar como { $text }? Se você não solicitou este link, feche a página.
signout-title = Sair de { $app }?
signout-lead = Você fez login como { $text }.
signout-submit = Sair
sent-title = Confira seu e-mail
sent-link = Se for possível fazer login aqui com { $text }, você receberá um link. Ele pode ser aberto em qualquer dispositivo.
sent-link-here = Se for possível fazer login aqui com { $text }, você receberá um link. Abra-o neste navegador.
sent-reset = Se houver uma conta com { $text }, você receberá um link para criar uma nova senha.
sent-verification = Primeiro, confirme seu e-mail. Abra o link que enviamos e depois faça login.
sent-confirmation = Enviamos um link para { $text }. Abra-o para confirmar o endereço.
sent-hint = Não recebeu? Verifique a pasta de spam.
setup-title = Boas-vindas a { $app }
setup-lead = Crie o primeiro operador. Essa conta será a proprietária da instância e terá acesso a todos os aplicativos.

## Second factors, at sign-in and before a sensitive change

second-title = Só mais uma etapa
second-confirm-title = Confirme que é você
second-totp = Digite o código do seu app autenticador.
second-email = Digite o código que enviamos para seu e-mail.
second-email-unsent = Enviaremos um código para seu e-mail.
second-passkey = Use sua chave de acesso ou chave de segurança.
second-backup = Digite um dos códigos de backup que você salvou. Cada um só pode ser usado uma vez.
second-only-backup = Seus outros segundos fatores não podem ser usados aqui. Por exemplo, um código por e-mail não vale depois de um link, de uma conta vinculada ou de uma redefinição de senha por e-mail. Se você não tiver um código de backup, entre em contato com { $app }.
second-password = Digite sua senha para continuar.
second-none = Para continuar, faça login novamente.
second-unusable = Sua chave de acesso não pode ser usada nesta página, e você não tem outro método. Faça login diretamente em { $app } ou entre em contato com o suporte.
second-remember = Não pedir neste dispositivo por { $count ->
        [0] { $count } dias
        [one] { $count } dia
       *[other] { $count } dias
    }
second-other = Tentar de outro jeito
second-sign-in-again = Fazer login novamente

## Signing up

signup-title = Crie sua conta em { $app }
signup-link = Cadastre-se
signup-submit = Criar conta
signup-has-account = Já tem uma conta?
signup-agreement = Ao criar uma conta, você aceita:
signup-code-lead = Enviamos uma mensagem para { $text }. Digite o código recebido.
signup-other-address = Usar outro e-mail

## Mailed links

forgot-title = Esqueceu a senha?
forgot-lead = Digite seu e-mail e enviaremos um link para você criar uma nova senha.
forgot-submit = Enviar link
forgot-operator = Se o envio de e-mails não estiver disponível, execute isto no servidor:
reset-title = Crie uma nova senha
reset-forced = Você precisa criar uma nova senha para continuar.
reset-submit = Alterar senha
reset-done-title = Senha alterada
reset-done = Você já pode fechar esta página e fazer login com a nova senha.
verify-title = Confirme seu e-mail
verify-lead = Usar { $text } na sua conta? Se você não fez essa solicitação, feche a página.
verify-password = Senha da conta
verify-password-hint = Ela comprova que a conta é sua. Se você a esqueceu ou se outra pessoa se cadastrou com seu e-mail, redefina a senha em { $app }.
verify-account = E-mail ou nome de usuário atual da conta
verify-account-hint = Isso comprova que a conta é sua.
verify-submit = Confirmar e-mail
verify-send = Enviar link de confirmação
verify-needed = Para continuar em { $app }, você precisa confirmar { $text }.
verify-done-title = E-mail confirmado
verify-done = Você já pode fechar esta página.
paste-title = Seu código de login
paste-lead = Cole este código em { $app } para concluir o login. Não o compartilhe com ninguém.
dead-title = Este link não funciona mais
dead-lead = Ele expirou ou já foi usado. Solicite um novo.

## The account page

account-title = Sua conta
account-profile = Perfil
account-security = Segurança
account-activity = Dispositivos e atividade
account-dashboard = Painel
account-nudge = Sua conta ainda não tem um segundo fator de autenticação. Adicione um para que uma senha roubada não baste para acessá-la.
account-nudge-link = Adicionar segundo fator
profile-details = Dados pessoais
profile-no-email = Nenhum e-mail
profile-verified = Confirmado
profile-unverified = Não confirmado
profile-data = Seus dados
profile-data-lead = Um arquivo com os dados armazenados sobre você para fins de login.
profile-data-submit = Baixar meus dados
address-title = Altere seu e-mail
address-lead = Enviaremos um link para o novo endereço. A alteração será feita quando você abrir o link.
delete-title = Excluir minha conta
delete-lead = Sua conta em { $app } será excluída imediatamente. Essa ação não pode ser desfeita.
delete-check = Entendo que essa ação não pode ser desfeita
password-is-set = Ao alterá-la, você sairá da conta nos outros dispositivos e nos aplicativos conectados.
password-is-unset = Você não tem uma senha.
security-factors = Segundos fatores
security-factors-lead = Algo que você possui, solicitado após a primeira etapa do login.
security-on = Ativado
security-last-used = Último uso em
security-added = Adicionado em
security-left-behind = Foi criada para { $text } e não funciona aqui.
enroll-title = Proteja sua conta
enroll-lead = { $app } exige um segundo fator de autenticação. Escolha um para continuar.
enroll-lead-client = { $text } exige um segundo fator de autenticação. Escolha um para continuar.
remove-title = Remover “{ $text }”?
remove-lead = Esse método não servirá mais para fazer login, e os dispositivos confiáveis voltarão a pedir um segundo fator.
remove-last = Este é seu último segundo fator. Sem ele, sua conta fica menos protegida e seus códigos de backup deixam de funcionar.

## Each factor

totp-name = App autenticador
totp-about = Um código gerado por um app no seu celular.
totp-title = Configure um app autenticador
totp-start = Mostrar QR code
totp-scan = Leia este QR code com seu app autenticador e digite o código exibido.
totp-replacing = O app antigo continua funcionando até você digitar um código do novo.
totp-picture = QR code para seu app autenticador
totp-manual = Não consegue ler o código?
totp-secret = Digite esta chave no app:
totp-open = Abrir em um app neste dispositivo
mailed-name = Códigos por e-mail
mailed-about = Um código que enviamos para seu e-mail.
mailed-limit = Depois de um link de acesso, de uma conta vinculada ou de uma redefinição de senha por e-mail, esses códigos não valem. Você precisará de um código de backup ou de outro segundo fator.
passkey-name = Chave de acesso
passkey-plural = Chaves de acesso
passkey-about = Sua impressão digital, seu rosto, o bloqueio de tela ou uma chave de segurança.
passkey-add = Adicionar chave de acesso
passkey-label = Nome da chave de acesso
passkey-offer-title = Faça login mais rápido da próxima vez
passkey-offer = Com uma chave de acesso, você faz login com a impressão digital, o rosto ou o bloqueio de tela. Ela também vale como segundo fator, então sua senha sozinha não dará mais acesso à conta.
passkey-offer-skip = Agora não
passkey-needs-script = As chaves de acesso precisam de JavaScript, que está desativado neste navegador.
passkey-unsupported = Este navegador não pode usar chaves de acesso nesta página.
passkey-cancelled = Nenhuma chave de acesso foi usada. Tente novamente ou escolha outro método.
passkey-duplicate = Este dispositivo já tem uma chave de acesso para sua conta.
codes-name = Códigos de backup
codes-about = Um dos códigos que você salvou.
codes-left = { $count ->
        [0] Nenhum código restante.
        [one] Resta { $count } código.
       *[other] Restam { $count } códigos.
    }
codes-new = Gerar novos códigos
codes-new-lead = Os códigos de backup permitem acessar a conta se você perder seu segundo fator. Ao gerar novos códigos, os antigos deixam de funcionar.
codes-title = Salve seus códigos de backup
codes-lead = Cada código permite um acesso se você perder seu segundo fator. Guarde-os em um lugar seguro: eles não serão exibidos novamente.
codes-copy = Copiar
codes-copied = Copiado
codes-download = Baixar
codes-print = Imprimir
codes-saved = Já salvei os códigos

## Devices and activity

sessions-title = Onde você fez login
sessions-this = Este dispositivo
sessions-since = Login em
sessions-end-others = Sair de todos os outros dispositivos
sessions-client = { $browser } no { $system }
sessions-unknown = Dispositivo desconhecido
devices-title = Dispositivos confiáveis
devices-lead = O segundo fator não é solicitado nestes dispositivos.
devices-forget = Esquecer
activity-title = Atividade recente
activity-created = Conta criada
activity-login = Login realizado
activity-failed = Falha na tentativa de login
activity-wrong-factor = Código ou chave de acesso incorretos
activity-locked = Bloqueio temporário após muitas tentativas sem sucesso
activity-logout = Sessão encerrada
activity-revoked = Sessão encerrada remotamente
activity-password = Senha alterada
activity-reset = Redefinição de senha solicitada
activity-verified = E-mail confirmado
activity-email = E-mail alterado
activity-factor-added = Segundo fator adicionado
activity-replaced = App autenticador substituído
activity-factor-removed = Segundo fator removido
activity-code-used = Código de backup usado
activity-codes = Novos códigos de backup gerados
activity-download = Dados baixados

## What has just happened

done-saved = Suas alterações foram salvas.
done-added = O segundo fator foi ativado.
done-removed = Removido.
done-password = Sua senha foi definida. Use-a para fazer login.
done-changed = Sua senha foi alterada, e você saiu da conta nos outros dispositivos.
done-ended = Pronto.
done-signed-out = Você saiu da conta.
done-deleted = Sua conta foi excluída.
done-resent = Enviamos novamente.
done-confirmed = Agradecemos. Não pediremos outra confirmação nos próximos 10 minutos.
done-welcome = Sua conta está pronta. Proteja-a com um segundo fator e depois abra o painel.
done-expired = O tempo se esgotou ou este navegador bloqueia cookies. Comece novamente.

## What went wrong

problem-title = Algo deu errado
problem-not-found = Esta página não existe.
problem-pages-off = { $app } não usa estas páginas. Os administradores podem ativá-las com a configuração hosted_pages_enabled.
problem-redirect = O link que trouxe você aqui tem um redirect_url que não está entre os redirect_uris do aplicativo.
problem-cross-site = Este formulário foi enviado de outro site.
problem-plain-http = Esta página foi aberta por http, e assim o navegador não manteria a sessão. Em vez disso, abra { $text }.
problem-stale-form = Esta página é de um login anterior. Continue e tente novamente.
problem-site-unlisted = { $app } não faz mais login nesse site.
problem-request = O navegador enviou algo que esta página não pode processar. Recarregue-a e tente novamente.
problem-unavailable = O servidor está ocupado ou indisponível. Tente novamente em instantes.
problem-internal = Ocorreu um erro do nosso lado. Tente novamente em instantes.
problem-credentials = E-mail, nome de usuário ou senha incorretos.
problem-password = Senha incorreta.
problem-account = Isso não corresponde a esta conta.
problem-passwords-differ = As senhas não coincidem.
problem-password-short = A senha é muito curta: use pelo menos { $count ->
        [0] { $count } caracteres
        [one] { $count } caractere
       *[other] { $count } caracteres
    }.
problem-password-long = A senha pode ter no máximo { $count ->
        [0] { $count } caracteres
        [one] { $count } caractere
       *[other] { $count } caracteres
    }.
problem-password-common = Essa senha é muito comum. Escolha uma mais difícil de adivinhar.
problem-password-same = Essa é sua senha atual. Escolha outra.
problem-email = Digite um endereço de e-mail válido.
problem-email-same = Esse já é o seu e-mail.
problem-email-taken = Outra conta já usa este e-mail.
problem-username-taken = Outra conta já usa este nome de usuário.
problem-value = Este campo está vazio, é longo demais ou contém caracteres não permitidos.
problem-unchecked = Marque a caixa para continuar.
problem-code = O código está incorreto ou expirou.
problem-code-used = Esse código já foi usado. Digite um novo.
problem-totp-replaced = Esse QR code expirou ou foi substituído por um mais recente.
problem-totp-code = O código está incorreto. Se você escaneou um QR code anterior, escaneie este.
problem-passkey = Não foi possível usar essa chave de acesso. Tente novamente ou escolha outro método.
problem-passkey-unknown = Essa chave de acesso não pertence a esta conta em { $app }. Ela pode ser de outro aplicativo deste site ou ter sido removida. Escolha outra chave de acesso ou outro método.
problem-passkey-limit = Você atingiu o limite de chaves de acesso da conta. Remova uma primeiro.
problem-expired = O tempo se esgotou. Tente novamente.
problem-disabled = Esta conta está desativada. Entre em contato com { $app }.
problem-not-offered = Essa opção não está disponível para esta conta.
problem-already = Isso já foi feito.
problem-gone = Esse item não existe mais.
problem-registration-off = { $app } não aceita novos cadastros aqui.
problem-same-mailbox = Você entrou pelo seu e-mail, então um código por e-mail não serve como verificação adicional. Use outro método.
problem-last-factor = { $app } exige um segundo fator, por isso não é possível remover o último. Adicione outro primeiro.
problem-locks-out = Depois disso, você não conseguiria mais fazer login. Primeiro, crie uma senha ou adicione outro segundo fator.
problem-reset-locks-out = Seu único segundo fator é este mesmo e-mail, por isso não é possível redefinir a senha por e-mail. Entre em contato com { $app }.
problem-last-code = Seu último código de backup será necessário no primeiro login com a nova senha.
problem-no-answer = Nenhum dos seus segundos fatores funciona com esta forma de login. Faça login de outro jeito ou entre em contato com { $app }.
problem-no-choice = { $app } exige um segundo fator, mas não é possível adicionar nenhum nesta página. Entre em contato com { $app }.
problem-failures = Muitas tentativas sem sucesso.
problem-rate = Muitas solicitações.
problem-pressure = Este site está recebendo um número incomum de solicitações, por isso os navegadores passam por uma verificação rápida, que exige JavaScript. Sem ele, é preciso aguardar.
wait-seconds = Tente novamente em { $count ->
        [0] { $count } segundos
        [one] { $count } segundo
       *[other] { $count } segundos
    }.
wait-minutes = Tente novamente em { $count ->
        [0] { $count } minutos
        [one] { $count } minuto
       *[other] { $count } minutos
    }.
wait-checking = Verificando seu navegador…

## Mail

mail-hello = Olá,
mail-hello-name = Olá, { $text },
mail-lasts-minutes = Vale para um único uso e expira em { $count ->
        [0] { $count } minutos
        [one] { $count } minuto
       *[other] { $count } minutos
    }.
mail-lasts-hours = Vale para um único uso e expira em { $count ->
        [0] { $count } horas
        [one] { $count } hora
       *[other] { $count } horas
    }.
mail-ignore = Se você não fez essa solicitação, ignore esta mensagem.
mail-never-share = Nunca compartilhe este código. Se você não o solicitou, altere sua senha.
mail-unexpected = Se você não reconhece essa atividade, redefina sua senha e entre em contato com { $app } imediatamente.
mail-contact = Se você não reconhece essa atividade, entre em contato com { $app } imediatamente.
mail-code-subject = Seu código de verificação para { $app }
mail-code = Digite este código em { $app }:
mail-signup-subject = Seu código de cadastro em { $app }
mail-signup = Digite este código para concluir a criação da sua conta em { $app }:
mail-exists-subject = Você já tem uma conta em { $app }
mail-exists = Alguém tentou se cadastrar em { $app } com este e-mail, mas ele já tem uma conta. Se foi você, faça login. Caso tenha esquecido a senha, é possível redefini-la na página de login.
mail-reset-subject = Redefina sua senha em { $app }
mail-reset = Alguém solicitou a redefinição da senha da sua conta em { $app }.
mail-reset-button = Criar nova senha
mail-link-subject = Faça login em { $app }
mail-link = Use este link para fazer login em { $app }.
mail-link-button = Fazer login
mail-verify-subject = Confirme seu e-mail em { $app }
mail-verify = Confirme que este é o e-mail da sua conta em { $app }.
mail-verify-button = Confirmar e-mail
mail-change-subject = Confirme seu novo e-mail em { $app }
mail-change = Confirme que sua conta em { $app } deve usar este e-mail de agora em diante.
mail-change-button = Confirmar e-mail
mail-password-subject = Sua senha em { $app } foi alterada
mail-password = A senha da sua conta em { $app } foi alterada, e as sessões nos outros dispositivos foram encerradas.
mail-password-removed-subject = Sua senha em { $app } foi removida
mail-password-removed = Você fez login em { $app } por e-mail. A senha da conta foi definida antes da confirmação deste endereço e, por isso, foi removida. Se quiser ter uma senha, redefina-a.
mail-another-address = outro endereço
mail-move-subject = Alguém pediu para alterar o e-mail da sua conta em { $app }
mail-move = Alguém conectado à sua conta em { $app } pediu que ela passe a usar { $text }. Alterar sua senha cancela a solicitação.
mail-moved-subject = Seu e-mail em { $app } foi alterado
mail-moved = Sua conta em { $app } agora usa { $text } no lugar deste e-mail.
mail-address-removed = Este e-mail foi removido da sua conta em { $app }.
mail-totp-replaced-subject = O app autenticador da sua conta em { $app } foi substituído
mail-totp-replaced = Um novo app autenticador foi configurado na sua conta em { $app }. O antigo não funciona mais.
mail-added-subject = Um segundo fator foi adicionado à sua conta em { $app }
mail-added-totp = Um app autenticador foi adicionado à sua conta em { $app }.
mail-added-email = A verificação com códigos por e-mail foi adicionada à sua conta em { $app }.
mail-added-passkey = Uma chave de acesso foi adicionada à sua conta em { $app }.
mail-removed-subject = Um segundo fator foi removido da sua conta em { $app }
mail-removed-totp = Um app autenticador foi removido da sua conta em { $app }.
mail-removed-email = A verificação com códigos por e-mail foi removida da sua conta em { $app }.
mail-removed-passkey = Uma chave de acesso foi removida da sua conta em { $app }.
mail-factors-reset-subject = Os segundos fatores da sua conta em { $app } foram redefinidos
mail-factors-reset = Um administrador removeu todos os segundos fatores da sua conta em { $app }.
mail-codes-subject = Seus códigos de backup em { $app } foram substituídos
mail-codes = Novos códigos de backup foram gerados para sua conta em { $app }. Os antigos não funcionam mais.
mail-code-used-subject = Um código de backup foi usado na sua conta em { $app }
mail-code-used = Um código de backup foi usado na sua conta em { $app }. { $count ->
        [0] Não resta nenhum código.
        [one] Resta { $count } código.
       *[other] Restam { $count } códigos.
    }
mail-invited-subject = Você recebeu um convite para { $text } em { $app }
mail-invited = Agora você pode ajudar a gerenciar o aplicativo { $text } no painel de { $app }.
mail-invited-new-button = Criar senha
mail-invited-new = O link vale para um único uso e expira em 7 dias. Se você não esperava este convite, ignore esta mensagem.
mail-invited-known-button = Abrir painel
mail-invited-known = Faça login como de costume.
mail-test-subject = E-mail de teste de { $app }
mail-test = Os e-mails de { $app } chegam a este endereço.
mail-test-closing = Um administrador solicitou este teste. Você não precisa fazer nada.

## Clients, consent and devices

client-lead = para continuar em { $text }
client-continue = Continuar em { $text }
client-other-account = Usar outra conta
client-returning = Voltando ao aplicativo
client-back = Voltar para { $text }
client-refused = O aplicativo que enviou você para cá fez uma solicitação que não pode ser usada. Volte e tente de novo. Se acontecer outra vez, envie isto a quem o administra:
client-expired = Este link é antigo demais ou está incompleto. Volte ao aplicativo e comece de novo.
client-connected = Aplicativos conectados
client-unchecked = Não verificado
client-disconnect = Desconectar
client-trial-title = O que { $text } recebe
client-trial-lead = As claims deste login, se o cliente pedir todos os escopos. Nenhum token foi emitido.
client-id-token = Token de identidade
client-access-token = Token de acesso
consent-title = Permitir que “{ $text }” use sua conta?
consent-lead = O aplicativo poderá:
consent-identity = Saber quem você é em { $app }
consent-profile = Ver seu nome, seu nome de usuário e sua foto
consent-email = Ver seu endereço de e-mail
consent-resource = Usar { $text } em seu nome
consent-scopes = Usar estas permissões: { $text }
consent-stay = Ficar conectado até você sair ou desconectá-lo
consent-stay-device = Ficar conectado até você desconectá-lo
consent-unchecked = { $app } não verificou este aplicativo, que escolheu o próprio nome. Só permita se confiar nele.
consent-publisher = Ele é publicado por { $text }.
consent-loopback = Ele é executado no seu próprio dispositivo, onde qualquer programa pode usar esse nome. Só continue se você acabou de iniciá-lo.
consent-host = Em seguida você vai para:
consent-allow = Permitir
consent-deny = Recusar
device-title = Conectar um dispositivo
device-lead = Digite o código que seu dispositivo mostra.
device-compare = Só continue se foi você quem iniciou isto e seu dispositivo mostra este código. Se alguém o enviou para você, recuse.
device-done-title = Seu dispositivo está conectado
device-done = Você pode fechar esta página e voltar ao seu dispositivo.
device-denied-title = O dispositivo não foi conectado
device-expired = O código expirou ou já foi usado. Gere um novo no seu dispositivo.
activity-authorized = Login em { $text }
activity-disconnected = { $text } foi desconectado

## Outside providers and directories

outside-continue = Continuar com { $text }
outside-title = Contas vinculadas
outside-lead = Contas de outros serviços com as quais você faz login aqui.
outside-link = Vincular
outside-linked = Vinculada
outside-off = Desativada
outside-link-title = Vincular { $text }
outside-link-lead = Depois você poderá usá-la para fazer login como { $text }.
outside-link-directory = A senha dela substituirá a que você tem aqui, e só um administrador poderá desfazer isso.
outside-link-mailed = Seu único segundo fator são os códigos por e-mail, que não valem depois de uma conta vinculada. Adicione outro segundo fator, ou cada login desse tipo gastará um código de backup.
outside-unlink-lead = Ela deixará de estar vinculada à sua conta.
outside-tested-title = { $text } funciona
outside-tested-lead = Isto foi um teste. Nenhum login foi feito e nenhuma conta foi criada.
outside-tested-taken = O que é aproveitado
outside-tested-claims = A resposta completa
outside-tested-unverified = O endereço não conta como verificado. O provedor não informou isso, ou esta conexão precisa da configuração trust_email.
password-in-directory = Sua senha é a de { $text }. Altere-a por lá.
activity-linked = Vínculo com { $text } criado
activity-unlinked = Vínculo com { $text } removido
done-linked = A conta foi vinculada. Você já pode usá-la para fazer login.
done-account-exists = Já existe uma conta com esse endereço. Faça login como antes e depois você poderá vincular as duas.
problem-outside-declined = { $text } recusou o login, ou você o cancelou por lá.
problem-outside-refused = Não é possível usar a resposta de { $text }. Tente novamente. Se acontecer de novo, envie isto para { $app }:
problem-outside-down = O serviço que verifica este login não está respondendo corretamente. Tente novamente em instantes.
problem-identity-taken = Essa conta já está vinculada a outra pessoa.
problem-linked-to-another = Uma conta aqui tem esse endereço, mas está vinculada a outra conta desse serviço. Use essa outra, ou peça a { $app } que remova o vínculo antigo.
problem-not-vouched = { $app } precisa de um endereço confirmado, e essa conta não tem nenhum confiável. Cadastre-se de outra forma e depois vincule-a.
problem-not-admitted = Essa conta não é aceita em { $app }. Escolha outra, como a do seu trabalho.
problem-unlink-locks-out = Depois disso você não conseguiria mais fazer login. Primeiro escolha uma senha, confirme seu endereço ou vincule outra conta.
problem-directory = Sua organização gerencia sua senha, então isso não pode ser alterado aqui.
mail-linked-subject = Outra conta foi vinculada à sua conta { $app }
mail-linked = Agora uma conta de { $text } pode fazer login na sua conta { $app }.
mail-linked-unexpected = Se você não reconhece essa atividade, remova o vínculo e entre em contato com { $app } imediatamente. Uma nova senha não o desfaz.
mail-linked-directory = Agora você faz login em { $app } com sua senha de { $text }. Se você tinha uma senha em { $app }, ela não funciona mais.
mail-unlinked-subject = Uma conta foi desvinculada da sua conta { $app }
mail-unlinked = A conta de { $text } não está mais vinculada à sua conta { $app }.
mail-unlinked-by-mail = Um link de e-mail foi usado para redefinir sua senha ou fazer login. Para sua segurança, a conta de { $text } foi desvinculada, porque foi vinculada antes de se comprovar que este endereço é seu. Se ela for sua, você pode vinculá-la de novo.
mail-directory-subject = Sua senha de { $app } é gerenciada pela sua organização
mail-directory = Alguém pediu um link para redefinir sua senha ou fazer login em { $app }. Você faz login com sua senha de { $text }, que só pode ser redefinida por lá.

# Organizations
signin-sso = Continuar com login único
consent-roles = Ver sua organização e suas funções
done-joined = Agora você é membro.
done-invited = O convite está a caminho.
mail-join-subject = Você recebeu um convite para participar de { $text } em { $app }
mail-join = A organização “{ $text }” convidou você para ser membro em { $app }.
mail-join-button = Ver convite
mail-join-closing = O link vale para um único uso e expira em { $count ->
        [0] { $count } dias
        [one] { $count } dia
       *[other] { $count } dias
    }. Se você não esperava este convite, ignore esta mensagem.
problem-above-own = Sua função nesta organização não permite isso.
problem-last-owner = Uma organização precisa de um proprietário. Primeiro, torne outra pessoa proprietária ou exclua a organização.
problem-already-member = Essa pessoa já é membro.
problem-inviter = Quem enviou este convite não pode mais convidar você. Solicite um novo.
problem-record = Ainda não encontramos o registro TXT. Um novo registro pode levar algumas horas para aparecer.
problem-lookup = Não foi possível acessar os servidores de nomes do domínio. Tente novamente mais tarde.
problem-domain-taken = Outra organização já verificou este domínio.
problem-address-kept = Sua organização gerencia seu e-mail. Peça ao administrador dela que o altere.
problem-too-many = Já existem itens demais desse tipo. Remova um primeiro.
problem-no-referral = Não há login único para este e-mail.
org-title = Organizações
org-yours = Suas organizações
org-none = Você não participa de nenhuma organização.
org-active = Ativa
org-active-lead = Os aplicativos em que você fizer login de agora em diante usarão a organização ativa.
org-switch = Trocar
org-manage = Gerenciar
org-leave = Sair
org-leave-lead = Você perderá o acesso imediatamente e precisará de um convite para voltar.
org-confirm = Confirmar
org-create-title = Nova organização
org-create = Criar
org-name = Nome
org-invitations = Convites
org-accept = Aceitar
org-decline = Recusar
org-join-title = Participar de { $text }
org-join-lead = Este convite é para { $text }.
org-join-paste = Cole este código em { $app } para aceitar o convite. Não o compartilhe com ninguém.
org-join-sign-up = Criar conta e participar
org-join-sign-in = Fazer login com esse e-mail
org-choose-title = Escolha uma organização
org-choose-none = Continuar sem organização
org-denied-title = Sem acesso
org-denied = Sua conta não tem uma função exigida aqui. Entre em contato com um administrador.
org-role-owner = Proprietário
org-role-admin = Administrador
org-role-member = Membro
org-members = Membros
org-sign-in = Domínios e login
org-settings = Configurações
org-invite-title = Convide alguém
org-invite = Enviar convite
org-roles = Funções
org-from-groups = por grupos: { $text }
org-revoke = Revogar
org-find = Buscar por e-mail
org-nobody = Nenhum membro tem esse e-mail.
org-more = Mostrar mais
org-remove-lead = A pessoa perderá o acesso a esta organização imediatamente e manterá a conta.
org-domains = Domínios
org-domains-lead = Pessoas com e-mail de um domínio verificado podem se tornar membros por conta própria ou usar seu login único.
org-domain = Domínio
org-domain-open = Pessoas com e-mail deste domínio se tornam membros ao fazer login.
org-domain-closed = Pessoas com e-mail deste domínio não se tornam membros automaticamente.
org-open-domain = Permitir adesão
org-close-domain = Parar adesão
org-record-lead = Adicione este registro TXT ao DNS do domínio e depois verifique.
org-record-name = Nome do registro
org-record-value = Valor do registro
org-verify = Verificar
org-remove-domain-lead = As pessoas deste domínio continuarão sendo membros, mas não poderão mais usar seu login único.
org-sso = Login único
org-sso-lead = Permita que as pessoas dos seus domínios verificados façam login pelo seu provedor OpenID Connect, como Entra, Okta ou Google Workspace.
org-sso-no-domain = Ninguém poderá usá-lo até você verificar um domínio.
org-sso-required = Sua organização exige que você faça login pelo provedor dela.
org-sso-on = Permitir login por este provedor
org-redirect-uri = URI de redirecionamento para informar ao provedor
org-issuer = URL do emissor
org-client-id = ID do cliente
org-client-secret = Segredo do cliente
org-secret-kept = Deixe em branco para manter o que está salvo.
org-scopes = Escopos
org-test = Testar
org-test-failed = O teste falhou.
org-test-passed = O provedor está respondendo.
org-test-link = Faça login por lá para ver o que ele envia.
org-remove-sso-lead = Os membros que não têm senha aqui precisarão redefini-la para fazer login.
org-scim = Provisionamento (SCIM)
org-scim-lead = Permita que seu provedor adicione e remova membros. Quem não é dos seus domínios verificados aparece depois de fazer login ou aceitar o convite.
org-scim-url = URL do SCIM
org-token = Token
org-new-token = Novo token
org-token-once = Copie o token agora. Ele não será exibido novamente.
org-revoke-token-lead = Seu provedor não poderá mais usar este token. Os membros permanecem.
org-groups = Grupos
org-groups-lead = Funções para os grupos do seu provedor
org-groups-hint = Um grupo por linha, por exemplo: Equipe de TI = admin
org-require-mfa = Os membros precisam de um segundo fator para usar esta organização
org-require-sso = Os membros dos seus domínios verificados devem usar seu login único, assim que ele for configurado. Os proprietários estão isentos.
org-delete-title = Excluir esta organização
org-delete = Excluir
org-delete-lead = Todos perderão o acesso imediatamente, e essa ação não pode ser desfeita. Os membros manterão suas contas.

## Codes in place of a password, and phones

field-phone = Número de telefone
signin-code = Receber código por e-mail
signin-phone = Continuar com número de telefone
signin-test-environment = Ambiente de teste. Nenhum e-mail ou SMS é enviado.
code-lead = Enviamos um código para { $text }. Digite-o aqui.
code-lead-unsure = Se for possível fazer login aqui com { $text }, você receberá um código. Digite-o aqui.
phone-lead = Enviaremos um código por SMS.
phone-hint = Comece com + e o código do seu país.
phone-sent-title = Confira seu celular
phone-add = Adicionar número
phone-change = Alterar número
phone-remove = Remover meu número
profile-no-phone = Nenhum número
sms-name = Códigos por SMS
sms-about = Um código que enviamos para seu celular.
# The next three are text messages, and should be short.
sms-code = { $text } é seu código para { $app }. Nunca o compartilhe.
sms-test = Os SMS de { $app } chegam a este número.
sms-elsewhere = Este número não dá acesso à sua conta de { $app }. Entre com seu e-mail ou nome de usuário.
second-sms = Digite o código que enviamos para seu celular.
second-sms-unsent = Enviaremos um código para seu celular.
activity-phone = Número de telefone alterado
problem-phone = Digite um número de telefone válido, começando com + e o código do seu país.
problem-phone-taken = Outra conta já usa este número de telefone.
problem-phone-unreachable = { $app } não pode enviar SMS para este número. Use outro número de celular ou outro método.
problem-phone-needed = Você usa este número para fazer login ou receber seus códigos de segundo fator. Primeiro, adicione outro método.
problem-same-phone = Você entrou por SMS, então outro SMS não serve como verificação adicional. Use outro método.
problem-no-sms = { $app } não pode enviar SMS no momento. Use outro método ou entre em contato com o suporte.
problem-address-first = Primeiro, adicione um endereço de e-mail à sua conta.
mail-otp-subject = Seu código de login para { $app }
mail-otp = Digite este código para fazer login em { $app }:
mail-added-sms = A verificação por SMS foi adicionada à sua conta em { $app }.
mail-removed-sms = A verificação por SMS foi removida da sua conta em { $app }.
mail-phone-subject = O número de telefone da sua conta em { $app } foi alterado
mail-phone-changed = Sua conta em { $app } tem um novo número de telefone.
mail-phone-removed = O número de telefone foi removido da sua conta em { $app }.
mail-phone-doubted = Um link ou código recebido por e-mail foi usado para redefinir sua senha ou fazer login. Para sua segurança, o número de telefone da sua conta em { $app } não serve mais para fazer login, porque foi adicionado antes de se comprovar que este endereço é seu. Se o número for seu, você pode confirmá-lo de novo.
mail-phone-unexpected = Se você não reconhece essa atividade, remova o número e entre em contato com { $app } imediatamente. Uma nova senha não impede o acesso por esse número.

## Password strength, invitations, new devices and support

strength-weak = Fraca: seria fácil de adivinhar.
strength-fair = Razoável. Mais uma ou duas palavras ajudariam.
strength-strong = Forte.
strength-very-strong = Muito forte.
problem-password-breached = Essa senha apareceu em um vazamento de dados. Escolha outra.
mail-welcome-subject = Você recebeu um convite para { $app }
mail-welcome = Uma conta em { $app } está esperando por você.
mail-welcome-button = Aceitar convite
mail-device-subject = Novo login na sua conta em { $app }
# For example: Firefox on Linux (203.0.113.7)
mail-device = Sua conta em { $app } acabou de ser usada em um novo dispositivo ou local: { $text }.
mail-device-unexpected = Se foi você, não é preciso fazer nada. Caso contrário, faça login, encerre as outras sessões e altere sua senha.
activity-impersonated = Um administrador usou sua conta
sessions-impersonator = Um administrador
