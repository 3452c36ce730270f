import { type ReactNode, useState } from 'react';
import { useMutation, useQuery } from '../../data/hooks.js';
import { Dialog, Input, textOf } from '../../ui/forms.js';
import { type Customer, featureNameOf, meteredOf } from './customer.js';
import {
  GrantMoneyDocument,
  GrantUnitsDocument,
  LinkAccountDocument,
  UnlinkedAccountsDocument,
} from './operations.generated.js';

export function GrantCreditDialog({
  customer,
  onClose,
}: {
  customer: Customer;
  onClose: () => void;
}): ReactNode {
  const metered = meteredOf(customer);
  // No feature has an empty key, so that stands for money.
  const [featureKey, setFeatureKey] = useState(metered[0]?.featureKey ?? '');
  // One for the whole dialog, so that a second click after a lost answer grants nothing more.
  const [idempotencyKey] = useState(() => crypto.getRandomValues(new Uint32Array(4)).join('-'));
  const [units, money] = [useMutation(GrantUnitsDocument), useMutation(GrantMoneyDocument)];

  async function onSubmit(values: FormData): Promise<void> {
    const common = { customerKey: customer.key, amount: textOf(values, 'amount'), idempotencyKey };
    const done = featureKey
      ? await units.run({ input: { ...common, featureKey } })
      : await money.run({
          input: { ...common, currency: textOf(values, 'currency'), note: textOf(values, 'note') || null },
        });
    if (done) onClose();
  }

  return (
    <Dialog
      title="Grant credit"
      onClose={onClose}
      action={{ ...(featureKey ? units : money), label: 'Grant', onSubmit }}
    >
      <label className="field">
        <span>Kind of credit</span>
        <select value={featureKey} onChange={({ target }) => setFeatureKey(target.value)}>
          {metered.map((entitlement) => (
            <option key={entitlement.featureKey} value={entitlement.featureKey}>
              {featureNameOf(entitlement)}
            </option>
          ))}
          <option value="">Money, towards Tollgraph's own invoices</option>
        </select>
      </label>
      <Input
        label="Amount"
        name="amount"
        inputMode="decimal"
        pattern="\d+(\.\d+)?"
        title="A positive number, with a point for decimals"
        required
      />
      {!featureKey && (
        <>
          <Input label="Currency" name="currency" defaultValue="USD" pattern="[A-Za-z]{3}" required />
          <Input label="Note" name="note" />
        </>
      )}
    </Dialog>
  );
}

export function LinkAccountDialog({
  customerKey,
  onClose,
}: {
  customerKey: string;
  onClose: () => void;
}): ReactNode {
  const unlinked = useQuery(UnlinkedAccountsDocument, {}).data?.providerAccounts.nodes ?? [];
  const link = useMutation(LinkAccountDocument);
  const onSubmit = async (values: FormData): Promise<void> => {
    if (await link.run({ input: { id: textOf(values, 'id'), customerKey } })) onClose();
  };
  return (
    <Dialog title="Link an account" onClose={onClose} action={{ ...link, label: 'Link', onSubmit }}>
      <p className="muted">
        Its subscriptions, invoices and payments move to this customer. Accounts that belong to nobody yet are
        suggested.
      </p>
      <Input
        label="Account id"
        name="id"
        list="unlinked"
        placeholder="stripe:cus_…"
        autoComplete="off"
        required
      />
      <datalist id="unlinked">
        {unlinked.map(({ id, name, email }) => (
          <option key={id} value={id}>
            {name ?? email}
          </option>
        ))}
      </datalist>
    </Dialog>
  );
}
