import { Gate, useTollgraph } from '@tollgraph/client/react';
import { type ReactNode, useState } from 'react';
import { useAuth } from './auth.tsx';

const CREATE_KEY = 'mutation { apiKeyCreate(input: {}) { secret userErrors { message } } }';

interface Created {
  apiKeyCreate: { secret: string | null; userErrors: { message: string }[] };
}

export function ApiPage(): ReactNode {
  const { userId, orgId } = useAuth();
  return (
    <Gate feature="api">
      <NewKey key={`${userId} ${orgId}`} />
    </Gate>
  );
}

function NewKey(): ReactNode {
  const tollgraph = useTollgraph();
  const [text, setText] = useState<string>();

  async function create(): Promise<string> {
    const { secret, userErrors } = (await tollgraph.request<Created>(CREATE_KEY)).apiKeyCreate;
    if (!secret) return userErrors[0].message;
    return `curl -X POST ${location.origin}/api/v1/pictures \\\n  -H 'authorization: Bearer ${secret}'`;
  }

  return (
    <>
      <p>Your programs can paint too. They spend the same credits.</p>
      <button className="action" onClick={() => create().then(setText, ({ message }) => setText(message))}>
        Create a key
      </button>
      {text && <pre>{text}</pre>}
    </>
  );
}
