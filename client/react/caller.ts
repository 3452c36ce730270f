import { callerOf } from '../claims.js';
import type { ClientOptions } from '../types.js';

type Token = string | null | undefined;

/** What Clerk's `useAuth()` gives. With another identity provider, make the same of its hook. */
export interface Auth {
  getToken: () => Promise<Token> | Token;
  isLoaded?: boolean;
  /** The token's `sub`, or null for a visitor who is signed out. */
  userId?: string | null;
  /** The token's active organization. */
  orgId?: string | null;
}

export interface Credentials {
  auth?: Auth;
  /** Instead of `auth`: a token or a function that gives one. Null is signed out, and undefined is still loading. */
  token?: ClientOptions['token'] | null;
}

/** Who the page is being rendered for, as far as can be told without waiting. */
export interface Caller {
  /** Changes when the user or organization does. */
  id: string;
  state: 'loading' | 'signedOut' | 'present';
  customerKey?: unknown;
  getToken: Auth['getToken'];
  /** Whether a token is this caller's. An identity provider may hand out the last one's for a moment after a switch. */
  owns: (token: Token) => boolean;
}

export function callerFrom(credentials: Credentials): Caller {
  const { auth, token } = credentials;
  const [user, organization] = auth
    ? [auth.userId, auth.orgId]
    : typeof token === 'string'
      ? (callerOf(token) ?? [])
      : [];
  const isLoading = auth ? auth.isLoaded === false : 'token' in credentials && token === undefined;
  const state = isLoading ? 'loading' : (auth ? user === null : !token) ? 'signedOut' : 'present';
  return {
    id: JSON.stringify([state, user ?? (typeof token === 'string' && token), organization]),
    state,
    customerKey: organization ?? user,
    getToken: auth?.getToken ?? (typeof token === 'function' ? token : () => token),
    owns(given) {
      if (!user) return !isLoading;
      const named = callerOf(given);
      return named
        ? named[0] === user && (organization === undefined || named[1] === organization)
        : Boolean(given);
    },
  };
}
