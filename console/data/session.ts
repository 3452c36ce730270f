import { createContext, useContext } from 'react';
import type { Tollgraph } from '../../client/index.js';

export interface Session {
  key: string;
  client: Tollgraph;
  /** Whether the server is `tollgraph dev`. */
  isDev: boolean;
}

export const SessionContext = createContext<Session | null>(null);

export function useSession(): Session {
  return useContext(SessionContext) as Session;
}

/** Rises when something has happened, so that live queries run again. */
export const RevisionContext = createContext(0);

const STORAGE_KEY = 'tollgraph.key';

/** The key lasts as long as the tab does. */
export const storedKey = {
  read: (): string | null => sessionStorage.getItem(STORAGE_KEY),
  write: (key: string): void => sessionStorage.setItem(STORAGE_KEY, key),
  clear: (): void => sessionStorage.removeItem(STORAGE_KEY),
};

export async function fetchDevKey(): Promise<string | null> {
  // Under the page's own referrer policy, a browser would not say where the request comes from.
  const response = await fetch('/console/dev/session', {
    method: 'POST',
    referrerPolicy: 'same-origin',
  }).catch(() => null);
  return response?.ok ? ((await response.json()) as { key: string }).key : null;
}
