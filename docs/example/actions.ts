// All that this app asks of Keyward. The page calls each action as POST /api/NAME.

import { Keyward, KeywardError, type PasskeyProof, type SignInResult, type Tokens } from "keyward";

const keyward = new Keyward({
  url: process.env.KEYWARD_URL ?? "http://localhost:8080",
  key: process.env.KEYWARD_KEY,
  secret: process.env.KEYWARD_SECRET,
});

/** Kept on the server, so the browser never holds a token. */
export interface Visitor {
  /** Lets Keyward tell this person's failures from a stranger's. */
  headers: { "X-End-User-IP"?: string; "X-End-User-Agent"?: string };
  tokens?: Tokens;
  challenge?: string;
}

type Login = { email: string; password: string };
type Code = { code: string };

/** Routes that take a user id trust this server, so the id comes from a checked token only. */
async function userId(visitor: Visitor): Promise<string> {
  if (!visitor.tokens) throw new KeywardError(401, "invalid_token", "Sign in first");
  const { access_token, refresh_token } = visitor.tokens;
  const { data } = await keyward.introspectToken({ body: { token: access_token } });
  if (data.active && data.sub) return data.sub;
  visitor.tokens = (await keyward.refreshTokens({ body: { refresh_token } })).data.tokens;
  return (await keyward.verifyToken(visitor.tokens.access_token)).sub;
}

function settle(visitor: Visitor, { data }: { data: SignInResult }): { methods?: string[] } {
  visitor.tokens = data.tokens;
  visitor.challenge = data.mfa_challenge?.token;
  return { methods: data.mfa_challenge?.methods };
}

export const actions = {
  async signUp(visitor: Visitor, { email, password }: Login) {
    const { headers } = visitor;
    return settle(visitor, await keyward.register({ headers, body: { email, password } }));
  },

  async signIn(visitor: Visitor, { email, password }: Login) {
    const { headers } = visitor;
    return settle(visitor, await keyward.login({ headers, body: { email, password } }));
  },

  async answerTotp(visitor: Visitor, { code }: Code) {
    const body = { challenge_token: visitor.challenge ?? "", totp_code: code };
    return settle(visitor, await keyward.verifyTotp({ headers: visitor.headers, body }));
  },

  async answerBackupCode(visitor: Visitor, { code }: Code) {
    const body = { challenge_token: visitor.challenge ?? "", backup_code: code };
    return settle(visitor, await keyward.verifyBackupCode({ headers: visitor.headers, body }));
  },

  /** After a password the passkey is a second factor; without one it signs in alone. */
  async askForPasskey({ headers, challenge }: Visitor, { alone }: { alone: boolean }) {
    const body = alone ? {} : { challenge_token: challenge };
    return (await keyward.getPasskeyAuthenticationOptions({ headers, body })).data;
  },

  async answerPasskey(visitor: Visitor, body: PasskeyProof) {
    return settle(visitor, await keyward.verifyPasskey({ headers: visitor.headers, body }));
  },

  async account(visitor: Visitor) {
    const path = { id: await userId(visitor) };
    const [user, mfa] = await Promise.all([
      keyward.getUser({ path }),
      keyward.getUserMfa({ path }),
    ]);
    return { email: user.data.user.email, ...mfa.data };
  },

  async startTotp(visitor: Visitor) {
    return (await keyward.enrollTotp({ body: { user_id: await userId(visitor) } })).data;
  },

  async confirmTotp(visitor: Visitor, { code }: Code) {
    await keyward.confirmTotp({ body: { user_id: await userId(visitor), totp_code: code } });
    return {};
  },

  async startPasskey(visitor: Visitor) {
    const body = { user_id: await userId(visitor) };
    return (await keyward.getPasskeyRegistrationOptions({ body })).data;
  },

  async addPasskey(_: Visitor, body: PasskeyProof) {
    return { backup_codes: (await keyward.registerPasskey({ body })).data.backup_codes };
  },

  async signOut(visitor: Visitor) {
    const refresh_token = visitor.tokens?.refresh_token;
    if (refresh_token) await keyward.revokeSession({ body: { refresh_token } });
    return settle(visitor, { data: {} });
  },
};

export type Actions = typeof actions;
