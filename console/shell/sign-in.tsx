import { type ReactNode, useState } from 'react';
import { createClient, TollgraphError } from '../../client/index.js';
import logo from '../logo.svg';
import { Input, textOf } from '../ui/forms.js';
import { Problem } from '../ui/layout.js';
import { ProbeDocument } from './operations.generated.js';

export function SignIn({ onSignIn }: { onSignIn: (key: string) => void }): ReactNode {
  const [state, setState] = useState<{ isBusy?: boolean; error?: string }>({});

  async function attempt(key: string): Promise<void> {
    setState({ isBusy: true });
    try {
      const { viewer } = await createClient({ url: location.origin, token: key }).request(ProbeDocument);
      if (viewer)
        setState({
          error: "That is a user's or a customer's token. The console needs the admin key or a service key.",
        });
      else onSignIn(key);
    } catch (error) {
      const isRefused = error instanceof TollgraphError && error.code === 'UNAUTHENTICATED';
      setState({
        error: isRefused ? 'That key is not known, or no longer works.' : (error as Error).message,
      });
    }
  }

  return (
    <main className="sign-in">
      <form
        className="card"
        onSubmit={(event) => {
          event.preventDefault();
          void attempt(textOf(new FormData(event.currentTarget), 'key'));
        }}
      >
        <img src={logo} alt="" width={40} height={40} />
        <h1>Sign in to Tollgraph</h1>
        <p className="muted">The key stays in this tab, and is forgotten when you close it.</p>
        <Input
          label="Admin key or service key"
          name="key"
          type="password"
          autoComplete="current-password"
          pattern=".*\S.*"
          required
          autoFocus
        />
        <Problem message={state.error} />
        <button className="primary" disabled={state.isBusy}>
          Sign in
        </button>
      </form>
    </main>
  );
}
