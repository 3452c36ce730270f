import { type ReactNode, useEffect, useId, useRef, useState } from 'react';
import type { OwnSubscription, Preview } from '../shapes.js';
import { newId } from '../shared.js';
import { useAction } from './action.js';
import { useShared } from './context.js';
import { useFormat } from './format.js';
import { useCustomer } from './hooks.js';
import { Button, Problem } from './parts.js';

/** A change that moves money, and waits for a yes. */
export interface Proposal {
  title: string;
  note?: string;
  facts?: [label: string, value: string][];
  /** The change can't be confirmed until this has told what it costs. */
  preview?: () => Promise<Preview>;
  /** Each try gets the same key, so a yes after a lost answer buys nothing twice. It gives false if the browser is leaving to finish it. */
  carryOut: (idempotencyKey: string) => Promise<unknown>;
}

export interface Proposals {
  dialog: ReactNode;
  propose: (proposal: Proposal) => void;
  /** Tollgraph can price its own subscriptions' changes. A provider prorates by its own rules. */
  proposeChange: (subscription: OwnSubscription, proposal: Proposal) => void;
  proposeCancel: (subscription: OwnSubscription) => void;
}

export function useProposals(): Proposals {
  const { session } = useShared();
  const { say } = useFormat();
  const customerKey = useCustomer().customer?.key;
  const [open, setOpen] = useState<Proposal & { customerKey?: string }>();
  if (open && open.customerKey !== customerKey) setOpen(undefined);
  const propose = (proposal: Proposal): void => setOpen({ ...proposal, customerKey });
  return {
    dialog: open && <Confirmation proposal={open} onClose={() => setOpen(undefined)} />,
    propose,
    proposeChange: ({ provider }, proposal) =>
      propose(provider === 'NATIVE' ? proposal : { ...proposal, preview: undefined, note: say('prorated') }),
    proposeCancel: ({ id, plan }) =>
      propose({
        title: say('cancel'),
        note: say('cancelNote', { plan: plan?.name }),
        carryOut: (idempotencyKey) => session.client.cancel({ id, idempotencyKey }),
      }),
  };
}

function Confirmation({ proposal, onClose }: { proposal: Proposal; onClose: () => void }): ReactNode {
  const { session } = useShared();
  const { say, money, date } = useFormat();
  const { run, isBusy, error } = useAction();
  const [preview, setPreview] = useState<Preview>();
  const [idempotencyKey] = useState(newId);
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useEffect(() => {
    if (!dialog.current?.open) dialog.current?.showModal();
    void run(async () => setPreview(await proposal.preview?.()));
  }, []);

  // Closing it, where unmounting would not, gives the focus back to the button that opened it.
  const close = (): void => dialog.current?.close();
  const confirm = async (): Promise<void> => {
    session.update({ outcome: undefined });
    if ((await proposal.carryOut(idempotencyKey)) !== false) session.update({ outcome: 'changed' });
    close();
  };

  const facts = [...(proposal.facts ?? [])];
  const { credits, charges, invoice, effectiveAt, droppedAddons } = preview ?? {};
  const total = invoice?.total ?? charges;
  if (droppedAddons?.length) facts.push([say('dropped'), droppedAddons.map(({ name }) => name).join(', ')]);
  if (credits && /[1-9]/.test(credits.amount)) facts.push([say('credit'), money(credits)]);
  if (total && effectiveAt) facts.push([say('billed', { date: date(effectiveAt) }), money(total)]);

  return (
    <dialog ref={dialog} className="tg-dialog" aria-labelledby={titleId} onClose={onClose}>
      <h3 id={titleId}>{proposal.title}</h3>
      <div aria-live="polite">
        {facts.map(([label, value], index) => (
          <p key={index} className="tg-row tg-line">
            {label} <b>{value}</b>
          </p>
        ))}
      </div>
      {proposal.note && <p className="tg-muted">{proposal.note}</p>}
      <Problem error={error} />
      <div className="tg-actions">
        <Button onClick={close}>{say('back')}</Button>
        <Button isPrimary isOff={isBusy || (!!proposal.preview && !preview)} onClick={() => run(confirm)}>
          {say('confirm')}
        </Button>
      </div>
    </dialog>
  );
}
