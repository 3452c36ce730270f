// Stands in for an identity provider. With Clerk, delete this file and import `useAuth` from Clerk.

import { createContext, type PropsWithChildren, type ReactNode, useContext, useState } from 'react';
import { ACCOUNTS } from '../accounts.ts';

interface Auth {
  userId: string | null;
  orgId: string | null;
  getToken: () => Promise<string | null>;
}

const SIGNED_OUT = 'Signed out';
const AccountContext = createContext<[string, (name: string) => void]>([SIGNED_OUT, () => {}]);
const tokens = new Map<string, string>();

async function tokenOf(name: string): Promise<string | null> {
  if (!ACCOUNTS[name]) return null;
  if (!tokens.has(name)) {
    const response = await fetch('/api/demo-token', { method: 'POST', body: JSON.stringify({ name }) });
    if (!response.ok) throw new Error(await response.text());
    tokens.set(name, (await response.json()).token);
  }
  return tokens.get(name) ?? null;
}

export function AuthProvider({ children }: PropsWithChildren): ReactNode {
  const account = useState(sessionStorage.getItem('account') ?? 'Personal');
  return <AccountContext value={account}>{children}</AccountContext>;
}

export function useAuth(): Auth {
  const [name] = useContext(AccountContext);
  const { userId = null, orgId = null } = ACCOUNTS[name] ?? {};
  return { userId, orgId, getToken: () => tokenOf(name) };
}

export function AccountSwitcher(): ReactNode {
  const [name, setName] = useContext(AccountContext);
  const choose = (next: string): void => {
    sessionStorage.setItem('account', next);
    setName(next);
  };
  return (
    <select aria-label="Account" value={name} onChange={({ target }) => choose(target.value)}>
      {[...Object.keys(ACCOUNTS), SIGNED_OUT].map((one) => (
        <option key={one}>{one}</option>
      ))}
    </select>
  );
}
