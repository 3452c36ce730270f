import { type ReactNode, useEffect, useState } from 'react';
import { fetchDevKey, storedKey } from '../data/session.js';
import { Loading } from '../ui/layout.js';
import { SignIn } from './sign-in.js';
import { Workspace } from './workspace.js';

export function App(): ReactNode {
  const [state, setState] = useState<{ key: string | null; isDev: boolean }>();
  useEffect(
    () =>
      void fetchDevKey().then((devKey) =>
        setState({ key: storedKey.read() ?? devKey, isDev: devKey !== null }),
      ),
    [],
  );
  if (!state) return <Loading />;

  const signIn = (key: string): void => {
    storedKey.write(key);
    setState({ ...state, key });
  };
  const signOut = (): void => {
    storedKey.clear();
    setState({ ...state, key: null });
  };
  return state.key === null ? (
    <SignIn onSignIn={signIn} />
  ) : (
    <Workspace apiKey={state.key} isDev={state.isDev} onSignOut={signOut} />
  );
}
