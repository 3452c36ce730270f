import { type InputHTMLAttributes, type ReactNode, useEffect, useId, useRef } from 'react';
import { humanize } from '../data/format.js';
import { Problem } from './layout.js';

export function Input({
  label,
  ...attributes
}: { label: string } & InputHTMLAttributes<HTMLInputElement>): ReactNode {
  return (
    <label className="field">
      <span>{label}</span>
      <input {...attributes} />
    </label>
  );
}

interface FilterProps<Word> {
  label: string;
  words: readonly Word[];
  value: Word | null;
  onChange: (value: Word | null) => void;
}

export function Filter<Word extends string>({ label, words, value, onChange }: FilterProps<Word>): ReactNode {
  return (
    <select
      aria-label={label}
      value={value ?? ''}
      onChange={({ target }) => onChange((target.value as Word) || null)}
    >
      <option value="">Any {label.toLowerCase()}</option>
      {words.map((word) => (
        <option key={word} value={word}>
          {humanize(word)}
        </option>
      ))}
    </select>
  );
}

export function Search({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (value: string) => void;
}): ReactNode {
  return (
    <input
      type="search"
      aria-label={label}
      placeholder={label}
      value={value}
      onChange={({ target }) => onChange(target.value)}
    />
  );
}

interface DialogProps {
  title: string;
  onClose: () => void;
  children: ReactNode;
  isWide?: boolean;
  /** The main button. `onSubmit` gets the values of the named inputs. */
  action?: {
    label: string;
    isBusy: boolean;
    error?: string;
    onSubmit: (values: FormData) => Promise<unknown>;
  };
}

export function Dialog({ title, onClose, children, isWide, action }: DialogProps): ReactNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} onClose={onClose} aria-labelledby={titleId} className={isWide ? 'wide' : undefined}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void action?.onSubmit(new FormData(event.currentTarget));
        }}
      >
        <h2 id={titleId}>{title}</h2>
        {children}
        <Problem message={action?.error} />
        <footer className="actions">
          <button type="button" onClick={() => dialog.current?.close()}>
            Close
          </button>
          {action && (
            <button className="primary" disabled={action.isBusy}>
              {action.label}
            </button>
          )}
        </footer>
      </form>
    </dialog>
  );
}

export function textOf(values: FormData, name: string): string {
  const value = values.get(name);
  return typeof value === 'string' ? value.trim() : '';
}
