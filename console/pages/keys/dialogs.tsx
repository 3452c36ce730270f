import { type ReactNode, useState } from 'react';
import { humanize } from '../../data/format.js';
import { useMutation } from '../../data/hooks.js';
import { Dialog, Input, textOf } from '../../ui/forms.js';
import {
  CreateServiceKeyDocument,
  type RevokeApiKeyDocument,
  type ServiceKeyScope,
} from './operations.generated.js';

const SCOPES: ServiceKeyScope[] = [
  'IDENTITY_READ',
  'IDENTITY_WRITE',
  'CATALOG_READ',
  'CATALOG_WRITE',
  'BILLING_READ',
  'BILLING_WRITE',
  'USAGE_INGEST',
  'ENTITLEMENTS_CHECK',
  'OPERATIONS',
];

export function CreateKeyDialog({ onClose }: { onClose: () => void }): ReactNode {
  const create = useMutation(CreateServiceKeyDocument);
  const [secret, setSecret] = useState<string | null>();
  const onSubmit = async (values: FormData): Promise<void> => {
    const input = { name: textOf(values, 'name'), scopes: SCOPES.filter((scope) => values.has(scope)) };
    setSecret((await create.run({ input }))?.secret);
  };
  return (
    <Dialog
      title="New service key"
      onClose={onClose}
      action={secret ? undefined : { ...create, label: 'Create', onSubmit }}
    >
      {secret ? (
        <Input
          key="secret"
          label="Copy it now. It is not shown again."
          value={secret}
          readOnly
          autoFocus
          onFocus={({ target }) => target.select()}
        />
      ) : (
        <>
          <Input label="Name" name="name" required />
          <fieldset>
            <legend>Scopes</legend>
            {SCOPES.map((scope) => (
              <label key={scope}>
                <input type="checkbox" name={scope} /> {humanize(scope)}
              </label>
            ))}
          </fieldset>
        </>
      )}
    </Dialog>
  );
}

interface RevokeProps {
  credential: { id: string; hint: string; status: string };
  operation: typeof RevokeApiKeyDocument;
  onRevoked: () => void;
}

export function RevokeButton({
  credential: { id, hint, status },
  operation,
  onRevoked,
}: RevokeProps): ReactNode {
  const revoke = useMutation(operation);
  const [isAsking, setAsking] = useState(false);
  const onSubmit = async (): Promise<void> => {
    if (!(await revoke.run({ id }))) return;
    setAsking(false);
    onRevoked();
  };
  return (
    <>
      {status === 'ACTIVE' && (
        <button className="quiet" onClick={() => setAsking(true)}>
          Revoke
        </button>
      )}
      {isAsking && (
        <Dialog
          title="Revoke this key?"
          onClose={() => setAsking(false)}
          action={{ ...revoke, label: 'Revoke it', onSubmit }}
        >
          <p>
            <code>{hint}</code> stops working within a second. This can't be undone.
          </p>
        </Dialog>
      )}
    </>
  );
}
