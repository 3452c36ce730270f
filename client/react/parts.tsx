import { type ReactNode, useEffect, useId, useState } from 'react';
import { useShared } from './context.js';
import { useFormat } from './format.js';

export interface Styled {
  className?: string;
}

export function classesOf(own: string, { className }: Styled): string {
  return `tg ${own} ${className ?? ''}`;
}

interface ButtonProps {
  onClick?: () => unknown;
  isPrimary?: boolean;
  isOff?: boolean;
  children: ReactNode;
}

/** It is never `disabled`, which would throw away the focus of someone who has just pressed it. */
export function Button({ onClick, isPrimary, isOff = !onClick, children }: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className={isPrimary ? 'tg-button tg-primary' : 'tg-button'}
      aria-disabled={isOff}
      onClick={() => isOff || onClick?.()}
    >
      {children}
    </button>
  );
}

export function Problem({ error }: { error: Error | undefined }): ReactNode {
  const { say } = useFormat();
  return (
    error && (
      <p role="alert" className="tg-notice tg-problem">
        {say('error', { message: error.message })}
      </p>
    )
  );
}

/** Stands in for a component that has nothing to show yet. */
export function Waiting({ hasFailed, retry }: { hasFailed: boolean; retry?: () => void }): ReactNode {
  const { say } = useFormat();
  if (!hasFailed) return <div role="status" aria-label={say('loading')} className="tg tg-loading" />;
  return (
    <div role="alert" className="tg tg-notice tg-problem tg-row">
      {say('failed')}
      {retry && <Button onClick={retry}>{say('retry')}</Button>}
    </div>
  );
}

/** Says what became of a purchase or a change, once on a page. */
export function OutcomeNotice(): ReactNode {
  const { session } = useShared();
  const { outcome } = session.useState();
  const { say } = useFormat();
  const id = useId();
  const [announcer, setAnnouncer] = useState<string>();
  useEffect(() => {
    setAnnouncer((session.announcer ??= id));
    return () => {
      if (session.announcer === id) session.announcer = undefined;
    };
  }, [session, id, outcome]);
  return (
    <p role="status" className="tg-notice">
      {outcome && announcer === id && say(outcome)}
    </p>
  );
}

export function PlansLink({ isPrimary }: { isPrimary?: boolean }): ReactNode {
  const { pricingUrl } = useShared();
  const { say } = useFormat();
  return (
    pricingUrl && (
      <a className={isPrimary ? 'tg-button tg-primary' : 'tg-button'} href={pricingUrl}>
        {say('seePlans')}
      </a>
    )
  );
}

/** Null for what is not a number of seats. */
export function seatsIn(text: string): number | null {
  return /^[1-9]\d{0,5}$/.test(text) ? Number(text) : null;
}

export function SeatsInput({
  value,
  onChange,
}: {
  value: string;
  onChange: (text: string) => void;
}): ReactNode {
  const { say } = useFormat();
  return (
    <label className="tg-row">
      {say('seats')}
      <input
        className="tg-input"
        type="number"
        min={1}
        value={value}
        aria-invalid={!seatsIn(value)}
        onChange={({ target }) => onChange(target.value)}
      />
    </label>
  );
}
